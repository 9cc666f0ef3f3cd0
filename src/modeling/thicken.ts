import { type Cage, faceCountOf, vertexCountOf } from '../mesh/cage';
import { BOUNDARY_EDGE, topologyOf } from '../mesh/topology';
import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { scale, subtract } from '../numerics/vector';
import { assertNoCurves } from './carried-curves';
import { assertDraftSize, Draft, groupsOfOffshoot, reversed } from './draft';
import { outwardStepsOf } from './regions';

/** Gives a sheet a back, `by` behind its front, and a rim of quads along its boundary. */
export function thicken(cage: Cage, by: number, sharpness: number, task: Task): Cage {
  if (by <= 0) throw new InputError('out-of-range', "'by' must be more than 0.");
  assertNoCurves(cage, 'Thickening');
  const topology = topologyOf(cage);
  const { faceOffsets, cornerEdge, edgeKind, around } = topology;
  const [faceCount, vertexCount] = [faceCountOf(cage), vertexCountOf(cage)];
  const rimCount = edgeKind.filter((kind) => kind === BOUNDARY_EDGE).length;
  assertDraftSize(2 * faceCount + rimCount, 2 * cage.faceVertices.length + 4 * rimCount);
  const draft = Draft.of(cage, 0, task);
  draft.forgetGroups('underside', 'rim');

  const outward = outwardStepsOf(cage, topology);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const step = outward([...around.corners.subarray(around.offsets[vertex], around.offsets[vertex + 1])]);
    draft.addImage(subtract(draft.points[vertex], scale(step, by)), vertex);
  }
  for (let index = 0; index < faceCount; index++) {
    const face = draft.face(index);
    const vertices = face.vertices.map((vertex) => vertexCount + vertex);
    draft.addFace(reversed({ ...face, vertices, groups: groupsOfOffshoot(face, 'underside') }));
  }
  for (let index = 0; index < faceCount; index++) {
    const face = draft.face(index);
    face.vertices.forEach((from, k) => {
      if (edgeKind[cornerEdge[faceOffsets[index] + k]] !== BOUNDARY_EDGE) return;
      const next = (k + 1) % face.vertices.length;
      const { uvs, vertices } = face;
      draft.addFace({
        vertices: [vertices[next], from, vertexCount + from, vertexCount + vertices[next]],
        uvs: uvs && [uvs[next], uvs[k], uvs[k], uvs[next]],
        sharpness: [sharpness, 0, sharpness, 0],
        groups: groupsOfOffshoot(face, 'rim'),
      });
    });
  }
  return draft.finish();
}
