import { describe, expect, it } from 'vitest';
import { curvatureAt } from '../../src/analysis/curvature';
import { faceCountOf, vertexCountOf, verticesOfFace, withPositions } from '../../src/mesh/cage';
import { UNWATCHED } from '../../src/numerics/task';
import {
  cross,
  distance,
  dot,
  length,
  pointAt,
  scale,
  subtract,
  translatePoints,
  unit,
  weightedSum,
} from '../../src/numerics/vector';
import { createBaseLevel } from '../../src/subdivision/level';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { extractNeighbourhood } from '../../src/subdivision/neighbourhood';
import { PrimalShape, ShapeTable } from '../../src/subdivision/patch-shape';
import { CATMULL_CLARK } from '../../src/subdivision/schemes/catmull-clark';
import { refineUniformly } from '../../src/subdivision/refine';
import { subdivide } from '../../src/subdivision/subdivide';
import { vertexLimit } from '../../src/subdivision/vertex-limit';
import { LOOP } from '../../src/subdivision/schemes/loop';
import { DOMAIN_CORNERS } from '../../src/surface/surface';
import { expectNear } from '../support/geometry';
import { randomPlace } from '../support/mesh-distance';
import { forRandomCages } from '../support/random-cages';
import {
  bipyramid,
  cube,
  grid,
  jittered,
  moved,
  prism,
  randomNumbers,
  range,
  tetrahedron,
  torus,
} from '../support/shapes';

const JET = ['position', 'du', 'dv', 'duu', 'duv', 'dvv'];

describe('reference values', () => {
  it('gives the known points of the once-refined cube', () => {
    const cage = subdivide(cube(), 1);
    const isFirst = (face) => distance(pointAt(cage.positions, verticesOfFace(cage, face)[2]), [-1, 0, 0]) === 0;
    const face = range(24).find((face) => verticesOfFace(cage, face)[0] === 0 && isFirst(face));
    const surface = limitSurfaceOf(cage);
    // The reference runs u towards (-3/4, -3/4, 0).
    const isSwapped = distance(pointAt(cage.positions, verticesOfFace(cage, face)[1]), [-0.75, -0.75, 0]) > 0;
    const at = (u, v) => (isSwapped ? surface.evaluate(face, v, u) : surface.evaluate(face, u, v)).position;
    expectNear(at(0, 0), [-0.5, -0.5, -0.5], 1e-12);
    expectNear(at(1, 1), [-68 / 81, 0, 0], 1e-12);
    expectNear(at(0.3, 0.1), [-0.578117282236, -0.503602283779, -0.398824796125], 1e-11);
    expectNear(at(0.001, 0.002), [-0.500165202355, -0.499852082475, -0.499982645348], 1e-11);
  });

  it('has the known subdominant eigenvalues', () => {
    const of = (scheme, valences) => valences.map((n) => scheme.mode((2 * Math.PI) / n).eigenvalue);
    expectNear(
      of(CATMULL_CLARK, [3, 4, 5, 6, 7, 8]),
      [0.4100971, 0.5, 0.5499884, 0.5796823, 0.5985103, 0.6111165],
      1e-7,
    );
    expectNear(of(LOOP, [3, 4, 5, 7, 8, 12]), [0.25, 0.375, 0.452254, 0.530872, 0.551777, 0.591506], 1e-6);
  });

  it('gives the known Loop limits', () => {
    const surface = limitSurfaceOf(bipyramid(7, { scheme: 'loop' }));
    expectNear(surface.limitOfVertex(0), [0.6120743987, 0, 0], 1e-9);
    expectNear(surface.limitOfVertex(7), [0, 0, 0.5221572621], 1e-9);
    expectNear(length(limitSurfaceOf(bipyramid(4, { scheme: 'loop' })).limitOfVertex(1)), 24 / 55, 1e-14);
    expectNear(limitSurfaceOf(tetrahedron({ scheme: 'loop' })).limitOfVertex(0), [0.2, 0.2, 0.2], 1e-14);
  });

  it('reproduces a paraboloid and its curvature', () => {
    // A cubic B-spline turns i^2 into x^2 + 1/3.
    const point = limitSurfaceOf(grid(5, 5, (i, j) => (i - 2) ** 2 + 2 * (j - 2) ** 2)).evaluate(12, 0, 0);
    expectNear(
      JET.flatMap((name) => point[name]),
      [2, 2, 1, 1, 0, 0, 0, 1, 0, 0, 0, 2, 0, 0, 0, 0, 0, 4],
      1e-13,
    );
    expectNear(Object.values(curvatureAt(point)), [-3, 8, -2, -4], 1e-12);
  });

  it('is the bilinear quad under the bilinear scheme', () => {
    const point = limitSurfaceOf(grid(1, 1, (i, j) => i * j, { scheme: 'bilinear' })).evaluate(0, 0.3, 0.8);
    expectNear([...point.position, ...point.duv, ...point.duu], [0.3, 0.8, 0.24, 0, 0, 1, 0, 0, 0], 1e-14);
  });
});

