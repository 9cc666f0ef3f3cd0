import { InputError } from '../numerics/input-error';
import { add, scale, subtract } from '../numerics/vector';
import { assertLength } from './budget';
import { type Meter, type Value, describe, is, list, point, vectorOf } from './values';

const ON_NUMBERS: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  // The sign follows the divisor, so that (i - 1) % n wraps round a ring.
  '%': (a, b) => (Math.sign(a % b) === -Math.sign(b) ? (a % b) + b : a % b),
  '^': (a, b) => a ** b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
};

/** Every binary operator but `and` and `or`, which may leave their right side unevaluated. */
export function operate(operator: string, left: Value, right: Value, meter: Meter): Value {
  if (right === 0 && (operator === '/' || operator === '%')) throw new InputError('not-finite', 'Division by zero.');
  const result =
    typeof left === 'number' && typeof right === 'number'
      ? ON_NUMBERS[operator](left, right)
      : (onPoints(operator, left, right) ?? onOthers(operator, left, right, meter));
  if (result !== undefined) return result;
  throw new InputError('wrong-type', `'${operator}' does not apply to ${describe(left)} and ${describe(right)}.`);
}

function onPoints(operator: string, left: Value, right: Value): Value | undefined {
  const [a, b] = [vectorOf(left), vectorOf(right)];
  if (a && b) {
    if (operator === '+') return point(add(a, b));
    if (operator === '-') return point(subtract(a, b));
    if (operator === '==' || operator === '!=') return a.every((x, axis) => x === b[axis]) === (operator === '==');
  }
  if (a && typeof right === 'number') {
    if (operator === '*') return point(scale(a, right));
    if (operator === '/') return point([a[0] / right, a[1] / right, a[2] / right]);
  }
  return b && typeof left === 'number' && operator === '*' ? point(scale(b, left)) : undefined;
}

function onOthers(operator: string, left: Value, right: Value, meter: Meter): Value | undefined {
  const reserve = (length: number): void => {
    assertLength(length);
    meter.spend(length);
  };
  if (operator === '+' && is(left, 'list') && is(right, 'list')) {
    reserve(left.items.length + right.items.length);
    return list(left.items.concat(right.items));
  }
  if (typeof left === 'string' && typeof right === 'string') {
    reserve(left.length + right.length);
    if (operator === '+') return left + right;
  }
  const comparable = typeof left !== 'object' && typeof left === typeof right;
  return comparable && (operator === '==' || operator === '!=') ? (left === right) === (operator === '==') : undefined;
}

/** No infinity or NaN ever becomes a value. */
export function finite(value: Value): Value {
  const sound = is(value, 'point')
    ? value.vector.every(Number.isFinite)
    : typeof value !== 'number' || Number.isFinite(value);
  if (sound) return value;
  throw new InputError('not-finite', 'The result is undefined or too large.');
}
