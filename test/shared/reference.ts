import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parseObj } from '../../src/formats/obj/read';
import { cageLines } from '../../src/formats/obj/write';
import { UNWATCHED } from '../../src/numerics/task';

export const REFERENCE = resolve('../shared');

export function loadCage(path, scheme = 'catmull_clark') {
  return parseObj(readFileSync(join(REFERENCE, 'data', path), 'utf8'), { scheme });
}

/** What `use` makes of a tagged OBJ file that holds the cage. */
export function withObjFile(cage, use) {
  const folder = mkdtempSync(join(tmpdir(), 'cage-'));
  try {
    const file = join(folder, 'cage.obj');
    writeFileSync(file, [...cageLines(cage, UNWATCHED)].join('\n'));
    return use(file);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The rows of numbers that OpenSubdiv gives in the mode `refine` or `limit`. */
export function openSubdiv(mode, cage, level) {
  const run = (file) =>
    execFileSync(join(REFERENCE, 'peers/osd-reference'), [mode, cage.scheme, String(level), file], {
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
  const lines = withObjFile(cage, run).split('\n');
  return lines.filter((line) => /^[-\d]/.test(line)).map((line) => line.split(' ').map(Number));
}

/** OpenSubdiv's regression cages by name, which starts with the scheme. */
export function referenceCages(pattern = /./) {
  const names = readdirSync(join(REFERENCE, 'data/opensubdiv')).filter(
    (name) => name.endsWith('.obj') && pattern.test(name),
  );
  return new Map(names.map((name) => [name, loadCage(`opensubdiv/${name}`, /^(loop|bilinear)/.exec(name)?.[0])]));
}
