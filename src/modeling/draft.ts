import {
  CAGE_DEFAULTS,
  type Cage,
  faceCountOf,
  mapTips,
  packFaces,
  packTags,
  TIP_FIELDS,
  TIP_KINDS,
  type TipKind,
  vertexNamesOf,
} from '../mesh/cage';
import { type Handle, keyPointsOf, renumberHandles } from '../mesh/handles';
import { formatCount } from '../mesh/limits';
import { needsTriangles } from '../mesh/scheme-traits';
import { resolveTags } from '../mesh/tags';
import { topologyOf } from '../mesh/topology';
import { triangulate } from '../mesh/triangulate';
import { assertUsable } from '../mesh/validate';
import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { pointAt, type Vector } from '../numerics/vector';

/** The most faces that a modelling step makes or rebuilds; it may have four times as many corners. */
export const MOST_DRAFT_FACES = 1_000_000;

export type Uv = readonly [u: number, v: number];

/** A face that owns its tags, so that they follow it wherever its vertices go. */
export interface DraftFace {
  readonly vertices: readonly number[];
  /** Indices into the draft's UVs. */
  readonly uvs?: readonly number[];
  /** Of the edge that leaves each corner. Where the faces of an edge differ, the sharper one counts. */
  readonly sharpness?: readonly number[];
  readonly groups: readonly string[];
  readonly hole?: boolean;
}

/** Call before making anything. */
export function assertDraftSize(faces: number, corners = 4 * faces): void {
  const refuse = (count: number, limit: number, what: string): void => {
    if (count <= limit) return;
    const message = `The cage would have ${formatCount(count)} ${what}; the limit for modelling is ${formatCount(limit)}.`;
    throw new InputError('too-large', message);
  };
  refuse(faces, MOST_DRAFT_FACES, 'faces');
  refuse(corners, 4 * MOST_DRAFT_FACES, 'face corners');
}

/** A cage while one operation works on it. `finish` turns it into an immutable one. */
export class Draft {
  readonly points: Vector[] = [];
  private readonly cornerSharpness: number[] = [];
  private readonly tips: Record<TipKind, Set<number>> = { cone: new Set(), cusp: new Set() };
  handles: readonly Handle[] = [];
  readonly uvs: Uv[] = [];
  /** A removed face leaves a gap, so that the others keep their numbers meanwhile. */
  readonly faces: (DraftFace | undefined)[] = [];
  /** Of the leading vertices, as in a cage. */
  names: readonly string[] = [];

  /** @param model the cage whose settings, and whose order of groups, the result has */
  constructor(
    private readonly task: Task,
    private readonly model?: Cage,
  ) {}

  /** A copy of a cage, which is going to get so many more quads. */
  static of(cage: Cage, moreQuads: number, task: Task): Draft {
    assertDraftSize(faceCountOf(cage) + moreQuads, cage.faceVertices.length + 4 * moreQuads);
    const draft = new Draft(task, cage);
    draft.append(cage);
    draft.names = cage.vertexNames;
    return draft;
  }

  /** Adds all of a cage but its vertex names. */
  append(cage: Cage): void {
    const { cornerEdge } = topologyOf(cage);
    const { edgeSharpness, vertexSharpness } = resolveTags(cage);
    const [firstVertex, firstUv] = [this.points.length, this.uvs.length];
    vertexSharpness.forEach((sharpness, vertex) => this.addVertex(pointAt(cage.positions, vertex), sharpness));
    for (const kind of TIP_KINDS)
      for (const vertex of cage[TIP_FIELDS[kind]]) this.tips[kind].add(firstVertex + vertex);
    this.handles = [...this.handles, ...renumberHandles(cage.handles, (vertex) => firstVertex + vertex)];
    const { uvs } = cage;
    for (let i = 0; uvs && i < uvs.coordinates.length; i += 2) this.addUv([uvs.coordinates[i], uvs.coordinates[i + 1]]);

    const groups = new Array<readonly string[]>(faceCountOf(cage)).fill([]);
    for (const [name, faces] of cage.groups) for (const face of faces) groups[face] = [...groups[face], name];
    const holes = new Set(cage.holes);
    groups.forEach((names, face) => {
      const ofCorners = (values: Int32Array, convert: (value: number) => number): number[] =>
        [...values.subarray(cage.faceOffsets[face], cage.faceOffsets[face + 1])].map(convert);
      this.addFace({
        vertices: ofCorners(cage.faceVertices, (vertex) => firstVertex + vertex),
        uvs: uvs && ofCorners(uvs.indices, (uv) => firstUv + uv),
        sharpness: cage.creases.sharpness.length > 0 ? ofCorners(cornerEdge, (edge) => edgeSharpness[edge]) : undefined,
        groups: names,
        hole: holes.has(face),
      });
    });
  }

