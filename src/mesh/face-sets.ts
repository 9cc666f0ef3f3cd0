import type { FaceSets } from './cage';

/** The faces that `faces` turn into, when each face f becomes `childOffsets[f] .. childOffsets[f + 1]`. */
export function childFaces(faces: Int32Array, childOffsets: Int32Array): Int32Array {
  const children: number[] = [];
  for (const face of faces) {
    for (let child = childOffsets[face]; child < childOffsets[face + 1]; child++) children.push(child);
  }
  return Int32Array.from(children);
}

export function childFaceSets(sets: FaceSets, childOffsets: Int32Array): FaceSets {
  return new Map([...sets].map(([name, faces]) => [name, childFaces(faces, childOffsets)]));
}
