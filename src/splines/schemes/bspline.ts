import { InputError } from '../../numerics/input-error';
import {
  finerPoint,
  HIGHEST_DEGREE,
  insertKnots,
  knotAt,
  mergeKnots,
  pathOfSpline,
  type Spline,
  splitSpans,
} from '../knots';
import { areHalves, assertEnoughPoints, continued, type Cuts, type Line, type Step, tabulate, wrap } from '../line';
import { boxSplineMask } from '../mask';
import type { CurveScheme } from '../path';
import { mixesByMask } from './masks';

export const BSPLINE: CurveScheme = {
  description: 'A B-spline with these control points. By default it is cubic, like a Catmull-Clark crease.',
  hasPolygon: true,
  hasKnots: true,
  options: [
    { name: 'degree', doc: 'One less than its order.', default: 3, range: [1, HIGHEST_DEGREE], integer: true },
    {
      name: 'knots',
      doc: 'A list in ascending order: as many as points plus degree plus 1, or points plus 1 for a closed curve.',
      default: 'even',
      words: { even: 'Evenly spaced' },
      lists: 1,
    },
    {
      name: 'ends',
      doc: 'What happens where it is open, with even knots.',
      default: 'mirrored',
      words: {
        mirrored: 'The points go on as their reflection in the end, which the curve reaches without bending',
        clamped: 'The end knots repeat, as is usual in CAD',
        free: 'It stops short of the end points',
      },
    },
  ],
  pathOf: (points, closed, options) => pathOfSpline(splineOf({ count: points.length / 3, closed, options }), points),
  step(line, cuts): Step {
    const { closed, options } = line;
    const spline = splineOf(line);
    const { degree } = spline;
    const isEven = options.knots === 'even' && areHalves(cuts);
    const isMirrored = !closed && options.knots === 'even' && options.ends === 'mirrored';
    if (isEven && isMirrored && degree % 2 === 1) {
      return { mixes: mixesByMask(boxSplineMask(degree + 1)[0], line), options };
    }
    const { mixes, knots } = closed ? refineRing(line, spline, cuts) : refineOpen(spline, cuts, isMirrored);
    return { mixes, options: isEven && !isMirrored ? options : { degree, knots } };
  },
};

function splineOf(line: Line): Spline {
  const { count, closed, options } = line;
  const degree = Number(options.degree);
  const shifted = (ghosts: number): Spline['pointOf'] => {
    return (index) => continued(index - ghosts, line);
  };
  if (closed) {
    const period = givenKnots(line) ?? tabulate(0, count, (index) => index);
    // Enough on both sides for every point of a finer ring.
    const ghosts = 2 * degree + 1;
    const knots = unroll(period, degree, -ghosts, count + ghosts - 1);
    assertMultiplicity(knots, degree, -Infinity, Infinity);
    return { degree, knots, from: period[0], to: period[count], pointOf: shifted(ghosts) };
  }
  if (options.knots === 'even' && options.ends === 'mirrored') {
    const ghosts = degree >> 1;
    const knots = tabulate(-ghosts, count + ghosts + degree, (index) => index - (degree + 1) / 2);
    return { degree, knots, from: 0, to: count - 1, pointOf: shifted(ghosts) };
  }
  assertEnoughPoints(count, degree + 1, `An open B-spline of degree ${degree} with such ends`);
  const evenKnot = (index: number): number =>
    options.ends === 'free' ? index : Math.min(Math.max(index, 0), count - degree);
  const knots = givenKnots(line) ?? tabulate(-degree, count, evenKnot);
  const [from, to] = [knots[degree], knots[count]];
  if (from === to) throw badKnots(`The curve runs from knot ${degree} to knot ${count}, but both are ${from}.`);
  assertMultiplicity(knots, degree, from, to);
  return { degree, knots, from, to, pointOf: shifted(0) };
}

function givenKnots({ count, closed, options }: Line): readonly number[] | undefined {
  if (typeof options.knots !== 'object') return undefined;
  const knots = options.knots as readonly number[];
  if (options.ends !== 'mirrored') throw badKnots("The knots decide the ends. Leave out 'ends' or 'knots'.");
  const needed = count + 1 + (closed ? 0 : Number(options.degree));
  if (knots.length !== needed) {
    const kind = closed ? 'A closed B-spline' : `An open B-spline of degree ${options.degree}`;
    throw badKnots(`${kind} with ${count} points needs ${needed} knots, but has ${knots.length}.`);
  }
  const range = knots[needed - 1] - knots[0];
  knots.slice(1).forEach((knot, k) => {
    if (knot < knots[k]) throw badKnots(`The knots must ascend, but ${knot} follows ${knots[k]}.`);
    if (knot > knots[k] && knot - knots[k] < 1e-13 * range) {
      throw badKnots(`The knots ${knots[k]} and ${knot} are too near to tell apart. Make them equal.`);
    }
  });
  if (!(range > 1e-100 && range < 1e100)) throw badKnots('The knots must cover a range from 1e-100 to 1e100.');
  return knots;
}

