import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { areaVectorOf } from '../../../src/numerics/directions';
import { dot, length, pointAt, unit } from '../../../src/numerics/vector';
import { createCircle } from '../../../src/splines/circle';
import { pointOnCurve } from '../../../src/splines/curve';
import { createNetwork } from '../../../src/splines/networks/build';
import { expectNear } from '../../support/geometry';
import {
  arc,
  build,
  CUBE_EDGES,
  cutPrismCurves,
  ELL,
  greatArc,
  hullCurves,
  networkOf,
  polyline,
  through,
  torusCurves,
} from '../support';

const circle = (radius, x = 0, normal = [0, 0, 1]) => createCircle([x, 0, 0], radius, normal);
const line = (...points) => polyline(points);
const GLOBE = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
].map((normal) => circle(1, 0, normal));
const [A, B, C] = [line([0, 0, 0], [1, 0, 0]), line([1, 0, 0], [1, 1, 0]), line([1, 1, 0], [0, 0, 0])];
const lifted = (points) => points.map(([x, y]) => [x, y, 1]);

const outlineOf = ({ edges, curves }, loop) =>
  loop.flatMap(({ edge, reversed }) => {
    const { curve, from, to } = edges[edge];
    return [0, 0.25, 0.5, 0.75].map((s) => pointOnCurve(curves[curve], from + (reversed ? 1 - s : s) * (to - from)));
  });

/** Checks that the loops close and agree. Gives how many have each number of sides, the open edges, and V - E + F. */
function census({ edges, loops, junctions }) {
  const darts = loops.flat().map(({ edge, reversed }) => 2 * edge + Number(reversed));
  expect(new Set(darts).size).toBe(darts.length);
  const sides = {};
  for (const loop of loops) {
    const ends = loop.map(({ edge, reversed }) =>
      (reversed ? ['end', 'start'] : ['start', 'end']).map((key) => edges[edge][key]),
    );
    ends.forEach(([start], k) => expect(start).toBe(ends.at(k - 1)[1]));
    sides[loop.length] = (sides[loop.length] ?? 0) + 1;
  }
  return { sides, open: 2 * edges.length - darts.length, euler: junctions.length / 3 - edges.length + loops.length };
}

