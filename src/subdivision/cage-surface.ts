import type { Cage } from '../mesh/cage';
import { topologyOf } from '../mesh/topology';
import { InputError } from '../numerics/input-error';
import { cross, dot, pointAt, scale, type Vector } from '../numerics/vector';
import { centreOf } from '../surface/cell';
import type { Patch, PatchComplex, Side } from '../surface/surface';
import type { CagePatches } from './cage-patches';

/** A cross product below this, relative to the coordinates and the tangents, is rounding and has no direction. */
export const DEGENERATE_NORMAL = 1e-13;

/** How far towards the patch's centre to look, in turn, for a normal that a degenerate point lacks. */
export const NUDGES = [1e-7, 1e-5, 1e-3, 1e-1, 1];

/** @param extent the size of the coordinates that the tangents were computed from */
export function normalOf(du: Vector, dv: Vector, extent: number): Vector | undefined {
  const normal = cross(du, dv);
  const square = dot(normal, normal);
  const noise = (DEGENERATE_NORMAL * extent) ** 2 * (dot(du, du) + dot(dv, dv));
  return square > noise ? scale(normal, 1 / Math.sqrt(square)) : undefined;
}

/** What all surfaces over the patches of a cage have in common. */
export abstract class CageSurface implements PatchComplex {
  readonly patchCount: number;
  readonly faceCount: number;
  readonly edgeCount: number;
  readonly vertexCount: number;

  constructor(
    readonly cage: Cage,
    protected readonly patches: CagePatches,
  ) {
    this.patchCount = patches.patchCount;
    this.faceCount = patches.faceCount;
    this.edgeCount = patches.edgeCount;
    this.vertexCount = patches.vertexCount;
  }

  patch(patch: number): Patch {
    return this.patches.patch(patch);
  }

  side(patch: number, side: number): Side {
    return this.patches.side(patch, side);
  }

  edgeEnds(edge: number): readonly [number, number] {
    return this.patches.edgeEnds(edge);
  }

  patchOf(face: number, corner = 0): number {
    return this.patches.patchOf(face, corner);
  }

  limitOfVertex(vertex: number): Vector {
    const { offsets, corners } = topologyOf(this.cage).around;
    if (offsets[vertex] < offsets[vertex + 1]) return this.limitOfCorner(corners[offsets[vertex]]);
    if (offsets[vertex + 1] !== undefined && vertex >= 0) return pointAt(this.cage.positions, vertex);
    throw new InputError('no-such-vertex', `There is no vertex ${vertex}; they are 0 to ${offsets.length - 2}.`);
  }

  /** The point of the surface at the vertex of a corner of the cage. */
  protected abstract limitOfCorner(corner: number): Vector;

  /** For a place without a normal: that of the nearest one towards the patch's centre that has one. */
  protected normalNear(u: number, v: number, normalAt: (u: number, v: number) => Vector | undefined): Vector {
    const centre = centreOf(this.patches.domain);
    for (const nudge of NUDGES) {
      const normal = normalAt(u + nudge * (centre - u), v + nudge * (centre - v));
      if (normal) return normal;
    }
    // The whole patch is a curve or a point, so any direction will do.
    return [0, 0, 1];
  }
}
