import { UNWATCHED } from '../numerics/task';
import { Budget } from './budget';
import { type Ending, ValueCache } from './cache';
import { evaluateFile } from './file-evaluation';
import { type ImportSession, Importer } from './imports';
import type { EvaluationOptions, EvaluationTask, Evaluator, FileReader, Model, Source } from './model';

/** The files whose values are remembered; the least recently evaluated is forgotten first. */
const REMEMBERED_FILES = 32;

/** An evaluator of `.cage` text. Keep it between edits: it recomputes only what an edit changes. */
export function createEvaluator(reader: FileReader): Evaluator {
  const caches = new Map<string, ValueCache>();

  function cacheFor(path: string): ValueCache {
    const cache = caches.get(path) ?? new ValueCache();
    caches.delete(path);
    caches.set(path, cache);
    if (caches.size > REMEMBERED_FILES) caches.delete(caches.keys().next().value as string);
    return cache;
  }

  function evaluate(root: Source, options: EvaluationOptions = {}): Model {
    const task: EvaluationTask = options.task ?? UNWATCHED;
    const forRoot = { overrides: options.overrides, onResult: task.onResult?.bind(task, root) };
    const budget = new Budget(task);
    const session: ImportSession = {
      reader,
      task,
      evaluated: new Map(),
      versions: new Map(),
      evaluate({ path, text }, importers): Model {
        const cache = cacheFor(path);
        const importer = new Importer(session, [...importers, path], cache);
        let ending: Ending = 'cancelled';
        try {
          const model = evaluateFile(text, { budget, cache, importer, ...(importers.length === 0 && forRoot) });
          ending = model.diagnostics.some(({ severity }) => severity === 'error') ? 'faulty' : 'sound';
          return model;
        } finally {
          cache.endEvaluation(ending);
        }
      },
    };
    return session.evaluate(root, []);
  }

  return { evaluate };
}
