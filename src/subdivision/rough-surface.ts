import { withScratch } from '../numerics/memory';
import type { Task } from '../numerics/task';
import { pointAt, unit, type Vector, ZERO } from '../numerics/vector';
import { GridLayout } from '../surface/grid-layout';
import { measureGrids } from '../surface/grid-measures';
import type { Sampler } from '../surface/sampler';
import type { SurfacePoint } from '../surface/surface';
import { CageSurface } from './cage-surface';
import type { LimitSurface } from './families';
import type { LimitWeights } from './limit-weights';

/** A point with its first derivatives, or their directions if it is singular, and its normal if they give one. */
export interface FirstOrderPoint extends Pick<SurfacePoint, 'position' | 'du' | 'dv' | 'singular'> {
  readonly normal: Vector | undefined;
}

export type FirstOrderWeights = Omit<LimitWeights, 'duu' | 'duv' | 'dvv'>;

/** The most patches for which area and volume are measured at each level from 2 up. More get level 1. */
const MEASURED_PATCHES = [2 ** 17, 2 ** 13, 2 ** 11, 2 ** 9, 2 ** 6, 2 ** 4];

/** The limit of an interpolating scheme. It passes through the cage's vertices and has no second derivatives. */
export abstract class RoughSurface extends CageSurface implements LimitSurface {
  protected abstract firstOrderPoint(patch: number, u: number, v: number): FirstOrderPoint;
  protected abstract firstOrderWeights(patch: number, u: number, v: number): FirstOrderWeights;
  protected abstract samplerOf(layout: GridLayout): Sampler;

  evaluate(patch: number, u: number, v: number): SurfacePoint {
    this.patches.assertPatch(patch);
    const point = this.firstOrderPoint(patch, u, v);
    const { position, singular } = point;
    const normal = point.normal ?? this.normalNear(u, v, (s, t) => this.firstOrderPoint(patch, s, t).normal);
    const du = singular ? (unit(point.du) ?? ZERO) : point.du;
    const dv = singular ? (unit(point.dv) ?? ZERO) : point.dv;
    return { position, du, dv, duu: ZERO, duv: ZERO, dvv: ZERO, normal, singular, rough: true };
  }

  weightsAt(patch: number, u: number, v: number): LimitWeights {
    this.patches.assertPatch(patch);
    const weights = this.firstOrderWeights(patch, u, v);
    const none = new Float64Array(weights.vertices.length);
    return { ...weights, duu: none, duv: none, dvv: none };
  }

  measure(task: Task): { area: number; volume: number } {
    const level = 1 + MEASURED_PATCHES.filter((most) => this.patchCount <= most).length;
    const layout = withScratch((scratch) => new GridLayout(this, level, scratch));
    const [positions, normals] = [0, 1].map(() => new Float64Array(3 * layout.vertexCount));
    const measuring: Task = { step: (_, fraction) => task.step('Measuring', fraction) };
    this.samplerOf(layout)(this.cage.positions, { positions, normals }, measuring);
    return measureGrids(layout, this.patches.domain, positions);
  }

  protected limitOfCorner(corner: number): Vector {
    return pointAt(this.cage.positions, this.patches.level.topology.cornerVertex[corner]);
  }
}
