import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, statSync } from 'node:fs';
import { INFINITE_SHARPNESS, UV_INTERPOLATIONS } from '../../../src/mesh/cage';

const SOURCES = 'test/support/opensubdiv';
const PROGRAMS = '.cache/opensubdiv';

function compiled(name) {
  const [source, program] = [`${SOURCES}/${name}.cpp`, `${PROGRAMS}/${name}`];
  const changed = Math.max(...[source, `${SOURCES}/job.h`].map((file) => statSync(file).mtimeMs));
  if (existsSync(program) && statSync(program).mtimeMs > changed) return program;
  mkdirSync(PROGRAMS, { recursive: true });
  try {
    execFileSync('g++', ['-std=c++17', '-O3', '-march=native', source, '-losdCPU', '-o', program], { stdio: 'pipe' });
  } catch (cause) {
    throw new Error('This needs g++ and OpenSubdiv; on Debian: apt-get install g++ libosd-dev', { cause });
  }
  return program;
}

/** What one of the programs in this folder makes of a cage. */
export function runOpenSubdiv(name, cage, level, runs = 1) {
  const { creases, corners, faceOffsets, uvs } = cage;
  const lists = [
    [
      level,
      runs,
      ['bilinear', 'catmull_clark', 'loop'].indexOf(cage.scheme),
      ['none', 'edge_only', 'edge_and_corner'].indexOf(cage.boundary),
      Number(cage.creaseMethod === 'chaikin'),
      Number(cage.triangleRule === 'smooth'),
      UV_INTERPOLATIONS.indexOf(cage.uvInterpolation),
    ],
    cage.positions,
    faceOffsets.subarray(1).map((end, face) => end - faceOffsets[face]),
    cage.faceVertices,
    cage.holes,
    creases.vertices,
    corners.vertices,
    ...[creases, corners].map((tags) => tags.sharpness.map((value) => Math.min(value, INFINITE_SHARPNESS))),
    uvs?.coordinates ?? [],
    uvs?.indices ?? [],
  ];
  const input = lists.map((list) => `${list.length} ${list.join(' ')}\n`).join('');
  return JSON.parse(execFileSync(compiled(name), { input, encoding: 'utf8', maxBuffer: 2 ** 28 }));
}
