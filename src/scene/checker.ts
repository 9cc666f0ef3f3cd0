import type { Cage } from '../mesh/cage';
import type { Task } from '../numerics/task';
import { textureMesh } from '../subdivision/texture';
import type { TessellationLayout } from '../surface/tessellation';

/** A tessellation with UVs. Its vertices keep their numbers, and the copies that seams need come after them. */
export interface Unwrapping {
  /** The vertex that each copy repeats. */
  readonly copies: Int32Array;
  readonly uvs: Float32Array;
  readonly indices: Uint32Array;
}

/** Undefined for a cage without UVs. */
export function unwrap(cage: Cage, layout: TessellationLayout, task: Task): Unwrapping | undefined {
  const mesh = textureMesh(cage, layout, task);
  if (!mesh) return undefined;
  const taken = new Uint8Array(layout.vertexCount);
  const copies: number[] = [];
  const numbers = mesh.sources.map((source) => {
    if (taken[source]) return layout.vertexCount + copies.push(source) - 1;
    taken[source] = 1;
    return source;
  });
  const uvs = new Float32Array(2 * (layout.vertexCount + copies.length));
  numbers.forEach((number, vertex) => {
    uvs[2 * number] = mesh.uvs[2 * vertex];
    uvs[2 * number + 1] = mesh.uvs[2 * vertex + 1];
  });
  return { copies: Int32Array.from(copies), uvs, indices: mesh.indices.map((vertex) => numbers[vertex]) };
}

/** `vectors`, followed by those of the copies. */
export function withCopies<Vectors extends Float32Array | Int16Array>(vectors: Vectors, copies: Int32Array): Vectors {
  const extended = new (vectors.constructor as new (length: number) => Vectors)(vectors.length + 3 * copies.length);
  extended.set(vectors);
  copies.forEach((source, copy) => {
    for (let axis = 0; axis < 3; axis++) extended[vectors.length + 3 * copy + axis] = vectors[3 * source + axis];
  });
  return extended;
}
