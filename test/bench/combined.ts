import { faceCountOf } from '../../src/mesh/cage';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { createTessellator } from '../../src/subdivision/tessellator';
import { tessellateToTolerance } from '../../src/surface/adaptive';
import { grid, octahedron } from '../subdivision/combined/cases';
import { range } from '../support/shapes';
import { table } from './timing';

export function measureCombined() {
  const lines = range(11).flatMap((k) => [
    [4 * k, 0, 4 * k, 40],
    [0, 4 * k, 40, 4 * k],
  ]);
  const sheet = grid({ size: 40, height: (x, y) => Math.sin(x / 4) * Math.cos(y / 5), lines });
  const globe = octahedron();
  const preview = () => createTessellator(sheet).tessellate(sheet.positions);
  const row = table('Combined subdivision', ['Work', 'Faces', 'Triangles', 'CPU (ms)']);
  for (const [name, cage, work] of [
    ['100 loops, first preview', sheet, preview],
    ['The same again', sheet, preview],
    ['Three circles to 0.003', globe, () => tessellateToTolerance(limitSurfaceOf(globe), { tolerance: 0.003 })],
  ]) {
    const start = process.cpuUsage();
    const { indices } = work();
    row(name, faceCountOf(cage), indices.length / 3, Math.round(process.cpuUsage(start).user / 1000));
  }
}
