import type { Points } from '../numerics/vector';

/** Points in no order and without faces, as a scanner gives them. */
export interface PointCloud {
  readonly kind: 'points';
  readonly positions: Points;
}

export function joinClouds(parts: readonly Pick<PointCloud, 'positions'>[]): PointCloud {
  const positions = new Float64Array(parts.reduce((sum, part) => sum + part.positions.length, 0));
  let end = 0;
  for (const part of parts) {
    positions.set(part.positions, end);
    end += part.positions.length;
  }
  return { kind: 'points', positions };
}
