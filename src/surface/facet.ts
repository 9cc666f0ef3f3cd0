import { add, cross, distance, dot, length, scale, subtract, unit, type Vector, ZERO } from '../numerics/vector';
import { nestCell, QUARTERS, sampleGrid } from './cell';
import type { Cell, Domain, HullVisitor, Surface } from './surface';

const SAMPLES = { quad: sampleGrid('quad', 4), triangle: sampleGrid('triangle', 4) };

/** A Bézier hull overstates a parabola's bulge by a third. Those of its halves do not. */
const HULL_EXCESS = 4 / 3;

/** The flat triangle or the bilinear quad on some corners, held against a cell of a surface at equal parameters. */
export class Facet {
  private readonly domain: Domain;
  private readonly alongU: Vector;
  private readonly alongV: Vector;
  private readonly twist: Vector;

  constructor(
    private readonly corners: readonly Vector[],
    private readonly cell: Cell,
  ) {
    this.domain = corners.length === 4 ? 'quad' : 'triangle';
    this.alongU = subtract(corners[1], corners[0]);
    this.alongV = subtract(corners[corners.length - 1], corners[0]);
    this.twist = corners.length === 4 ? subtract(subtract(corners[2], corners[3]), this.alongU) : ZERO;
  }

  /** The longer diagonal of a quad, or the longest side of a triangle. */
  get span(): number {
    const [a, b, c, d] = this.corners;
    return d ? Math.max(distance(a, c), distance(b, d)) : Math.max(distance(a, b), distance(b, c), distance(c, a));
  }

  /** How far two triangles on the corners can be from the facet. */
  get warp(): number {
    return length(this.twist) / 4;
  }

  /** At the cell's own parameters. */
  at(s: number, t: number): Vector {
    return add(add(this.corners[0], scale(this.alongU, s)), scale(add(this.alongV, scale(this.twist, s)), t));
  }

  gapAt(surface: Surface, patch: number, s: number, t: number): number {
    const { u, v, size } = this.cell;
    return distance(surface.evaluate(patch, u + size * s, v + size * t).position, this.at(s, t));
  }

  sampledGap(surface: Surface, patch: number): number {
    return SAMPLES[this.domain].reduce((most, [s, t]) => Math.max(most, this.gapAt(surface, patch, s, t)), 0);
  }

  /**
   * A bound on the distance from the surface to any triangles whose vertices lie on it along the cell's sides. The
   * corners must lie on it. Those triangles and the surface both depart from the facet by vectors in one convex set, so
   * its diameter bounds their distance. This is the two-sided test of Cheng 2007, equation 7.5, for vectors.
   *
   * @param goal effort goes into a tighter bound only where that could bring it below this
   */
  errorBound(surface: Surface, patch: number, goal: number): number {
    const { warp, cell, domain } = this;
    if (!surface.enclose) {
      const samples = (visit: HullVisitor): void => {
        for (const [s, t] of SAMPLES[domain]) {
          const [u, v] = [cell.u + cell.size * s, cell.v + cell.size * t];
          visit(u, v, ...surface.evaluate(patch, u, v).position);
        }
      };
      // Between its samples a surface may do anything, so the margin that a hull has is kept here too.
      return HULL_EXCESS * this.spread(samples) + warp;
    }
    const over = (parts: readonly Cell[]): number =>
      this.spread((visit) => parts.forEach((part) => surface.enclose?.(patch, part, goal / 16, visit)));
    const rough = over([cell]);
    if (rough + warp <= goal || rough / HULL_EXCESS ** 2 + warp > goal) return rough + warp;
    return over(QUARTERS[domain].map((quarter) => nestCell(cell, quarter))) + warp;
  }

  /**
   * The same for a cell whose sides have no further vertices, but to the nearest point of the facet. It is far less
   * where the parameters run unevenly. Infinite unless the surface has hulls and the facet is convex.
   */
  slidingBound(surface: Surface, patch: number, goal: number): number {
    const { corners } = this;
    const turns = corners.map((corner, k) =>
      cross(subtract(corners[(k + 1) % corners.length], corner), subtract(corners.at(k - 1) as Vector, corner)),
    );
    // Their sum is at right angles to both diagonals of a quad.
    const normal = unit(turns.reduce(add));
    if (!surface.enclose || !normal || !turns.every((turn) => dot(turn, normal) > 0)) return Infinity;
    let farthest = 0;
    surface.enclose(patch, this.cell, goal / 16, (_u, _v, x, y, z) => {
      farthest = Math.max(farthest, this.reachTo([x, y, z]));
    });
    // That bounds the distance to the corners' own hull, which is as thick as the diagonals are apart.
    return farthest + Math.abs(dot(this.twist, normal)) / 2;
  }

  /** The distance to a point of the facet that is about the nearest, by Gauss-Newton steps. */
  private reachTo(point: Vector): number {
    let [s, t] = [1 / 3, 1 / 3];
    for (let step = 0; step < 4; step++) {
      const [du, dv] = [add(this.alongU, scale(this.twist, t)), add(this.alongV, scale(this.twist, s))];
      const [normal, gap] = [cross(du, dv), subtract(point, this.at(s, t))];
      const area = dot(normal, normal);
      s = Math.min(1, Math.max(0, s + dot(cross(gap, dv), normal) / area || 0));
      t = Math.min(this.domain === 'quad' ? 1 : 1 - s, Math.max(0, t + dot(cross(du, gap), normal) / area || 0));
    }
    return distance(point, this.at(s, t));
  }

  /** The diagonal of a box round the departures of some points from the facet. The box turns with the facet. */
  private spread(visitAll: (visit: HullVisitor) => void): number {
    const { u: startU, v: startV, size } = this.cell;
    const axes = frameOf(this.alongU, this.alongV);
    const [ox, oy, oz] = this.corners[0];
    const [ux, uy, uz] = this.alongU;
    const [vx, vy, vz] = this.alongV;
    const [wx, wy, wz] = this.twist;
    const box = [0, 0, 0, 0, 0, 0];
    visitAll((u, v, x, y, z) => {
      const s = (u - startU) / size;
      const t = (v - startV) / size;
      const dx = x - ox - s * ux - t * (vx + s * wx);
      const dy = y - oy - s * uy - t * (vy + s * wy);
      const dz = z - oz - s * uz - t * (vz + s * wz);
      for (let k = 0; k < 3; k++) {
        const along = dx * axes[3 * k] + dy * axes[3 * k + 1] + dz * axes[3 * k + 2];
        if (along < box[k]) box[k] = along;
        if (along > box[k + 3]) box[k + 3] = along;
      }
    });
    return length([box[3] - box[0], box[4] - box[1], box[5] - box[2]]);
  }
}

/** Three orthonormal axes in a row, two of them in the plane of `a` and `b` if they have one. */
function frameOf(a: Vector, b: Vector): number[] {
  const normal = cross(a, b);
  const area = length(normal);
  if (!(area > 1e-9 * length(a) * length(b))) return [1, 0, 0, 0, 1, 0, 0, 0, 1];
  const first = scale(a, 1 / length(a));
  const second = scale(normal, 1 / area);
  return first.concat(second, cross(first, second));
}
