import { describe, expect, it } from 'vitest';
import { faceCountOf, verticesOfFace } from '../../../src/mesh/cage';
import { auxiliaryMesh } from '../../../src/modeling/interpolation/doo-sabin';
import { interpolate } from '../../../src/modeling/interpolation/interpolate';
import { pointsOfFace } from '../../../src/modeling/regions';
import { areaVectorOf, centerOf } from '../../../src/numerics/directions';
import { UNWATCHED } from '../../../src/numerics/task';
import { cross, dot, length, pointAt, scale, subtract, unit } from '../../../src/numerics/vector';
import { closestOnCage } from '../../../src/subdivision/closest';
import { cutCorners } from '../../../src/subdivision/dual/cut';
import { expectNear, gap } from '../../support/geometry';
import { bipyramid, cageOf, cube, grid, jittered, moved, prism, range, tetrahedron, torus } from '../../support/shapes';

const movedCube = moved(cube(), 7, [1, 1, 1.8]);
const cut = (cage, options = {}) => interpolate(cage, { method: 'doo_sabin', ...options });
const verticesOf = (cage) => range(cage.positions.length / 3);
const { faceOfVertex } = cutCorners(cube());

/** One step at a time, under which each face keeps its number. */
const refined = (cage, steps) => range(steps).reduce((coarse) => cutCorners(coarse).cage, cage);

function auxiliary(cage, sweeps = 200) {
  const targets = verticesOf(cage).map((vertex) => ({ vertex, vector: pointAt(cage.positions, vertex) }));
  return auxiliaryMesh({ ...cage, scheme: 'doo_sabin' }, targets, sweeps, UNWATCHED);
}

function expectOnSurface(fitted, cage, vertices = verticesOf(cage)) {
  const closest = closestOnCage(fitted);
  for (const vertex of vertices) expect(closest.find(pointAt(cage.positions, vertex)).distance).toBeLessThan(1e-9);
}

describe("Nasri's method", () => {
  it('puts the corner of the moved cube at 3.17', () => {
    const fit = interpolate({ ...movedCube, scheme: 'doo_sabin' }, { method: 'exact' });
    expectNear(pointAt(fit.cage.positions, 7), [1.5, 1.5, 3.17], 1e-9);
    const { cage } = cutCorners(fit.cage);
    const centroids = Array.from(faceOfVertex).flatMap((face) => centerOf(pointsOfFace(cage, face)));
    expectNear(centroids, movedCube.positions, 1e-12);
  });
});

describe('the auxiliary mesh', () => {
  it.each([
    ['cube', cube(), 1.5],
    ['octahedron', bipyramid(4), 1.5],
    ['tetrahedron', tetrahedron(), 1.8],
  ])('is a larger %s', (_, cage, factor) => {
    expectNear(
      auxiliary(cage).positions,
      cage.positions.map((value) => factor * value),
      1e-9,
    );
  });

  it('has the corner of the moved cube at 2.85', () => {
    expectNear(pointAt(auxiliary(movedCube).positions, 7), [1.5, 1.5, 2.85], 1e-9);
  });

  it('converges within 20 sweeps on a torus of 11,520 vertices', () => {
    expect(auxiliary(torus(120, 96)).sweeps).toBeLessThanOrEqual(20);
  });
});

