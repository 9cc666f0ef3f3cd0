import { counted } from '../formats/notice';
import { SHAPE_KINDS, type Shape } from '../formats/shape';
import type { Cage } from '../mesh/cage';
import { type Vector, pointAt } from '../numerics/vector';
import type { Operation } from '../operations/operation';
import { SourceError } from './diagnostics';
import type { Span } from './model';
import type { Lambda } from './syntax';

export interface Point {
  readonly kind: 'point';
  readonly vector: Vector;
}

/** A vertex of a cage. It counts as its position wherever a point is expected. */
export interface Vertex {
  readonly kind: 'vertex';
  readonly cage: Cage;
  readonly index: number;
}

/** One face of a cage, or a group of them. */
export interface Faces {
  readonly kind: 'faces';
  readonly cage: Cage;
  readonly indices: ArrayLike<number>;
  readonly group?: string;
}

export interface List {
  readonly kind: 'list';
  readonly items: readonly Value[];
}

export interface Closure {
  readonly kind: 'closure';
  readonly lambda: Lambda;
  readonly scope: Scope;
}

/** A value with the place that gave it, so that a complaint about it can point there. */
export interface Operand {
  readonly value: Value;
  readonly span: Span;
}

/** Counts work against the file's limit, and throws when it is spent. */
export interface Meter {
  spend(steps: number): void;
}

export interface Builtin {
  readonly kind: 'builtin';
  /** The least and the greatest number of arguments. */
  readonly arity: readonly [number, number];
  call(args: readonly Operand[], meter: Meter): Value;
}

export type Value =
  | number
  | string
  | boolean
  | Point
  | Vertex
  | Faces
  | List
  | Closure
  | Builtin
  | { readonly kind: 'operation'; readonly operation: Operation }
  | Shape;

export interface Scope {
  readonly outer?: Scope;
  /** True for the variables of a function or a comprehension. */
  readonly local?: boolean;
  lookup(name: string): Value | undefined;
  names(): Iterable<string>;
}

export function is<Kind extends Extract<Value, object>['kind']>(
  value: Value,
  kind: Kind,
): value is Extract<Value, { kind: Kind }> {
  return typeof value === 'object' && value.kind === kind;
}

export function isShape(value: Value): value is Shape {
  return SHAPE_KINDS.some((kind) => is(value, kind));
}

export function isCallable(value: Value): boolean {
  return is(value, 'closure') || is(value, 'builtin') || is(value, 'operation');
}

export function point(vector: Vector): Point {
  return { kind: 'point', vector };
}

export function list(items: readonly Value[]): List {
  return { kind: 'list', items };
}

/** As in "Expected a number, but this is a point". */
export function describe(value: Value): string {
  if (typeof value === 'boolean') return String(value);
  if (typeof value !== 'object') return `a ${typeof value}`;
  if (isCallable(value)) return 'a function';
  if (value.kind === 'points') return 'a cloud of points';
  if (value.kind === 'faces') return value.indices.length === 1 ? 'a face' : 'a group of faces';
  return value.kind === 'list' ? `a list of ${counted(value.items.length, 'item')}` : `a ${value.kind}`;
}

export function mismatch({ value, span }: Operand, wanted: string): SourceError {
  return new SourceError('wrong-type', `Expected ${wanted}, but this is ${describe(value)}.`, span);
}

export function vectorOf(value: Value): Vector | undefined {
  if (is(value, 'point')) return value.vector;
  return is(value, 'vertex') ? pointAt(value.cage.positions, value.index) : undefined;
}

export function asVector(operand: Operand): Vector {
  const vector = vectorOf(operand.value);
  if (!vector) throw mismatch(operand, 'a point such as (1, 0, 0)');
  return vector;
}

export function asNumber(operand: Operand): number {
  if (typeof operand.value !== 'number') throw mismatch(operand, 'a number');
  return operand.value;
}

export function asInteger(operand: Operand): number {
  const value = asNumber(operand);
  if (Number.isInteger(value)) return value;
  throw new SourceError('wrong-type', `Expected a whole number, but this is ${value}.`, operand.span);
}

export function asBoolean(operand: Operand): boolean {
  if (typeof operand.value !== 'boolean') throw mismatch(operand, 'true or false');
  return operand.value;
}

export function asList(operand: Operand): readonly Value[] {
  if (!is(operand.value, 'list')) throw mismatch(operand, 'a list');
  return operand.value.items;
}

/** Visits the value itself, or whatever is not a list inside lists of any depth. */
export function forEachLeaf(value: Value, meter: Meter, visit: (leaf: Value) => void): void {
  for (const pending = [value]; pending.length > 0;) {
    const next = pending.pop() as Value;
    if (!is(next, 'list')) visit(next);
    else {
      meter.spend(next.items.length);
      for (let i = next.items.length - 1; i >= 0; i--) pending.push(next.items[i]);
    }
  }
}
