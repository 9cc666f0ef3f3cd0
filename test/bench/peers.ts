import { execFileSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { BufferAttribute, BufferGeometry } from 'three';
import { LoopSubdivision } from 'three-subdivide';
import { INFINITE_SHARPNESS } from '../../src/mesh/cage';
import { triangulate } from '../../src/mesh/triangulate';
import { timeMs } from './timing';

const SOURCE = 'test/bench/opensubdiv.cpp';
const PROGRAM = '.cache/bench/opensubdiv';

/** OpenSubdiv's median times, each by the faster of its two routes. */
export function timeOpenSubdiv(cage, level, runs) {
  if (!existsSync(PROGRAM) || statSync(PROGRAM).mtimeMs < statSync(SOURCE).mtimeMs) {
    try {
      execFileSync('g++', ['-std=c++17', '-O3', '-march=native', SOURCE, '-losdCPU', '-o', PROGRAM], { stdio: 'pipe' });
    } catch (error) {
      throw new Error('Timing OpenSubdiv needs g++ and its library; on Debian: apt-get install g++ libosd-dev', {
        cause: error,
      });
    }
  }
  const settings = [
    level,
    runs,
    ['bilinear', 'catmull_clark', 'loop'].indexOf(cage.scheme),
    ['none', 'edge_only', 'edge_and_corner'].indexOf(cage.boundary),
    Number(cage.creaseMethod === 'chaikin'),
    Number(cage.triangleRule === 'smooth'),
  ];
  const { creases, corners, faceOffsets } = cage;
  const sizes = faceOffsets.subarray(1).map((end, face) => end - faceOffsets[face]);
  const sharpness = [creases, corners].map((tags) =>
    tags.sharpness.map((value) => Math.min(value, INFINITE_SHARPNESS)),
  );
  const lists = [
    settings,
    cage.positions,
    sizes,
    cage.faceVertices,
    cage.holes,
    creases.vertices,
    corners.vertices,
    ...sharpness,
  ];
  return JSON.parse(
    execFileSync(PROGRAM, { input: lists.map((list) => `${list.length} ${list.join(' ')}\n`).join('') }).toString(),
  );
}

/** It takes about a minute for this many. */
const MOST_TRIANGLES = 1_000_000;

/** One run. It does less: Loop steps of the triangulated cage, with no creases and no limit. */
export function timeThreeSubdivide(cage, level) {
  const { positions, faceVertices } = triangulate(cage);
  if ((faceVertices.length / 3) * 4 ** level > MOST_TRIANGLES) return undefined;
  const geometry = new BufferGeometry();
  geometry.setAttribute('position', new BufferAttribute(Float32Array.from(positions), 3));
  geometry.setIndex(new BufferAttribute(Uint32Array.from(faceVertices), 1));
  geometry.computeVertexNormals();
  return timeMs(() => LoopSubdivision.modify(geometry, level, { split: false }));
}
