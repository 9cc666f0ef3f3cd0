import { describe, expect, it } from 'vitest';
import { featuresOf } from '../../src/mesh/features';
import { boundsOf, distance, length } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { expectNear } from '../support/geometry';
import {
  cageVolume,
  eulerOf,
  expectSolid,
  groupPoints,
  made,
  measures,
  pointsOf,
  refusal,
  samplesOf,
  uvAreas,
} from './support';

const KNOT =
  '[((2 + cos(3 * t)) * cos(2 * t), (2 + cos(3 * t)) * sin(2 * t), sin(3 * t)) for t in range(0, 6.3, tau / 36)]';

it.each([
  ['box((1, 2, 3), (2, 3, 1))', 2],
  ['sphere(2, 3)', 2],
  ['cylinder(1, 3, 5, 2)', 2],
  ['torus(2, 0.5, 5, 3)', 0],
  ['revolve([(0, 0, 0), (1, 0, 0), (1, 0, 2), (0, 0, 3)])', 2],
  ['tube([(0, 0, 0), (0, 0, 2), (2, 0, 3), (3, 2, 3)], end_radius: 0.1)', 2],
  [`tube(${KNOT})`, 0],
])('%s is a solid whose UVs fit the texture the right way round', (expression, euler) => {
  const cage = made(expression);
  expectSolid(cage, euler);
  expect([...cage.uvs.coordinates].filter((value) => value < 0 || value > 1)).toEqual([]);
  expect(Math.min(...uvAreas(cage))).toBeGreaterThan(0);
  expect(uvAreas(cage).reduce((a, b) => a + b)).toBeLessThan(1 + 1e-12);
});

describe('box', () => {
  it('fills its size when sharp', () => {
    const { volume, area } = measures(made('box((1, 2, 3), (2, 3, 1), sharpness: 10)'));
    expectNear([volume, area], [6, 22], 1e-9);
  });

  it.each([
    ['left', 0, -0.5],
    ['right', 0, 0.5],
    ['front', 1, -1],
    ['back', 1, 1],
    ['bottom', 2, -1.5],
    ['top', 2, 1.5],
  ])('has its %s where the name says', (name, axis, value) => {
    expect(new Set(groupPoints(made('box((1, 2, 3), 2)'), name).map((point) => point[axis]))).toEqual(new Set([value]));
  });
});

it('makes a grid that is a rectangle facing up', () => {
  const cage = made('grid(3, 2, 6, 3)');
  expect(eulerOf(cage)).toBe(1);
  expectNear(measures(cage).area, 6, 1e-9);
  expectNear(limitSurfaceOf(cage).evaluate(0, 0.5, 0.5).normal, [0, 0, 1], 1e-12);
  expect(boundsOf(groupPoints(cage, 'right').flat())).toEqual({ min: [1, -1, 0], max: [1.5, 1, 0] });
  expect([...cage.groups.get('middle')]).toEqual([7, 8, 9, 10]);
});

describe('radii are those of the surface', () => {
  it('of a cylinder', () => {
    expectNear(measures(made('cylinder(2, 3)')).volume / (Math.PI * 4 * 3), 1, 2e-3);
  });

  it.each([4, 5, 8])('of a sphere with %i segments', (segments) => {
    const radii = samplesOf(made(`sphere(3, ${segments})`)).map(length);
    expectNear([Math.min(...radii) / 3, Math.max(...radii) / 3], [1, 1], 2e-3);
  });

  it('of a torus', () => {
    const cage = made('torus(2, 0.5)');
    const radii = samplesOf(cage).map(([x, y, z]) => Math.hypot(Math.hypot(x, y) - 2, z));
    expectNear([Math.min(...radii), Math.max(...radii)], [0.5, 0.5], 2e-3);
    expect(Math.min(...groupPoints(cage, 'top').map(([, , z]) => z))).toBeGreaterThan(0);
    expect(Math.max(...groupPoints(cage, 'inside').map(([x, y]) => Math.hypot(x, y)))).toBeLessThan(2);
  });

  it('of a tapered tube, which is a frustum', () => {
    const { volume } = measures(made('tube([(0, 0, 0), (1, 2, 2)], 2, end_radius: 1, sides: 16)'));
    expectNear(volume / (Math.PI * 7), 1, 2e-4);
  });
});

