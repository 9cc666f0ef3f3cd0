import type { TriangleRule } from '../../mesh/cage';

/** Weights round a vertex: on each neighbour along an edge, and for each face. The vertex takes what is left of 1. */
export interface RingWeights {
  readonly edge: number;
  readonly face: number;
}

/**
 * The new point at the corner V of a face with the centroid C: C + own (V - C) + harmonic H. H is V - C in the affine
 * image of a regular polygon that is nearest to the face.
 */
export interface CutRule {
  readonly own: number;
  readonly harmonic: number;
}

/** Rules for infinitely sharp features that go by the kinds of the vertices; see `vertex-kinds.ts`. */
export interface PiecewiseRules {
  /** In the new point of a sharp edge that has one extraordinary end, the weight of that end. */
  readonly extraordinaryEnd: number;
  /** The vertex rule at the tip of a cone. */
  readonly cone: Pick<Scheme, 'sides' | 'vertexWeights' | 'limitWeights'>;
}

/** A mode of a ring: see `Scheme.mode`. */
export type Mode = RingWeights & { readonly eigenvalue: number };

/** Rules at smooth extraordinary vertices that reach into the faces round them; see `../tuned-rows.ts`. */
export type Tuning = Weighting | Blending;

interface TunedLimit extends Pick<Scheme, 'sides' | 'limitWeights'> {
  /** False for a valence at which the ordinary rules hold. */
  applies(valence: number): boolean;
  /** The mode that goes round the vertex once. */
  tangentMode(valence: number): Mode;
}

export interface Weighting extends TunedLimit {
  readonly kind: 'weighting';
  weights(valence: number): { readonly weight: number; readonly lift: number };
}

export interface Blending extends TunedLimit {
  readonly kind: 'blending';
  /** What a new face point keeps of itself. */
  share(valence: number): number;
  /** The number of ordinary steps that the cage asks for, if it does; see `delayOf`. */
  readonly delay: number | undefined;
}

/**
 * The rules of a scheme where the surface is smooth. Sharp features follow a cubic spline, unless `piecewise` is set.
 * A scheme gives weights and never sees a position.
 */
export interface Scheme {
  /** The sides of the faces that a step makes. */
  readonly sides: 3 | 4;
  readonly regularValence: number;
  /** True when every edge and vertex stays infinitely sharp at every level. */
  readonly linear: boolean;
  /**
   * An edge point's weight for each of its two faces: on the face's new point under a quad scheme, on the opposite
   * vertex under a triangle scheme.
   */
  wingWeight(leftSides: number, rightSides: number, triangleRule: TriangleRule): number;
  /** One step of a vertex. The face weight is on the face's new point. */
  vertexWeights(valence: number): RingWeights;
  /** The limit of a vertex among regular faces. The face weight is on the opposite corner of the quad. */
  limitWeights(valence: number): RingWeights;
  /**
   * The mode whose phase advances by `angle` from one edge to the next: its eigenvalue, and its left eigenvector as
   * the factor of an edge's wave and that of the sum of the two waves beside a face.
   */
  mode(angle: number): Mode;
  /** The weight of an edge's far end in the new points of the next edge and of the face between them. */
  readonly sideInfluence: RingWeights;
  readonly piecewise?: PiecewiseRules;
  readonly tuning?: Tuning;
  /** Set when some weights are negative; see `IrregularShape.overshoot`. */
  readonly overshoot?: number;
  /** Set for a scheme that cuts corners. It replaces all the weights above; see `../dual/`. */
  readonly dual?: CutRule;
}
