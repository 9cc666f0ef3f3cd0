import { CAGE_DEFAULTS } from '../mesh/cage';
import { flagged, resolveTags } from '../mesh/tags';
import { InputError } from '../numerics/input-error';
import { type Task, UNWATCHED } from '../numerics/task';
import { limitSurfaceOf } from '../subdivision/limit-surface';
import { subdivide } from '../subdivision/subdivide';
import { createTessellator, defaultLevel } from '../subdivision/tessellator';
import { tessellateToTolerance } from '../surface/adaptive';
import { fileLines } from './cage-text';
import { glbChunks } from './gltf/write';
import { alternatives, quote } from './notice';
import { cageLines, surfaceLines } from './obj/write';
import { type Part, partOfFaces, partOfMesh, polygonCountOf } from './part';
import { plyChunks } from './ply/write';
import type { NamedShape, Shape } from './shape';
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
  readonly surface?: (parts: readonly Part[], task: Task) => Export;
  readonly cage?: (shapes: readonly NamedShape[], task: Task) => Export;
}

const WRITERS: Readonly<Record<string, Writer>> = {
  obj: {
    label: 'Wavefront OBJ',
    surface: (parts, task) => ({ chunks: chunksOf(surfaceLines(parts, task)), warnings: [] }),
    cage([{ shape }, ...others], task) {
      if (others.length > 0) throw new InputError('several-shapes', 'A tagged OBJ holds one cage. Choose one by name.');
      const warning = `OBJ cannot hold the scheme. Choose ${shape.scheme} again when you read the file.`;
      const warnings = shape.scheme === CAGE_DEFAULTS.scheme ? [] : [warning];
      return { chunks: chunksOf(cageLines(shape, task)), warnings };
    },
  },
  usda: {
    label: 'USD text',
    surface: (parts, task) => ({ chunks: chunksOf(usdSurfaceLines(parts, task)), warnings: [] }),
    cage(shapes, task) {
      const warnings = shapes
        .filter(({ shape }) => shape.creaseMethod === 'chaikin')
        .map(
          ({ name }) => `USD cannot hold the Chaikin creasing of ${quote(name)}, so semi-sharp creases will differ.`,
        );
      return { chunks: chunksOf(usdCageLines(shapes, task)), warnings };
    },
  },
  glb: { label: 'Binary glTF', surface: (parts, task) => ({ chunks: glbChunks(parts, task), warnings: [] }) },
  ply: {
    label: 'Stanford PLY',
    surface: (parts, task) => ({ chunks: plyChunks(parts, task), warnings: losses('PLY', parts, ['groups']) }),
  },
  stl: {
    label: 'STL',
    surface: (parts, task) => ({ chunks: stlChunks(parts, task), warnings: losses('STL', parts, ['groups', 'UVs']) }),
  },
  cage: {
    label: 'Cage Studio text',
    cage: (shapes) => ({ chunks: chunksOf(fileLines(shapes)), warnings: [] }),
  },
};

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
  if (options.tolerance !== undefined && (options.level !== undefined || options.refined)) {
    throw new InputError('conflicting-options', 'A tolerance goes with neither a level nor a refined cage.');
  }
  const parts = named(shapes, 'shape').map((shape) => partOf(shape, options));
  if (parts.every((part) => polygonCountOf(part) === 0)) {
    const cause = "every face is a hole, or touches a boundary of mode 'none'";
    throw new InputError('no-surface', `There is no surface to write: ${cause}.`);
  }
  const result = write(parts, options.task ?? UNWATCHED);
  if (options.tolerance === undefined) return result;
  return { ...result, maxError: parts.reduce((largest, { maxError = 0 }) => Math.max(largest, maxError), 0) };
}

/** For callers to whom a missed tolerance is a failure. */
export function assertWithinTolerance({ maxError = 0 }: Export, { tolerance = Infinity }: SurfaceOptions): void {
  if (maxError <= tolerance) return;
  const reached = Number(maxError.toPrecision(3));
  throw new InputError(
    'missed-tolerance',
    `The mesh comes within ${reached} of the surface, but not within ${tolerance}.`,
  );
}

/** The cages themselves, with their tags. `name` is that of a single shape, for formats that name what they hold. */
export function exportControlData(
  shapes: Shape | readonly NamedShape[],
  extension: string,
  { name = 'shape', task = UNWATCHED }: { name?: string; task?: Task } = {},
): Export {
  return writerFor(extension, 'cage')(named(shapes, name), task);
}

/** Throws `InputError` unless files with this extension can hold that content. */
export function writerFor<K extends 'surface' | 'cage'>(extension: string, content: K): NonNullable<Writer[K]> {
  const key = extension.replace(/^\./, '').toLowerCase();
  const writer = Object.hasOwn(WRITERS, key) ? WRITERS[key][content] : undefined;
  if (writer) return writer;
  const known = EXPORT_FORMATS.filter((format) => format[content]).map((format) => `.${format.extension}`);
  const given = key ? `not as ${quote(`.${key}`)}` : 'but the file name has no extension';
  throw new InputError('unknown-format', `A ${content} can be written as ${alternatives(known)}, ${given}.`);
}

function named(shapes: Shape | readonly NamedShape[], name: string): readonly NamedShape[] {
  return 'kind' in shapes ? [{ name, shape: shapes }] : shapes;
}

function partOf({ name, shape }: NamedShape, options: SurfaceOptions): Part & Pick<Export, 'maxError'> {
  const { tolerance, relative, refined, task = UNWATCHED } = options;
  if (tolerance !== undefined) {
    const mesh = tessellateToTolerance(limitSurfaceOf(shape), { tolerance, relative, task });
    return { ...partOfMesh(name, shape, mesh, task), maxError: mesh.maxError };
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
    { ...tessellator.tessellateExactly(shape.positions), layout: tessellator.layout },
    task,
  );
}
