import { type Cage, faceCountOf, usedPoints, vertexCountOf } from '../mesh/cage';
import { differentiate, evaluateJet, type Polynomial } from '../numerics/polynomial';
import type { QuadraticForm } from '../numerics/projected-gradients';
import { addScaled, type SparseMatrix, sumOfBlocks } from '../numerics/sparse';
import { addOuter } from '../numerics/symmetric';
import type { Task } from '../numerics/task';
import { diagonalOf, dot, gatherPoints, length, type Points, weightedSum } from '../numerics/vector';
import { descend } from '../subdivision/descent';
import { type IrregularShape, type PatchShape, ShapeTable, type Step } from '../subdivision/patch-shape';
import { domainOf, REGULAR_BASIS } from '../subdivision/regular-basis';
import { sampleGrid } from '../surface/cell';
import type { Domain } from '../surface/surface';
import { hardenedLevelOf } from './energy';

/** A derivative at a sample of a patch, as weights on those of its points that have any. */
interface Sample {
  readonly order: number;
  readonly points: Int32Array;
  readonly weights: Float64Array;
}

/**
 * What a change d of the derivative g costs: `turn` times |d x g|² and `change` times |d|².
 *
 * @param square |g|²
 * @param size the mean of that over the first derivatives of the patch
 */
export type Costs = (order: number, square: number, size: number) => { turn: number; change: number };

/** The measure of Lai and Cheng. */
export const CROSS_PRODUCTS: Costs = () => ({ turn: 1, change: 0 });

/**
 * Cross products grow with the fourth power of a face's size, and let a derivative shrink or reverse for nothing. These
 * costs are relative, so that small faces count as much as large ones, and they hold lengths too. Without the weight on
 * second derivatives, each vertex would sit on a pimple.
 */
export const RELATIVE_CHANGES: Costs = (order, square, size) => ({
  turn: 1 / size ** 2,
  change: [1 / (square + 1e-3 * size), 10 / size, 0][order - 1],
});

/** The directions of a patch's edges, as steps in u and v. */
const DIRECTIONS: Record<Domain, readonly (readonly [number, number])[]> = {
  quad: [
    [1, 0],
    [0, 1],
  ],
  triangle: [
    [1, 0],
    [0, 1],
    [-1, 1],
  ],
};

/**
 * How unlike a reference another cage with the same faces is (Lai and Cheng 2006): the sum of the squared cross
 * products of their first, second and third derivatives, at the corners and midpoints of every patch.
 * All faces must have the scheme's number of sides.
 */
export class Similarity {
  private readonly patches: { readonly points: Int32Array; readonly samples: readonly Sample[] }[] = [];
  /** Which points share a patch. */
  private readonly pattern: SparseMatrix;
  /** Shorter derivatives are rounding, or belong to a collapsed edge. */
  private readonly shortest: number;

  constructor(
    private readonly reference: Cage,
    private readonly task: Task,
  ) {
    const level = hardenedLevelOf(reference);
    const domain = domainOf(level.rules.scheme);
    const bases = derivativeBases(domain);
    const shapes = new ShapeTable();
    const known = new Map<PatchShape, Sample[]>();
    for (let face = 0; face < faceCountOf(reference); face++) {
      task.step('Sampling the derivatives', face / faceCountOf(reference));
      const { shape, points } = shapes.shapeAt(level, reference.faceOffsets[face]);
      let samples = known.get(shape);
      if (!samples) known.set(shape, (samples = samplesOf(domain, shape, bases)));
      this.patches.push({ points, samples });
    }
    const largest = this.patches.reduce((most, { points }) => Math.max(most, points.length), 0);
    const values = new Float64Array(largest * largest).fill(1);
    const blocks = this.patches.map(({ points }) => ({ indices: points, values }));
    this.pattern = sumOfBlocks(blocks, vertexCountOf(reference), task);
    this.shortest = 1e-7 * (diagonalOf(usedPoints(reference)) || 1);
  }

  /** The measure as a function of the displacement from the reference. */
  form(costs: Costs): QuadraticForm {
    const { offsets, columns, rowCount } = this.pattern;
    // A symmetric 3 by 3 matrix for each entry of the pattern.
    const entries = new Float64Array(6 * columns.length);
    const entryOf = new Int32Array(rowCount);
    this.patches.forEach(({ points, samples }, patch) => {
      this.task.step('Comparing the derivatives', patch / this.patches.length);
      const block = this.blockOf(points, samples, costs);
      points.forEach((row, i) => {
        for (let at = offsets[row]; at < offsets[row + 1]; at++) entryOf[columns[at]] = at;
        for (let j = 0; j < points.length; j++) {
          const from = 6 * (Math.max(i, j) * points.length + Math.min(i, j));
          for (let k = 0, to = 6 * entryOf[points[j]]; k < 6; k++) entries[to + k] += block[from + k];
        }
      });
    });
    const diagonal = new Float64Array(3 * rowCount);
    for (let row = 0; row < rowCount; row++) {
      if (offsets[row] === offsets[row + 1]) continue;
      const at = 6 * columns.indexOf(row, offsets[row]);
      diagonal.fill((entries[at] + entries[at + 3] + entries[at + 5]) / 3, 3 * row, 3 * row + 3);
    }
    return { diagonal, multiply: (x) => timesPoints(this.pattern, entries, x) };
  }

