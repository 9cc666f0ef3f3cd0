import type { Cage } from '../mesh/cage';
import { type CageTopology, nextCorner, sidesOf, topologyOf } from '../mesh/topology';
import { areaVectorOf, centerOf } from '../numerics/directions';
import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { add, cross, dot, pointAt, scale, subtract, unit, type Vector, ZERO } from '../numerics/vector';
import { Draft, groupsOfOffshoot, type Uv } from './draft';
import {
  borderOf,
  centerOfFaces,
  cornersOfFace,
  edgesAt,
  faceNormalsOf,
  type Fan,
  fansOf,
  mitreOf,
  outwardStepsOf,
  pointsOfFace,
  regionsOf,
} from './regions';

export interface DetachOptions {
  /** Treats each face alone, rather than neighbours as one. */
  readonly separate: boolean;
  /** Of the faces' new outline. */
  readonly sharpness: number;
  /** The group of the faces. That of the quads round them ends in `_sides`. */
  readonly name: string;
}

export interface ExtrudeOptions extends DetachOptions {
  /** A distance along the normals, or a step. */
  readonly by: number | Vector;
  /** Scales each region about its centre. */
  readonly scale: number;
}

/** Moves faces away, and joins them to where they were with a wall of quads. */
export function extrude(cage: Cage, faces: readonly number[], options: ExtrudeOptions, task: Task): Cage {
  const { by } = options;
  const outward = outwardStepsOf(cage, topologyOf(cage));
  const placeIn: Placement = (region) => {
    const center = centerOfFaces(cage, region);
    return ({ vertex, corners }) => {
      const point = pointAt(cage.positions, vertex);
      const scaled = add(point, scale(subtract(point, center), options.scale - 1));
      return add(scaled, typeof by === 'number' ? scale(outward(corners), by) : by);
    };
  };
  return detach(cage, faces, { ...options, placeIn, slidesUvs: false }, task).finish();
}

/** Shrinks faces within their own planes, and fills the margin with quads. */
export function inset(cage: Cage, faces: readonly number[], options: DetachOptions & { by: number }, task: Task): Cage {
  const topology = topologyOf(cage);
  const normalOf = faceNormalsOf(cage);
  const place = ({ vertex, corners, open }: Fan): Vector => {
    const point = pointAt(cage.positions, vertex);
    if (!open) return point;
    const [first, last] = [corners[0], corners[corners.length - 1]];
    const inward = [
      cross(normalOf(topology.cornerFace[first]), edgesAt(cage, topology, first)[0]),
      cross(edgesAt(cage, topology, last)[1], normalOf(topology.cornerFace[last])),
    ].map((direction) => unit(direction) ?? ZERO);
    return add(point, scale(mitreOf(inward, [1, 1]), options.by));
  };
  const draft = detach(cage, faces, { ...options, placeIn: () => place, slidesUvs: true }, task);
  for (const face of faces) {
    const after = draft.face(face).vertices.map((vertex) => draft.points[vertex]);
    if (!isFolded(pointsOfFace(cage, face), after)) continue;
    throw new InputError('out-of-range', `An inset of ${options.by} is too wide for face ${face}.`);
  }
  return draft.finish();
}

/** True if an edge, or the whole polygon, has shrunk to nothing or beyond. */
function isFolded(before: readonly Vector[], after: readonly Vector[]): boolean {
  const isLost = (was: Vector, is: Vector): boolean => dot(was, is) < 1e-9 * dot(was, was);
  const edge = (polygon: readonly Vector[], k: number): Vector =>
    subtract(polygon[(k + 1) % polygon.length], polygon[k]);
  return (
    isLost(areaVectorOf(before), areaVectorOf(after)) || before.some((_, k) => isLost(edge(before, k), edge(after, k)))
  );
}

/** Says, for one region, where each of its vertices goes. */
type Placement = (region: readonly number[]) => (fan: Fan) => Vector;

/**
 * Cuts each region loose along its border and fills the cut with quads. The border's vertices, with their names and
 * tags, stay behind; the faces keep their numbers and groups.
 */
