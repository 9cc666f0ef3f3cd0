import { IntList } from '../../numerics/grow';
import type { Task } from '../../numerics/task';
import type { Points } from '../../numerics/vector';
import type { CutRule } from '../schemes/scheme';
import { modesOf, type RingModes } from './modes';
import type { Sites } from './sites';

/**
 * The rings of a level, after any number of further steps. A ring is closed under the rules, so none of the steps need
 * be taken: the part of a point that lies in the modes halves each time, and the rest shrinks by the rule's own weight.
 */
export class Rings {
  /** The ring at each corner, or -1 if it was not wanted. */
  readonly ofCorner: Int32Array;
  /** For each ring: its limit, and the tangents along and across. */
  readonly limits: Float64Array;
  private readonly kinds: RingModes[] = [];
  private readonly isDart: boolean[] = [];
  /** Ring after ring: the sites of each, and the corners of each. */
  private readonly members = new IntList();
  private readonly corners = new IntList();
  private readonly slowParts: Points;
  private points: Points = new Float64Array(0);

  constructor(
    private readonly sites: Sites,
    private readonly rule: CutRule,
    wanted: (corner: number) => boolean,
    task: Task,
  ) {
    const cornerCount = sites.level.topology.cornerVertex.length;
    this.ofCorner = new Int32Array(cornerCount).fill(-1);
    this.slowParts = new Float64Array(3 * cornerCount);
    sites.forEachRing(wanted, (ring, first) => {
      if (this.kinds.length % 1024 === 0) task.step('Tessellating', first / cornerCount);
      for (const site of ring.sites) this.members.push(site);
      for (const corner of ring.corners) {
        this.corners.push(corner);
        this.ofCorner[corner] = this.kinds.length;
      }
      this.kinds.push(modesOf(ring));
      this.isDart.push(ring.round && !ring.closed && !ring.pinned);
    });
    this.limits = new Float64Array(9 * this.kinds.length);
  }

  /** @param points those of the sites */
  place(points: Points): void {
    const { limits, slowParts } = this;
    const [members, corners] = [this.members.values, this.corners.values];
    this.points = points;
    slowParts.fill(0);
    for (let ring = 0, member = 0, corner = 0; ring < this.kinds.length; ring++) {
      const { position, along, across, modes } = this.kinds[ring];
      for (let axis = 0; axis < 3; axis++) {
        limits[9 * ring + axis] = combine(position, points, members, member, axis);
        limits[9 * ring + 3 + axis] = combine(along, points, members, member, axis);
        limits[9 * ring + 6 + axis] = combine(across, points, members, member, axis);
        for (const { mask, shares } of modes) {
          const vector = combine(mask, points, members, member, axis);
          for (let j = 0; j < shares.length; j++) slowParts[3 * corners[corner + j] + axis] += shares[j] * vector;
        }
      }
      member += position.length;
      corner += modes[0].shares.length;
    }
  }

  /** Writes the point of the face at a corner after so many steps to `out`, from `at`. */
  writeFace(corner: number, steps: number, out: Points, at: number): void {
    const half = 1 / (1 << steps);
    let rest = 1;
    for (let step = 0; step < steps; step++) rest *= this.rule.own;
    for (let axis = 0; axis < 3; axis++) {
      const limit = this.limits[9 * this.ofCorner[corner] + axis];
      const offset = this.points[3 * (corner >> 2) + axis] - limit;
      out[at + axis] = limit + rest * offset + (half - rest) * this.slowParts[3 * corner + axis];
    }
  }

  /**
   * The same for the face beside that one. Beyond a sharp edge it is the mirror image of the point at `own` in `out`.
   *
   * @param side the corner itself, or the one before it: whichever has the edge to cross
   */
  writeNeighbour(corner: number, side: number, steps: number, out: Points, at: number, own: number): void {
    const ring = this.ofCorner[corner];
    const edge = this.sites.alongside(side);
    if (edge < 0 || (steps > 0 && this.isDart[ring])) {
      const twin = this.sites.level.topology.twin[side];
      return this.writeFace(side === corner ? (twin & ~3) | ((twin + 1) & 3) : twin, steps, out, at);
    }
    for (let axis = 0; axis < 3; axis++) {
      const limit = this.limits[9 * ring + axis];
      out[at + axis] = 2 * (limit + (this.points[3 * edge + axis] - limit) / (1 << steps)) - out[own + axis];
    }
  }
}

/** One coordinate of a mask's sum over the points that `members` lists from `first` on. */
export function combine(mask: Float64Array, points: Points, members: Int32Array, first: number, axis: number): number {
  let sum = 0;
  for (let i = 0; i < mask.length; i++) sum += mask[i] * points[3 * members[first + i] + axis];
  return sum;
}
