import { formatCount } from '../../mesh/limits';
import { InputError } from '../../numerics/input-error';
import { type Points, pointAt, weightedSum } from '../../numerics/vector';
import { wrap } from '../line';
import type { CurveScheme } from '../path';
import { POLYLINE } from './uniform';

const MOST_CUTS = 1_000_000;

/** The carpenter's technique (Qu 1990, example 1.1). */
export const CARPENTER: CurveScheme = {
  description: 'Straight saw cuts across each corner, between matching marks on its two legs.',
  hasPolygon: true,
  options: [
    {
      name: 'parts',
      doc: 'Each leg is marked into so many equal parts, which makes one cut fewer.',
      default: 4,
      range: [1, 1000],
      integer: true,
    },
  ],
  pathOf: (points, closed, { parts }) => POLYLINE.pathOf(sawCorners(points, closed, Number(parts)), closed, {}),
};

/**
 * What is left of the polygon. The legs of a corner B reach to the middles A and C of its edges, or to an open end. The
 * cuts at the marks s and t cross at (1 - s)(1 - t) A + (s + t - 2 s t) B + s t C.
 */
function sawCorners(points: Points, closed: boolean, parts: number): Points {
  const count = points.length / 3;
  if (count * parts > MOST_CUTS) {
    const counts = `${formatCount(count * parts)} cuts; the limit is ${formatCount(MOST_CUTS)}`;
    throw new InputError('too-large', `The curve would have ${counts}.`);
  }
  const left: number[] = closed ? [] : [...pointAt(points, 0)];
  for (let corner = closed ? 0 : 1; corner < (closed ? count : count - 1); corner++) {
    const indices = [wrap(corner - 1, count), corner, wrap(corner + 1, count)];
    const [back, forth] = [corner === 1, corner === count - 2].map((isEnd) => (isEnd && !closed ? 1 : 0.5));
    for (let mark = 0; mark < parts; mark++) {
      const [s, t] = [mark / parts, (mark + 1) / parts];
      const [before, after] = [back * (1 - s) * (1 - t), forth * s * t];
      left.push(...weightedSum(points, indices, [before, 1 - before - after, after]));
    }
  }
  if (!closed) left.push(...pointAt(points, count - 1));
  return Float64Array.from(left);
}
