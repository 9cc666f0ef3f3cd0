import { smallFloats } from '../numerics/memory';
import { binomial } from './bernstein';

/** Names a point of an S-patch's net: a count for each corner of the domain. The counts sum to the depth. */
export type MultiIndex = readonly number[];

export type PlanePoint = readonly [x: number, y: number];

/** A flat jet has a value and its derivatives by u, v, uu, uv and vv. */
export const JET = 6;

/** Corner j of the domain, a regular polygon in the unit circle. */
export function domainCorner(sides: number, j: number): PlanePoint {
  return [Math.cos((2 * Math.PI * j) / sides), Math.sin((2 * Math.PI * j) / sides)];
}

/** The number of points in a net. */
export function netSize(sides: number, depth: number): number {
  return binomial(sides + depth - 1, depth);
}

/** The index that counts these corners, which may lie outside 0 .. sides - 1. */
export function indexOfCorners(sides: number, corners: readonly number[]): MultiIndex {
  const index = new Array<number>(sides).fill(0);
  for (const corner of corners) index[((corner % sides) + sides) % sides]++;
  return index;
}

/** Each corner as often as the index counts it, in ascending order. */
export function cornersOfIndex(index: MultiIndex): number[] {
  return index.flatMap((count, corner) => new Array<number>(count).fill(corner));
}

/** The place of a point in its net, by the combinatorial number system. */
export function rankOf(index: MultiIndex): number {
  let rank = 0;
  for (let corner = 0, k = 0; corner < index.length; corner++)
    for (let count = index[corner]; count > 0; count--, k++) rank += binomial(corner + k, k + 1);
  return rank;
}

/** All the indices of a net, by rank. */
export function multiIndices(sides: number, depth: number): MultiIndex[] {
  if (sides === 1) return [[depth]];
  return Array.from({ length: depth + 1 }, (_, last) =>
    multiIndices(sides - 1, depth - last).map((index) => [...index, last]),
  ).flat();
}

export function multinomial(index: MultiIndex): number {
  let total = 0;
  return index.reduce((value, count) => value * binomial((total += count), count), 1);
}

/** Multiplies the flat jet at `at` by the one at `by`. */
function multiplyJet(jets: Float64Array, at: number, factors: Float64Array, by: number): void {
  const a = jets[at];
  const au = jets[at + 1];
  const av = jets[at + 2];
  const b = factors[by];
  const bu = factors[by + 1];
  const bv = factors[by + 2];
  jets[at] = a * b;
  jets[at + 1] = au * b + a * bu;
  jets[at + 2] = av * b + a * bv;
  jets[at + 3] = jets[at + 3] * b + 2 * au * bu + a * factors[by + 3];
  jets[at + 4] = jets[at + 4] * b + au * bv + av * bu + a * factors[by + 4];
  jets[at + 5] = jets[at + 5] * b + 2 * av * bv + a * factors[by + 5];
}

const inverse = new Float64Array(JET);

/** Divides some flat jets by their sum. */
export function normaliseJets(jets: Float64Array): Float64Array {
  const sum = (k: number): number => {
    let total = 0;
    for (let at = k; at < jets.length; at += JET) total += jets[at];
    return total;
  };
  const factor = 1 / sum(0);
  const u = factor * sum(1);
  const v = factor * sum(2);
  inverse[0] = factor;
  inverse[1] = -factor * u;
  inverse[2] = -factor * v;
  inverse[3] = factor * (2 * u * u - factor * sum(3));
  inverse[4] = factor * (2 * u * v - factor * sum(4));
  inverse[5] = factor * (2 * v * v - factor * sum(5));
  for (let at = 0; at < jets.length; at += JET) multiplyJet(jets, at, inverse, 0);
  return jets;
}

/**
 * The Wachspress coordinates of a point of the domain, as flat jets. They are products of the areas between the point and
 * the sides, so unlike the form that divides by areas they hold on the sides too.
 *
 * @param x the flat jet of the point's first coordinate, and `y` that of the second
 */
export function coordinateJets(sides: number, x: ArrayLike<number>, y: ArrayLike<number>): Float64Array {
  const areas = smallFloats(JET * sides);
  for (let side = 0; side < sides; side++) {
    const [outX, outY] = domainCorner(sides, side + 1 / 2);
    for (let k = 0; k < JET; k++) areas[JET * side + k] = -outX * x[k] - outY * y[k];
    areas[JET * side] += Math.cos(Math.PI / sides);
  }
  const products = smallFloats(JET * sides);
  for (let corner = 0; corner < sides; corner++) {
    products[JET * corner] = 1;
    for (let k = 1; k < sides - 1; k++) multiplyJet(products, JET * corner, areas, JET * ((corner + k) % sides));
  }
  return normaliseJets(products);
}

export function coordinatesAt(sides: number, [x, y]: PlanePoint): number[] {
  const jets = coordinateJets(sides, [x, 0, 0, 0, 0, 0], [y, 0, 0, 0, 0, 0]);
  return Array.from({ length: sides }, (_, corner) => jets[JET * corner]);
}

/** The coordinates of the mean of some corners of the domain. */
export function coordinatesOfMean(sides: number, corners: readonly number[]): number[] {
  const mean = (axis: number): number =>
    corners.reduce((sum, corner) => sum + domainCorner(sides, corner)[axis], 0) / corners.length;
  return coordinatesAt(sides, [mean(0), mean(1)]);
}

/** Some Bernstein polynomials in the coordinates, of any depths. */
export class BernsteinTerms {
  readonly count: number;
  private readonly powerCount: number;
  private readonly powers: Float64Array;
  private readonly multinomials: Float64Array;
  /** Term t is the product of the powers `factors[offsets[t] .. offsets[t + 1])`. */
  private readonly factors: Int32Array;
  private readonly offsets: Int32Array;

  constructor(
    readonly sides: number,
    readonly indices: readonly MultiIndex[],
  ) {
    this.count = indices.length;
    this.powerCount = indices.reduce((most, index) => Math.max(most, ...index), 1);
    this.powers = new Float64Array(JET * sides * this.powerCount);
    this.multinomials = Float64Array.from(indices, multinomial);
    this.offsets = new Int32Array(this.count + 1);
    const factors: number[] = [];
    indices.forEach((index, term) => {
      index.forEach((count, corner) => count > 0 && factors.push(JET * (corner * this.powerCount + count - 1)));
      this.offsets[term + 1] = factors.length;
    });
    this.factors = Int32Array.from(factors);
  }

  /** The flat jet of each term, from those of the coordinates. */
  at(coordinates: Float64Array, jets: Float64Array = new Float64Array(JET * this.count)): Float64Array {
    const { factors, offsets, powerCount, powers, multinomials } = this;
    for (let corner = 0, at = 0; corner < this.sides; corner++) {
      for (let power = 0; power < powerCount; power++, at += JET) {
        for (let k = 0; k < JET; k++) powers[at + k] = coordinates[JET * corner + k];
        if (power > 0) multiplyJet(powers, at, powers, at - JET);
      }
    }
    for (let term = 0, at = 0; term < this.count; term++, at += JET) {
      const first = factors[offsets[term]];
      for (let k = 0; k < JET; k++) jets[at + k] = multinomials[term] * powers[first + k];
      for (let factor = offsets[term] + 1; factor < offsets[term + 1]; factor++)
        multiplyJet(jets, at, powers, factors[factor]);
    }
    return jets;
  }
}
