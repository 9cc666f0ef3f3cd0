import { verticesOfFace, withPositions } from '../../src/mesh/cage';
import { edgesOfPath } from '../../src/mesh/cage-curves';
import { resolveTags } from '../../src/mesh/tags';
import { topologyOf } from '../../src/mesh/topology';
import { diagonalOf, distance, pointAt, weightedSum } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { curveWeightsAt } from '../../src/subdivision/lofted/curves';
import { loftedNetworkOf } from '../../src/subdivision/lofted/network';
import { DOMAIN_CORNERS } from '../../src/surface/surface';
import { sectorDisc } from './sectors';
import { range } from './shapes';

export const path = (vertices, options = {}) => ({ vertices, closed: false, sharp: false, ...options });

export const lofted = (cage, curves) => ({ ...cage, scheme: 'lofted', schemeOptions: {}, curves });

/** A disc with a curve on each of its n spokes. Each pair is one curve through the centre; `sharp` names spokes. */
export function star(n, { size = 4, pairs = [], sharp = [], bare = [] } = {}) {
  const { cage, at } = sectorDisc(n, size, 'lofted', (x, y) => Math.sin(x + 2 * y + 1) / 4);
  const spoke = (s) => range(size + 1).map((i) => at(s, i, 0));
  const single = range(n).filter((s) => !pairs.flat().includes(s) && !bare.includes(s));
  const curves = [
    ...pairs.map(([a, b]) => path([...spoke(a).reverse(), ...spoke(b).slice(1)], { sharp: sharp.includes(a) })),
    ...single.map((s) => path(spoke(s), { sharp: sharp.includes(s) })),
  ];
  return { cage: lofted(cage, curves), spoke };
}

/** The points q = M p, by the numbers of their vertices. */
export function networkPoints(cage) {
  const { vertices, rows } = loftedNetworkOf(cage);
  const points = new Float64Array(cage.positions.length);
  rows.forEach(({ indices, weights }, k) => points.set(weightedSum(cage.positions, indices, weights), 3 * vertices[k]));
  return points;
}

export function onSphere(cage) {
  const { positions } = cage;
  return withPositions(
    cage,
    positions.map((value, i) => value / Math.hypot(...pointAt(positions, Math.floor(i / 3)))),
  );
}

/** The surface at the fraction t of the way from a to b, in the face that has that side, if one has. */
function onEdge(cage, a, b, t) {
  const surface = limitSurfaceOf(cage);
  const { around, cornerFace } = topologyOf(cage);
  for (const corner of around.corners.subarray(around.offsets[a], around.offsets[a + 1])) {
    const face = cornerFace[corner];
    const vertices = verticesOfFace(cage, face);
    const [k, sides] = [vertices.indexOf(a), vertices.length];
    if (k < 0 || vertices[(k + 1) % sides] !== b || resolveTags(cage).hidden[face]) continue;
    if (sides !== 4 && t <= 0.5) return surface.evaluate(surface.patchOf(face, k), 2 * t, 0);
    if (sides !== 4) return surface.evaluate(surface.patchOf(face, (k + 1) % sides), 0, 2 - 2 * t);
    const [from, to] = [DOMAIN_CORNERS.quad[k], DOMAIN_CORNERS.quad[(k + 1) % 4]];
    return surface.evaluate(surface.patchOf(face), from[0] + t * (to[0] - from[0]), from[1] + t * (to[1] - from[1]));
  }
  return undefined;
}

/** How far the network's limit curves are from the surface, over the diagonal, and how far normals jump across them. */
export function measureCurves(cage, fractions = [0, 2 ** -9, 0.3, 0.5, 0.9, 1]) {
  const points = networkPoints(cage);
  const { stations } = loftedNetworkOf(cage);
  let [gap, jump] = [0, 0];
  cage.curves.forEach((curve, index) => {
    edgesOfPath(curve).forEach(([a, b], edge) => {
      for (const t of fractions) {
        const { indices, weights } = curveWeightsAt(cage, index, edge + t);
        const sides = [onEdge(cage, a, b, t), onEdge(cage, b, a, 1 - t)].filter(Boolean);
        for (const { position } of sides)
          gap = Math.max(gap, distance(position, weightedSum(points, indices, weights)));
        const isJoint = Number.isInteger(t) && stations.get(t ? b : a).rule;
        if (sides.length === 2 && !curve.sharp && !isJoint)
          jump = Math.max(jump, distance(sides[0].normal, sides[1].normal));
      }
    });
  });
  return { gap: gap / diagonalOf(cage.positions), jump };
}
