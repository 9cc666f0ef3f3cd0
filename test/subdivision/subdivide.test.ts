import { describe, expect, it } from 'vitest';
import { faceCountOf, vertexCountOf, verticesOfFace, withPositions } from '../../src/mesh/cage';
import { featuresOf } from '../../src/mesh/features';
import { checkCage } from '../../src/mesh/validate';
import { Cancelled, UNWATCHED } from '../../src/numerics/task';
import { cross, distance, dot, pointAt, subtract, unit } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { createBaseLevel } from '../../src/subdivision/level';
import { refineUniformly } from '../../src/subdivision/refine';
import { changeBySubdividing, subdivide } from '../../src/subdivision/subdivide';
import { expectNear, volumeOf } from '../support/geometry';
import { forRandomCages } from '../support/random-cages';
import { bipyramid, cageOf, cube, grid, range, tetrahedron } from '../support/shapes';

const pointsOf = (cage) => range(vertexCountOf(cage)).map((vertex) => pointAt(cage.positions, vertex));
const expectPoint = (cage, point, tolerance = 1e-12) =>
  expectNear(Math.min(...pointsOf(cage).map((other) => distance(other, point))), 0, tolerance);

describe('Catmull-Clark', () => {
  it('takes the cube to its textbook points', () => {
    const fine = subdivide(cube(), 1);
    expectNear(pointAt(fine.positions, 0), [-5 / 9, -5 / 9, -5 / 9], 1e-15);
    expectPoint(fine, [-0.75, -0.75, 0]);
    expectPoint(fine, [-1, 0, 0]);
  });

  it('blends a fractional crease between the smooth and the sharp rules', () => {
    const ring = (sharpness) =>
      [
        [0, 1],
        [1, 3],
        [3, 2],
        [2, 0],
      ].map((edge) => [...edge, sharpness]);
    const fine = subdivide(cube({ creases: ring(0.25) }), 1);
    // Sharp: the edge point is (0, -1, -1) and the vertex (-3/4, -3/4, -1).
    expectPoint(fine, [0, -0.8125, -0.8125]);
    expectNear(pointAt(fine.positions, 0), [-0.1875 - 5 / 12, -0.1875 - 5 / 12, -0.25 - 5 / 12], 1e-15);
    expect(fine.creases.sharpness).toHaveLength(0);
    expect([...subdivide(cube({ creases: ring(2.3) }), 1).creases.sharpness]).toEqual(Array(8).fill(1.3));
  });

  it('draws sharpness towards its neighbours under the Chaikin method', () => {
    const fine = subdivide(
      cube({
        creaseMethod: 'chaikin',
        creases: [
          [0, 1, 2],
          [1, 3, 6],
        ],
      }),
      1,
    );
    expect([...fine.creases.sharpness].sort()).toEqual([1, 2, 4, 5]);
  });

  it('gives triangles more pull under the smooth triangle rule', () => {
    // The edge from (1, 1, 1) to (1, -1, -1) has face points whose sum is (2/3, 0, 0).
    expectPoint(subdivide(tetrahedron({ triangleRule: 'smooth' }), 1), [0.06 + (0.47 * 2) / 3, 0, 0]);
  });

  it('keeps or rounds a boundary corner by the boundary mode', () => {
    const flat = (boundary) =>
      subdivide(
        grid(2, 2, () => 0, { boundary }),
        1,
      );
    expectNear(pointAt(flat('edge_and_corner').positions, 0), [0, 0, 0], 0);
    expectNear(pointAt(flat('edge_only').positions, 0), [0.125, 0.125, 0], 0);
  });

  it('turns the faces that the boundary mode none drops into holes', () => {
    const fine = subdivide(grid(3, 3, undefined, { boundary: 'none' }), 1);
    expect(range(36).filter((face) => !fine.holes.includes(face))).toEqual([16, 17, 18, 19]);
  });
});

describe('Loop', () => {
  it('matches the closed forms on a heptagonal bipyramid', () => {
    const fine = subdivide(bipyramid(7, { scheme: 'loop' }), 1);
    expectNear(pointAt(fine.positions, 0), [0.6666264364, 0, 0], 1e-9);
    expectNear(pointAt(fine.positions, 7), [0, 0, 0.6568255587], 1e-9);
    expectPoint(fine, [0.6088086757, 0.2931868059, 0], 1e-9);
  });

  it.each([
    [7, 1794, 3584, 0.7708825245],
    [4, 1026, 2048, 0.3055294856],
  ])('has the known volume for %i sides', (n, vertices, faces, volume) => {
    const fine = subdivide(bipyramid(n, { scheme: 'loop' }), 4);
    expect([vertexCountOf(fine), faceCountOf(fine)]).toEqual([vertices, faces]);
    expectNear(volumeOf(fine.positions, fine.faceVertices), volume, 1e-9);
  });

  it('flattens the tip of a tetrahedron, which the weight 5/8 fails to do', () => {
    const cage = tetrahedron({ scheme: 'loop' });
    const tilt = (schemeOptions, levels) => {
      const { level, points } = refineUniformly(
        createBaseLevel({ ...cage, schemeOptions }),
        cage.positions,
        levels,
        UNWATCHED,
      );
      const [a, b, c] = range(3).map((corner) => pointAt(points, level.topology.cornerVertex[corner]));
      return (Math.acos(dot(unit(cross(subtract(b, a), subtract(c, a))), unit([1, 1, 1]))) * 180) / Math.PI;
    };
    expectNear(
      [1, 2, 3, 4].map((levels) => tilt({}, levels)),
      [35.2644, 10.025, 2.5305, 0.633],
      1e-3,
    );
    expectNear(
      [1, 2, 4, 8].map((levels) => tilt({ alpha: 'first_attempt' }, levels)),
      [70.5288, 70.5288, 70.5288, 70.5288],
      1e-3,
    );
  });
});

