import { describe, expect, test } from 'vitest';
import { faceCountOf, SCHEME_NAMES, vertexCountOf, withPositions } from '../../src/mesh/cage';
import { featuresOf } from '../../src/mesh/features';
import { parseScheme } from '../../src/mesh/scheme-options';
import { traitsOf } from '../../src/mesh/scheme-traits';
import { topologyOf } from '../../src/mesh/topology';
import { interpolate } from '../../src/modeling/interpolation/interpolate';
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
import { expectClosed, expectNear, gap } from '../support/geometry';
import { forRandomCages, randomCage, shuffled, withRandomUvs } from '../support/random-cages';
import { cube, jittered, randomNumbers, range, torus } from '../support/shapes';

const RUNS = Number(process.env.FUZZ_RUNS ?? 1);

const WITH_OPTIONS = ['loop(alpha: 0.4)', 'catmull_clark(beta: 0.4, gamma: 0.1)', 'blended(delta: 0.4, delay: 0)'];
const ALL_SCHEMES = [...SCHEME_NAMES, ...WITH_OPTIONS];

/** The schemes of OpenSubdiv are held against its values, and against the deeper invariants, elsewhere. */
const HELD_ELSEWHERE = ['catmull_clark', 'loop', 'bilinear'];
/** These differ from another only in their weights, so they get the deeper invariants only when FUZZ_RUNS is set. */
const VARIANTS = process.env.FUZZ_RUNS ? [] : ['butterfly', 'ten_point', 'blended', ...WITH_OPTIONS.slice(0, 2)];
const OTHER_SCHEMES = ALL_SCHEMES.filter((name) => ![...HELD_ELSEWHERE, ...VARIANTS].includes(name));

/** Runs are few, so each test draws other cages than the rest, and the same ones when it runs alone. */
const casesOf =
  (scheme, runs) =>
  (test, options = { fins: true }) => {
    const salt = [...expect.getState().currentTestName].reduce(
      (hash, letter) => (31 * hash + letter.charCodeAt(0)) % 999_983,
      0,
    );
    forRandomCages(runs, test, { scheme, salt, ...options });
  };

const eulerOf = (cage) => vertexCountOf(cage) - topologyOf(cage).edgeCount + faceCountOf(cage);
const sampled = (cage, level) => createTessellator(cage, { level }).tessellateExactly(cage.positions).positions;
const mapPoints = (points, map) => Float64Array.from(range(points.length / 3).flatMap((i) => map(pointAt(points, i))));

describe.each(ALL_SCHEMES)('%s, like every scheme,', (scheme) => {
  const forCages = casesOf(scheme, 2 * RUNS);

  test('commutes with affine maps', () =>
    forCages((cage, seed) => {
      const random = randomNumbers(seed);
      const rows = range(3).map(() => range(4).map(() => 2 * random() - 1));
      const moved = (points) => mapPoints(points, (point) => rows.map((row) => dot(row, point) + row[3]));
      const image = withPositions(cage, moved(cage.positions));
      expectNear(subdivide(image, 1).positions, moved(subdivide(cage, 1).positions), 1e-12);
      expectNear(sampled(image, 1), moved(sampled(cage, 1)), 1e-12);
    }));

  test('does not depend on the order of vertices, faces or corners', () =>
    forCages((cage, seed) => {
      // Sorted along a direction that no symmetry has, two lists are equal only if they hold the same points.
      const heights = (points) => mapPoints(points, (point) => dot(point, [1, Math.SQRT2, Math.E])).sort();
      const other = shuffled(cage, seed);
      expectNear(heights(subdivide(other, 1).positions), heights(subdivide(cage, 1).positions), 1e-12);
      expectNear(heights(sampled(other, 2)), heights(sampled(cage, 2)), 1e-11);
    }));

  test('keeps a closed cage closed', () =>
    forCages(
      (cage) => {
        expectClosed(createTessellator(cage, { level: 1 }).layout, eulerOf(cage));
        const fine = subdivide(cage, 1);
        expect([featuresOf(fine).closed, eulerOf(fine)]).toEqual([true, eulerOf(cage)]);
      },
      { closed: true },
    ));

  const smoothTorus = () => jittered(torus(4, 3, parseScheme(scheme)), 0.2);
  const missOf = (cage, through) =>
    gap(
      range(vertexCountOf(through)).flatMap((vertex) => limitSurfaceOf(cage).limitOfVertex(vertex)),
      through.positions,
    );

  if (traitsOf(parseScheme(scheme)).interpolating) {
    test('passes through its vertices', () =>
      forCages((cage) => {
        const surface = limitSurfaceOf(cage);
        expect(missOf(cage, cage)).toBeLessThan(1e-15);
        expectNear(subdivide(cage, 2).positions.subarray(0, cage.positions.length), cage.positions, 0);
        for (const patch of range(surface.patchCount)) {
          const { face, corner = 0 } = surface.patch(patch);
          const vertex = cage.faceVertices[cage.faceOffsets[face] + corner];
          expectNear(surface.evaluate(patch, 0, 0).position, pointAt(cage.positions, vertex), 1e-14);
        }
      }));
  } else {
    test('does not claim to pass through its vertices, and does not', () =>
      expect(missOf(smoothTorus(), smoothTorus())).toBeGreaterThan(0.01));
  }

  test('is fitted by its own surface, or not at all', () => {
    const cage = smoothTorus();
    let fit;
    try {
      fit = interpolate(cage, { method: 'exact' });
    } catch (error) {
      return expect(error.code).toBe('wrong-scheme');
    }
    expect(missOf(fit.cage, cage)).toBeLessThan(1e-8);
  });
});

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
  const forCages = casesOf(scheme, RUNS);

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
        // Under sabin, a ring of ten faces shrinks only by 0.87 in a step.
        const near = surface.evaluate(patch, 2 ** -90, 2 ** -90);
        expectNear(near.position, surface.evaluate(patch, 0, 0).position, scheme === 'sabin' ? 1e-4 : 1e-9);
      }
    }));

  test('stays inside its hulls', () =>
    forCages((cage, seed) => {
      const surface = limitSurfaceOf(cage);
      const random = randomNumbers(seed);
      for (const patch of range(surface.enclose ? Math.min(6, surface.patchCount) : 0)) {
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

  // S-patches are no limit of steps: their refined cages close in on Catmull and Clark's surface.
  if (scheme !== 's_patch')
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
    const mesh = tessellateToTolerance(limitSurfaceOf(cage), { tolerance: 0.06 });
    expect(mesh.maxError).toBeLessThanOrEqual(0.06);
    expectClosed(mesh.layout, eulerOf(cage));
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