describe('revolve', () => {
  const washer = [1, 2, 2, 1].map((radius, k) => `(${radius}, 0, ${k >> 1}), `.repeat(2)).join('');

  it("gives a creased ring the volume of Pappus's theorem", () => {
    const cage = made(`revolve([${washer} (1, 0, 0)], sides: 16)`);
    expectSolid(cage, 0);
    expectNear(measures(cage).volume / (2 * Math.PI * 1.5), 1, 2e-4);
  });

  it.each([
    ['[(0, 0, 0), (1, 0, 0), (0, 0, 2)]', 'z'],
    ['[(0, 0, 2), (1, 0, 0), (0, 0, 0)]', 'z'],
    ['[(0, 0, 0), (-1, 0, 0), (0, 0, 2)]', 'z'],
    ['[(0, 0, 0), (0, 1, 0), (2, 0, 0)]', 'x'],
    ['[(0, 0, 0), (0, 0, 1), (0, 2, 0)]', '(0, -3, 0)'],
  ])('faces outward for %s round %s', (profile, axis) => {
    // A square pyramid of height 2, whose corners are 1.5 from the axis.
    expectNear(cageVolume(made(`revolve(${profile}, 4, ${axis})`)), (4.5 * 2) / 3, 1e-12);
  });

  it('starts each band at the profile', () => {
    const cage = made('revolve([(1, 0, 0), (1, 0, 1), (1, 0, 1), (1, 0, 3)], sharpness: 2)');
    const [a, b, c] = groupPoints(cage, 'band1');
    expectNear([a[0] - b[0], a[1] + b[1], a[2], c[2]], [0, 0, 1, 3], 1e-12);
    expect(featuresOf(cage).creases.map(({ from, sharpness }) => [cage.positions[3 * from + 2], sharpness])).toEqual(
      Array(12).fill([1, 2]),
    );
  });
});

it('closes a knotted tube without a twisted band', () => {
  const points = pointsOf(made(`tube(${KNOT}, 0.3)`));
  const centers = Array.from({ length: 36 }, (_, j) =>
    [0, 1, 2].map((axis) => points.slice(8 * j, 8 * j + 8).reduce((sum, point) => sum + point[axis] / 8, 0)),
  );
  // The knot has threefold symmetry, so the band that closes it must be as long as its two likenesses.
  const railLength = (j) =>
    points.slice(8 * j, 8 * j + 8).reduce((sum, point, k) => sum + distance(point, points[(8 * j + 8 + k) % 288]), 0);
  expectNear([railLength(11), railLength(23)], [railLength(35), railLength(35)], 1e-6);
  expectNear(centers[0], [3, 0, 0], 1e-12);
});

it.each([
  ['box(0)', "out-of-range: 'size' must be more than 0."],
  ['box(1, 1.5)', "wrong-type: 'segments' takes whole numbers."],
  ['box(1, 1e9)', 'too-large: The cage would have over 10^15 faces'],
  ['grid(1, 1, 1e5, 1e5)', 'too-large: The cage would have 10,000,000,000 faces'],
  ['cylinder(sides: 1e12)', 'too-large'],
  ['torus(tube_sides: 1e12)', 'too-large'],
  ['revolve([(1, 0, 0), (1, 0, 1)], 1e12)', 'too-large'],
  ['tube([(1, 0, 0), (1, 0, 1)], sides: 1e12)', 'too-large'],
  ['sphere(1e300)', 'bad-coordinate'],
  ['revolve([(1, 0, 0), (1e300, 0, 0)])', 'bad-coordinate'],
  ['torus(1, 1)', "out-of-range: 'radius' must be more than 1.11"],
  ['revolve([])', 'out-of-range: At least 2 different points'],
  ['revolve([(0, 0, 0), (0, 0, 1)])', 'out-of-range: The profile lies on the axis.'],
  ['revolve([(1, 0, 0), (0, 0, 1), (1, 0, 2)])', 'out-of-range: Point 1 of the profile lies on the axis'],
  ['tube([(0, 0, 0), (0, 0, 2), (0, 0, 1)])', 'out-of-range: The path has no direction at (0, 0, 2).'],
])('refuses %s', (expression, message) => expect(refusal(expression)).toContain(message));
