import { patchDepths } from '../analysis/depth';
import { type Cage, CAGE_DEFAULTS, faceCountOf, packFaces, vertexCountOf } from '../mesh/cage';
import { childFaces, childFaceSets } from '../mesh/face-sets';
import { flagged, resolveTags } from '../mesh/tags';
import { topologyOf } from '../mesh/topology';
import { assertCageSize, assertUsable } from '../mesh/validate';
import { Stencils } from '../numerics/stencils';
import { type Task, UNWATCHED } from '../numerics/task';
import { distance, gatherPoints, pointAt, type Vector } from '../numerics/vector';
import { baseLevelOf } from '../subdivision/level';
import { limitSurfaceOf } from '../subdivision/limit-surface';
import { type PlacedLevel, refine } from '../subdivision/refine';
import { subdivide } from '../subdivision/subdivide';
import { sampleGrid, WHOLE_DOMAIN } from '../surface/cell';
import { Facet } from '../surface/facet';
import { DOMAIN_CORNERS } from '../surface/surface';
import { makeLegal, vertexLabels } from './depth-labels';
import type { Fit } from './fit';

/** How often the faces that miss the tolerance get another level. No theorem covers the faces between two depths. */
const RETRIES = 4;

const SAMPLES = sampleGrid('quad', 4);

/** A vertex of the result, seen from one face of the cage. */
interface Corner {
  readonly vertex: number;
  /** Its parameters in that face, as (u, v, 0). */
  readonly place: Vector;
}

interface Quad {
  readonly source: number;
  readonly corners: readonly Corner[];
}

/** A quad that is also a face of the current level, with the same first corner. */
interface LiveQuad extends Quad {
  readonly face: number;
}

/**
 * Catmull-Clark steps only where the tolerance needs them, joined by quads alone and without cracks (Cheng 2007,
 * US 7,200,532). The result is a bilinear cage of control points: smoothing it again would give another surface.
 */
export function refineAdaptively(original: Cage, tolerance: number, task: Task = UNWATCHED): Fit {
  assertUsable(original);
  const needsStep = original.scheme === 'catmull_clark' && topologyOf(original).faceSize !== 4;
  const cage = needsStep ? subdivide(original, 1, task) : original;
  const depths = new Int32Array(faceCountOf(cage));
  const surface = limitSurfaceOf(cage);
  patchDepths(cage, tolerance, task).forEach((depth, patch) => (depths[surface.patch(patch).face] = depth));
  for (let retry = 0; ; retry++) {
    const { cage: result, quads } = refineByDepths(cage, depths, task);
    const { errors, rmsError } = measure(cage, result, quads, task);
    const maxError = errors.reduce((most, error) => Math.max(most, error), 0);
    const fit = { cage: result, maxError, rmsError };
    if (maxError <= tolerance) return fit;
    if (retry === RETRIES) {
      return {
        ...fit,
        shortfall: `The quads are up to ${Number(maxError.toPrecision(3))} from the surface, more than the tolerance.`,
      };
    }
    errors.forEach((error, face) => (depths[face] += Number(error > tolerance)));
  }
}

/** @param depths the number of steps that each face of an all-quad cage needs at least */
export function refineByDepths(
  cage: Cage,
  depths: Int32Array,
  task: Task,
): { cage: Cage; quads: Quad[]; raised: number } {
  const topology = topologyOf(cage);
  const { offsets, corners } = topology.around;
  const labels = vertexLabels(topology, depths);
  const facesAt = (vertex: number): number[] =>
    Array.from(corners.subarray(offsets[vertex], offsets[vertex + 1]), (corner) => corner >> 2);
  const raised = makeLegal(topology, facesAt, labels, task);
  const least = depths.reduce(
    (sum, _, face) => sum + 4 ** Math.min(...cage.faceVertices.slice(4 * face, 4 * face + 4).map((v) => labels[v])),
    0,
  );
  assertCageSize('The tolerance would take', least, 0);

  const rounds = new Rounds(cage, labels);
  let live: LiveQuad[] = Array.from(depths, (_, face) => ({
    source: face,
    face,
    corners: DOMAIN_CORNERS.quad.map(([u, v], k) => ({ vertex: cage.faceVertices[4 * face + k], place: [u, v, 0] })),
  }));
  while (live.length > 0) {
    task.step('Refining', rounds.done.length / (rounds.done.length + 4 * live.length));
    live = rounds.advance(live);
    assertCageSize('The tolerance would take', rounds.done.length + live.length, 0);
  }

  const quads = rounds.done.sort((a, b) => a.source - b.source);
  const children = new Int32Array(depths.length + 1);
  quads.forEach(({ source }, index) => (children[source + 1] = index + 1));
  const result: Cage = {
    ...CAGE_DEFAULTS,
    scheme: 'bilinear',
    positions: gatherPoints(rounds.stencils.apply(cage.positions), rounds.points),
    ...packFaces(quads.map((quad) => quad.corners.map(({ vertex }) => vertex))),
    holes: childFaces(flagged(resolveTags(cage).hidden), children),
    groups: childFaceSets(cage.groups, children),
    vertexNames: cage.vertexNames,
  };
  return { cage: result, quads, raised };
}