  addVertex(point: Vector, sharpness = 0): number {
    this.cornerSharpness.push(sharpness);
    return this.points.push(point) - 1;
  }

  /** A vertex with the tags of another. */
  addImage(point: Vector, original: number): number {
    const image = this.addVertex(point);
    this.inheritTags(image, original);
    return image;
  }

  /** Gives a vertex the tags of another, besides its own. */
  inheritTags(heir: number, original: number): void {
    this.cornerSharpness[heir] = Math.max(this.cornerSharpness[heir], this.cornerSharpness[original]);
    for (const tips of Object.values(this.tips)) if (tips.has(original)) tips.add(heir);
  }

  addUv(uv: Uv): number {
    return this.uvs.push(uv) - 1;
  }

  addFace(face: DraftFace): void {
    if (this.faces.push(face) % 1024 === 0) this.task.step('Modelling', this.faces.length / MOST_DRAFT_FACES);
  }

  face(index: number): DraftFace {
    return this.faces[index] as DraftFace;
  }

  /** Empties groups, so that a step's names mean only what that step made. */
  forgetGroups(...names: string[]): void {
    this.faces.forEach((face, index) => {
      if (!face?.groups.some((name) => names.includes(name))) return;
      this.faces[index] = { ...face, groups: face.groups.filter((name) => !names.includes(name)) };
    });
  }

  /** Drops the vertices and UVs that no face or key uses. Under a scheme for triangles, new faces become triangles. */
  finish(): Cage {
    const faces = this.faces.filter((face) => face !== undefined);
    if (faces.length === 0) throw new InputError('no-faces', 'No face would be left.');
    const packed = packFaces(faces.map(({ vertices }) => vertices));
    const isUsed = new Set(this.handles.length > 0 ? packed.faceVertices : []);
    const handles = this.handles.filter(({ kind, vertices }) =>
      vertices.slice(kind === 'key' ? 1 : 0).every((v) => isUsed.has(v)),
    );
    const { kept, numbers } = inUse(packed.faceVertices, this.points.length, keyPointsOf(handles));
    const corners = kept.filter((vertex) => this.cornerSharpness[vertex] > 0);
    const cage: Cage = {
      ...(this.model ?? CAGE_DEFAULTS),
      positions: flatten(kept, this.points, 3),
      faceOffsets: packed.faceOffsets,
      faceVertices: packed.faceVertices.map((vertex) => numbers[vertex]),
      creases: creasesOf(faces, numbers),
      corners: packTags(
        corners.map((vertex) => numbers[vertex]),
        corners.map((vertex) => this.cornerSharpness[vertex]),
      ),
      ...mapTips(CAGE_DEFAULTS, (_, kind) =>
        [...this.tips[kind]].map((vertex) => numbers[vertex]).filter((v) => v >= 0),
      ),
      ...(this.handles.length > 0 && { handles: renumberHandles(handles, (vertex) => numbers[vertex]) }),
      holes: Int32Array.from(faces.flatMap(({ hole }, index) => (hole ? [index] : []))),
      groups: this.groupsOf(faces),
      uvs: this.uvsOf(faces),
      vertexNames: this.namesOf(kept),
    };
    const finished = needsTriangles(cage) ? triangulate(cage) : cage;
    assertUsable(finished);
    return finished;
  }

