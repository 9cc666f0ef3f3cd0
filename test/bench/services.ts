import { join } from 'node:path';
import { WorkerClient } from '../../extension/worker/client';
import { torusText } from './language';
import { median } from './timing';

const RUNS = 30;

/** What is asked, and the lines at the end of the block and of the file. `|` marks the cursor. */
const CASES = {
  completeVertex: ['complete', '  face v1 v2 v5|\n', ''],
  completeCrease: ['complete', '  crease v5050 |\n', ''],
  completeMember: ['complete', '', 'let p = torus.v50|'],
  completeSelection: ['complete', '', 'let moved = translate(torus, (0, 0, 1), vertices: [v5|])'],
  hoverVertex: ['hover', '  corner v50|50 sharpness 1.5\n', ''],
  hoverComputedVertex: ['hover', '', 'let p = dense.v50|50'],
  hoverOperation: ['hover', '', 'show sub|divide(torus, 1)'],
};

/**
 * The milliseconds from asking the built worker to having its answer, in a file of 10,000 faces. Every question comes
 * with a newly edited text, so each time includes copying and parsing the file.
 */
export async function benchmarkServices(workerScript = join(process.cwd(), 'dist/worker.js')) {
  const [editor, evaluator] = [new WorkerClient(workerScript), new WorkerClient(workerScript)];
  const torus = torusText(100, 100).slice(0, -1);
  const sourceOf = (text: string) => ({ id: 'file:///bench.cage', path: '/bench.cage', text });
  const figures = {} as Record<keyof typeof CASES, { medianMs: number; worstMs: number }>;
  try {
    for (const [name, [question, inBlock, atEnd]] of Object.entries(CASES)) {
      const ask = async (edit: number) => {
        const marked = `${torus.replace('(3.000000', `(3.${edit}`)}${inBlock}}\nlet dense = subdivide(torus, 1)\n${atEnd}`;
        const input = { source: sourceOf(marked.replace('|', '')), question, args: [marked.indexOf('|')] };
        const start = performance.now();
        const answer = await editor.run('ask', () => input);
        return { ms: performance.now() - start, answer, source: input.source };
      };
      // As when a file is opened: it is asked about and evaluated, and then the user starts to type.
      const { source } = await ask(0);
      await evaluator.run('check', () => source);
      await new Promise((done) => setTimeout(done, 500));
      const times = [];
      for (let edit = 1; edit <= RUNS; edit++) {
        const { ms, answer } = await ask(edit);
        const isUseful = answer?.suggestions?.length > 0 || /Limit point|Result: /.test(answer?.markdown);
        if (!isUseful) throw new Error(`${name} gave ${JSON.stringify(answer)}.`);
        times.push(ms);
      }
      figures[name] = { medianMs: median(times), worstMs: Math.max(...times) };
    }
    return figures;
  } finally {
    editor.dispose();
    evaluator.dispose();
  }
}
