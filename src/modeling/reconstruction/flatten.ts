import { angleBetween } from '../../numerics/directions';
import { add, distance, scale, subtract, unit, type Vector, ZERO } from '../../numerics/vector';

export type Triangle = readonly [number, number, number];

/** Longer outlines are thinned out where only their rough shape counts. */
const ROUGH = 60;

/** The triangles of least area that span a closed polygon (Barequet and Sharir 1995), each before those beyond it. */
export function spanningTriangles(polygon: readonly Vector[]): Triangle[] {
  const n = polygon.length;
  const squares = Float64Array.from(
    { length: n * n },
    (_, at) => distance(polygon[Math.floor(at / n)], polygon[at % n]) ** 2,
  );
  const costs = new Float64Array(n * n);
  const apexes = new Int32Array(n * n);
  for (let gap = 2; gap < n; gap++) {
    for (let i = 0, j = gap; j < n; i++, j++) {
      let least = Infinity;
      for (let k = i + 1; k < j; k++) {
        const [a, b, c] = [squares[i * n + j], squares[i * n + k], squares[j * n + k]];
        // Four times the area, by Heron's formula. The second term decides between triangles in one plane.
        const cost = Math.sqrt(Math.max(4 * a * b - (a + b - c) ** 2, 0)) + 1e-3 * (a + b + c);
        const total = cost + costs[i * n + k] + costs[j * n + k];
        if (k === i + 1 || total < least) [least, apexes[i * n + j]] = [total, k];
      }
      costs[i * n + j] = costs[j * n + i] = least;
    }
  }
  const triangles: Triangle[] = [[0, apexes[n - 1], n - 1]];
  for (const [i, k, j] of triangles) {
    if (k - i > 1) triangles.push([i, apexes[i * n + k], k]);
    if (j - k > 1) triangles.push([k, apexes[k * n + j], j]);
  }
  return triangles;
}

/** A polygon in the plane z = 0, counter-clockwise. It may overlap itself. */
export interface FlatOutline {
  readonly points: readonly Vector[];
  /** The inner angle at each point. */
  readonly angles: Float64Array;
  readonly area: number;
  readonly perimeter: number;
}

/** Unrolls a polygon in space along the triangles that span it, which keeps the lengths of its sides. */
export function flatten(polygon: readonly Vector[]): FlatOutline {
  const points = polygon.map(() => ZERO);
  points[0] = [distance(polygon[0], polygon[polygon.length - 1]), 0, 0];
  const angles = new Float64Array(polygon.length);
  let area = 0;
  for (const triangle of spanningTriangles(polygon)) {
    const [i, k, j] = triangle;
    const [atI] = triangle.map((at, corner) => {
      const [next, last] = [1, 2].map((step) => subtract(polygon[triangle[(corner + step) % 3]], polygon[at]));
      angles[at] += angleBetween(next, last);
      return angleBetween(next, last);
    });
    const [x, y] = unit(subtract(points[j], points[i])) ?? [1, 0, 0];
    const [cos, sin, reach] = [Math.cos(atI), Math.sin(atI), distance(polygon[i], polygon[k])];
    points[k] = add(points[i], scale([x * cos + y * sin, y * cos - x * sin, 0], reach));
    area += (sin * reach * distance(polygon[i], polygon[j])) / 2;
  }
  const perimeter = polygon.reduce((sum, point, i) => sum + distance(point, polygon.at(i - 1)!), 0);
  return { points, angles, area, perimeter };
}

/** The width of a long strip with the polygon's area and perimeter. */
export function widthOf(polygon: readonly Vector[]): number {
  const stride = Math.ceil(polygon.length / ROUGH);
  const { area, perimeter } = flatten(polygon.filter((_, i) => i % stride === 0));
  return (2 * area) / perimeter;
}
