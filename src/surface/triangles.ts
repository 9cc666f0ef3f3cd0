import type { Points } from '../numerics/vector';

/** Triangles as three vertex numbers each. One that repeats a vertex is a line segment. */
export interface Triangles {
  readonly positions: Points;
  readonly indices: Uint32Array | Int32Array;
}

/** The area of each triangle, and its unit normal, which is zero if it has no area. */
export function facetsOf({ positions, indices }: Triangles): { areas: Float64Array; normals: Points } {
  const areas = new Float64Array(indices.length / 3);
  const normals = new Float64Array(indices.length);
  for (let at = 0; at < indices.length; at += 3) {
    areas[at / 3] = writeNormal(positions, indices[at], indices[at + 1], indices[at + 2], normals, at);
  }
  return { areas, normals };
}

/** Writes the unit normal of the triangle on three points to `normals`, from `at` on, and returns its area. */
export function writeNormal(points: Points, a: number, b: number, c: number, normals: Points, at: number): number {
  const ux = points[3 * b] - points[3 * a];
  const uy = points[3 * b + 1] - points[3 * a + 1];
  const uz = points[3 * b + 2] - points[3 * a + 2];
  const vx = points[3 * c] - points[3 * a];
  const vy = points[3 * c + 1] - points[3 * a + 1];
  const vz = points[3 * c + 2] - points[3 * a + 2];
  const x = uy * vz - uz * vy;
  const y = uz * vx - ux * vz;
  const z = ux * vy - uy * vx;
  const size = Math.sqrt(x * x + y * y + z * z);
  const factor = size > 0 ? 1 / size : 0;
  normals[at] = x * factor;
  normals[at + 1] = y * factor;
  normals[at + 2] = z * factor;
  return size / 2;
}

/** A third of the area of the triangles at each vertex. */
export function vertexAreas(mesh: Triangles, areas = facetsOf(mesh).areas): Float64Array {
  const { positions, indices } = mesh;
  const shares = new Float64Array(positions.length / 3);
  for (let corner = 0; corner < indices.length; corner++) shares[indices[corner]] += areas[Math.floor(corner / 3)] / 3;
  return shares;
}

/** The dot product of vector i of one flat list and vector j of another. */
export function dotAt(a: ArrayLike<number>, i: number, b: ArrayLike<number>, j: number): number {
  return a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];
}

/** The distance between two points of a flat list. */
export function distanceAt(points: Points, a: number, b: number): number {
  const x = points[3 * a] - points[3 * b];
  const y = points[3 * a + 1] - points[3 * b + 1];
  const z = points[3 * a + 2] - points[3 * b + 2];
  return Math.sqrt(x * x + y * y + z * z);
}
