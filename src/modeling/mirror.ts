import { type Cage, faceCountOf, vertexNamesOf } from '../mesh/cage';
import { renumberHandles } from '../mesh/handles';
import { nextCorner, topologyOf } from '../mesh/topology';
import type { Task } from '../numerics/task';
import { dot, scale, subtract, type Vector } from '../numerics/vector';
import { distinctNames } from './combine';
import { assertDraftSize, Draft, reversed } from './draft';
import { borderOf } from './regions';

export interface MirrorOptions {
  /** The plane's unit normal, and a point of it. */
  readonly axis: Vector;
  readonly about: Vector;
  /** How near a vertex must be to count as on the plane. */
  readonly tolerance: number;
  /** The group of the reflected faces. */
  readonly name: string;
}

/**
 * A cage together with its reflection. Faces in the plane would be buried, so they go; then the halves are welded
 * along their open edges in the plane. A cage that merely touches the plane is not, as that would pinch it.
 */
export function mirror(cage: Cage, options: MirrorOptions, task: Task): { cage: Cage; crossesPlane: boolean } {
  const { axis, about, tolerance, name } = options;
  assertDraftSize(2 * faceCountOf(cage), 2 * cage.faceVertices.length);
  const draft = Draft.of(cage, 0, task);
  draft.forgetGroups(name);
  const heights = draft.points.map((point) => dot(subtract(point, about), axis));
  const isOnPlane = (vertex: number): boolean => Math.abs(heights[vertex]) <= tolerance;

  const kept: number[] = [];
  draft.faces.forEach((face, index) => {
    if (face?.vertices.every(isOnPlane)) draft.faces[index] = undefined;
    else kept.push(index);
  });
  const topology = topologyOf(cage);
  const seam = new Set(
    borderOf(topology, kept).flatMap((corner) => {
      const ends = [topology.cornerVertex[corner], topology.cornerVertex[nextCorner(topology, corner)]];
      return ends.every(isOnPlane) ? ends : [];
    }),
  );

  const images = heights.map((height, vertex) => {
    const point = draft.points[vertex];
    if (!seam.has(vertex)) return draft.addImage(subtract(point, scale(axis, 2 * height)), vertex);
    draft.points[vertex] = subtract(point, scale(axis, height));
    return vertex;
  });
  const offPlane = cage.handles?.filter(({ vertices }) => !vertices.every((vertex) => seam.has(vertex)));
  draft.handles = [...draft.handles, ...renumberHandles(offPlane, (vertex) => images[vertex])];
  if (cage.vertexNames.length > 0) {
    const reflected = cage.vertexNames.flatMap((original, vertex) => (seam.has(vertex) ? [] : `${original}_mirrored`));
    draft.names = distinctNames([...vertexNamesOf(cage), ...reflected]);
  }
  for (const index of kept) {
    const face = draft.face(index);
    draft.addFace(
      reversed({ ...face, vertices: face.vertices.map((vertex) => images[vertex]), groups: [...face.groups, name] }),
    );
  }
  const crossesPlane = heights.some((height) => height > tolerance) && heights.some((height) => height < -tolerance);
  return { cage: draft.finish(), crossesPlane };
}