describe('the loops that are found', () => {
  const grid = [0, 1, 2, 3].flatMap((k) => [line([0, k, 0], [3, k, 0]), line([k, 0, 0], [k, 3, 0])]);
  const meridians = [0, 1, 2, 3, 4, 5].map((k) => arc([0, 0, 1], [Math.cos(k), Math.sin(k), 0], [0, 0, -1]));
  const tube = (sharp) => [
    ...[0, 2].map((z) => createCircle([0, 0, z], 1, [0, 0, 1], sharp)),
    ...[0, 1.5, 3, 4.5].map((a) => line([Math.cos(a), Math.sin(a), 0], [Math.cos(a), Math.sin(a), 2])),
  ];
  const prism = [ELL, lifted(ELL)].map((points) => polyline(points, { closed: true, sharp: true }));

  it.each([
    ['three circles', GLOBE, { 3: 8 }, 0, 2],
    ['a cube on a sphere', CUBE_EDGES.map(([a, b]) => greatArc(a, b)), { 4: 6 }, 0, 2],
    ['loops of 3 to 6 sides', cutPrismCurves(), { 3: 1, 4: 5, 5: 1, 6: 2 }, 0, 2],
    ['six meridians', meridians, { 2: 6 }, 0, 2],
    ['a torus', torusCurves(4, 3), { 4: 12 }, 0, 0],
    ['a flat grid', grid, { 4: 9 }, 12, 1],
    ['an open hull', hullCurves(), { 3: 4, 4: 8 }, 12, 1],
    ['a tube', tube(false), { 4: 4 }, 8, 0],
    ['a tube with sharp rims', tube(true), { 4: 6 }, 0, 2],
    [
      'a concave prism',
      [...prism, ...ELL.map((p, k) => polyline([p, lifted(ELL)[k]], { sharp: true }))],
      { 4: 6, 6: 2 },
      0,
      2,
    ],
    ['one polygon', [polyline(ELL, { closed: true })], { 6: 1 }, 6, 1],
    ['a figure of eight', [through((t) => [Math.sin(t), Math.sin(2 * t), 0], 1, 1 + 2 * Math.PI)], { 1: 2 }, 2, 1],
    ['circles that touch', [circle(1), circle(1, 2)], { 1: 2 }, 2, 1],
    ['circles that overlap', [circle(1), circle(1, 1)], { 2: 3 }, 2, 1],
  ])('in %s', (_, curves, sides, open, euler) => {
    const { network, cautions } = build(curves);
    expect(census(network)).toEqual({ sides, open, euler });
    expect(cautions).toEqual([]);
  });

  it('face outwards, or up', () => {
    const globe = networkOf(GLOBE);
    for (const loop of globe.loops)
      expect(dot(areaVectorOf(outlineOf(globe, loop)), outlineOf(globe, loop)[0])).toBeGreaterThan(0);
    for (const curves of [grid, grid.toReversed()]) {
      const sheet = networkOf(curves);
      for (const loop of sheet.loops) expectNear(areaVectorOf(outlineOf(sheet, loop)), [0, 0, 2], 1e-9);
    }
  });

  it('cut a sphere into n² - n + 2 regions for any n great circles', () => {
    fc.assert(
      fc.property(fc.integer({ min: 2, max: 5 }), fc.double({ min: 0, max: 6, noNaN: true }), (n, turn) => {
        const normals = Array.from({ length: n }, (_, k) =>
          unit([Math.cos(turn + 1.2 * k), Math.sin(turn + 1.2 * k), 0.8]),
        );
        const network = networkOf(normals.map((normal) => circle(1, 0, normal)));
        expect(census(network)).toMatchObject({ open: 0, euler: 2 });
        expect(network.loops).toHaveLength(n * n - n + 2);
        for (let k = 0; k < n * (n - 1); k++) expectNear(length(pointAt(network.junctions, k)), 1, 1e-9);
      }),
      { numRuns: 8 },
    );
  });
});

it('takes one closed curve as a loop without junctions', () => {
  expect(networkOf([circle(1)])).toMatchObject({
    edges: [{ from: 0, to: 1, start: -1, end: -1 }],
    loops: [[{ edge: 0, reversed: false }]],
  });
});

it('joins ends within the tolerance at their middle', () => {
  const { junctions, loops } = networkOf([A, B, line([1, 1, 0], [0, 0, 0.02])], { tolerance: 0.03 });
  expectNear(pointAt(junctions, 0), [0, 0, 0.01], 1e-12);
  expect(loops[0]).toHaveLength(3);
});

describe('listed loops and holes', () => {
  const washer = [circle(1), circle(2), line([1, 0, 0], [2, 0, 0]), line([-1, 0, 0], [-2, 0, 0])];

  it('leave a hole open', () => {
    expect(census(networkOf(washer)).euler).toBe(1);
    expect(census(networkOf(washer, { holes: [[0]] }))).toEqual({ sides: { 4: 2 }, open: 4, euler: 0 });
  });

  it('are turned to agree, and a repeated list takes the next loop that fits', () => {
    expect(census(networkOf(GLOBE, { loops: Array(8).fill([0, 1, 2]) }))).toEqual({
      sides: { 3: 8 },
      open: 0,
      euler: 2,
    });
  });

  it('may leave curves out, with a warning', () => {
    const { cautions } = build([A, B, C, line([1, 1, 0], [2, 2, 2])], { loops: [[2, 1, 0]] });
    expect(cautions).toEqual([
      {
        code: 'unused-curve',
        element: { kind: 'curve', index: 3 },
        message: 'Curve 3 is in no loop, so a surface will not follow it.',
      },
    ]);
  });

  it('may not make a Möbius band', () => {
    const at = (u, v) => [
      (2 + v * Math.cos(u / 2)) * Math.cos(u),
      (2 + v * Math.cos(u / 2)) * Math.sin(u),
      v * Math.sin(u / 2),
    ];
    const rungs = [0, 2, 4].map((u) => line(at(u, -0.5), at(u, 0.5)));
    const rim = through((u) => at(u, 0.5), 0, 4 * Math.PI);
    const loops = [
      [1, 0, 2, 0],
      [2, 0, 3, 0],
      [3, 0, 1, 0],
    ];
    expect(() => networkOf([rim, ...rungs], { loops })).toThrow('Möbius');
  });
});

