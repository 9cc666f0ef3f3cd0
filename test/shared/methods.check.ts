import { expect, it } from 'vitest';
import { interpolate } from '../../src/modeling/interpolation/interpolate';
import { diagonalOf } from '../../src/numerics/vector';
import { expectThrough } from '../modeling/interpolation/support';
import { loadCage, referenceCages } from './reference';

it('interpolates the car fairly to 1e-9', () => {
  const car = loadCage('opensubdiv/catmark_car.obj');
  const fit = interpolate(car);
  expect(fit.shortfall).toBeUndefined();
  expectThrough(fit.cage, car, undefined, 1e-9);
});

it('interpolates the pawn similarly, without the fold that cross products alone give its collar', () => {
  const pawn = loadCage('opensubdiv/catmark_pawn.obj');
  const fit = interpolate(pawn, { method: 'similar' });
  expect(fit.warnings).toEqual([]);
  expectThrough(fit.cage, pawn, undefined, 1e-12);
});

const small = [...referenceCages(/^(catmark|loop)/)].filter(([, cage]) => cage.faceVertices.length < 120);

it.each(['fair', 'similar', 'doo_sabin'])('the method %s meets every small cage, and stays near it', (method) => {
  expect(small.length).toBeGreaterThan(30);
  for (const [name, cage] of small) {
    const fit = interpolate(cage, { method });
    const diagonal = diagonalOf(cage.positions);
    expect(fit.shortfall, name).toBeUndefined();
    expect(fit.maxError, name).toBeLessThan(1e-12 * diagonal);
    expect(diagonalOf(fit.cage.positions), name).toBeLessThan(3 * diagonal);
  }
});
