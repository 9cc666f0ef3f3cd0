// Stands in for the worker. A job's input says how it behaves.
import { parentPort, threadId, workerData } from 'node:worker_threads';

parentPort.on('message', ({ input }) => {
  parentPort.postMessage({ type: 'progress', progress: { stage: input, fraction: 0 } });
  if (input === 'die') process.exit(3);
  while (input === 'hang');
  while (input === 'wait') {
    if (Atomics.load(workerData.cancelFlag, 0)) return parentPort.postMessage({ type: 'cancelled' });
  }
  parentPort.postMessage({ type: 'done', output: threadId });
});
