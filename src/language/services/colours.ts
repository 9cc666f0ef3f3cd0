import type { Span } from '../model';
import { isPlain } from '../plain-lines';
import { callableNamed, globalCallable } from './callables';
import type { Definer, ParsedFile } from './parsed-file';
import { type Context, type Use, expressionsIn, usesInLine, usesInStatement } from './uses';

export type Sort = 'shape' | 'param' | 'variable' | 'function';
export type Colour = Sort | 'operation' | 'parameter' | 'option' | 'vertex' | 'uv' | 'group' | 'property';

/** What a grammar cannot know: the sort of each name in an expression. Lines without one need nothing more. */
export function colours(context: Context): (Span & { colour: Colour })[] {
  const { file } = context;
  const uses = file.statements.flatMap((statement) => {
    if (statement.kind !== 'cage') return usesInStatement(context, statement);
    const lines = statement.body.filter(
      (line) => !isPlain(line) && expressionsIn(line).some(({ kind }) => kind !== 'number'),
    );
    return usesInStatement(context, statement).concat(lines.flatMap((line) => usesInLine(context, statement, line)));
  });
  return uses.flatMap((use) => {
    const colour = file.text[use.start] === '"' ? undefined : colourOf(file, use);
    return colour ? { start: use.start, end: use.end, colour } : [];
  });
}

/** By its text alone, so that a name keeps its colour while the file is being evaluated. */
export function sortOf(file: ParsedFile, definition: Definer): Sort {
  const keyword = definition.kind === 'broken' ? definition.keyword : definition.kind;
  if (definition.kind !== 'let') return keyword === 'cage' ? 'shape' : keyword === 'param' ? 'param' : 'variable';
  const value = file.unaliased(definition.value);
  if (
    value.kind === 'lambda' ||
    (value.kind === 'name' && !file.definitions.has(value.text) && globalCallable(value.text))
  )
    return 'function';
  const callee =
    value.kind === 'call' && value.callee.kind === 'name' && callableNamed(file, value.callee.text, value.start);
  return value.kind === 'cage' || (callee && callee.operation) ? 'shape' : 'variable';
}

function colourOf(file: ParsedFile, { meaning, text }: Use): Colour | undefined {
  switch (meaning.kind) {
    case 'definition':
      return sortOf(file, meaning.definition);
    case 'part':
      return meaning.role;
    case 'global': {
      const callable = globalCallable(text);
      return callable && (callable.operation ? 'operation' : 'function');
    }
    case 'path':
      return undefined;
    default:
      return meaning.kind;
  }
}
