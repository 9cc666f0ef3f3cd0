import { type Cage, faceCountOf, vertexCountOf, verticesOfFace } from '../mesh/cage';

/** A 1 for each of `vertices`. */
export function markVertices(cage: Cage, vertices: Iterable<number>): Uint8Array {
  const marks = new Uint8Array(vertexCountOf(cage));
  for (const vertex of vertices) marks[vertex] = 1;
  return marks;
}

/** The faces with a marked vertex. */
export function facesAround(cage: Cage, marks: Uint8Array): number[] {
  const { faceOffsets, faceVertices } = cage;
  const faces: number[] = [];
  for (let face = 0; face < faceCountOf(cage); face++) {
    let corner = faceOffsets[face];
    while (corner < faceOffsets[face + 1] && !marks[faceVertices[corner]]) corner++;
    if (corner < faceOffsets[face + 1]) faces.push(face);
  }
  return faces;
}

/** Marks the vertices of one more ring of faces too. */
export function widened(cage: Cage, marks: Uint8Array): Uint8Array {
  const wider = marks.slice();
  for (const face of facesAround(cage, marks)) for (const vertex of verticesOfFace(cage, face)) wider[vertex] = 1;
  return wider;
}

/** The faces whose surface depends on a marked vertex. */
export function facesShapedBy(cage: Cage, marks: Uint8Array): number[] {
  return facesAround(cage, widened(cage, marks));
}
