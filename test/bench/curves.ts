import { reconstruct } from '../../src/modeling/reconstruction/reconstruct';
import { DEGREE } from '../../src/numerics/directions';
import { unit } from '../../src/numerics/vector';
import { largest, limitMesh } from '../modeling/reconstruction/support';
import { flat } from '../splines/support';
import { range } from '../support/shapes';
import { knownNetworks, timeFilling } from './networks';
import { table } from './timing';

const onSphere = (count) =>
  range(count).map((i) => {
    const z = 1 - (2 * i + 1) / count;
    return unit([Math.sqrt(1 - z * z) * Math.cos(2.39996 * i), Math.sqrt(1 - z * z) * Math.sin(2.39996 * i), z]);
  });

export function measureCurves() {
  const { circles, cube, torus, quilt } = knownNetworks();
  const cases = [
    ['Three great circles', circles, {}],
    ['The same, `energy: parametric`', circles, { energy: 'parametric' }],
    ['A cube on the sphere', cube, {}],
    ['The same, 180 points', cube, { points: flat(onSphere(180)) }],
    ['The same, 50,000 points', cube, { points: flat(onSphere(50_000)) }],
    ['A torus, 6 by 4 circles', torus, {}],
    ['A wavy sheet of 100 loops', quilt, {}],
  ];
  const row = table('Reconstruction', [
    'Network',
    'Vertices',
    'From the true shape',
    'Jump (°)',
    'Network (ms)',
    'Surface (ms)',
  ]);
  for (const [name, { curves, offset }, options] of cases) {
    const { cage, jumps, times } = timeFilling(curves, (network) => reconstruct(network, options));
    row(name, cage.positions.length / 3, largest(limitMesh(cage, 2).points, offset), jumps.near / DEGREE, ...times);
  }
}
