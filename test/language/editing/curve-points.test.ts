import { describe, expect, it } from 'vitest';
import { choose } from '../../../src/language/editing/choose';
import { planPointMove } from '../../../src/language/editing/curve-points';
import { applyEdits } from '../../../src/language/editing/layout';
import { moveEdits } from '../../../src/language/editing/shift';
import { fileOf, newLines } from './support';

/** Picks the point of the shown shape at a place, and lifts it by 0.25. */
function lift(text, place) {
  const file = fileOf(text);
  const [{ name, curvePoints }] = file.model.shown;
  const point = curvePoints.findIndex(({ position }) => String(position) === String(place));
  const picked = { shape: name, kind: 'vertices', ofCurves: true, items: [[point]] };
  const { selection } = choose(file, { change: { how: 'replace', selection: picked } });
  const after = applyEdits(text, moveEdits(text, planPointMove(file, selection), [0, 0, 0.25]));
  const { diagnostics, shown } = fileOf(after).model;
  expect(diagnostics).toEqual([]);
  expect(shown[0].curvePoints).toHaveLength(curvePoints.length);
  expect(shown[0].curvePoints[point].position).toEqual([place[0], place[1], place[2] + 0.25]);
  return { selection, lines: newLines(text, after) };
}

const lens = (first, second, before = '') => `${before}
let left = curve([(0, 0, 0), (1, 1, 0), ${first}])
let right = curve([(0, 0, 0), (1, -1, 0), ${second}])
let lines = network([left, right])`;

describe("moving a curve's point", () => {
  it('edits the definition of a point that curves share by name, once', () => {
    const { selection, lines } = lift(lens('tip', 'tip', 'let tip = (2, 0, 0)'), [2, 0, 0]);
    expect(selection).toMatchObject({ title: 'point tip', movable: true, note: undefined });
    expect(lines).toEqual(['let tip = (2, 0, 0.25)']);
  });

  it('moves all points that are written at one place', () => {
    expect(lift(lens('(2, 0, 0)', '(2, 0, 0)'), [2, 0, 0]).lines).toHaveLength(2);
  });

  it.each(['left.end', 'left.at(1)', '(left.end.x, left.end.y, left.end.z)'])('lets %s follow', (second) => {
    expect(lift(lens('(2, 0, 0)', second), [2, 0, 0]).lines).toEqual([
      'let left = curve([(0, 0, 0), (1, 1, 0), (2, 0, 0.25)])',
    ]);
  });

  it.each([
    ['(2, 0, h)', '(2, 0, h + 0.25)'],
    ['2 * (1, 0, h)', '2 * (1, 0, h) + (0, 0, 0.25)'],
    ['lerp((1, 0, 0), (3, 0, 0), 0.5)', 'lerp((1, 0, 0), (3, 0, 0), 0.5) + (0, 0, 0.25)'],
  ])('adds to %s, and says so', (written, moved) => {
    const { selection, lines } = lift(lens('tips[0]', 'tips[0]', `param h = 0\nlet tips = [${written}]`), [2, 0, 0]);
    expect(lines).toEqual([`let tips = [${moved}]`]);
    expect(selection.note).toBe('A move adds to the expressions.');
  });

  it('says when the same text makes other points', () => {
    const text = 'let lines = network([curve([(0, 0, 0), (1, s, 0), (2, 0, 0)]) for s in [-1, 1]])';
    expect(lift(text, [1, 1, 0]).selection.note).toMatch(/moves 1 other point too/);
  });

  it('moves a circle by its centre', () => {
    expect(lift('let rim = circle((1, 2, 3), 1)', [1, 2, 3]).lines).toEqual(['let rim = circle((1, 2, 3.25), 1)']);
  });

  it("follows the editor's cursor, and steps from point to point", () => {
    const text = lens('(2, 0, 0)', '(2, 0, 0)');
    const [file, start] = [fileOf(text), text.indexOf('1, 1, 0')];
    const { selection } = choose(file, { ranges: [{ start, end: start }] });
    expect(selection).toMatchObject({ shape: 'lines', points: [[1, 1, 0]] });
    const next = choose(file, { selection, change: { how: 'step', by: 1, keep: false } });
    expect(next.spans.map((span) => text.slice(span.start, span.end))).toEqual(['(2, 0, 0)', '(2, 0, 0)']);
  });

  it('refuses a selection that the file has lost, and the points of a computed curve', () => {
    const file = fileOf('let rim = translate(circle((0, 0, 0), 1), (0, 0, 1))');
    const selection = { shape: 'rim', kind: 'vertices', items: [[0]] };
    expect(() => planPointMove(file, { ...selection, ofCurves: true })).toThrow(/Select again/);
    expect(() => choose(file, { change: { how: 'replace', selection } })).toThrow(/is computed/);
  });
});
