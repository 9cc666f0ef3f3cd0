import { distance } from 'fastest-levenshtein';
import { counted, quote } from '../formats/notice';
import { InputError } from '../numerics/input-error';
import { Cancelled } from '../numerics/task';
import { LANGUAGE_LIMITS } from './limits';
import type { Diagnostic, Span } from './model';

/** A fault at a place in the text. */
export class SourceError extends InputError {
  /** @param misspelt a word, and those it may be a slip for; they are searched only if the error is listed */
  constructor(
    code: string,
    message: string,
    readonly span: Span,
    readonly misspelt?: { readonly word: string; candidates(): Iterable<string> },
  ) {
    super(code, message);
  }
}

/** Abandons a line without a diagnostic, because its cause has one already. */
export const ALREADY_REPORTED = new Error('A fault elsewhere stops this line.');

export class Diagnostics {
  private readonly listed: Diagnostic[] = [];
  private readonly counts = { error: 0, warning: 0 };
  private readonly firstUnlisted: Partial<Record<Diagnostic['severity'], Span>> = {};

  get errorCount(): number {
    return this.counts.error;
  }

  add(severity: Diagnostic['severity'], code: string, message: string, span: Span, slip?: Diagnostic['slip']): void {
    const { start, end } = span;
    // A fault in a function or a loop comes up once for each use.
    const isRepeat = (other: Diagnostic): boolean =>
      other.start === start &&
      other.end === end &&
      other.code === code &&
      (severity === 'error' || other.message === message);
    if (this.listed.some(isRepeat)) return;
    if (++this.counts[severity] <= LANGUAGE_LIMITS.diagnostics)
      this.listed.push({ severity, code, message, start, end, ...(slip && { slip }) });
    else this.firstUnlisted[severity] ??= { start, end };
  }

  /**
   * Records what a line threw, at `span` unless it knows its own place. Only `Cancelled` passes through.
   * @param excused the line worked on a value that an earlier fault has damaged
   */
  addThrown(error: unknown, span: Span, excused = false): void {
    if (error instanceof Cancelled) throw error;
    if (error === ALREADY_REPORTED || (excused && error instanceof InputError)) return;
    if (error instanceof SourceError) {
      const { misspelt } = error;
      const wanted = misspelt && this.counts.error < LANGUAGE_LIMITS.diagnostics;
      const meant = wanted && nearest(misspelt.word, misspelt.candidates());
      const message = meant ? `${error.message} Did you mean ${quote(meant)}?` : error.message;
      this.add('error', error.code, message, error.span, meant ? { written: misspelt.word, meant } : undefined);
    } else if (error instanceof InputError) {
      this.add('error', error.code, error.message, span);
    } else {
      this.add('error', 'internal-error', `Cage Studio failed here, through no fault of the file: ${error}`, span);
    }
  }

  /** In the order of the text. */
  list(): Diagnostic[] {
    const all = [...this.listed];
    for (const severity of ['error', 'warning'] as const) {
      const span = this.firstUnlisted[severity];
      if (!span) continue;
      const more = counted(this.counts[severity] - LANGUAGE_LIMITS.diagnostics, `more ${severity}`);
      all.push({ severity, code: 'too-many-diagnostics', message: `${more}, not listed.`, ...span });
    }
    return all.sort((a, b) => a.start - b.start);
  }
}

/** The candidate that is a small slip away from the word, if any. */
function nearest(word: string, candidates: Iterable<string>): string | undefined {
  if (word.length > 64) return undefined;
  let best: string | undefined;
  // Any two short names are a slip apart, so for those only the case may differ.
  let bound = word.length < 3 ? 1 : word.length < 5 ? 2 : 3;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= bound) continue;
    const slips = distance(word.toLowerCase(), candidate.toLowerCase());
    if (slips < bound) [best, bound] = [candidate, slips];
  }
  return best;
}