function detach(
  cage: Cage,
  faces: readonly number[],
  { separate, sharpness, name, placeIn, slidesUvs }: DetachOptions & { placeIn: Placement; slidesUvs: boolean },
  task: Task,
): Draft {
  const topology = topologyOf(cage);
  const { faceOffsets, cornerVertex, around } = topology;
  const quads = separate
    ? faces.reduce((sum, face) => sum + sidesOf(topology, face), 0)
    : borderOf(topology, faces).length;
  const draft = Draft.of(cage, quads, task);
  draft.forgetGroups(name, `${name}_sides`);
  const newVertex = cornerVertex.slice();
  const oldUv = cage.uvs?.indices;
  const newUv = oldUv?.slice();

  for (const region of separate ? faces.map((face) => [face]) : regionsOf(topology, faces)) {
    const place = placeIn(region);
    for (const fan of fansOf(topology, region)) {
      const point = place(fan);
      if (!fan.open && fan.corners.length === around.offsets[fan.vertex + 1] - around.offsets[fan.vertex]) {
        draft.points[fan.vertex] = point;
        continue;
      }
      const copy = draft.addVertex(point);
      const slid = new Map<number, number>();
      for (const corner of fan.corners) {
        newVertex[corner] = copy;
        if (!slidesUvs || !oldUv || !newUv) continue;
        newUv[corner] = slid.get(oldUv[corner]) ?? draft.addUv(uvNear(cage, topology, draft.uvs, corner, point));
        slid.set(oldUv[corner], newUv[corner]);
      }
    }

    const border = new Set(borderOf(topology, region));
    for (const index of region) {
      const face = draft.face(index);
      const corners = cornersOfFace(topology, index);
      for (const from of corners.filter((corner) => border.has(corner))) {
        const to = nextCorner(topology, from);
        draft.addFace({
          vertices: [cornerVertex[from], cornerVertex[to], newVertex[to], newVertex[from]],
          uvs: oldUv && newUv && [oldUv[from], oldUv[to], newUv[to], newUv[from]],
          sharpness: [face.sharpness?.[from - faceOffsets[index]] ?? 0, 0, 0, 0],
          groups: groupsOfOffshoot(face, `${name}_sides`),
        });
      }
      draft.faces[index] = {
        ...face,
        vertices: corners.map((corner) => newVertex[corner]),
        uvs: newUv && corners.map((corner) => newUv[corner]),
        sharpness: corners.map((corner, k) => (border.has(corner) ? sharpness : (face.sharpness?.[k] ?? 0))),
        groups: [...face.groups, name],
      };
    }
  }
  return draft;
}

/** The UV of a point near a corner, by the linear map that fits the corner and two points of its face. */
function uvNear(cage: Cage, topology: CageTopology, uvs: readonly Uv[], corner: number, point: Vector): Uv {
  const inSpace = (at: number): Vector => pointAt(cage.positions, topology.cornerVertex[at]);
  const inTexture = (at: number): Vector => [...uvs[cage.uvs?.indices[at] ?? 0], 0];
  // The face's next few corners stand for its inside. All of them would cost n² on a face of n sides.
  const ahead = [nextCorner(topology, corner)];
  while (ahead.length < Math.min(sidesOf(topology, topology.cornerFace[corner]) - 1, 8)) {
    ahead.push(nextCorner(topology, ahead[ahead.length - 1]));
  }
  const basisOf = (at: (corner: number) => Vector): Vector[] =>
    [at(ahead[0]), centerOf(ahead.slice(1).map(at))].map((other) => subtract(other, at(corner)));
  const [a, b] = basisOf(inSpace);
  const step = subtract(point, inSpace(corner));
  const normal = cross(a, b);
  const isFlat = dot(normal, normal) <= 1e-18 * dot(a, a) * dot(b, b);
  const weights = [cross(step, b), cross(a, step)].map((part) =>
    isFlat ? 0 : dot(part, normal) / dot(normal, normal),
  );
  const [u, v] = basisOf(inTexture).reduce((sum, axis, k) => add(sum, scale(axis, weights[k])), inTexture(corner));
  return [u, v];
}
