import { describe, expect, it } from 'vitest';
import { Cancelled } from '../../src/numerics/task';
import { BOX, EXAMPLES, boxWith, evaluate, faults, shown, workspace } from './support';

const TRIANGLE = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n';

describe('cage blocks', () => {
  it('hold every tag, in any order', () => {
    const cage = shown(`cage sheet {
      hole "far side"
      crease a b c sharpness 1 + 0.5
      crease c d sharpness 12
      corner b d
      face a/p b/q c/r as near all
      face a/p c/q d/r as "far side" all
      scheme loop
      boundary edge_only
      crease_method chaikin
      triangle_rule smooth
      uv_interpolation boundaries
      vertex a (0, 0, 0)
      vertex b (1, 0, 0)
      vertex c (1, 1, -0)
      vertex d (0, 1, 2) * 2
      uv p (0, 0)
      uv q (1, 0)
      uv r (1 / 2, 1)
    }`);
    expect(cage).toEqual({
      kind: 'cage',
      scheme: 'loop',
      boundary: 'edge_only',
      creaseMethod: 'chaikin',
      schemeOptions: {},
      triangleRule: 'smooth',
      uvInterpolation: 'boundaries',
      positions: Float64Array.of(0, 0, 0, 1, 0, 0, 1, 1, -0, 0, 2, 4),
      faceOffsets: Int32Array.of(0, 3, 6),
      faceVertices: Int32Array.of(0, 1, 2, 0, 2, 3),
      creases: { vertices: Int32Array.of(0, 1, 1, 2, 2, 3), sharpness: Float64Array.of(1.5, 1.5, Infinity) },
      corners: { vertices: Int32Array.of(1, 3), sharpness: Float64Array.of(Infinity, Infinity) },
      cones: new Int32Array(0),
      cusps: new Int32Array(0),
      holes: Int32Array.of(1),
      groups: new Map(
        Object.entries({ near: Int32Array.of(0), all: Int32Array.of(0, 1), 'far side': Int32Array.of(1) }),
      ),
      uvs: { coordinates: Float64Array.of(0, 0, 1, 0, 0.5, 1), indices: Int32Array.of(0, 1, 2, 0, 1, 2) },
      vertexNames: ['a', 'b', 'c', 'd'],
    });
  });

  it('give (0, 0) to faces without UVs, with one warning', () => {
    const text = boxWith('uv t (0.5, 1)').replace('face e f g h', 'face e/t f/t g/t h/t');
    expect(faults(text)).toEqual([['missing-uv', 'face a d c b as base']]);
    const { coordinates, indices } = shown(text).uvs;
    expect([[...coordinates], indices.join('')]).toEqual([[0.5, 1, 0, 0], `11110000${'1'.repeat(16)}`]);
  });

  it('put a third face on an edge at that face', () => {
    expect(faults(boxWith('vertex z (0, -3, 0)', 'face a b z'))).toEqual([['non-manifold-edge', 'face a b z']]);
  });

  it('keep the real edges of a crease with a stray one', () => {
    expect([...evaluate(boxWith('crease a b d c')).shown[0].shape.creases.vertices]).toEqual([0, 1, 3, 2]);
  });
});

describe('show and param', () => {
  const names = (text) => evaluate(text).shown.map(({ name }) => name);

  it('shows the last shape, or all that are asked for', () => {
    const text = `${BOX}let fine = subdivide(box)\nlet n = 2\n`;
    expect(names(text)).toEqual(['fine']);
    expect(names(`show box\n${text}let both = [box, fine]\nshow both, triangulate(box)`)).toEqual([
      'box',
      'both[0]',
      'both[1]',
      'triangulate(box)',
    ]);
  });

  it('overrides a param, and warns outside its range', () => {
    const text = `param z = 1 in 0..2\n${BOX.replace('(1, 1, 1)', '(1, 1, z)')}`;
    const model = workspace().evaluate(text, { overrides: new Map([['z', 5]]) });
    expect(model.shown[0].shape.positions[20]).toBe(5);
    expect(model.parameters).toEqual([
      { name: 'z', value: 5, valueSpan: { start: 10, end: 11 }, range: { min: 0, max: 2 } },
    ]);
    expect(model.diagnostics).toMatchObject([{ severity: 'warning', code: 'out-of-range' }]);
  });
});

