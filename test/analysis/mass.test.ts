import { expect, it } from 'vitest';
import { curvatureAt } from '../../src/analysis/curvature';
import { measureSurface } from '../../src/analysis/mass';
import { withPositions } from '../../src/mesh/cage';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { createTessellator } from '../../src/subdivision/tessellator';
import { expectNear, volumeOf } from '../support/geometry';
import { bipyramid, cageOf, cube, jittered, prism } from '../support/shapes';

it('gives the known area and volume of the smooth cube', () => {
  const { area, volume } = measureSurface(limitSurfaceOf(cube()));
  expectNear([area, volume], [9.197586, 2.620419], 1e-6);
});

it('gives the area and volume of a prism under the bilinear scheme', () => {
  const { area, volume } = measureSurface(limitSurfaceOf(prism(6, { scheme: 'bilinear' })));
  expectNear([area, volume], [3 * Math.sqrt(3) + 12, 3 * Math.sqrt(3)], 1e-12);
});

it('agrees with extrapolated tessellations of a creased Loop surface', () => {
  const cage = bipyramid(7, {
    scheme: 'loop',
    creases: [
      [0, 1, 2.5],
      [1, 2, Infinity],
    ],
  });
  const [coarse, fine] = [6, 7].map((level) => {
    const { positions, indices } = createTessellator(cage, { level }).tessellateExactly(cage.positions);
    return volumeOf(positions, indices);
  });
  expectNear(measureSurface(limitSurfaceOf(cage)).volume, (4 * fine - coarse) / 3, 1e-6);
});

it('has positive curvature on a convex surface, and none at an extraordinary vertex', () => {
  const surface = limitSurfaceOf(cube());
  expect(curvatureAt(surface.evaluate(0, 0.4, 0.3)).min).toBeGreaterThan(0.5);
  expect(curvatureAt(surface.evaluate(0, 0, 0))).toBeUndefined();
});

it('spends no effort on faces without area', () => {
  const line = cageOf(
    [
      [0, 0, 0],
      [0.3, 0.7, 1.1],
      [0.9, 2.1, 3.3],
      [0.6, 1.4, 2.2],
    ],
    [[0, 1, 2, 3]],
  );
  const speck = jittered(withPositions(cube(), new Float64Array(24).fill(5)), 1e-14);
  for (const cage of [line, speck]) {
    let cells = 0;
    expectNear(measureSurface(limitSurfaceOf(cage), { step: () => cells++ }).area, 0, 1e-14);
    expect(cells).toBeLessThan(3000);
  }
});
