import { grown } from './grow';
import { HEAP, type Memory } from './memory';
import type { Points } from './vector';

/**
 * A recipe that extends a list of points. It starts from `inputCount` given points, and each row appends a weighted
 * sum of earlier ones. Run forwards it computes points; run backwards it turns weights on any of the points into
 * weights on the given ones.
 */
export class Stencils {
  rowCount = 0;
  termCount = 0;
  /** Row r has the terms `offsets[r] .. offsets[r + 1]`. */
  offsets: Int32Array = new Int32Array(16);
  sources: Int32Array = new Int32Array(8);
  weights: Float64Array = new Float64Array(8);

  /** @param memory for the rows, and for whatever else is made along with them */
  constructor(
    readonly inputCount: number,
    readonly memory: Memory = HEAP,
  ) {}

  get pointCount(): number {
    return this.inputCount + this.rowCount;
  }

  /** Makes room, which `add` and `endRow` rely on. */
  reserve(rows: number, terms: number): void {
    this.offsets = grown(this.offsets, this.rowCount + rows + 1, this.memory);
    this.sources = grown(this.sources, this.termCount + terms, this.memory);
    this.weights = grown(this.weights, this.termCount + terms, this.memory);
  }

  add(source: number, weight: number): void {
    this.sources[this.termCount] = source;
    this.weights[this.termCount++] = weight;
  }

  /** Closes the row and returns the number of its point. */
  endRow(): number {
    this.offsets[++this.rowCount] = this.termCount;
    return this.inputCount + this.rowCount - 1;
  }

  /** Appends the point a + b - c. */
  parallelogram(a: number, b: number, c: number): number {
    if (this.rowCount + 2 > this.offsets.length || this.termCount + 3 > this.weights.length) this.reserve(1, 3);
    this.add(a, 1);
    this.add(b, 1);
    this.add(c, -1);
    return this.endRow();
  }

  /** All the points, the given ones first. */
  apply(input: Points): Points {
    const points = new Float64Array(3 * this.pointCount);
    points.set(input);
    return this.complete(points);
  }

  /** The same in place, for a list that has the given points and room for the rest. */
  complete(points: Points): Points {
    const { offsets, sources, weights } = this;
    for (let row = 0, out = 3 * this.inputCount; row < this.rowCount; row++, out += 3) {
      let x = 0;
      let y = 0;
      let z = 0;
      for (let term = offsets[row]; term < offsets[row + 1]; term++) {
        const source = 3 * sources[term];
        x += weights[term] * points[source];
        y += weights[term] * points[source + 1];
        z += weights[term] * points[source + 2];
      }
      points[out] = x;
      points[out + 1] = y;
      points[out + 2] = z;
    }
    return points;
  }

  /** The weights on the given points that amount to `values[i]` on each point `points[i]`. */
  pullBack(points: ArrayLike<number>, values: ArrayLike<number>): Float64Array {
    const { offsets, sources, weights } = this;
    const all = new Float64Array(this.pointCount);
    for (let i = 0; i < points.length; i++) all[points[i]] += values[i];
    for (let row = this.rowCount - 1; row >= 0; row--) {
      const value = all[this.inputCount + row];
      if (value === 0) continue;
      for (let term = offsets[row]; term < offsets[row + 1]; term++) all[sources[term]] += value * weights[term];
    }
    return all.subarray(0, this.inputCount);
  }
}
