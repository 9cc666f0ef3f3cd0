import { describe, expect, it } from 'vitest';
import { featuresOf } from '../../src/mesh/features';
import { flip, rotate, scaleCage, translate } from '../../src/modeling/transform';
import { UNWATCHED } from '../../src/numerics/task';
import { add, boundsOf, pointAt, unit } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { BOX, boxWith } from '../language/support';
import { expectNear } from '../support/geometry';
import { forRandomCages } from '../support/random-cages';
import {
  cageVolume,
  creasesOf,
  expectSolid,
  groupPoints,
  made,
  measures,
  pointsOf,
  refusal,
  samplesOf,
} from './support';

const limitsOf = (cage) => pointsOf(cage).map((_, vertex) => limitSurfaceOf(cage).limitOfVertex(vertex));

it('moves the limit surface rigidly', () =>
  forRandomCages(5, (cage) => {
    // A third of a turn round the diagonal takes x to y, y to z and z to x.
    const moved = translate(rotate(cage, unit([1, 1, 1]), 120), [1, 2, 3]);
    const expected = samplesOf(cage).map(([x, y, z]) => add([z, x, y], [1, 2, 3]));
    expectNear(samplesOf(moved).flat(), expected.flat(), 1e-11);
    expect(moved.faceVertices).toBe(cage.faceVertices);
  }));

it('keeps every tag on its edge when faces are reversed', () =>
  forRandomCages(10, (cage) => {
    expectNear(limitsOf(flip(cage, UNWATCHED)).flat(), limitsOf(cage).flat(), 1e-11);
    const reflected = scaleCage(cage, [1, -1, 1], {}, UNWATCHED);
    expectNear(
      limitsOf(reflected).flat(),
      limitsOf(cage).flatMap(([x, y, z]) => [x, -y, z]),
      1e-11,
    );
  }));

it('turns by quarters exactly, round any point', () => {
  expect(pointAt(made('rotate(box, 90, x, about: (0, 0, 5))', BOX).positions, 6)).toEqual([1, 4, 6]);
});

it.each([
  ['scale(box, 2)', 64],
  ['scale(box, (-1, 2, 3))', 48],
  ['scale(box, (-1, -2, 3))', 48],
  ['flip(box)', -8],
  ['scale(box, 0, vertices: lid)', 8 / 3],
  ['translate(box, (0, 0, 1), [e, f, g, h])', 12],
])('%s has the volume %d', (expression, volume) => expectNear(cageVolume(made(expression, BOX)), volume, 1e-12));

it('takes x for the axis unless it names a point', () => {
  expect(made('rotate(box, 90, x)', `${BOX}let x = 3`).positions).toEqual(
    made('rotate(box, 90, (2, 0, 0))', BOX).positions,
  );
  expect(made('rotate(box, 90, x)', `${BOX}let x = (0, 0, 1)`).positions).toEqual(
    made('rotate(box, 90)', BOX).positions,
  );
});

describe('mirror', () => {
  it('buries the face in the plane and welds round it', () => {
    const cage = made('mirror(box, z, about: (0, 0, -1))', boxWith('crease e f sharpness 2', 'corner g', 'hole lid'));
    expect(cageVolume(cage)).toBeCloseTo(16, 12);
    expect(cage.vertexNames.join(' ')).toBe('a b c d e f g h e_mirrored f_mirrored g_mirrored h_mirrored');
    expect(creasesOf(cage)).toEqual(['2 at 0,-1,-3', '2 at 0,-1,1']);
    expect([...cage.corners.vertices]).toEqual([6, 10]);
    expect(cage.holes).toEqual(cage.groups.get('lid'));
    expect([...cage.groups.keys()]).toEqual(['lid', 'walls', 'mirrored']);
    expect(boundsOf(groupPoints(cage, 'mirrored').flat()).max[2]).toBe(-1);
  });

  it('rebuilds a sphere from its half, in a slanted plane and from just off it', () => {
    const definitions = 'let ball = sphere()\nlet half = remove(ball, [f for f in ball.faces if f.center.x < 0])';
    const cage = made('mirror(rotate(translate(half, (1e-9, 0, 0)), 45), (1, 1, 0))', definitions);
    expectSolid(cage, 2);
    expectNear(measures(cage).volume, measures(made('sphere()')).volume, 1e-7);
    expect(cage.uvs.indices).toHaveLength(cage.faceVertices.length);
  });

  it('does not pinch a cage that only touches the plane', () => {
    expectSolid(made('mirror(rotate(box(), 45), about: (sqrt(2), 0, 0))'), 4);
  });

  it('leaves the rest of the boundary open', () => {
    expect(featuresOf(made('mirror(grid(), y, about: (0, 1, 0))')).boundaryEdges).toHaveLength(24);
  });
});

it.each([
  ['mirror(box())', 'crosses-plane'],
  ['mirror(grid(), z)', 'no-faces'],
  ['scale(box(), (1, 0, 1))', 'out-of-range: A factor of 0'],
  ['translate(box(), (1e30, 0, 0))', 'bad-coordinate'],
  ['translate(box(), (1, 0, 0), [])', 'empty-list'],
  ['rotate(box(), 1, (0, 0, 0))', 'out-of-range: An axis'],
  ['rotate(box(), 1, 2)', 'wrong-type: Expected x, y, z or a direction'],
])('refuses %s', (expression, message) => expect(refusal(expression)).toContain(message));
