import type { Domain } from '../surface/surface';
import type { VertexLimit } from './vertex-limit';

/** The u and v directions at each corner of a domain, in terms of the corner's own edge and the one before it. */
const AXES: Record<Domain, readonly (readonly [u: [number, number], v: [number, number]])[]> = {
  quad: [
    [
      [1, 0],
      [0, 1],
    ],
    [
      [0, -1],
      [1, 0],
    ],
    [
      [-1, 0],
      [0, -1],
    ],
    [
      [0, 1],
      [-1, 0],
    ],
  ],
  triangle: [
    [
      [1, 0],
      [0, 1],
    ],
    [
      [0, -1],
      [1, -1],
    ],
    [
      [-1, 1],
      [-1, 0],
    ],
  ],
};

/** Masks for the directions of u and of v at an extraordinary corner, where the derivatives themselves do not exist. */
export function cornerDirections(
  limit: Omit<VertexLimit, 'vertices' | 'position'>,
  domain: Domain,
  corner: number,
): Float64Array[] {
  const own = limit.edge * limit.angle;
  const before = own + limit.angle;
  return AXES[domain][corner].map(([a, b]) => {
    const along = a * Math.cos(own) + b * Math.cos(before);
    const across = a * Math.sin(own) + b * Math.sin(before);
    const { axis } = limit;
    const round = axis?.isCusp && a + b !== 0 ? 0 : 1;
    return limit.along.map(
      (weight, i) => round * (along * weight + across * limit.across[i]) + (a + b) * (axis?.mask[i] ?? 0),
    );
  });
}
