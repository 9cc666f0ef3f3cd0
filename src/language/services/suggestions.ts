import type { Span } from '../model';

export type SuggestionKind =
  | 'keyword'
  | 'shape'
  | 'param'
  | 'variable'
  | 'function'
  | 'operation'
  | 'parameter'
  | 'option'
  | 'vertex'
  | 'uv'
  | 'group'
  | 'property'
  | 'file'
  | 'folder';

export interface Suggestion {
  readonly label: string;
  readonly kind: SuggestionKind;
  /** Plain text, shown beside the label. */
  readonly detail?: string;
  /** Markdown. */
  readonly doc?: string;
  /** What is inserted in place of the label, in the syntax of snippets. */
  readonly snippet?: string;
  /** The number of characters before the word that are replaced too. */
  readonly reach?: number;
  /** Set when there is more to suggest straight after it. */
  readonly leadsOn?: boolean;
}

export interface Completion {
  /** The word that a suggestion replaces. */
  readonly span: Span;
  /** The likeliest come first. */
  readonly suggestions: readonly Suggestion[];
  /** Set when some were left out, so that the next letter should ask again. */
  readonly incomplete: boolean;
}

/** Of one kind of name. An editor takes longer to receive 10,000 than we do to find them again. */
const MOST = 200;

/** Collects suggestions. The first of each label stays, as an inner name hides an outer one. */
export class Suggestions {
  private readonly byLabel = new Map<string, Suggestion>();
  private incomplete = false;

  /** @param typed the word up to the cursor */
  constructor(private readonly typed: string) {}

  add(suggestion: Suggestion): void {
    const isCalled = suggestion.kind === 'function' || suggestion.kind === 'operation';
    const key = isCalled ? `${suggestion.label}(` : suggestion.label;
    if (!this.byLabel.has(key)) this.byLabel.set(key, suggestion);
  }

  /** For names that may be very many: only the first that hold what was typed are then described and added. */
  addNames(names: readonly string[], describe: (name: string) => Suggestion): void {
    let chosen = names;
    if (names.length > MOST) {
      const typed = this.typed.normalize().toLowerCase();
      const matching = typed === '' ? names : names.filter((name) => name.toLowerCase().includes(typed));
      const leading = matching.filter((name) => name.length === typed.length);
      chosen = [...leading, ...matching.slice(0, MOST)];
      this.incomplete = true;
    }
    for (const name of chosen) this.add(describe(name));
  }

  finish(span: Span): Completion {
    return { span, suggestions: [...this.byLabel.values()], incomplete: this.incomplete };
  }
}

/** The text as a snippet that inserts just that. */
export function verbatim(text: string): string {
  return text.replace(/[$}\\]/g, '\\$&');
}
