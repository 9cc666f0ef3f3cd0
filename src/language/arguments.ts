import { alternatives, counted, quote } from '../formats/notice';
import type { Cage, SchemeName } from '../mesh/cage';
import { schemeText } from '../mesh/scheme-options';
import { type Vector, pointAt, unit } from '../numerics/vector';
import { SCHEME_CHOICES } from '../operations/cages';
import { cloudOf } from '../operations/input';
import {
  type NamedCurve,
  type Operation,
  type OperationParameter,
  type ParameterTypes,
  type PointFunction,
  isRequired,
  signatureOf,
  subjectOf,
} from '../operations/operation';
import { assertLength } from './budget';
import { keyedBy } from './cache';
import { readChosen } from './chosen-options';
import { curvesAmong, loopsAmong } from './curve-arguments';
import { SourceError } from './diagnostics';
import { matchArguments, missingArgument } from './match-arguments';
import type { Members } from './members';
import type { Shape, Span } from './model';
import { readSchemeCall } from './scheme-call';
import { Selector } from './selections';
import type { Call, Expression } from './syntax';
import {
  type Closure,
  type Meter,
  type Operand,
  type Scope,
  type Value,
  asBoolean,
  asInteger,
  asList,
  asNumber,
  asVector,
  forEachLeaf,
  is,
  isShape,
  mismatch,
  vectorOf,
} from './values';

/** What reading an argument needs from the interpreter. */
export interface ArgumentContext {
  readonly members: Members;
  readonly meter: Meter;
  evaluate(expression: Expression, scope: Scope): Value;
  apply(closure: Closure, values: readonly Value[]): Value;
  nameOf(shape: Shape): string | undefined;
  find(name: string, scope: Scope): Value | undefined;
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
    const subject = { name: subjectOf(operation, parameter), value: args[subjectOf(operation, parameter)] };
    args[parameter.name] = expression
      ? READERS[parameter.type]({ expression, parameter, subject, scope, context })
      : defaultOf(parameter);
  });
  return args;
}

const AXES = new Map<unknown, Vector>([
  ['x', [1, 0, 0]],
  ['y', [0, 1, 0]],
  ['z', [0, 0, 1]],
]);

function defaultOf(parameter: OperationParameter): unknown {
  if (parameter.withOptions && parameter.default) return { name: parameter.default, options: {} };
  return parameter.type === 'axis' ? AXES.get(parameter.default) : parameter.default;
}

interface Given {
  readonly expression: Expression;
  readonly parameter: OperationParameter;
  /** The argument that a selection refers to. */
  readonly subject: { readonly name: string; readonly value: unknown };
  readonly scope: Scope;
  readonly context: ArgumentContext;
}

