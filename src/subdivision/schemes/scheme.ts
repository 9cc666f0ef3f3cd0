import type { TriangleRule } from '../../mesh/cage';

/** Weights round a vertex: on each neighbour along an edge, and for each face. The vertex takes what is left of 1. */
export interface RingWeights {
  readonly edge: number;
  readonly face: number;
}

/**
 * The rules of a scheme where the surface is smooth. Sharp features follow the same cubic spline under every scheme.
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
  mode(angle: number): RingWeights & { readonly eigenvalue: number };
  /** The weight of an edge's far end in the new points of the next edge and of the face between them. */
  readonly sideInfluence: RingWeights;
}
