import { callTextOf } from '../call-keys';
import { formatText } from '../formatter';
import type { Diagnostic, Span, TextEdit } from '../model';
import { type Colour, colours } from './colours';
import { type FolderLister, complete } from './completion';
import { type Fold, folds } from './folding';
import { type Hover, hover } from './hover';
import { type OutlineEntry, outline } from './outline';
import { ParsedFile } from './parsed-file';
import { type QuickFix, quickFixes } from './quick-fixes';
import { type Destination, type Reference, findDefinition, findReferences } from './references';
import { prepareRename, rename } from './rename';
import { type SignatureHelp, signatureHelp } from './signature-help';
import { type PassedResult, Sketch } from './sketch';
import type { Completion } from './suggestions';
import type { Context } from './uses';

/**
 * Answers an editor's questions about one document, in plain data. It runs no operation, so every answer is quick;
 * what only operations can tell, it knows from the results that it is given.
 */
export class EditorService {
  private file = new ParsedFile('');
  private readonly results = new Map<string, PassedResult & { text: string }>();

  constructor(private readonly listFolder: FolderLister = () => []) {}

  /** Call with the document's text before each question. */
  update(text: string): this {
    if (text !== this.file.text) this.file = new ParsedFile(text);
    return this;
  }

  /** Takes results that an evaluation of `text` gave. That need not be the latest text. */
  learn(text: string, results: Iterable<PassedResult>): void {
    for (const result of results) this.results.set(result.key, { ...result, text });
    for (const key of this.results.keys()) if (!text.includes(callTextOf(key))) this.results.delete(key);
  }

  complete(offset: number, trigger?: string): Completion {
    return complete(this.context(), offset, this.listFolder, trigger);
  }

  signatureHelp(offset: number): SignatureHelp | undefined {
    return signatureHelp(this.context(), offset);
  }

  hover(offset: number): Hover | undefined {
    return hover(this.context(), offset);
  }

  definition(offset: number): Destination | undefined {
    return findDefinition(this.context(), offset);
  }

  references(offset: number): Reference[] {
    return findReferences(this.context(), offset);
  }

  /** Throws `InputError`, like `rename`. */
  prepareRename(offset: number): Span & { name: string } {
    return prepareRename(this.context(), offset);
  }

  rename(offset: number, name: string): TextEdit[] {
    return rename(this.context(), offset, name, (text) => this.context(new ParsedFile(text)));
  }

  outline(): OutlineEntry[] {
    return outline(this.context());
  }

  folds(): Fold[] {
    return folds(this.context());
  }

  colours(): (Span & { colour: Colour })[] {
    return colours(this.context());
  }

  /** With a syntax error there are no edits, and `obstacle` is the first. */
  format(): { edits: TextEdit[]; obstacle?: Diagnostic } {
    const source = this.file.text;
    const { text, errors } = formatText(source);
    return { edits: text === source ? [] : [{ start: 0, end: source.length, text }], obstacle: errors[0] };
  }

  /** @param diagnostics all those of the present text */
  quickFixes(span: Span, diagnostics: readonly Diagnostic[]): QuickFix[] {
    return quickFixes(this.context(), span, diagnostics);
  }

  private context(file = this.file): Context {
    const sketch = new Sketch(file, (key) => {
      const result = this.results.get(key);
      return result && { ...result, outdated: result.text !== file.text };
    });
    return { file, sketch };
  }
}
