import { expect } from 'vitest';
import { cross, dot, pointAt } from '../../src/numerics/vector';

/** The largest difference between two lists of numbers; NaN if either holds one. */
export function gap(actual, expected) {
  if (actual.length !== expected.length) return Infinity;
  let largest = 0;
  for (let i = 0; i < actual.length; i++) largest = Math.max(largest, Math.abs(actual[i] - expected[i]));
  return largest;
}

export function expectNear(actual, expected, tolerance) {
  const difference = typeof actual === 'number' ? Math.abs(actual - expected) : gap(actual, expected);
  if (difference <= tolerance) return;
  const show = (value) => (typeof value === 'number' ? value : Array.from(value).slice(0, 12).join(', '));
  expect.fail(`[${show(actual)}] is ${difference} from [${show(expected)}], more than ${tolerance}`);
}

export function volumeOf(positions, indices) {
  let volume = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => pointAt(positions, indices[i + k]));
    volume += dot(a, cross(b, c)) / 6;
  }
  return volume;
}

/** Of a tessellation with its split vertices welded: the half-edges without an opposite, and V - E + F. */
export function closureOf({ indices, weldedCount, splitSources }) {
  const welded = Array.from(indices, (vertex) => (vertex < weldedCount ? vertex : splitSources[vertex - weldedCount]));
  const next = (i) => welded[i % 3 === 2 ? i - 2 : i + 1];
  const halfEdges = new Set(welded.map((vertex, i) => vertex * weldedCount + next(i)));
  const open = welded.flatMap((vertex, i) =>
    halfEdges.has(next(i) * weldedCount + vertex) ? [] : [[vertex, next(i)]],
  );
  const edgeCount = (halfEdges.size + open.length) / 2;
  return {
    open,
    repeated: welded.length - halfEdges.size,
    euler: new Set(welded).size - edgeCount + welded.length / 3,
  };
}

export function expectClosed(layout, euler) {
  expect(closureOf(layout)).toEqual({ open: [], repeated: 0, euler });
}
