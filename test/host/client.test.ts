import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WorkerClient } from '../../extension/worker/client';
import { Cancelled } from '../../src/numerics/task';

/** Gives a function that runs a scripted job, which answers with its thread's id. */
function start(patienceMs = 60_000) {
  const client = new WorkerClient(fileURLToPath(new URL('scripted-worker.mjs', import.meta.url)), patienceMs);
  onTestFinished(() => client.dispose());
  return (input, options?) => client.run('check', typeof input === 'string' ? () => input : input, options);
}

const typedIn = (document: string) => ({ document, background: true });

test('a newer job cancels the running one and the waiting one of its document, and no other', async () => {
  const run = start();
  const neverMade = vi.fn();
  const jobs = [
    run('wait', typedIn('a')),
    run('quick', typedIn('b')),
    run(neverMade, typedIn('a')),
    run('quick', typedIn('a')),
  ];
  const results = await Promise.allSettled(jobs);
  expect(results.map(({ reason }) => reason instanceof Cancelled)).toEqual([true, false, true, false]);
  expect(results[3].value).toBeTypeOf('number');
  expect(neverMade).not.toHaveBeenCalled();
});

test("a slow document gives way to another's job, and then starts again", async () => {
  const run = start();
  const controller = new AbortController();
  const onProgress = vi.fn();
  const slow = run('wait', { ...typedIn('a'), signal: controller.signal, onProgress });
  expect(await run('quick', { document: 'b' })).toBeTypeOf('number');
  await expect.poll(() => onProgress.mock.calls.length, { timeout: 60_000 }).toBe(2);
  controller.abort();
  await expect(slow).rejects.toThrow(Cancelled);
});

test('a job that heeds the flag is cancelled without losing the worker', async () => {
  const run = start();
  const thread = await run('quick');
  const controller = new AbortController();
  await expect(run('wait', { signal: controller.signal, onProgress: () => controller.abort() })).rejects.toThrow(
    Cancelled,
  );
  expect(await run('quick')).toBe(thread);
});

test('a job that ignores the flag ends with its worker', async () => {
  const run = start(50);
  const thread = await run('quick');
  const controller = new AbortController();
  await expect(run('hang', { signal: controller.signal, onProgress: () => controller.abort() })).rejects.toThrow(
    Cancelled,
  );
  expect(await run('quick')).toBeGreaterThan(thread);
});

test('a worker that dies fails its own job only', async () => {
  const run = start();
  const [dying, next] = [run('die'), run('quick')];
  await expect(dying).rejects.toThrow('The worker stopped: it exited with status 3');
  expect(await next).toBeTypeOf('number');
});
