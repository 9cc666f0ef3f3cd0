import { InputError } from '../../numerics/input-error';
import { type BinaryRule, LIMIT_LEVEL, limitAt, mixByRule, type Taps } from '../binary-limit';
import { fourPointWeights } from '../four-point-rule';
import { assertEnoughPoints, type Line, type Mix, tabulate } from '../line';
import { axisOfMask, childrenOf, isSymmetric, maskIn, parentsOf, type Range } from '../mask';
import { type CurveScheme, evenBreaks } from '../path';

export const MASK_ENDS = {
  name: 'ends',
  doc: 'What happens where it is open.',
  default: 'mirrored',
  words: {
    mirrored: 'The points go on as their reflection in the end, which a symmetric mask then reaches',
    free: 'It stops where the mask runs out of points',
  },
} as const;

/** The general binary scheme (Qu 1990, section 2.2). */
export const MASK: CurveScheme = {
  description: 'The limit of a subdivision mask of your own, as in `mask([1, 4, 6, 4, 1])`.',
  hasPolygon: true,
  options: [
    {
      name: 'weights',
      doc: 'What one point gives to the new points round it, with any common divisor. For a grid it may be a list of rows.',
      default: 'cubic',
      words: { chaikin: '`[1, 3, 3, 1]`', cubic: '`[1, 4, 6, 4, 1]`', quartic: '`[1, 5, 10, 10, 5, 1]`' },
      lists: 2,
    },
    MASK_ENDS,
  ],
  pathOf(points, closed, options) {
    const line = { count: points.length / 3, closed, options };
    const mask = curveMaskOf(line);
    const rule = ruleOfMask(mask);
    const { width, middle, shift } = axisOfMask(mask);
    const [from, to] = isFree(mask, line)
      ? [width - 2 - middle - shift, line.count - middle - shift]
      : [0, closed ? line.count : line.count - 1];
    return {
      breaks: evenBreaks(Math.round(to - from)),
      at: (t) => limitAt(rule, points, line, from + t * (to - from), to - from),
    };
  },
  step(line) {
    const mask = curveMaskOf(line);
    // The new points of a mask of even width straddle the ends, so they are no longer their own mirror.
    const ends = line.closed || mask.length % 2 === 1 ? line.options.ends : 'free';
    return { mixes: mixesByMask(mask, line), options: { ...line.options, ends } };
  },
};

function curveMaskOf(line: Line): number[] {
  const [row, ...others] = maskIn(line.options);
  if (others.length > 0) {
    throw new InputError('bad-mask', "A curve's mask is one list of numbers. Several rows are for `subdivide_grid`.");
  }
  const mask = row.slice(row.findIndex(Boolean), row.findLastIndex(Boolean) + 1);
  if (isFree(mask, line)) assertEnoughPoints(line.count, mask.length - 1, 'With free ends, a curve of this mask');
  return mask;
}

/** A mirror would not bring a lopsided mask to the end, so such a one has free ends. */
function isFree(mask: readonly number[], { closed, options }: Line): boolean {
  return !closed && (options.ends === 'free' || !isSymmetric(mask));
}

function ruleOfMask(mask: readonly number[]): BinaryRule {
  const axis = axisOfMask(mask);
  const taps = [0, 1].map((index): Taps => {
    const [first, last] = parentsOf([index, index], axis);
    return { offset: first, weights: tabulate(first, last, (old) => mask[index + axis.middle - 2 * old]) };
  });
  return { shift: axis.shift, tapsOf: (index) => taps[index - 2 * Math.floor(index / 2)] };
}

/** One step, to the points that the same stretch of the curve needs. */
export function mixesByMask(mask: readonly number[], line: Line): Mix[] {
  const last = line.count - 1;
  let range: Range;
  if (line.closed) range = [0, 2 * last + 1];
  else if (isFree(mask, line)) range = childrenOf([0, last], axisOfMask(mask));
  else range = mask.length % 2 === 1 ? [0, 2 * last] : [2 - mask.length / 2, 2 * last - 1 + mask.length / 2];
  const rule = ruleOfMask(mask);
  return tabulate(...range, (index) => mixByRule(rule, index, line));
}

/** The curves of the surface scheme `four_point`, with its end rule. */
export const FOUR_POINT: CurveScheme = {
  description: 'The 4-point scheme, which passes through the points, with a tension.',
  options: [
    {
      name: 'tension',
      doc: 'How far new points bulge. At 0 the edges stay straight, and 1/16 reproduces cubics.',
      default: 1 / 16,
      range: [-0.45, 0.45],
    },
  ],
  pathOf(points, closed, options) {
    const line = { count: points.length / 3, closed, options };
    const rule = fourPointRule(line);
    const spans = closed ? line.count : line.count - 1;
    return { breaks: evenBreaks(spans), at: (t) => limitAt(rule, points, line, t * spans, spans) };
  },
  step(line) {
    const rule = fourPointRule(line);
    const last = 2 * line.count - (line.closed ? 1 : 2);
    return { mixes: tabulate(0, last, (index) => mixByRule(rule, index, line)), options: line.options };
  },
};

/** Away from the ends. */
export function fourPointMask(tension: number): number[] {
  const [, outer, inner] = fourPointWeights(tension, 2, 2);
  return [outer, 0, inner, 1, inner, 0, outer];
}

const KEPT: Taps = { offset: 0, weights: [1] };

function fourPointRule({ count, closed, options }: Line): BinaryRule {
  const taps = tabulate(0, 2, (before) =>
    tabulate(0, 2, (after): Taps => {
      const weights = fourPointWeights(Number(options.tension), before, after);
      const first = weights.findIndex(Boolean);
      return { offset: first - 2, weights: weights.slice(first, weights.findLastIndex(Boolean) + 1) };
    }),
  );
  const lasts = tabulate(0, LIMIT_LEVEL, (level) => (count - 1) * 2 ** level);
  return {
    shift: 0,
    bounded: !closed,
    tapsOf(index, level) {
      const before = Math.floor(index / 2);
      if (index === 2 * before) return KEPT;
      return closed ? taps[2][2] : taps[Math.min(before, 2)][Math.min(lasts[level] - before - 1, 2)];
    },
  };
}