describe('against refinement', () => {
  it('meets the limit masks two steps later, on a pentagonal prism', () => {
    const cage = subdivide(prism(5), 2);
    const fine = subdivide(cage, 2);
    const [surface, fineSurface] = [cage, fine].map(limitSurfaceOf);
    for (const face of range(faceCountOf(cage))) {
      const vertices = new Set(fine.faceVertices.subarray(64 * face, 64 * face + 64));
      const limits = [...vertices].map((vertex) => fineSurface.limitOfVertex(vertex));
      for (const k of range(25)) {
        const { position } = surface.evaluate(face, (k % 5) / 4, Math.floor(k / 5) / 4);
        expectNear(Math.min(...limits.map((limit) => distance(limit, position))), 0, 1e-12);
      }
    }
  });

  it('has the same points and normals at levels 1 and 4', () => {
    const [coarse, fine] = [1, 4].map((levels) => subdivide(bipyramid(5), levels));
    const at = (cage, vertex) => {
      const corner = cage.faceVertices.indexOf(vertex);
      return limitSurfaceOf(cage).evaluate(corner >> 2, ...DOMAIN_CORNERS.quad[corner & 3]);
    };
    const again = subdivide(coarse, 3);
    for (const vertex of range(vertexCountOf(coarse))) {
      const other = vertex < 7 ? fine : again;
      expectNear(at(coarse, vertex).position, at(other, vertex).position, 1e-12);
      expectNear(at(coarse, vertex).normal, at(other, vertex).normal, 1e-10);
    }
  });

  it('gives the point that endless refinement reaches, under general vertex weights too', () => {
    const cage = subdivide(jittered(bipyramid(5), 0.2), 1);
    const base = createBaseLevel({ ...cage, schemeOptions: { beta: 0.4, gamma: 0.1 } });
    const corner = cage.faceVertices.indexOf(5);
    const limit = vertexLimit(base, corner);
    const { level, vertices } = extractNeighbourhood(base, corner, 4);
    let shape = new PrimalShape(level, new ShapeTable());
    let points = Float64Array.from([...vertices].flatMap((vertex) => pointAt(cage.positions, vertex)));
    for (let step = 0; step < 400; step++) {
      const all = shape.stencils.apply(points);
      points = Float64Array.from([...shape.quarter(0).points].flatMap((point) => pointAt(all, point)));
      shape = shape.quarter(0).shape;
    }
    expectNear(weightedSum(cage.positions, limit.vertices, limit.position), pointAt(points, 0), 1e-12);

    const next = refineUniformly(base, cage.positions, 1, UNWATCHED).points;
    const mean = (from) =>
      scale(
        weightedSum(
          cage.positions,
          range(5).map((k) => limit.vertices[from + 2 * k]),
          Array(5).fill(1),
        ),
        1 / 5,
      );
    const expected = range(3).map(
      (axis) => 0.5 * cage.positions[15 + axis] + 0.4 * mean(1)[axis] + 0.1 * mean(2)[axis],
    );
    expectNear(pointAt(next, next.length / 3 - vertexCountOf(cage) + 5), expected, 1e-14);
  });

  it('arrives at each corner point from inside the patch, under any tags', () => {
    forRandomCages(
      120,
      (cage) => {
        const surface = limitSurfaceOf(cage);
        for (const patch of range(surface.patchCount)) {
          expectNear(surface.evaluate(patch, 1e-29, 2e-29).position, surface.evaluate(patch, 0, 0).position, 1e-12);
        }
      },
      { fins: true },
    );
  });

  it.each([
    ['a smooth vertex', bipyramid(7), 7],
    ['a dart', bipyramid(5, { creases: [[5, 0, Infinity]] }), 5],
    ['a Loop dart', bipyramid(5, { scheme: 'loop', creases: [[5, 0, Infinity]] }), 5],
    [
      'a crease',
      bipyramid(6, {
        creases: [
          [6, 0, Infinity],
          [6, 3, Infinity],
        ],
      }),
      6,
    ],
    [
      'a Loop crease',
      bipyramid(6, {
        scheme: 'loop',
        creases: [
          [6, 0, Infinity],
          [6, 2, Infinity],
        ],
      }),
      6,
    ],
    [
      'a semi-sharp corner',
      bipyramid(5, {
        creases: [
          [5, 0, 3.5],
          [5, 2, 1.2],
        ],
        corners: [[5, 2.4]],
      }),
      5,
    ],
  ])('has at %s the normal that its surroundings tend to', (_, shape, vertex) => {
    const cage = subdivide(jittered(shape, 0.15), 1);
    const surface = limitSurfaceOf(cage);
    for (const face of range(faceCountOf(cage)).filter((face) => verticesOfFace(cage, face)[0] === vertex)) {
      const point = surface.evaluate(face, 0, 0);
      expect(point.singular).toBe(true);
      expectNear(point.normal, surface.evaluate(face, 1e-29, 1e-29).normal, 1e-4);
      expectNear(dot(point.normal, point.du), 0, 1e-12);
    }
  });

  it('points du and dv along the parameters at every extraordinary corner', () => {
    for (const cage of [prism(5), tetrahedron({ scheme: 'loop' })].map((shape) => jittered(shape, 0.1))) {
      const surface = limitSurfaceOf(cage);
      const patch = surface.patchCount - 1;
      for (const [u, v] of DOMAIN_CORNERS[surface.patch(patch).domain]) {
        const { du, dv, normal } = surface.evaluate(patch, u, v);
        expectNear(unit(cross(du, dv)), normal, 1e-12);
        if (v === 0) expectNear(du, unit(surface.evaluate(patch, Math.abs(u - 2 ** -50), v).du), 1e-5);
        if (u === 0) expectNear(dv, unit(surface.evaluate(patch, u, Math.abs(v - 2 ** -50)).dv), 1e-5);
      }
    }
  });
});

