import fc from 'fast-check';
import {
  BOUNDARY_MODES,
  faceCountOf,
  mapTips,
  packFaces,
  UV_INTERPOLATIONS,
  verticesOfFace,
} from '../../src/mesh/cage';
import { parseScheme } from '../../src/mesh/scheme-options';
import { needsTriangles } from '../../src/mesh/scheme-traits';
import { topologyOf } from '../../src/mesh/topology';
import { triangulate } from '../../src/mesh/triangulate';
import { gatherPoints } from '../../src/numerics/vector';
import { bipyramid, cube, grid, jittered, prism, randomNumbers, range, tagged, torus } from './shapes';

const SHARPNESS = [0.25, 0.8, 1, 1.5, 2, 2.75, 4.25, Infinity, Infinity, Infinity];

/** A small cage with the given scheme or one of OpenSubdiv's, and any options and tags. Dropped faces give it boundaries and bow-ties. */
export function randomCage(seed, { closed = false, fins = false, scheme: wanted = undefined } = {}) {
  const random = randomNumbers(seed);
  const pick = (list) => list[Math.floor(random() * list.length)];
  const drawn = pick(['catmull_clark', 'catmull_clark', 'catmull_clark', 'loop', 'loop', 'bilinear']);
  const { scheme, schemeOptions } = parseScheme(wanted ?? drawn);
  const needsGrid = scheme === 'four_point';
  const solids = [cube(), prism(pick([3, 5, 6])), bipyramid(pick([3, 5, 7])), torus(4, 3)].slice(needsGrid ? 3 : 0);
  let cage = jittered(pick(closed ? solids : [...solids, grid(3, 3), grid(4, 2)]), 0.2, seed);

  const dropRate = closed || needsGrid ? 0 : pick([0, 0, 0.25]);
  const faces = range(faceCountOf(cage))
    .filter((face) => face === 0 || random() >= dropRate)
    .map((face) => [...verticesOfFace(cage, face)]);
  if (fins && !needsGrid && random() < 0.5) {
    const [a, b, c] = pick(faces);
    const tip = cage.positions.length / 3;
    cage = { ...cage, positions: Float64Array.of(...cage.positions, 3, 2, 2, 2, 3, 3) };
    faces.push(
      ...pick([
        [[a, b, tip]],
        [
          [a, b, tip],
          [b, c, tip + 1, tip],
        ],
      ]),
    );
    if (random() < 0.3) pick(faces).reverse();
  }
  cage = { ...cage, ...packFaces(faces) };
  if (needsTriangles({ scheme })) cage = triangulate(cage);

  const { edgeCount, edgeVertices, vertexCount, faceCount } = topologyOf(cage);
  const creaseRate = pick([0, 0.15, 0.4]);
  return tagged(cage, {
    scheme,
    schemeOptions,
    boundary: pick([...BOUNDARY_MODES, 'edge_and_corner', 'edge_only']),
    creaseMethod: pick(['uniform', 'uniform', 'chaikin']),
    triangleRule: pick(['catmull_clark', 'smooth']),
    creases: range(edgeCount)
      .filter(() => random() < creaseRate)
      .map((edge) => [edgeVertices[2 * edge], edgeVertices[2 * edge + 1], pick(SHARPNESS)]),
    corners: range(vertexCount)
      .filter(() => random() < creaseRate / 3)
      .map((vertex) => [vertex, pick(SHARPNESS)]),
    holes: closed ? [] : range(faceCount).filter(() => random() < 0.05),
    ...(scheme === 'piecewise_loop' && mapTips(cage, () => range(vertexCount).filter(() => random() < 0.1))),
  });
}

/** Checks `test(cage, seed)` on random cages. A failure prints the seed. */
export function forRandomCages(runs, test, { salt = 0, ...options } = {}) {
  const seeds = fc.nat().map((seed) => seed ^ salt);
  const property = fc.property(fc.noShrink(seeds), (seed) => void test(randomCage(seed, options), seed));
  fc.assert(property, { numRuns: runs, unbiased: true });
}

/** The same cage with its vertices and faces in another order, and each face starting at another corner. */
export function shuffled(cage, seed) {
  const random = randomNumbers(seed);
  const orderOf = (count) =>
    range(count)
      .map((index) => [random(), index])
      .sort(([a], [b]) => a - b)
      .map(([, index]) => index);
  const [vertices, faces] = [orderOf(cage.positions.length / 3), orderOf(faceCountOf(cage))];
  const renumbered = (list) => list.map((vertex) => vertices.indexOf(vertex));
  const turned = (face) => {
    const corners = [...renumbered(verticesOfFace(cage, face))];
    return [...corners.splice(Math.floor(random() * corners.length)), ...corners];
  };
  return {
    ...cage,
    positions: gatherPoints(cage.positions, vertices),
    ...packFaces(faces.map(turned)),
    creases: { ...cage.creases, vertices: renumbered(cage.creases.vertices) },
    corners: { ...cage.corners, vertices: renumbered(cage.corners.vertices) },
    ...mapTips(cage, renumbered),
    holes: cage.holes.map((face) => faces.indexOf(face)),
  };
}

/** Random UVs on a few random islands of faces, with some darts. */
export function withRandomUvs(cage, seed) {
  const random = randomNumbers(seed + 1);
  const islandCount = 1 + Math.floor(3 * random());
  const numbers = new Map();
  const indices = range(faceCountOf(cage)).flatMap((face) => {
    const island = Math.floor(islandCount * random() ** 2);
    return Array.from(verticesOfFace(cage, face), (vertex) => {
      const key = `${vertex}/${random() < 0.04 ? 'apart' : island}`;
      return numbers.get(key) ?? numbers.set(key, numbers.size).size - 1;
    });
  });
  const uvs = { coordinates: Float64Array.from(range(2 * numbers.size), random), indices: Int32Array.from(indices) };
  return { ...cage, uvs, uvInterpolation: UV_INTERPOLATIONS[seed % 6] };
}
