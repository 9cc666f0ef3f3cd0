import { describe, expect, it } from 'vitest';
import { BOX, EXAMPLES, applyEdits, boxWith } from '../support';
import { at, meaningOf } from './support';

function renamed(marked, name) {
  const { service, text, offset } = at(marked);
  return applyEdits(text, service.rename(offset, name));
}

/** Texts in which `«»` surround all uses of one thing, and `«*»` its definition. */
const USES = [
  'param «*h» = 1\nlet a = [h for h in [«h»]]\nlet f = h => h\ncage c {\n  vertex h (0, 0, «h»)\n}',
  'let «*length» = 2\nlet n = length((1, 0, «length»))',
  'let f = («*u», v) => «u» * v\nlet u = f(v: 1, «u»: 2)',
  'let t = 1\nlet all = [«t» + s for «*t» in [t] for s in [«t»] if «t» > 0]',
  'show «sheet»\ncage «*sheet» {\n}',
  'let «*e\u0301» = 1\nlet b = «é»',
  `${BOX.replace(/\bg\b/g, '«g»').replace('vertex «', '$&*')}${BOX.replace('box', 'other')}let g = other.g
let fit = interpolate(subdivide(box), vertices: [«g», «"g"», other.g], membrane: g.x)
let p = [fit.«g», box[«"g"»], [c.«g» for c in [fit]]]`,
  `${boxWith('hole «lid»').replace('as lid', 'as «*lid»')}let n = len(box.«lid»)\nlet f = c => c.«lid»`,
  `${BOX}let a = extrude(box, lid, name: «*"floor"»)\nlet b = crease(subdivide(a), «floor»)\nlet n = floor(b.«floor».center.z)
let c = inset(b, «floor», name: "floor")\nshow crease(c, floor)`,
  'cage c {\n  uv «*a» (0, 0)\n  vertex a (0, 0, 0)\n  face a/«a» a/«a» a/b\n}',
  'cage c {\n  vertex «*x» (0, 0, 0)\n}\nlet p = c.«x»\nlet n = p.x + c.«x».x + (v => v.x)(p)',
];

describe.each(USES)('uses %#', (marked) => {
  const strip = (text) => text.replace(/«\*?|»/g, '');
  const spans = [...marked.matchAll(/«(\*?)(.*?)»/g)].map(({ index, 1: star, 2: word }) => {
    const start = strip(marked.slice(0, index)).length;
    return { start, end: start + word.length, isDefinition: star === '*' };
  });
  const { service } = at(strip(marked));

  it('are all found from each of them, and lead to the definition', () => {
    const { start, end } = spans.find(({ isDefinition }) => isDefinition);
    for (const span of spans) {
      expect(service.references(span.end)).toEqual(spans);
      expect(service.definition(span.start).span).toEqual({ start, end });
    }
  });

  it('are all renamed', () => {
    const expected = marked.replace(/«\*?"\w+"»/g, '"fresh"').replace(/«.*?»/g, 'fresh');
    expect(applyEdits(strip(marked), service.rename(spans[0].start, 'fresh'))).toBe(expected);
  });
});

it('leads from a path to its file', () => {
  const { service, offset } = at('let m = import("parts/|lid.obj")');
  expect(service.definition(offset)).toMatchObject({ path: 'parts/lid.obj' });
});

it('renames the sides of an extrusion along with it', () => {
  const text = 'let a = extrude(box(), top, name: "ne|ck")\nlet b = crease(a, [neck_sides, neck])';
  const after = renamed(text, 'spout');
  expect(after).toBe(text.replace(/ne\|?ck/g, 'spout'));
  expect(meaningOf(after).faults).toEqual([]);
});

it("does not take a cage's parts for those of the primitive that it is named after", () => {
  const text = `${BOX.replace('lid', 't|op')}show crease(box(), top)`;
  expect(renamed(text, 'lid')).toBe(text.replace('t|op', 'lid'));
});

it('quotes the name of a group that needs it', () => {
  const text = `${BOX}let n = len(box.|lid)\nshow interpolate(box, vertices: lid)`;
  expect(renamed(text, 'top "panel"')).toBe(text.replace('.|lid', '[lid]').replaceAll('lid', '"top \\"panel\\""'));
});

it.each([
  ['let |a = 1', 'for', /cannot be a name/],
  ['let |a = 1', '2 b', /cannot be a name/],
  ['let |a = 1\nlet b = 2', 'b', /already means/],
  ['let |a = 1\nlet f = t => t + a', 't', /already means/],
  ['let |a = 1\nlet b = pi', 'pi', /already means/],
  ['let a = 1\nlet f = |t => t + a', 'a', /already means/],
  [boxWith('corner |a'), 'lid', /already means/],
  [`${BOX}let p = box.|a`, 'faces', /already means/],
  [`${boxWith('corner |a')}let top = 6\nshow interpolate(box, vertices: top)`, 'top', /already means/],
  [`${BOX}let |m = "exact"\nshow interpolate(box, method: m)`, 'fair', /already means/],
  ['let a = extrude(box(), top, name: "|up")', 'bottom', /already means/],
  ['let a = extrude(box(), top)\nshow crease(a, |extruded)', 'b', /Give its call a 'name:'/],
  ['show crease(box(), |top)', 'b', /not defined in this file/],
  [`${boxWith('corner |a')}let p = mirror(box, x, about: (2, 0, 0)).a_mirrored`, 'z', /makes the name 'a_mirrored'/],
  ['let a = |sin(1)', 'b', /not defined in this file/],
  ['let |a = 1\n\nlet b = a +', 'c', /Mend line 3/],
])('refuses %j -> %s', (marked, name, message) => expect(() => renamed(marked, name)).toThrow(message));

it.each(['tub.cage', 'mug.cage'])('keeps the meaning of examples/%s, whichever name is renamed', (file) => {
  const text = EXAMPLES[file];
  const { service } = at(text);
  const before = meaningOf(text);
  const entries = service.outline().flatMap((entry) => [entry, ...entry.children]);
  const names = [
    ...entries.map(({ name, nameSpan }) => [name, nameSpan.start]),
    ...[...text.matchAll(/name: "(\w+)"/g)].map(({ 1: name, index }) => [name, index + 'name: "'.length]),
  ];
  expect(names.length).toBeGreaterThan(8);
  for (const [name, offset] of names) {
    const after = applyEdits(text, service.rename(offset, 'fresh'));
    expect(after.replaceAll('fresh', name)).toBe(text);
    expect(meaningOf(after)).toEqual(before);
  }
});