  private groupsOf(faces: readonly DraftFace[]): Cage['groups'] {
    const members = new Map<string, number[]>(Array.from(this.model?.groups.keys() ?? [], (name) => [name, []]));
    faces.forEach(({ groups }, index) => {
      for (const name of groups) {
        const list = members.get(name);
        if (!list) members.set(name, [index]);
        else if (list.at(-1) !== index) list.push(index);
      }
    });
    return new Map([...members].flatMap(([name, list]) => (list.length > 0 ? [[name, Int32Array.from(list)]] : [])));
  }

  private uvsOf(faces: readonly DraftFace[]): Cage['uvs'] {
    if (faces.some(({ uvs }) => !uvs)) return undefined;
    const indices = packFaces(faces.map(({ uvs }) => uvs as number[])).faceVertices;
    const { kept, numbers } = inUse(indices, this.uvs.length);
    return { coordinates: flatten(kept, this.uvs, 2), indices: indices.map((uv) => numbers[uv]) };
  }

  /** A vertex without a name goes by its number. When that changes, the old one becomes its name. */
  private namesOf(kept: readonly number[]): readonly string[] {
    const { model } = this;
    const isRenumbered = kept.at(-1) !== kept.length - 1;
    const names = model && isRenumbered && this.names === model.vertexNames ? vertexNamesOf(model) : this.names;
    return kept.filter((vertex) => vertex < names.length).map((vertex) => names[vertex]);
  }
}

/** The items that are referred to, in order, and the new number of each. */
function inUse(
  references: Int32Array,
  count: number,
  more: readonly number[] = [],
): { kept: number[]; numbers: Int32Array } {
  const numbers = new Int32Array(count);
  for (const item of references) numbers[item] = 1;
  for (const item of more) numbers[item] = 1;
  const kept: number[] = [];
  numbers.forEach((isUsed, item) => (numbers[item] = isUsed ? kept.push(item) - 1 : -1));
  return { kept, numbers };
}

function flatten(chosen: readonly number[], tuples: readonly (readonly number[])[], size: number): Float64Array {
  // Adding 0 turns -0 into 0, which would otherwise show in baked text.
  return new Float64Array(size * chosen.length).map((_, i) => tuples[chosen[Math.floor(i / size)]][i % size] + 0);
}

function creasesOf(faces: readonly DraftFace[], numbers: Int32Array): Cage['creases'] {
  const edges = new Map<number, { ends: number[]; sharpness: number }>();
  for (const face of faces) {
    face.sharpness?.forEach((sharpness, k) => {
      if (sharpness === 0) return;
      const ends = [numbers[face.vertices[k]], numbers[face.vertices[(k + 1) % face.vertices.length]]];
      const key = Math.min(...ends) * numbers.length + Math.max(...ends);
      if (sharpness > (edges.get(key)?.sharpness ?? 0)) edges.set(key, { ends, sharpness });
    });
  }
  const creases = [...edges.values()];
  return packTags(
    creases.flatMap(({ ends }) => ends),
    creases.map(({ sharpness }) => sharpness),
  );
}

/** The same face, seen from its other side. */
export function reversed(face: DraftFace): DraftFace {
  const backwards = <T>(items: readonly T[]): T[] => [items[0], ...items.slice(1).reverse()];
  return {
    ...face,
    vertices: backwards(face.vertices),
    uvs: face.uvs && backwards(face.uvs),
    sharpness: face.sharpness?.toReversed(),
  };
}

/** The groups of a face that grows from another: its own, and the other's material. */
export function groupsOfOffshoot(parent: DraftFace, name: string): string[] {
  return [...parent.groups.filter((group) => group.startsWith('material:')), name];
}

/** Leaves out the edges that lead from a vertex to itself. */
export function withoutRepeats(face: DraftFace): DraftFace {
  const { vertices } = face;
  const stays = (_: number, k: number): boolean => vertices[k] !== vertices[(k + 1) % vertices.length];
  if (vertices.every(stays)) return face;
  return {
    ...face,
    vertices: vertices.filter(stays),
    uvs: face.uvs?.filter(stays),
    sharpness: face.sharpness?.filter(stays),
  };
}
