import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyEdits } from '../../../src/language/editing/layout';
import { setSharpness, sharpnessOf } from '../../../src/language/editing/sharpness';
import { BOX, boxWith, shown } from '../support';
import { commentsOf, fileOf, newLines, of } from './support';

const set = (text, selection, sharpness) => applyEdits(text, setSharpness(fileOf(text), selection, sharpness).edits);
const EDGES = 'ab bc cd ad ef fg gh eh ae bf cg dh'.split(' ');

/** By name, with later tags over earlier ones. */
function tagsOf(cage, kind) {
  const { vertices, sharpness } = kind === 'edges' ? cage.creases : cage.corners;
  const size = kind === 'edges' ? 2 : 1;
  const nameOf = (i) => [...vertices.subarray(size * i, size * (i + 1))].map((v) => cage.vertexNames[v]).sort();
  const tags = new Map([...sharpness].map((value, i) => [nameOf(i).join(''), value]));
  return Object.fromEntries([...tags].filter(([, value]) => value > 0));
}

describe('setting sharpness in a block', () => {
  it.each([
    [[], 'cd ab da bc', '10', ['crease c d a b c']],
    [['crease a b c sharpness 2  # why'], 'ab bc', '3.5', ['crease a b c sharpness 3.5  # why']],
    [['crease a b c sharpness 2'], 'ab bc', '∞', ['crease a b c']],
    [['crease a b c'], 'ab bc', '1 + 1', ['crease a b c sharpness 1 + 1']],
    [['crease a b c d a # rim'], 'bc', '2', ['crease c d a b # rim', 'crease b c sharpness 2']],
    [['crease c d a b', 'crease b c sharpness 2'], 'bc', '10', ['crease c d a b c']],
    [['crease a b c d sharpness 1'], 'bc', '0', ['crease a b sharpness 1', 'crease c d sharpness 1']],
    [['crease a b sharpness 2'], 'bc ea', '2.0', ['crease e a b c sharpness 2']],
    [['crease a b', 'corner g'], 'ab', '0', ['corner g']],
    [['crease a b  # why'], 'ab', '0', ['# why']],
    [['crease a  b   c'], 'ab', '12', ['crease a  b   c']],
    [
      ['corner a b sharpness 3', 'crease a b'],
      'b',
      '1',
      ['corner a sharpness 3', 'corner b sharpness 1', 'crease a b'],
    ],
    [['corner a'], 'g h', '10', ['corner a g h']],
  ])('%j with %s at %s', (before, names, sharpness, after) => {
    const selection = of(names[1]?.trim() ? 'edges' : 'vertices', names);
    expect(set(boxWith(...before), selection, sharpness)).toBe(boxWith(...after));
  });

  it('sharpens the outline of faces', () => {
    expect(tagsOf(shown(set(BOX, of('faces', '1'), '2')), 'edges')).toEqual({ ef: 2, fg: 2, gh: 2, eh: 2 });
  });

  it('wraps a long loop', () => {
    const ring = Array.from({ length: 40 }, (_, i) => i);
    const vertices = ring.map((i) => `  vertex v${i} (cos(${i} / 7), sin(${i} / 7), 0)\n`).join('');
    const text = `cage disc {\n${vertices}  face v${ring.join(' v')}\n}\n`;
    const edited = set(text, of('faces', '0', 'disc'), '1');
    expect(newLines(text, edited).map((line) => line.match(/v\d+/g)!.length)).toEqual([17, 17, 9]);
    expect(Object.keys(tagsOf(shown(edited), 'edges'))).toHaveLength(40);
  });

  it.each(['-1', '2 # x', '2\nshow box', '1 }', '(', ''])('refuses %j', (sharpness) => {
    expect(() => set(BOX, of('edges', 'ab'), sharpness)).toThrow(/sharpness/i);
  });

  it('reads it back as it is written', () => {
    const file = fileOf(`param s = 2\n${boxWith('crease a b c sharpness s', 'crease b c d')}`);
    const read = (names) => sharpnessOf(file, of('edges', names));
    expect(['ba', 'bc cd', 'ab bc', 'ef'].map(read)).toEqual(['s', '10', '', '0']);
  });

  it('changes the chosen tags, and nothing else', () => {
    const suffix = fc.constantFrom('', ' sharpness 0', ' sharpness 2', '  sharpness s', ' sharpness 11');
    const chain = fc.constantFrom('a b', 'b a', 'a b c d a', 'e f g h e', 'a e f b a d', 'c g  h', 'a b a', 'd h e a');
    const line = fc
      .tuple(fc.boolean(), chain, suffix, fc.constantFrom('', '', ' # one', '    # two'))
      .map(([isCrease, ...parts]) => `${isCrease ? 'crease' : 'corner'} ${parts.join('')}`);
    const selection = fc.oneof(
      fc.tuple(fc.constant('edges' as const), fc.shuffledSubarray(EDGES, { minLength: 1 })),
      fc.tuple(fc.constant('vertices' as const), fc.shuffledSubarray([...'abcdefgh'], { minLength: 1 })),
    );
    const layout = fc.constantFrom(
      (text) => text,
      (text) => text.replaceAll('\n', '\r\n'),
      (text) => text.replace(/(\n[^#\n]*)\n}/, '$1 }'),
    );
    const value = fc.constantFrom(['0', 0], ['2', 2], ['s', 3], ['0.5', 0.5], ['10', Infinity]);
    fc.assert(
      fc.property(fc.array(line, { maxLength: 5 }), selection, value, layout, (lines, [kind, names], [s, n], lay) => {
        const text = lay(`param s = 3\n${boxWith(...lines)}`);
        const chosen = of(kind, names.join(' '));
        const edited = set(text, chosen, s);
        const [before, after] = [shown(text), shown(edited)];

        const expected = Object.entries({ ...tagsOf(before, kind), ...Object.fromEntries(names.map((x) => [x, n])) });
        expect(tagsOf(after, kind)).toEqual(Object.fromEntries(expected.filter(([, sharpness]) => sharpness !== 0)));
        const [field, keyword] = kind === 'edges' ? ['creases', 'crease'] : ['corners', 'corner'];
        expect({ ...after, [field]: 0 }).toEqual({ ...before, [field]: 0 });
        const rest = (version) =>
          version.replace(new RegExp(`${keyword}[^#}\r\n]*`, 'g'), '').split(/\s*\n\s*|\s+(?=})/);
        expect(rest(edited)).toEqual(rest(text));
        expect(commentsOf(edited)).toEqual(commentsOf(text));
        expect(new Set(edited.match(/\r?\n/g)).size).toBe(1);
        expect(set(edited, chosen, s)).toBe(edited);
      }),
      { numRuns: 150 },
    );
  });
});

describe('setting sharpness on a computed shape', () => {
  it('adds one call, and then changes that', () => {
    const text = `${BOX}let big = scale(box, 2)\nshow big\n`;
    const once = set(text, of('edges', 'ab bc', 'big'), '2');
    expect(newLines(text, once)).toEqual([
      'let big_creased = crease(big, edges: [[a, b, c]], sharpness: 2)',
      'show big_creased',
    ]);
    const twice = set(once, of('edges', 'ab bc', 'big_creased'), '4');
    expect(twice).toBe(once.replace('sharpness: 2', 'sharpness: 4'));
    expect(tagsOf(shown(twice), 'edges')).toEqual({ ab: 4, bc: 4 });
  });
});
