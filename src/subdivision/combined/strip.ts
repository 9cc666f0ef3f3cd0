import { nextCorner, previousCorner } from '../../mesh/topology';
import { pointAt, type Vector } from '../../numerics/vector';
import type { Jet } from '../../surface/surface';
import { bicubicJet } from './bicubic';
import type { Net } from './net';
import type { Track } from './track';

/** Where a strip keeps its rows -1 to 5 of four points each, then d at its columns, then the curve at columns -2 to 3. */
const ROW = 12;
const ACROSS = 7 * ROW;
const CURVE = 8 * ROW;
const SIZE = CURVE + 18;

/** A step reads only the rows -1 to 3. These are they, with their new columns. */
const narrowed = new Float64Array(5 * ROW);

/** What is the same for a strip and all its halves. */
interface Course {
  readonly track: Track;
  /** False on a boundary or a crease. There row -1 is made up, so that the second difference across is d. */
  readonly isSmooth: boolean;
}

/**
 * The two faces beside an edge on a curve, where the net round them is a plain grid. That is most places after a step or
 * two, and the step there needs no topology. It gives what `stepNet` gives, many times faster.
 *
 *     row 3   o--o--o--o
 *             o--o--o--o   v = 2
 *             o--o--o--o
 *     row 0   o==o==o==o   v = 0, on the curve
 *             o--o--o--o
 *              u=0  u=1
 */
export class Strip {
  private readonly halves: (Strip | undefined)[] = [undefined, undefined];

  /** The edge runs from `start` to `start + length` on the track, which may be backwards. */
  private constructor(
    private readonly course: Course,
    private readonly start: number,
    private readonly length: number,
    private readonly data: number[],
  ) {}

  /** The strip along a corner's edge in a net of quads, if there is one. */
  static along({ level, points, spans, onCurve }: Net, middle: number): Strip | undefined {
    const own = spans.get(middle);
    if (!own || own.span.ends.some(({ isJunction }) => isJunction)) return undefined;
    const { topology } = level;
    const { twin, cornerVertex } = topology;
    const left = previousCorner(topology, twin[previousCorner(topology, middle)]);
    const right = nextCorner(topology, twin[nextCorner(topology, middle)]);
    const [before, after] = [spans.get(left)!, spans.get(right)!];
    const stations = [before, own].map(({ span, from }) => span.ends[from]);
    stations.push(after.span.ends[after.from], after.span.ends[1 - after.from]);
    if (stations.some(({ isJunction }) => isJunction)) return undefined;

    const { track } = stations[0];
    const isSmooth = !level.isCut(middle);
    const data = Array<number>(SIZE).fill(0);
    const put = (at: number, point: Vector): void => point.forEach((value, axis) => (data[at + axis] = value));
    const takeRow = (row: number, corners: number[]): boolean =>
      corners.every((corner, column) => {
        const vertex = cornerVertex[corner];
        put(ROW * (row + 1) + 3 * column, pointAt(points, vertex));
        const isTagged = level.sharpEdges[vertex] > 0 || level.vertexSharpness[vertex] > 0;
        return !(onCurve[vertex] || isTagged || level.tunedValence(vertex));
      });
    const tops = (faces: number[]): number[] => [
      ...faces.map((corner) => previousCorner(topology, corner)),
      faces[2] ^ 2,
    ];
    let faces = [left, middle, right];
    if (isSmooth && !takeRow(-1, tops([right, middle, left].map((corner) => twin[corner])).reverse())) return undefined;
    for (let row = 1; row <= 3; row++) {
      if (faces.includes(-1) || !takeRow(row, tops(faces))) return undefined;
      faces = faces.map((corner) => twin[corner ^ 2]);
    }

    const length = own.from === 0 ? own.span.length : -own.span.length;
    const start = own.span.start + own.from * own.span.length;
    stations.forEach(({ control, across, point }, column) => {
      put(ROW + 3 * column, control);
      put(ACROSS + 3 * column, across);
      put(CURVE + 3 * column + 3, point);
    });
    if (!isSmooth) for (let i = 0; i < ROW; i++) data[i] = 2 * data[ROW + i] + data[ACROSS + i] - data[2 * ROW + i];
    return new Strip({ track, isSmooth }, start, length, data);
  }

  /**
   * The surface, by parameters that run `2 ** steps` times as fast as the strip's.
   * @param mostSteps after these, a B-spline patch stands for what is still beside the curve
   */
  evaluate(u: number, v: number, mostSteps: number, steps = 0): { jet: Jet<Vector>; steps: number } {
    const half = Number(u >= 1 / 2);
    if (v >= 1) {
      const row = v >= 3 / 2 ? 3 : 2;
      return { jet: bicubicJet(this.half(half).data, ROW * row, 2 * u - half, 2 * v - row), steps: steps + 1 };
    }
    if (steps < mostSteps) return this.half(half).evaluate(2 * u - half, 2 * v, mostSteps, steps + 1);
    const jet = bicubicJet(this.data, 0, u, v);
    return { jet: v > 0 ? jet : { ...jet, position: this.course.track.pointAt(this.start + u * this.length) }, steps };
  }

  private half(half: number): Strip {
    const known = this.halves[half];
    if (known) return known;
    const { course, data: old } = this;
    const length = this.length / 2;
    const start = this.start + half * length;
    const data = splineStep(old, half);
    for (let column = -2; column <= 3; column++) {
      const place = column + half;
      const point = place & 1 ? course.track.pointAt(start + column * length) : undefined;
      for (let axis = 0; axis < 3; axis++) {
        data[CURVE + 3 * (column + 2) + axis] = point ? point[axis] : old[CURVE + 3 * (place / 2 + 2) + axis];
      }
    }
    for (let i = 0; i < ROW; i++) {
      const place = Math.floor(i / 3) + half;
      const from = ACROSS + 3 * (place >> 1) + (i % 3);
      const across = (data[ACROSS + i] = place & 1 ? old[from + 3] / 4 : (old[from] + old[from + 3]) / 8);
      const point = data[CURVE + 3 + i];
      const along = data[CURVE + i] - point + (data[CURVE + 6 + i] - point);
      const control = (data[ROW + i] = point - (along + across) / 6);
      if (course.isSmooth) data[2 * ROW + i] = control + (across + data[2 * ROW + i] - data[i]) / 2;
      data[i] = 2 * control + across - data[2 * ROW + i];
    }
    return (this.halves[half] = new Strip(course, start, length, data));
  }
}

/** The rows of one half after a step of the B-spline, before the curve has its say. */
function splineStep(old: readonly number[], half: number): number[] {
  for (let row = 0; row < narrowed.length; row += ROW) {
    for (let column = 0; column < 4; column++) {
      const at = row + 3 * ((column + half) >> 1);
      for (let i = at, to = row + 3 * column; i < at + 3; i++, to++) {
        narrowed[to] = (column + half) & 1 ? (old[i] + 6 * old[i + 3] + old[i + 6]) / 8 : (old[i] + old[i + 3]) / 2;
      }
    }
  }
  const data = old.slice();
  for (let row = 0; row < 7; row++) {
    for (let i = ROW * (row >> 1), to = ROW * row; to < ROW * (row + 1); i++, to++) {
      data[to] =
        row & 1
          ? (narrowed[i] + 6 * narrowed[i + ROW] + narrowed[i + 2 * ROW]) / 8
          : (narrowed[i] + narrowed[i + ROW]) / 2;
    }
  }
  return data;
}
