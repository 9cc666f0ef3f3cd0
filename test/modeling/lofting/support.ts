import { edgesOfPath } from '../../../src/mesh/cage-curves';
import { findEdge, topologyOf } from '../../../src/mesh/topology';
import { angleBetween, DEGREE } from '../../../src/numerics/directions';
import { distance } from '../../../src/numerics/vector';
import { projectOnCurve } from '../../../src/splines/closest';
import { pointOnCurve } from '../../../src/splines/curve';
import { limitSurfaceOf } from '../../../src/subdivision/limit-surface';
import { DOMAIN_CORNERS } from '../../../src/surface/surface';
import { range } from '../../support/shapes';

/** The limit surface at a share of an edge of a quad cage, from each face on it. */
function sidesOf(cage, [a, b], share) {
  const topology = topologyOf(cage);
  const first = topology.edgeCorner[findEdge(topology, a, b)];
  return [first, topology.twin[first]]
    .filter((corner) => corner >= 0)
    .map((corner) => {
      const s = topology.cornerVertex[corner] === a ? share : 1 - share;
      const [from, to] = [corner, corner + 1].map((k) => DOMAIN_CORNERS.quad[k % 4]);
      const [u, v] = [0, 1].map((axis) => from[axis] + s * (to[axis] - from[axis]));
      return limitSurfaceOf(cage).evaluate(corner >> 2, u, v);
    });
}

/**
 * Over every `stride`th edge of a cage's paths: the largest distance of the limit surface from the nearest of `curves`,
 * and the largest jump of the normal across a smooth one, in degrees.
 */
export function measureOnCurves(cage, curves, stride = 1) {
  const marks = curves.flatMap((curve) =>
    range(33).map((k) => ({ curve, t: k / 32, at: pointOnCurve(curve, k / 32) })),
  );
  const offCurves = (point) => {
    const near = marks.map((mark) => ({ mark, gap: distance(mark.at, point) })).sort((p, q) => p.gap - q.gap);
    return Math.min(...near.slice(0, 12).map(({ mark }) => projectOnCurve(mark.curve, point, mark.t).distance));
  };
  const edges = cage.curves.flatMap((path) => edgesOfPath(path).map((edge) => ({ edge, sharp: path.sharp })));
  let [off, jump] = [0, 0];
  for (const { edge, sharp } of edges.filter((_, k) => k % stride === 0)) {
    const [left, right = left] = sidesOf(cage, edge, 0.37);
    off = Math.max(off, offCurves(left.position) + distance(left.position, right.position));
    if (!sharp) jump = Math.max(jump, angleBetween(left.normal, right.normal) / DEGREE);
  }
  return { off, jump };
}

const GOLDEN = (1 + Math.sqrt(5)) / 2;
const ICOSAHEDRON = [-1, 1].flatMap((a) =>
  [-GOLDEN, GOLDEN].flatMap((b) => [
    [0, a, b],
    [a, b, 0],
    [b, 0, a],
  ]),
);
export const ICOSAHEDRON_EDGES = ICOSAHEDRON.flatMap((a, k) =>
  ICOSAHEDRON.slice(0, k).flatMap((b) => (distance(a, b) < 2.1 ? [[a, b]] : [])),
);
