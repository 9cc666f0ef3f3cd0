import { CAGE_DEFAULTS, type Cage, faceCountOf } from '../mesh/cage';
import { InputError } from '../numerics/input-error';
import { type Task, UNWATCHED } from '../numerics/task';
import { subdivide } from '../subdivision/subdivide';
import { createTessellator, defaultLevel } from '../subdivision/tessellator';
import type { SurfaceMesh } from '../surface/tessellation';
import { blockLines } from './cage-text';
import { freshName } from './names';
import { alternatives, quote } from './notice';
import { cageLines, polygonLines, surfaceLines } from './obj/write';
import type { Shape } from './shape';
import { chunksOf } from './text';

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
  /** The measured distance from the limit surface, when a tolerance was asked for. */
  readonly maxError?: number;
}

export interface SurfaceOptions {
  /** Uniform steps. Without this and `tolerance`, the level follows a budget of triangles. */
  readonly level?: number;
  readonly tolerance?: number;
  /** Write the refined control points instead of the limit surface. */
  readonly refined?: boolean;
  readonly task?: Task;
}

interface Writer {
  readonly label: string;
  readonly surface?: {
    limit(mesh: SurfaceMesh, source: Cage, task: Task): Export;
    refined(cage: Cage, task: Task): Export;
  };
  readonly cage?: (shape: Shape, name: string, task: Task) => Export;
}

const WRITERS: Readonly<Record<string, Writer>> = {
  obj: {
    label: 'Wavefront OBJ',
    surface: {
      limit: (mesh, source, task) => ({
        chunks: chunksOf(surfaceLines(mesh, source, task)),
        warnings: source.uvs ? ['The limit surface is written without UVs. The refined cage keeps them.'] : [],
      }),
      refined: (cage, task) => ({ chunks: chunksOf(polygonLines(cage, new Set(cage.holes), task)), warnings: [] }),
    },
    cage: (cage, _name, task) => ({
      chunks: chunksOf(cageLines(cage, task)),
      warnings:
        cage.scheme === CAGE_DEFAULTS.scheme
          ? []
          : [`OBJ cannot hold the scheme. Choose ${cage.scheme} again when you read the file.`],
    }),
  },
  cage: {
    label: 'Cage Studio text',
    cage: (shape, name) => ({ chunks: chunksOf(blockLines(shape, freshName(name))), warnings: [] }),
  },
};

export const EXPORT_FORMATS: readonly ExportFormat[] = Object.entries(WRITERS).map(([extension, writer]) => ({
  extension,
  label: writer.label,
  surface: writer.surface !== undefined,
  cage: writer.cage !== undefined,
}));

/** @param extension with or without the dot, in either case */
export function exportSurface(shape: Shape, extension: string, options: SurfaceOptions = {}): Export {
  const write = writerFor(extension, 'surface');
  const { tolerance, refined, task = UNWATCHED } = options;
  if (tolerance !== undefined) {
    throw new InputError('unsupported', 'Tessellation to a tolerance is not available; give a level.');
  }
  const level = options.level ?? defaultLevel(shape);
  if (refined) {
    const cage = subdivide(shape, level, task);
    assertSurface(cage.holes.length < faceCountOf(cage));
    return write.refined(cage, task);
  }
  const tessellator = createTessellator(shape, { level, task });
  assertSurface(tessellator.layout.indices.length > 0);
  const { positions, normals, indices } = tessellator.tessellateExactly(shape.positions);
  // The chunks are made later, and by then another tessellation may have reused the memory.
  const mesh = { positions: positions.slice(), normals: normals.slice(), indices, layout: tessellator.layout };
  return write.limit(mesh, shape, task);
}

/** The cage itself, with its tags. `name` is used by formats that name what they hold. */
export function exportControlData(shape: Shape, extension: string, options: { name: string; task?: Task }): Export {
  return writerFor(extension, 'cage')(shape, options.name, options.task ?? UNWATCHED);
}

/** Throws `InputError` unless files with this extension can hold that content. */
export function writerFor<K extends 'surface' | 'cage'>(extension: string, content: K): NonNullable<Writer[K]> {
  const key = extension.replace(/^\./, '').toLowerCase();
  const writer = Object.hasOwn(WRITERS, key) ? WRITERS[key][content] : undefined;
  if (writer) return writer;
  const known = EXPORT_FORMATS.filter((format) => format[content]).map((format) => `.${format.extension}`);
  const given = key ? `not as ${quote(`.${key}`)}` : 'and the file name has no extension';
  throw new InputError('unknown-format', `A ${content} can be written as ${alternatives(known)}, ${given}.`);
}

function assertSurface(exists: boolean): void {
  if (exists) return;
  throw new InputError(
    'no-surface',
    "There is no surface to write: every face is a hole, or touches a boundary of mode 'none'.",
  );
}
