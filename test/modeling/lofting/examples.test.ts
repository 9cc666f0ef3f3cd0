import { describe, expect, test } from 'vitest';
import { angleBetween, DEGREE } from '../../../src/numerics/directions';
import { dot, pointAt } from '../../../src/numerics/vector';
import { sizeOfCurves } from '../../../src/splines/networks/build';
import { evaluate, EXAMPLES } from '../../language/support';
import { limitMesh } from '../reconstruction/support';
import { measureOnCurves } from './support';

describe.each([
  ['hull', 'lofted', [3, 4]],
  ['hull', 'combined', [3, 4]],
  ['pebble', 'combined', [3, 4, 5, 6]],
])('%s.cage under %s', (name, method, sides) => {
  const model = evaluate(EXAMPLES[`${name}.cage`].replace(/loft\(lines.*\)/, `loft(lines, method: ${method})`));
  const [network, cage] = ['lines', name].map((own) => model.definitions.find((item) => item.name === own)!.shape);

  test(`has loops of ${sides} sides, and no diagnostics`, () => {
    expect(model.diagnostics).toEqual([]);
    expect(cage.scheme).toBe(method);
    expect([...new Set(network.loops.map((loop) => loop.length))].sort()).toEqual(sides);
  });

  test('holds its curves, and is smooth across them', () => {
    const { off, jump } = measureOnCurves(cage, network.curves, 5);
    expect(off).toBeLessThan(1e-8 * sizeOfCurves(network.curves));
    expect(jump).toBeLessThan(0.1);
  });

  test('has no folds', () => {
    const { points, normals, indices, facings } = limitMesh(cage, 1);
    const tilts = facings().flatMap((facing, face) =>
      [0, 1, 2].map((k) => angleBetween(facing, pointAt(normals, indices[3 * face + k]))),
    );
    expect(tilts.reduce((a, b) => Math.max(a, b))).toBeLessThan(40 * DEGREE);
    // Both are convex enough to face away from a point inside.
    expect(points.every(([x, y, z], vertex) => dot([x, y, z - 0.3], pointAt(normals, vertex)) > 0)).toBe(true);
  });
});
