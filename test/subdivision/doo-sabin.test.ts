import { describe, expect, test } from 'vitest';
import { measureSurface } from '../../src/analysis/mass';
import { faceCountOf, vertexCountOf, verticesOfFace } from '../../src/mesh/cage';
import { featuresOf } from '../../src/mesh/features';
import { topologyOf } from '../../src/mesh/topology';
import { triangulate } from '../../src/mesh/triangulate';
import { checkCage } from '../../src/mesh/validate';
import { add, cross, distance, pointAt, scale, subtract, unit } from '../../src/numerics/vector';
import { cutCorners } from '../../src/subdivision/dual/cut';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { cutWeights, DOO_SABIN_RULE } from '../../src/subdivision/schemes/doo-sabin';
import { changeBySubdividing, subdivide } from '../../src/subdivision/subdivide';
import { createTessellator } from '../../src/subdivision/tessellator';
import { sampleGrid } from '../../src/surface/cell';
import { expectNear } from '../support/geometry';
import { forRandomCages } from '../support/random-cages';
import { bipyramid, cageOf, cube, grid, jittered, prism, range, tagged, torus } from '../support/shapes';

const scheme = 'doo_sabin';
const SOLIDS = [cube, (o) => prism(5, o), (o) => bipyramid(7, o), (o) => torus(4, 3, o)].map((make) =>
  jittered(make({ scheme }), 0.2),
);

const pointsOf = (cage, face) => Array.from(verticesOfFace(cage, face), (vertex) => pointAt(cage.positions, vertex));
const combine = (points, weight) => points.reduce((sum, point, k) => add(sum, scale(point, weight(k))), [0, 0, 0]);
const centroidOf = (points) => combine(points, () => 1 / points.length);
const printedWeight = (m, k) => (k === 0 ? m + 5 : 3 + 2 * Math.cos((2 * Math.PI * k) / m)) / (4 * m);
const shrunk = (points) => points.map((_, i) => combine(points, (j) => printedWeight(points.length, j - i)));

/** The normal of a polygon after so many steps that it is flat. */
function finalNormal(start) {
  let points = start;
  for (let step = 0; step < 45; step++) points = shrunk(points.map((p) => scale(subtract(p, centroidOf(points)), 2)));
  return unit(cross(points[0], points[1]));
}

function centreOfFace(cage, face) {
  const surface = limitSurfaceOf(cage);
  const t = verticesOfFace(cage, face).length === 4 ? 0.5 : 1;
  return surface.evaluate(surface.patchOf(face), t, t);
}

/** The uniform quadratic B-spline, where point i stands at parameter i. */
const quadratic = (t) => (Math.abs(t) < 0.5 ? 0.75 - t * t : Math.max(0, 1.5 - Math.abs(t)) ** 2 / 2);

