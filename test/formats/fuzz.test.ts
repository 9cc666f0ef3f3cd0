import fc from 'fast-check';
import { expect, it } from 'vitest';
import { checkCage } from '../../src/mesh/validate';
import { unwrap } from '../../src/modeling/unwrap';
import { FileError } from '../../src/formats/notice';
import { cube, randomNumbers } from '../support/shapes';
import { bytesOf, cageFile, OFF, PLY, read, STL, surfaceFile, usd, usdMesh } from './support';

/** FUZZ_RUNS=100000 makes it a long run. */
const RUNS = Number(process.env.FUZZ_RUNS ?? 400);

const cage = unwrap(
  cube({ creases: [[0, 1, 2]], corners: [[2, 1]], holes: [3], groups: new Map([['material:a', Int32Array.of(0)]]) }),
).cage;
const composed = `class "k" (variants = {string v = "a"}) { variantSet "v" = { "a" { ${usdMesh('float3 xformOp:rotateXYZ.timeSamples = {1: (1, 2, 3)}\nuniform token[] xformOpOrder = ["xformOp:rotateXYZ"]')} } } }\ndef "u" (references = </k>) {}`;
const SAMPLES = [
  ['a.obj', cageFile(cage, 'obj')],
  ['a.usda', cageFile(cage, 'usda')],
  ['composed.usda', usd(composed)],
  ['a.off', OFF],
  ['a.csv', 'Scan 3\nname;x;y;z\n"a;b";1,5;-2;3e2\n\nc;0;1;2,25\n'],
  ['a.xyz', '# points\n0 0.5 1\n-1 2 3.5\n4 5 6\n'],
  ['text.ply', PLY],
  ['text.stl', STL],
  ...['ply', 'stl', 'glb'].map((extension) => [`binary.${extension}`, surfaceFile(cage, extension, { level: 0 })]),
];

const INSERTS = [
  '-1',
  '0',
  '9',
  '4294967295',
  '1e999',
  '1e30',
  'nan',
  '0.5',
  '\n',
  ' ',
  '"',
  '[',
  ']',
  '(',
  '{',
  '}',
  ',',
  ';',
  '\\',
  '#',
  'null',
  'None',
  '\xff',
];

/** A few changes. Most keep the length, so that a binary file's later parts are still reached. */
function damaged(original, seed) {
  const random = randomNumbers(seed);
  const upTo = (count) => Math.floor(random() * count);
  let bytes = Buffer.from(original);
  for (let left = 1 + upTo(3); left > 0; left--) {
    const at = upTo(bytes.length);
    const insert = Buffer.from(INSERTS[upTo(INSERTS.length)], 'latin1');
    const kind = upTo(6);
    if (kind < 2) bytes[at] = kind === 0 ? upTo(256) : 48 + upTo(10);
    else if (kind === 2) insert.copy(bytes, at);
    else if (kind === 3) bytes = Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + upTo(3))]);
    else
      bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(kind === 4 ? at + upTo(40) : upTo(bytes.length))]);
  }
  return bytes;
}

it.each(SAMPLES)('reads a damaged %s as a sound shape, or refuses it by name', (name, sample) => {
  const property = fc.property(fc.noShrink(fc.nat()), (seed) => {
    let shapes;
    try {
      ({ shapes } = read(name, damaged(bytesOf(sample), seed)));
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
      expect(error.message).toMatch(new RegExp(`^${name}:.*$`));
      return;
    }
    for (const { shape } of shapes) {
      expect([...shape.positions, ...(shape.uvs?.coordinates ?? [])].every(Number.isFinite)).toBe(true);
      if (shape.kind === 'cage') expect(checkCage(shape).filter(({ severity }) => severity === 'error')).toEqual([]);
    }
  });
  fc.assert(property, { numRuns: RUNS, unbiased: true });
});
