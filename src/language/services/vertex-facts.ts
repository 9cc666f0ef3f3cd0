import { analyseSite } from '../../analysis/smoothness/analyse';
import { isRegular, isRound, sitesAt } from '../../analysis/smoothness/site';
import { ifCovered } from '../../analysis/smoothness/survey';
import { worstOf } from '../../analysis/smoothness/verdict';
import { counted } from '../../formats/notice';
import { CAGE_DEFAULTS, type Cage, faceCountOf, mapTips, packFaces, packTags, verticesOfFace } from '../../mesh/cage';
import { featuresOf } from '../../mesh/features';
import { incidenceOf } from '../../mesh/incidence';
import { traitsOf } from '../../mesh/scheme-traits';
import { effectiveTags } from '../../mesh/tags';
import { topologyOf } from '../../mesh/topology';
import { type Vector, pointAt } from '../../numerics/vector';
import { familyOf } from '../../subdivision/families';
import { baseLevelOf } from '../../subdivision/level';
import { CONE, DART, EXTRAORDINARY } from '../../subdivision/vertex-kinds';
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
  /** How smooth the surface is there, in one line. None at a regular vertex. */
  readonly verdict?: string;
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
    handles: undefined,
  };
  const facts = factsOf(small, 0);
  return cage.handles && facts.limit ? { ...facts, limit: limitOf(cage, vertex) } : facts;
}

function factsOf(cage: Cage, vertex: number): VertexFacts {
  const topology = topologyOf(cage);
  const { hidden, vertexSharpness } = effectiveTags(cage);
  const { openEdges, nonManifold } = incidenceOf(topology);
  const { valences, extraordinary, creases } = featuresOf(cage);
  const { offsets, corners } = topology.around;
  const hasSurface = corners
    .subarray(offsets[vertex], offsets[vertex + 1])
    .some((each) => !hidden[topology.cornerFace[each]]);
  return {
    position: pointAt(cage.positions, vertex),
    valence: valences[vertex],
    isExtraordinary: extraordinary.some((each) => each.vertex === vertex) || isOddCrease(cage, vertex),
    role: roleOf(cage, vertex),
    verdict: hasSurface ? verdictAt(cage, vertex) : undefined,
    isOnBoundary: openEdges[vertex] > 0,
    isNonManifold: nonManifold[vertex] === 1,
    sharpness: vertexSharpness[vertex],
    creases: creases
      .filter(({ from, to }) => from === vertex || to === vertex)
      .map(({ from, to, sharpness }) => ({ to: cage.vertexNames[from + to - vertex], sharpness })),
    limit: hasSurface ? limitOf(cage, vertex) : undefined,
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
  return level.isPinned(vertex) && level.infiniteEdges[vertex] === 0 ? 'A cusp' : undefined;
}

function limitOf(cage: Cage, vertex: number): Vector {
  // The small cage has a rim that the real one lacks, so it need not suit a scheme that is particular about rims.
  if (traitsOf(cage).interpolating) return pointAt(cage.positions, vertex);
  return familyOf(cage).surface(cage).limitOfVertex(vertex);
}

/** The valences up to which the first analysis is quick enough for a hover. Later ones come from its cache. */
const QUICK_VALENCE = { round: 64, other: 16 };

function verdictAt(cage: Cage, vertex: number): string | undefined {
  // A bilinear surface is its faces, which says it all.
  if (cage.scheme === 'bilinear') return undefined;
  const sites = ifCovered(() => sitesAt(cage, vertex))?.filter((site) => !isRegular(cage, site)) ?? [];
  if (sites.some((site) => site.valence > QUICK_VALENCE[isRound(site) ? 'round' : 'other']))
    return '"Cage: Analyse Vertex" tells how smooth it is';
  const sides = sites.flatMap((site) => ifCovered(() => analyseSite(cage, site)) ?? []);
  if (sides.length === 0) return undefined;
  const { kind, valence, verdict } = worstOf(sides);
  const side = kind === 'crease' || (kind === 'corner' && valence < incidenceOf(topologyOf(cage)).edges[vertex]);
  return side
    ? `On the side with ${counted(valence - 1, 'face')}: ${verdict.text.replace(/^./, (first) => first.toLowerCase())}`
    : verdict.text;
}
