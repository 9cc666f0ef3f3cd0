import type { Cage, Uvs } from '../mesh/cage';
import { incidenceOf } from '../mesh/incidence';
import { connect, endOfEdge, INTERIOR_EDGE, nextCorner, type Topology, topologyOf } from '../mesh/topology';
import { HEAP } from '../numerics/memory';
import type { Points } from '../numerics/vector';
import { Level } from './level';
import { isSemiSharp } from './sharpness';
import { smoothValences, tunedValence } from './tuned-vertices';
import { DART, PLAIN } from './vertex-kinds';

/** The UVs as a mesh of their own, with the cage's faces but cut open along the seams. Points are (u, v, 0). */
export interface UvMesh {
  readonly level: Level;
  readonly points: Points;
}

/** What surrounds one UV value at a vertex. */
interface Span {
  readonly value: number;
  faces: number;
  /** Inside the span: an infinitely sharp edge, or a seam that ends here. */
  isBroken: boolean;
  /** The greatest sharpness of a semi-sharp edge inside the span. */
  semiSharpness: number;
}

/** Subdividing this mesh by the ordinary rules gives OpenSubdiv's face-varying interpolation. */
export function uvMeshOf(cage: Cage, uvs: Uvs, geometry: Level): UvMesh {
  const { cornerVertex, faceOffsets, twin } = geometry.topology;
  const spansAt = Array.from({ length: geometry.topology.vertexCount }, () => new Map<number, Span>());
  const coordinates: number[] = [];
  const spans = Array.from(cornerVertex, (vertex, corner) => {
    const index = uvs.indices[corner];
    let span = spansAt[vertex].get(index);
    if (!span) {
      spansAt[vertex].set(
        index,
        (span = { value: coordinates.length / 3, faces: 0, isBroken: false, semiSharpness: 0 }),
      );
      coordinates.push(uvs.coordinates[2 * index], uvs.coordinates[2 * index + 1], 0);
    }
    span.faces++;
    return span;
  });
  const topology = connect(
    faceOffsets,
    Int32Array.from(spans, (span) => span.value),
    coordinates.length / 3,
  );
  const points = Float64Array.from(coordinates);
  const edgeSharpness = new Float64Array(topology.edgeCount).fill(Infinity);
  const vertexSharpness = new Float64Array(topology.vertexCount).fill(Infinity);
  if (cage.uvInterpolation === 'all' || geometry.rules.scheme.linear) {
    const rules = { ...geometry.rules, scheme: { ...geometry.rules.scheme, linear: true, dual: undefined } };
    return { level: new Level(rules, topology, edgeSharpness, vertexSharpness, undefined), points };
  }

  const halves = geometry.halves && new Float64Array(2 * topology.edgeCount).fill(Infinity);
  spans.forEach((span, corner) => {
    const edge = topology.cornerEdge[corner];
    if (twin[corner] < 0 || topology.edgeKind[edge] !== INTERIOR_EDGE) return;
    const source = geometry.topology.cornerEdge[corner];
    const sharpness = (edgeSharpness[edge] = geometry.edgeSharpness[source]);
    const half = geometry.halfSharpness(2 * source + endOfEdge(geometry.topology, corner));
    if (halves) halves[2 * edge + endOfEdge(topology, corner)] = half;
    span.isBroken ||= sharpness === Infinity;
    if (isSemiSharp(sharpness)) span.semiSharpness = Math.max(span.semiSharpness, sharpness);
  });

  const cut = incidenceOf(topology);
  const whole = incidenceOf(topologyOf(cage));
  spansAt.forEach((byIndex, vertex) => {
    const all = [...byIndex.values()];
    for (const span of all) span.isBroken ||= cut.nonManifold[span.value] === 1;
    const isSeam = all.length > 1 || (all.length === 1 && cut.openEdges[all[0].value] > whole.openEdges[vertex]);
    const isOpen = whole.openEdges[vertex] > 0;
    for (const span of all) {
      const own = geometry.vertexSharpness[vertex];
      const isLinear = isSeam && whole.nonManifold[vertex] === 1;
      const added = isSeam || isOpen ? rimSharpness(cage, span, all, isSeam, isOpen) : 0;
      // A semi-sharp corner goes by its own sharpness, not by that of an edge across the seam.
      vertexSharpness[span.value] = isLinear || added === Infinity ? Infinity : own || added;
    }
  });
  const kinds = geometry.kinds && inheritedKinds(geometry, topology, edgeSharpness);
  const { rules } = geometry;
  const { tuning } = rules.scheme;
  const tuned = tuning && smoothValences(topology, edgeSharpness, vertexSharpness).map((n) => tunedValence(tuning, n));
  return { level: new Level(rules, topology, edgeSharpness, vertexSharpness, halves, HEAP, kinds, tuned), points };
}

/** UVs follow the piecewise rules where the surface does, and no further: along a smooth seam they would slide. */
function inheritedKinds(geometry: Level, topology: Topology, edgeSharpness: Float64Array): Uint8Array {
  const { cornerVertex, cornerEdge, twin } = topology;
  const kinds = new Uint8Array(topology.vertexCount);
  cornerVertex.forEach((value, corner) => (kinds[value] = geometry.kindOf(geometry.topology.cornerVertex[corner])));
  cornerEdge.forEach((edge, corner) => {
    if (edgeSharpness[edge] !== Infinity) return;
    for (const value of [cornerVertex[corner], cornerVertex[nextCorner(topology, corner)]]) {
      if (!geometry.isCut(corner) || (kinds[value] === DART && twin[corner] < 0)) kinds[value] = PLAIN;
    }
  });
  return kinds;
}

/** The sharpness that the interpolation mode gives to a value on a seam or on the boundary. */
function rimSharpness(cage: Cage, span: Span, all: readonly Span[], isSeam: boolean, isOpen: boolean): number {
  const mode = cage.uvInterpolation;
  if (mode === 'boundaries' || (isSeam && span.isBroken) || (span.faces === 1 && mode !== 'none')) return Infinity;
  if (!isSeam || (mode !== 'corners_plus1' && mode !== 'corners_plus2')) return 0;
  if (all.length > 2 || all.some((other) => other.isBroken)) return Infinity;
  const isDartOrConcave = all.length === 1 ? !isOpen : all.some((other) => other.faces === 1);
  if (mode === 'corners_plus2' && isDartOrConcave) return Infinity;
  // The two sides of a seam stay alike while a semi-sharp edge holds one of them.
  return span.semiSharpness > 0 ? 0 : Math.max(...all.map((other) => other.semiSharpness));
}
