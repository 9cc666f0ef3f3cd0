import { type Cage } from '../mesh/cage';
import { flagged, resolveTags } from '../mesh/tags';
import { assertUsable } from '../mesh/validate';
import { InputError } from '../numerics/input-error';
import { type Task, UNWATCHED } from '../numerics/task';
import { diagonalOf, length, magnitudeOf } from '../numerics/vector';
import { limitSurfaceOf } from '../subdivision/limit-surface';
import { subdivide } from '../subdivision/subdivide';
import { createTessellator, defaultLevel } from '../subdivision/tessellator';
import { tessellateToTolerance } from '../surface/adaptive';
import { fileLines } from './cage-text';
import { glbChunks } from './gltf/write';
import { objLosses, usdLosses } from './losses';
import { alternatives, quote } from './notice';
import { cageLines, surfaceLines } from './obj/write';
import { polylineLines, polylinesOf, type Polylines } from './obj/polylines';
import { type Part, partOfFaces, partOfMesh, polygonCountOf } from './part';
import { plyChunks } from './ply/write';
import { isNamedCage, isWire, type NamedShape, requireCage, type Shape } from './shape';
import { stlChunks } from './stl';
import { chunksOf } from './text';
import { usdCageLines, usdSurfaceLines } from './usd/write';

export interface ExportFormat {
  /** In lower case, without the dot. */
  readonly extension: string;
  readonly label: string;
  /** Whether `exportSurface` can write it. */
  readonly surface: boolean;
  /** Whether `exportControlData` can write it. */
  readonly cage: boolean;
}

export interface Export {
  /** Made as they are asked for, so iterating reports progress and may throw `Cancelled`. */
  readonly chunks: Iterable<Uint8Array>;
  readonly warnings: string[];
  /** A bound on the distance from the limit surface, when a tolerance was asked for. It may be above the tolerance. */
  readonly maxError?: number;
  /** True when that error comes from samples, and so is no certain bound. */
  readonly estimated?: boolean;
}

export interface SurfaceOptions {
  /** Uniform steps. Without this and `tolerance`, the level follows a budget of triangles. */
  readonly level?: number;
  /** The greatest distance from the limit surface, in model units. */
  readonly tolerance?: number;
  /** Take the tolerance as a fraction of the size of each cell. */
  readonly relative?: boolean;
  /** Write the refined control points instead of the limit surface. */
  readonly refined?: boolean;
  readonly task?: Task;
}

interface Writer {
  readonly label: string;
  /** Set if coordinates are rounded to 32 bits. */
  readonly isSingle?: boolean;
  readonly holdsCurves?: boolean;
  readonly surface?: (parts: readonly Part[], task: Task, curves: readonly Polylines[]) => Export;
  readonly cage?: (shapes: readonly NamedShape[], task: Task) => Export;
}

const WRITERS: Readonly<Record<string, Writer>> = {
  obj: {
    label: 'Wavefront OBJ',
    holdsCurves: true,
    surface: (parts, task, curves) => ({ chunks: chunksOf(objLines(parts, curves, task)), warnings: [] }),
    cage(shapes, task) {
      const [{ shape }, ...others] = cagesOf(shapes);
      if (others.length > 0) throw new InputError('several-shapes', 'A tagged OBJ holds one cage. Choose one by name.');
      const warnings = objLosses(shape);
      return { chunks: chunksOf(cageLines(shape, task)), warnings };
    },
  },
  usda: {
    label: 'USD text',
    surface: (parts, task) => ({ chunks: chunksOf(usdSurfaceLines(parts, task)), warnings: [] }),
    cage(shapes, task) {
      const warnings = cagesOf(shapes).flatMap(({ name, shape }) => usdLosses(shape, name));
      return { chunks: chunksOf(usdCageLines(cagesOf(shapes), task)), warnings };
    },
  },
  glb: {
    label: 'Binary glTF',
    isSingle: true,
    surface: (parts, task) => ({ chunks: glbChunks(parts, task), warnings: [] }),
  },
  ply: {
    label: 'Stanford PLY',
    isSingle: true,
    surface: (parts, task) => ({ chunks: plyChunks(parts, task), warnings: losses('PLY', parts, ['groups']) }),
  },
  stl: {
    label: 'STL',
    isSingle: true,
    surface: (parts, task) => ({ chunks: stlChunks(parts, task), warnings: losses('STL', parts, ['groups', 'UVs']) }),
  },
  cage: {
    label: 'Cage Studio text',
    cage: (shapes) => ({ chunks: chunksOf(fileLines(shapes)), warnings: [] }),
  },
};

