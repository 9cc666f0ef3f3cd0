import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { argumentFor, selectionText } from '../../../src/language/editing/arguments';
import { factsOf } from '../../../src/language/editing/facts';
import { selectionAt, spansOf } from '../../../src/language/editing/places';
import { reselect } from '../../../src/language/editing/reselect';
import { keyOf } from '../../../src/language/editing/selection';
import { OPERATIONS } from '../../../src/operations/table';
import { BOX, boxWith, shown } from '../support';
import { fileOf, of } from './support';

const TEXT = `${boxWith('crease a b c  # sharp', 'corner g h', 'hole lid 2')}let fine = subdivide(box)\nshow fine, [flip(fine)]\n`;
const file = fileOf(TEXT);
const keys = (selection) => selection && [selection.kind, selection.items.map(keyOf).sort()];

describe('from the editor to the model', () => {
  const at = (from, to = from) => ({ start: TEXT.indexOf(from), end: TEXT.indexOf(to) });

  it.each([
    [[at('(1, 1, -1)')], of('vertices', 'c')],
    [[at('face b c g')], of('faces', '3')],
    [[at('walls')], of('faces', '2 3 4 5')],
    [[at('# sharp')], of('edges', 'ab bc')],
    [[at('corner')], of('vertices', 'g h')],
    [[at('hole')], of('faces', '1 2')],
    [[at('  vertex b', '  vertex d')], of('vertices', 'b c')],
    [[at('vertex h', 'face e')], of('vertices', 'h')],
    [[at('vertex e'), at('vertex a')], of('vertices', 'a e')],
    [[at('cage', 'show')], undefined],
    [[at('subdivide')], undefined],
  ])('%j', (ranges, selection) => expect(selectionAt(file, ranges)).toEqual(selection));

  it('selects nothing in a block that has lost a line', () => {
    const start = BOX.indexOf('vertex c');
    expect(selectionAt(fileOf(BOX.replace('vertex b (1', 'vertex b (x')), [{ start, end: start }])).toBeUndefined();
  });
});

describe('from the model to the editor', () => {
  it.each([
    [of('vertices', 'c'), ['vertex c (1, 1, -1)']],
    [of('faces', '1'), ['face e f g h as lid']],
    [of('edges', 'cb'), ['crease a b c']],
    [of('edges', 'ef'), ['face a b f e as walls', 'face e f g h as lid']],
    [of('vertices', 'a', 'fine'), ['let fine = subdivide(box)']],
    [of('faces', '7', '[flip(fine)][0]'), ['[flip(fine)]']],
  ])('%j', (selection, lines) => {
    expect(spansOf(file, selection).map(({ start, end }) => TEXT.slice(start, end))).toEqual(lines);
  });

  it('tells what can be done', () => {
    expect(factsOf(file, of('edges', 'bc'))).toMatchObject({
      title: 'edge b c',
      points: [
        [1, -1, -1],
        [1, 1, -1],
      ],
      sharpness: '10',
      movable: true,
      note: undefined,
    });
    expect(factsOf(file, of('faces', '0', 'fine')).note).toMatch(/^In .base.\. Computed/);
    expect(factsOf(file, of('faces', '0 1', 'fine'))).toMatchObject({ movable: false, bakeable: true });
    expect(factsOf(fileOf(BOX.replace('(1, 1, 1)', '(1, 1, pi)')), of('faces', '1')).note).toMatch(/expressions/);
  });
});

