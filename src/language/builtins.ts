import { InputError } from '../numerics/input-error';
import { cross, distance, dot, length, unit } from '../numerics/vector';
import { OPERATIONS } from '../operations/table';
import { assertLength } from './budget';
import { operate } from './operators';
import {
  type Builtin,
  type Meter,
  type Operand,
  type Scope,
  type Value,
  asList,
  asNumber,
  asVector,
  is,
  list,
  point,
} from './values';

function builtin(least: number, most: number, call: Builtin['call']): Builtin {
  return { kind: 'builtin', arity: [least, most], call };
}

function numeric(compute: (...numbers: number[]) => number, count = 1): Builtin {
  return builtin(count, count, (args) => compute(...args.map(asNumber)));
}

/** Takes several numbers, or one list of them. */
function extreme(pick: (a: number, b: number) => number): Builtin {
  return builtin(1, Infinity, (args, meter) =>
    (args.length === 1 ? itemsOf(args[0], meter) : args).map(asNumber).reduce((a, b) => pick(a, b)),
  );
}

function itemsOf(operand: Operand, meter: Meter): Operand[] {
  const items = asList(operand);
  if (items.length === 0) throw new InputError('empty-list', 'The list is empty.');
  meter.spend(items.length);
  return items.map((value) => ({ value, span: operand.span }));
}

function range(args: readonly Operand[], meter: Meter): Value {
  const numbers = args.map(asNumber);
  const [start, stop, step = 1] = numbers.length === 1 ? [0, numbers[0]] : numbers;
  if (step === 0) throw new InputError('out-of-range', 'The step of a range cannot be 0.');
  // Rounding must not let in the excluded end, as it would in range(0, 2.1, 0.3).
  const count = Math.max(0, Math.ceil(((stop - start) / step) * (1 - 1e-12)));
  assertLength(count);
  meter.spend(count);
  const items: number[] = [];
  for (let i = 0; i < count; i++) items.push(start + i * step);
  return list(items);
}

const MATH = 'sin cos tan asin acos atan sinh cosh tanh sqrt exp log log2 log10 abs sign floor ceil'.split(' ');

export const BUILTINS: Readonly<Record<string, Value>> = {
  pi: Math.PI,
  tau: 2 * Math.PI,
  ...Object.fromEntries(MATH.map((name) => [name, numeric(Math[name as 'sin'])])),
  round: numeric((x) => Math.sign(x) * Math.round(Math.abs(x))),
  atan2: numeric(Math.atan2, 2),
  pow: numeric(Math.pow, 2),
  radians: numeric((degrees) => (degrees / 180) * Math.PI),
  degrees: numeric((radians) => (radians / Math.PI) * 180),
  clamp: numeric((x, low, high) => Math.min(Math.max(x, low), high), 3),
  min: extreme(Math.min),
  max: extreme(Math.max),
  lerp: builtin(3, 3, ([a, b, t], meter) => {
    const weighted = (value: Value, weight: number): Value => operate('*', value, weight, meter);
    return operate('+', weighted(a.value, 1 - asNumber(t)), weighted(b.value, asNumber(t)), meter);
  }),
  dot: builtin(2, 2, ([a, b]) => dot(asVector(a), asVector(b))),
  cross: builtin(2, 2, ([a, b]) => point(cross(asVector(a), asVector(b)))),
  length: builtin(1, 1, ([a]) => length(asVector(a))),
  distance: builtin(2, 2, ([a, b]) => distance(asVector(a), asVector(b))),
  normalize: builtin(1, 1, ([a]) => {
    const direction = unit(asVector(a));
    if (!direction) throw new InputError('not-finite', '(0, 0, 0) has no direction.');
    return point(direction);
  }),
  range: builtin(1, 3, range),
  len: builtin(1, 1, ([a]) => (is(a.value, 'faces') ? a.value.indices : asList(a)).length),
  sum: builtin(1, 1, ([a], meter) => {
    const items = asList(a);
    meter.spend(items.length);
    return items.length === 0 ? 0 : items.reduce((total, item) => operate('+', total, item, meter));
  }),
};

const GLOBALS = new Map<string, Value>([
  ...Object.entries(BUILTINS),
  ...OPERATIONS.map((operation) => [operation.name, { kind: 'operation', operation }] as const),
]);

/** The outermost scope. A file's own names hide these, so a new operation never breaks an old file. */
export const GLOBAL_SCOPE: Scope = { lookup: (name) => GLOBALS.get(name), names: () => GLOBALS.keys() };