function assertMultiplicity(knots: readonly number[], degree: number, from: number, to: number): void {
  const torn = knots.find((knot, k) => knot > from && knot < to && knots[k + degree] === knot);
  if (torn === undefined) return;
  throw badKnots(`The knot ${torn} comes more often than the degree, ${degree}, which would tear the curve.`);
}

function badKnots(message: string): InputError {
  return new InputError('bad-knots', message);
}

/** The knots of a ring's points `first` to `last`. Point i is centred on knot i, or for an even degree on span i. */
function unroll(period: readonly number[], degree: number, first: number, last: number): number[] {
  const count = period.length - 1;
  const lead = (degree + 1) >> 1;
  const length = period[count] - period[0];
  return tabulate(first - lead, last - lead + degree + 1, (index) => {
    // Knots that equal the last must come out equal to the first of the next round, whatever the rounding.
    const isLast = period[wrap(index, count)] === period[count];
    const round = Math.floor(index / count) + Number(isLast);
    return period[isLast ? 0 : wrap(index, count)] + round * length;
  });
}

function addedKnots(spline: Spline, spans: readonly number[], cuts: Cuts): number[] {
  return 'at' in cuts ? cuts.at.map((t) => knotAt(spline, t)) : splitSpans(spans, cuts.ratios);
}

function refineRing(line: Line, spline: Spline, cuts: Cuts): ReturnType<typeof insertKnots> {
  const period = givenKnots(line) ?? tabulate(0, line.count, (index) => index);
  const knots = mergeKnots(period, addedKnots(spline, period, cuts));
  const last = knots.length - 2;
  const finer = unroll(knots, spline.degree, 0, last);
  assertMultiplicity(finer, spline.degree, -Infinity, Infinity);
  return { mixes: tabulate(0, last, (index) => finerPoint(spline, finer, index)), knots };
}

/** Mirrored ends become clamped ones, so that the new points end where the curve does. */
function refineOpen(spline: Spline, cuts: Cuts, isMirrored: boolean): ReturnType<typeof insertKnots> {
  const { degree, knots, from, to } = spline;
  const spans = isMirrored ? [from, ...knots.filter((knot) => knot > from && knot < to), to] : knots;
  const missing = (end: number): number[] => Array<number>(degree + Number(!knots.includes(end))).fill(end);
  const clamps = isMirrored ? [from, to].flatMap(missing) : [];
  const refined = insertKnots(spline, [...addedKnots(spline, spans, cuts), ...clamps]);
  assertMultiplicity(refined.knots, degree, from, to);
  return refined;
}

export const BEZIER: CurveScheme = {
  description: 'One Bézier curve with these control points, or a chain of them of a given degree.',
  hasPolygon: true,
  hasKnots: true,
  options: [
    {
      name: 'degree',
      doc: 'Of each piece. A piece shares its last point with the next.',
      default: 'whole',
      range: [1, HIGHEST_DEGREE],
      integer: true,
      words: { whole: 'All points make one piece' },
    },
  ],
  pathOf: (points, closed, options) => pathOfSpline(chainOf({ count: points.length / 3, closed, options }), points),
  step(line, cuts): Step {
    const spline = chainOf(line);
    const { degree } = spline;
    const joints = [...new Set(addedKnots(spline, spline.knots, cuts))].filter((knot) => !Number.isInteger(knot));
    const { mixes } = insertKnots(
      spline,
      joints.flatMap((knot) => Array<number>(degree).fill(knot)),
    );
    return { mixes: line.closed ? mixes.slice(0, -1) : mixes, options: { degree } };
  },
};

/** Bézier pieces are a B-spline whose knots repeat as often as the degree. */
function chainOf(line: Line): Spline {
  const edges = line.closed ? line.count : line.count - 1;
  const degree = line.options.degree === 'whole' ? edges : Number(line.options.degree);
  if (degree > HIGHEST_DEGREE) {
    const message = `One Bézier curve would have the degree ${degree}; the limit is ${HIGHEST_DEGREE}.`;
    throw new InputError('too-large', `${message} Give the degree of its pieces, as in bezier(degree: 3).`);
  }
  if (edges % degree !== 0) {
    const needed = `a multiple of ${degree}${line.closed ? '' : ', plus 1'}`;
    const message = `Bézier pieces of degree ${degree} need a number of points that is ${needed}, not ${line.count}.`;
    throw new InputError('bad-curve', message);
  }
  const to = edges / degree;
  const knots = tabulate(-degree, edges + 1, (index) => Math.min(Math.max(Math.ceil(index / degree), 0), to));
  return { degree, knots, from: 0, to, pointOf: (index) => continued(index, line) };
}
