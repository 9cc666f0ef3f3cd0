export type Vector = readonly [x: number, y: number, z: number];

/** Points stored flat: x, y and z of the first, then of the second, and so on. */
export type Points = Float64Array;

export const ZERO: Vector = [0, 0, 0];

export function add(a: Vector, b: Vector): Vector {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vector, b: Vector): Vector {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vector, factor: number): Vector {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function length(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vector, b: Vector): number {
  return length(subtract(a, b));
}

/** The unit vector along `a`, or undefined when `a` has no direction. */
export function unit(a: Vector): Vector | undefined {
  const size = Math.hypot(a[0], a[1], a[2]);
  return size > 0 ? [a[0] / size, a[1] / size, a[2] / size] : undefined;
}

export function pointAt(points: ArrayLike<number>, index: number): Vector {
  return [points[3 * index], points[3 * index + 1], points[3 * index + 2]];
}

export interface Bounds {
  readonly min: Vector;
  readonly max: Vector;
}

/** The bounding box of flat points. Without points it is the origin. */
export function boundsOf(points: ArrayLike<number>): Bounds {
  if (points.length === 0) return { min: ZERO, max: ZERO };
  const min: [number, number, number] = [Infinity, Infinity, Infinity];
  const max: [number, number, number] = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const value = points[i + axis];
      if (value < min[axis]) min[axis] = value;
      if (value > max[axis]) max[axis] = value;
    }
  }
  return { min, max };
}

export function diagonalOf(points: ArrayLike<number>): number {
  const { min, max } = boundsOf(points);
  return distance(min, max);
}

export function gatherPoints(points: Points, indices: ArrayLike<number>): Points {
  const gathered = new Float64Array(3 * indices.length);
  for (let i = 0; i < indices.length; i++) {
    for (let axis = 0; axis < 3; axis++) gathered[3 * i + axis] = points[3 * indices[i] + axis];
  }
  return gathered;
}

/** The sum of `weights[i]` times point `indices[i]`. */
export function weightedSum(points: Points, indices: ArrayLike<number>, weights: ArrayLike<number>): Vector {
  let x = 0;
  let y = 0;
  let z = 0;
  for (let i = 0; i < indices.length; i++) {
    const at = 3 * indices[i];
    x += weights[i] * points[at];
    y += weights[i] * points[at + 1];
    z += weights[i] * points[at + 2];
  }
  return [x, y, z];
}

/** The largest absolute value. */
export function magnitudeOf(values: ArrayLike<number>): number {
  let largest = 0;
  for (let i = 0; i < values.length; i++) largest = Math.max(largest, Math.abs(values[i]));
  return largest;
}

/** One coordinate of every point. */
export function axisOf(points: Points, axis: number): Float64Array {
  return new Float64Array(points.length / 3).map((_, point) => points[3 * point + axis]);
}

/** The points whose coordinates `compute` gives, one axis at a time. */
export function fromAxes(compute: (axis: number) => Float64Array): Points {
  const axes = [compute(0), compute(1), compute(2)];
  return new Float64Array(3 * axes[0].length).map((_, i) => axes[i % 3][Math.floor(i / 3)]);
}

export function translatePoints(points: Points, by: Vector): Points {
  return points.map((value, i) => value + by[i % 3]);
}
