import type { Points } from '../numerics/vector';
import type { GridLayout } from './grid-layout';
import type { Domain } from './surface';

/**
 * The area and the signed volume of a surface, from its points on uniform grids of level 1 or more. Triangles miss
 * both by the square of their size, so the grids and their every other point extrapolate to the limit (Richardson).
 */
export function measureGrids(layout: GridLayout, domain: Domain, points: Points): { area: number; volume: number } {
  const [fine, coarse] = [1, 2].map((stride) => measureTriangles(layout, domain, points, stride));
  return { area: Math.max(0, (4 * fine.area - coarse.area) / 3), volume: (4 * fine.volume - coarse.volume) / 3 };
}

function measureTriangles(
  { slots, slotOffsets, level }: GridLayout,
  domain: Domain,
  points: Points,
  stride: number,
): { area: number; volume: number } {
  const sums = new Float64Array(2);
  const add = (first: number, second: number, third: number): void => {
    const a = 3 * slots[first];
    const b = 3 * slots[second];
    const c = 3 * slots[third];
    let square = 0;
    for (let i = 0, j = 1, k = 2; i < 3; j = k, k = i++) {
      const normal =
        (points[b + j] - points[a + j]) * (points[c + k] - points[a + k]) -
        (points[b + k] - points[a + k]) * (points[c + j] - points[a + j]);
      square += normal * normal;
      sums[1] += normal * (points[a + i] - points[i]);
    }
    sums[0] += Math.sqrt(square);
  };
  const cells = 1 << level;
  const up = stride * (cells + 1);
  for (let patch = 0; patch + 1 < slotOffsets.length; patch++) {
    for (let j = 0; j < cells; j += stride) {
      const width = domain === 'quad' ? cells : cells - j;
      for (let i = 0, at = slotOffsets[patch] + j * (cells + 1); i < width; i += stride, at += stride) {
        add(at, at + stride, at + up);
        if (domain === 'quad' || i + stride < width) add(at + stride, at + stride + up, at + up);
      }
    }
  }
  return { area: sums[0] / 2, volume: sums[1] / 6 };
}
