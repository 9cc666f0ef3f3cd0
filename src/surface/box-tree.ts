import type { Points } from '../numerics/vector';

const LEAF_SIZE = 4;

/** Is shown the items of a tree that may lie within its reach. */
export interface Seeker {
  /** The square of the distance beyond which items are of no interest. `visit` lowers it. */
  readonly reach: number;
  visit(item: number): void;
}

/** Nested bounding boxes round items that are each the hull of a few points. */
export class BoxTree {
  private readonly items: Int32Array;
  /** Node n has the children 2n + 1 and 2n + 2. All leaves are at one depth, and share the items evenly. */
  private readonly boxes: Float64Array;
  private readonly leafCount: number;
  private readonly stack = new Int32Array(64);
  private readonly stackGaps = new Float64Array(64);

  /** @param corners `size` points for each item */
  constructor(
    positions: Points,
    private readonly corners: ArrayLike<number>,
    private readonly size: number,
  ) {
    const count = corners.length / size;
    this.leafCount = 2 ** Math.ceil(Math.log2(Math.max(1, count / LEAF_SIZE)));
    this.items = new Int32Array(count).map((_, item) => item);
    this.boxes = new Float64Array(6 * (2 * this.leafCount - 1));
    const centres = new Float64Array(3 * count);
    for (let corner = 0; corner < corners.length; corner++) {
      const at = 3 * Math.floor(corner / size);
      for (let axis = 0; axis < 3; axis++) centres[at + axis] += positions[3 * corners[corner] + axis];
    }
    this.divide(centres, 0, this.leafCount);
    this.refit(positions);
  }

  /** Follows points that have moved. Searches stay right, and stay quick if neighbours moved alike. */
  refit(positions: Points): void {
    const { boxes, items, corners, size, leafCount } = this;
    for (let leaf = 0; leaf < leafCount; leaf++) {
      const box = 6 * (leafCount - 1 + leaf);
      const start = this.firstOf(leaf);
      const end = this.firstOf(leaf + 1);
      for (let axis = 0; axis < 3; axis++) {
        let low = Infinity;
        let high = -Infinity;
        for (let at = start; at < end; at++) {
          for (let k = 0; k < size; k++) {
            const value = positions[3 * corners[size * items[at] + k] + axis];
            if (value < low) low = value;
            if (value > high) high = value;
          }
        }
        boxes[box + axis] = low;
        boxes[box + axis + 3] = high;
      }
    }
    for (let node = leafCount - 2; node >= 0; node--) {
      for (let axis = 0, left = 12 * node + 6; axis < 3; axis++, left++) {
        boxes[6 * node + axis] = Math.min(boxes[left], boxes[left + 6]);
        boxes[6 * node + axis + 3] = Math.max(boxes[left + 3], boxes[left + 9]);
      }
    }
  }

  search(x: number, y: number, z: number, seeker: Seeker): void {
    const { stack, stackGaps, items } = this;
    const firstLeaf = this.leafCount - 1;
    stack[0] = stackGaps[0] = 0;
    for (let depth = 1; depth > 0;) {
      const { reach } = seeker;
      let node = stack[--depth];
      let gap = stackGaps[depth];
      while (gap < reach && node < firstLeaf) {
        const left = 2 * node + 1;
        const leftGap = this.gapTo(left, x, y, z);
        const rightGap = this.gapTo(left + 1, x, y, z);
        const isLeftNearer = leftGap <= rightGap;
        stack[depth] = isLeftNearer ? left + 1 : left;
        stackGaps[depth] = isLeftNearer ? rightGap : leftGap;
        if (stackGaps[depth] < reach) depth++;
        node = isLeftNearer ? left : left + 1;
        gap = isLeftNearer ? leftGap : rightGap;
      }
      if (!(gap < reach)) continue;
      const end = this.firstOf(node - firstLeaf + 1);
      for (let at = this.firstOf(node - firstLeaf); at < end; at++) seeker.visit(items[at]);
    }
  }

  private gapTo(node: number, x: number, y: number, z: number): number {
    const { boxes } = this;
    const at = 6 * node;
    // a + |a| is twice the positive part of a, without a branch to mispredict.
    const x0 = boxes[at] - x;
    const y0 = boxes[at + 1] - y;
    const z0 = boxes[at + 2] - z;
    const x1 = x - boxes[at + 3];
    const y1 = y - boxes[at + 4];
    const z1 = z - boxes[at + 5];
    const dx = x0 + Math.abs(x0) + (x1 + Math.abs(x1));
    const dy = y0 + Math.abs(y0) + (y1 + Math.abs(y1));
    const dz = z0 + Math.abs(z0) + (z1 + Math.abs(z1));
    return (dx * dx + dy * dy + dz * dz) / 4;
  }

  private firstOf(leaf: number): number {
    return Math.floor((leaf * this.items.length) / this.leafCount);
  }

  private divide(centres: Points, fromLeaf: number, toLeaf: number): void {
    if (toLeaf - fromLeaf < 2) return;
    const { items } = this;
    const start = this.firstOf(fromLeaf);
    const end = this.firstOf(toLeaf);
    let widest = 0;
    for (let axis = 0, width = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let at = start; at < end; at++) {
        const value = centres[3 * items[at] + axis];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      if (high - low <= width) continue;
      widest = axis;
      width = high - low;
    }
    const middle = (fromLeaf + toLeaf) / 2;
    select(items, start, end - 1, this.firstOf(middle), centres, widest);
    this.divide(centres, fromLeaf, middle);
    this.divide(centres, middle, toLeaf);
  }
}

/** Puts the item of a given rank along an axis in its place, with the lesser ones before it (Hoare 1961). */
function select(items: Int32Array, first: number, last: number, rank: number, centres: Points, axis: number): void {
  for (let low = first, high = last; low < high;) {
    const pivot = centres[3 * items[rank] + axis];
    let i = low;
    let j = high;
    while (i <= j) {
      while (centres[3 * items[i] + axis] < pivot) i++;
      while (centres[3 * items[j] + axis] > pivot) j--;
      if (i > j) break;
      const item = items[i];
      items[i++] = items[j];
      items[j--] = item;
    }
    if (j < rank) low = i;
    if (rank < i) high = j;
  }
}
