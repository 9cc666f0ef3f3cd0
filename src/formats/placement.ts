import type { Matrix4 } from 'three/src/math/Matrix4.js';
import type { Points } from '../numerics/vector';

/** Points under an affine transform. The identity leaves every bit as it is. */
export function transformed(points: Points, { elements: m }: Matrix4): Points {
  if (m.every((value, i) => value === (i % 5 === 0 ? 1 : 0))) return points;
  return points.map((_, i) => {
    const axis = i % 3;
    const at = i - axis;
    return m[axis] * points[at] + m[4 + axis] * points[at + 1] + m[8 + axis] * points[at + 2] + m[12 + axis];
  });
}

/** How deeply the prims of a USD file or the nodes of a glTF file may be nested. */
export const DEEPEST_NESTING = 200;

/** How many of them there may be, each use of a shared one counted. */
export const MOST_NODES = 200_000;
