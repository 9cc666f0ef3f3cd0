import { nameText } from '../../formats/names';
import { counted } from '../../formats/notice';
import { type Cage, vertexNamesOf } from '../../mesh/cage';
import { pointAt } from '../../numerics/vector';
import { type Choice, isRequired } from '../../operations/operation';
import { GLOBAL_SCOPE } from '../builtins';
import type { Expression } from '../syntax';
import { is } from '../values';
import {
  type Callable,
  callableNamed,
  commentOn,
  globalCallable,
  labelOf,
  optionsOf,
  subjectFor,
  takesSelection,
} from './callables';
import { sortOf } from './colours';
import {
  type Cursor,
  type OpenCall,
  type Token,
  endsValue,
  isSign,
  isWord,
  labelIn,
  lastValueIn,
  parseTokens,
} from './cursor';
import { codeBlock, paragraphs, shortPoint } from './markdown';
import { namingIn, originsOf } from './origins';
import { type Suggestion, type Suggestions, verbatim } from './suggestions';
import type { Context } from './uses';
import { BUILTIN_DOCS, PROPERTIES } from './vocabulary';

/** Past this many, the vertices of a computed cage that have only a number for a name are not listed. */
const NUMBERED_VERTICES = 20_000;

/** How a vertex or group is written: after a dot, bare in a selection, or between quotes. */
type Form = 'member' | 'bare' | 'quoted';

/** @param tokens the expression up to the word being typed */
export function suggestInExpression(
  context: Context,
  cursor: Cursor,
  tokens: readonly Token[],
  list: Suggestions,
): void {
  const previous = tokens.at(-1);
  const variables = variablesIn([...tokens, ...cursor.after]);
  if (isSign(previous, '.')) return suggestMembers(context, lastValueIn(tokens.slice(0, -1)), variables, list);
  if (isWord(previous, 'for')) return;
  if (endsValue(previous)) {
    const words =
      isWord(tokens.at(-2), 'for') || cursor.before[0].text === 'param' ? ['in'] : ['for', 'if', 'else', 'and', 'or'];
    return words.forEach((label) => list.add({ label, kind: 'keyword' }));
  }

  const call = cursor.calls.at(-1);
  if (!call?.isInnermost) return suggestValues(context, cursor, variables, list);
  const argument = call.args[call.args.length - 1];
  const declared = call.parameter?.declared;
  const takesLabel = argument.length === 0;
  const subject = takesLabel && subjectAt(context, cursor);
  if (subject) suggestParts(context, subject, variables, 'bare', list);
  if (takesLabel && !(declared && isRequired(declared)) && !call.parameter?.word)
    suggestLabels(call, cursor.after, list);
  const atValue = takesLabel || (argument.length === 2 && labelIn(argument) !== undefined);
  if (atValue) for (const choice of optionsOf(call.parameter)) list.add(suggestionOfOption(choice));
  if (atValue && declared?.type === 'boolean') suggestKeywords(list);
  if (!atValue || (call.parameter && declared?.type !== 'option')) suggestValues(context, cursor, variables, list);
  if (takesLabel) suggestLabels(call, cursor.after, list);
}

/** Between quotes, as in `box["top panel"]` or in a selection. */
export function suggestInString(context: Context, cursor: Cursor, list: Suggestions): void {
  const { before } = cursor;
  const isIndex = isSign(before.at(-1), '[') && endsValue(before.at(-2));
  const shape = isIndex ? parseTokens(context.file, lastValueIn(before.slice(0, -1))) : subjectAt(context, cursor);
  if (shape) suggestParts(context, shape, [], 'quoted', list);
}

export function suggestionOfOption({ name, description }: Choice): Suggestion {
  return { label: name, kind: 'option', detail: description.replaceAll('`', ''), doc: description };
}

