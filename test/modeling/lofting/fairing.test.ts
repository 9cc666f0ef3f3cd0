import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { faceCountOf, vertexCountOf, withPositions } from '../../../src/mesh/cage';
import { topologyOf } from '../../../src/mesh/topology';
import { pointsBy } from '../../../src/modeling/fit';
import { bendingRows, fairPoints, networkOperatorOf, restoreCurves } from '../../../src/modeling/lofting/fairing';
import { planOf } from '../../../src/modeling/lofting/plan';
import { faired } from '../../../src/modeling/lofting/rounding';
import { skeletonOf } from '../../../src/modeling/lofting/skeleton';
import { dotProduct } from '../../../src/numerics/sparse';
import { UNWATCHED } from '../../../src/numerics/task';
import { distance, pointAt, weightedSum } from '../../../src/numerics/vector';
import { limitSurfaceOf } from '../../../src/subdivision/limit-surface';
import { loftedNetworkOf } from '../../../src/subdivision/lofted/network';
import { stepNetwork } from '../../../src/subdivision/lofted/network-step';
import { subdivide } from '../../../src/subdivision/subdivide';
import { ClosestPoints } from '../../../src/surface/closest-points';
import { CUBE_EDGES, greatArc, networkOf } from '../../splines/support';
import { range } from '../../support/shapes';
import { ICOSAHEDRON_EDGES } from './support';

const farthestFrom = (positions, points) => {
  const closest = new ClosestPoints(positions);
  return points.reduce((most, point) => (closest.find(...point), Math.max(most, Math.sqrt(closest.squares[0]))), 0);
};

describe.each([
  ['cube', CUBE_EDGES, { faces: 96, vertices: 98, threes: 8 }, ([x, y, z]) => [-y, x, z]],
  ['icosahedron', ICOSAHEDRON_EDGES, { faces: 240, vertices: 242, threes: 20 }, ([x, y, z]) => [-x, -y, z]],
])('the edges of a %s on the sphere, in four segments each', (_, edges, counts, turn) => {
  const plan = planOf(networkOf(edges.map(([a, b]) => greatArc(a, b))), 'lofted', UNWATCHED);
  const { cage: skeleton } = skeletonOf(plan, Array(edges.length).fill(4), UNWATCHED);
  const networkPoints = skeleton.positions;
  const cage = withPositions(skeleton, fairPoints(skeleton, networkPoints, UNWATCHED));
  const rounded = faired(skeleton, networkPoints, 'geometric', UNWATCHED);

  test('are skinned with the fewest quads', () => {
    const { around, faceSize } = topologyOf(cage);
    const threes = range(vertexCountOf(cage)).filter((v) => around.offsets[v + 1] - around.offsets[v] === 3).length;
    expect({ faces: faceCountOf(cage), vertices: vertexCountOf(cage), threes }).toEqual(counts);
    expect(faceSize).toBe(4);
  });

  test('stay on the surface at every level, as the network refines by itself', () => {
    let { stations } = loftedNetworkOf(cage);
    let points = new Map([...stations.keys()].map((vertex) => [vertex, pointAt(networkPoints, vertex)]));
    let fine = rounded;
    for (let level = 0; level <= (process.env.THOROUGH ? 5 : 2); level++) {
      if (level > 0) {
        const step = stepNetwork(stations);
        const valueOf = ({ indices, weights }) =>
          weightedSum(Float64Array.from([...indices].flatMap((k) => points.get(k)!)), range(indices.length), weights);
        points = new Map([...step.rows].map(([point, row]) => [point, valueOf(row)]));
        [stations, fine] = [step.stations, subdivide(fine, 1)];
      }
      const held = pointsBy(networkOperatorOf(fine), fine.positions);
      expect(held.length / 3).toBe(points.size);
      expect(farthestFrom(held, [...points.values()])).toBeLessThan(1e-10);
    }
  });

  test('halve at a corner with each level', () => {
    const corner = topologyOf(cage).cornerVertex.findIndex((vertex, at) => vertex === 0 && at % 4 === 1);
    const at = (level) => limitSurfaceOf(cage).evaluate(corner >> 2, 1, 2 ** -level).position;
    const [coarse, fine] = [9, 10].map((level) => distance(at(level), pointAt(networkPoints, 0)));
    expect(Math.abs(fine / coarse - 0.5)).toBeLessThan(0.005);
  });

  test('get the least energy that keeps the curves', () => {
    const rows = bendingRows(cage);
    const energyOf = (positions) => dotProduct(pointsBy(rows, positions), pointsBy(rows, positions));
    const noises = fc.array(fc.integer({ min: 1, max: 1000 }), { minLength: 37, maxLength: 37 });
    const raises = (noise, size) => {
      const moved = cage.positions.map((value, i) => value + size * Math.sin(i * noise[i % 37]));
      restoreCurves(cage, moved, networkPoints);
      return energyOf(moved) > energyOf(cage.positions);
    };
    fc.assert(fc.property(noises, fc.constantFrom(1e-6, -1e-6, 1e-2), raises), { numRuns: 20 });
  });

  test('keep the rotations of the solid, under both energies', () => {
    for (const { positions } of [cage, rounded]) {
      const points = range(positions.length / 3).map((vertex) => pointAt(positions, vertex));
      const turned = [...points.map(turn), ...points.map(([x, y, z]) => [y, z, x])];
      expect(farthestFrom(positions, turned)).toBeLessThan(1e-9);
    }
  });
});
