import { appendSum } from '../../numerics/stencil-sums';
import { Stencils } from '../../numerics/stencils';
import { gatherPoints, type Points } from '../../numerics/vector';
import { unitRows, withDegree } from '../../splines/bernstein';
import { elevate, elevationOf, type SPatch, tensorPlace } from '../../splines/s-patch';
import {
  BernsteinTerms,
  coordinateJets,
  coordinatesOfMean,
  cornersOfIndex,
  domainCorner,
  indexOfCorners,
  JET,
  type MultiIndex,
  multiIndices,
  netSize,
  normaliseJets,
  type PlanePoint,
  rankOf,
} from '../../splines/s-patch-basis';
import { SIDE, SIDE_POINTS } from './sides';

export const FULL_DEPTH = 7;
/** Those of the regular patches: the bicubic B-spline, and the quartic box spline. */
export const BICUBIC_DEPTH = 3;
export const QUARTIC_DEPTH = 4;

/** The points of a net that have been set, by rank. */
type Net = Map<number, { readonly index: MultiIndex; readonly point: number }>;

/** The part of a domain at one corner: from there to the middles of its two sides and the centre. */
export function cellOfDomain(sides: number, corner: number): PlanePoint[] {
  const [x, y] = domainCorner(sides, corner);
  const middle = ([otherX, otherY]: PlanePoint): PlanePoint => [(x + otherX) / 2, (y + otherY) / 2];
  return [[x, y], middle(domainCorner(sides, corner + 1)), [0, 0], middle(domainCorner(sides, corner - 1))];
}

/** The part of a domain that a patch of the `Surface` covers. */
export function quadOfPatch(sides: number, corner: number): PlanePoint[] {
  return sides === 4 ? [0, 1, 2, 3].map((k) => domainCorner(4, k)) : cellOfDomain(sides, corner);
}

const forms = new Map<string, PatchForm>();

/** @param isHollow leaves out all but the boundary panels (Loop 1992, chapter 7) */
export function formOf(sides: number, depth: number, isHollow = false): PatchForm {
  const key = `${sides} ${depth} ${isHollow}`;
  let form = forms.get(key);
  if (!form) forms.set(key, (form = new PatchForm(sides, depth, isHollow)));
  return form;
}

/**
 * The way from a face's rim to its patch (Loop 1992, sections 5.5.2 and 5.5.3). It is the same for all valences.
 *
 * The inner points of the net are those of an elevated patch of depth 4. So the surface is that patch, plus what the
 * boundary panels differ from it by, which for 16 sides is some 5,000 terms in place of 170,000.
 */
export class PatchForm {
  readonly stencils: Stencils;
  readonly terms: BernsteinTerms;
  /** The point of `stencils` for each term. Those of depth 4 come first. */
  readonly points: Int32Array;
  /** True for a triangle or a quad with its inner points. Other patches are rational. */
  readonly isPolynomial: boolean;
  private readonly innerCount: number;
  private readonly jets: Float64Array;

  constructor(
    readonly sides: number,
    readonly depth: number,
    private readonly isHollow: boolean,
  ) {
    const stencils = (this.stencils = new Stencils(SIDE_POINTS * sides));
    const outer = [...(depth === BICUBIC_DEPTH ? this.bicubicNet() : this.boundaryPanels()).values()];
    const inner = isHollow || outer.length === netSize(sides, depth) ? [] : this.innerNet();
    const differences = outer.map(({ index, point }) => {
      if (inner.length === 0) return point;
      const { ranks, weights } = elevationOf(index, QUARTIC_DEPTH);
      return appendSum(stencils, [point, ...ranks.map((rank) => inner[rank])], [1, ...weights.map((w) => -w)]);
    });
    const indices = inner.length > 0 ? multiIndices(sides, QUARTIC_DEPTH) : [];
    this.terms = new BernsteinTerms(sides, [...indices, ...outer.map(({ index }) => index)]);
    this.points = Int32Array.from([...inner, ...differences]);
    this.isPolynomial = sides <= 4 && !isHollow;
    this.innerCount = inner.length;
    this.jets = new Float64Array(JET * this.terms.count);
  }

  /** The point for each term. */
  coefficientsOf(rim: Points): Points {
    return gatherPoints(this.stencils.apply(rim), this.points);
  }

  /** The flat jet of each term at (u, v) of a bilinear quad in the domain. The next call overwrites them. */
  basisAt([a, b, c, d]: readonly PlanePoint[], u: number, v: number): Float64Array {
    const [x, y] = [0, 1].map((axis) => {
      const [alongU, alongV, twist] = [b[axis] - a[axis], d[axis] - a[axis], a[axis] - b[axis] + c[axis] - d[axis]];
      return [a[axis] + u * alongU + v * alongV + u * v * twist, alongU + v * twist, alongV + u * twist, 0, twist, 0];
    });
    const jets = this.terms.at(coordinateJets(this.sides, x, y), this.jets);
    return this.isHollow ? normaliseJets(jets) : jets;
  }

  /** One entry of those jets, as weights on the rim. */
  rimWeights(jets: Float64Array, entry: number): Float64Array {
    const weights = new Float64Array(this.points.length);
    for (let term = 0; term < weights.length; term++) weights[term] = jets[JET * term + entry];
    return this.stencils.pullBack(this.points, weights);
  }

