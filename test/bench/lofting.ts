import { faceCountOf } from '../../src/mesh/cage';
import { loft } from '../../src/modeling/lofting/loft';
import { length } from '../../src/numerics/vector';
import { createCircle } from '../../src/splines/circle';
import { largest, limitMesh } from '../modeling/reconstruction/support';
import { CUBE_EDGES, greatArc, networkOf, through, torusCurves } from '../splines/support';
import { range } from '../support/shapes';
import { table } from './timing';

const offSphere = (point) => length(point) - 1;
const offTorus = ([x, y, z]) => Math.hypot(Math.hypot(x, y) - 2, z) - 0.7;
const wave = (x, y) => 0.3 * Math.sin(x) * Math.cos(y);
const offWave = ([x, y, z]) => z - wave(x, y);

export function measureLofting() {
  const cube = CUBE_EDGES.map(([a, b]) => greatArc(a, b));
  const circles = range(3).map((axis) => createCircle([0, 0, 0], 1, [0, 0, 0].with(axis, 1)));
  const quilt = range(11).flatMap((k) => [
    through((t) => [t, k, wave(t, k)], 0, 10),
    through((t) => [k, t, wave(k, t)], 0, 10),
  ]);
  const cases = [
    ['Three great circles', circles, {}, offSphere],
    ['The same, `combined`', circles, { method: 'combined' }, offSphere],
    ['A cube on the sphere', cube, {}, offSphere],
    ['A torus, 6 by 4 circles', torusCurves(6, 4), {}, offTorus],
    ['The same, `energy: parametric`', torusCurves(6, 4), { energy: 'parametric' }, offTorus],
    ['A wavy sheet of 100 loops', quilt, {}, offWave],
    ['The same, `combined`', quilt, { method: 'combined' }, offWave],
  ];
  const row = table('Lofting (the bar: 100 loops in under 2,000 ms)', [
    'Network',
    'Faces',
    'From the curves',
    'From the true shape',
    'Network (ms)',
    'Loft (ms)',
  ]);
  const cpuMs = (since) => Math.round(process.cpuUsage(since).user / 1000);
  for (const [name, curves, options, offset] of cases) {
    const start = process.cpuUsage();
    const network = networkOf(curves);
    const networkMs = cpuMs(start);
    const { cage, fromCurves } = loft(network, options);
    const loftMs = cpuMs(start) - networkMs;
    const off = largest(limitMesh(cage, 1).points, offset);
    row(name, faceCountOf(cage), fromCurves.max.toExponential(1), off, networkMs, loftMs);
  }
}