  /** The faces on which some first derivative of the cage with `positions` points against that of the reference. */
  reversedFaces(positions: Points): number[] {
    return this.patches.flatMap(({ points, samples }, face) => {
      this.task.step('Comparing the derivatives', face / this.patches.length);
      const [before, after] = [this.reference.positions, positions].map((all) => gatherPoints(all, points));
      const isReversed = ({ order, points: used, weights }: Sample): boolean => {
        if (order > 1) return false;
        const reference = weightedSum(before, used, weights);
        return length(reference) > this.shortest && dot(reference, weightedSum(after, used, weights)) <= 0;
      };
      return samples.some(isReversed) ? face : [];
    });
  }

  /** The lower triangle of one patch's matrix. */
  private blockOf(points: Int32Array, samples: readonly Sample[], costs: Costs): Float64Array {
    const local = gatherPoints(this.reference.positions, points);
    const derivatives = samples.map((sample) => weightedSum(local, sample.points, sample.weights));
    const firsts = derivatives.filter((_, k) => samples[k].order === 1);
    const size = firsts.reduce((sum, g) => sum + dot(g, g) / firsts.length, this.shortest ** 2);
    const block = new Float64Array(6 * points.length ** 2);
    const cost = new Float64Array(6);
    samples.forEach(({ order, points: used, weights }, k) => {
      const g = derivatives[k];
      const { turn, change } = costs(order, dot(g, g), size);
      addOuter(cost.fill(0), 0, g, -turn, turn * dot(g, g) + change);
      for (let i = 0; i < used.length; i++) {
        for (let j = 0; j <= i; j++) {
          const at = 6 * (used[i] * points.length + used[j]);
          for (let c = 0, weight = weights[i] * weights[j]; c < 6; c++) block[at + c] += weight * cost[c];
        }
      }
    });
    return block;
  }
}

function timesPoints({ rowCount, offsets, columns }: SparseMatrix, entries: Float64Array, points: Points): Points {
  const product = new Float64Array(points.length);
  for (let row = 0; row < rowCount; row++) {
    let sumX = 0;
    let sumY = 0;
    let sumZ = 0;
    for (let at = offsets[row], end = offsets[row + 1], e = 6 * at; at < end; at++, e += 6) {
      const from = 3 * columns[at];
      const x = points[from];
      const y = points[from + 1];
      const z = points[from + 2];
      sumX += entries[e] * x + entries[e + 1] * y + entries[e + 2] * z;
      sumY += entries[e + 1] * x + entries[e + 3] * y + entries[e + 4] * z;
      sumZ += entries[e + 2] * x + entries[e + 4] * y + entries[e + 5] * z;
    }
    product[3 * row] = sumX;
    product[3 * row + 1] = sumY;
    product[3 * row + 2] = sumZ;
  }
  return product;
}

/** For each order and each direction, the derivative of every basis function. */
function derivativeBases(domain: Domain): Polynomial[][][] {
  const along = (p: Polynomial, [a, b]: readonly [number, number]): Polynomial => {
    const slope = differentiate(p, 'u').map((c) => a * c);
    addScaled(slope, differentiate(p, 'v'), b);
    return slope;
  };
  let bases = DIRECTIONS[domain].map(() => [...REGULAR_BASIS[domain]]);
  return [1, 2, 3].map(() => (bases = bases.map((basis, k) => basis.map((p) => along(p, DIRECTIONS[domain][k])))));
}

/** Third derivatives jump between quarters; a sample on a border takes those of the quarter that `descend` picks. */
function samplesOf(domain: Domain, root: PatchShape, bases: Polynomial[][][]): Sample[] {
  const samples: Sample[] = [];
  const jet = new Float64Array(6);
  for (const sample of sampleGrid(domain, 2)) {
    const steps: Step[] = [];
    const { node, u, v, rate } = descend<{ shape: PatchShape }>(domain, { shape: root }, ...sample, (parent, index) => {
      const shape = parent.shape as IrregularShape;
      steps.push({ stencils: shape.stencils, points: shape.quarter(index).points });
      return shape.quarter(index);
    });
    // An extraordinary vertex has no derivatives.
    if (!node.shape.isRegular) continue;
    steps.push({ stencils: node.shape.stencils, points: node.shape.net });
    bases.forEach((ofOrder, order) => {
      for (const basis of ofOrder) {
        const onNet = Float64Array.from(basis, (p) => {
          evaluateJet(p, 0, u, v, jet, 0);
          return jet[0] * rate ** (order + 1);
        });
        const row = steps.reduceRight<Float64Array>(
          (row, { stencils, points }) => stencils.pullBack(points, row),
          onNet,
        );
        const points = Int32Array.from(row.keys()).filter((point) => Math.abs(row[point]) > 1e-15);
        samples.push({ order: order + 1, points, weights: Float64Array.from(points, (point) => row[point]) });
      }
    });
  }
  return samples;
}
