import { CAGE_DEFAULTS, type Cage, faceCountOf, mapTips, packFaces, packTags, verticesOfFace } from '../../mesh/cage';
import { featuresOf } from '../../mesh/features';
import { incidenceOf } from '../../mesh/incidence';
import { effectiveTags } from '../../mesh/tags';
import { topologyOf } from '../../mesh/topology';
import { type Vector, pointAt, weightedSum } from '../../numerics/vector';
import { baseLevelOf } from '../../subdivision/level';
import { sectorOf } from '../../subdivision/sector';
import { CONE, DART, EXTRAORDINARY } from '../../subdivision/vertex-kinds';
import { vertexLimit } from '../../subdivision/vertex-limit';
import type { CageBlock, CageStatement } from '../syntax';
import type { Context } from './uses';

// All that is true of a vertex follows from the faces at it and at its neighbours. (The second ring matters only to
// the crease method `chaikin` and the boundary mode `none`.) So a small cage of just those stands in for a large one.

export interface VertexFacts {
  readonly position: Vector;
  readonly valence: number;
  readonly isExtraordinary: boolean;
  readonly isOnBoundary: boolean;
  readonly isNonManifold: boolean;
  /** 0 where it is not tagged as a corner. */
  readonly sharpness: number;
  readonly creases: readonly { readonly to: string; readonly sharpness: number }[];
  /** What the rules of `piecewise_loop` make of it, where that is not plain from the rest. */
  readonly role?: string;
  /** None where the vertex has no surface round it. */
  readonly limit?: Vector;
}

/** Of a vertex as its block is written now. None if faults leave no cage round it. */
export function factsInBlock({ file, sketch }: Context, block: CageBlock, name: string): VertexFacts | undefined {
  const index = file.indexOf(block);
  const namesIn = (lines: readonly CageStatement[]): Set<string> =>
    new Set([name, ...lines.flatMap((line) => ('vertices' in line ? line.vertices.map(({ text }) => text) : []))]);
  const near = namesIn(index.facesAt(new Set([name])));
  const lines = index.linesNaming(near).filter((line) => 'vertices' in line);
  const declared = (kind: 'vertex' | 'uv', names: Iterable<string>): CageStatement[] =>
    [...names].flatMap((each) => index.declarations(kind).get(each) ?? []);
  const uvs = new Set(lines.flatMap((line) => (line.kind === 'face' ? line.uvs.map(({ text }) => text) : [])));
  const body = [...index.lines('setting'), ...declared('vertex', namesIn(lines)), ...declared('uv', uvs), ...lines];
  const cage = sketch.cageOf(block, body);
  return cage?.vertexNames[0] === name ? factsOf(cage, 0) : undefined;
}

export function factsInCage(cage: Cage, vertex: number): VertexFacts {
  const { faceOffsets, faceVertices, creases } = cage;
  const facesAt = (vertices: ReadonlySet<number>): number[][] => {
    const marks = new Uint8Array(cage.positions.length / 3);
    for (const each of vertices) marks[each] = 1;
    const faces: number[][] = [];
    for (let face = 0; face < faceCountOf(cage); face++) {
      let isMarked = 0;
      for (let corner = faceOffsets[face]; corner < faceOffsets[face + 1]; corner++)
        isMarked |= marks[faceVertices[corner]];
      if (isMarked) faces.push([...verticesOfFace(cage, face)]);
    }
    return faces;
  };
  const near = new Set(facesAt(new Set([vertex])).flat());
  const faces = facesAt(near);
  const vertices = [...new Set([vertex, ...faces.flat()])];
  const numbers = new Map(vertices.map((each, number) => [each, number]));
  const nearTags = ({ vertices: ends, sharpness }: Cage['creases'], size: number): Cage['creases'] => {
    const kept: number[] = [];
    for (let tag = 0; tag < sharpness.length; tag++)
      if (near.has(ends[size * tag]) || near.has(ends[size * tag + size - 1])) kept.push(tag);
    const keptEnds = kept.flatMap((tag) =>
      Array.from(ends.subarray(size * tag, size * (tag + 1)), (end) => numbers.get(end)!),
    );
    return packTags(
      keptEnds,
      kept.map((tag) => sharpness[tag]),
    );
  };
  const small: Cage = {
    ...cage,
    ...packFaces(faces.map((face) => face.map((each) => numbers.get(each)!))),
    positions: Float64Array.from(vertices.flatMap((each) => pointAt(cage.positions, each))),
    vertexNames: vertices.map((each) => cage.vertexNames[each] ?? `v${each}`),
    creases: nearTags(creases, 2),
    corners: nearTags(cage.corners, 1),
    ...mapTips(cage, (tips) => (tips.includes(vertex) ? [0] : [])),
    holes: CAGE_DEFAULTS.holes,
    groups: CAGE_DEFAULTS.groups,
    uvs: undefined,
  };
  return factsOf(small, 0);
}

function factsOf(cage: Cage, vertex: number): VertexFacts {
  const topology = topologyOf(cage);
  const { hidden, vertexSharpness } = effectiveTags(cage);
  const { openEdges, nonManifold } = incidenceOf(topology);
  const { valences, extraordinary, creases } = featuresOf(cage);
  const { offsets, corners } = topology.around;
  const corner = corners
    .subarray(offsets[vertex], offsets[vertex + 1])
    .find((each) => !hidden[topology.cornerFace[each]]);
  const limit = corner === undefined ? undefined : vertexLimit(baseLevelOf(cage), corner);
  return {
    position: pointAt(cage.positions, vertex),
    valence: valences[vertex],
    isExtraordinary: extraordinary.some((each) => each.vertex === vertex) || isOddCrease(cage, vertex),
    role: roleOf(cage, vertex),
    isOnBoundary: openEdges[vertex] > 0,
    isNonManifold: nonManifold[vertex] === 1,
    sharpness: vertexSharpness[vertex],
    creases: creases
      .filter(({ from, to }) => from === vertex || to === vertex)
      .map(({ from, to, sharpness }) => ({ to: cage.vertexNames[from + to - vertex], sharpness })),
    limit: limit && weightedSum(cage.positions, limit.vertices, limit.position),
  };
}

function isOddCrease(cage: Cage, vertex: number): boolean {
  const level = baseLevelOf(cage);
  return level.kindOf(vertex) === EXTRAORDINARY && !level.isPinned(vertex);
}

function roleOf(cage: Cage, vertex: number): string | undefined {
  const level = baseLevelOf(cage);
  if (!level.kinds) return undefined;
  if (level.kindOf(vertex) === CONE) return 'The tip of a cone';
  if (level.kindOf(vertex) === DART) return 'A dart, where the crease fades out';
  if (level.isPinned(vertex) && level.infiniteEdges[vertex] === 0) return 'A cusp';
  if (!isOddCrease(cage, vertex)) return undefined;
  const { offsets, corners } = topologyOf(cage).around;
  const around = corners.subarray(offsets[vertex], offsets[vertex + 1]);
  return around.some((corner) => sectorOf(level, corner).corners.length === 2)
    ? 'Two triangles on one side of the crease, where a tangent plane is not certified'
    : undefined;
}
