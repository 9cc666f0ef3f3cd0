import { type Cage, faceCountOf } from '../mesh/cage';
import { formatCount, LIMITS } from '../mesh/limits';
import { traitsOf } from '../mesh/scheme-traits';
import { resolveTags } from '../mesh/tags';
import { assertPositions, assertUsable } from '../mesh/validate';
import { InputError } from '../numerics/input-error';
import { withScratch } from '../numerics/memory';
import { type Task, UNWATCHED } from '../numerics/task';
import { GridLayout } from '../surface/grid-layout';
import type { Floats, Tessellation, TessellationLayout, Vertices } from '../surface/tessellation';
import { familyOf } from './families';
import { assertLevel } from './subdivide';

/**
 * Samples a cage's limit surface at the vertices of some uniform steps. Vertices are welded, except along infinitely
 * sharp edges, where each side has its own normal.
 *
 * The arrays it returns are its own, and the next call of the same method overwrites them.
 */
export interface Tessellator {
  readonly layout: TessellationLayout;
  /** @param positions the cage's points, moved or not */
  tessellate(positions: ArrayLike<number>, options?: SamplingOptions): Tessellation;
  /** The same in double precision, which takes a few times as long. */
  tessellateExactly(positions: ArrayLike<number>, options?: SamplingOptions<Float64Array>): Tessellation<Float64Array>;
}

export interface SamplingOptions<F extends Floats = Float32Array> {
  /** Arrays to fill in place of the tessellator's own, each with three numbers for every vertex of the layout. */
  readonly into?: Vertices<F>;
  readonly task?: Task;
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
  const { sides } = traitsOf(cage);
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

  const family = familyOf(cage);
  const layout = withScratch((scratch) => new GridLayout(family.surface(cage), level, scratch));
  const sampler = family.sampler(cage, layout, task);

  function samplingInto<F extends Floats>(
    Type: new (length: number) => F,
  ): (points: ArrayLike<number>, options?: SamplingOptions<F>) => Tessellation<F> {
    const length = 3 * layout.vertexCount;
    let own: Vertices<F> | undefined;
    return (points, { into, task: watcher = UNWATCHED } = {}) => {
      assertPositions(cage, points);
      const { positions, normals } = into ?? (own ??= { positions: new Type(length), normals: new Type(length) });
      if (![positions, normals].every((array) => array instanceof Type && array.length === length)) {
        throw new InputError('wrong-size', `The positions and the normals each need a ${Type.name} of ${length}.`);
      }
      sampler(points, { positions, normals }, watcher);
      return {
        positions,
        normals,
        get indices() {
          return layout.indices;
        },
      };
    };
  }

  return { layout, tessellate: samplingInto(Float32Array), tessellateExactly: samplingInto(Float64Array) };
}
