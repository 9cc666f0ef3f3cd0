import { expect, it } from 'vitest';
import { angleBetween } from '../../../src/numerics/directions';
import { pointAt } from '../../../src/numerics/vector';
import { limitSurfaceOf } from '../../../src/subdivision/limit-surface';
import { BOX, evaluate } from '../../language/support';
import { expectNear } from '../../support/geometry';

function resultOf(expression) {
  const model = evaluate(`${BOX}let result = ${expression}`);
  return {
    ...model.definitions.at(-1),
    problems: model.diagnostics.map(({ severity, code }) => `${severity} ${code}`),
  };
}

it('sets a point, a tangent and a normal inside a face', () => {
  const { shape, report, problems } = resultOf(`interpolate(box, method: similar,
    points: [[lid, 0.25, 0.25, (-0.6, -0.6, 1.5)]],
    u_tangents: [[lid, 0.25, 0.25, (1, 0.1, 0.4)]],
    normals: [[lid, 0.25, 0.25, (-0.4, 0, 1)]])`);
  // The lid is face 1, so its first quarter is face 4.
  const { position, du, normal } = limitSurfaceOf(shape).evaluate(4, 0.5, 0.5);
  expectNear(position, [-0.6, -0.6, 1.5], 1e-12);
  expectNear([angleBetween(du, [1, 0.1, 0.4]), angleBetween(normal, [-0.4, 0, 1])], [0, 0], 1e-9);
  expect(report.deviation.from).toBe('the 9 points');
  expect(problems).toEqual([]);
});

it('sets a fullness at a named vertex', () => {
  // Point 6 of the cut cage is the lid's corner at g.
  const { shape } = resultOf('interpolate(box, method: doo_sabin, fullness: [[g, 0.5]])');
  expectNear(pointAt(shape.positions, 6), [0.875, 0.875, 1.25], 1e-11);
});

it('reports how far stretching has moved the surface', () => {
  const stretched = resultOf('stretch(box, 1.4, keep: lid, levels: 2, band: 1)');
  expect(stretched.problems).toEqual(['warning strong-stretch']);
  // The base is scaled exactly, and the middle of the lid is not.
  const [base, lid] = stretched.report.deviation.at(
    Float64Array.from([0, 1].flatMap((face) => limitSurfaceOf(stretched.shape).evaluate(16 * face + 2, 0, 0).position)),
  );
  expect(base).toBeLessThan(1e-4);
  expect(lid).toBeGreaterThan(0.05);
});
