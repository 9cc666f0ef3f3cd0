import { type Cage, packFaces } from '../../mesh/cage';
import { resolveTags } from '../../mesh/tags';
import { topologyOf } from '../../mesh/topology';
import { cross, dot, pointAt, subtract, unit, type Vector, ZERO } from '../../numerics/vector';
import { next, previous } from './editable-mesh';

/** The cosine of the widest corner that a quad may have. */
const WIDEST = Math.cos((165 * Math.PI) / 180);

/**
 * Joins the triangles of a cage in pairs, the squarest first, for the Catmull-Clark scheme. Some stay single.
 *
 * @param keyOf names an edge in a way that outlasts changes to the cage
 * @param diagonals the edges that were taken out last time, which go first so that a fit carries over. It is updated.
 * @returns the cage, and the face that each triangle is in
 */
export function pairTriangles(
  cage: Cage,
  keyOf: (a: number, b: number) => number,
  diagonals: Set<number>,
): { cage: Cage; faces: Int32Array } {
  const { twin, cornerEdge, cornerVertex, faceCount, edgeVertices, vertexCount } = topologyOf(cage);
  const { edgeSharpness } = resolveTags(cage);
  const quadAt = (corner: number): number[] =>
    [corner, previous(twin[corner]), twin[corner], previous(corner)].map((at) => cornerVertex[at]);
  const keyAt = (corner: number): number => keyOf(cornerVertex[corner], cornerVertex[next(corner)]);
  const candidates = [...twin.keys()]
    .filter((corner) => twin[corner] > corner && edgeSharpness[cornerEdge[corner]] === 0)
    .map((corner) => {
      const cost = skewOf(quadAt(corner).map((vertex) => pointAt(cage.positions, vertex)));
      return { corner, cost: diagonals.has(keyAt(corner)) ? cost - 10 : cost };
    })
    .filter(({ cost }) => cost < Infinity)
    .sort((a, b) => a.cost - b.cost);

  const valences = new Int32Array(vertexCount);
  for (const vertex of edgeVertices) valences[vertex]++;
  const isAllowed = new Set(candidates.flatMap(({ corner }) => [corner, twin[corner]]));
  // For each triangle, its corner on the edge that is taken out.
  const joints = new Int32Array(faceCount).fill(-1);
  const faceOf = (corner: number): number => Math.floor(corner / 3);
  const setJoined = (corner: number, isJoined: boolean): void => {
    for (const side of [corner, twin[corner]]) {
      joints[faceOf(side)] = isJoined ? side : -1;
      valences[cornerVertex[side]] += isJoined ? -1 : 1;
    }
  };
  const tryJoining = (corner: number): boolean => {
    const isFree = (side: number): boolean => joints[faceOf(side)] < 0 && valences[cornerVertex[side]] > 3;
    if (!isAllowed.has(corner) || !isFree(corner) || !isFree(twin[corner])) return false;
    setJoined(corner, true);
    return true;
  };
  /** Finds a single triangle a partner, if need be by taking one whose own partner can find another. */
  const findPartner = (face: number, depth: number): boolean =>
    [3 * face, 3 * face + 1, 3 * face + 2].some((corner) => {
      if (tryJoining(corner)) return true;
      const taken = isAllowed.has(corner) && depth > 0 ? joints[faceOf(twin[corner])] : -1;
      if (taken < 0) return false;
      setJoined(taken, false);
      if (tryJoining(corner)) {
        if (findPartner(faceOf(twin[taken]), depth - 1)) return true;
        setJoined(corner, false);
      }
      setJoined(taken, true);
      return false;
    });
  for (const { corner } of candidates) tryJoining(corner);
  for (const depth of [1, 3])
    for (let face = 0; face < faceCount; face++) if (joints[face] < 0) findPartner(face, depth);

  diagonals.clear();
  const polygons: number[][] = [];
  const faces = new Int32Array(faceCount);
  joints.forEach((corner, face) => {
    if (corner < 0) faces[face] = polygons.push([...cornerVertex.subarray(3 * face, 3 * face + 3)]) - 1;
    if (corner < 0 || twin[corner] < corner) return;
    faces[face] = faces[faceOf(twin[corner])] = polygons.push(quadAt(corner)) - 1;
    diagonals.add(keyAt(corner));
  });
  return { cage: { ...cage, scheme: 'catmull_clark', ...packFaces(polygons) }, faces };
}

/** 0 for a rectangle, and Infinity for a quad that is not convex or is badly twisted. */
function skewOf(quad: readonly Vector[]): number {
  const sides = quad.map((point, k) => unit(subtract(quad[(k + 1) % 4], point)) ?? ZERO);
  const normals = sides.map((side, k) => unit(cross(side, sides[(k + 1) % 4])) ?? ZERO);
  const cosines = sides.map((side, k) => -dot(side, sides[(k + 1) % 4]));
  const flatness = Math.min(dot(normals[0], normals[2]), dot(normals[1], normals[3]));
  if (flatness <= 0 || Math.min(...cosines) < WIDEST) return Infinity;
  return cosines.reduce((sum, cosine) => sum + cosine * cosine, 1 - flatness);
}
