import { pointAt, subtract } from '../../numerics/vector';
import { dotAt } from '../../surface/triangles';
import type { SampledSurface } from './sampled-surface';
import type { Target } from './target';

/** A target shows only a part of a surface if this share of the surface lies beyond its edge. */
export const PARTIAL = 0.1;
/** Every so many vertices are asked. */
const STRIDE = 7;
/** A vertex this near lies on the target. */
const ROUNDING = 1e-9;

/** How a target lies against a surface as a whole. */
export class Coverage {
  /** 1 if the target faces the way that the surface does, otherwise -1. */
  readonly facing: number = 1;
  private readonly isPartial: boolean = false;

  /** @param isOwn true if the surface was made from the target, so that the two match throughout */
  constructor(
    private readonly surface: SampledSurface,
    private readonly target: Target,
    isOwn: boolean,
  ) {
    if (isOwn) return;
    const { positions, normals, areas } = surface;
    let [alike, beyond, total] = [0, 0, 0];
    for (let vertex = 0; vertex < areas.length; vertex += STRIDE) {
      target.find(...pointAt(positions, vertex));
      total += areas[vertex];
      if (target.isPastEdge()) beyond += areas[vertex];
      else if (target.kind === 'mesh')
        alike += areas[vertex] * dotAt(normals, vertex, target.normals, target.closest.triangle);
    }
    this.facing = alike < 0 ? -1 : 1;
    this.isPartial = beyond > PARTIAL * total;
  }

  /**
   * Whether the target has nothing for a vertex, whose closest point on it has just been found: that point is on the
   * target's edge or, if the target is partial, belongs to another part of the surface.
   */
  lacks(vertex: number): boolean {
    const { surface, target } = this;
    if (target.isPastEdge()) return true;
    if (!this.isPartial) return false;
    const [x, y, z] = subtract(pointAt(surface.positions, vertex), pointAt(target.offset, 0));
    const near = Math.sqrt(dotAt(target.offset, 0, target.offset, 0)) / 2;
    return near > ROUNDING && surface.closest.findFacing(x, y, z, 0, 0, 0, near) < Infinity;
  }
}
