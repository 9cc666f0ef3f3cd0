import { createTessellator } from '../../src/index';
import { jittered, range } from '../support/shapes';
import { generatedCage } from './cages';
import { timeOpenSubdiv, timeThreeSubdivide } from './peers';
import { liveMegabytes, median, table, timeMs } from './timing';

const RUNS = 15;

/** OpenSubdiv is compiled beforehand, and V8 compiles as it runs. */
const WARM_UP_MS = 1000;

/** Every cold run gets a fresh copy of the cage, so nothing that was derived from it is found again. */
function timeCold(cage, level, use) {
  const copy = structuredClone(cage);
  return timeMs(() => use(createTessellator(copy, { level }), copy.positions));
}

/** The job is OpenSubdiv's: it fills arrays that it keeps between runs, and lists no triangles. */
function timeOurs(cage, level) {
  const tessellator = createTessellator(cage, { level });
  const into = tessellator.tessellate(cage.positions);
  const cold = () => timeCold(cage, level, (fresh, points) => fresh.tessellate(points, { into }));
  for (let spent = 0; spent < WARM_UP_MS;) spent += cold();
  const coldMs = median(range(RUNS).map(cold));
  const whole = () => timeCold(cage, level, (fresh, points) => fresh.tessellate(points).indices);
  const wholeMs = median(range(RUNS).map(whole));
  const moves = range(RUNS).map((run) => {
    const { positions } = jittered(cage, 1e-6, run);
    return timeMs(() => tessellator.tessellate(positions));
  });
  return { tessellator, coldMs, wholeMs, moveMs: median(moves) };
}

export function compareSpeed(cases, { three }) {
  const times = ['ours', 'OpenSubdiv', 'ratio'];
  const row = table('Tessellation, in milliseconds', [
    'Cage',
    'Level',
    'Vertices',
    ...times.map((name) => `Cold: ${name}`),
    ...times.map((name) => `Move: ${name}`),
    'New arrays and indices: ours',
    'three-subdivide',
    'ratio',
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
      ours.wholeMs,
      threeMs,
      threeMs && ours.wholeMs / threeMs,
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