describe('the method doo_sabin', () => {
  it.each([0, 1, 5])('gives planar faces centred on the vertices after %i sweeps', (iterations) => {
    const { cage } = cut(movedCube, { iterations });
    const fine = refined(cage, 4);
    faceOfVertex.forEach((face, vertex) => {
      expectNear(centerOf(pointsOfFace(fine, face)), pointAt(movedCube.positions, vertex), 1e-12);
    });
    const shape = jittered(bipyramid(6), 0.2);
    const planar = cut(shape, { iterations }).cage;
    for (const face of cutCorners(shape).faceOfVertex) {
      const points = pointsOfFace(planar, face);
      const normal = unit(areaVectorOf(points));
      for (const point of points) expectNear(dot(subtract(point, points[0]), normal), 0, 1e-12);
    }
  });

  it('takes its first step halfway to the centroids', () => {
    const { cage } = cut(cube());
    expectNear(
      pointsOfFace(cage, 1).flat(),
      [-3, -3, 6, 3, -3, 6, 3, 3, 6, -3, 3, 6].map((value) => value / 4),
      1e-11,
    );
  });

  it('is the default for a Doo-Sabin cage, which the fairing methods refuse', () => {
    const cage = { ...movedCube, scheme: 'doo_sabin' };
    expect(interpolate(cage).cage).toEqual(cut(movedCube).cage);
    for (const method of ['fair', 'similar'])
      expect(() => interpolate(cage, { method })).toThrow(/method doo_sabin or exact/);
  });

  it('passes through chosen vertices only', () => {
    const cage = prism(5);
    const fit = cut(cage, { vertices: [0, 7] });
    expectOnSurface(fit.cage, cage, [0, 7]);
    expect(closestOnCage(fit.cage).find(pointAt(cage.positions, 3)).distance).toBeGreaterThan(0.1);
  });

  it.each([0, undefined])('passes through boundaries, creases, darts and corners after %s sweeps', (iterations) => {
    const creases = [
      [2, 7],
      [7, 12],
    ].map((edge) => [...edge, Infinity]);
    for (const boundary of ['edge_and_corner', 'edge_only']) {
      const cage = grid(4, 4, undefined, { creases, corners: [[18, Infinity]], boundary });
      expectOnSurface(cut(cage, { iterations }).cage, cage);
    }
  });

  it('drops soft tags and hardens the others', () => {
    const creased = (sharpness) =>
      cut(
        cube({
          creases: [
            [0, 1, sharpness],
            [1, 3, sharpness],
          ],
        }),
      ).cage.positions;
    expect(creased(1.5)).toEqual(cut(cube()).cage.positions);
    expect(creased(2.5)).toEqual(creased(Infinity));
    expect(creased(2.5)).not.toEqual(creased(1.5));
  });

  it('refuses a vertex with two faces, or warns that it leaves it out', () => {
    const points = [
      [0, 0, 0.3],
      [-1, 0, 0],
      [0, -1, 0],
      [1, 0, 0],
      [0, 1, 0],
    ];
    const cage = cageOf(points, [
      [0, 1, 2, 3],
      [0, 3, 4, 1],
    ]);
    expect(() => cut(cage, { vertices: [0] })).toThrow(/Vertex 0 has only two faces/);
    expect(cut(cage).warnings).toMatchObject([{ code: 'vertex-left-out' }]);
  });
});

describe('normals and fullness', () => {
  const normal = unit([1, 2, 3]);
  const shaped = (value, direction = normal) =>
    cut(cube(), { normals: [{ vertex: 7, normal: direction }], fullness: [{ vertex: 7, value }] });
  const areaOf = ({ cage }) => length(areaVectorOf(pointsOfFace(cage, faceOfVertex[7])));

  it.each([0.4, 1, 2.5])('meet the point and the normal at a fullness of %d, and move nothing else', (fullness) => {
    const fit = shaped(fullness);
    const descendant = pointsOfFace(refined(fit.cage, 5), faceOfVertex[7]);
    expectNear(centerOf(descendant), [1, 1, 1], 1e-12);
    expectNear(length(cross(unit(areaVectorOf(descendant)), normal)), 0, 1e-9);
    expect(shaped(fullness, scale(normal, -1)).cage.positions).toEqual(fit.cage.positions);
    expectNear(areaOf(fit) / areaOf(shaped(1)), fullness ** 2, 1e-12);
    const plain = cut(cube()).cage;
    const changed = verticesOf(plain).filter(
      (k) => gap(pointAt(plain.positions, k), pointAt(fit.cage.positions, k)) > 0,
    );
    expect(changed).toEqual([...verticesOfFace(plain, faceOfVertex[7]).slice().sort()]);
    expect(faceCountOf(fit.cage)).toBe(26);
  });

  it('warn of a normal that lies in the surface, and of faces that overlap', () => {
    expect(shaped(1).warnings).toEqual([]);
    expect(shaped(1, [1, -1, 0.1]).warnings).toMatchObject([{ code: 'pinched-surface' }]);
    expect(cut(cube(), { fullness: 5 }).warnings).toMatchObject([{ code: 'folded-surface' }]);
  });

  it('refuse a fullness of 0, and a normal on an open edge', () => {
    expect(() => shaped(0)).toThrow(/fullness at vertex 7 must be above 0/);
    expect(() => cut(grid(2, 2), { normals: [{ vertex: 1, normal }] })).toThrow(/sharp or open edge/);
  });
});
