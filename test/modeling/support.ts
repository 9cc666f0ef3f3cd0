import { expect } from 'vitest';
import { measureSurface } from '../../src/analysis/mass';
import { faceCountOf, vertexCountOf, verticesOfFace } from '../../src/mesh/cage';
import { featuresOf } from '../../src/mesh/features';
import { topologyOf } from '../../src/mesh/topology';
import { checkCage } from '../../src/mesh/validate';
import { cross, dot, pointAt } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { evaluate } from '../language/support';

/** The cage that an expression gives, which must come without any diagnostic. */
export function made(expression, definitions = '') {
  const model = evaluate(`${definitions}\nshow ${expression}`);
  expect(model.diagnostics.map(({ message }) => message)).toEqual([]);
  const { shape } = model.shown[0];
  expect(checkCage(shape)).toEqual([]);
  return shape;
}

/** The code and message of the one diagnostic that an expression gives. */
export function refusal(expression, definitions = '') {
  const { diagnostics } = evaluate(`${definitions}\nshow ${expression}`);
  expect(diagnostics).toHaveLength(1);
  return `${diagnostics[0].code}: ${diagnostics[0].message}`;
}

export const eulerOf = (cage) => vertexCountOf(cage) - topologyOf(cage).edgeCount + faceCountOf(cage);

export const pointsOf = (cage) => Array.from({ length: vertexCountOf(cage) }, (_, v) => pointAt(cage.positions, v));

export const groupPoints = (cage, name) =>
  [...cage.groups.get(name)].flatMap((face) =>
    Array.from(verticesOfFace(cage, face), (v) => pointAt(cage.positions, v)),
  );

/** Of the polyhedron itself, and positive when its faces point outward. */
export function cageVolume(cage) {
  let volume = 0;
  for (let face = 0; face < faceCountOf(cage); face++) {
    const [first, ...rest] = Array.from(verticesOfFace(cage, face), (vertex) => pointAt(cage.positions, vertex));
    for (let k = 1; k < rest.length; k++) volume += dot(first, cross(rest[k - 1], rest[k])) / 6;
  }
  return volume;
}

export const measures = (cage) => measureSurface(limitSurfaceOf(cage));

export function expectSolid(cage, euler) {
  expect({ closed: featuresOf(cage).closed, euler: eulerOf(cage) }).toEqual({ closed: true, euler });
  expect(cageVolume(cage)).toBeGreaterThan(0);
}

/** Points all over the limit surface. */
export function samplesOf(cage) {
  const surface = limitSurfaceOf(cage);
  const places = [0, 0.25, 0.5].flatMap((u) => [0, 0.25, 0.5].map((v) => [u, v]));
  return Array.from({ length: surface.patchCount }, (_, patch) =>
    places.map(([u, v]) => surface.evaluate(patch, u, v).position),
  ).flat();
}

/** Each crease as its sharpness and the midpoint of its edge, in a fixed order. */
export const creasesOf = (cage) =>
  featuresOf(cage)
    .creases.map(({ from, to, sharpness }) => {
      const [a, b] = [pointAt(cage.positions, from), pointAt(cage.positions, to)];
      return `${sharpness} at ${a.map((value, axis) => Number(((value + b[axis]) / 2).toFixed(6)) + 0)}`;
    })
    .sort();

/** The signed area of each face in the texture. */
export const uvAreas = ({ uvs: { coordinates, indices }, faceOffsets }) =>
  Array.from(faceOffsets.subarray(1), (end, face) => {
    const corners = Array.from(indices.subarray(faceOffsets[face], end), (uv) =>
      coordinates.subarray(2 * uv, 2 * uv + 2),
    );
    return corners.reduce((sum, [u, v], k) => sum + (corners.at(k - 1)[0] * v - u * corners.at(k - 1)[1]) / 2, 0);
  });
