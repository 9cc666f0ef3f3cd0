import { CAGE_DEFAULTS, packFaces } from '../../../src/mesh/cage';
import { UNWATCHED } from '../../../src/numerics/task';
import { followFunction } from '../../../src/splines/follow-function';

export const curveOf = (at, to = 1) => followFunction(at, { from: 0, to }, UNWATCHED).curve;

/** A path whose edges take the given parameters, or equal parts of the whole curve. */
export function pathOn(vertices, curve, { sharp = false, across = undefined, stops = undefined } = {}) {
  const edges = vertices.length - Number(!curve.closed);
  const t = stops ?? Array.from({ length: edges + 1 }, (_, k) => k / edges);
  const intervals = Float64Array.from(t.slice(1).flatMap((end, k) => [t[k], end]));
  return { vertices, closed: curve.closed, sharp, source: { curve, intervals, across } };
}

export const cageOf = (points, faces, curves) => ({
  ...CAGE_DEFAULTS,
  scheme: 'combined',
  positions: Float64Array.from(points.flat()),
  ...packFaces(faces),
  curves,
});

export const OCTAHEDRON_FACES = [
  [0, 1, 2],
  [1, 3, 2],
  [3, 4, 2],
  [4, 0, 2],
  [1, 0, 5],
  [3, 1, 5],
  [4, 3, 5],
  [0, 4, 5],
];
export const OCTAHEDRON_POINTS = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [-1, 0, 0],
  [0, -1, 0],
  [0, 0, -1],
];

/** The coordinate circles, with u counting quarter turns. The first has the given radius. */
export function octahedron({ radius = () => 1, sharp = false } = {}) {
  const rings = [
    [0, 1, 3, 4],
    [1, 2, 4, 5],
    [2, 0, 5, 3],
  ];
  const paths = rings.map((ring, index) => {
    const [x, y] = ring.map((vertex) => OCTAHEDRON_POINTS[vertex]);
    const at = (u) =>
      x.map(
        (_, axis) =>
          (index ? 1 : radius(u)) * (x[axis] * Math.cos((u * Math.PI) / 2) + y[axis] * Math.sin((u * Math.PI) / 2)),
      );
    return pathOn(ring, curveOf(at, 4), { sharp });
  });
  return cageOf(OCTAHEDRON_POINTS, OCTAHEDRON_FACES, paths);
}

/**
 * Unit squares over 0..size, with curves along lines [x0, y0, x1, y1] of a height field.
 * @param control the height of the control point at (x, y)
 * @param across d at (x, y) of a line that runs along x, or else along y
 */
export function grid({ size, height, lines, control = height, across = undefined, keep = () => true }) {
  const index = (x, y) => y * (size + 1) + x;
  const cells = Array.from({ length: (size + 1) ** 2 }, (_, k) => [k % (size + 1), Math.floor(k / (size + 1))]);
  const faces = cells
    .filter(([x, y]) => x < size && y < size && keep(x, y))
    .map(([x, y]) => [index(x, y), index(x + 1, y), index(x + 1, y + 1), index(x, y + 1)]);
  const paths = lines.map(([x0, y0, x1, y1, sharp = false]) => {
    const edges = Math.abs(x1 - x0 + y1 - y0);
    const place = (k) => [x0 + (k * (x1 - x0)) / edges, y0 + (k * (y1 - y0)) / edges];
    const stops = Array.from({ length: edges + 1 }, (_, k) => place(k));
    const curve = curveOf((k) => [...place(k), height(...place(k))], edges);
    const given = across && stops.map(([x, y]) => [0, 0, across(x, y, y0 === y1)]);
    return pathOn(
      stops.map(([x, y]) => index(x, y)),
      curve,
      { sharp, across: given },
    );
  });
  return cageOf(
    cells.map(([x, y]) => [x, y, control(x, y)]),
    faces,
    paths,
  );
}

export const border = (size) => [
  [0, 0, size, 0],
  [size, 0, size, size],
  [0, size, size, size],
  [0, 0, 0, size],
];
