import { describe, expect, test } from 'vitest';
import { SCHEME_NAMES, vertexCountOf, withPositions } from '../../src/mesh/cage';
import { HEAP } from '../../src/numerics/memory';
import { Cancelled, UNWATCHED } from '../../src/numerics/task';
import { cross, distance, dot, pointAt, subtract, unit, weightedSum } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { changeBySubdividing, subdivide } from '../../src/subdivision/subdivide';
import { createTessellator } from '../../src/subdivision/tessellator';
import { uvSurfaceOf } from '../../src/subdivision/texture';
import { tessellateToTolerance } from '../../src/surface/adaptive';
import { sampleGrid, WHOLE_DOMAIN } from '../../src/surface/cell';
import { GridLayout } from '../../src/surface/grid-layout';
import { evaluatingSampler } from '../../src/surface/sampler';
import { DOMAIN_CORNERS } from '../../src/surface/surface';
import { expectClosed, expectNear } from '../support/geometry';
import { forRandomCages, randomCage, withRandomUvs } from '../support/random-cages';
import { cube, randomNumbers, range, torus } from '../support/shapes';

const RUNS = Number(process.env.FUZZ_RUNS ?? 4);

/** The schemes of OpenSubdiv are held against its values, and against these invariants, elsewhere. */
const OTHER_SCHEMES = SCHEME_NAMES.filter((name) => !['catmull_clark', 'loop', 'bilinear'].includes(name));

/** The point of a patch that lies at parameter `t` of the edge along one of its sides. */
function onSide(surface, patch, side, t) {
  const corners = DOMAIN_CORNERS[surface.patch(patch).domain];
  const { from, to } = surface.side(patch, side);
  const s = (t - from) / (to - from);
  const [u, v] = [0, 1].map((axis) => (1 - s) * corners[side][axis] + s * corners[(side + 1) % corners.length][axis]);
  return s >= 0 && s <= 1 ? surface.evaluate(patch, u, v) : undefined;
}

const withXyAsUvs = (cage) => ({
  ...cage,
  uvInterpolation: 'none',
  uvs: { coordinates: cage.positions.filter((_, i) => i % 3 < 2), indices: cage.faceVertices },
});

