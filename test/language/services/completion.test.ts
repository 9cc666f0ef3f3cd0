import { describe, expect, it } from 'vitest';
import { BUILTINS } from '../../../src/language/builtins';
import { readArguments } from '../../../src/language/arguments';
import { Interpreter } from '../../../src/language/interpreter';
import { parse } from '../../../src/language/parser';
import { globalCallable, optionsOf, takesSelection } from '../../../src/language/services/callables';
import { BUILTIN_DOCS, KEYWORDS } from '../../../src/language/services/vocabulary';
import { CAGE_KEYWORDS, FILE_KEYWORDS } from '../../../src/language/syntax';
import { SCHEME_NAMES } from '../../../src/mesh/cage';
import { OPERATIONS } from '../../../src/operations/table';
import { BOX, boxWith, shown } from '../support';
import { at } from './support';

function complete(marked, options?, trigger?) {
  const { service, offset } = at(marked, options);
  return service.complete(offset, trigger);
}

const labels = (marked, options?, trigger?) => complete(marked, options, trigger).suggestions.map(({ label }) => label);

/** The last line once the suggestion is accepted. */
function accept(marked, wanted, options?) {
  const { span, suggestions } = complete(marked, options);
  const { label, snippet = label, reach = 0 } = suggestions.find(({ label }) => label === wanted);
  const text = marked.replace('|', '');
  return (text.slice(0, span.start - reach) + snippet + text.slice(span.end)).split('\n').at(-1);
}

const VERTICES = [...'abcdefgh'];
const PARTS = ['base', 'lid', 'walls', ...VERTICES];

describe('in a block', () => {
  it.each([
    ['|', CAGE_KEYWORDS],
    ['cre|', CAGE_KEYWORDS],
    ['face |', VERTICES],
    ['face a b |', [...'cdefgh']],
    ['face a b c |', [...'defgh', 'as']],
    ['face a b c as |', ['base', 'lid', 'walls']],
    ['face a b c as lid wa|', ['base', 'walls']],
    ['uv p (0, 0)\nuv q (0, 1)\nface a/|', ['p', 'q']],
    ['crease a |', ['d', 'b', 'e']],
    ['crease a b |', ['c', 'f', 'sharpness']],
    ['corner a |', [...'bcdefgh', 'sharpness']],
    ['hole |', ['base', 'lid', 'walls']],
    ['boundary |', ['edge_and_corner', 'edge_only', 'none']],
    ['scheme loop |', []],
    ['vertex |', []],
    ['vertex i (1|', []],
    ['vertex i (1.|', []],
    ['face a b # c |', []],
    ['# |', []],
  ])('%j', (line, expected) => expect(labels(boxWith(line))).toEqual(expected));

  it('offers values in a coordinate and a sharpness, though the vertex is named like a function', () => {
    for (const line of ['vertex sin (0, |)', 'crease a b sharpness |']) {
      expect(labels(`param h = 1\n${boxWith(line)}let later = 2`).slice(0, 2)).toEqual(['h', 'pi']);
    }
  });

  it('goes on in a block that is not closed', () => {
    expect(labels('cage c {\n  vertex a (0, 0, 0)\n  corner |')).toEqual(['a']);
  });
});

