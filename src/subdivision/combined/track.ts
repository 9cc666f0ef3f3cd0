import type { CageCurve } from '../../mesh/cage-curves';
import { add, scale, subtract, type Vector } from '../../numerics/vector';
import { type Curve, evaluateCurve, pointOnCurve } from '../../splines/curve';
import { openMoments, periodicMoments } from '../../splines/schemes/through';

/**
 * The curve of a path, by a parameter s that counts the path's edges. The scheme needs intervals of one length, so
 * others are evened out by a cubic spline from s to t. That keeps the curve C2, and the same spline passes through
 * the parameters of the subdivided path.
 */
export class Track {
  readonly edgeCount: number;
  readonly sharp: boolean;
  private readonly closed: boolean;
  private readonly curve: Curve;
  private readonly starts: number[];
  private readonly widths: number[];
  private readonly moments: Float64Array;

  constructor({ closed, sharp, source }: CageCurve) {
    const { curve, intervals } = source!;
    this.edgeCount = intervals.length / 2;
    this.sharp = sharp;
    this.closed = closed;
    this.curve = curve as Curve;
    this.starts = Array.from({ length: this.edgeCount }, (_, edge) => intervals[2 * edge]);
    this.widths = this.starts.map((start, edge) => intervals[2 * edge + 1] - start);
    const ones = this.widths.map(() => 1);
    this.moments = (closed ? periodicMoments : openMoments)(ones, this.widths);
  }

  /** The curve's parameter at a share of the way along an edge. */
  parameterOn(edge: number, share: number): number {
    const rest = 1 - share;
    const bulge = this.moment(edge) * (rest * rest - 1) * rest + this.moment(edge + 1) * (share * share - 1) * share;
    return this.starts[edge] + share * this.widths[edge] + bulge / 6;
  }

  pointAt(s: number): Vector {
    return pointOnCurve(this.curve, this.parameterOn(...this.locate(s)));
  }

  /** Along rising s, of any length. */
  tangentAt(s: number): Vector {
    return scale(evaluateCurve(this.curve, this.parameterOn(...this.locate(s))).velocity, Math.sign(this.widths[0]));
  }

  /** With the step h, about the curve's own `point` at s. An end looks one way only (Levin 1999, section 3). */
  secondDifference(s: number, h: number, point: Vector): Vector {
    const inward = this.closed ? 0 : Number(s === 0) - Number(s === this.edgeCount);
    if (inward === 0) return add(subtract(this.pointAt(s - h), point), subtract(this.pointAt(s + h), point));
    const middle = this.pointAt(s + (inward * h) / 2);
    return scale(add(subtract(point, middle), subtract(this.pointAt(s + inward * h), middle)), 4);
  }

  /** The first edge on which t would run backwards, or -1. */
  backwardEdge(): number {
    return this.widths.findIndex((width, edge) => {
      const [a, b] = [this.moment(edge), this.moment(edge + 1)];
      const speed = (x: number): number => width + (a * (1 - 3 * (1 - x) ** 2) + b * (3 * x * x - 1)) / 6;
      return [0, 1, a * b < 0 ? a / (a - b) : 0].some((x) => speed(x) * width <= 0);
    });
  }

  private moment(vertex: number): number {
    return this.moments[vertex % this.moments.length];
  }

  private locate(s: number): [edge: number, share: number] {
    const within = this.closed ? s - this.edgeCount * Math.floor(s / this.edgeCount) : s;
    const edge = Math.min(Math.floor(within), this.edgeCount - 1);
    return [edge, within - edge];
  }
}
