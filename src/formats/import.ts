import { type Cage, faceCountOf } from '../mesh/cage';
import { joinClouds } from '../mesh/point-cloud';
import { join } from '../modeling/combine';
import { InputError } from '../numerics/input-error';
import { UNWATCHED } from '../numerics/task';
import type { Curve } from '../splines/curve';
import { readGltf } from './gltf/read';
import { freshName, splitFileName } from './names';
import { FileError, type Notice, alternatives, counted, quote } from './notice';
import { readObj } from './obj/read';
import { readOff } from './off';
import { readPly } from './ply/read';
import { readPointList } from './point-list';
import type { ReadContext, ReadShape } from './reader';
import { isNamedCage, type NamedShape } from './shape';
import { readStl } from './stl';
import { readUsd } from './usd/read';

export type ImportOptions = Partial<Pick<ReadContext, 'scheme' | 'curves' | 'task' | 'readSibling'>>;

export interface ImportFormat {
  /** In lower case, without the dot. */
  readonly extension: string;
  /** The scheme that its files get, if they do not name one. */
  readonly scheme?: Cage['scheme'];
  read(bytes: Uint8Array, context: ReadContext): ReadShape[];
}

/** The formats of other programs. `.cage` text is the evaluator's to read. */
export const IMPORT_FORMATS: readonly ImportFormat[] = [
  { extension: 'obj', scheme: 'catmull_clark', read: readObj },
  ...['usda', 'usd'].map((extension) => ({ extension, read: readUsd })),
  { extension: 'ply', scheme: 'bilinear', read: readPly },
  { extension: 'stl', scheme: 'bilinear', read: readStl },
  { extension: 'off', scheme: 'bilinear', read: readOff },
  ...['glb', 'gltf'].map((extension) => ({ extension, scheme: 'bilinear' as const, read: readGltf })),
  ...['xyz', 'csv'].map((extension) => ({ extension, read: readPointList })),
];

/** The scheme to ask for, if any, so that a file's polygons are taken as they are. */
export function scanSchemeOf(path: string): Cage['scheme'] | undefined {
  const usual = IMPORT_FORMATS.find(({ extension }) => extension === splitFileName(path).extension)?.scheme;
  return usual && usual !== 'bilinear' ? 'bilinear' : undefined;
}

export type ImportedShape = ReadShape & { readonly name: string };

const WARNINGS_PER_CODE = 5;

/** Reads every shape of a file, in the format that its extension names. Throws a `FileError` that names the file. */
export function importShapes(
  bytes: Uint8Array,
  path: string,
  options: ImportOptions = {},
): { shapes: ImportedShape[]; warnings: Notice[] } {
  const { base, stem, extension } = splitFileName(path);
  // The reader of USD says how to convert the binary forms.
  const format = IMPORT_FORMATS.find((candidate) => candidate.extension === extension.replace(/^usd[cz]$/, 'usd'));
  if (!format) {
    const known = alternatives(['.cage', ...IMPORT_FORMATS.map((candidate) => `.${candidate.extension}`)]);
    throw new FileError({ code: 'unknown-format', message: `Only ${known} files can be read.` }, base);
  }

  const warnings: Notice[] = [];
  const counts = new Map<string, number>();
  const warn = (notice: Notice): void => {
    const count = (counts.get(notice.code) ?? 0) + 1;
    counts.set(notice.code, count);
    if (count <= WARNINGS_PER_CODE) warnings.push(notice);
  };
  const names = new Set<string>();
  const repeats = new Map<string, number>();
  const shapes = inFile(base, () =>
    format.read(bytes, { ...options, task: options.task ?? UNWATCHED, warn }).map(({ name: wish = stem, ...read }) => {
      const first = freshName(wish);
      let name = first;
      while (names.has(name)) name = `${first}_${repeats.set(first, (repeats.get(first) ?? 1) + 1).get(first)}`;
      names.add(name);
      return { name, ...read };
    }),
  );
  for (const [code, count] of counts) {
    if (count > WARNINGS_PER_CODE)
      warnings.push({ code, message: `${counted(count - WARNINGS_PER_CODE, 'more warning')} of this kind.` });
  }
  return { shapes, warnings };
}

/** What a file is taken to mean unless a shape is named: its meshes, without any curves beside them. */
export function mainShapes(shapes: readonly ImportedShape[]): { shapes: readonly ImportedShape[]; warnings: Notice[] } {
  const curves = shapes.filter(isNamedCurve);
  if (curves.length === 0 || curves.length === shapes.length) return { shapes, warnings: [] };
  const message = `${counted(curves.length, 'polyline')} beside the faces ${curves.length > 1 ? 'were' : 'was'} left out. Choose a curve by its name, such as ${quote(curves[0].name)}.`;
  return {
    shapes: shapes.filter((named) => !isNamedCurve(named)),
    warnings: [{ code: 'dropped', message, line: curves[0].line }],
  };
}

function isNamedCurve(named: ImportedShape): named is ImportedShape & NamedShape<Curve> {
  return named.shape.kind === 'curve';
}

/**
 * A file as one shape: the one called `name`, or else all of them joined, each as a group. Curves cannot be joined, so
 * several come as `curves`, of which `shape` is the first.
 */
export function importShape(
  bytes: Uint8Array,
  path: string,
  options: ImportOptions & { readonly name?: string } = {},
): { shape: ReadShape['shape']; curves?: readonly NamedShape<Curve>[]; warnings: Notice[] } {
  const { shapes, warnings } = importShapes(bytes, path, options);
  const fail = (code: string, problem: string): FileError => {
    const names = alternatives(shapes.slice(0, 12).map(({ name }) => quote(name)));
    return new FileError({ code, message: `${problem} Choose ${names} with 'name:'.` }, splitFileName(path).base);
  };
  // The file's own spelling counts too.
  const wanted = options.name === undefined ? undefined : freshName(options.name);
  const isWanted = ({ name, groups = [] }: ImportedShape): boolean =>
    name === wanted || groups.some((group) => freshName(group) === wanted);
  const main = mainShapes(wanted === undefined ? shapes : shapes.filter(isWanted));
  const chosen = main.shapes;
  warnings.push(...main.warnings);
  if (chosen.length === 0) throw fail('unknown-name', `Nothing here is called ${quote(options.name ?? '')}.`);
  if (chosen.length === 1) return { shape: chosen[0].shape, warnings };
  if (chosen.every(isNamedCurve)) return { shape: chosen[0].shape, curves: chosen, warnings };
  if (!chosen.some(isNamedCage)) return { shape: joinClouds(chosen.map(({ shape }) => shape)), warnings };
  if (!chosen.every(isNamedCage)) throw fail('several-shapes', 'The file holds both meshes and points.');
  const grouped = chosen.map(({ name, shape }) => {
    const all = new Int32Array(faceCountOf(shape)).map((_, face) => face);
    return { ...shape, groups: new Map([...shape.groups, [name, all]]) };
  });
  try {
    return { shape: join(grouped, options.task ?? UNWATCHED), warnings };
  } catch (error) {
    throw error instanceof InputError ? fail(error.code, `Its meshes cannot be joined. ${error.message}`) : error;
  }
}

/** Puts the file's name into any `FileError` that `read` throws. */
export function inFile<T>(fileName: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof FileError ? new FileError(error.notice, fileName) : error;
  }
}