describe('in an expression', () => {
  it.each([
    ['|', FILE_KEYWORDS],
    ['let |', []],
    ['cage |', []],
    ['let x = box.|', [...PARTS, 'vertices', 'faces']],
    ['let same = (box)\nlet x = 1 + same.l|', [...PARTS, 'vertices', 'faces']],
    ['let x = box.a.|', ['x', 'y', 'z', 'index']],
    ['let ring = [(t, 0, 0) for t in range(3)]\nlet x = ring[0].|', ['x', 'y', 'z']],
    ['let x = box["|"]', PARTS],
    ['let x = with_scheme(box, scheme: |)', SCHEME_NAMES],
    ['let x = interpolate(\n  box,\n  method: e|\n)', ['fair', 'exact', 'similar', 'doo_sabin']],
    ['let x = rotate(box, 90, axis: x, |, vertices: lid)', ['about:']],
    ['let x = interpolate(box, vertices: ["|', PARTS],
    ['let x = [t for |', []],
    ['let x = box.lid.|', ['vertices', 'faces', 'center', 'normal', 'index']],
    ['let x = [t for t |', ['in']],
  ])('%j', (lines, expected) => expect(labels(BOX + lines)).toEqual(expected));

  it.each([
    ['let x = interpolate(box, vertices: [a, |', PARTS],
    ['let x = interpolate(cage: subdivide(box), normals: [[|]])', PARTS],
    ['let n = 1\nlet x = subdivide(|', ['box', 'n']],
    ['let x = mirror(box, axis: |', ['x', 'y', 'z']],
    ['let x = extrude(box, lid, separate: |', ['true', 'false']],
    ['let x = crease(inset(box, lid), |)', ['base', 'lid', 'walls', 'inset', 'inset_sides']],
    ['let x = crease(inset(box, lid), edges: |)', ['inset', 'base', 'lid', 'walls']],
    ['let x = subdivide(box, |)', ['levels:']],
    ['let x = [| for t in range(3)]', ['t']],
    ['let x = (u, v) => u * |', ['u', 'v']],
    ['let f = (u, v) => u\nlet x = f(v: 1, |', ['u:']],
    ['show |\nlet later = subdivide(box)', ['later', 'box']],
  ])('%j starts with the likeliest', (lines, expected) => {
    expect(labels(BOX + lines).slice(0, expected.length)).toEqual(expected);
  });

  it('offers every operation and built-in, and no definition from below', () => {
    const offered = labels(`let above = 1\nlet own = |\nlet below = 2`);
    expect(offered).toEqual(
      expect.arrayContaining(['above', ...OPERATIONS.map(({ name }) => name), ...Object.keys(BUILTINS)]),
    );
    expect(offered.filter((label) => ['own', 'below'].includes(label))).toEqual([]);
  });

  it("knows a computed shape's names from its result, and until then from its block", () => {
    const files = { 'lid.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\ng top\nf 1 2 3' };
    expect(labels('let m = import("lid.obj")\nshow m.|', { files })).toEqual([
      'top',
      'v0',
      'v1',
      'v2',
      'vertices',
      'faces',
    ]);
    expect(labels(`${BOX}let fit = interpolate(box)\nshow fit.|`, { evaluated: false })).toEqual([
      ...PARTS,
      'vertices',
      'faces',
    ]);
  });

  it('writes each suggestion as its place needs', () => {
    const panel = BOX.replace('lid', '"top panel"');
    expect(accept(`${panel}let x = box.t|`, 'top panel')).toBe('let x = box["top panel"]');
    expect(accept(`${panel}let x = box["t|o"]`, 'top panel')).toBe('let x = box["top panel"]');
    expect(accept(`${panel}show interpolate(box, vertices: |)`, 'top panel')).toMatch(/: "top panel"\)$/);
    expect(accept(`${BOX}show sub|`, 'subdivide')).toBe('show subdivide($0)');
    expect(accept(`${BOX}show su|b(box)`, 'subdivide')).toBe('show subdivide(box)');
    expect(accept(`${BOX}show subdivide(box, le|: 2)`, 'levels:')).toBe('show subdivide(box, levels: 2)');
  });

  it('keeps quiet when a sign is typed that calls for nothing', () => {
    for (const [line, sign] of [
      ['param h = 1 in 0..|', '.'],
      ['let x = 1 /|', '/'],
      ['let x = "a"|', '"'],
    ]) {
      expect(labels(line, {}, sign)).toEqual([]);
    }
    expect(labels(`${BOX}show box.|`, {}, '.')).toContain('lid');
  });
});

it('offers folders and the files that can be imported', () => {
  const folders = { '': ['parts/', 'notes.txt', 'b.cage', '.git/', 'a.OBJ'], 'parts/': ['$lid.obj'] };
  const listFolder = (folder) =>
    folders[folder].map((name) => ({ name: name.replace('/', ''), isFolder: name.endsWith('/') }));
  expect(labels('let m = import("|")', { listFolder })).toEqual(['a.OBJ', 'b.cage', 'parts/']);
  expect(accept('let m = import(path: "parts/l|x")', '$lid.obj', { listFolder })).toBe(
    'let m = import(path: "parts/\\$lid.obj")',
  );
  expect(labels('let m = import("b.cage", name: "|")', { listFolder })).toEqual([]);
});

