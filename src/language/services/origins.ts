import type { Span } from '../model';
import { type CageBlock, type Call, type Expression, type Word, childrenOf, spanOf } from '../syntax';
import { matchCall, namesGroup } from './callables';
import type { Definer, ParsedFile } from './parsed-file';

/** A parameter of a function, or the variable of a `for` with the list that it runs through. */
export interface Variable {
  readonly word: Word;
  readonly source?: Expression;
}

/** Where a call names the faces that it makes: at its argument, or at the operation if the name is the default. */
export interface Naming extends Span {
  readonly name: string;
  readonly isWritten: boolean;
}

/** Ends the name of the second group that some operations make. */
export const SIDES = '_sides';

export function namingIn(file: ParsedFile, call: Call): Naming | undefined {
  const { callable, parameters } = matchCall(file, call);
  const parameter = callable?.parameters.find((each) => namesGroup(callable, each));
  const argument = parameter && call.args[parameters.indexOf(parameter)]?.value;
  const name = argument ? argument.kind === 'literal' && argument.value : parameter?.declared?.default;
  return typeof name === 'string' ? { ...spanOf(argument ?? call.callee), name, isWritten: !!argument } : undefined;
}

/**
 * The blocks that a shape is made from and the calls that it went through, the nearest first.
 * A function's parameter may be any shape, so for one all blocks are given, and `guessed` is set.
 */
export function originsOf(
  file: ParsedFile,
  shape: Expression,
  variables: readonly Variable[] = [],
): { blocks: CageBlock[]; calls: Call[]; guessed: boolean } {
  const calls: Call[] = [];
  const blocks: CageBlock[] = [];
  const seen = new Set<Definer | Variable>();
  let fromParameter = false;
  const pending = [{ node: shape, variables }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, variables } = next;
    if (node.kind === 'call') calls.push(node);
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
  if (blocks.length > 0 || !fromParameter) return { blocks, calls, guessed: false };
  return { blocks: file.statements.filter((statement) => statement.kind === 'cage'), calls, guessed: true };
}

/** The types of the arguments whose names a result may inherit. What a cage is fitted to gives it none. */
const CARRYING_NAMES: readonly unknown[] = ['shape', 'cage', 'cages'];

/** The expressions in a node through which a whole shape can reach its value. A part of a shape is not one. */
function shapesIn(node: Expression, file: ParsedFile): readonly Expression[] {
  switch (node.kind) {
    case 'member':
    case 'tuple':
    case 'unary':
      return [];
    case 'index':
      return node.index.kind === 'literal' || file.unaliased(node.object).kind === 'cage' ? [] : [node.object];
    case 'call': {
      const { callable, parameters } = matchCall(file, node);
      const args = node.args.map(({ value }) => value);
      if (callable?.operation)
        return args.filter((_, index) => CARRYING_NAMES.includes(parameters[index]?.declared?.type));
      return callable && !callable.definition ? [] : [node.callee, ...args];
    }
    case 'conditional':
      return [node.then, node.otherwise];
    case 'lambda':
      return [node.body];
    default:
      return childrenOf(node) as readonly Expression[];
  }
}
