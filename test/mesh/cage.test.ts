import { describe, expect, it } from 'vitest';
import { faceCountOf, packFaces, vertexNamesOf, verticesOfFace } from '../../src/mesh/cage';
import { featuresOf } from '../../src/mesh/features';
import { triangulate } from '../../src/mesh/triangulate';
import { checkCage } from '../../src/mesh/validate';
import { cross, pointAt, subtract } from '../../src/numerics/vector';
import { expectNear, volumeOf } from '../support/geometry';
import { cageOf, cube, grid, moved, prism, range } from '../support/shapes';

const facesOf = (cage) => range(faceCountOf(cage)).map((face) => [...verticesOfFace(cage, face)]);
const withFaces = (cage, faces) => ({ ...cage, ...packFaces(faces) });
const found = (cage) =>
  checkCage(cage).map(({ severity, code, element }) => `${severity} ${code} ${element.kind} ${element.index}`);

describe('faults', () => {
  it.each([
    [cube(), []],
    [withFaces(cube(), [[0, 1]]), ['error face-too-small face 0']],
    [
      withFaces(cube(), [
        [0, 1, 2],
        [0, 1, 8],
      ]),
      ['error index-out-of-range face 1'],
    ],
    [withFaces(cube(), []), ['error no-faces cage undefined']],
    [moved(cube(), 3, [NaN, Infinity, 0]), ['error bad-coordinate vertex 3']],
    [
      cube({
        creases: [
          [0, 1, 1],
          [0, 7, 1],
        ],
      }),
      ['error missing-edge crease 1'],
    ],
    [cube({ corners: [[0, -1]], holes: [6] }), ['error index-out-of-range hole 0', 'error bad-sharpness corner 0']],
    [
      withFaces(grid(2, 1), [
        [0, 1, 4, 3],
        [1, 2, 4],
      ]),
      ['warning unused-vertex vertex 5'],
    ],
    [grid(2, 2, undefined, { boundary: 'none' }), ['warning no-surface cage undefined']],
  ])('finds those of cage %#', (cage, expected) => {
    expect(found(cage)).toEqual(expected);
  });

  it('blames the one flipped face, even the first', () => {
    const faces = facesOf(cube());
    faces[0].reverse();
    expect(found(withFaces(cube(), faces))).toEqual(['warning flipped-face face 0']);
  });

  it('blames an edge of a Möbius strip, which no flip can mend', () => {
    expect(
      found(
        withFaces(grid(2, 1), [
          [0, 1, 4, 3],
          [1, 2, 5, 4],
          [2, 3, 0, 5],
        ]),
      ),
    ).toEqual(['warning non-manifold-edge face 2']);
  });

  it('uses the vertex names of the cage at hand', () => {
    const cage = cube({ creases: [[0, 7, 1]], vertexNames: [...'abcdefgh'] });
    expect(checkCage(cage)[0].message).toMatch(/between a and h/);
    expect(checkCage({ ...cage, vertexNames: [...'stuvwxyz'] })[0].message).toMatch(/between s and z/);
  });
});

describe('features', () => {
  it('judges boundary vertices by their own regular valence', () => {
    expect(featuresOf(grid(3, 3)).extraordinary).toEqual([]);
    expect(
      featuresOf(grid(3, 3, undefined, { boundary: 'edge_only' })).extraordinary.map(({ vertex }) => vertex),
    ).toEqual([0, 3, 12, 15]);
    expect(featuresOf(grid(2, 2, undefined, { scheme: 'loop' })).extraordinary).toEqual(
      [0, 8].map((vertex) => ({ vertex, valence: 3, boundary: true })),
    );
    expect(featuresOf(cube()).extraordinary.map(({ valence }) => valence)).toEqual(Array(8).fill(3));
  });

  it('lets a later tag override an earlier one', () => {
    expect(
      featuresOf(
        cube({
          creases: [
            [0, 1, 2],
            [1, 0, 10],
            [1, 3, 1],
            [1, 3, 0],
          ],
        }),
      ).creases,
    ).toMatchObject([{ sharpness: Infinity }]);
  });

  it('calls a cage with a hole open', () => {
    expect([cube(), cube({ holes: [2] }), grid(1, 1)].map((cage) => featuresOf(cage).closed)).toEqual([
      true,
      false,
      false,
    ]);
  });
});

describe('triangulation', () => {
  it('keeps the solid and its groups', () => {
    const cage = triangulate(prism(6, { groups: new Map([['top', Int32Array.of(1)]]) }));
    expectNear(volumeOf(cage.positions, cage.faceVertices), 3 * Math.sqrt(3), 1e-13);
    expect([[...cage.groups.get('top')], checkCage(cage)]).toEqual([[4, 5, 6, 7], []]);
  });

  it.each([
    [
      'an arrowhead',
      [
        [0, 0],
        [2, 1],
        [4, 0],
        [2, 9],
      ],
      16,
    ],
    [
      'a U',
      [
        [0, 0],
        [3, 0],
        [3, 2],
        [2, 2],
        [2, 1],
        [1, 1],
        [1, 2],
        [0, 2],
      ],
      5,
    ],
    [
      'a U with points along its sides',
      [
        [3, 2],
        [2, 2],
        [2, 1],
        [1, 1],
        [1, 2],
        [0, 2],
        [0, 1],
        [0, 0],
        [1, 0],
        [2, 0],
        [3, 0],
      ],
      5,
    ],
  ])('stays inside %s', (_, outline, area) => {
    const cage = triangulate(
      cageOf(
        outline.map(([x, y]) => [x, y, 0]),
        [range(outline.length)],
      ),
    );
    const areas = facesOf(cage).map((face) => {
      const [a, b, c] = face.map((vertex) => pointAt(cage.positions, vertex));
      return cross(subtract(b, a), subtract(c, a))[2] / 2;
    });
    expect(Math.min(...areas)).toBeGreaterThan(0);
    expect([areas.length, areas.reduce((sum, value) => sum + value)]).toEqual([outline.length - 2, area]);
  });
});

it('gives unnamed vertices names that clash with none', () => {
  expect(vertexNamesOf(grid(1, 1, undefined, { vertexNames: ['v2', 'b'] }))).toEqual(['v2', 'b', 'v2_', 'v3']);
});