it('narrows the names of a large cage down to what is typed', () => {
  const vertices = Array.from({ length: 3000 }, (_, i) => `vertex v${i} (0, 0, ${i})\n`).join('');
  expect(complete(`cage c {\n${vertices}corner |`)).toMatchObject({ incomplete: true, suggestions: { length: 200 } });
  expect(labels(`cage c {\n${vertices}corner v299|`)).toEqual([
    'v299',
    ...[...'0123456789'].map((digit) => `v299${digit}`),
  ]);
});

describe('signature help', () => {
  it.each([
    ['subdivide(|', 'cage'],
    ['subdivide(box, |)', 'levels: 1'],
    ['interpolate(box, membrane: 1 + |', 'membrane: 0'],
    ['interpolate(box, vertices: [a, b, |])', 'vertices: ...'],
    ['subdivide(box, clamp(1, 2|, 3))', 'low'],
    ['subdivide(triangulate(box), (1, |', 'levels: 1'],
    ['import("a, (b|")', 'path'],
    ['max(1, 2, |)', 'numbers...'],
    ['f(\n  1, # a, b\n  |', 'v'],
    ['interpolate(box, membrane: 1, |', undefined],
  ])('%j', (call, expected) => {
    const { service, offset } = at(`${BOX}let f = (u, v) => u\nlet x = ${call}`);
    const { label, parameters, active } = service.signatureHelp(offset);
    expect(parameters[active] && label.slice(parameters[active].start, parameters[active].end)).toBe(expected);
  });

  it.each(['let x = sin(1)|', 'let x = (1, |', 'cage c {\n  vertex sin (|'])('has none in %j', (marked) => {
    const { service, offset } = at(marked);
    expect(service.signatureHelp(offset)).toBeUndefined();
  });
});

describe('the vocabulary', () => {
  it('describes every keyword and built-in', () => {
    expect([...FILE_KEYWORDS, ...CAGE_KEYWORDS].filter((keyword) => !KEYWORDS[keyword])).toEqual([]);
    expect([...BUILTIN_DOCS.keys()].sort()).toEqual(Object.keys(BUILTINS).sort());
  });

  it('agrees with the interpreter on which parameters take bare names of parts, and which take bare words', () => {
    const box = shown(BOX);
    const scope = { lookup: (name) => (name === 'box' ? box : undefined), names: () => [] };
    const interpreter = new Interpreter({ meter: { spend() {} }, perform: () => box, explainMissing: () => undefined });
    for (const operation of OPERATIONS) {
      for (const parameter of globalCallable(operation.name).parameters) {
        const parameters = [
          { name: 'subject', type: 'cage' },
          { ...parameter.declared, of: undefined },
        ];
        const isKnown = (word) => {
          try {
            return !!readArguments(
              { ...operation, parameters },
              parse(`let x = f(box, ${word})`)[0].value,
              scope,
              interpreter,
            );
          } catch ({ code }) {
            return code !== 'unknown-name' && code !== 'unknown-option';
          }
        };
        const where = `${operation.name}, ${parameter.name}`;
        expect(isKnown('lid'), where).toBe(takesSelection(parameter));
        const options = optionsOf(parameter).map(({ name }) => name);
        expect([...new Set([...options, 'z'])].filter(isKnown), where).toEqual(options);
      }
    }
  });
});

it('offers the parts of the argument that a selection is of, and the members of a curve', () => {
  expect(labels(`${BOX}let a = fit(sphere(), cage: box, pinned: [|])`)).toEqual(expect.arrayContaining(PARTS));
  expect(labels(`${BOX}let a = fit(sphere(), box, pinned: [|])`)).toEqual(expect.arrayContaining(PARTS));
  expect(labels(`${BOX}let a = fit(box, pinned: [|])`)).not.toContain('lid');
  expect(labels('let rim = circle((0, 0, 0), 1)\nlet a = rim.|')).toEqual(['points', 'start', 'end', 'at']);
});