function suggestLabels({ callable, args }: OpenCall, after: readonly Token[], list: Suggestions): void {
  if (!callable.takesLabels) return;
  const given = new Set(
    args.slice(0, -1).map((tokens, position) => labelIn(tokens) ?? callable.parameters[position]?.name),
  );
  for (let index = 0, depth = 0; index < after.length && depth >= 0; index++) {
    depth += isSign(after[index], '(', '[') ? 1 : isSign(after[index], ')', ']') ? -1 : 0;
    if (depth === 0 && isSign(after[index + 1], ':')) given.add(after[index].text);
  }
  for (const parameter of callable.parameters) {
    const { name, doc, declared } = parameter;
    if (given.has(name)) continue;
    const leadsOn = optionsOf(parameter).length > 0 || takesSelection(parameter) || declared?.type === 'boolean';
    const snippet = isSign(after[0], ':') ? name : `${name}: `;
    list.add({ label: `${name}:`, kind: 'parameter', detail: declared?.type, doc, snippet, leadsOn });
  }
}

function suggestValues(context: Context, cursor: Cursor, variables: readonly string[], list: Suggestions): void {
  const { file } = context;
  const isCalled = isSign(cursor.after[0], '(');
  for (const label of variables) list.add({ label, kind: 'variable' });
  const subject = subjectAt(context, cursor);
  if (subject) suggestParts(context, subject, variables, 'bare', list);

  const call = cursor.calls.at(-1);
  const isShow = !cursor.block && cursor.before[0].text === 'show';
  const wantsShape = call ? /^(shape|cage|curve|network)/.test(call.parameter?.declared?.type ?? '') : isShow;
  const here = cursor.before[0].start;
  const seen = [...file.definitions.keys()].filter((name) => file.definitionSeenFrom(here, name)).reverse();
  const isLikely = (name: string): boolean => (sortOf(file, file.definitions.get(name)!) === 'shape') === !!wantsShape;
  const definitions = (names: string[]): void =>
    list.addNames(names, (label) => {
      const definition = file.definitions.get(label)!;
      const kind = sortOf(file, definition);
      const callable = kind === 'function' && callableNamed(file, label, here);
      if (callable) return suggestionOfCallable(callable, isCalled);
      const isValue = definition.kind === 'let' || definition.kind === 'param';
      const detail = isValue ? file.textOf(definition.value).slice(0, 60).replace(/\s+/g, ' ') : 'cage';
      return { label, kind, detail, doc: commentOn(file, definition) };
    });
  const globals = [...GLOBAL_SCOPE.names()].map((label): Suggestion => {
    const callable = globalCallable(label);
    return callable
      ? suggestionOfCallable(callable, isCalled)
      : { label, kind: 'param', doc: BUILTIN_DOCS.get(label)?.doc };
  });

  // Where anything may stand, shapes and operations come first, since that is what most definitions are.
  const operationsFirst = wantsShape || (!call && !cursor.block && cursor.before[0].text === 'let');
  definitions(seen.filter(isLikely));
  definitions(seen.filter((name) => !isLikely(name)));
  for (const each of globals) if ((each.kind === 'operation') === operationsFirst) list.add(each);
  for (const each of globals) list.add(each);
  suggestKeywords(list, 'not');
}

function suggestKeywords(list: Suggestions, ...more: string[]): void {
  for (const label of ['true', 'false', ...more]) list.add({ label, kind: 'keyword' });
}

function suggestionOfCallable(callable: Callable, isCalled: boolean): Suggestion {
  const { name, summary, operation, definition } = callable;
  const label = definition?.name?.text ?? name;
  return {
    label,
    kind: operation ? 'operation' : 'function',
    detail: labelOf(callable).slice(name.length),
    doc: paragraphs(summary, operation && codeBlock(operation.example)),
    snippet: isCalled ? undefined : `${label}($0)`,
  };
}

