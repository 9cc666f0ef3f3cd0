import { type Cage, TIP_KINDS, vertexCountOf } from '../mesh/cage';
import { featuresOf } from '../mesh/features';
import { regularValenceOf } from '../mesh/scheme-traits';
import type { TessellationLayout } from '../surface/tessellation';
import { type CarriedCurves, planCarriedCurves } from './carried-curves';
import {
  type CurveBuffers,
  LINE_KINDS,
  type LineBuffers,
  type LineKind,
  MARK_KINDS,
  type MarkBuffers,
  type MarkKind,
} from './scene';

/** Pairs of vertices on the cage and on its tessellation. */
interface Pairs {
  readonly onCage: number[];
  readonly onSurface: number[];
}

/** Where a cage's lines and marks go, as vertex indices. It holds for as long as the topology does. */
export interface AnnotationPlan {
  readonly cageEdges: Uint32Array;
  readonly valences: Int32Array;
  readonly lines: Readonly<Record<LineKind, Pairs>>;
  /** A mark is halfway between a pair. Where the cage has no surface, the pair on the surface is -1. */
  readonly marks: Pairs;
  readonly markKinds: Uint8Array;
  readonly markValues: Float32Array;
  readonly curves: CarriedCurves;
}

export function planAnnotations(cage: Cage, layout: TessellationLayout): AnnotationPlan {
  const { edgeVertices, valences, extraordinary, creases, corners, tips, boundaryEdges, nonManifoldEdges } =
    featuresOf(cage);
  const marks: Pairs = { onCage: [], onSurface: [] };
  const kinds: number[] = [];
  const values: number[] = [];
  const mark = (kind: MarkKind, value: number, onCage: number[], onSurface: number[]): void => {
    kinds.push(MARK_KINDS.indexOf(kind));
    values.push(value);
    marks.onCage.push(...onCage);
    marks.onSurface.push(...onSurface);
  };
  const markVertex = (kind: MarkKind, value: number, vertex: number): void =>
    mark(kind, value, [vertex, vertex], [layout.vertexAt(vertex), layout.vertexAt(vertex)]);

  for (const { vertex, sharpness } of corners) if (sharpness > 0) markVertex('corner', sharpness, vertex);
  for (const { vertex, kind } of tips) markVertex('tip', TIP_KINDS.indexOf(kind), vertex);
  const regularValence = regularValenceOf(cage);
  for (const { vertex, valence, boundary } of extraordinary) {
    const interiorKind = valence < regularValence ? 'lowValence' : 'highValence';
    markVertex(boundary ? 'boundaryValence' : interiorKind, valence, vertex);
  }

  const curves = planCarriedCurves(cage, layout);
  // An edge that carries a curve is drawn as that curve alone.
  const bare = boundaryEdges.filter((edge) => !curves.edges.has(edge));
  const edgeKinds = new Map<number, LineKind>(bare.map((edge) => [edge, 'boundary']));
  for (const { edge, from, to, sharpness } of creases) {
    if (sharpness <= 0 || curves.edges.has(edge)) continue;
    const kind = sharpness === Infinity ? 'sharp' : 'semiSharp';
    edgeKinds.set(edge, kind);
    const along = layout.verticesAlong(edge);
    mark(kind, sharpness, [from, to], [along[(along.length - 1) >> 1] ?? -1, along[along.length >> 1] ?? -1]);
  }
  for (const edge of nonManifoldEdges) edgeKinds.set(edge, 'nonManifold');

  const lines = {} as Record<LineKind, Pairs>;
  for (const kind of LINE_KINDS) lines[kind] = { onCage: [], onSurface: [] };
  for (const [edge, kind] of edgeKinds) {
    lines[kind].onCage.push(edgeVertices[2 * edge], edgeVertices[2 * edge + 1]);
    const along = layout.verticesAlong(edge);
    for (let i = 1; i < along.length; i++) lines[kind].onSurface.push(along[i - 1], along[i]);
  }
  return {
    cageEdges: Uint32Array.from(edgeVertices),
    valences,
    lines,
    marks,
    markKinds: Uint8Array.from(kinds),
    markValues: Float32Array.from(values),
    curves,
  };
}

/** Puts the plan's lines and marks on the cage's points and the tessellation's `positions`. */
export function placeAnnotations(
  plan: AnnotationPlan,
  cage: Cage,
  positions: Float32Array,
): {
  buffers: LineBuffers & MarkBuffers & Omit<CurveBuffers, 'curvePoints'> & { cagePoints: Float32Array };
  meanEdgeLength: number;
} {
  const cagePoints = new Float32Array(cage.positions);
  const lines = {} as Record<keyof LineBuffers, Float32Array>;
  for (const kind of LINE_KINDS) {
    lines[`${kind}Curves`] = gather(positions, plan.lines[kind].onSurface);
    lines[`${kind}Edges`] = gather(cagePoints, plan.lines[kind].onCage);
  }

  const lengthSums = new Float64Array(vertexCountOf(cage));
  let totalLength = 0;
  for (let i = 0; i < plan.cageEdges.length; i += 2) {
    const length = distanceBetween(cagePoints, plan.cageEdges[i], plan.cageEdges[i + 1]);
    lengthSums[plan.cageEdges[i]] += length;
    lengthSums[plan.cageEdges[i + 1]] += length;
    totalLength += length;
  }

  const { markKinds, markValues, marks } = plan;
  const markCagePoints = new Float32Array(3 * markKinds.length);
  const markPoints = new Float32Array(3 * markKinds.length);
  const markSpacings = new Float32Array(markKinds.length);
  for (let mark = 0; mark < markKinds.length; mark++) {
    setMidpoint(markCagePoints, mark, cagePoints, marks.onCage);
    if (marks.onSurface[2 * mark] >= 0) setMidpoint(markPoints, mark, positions, marks.onSurface);
    else setMidpoint(markPoints, mark, cagePoints, marks.onCage);
    const vertex = marks.onCage[2 * mark];
    markSpacings[mark] = lengthSums[vertex] / Math.max(1, plan.valences[vertex]);
  }
  const { segments, sharpSegments, junctions } = plan.curves;
  const curves = {
    curveSegments: gather(positions, segments),
    sharpSegments,
    junctionPoints: gather(positions, junctions),
  };
  return {
    buffers: { ...lines, ...curves, cagePoints, markKinds, markValues, markPoints, markCagePoints, markSpacings },
    meanEdgeLength: totalLength / Math.max(1, plan.cageEdges.length / 2),
  };
}

function gather(points: Float32Array, indices: readonly number[]): Float32Array {
  const gathered = new Float32Array(3 * indices.length);
  for (let i = 0; i < indices.length; i++) {
    for (let axis = 0; axis < 3; axis++) gathered[3 * i + axis] = points[3 * indices[i] + axis];
  }
  return gathered;
}

function setMidpoint(target: Float32Array, index: number, points: Float32Array, pairs: readonly number[]): void {
  for (let axis = 0; axis < 3; axis++) {
    target[3 * index + axis] = (points[3 * pairs[2 * index] + axis] + points[3 * pairs[2 * index + 1] + axis]) / 2;
  }
}

function distanceBetween(points: Float32Array, a: number, b: number): number {
  const x = points[3 * a] - points[3 * b];
  const y = points[3 * a + 1] - points[3 * b + 1];
  const z = points[3 * a + 2] - points[3 * b + 2];
  return Math.sqrt(x * x + y * y + z * z);
}
