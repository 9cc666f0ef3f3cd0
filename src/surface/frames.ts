import type { Floats, Vertices } from './tessellation';

/**
 * Writes a vertex from its point and two tangents, which are the nine numbers of `frames` from `at` on. Where the
 * tangents span no plane it leaves a zero normal for `mendNormals`, and returns false.
 *
 * @param noise a normal shorter than this, relative to the tangents, has no direction
 */
export function writeFrame(
  { positions, normals }: Vertices<Floats>,
  vertex: number,
  frames: Float64Array,
  at: number,
  noise: number,
): boolean {
  const x = frames[at + 4] * frames[at + 8] - frames[at + 5] * frames[at + 7];
  const y = frames[at + 5] * frames[at + 6] - frames[at + 3] * frames[at + 8];
  const z = frames[at + 3] * frames[at + 7] - frames[at + 4] * frames[at + 6];
  let tangents = 0;
  for (let i = at + 3; i < at + 9; i++) tangents += frames[i] * frames[i];
  const square = x * x + y * y + z * z;
  const factor = square > noise * noise * tangents ? 1 / Math.sqrt(square) : 0;
  for (let axis = 0; axis < 3; axis++) positions[3 * vertex + axis] = frames[at + axis];
  normals[3 * vertex] = factor * x;
  normals[3 * vertex + 1] = factor * y;
  normals[3 * vertex + 2] = factor * z;
  return factor > 0;
}
