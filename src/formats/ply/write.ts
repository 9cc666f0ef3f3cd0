import type { Task } from '../../numerics/task';
import { recordChunks } from '../bytes';
import { type Part, polygonCountOf, sharedVertices } from '../part';

/** Binary. A vertex is repeated where it has several normals or UVs. */
export function* plyChunks(parts: readonly Part[], task: Task): Iterable<Uint8Array> {
  const shared = parts.map(sharedVertices);
  const hasNormals = parts.every((part) => part.normals);
  const hasUvs = parts.some((part) => part.uvs);
  const isWide = parts.some(({ polygonOffsets: at }) => at.some((end, i) => end - at[i - 1] > 255));
  const faceCount = parts.reduce((sum, part) => sum + polygonCountOf(part), 0);
  const names = ['x', 'y', 'z', ...(hasNormals ? ['nx', 'ny', 'nz'] : []), ...(hasUvs ? ['s', 't'] : [])];
  const header = [
    'ply',
    'format binary_little_endian 1.0',
    `element vertex ${shared.reduce((sum, { corners }) => sum + corners.length, 0)}`,
    ...names.map((name) => `property float ${name}`),
    `element face ${faceCount}`,
    `property list ${isWide ? 'uint' : 'uchar'} int vertex_indices`,
    'end_header\n',
  ];
  yield new TextEncoder().encode(header.join('\n'));

  for (const [k, { positions, normals, uvs }] of parts.entries()) {
    const { corners } = shared[k];
    yield* recordChunks(
      corners.length,
      (fraction) => task.step('Writing vertices', fraction),
      (out, vertex) => {
        const corner = corners[vertex];
        out.floats(positions.values, positions.indices[corner], 3);
        if (hasNormals && normals) out.floats(normals.values, normals.indices[corner], 3);
        if (hasUvs) out.floats(uvs?.values ?? [0, 0], uvs?.indices[corner] ?? 0, 2);
      },
    );
  }
  let first = 0;
  for (const [k, part] of parts.entries()) {
    const { polygonOffsets } = part;
    yield* recordChunks(
      polygonCountOf(part),
      (fraction) => task.step('Writing faces', fraction),
      (out, polygon) => {
        out[isWide ? 'integer' : 'byte'](polygonOffsets[polygon + 1] - polygonOffsets[polygon]);
        for (let corner = polygonOffsets[polygon]; corner < polygonOffsets[polygon + 1]; corner++)
          out.integer(first + shared[k].indices[corner]);
      },
    );
    first += shared[k].corners.length;
  }
}
