import { describe, expect, it } from 'vitest';
import { UNWATCHED } from '../../src/numerics/task';
import { diagonalOf, distance } from '../../src/numerics/vector';
import { pointOnCurve } from '../../src/splines/curve';
import { followFunction } from '../../src/splines/follow-function';

describe('followFunction', () => {
  it.each([
    ['a ring', (t) => [Math.cos(t), Math.sin(t), 0.2 * Math.sin(13 * t)], 0, 2 * Math.PI, true],
    ['an uneven speed, backwards', (t) => [Math.exp(t), t * t, Math.sin(t * t)], 3, -1, false],
    ['a kink', (t) => [t, Math.abs(t - 0.3), 0], -1, 1, false],
  ])('keeps the t of %s', (_, at, from, to, closed) => {
    const { curve } = followFunction(at, { from, to }, UNWATCHED);
    expect(curve.closed).toBe(closed);
    const gaps = Array.from({ length: 1001 }, (_, k) =>
      distance(pointOnCurve(curve, k / 1000), at(from + (k / 1000) * (to - from))),
    );
    expect(Math.max(...gaps)).toBeLessThan(1e-9 * diagonalOf(curve.positions));
  });

  it.each([
    ['stops', (t) => [t ** 3, t ** 2, 0]],
    ['jumps', (t) => [t, Number(t > 0.3), 0]],
    ['is infinitely fast', (t) => [t, Math.sqrt(t), 0]],
  ])('gives up on a function that %s', (_, at) => {
    expect(followFunction(at, { from: 0, to: 1 }, UNWATCHED)).toBeUndefined();
  });
});