describe('the cache', () => {
  const FIT = `${BOX}let fit = interpolate(box)\n`;
  const fitOf = (model) => model.definitions.find(({ name }) => name === 'fit').shape;

  it('keeps a fit through unrelated edits, half-typed lines and cancelled runs', () => {
    const { evaluate } = workspace();
    const first = fitOf(evaluate(FIT));
    expect(fitOf(evaluate(`# note\nlet n = 1\n${FIT.replace('(box)', '(box, bending: 1)')}`))).toBe(first);
    for (const typed of ['(1, 1, ', '(1, 1, 1 +', '(1, 1, 1 + x']) evaluate(FIT.replace('(1, 1, 1)', typed));
    const task = {
      step() {
        throw new Cancelled();
      },
    };
    expect(() => evaluate(FIT, { task })).toThrow(Cancelled);
    expect(fitOf(evaluate(FIT))).toBe(first);
  });

  it('never mixes up other tags, options or points', () => {
    const { evaluate: edit } = workspace();
    const texts = [
      FIT,
      FIT.replace('}', 'crease a b\n}'),
      FIT.replace('}', 'crease a b sharpness 1\n}'),
      FIT.replace('(box)', '(box, exact)'),
      FIT.replace('(1, 1, 1)', '(1, 1, 2)'),
    ];
    for (const text of texts) expect(fitOf(edit(text))).toEqual(fitOf(evaluate(text)));
  });

  it('hands back the same topology arrays when a vertex moves', () => {
    const { evaluate } = workspace();
    const text = boxWith('crease a b', 'corner g', 'hole lid');
    const [before, after] = [text, text.replace('(1, 1, 1)', '(1, 1, 2)')].map((each) => evaluate(each).shown[0].shape);
    for (const field of ['faceOffsets', 'faceVertices', 'creases', 'corners', 'holes', 'groups', 'vertexNames']) {
      expect(after[field]).toBe(before[field]);
    }
    expect([before.positions[20], after.positions[20]]).toEqual([1, 2]);
  });

  it('forgets what the file no longer computes', () => {
    const { evaluate } = workspace();
    const text = `${BOX}let fit = subdivide(box)`;
    const first = fitOf(evaluate(text));
    evaluate(BOX);
    expect(fitOf(evaluate(text))).not.toBe(first);
  });

  it('keeps the last fit that was undone, with its inputs, and no earlier one', () => {
    const { evaluate } = workspace();
    const exact = FIT.replace('(box)', '(box, exact)');
    const first = fitOf(evaluate(exact));
    for (const text of ['', BOX, 'let n = 1']) evaluate(text);
    expect(fitOf(evaluate(exact))).toBe(first);
    for (const text of [exact.replaceAll('1', '2'), '']) evaluate(text);
    expect(fitOf(evaluate(exact))).not.toBe(first);
  });

  it('keeps what was made of a function until the function gives other points', () => {
    const { evaluate } = workspace();
    const wave = (before, body) => fitOf(evaluate(`${before}\nlet fit = curve(t => ${body})`));
    const first = wave('let h = 1', '(t, h * t * t, 0)');
    expect(wave('let other = 5\nlet h = 1', '(t, t * t * h, 0)')).toBe(first);
    expect(wave('let h = 2', '(t, h * t * t, 0)').positions.at(-2)).toBe(2);
    const family = 'show [curve(t => (t, i * t * t, 0)) for i in range(3)]';
    const [curves, again] = [family, `# note\n${family}`].map((text) => evaluate(text).shown.map(({ shape }) => shape));
    expect(curves.map(({ positions }) => positions.at(-2))).toEqual([0, 1, 2]);
    curves.forEach((curve, i) => expect(again[i]).toBe(curve));
  });

  it('tells lists of points by their content', () => {
    const { evaluate } = workspace();
    const compared = (x) => evaluate(`${BOX}let fit = compare(box, [v * ${x} for v in box.vertices])`).shown[0].report;
    const first = compared('0.5');
    expect(compared('(1 / 2)')).toBe(first);
    expect(compared('0.55').deviation.max).toBeGreaterThan(first.deviation.max);
  });
});

