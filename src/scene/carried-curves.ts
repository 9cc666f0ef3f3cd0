import type { Cage } from '../mesh/cage';
import { edgesOfPath } from '../mesh/cage-curves';
import { traitsOf } from '../mesh/scheme-traits';
import { findEdge, topologyOf } from '../mesh/topology';
import type { TessellationLayout } from '../surface/tessellation';
import type { ShapeFacts } from './scene';

/** Where the curves that a cage carries lie on its tessellation, as vertex indices. */
export interface CarriedCurves {
  /** The edges of the cage that they run along. */
  readonly edges: ReadonlySet<number>;
  /** A pair for each segment. */
  readonly segments: readonly number[];
  readonly sharpSegments: Uint8Array;
  readonly junctions: readonly number[];
  readonly counts?: ShapeFacts['curveCounts'];
}

export function planCarriedCurves(cage: Cage, layout: TessellationLayout): CarriedCurves {
  const curves = (traitsOf(cage).curves && cage.curves) || [];
  const [edges, passed, junctions] = [new Set<number>(), new Set<number>(), new Set<number>()];
  const [segments, sharpness]: number[][] = [[], []];
  for (const curve of curves) {
    for (const [from, to] of edgesOfPath(curve)) {
      const edge = findEdge(topologyOf(cage), from, to);
      const along = layout.verticesAlong(edge);
      edges.add(edge);
      for (let i = 1; i < along.length; i++) {
        segments.push(along[i - 1], along[i]);
        sharpness.push(Number(curve.sharp));
      }
    }
    for (const vertex of curve.vertices) (passed.has(vertex) ? junctions : passed).add(vertex);
  }
  const sharp = curves.filter((curve) => curve.sharp).length;
  return {
    edges,
    segments,
    sharpSegments: Uint8Array.from(sharpness),
    junctions: [...junctions].map((vertex) => layout.vertexAt(vertex)).filter((vertex) => vertex >= 0),
    counts: curves.length > 0 ? { smooth: curves.length - sharp, sharp } : undefined,
  };
}