describe.each(OTHER_SCHEMES)('%s, on cages with any tags, boundaries and fins', (scheme) => {
  const forCages = (test, options = { fins: true }) => forRandomCages(RUNS, test, { scheme, ...options });

  test('has patches that meet, with one normal unless the edge is sharp', () =>
    forCages((cage) => {
      const surface = limitSurfaceOf(cage);
      const met = new Map();
      for (const patch of range(surface.patchCount)) {
        DOMAIN_CORNERS[surface.patch(patch).domain].forEach((_, side) => {
          const { edge, sharp } = surface.side(patch, side);
          for (const t of [0, 0.03125, 0.7, 1]) {
            const point = onSide(surface, patch, side, t);
            if (!point) continue;
            const other = met.get(`${edge} ${t}`) ?? point;
            met.set(`${edge} ${t}`, other);
            expectNear(point.position, other.position, 1e-12);
            if (!sharp && t % 1 !== 0) expectNear(point.normal, other.normal, 1e-8);
          }
        });
      }
    }));

  test('has weight rows that give the point, and derivatives that agree with differences', () =>
    forCages((cage, seed) => {
      const surface = limitSurfaceOf(cage);
      const random = randomNumbers(seed);
      for (const patch of range(Math.min(8, surface.patchCount))) {
        const [u, v, h] = [0.02 + 0.45 * random(), 0.02 + 0.45 * random(), 1e-7];
        for (const place of [
          [u, v],
          [0, 0],
          [1, 0],
        ]) {
          const [point, rows] = [surface.evaluate(patch, ...place), surface.weightsAt(patch, ...place)];
          for (const key of point.singular ? ['position'] : ['position', 'du', 'dv', 'duv'])
            expectNear(weightedSum(cage.positions, rows.vertices, rows[key]), point[key], 1e-9);
        }
        const step = subtract(surface.evaluate(patch, u + h, v).position, surface.evaluate(patch, u - h, v).position);
        expectNear(
          step.map((x) => x / (2 * h)),
          surface.evaluate(patch, u, v).du,
          1e-5,
        );
        expectNear(surface.evaluate(patch, 2 ** -70, 2 ** -70).position, surface.evaluate(patch, 0, 0).position, 1e-9);
      }
    }));

  test('stays inside its hulls', () =>
    forCages((cage, seed) => {
      const surface = limitSurfaceOf(cage);
      const random = randomNumbers(seed);
      for (const patch of range(Math.min(6, surface.patchCount))) {
        const way = unit(range(3).map(() => random() - 0.5));
        let farthest = -Infinity;
        surface.enclose(
          patch,
          WHOLE_DOMAIN,
          0.5 + 5 * random(),
          (u, v, ...p) => (farthest = Math.max(farthest, dot(p, way))),
        );
        for (const [u, v] of sampleGrid(surface.patch(patch).domain, 6))
          expect(dot(surface.evaluate(patch, u, v).position, way)).toBeLessThan(farthest + 1e-12);
      }
    }));

  test('is tessellated to the points and normals of exact evaluation', () =>
    forCages((cage, seed) => {
      const tessellator = createTessellator(cage, { level: seed % 4 });
      const { positions, normals, indices } = tessellator.tessellateExactly(cage.positions);
      const { patches, parameters, corners } = tessellator.layout.locateCorners();
      new Map(Array.from(corners, (place, i) => [place, indices[i]])).forEach((vertex, place) => {
        const point = limitSurfaceOf(cage).evaluate(patches[place], parameters[2 * place], parameters[2 * place + 1]);
        expectNear(pointAt(positions, vertex), point.position, 1e-12);
        expectNear(pointAt(normals, vertex), point.normal, 1e-7);
      });
    }));

  test('is closed when the cage is', () =>
    forCages(
      (cage) => {
        const euler = vertexCountOf(cage) - cage.faceVertices.length / 2 + cage.faceOffsets.length - 1;
        expectClosed(createTessellator(cage, { level: 1 }).layout, euler);
      },
      { closed: true },
    ));

  test('has refined cages that close in on the surface, and keep it unless they say otherwise', () =>
    forCages(
      (cage) => {
        const [surface, fine] = [limitSurfaceOf(cage), subdivide(cage, 2)];
        const { positions } = createTessellator(fine, { level: 1 }).tessellateExactly(fine.positions);
        const vertex = cage.faceVertices[0];
        let nearest = Infinity;
        for (const i of range(positions.length / 3))
          nearest = Math.min(nearest, distance(pointAt(positions, i), surface.limitOfVertex(vertex)));
        expect(nearest).toBeLessThan(changeBySubdividing(cage) ? 0.15 : 1e-12);
      },
      { closed: true },
    ));

  test('moves UVs without seams as it moves points', () =>
    forCages((plain) => {
      const cage = withXyAsUvs(plain);
      const [surface, uvs] = [limitSurfaceOf(cage), uvSurfaceOf(cage)];
      for (const patch of range(surface.patchCount))
        expectNear(
          uvs.evaluate(patch, 0.1, 0.05).position.slice(0, 2),
          surface.evaluate(patch, 0.1, 0.05).position.slice(0, 2),
          1e-12,
        );
      const fine = subdivide(cage, 2);
      const expected = Array.from(fine.faceVertices, (vertex) => pointAt(fine.positions, vertex).slice(0, 2)).flat();
      expectNear(
        [...fine.uvs.indices].flatMap((i) => [...fine.uvs.coordinates.subarray(2 * i, 2 * i + 2)]),
        expected,
        1e-12,
      );
    }));

  test('keeps a constant UV on each island, whatever the seams and the mode', () =>
    forCages((plain, seed) => {
      const { uvs, uvInterpolation } = withRandomUvs(plain, seed);
      const cage = { ...plain, uvInterpolation, uvs: { ...uvs, coordinates: uvs.coordinates.map(() => 0.25) } };
      const surface = uvSurfaceOf(cage);
      for (const patch of range(surface.patchCount))
        for (const t of [0, 0.3]) expectNear(surface.evaluate(patch, t, t).position, [0.25, 0.25, 0], 1e-12);
      const fine = subdivide(cage, 1);
      expect(fine.uvs.indices).toHaveLength(fine.faceVertices.length);
      expectNear(
        fine.uvs.coordinates,
        fine.uvs.coordinates.map(() => 0.25),
        1e-12,
      );
    }));

  test('meets a tolerance without cracks', () => {
    const cage = randomCage(3, { scheme, closed: true });
    const mesh = tessellateToTolerance(limitSurfaceOf(cage), { tolerance: 0.03 });
    expect(mesh.maxError).toBeLessThanOrEqual(0.03);
    expectClosed(mesh.layout, vertexCountOf(cage) - cage.faceVertices.length / 2 + cage.faceOffsets.length - 1);
  });
});

describe('the sampler for any surface', () => {
  test('agrees with the kernel, and gives split vertices the very same position', () => {
    const cage = cube({
      creases: [
        [0, 1, Infinity],
        [1, 3, Infinity],
        [4, 5, 1.5],
      ],
    });
    const layout = new GridLayout(limitSurfaceOf(cage), 2, HEAP);
    const sampler = evaluatingSampler(layout, (points) => limitSurfaceOf(withPositions(cage, points)));
    const [positions, normals] = [0, 1].map(() => new Float64Array(3 * layout.vertexCount));
    sampler(cage.positions, { positions, normals }, UNWATCHED);
    const expected = createTessellator(cage, { level: 2 }).tessellateExactly(cage.positions);
    expectNear(positions, expected.positions, 1e-13);
    expectNear(normals, expected.normals, 1e-11);
    expect(layout.splitSources).toHaveLength(7);
    layout.splitSources.forEach((source, i) =>
      expect(pointAt(positions, layout.weldedCount + i)).toEqual(pointAt(positions, source)),
    );
  });

  test('follows moved points, and can be cancelled', () => {
    const cage = torus(5, 4, { scheme: 'doo_sabin' });
    const tessellator = createTessellator(cage, { level: 2 });
    const doubled = tessellator.tessellate(cage.positions).positions.map((x) => 2 * x);
    const { positions, normals, indices } = tessellator.tessellate(cage.positions.map((x) => 2 * x));
    expectNear(positions, doubled, 1e-6);
    const [a, b, c] = [0, 1, 2].map((k) => pointAt(positions, indices[k]));
    expect(dot(unit(cross(subtract(b, a), subtract(c, a))), pointAt(normals, indices[0]))).toBeGreaterThan(0.9);
    const stop = () => {
      throw new Cancelled();
    };
    expect(() => tessellator.tessellate(cage.positions, { task: { step: stop } })).toThrow(Cancelled);
  });
});
