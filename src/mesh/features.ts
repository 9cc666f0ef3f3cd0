import { type Cage, TIP_FIELDS, TIP_KINDS, type TipKind } from './cage';
import { incidenceOf } from './incidence';
import { regularValenceOf, traitsOf } from './scheme-traits';
import { effectiveTags } from './tags';
import { BOUNDARY_EDGE, cachedByTopology, NON_MANIFOLD_EDGE, topologyOf } from './topology';

/** What is worth pointing out on a cage. Sharpness is given as the scheme takes it. */
export interface Features {
  readonly edgeVertices: Int32Array;
  /** The number of edges at each vertex. */
  readonly valences: Int32Array;
  readonly extraordinary: readonly { readonly vertex: number; readonly valence: number; readonly boundary: boolean }[];
  readonly creases: readonly {
    readonly edge: number;
    readonly from: number;
    readonly to: number;
    readonly sharpness: number;
  }[];
  readonly corners: readonly { readonly vertex: number; readonly sharpness: number }[];
  /** None under a scheme that lacks them. */
  readonly tips: readonly { readonly vertex: number; readonly kind: TipKind }[];
  readonly boundaryEdges: readonly number[];
  readonly nonManifoldEdges: readonly number[];
  /** True when the surface encloses a volume. */
  readonly closed: boolean;
}

export const featuresOf: (cage: Cage) => Features = cachedByTopology((cage) => {
  const topology = topologyOf(cage);
  const { edgeVertices, edgeKind } = topology;
  const { edgeSharpness, vertexSharpness, hidden } = effectiveTags(cage);
  const { edges, faces, openEdges } = incidenceOf(topology);

  const regularValence = regularValenceOf(cage);
  const extraordinary: Features['extraordinary'][number][] = [];
  const corners: Features['corners'][number][] = [];
  edges.forEach((valence, vertex) => {
    if (valence === 0) return;
    if (vertexSharpness[vertex] > 0) corners.push({ vertex, sharpness: vertexSharpness[vertex] });
    const boundary = openEdges[vertex] > 0;
    const isPinned = cage.boundary === 'edge_and_corner' || vertexSharpness[vertex] === Infinity;
    const isRegular =
      valence === (boundary ? regularValence / 2 + 1 : regularValence) || (faces[vertex] === 1 && isPinned);
    // A bilinear surface behaves alike at every valence.
    if (isRegular || cage.scheme === 'bilinear') return;
    extraordinary.push({ vertex, valence, boundary });
  });

  const creases: Features['creases'][number][] = [];
  const boundaryEdges: number[] = [];
  const nonManifoldEdges: number[] = [];
  edgeSharpness.forEach((sharpness, edge) => {
    if (sharpness > 0) creases.push({ edge, from: edgeVertices[2 * edge], to: edgeVertices[2 * edge + 1], sharpness });
    if (edgeKind[edge] === BOUNDARY_EDGE) boundaryEdges.push(edge);
    if (edgeKind[edge] === NON_MANIFOLD_EDGE) nonManifoldEdges.push(edge);
  });
  const closed = boundaryEdges.length + nonManifoldEdges.length === 0 && !hidden.includes(1);
  const tips = (traitsOf(cage).tips ? TIP_KINDS : []).flatMap((kind) =>
    Array.from(new Set(cage[TIP_FIELDS[kind]]), (vertex) => ({ vertex, kind })),
  );
  return {
    edgeVertices,
    valences: edges,
    extraordinary,
    creases,
    corners,
    tips,
    boundaryEdges,
    nonManifoldEdges,
    closed,
  };
});
