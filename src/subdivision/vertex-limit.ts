import { type Memory, withScratch } from '../numerics/memory';
import { Stencils } from '../numerics/stencils';
import { magnitudeOf } from '../numerics/vector';
import { dualVertexLimit } from './dual/limit';
import type { Level } from './level';
import { extractNeighbourhood } from './neighbourhood';
import { type PlacedLevel, refine } from './refine';
import {
  balance,
  cornerTangents,
  creaseTangents,
  piecewiseCreaseTangents,
  sharpEdgeTangents,
  smoothPosition,
  smoothTangents,
  type TangentMasks,
} from './ring-masks';
import type { Scheme } from './schemes/scheme';
import { isSlit, ringOf, type Sector, sectorOf } from './sector';
import { CONE, DART, EXTRAORDINARY } from './vertex-kinds';

/** The limit point and tangents at a vertex, seen from one of its corners, as weights on `vertices`. */
export interface VertexLimit extends TangentMasks {
  /** The vertex itself comes first, where it has a point. Others may repeat. */
  readonly vertices: ArrayLike<number>;
  readonly position: Float64Array;
  /** The number j, in the sense of `angle`, of the corner's own edge. */
  readonly edge: number;
  /** At a tip, what every edge has of the axis besides its way round it. At a cusp that is all that counts. */
  readonly axis?: { readonly mask: Float64Array; readonly isCusp: boolean };
}

/** Exact under any tags: semi-sharp edges, faces of odd sizes and features next door are refined away first. */
export function vertexLimit(level: Level, corner: number): VertexLimit {
  const { dual } = level.rules.scheme;
  if (dual) return dualVertexLimit(level, dual, corner);
  const isSettled = level.isSettled(level.topology.cornerVertex[corner]);
  return isSettled ? settledLimit(level, corner) : withScratch((memory) => refinedLimit(level, corner, memory));
}

function refinedLimit(level: Level, corner: number, memory: Memory): VertexLimit {
  const { level: start, vertices } = extractNeighbourhood(level, corner, 1);
  const stencils = new Stencils(vertices.length, memory);
  let current: PlacedCorner = { level: start, base: 0, corner: 0 };
  do current = refineRound(current, stencils);
  while (!current.level.isSettled(current.level.topology.cornerVertex[current.corner]));

  const limit = settledLimit(current.level, current.corner);
  const points = Array.from(limit.vertices, (vertex) => current.base + vertex);
  const along = balance(stencils.pullBack(points, limit.along), 0);
  const across = balance(stencils.pullBack(points, limit.across), 0);
  // Each step shrank the tangents. Tests for degenerate normals expect weights of order 1.
  const size = Math.max(magnitudeOf(along), magnitudeOf(across));
  return {
    angle: limit.angle,
    edge: limit.edge,
    vertices,
    position: stencils.pullBack(points, limit.position),
    along: along.map((weight) => weight / size),
    across: across.map((weight) => weight / size),
  };
}

type PlacedCorner = PlacedLevel & { readonly corner: number };

/** One step of the faces round the vertex at a corner. */
function refineRound(parent: PlacedCorner, stencils: Stencils): PlacedCorner {
  const { topology, rules } = parent.level;
  const selected = new Uint8Array(topology.vertexCount);
  selected[topology.cornerVertex[parent.corner]] = 1;
  const { level, base, cornerChild } = refine(parent, stencils, selected);
  return { level, base, corner: rules.scheme.sides * cornerChild[parent.corner] };
}

