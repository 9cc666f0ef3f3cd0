import { add, cross, dot, scale, subtract, unit, type Vector } from '../numerics/vector';

export type Motion = (vector: Vector) => Vector;

/** Counter-clockwise round a unit axis, by Rodrigues' formula. Quarter turns are exact. */
export function rotationOf(axis: Vector, degrees: number): Motion {
  const angle = ((degrees % 360) / 180) * Math.PI;
  const exact = degrees % 90 === 0 ? Math.round : (value: number): number => value;
  const [cos, sin] = [exact(Math.cos(angle)), exact(Math.sin(angle))];
  return (vector) => {
    const along = scale(axis, dot(axis, vector));
    return add(along, add(scale(subtract(vector, along), cos), scale(cross(axis, vector), sin)));
  };
}

/** The least rotation that takes one unit vector to another, as two reflections. */
export function rotationBetween(from: Vector, to: Vector): Motion {
  const halfway = (dot(from, to) > -1 + 1e-12 && unit(add(from, to))) || perpendicularTo(from);
  return (vector) => reflect(reflect(vector, halfway), to);
}

/** In the plane through the origin with this unit normal. */
export function reflect(vector: Vector, normal: Vector): Vector {
  return subtract(vector, scale(normal, 2 * dot(vector, normal)));
}

export function perpendicularTo(direction: Vector): Vector {
  const other: Vector = Math.abs(direction[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0];
  return unit(subtract(other, scale(direction, dot(other, direction)))) as Vector;
}
