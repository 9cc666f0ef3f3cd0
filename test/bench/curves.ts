import { reconstruct } from '../../src/modeling/reconstruction/reconstruct';
import { DEGREE } from '../../src/numerics/directions';
import { length, unit } from '../../src/numerics/vector';
import { createCircle } from '../../src/splines/circle';
import { largest, limitMesh } from '../modeling/reconstruction/support';
import { CUBE_EDGES, flat, greatArc, networkOf, through, torusCurves } from '../splines/support';
import { range } from '../support/shapes';
import { table } from './timing';

const offSphere = (point) => length(point) - 1;
const onSphere = (count) =>
  range(count).map((i) => {
    const z = 1 - (2 * i + 1) / count;
    return unit([Math.sqrt(1 - z * z) * Math.cos(2.39996 * i), Math.sqrt(1 - z * z) * Math.sin(2.39996 * i), z]);
  });
const wave = (x, y) => 0.3 * Math.sin(x) * Math.cos(y);

export function measureCurves() {
  const cube = CUBE_EDGES.map(([a, b]) => greatArc(a, b));
  const circles = range(3).map((axis) => createCircle([0, 0, 0], 1, [0, 0, 0].with(axis, 1)));
  const quilt = range(11).flatMap((k) => [
    through((t) => [t, k, wave(t, k)], 0, 10),
    through((t) => [k, t, wave(k, t)], 0, 10),
  ]);
  const cases = [
    ['Three great circles', circles, {}, offSphere],
    ['The same, `energy: parametric`', circles, { energy: 'parametric' }, offSphere],
    ['A cube on the sphere', cube, {}, offSphere],
    ['The same, 180 points', cube, { points: flat(onSphere(180)) }, offSphere],
    ['The same, 50,000 points', cube, { points: flat(onSphere(50_000)) }, offSphere],
    ['A torus, 6 by 4 circles', torusCurves(6, 4), {}, ([x, y, z]) => Math.hypot(Math.hypot(x, y) - 2, z) - 0.7],
    ['A wavy sheet of 100 loops', quilt, {}, ([x, y, z]) => z - wave(x, y)],
  ];
  const row = table('Reconstruction', [
    'Network',
    'Vertices',
    'From the true shape',
    'Jump (°)',
    'Network (ms)',
    'Surface (ms)',
  ]);
  const cpuMs = (since) => Math.round(process.cpuUsage(since).user / 1000);
  for (const [name, curves, options, offset] of cases) {
    const start = process.cpuUsage();
    const network = networkOf(curves);
    const networkMs = cpuMs(start);
    const { cage, jumps } = reconstruct(network, options);
    const surfaceMs = cpuMs(start) - networkMs;
    row(
      name,
      cage.positions.length / 3,
      largest(limitMesh(cage, 2).points, offset),
      jumps.near / DEGREE,
      networkMs,
      surfaceMs,
    );
  }
}
