import { smallFloats } from '../numerics/memory';
import { type Polynomial, TERMS } from '../numerics/polynomial';
import { add, gatherPoints, pointAt, type Points, type Vector, ZERO } from '../numerics/vector';
import type { Domain } from '../surface/surface';
import type { IrregularShape, PatchPath, PatchShape, RegularShape } from './patch-shape';
import { REGULAR_BASIS } from './regular-basis';

/** The terms of a basis that are not zero: for each, its point of the net, its place in a polynomial, and its factor. */
function termsOf(basis: readonly Polynomial[]): { points: Int32Array; places: Int32Array; factors: Float64Array } {
  const terms = basis.flatMap((polynomial, point) => Array.from(polynomial, (factor, place) => [point, place, factor]));
  const [points, places, factors] = [0, 1, 2].map((k) => terms.filter((term) => term[2] !== 0).map((term) => term[k]));
  return { points: new Int32Array(points), places: new Int32Array(places), factors: new Float64Array(factors) };
}

const knownTerms = new Map<readonly Polynomial[], ReturnType<typeof termsOf>>();

/**
 * A patch or one of its nested quarters, with positions. Points are kept relative to an anchor among them, so that
 * derivatives keep all their digits however small the quarter is and however far from the origin it lies.
 */
export class PatchNode {
  readonly anchor: Vector;
  /** The largest relative coordinate: the scale of rounding errors. */
  readonly extent: number;
  /** The shape's own points, followed by those that its stencils add. */
  readonly points: Points;
  readonly quarters: (PatchNode | undefined)[] = [];
  private polynomials: Float64Array | undefined;

  /** Its own points are those that `picks` takes from `source`, which is relative to `origin`. */
  private constructor(
    readonly shape: PatchShape,
    source: Points,
    picks: Int32Array,
    origin: Vector,
  ) {
    const first = 3 * picks[0];
    const points = smallFloats(3 * shape.stencils.pointCount);
    let extent = 0;
    for (let i = 0; i < picks.length; i++) {
      for (let axis = 0; axis < 3; axis++) {
        const offset = source[3 * picks[i] + axis] - source[first + axis];
        points[3 * i + axis] = offset;
        if (Math.abs(offset) > extent) extent = Math.abs(offset);
      }
    }
    this.anchor = add(origin, pointAt(source, picks[0]));
    this.extent = extent;
    this.points = shape.stencils.complete(points);
  }

  static root(path: PatchPath, positions: Points): PatchNode {
    let [source, picks] = [positions, path.vertices];
    for (const step of path.steps) [source, picks] = [step.stencils.apply(gatherPoints(source, picks)), step.points];
    return new PatchNode(path.shape, source, picks, ZERO);
  }

  /** Only for an irregular shape. */
  quarter(index: number): PatchNode {
    const known = this.quarters[index];
    if (known) return known;
    const { shape, points } = (this.shape as IrregularShape).quarter(index);
    return (this.quarters[index] = new PatchNode(shape, this.points, points, this.anchor));
  }

  /** The polynomials for x, y and z of a regular shape, one after the other, relative to the anchor. */
  coefficients(domain: Domain, { net, basis = REGULAR_BASIS[domain] }: RegularShape): Float64Array {
    if (this.polynomials) return this.polynomials;
    const polynomials = smallFloats(3 * TERMS);
    const { points: own } = this;
    let terms = knownTerms.get(basis);
    if (!terms) knownTerms.set(basis, (terms = termsOf(basis)));
    const { points, places, factors } = terms;
    for (let term = 0; term < factors.length; term++) {
      const point = 3 * net[points[term]];
      const place = places[term];
      const factor = factors[term];
      polynomials[place] += factor * own[point];
      polynomials[TERMS + place] += factor * own[point + 1];
      polynomials[2 * TERMS + place] += factor * own[point + 2];
    }
    return (this.polynomials = polynomials);
  }
}
