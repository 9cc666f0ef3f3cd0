import { describe, expect, it } from 'vitest';
import { measureSurface } from '../../src/analysis/mass';
import { faceCountOf, vertexCountOf, verticesOfFace } from '../../src/mesh/cage';
import { checkCage } from '../../src/mesh/validate';
import { dot, pointAt, weightedSum } from '../../src/numerics/vector';
import { baseLevelOf } from '../../src/subdivision/level';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { sabinWeights } from '../../src/subdivision/schemes/sabin';
import { subdivide } from '../../src/subdivision/subdivide';
import { vertexLimit } from '../../src/subdivision/vertex-limit';
import { tessellateToTolerance } from '../../src/surface/adaptive';
import { Facet } from '../../src/surface/facet';
import { expectNear, gap } from '../support/geometry';
import { eigenvaluesOf, largestCurvature, multiplicity, ringMatrix, sectorDisc } from '../support/sectors';
import { bipyramid, cageOf, grid, jittered, prism, range, tagged, torus } from '../support/shapes';

const scheme = 'sabin';

/** Levin 1999, table 1, with the eigenvalue of the tangents. */
const TABLE = [
  [3, 1.23606797749979, 0.06524758424985, 0.381966],
  [4, 1, 0.25, 0.5],
  [5, 0.71850240323974, 0.40198344690335, 0.608299],
  [6, 0.52233339335931, 0.52342327689253, 0.693361],
  [7, 0.39184256502794, 0.61703187134796, 0.75707],
];

/** The new points of a closed cage, by the rules as they are printed. The old vertices come first. */
function printedStep(cage) {
  const faces = range(faceCountOf(cage)).map((face) => [...verticesOfFace(cage, face)]);
  const facesAt = (...vertices) => range(faces.length).filter((f) => vertices.every((v) => faces[f].includes(v)));
  const mean = (items) => {
    const total = items.reduce((sum, { weight = 1 }) => sum + weight, 0);
    return range(3).map((k) => items.reduce((sum, { point, weight = 1 }) => sum + weight * point[k], 0) / total);
  };
  const old = (v) => ({ point: pointAt(cage.positions, v), weight: sabinWeights(facesAt(v).length).weight });
  const centres = faces.map((face) => ({ point: mean(face.map(old)), weight: sabinWeights(face.length).weight }));
  const edgePoint = (a, b) => ({ point: mean([old(a), old(b), ...facesAt(a, b).map((f) => centres[f])]) });
  const spokes = (v) => facesAt(v).map((f) => edgePoint(v, faces[f][(faces[f].indexOf(v) + 1) % faces[f].length]));
  const vertices = range(vertexCountOf(cage));
  const moved = vertices.map((v) => {
    const centre = mean(facesAt(v).map((f) => ({ point: centres[f].point })));
    return mean(spokes(v)).map((x, k) => x + sabinWeights(facesAt(v).length).lift * (old(v).point[k] - centre[k]));
  });
  return [...moved, ...[...centres, ...vertices.flatMap(spokes)].map(({ point }) => point)];
}

