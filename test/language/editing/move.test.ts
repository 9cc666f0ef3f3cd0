import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyEdits } from '../../../src/language/editing/layout';
import { planMove, planSlide } from '../../../src/language/editing/plans';
import { moveEdits, slideEdits, snapped } from '../../../src/language/editing/shift';
import { BOX, evaluate, shown } from '../support';
import { commentsOf, fileOf, newLines, of } from './support';

const HEAD = 'param w = 0.25\nlet p = (1, 2, 3)\n';
const move = (text, selection, by) => applyEdits(text, moveEdits(text, planMove(fileOf(text), selection), by));

describe('moving', () => {
  it.each([
    ['(0.1,2.50 ,  3e0)  # kept', [0.2, 0, 0], '(0.3,2.50 ,  3e0)  # kept'],
    ['(-0.2, 1e-7, 0)', [0.2, 1e-8, -1], '(0, 1.1e-7, -1)'],
    ['(w, w + 1, w - 0.5)', [-0.5, 0.1, 0.5], '(w - 0.5, w + 1.1, w)'],
    ['(-2.4 + w, 2 - w, 2 * w)', [0.1, 0.1, 0.1], '(-2.3 + w, 2.1 - w, 2 * w + 0.1)'],
    ['(1 if w > 0 else 2, -2 ^ 2, 0)', [1, 1, 0], '((1 if w > 0 else 2) + 1, -2 ^ 2 + 1, 0)'],
    ['p', [0, 0.5, 0], 'p + (0, 0.5, 0)'],
    ['p + (0, 0.5, 0)', [0, -0.5, 0], 'p'],
    ['p + (w, 0, 0)', [1, 1, 0], 'p + (w + 1, 1, 0)'],
  ])('%s by %j', (before, by, after) => {
    const withPoint = (point) => HEAD + BOX.replace('(-1, -1, -1)', point);
    expect(move(withPoint(before), of('vertices', 'a'), by)).toBe(withPoint(after));
  });

  it('keeps comments that line up in their column', () => {
    const text = BOX.replace('(-1, -1, -1)', '$&      # one').replace('(1, -1, -1)', '$&       # two');
    expect(newLines(text, move(text, of('vertices', 'a'), [0.25, 0, 0]))).toEqual(['vertex a (-0.75, -1, -1)   # one']);
  });

  it('reaches through a computed shape to the vertices that came unmoved from a block', () => {
    const text = `${BOX}let tower = extrude(box, lid, 1)\nlet fine = subdivide(box)\n`;
    expect(newLines(text, move(text, of('vertices', 'b', 'tower'), [1, 0, 0]))).toEqual(['vertex b (2, -1, -1)']);
    expect(() => move(text, of('vertices', 'b', 'fine'), [1, 0, 0])).toThrow(/Bake it/);
  });

  it('refuses a block with a faulty line, whose numbers cannot be trusted', () => {
    expect(() => move(BOX.replace('(1, -1, -1)', '(1, -1, oops)'), of('vertices', 'c'), [1, 0, 0])).toThrow(/Mend/);
  });

  const number = fc.integer({ min: -3000, max: 3000 }).map((n) => String(n / 1000));
  const coordinate = fc
    .tuple(number, fc.constantFrom('N', 'N', 'w', 'w + N', 'w-N', 'N - w', 'N * w', '-w', '(N)', 'w if w > 1 else N'))
    .map(([value, form]) => form.replace('N', value));
  const point = fc
    .tuple(
      fc.tuple(coordinate, coordinate, coordinate),
      fc.constantFrom(', ', ',', ' ,\t', ', # inside\n    '),
      fc.constantFrom('T', 'T', 'T', 'p + T', 'p - T', '2 * T', '(T)', 'p if w > 1 else T'),
      fc.constantFrom('', ' # note', '     # (1, 2, 3)'),
    )
    .map(([items, comma, form, comment]) => form.replace('T', `(${items.join(comma)})`) + comment);
  const step = fc.oneof(fc.constant(0), fc.integer({ min: -500, max: 500 })).map((n) => n / 100);

  it('changes the chosen coordinates by the step, and nothing else', () => {
    const points = fc.array(point, { minLength: 8, maxLength: 8 });
    const names = fc.shuffledSubarray([...'abcdefgh'], { minLength: 1 });
    fc.assert(
      fc.property(points, names, fc.tuple(step, step, step), fc.boolean(), (written, chosen, by, crlf) => {
        const unix = HEAD + BOX.replace(/vertex (.) .*/g, (_, v) => `vertex ${v} ${written['abcdefgh'.indexOf(v)]}`);
        const text = crlf ? unix.replaceAll('\n', '\r\n') : unix;
        const moved = move(text, of('vertices', chosen.join(' ')), by);

        // With another value of the parameter too, which shows that no expression was replaced by its value.
        for (const w of ['0.25', '7']) {
          const [before, after] = [text, moved].map((version) => shown(version.replace('0.25', w)));
          expect({ ...after, positions: 0 }).toEqual({ ...before, positions: 0 });
          before.positions.forEach((value, i) => {
            const change = chosen.includes('abcdefgh'[Math.floor(i / 3)]) ? by[i % 3] : 0;
            expect(Math.abs(after.positions[i] - value - change)).toBeLessThanOrEqual(change ? 1e-12 : 0);
          });
        }
        const others = (version) => version.split(/(?=vertex |face )/).filter((part) => !chosen.includes(part[7]));
        expect(others(moved)).toEqual(others(text));
        expect(commentsOf(moved)).toEqual(commentsOf(text));
        expect(moved.match(/\r?\n/g)).toEqual(text.match(/\r?\n/g));
        expect(moved).not.toMatch(/\.\d{4}/);
      }),
      { numRuns: 200 },
    );
  });

  it('snaps without noise', () => {
    expect([snapped(0.29, 0.1), snapped(-0.004, 0.01), snapped(1234, 100)]).toEqual([0.3, 0, 1200]);
  });
});

describe('sliders', () => {
  it.each([
    ['1.2 in 0.5..3  # tall', 0.01, 2, '2 in 0.5..3  # tall'],
    ['3 in 1..8', 1, 5, '5 in 1..8'],
    ['0 in 0..1', 0.01, 0.25, '0.25 in 0..1'],
    ['1.5 in 0..3', 0.01, 2, '2.0 in 0..3'],
    ['1 in 0..3.0', 0.01, 2, '2 in 0..3.0'],
    ['-40.5 in -180..180', 1, -0, '0.0 in -180..180'],
    ['pi in 0..tau', 0.1, 3.5, 'pi + 0.4 in 0..tau'],
    ['0.3', 0.01, 1e-7, '1e-7'],
  ])('%s', (before, step, value, after) => {
    const text = `param x = ${before}\n`;
    const plan = planSlide(fileOf(text), 'x');
    const edited = applyEdits(text, slideEdits(text, plan, value));
    expect([plan.step, edited]).toEqual([step, `param x = ${after}\n`]);
    expect(evaluate(edited).diagnostics).toEqual([]);
    if (before.includes('..')) expect(planSlide(fileOf(edited), 'x').step).toBe(step);
  });

  it('writes nothing for the value that is there', () => {
    expect(slideEdits('param x = 1.50', planSlide(fileOf('param x = 1.50'), 'x'), 1.5)).toEqual([]);
  });
});
