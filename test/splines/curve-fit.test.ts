import { describe, expect, it } from 'vitest';
import { Cancelled } from '../../src/numerics/task';
import { length, pointAt, subtract, unit } from '../../src/numerics/vector';
import { pointOnCurve } from '../../src/splines/curve';
import { fitCurve } from '../../src/splines/curve-fit';
import { expectNear } from '../support/geometry';
import { flat, samplesOf } from './support';

const onCircle = (t) => [Math.cos(t), Math.sin(t), 0];
const SEMICIRCLE = samplesOf(onCircle, 101, 0, Math.PI);
const countOf = ({ curve }) => curve.positions.length / 3;
const radialError = ({ curve }) =>
  Math.max(...Array.from({ length: 401 }, (_, i) => Math.abs(length(pointOnCurve(curve, i / 400)) - 1)));

describe('a fit to 101 samples of a semicircle', () => {
  it.each([
    [4, 3.5e-2],
    [6, 1.1e-2],
    [8, 5.4e-3],
    [12, 1.9e-3],
    [16, 1e-3],
  ])('with %i control points is within %f', (count, reference) => {
    const fit = fitCurve(SEMICIRCLE, { tolerance: 0, fewest: count, most: count });
    expect([countOf(fit), fit.stop]).toEqual([count, 'count']);
    expect(radialError(fit)).toBeLessThan(reference);
  });

  it('meets 3e-3 with at most 14 points and exact ends, and reports its true error', () => {
    const fit = fitCurve(SEMICIRCLE, { tolerance: 3e-3 });
    expect(fit.stop).toBe('tolerance');
    expect(countOf(fit)).toBeLessThanOrEqual(14);
    expect(radialError(fit)).toBeLessThan(3e-3);
    expectNear(fit.maxError / radialError(fit), 1, 0.05);
    expect([0, 1].map((t) => pointOnCurve(fit.curve, t))).toEqual([0, 100].map((i) => pointAt(SEMICIRCLE, i)));
  });

  it('leaves its ends along given tangents', () => {
    const fit = fitCurve(SEMICIRCLE, {
      tolerance: 3e-3,
      tangents: [
        [0, 1, 0],
        [0, 1, 0],
      ],
    });
    const point = (i) => pointAt(fit.curve.positions, (i + countOf(fit)) % countOf(fit));
    expectNear(
      [...unit(subtract(point(1), point(0))), ...unit(subtract(point(-2), point(-1)))],
      [0, 1, 0, 0, 1, 0],
      1e-11,
    );
    expect(radialError(fit)).toBeLessThan(3.1e-3);
  });
});

it('fits a ring without a seam', () => {
  const fit = fitCurve(samplesOf(onCircle, 61, 0, 2 * Math.PI).slice(0, -3), { tolerance: 1e-3, closed: true });
  expect(countOf(fit)).toBeLessThanOrEqual(8);
  expect(radialError(fit)).toBeLessThan(1.05e-3);
});

it('averages noise out', () => {
  const noisy = samplesOf(onCircle, 200, 0, 3).map((value, i) => value + (i % 3 < 2 ? 0.003 * Math.sin(i * i) : 0));
  const fit = fitCurve(noisy, { tolerance: 0.008 });
  expect(countOf(fit)).toBeLessThan(15);
  expect(radialError(fit)).toBeLessThan(0.006);
});

it('passes through few uneven points, and takes two', () => {
  const points = flat([
    [0, 0, 0],
    [1, 1, 0],
    [2, 0, 0],
    [3, 1, 0],
    [4, 0, 0],
    [9, 3, 1],
  ]);
  expect(fitCurve(points, { tolerance: 1e-4 }).stop).toBe('tolerance');
  const [x, y] = pointOnCurve(fitCurve(points.slice(0, 6), { tolerance: 1e-4 }).curve, 0.5);
  expectNear([x, y], [0.5, 0.5], 1e-6);
});

it('says that it stopped because the points are in no order', () => {
  const scattered = flat(Array.from({ length: 100 }, (_, i) => [Math.sin(i * i), Math.sin(1.7 * i * i), 0]));
  expect(fitCurve(scattered, { tolerance: 1e-3, most: 20 }).stop).toBe('order');
});

it('says that it stopped because more points do not help', () => {
  const rough = flat(Array.from({ length: 301 }, (_, i) => [i / 300, i % 300 === 0 ? 0 : 1e-5 * (-1) ** i, 0]));
  expect(fitCurve(rough, { tolerance: 1e-6 })).toMatchObject({ stop: 'stalled', curve: { positions: { length: 12 } } });
});

it('can be cancelled', () => {
  const step = () => {
    throw new Cancelled();
  };
  expect(() => fitCurve(SEMICIRCLE, { tolerance: 1e-9 }, { step })).toThrow(Cancelled);
});