describe('a step', () => {
  test('has the printed weights, and a face for each old face, edge and vertex', () => {
    expectNear(cutWeights(DOO_SABIN_RULE, 4), [9 / 16, 3 / 16, 1 / 16, 3 / 16], 1e-15);
    for (const cage of SOLIDS) {
      const { cage: fine, faceOfEdge, faceOfVertex } = cutCorners(cage);
      const { faceCount, edgeCount, vertexCount, cornerEdge, cornerVertex, edgeVertices } = topologyOf(cage);
      expect(faceCountOf(fine)).toBe(faceCount + edgeCount + vertexCount);
      expect([checkCage(fine), featuresOf(fine).closed]).toEqual([[], true]);
      for (const face of range(faceCount))
        expectNear(pointsOf(fine, face).flat(), shrunk(pointsOf(cage, face)).flat(), 1e-14);
      faceOfVertex.forEach((face, vertex) => {
        const corners = range(cornerVertex.length).filter((corner) => cornerVertex[corner] === vertex);
        expect([...verticesOfFace(fine, face).toSorted()]).toEqual(corners);
      });
      faceOfEdge.forEach((face, edge) => {
        const corners = [...verticesOfFace(fine, face)];
        expect(corners.filter((corner) => cornerEdge[corner] === edge)).toHaveLength(2);
        expect(new Set(corners.map((c) => cornerVertex[c]))).toEqual(
          new Set(edgeVertices.subarray(2 * edge, 2 * edge + 2)),
        );
      });
      expect(subdivide(cage, 1)).toEqual(fine);
    }
  });

  test('takes another rule', () => {
    const halfway = { own: 1 / 2, harmonic: 0 };
    expectNear(cutWeights(halfway, 4), [5 / 8, 1 / 8, 1 / 8, 1 / 8], 1e-15);
    const cage = { ...SOLIDS[1], scheme: 'catmull_clark' };
    const fine = cutCorners(cage, halfway).cage;
    expect(fine.scheme).toBe(scheme);
    for (const face of range(faceCountOf(cage))) {
      const points = pointsOf(cage, face);
      expectNear(
        pointsOf(fine, face).flat(),
        points.flatMap((p) => centroidOf([p, centroidOf(points)])),
        1e-14,
      );
    }
  });

  test('gives the same points in one call as in two', () => {
    const sorted = ({ positions }) => positions.toSorted();
    for (const cage of SOLIDS) expectNear(sorted(subdivide(cage, 2)), sorted(subdivide(subdivide(cage, 1), 1)), 1e-14);
  });

  test('keeps a tagged cage closed, and each face in exactly one material', () => {
    const test = (cage) => {
      const faces = range(faceCountOf(cage));
      const groups = new Map([0, 1].map((k) => [`material:${k}`, Int32Array.from(faces.filter((f) => f % 2 === k))]));
      const fine = subdivide({ ...cage, groups }, 2);
      const euler = ({ vertexCount, edgeCount, faceCount }) => vertexCount - edgeCount + faceCount;
      expect([checkCage(fine), featuresOf(fine).closed]).toEqual([[], true]);
      expect(euler(topologyOf(fine))).toBe(euler(topologyOf(cage)));
      expect([...fine.groups.values()].flatMap((list) => [...list]).sort((a, b) => a - b)).toEqual(
        range(faceCountOf(fine)),
      );
    };
    forRandomCages(25, test, { scheme, closed: true });
  });

  test('says where it changes the surface', () => {
    expect(SOLIDS.map(changeBySubdividing)).toEqual(SOLIDS.map(() => undefined));
    expect(changeBySubdividing(grid(2, 2, undefined, { scheme, holes: [0] }))).toMatch(/open edges.*holes/);
  });
});