it.each([
  [[A, B, line([1, 1, 0], [0, 0.05, 0])], {}, 'The start of curve 0, at (0, 0, 0), misses curve 2 by 0.05.'],
  [
    [A, B, line([1, 1, 0], [-0.3, -0.3, 0])],
    {},
    'The end of curve 2, at (-0.3, -0.3, 0), runs on 0.42 past its last junction',
  ],
  [[arc([1, 0, 0], [-1, 0, 0], [1, -0.1, 0])], {}, 'misses its other end by 0.1.'],
  [[A, B, C, line([0.2, 0, 0], [0.7, 0, 0])], {}, 'Curve 3 runs along curve 0.'],
  [[circle(1), circle(1)], {}, 'Curve 1 runs along curve 0.'],
  [[circle(1), circle(1, 3), line([1, 0, 0], [2, 0, 0])], {}, 'Curve 2 borders no loop'],
  [
    [circle(1), arc([-1, 0, 0], [0, 0, 0.5], [1, 0, 0]), arc([0, -1, 0], [0, 0, 0.52], [0, 1, 0])],
    {},
    'Curve 1 passes curve 2 at (0, 0, 0.5) with a gap of 0.02.',
  ],
  [[A, B, C, line([1, 1, 0], [1, 1, 1e-4])], {}, 'Curve 3 is too short'],
  [[A, B, C], { loops: [[0, 1]] }, 'Loop 0 (curve 0, curve 1) does not close.'],
  [
    [A, B, C],
    {
      loops: [
        [0, 1, 2],
        [2, 1, 0],
      ],
    },
    'is listed twice',
  ],
  [[A, B, C], { holes: [[0, 1]] }, 'Hole 0 (curve 0, curve 1) is not a loop'],
  [[A, B, C], { tolerance: 1 }, 'over a tenth'],
  [
    [
      A,
      ...[
        [0, 1],
        [1, 0],
        [-1, 0],
      ].map(([y, z]) => arc([0, 0, 0], [0.5, y, z], [1, 0, 0])),
    ],
    {
      loops: [
        [0, 1],
        [0, 2],
        [0, 3],
      ],
    },
    'Curve 0 is in 3 loops',
  ],
  [[], {}, 'at least one curve'],
  [Array(5001).fill(A), {}, 'has 5,001 curves; the limit is 5,000'],
])('explains fault %#', (curves, options, message) => expect(() => build(curves, options)).toThrow(message));

it('names a faulty curve, and points at it', () => {
  expect(() => createNetwork([{ curve: circle(1) }, { curve: line([1, 0, 0], [-0.9, 0, 0]), name: 'rib' }])).toThrow(
    expect.objectContaining({
      code: 'dangling-curve',
      element: { kind: 'curve', index: 1 },
      message: expect.stringContaining("The end of curve 'rib', at (-0.9, 0, 0), misses curve 0 by 0.1."),
    }),
  );
});

it('warns of curves that are not joined', () => {
  expect(build([circle(1), circle(0.5)]).cautions).toMatchObject([{ code: 'separate-curves' }]);
});
