import { type Cage, sameNumbers, withPositions } from '../mesh/cage';
import { edgesOfPath } from '../mesh/cage-curves';
import { traitsOf } from '../mesh/scheme-traits';
import { findEdge, topologyOf } from '../mesh/topology';
import type { Points, Vector } from '../numerics/vector';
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

/** For cages of the same topology, which does not tell where their exact curves lie. */
export function sameSources(a: Cage, b: Cage): boolean {
  return (a.curves ?? []).every(({ source }, k) => {
    const other = b.curves![k].source;
    if (!source || !other) return source === other;
    const restOf = ({ curve, across }: typeof source): string =>
      JSON.stringify([curve.scheme, curve.schemeOptions, across]);
    return sameNumbers(source.curve.positions, other.curve.positions) && restOf(source) === restOf(other);
  });
}

/** The cage with its exact curves, in coordinates from `origin`. */
export function relativeTo(cage: Cage, origin: Vector): Cage {
  const shifted = (points: Points): Points => points.map((x, i) => x - origin[i % 3]);
  const curves = cage.curves?.map(({ source, ...path }) => {
    if (!source) return path;
    return { ...path, source: { ...source, curve: { ...source.curve, positions: shifted(source.curve.positions) } } };
  });
  return { ...withPositions(cage, shifted(cage.positions)), ...(curves && { curves }) };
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
