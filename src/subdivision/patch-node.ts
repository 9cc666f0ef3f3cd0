import { TERMS } from '../numerics/polynomial';
import { add, gatherPoints, magnitudeOf, pointAt, type Points, type Vector, ZERO } from '../numerics/vector';
import type { Domain } from '../surface/surface';
import type { IrregularShape, PatchPath, PatchShape } from './patch-shape';
import { REGULAR_BASIS } from './regular-basis';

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

  /** Takes over `points`, which are relative to `origin`. */
  constructor(
    readonly shape: PatchShape,
    points: Points,
    origin: Vector,
  ) {
    const first = pointAt(points, 0);
    for (let i = 0; i < points.length; i++) points[i] -= first[i % 3];
    this.anchor = add(origin, first);
    this.extent = magnitudeOf(points);
    this.points = shape.stencils.rowCount > 0 ? shape.stencils.apply(points) : points;
  }

  static root(path: PatchPath, positions: Points): PatchNode {
    const start = gatherPoints(positions, path.vertices);
    const points = path.steps.reduce((from, step) => gatherPoints(step.stencils.apply(from), step.points), start);
    return new PatchNode(path.shape, points, ZERO);
  }

  /** Only for an irregular shape. */
  quarter(index: number): PatchNode {
    const known = this.quarters[index];
    if (known) return known;
    const { shape, points } = (this.shape as IrregularShape).quarter(index);
    return (this.quarters[index] = new PatchNode(shape, gatherPoints(this.points, points), this.anchor));
  }

  /** The polynomials for x, y and z of a regular shape, one after the other, relative to the anchor. */
  coefficients(domain: Domain, net: Int32Array): Float64Array {
    if (this.polynomials) return this.polynomials;
    const polynomials = new Float64Array(3 * TERMS);
    REGULAR_BASIS[domain].forEach((basis, k) => {
      for (let axis = 0; axis < 3; axis++) {
        const coordinate = this.points[3 * net[k] + axis];
        for (let term = 0; term < TERMS; term++) polynomials[axis * TERMS + term] += coordinate * basis[term];
      }
    });
    return (this.polynomials = polynomials);
  }
}
