import type { Task } from '../numerics/task';
import type { Vector } from '../numerics/vector';

/** A quad is the unit square. A triangle is its half with u + v <= 1. */
export type Domain = 'quad' | 'triangle';

/** Corner k of a domain, counter-clockwise. Side k runs from corner k to the next. */
export const DOMAIN_CORNERS: Record<Domain, readonly (readonly [u: number, v: number])[]> = {
  quad: [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ],
  triangle: [
    [0, 0],
    [1, 0],
    [0, 1],
  ],
};

/**
 * A part of a patch's domain made by repeated quartering. Its own (s, t) is the patch's (u + size s, v + size t).
 * The size is negative for a triangle that points the other way.
 */
export interface Cell {
  readonly u: number;
  readonly v: number;
  readonly size: number;
}

export type HullVisitor = (u: number, v: number, x: number, y: number, z: number) => void;

/** A quantity with its first and second partial derivatives. */
export interface Jet<T> {
  readonly position: T;
  readonly du: T;
  readonly dv: T;
  readonly duu: T;
  readonly duv: T;
  readonly dvv: T;
}

export interface SurfacePoint extends Jet<Vector> {
  /** Always finite and of unit length, also where du and dv vanish or are parallel. */
  readonly normal: Vector;
  /**
   * True where the derivatives do not exist, as at an extraordinary vertex. There du and dv only give the
   * directions of the tangents, and the second derivatives are zero.
   */
  readonly singular: boolean;
  /** True on a surface that has no second derivatives anywhere, as under an interpolating scheme. They are zero. */
  readonly rough?: boolean;
}

/** A side of a patch, as the stretch `from`..`to` of an edge that runs from 0 to 1 and that neighbours share. */
export interface Side {
  readonly edge: number;
  readonly from: number;
  readonly to: number;
  /** True when the normal may jump across the edge. */
  readonly sharp: boolean;
}

export interface Patch {
  readonly domain: Domain;
  /** The face of the source that the patch covers. */
  readonly face: number;
  /** Set when the face has a patch for each of its corners. That corner is at (0, 0). */
  readonly corner?: number;
}

/** How the patches of a surface meet. */
export interface PatchComplex {
  /** Patches are ordered by face. A face may have none. */
  readonly patchCount: number;
  readonly faceCount: number;
  readonly edgeCount: number;
  readonly vertexCount: number;
  patch(patch: number): Patch;
  side(patch: number, side: number): Side;
  /**
   * The vertices at parameters 0 and 1 of an edge. Patches that touch at a point name the same vertex, unless the
   * point lies inside the edge of one of their sides; then that edge and its parameter identify it, and the
   * edge that ends there gives -1.
   */
  edgeEnds(edge: number): readonly [number, number];
}

/** What preview, export and measuring need from any kind of surface. */
export interface Surface extends PatchComplex {
  evaluate(patch: number, u: number, v: number): SurfacePoint;
  /**
   * Reports points (u, v, x, y, z) whose convex hull holds the surface over a cell, together with its parameters.
   * On a quad the same holds after any bilinear function of u and v is subtracted. A surface that offers this gets
   * certain error bounds in place of sampled ones.
   *
   * @param slack how far outside the surface the hull may reach without harm
   */
  enclose?(patch: number, cell: Cell, slack: number, visit: HullVisitor): void;
  /** The area and the signed volume, from a surface that is too rough for Gauss quadrature. */
  measure?(task: Task): { readonly area: number; readonly volume: number };
}