describe('invariants', () => {
  it('has derivatives that match differences', () => {
    forRandomCages(80, (cage, seed) => {
      const surface = limitSurfaceOf(cage);
      if (surface.patchCount === 0) return;
      const [patch, u, v] = randomPlace(surface, randomNumbers(seed), 0.02);
      const h = 1e-6;
      const slope = (name, a, b) =>
        scale(
          subtract(surface.evaluate(patch, u + a, v + b)[name], surface.evaluate(patch, u - a, v - b)[name]),
          0.5 / h,
        );
      const slopes = [
        slope('position', h, 0),
        slope('position', 0, h),
        slope('du', h, 0),
        slope('du', 0, h),
        slope('dv', 0, h),
      ];
      JET.slice(1).forEach((name, k) => expectNear(surface.evaluate(patch, u, v)[name], slopes[k], 1e-6));
    });
  });

  it('has weight rows that give the same values, and sum to 1 and to 0', () => {
    forRandomCages(
      80,
      (cage, seed) => {
        const surface = limitSurfaceOf(cage);
        if (surface.patchCount === 0) return;
        const [patch, u, v] = randomPlace(surface, randomNumbers(seed));
        for (const place of [
          [u, v],
          [u, 0],
          [u * 1e-3, v * 1e-3],
          [0, 1],
        ]) {
          const [point, weights] = [surface.evaluate(patch, ...place), surface.weightsAt(patch, ...place)];
          for (const name of point.singular ? ['position'] : JET) {
            const tolerance = 1e-10 * (1 + Math.max(...weights[name].map(Math.abs)));
            expectNear(weightedSum(cage.positions, weights.vertices, weights[name]), point[name], tolerance);
            expectNear(
              weights[name].reduce((sum, weight) => sum + weight),
              name === 'position' ? 1 : 0,
              tolerance,
            );
          }
        }
      },
      { fins: true },
    );
  });

  it('agrees between neighbouring patches, in the normal too where the edge is smooth', () => {
    forRandomCages(
      80,
      (cage) => {
        const surface = limitSurfaceOf(cage);
        const seen = new Map();
        for (const patch of range(surface.patchCount)) {
          const corners = DOMAIN_CORNERS[surface.patch(patch).domain];
          corners.forEach((start, k) => {
            const { edge, from, to, sharp } = surface.side(patch, k);
            for (const at of [0.3, 0.9].filter((at) => (at - from) * (at - to) < 0)) {
              const place = start.map(
                (value, axis) =>
                  value + ((at - from) / (to - from)) * (corners[(k + 1) % corners.length][axis] - value),
              );
              const point = surface.evaluate(patch, ...place);
              const other = seen.get(edge + at) ?? point;
              expectNear(point.position, other.position, 1e-12);
              if (!sharp) expectNear(point.normal, other.normal, 1e-9);
              seen.set(edge + at, point);
            }
          });
        }
      },
      { fins: true },
    );
  });

  it('keeps the digits of a normal deep at a vertex and far from the origin', () => {
    const far = withPositions(cube(), translatePoints(cube().positions, [1e6, 2e6, -3e6]));
    expectNear(limitSurfaceOf(far).evaluate(0, 1e-20, 3e-20).normal, unit([-1, -1, -1]), 1e-9);
    const { vertices, du } = limitSurfaceOf(cube()).weightsAt(0, 1e-20, 3e-20);
    expectNear(
      unit(weightedSum(cube().positions, vertices, du)),
      unit(limitSurfaceOf(far).evaluate(0, 1e-20, 3e-20).du),
      1e-9,
    );
  });

  it('changes nothing beyond the second ring of a moved vertex', () => {
    const cage = torus(8, 8, { scheme: 'loop' });
    const [before, after] = [cage, moved(cage, 0, [9, 9, 9])].map(limitSurfaceOf);
    const changed = range(128).filter(
      (face) => distance(before.evaluate(face, 0.3, 0.3).position, after.evaluate(face, 0.3, 0.3).position) > 0,
    );
    expect(changed).toHaveLength(24);
  });

  it('follows a semi-sharp crease to its end', () => {
    const ridge = (sharpness) => {
      const creases = range(4).map((j) => [2 + 5 * j, 7 + 5 * j, sharpness]);
      return limitSurfaceOf(grid(4, 4, (i) => -Math.abs(i - 2), { creases })).evaluate(6, 0, 0.5);
    };
    // After s sharp steps the slopes are 1 and the spacing is 2^-s, so the B-spline drops by a third of that.
    for (const s of [1, 4, 9]) expectNear([ridge(s).position[2], ...ridge(s).normal], [-(2 ** -s) / 3, 0, 0, 1], 1e-13);
    expectNear([ridge(10).position[2], ...ridge(10).normal], [0, Math.SQRT1_2, 0, Math.SQRT1_2], 1e-13);
  });
});

describe('refusals', () => {
  it('names what is wrong with the place', () => {
    const surface = limitSurfaceOf(prism(5, { holes: [2] }));
    expect(() => surface.evaluate(0, 1.5, 0)).toThrow(/outside the patch/);
    expect(() => surface.evaluate(0, NaN, 0)).toThrow(/outside the patch/);
    expect(() => surface.evaluate(99, 0, 0)).toThrow(/no patch 99/);
    expect(() => surface.patchOf(2)).toThrow(/Face 2 is a hole/);
    expect(() => surface.patchOf(0, 5)).toThrow(/corners 0 to 4/);
    expect(() => surface.limitOfVertex(10)).toThrow(/no vertex 10/);
    expect(() => limitSurfaceOf(tetrahedron({ scheme: 'loop' })).evaluate(0, 0.7, 0.7)).toThrow(/u \+ v/);
  });
});