describe('import', () => {
  it('reads a file again only when it, or one that it imports, has changed', () => {
    const files = { 'parts/part.cage': 'let part = import("../raw.OBJ", scheme: loop)', 'raw.OBJ': TRIANGLE };
    const { evaluate, reads } = workspace(files);
    const text = 'let a = import("parts/part.cage")';
    const first = evaluate(text);
    expect(first.shown[0].shape.scheme).toBe('loop');
    const second = evaluate(`${text}\n`);
    expect(second.shown[0].shape).toBe(first.shown[0].shape);
    expect(second.imports).toEqual(['/parts/part.cage', '/raw.OBJ']);
    expect(reads).toEqual(second.imports);
    files['raw.OBJ'] = TRIANGLE.replace('v 1 0 0', 'v 9 0 0');
    expect(evaluate(text).shown[0].shape.positions[3]).toBe(9);
  });

  it('lists a missing file, and recovers when it appears', () => {
    const files = { 'part.cage': 'let part = import("raw.obj")' };
    const { evaluate } = workspace(files);
    const text = 'let a = import("part.cage")';
    expect(evaluate(text)).toMatchObject({
      imports: ['/part.cage', '/raw.obj'],
      diagnostics: [{ code: 'missing-file' }],
    });
    files['raw.obj'] = TRIANGLE;
    expect(evaluate(text).diagnostics).toEqual([]);
  });

  it('names the files of a cycle', () => {
    const files = { 'a.cage': 'let b = import("b.cage")', 'b.cage': 'let main = import("main.cage")' };
    const { diagnostics } = evaluate('let a = import("a.cage")', files);
    expect(diagnostics).toMatchObject([
      { code: 'import-cycle', message: expect.stringContaining('main.cage -> a.cage -> b.cage -> main.cage') },
    ]);
  });

  it('evaluates a file once, by however many routes it is reached', () => {
    const link = (i) => ['a', 'b', 'c'].map((name) => `let ${name} = import("${i + 1}.cage")`).join('\n');
    const { evaluate, reads } = workspace({
      ...Object.fromEntries(Array.from({ length: 14 }, (_, i) => [`${i}.cage`, link(i)])),
      '14.cage': BOX,
    });
    expect(evaluate(link(-1)).shown[0].shape).toEqual(shown(BOX));
    expect(reads).toHaveLength(15);
  });

  it('passes on faults with their file and line', () => {
    const files = {
      'bad.obj': `${TRIANGLE}f 1 2 9`,
      'stray.obj': `${TRIANGLE}t hole 1/0/0 4`,
      'bad.cage': boxWith('hole roof'),
    };
    const first = (name) =>
      evaluate(`let a = import("${name}")`, files).diagnostics.map((d) => `${d.severity} ${d.message.split(' ')[0]}`);
    expect(Object.keys(files).flatMap(first)).toEqual([
      'error bad.obj:5:',
      'warning stray.obj:5:',
      'error bad.cage:16:',
    ]);
  });

  it('picks one of several shapes by name', () => {
    const files = { 'two.cage': `${BOX}let fine = subdivide(box)\nshow box, fine` };
    expect(faults('let a = import("two.cage")', files)[0][0]).toBe('several-shapes');
    expect(shown('let a = import("two.cage", name: "box")', files)).toEqual(shown(BOX));
  });
});

it.each(Object.keys(EXAMPLES))('examples/%s shows a shape and has no diagnostics', (name) => {
  const model = evaluate(EXAMPLES[name], EXAMPLES);
  expect(model.diagnostics).toEqual([]);
  expect(model.shown).not.toEqual([]);
});
