import type { Points } from '../numerics/vector';
import type { Curve } from './curve';

/** The stretch of a curve from one junction to the next. */
export interface NetworkEdge {
  readonly curve: number;
  /** Parameters of the curve, with `from < to`. On a closed curve `to` may pass 1. */
  readonly from: number;
  readonly to: number;
  /** The junctions at `from` and `to`. Both are -1 for a closed curve that meets no other and has no kink. */
  readonly start: number;
  readonly end: number;
}

/** An edge as a loop runs along it. */
export interface LoopSide {
  readonly edge: number;
  readonly reversed: boolean;
}

/** What the user said of a network, beside its curves. Loops are lists of indices of curves. */
export interface NetworkOptions {
  readonly tolerance?: number;
  readonly loops?: readonly (readonly number[])[];
  readonly holes?: readonly (readonly number[])[];
}

/** Curves, cut into edges where they meet, and the loops of edges that a surface fills. Immutable, plain data. */
export interface Network {
  readonly kind: 'network';
  readonly curves: readonly Curve[];
  /** How a message refers to each curve, as in "curve 'keel'" or "curve 3". */
  readonly labels: readonly string[];
  /** As given, so that the same curves and options make the same network again. */
  readonly options: NetworkOptions;
  /** Curves this near to each other meet. */
  readonly tolerance: number;
  readonly junctions: Points;
  readonly edges: readonly NetworkEdge[];
  /** Each is counter-clockwise from outside. An edge is in two loops at most, which run along it opposite ways. */
  readonly loops: readonly (readonly LoopSide[])[];
}
