import { createTessellator } from '../../src/index';
import { jittered, range } from '../support/shapes';
import { generatedCage } from './cages';
import { timeOpenSubdiv, timeThreeSubdivide } from './peers';
import { liveMegabytes, median, table, timeMs } from './timing';

const RUNS = 15;

/** Every cold run gets a fresh copy of the cage, so nothing that was derived from it is found again. */
function timeOurs(cage, level) {
  let tessellator;
  const cold = range(RUNS).map(() => {
    const copy = structuredClone(cage);
    return timeMs(() => (tessellator = createTessellator(copy, { level })).tessellate(copy.positions));
  });
  const moves = range(RUNS).map((run) => {
    const { positions } = jittered(cage, 1e-6, run);
    return timeMs(() => tessellator.tessellate(positions));
  });
  return { tessellator, firstMs: cold[0], coldMs: median(cold), moveMs: median(moves) };
}

export function compareSpeed(cases, { three }) {
  const times = ['ours', 'OpenSubdiv', 'ratio'];
  const row = table('Tessellation, in milliseconds', [
    'Cage',
    'Level',
    'Vertices',
    ...times.map((name) => `Cold: ${name}`),
    ...times.map((name) => `Move: ${name}`),
    'three-subdivide',
    'Cold: ratio to it',
  ]);
  for (const { name, cage, level } of cases) {
    const ours = timeOurs(cage, level);
    const theirs = timeOpenSubdiv(cage, level, RUNS);
    const threeMs = three ? timeThreeSubdivide(cage, level) : undefined;
    const compared = (key) => [ours[key], theirs[key], ours[key] / theirs[key]];
    row(
      name,
      level,
      ours.tessellator.layout.weldedCount,
      ...compared('coldMs'),
      ...compared('moveMs'),
      threeMs,
      threeMs && ours.coldMs / threeMs,
    );
  }
}

export async function measureScaling() {
  const row = table('Growth with the cage, at level 2', ['Faces', 'Cold (ms)', 'Move (ms)', 'Memory (MB)']);
  const figures = [];
  for (const cage of [generatedCage(100, 100), generatedCage(400, 250)]) {
    const { coldMs, moveMs } = timeOurs(cage, 2);
    const before = await liveMegabytes();
    const tessellator = createTessellator(structuredClone(cage), { level: 2 });
    tessellator.tessellate(cage.positions);
    figures.push([coldMs, moveMs, (await liveMegabytes()) - before]);
    row(tessellator.layout.faceTriangles.length - 1, ...figures.at(-1));
  }
  row('Ratio', ...figures[1].map((value, k) => value / figures[0][k]));
}
