import { add, unit } from '../../src/numerics/vector';
import { createCurve } from '../../src/splines/curve';
import { createNetwork } from '../../src/splines/networks/build';

export const flat = (points) => Float64Array.from(points.flat());

/** `count` values of `at`, evenly from `from` to `to`. */
export const samplesOf = (at, count, from = 0, to = 1) =>
  flat(Array.from({ length: count }, (_, i) => at(from + ((to - from) * i) / (count - 1))));

export const through = (at, from = 0, to = 1, options = {}) => createCurve(samplesOf(at, 41, from, to), options);
export const polyline = (points, options = {}) => createCurve(flat(points), { scheme: 'polyline', ...options });
export const arc = (a, b, c, options = {}) => createCurve(flat([a, b, c]), { scheme: 'arcs', ...options });
export const greatArc = (a, b) => arc(unit(a), unit(add(unit(a), unit(b))), unit(b));

export const build = (curves, options = {}) =>
  createNetwork(
    curves.map((curve) => ({ curve })),
    options,
  );
export const networkOf = (curves, options = {}) => build(curves, options).network;

export const CUBE_EDGES = [-1, 1].flatMap((a) =>
  [-1, 1].flatMap((b) => [
    [
      [-1, a, b],
      [1, a, b],
    ],
    [
      [a, -1, b],
      [a, 1, b],
    ],
    [
      [a, b, -1],
      [a, b, 1],
    ],
  ]),
);

export const ELL = [
  [0, 0, 0],
  [2, 0, 0],
  [2, 1, 0],
  [1, 1, 0],
  [1, 2, 0],
  [0, 2, 0],
];

/** A keel, two sheer lines and five stations. */
export function hullCurves() {
  const at = (s, a) => [4 * s, (1 - s * s) * Math.sin(a), 0.3 * s * s - 0.8 * (1 - s ** 4) * Math.cos(a)];
  return [
    ...[0, -Math.PI / 2, Math.PI / 2].map((a) => through((s) => at(s, a), -1, 1, { sharp: a === 0 })),
    ...[-0.6, -0.3, 0, 0.3, 0.6].map((s) => through((a) => at(s, a), -Math.PI / 2, Math.PI / 2)),
  ];
}

export function torusCurves(meridians, parallels) {
  const at = (u, v) => [
    (2 + 0.7 * Math.cos(v)) * Math.cos(u),
    (2 + 0.7 * Math.cos(v)) * Math.sin(u),
    0.7 * Math.sin(v),
  ];
  const turn = 2 * Math.PI;
  return [
    ...Array.from({ length: meridians }, (_, k) => through((v) => at((turn * k) / meridians + 0.1, v), 0, turn)),
    ...Array.from({ length: parallels }, (_, k) => through((u) => at(u, (turn * k) / parallels), 0, turn)),
  ];
}

/** Arcs on the unit sphere: a hexagonal prism with one side split, so that its loops have 3 to 6 sides. */
export function cutPrismCurves() {
  const at = (k, z) => [Math.cos((k * Math.PI) / 3), Math.sin((k * Math.PI) / 3), z];
  const sides = [0, 1, 2, 3, 4, 5].flatMap((k) => [
    [at(k, -0.6), at(k + 1, -0.6)],
    [at(k, 0.6), at(k + 1, 0.6)],
    [at(k, -0.6), at(k, 0.6)],
  ]);
  // It splits a side into a triangle and a quadrilateral, and makes a pentagon of the next.
  return [...sides, [at(0, -0.6), at(1, 0)]].map(([a, b]) => greatArc(a, b));
}