function settledLimit(level: Level, corner: number): VertexLimit {
  const { scheme } = level.rules;
  const vertex = level.topology.cornerVertex[corner];
  const sector = sectorOf(level, corner);
  const faces = sector.corners.length;
  const edge = sector.corners.indexOf(corner);
  const isPinned = level.isPinned(vertex);
  const isRound = sector.closed || isSlit(level, sector);
  const vertices = ringOf(level, sector.corners, isRound);

  const { tuning } = scheme;
  if (tuning && level.tunedValence(vertex) > 0) {
    const tangents = smoothTangents({ sides: tuning.sides, mode: () => tuning.tangentMode(faces) }, faces);
    return { ...tangents, vertices, position: smoothPosition(tuning, faces), edge };
  }
  const kind = level.kindOf(vertex);
  if (!isPinned && (level.infiniteEdges[vertex] === 0 || kind === DART)) {
    // A cone has no tangent plane. The smooth tangents give its axis as the normal.
    const position = smoothPosition(kind === CONE && scheme.piecewise ? scheme.piecewise.cone : scheme, faces);
    const axis = kind === CONE ? tipAxis(position, false) : undefined;
    return { ...smoothTangents(scheme, faces), vertices, position, edge, axis };
  }
  if (!isPinned && level.infiniteEdges[vertex] === 1) return { ...dartMasks(level, sector), vertices, edge };

  const piecewise = kind === EXTRAORDINARY ? scheme.piecewise : undefined;
  const [atCorner, onCrease] = piecewise
    ? [sharpEdgeTangents, piecewiseCreaseTangents]
    : [cornerTangents, creaseTangents];
  const sharpTangents = isPinned ? atCorner : onCrease;
  // The weight a of a neighbour on the crease solves a = a (1 - w) + (1 - 2a) / 8, if the edge gives the vertex w.
  const neighbour = 1 / (2 + 8 * (piecewise?.extraordinaryEnd ?? 1 / 2));
  const tangents = isRound ? smoothTangents(scheme, faces) : sharpTangents(scheme, faces);
  const position = new Float64Array(vertices.length);
  if (isPinned) {
    balance(position, 1);
    const axis = scheme.piecewise && sector.closed ? tipAxis(position, true) : undefined;
    return { ...tangents, vertices, position, edge, axis };
  }
  if (!isRound) {
    position[1] = position[vertices.length - 1] = neighbour;
    return { ...tangents, vertices, position: balance(position, 1), edge };
  }
  // A sheet that only touches a non-manifold crease: the vertex follows edges that are not its own.
  return {
    vertices: [...vertices, ...sharpNeighbours(level, vertex)],
    position: balance(Float64Array.of(...position, neighbour, neighbour), 1),
    along: Float64Array.of(...tangents.along, 0, 0),
    across: Float64Array.of(...tangents.across, 0, 0),
    angle: tangents.angle,
    edge,
  };
}

/** From the limit to the mean of a ring of triangles, on the scale of `smoothTangents`. */
function tipAxis(position: Float64Array, isCusp: boolean): VertexLimit['axis'] {
  const valence = position.length - 1;
  return {
    mask: balance(
      position.map((weight) => (1 - valence * weight) / 2),
      0,
    ),
    isCusp,
  };
}

function sharpNeighbours({ topology, edgeSharpness }: Level, vertex: number): Int32Array {
  const { edgeVertices } = topology;
  return edgeVertices.filter((_, end) => edgeVertices[end ^ 1] === vertex && edgeSharpness[end >> 1] > 0);
}

type DartMasks = TangentMasks & { readonly position: Float64Array };

const dartCache = new WeakMap<Scheme, Map<number, DartMasks>>();

/** This many halvings take any parameter below the smallest double. */
const DEEPEST_LEVEL = 1100;

/** A dart has no closed form. Its masks come from power iteration on the real refinement step. */
function dartMasks(source: Level, sector: Sector): DartMasks {
  const { scheme } = source.rules;
  const valence = sector.corners.length;
  const cache = dartCache.get(scheme) ?? new Map<number, DartMasks>();
  const known = cache.get(valence);
  if (known) return known;

  const { level, vertices } = extractNeighbourhood(source, sector.corners[0], 1);
  const stencils = new Stencils(vertices.length);
  // The second step is taken, since a cage may repeat a point within a ring but its children never do.
  const parent = refineRound({ level, base: 0, corner: 0 }, stencils);
  const step = new Stencils(parent.level.topology.vertexCount);
  const child = refineRound({ ...parent, base: 0 }, step);
  const parentRing = ringOf(parent.level, sectorOf(parent.level, parent.corner).corners, true);
  const childRing = ringOf(child.level, sectorOf(child.level, child.corner).corners, true).map((v) => child.base + v);
  const iterate = (start: Float64Array, normalise: (mask: Float64Array) => Float64Array): Float64Array => {
    let mask = start;
    for (let depth = 0, change = 1; depth < DEEPEST_LEVEL && change > 1e-16; depth++) {
      const weights = step.pullBack(childRing, mask);
      const next = normalise(Float64Array.from(parentRing, (vertex) => weights[vertex]));
      change = magnitudeOf(next.map((weight, i) => weight - mask[i]));
      mask = next;
    }
    return mask;
  };

  // The mode that is odd about the sharp edge does not feel it. The even one is kept even against rounding.
  const smooth = smoothTangents(scheme, valence);
  const along = iterate(smooth.along, (mask) => {
    const mirror = (i: number): number => (i < 2 ? i : mask.length + 1 - i);
    const even = balance(
      mask.map((weight, i) => weight + mask[mirror(i)]),
      0,
    );
    const factor = magnitudeOf(smooth.along) / (magnitudeOf(even) || 1);
    return even.map((weight) => weight * factor);
  });
  const masks = { ...smooth, along, position: iterate(smoothPosition(scheme, valence), (mask) => balance(mask, 1)) };
  dartCache.set(scheme, cache.set(valence, masks));
  return masks;
}
