import { InputError } from '../../numerics/input-error';
import { distance, fromAxes, pointAt, type Points, weightedSum, add } from '../../numerics/vector';
import { breaksOf, type CurvePoint, type CurveScheme, type Path, spanAt } from '../path';

/** The C2 cubic spline over chord lengths. An open one has not-a-knot ends, so it is of fourth order up to them. */
export const THROUGH: CurveScheme = {
  description: 'A smooth cubic spline that passes through the points.',
  pathOf(points: Points, closed: boolean): Path {
    const count = points.length / 3;
    const chords = Array.from({ length: closed ? count : count - 1 }, (_, span) =>
      distance(pointAt(points, span), pointAt(points, (span + 1) % count)),
    );
    const breaks = breaksOf(chords);
    const widths = chords.map((_, span) => breaks[span + 1] - breaks[span]);
    const empty = widths.findIndex((width) => !(width > 1e-14));
    if (empty >= 0) {
      throw new InputError('bad-curve', `Points ${empty} and ${(empty + 1) % count} are the same. Leave one out.`);
    }
    const moments = fromAxes((axis) => {
      const slopes = widths.map((width, i) => (points[3 * ((i + 1) % count) + axis] - points[3 * i + axis]) / width);
      return closed ? periodicMoments(widths, slopes) : openMoments(widths, slopes);
    });
    return {
      breaks,
      at(t): CurvePoint {
        const span = spanAt(breaks, t);
        const ends = [span, (span + 1) % count];
        const h = widths[span];
        const s = (t - breaks[span]) / h;
        const r = 1 - s;
        const bulge = [((r * r * r - r) * h * h) / 6, ((s * s * s - s) * h * h) / 6];
        const lean = [((1 - 3 * r * r) * h) / 6, ((3 * s * s - 1) * h) / 6];
        return {
          position: add(weightedSum(points, ends, [r, s]), weightedSum(moments, ends, bulge)),
          velocity: add(weightedSum(points, ends, [-1 / h, 1 / h]), weightedSum(moments, ends, lean)),
          acceleration: weightedSum(moments, ends, [r, s]),
        };
      },
    };
  },
};

/** Second derivatives at the points, from the widths `h` of the spans and the slopes of their chords. */
export function openMoments(h: number[], slopes: number[]): Float64Array {
  const n = h.length;
  if (n === 1) return new Float64Array(2);
  if (n === 2) return new Float64Array(3).fill((2 * (slopes[1] - slopes[0])) / (h[0] + h[1]));
  const below = h.slice(0, -1);
  const above = h.slice(1);
  const diagonal = below.map((width, i) => 2 * (width + above[i]));
  // The moment at an end continues the line through the next two.
  const [first, last] = [h[0] / h[1], h[n - 1] / h[n - 2]];
  diagonal[0] += h[0] * (1 + first);
  above[0] -= h[0] * first;
  diagonal[n - 2] += h[n - 1] * (1 + last);
  below[n - 2] -= h[n - 1] * last;
  const right = diagonal.map((_, i) => 6 * (slopes[i + 1] - slopes[i]));
  const m = solveTridiagonal(below, diagonal, above, right);
  return Float64Array.from([m[0] + first * (m[0] - m[1]), ...m, m[n - 2] + last * (m[n - 2] - m[n - 3])]);
}

/** The other moments are linear in the first, which its own equation then gives. */
export function periodicMoments(h: number[], slopes: number[]): Float64Array {
  const n = h.length;
  const below = h.slice(0, -1);
  const above = h.slice(1);
  const diagonal = below.map((width, i) => 2 * (width + above[i]));
  const solve = (right: (i: number) => number): number[] =>
    solveTridiagonal(below, diagonal, above, Array.from(diagonal.keys(), right));
  const base = solve((i) => 6 * (slopes[i + 1] - slopes[i]));
  const change = solve((i) => (i === 0 ? -h[0] : i === n - 2 ? -h[n - 1] : 0));
  const first =
    (6 * (slopes[0] - slopes[n - 1]) - h[0] * base[0] - h[n - 1] * base[n - 2]) /
    (2 * (h[0] + h[n - 1]) + h[0] * change[0] + h[n - 1] * change[n - 2]);
  return Float64Array.from([first, ...base.map((moment, i) => moment + first * change[i])]);
}

function solveTridiagonal(below: number[], diagonal: number[], above: number[], right: number[]): number[] {
  const pivots = diagonal.slice();
  const x = right.slice();
  for (let i = 1; i < x.length; i++) {
    pivots[i] -= (below[i] / pivots[i - 1]) * above[i - 1];
    x[i] -= (below[i] / pivots[i - 1]) * x[i - 1];
  }
  for (let i = x.length - 1; i >= 0; i--) x[i] = (x[i] - (i + 1 < x.length ? above[i] * x[i + 1] : 0)) / pivots[i];
  return x;
}
