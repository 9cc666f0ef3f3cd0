import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { createFileReader } from '../../src/cli/files';
import { createEvaluator } from '../../src/language/evaluator';

/** A creased torus of `around` by `across` quads, with six decimals as exporters write them. */
function torusText(around: number, across: number): string {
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
  const first100kFacesMs = median(1, () => newEditor()(large));
  const parse100kFacesMs = median(5, () => newEditor()(large));
  const parse10kFacesMs = median(5, () => newEditor()(small));

  const edit = newEditor();
  const move = (run: number) => edit(edited.replace(/(vertex \S+ \()[^,]+/, `$1${run / 1000}`));
  median(50, move);
  const before = megabytes();
  const moveVertexMs = median(500, move);
  const growthOver500EditsMb = megabytes() - before;
  return { first100kFacesMs, parse100kFacesMs, parse10kFacesMs, moveVertexMs, growthOver500EditsMb };
}
