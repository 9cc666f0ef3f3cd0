import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyChanges, changesBetween } from '../../src/scene/changes';

test('applying the changes gives the new buffers, for any type, length and edit', () => {
  const numbers = fc.array(fc.integer({ min: 0, max: 255 }), { maxLength: 600, size: 'max' });
  const edits = fc.array(fc.tuple(fc.nat(600), fc.integer({ min: 0, max: 255 })), { maxLength: 6 });
  const type = fc.constantFrom(Uint8Array, Int16Array, Float32Array);
  fc.assert(
    fc.property(type, numbers, edits, fc.boolean(), (Type, values, changed, grows) => {
      const before = { positions: Type.from(values) };
      const after = { positions: Type.from(grows ? [...values, 1] : values) };
      for (const [index, value] of changed) after.positions[index % values.length] = value;
      const changes = structuredClone(changesBetween(before, after));
      expect(applyChanges(structuredClone(before), changes)).toEqual(after);
    }),
  );
});

test('equal buffers are left out, and a small change stays small', () => {
  const before = { positions: new Float32Array(10_000), normals: new Int16Array(10_001) };
  const after = structuredClone(before);
  expect(changesBetween(before, after)).toEqual({});
  after.normals[10_000] = 1;
  expect(changesBetween(before, after)).toEqual({
    normals: { ranges: Uint32Array.of(20_000, 20_002), bytes: Uint8Array.of(1, 0) },
  });
});
