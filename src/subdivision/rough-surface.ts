import { type Cage, vertexCountOf } from '../mesh/cage';
import { InputError } from '../numerics/input-error';
import { withScratch } from '../numerics/memory';
import type { Task } from '../numerics/task';
import { pointAt, unit, type Vector, ZERO } from '../numerics/vector';
import { centreOf } from '../surface/cell';
import { measureGrids } from '../surface/grid-measures';
import { GridLayout } from '../surface/grid-layout';
import type { Sampler } from '../surface/sampler';
import type { Patch, Side, SurfacePoint } from '../surface/surface';
import type { CagePatches } from './cage-patches';
import type { LimitSurface } from './families';
import type { LimitWeights } from './limit-weights';
import { NUDGES } from './shape-surface';

/** A point with its first derivatives, or their directions if it is singular, and its normal if they give one. */
export interface FirstOrderPoint extends Pick<SurfacePoint, 'position' | 'du' | 'dv' | 'singular'> {
  readonly normal: Vector | undefined;
}

export type FirstOrderWeights = Omit<LimitWeights, 'duu' | 'duv' | 'dvv'>;

/** Area and volume are measured on the finest grids that have at most this many cells, but on none below level 1. */
const MEASURED_CELLS = 2 ** 18;
const HIGHEST_MEASURED_LEVEL = 7;

/** The limit of an interpolating scheme. It passes through the cage's vertices and has no second derivatives. */
export abstract class RoughSurface implements LimitSurface {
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

  protected abstract pointAt(patch: number, u: number, v: number): FirstOrderPoint;
  protected abstract firstOrderWeights(patch: number, u: number, v: number): FirstOrderWeights;
  protected abstract samplerOf(layout: GridLayout): Sampler;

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

  evaluate(patch: number, u: number, v: number): SurfacePoint {
    this.patches.assertPatch(patch);
    const point = this.pointAt(patch, u, v);
    const { position, singular } = point;
    const centre = centreOf(this.patches.domain);
    let { normal, du, dv } = point;
    for (let i = 0; !normal && i < NUDGES.length; i++) {
      normal = this.pointAt(patch, u + NUDGES[i] * (centre - u), v + NUDGES[i] * (centre - v)).normal;
    }
    if (singular) [du, dv] = [unit(du) ?? ZERO, unit(dv) ?? ZERO];
    return { position, du, dv, duu: ZERO, duv: ZERO, dvv: ZERO, normal: normal ?? [0, 0, 1], singular, rough: true };
  }

  weightsAt(patch: number, u: number, v: number): LimitWeights {
    this.patches.assertPatch(patch);
    const weights = this.firstOrderWeights(patch, u, v);
    const none = new Float64Array(weights.vertices.length);
    return { ...weights, duu: none, duv: none, dvv: none };
  }

  limitOfVertex(vertex: number): Vector {
    const count = vertexCountOf(this.cage);
    if (Number.isInteger(vertex) && vertex >= 0 && vertex < count) return pointAt(this.cage.positions, vertex);
    throw new InputError('no-such-vertex', `There is no vertex ${vertex}; they are 0 to ${count - 1}.`);
  }

  measure(task: Task): { area: number; volume: number } {
    let level = HIGHEST_MEASURED_LEVEL;
    while (level > 1 && this.patchCount * 4 ** level > MEASURED_CELLS) level--;
    const layout = withScratch((scratch) => new GridLayout(this, level, scratch));
    const [positions, normals] = [0, 1].map(() => new Float64Array(3 * layout.vertexCount));
    const measuring: Task = { step: (_, fraction) => task.step('Measuring', fraction) };
    this.samplerOf(layout)(this.cage.positions, { positions, normals }, measuring);
    return measureGrids(layout, this.patches.domain, positions);
  }
}