function suggestMembers(
  context: Context,
  tokens: readonly Token[],
  variables: readonly string[],
  list: Suggestions,
): void {
  const object = parseTokens(context.file, tokens);
  if (!object) return;
  const isShape = suggestParts(context, object, variables, 'member', list);
  const value = isShape ? undefined : context.sketch.valueOf(object, variables);
  const names = isShape
    ? ['vertices', 'faces']
    : value === undefined
      ? PROPERTIES.keys()
      : context.sketch.membersOf(value);
  for (const label of names) list.add({ label, kind: 'property', doc: PROPERTIES.get(label) });
}

/** False if the expression is not known to be a shape. */
function suggestParts(
  { file, sketch }: Context,
  shape: Expression,
  variables: readonly string[],
  form: Form,
  list: Suggestions,
): boolean {
  const part = (label: string, kind: 'group' | 'vertex', detail: string): Suggestion => {
    const text = nameText(label);
    if (text === label) return { label, kind, detail };
    if (form === 'member') return { label, kind, detail, snippet: verbatim(`[${text}]`), reach: 1 };
    return { label, kind, detail, snippet: verbatim(form === 'bare' ? text : text.slice(1, -1)) };
  };
  if (shape.kind === 'name' && variables.includes(shape.text)) return false;
  const value = file.unaliased(shape).kind === 'cage' ? undefined : sketch.valueOf(shape, variables);
  if (value !== undefined) {
    if (!is(value, 'cage')) return false;
    list.addNames([...value.groups.keys()], (name) =>
      part(name, 'group', counted(value.groups.get(name)!.length, 'face')),
    );
    const names = listedNames(value);
    list.addNames(names, (name) => part(name, 'vertex', shortPoint(pointAt(value.positions, names.indexOf(name)))));
    return true;
  }
  // Until the shape has been computed, the names that it will inherit are the best guess.
  const { blocks, calls } = originsOf(file, shape);
  const made = calls.flatMap((call) => namingIn(file, call)?.name ?? []);
  list.addNames(made, (name) => part(name, 'group', ''));
  for (const block of blocks) {
    const { groups } = file.indexOf(block);
    const vertices = file.indexOf(block).declarations('vertex');
    list.addNames([...groups.keys()], (name) => part(name, 'group', counted(groups.get(name)!.length, 'face')));
    list.addNames([...vertices.keys()], (name) =>
      part(name, 'vertex', file.textOf(vertices.get(name)!.value).slice(0, 60)),
    );
  }
  return blocks.length + made.length > 0;
}

function listedNames(cage: Cage): readonly string[] {
  const isNamed = cage.vertexNames.length > 0 || cage.positions.length > 3 * NUMBERED_VERTICES;
  return isNamed ? cage.vertexNames : vertexNamesOf(cage);
}

/** The shape that the selection round the cursor selects from. */
function subjectAt({ file }: Context, { calls }: Cursor): Expression | undefined {
  const call = calls.findLast(({ callable }) => callable.operation);
  if (!call || !takesSelection(call.parameter)) return undefined;
  const subject = subjectFor(call.callable, call.parameter)!;
  const labelled = call.args.find((tokens) => labelIn(tokens) === subject.name);
  const positional = call.args[call.callable.parameters.indexOf(subject)];
  const tokens = labelled?.slice(2) ?? (positional && labelIn(positional) === undefined ? positional : undefined);
  return tokens && parseTokens(file, tokens);
}

/** The variables of all the statement's functions and loops, since a loop's stands after its use. */
function variablesIn(tokens: readonly Token[]): string[] {
  const declared = tokens.flatMap((token, index) => {
    if (isWord(token, 'for')) return tokens.slice(index + 1, index + 2);
    if (!isSign(token, '=>')) return [];
    let first = index - 1;
    if (isSign(tokens[first], ')')) while (first > 0 && !isSign(tokens[first], '(')) first--;
    return tokens.slice(first, index);
  });
  return declared.filter((token) => token.kind === 'name' && endsValue(token)).map(({ text }) => text);
}