const READERS: { [Type in keyof ParameterTypes]: (given: Given) => ParameterTypes[Type] } = {
  shape(given) {
    const operand = operandOf(given);
    if (!isShape(operand.value)) throw mismatch(operand, 'a cage, a curve, a network or a cloud');
    return operand.value;
  },
  cage: (given) => asCage(operandOf(given)),
  cages: (given) => leavesOf(operandOf(given), given).map(asCage),
  'cage or points'(given) {
    const operand = operandOf(given);
    if (is(operand.value, 'cage') || is(operand.value, 'points')) return operand.value;
    const points = pointsOf(operand, given, 'a cage, a cloud or a list of points');
    return keyedBy(cloudOf(points), points);
  },
  curve(given) {
    const operand = operandOf(given);
    if (!is(operand.value, 'curve')) throw mismatch(operand, 'a curve');
    return operand.value;
  },
  curves: (given) => curvesIn(operandOf(given), given),
  network(given) {
    const operand = operandOf(given);
    return is(operand.value, 'network') ? operand.value : curvesIn(operand, given);
  },
  loops(given) {
    const { value } = given.subject;
    return loopsAmong(operandOf(given), Array.isArray(value) ? value : []);
  },
  number: (given) => withinRange(asNumber(operandOf(given)), given),
  numbers(given) {
    const numbers = leavesOf(operandOf(given), given).map((leaf) => withinRange(asNumber(leaf), given));
    if (numbers.length === 0) throw new SourceError('empty-list', 'Give at least one number.', given.expression);
    return numbers;
  },
  integer: (given) => withinRange(asInteger(operandOf(given)), given),
  boolean: (given) => asBoolean(operandOf(given)),
  point: (given) => asVector(operandOf(given)),
  points: (given) => pointsOf(operandOf(given), given, 'a list of points'),
  rows: (given) => rowsOf(operandOf(given), given),
  grid(given) {
    const operand = operandOf(given);
    if (!is(operand.value, 'cage') && !is(operand.value, 'list')) throw mismatch(operand, 'a cage or rows of points');
    return is(operand.value, 'cage') ? operand.value : rowsOf(operand, given);
  },
  'points or function'(given) {
    const operand = operandOf(given);
    if (is(operand.value, 'closure')) return pointFunctionOf(operand.value, given);
    return pointsOf(operand, given, 'a list of points, or a function such as t => (cos(t), sin(t), 0)');
  },
  'number or point'(given) {
    const operand = operandOf(given);
    if (typeof operand.value === 'number') return withinRange(operand.value, given);
    const vector = vectorOf(operand.value);
    if (!vector) throw mismatch(operand, 'a number or a point');
    for (const coordinate of vector) withinRange(coordinate, given);
    return vector;
  },
  axis(given) {
    const { expression, scope, context } = given;
    const named = expression.kind === 'name' && AXES.get(expression.text);
    if (named && !vectorOf(context.find(expression.text, scope) ?? false)) return named;
    const operand = operandOf(given);
    const vector = vectorOf(operand.value);
    if (!vector) throw mismatch(operand, 'x, y, z or a direction such as (1, 1, 0)');
    const direction = unit(vector);
    if (!direction) throw new SourceError('out-of-range', 'An axis cannot be (0, 0, 0).', expression);
    return direction;
  },
  string(given) {
    const operand = operandOf(given);
    if (typeof operand.value !== 'string') throw mismatch(operand, 'a string');
    return operand.value;
  },
  option(given) {
    const { expression, parameter, scope, context } = given;
    const choices = parameter.choices?.map(({ name }) => name) ?? [];
    if (parameter.choices === SCHEME_CHOICES && expression.kind === 'call' && expression.callee.kind === 'name') {
      const { text } = expression.callee;
      if (choices.includes(text)) {
        const written = schemeText(readSchemeCall(text as SchemeName, expression, scope, context));
        // The brackets stay, since a bare name would keep the options of an imported file.
        return written === text ? `${text}()` : written;
      }
    }
    if (parameter.withOptions && expression.kind === 'call' && expression.callee.kind === 'name') {
      const { callee } = expression;
      const choice = parameter.choices?.find(({ name }) => name === callee.text);
      if (choice) return readChosen(choice, expression, scope, context);
      if (context.find(callee.text, scope) === undefined)
        throw unknownOption(parameter.name, callee.text, choices, callee);
    }
    const bare = expression.kind === 'name' ? expression.text : undefined;
    const isWord = bare !== undefined && (choices.includes(bare) || typeof context.find(bare, scope) !== 'string');
    const value = isWord ? bare : operandOf(given).value;
    if (typeof value !== 'string') throw mismatch({ value, span: expression }, alternatives(choices));
    if (choices.includes(value)) return parameter.withOptions ? { name: value, options: {} } : value;
    throw unknownOption(parameter.name, value, choices, expression);
  },
  vertices: (given) => selectorOf(given).vertices(selectionOf(given).value),
  edges: (given) => selectorOf(given).edges(selectionOf(given).value),
  faces: (given) => selectorOf(given).faces(selectionOf(given).value),
  'vectors at places': vectorsAtPlaces,
  normals: (given) =>
    vectorsAtPlaces(given).map(({ vector, ...place }) => {
      const normal = unit(vector);
      if (!normal) throw new SourceError('out-of-range', 'A normal cannot be (0, 0, 0).', given.expression);
      return { ...place, normal };
    }),
  'numbers at vertices'(given) {
    const operand = selectionOf(given);
    if (typeof operand.value === 'number') return withinRange(operand.value, given);
    if (!is(operand.value, 'list')) throw mismatch(operand, 'a number, or a list of pairs such as [[a, 0.5]]');
    const { span } = operand;
    return operand.value.items.flatMap((pair) => {
      if (!is(pair, 'list') || pair.items.length !== 2) {
        throw mismatch({ value: pair, span }, 'each item to be a pair such as [a, 0.5]');
      }
      const value = withinRange(asNumber({ value: pair.items[1], span }), given);
      return selectorOf(given)
        .vertices(pair.items[0])
        .map((vertex) => ({ vertex, value }));
    });
  },
};

