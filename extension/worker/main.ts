import { parentPort, workerData } from 'node:worker_threads';
import type { EvaluationTask } from '../../src/language/model';
import { InputError } from '../../src/numerics/input-error';
import { Cancelled } from '../../src/numerics/task';
import { EditorJobs } from '../language/editor-jobs';
import { ResultSender } from '../language/results-channel';
import { Jobs } from './jobs';
import type { Reply, Request, WorkerData } from './protocol';

/** Work that is over sooner than this reports no progress. */
const FIRST_REPORT_MS = 250;
const REPORT_INTERVAL_MS = 100;

const port = parentPort!;
const { cancelFlag } = workerData as WorkerData;
const jobs = new Jobs();
const editorJobs = new EditorJobs();
const results = new ResultSender();

function reply(message: Reply): void {
  port.postMessage(message);
}

function watchedTask(): EvaluationTask {
  let nextReport = performance.now() + FIRST_REPORT_MS;
  return {
    step(stage, fraction): void {
      if (Atomics.load(cancelFlag, 0) !== 0) throw new Cancelled();
      const now = performance.now();
      if (now < nextReport) return;
      nextReport = now + REPORT_INTERVAL_MS;
      reply({ type: 'progress', progress: { stage, fraction } });
      results.flush();
    },
    onResult: (source, result) => results.add(source, result),
  };
}

function replyTo(error: unknown): Reply {
  if (error instanceof Cancelled) return { type: 'cancelled' };
  if (error instanceof InputError) return { type: 'refused', code: error.code, message: error.message };
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  return { type: 'failed', message, stack };
}

port.on('message', async ({ name, input }: Request) => {
  try {
    const isForEditor = name === 'ask' || name === 'close';
    const output = isForEditor ? editorJobs[name](input as never) : await jobs[name](input as never, watchedTask());
    reply({ type: 'done', output });
  } catch (error) {
    reply(replyTo(error));
  }
});
