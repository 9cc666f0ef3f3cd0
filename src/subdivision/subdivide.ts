import { type Cage, faceCountOf, packTags, type Uvs, vertexCountOf } from '../mesh/cage';
import { childFaces, childFaceSets } from '../mesh/face-sets';
import { incidenceOf } from '../mesh/incidence';
import { formatCount, LIMITS } from '../mesh/limits';
import { flagged, resolveTags } from '../mesh/tags';
import { connect, topologyOf } from '../mesh/topology';
import { assertCageSize, assertUsable } from '../mesh/validate';
import { InputError } from '../numerics/input-error';
import { HEAP } from '../numerics/memory';
import { Stencils } from '../numerics/stencils';
import { type Task, UNWATCHED } from '../numerics/task';
import { gatherPoints, type Points } from '../numerics/vector';
import { uvMeshOf } from './face-varying';
import { baseLevelOf, type Level } from './level';
import { refine } from './refine';
import { SCHEMES } from './schemes';
import { decay } from './sharpness';
import { split } from './split';

export function assertLevel(level: number, sizeAtLevel: string): void {
  if (!Number.isInteger(level) || level < 0) {
    throw new InputError('bad-level', `The level must be a whole number from 0 up, not ${level}.`);
  }
  if (level > LIMITS.level) {
    throw new InputError(
      'too-large',
      `Level ${level} would have ${sizeAtLevel}; the highest level is ${LIMITS.level}.`,
    );
  }
}

/**
 * The control cage after some uniform steps. It has the same limit surface (but see `subdividesFaithfully`), and its first vertices descend from the
 * cage's own. Tags, groups, names and UVs carry over.
 */
export function subdivide(cage: Cage, levels: number, task: Task = UNWATCHED): Cage {
  assertUsable(cage);
  const base = baseLevelOf(cage);
  const faceCount = descendantOffsets(cage, 1)[faceCountOf(cage)] * 4 ** (levels - 1);
  assertLevel(levels, `${formatCount(faceCount)} faces`);
  if (levels === 0) return cage;
  assertCageSize(`After ${levels} steps the cage would have`, faceCount, 0);

  const { level, points } = refineUniformly(base, cage.positions, levels, task);
  const { topology } = level;
  // Each step puts the old vertices last, in order. A rotation brings the cage's to the front.
  const shift = vertexCountOf(cage);
  const renumber = (vertex: number): number => (vertex + shift) % topology.vertexCount;
  const order = new Int32Array(topology.vertexCount);
  order.forEach((_, vertex) => (order[renumber(vertex)] = vertex));

  const offsets = descendantOffsets(cage, levels);
  return {
    ...cage,
    // The faces that `none` drops have become holes; applied again it would have nothing more to say.
    boundary: cage.boundary === 'none' ? 'edge_only' : cage.boundary,
    positions: gatherPoints(points, order),
    faceOffsets: topology.faceOffsets,
    faceVertices: topology.cornerVertex.map(renumber),
    creases: remainingCreases(level, renumber),
    corners: remainingCorners(cage, base, levels),
    holes: childFaces(flagged(resolveTags(cage).hidden), offsets),
    groups: childFaceSets(cage.groups, offsets),
    uvs: cage.uvs && refineUvs(cage, cage.uvs, levels, task),
  };
}

/**
 * False if a step makes two edges between the same two vertices, as it does at a collapsed edge and, among triangles, at
 * an inner vertex of valence 2. A list of faces cannot tell them apart, so the subdivided cage has another surface there.
 */
export function subdividesFaithfully(cage: Cage): boolean {
  const { edges, nonManifold } = incidenceOf(topologyOf(cage));
  if (!nonManifold.includes(1) && !(cage.scheme === 'loop' && edges.includes(2))) return true;
  const { faceOffsets, cornerVertex, vertexCount, edgeCount } = split(baseLevelOf(cage), HEAP).child.topology;
  return connect(faceOffsets, cornerVertex, vertexCount).edgeCount === edgeCount;
}

/** After at least one step, face f has become the faces `offsets[f] .. offsets[f + 1]`. */
export function descendantOffsets(cage: Cage, levels: number): Int32Array {
  const splitsInFour = SCHEMES[cage.scheme].sides === 3;
  return cage.faceOffsets.map((corners, face) => (splitsInFour ? 4 * face : corners) * 4 ** (levels - 1));
}

export function refineUniformly(
  base: Level,
  start: Points,
  levels: number,
  task: Task,
): { level: Level; points: Points } {
  let level = base;
  let points = start;
  for (let step = 0; step < levels; step++) {
    task.step('Subdividing', 4 ** (step - levels));
    const stencils = new Stencils(level.topology.vertexCount);
    level = refine({ level, base: 0 }, stencils).level;
    points = stencils.apply(points).subarray(points.length);
  }
  return { level, points };
}

function remainingCreases(
  { topology, edgeSharpness, rules }: Level,
  renumber: (vertex: number) => number,
): Cage['creases'] {
  const vertices: number[] = [];
  const sharpness: number[] = [];
  topology.twin.forEach((twin, corner) => {
    const edge = topology.cornerEdge[corner];
    // Edges without a twin are sharp by themselves.
    if (twin < corner || edgeSharpness[edge] === 0 || rules.scheme.linear) return;
    vertices.push(renumber(topology.cornerVertex[corner]), renumber(topology.cornerVertex[twin]));
    sharpness.push(edgeSharpness[edge]);
  });
  return packTags(vertices, sharpness);
}

function remainingCorners(cage: Cage, base: Level, levels: number): Cage['corners'] {
  // A vertex that a repeated edge made sharp can look ordinary after a step, so its sharpness is written out.
  const { nonManifold } = incidenceOf(topologyOf(cage));
  const sharpness = resolveTags(cage).vertexSharpness.map((tagged, vertex) => {
    let remaining = nonManifold[vertex] ? base.vertexSharpness[vertex] : tagged;
    for (let step = 0; step < levels; step++) remaining = decay(remaining);
    return base.rules.scheme.linear ? 0 : remaining;
  });
  const vertices = flagged(Uint8Array.from(sharpness, (value) => Number(value > 0)));
  return packTags(
    vertices,
    Array.from(vertices, (vertex) => sharpness[vertex]),
  );
}

function refineUvs(cage: Cage, uvs: Uvs, levels: number, task: Task): Uvs {
  const mesh = uvMeshOf(cage, uvs, baseLevelOf(cage));
  const { level, points } = refineUniformly(mesh.level, mesh.points, levels, task);
  return { coordinates: points.filter((_, i) => i % 3 < 2), indices: level.topology.cornerVertex };
}
