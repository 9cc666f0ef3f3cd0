import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { add, cross, dot, length, scale, subtract, unit, type Vector, ZERO } from './vector';

export const DEGREE = Math.PI / 180;

export function angleBetween(a: Vector, b: Vector): number {
  return Math.atan2(length(cross(a, b)), dot(a, b));
}

/** `a` without its part along the unit vector `normal`. */
export function across(a: Vector, normal: Vector): Vector {
  return subtract(a, scale(normal, dot(a, normal)));
}

/** Two unit vectors that make a right-handed frame with the unit `normal`: x and y for z, y and z for x, z and x for y. */
export function axesAcross(normal: Vector): [Vector, Vector] {
  const sizes = normal.map(Math.abs);
  const next = (sizes.lastIndexOf(Math.max(...sizes)) + 1) % 3;
  const first = unit(across([Number(next === 0), Number(next === 1), Number(next === 2)], normal))!;
  return [first, cross(normal, first)];
}

export function centerOf(vectors: readonly Vector[]): Vector {
  return scale(vectors.reduce(add, ZERO), 1 / vectors.length);
}

/** The unit normal, of either sign, of the plane through the origin that is nearest to the vectors. */
export function normalAcross(vectors: readonly Vector[]): Vector {
  const rows = new Matrix(vectors.map((vector) => [...vector]));
  const { eigenvectorMatrix } = new EigenvalueDecomposition(rows.transpose().mmul(rows), { assumeSymmetric: true });
  const [x, y, z] = eigenvectorMatrix.getColumn(0);
  return [x, y, z];
}

/** Twice the area of a closed polygon, along its normal. */
export function areaVectorOf(polygon: readonly Vector[]): Vector {
  const spokes = polygon.map((point) => subtract(point, polygon[0]));
  return spokes.reduce((sum, spoke, i) => add(sum, cross(spoke, spokes[(i + 1) % spokes.length])), ZERO);
}
