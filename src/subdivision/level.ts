import type { Cage, TriangleRule } from '../mesh/cage';
import { incidenceOf } from '../mesh/incidence';
import { effectiveTags } from '../mesh/tags';
import { cachedByTopology, INTERIOR_EDGE, sidesOf, type Topology, topologyOf } from '../mesh/topology';
import { HEAP, type Memory } from '../numerics/memory';
import { schemeOf } from './schemes';
import type { Scheme } from './schemes/scheme';
import { chaikinHalves, decay } from './sharpness';
import { delayOf, smoothValences, tunedValence } from './tuned-vertices';
import { classifyVertices, PLAIN } from './vertex-kinds';

export interface Rules {
  readonly scheme: Scheme;
  readonly triangleRule: TriangleRule;
  /** Under a scheme that blends, how many ordinary steps are still to come. */
  readonly delay?: number;
}

/**
 * A mesh at some step of subdivision, without positions. Boundaries and non-manifold features have become sharpness,
 * so nothing after this point treats them apart. A level may be a part of the mesh; then only the vertices that have
 * all their faces can be refined.
 */
export class Level {
  /** For each vertex, how many corners, sharp edges and infinitely sharp edges it has. */
  readonly faceCounts: Int32Array;
  readonly sharpEdges: Int32Array;
  readonly infiniteEdges: Int32Array;
  /** 1 at the vertices of faces with other sides than the scheme's. Absent when there are none. */
  readonly onOddFace: Uint8Array | undefined;
  /** 1 where an infinitely sharp edge leads to a vertex that is not plain. Absent without `kinds`. */
  private readonly besideFeature: Uint8Array | undefined;
  /** 1 where the step of a vertex or of its ring depends on another vertex that is tuned. */
  readonly besideTuned: Uint8Array | undefined;

  /**
   * @param halves the sharpness of the half at each end of each edge after one step, under Chaikin's rule only. It is
   *   stored because it depends on edges that a part of the mesh may lack.
   * @param kinds see `vertex-kinds.ts`; under piecewise rules only, and stored for the same reason
   * @param tuned the valence of each vertex that follows the scheme's tuning, or 0; see `tuned-vertices.ts`
   */
  constructor(
    readonly rules: Rules,
    readonly topology: Topology,
    readonly edgeSharpness: Float64Array,
    readonly vertexSharpness: Float64Array,
    readonly halves: Float64Array | undefined,
    memory: Memory = HEAP,
    readonly kinds?: Uint8Array,
    readonly tuned?: Int32Array,
  ) {
    const { vertexCount, cornerVertex, cornerFace, edgeVertices } = topology;
    const faceCounts = (this.faceCounts = memory.ints(vertexCount));
    const sharpEdges = (this.sharpEdges = memory.ints(vertexCount));
    const infiniteEdges = (this.infiniteEdges = memory.ints(vertexCount));
    for (let corner = 0; corner < cornerVertex.length; corner++) faceCounts[cornerVertex[corner]]++;
    for (let edge = 0; edge < topology.edgeCount; edge++) {
      if (edgeSharpness[edge] === 0) continue;
      for (let end = 2 * edge; end < 2 * edge + 2; end++) {
        sharpEdges[edgeVertices[end]]++;
        if (edgeSharpness[edge] === Infinity) infiniteEdges[edgeVertices[end]]++;
      }
    }
    if (kinds) {
      const besideFeature = (this.besideFeature = memory.bytes(vertexCount));
      for (let end = 0; end < edgeVertices.length; end++) {
        if (edgeSharpness[end >> 1] === Infinity && kinds[edgeVertices[end ^ 1]] !== PLAIN)
          besideFeature[edgeVertices[end]] = 1;
      }
    }
    this.besideTuned = tuned && !rules.delay ? sharingFaces(topology, tuned, memory) : undefined;
    if (topology.faceSize === rules.scheme.sides) return;
    const onOddFace = (this.onOddFace = memory.bytes(vertexCount));
    for (let corner = 0; corner < cornerVertex.length; corner++) {
      if (sidesOf(topology, cornerFace[corner]) !== rules.scheme.sides) onOddFace[cornerVertex[corner]] = 1;
    }
  }

  /** The sharpness after one step of the half of edge `end >> 1` at its start (even) or end (odd). */
  halfSharpness(end: number): number {
    return this.halves ? this.halves[end] : decay(this.edgeSharpness[end >> 1]);
  }

