import type { Span } from '../model';
import { spanOf } from '../syntax';
import { patternFor } from './parsed-file';
import { type Context, type Meaning, type Use, useAt, usesInLine, usesInStatement } from './uses';

export interface Reference extends Span {
  readonly isDefinition: boolean;
}

/** A place in the file, or another file as the text names it. */
export type Destination = { readonly origin: Span } & ({ readonly span: Span } | { readonly path: string });

export function findDefinition(context: Context, offset: number): Destination | undefined {
  const use = useAt(context, offset);
  if (use?.meaning.kind === 'path') return { origin: spanOf(use), path: use.text };
  const word = use && definingWord(context, use);
  return word && { origin: spanOf(use), span: spanOf(word) };
}

export function findReferences(context: Context, offset: number): Reference[] {
  const use = useAt(context, offset);
  if (!use) return [];
  const defining = definingWord(context, use);
  return usesLike(context, use).map(({ start, end }) => ({ start, end, isDefinition: start === defining?.start }));
}

/** Where the name is given. For a group of a block, that is its first face. */
export function definingWord({ file }: Context, { meaning, text }: Use): Span | undefined {
  if (meaning.kind === 'definition') return meaning.definition.name;
  if (meaning.kind === 'variable') return meaning.word;
  if (meaning.kind !== 'part') return undefined;
  if (!meaning.block) return meaning.naming;
  const index = file.indexOf(meaning.block);
  if (meaning.role !== 'group') return index.declarations(meaning.role).get(text)?.name;
  return index.groups.get(text)?.[0].groups.find((word) => word.text === text);
}

/** All uses of the same thing, in the order of the text. */
export function usesLike(context: Context, { text, meaning }: Use): Use[] {
  const { file } = context;
  const pattern = patternFor([text]);
  return file.statements
    .filter((statement) => file.textOf(statement).search(pattern) >= 0)
    .flatMap((statement) => {
      const uses = usesInStatement(context, statement);
      if (statement.kind !== 'cage') return uses;
      const lines = file.indexOf(statement).linesNaming([text]);
      return uses.concat(lines.flatMap((line) => usesInLine(context, statement, line)));
    })
    .filter((use) => use.text === text && isSame(use.meaning, meaning));
}

/** For meanings of one word. */
function isSame(a: Meaning, b: Meaning): boolean {
  if (a.kind === 'part' && b.kind === 'part')
    return a.role === b.role && a.block === b.block && a.naming?.start === b.naming?.start;
  if (a.kind === 'variable' && b.kind === 'variable') return a.word.start === b.word.start;
  if (a.kind === 'parameter' && b.kind === 'parameter') return a.parameter.declared === b.parameter.declared;
  return a.kind === b.kind;
}
