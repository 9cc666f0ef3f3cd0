import { expect, test } from 'vitest';
import { labelOf, MARK_KINDS } from '../../src/scene/scene';
import { BOX } from '../e2e/support/models';
import { atLevel, connect, pointsOf, sheet } from './support';

function marksOf(text: string, level = 2) {
  const { markKinds, markValues, markPoints, markCagePoints } = connect()(text, atLevel(level)).buffers;
  return [...markKinds].map((index, mark) => ({
    kind: MARK_KINDS[index],
    label: labelOf(MARK_KINDS[index], markValues[mark]),
    point: pointsOf(markPoints)[mark],
    onCage: pointsOf(markCagePoints)[mark],
  }));
}

const near = (point: number[]) => point.map((x) => expect.closeTo(x, 5));

test('a crease is drawn on its limit curve, the cubic B-spline of its vertices', () => {
  // On the square with corners at 1, the spline's knots are at 2/3 and its midpoints at 11/12.
  const marks = marksOf(BOX);
  expect(marks).toContainEqual({ kind: 'lowValence', label: '3', point: near([2 / 3, 2 / 3, 0]), onCage: [1, 1, 0] });
  expect(marks).toContainEqual({ kind: 'sharp', label: 's ∞', point: near([11 / 12, 0, 0]), onCage: [1, 0, 0] });
  const curve = pointsOf(connect()(BOX, atLevel(3)).buffers.sharpCurves);
  expect(curve).toHaveLength(2 * 4 * 8);
  for (const [x, y, z] of curve) {
    expect(z).toBeCloseTo(0, 6);
    expect(Math.abs(Math.hypot(x, y) - 0.93)).toBeLessThan(0.014);
  }
});

test('corners and semi-sharp creases carry their sharpness', () => {
  const tagged = marksOf(BOX, 0).filter(({ kind }) => kind === 'corner' || kind === 'semiSharp');
  expect(tagged.map(({ label }) => label)).toEqual(['s 4', 's 1.5', 's 1.5', 's 1.5', 's 1.5']);
});

test('a boundary is judged by its own regular valence', () => {
  expect(marksOf(sheet(3))).toEqual([]);
  const notched = sheet(2).replace('face p1_1 p2_1 p2_2 p1_2', '');
  expect(marksOf(notched)).toEqual([
    expect.objectContaining({ kind: 'boundaryValence', label: '4', onCage: [1, 1, 0] }),
  ]);
});

test('valence 5 is high for quads and low for triangles', () => {
  const rim = [0, 1, 2, 3, 4];
  const vertices = rim.map((i) => `vertex r${i} (cos(${i} * 0.4 * pi), sin(${i} * 0.4 * pi), 0)\n`).join('');
  const faces = rim.map((i) => `face hub r${i} r${(i + 1) % 5}\n`).join('');
  const hubKind = (scheme) =>
    marksOf(`cage fan {\nscheme ${scheme}\nvertex hub (0, 0, 1)\n${vertices}${faces}}`).find(
      ({ label }) => label === '5',
    ).kind;
  expect([hubKind('catmull_clark'), hubKind('loop')]).toEqual(['highValence', 'lowValence']);
});

test('where there is no surface, marks stay on the cage', () => {
  const marks = marksOf(sheet(3, undefined, 'boundary none\ncorner p0_0 sharpness 2\ncrease p0_0 p1_0'));
  expect(marks.length).toBeGreaterThan(1);
  for (const { point, onCage } of marks) expect(point).toEqual(onCage);
});