describe("Sabin's scheme", () => {
  it.each(TABLE)('has the printed weights at valence %i', (n, weight, lift) => {
    expectNear([sabinWeights(n).weight, sabinWeights(n).lift], [weight, lift], 1e-12);
  });

  it.each([3, 4, 5, 6, 7, 8])('has the spectrum 1, l, l and three times l^2 at valence %i', (n) => {
    const spectrum = eigenvaluesOf(ringMatrix(sectorDisc(n, 2, scheme).cage, (cage) => subdivide(cage, 1)));
    const [tangent] = spectrum[1];
    const [k, x] = [Math.cos(Math.PI / n), tangent ** -0.5];
    expectNear(x ** 3 + (4 * k * k - 3) * x - 2 * k, 0, 1e-12);
    if (n < 8) expectNear(tangent, TABLE[n - 3][3], 1e-6);
    expectNear(spectrum.slice(0, 4).flat(), [1, 0, tangent, 0, tangent, 0, tangent ** 2, 0], 1e-6);
    expect(multiplicity(spectrum, [tangent ** 2], 1e-6)).toBe(3);
  });

  it.each([3, 5, 6, 8, 20])('has left eigenvectors as its limit masks at valence %i', (n) => {
    const { cage } = sectorDisc(n, 2, scheme);
    const matrix = ringMatrix(cage, (each) => subdivide(each, 1));
    const { position, along, across } = vertexLimit(baseLevelOf(cage), 0);
    const [tangent] = eigenvaluesOf(matrix)[1];
    const stepped = (mask, by) =>
      range(mask.length).map((j) => mask.reduce((s, w, i) => s + w * matrix.get(i, j), 0) / by);
    expectNear(stepped(position, 1), position, 1e-14);
    for (const mask of [along, across]) expectNear(stepped(mask, tangent), mask, 1e-12);
  });

  it('follows the printed rules where extraordinary vertices and odd faces touch', () => {
    for (const cage of [prism(7, { scheme }), bipyramid(6, { scheme })].map((each) => jittered(each, 0.2))) {
      const fine = subdivide(cage, 1);
      const points = range(vertexCountOf(fine)).map((vertex) => pointAt(fine.positions, vertex));
      const expected = printedStep(cage);
      expectNear(points.slice(0, vertexCountOf(cage)).flat(), expected.slice(0, vertexCountOf(cage)).flat(), 1e-14);
      for (const point of points) expect(Math.min(...expected.map((other) => gap(point, other)))).toBeLessThan(1e-14);
    }
  });

  it('is Catmull-Clark on a regular mesh, open or creased', () => {
    const creases = [
      [5, 6, 1.5],
      [6, 7, Infinity],
    ];
    for (const cage of [jittered(torus(5, 4), 0.2), tagged(grid(4, 4), { creases })])
      expectNear(subdivide({ ...cage, scheme }, 3).positions, subdivide(cage, 3).positions, 1e-14);
  });

  it('evaluates to the B-spline of the uniformly refined points', () => {
    const { cage } = sectorDisc(7, 2, scheme, (x, y) => Math.sin(x + 2 * y));
    // After four steps these places are vertices among regular ones, where the limit is the B-spline's.
    const fine = subdivide(cage, 4);
    const spline = limitSurfaceOf({ ...fine, scheme: 'catmull_clark' });
    const nearest = (point) => {
      const gaps = range(vertexCountOf(fine)).map((vertex) => gap(pointAt(fine.positions, vertex), point));
      return gaps.indexOf(Math.min(...gaps));
    };
    for (const [face, u, v] of [
      [0, 3 / 16, 0],
      [0, 0.25, 0.1875],
      [0, 0.75, 0.5],
      [1, 0.125, 0.0625],
      [3, 0, 0],
    ]) {
      const { position } = limitSurfaceOf(cage).evaluate(face, u, v);
      expectNear(position, spline.limitOfVertex(nearest(position)), 1e-14);
      const rows = limitSurfaceOf(cage).weightsAt(face, u, v);
      expectNear(weightedSum(cage.positions, rows.vertices, rows.position), position, 1e-14);
    }
  });

  it.each([
    ['dome', (x, y) => 0.1 * (x * x + y * y), 1.1864],
    ['saddle', (x, y) => 0.1 * (x * x - y * y), 1.3388],
  ])("keeps the curvature of a %s bounded, where Catmull-Clark's grows", (_, height, growth) => {
    const ratio = (name) => {
      const surface = limitSurfaceOf(sectorDisc(8, 3, name, height).cage);
      const [outer, inner] = [2 ** -30, 2 ** -31].map((size) =>
        largestCurvature(surface.evaluate(0, 0.8 * size, 0.3 * size)),
      );
      return inner / outer;
    };
    expectNear([ratio(scheme), ratio('catmull_clark')], [1, growth], 2e-3);
  });

  it('meets a tolerance at valence 8, where parameters run too unevenly to be compared', () => {
    const surface = limitSurfaceOf(sectorDisc(8, 1, scheme, (x, y) => 0.1 * (x * x + y * y)).cage);
    const tolerance = 2e-3;
    const mesh = tessellateToTolerance(surface, { tolerance });
    expect(mesh.maxError).toBeLessThanOrEqual(tolerance);
    const { positions, layout } = mesh;
    const size = 2 ** -22;
    const corners = [
      [0, 0],
      [size, 0],
      [size, size],
      [0, size],
    ].map(([u, v]) => surface.evaluate(0, u, v).position);
    const facet = new Facet(corners, { u: 0, v: 0, size });
    expect(facet.sampledGap(surface, 0)).toBeGreaterThan(facet.slidingBound(surface, 0, tolerance));
    const triangles = range(layout.indices.length / 3).map((t) =>
      range(3).map((k) => pointAt(positions, layout.indices[3 * t + k])),
    );
    // Near the centre the dome is a graph, so a point is at most its height away from the triangle over or under it.
    for (const depth of [18, 22, 23, 26, 40]) {
      const [x, y, z] = surface.evaluate(0, 0.9 * 2 ** -depth, 0.6 * 2 ** -depth).position;
      const areas = (triangle) =>
        triangle.map((_, k) => {
          const [a, b] = [triangle[(k + 1) % 3], triangle[(k + 2) % 3]];
          return (a[0] - x) * (b[1] - y) - (a[1] - y) * (b[0] - x);
        });
      const below = triangles.find((triangle) => areas(triangle).every((area) => area >= 0));
      const weights = areas(below);
      expectNear(
        dot(
          weights,
          below.map((corner) => corner[2]),
        ) / dot(weights, [1, 1, 1]),
        z,
        mesh.maxError,
      );
    }
  });

  it('gives a flat disc the area within its outline', () => {
    const [own, plain] = [scheme, 'catmull_clark'].map(
      (name) => measureSurface(limitSurfaceOf(sectorDisc(8, 1, name).cage)).area,
    );
    expectNear(own / plain, 1, 1e-6);
  });

  it('warns of a valence above 12', () => {
    const codes = (cage) => checkCage({ ...cage, scheme }).map(({ code, element }) => `${code} ${element.kind}`);
    expect([prism(12), prism(13), bipyramid(13)].map(codes)).toEqual([
      [],
      ['high-valence face'],
      ['high-valence vertex'],
    ]);
  });

  it('refuses a smooth inner vertex of valence 2', () => {
    const { positions } = grid(1, 1);
    const points = [...range(4).map((vertex) => pointAt(positions, vertex)), [0.5, 0.5, 0]];
    const faces = [
      [0, 2, 3, 4],
      [0, 4, 3, 1],
    ];
    expect(checkCage(cageOf(points, faces, { scheme }))).toMatchObject([
      { severity: 'error', code: 'low-valence', element: { kind: 'vertex', index: 4 } },
    ]);
    expect(checkCage(cageOf(points, faces, { scheme, corners: [[4, Infinity]] }))).toEqual([]);
  });
});