describe('the limit', () => {
  test('touches the centroid of every face of every level, with the normal that the face ends up with', () => {
    for (const cage of SOLIDS) {
      const { cage: fine, faceOfVertex } = cutCorners(cage);
      const surface = limitSurfaceOf(cage);
      for (const face of range(faceCountOf(cage))) {
        const { position, normal } = centreOfFace(cage, face);
        expectNear(position, centroidOf(pointsOf(cage, face)), 1e-14);
        expectNear(normal, finalNormal(pointsOf(cage, face)), 1e-12);
        const vertex = verticesOfFace(cage, face)[0];
        const corner = surface.evaluate(surface.patchOf(face), 0, 0);
        expectNear(corner.position, centroidOf(pointsOf(fine, faceOfVertex[vertex])), 1e-14);
        expectNear(corner.normal, finalNormal(pointsOf(fine, faceOfVertex[vertex])), 1e-12);
        expectNear(surface.limitOfVertex(vertex), corner.position, 1e-14);
      }
      const { positions } = createTessellator(cage, { level: 3 }).tessellateExactly(cage.positions);
      const third = subdivide(subdivide(fine, 1), 1);
      const centroids = range(faceCountOf(third)).flatMap((face) => centroidOf(pointsOf(third, face)));
      expectNear(positions.toSorted(), Float64Array.from(centroids).sort(), 1e-14);
    }
  });

  test('is the biquadratic B-spline on a grid, whose rows go straight on beyond the boundary', () => {
    const cage = jittered(grid(4, 3, undefined, { scheme }), 0.2);
    const point = (i, j) => {
      if (i < 0 || i > 4) return subtract(scale(point(i < 0 ? 0 : 4, j), 2), point(i < 0 ? 1 : 3, j));
      if (j < 0 || j > 3) return subtract(scale(point(i, j < 0 ? 0 : 3), 2), point(i, j < 0 ? 1 : 2));
      return pointAt(cage.positions, i + 5 * j);
    };
    const places = range(7).flatMap((i) => range(6).map((j) => [i - 1, j - 1]));
    for (const face of range(12)) {
      for (const [u, v] of sampleGrid('quad', 5)) {
        const weight = (k) => quadratic((face % 4) + u - places[k][0]) * quadratic((face >> 2) + v - places[k][1]);
        const expected = combine(
          places.map(([i, j]) => point(i, j)),
          weight,
        );
        expectNear(limitSurfaceOf(cage).evaluate(face, u, v).position, expected, 1e-13);
      }
    }
  });

  test('has the same area and volume after a step, and those of the box when all edges are sharp', () => {
    const [coarse, fine] = [SOLIDS[0], subdivide(SOLIDS[0], 1)].map((cage) => measureSurface(limitSurfaceOf(cage)));
    expectNear([coarse.area, coarse.volume], [fine.area, fine.volume], 1e-6);
    const { edgeVertices } = topologyOf(cube());
    const box = cube({ scheme, creases: range(12).map((e) => [edgeVertices[2 * e], edgeVertices[2 * e + 1], 2.5]) });
    for (const cage of [box, triangulate(box)]) {
      const { area, volume } = measureSurface(limitSurfaceOf(cage));
      expectNear([area, volume], [24, 8], 1e-6);
    }
  });

  test("makes a crease Chaikin's curve of its own vertices, whatever the faces beside it", () => {
    const ring = range(7).map((k) => [k, (k + 1) % 7, Infinity]);
    const cage = tagged(SOLIDS[2], { creases: ring });
    const surface = limitSurfaceOf(cage);
    for (const t of [0, 0.1, 0.37, 1]) {
      const points = [6, 0, 1].map((vertex) => pointAt(cage.positions, vertex));
      const expected = combine(points, (k) => quadratic(t / 2 + 1 - k));
      expectNear(surface.evaluate(surface.patchOf(0, 0), t, 0).position, expected, 1e-14);
      expectNear(surface.evaluate(surface.patchOf(1, 1), 0, t).position, expected, 1e-14);
    }
  });

  test.each([1, 2, 3, 5, 9])('does not fold, and has a tangent plane, at a boundary vertex with %i faces', (count) => {
    const rim = (k, radius) => [radius * Math.cos((1.4 * k) / count), radius * Math.sin((1.4 * k) / count), 0];
    const points = [[0, 0, 0], ...range(2 * count + 1).map((k) => rim(k, k % 2 ? 1.5 : 1))];
    const faces = range(count).map((k) => [0, 2 * k + 1, 2 * k + 2, 2 * k + 3]);
    for (const corners of [[], [[0, Infinity]]]) {
      const flat = cageOf(points, faces, { scheme, boundary: 'edge_only', corners });
      for (const face of range(count)) {
        for (const size of [0.9, 2 ** -4, 2 ** -12]) {
          for (const [u, v] of sampleGrid('quad', 3).slice(1))
            expectNear(limitSurfaceOf(flat).evaluate(face, size * u, size * v).normal, [0, 0, 1], 1e-9);
        }
        if (corners.length > 0) continue;
        const bent = limitSurfaceOf(jittered(flat, 0.05));
        expectNear(bent.evaluate(face, 1e-10, 2e-10).normal, bent.evaluate(0, 0, 0).normal, 1e-7);
      }
    }
  });

  test('lets a crease fade out at a dart, and passes through a corner', () => {
    const cage = tagged(SOLIDS[0], { creases: [[0, 1, Infinity]], corners: [[7, Infinity]] });
    const surface = limitSurfaceOf(cage);
    const [left, right] = [(t) => surface.evaluate(0, 0, t), (t) => surface.evaluate(2, t, 0)];
    expect(distance(left(0.5).normal, right(0.5).normal)).toBeGreaterThan(0.3);
    expectNear(left(1e-9).normal, right(1e-9).normal, 1e-7);
    expectNear(left(0.3).position, right(0.3).position, 1e-14);
    expectNear(surface.evaluate(1, 1 - 1e-12, 1 - 1e-12).position, pointAt(cage.positions, 7), 1e-10);
  });

  test('takes a face of 2,000 sides and a pole of valence 360', () => {
    expectNear(pointAt(subdivide(prism(2000, { scheme }), 1).positions, 2000), [0.5, 0, 1], 1e-12);
    const pole = bipyramid(360, { scheme });
    expectNear(limitSurfaceOf(pole).evaluate(2, 0, 0).normal, [0, 0, 1], 1e-12);
    expectNear(limitSurfaceOf(pole).limitOfVertex(vertexCountOf(pole) - 2), [0, 0, 2 / 3], 1e-12);
  });
});
