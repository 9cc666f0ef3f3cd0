import type { SchemeName } from '../mesh/cage';
import type { Task } from '../numerics/task';
import { splitFileName } from './names';
import { FileError, type Notice, alternatives, counted } from './notice';
import { parseObj } from './obj/read';
import type { Shape } from './shape';
import { decodeText } from './text';

export interface ImportOptions {
  /** For files that do not name their own. */
  readonly scheme?: SchemeName;
  readonly task?: Task;
}

export interface ImportFormat {
  /** In lower case, without the dot. */
  readonly extension: string;
  readonly label: string;
  read(bytes: Uint8Array, options: ImportOptions, warn: (notice: Notice) => void): Shape;
}

/** The formats of other programs. `.cage` text is the evaluator's to read. */
export const IMPORT_FORMATS: readonly ImportFormat[] = [
  {
    extension: 'obj',
    label: 'Wavefront OBJ',
    read(bytes, options, warn): Shape {
      const { text, warnings } = decodeText(bytes);
      warnings.forEach(warn);
      return parseObj(text, { ...options, onWarning: warn });
    },
  },
];

const WARNINGS_PER_CODE = 5;

/** Reads a file in the format that its extension names. Throws a `FileError` that names the file. */
export function importShape(
  bytes: Uint8Array,
  path: string,
  options: ImportOptions = {},
): { shape: Shape; warnings: Notice[] } {
  const { base, extension } = splitFileName(path);
  const format = IMPORT_FORMATS.find((candidate) => candidate.extension === extension);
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
  const shape = inFile(base, () => format.read(bytes, options, warn));
  for (const [code, count] of counts) {
    if (count > WARNINGS_PER_CODE)
      warnings.push({ code, message: `${counted(count - WARNINGS_PER_CODE, 'more warning')} of this kind.` });
  }
  return { shape, warnings };
}

/** Puts the file's name into any `FileError` that `read` throws. */
export function inFile<T>(fileName: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof FileError ? new FileError(error.notice, fileName) : error;
  }
}
