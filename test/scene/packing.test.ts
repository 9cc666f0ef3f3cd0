import { expect, it } from 'vitest';
import { packed } from '../../src/scene/packing';
import { range } from '../support/shapes';

const messageOf = (count) => ({
  type: 'scene',
  absent: undefined,
  shapes: range(count).map((k) => ({
    name: `shape ${k}`,
    changes: {
      kinds: new Uint8Array(k).fill(k),
      positions: new Float64Array([0, k, 0.5, 9]).subarray(1, 3),
      normals: { ranges: new Uint32Array([k, 2 * k]) },
    },
  })),
});

it('gives many arrays one buffer, and keeps their types and values', () => {
  const message = packed(messageOf(100));
  expect(message).toEqual(messageOf(100));
  const buffers = message.shapes.flatMap(({ changes }) => [changes.kinds.buffer, changes.normals.ranges.buffer]);
  expect(new Set(buffers).size).toBe(1);
});

it('copies nothing of a message with few', () => {
  const message = messageOf(5);
  expect(packed(message)).toBe(message);
});
