import { expect, it } from 'vitest';
import { deviationAtSites, deviationFromCage } from '../../src/analysis/deviation';
import { translatePoints } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { seededPoints } from '../support/mesh-distance';
import { cube, grid, randomNumbers, range } from '../support/shapes';

it('takes the given values at the sites, and has no jumps between them', () => {
  const random = randomNumbers(3);
  const sites = Float64Array.from(range(90), random);
  const values = Float64Array.from(range(30), random);
  const deviation = deviationAtSites('the sites', sites, values);
  expect(deviation.at(sites)).toEqual(values);
  expect(deviation.max).toBe(Math.max(...values));
  const line = deviation.at(Float64Array.from(range(5000).flatMap((i) => [i / 5000, 0.4, 0.5])));
  expect(Math.max(...line.slice(1).map((value, i) => Math.abs(value - line[i])))).toBeLessThan(0.005);
  expect(deviationAtSites('nothing', new Float64Array(0), new Float64Array(0)).at(sites)[0]).toBe(0);
});

it('measures the gap between parallel sheets', () => {
  const sheet = grid(2, 2, () => 0);
  const lifted = { ...sheet, positions: translatePoints(sheet.positions, [0, 0, 0.25]) };
  const { max, rms, at } = deviationFromCage('the sheet', lifted, sheet);
  for (const value of [max, rms, ...at(lifted.positions)]) expect(value).toBeCloseTo(0.25, 9);
});

it('does not show the facets that it measures with', () => {
  const { max, at } = deviationFromCage('itself', cube(), cube());
  expect(max).toBeLessThan(1e-9);
  expect(Math.max(...at(Float64Array.from(seededPoints(limitSurfaceOf(cube()), 500).flat())))).toBeLessThan(2e-5);
});
