import { grown } from '../numerics/grow';

const floats = new Float64Array(3);
const bits = new Int32Array(floats.buffer);

/** Numbers points so that equal ones get the same number. */
export class Welder {
  count = 0;
  private points: Float64Array = new Float64Array(3 * 256);
  /** Open addressing: each entry is a point's number plus 1, or 0. */
  private table = new Int32Array(1024);

  add(x: number, y: number, z: number): number {
    const slot = this.slotOf(x, y, z);
    if (this.table[slot] > 0) return this.table[slot] - 1;
    this.points = grown(this.points, 3 * this.count + 3);
    this.points[3 * this.count] = x;
    this.points[3 * this.count + 1] = y;
    this.points[3 * this.count + 2] = z;
    this.table[slot] = ++this.count;
    if (2 * this.count > this.table.length) this.enlarge();
    return this.count - 1;
  }

  positions(): Float64Array {
    return this.points.slice(0, 3 * this.count);
  }

  private slotOf(x: number, y: number, z: number): number {
    const { table, points } = this;
    // Adding 0 makes -0 and 0 the same bits.
    floats[0] = x + 0;
    floats[1] = y + 0;
    floats[2] = z + 0;
    let hash = 0;
    for (let i = 0; i < 6; i++) {
      hash = Math.imul(hash ^ bits[i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    for (let slot = hash & (table.length - 1); ; slot = (slot + 1) & (table.length - 1)) {
      const at = 3 * table[slot] - 3;
      if (at < 0 || (points[at] === x && points[at + 1] === y && points[at + 2] === z)) return slot;
    }
  }

  private enlarge(): void {
    const { points } = this;
    this.table = new Int32Array(4 * this.table.length);
    for (let point = 0; point < this.count; point++) {
      this.table[this.slotOf(points[3 * point], points[3 * point + 1], points[3 * point + 2])] = point + 1;
    }
  }
}
