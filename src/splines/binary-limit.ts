import { add, type Points, scale, subtract, pointAt, type Vector, weightedSum, ZERO } from '../numerics/vector';
import { continued, type Line, type Mix, mixOf } from './line';
import type { CurvePoint } from './path';

/** New point k is these weights on the old points from `floor(k / 2) + offset` on. */
export interface Taps {
  readonly offset: number;
  readonly weights: readonly number[];
}

/** A step that doubles the points of a line. */
export interface BinaryRule {
  /** The place x among the old points is the place 2 x + shift among the new. */
  readonly shift: number;
  /** Set when the rule has end rules of its own, and so no points beyond the ends. */
  readonly bounded?: boolean;
  tapsOf(index: number, level: number): Taps;
}

/** With the 17 bits of a point's index, the indices of this level are still exact. */
export const LIMIT_LEVEL = 32;

export function mixByRule(rule: BinaryRule, index: number, line: Line): Mix {
  const { offset, weights } = rule.tapsOf(index, 0);
  return mixOf(Math.floor(index / 2) + offset, weights, (old) => continued(old, line));
}

/**
 * The limit at the place x, counted in points, by refining only the few points that it depends on. The velocity is that
 * of the last polygon, times `rate`. The acceleration is left zero, since most such curves have none.
 */
export function limitAt(rule: BinaryRule, points: Points, line: Line, x: number, rate: number): CurvePoint {
  let place = x;
  for (let level = 0; level < LIMIT_LEVEL; level++) place = 2 * place + rule.shift;
  const edge = Math.min(Math.floor(place), rule.bounded ? (line.count - 1) * 2 ** LIMIT_LEVEL - 1 : Infinity);
  const { firsts, lasts } = windowsAbove(rule, edge);

  let window: number[] = [];
  for (let index = firsts[0]; index <= lasts[0]; index++) {
    const { indices, weights } = continued(index, line);
    window.push(...weightedSum(points, indices, weights));
  }
  let anchor: Vector = ZERO;
  for (let level = 0; level < LIMIT_LEVEL; level++) {
    // The window is kept relative to a point of its own, so that its differences keep their digits as it shrinks.
    const [x0, y0, z0] = window;
    anchor = add(anchor, [x0, y0, z0]);
    const next: number[] = [];
    for (let index = firsts[level + 1]; index <= lasts[level + 1]; index++) {
      const { offset, weights } = rule.tapsOf(index, level);
      let [sumX, sumY, sumZ] = [0, 0, 0];
      for (let k = 0, at = 3 * (Math.floor(index / 2) + offset - firsts[level]); k < weights.length; k++, at += 3) {
        sumX += weights[k] * (window[at] - x0);
        sumY += weights[k] * (window[at + 1] - y0);
        sumZ += weights[k] * (window[at + 2] - z0);
      }
      next.push(sumX, sumY, sumZ);
    }
    window = next;
  }
  const along = subtract(pointAt(window, 1), pointAt(window, 0));
  return {
    position: add(anchor, add(pointAt(window, 0), scale(along, place - edge))),
    velocity: scale(along, rate * 2 ** LIMIT_LEVEL),
    acceleration: ZERO,
  };
}

/** For each level, the first and the last point that an edge of the last level depends on. */
function windowsAbove(rule: BinaryRule, edge: number): Record<'firsts' | 'lasts', number[]> {
  const firsts = Array<number>(LIMIT_LEVEL + 1).fill(Infinity);
  const lasts = Array<number>(LIMIT_LEVEL + 1).fill(-Infinity);
  firsts[LIMIT_LEVEL] = edge;
  lasts[LIMIT_LEVEL] = edge + 1;
  for (let level = LIMIT_LEVEL - 1; level >= 0; level--) {
    for (let index = firsts[level + 1]; index <= lasts[level + 1]; index++) {
      const { offset, weights } = rule.tapsOf(index, level);
      const first = Math.floor(index / 2) + offset;
      firsts[level] = Math.min(firsts[level], first);
      lasts[level] = Math.max(lasts[level], first + weights.length - 1);
    }
  }
  return { firsts, lasts };
}
