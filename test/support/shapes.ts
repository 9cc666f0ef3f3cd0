import { CAGE_DEFAULTS, packFaces, packTags, withPositions } from '../../src/mesh/cage';
import { needsTriangles } from '../../src/mesh/scheme-traits';

/** Creases are [a, b, sharpness] and corners [vertex, sharpness]. */
export function cageOf(points, faces, { creases = [], corners = [], holes = [], ...options } = {}) {
  return tagged(
    { ...CAGE_DEFAULTS, positions: Float64Array.from(points.flat()), ...packFaces(faces), ...options },
    { creases, corners, holes },
  );
}

export function tagged(cage, { creases = [], corners = [], holes = [], ...options }) {
  const pack = (tags) =>
    packTags(
      tags.flatMap((tag) => tag.slice(0, -1)),
      tags.map((tag) => tag.at(-1)),
    );
  return { ...cage, creases: pack(creases), corners: pack(corners), holes: Int32Array.from(holes), ...options };
}

export const range = (count) => Array.from({ length: count }, (_, i) => i);

/** Vertex k has the signs of k's bits: 0 is (-1, -1, -1) and 7 is (1, 1, 1). */
export function cube(options = {}) {
  const points = range(8).map((k) => [k & 1 ? 1 : -1, k & 2 ? 1 : -1, k & 4 ? 1 : -1]);
  const faces = [
    [0, 2, 3, 1],
    [4, 5, 7, 6],
    [0, 1, 5, 4],
    [1, 3, 7, 5],
    [3, 2, 6, 7],
    [2, 0, 4, 6],
  ];
  return cageOf(points, faces, options);
}

export function moved(cage, vertex, to) {
  const positions = cage.positions.slice();
  positions.set(to, 3 * vertex);
  return withPositions(cage, positions);
}

const circle = (n, z) => range(n).map((k) => [Math.cos((2 * Math.PI * k) / n), Math.sin((2 * Math.PI * k) / n), z]);

/** The equator is 0 to n - 1; then come the upper and the lower pole. */
export function bipyramid(n, options = {}) {
  const faces = range(n).flatMap((k) => [
    [k, (k + 1) % n, n],
    [(k + 1) % n, k, n + 1],
  ]);
  return cageOf([...circle(n, 0), [0, 0, 1], [0, 0, -1]], faces, options);
}

export function prism(n, options = {}) {
  const sides = range(n).map((k) => [k, (k + 1) % n, n + ((k + 1) % n), n + k]);
  return cageOf(
    [...circle(n, -1), ...circle(n, 1)],
    [range(n).reverse(), range(n).map((k) => n + k), ...sides],
    options,
  );
}

export function tetrahedron(options = {}) {
  const points = [
    [1, 1, 1],
    [1, -1, -1],
    [-1, 1, -1],
    [-1, -1, 1],
  ];
  return cageOf(
    points,
    [
      [0, 1, 2],
      [0, 2, 3],
      [0, 3, 1],
      [1, 3, 2],
    ],
    options,
  );
}

/** Under the Loop scheme every quad is cut along the same diagonal. */
function quads(list, options) {
  return options.scheme && needsTriangles(options)
    ? list.flatMap(([a, b, c, d]) => [
        [a, b, c],
        [a, c, d],
      ])
    : list;
}

/** Vertex i + a j is at the angles 2 pi i / a round the axis and 2 pi j / b round the tube. */
export function torus(a, b, options = {}) {
  const at = (i, j) => (i % a) + a * (j % b);
  const points = range(b).flatMap((j) => {
    const v = (2 * Math.PI * j) / b;
    return circle(a, 0).map(([x, y]) => [(2 + Math.cos(v)) * x, (2 + Math.cos(v)) * y, Math.sin(v)]);
  });
  const faces = range(b).flatMap((j) => range(a).map((i) => [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]));
  return cageOf(points, quads(faces, options), options);
}

/** A sheet of a by b unit cells. Vertex i + (a + 1) j is at (i, j, height(i, j)). */
export function grid(a, b, height = (i, j) => Math.sin(i + 2 * j) / 2, options = {}) {
  const at = (i, j) => i + (a + 1) * j;
  const points = range(b + 1).flatMap((j) => range(a + 1).map((i) => [i, j, height(i, j)]));
  const faces = range(b).flatMap((j) => range(a).map((i) => [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]));
  return cageOf(points, quads(faces, options), options);
}

/** Numbers in [0, 1) that depend only on the seed (mulberry32). */
export function randomNumbers(seed) {
  let state = seed | 0;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

export function jittered(cage, amount, seed = 1) {
  const random = randomNumbers(seed);
  return withPositions(
    cage,
    cage.positions.map((value) => value + amount * (2 * random() - 1)),
  );
}
