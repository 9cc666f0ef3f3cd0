import { type SurfaceOptions, assertWithinTolerance, exportControlData, exportSurface } from './formats/export';
import { joinChunks } from './formats/text';
import type { Cage } from './mesh/cage';

// Every name here is a promise, and docs/library.md describes each.

export { curvatureAt } from './analysis/curvature';
export { createFileReader } from './cli/files';
export { type ObjOptions, parseObj } from './formats/obj/read';
export { createEvaluator } from './language/evaluator';
export type { Diagnostic, Evaluator, FileReader, Model } from './language/model';
export { type Cage, type SchemeName, withPositions } from './mesh/cage';
export { type Fit, interpolate } from './modeling/interpolate';
export { InputError } from './numerics/input-error';
export { Cancelled, type Task } from './numerics/task';
export type { Vector } from './numerics/vector';
export { type LimitSurface, limitSurfaceOf } from './subdivision/limit-surface';
export { subdivide } from './subdivision/subdivide';
export { type Tessellator, createTessellator } from './subdivision/tessellator';
export type { SurfacePoint } from './surface/surface';
export type { Tessellation } from './surface/tessellation';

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