function* objLines(parts: readonly Part[], curves: readonly Polylines[], task: Task): Iterable<string> {
  yield* surfaceLines(parts, task);
  const vertexCount = parts.reduce((sum, { positions }) => sum + positions.values.length / 3, 0);
  yield* polylineLines(curves, vertexCount);
}

function cagesOf(shapes: readonly NamedShape[]): NamedShape<Cage>[] {
  return shapes.map((shape) => requireCage(shape, 'it can be written only as .cage'));
}

function losses(format: string, parts: readonly Part[], lacking: readonly ('groups' | 'UVs')[]): string[] {
  const lost = lacking.filter((what) =>
    parts.some((part) => (what === 'UVs' ? part.uvs : part.source.groups.size > 0)),
  );
  return lost.length > 0 ? [`${format} cannot hold ${alternatives(lost)}, so they were left out.`] : [];
}

export const EXPORT_FORMATS: readonly ExportFormat[] = Object.entries(WRITERS).map(([extension, writer]) => ({
  extension,
  label: writer.label,
  surface: writer.surface !== undefined,
  cage: writer.cage !== undefined,
}));

/**
 * @param shapes one shape, or at least one with its name
 * @param extension with or without the dot, in either case
 */
export function exportSurface(
  shapes: Shape | readonly NamedShape[],
  extension: string,
  options: SurfaceOptions = {},
): Export {
  const write = writerFor(extension, 'surface');
  const { label, isSingle = false, holdsCurves } = WRITERS[keyOf(extension)];
  if (options.tolerance !== undefined && (options.level !== undefined || options.refined)) {
    throw new InputError('conflicting-options', 'A tolerance goes with neither a level nor a refined cage.');
  }
  const all = named(shapes, 'shape');
  const curves = holdsCurves ? all.flatMap((item) => polylinesOf(item, options)) : [];
  const leftOut = all.filter((item) => !isNamedCage(item) && !(holdsCurves && isWire(item.shape)));
  if (leftOut.length === all.length) requireCage(all[0]);
  const parts = all.filter(isNamedCage).map((shape) => partOf(shape, options, isSingle));
  if (curves.length === 0 && parts.every((part) => polygonCountOf(part) === 0)) {
    const cause = "every face is a hole, or touches a boundary of mode 'none'";
    throw new InputError('no-surface', `There is no surface to write: ${cause}.`);
  }
  const result = write(parts, options.task ?? UNWATCHED, curves);
  for (const { name } of leftOut) result.warnings.push(`${quote(name)} has no surface, so it was left out.`);
  for (const { name, shape } of options.refined && options.level !== 0 ? all.filter(isNamedCage) : []) {
    if (shape.scheme !== 's_patch') continue;
    result.warnings.push(
      `The scheme s_patch has no steps of its own, so ${quote(name)} was refined by Catmull-Clark's, which lead to another surface.`,
    );
  }
  let maxError = Math.max(0, ...curves.map((polylines) => polylines.maxError));
  let isBlurred = false;
  for (const part of parts) {
    const rounding = isSingle ? singleRounding(part.positions.values) : 0;
    isBlurred ||= rounding > NOTICEABLE_ROUNDING * diagonalOf(part.positions.values);
    maxError = Math.max(maxError, (part.maxError ?? 0) + (options.relative ? 0 : rounding));
  }
  if (isBlurred) {
    result.warnings.push(
      `${label} holds 32-bit numbers, which blur a shape this far from the origin. Move it there, or write OBJ.`,
    );
  }
  const estimated = parts.some((part) => part.estimated);
  return options.tolerance === undefined ? result : { ...result, maxError, estimated };
}