describe('changing the selection', () => {
  it.each([
    [of('edges', 'ab bc'), { how: 'toggle', selection: of('edges', 'ba') }, of('edges', 'bc')],
    [of('edges', 'ab'), { how: 'toggle', selection: of('faces', '1') }, of('faces', '1')],
    [of('faces', '1'), { how: 'toggle', selection: of('faces', '1') }, undefined],
    [undefined, { how: 'replace', selection: of('edges', 'ag') }, undefined],
    [undefined, { how: 'replace', selection: of('faces', '6') }, undefined],
    [of('vertices', 'a'), { how: 'step', by: -1, keep: true }, of('vertices', 'a h')],
    [of('faces', '1 2'), { how: 'convert', kind: 'edges' }, of('edges', 'ab bf fg gh he ea')],
    [of('vertices', 'a b c'), { how: 'convert', kind: 'edges' }, of('edges', 'ab bc')],
    [of('vertices', 'a'), { how: 'convert', kind: 'edges' }, of('edges', 'ab ad ae')],
    [of('edges', 'ab'), { how: 'convert', kind: 'faces' }, of('faces', '0 2')],
    [of('edges', 'ab'), { how: 'loop' }, of('edges', 'ab bc')],
    [of('edges', 'ef'), { how: 'loop' }, of('edges', 'ef')],
  ])('%j %j', (before, change, after) => expect(keys(reselect(file, before, change))).toEqual(keys(after)));

  it('takes a loop round a refined box in one plane, or up to the corners', () => {
    const refined = fileOf(`${BOX}let fine = subdivide(with_scheme(box, bilinear), 2)`);
    const { positions } = refined.cageOf('fine');
    const vertexAt = (point) =>
      [...Array(positions.length / 3).keys()].find((v) => point.every((x, axis) => positions[3 * v + axis] === x));
    const loopFrom = (...ends) => {
      const loop = reselect(refined, { shape: 'fine', kind: 'edges', items: [ends.map(vertexAt)] }, { how: 'loop' });
      return [loop.items.length, new Set(loop.items.flat().map((v) => positions[3 * v + 2]))];
    };
    expect(loopFrom([0, 1, 0.5], [0.5, 1, 0.5])).toEqual([16, new Set([0.5])]);
    expect(loopFrom([0, 1, 1], [0.5, 1, 1])).toEqual([4, new Set([1])]);
  });

  it('takes a loop along a boundary', () => {
    const open = fileOf(BOX.replace(/.*lid\n/, ''));
    expect(keys(reselect(open, of('edges', 'ef'), { how: 'loop' }))).toEqual(keys(of('edges', 'ef fg gh he')));
  });
});

describe('a selection as an argument', () => {
  it.each([
    ['extrude', of('faces', '1'), 'faces: lid'],
    ['extrude', of('faces', '3 1 2'), 'faces: [3, lid, 2]'],
    ['extrude', of('faces', '5 4 3 2 0'), 'faces: [walls, base]'],
    ['extrude', of('vertices', 'e f g h'), 'faces: lid'],
    ['extrude', of('vertices', 'e f'), undefined],
    ['crease', of('edges', 'bc gh ab'), 'edges: [[a, b, c], [g, h]]'],
    ['crease', of('vertices', 'a b'), 'vertices: [a, b]'],
    ['translate', of('faces', '1'), 'vertices: [e, f, g, h]'],
    ['subdivide', of('faces', '1'), undefined],
  ])('%s of %j', (name, selection, expected) => {
    const operation = OPERATIONS.find((entry) => entry.name === name);
    const argument = argumentFor(operation, file.cageOf('box'), selection);
    expect(argument && `${argument.name}: ${argument.text}`).toBe(expected);
  });

  it('reads back as the same elements, whatever the names', () => {
    const groups = fc.array(fc.constantFrom('', ' as a', ' as x', ' as x y', ' as "a b"', ' as "if"', ' as box'), {
      minLength: 6,
      maxLength: 6,
    });
    const some = fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 1 });
    fc.assert(
      fc.property(groups, some, (names, indices) => {
        const left = [...names];
        const text = BOX.replace(/ as \w+/g, () => left.pop());
        const items = indices.map((index) => [index]);
        const [faces, vertices] = (['faces', 'vertices'] as const).map((kind) =>
          selectionText(shown(text), kind, items),
        );
        const result = shown(`${text}show crease(group(box, ${faces}, "chosen"), vertices: ${vertices})`);
        expect([...result.groups.get('chosen')]).toEqual(indices.toSorted());
        expect([...result.corners.vertices].sort()).toEqual(indices.toSorted());
      }),
    );
  });
});
