import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { exportControlData } from '../../src/formats/export';
import { joinChunks } from '../../src/formats/text';
import { applyOperation, bakeDefinition, faultIn, importAsText, shapeAt } from '../../src/language/actions';
import { BOX, applyEdits, boxWith, evaluate, shown, taggedCages, withAllNames } from './support';

const source = (text) => ({ path: '/main.cage', text });

describe('applyOperation', () => {
  const apply = (text, target = 'box') => {
    const { edits } = applyOperation(source(text), evaluate(text), {
      target,
      operation: 'subdivide',
      options: { levels: '2' },
    });
    return applyEdits(text, edits);
  };
  const LINE = 'let box_refined = subdivide(box, levels: 2)';

  it.each([
    ['', `\n${LINE}\n`],
    ['let n = 1  # note\n\nshow box  # mine\n', `let n = 1  # note\n${LINE}\n\nshow box_refined  # mine\n`],
    ['let other = box\nshow other, box', `let other = box\n${LINE}\nshow other, box_refined`],
    ['let other = box\nshow other', `let other = box\n${LINE}\nshow box_refined\nshow other`],
    ['let box_refined = (\n', `let box_refined = (\n${LINE.replace('refined', 'refined_2')}\n`],
  ])('after the box and %j', (before, after) => expect(apply(BOX + before)).toBe(BOX + after));

  it.each([
    [
      `${BOX}show box`,
      { target: 'box', command: 'cage.fit.cage', options: { target: 'scan', tolerance: '0.1' } },
      `${BOX}\nlet scan = import("my \\"scan\\".obj", scheme: bilinear)\nlet box_fitted = fit(scan, cage: box, tolerance: 0.1)\nshow box_fitted`,
    ],
    [
      '',
      { target: 'sphere()', command: 'cage.fit.cage', options: { target: 'scan' } },
      'let scan = import("my \\"scan\\".obj", scheme: bilinear)\nlet fitted = fit(scan, cage: sphere())',
    ],
  ])('imports a scan in the same edit, and passes the shape as the action says: %#', (text, application, expected) => {
    const imports = [{ name: 'scan', path: 'my "scan".obj' }];
    const { edits } = applyOperation(source(text), evaluate(text), { operation: 'fit', imports, ...application });
    expect(applyEdits(text, edits)).toBe(expected);
  });

  it('keeps CRLF', () => expect(apply(BOX.replaceAll('\n', '\r\n'))).toBe(apply(BOX).replaceAll('\n', '\r\n')));

  it('takes a shown expression as its target', () => {
    expect(shown(apply(`${BOX}show subdivide(box)`, 'subdivide(box)'))).toEqual(
      shown(`${BOX}show subdivide(subdivide(box), 2)`),
    );
  });
});

describe('baking', () => {
  it('replaces a fit with a block of the same value, and touches nothing else', () => {
    const head = `${boxWith('crease a b c sharpness 2.5', 'corner g')}# kept\n`;
    const text = `${head}let fit = interpolate(box)  # too\nshow fit\n`;
    const baked = applyEdits(text, bakeDefinition(source(text), evaluate(text), 'fit'));
    expect(shown(baked)).toEqual(withAllNames(shown(text)));
    expect(baked.startsWith(`${head}cage fit {\n`) && baked.endsWith('}  # too\nshow fit\n')).toBe(true);
  });

  it('refuses to lose a faulty line', () => {
    const text = `${boxWith('crease a')}let fine = subdivide(box)`;
    for (const name of ['box', 'fine'])
      expect(() => bakeDefinition(source(text), evaluate(text), name)).toThrow(/Mend/);
  });

  it('then parsing gives the same cage, bit for bit', () => {
    fc.assert(
      fc.property(taggedCages, (cage) => {
        expect(shown(joinChunks(exportControlData(cage, 'cage', { name: 'x' }).chunks))).toEqual(withAllNames(cage));
      }),
      { numRuns: 300 },
    );
  });
});

it('finds the shape under the cursor', () => {
  const text = `let n = 1\n${BOX}\nlet fine = subdivide(box)`;
  const at = (offset) => shapeAt(evaluate(text), offset)?.name;
  expect([4, text.indexOf('face'), text.indexOf('\nlet fine'), text.length].map(at)).toEqual([
    undefined,
    'box',
    undefined,
    'fine',
  ]);
});

it('imports an OBJ as readable text under a free name', () => {
  const obj = 'v 0 0 0\nv 1 0 0\nv 0 1 0\ng lid\nf 1 2 3\nl 1 2\nt crease 4/1/0 0 1 1 2 2\nt hole 1/0/0 5';
  const { text, warnings } = importAsText(Buffer.from(obj), 'C:\\scans\\3 Tür.OBJ', {
    scheme: 'loop',
    takenNames: ['shape_3_Tür'],
  });
  expect(text).toBe(`cage shape_3_Tür_2 {
  scheme loop
  boundary edge_only
  vertex v0 (0, 0, 0)
  vertex v1 (1, 0, 0)
  vertex v2 (0, 1, 0)
  face v0 v1 v2 as lid
  crease v0 v1 v2 sharpness 2
}

let lid = curve([
  (0, 0, 0),
  (1, 0, 0),
], scheme: polyline, closed: false)
`);
  expect(warnings.map((warning) => warning.split(': ')[0])).toEqual(['3 Tür.OBJ:8']);
});

it('tells one expression from what would break the line that it goes into', () => {
  expect(['(1, 2, h) * 2', '[lid, "a # b"] '].map(faultIn)).toEqual([undefined, undefined]);
  for (const text of ['(1, 2', '1)', '2 # twice', '1, 2']) expect(faultIn(text), text).toBeDefined();
});