/** As a fraction of a shape's diagonal. */
const NOTICEABLE_ROUNDING = 1e-5;

/** How far the farthest point moves when it is rounded to 32 bits. */
function singleRounding(points: ArrayLike<number>): number {
  const error = (i: number): number => points[i] - Math.fround(points[i]);
  let largest = 0;
  for (let i = 0; i < points.length; i += 3)
    largest = Math.max(largest, length([error(i), error(i + 1), error(i + 2)]));
  return largest;
}

function keyOf(extension: string): string {
  return extension.replace(/^\./, '').toLowerCase();
}

/** For callers to whom a missed tolerance is a failure. */
export function assertWithinTolerance(
  { maxError = 0, warnings }: Export,
  { tolerance = Infinity }: SurfaceOptions,
): void {
  if (maxError <= tolerance) return;
  const reached = Number(maxError.toPrecision(3));
  throw new InputError(
    'missed-tolerance',
    [`The mesh comes within ${reached} of the surface, but not within ${tolerance}.`, ...warnings].join(' '),
  );
}

/** The cages themselves, with their tags. `name` is that of a single shape, for formats that name what they hold. */
export function exportControlData(
  shapes: Shape | readonly NamedShape[],
  extension: string,
  { name = 'shape', task = UNWATCHED }: { name?: string; task?: Task } = {},
): Export {
  const write = writerFor(extension, 'cage');
  for (const { shape } of named(shapes, name)) if (shape.kind === 'cage') assertUsable(shape);
  return write(named(shapes, name), task);
}

/** Throws `InputError` unless files with this extension can hold that content. */
export function writerFor<K extends 'surface' | 'cage'>(extension: string, content: K): NonNullable<Writer[K]> {
  const key = keyOf(extension);
  const writer = Object.hasOwn(WRITERS, key) ? WRITERS[key][content] : undefined;
  if (writer) return writer;
  const known = EXPORT_FORMATS.filter((format) => format[content]).map((format) => `.${format.extension}`);
  const given = key ? `not as ${quote(`.${key}`)}` : 'but the file name has no extension';
  throw new InputError('unknown-format', `A ${content} can be written as ${alternatives(known)}, ${given}.`);
}

function named(shapes: Shape | readonly NamedShape[], name: string): readonly NamedShape[] {
  return 'kind' in shapes ? [{ name, shape: shapes }] : shapes;
}

function partOf(
  { name, shape }: NamedShape<Cage>,
  options: SurfaceOptions,
  isSingle: boolean,
): Part & Pick<Export, 'maxError' | 'estimated'> {
  const { tolerance, relative, refined, task = UNWATCHED } = options;
  if (tolerance !== undefined) {
    // Room is left for the rounding, unless that would take most of the tolerance.
    const room = isSingle && !relative ? Math.min(tolerance / 2, 2 ** -23 * magnitudeOf(shape.positions)) : 0;
    const mesh = tessellateToTolerance(limitSurfaceOf(shape), {
      tolerance: tolerance - Math.max(0, room),
      relative,
      task,
    });
    return { ...partOfMesh(name, shape, mesh, task), maxError: mesh.maxError, estimated: mesh.estimated };
  }
  const level = options.level ?? defaultLevel(shape);
  if (refined) {
    const fine = subdivide(shape, level, task);
    return partOfFaces(name, fine, new Set(flagged(resolveTags(fine).hidden)));
  }
  const tessellator = createTessellator(shape, { level, task });
  return partOfMesh(
    name,
    shape,
    { ...tessellator.tessellateExactly(shape.positions, { task }), layout: tessellator.layout },
    task,
  );
}
