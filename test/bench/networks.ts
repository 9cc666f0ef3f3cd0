import { length } from '../../src/numerics/vector';
import { createCircle } from '../../src/splines/circle';
import { CUBE_EDGES, greatArc, networkOf, through, torusCurves } from '../splines/support';
import { range } from '../support/shapes';

const offSphere = (point) => length(point) - 1;
const wave = (x, y) => 0.3 * Math.sin(x) * Math.cos(y);

/** Curves on known shapes, each with a point's offset from that shape. */
export function knownNetworks() {
  const circles = range(3).map((axis) => createCircle([0, 0, 0], 1, [0, 0, 0].with(axis, 1)));
  const quilt = range(11).flatMap((k) => [
    through((t) => [t, k, wave(t, k)], 0, 10),
    through((t) => [k, t, wave(k, t)], 0, 10),
  ]);
  return {
    circles: { curves: circles, offset: offSphere },
    cube: { curves: CUBE_EDGES.map(([a, b]) => greatArc(a, b)), offset: offSphere },
    torus: { curves: torusCurves(6, 4), offset: ([x, y, z]) => Math.hypot(Math.hypot(x, y) - 2, z) - 0.7 },
    quilt: { curves: quilt, offset: ([x, y, z]) => z - wave(x, y) },
  };
}

/** What `fill` makes of the curves' network, and the milliseconds of CPU for finding it and for filling it. */
export function timeFilling(curves, fill) {
  const start = process.cpuUsage();
  const spentMs = () => Math.round(process.cpuUsage(start).user / 1000);
  const network = networkOf(curves);
  const networkMs = spentMs();
  return { ...fill(network), times: [networkMs, spentMs() - networkMs] };
}
