import { describe, expect, test } from 'vitest';
import { checkCage } from '../../src/mesh/validate';
import { UNWATCHED } from '../../src/numerics/task';
import { add } from '../../src/numerics/vector';
import { join, removeFaces, weld } from '../../src/modeling/combine';
import { fair } from '../../src/modeling/fairing';
import { interpolate } from '../../src/modeling/interpolation/interpolate';
import { mirror } from '../../src/modeling/mirror';
import { thicken } from '../../src/modeling/thicken';
import { rotate, scaleCage, translate } from '../../src/modeling/transform';
import { createCurve } from '../../src/splines/curve';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { subdivide } from '../../src/subdivision/subdivide';
import { expectNear } from '../support/geometry';
import { lofted, measureCurves, path, star } from '../support/lofted';
import { grid, range } from '../support/shapes';

const sheet = lofted(
  grid(4, 4, () => 0),
  [path([10, 11, 12, 13, 14]), path([0, 5, 10, 15, 20])],
);

function withSource(scheme) {
  const curve = createCurve(Float64Array.of(0, 2, 0, 1, 2, 1, 4, 2, 0), { scheme });
  const intervals = Float64Array.from(range(4).flatMap((k) => [k / 4, (k + 1) / 4]));
  const across = range(5).map((k) => (k === 2 ? [0, 0, 1] : undefined));
  return { ...sheet, scheme: 'combined', curves: [{ ...sheet.curves[0], source: { curve, intervals, across } }] };
}

const refusal = (code) => expect.objectContaining({ code });

describe('editing a cage that carries curves', () => {
  test('joined cages keep their surfaces', () => {
    const { cage } = star(5, { size: 2 });
    const both = join([cage, translate(cage, [9, 0, 0])], UNWATCHED);
    const [own, copy] = [0, 20].map((patch) => limitSurfaceOf(both).evaluate(patch, 0.3, 0.2).position);
    expectNear(own, limitSurfaceOf(cage).evaluate(0, 0.3, 0.2).position, 1e-14);
    expectNear(copy, add(own, [9, 0, 0]), 1e-13);
  });

  test('mirroring and welding leave one curve on the seam', () => {
    const plane = { axis: [1, 0, 0], about: [0, 0, 0], tolerance: 1e-9, name: 'image' };
    const image = scaleCage(sheet, [-1, 1, 1], {}, UNWATCHED);
    const welded = weld(join([sheet, image], UNWATCHED), 1e-9, undefined, UNWATCHED);
    for (const cage of [mirror(sheet, plane, UNWATCHED).cage, welded]) {
      expect(cage.curves).toHaveLength(3);
      expect(checkCage(cage)).toEqual([]);
      expect(measureCurves(cage, [0.4]).gap).toBeLessThan(1e-14);
    }
  });

  test('faces may go unless a curve loses an edge', () => {
    expect(removeFaces(sheet, [3], UNWATCHED).curves[0].vertices).toEqual([9, 10, 11, 12, 13]);
    expect(() => removeFaces(sheet, [5, 9], UNWATCHED)).toThrow(refusal('breaks-curve'));
  });

  test('an exact curve follows a motion of the whole, and its differences only turn', () => {
    const { source } = rotate(translate(withSource('through'), [0, 0, 5]), [1, 0, 0], 90).curves[0];
    expectNear(source.curve.positions.subarray(0, 3), [0, -5, 2], 1e-14);
    expectNear(source.across[2], [0, -1, 0], 1e-14);
    expect(scaleCage(withSource('bezier'), [1, 1, 3], {}, UNWATCHED).curves[0].source.curve.positions[5]).toBe(3);
  });

  test('an exact curve is not bent out of shape', () => {
    expect(() => scaleCage(withSource('through'), [1, 1, 3], {}, UNWATCHED)).toThrow(refusal('breaks-curve'));
    expect(() => translate(withSource('through'), [0, 0, 1], [12])).toThrow(refusal('breaks-curve'));
  });

  test('steps that know nothing of curves refuse', () => {
    for (const step of [
      () => interpolate(sheet),
      () => fair(sheet, {}, UNWATCHED),
      () => thicken(sheet, 1, 0, UNWATCHED),
    ])
      expect(step).toThrow(refusal('has-curves'));
  });

  test.each(['catmull_clark', 'doo_sabin', 'biquartic', 'four_point'])('%s drops idle curves in a step', (scheme) => {
    expect(checkCage(subdivide({ ...sheet, scheme }, 1))).toEqual([]);
  });
});
