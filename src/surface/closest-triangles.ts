import type { Points } from '../numerics/vector';
import { BoxTree, type Seeker } from './box-tree';
import type { Triangles } from './triangles';

/**
 * Finds the closest point on triangles. Each search overwrites the results of the last, and starts from them, so
 * nearby points are best asked for in a row. It works in doubles and allocates nothing, unlike three-mesh-bvh.
 */
export class ClosestOnTriangles implements Seeker {
  /** The triangle found, or -1. */
  triangle = -1;
  /** The weights of its corners at the closest point. One is exactly 0 if that lies on a side. */
  readonly weights = new Float64Array(3);
  /** From the closest point to the point asked for. */
  readonly offset = new Float64Array(3);
  reach = Infinity;
  readonly indices: Triangles['indices'];
  private positions: Points;
  private readonly tree: BoxTree;
  /** The point asked for, and the direction that triangles must not face away from. */
  private readonly query = new Float64Array(6);

  constructor({ positions, indices }: Triangles) {
    this.positions = positions;
    this.indices = indices;
    this.tree = new BoxTree(positions, indices, 3);
  }

  /** Gives the same triangles other points. */
  moveTo(positions: Points): void {
    this.tree.refit((this.positions = positions));
  }

  /** Returns the distance. */
  find(x: number, y: number, z: number): number {
    return this.findFacing(x, y, z, 0, 0, 0, Infinity);
  }

  /** Leaves out triangles that face away from (nx, ny, nz). Returns Infinity if no other is within the distance. */
  findFacing(x: number, y: number, z: number, nx: number, ny: number, nz: number, within: number): number {
    const { query, triangle: last } = this;
    query[0] = x;
    query[1] = y;
    query[2] = z;
    query[3] = nx;
    query[4] = ny;
    query[5] = nz;
    this.reach = within * within;
    this.triangle = -1;
    if (last >= 0) this.visit(last);
    this.tree.search(x, y, z, this);
    return this.triangle < 0 ? Infinity : Math.sqrt(this.reach);
  }

  /**
   * After a search, makes `offset` start from the curved surface that has these normals at the vertices, and returns
   * its length. Half of Phong tessellation (Boubekeur and Alexa 2008) is exact for a shallow quadric.
   */
  bend(normals: ArrayLike<number>): number {
    const { positions, indices, offset, weights, query, triangle } = this;
    let [x, y, z] = [0, 0, 0];
    for (let k = 0; k < 3; k++) {
      const at = 3 * indices[3 * triangle + k];
      let height = 0;
      for (let axis = 0; axis < 3; axis++) {
        height += (positions[at + axis] - query[axis] + offset[axis]) * normals[at + axis];
      }
      height *= weights[k] / 2;
      x += height * normals[at];
      y += height * normals[at + 1];
      z += height * normals[at + 2];
    }
    offset[0] -= x;
    offset[1] -= y;
    offset[2] -= z;
    return Math.sqrt(offset[0] ** 2 + offset[1] ** 2 + offset[2] ** 2);
  }

  visit(triangle: number): void {
    const { positions, indices, query } = this;
    const a = 3 * indices[3 * triangle];
    const b = 3 * indices[3 * triangle + 1];
    const c = 3 * indices[3 * triangle + 2];
    const ux = positions[b] - positions[a];
    const uy = positions[b + 1] - positions[a + 1];
    const uz = positions[b + 2] - positions[a + 2];
    const vx = positions[c] - positions[a];
    const vy = positions[c + 1] - positions[a + 1];
    const vz = positions[c + 2] - positions[a + 2];
    const px = query[0] - positions[a];
    const py = query[1] - positions[a + 1];
    const pz = query[2] - positions[a + 2];
    const nx = uy * vz - uz * vy;
    const ny = uz * vx - ux * vz;
    const nz = ux * vy - uy * vx;
    const area = nx * nx + ny * ny + nz * nz;
    const height = nx * px + ny * py + nz * pz;
    if (height * height > this.reach * area || nx * query[3] + ny * query[4] + nz * query[5] < 0) return;

    const uu = ux * ux + uy * uy + uz * uz;
    const uv = ux * vx + uy * vy + uz * vz;
    const vv = vx * vx + vy * vy + vz * vz;
    const up = ux * px + uy * py + uz * pz;
    const vp = vx * px + vy * py + vz * pz;
    let s = (vv * up - uv * vp) / area;
    let t = (uu * vp - uv * up) / area;
    let rest = 1 - s - t;
    if (!(s >= 0 && t >= 0 && rest >= 0 && area > 1e-14 * uu * vv)) {
      // The nearest of the three sides. Each cost is the squared distance less that of the first corner.
      const onU = clamped(up / uu);
      const onV = clamped(vp / vv);
      const ww = uu - 2 * uv + vv;
      const wp = vp - up - uv + uu;
      const onW = clamped(wp / ww);
      const costU = onU * (onU * uu - 2 * up);
      const costV = onV * (onV * vv - 2 * vp);
      const costW = uu - 2 * up + onW * (onW * ww - 2 * wp);
      const isW = costW < costU && costW < costV;
      s = isW ? 1 - onW : costU <= costV ? onU : 0;
      t = isW ? onW : costU <= costV ? 0 : onV;
      rest = isW ? 0 : 1 - s - t;
    }
    const dx = px - s * ux - t * vx;
    const dy = py - s * uy - t * vy;
    const dz = pz - s * uz - t * vz;
    const square = dx * dx + dy * dy + dz * dz;
    if (!(square < this.reach)) return;
    const { weights, offset } = this;
    this.reach = square;
    this.triangle = triangle;
    weights[0] = rest;
    weights[1] = s;
    weights[2] = t;
    offset[0] = dx;
    offset[1] = dy;
    offset[2] = dz;
  }
}

/** Into 0..1. The NaN of a side without length becomes 0. */
function clamped(value: number): number {
  return value > 0 ? (value < 1 ? value : 1) : 0;
}