/** A vertex that is updated in round k takes its place in the uniform level k, of which only the needed part is made. */
class Rounds {
  readonly stencils: Stencils;
  /** For each vertex of the result, its point in `stencils`. */
  readonly points: number[];
  readonly done: Quad[] = [];
  private labels: number[];
  private placed: PlacedLevel;

  constructor(cage: Cage, labels: Int32Array) {
    this.stencils = new Stencils(vertexCountOf(cage));
    this.points = [...labels.keys()];
    this.labels = [...labels];
    this.placed = { level: baseLevelOf(cage), base: 0 };
  }

  advance(live: readonly LiveQuad[]): LiveQuad[] {
    const { points, labels } = this;
    const { cornerVertex, cornerEdge, vertexCount } = this.placed.level.topology;
    const selected = new Uint8Array(vertexCount);
    const active = live.filter((quad) => {
      const isActive = quad.corners.some(({ vertex }) => labels[vertex] > 0);
      if (isActive) for (let k = 0; k < 4; k++) selected[cornerVertex[4 * quad.face + k]] = 1;
      else this.done.push(quad);
      return isActive;
    });
    const { level, base, vertexPoint, edgePoint, facePoint, cornerChild } = refine(
      this.placed,
      this.stencils,
      selected,
    );
    const nextLabels = labels.map((label) => Math.max(0, label - 1));
    const created = new Map<number, number>();
    const create = (point: number, label: number, a: Corner, b: Corner): Corner => {
      if (!created.has(point)) {
        created.set(point, points.push(base + point) - 1);
        nextLabels.push(label);
      }
      return { vertex: created.get(point)!, place: [(a.place[0] + b.place[0]) / 2, (a.place[1] + b.place[1]) / 2, 0] };
    };

    const next: LiveQuad[] = [];
    for (const { source, face, corners } of active) {
      const corner = (k: number): Corner => corners[k % 4];
      const edgeLabels = corners.map((_, k) =>
        Math.min(nextLabels[corner(k).vertex], nextLabels[corner(k + 1).vertex]),
      );
      const middle = (k: number): Corner =>
        create(edgePoint[cornerEdge[4 * face + (k % 4)]], edgeLabels[k % 4], corner(k), corner(k + 1));
      const centre = create(
        facePoint[face],
        Math.min(...edgeLabels) || Math.min(1, Math.max(...edgeLabels)),
        corner(0),
        corner(2),
      );
      const marked = [0, 1, 2, 3].filter((k) => labels[corner(k).vertex] > 0);
      // A face with one label splits in three, so that only the edges at that corner are divided.
      const only = marked.length === 1 ? marked[0] : undefined;
      for (let k = 0; k < 4; k++) {
        if (only === undefined || k !== (only + 2) % 4)
          points[corner(k).vertex] = base + vertexPoint[cornerVertex[4 * face + k]];
        if (only !== undefined && k !== only) continue;
        next.push({ source, face: cornerChild[4 * face + k], corners: [corner(k), middle(k), centre, middle(k + 3)] });
      }
      if (only === undefined) continue;
      this.done.push({ source, corners: [middle(only), corner(only + 1), corner(only + 2), centre] });
      this.done.push({ source, corners: [centre, corner(only + 2), corner(only + 3), middle(only + 3)] });
    }
    this.labels = nextLabels;
    this.placed = { level, base };
    return next;
  }
}

/** The greatest sampled distance for each face of the cage, at equal parameters. */
function measure(
  cage: Cage,
  result: Cage,
  quads: readonly Quad[],
  task: Task,
): { errors: Float64Array; rmsError: number } {
  const surface = limitSurfaceOf(cage);
  const { hidden } = resolveTags(cage);
  const errors = new Float64Array(faceCountOf(cage));
  let squares = 0;
  let count = 0;
  quads.forEach(({ source, corners }, index) => {
    task.step('Measuring', index / quads.length);
    if (hidden[source]) return;
    const inSpace = new Facet(
      corners.map(({ vertex }) => pointAt(result.positions, vertex)),
      WHOLE_DOMAIN,
    );
    const inFace = new Facet(
      corners.map(({ place }) => place),
      WHOLE_DOMAIN,
    );
    for (const [s, t] of SAMPLES) {
      const [u, v] = inFace.at(s, t);
      const error = distance(inSpace.at(s, t), surface.evaluate(surface.patchOf(source), u, v).position);
      errors[source] = Math.max(errors[source], error);
      squares += error * error;
      count++;
    }
  });
  return { errors, rmsError: Math.sqrt(squares / Math.max(1, count)) };
}
