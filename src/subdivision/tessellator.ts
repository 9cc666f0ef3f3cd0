import { type Cage, faceCountOf, withPositions } from '../mesh/cage';
import { formatCount, LIMITS } from '../mesh/limits';
import { resolveTags } from '../mesh/tags';
import { assertPositions, assertUsable } from '../mesh/validate';
import { InputError } from '../numerics/input-error';
import { withScratch } from '../numerics/memory';
import { type Task, UNWATCHED } from '../numerics/task';
import { magnitudeOf } from '../numerics/vector';
import { GridLayout } from '../surface/grid-layout';
import type { Floats, Locations, Tessellation, TessellationLayout } from '../surface/tessellation';
import { patchesOf } from './cage-patches';
import { DEGENERATE_NORMAL, LimitSurface } from './limit-surface';
import { SCHEMES } from './schemes';
import { assertLevel } from './subdivide';
import { Machine } from './tessellation/machine';
import { planTessellation } from './tessellation/plan';

/**
 * Samples a cage's limit surface at the vertices of some uniform steps. Vertices are welded, except along infinitely
 * sharp edges, where each side has its own normal.
 *
 * The arrays it returns are its own, and the next call of the same method overwrites them.
 */
export interface Tessellator {
  readonly layout: TessellationLayout;
  /** @param positions the cage's points, moved or not */
  tessellate(positions: ArrayLike<number>): Tessellation;
  /** The same in double precision, which takes a few times as long. */
  tessellateExactly(positions: ArrayLike<number>): Tessellation<Float64Array>;
}

export interface TessellatorOptions {
  /** By default the highest that stays within the triangle budget. */
  readonly level?: number;
  readonly task?: Task;
}

const TRIANGLE_BUDGET = 250_000;
const HIGHEST_DEFAULT_LEVEL = 5;

export function triangleCountAt(cage: Cage, level: number): number {
  const { hidden } = resolveTags(cage);
  const { sides } = SCHEMES[cage.scheme];
  let count = 0;
  for (let face = 0; face < faceCountOf(cage); face++) {
    const size = cage.faceOffsets[face + 1] - cage.faceOffsets[face];
    if (!hidden[face]) count += level === 0 || size === sides ? size - 2 : size / 2;
  }
  return count && count * 4 ** level;
}

export function defaultLevel(cage: Cage, triangleBudget = TRIANGLE_BUDGET): number {
  // Flat triangles gain nothing from steps.
  if (cage.scheme === 'bilinear' && cage.faceVertices.length === 3 * faceCountOf(cage)) return 0;
  const first = triangleCountAt(cage, 1);
  let level = 0;
  while (level < HIGHEST_DEFAULT_LEVEL && first * 4 ** level <= triangleBudget) level++;
  return level;
}

export function createTessellator(cage: Cage, options: TessellatorOptions = {}): Tessellator {
  assertUsable(cage);
  const { level = defaultLevel(cage), task = UNWATCHED } = options;
  const triangles = triangleCountAt(cage, level);
  assertLevel(level, `${formatCount(triangles)} triangles`);
  if (triangles > LIMITS.triangles) {
    const limit = formatCount(LIMITS.triangles);
    throw new InputError(
      'too-large',
      `Level ${level} would have ${formatCount(triangles)} triangles; the limit is ${limit}.`,
    );
  }

  const patches = patchesOf(cage);
  const layout = withScratch((scratch) => new GridLayout(patches, level, scratch));
  const plan = planTessellation(patches, layout, level, task);
  let single: Machine<Float32Array> | undefined;
  let double: Machine<Float64Array> | undefined;
  let locations: Locations | undefined;

  function run<F extends Floats>(machine: Machine<F>, points: ArrayLike<number>): Tessellation<F> {
    assertPositions(cage, points);
    const { positions, normals } = machine;
    if (machine.run(points, DEGENERATE_NORMAL * magnitudeOf(points))) {
      const surface = new LimitSurface(withPositions(cage, Float64Array.from(points)), patches);
      mendNormals(normals, surface, (locations ??= layout.locate()));
    }
    return { positions, normals, indices: layout.indices };
  }

  return {
    layout,
    tessellate: (points) => run((single ??= new Machine(plan, layout, (size) => new Float32Array(size))), points),
    tessellateExactly: (points) =>
      run((double ??= new Machine(plan, layout, (size) => new Float64Array(size))), points),
  };
}

/** Where the tangents vanish or are parallel, the kernel leaves a zero. Exact evaluation knows what to do there. */
function mendNormals(normals: Floats, surface: LimitSurface, { patches, parameters }: Locations): void {
  for (let vertex = 0, at = 0; at < normals.length; vertex++, at += 3) {
    if (Math.abs(normals[at]) + Math.abs(normals[at + 1]) + Math.abs(normals[at + 2]) > 0) continue;
    normals.set(surface.evaluate(patches[vertex], parameters[2 * vertex], parameters[2 * vertex + 1]).normal, at);
  }
}
