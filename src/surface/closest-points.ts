import type { Points } from '../numerics/vector';
import { BoxTree, type Seeker } from './box-tree';

/** Finds the nearest few of a set of points. Each search overwrites the results of the last. */
export class ClosestPoints implements Seeker {
  /** The points found, nearest first. There are fewer than were asked for only if the set is smaller. */
  readonly found: Int32Array;
  /** The squares of their distances. */
  readonly squares: Float64Array;
  reach = Infinity;
  private x = 0;
  private y = 0;
  private z = 0;

  constructor(
    private readonly points: Points,
    count = 1,
    private readonly tree = new BoxTree(
      points,
      new Int32Array(points.length / 3).map((_, point) => point),
      1,
    ),
  ) {
    this.found = new Int32Array(Math.min(count, points.length / 3));
    this.squares = new Float64Array(this.found.length);
  }

  /** A search of the same points for another number of them. */
  withCount(count: number): ClosestPoints {
    return new ClosestPoints(this.points, count, this.tree);
  }

  /** Returns the distance to the nearest. */
  find(x: number, y: number, z: number): number {
    this.x = x;
    this.y = y;
    this.z = z;
    this.squares.fill((this.reach = Infinity));
    this.tree.search(x, y, z, this);
    return Math.sqrt(this.squares[0] ?? Infinity);
  }

  visit(point: number): void {
    const { points, found, squares } = this;
    const dx = points[3 * point] - this.x;
    const dy = points[3 * point + 1] - this.y;
    const dz = points[3 * point + 2] - this.z;
    const square = dx * dx + dy * dy + dz * dz;
    if (!(square < this.reach)) return;
    let at = found.length - 1;
    for (; at > 0 && squares[at - 1] > square; at--) {
      squares[at] = squares[at - 1];
      found[at] = found[at - 1];
    }
    squares[at] = square;
    found[at] = point;
    this.reach = squares[found.length - 1];
  }
}
