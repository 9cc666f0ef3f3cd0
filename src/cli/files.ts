import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { MAX_TEXT_BYTES } from '../formats/text';
import type { FileReader } from '../language/model';
import { InputError } from '../numerics/input-error';

/** @param options.confinedTo folders outside which nothing is read, not even through a symbolic link */
export function createFileReader({ confinedTo }: { confinedTo?: readonly string[] } = {}): FileReader {
  function locate(path: string): { real: string; stats: fs.BigIntStats } {
    const roots = confinedTo?.flatMap((root) => [resolve(root), realPathOr(root)]);
    const confine = (candidate: string): string => {
      if (!roots || roots.some((root) => isInside(candidate, root))) return candidate;
      const message = `'${path}' is outside the workspace. Trust the workspace to import it.`;
      throw new InputError('outside-workspace', message);
    };
    // The path as written is checked first, so that no message tells what exists outside.
    const real = confine(fs.realpathSync.native(confine(resolve(path))));
    const stats = fs.statSync(real, { bigint: true });
    if (!stats.isFile()) throw new InputError('not-a-file', `Cannot read '${path}': it is not a regular file.`);
    if (stats.size > MAX_TEXT_BYTES) {
      throw new InputError('too-large', `Cannot read '${path}': it is larger than ${MAX_TEXT_BYTES / 1e6} MB.`);
    }
    return { real, stats };
  }

  return {
    resolve: (path, from) => resolve(dirname(from), path),
    version: (path) =>
      explaining('read', path, () => {
        const { ino, size, mtimeNs, ctimeNs } = locate(path).stats;
        return [ino, size, mtimeNs, ctimeNs].join(':');
      }),
    read: (path) => explaining('read', path, () => fs.readFileSync(locate(path).real)),
  };
}

/** Writes the file whole, or leaves what was there. Throws `InputError`, or whatever iterating `chunks` throws. */
export function writeWhole(path: string, chunks: Iterable<Uint8Array>): void {
  const steps = writeInSteps(path, chunks);
  while (!steps.next().done);
}

/** `writeWhole`, pausing after each chunk. A caller that stops iterating abandons the write. */
export function* writeInSteps(path: string, chunks: Iterable<Uint8Array>): Generator<void, void> {
  const attempt = <T>(action: () => T): T => explaining('write', path, action);
  const target = realPathOr(path);
  const existing = attempt(() => fs.statSync(target, { throwIfNoEntry: false }));
  if (existing && !existing.isFile()) {
    throw new InputError('not-a-file', `Cannot write '${path}': it is not a regular file.`);
  }
  // Renaming would replace a read-only file without asking.
  if (existing) attempt(() => fs.accessSync(target, fs.constants.W_OK));

  const draft = join(dirname(target), `.${basename(target).slice(0, 40)}.${randomBytes(6).toString('hex')}.tmp`);
  const descriptor = attempt(() => fs.openSync(draft, 'wx'));
  try {
    try {
      if (existing) attempt(() => fs.fchmodSync(descriptor, existing.mode));
      for (const chunk of chunks) yield attempt(() => fs.writeFileSync(descriptor, chunk));
    } finally {
      attempt(() => fs.closeSync(descriptor));
    }
    attempt(() => fs.renameSync(draft, target));
  } finally {
    fs.rmSync(draft, { force: true });
  }
}

export function realPathOr(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

function isInside(path: string, root: string): boolean {
  const way = relative(root, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'part of the path is not a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
  ERR_INVALID_ARG_VALUE: 'the name is not valid',
};

function explaining<T>(verb: 'read' | 'write', path: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (error instanceof InputError || code === undefined) throw error;
    const kind = verb === 'read' && code === 'ENOENT' ? 'missing-file' : `cannot-${verb}`;
    throw new InputError(kind, `Cannot ${verb} '${path}': ${REASONS[code] ?? code}.`);
  }
}
