import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { WorkerClient } from '../../extension/worker/client';
import { Jobs } from '../../extension/worker/jobs';
import manifest from '../../package.json';
import { UNWATCHED } from '../../src/numerics/task';

const EDITS = 500;
/** Edits that come first, and are not counted: the compiler is still warming up. */
const WARM_UP = 20;

export interface PreviewFigures {
  readonly level: number;
  readonly triangles: number;
  /** From the edited text in the host to the scene update back in the host, through the real worker. */
  readonly keystrokeMs: { readonly first: number; readonly median: number; readonly p95: number };
  /** The buffers of the whole scene, and the median of those of one edit. */
  readonly sceneBytes: number;
  readonly updateBytes: number;
  /** Heap, array buffers and WebAssembly memory after collection, before and after 500 moves and topology edits. */
  readonly memoryBytes: { readonly before: number; readonly after: number };
}

/** Moves one vertex at a time of a .cage file with literal coordinates. Needs dist/worker.js. */
export async function measurePreview(file: string, workerScript = resolve('dist/worker.js')): Promise<PreviewFigures> {
  const text = readFileSync(file, 'utf8');
  const places = [...text.matchAll(/^\s*vertex \S+ \(/gm)].map((match) => match.index + match[0].length);
  if (places.length === 0) throw new Error(`${file} has no vertex lines to edit.`);
  const moved = (edit: number) => {
    const at = places[(Math.floor(edit / 10) * 7919) % places.length];
    return `${text.slice(0, at)}${(edit + 1) / 5000} + ${text.slice(at)}`;
  };
  const triangleBudget = manifest.contributes.configuration.properties['cage.preview.triangleBudget'].default;
  const request = (edited: string, quick: boolean) => {
    const source = { id: file, path: resolve(file), text: edited };
    return { source, viewer: 1, detail: { mode: 'auto' } as const, triangleBudget, quick };
  };

  const client = new WorkerClient(workerScript);
  const times: number[] = [];
  const sizes: number[] = [];
  const { update: whole } = await client.run('draw', () => request(text, false));
  for (let edit = 0; edit < WARM_UP + EDITS; edit++) {
    const input = request(moved(edit), true);
    const start = performance.now();
    const { update } = await client.run('draw', () => input);
    times.push(performance.now() - start);
    sizes.push(bytesIn(update));
    if (update.summary.coarse || update.problem) throw new Error('A move did not give the full scene.');
    await client.run('check', () => input.source);
  }
  client.dispose();

  // In this thread, where the collector can be called. Every tenth edit changes a tag, and so rebuilds everything.
  const jobs = new Jobs();
  const [, vertex] = /^\s*vertex (\S+)/m.exec(text)!;
  const editOften = (from: number, count: number) => {
    for (let edit = from; edit < from + count; edit++) {
      const tag = `  corner ${vertex} sharpness ${1 + Math.floor(edit / 10) / 100}\n}`;
      jobs.draw(request(moved(edit).replace(/^\}/m, tag), false), UNWATCHED);
    }
  };
  editOften(0, 5 * WARM_UP);
  const before = await memoryInUse();
  editOften(5 * WARM_UP, EDITS);
  const after = await memoryInUse();
  jobs.forget({ id: file, viewerOnly: false });

  const counted = times.slice(WARM_UP);
  return {
    level: (whole.summary.resolution as { level: number }).level,
    triangles: whole.summary.triangleCount,
    keystrokeMs: { first: times[0], median: quantile(counted, 0.5), p95: quantile(counted, 0.95) },
    sceneBytes: bytesIn(whole),
    updateBytes: quantile(sizes, 0.5),
    memoryBytes: { before, after },
  };
}

function quantile(values: number[], fraction: number) {
  return values.toSorted((a, b) => a - b)[Math.floor(fraction * values.length)];
}

function bytesIn(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  return typeof value === 'object' && value ? Object.values(value).reduce((sum, part) => sum + bytesIn(part), 0) : 0;
}

async function memoryInUse() {
  setFlagsFromString('--expose-gc');
  // Several rounds, since buffers are freed after the collection that finds them.
  for (let round = 0; round < 3; round++) {
    runInNewContext('gc')();
    await new Promise((done) => setTimeout(done, 20));
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}
