import { createEvaluator } from '../../src/language/evaluator';
import { applyChanges } from '../../src/scene/changes';
import { SceneStream } from '../../src/scene/stream';

export function modelOf(text: string) {
  const noFiles = { resolve: (path) => path, version: () => '', read: () => new Uint8Array() };
  return createEvaluator(noFiles).evaluate({ path: '/test.cage', text });
}

/** An open sheet of n by n quads, with vertices named p0_0 and so on. */
export function sheet(n: number, height: (i: number, j: number) => number = () => 0, tags = '') {
  const lines = [];
  for (let j = 0; j <= n; j++)
    for (let i = 0; i <= n; i++) lines.push(`vertex p${i}_${j} (${i}, ${j}, ${height(i, j)})`);
  for (let j = 0; j < n; j++)
    for (let i = 0; i < n; i++) lines.push(`face p${i}_${j} p${i + 1}_${j} p${i + 1}_${j + 1} p${i}_${j + 1}`);
  return `cage sheet {\n${lines.join('\n')}\n${tags}\n}\n`;
}

/** A stream with a viewer at its other end, which gets copies as a real one does. */
export function connect() {
  const stream = new SceneStream();
  let held = new Map();
  return (text: string, options = {}) => {
    const defaults = { detail: { mode: 'auto' }, triangleBudget: 250_000, quick: false };
    const update = structuredClone(stream.next(modelOf(text).shown, { ...defaults, ...options }));
    held = new Map(
      update.shapes.map(({ name, changes }) => [name, applyChanges(held.get(name), structuredClone(changes))]),
    );
    return { ...update, buffers: structuredClone([...held.values()][0]) };
  };
}

export const atLevel = (level: number) => ({ detail: { mode: 'level', level } });

export function pointsOf(numbers: ArrayLike<number>) {
  return Array.from({ length: numbers.length / 3 }, (_, i) => [numbers[3 * i], numbers[3 * i + 1], numbers[3 * i + 2]]);
}