/** Each item is `[vertices, vector]`, `[faces, u, v, vector]` or `[faces, corner, u, v, vector]`. */
function vectorsAtPlaces(given: Given): ParameterTypes['vectors at places'] {
  const span = given.expression;
  const selector = selectorOf(given);
  return asList(selectionOf(given)).flatMap((value): ParameterTypes['vectors at places'] => {
    if (!is(value, 'list') || ![2, 4, 5].includes(value.items.length)) {
      throw mismatch({ value, span }, 'each item to be like [a, (0, 0, 1)], or [face, u, v, (0, 0, 1)]');
    }
    const [where, ...rest] = value.items.map((item) => ({ value: item, span }));
    const vector = asVector(rest.pop()!);
    if (rest.length === 0) return selector.vertices(where.value).map((vertex) => ({ vertex, vector }));
    const [u, v] = rest.slice(-2).map(asNumber);
    const corner = rest.length === 3 ? { corner: asInteger(rest[0]) } : {};
    return selector.faces(where.value).map((face) => ({ face, ...corner, u, v, vector }));
  });
}

/** The points of a cloud, or of lists of points and clouds. */
function pointsOf(operand: Operand, given: Given, wanted: string): Vector[] {
  if (!is(operand.value, 'list') && !is(operand.value, 'points')) throw mismatch(operand, wanted);
  const points: Vector[] = [];
  for (const leaf of leavesOf(operand, given)) {
    if (!is(leaf.value, 'points')) points.push(asVector(leaf));
    else {
      const { positions } = leaf.value;
      assertLength(points.length + positions.length / 3);
      given.context.meter.spend(positions.length / 3);
      for (let i = 0; i < positions.length / 3; i++) points.push(pointAt(positions, i));
    }
  }
  return points;
}

function rowsOf(operand: Operand, given: Given): Vector[][] {
  let count = 0;
  return asList(operand).map((value) => {
    const row = pointsOf({ value, span: operand.span }, given, 'each row to be a list of points');
    assertLength((count += row.length));
    return row;
  });
}

function pointFunctionOf(closure: Closure, { expression, context }: Given): PointFunction {
  const { parameters, body } = closure.lambda;
  if (parameters.length === 1) return (t) => asVector({ value: context.apply(closure, [t]), span: body });
  const message = `Expected a function of one number, but this one has ${counted(parameters.length, 'parameter')}.`;
  throw new SourceError('wrong-type', message, expression);
}

export function unknownOption(what: string, word: string, choices: readonly string[], span: Span): SourceError {
  const message = `${quote(what)} is ${alternatives(choices)}, not ${quote(word)}.`;
  return new SourceError('unknown-option', message, span, { word, candidates: () => choices });
}

function operandOf({ expression, scope, context }: Given): Operand {
  return { value: context.evaluate(expression, scope), span: expression };
}

function asCage(operand: Operand): Cage {
  if (!is(operand.value, 'cage')) throw mismatch(operand, 'a cage');
  return operand.value;
}

function curvesIn(operand: Operand, given: Given): NamedCurve[] {
  return curvesAmong(leavesOf(operand, given), (curve) => given.context.nameOf(curve));
}

function leavesOf({ value, span }: Operand, { context }: Given): Operand[] {
  const leaves: Operand[] = [];
  forEachLeaf(value, context.meter, (leaf) => assertLength(leaves.push({ value: leaf, span })));
  return leaves;
}

function cageToSelectFrom({ subject, parameter, expression }: Given): Cage {
  const value = subject.value as Value | undefined;
  if (value !== undefined && is(value, 'cage')) return value;
  const message = `${quote(parameter.name)} selects from a cage, so it needs one as ${quote(subject.name)}.`;
  throw new SourceError(value === undefined ? 'missing-argument' : 'wrong-type', message, expression);
}

function selectorOf(given: Given): Selector {
  const { expression, context } = given;
  return new Selector(cageToSelectFrom(given), expression, context.members, context.meter);
}

function withinRange(value: number, { parameter, expression }: Given): number {
  const { name, min = -Infinity, max = Infinity } = parameter;
  if (value >= min && value <= max) return value;
  const bound = value < min ? `at least ${min}` : `at most ${max}`;
  throw new SourceError('out-of-range', `${quote(name)} must be ${bound}, but is ${value}.`, expression);
}

/** In a selection, the subject's vertices and groups go by their bare names. They hide the file's definitions. */
function selectionOf(given: Given): Operand {
  const { expression, scope, context } = given;
  const subject = cageToSelectFrom(given);
  const lookup = (name: string): Value | undefined =>
    isLocal(name, scope) ? undefined : context.members.named(subject, name, expression);
  return operandOf({ ...given, scope: { outer: scope, lookup, names: () => context.members.namesIn(subject) } });
}

function isLocal(name: string, scope: Scope | undefined): boolean {
  for (; scope?.local; scope = scope.outer) if (scope.lookup(name) !== undefined) return true;
  return false;
}