  /** True when the corner's edge is infinitely sharp. */
  isCut(corner: number): boolean {
    return this.edgeSharpness[this.topology.cornerEdge[corner]] === Infinity;
  }

  /** True when further steps leave the rules round the vertex as they are. */
  isSettled(vertex: number): boolean {
    const sharpness = this.vertexSharpness[vertex];
    return (
      this.sharpEdges[vertex] === this.infiniteEdges[vertex] &&
      (sharpness === 0 || sharpness === Infinity) &&
      !this.onOddFace?.[vertex] &&
      !this.besideFeature?.[vertex] &&
      !this.besideTuned?.[vertex] &&
      !(this.rules.delay && this.tuned?.[vertex])
    );
  }

  /** See `vertex-kinds.ts`. */
  kindOf(vertex: number): number {
    return this.kinds ? this.kinds[vertex] : PLAIN;
  }

  tunedValence(vertex: number): number {
    return this.tuned ? this.tuned[vertex] : 0;
  }

  /** True when the vertex never moves. */
  isPinned(vertex: number): boolean {
    return this.vertexSharpness[vertex] === Infinity || this.infiniteEdges[vertex] > 2;
  }
}

/** 1 at each vertex that has a face in common with another that is marked. */
function sharingFaces(topology: Topology, marks: Int32Array, memory: Memory): Uint8Array {
  const { cornerVertex, cornerFace, faceOffsets } = topology;
  const counts = memory.ints(topology.faceCount);
  for (let at = 0; at < cornerVertex.length; at++) if (marks[cornerVertex[at]] > 0) counts[cornerFace[at]]++;
  const isBeside = memory.bytes(topology.vertexCount);
  for (let face = 0; face < counts.length; face++) {
    for (let at = faceOffsets[face]; counts[face] > 0 && at < faceOffsets[face + 1]; at++) {
      if (counts[face] > 1 || marks[cornerVertex[at]] === 0) isBeside[cornerVertex[at]] = 1;
    }
  }
  return isBeside;
}

/** The cage as level 0, with OpenSubdiv's treatment of boundaries and non-manifold features. */
export function createBaseLevel(cage: Cage, scheme: Scheme = schemeOf(cage)): Level {
  const topology = topologyOf(cage);
  const tags = effectiveTags(cage);
  const edgeSharpness = tags.edgeSharpness.slice();
  for (let edge = 0; edge < topology.edgeCount; edge++) {
    if (scheme.linear || topology.edgeKind[edge] !== INTERIOR_EDGE) edgeSharpness[edge] = Infinity;
  }

  const { faces, edges, openEdges, nonManifold, nonManifoldEdges } = incidenceOf(topology);
  const vertexSharpness = tags.vertexSharpness.slice();
  for (let v = 0; v < topology.vertexCount; v++) {
    const isCorner = faces[v] === 1 && cage.boundary === 'edge_and_corner';
    // Where fins run through a vertex, their common edges form a crease like any other. A dual scheme cannot do that.
    const isOnFins = !scheme.dual && nonManifoldEdges[v] === 2 && openEdges[v] === 0 && faces[v] > edges[v];
    if (scheme.linear || isCorner || faces[v] === 0 || (nonManifold[v] && !isOnFins)) vertexSharpness[v] = Infinity;
  }
  const halves =
    cage.creaseMethod === 'chaikin'
      ? chaikinHalves(topology.edgeVertices, edgeSharpness, topology.vertexCount)
      : undefined;
  const { tuning } = scheme;
  const valences = tuning && smoothValences(topology, edgeSharpness, vertexSharpness);
  const delay = valences && tuning.kind === 'blending' ? delayOf(tuning, topology, valences) : undefined;
  const tuned = tuning && valences?.map((valence) => tunedValence(tuning, valence));
  const rules = { scheme, triangleRule: cage.triangleRule, delay };
  const kinds = scheme.piecewise && classifyVertices(topology, edgeSharpness, vertexSharpness, cage);
  return new Level(rules, topology, edgeSharpness, vertexSharpness, halves, HEAP, kinds, tuned);
}

export const baseLevelOf: (cage: Cage) => Level = cachedByTopology((cage) => createBaseLevel(cage));
