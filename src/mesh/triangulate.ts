import earcut from 'earcut';
import { add, cross, distance, dot, pointAt, subtract, type Vector, ZERO } from '../numerics/vector';
import { type Cage, faceCountOf, vertexCountOf, verticesOfFace } from './cage';
import { childFaces, childFaceSets } from './face-sets';
import { assertCageSize } from './validate';

/** Splits every face into triangles on the same vertices. Tags, groups and UVs carry over. */
export function triangulate(cage: Cage): Cage {
  const childOffsets = cage.faceOffsets.map((offset, face) => offset - 2 * face);
  const triangleCount = childOffsets[faceCountOf(cage)];
  assertCageSize('The triangulated cage would have', triangleCount, vertexCountOf(cage));
  const corners = new Int32Array(3 * triangleCount);
  for (let face = 0; face < faceCountOf(cage); face++) {
    const polygon = Array.from(verticesOfFace(cage, face), (vertex) => pointAt(cage.positions, vertex));
    triangulatePolygon(polygon).forEach((k, i) => (corners[3 * childOffsets[face] + i] = cage.faceOffsets[face] + k));
  }
  const { uvs } = cage;
  return {
    ...cage,
    faceOffsets: Int32Array.from({ length: triangleCount + 1 }, (_, triangle) => 3 * triangle),
    faceVertices: corners.map((corner) => cage.faceVertices[corner]),
    holes: childFaces(cage.holes, childOffsets),
    groups: childFaceSets(cage.groups, childOffsets),
    uvs: uvs && { coordinates: uvs.coordinates, indices: corners.map((corner) => uvs.indices[corner]) },
  };
}

/** Exactly n - 2 triangles as corner numbers, wound like the polygon, and inside it if it is simple. */
export function triangulatePolygon(polygon: readonly Vector[]): number[] {
  const count = polygon.length;
  if (count === 3) return [0, 1, 2];
  const offsets = polygon.map((point) => subtract(point, polygon[0]));
  const normal = offsets.reduce((sum, point, k) => add(sum, cross(point, offsets[(k + 1) % count])), ZERO);
  const turn = (a: number, b: number, c: number): number =>
    dot(normal, cross(subtract(polygon[b], polygon[a]), subtract(polygon[c], polygon[a])));
  if (count === 4) {
    const canCut02 = turn(0, 1, 2) > 0 && turn(0, 2, 3) > 0;
    const canCut13 = turn(1, 2, 3) > 0 && turn(1, 3, 0) > 0;
    const is13Shorter = distance(polygon[1], polygon[3]) < (1 - 1e-9) * distance(polygon[0], polygon[2]);
    return canCut13 && (!canCut02 || is13Shorter) ? [1, 2, 3, 1, 3, 0] : [0, 1, 2, 0, 2, 3];
  }

  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const ears = earcut(offsets.flatMap((point) => [point[(axis + 1) % 3], point[(axis + 2) % 3]]));
  // Ear clipping skips collinear and repeated points, whose edges the neighbouring faces still need.
  if (ears.length !== 3 * (count - 2)) return polygon.slice(2).flatMap((_, k) => [0, k + 1, k + 2]);
  const triangles: number[] = [];
  // Corners in ascending order are wound like the polygon.
  for (let i = 0; i < ears.length; i += 3) triangles.push(...ears.slice(i, i + 3).sort((a, b) => a - b));
  return triangles;
}
