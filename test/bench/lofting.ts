import { faceCountOf } from '../../src/mesh/cage';
import { loft } from '../../src/modeling/lofting/loft';
import { largest, limitMesh } from '../modeling/reconstruction/support';
import { knownNetworks, timeFilling } from './networks';
import { table } from './timing';

export function measureLofting() {
  const { circles, cube, torus, quilt } = knownNetworks();
  const cases = [
    ['Three great circles', circles, {}],
    ['The same, `combined`', circles, { method: 'combined' }],
    ['A cube on the sphere', cube, {}],
    ['A torus, 6 by 4 circles', torus, {}],
    ['The same, `energy: parametric`', torus, { energy: 'parametric' }],
    ['A wavy sheet of 100 loops', quilt, {}],
    ['The same, `combined`', quilt, { method: 'combined' }],
  ];
  const row = table('Lofting (the bar: 100 loops in under 2,000 ms)', [
    'Network',
    'Faces',
    'From the curves',
    'From the true shape',
    'Network (ms)',
    'Loft (ms)',
  ]);
  for (const [name, { curves, offset }, options] of cases) {
    const { cage, fromCurves, times } = timeFilling(curves, (network) => loft(network, options));
    row(name, faceCountOf(cage), fromCurves.max.toExponential(1), largest(limitMesh(cage, 1).points, offset), ...times);
  }
}
