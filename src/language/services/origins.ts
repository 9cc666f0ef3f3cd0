import { type CageBlock, type Expression, type Word, childrenOf } from '../syntax';
import type { Definer, ParsedFile } from './parsed-file';

/** A parameter of a function, or the variable of a `for` with the list that it runs through. */
export interface Variable {
  readonly word: Word;
  readonly source?: Expression;
}

/**
 * The blocks that a shape is made from, the nearest first.
 * A function's parameter may be any shape, so for one all blocks are given, and `guessed` is set.
 */
export function originsOf(
  file: ParsedFile,
  shape: Expression,
  variables: readonly Variable[] = [],
): { blocks: CageBlock[]; guessed: boolean } {
  const blocks: CageBlock[] = [];
  const seen = new Set<Definer | Variable>();
  let fromParameter = false;
  const pending = [{ node: shape, variables }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, variables } = next;
    if (node.kind !== 'name') {
      for (const inner of shapesIn(node, file).toReversed()) pending.push({ node: inner, variables });
      continue;
    }
    const variable = variables.findLast(({ word }) => word.text === node.text);
    const named = variable ?? file.definitionSeenFrom(node.start, node.text);
    if (!named || seen.has(named)) continue;
    seen.add(named);
    if (!('word' in named)) {
      if (named.kind === 'cage') blocks.push(named);
      if (named.kind === 'let') pending.push({ node: named.value, variables: [] });
    } else if (named.source)
      pending.push({ node: named.source, variables: variables.slice(0, variables.indexOf(named)) });
    else fromParameter = true;
  }
  if (blocks.length > 0 || !fromParameter) return { blocks, guessed: false };
  return { blocks: file.statements.filter((statement) => statement.kind === 'cage'), guessed: true };
}

/** The expressions in a node through which a whole shape can reach its value. A part of a shape is not one. */
function shapesIn(node: Expression, file: ParsedFile): readonly Expression[] {
  switch (node.kind) {
    case 'member':
    case 'tuple':
    case 'unary':
      return [];
    case 'index':
      return node.index.kind === 'literal' || file.unaliased(node.object).kind === 'cage' ? [] : [node.object];
    case 'call':
      return [...node.args.map(({ value }) => value), node.callee];
    case 'conditional':
      return [node.then, node.otherwise];
    case 'lambda':
      return [node.body];
    default:
      return childrenOf(node) as readonly Expression[];
  }
}
