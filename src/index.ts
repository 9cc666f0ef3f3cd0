import { type SurfaceOptions, assertWithinTolerance, exportControlData, exportSurface } from './formats/export';
import { joinChunks } from './formats/text';
import type { Cage } from './mesh/cage';
import { assertPositions } from './mesh/validate';
import type { Fit } from './modeling/fit';
import * as interpolation from './modeling/interpolation/interpolate';
import type { Task } from './numerics/task';
import * as limit from './subdivision/limit-surface';

// Every name here is a promise, and docs/library.md describes each.

export { curvatureAt } from './analysis/curvature';
export { createFileReader } from './cli/files';
export { type ObjOptions, parseObj } from './formats/obj/read';
export { createEvaluator } from './language/evaluator';
export type { Diagnostic, Evaluator, FileReader, Model } from './language/model';
export type { Cage, SchemeName } from './mesh/cage';
export type { Fit } from './modeling/fit';
export { InputError } from './numerics/input-error';
export { Cancelled, type Task } from './numerics/task';
export type { Vector } from './numerics/vector';
export { subdivide } from './subdivision/subdivide';
export { type Tessellator, createTessellator } from './subdivision/tessellator';
export type { SurfacePoint } from './surface/surface';
export type { Tessellation } from './surface/tessellation';

export type LimitSurface = Pick<
  limit.LimitSurface,
  'patchCount' | 'patch' | 'patchOf' | 'evaluate' | 'weightsAt' | 'limitOfVertex'
>;

export const limitSurfaceOf: (cage: Cage) => LimitSurface = limit.limitSurfaceOf;

export const interpolate: (cage: Cage, options?: interpolation.InterpolationOptions, task?: Task) => Fit =
  interpolation.interpolate;

/** The same cage with a copy of `positions` as its points. */
export function withPositions(cage: Cage, positions: ArrayLike<number>): Cage {
  assertPositions(cage, positions);
  return { ...cage, positions: Float64Array.from(positions) };
}

/** The cage as a tagged OBJ, which `parseObj` reads back exactly when given the scheme. */
export function cageToObj(cage: Cage): string {
  return joinChunks(exportControlData(cage, 'obj').chunks);
}

/** The limit surface as an OBJ with exact normals, as `cage build` writes it. A missed tolerance throws. */
export function surfaceToObj(cage: Cage, options: SurfaceOptions = {}): string {
  const result = exportSurface(cage, 'obj', options);
  assertWithinTolerance(result, options);
  return joinChunks(result.chunks);
}
