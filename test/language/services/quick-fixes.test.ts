import { describe, expect, it } from 'vitest';
import { BOX, applyEdits, boxWith, evaluate, faults, shown } from '../support';
import { at } from './support';

/** The text after each fix that the first diagnostic has, by title. */
function fixes(text, files?) {
  const { diagnostics } = evaluate(text, files);
  const found = at(text).service.quickFixes(diagnostics[0], diagnostics);
  return Object.fromEntries(found.map(({ title, edits }) => [title, applyEdits(text, edits)]));
}

describe('a misspelt name', () => {
  const panel = BOX.replace('lid', '"top panel"');
  it.each([
    ['param height = 1\nlet x = 2 * hieght', 'hieght', 'height'],
    ['parm h = 1', 'parm', 'param'],
    [boxWith('corner A'), 'A', 'a'],
    [boxWith('creese a b'), 'creese', 'crease'],
    [boxWith('scheme bilinar'), 'bilinar', 'bilinear'],
    [`${BOX}show subdivde(box)`, 'subdivde', 'subdivide'],
    [`${BOX}show subdivide(box, level: 1)`, 'level', 'levels'],
    [`${BOX}show interpolate(box, vertices: [a, "wals"])`, 'wals', 'walls'],
    [`${panel}let x = box.top_panel`, '.top_panel', '["top panel"]'],
  ])('%#: $1', (text, wrong, right) => {
    expect(Object.values(fixes(text))).toEqual([text.replace(wrong, right)]);
    expect(faults(text.replace(wrong, right))).toEqual([]);
  });
});

describe('a flipped face', () => {
  it('is reversed, and keeps its groups and comment', () => {
    const text = BOX.replace('e f g h as lid', 'h  g f e as lid # top');
    expect(fixes(text)).toEqual({ 'Flip the face': BOX.replace('e f g h as lid', 'e  f g h as lid # top') });
  });

  it('keeps each UV at its vertex', () => {
    const right = boxWith(...[...'abcdefgh'].map((name, i) => `uv t${name} (${i}, 0)`)).replace(
      /face (\w \w \w \w)/g,
      (_, names) => `face ${names.replace(/\w/g, '$&/t$&')}`,
    );
    expect(fixes(right.replace('e/te f/tf g/tg h/th', 'h/th g/tg f/tf e/te'))['Flip the face']).toBe(right);
  });

  it('is flipped along with the others', () => {
    expect(fixes(BOX.replace('e f g h', 'h g f e').replace('a d c b', 'b c d a'))['Flip all 2 marked faces']).toBe(BOX);
  });
});

describe('a quad under a triangle scheme', () => {
  it('becomes the triangles that `triangulate` makes, with its groups and holes', () => {
    const dented = `param k = 0.5\n${boxWith('hole 1 3', 'crease a b').replace('vertex f (1, -1, 1)', 'vertex f (-k, k, 1)')}`;
    const text = dented.replace('{', '{\n  scheme loop').replaceAll('\n', '\r\n');
    const { 'Triangulate 6 faces': split, "Use the scheme 'catmull_clark'": other } = fixes(text);
    expect(shown(split)).toEqual(shown(`${dented}show with_scheme(triangulate(box), loop)`));
    expect(split).toContain('\r\n  face f g h as lid\r\n  face f h e as lid\r\n');
    expect(shown(other)).toEqual(shown(dented));
  });

  it.each([
    ['with_scheme(box, loop)', 'with_scheme(triangulate(box), loop)'],
    ['import("q.obj", scheme: loop)', 'with_scheme(triangulate(import("q.obj", scheme: bilinear)), loop)'],
  ])('is triangulated before %s', (call, expected) => {
    const files = { 'q.obj': 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4' };
    expect(Object.values(fixes(`${BOX}show ${call}`, files))).toEqual([`${BOX}show ${expected}`]);
    expect(shown(`${BOX}show ${expected}`, files).scheme).toBe('loop');
  });
});

describe('an unused vertex', () => {
  it('goes with its line and its tags, but a comment stays', () => {
    expect(fixes(boxWith('vertex i (0, 0, 0)'))).toEqual({ "Remove the vertex 'i'": BOX });
    const text = boxWith('vertex i (0, 0, 0) # spare', 'vertex j (0, 0, 0)', 'corner i a', 'corner i j');
    expect(fixes(text)).toEqual({
      "Remove the vertex 'i'": boxWith('# spare', 'vertex j (0, 0, 0)', 'corner a', 'corner j'),
      'Remove all 2 unused vertices': boxWith('# spare', 'corner a'),
    });
  });

  it('stays while an expression needs it', () => {
    expect(fixes(`${boxWith('vertex i (0, 0, 0)')}let p = box.i`)).toEqual({});
  });
});