  /** The whole net. A hollow form has none. */
  netOf(rim: Points): SPatch {
    const { sides, depth, innerCount } = this;
    const coefficients = this.coefficientsOf(rim);
    const inner = { sides, depth: QUARTIC_DEPTH, points: coefficients.subarray(0, 3 * innerCount) };
    const points = innerCount > 0 ? elevate(inner, depth).points : new Float64Array(3 * netSize(sides, depth));
    for (let term = innerCount; term < this.terms.count; term++) {
      const at = 3 * rankOf(this.terms.indices[term]);
      for (let axis = 0; axis < 3; axis++) points[at + axis] += coefficients[3 * term + axis];
    }
    return { sides, depth, points };
  }

  private rimPoint(side: number, place: number): number {
    return SIDE_POINTS * (side % this.sides) + place;
  }

  private curveOf(side: number): number[] {
    return [0, 1, 2, 3, 4, 5].map((k) => this.rimPoint(side + Math.floor(k / 5), SIDE.curve + (k % 5)));
  }

  /** The first two rows of points along a side, at the form's depth. The second is one shorter. */
  private rowsAlong(side: number, crossDegree = this.depth - 1): [curve: number[], beside: number[]] {
    const { stencils, depth } = this;
    const curve = withDegree(unitRows(6), depth).map((row) => appendSum(stencils, this.curveOf(side), row));
    const cross = Array.from({ length: 7 }, (_, k) => this.rimPoint(side, SIDE.cross + k));
    const beside = withDegree(unitRows(7), crossDegree).map((row, k) =>
      appendSum(stencils, [curve[k], ...cross], [1, ...row.map((weight) => weight / depth)]),
    );
    return [curve, beside];
  }

  /**
   * Sets a panel to the affine image of the domain through three of its points. Two sides agree on the points that they
   * share, so the first to come stands.
   *
   * @param base the corners that all the panel's indices count
   * @param three the points for the corners `from`, `from + step` and `from + 2 step`
   */
  private setPanel(net: Net, base: readonly number[], from: number, step: number, three: readonly number[]): void {
    const { sides, stencils } = this;
    const stretch = 1 + 2 * Math.cos((2 * Math.PI) / sides);
    const panel = [...three];
    for (let j = 0; j < sides; j++) {
      if (j > 2) panel.push(appendSum(stencils, panel.slice(-3), [1, -stretch, stretch]));
      const index = indexOfCorners(sides, [...base, from + j * step]);
      if (!net.has(rankOf(index))) net.set(rankOf(index), { index, point: panel[j] });
    }
  }

  private boundaryPanels(): Net {
    const net: Net = new Map();
    for (let side = 0; side < this.sides; side++) {
      const [curve, beside] = this.rowsAlong(side);
      beside.forEach((point, k) => {
        const base = Array.from({ length: this.depth - 1 }, (_, place) => (place < k ? side + 1 : side));
        this.setPanel(net, base, side - 1, 1, [point, curve[k], curve[k + 1]]);
      });
    }
    return net;
  }

  /** Its panels are not affine, so it comes from the Bézier points: two rows from side 0, and two from side 2. */
  private bicubicNet(): Net {
    const [low, high] = [0, 2].map((side) => this.rowsAlong(side, BICUBIC_DEPTH).flat());
    const grid = [...low, ...high.reverse()];
    return new Map(
      multiIndices(4, BICUBIC_DEPTH).map((index, rank) => [rank, { index, point: grid[tensorPlace(index)] }]),
    );
  }

  /**
   * The net of depth 4, by rank. The thesis completes the middle panels of a side from one end, which overwrites the twist
   * at the other and depends on the face's first vertex. Here each is completed from its own end.
   */
  private innerNet(): number[] {
    const { sides, stencils } = this;
    const all = Array.from({ length: sides }, (_, side) => side);
    const quartics = all.map((side) =>
      withDegree(unitRows(6), 4).map((row, k) =>
        appendSum(stencils, this.curveOf(side), k === 2 ? [1, -5, 10, 10, -5, 1].map((w) => w / 12) : row),
      ),
    );
    const twists = all.map((side) => {
      const cross = this.rimPoint(side, SIDE.cross);
      return appendSum(stencils, [quartics[side][1], cross, cross + 1], [1, -1 / 4, 1 / 2]);
    });
    const net: Net = new Map();
    quartics.forEach((curve, side) => {
      const next = side + 1;
      this.setPanel(net, [side, side, side], side - 1, 1, [quartics[(side || sides) - 1][3], curve[0], curve[1]]);
      this.setPanel(net, [side, side, next], side - 1, 1, [twists[side], curve[1], curve[2]]);
      this.setPanel(net, [side, next, next], side + 2, -1, [twists[next % sides], curve[3], curve[2]]);
    });
    const vertices = all.map((side) => this.rimPoint(side, SIDE.vertex));
    return multiIndices(sides, QUARTIC_DEPTH).map(
      (index, rank) =>
        net.get(rank)?.point ?? appendSum(stencils, vertices, coordinatesOfMean(sides, cornersOfIndex(index))),
    );
  }
}
