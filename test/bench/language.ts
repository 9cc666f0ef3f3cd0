import { execFileSync } from 'node:child_process';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createFileReader } from '../../src/cli/files';
import { createEvaluator } from '../../src/language/evaluator';

/** A creased torus of `around` by `across` quads, with six decimals as exporters write them. */
export function torusText(around: number, across: number): string {
  const name = (i: number, j: number) => `v${(i % around) * across + (j % across)}`;
  const [vertices, faces, creases] = [[], [], []] as string[][];
  for (let i = 0; i < around; i++) {
    for (let j = 0; j < across; j++) {
      const [u, v] = [(2 * Math.PI * i) / around, (2 * Math.PI * j) / across];
      const point = [(2 + Math.cos(v)) * Math.cos(u), (2 + Math.cos(v)) * Math.sin(u), Math.sin(v)];
      vertices.push(`  vertex ${name(i, j)} (${point.map((x) => x.toFixed(6)).join(', ')})`);
      faces.push(`  face ${name(i, j)} ${name(i + 1, j)} ${name(i + 1, j + 1)} ${name(i, j + 1)}`);
      if (j % 5 === 0) creases.push(`  crease ${name(i, j)} ${name(i + 1, j)} sharpness 2`);
    }
  }
  return ['cage torus {', vertices, faces, creases, '}'].flat().join('\n');
}

function median(runs: number, action: (run: number) => void): number {
  const times = Array.from({ length: runs }, (_, run) => {
    const start = performance.now();
    action(run);
    return performance.now() - start;
  });
  return times.sort((a, b) => a - b)[runs >> 1];
}

function newEditor(): (text: string) => void {
  const evaluator = createEvaluator(createFileReader());
  return (text) => {
    const { diagnostics } = evaluator.evaluate({ path: '/bench.cage', text });
    if (diagnostics.length > 0) throw new Error(diagnostics[0].message);
  };
}

const READ_ONCE = `
  const { createEvaluator, createFileReader } = require('./dist/index.js');
  const text = require('node:fs').readFileSync(0, 'utf8');
  const start = performance.now();
  const { diagnostics } = createEvaluator(createFileReader()).evaluate({ path: '/bench.cage', text });
  if (diagnostics.length > 0) throw new Error(diagnostics[0].message);
  console.log(performance.now() - start);`;

/** The median of five new processes, each of which does nothing before it. */
function firstReadMs(text: string): number {
  const times = Array.from({ length: 5 }, () =>
    Number(execFileSync(process.execPath, ['-e', READ_ONCE], { input: text })),
  );
  return times.sort((a, b) => a - b)[2];
}

/**
 * Times `evaluate`, which parses, builds the cage and checks its topology.
 * @param edited the `.cage` text whose first vertex is moved; a generated cage of 1,575 faces by default
 */
export function benchmarkLanguage(edited = torusText(45, 35)) {
  setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  const megabytes = () => {
    collect();
    collect();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return (heapUsed + arrayBuffers) / 1e6;
  };

  const [large, small] = [torusText(400, 250), torusText(100, 100)];
  execFileSync(process.execPath, ['scripts/build.mjs', 'library']);
  const [first100kFacesMs, first10kFacesMs] = [large, small].map(firstReadMs);
  // Equal amounts of text. A single small file ends before the collection of its garbage, and would not pay for it.
  const readingMs = (text: string, times: number) =>
    median(7, () => {
      for (let time = 0; time < times; time++) newEditor()(text);
    }) / times;
  const parse100kFacesMs = readingMs(large, 1);
  const parse10kFacesMs = readingMs(small, 10);

  const edit = newEditor();
  const move = (run: number) => edit(edited.replace(/(vertex \S+ \()[^,]+/, `$1${run / 1000}`));
  median(50, move);
  const before = megabytes();
  const moveVertexMs = median(500, move);
  const growthOver500EditsMb = megabytes() - before;
  return { first100kFacesMs, first10kFacesMs, parse100kFacesMs, parse10kFacesMs, moveVertexMs, growthOver500EditsMb };
}
