import fc from 'fast-check';
import { expect, test } from 'vitest';
import { declutter } from '../../src/scene/declutter';

const VIEW = { width: 400, height: 300 };
const overlap = (a, b) =>
  a.left < b.left + b.width && b.left < a.left + a.width && a.top < b.top + b.height && b.top < a.top + a.height;

test('labels stay in the view, near their points, and off each other and obstacles', () => {
  const wish = fc.record({
    x: fc.integer({ min: -20, max: 420 }),
    y: fc.integer({ min: -20, max: 320 }),
    text: fc.constantFrom('3', '12', 's 1.5'),
    clearance: fc.constantFrom(0, 6),
    repeatDistance: fc.constantFrom(0, 70),
  });
  const obstacle = { left: 0, top: 220, width: 150, height: 80 };
  fc.assert(
    fc.property(fc.array(wish, { maxLength: 200, size: 'max' }), (wishes) => {
      const placed = declutter(wishes, VIEW, [obstacle]);
      placed.forEach(({ wish: { x, y }, box }, i) => {
        expect([obstacle, ...placed.slice(0, i).map((other) => other.box)].some((other) => overlap(box, other))).toBe(
          false,
        );
        expect(
          Math.min(box.left, box.top, VIEW.width - box.left - box.width, VIEW.height - box.top - box.height),
        ).toBeGreaterThanOrEqual(0);
        expect(overlap(box, { left: x - 7, top: y - 7, width: 14, height: 14 })).toBe(true);
      });
    }),
  );
});

test('two labels of one point take different sides, and a near repeat is dropped', () => {
  const at = (x, text) => ({ x, y: 100, text, clearance: 6, repeatDistance: 70 });
  const wishes = [at(100, '3'), at(100, 's 4'), at(160, '3'), at(200, '3')];
  expect(declutter(wishes, VIEW).map(({ wish }) => wishes.indexOf(wish))).toEqual([0, 1, 3]);
});