describe('every scheme', () => {
  it('keeps the limit of each vertex', () => {
    forRandomCages(
      150,
      (cage) => {
        const [before, after] = [cage, subdivide(cage, 2)].map(limitSurfaceOf);
        for (const vertex of range(vertexCountOf(cage)))
          expectNear(after.limitOfVertex(vertex), before.limitOfVertex(vertex), 1e-12);
      },
      { fins: true },
    );
  });

  it('commutes with an affine map', () => {
    const map = (cage) =>
      withPositions(
        cage,
        Float64Array.from(pointsOf(cage).flatMap(([x, y, z]) => [2 * y - z + 5, x + y, 3 * z - x - 1])),
      );
    forRandomCages(50, (cage) =>
      expectNear(subdivide(map(cage), 2).positions, map(subdivide(cage, 2)).positions, 1e-13),
    );
  });

  it('keeps a closed cage closed, with its Euler characteristic', () => {
    const euler = (cage) => vertexCountOf(cage) - featuresOf(cage).edgeVertices.length / 2 + faceCountOf(cage);
    forRandomCages(
      30,
      (cage) => {
        const fine = subdivide(cage, 2);
        expect(checkCage(fine)).toEqual([]);
        expect([featuresOf(fine).closed, euler(fine)]).toEqual([true, euler(cage)]);
      },
      { closed: true },
    );
  });
});

describe('what a cage carries', () => {
  it('keeps child faces in their group', () => {
    const fine = subdivide(cube({ scheme: 'bilinear', groups: new Map([['lid', Int32Array.of(1)]]) }), 2);
    const isOnTop = (face) => [...verticesOfFace(fine, face)].every((vertex) => fine.positions[3 * vertex + 2] === 1);
    expect([...fine.groups.get('lid')]).toEqual(range(96).filter(isOnTop));
  });

  it('subdivides UVs without seams like the points', () => {
    const sheet = grid(3, 2, () => 0);
    const flat = withPositions(
      sheet,
      sheet.positions.map((value) => value * value),
    );
    const uvs = { coordinates: flat.positions.filter((_, i) => i % 3 < 2), indices: flat.faceVertices };
    const fine = subdivide({ ...flat, uvs }, 2);
    fine.faceVertices.forEach((vertex, corner) => {
      const at = 2 * fine.uvs.indices[corner];
      expectNear(fine.uvs.coordinates.subarray(at, at + 2), pointAt(fine.positions, vertex).slice(0, 2), 1e-14);
    });
  });

  it('keeps a face of its own in UV space a square', () => {
    const square = [0, 0, 1, 0, 1, 1, 0, 1];
    const islands = {
      coordinates: Float64Array.from(range(48), (i) => square[i % 8]),
      indices: Int32Array.from(range(24)),
    };
    const fine = subdivide(cube({ uvs: islands }), 2);
    expect([...new Set(fine.uvs.coordinates)].sort()).toEqual([0, 0.25, 0.5, 0.75, 1]);
  });
});

describe('refusals', () => {
  it('refuses a size past the limit, and says what it would have been', () => {
    expect(() => subdivide(cube(), 10)).toThrow(/6,291,456 faces; the limit is 4,000,000/);
    expect(() => subdivide(cube(), 1e9)).toThrow(/highest level is 10/);
    expect(() => subdivide(cube(), 1.5)).toThrow(/whole number/);
  });

  it('names a quad under the Loop scheme', () => {
    const cage = cageOf(
      [
        [0, 0, 0],
        [1, 0, 0],
        [1, 1, 0],
        [0, 1, 0],
        [2, 0, 0],
      ],
      [
        [1, 4, 2],
        [0, 1, 2, 3],
      ],
      { scheme: 'loop' },
    );
    expect(() => subdivide(cage, 1)).toThrow(/Face 1 has 4 sides/);
  });

  it('refuses positions that are no whole number of points', () => {
    expect(() => subdivide(withPositions(cube(), new Float64Array(25)), 1)).toThrow(/25 coordinates/);
  });

  it('knows where a list of faces cannot hold the result', () => {
    const points = [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [1, 1, 1],
    ];
    const cages = [
      cageOf(
        points,
        [
          [0, 1, 2],
          [2, 1, 0],
        ],
        { scheme: 'loop' },
      ),
      cageOf(points, [
        [0, 1, 2, 2],
        [1, 3, 2],
      ]),
      cageOf(points, [
        [0, 1, 2],
        [2, 1, 0],
      ]),
      cageOf(
        points,
        [
          [0, 1, 2],
          [1, 2, 3],
        ],
        { scheme: 'loop' },
      ),
    ];
    expect(cages.map((cage) => !changeBySubdividing(cage))).toEqual([false, false, true, true]);
  });

  it('can be cancelled', () => {
    const step = () => {
      throw new Cancelled();
    };
    expect(() => subdivide(cube(), 3, { step })).toThrow(Cancelled);
  });
});
