import { expect, it } from 'vitest';
import { placesIn } from '../../../src/language/lines';
import { applyEdits } from '../support';
import { at } from './support';

const TEXT = `# Two lines
# of comment
param h = 1
cage c {
  vertex a (0, 0, h)
  vertex b (1, 0, 0)
  vertex d (0, 1, 0)

  face a b d as top
}
let f = t => sin(t)
let fit = interpolate(
  c, method: fair, vertices: [top, c.a], membrane: f(c.b.x)
)
let half =
`;

it('outlines definitions, with the vertices and groups of a cage', () => {
  const brief = ({ kind, name, detail, children }) => [
    `${kind} ${name}: ${detail.slice(0, 20)}`,
    ...children.flatMap(brief),
  ];
  expect(at(TEXT).service.outline().map(brief)).toEqual([
    ['param h: 1'],
    [
      'shape c: 3 vertices, 1 face',
      'vertex a: (0, 0, h)',
      'vertex b: (1, 0, 0)',
      'vertex d: (0, 1, 0)',
      'group top: 1 face',
    ],
    ['function f: t => sin(t)'],
    ['shape fit: interpolate( c, meth'],
    ['variable half: '],
  ]);
});

it.each(['\n', '\r\n'])('folds comments, blocks, runs of lines and long calls, with %j', (newline) => {
  const { service, text } = at(TEXT.replaceAll('\n', newline));
  const lines = service
    .folds()
    .map(({ start, end }) => [start, end].map((offset) => placesIn(text)(offset).line).join('-'));
  expect(lines).toEqual(['1-2', '4-9', '5-7', '12-13']);
});

it('colours each name by what it means', () => {
  const coloured = at(TEXT)
    .service.colours()
    .map(({ start, end, colour }) => `${TEXT.slice(start, end)}:${colour}`);
  expect(coloured.join(' ')).toBe(
    'h:param c:shape a:vertex h:param f:function t:variable sin:function t:variable fit:shape interpolate:operation ' +
      'c:shape method:parameter fair:option vertices:parameter top:group c:shape a:vertex membrane:parameter ' +
      'f:function c:shape b:vertex x:property half:variable',
  );
});

it('formats, or says what is in the way', () => {
  expect(applyEdits('let  a=1', at('let  a=1').service.format().edits)).toBe('let a = 1\n');
  expect(at(TEXT).service.format()).toMatchObject({ edits: [], obstacle: { code: 'syntax' } });
});
