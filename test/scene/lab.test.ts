import { expect, test } from 'vitest';
import { UNWATCHED } from '../../src/numerics/task';
import { drawShape } from '../../src/scene/drawing';
import { inspect } from '../../src/scene/inspection';
import { answerAboutCage, answerQuestion } from '../../src/scene/lab/answers';
import { shape, svgText } from '../../src/scene/lab/figure';
import { boxWith, evaluate } from '../language/support';

const cageOf = (text) => evaluate(text).shown[0].shape;

test('the panel answers for each side of the selected vertex, the worst first', () => {
  const cage = cageOf(boxWith('crease e f g h e'));
  const answerFor = (kind, index) => answerAboutCage('box', cage, { shape: 'box', kind, items: [[index]] }, UNWATCHED);
  const { place, question, sheets } = answerFor('vertices', 6);
  expect([place, question]).toEqual(['vertex g of box', { scheme: 'catmull_clark', kind: 'crease', valence: 2 }]);
  expect(sheets.map(({ verdict, picture }) => [verdict.status, !!picture])).toEqual([
    ['inconclusive', false],
    ['smooth', true],
  ]);
  // The centre of a quad is regular, so an extraordinary vertex stands in.
  expect(answerFor('faces', 0)).toMatchObject({ place: 'vertex a of box', question: { kind: 'smooth', valence: 3 } });
});

test("the panel's controls may hold anything", () => {
  const ask = (change) => () => answerQuestion({ scheme: 'loop', kind: 'smooth', valence: 5, ...change }, UNWATCHED);
  expect(ask({ kind: 'round' })).toThrow(/must be smooth, boundary/);
  expect(ask({ valence: 4.5 })).toThrow(/from 3 to 1000/);
  expect(ask({ scheme: 'loop(alpha: x)' })).toThrow(/'alpha' is standard/);
});

test('text in a figure stays text', () => {
  expect(svgText(shape('svg', { id: '"' }, '<b>&'))).toContain('id="&#34;">&#60;b&#62;&#38;</svg>');
});

test('a surface without second derivatives is not painted as flat', () => {
  const painted = (scheme) => {
    const cage = cageOf(`let ring = with_scheme(torus(sides: 4, tube_sides: 4), ${scheme})`);
    const drawing = drawShape({ name: 'ring', shape: cage }, { level: 0 }, undefined, UNWATCHED);
    const { facts, buffers } = inspect({ shape: cage }, drawing, { paint: 'mean' }, undefined, UNWATCHED);
    return [facts.isRough, buffers.fieldValues.length];
  };
  expect(painted('four_point')).toEqual([true, 0]);
  expect(painted('catmull_clark')).toEqual([undefined, 16]);
});
