import { describe, expect, it } from 'vitest';
import { checkCage } from '../../src/mesh/validate';
import { reconstruct } from '../../src/modeling/reconstruction/reconstruct';
import { angleBetween, DEGREE } from '../../src/numerics/directions';
import { length, pointAt } from '../../src/numerics/vector';
import { createCircle } from '../../src/splines/circle';
import { largest, limitMesh } from '../modeling/reconstruction/support';
import { arc, cutPrismCurves, hullCurves, networkOf, torusCurves } from '../splines/support';
import { closureOf, volumeOf } from '../support/geometry';
import { range } from '../support/shapes';

// These need no reference data, but are too slow for the unit tests.
describe('a fair surface', () => {
  const offSphere = (point) => length(point) - 1;
  const meridians = range(6).map((k) =>
    arc([0, 0, 1], [Math.cos((k * Math.PI) / 3), Math.sin((k * Math.PI) / 3), 0], [0, 0, -1]),
  );

  it.each([
    ['three great circles', range(3).map((axis) => createCircle([0, 0, 0], 1, [0, 0, 0].with(axis, 1))), offSphere, 2],
    ['loops of 3 to 6 sides, with a curve that ends on another', cutPrismCurves(), offSphere, 2],
    ['six curves at a junction', meridians, offSphere, 2],
    ['a torus', torusCurves(5, 4), ([x, y, z]) => Math.hypot(Math.hypot(x, y) - 2, z) - 0.7, 0],
  ])('follows %s', (name, curves, offset, euler) => {
    const { cage, jumps, cautions } = reconstruct(networkOf(curves), {
      controlPoints: name === 'a torus' ? 5 : undefined,
    });
    const mesh = limitMesh(cage, 1);
    expect([...checkCage(cage), ...cautions]).toEqual([]);
    expect(closureOf(mesh)).toMatchObject({ open: [], euler });
    expect(volumeOf(mesh.positions, mesh.indices)).toBeGreaterThan(0);
    expect(largest(mesh.points, offset)).toBeLessThan(0.025);
    expect([jumps.near < 4 * DEGREE, jumps.far < 1e-6]).toEqual([true, true]);
  });

  it('leaves a hull open, with a crease at its keel alone', () => {
    const { cage, cautions } = reconstruct(networkOf(hullCurves()));
    const mesh = limitMesh(cage, 1);
    expect([closureOf(mesh).euler, cautions]).toEqual([1, []]);
    const jumps = Array.from(mesh.splitSources, (source, k) => [
      mesh.points[source][1],
      angleBetween(pointAt(mesh.normals, source), pointAt(mesh.normals, mesh.weldedCount + k)),
    ]);
    expect(largest(jumps, ([y, jump]) => (Math.abs(y) > 1e-6 ? jump : 0))).toBeLessThan(2 * DEGREE);
    expect(largest(jumps, ([, jump]) => jump)).toBeGreaterThan(20 * DEGREE);
  });
});
