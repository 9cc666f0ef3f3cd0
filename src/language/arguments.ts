import { alternatives, counted, quote } from '../formats/notice';
import { type Cage, vertexCountOf } from '../mesh/cage';
import { unit } from '../numerics/vector';
import {
  type Operation,
  type OperationParameter,
  type ParameterTypes,
  isRequired,
  signatureOf,
} from '../operations/operation';
import { SourceError } from './diagnostics';
import type { Members } from './members';
import type { Span } from './model';
import type { Call, Expression } from './syntax';
import {
  type Meter,
  type Operand,
  type Scope,
  type Value,
  asInteger,
  asList,
  asNumber,
  asVector,
  forEachLeaf,
  is,
  mismatch,
} from './values';

/** What reading an argument needs from the interpreter. */
export interface ArgumentContext {
  readonly members: Members;
  readonly meter: Meter;
  evaluate(expression: Expression, scope: Scope): Value;
  find(name: string, scope: Scope): Value | undefined;
}

/** Pairs a call's positional and named arguments with the parameters. Those not given are undefined. */
export function matchArguments(call: Call, names: readonly string[], signature: string): (Expression | undefined)[] {
  const matched = names.map((): Expression | undefined => undefined);
  let labelled = false;
  call.args.forEach(({ label, value }, position) => {
    const index = label ? names.indexOf(label.text) : position;
    if (label && index < 0) {
      const message = `${signature} has no parameter ${quote(label.text)}.`;
      throw new SourceError('unknown-argument', message, label, { word: label.text, candidates: () => names });
    }
    if (labelled && !label) throw new SourceError('syntax', 'After a named argument, all need names.', value);
    if (index >= names.length) {
      throw new SourceError('too-many-arguments', `${signature} takes ${counted(names.length, 'argument')}.`, value);
    }
    if (matched[index])
      throw new SourceError('duplicate-argument', `${quote(names[index])} is given twice.`, label ?? value);
    labelled ||= label !== undefined;
    matched[index] = value;
  });
  return matched;
}

export function missingArgument(call: Call, name: string, signature: string): SourceError {
  return new SourceError('missing-argument', `${signature} needs a value for ${quote(name)}.`, call);
}

/** Evaluates and checks the arguments of an operation, and fills in the defaults. */
export function readArguments(
  operation: Operation,
  call: Call,
  scope: Scope,
  context: ArgumentContext,
): Record<string, unknown> {
  const { parameters } = operation;
  const signature = signatureOf(operation);
  const names = parameters.map(({ name }) => name);
  const args: Record<string, unknown> = {};
  matchArguments(call, names, signature).forEach((expression, index) => {
    const parameter = parameters[index];
    if (!expression && isRequired(parameter)) throw missingArgument(call, parameter.name, signature);
    const subject = args[names[0]] as Cage;
    args[parameter.name] = expression
      ? READERS[parameter.type]({ expression, parameter, subject, scope, context })
      : parameter.default;
  });
  return args;
}

interface Given {
  readonly expression: Expression;
  readonly parameter: OperationParameter;
  /** The first argument, which selections refer to. */
  readonly subject: Cage;
  readonly scope: Scope;
  readonly context: ArgumentContext;
}

const READERS: { [Type in keyof ParameterTypes]: (given: Given) => ParameterTypes[Type] } = {
  cage(given) {
    const operand = operandOf(given);
    if (!is(operand.value, 'cage')) throw mismatch(operand, 'a cage');
    return operand.value;
  },
  number: (given) => withinRange(asNumber(operandOf(given)), given),
  integer: (given) => withinRange(asInteger(operandOf(given)), given),
  string(given) {
    const operand = operandOf(given);
    if (typeof operand.value !== 'string') throw mismatch(operand, 'a string');
    return operand.value;
  },
  option(given) {
    const { expression, parameter, scope, context } = given;
    const choices = parameter.choices?.map(({ name }) => name) ?? [];
    const bare = expression.kind === 'name' ? expression.text : undefined;
    const isWord = bare !== undefined && (choices.includes(bare) || typeof context.find(bare, scope) !== 'string');
    const value = isWord ? bare : operandOf(given).value;
    if (typeof value !== 'string') throw mismatch({ value, span: expression }, alternatives(choices));
    if (choices.includes(value)) return value;
    throw unknownOption(parameter.name, value, choices, expression);
  },
  vertices: (given) => selectVertices(selectionOf(given), given),
  normals(given) {
    const span = given.expression;
    return asList(selectionOf(given)).flatMap((value) => {
      if (!is(value, 'list') || value.items.length !== 2) {
        throw mismatch({ value, span }, 'each item to be a pair such as [a, (0, 0, 1)]');
      }
      const normal = unit(asVector({ value: value.items[1], span }));
      if (!normal) throw new SourceError('out-of-range', 'A normal cannot be (0, 0, 0).', span);
      return selectVertices({ value: value.items[0], span }, given).map((vertex) => ({ vertex, normal }));
    });
  },
};

export function unknownOption(what: string, word: string, choices: readonly string[], span: Span): SourceError {
  const message = `${quote(what)} is ${alternatives(choices)}, not ${quote(word)}.`;
  return new SourceError('unknown-option', message, span, { word, candidates: () => choices });
}

function operandOf({ expression, scope, context }: Given): Operand {
  return { value: context.evaluate(expression, scope), span: expression };
}

function withinRange(value: number, { parameter, expression }: Given): number {
  const { name, min = -Infinity, max = Infinity } = parameter;
  if (value >= min && value <= max) return value;
  const bound = value < min ? `at least ${min}` : `at most ${max}`;
  throw new SourceError('out-of-range', `${quote(name)} must be ${bound}, but is ${value}.`, expression);
}

/** In a selection, the subject's vertices and groups go by their bare names. They hide the file's definitions. */
function selectionOf(given: Given): Operand {
  const { subject, expression, scope, context } = given;
  const lookup = (name: string): Value | undefined =>
    isLocal(name, scope) ? undefined : context.members.named(subject, name, expression);
  return operandOf({ ...given, scope: { outer: scope, lookup, names: () => context.members.namesIn(subject) } });
}

function isLocal(name: string, scope: Scope | undefined): boolean {
  for (; scope?.local; scope = scope.outer) if (scope.lookup(name) !== undefined) return true;
  return false;
}

/** Parts of another cage are found again by name, since operations carry names over but may renumber. */
function selectVertices({ value: selection, span }: Operand, { subject, context }: Given): number[] {
  const { members, meter } = context;
  const selected = new Set<number>();
  const select = (value: Value): void => {
    if (typeof value === 'string') return select(members.namedOrFail(subject, value, span));
    if (typeof value === 'number') {
      const count = vertexCountOf(subject);
      if (asInteger({ value, span }) >= 0 && value < count) return void selected.add(value);
      throw new SourceError('index-out-of-range', `The cage's vertices are 0 to ${count - 1}, not ${value}.`, span);
    }
    if (is(value, 'vertex')) {
      return select(value.cage === subject ? value.index : (value.cage.vertexNames[value.index] ?? `v${value.index}`));
    }
    if (!is(value, 'faces')) throw mismatch({ value, span }, 'vertices or groups of faces');
    if (value.cage !== subject && value.group !== undefined) return select(value.group);
    for (const index of members.verticesOf(value)) select({ kind: 'vertex', cage: value.cage, index });
  };
  forEachLeaf(selection, meter, select);
  return [...selected];
}
