import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cageToObj, InputError, parseObj } from '../../src/index';
import { taggedCages } from '../language/support';

const POINTS = 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n';
const QUAD = `${POINTS}f 1 2 3 4\n`;

function read(text) {
  const warnings = [];
  return { cage: parseObj(text, { onWarning: ({ code, line }) => warnings.push([code, line]) }), warnings };
}

describe('reading', () => {
  it('counts tags from 0, takes creases as pairs, and has edge_only as its default', () => {
    const cage = parseObj(
      `${QUAD}t crease 4/2/0 0 1 2 3 1.5 10\nt corner 2/1/0 1 2 3\nt hole 1/0/0 0\nt creasemethod 0/0/1 chaikin`,
    );
    expect(cage).toMatchObject({
      boundary: 'edge_only',
      creaseMethod: 'chaikin',
      faceVertices: Int32Array.of(0, 1, 2, 3),
      creases: { vertices: Int32Array.of(0, 1, 2, 3), sharpness: Float64Array.of(1.5, Infinity) },
      corners: { vertices: Int32Array.of(1, 2), sharpness: Float64Array.of(3, 3) },
      holes: Int32Array.of(0),
    });
    const modes = [0, 1, 2].map((code) => parseObj(`${QUAD}t interpolateboundary 1/0/0 ${code}`).boundary);
    expect(modes).toEqual(['none', 'edge_and_corner', 'edge_only']);
  });

  it.each([
    ['negative indices', `${POINTS}f -4 -3 -2 -1`],
    ['continuation lines', `${POINTS}f 1 2 \\\n 3 \\ \n4`],
    ['normals, comments and tabs', `\ufeff# a\r\n${POINTS}vn 0 0 1\ns off\n\tf\t1//1 2//1  3//1 4//1 # quad`],
    ['a face before its vertices', `f 1 2 3 4\n${POINTS}`],
    ['weights and signs', QUAD.replace('v 1 0 0', 'v +1. .0 0E+00 1.0')],
  ])('takes %s', (_, text) => expect(read(text)).toEqual({ cage: parseObj(QUAD), warnings: [] }));

  it('makes groups of objects, groups and materials', () => {
    const { groups } = parseObj(`${POINTS}o My Part\ng a b\nusemtl Material #25\nf 1 2 3\ng default # none\nf 1 3 4`);
    const lists = Object.fromEntries([...groups].map(([name, faces]) => [name, [...faces]]));
    expect(lists).toEqual({ 'My Part': [0, 1], a: [0], b: [0], 'material:Material #25': [0, 1] });
  });

  it('gives (0, 0) to corners without a UV', () => {
    const { cage, warnings } = read(`${POINTS}vt 0.5 0.25\nf 1/1 2/1 3/-1\nf 1 3 4`);
    expect(cage.uvs).toEqual({
      coordinates: Float64Array.of(0.5, 0.25, 0, 0),
      indices: Int32Array.of(0, 0, 0, 1, 1, 1),
    });
    expect(warnings).toEqual([['missing-uv', 7]]);
  });

  it.each([
    ['t crease 2/1/0 0 2 5', 'missing-edge'],
    ['t corner 1/1/0 4 5', 'index-out-of-range'],
    ['t vertexedit 1/0/0 0', 'unknown-tag'],
    ['l 1 2', 'dropped'],
    ['curv 0 1 1 2', 'dropped'],
  ])('skips %j with a warning', (line, code) => {
    expect(read(QUAD + line)).toEqual({ cage: parseObj(QUAD), warnings: [[code, 6]] });
  });

  it.each([
    ['f 1 2 5', /uses vertex 5, but the file has 4/],
    ['f 0 1 2', /count from 1/],
    ['f -5 1 2', /out of range/],
    ['f 1 2', /three vertices/],
    ['f 1 2 3.5', /not a whole number/],
    ['v 1 2', /three coordinates/],
    ['v 1 nan 2', /'nan' is not a finite number/],
    ['v 0x10 1 2', /not a finite number/],
    ['v 1,5 2,5 0', /decimal point/],
    ['v 1e30 0 0', /must lie within/],
    ['t crease 2000000000/1/0 0 1 2', /announces/],
    ['t crease 3/1/0 0 1 2 5', /pairs/],
    ['t interpolateboundary 1/0/0 7', /one of 0, 1, 2/],
  ])('refuses %j at its line', (line, cause) => {
    expect(() => parseObj(QUAD + line)).toThrow(cause);
    expect(() => parseObj(QUAD + line)).toThrow(/^Line 6: /);
  });

  it('refuses a file without faces, and a quad under loop', () => {
    expect(() => parseObj(POINTS)).toThrow(/4 vertices and no faces/);
    expect(() => parseObj(QUAD, { scheme: 'loop' })).toThrow(/^Line 5: .*triangles/);
  });

  it('throws nothing but InputError, whatever is done to a file', () => {
    const piece = fc.oneof(fc.string({ maxLength: 3 }), fc.constantFrom('\n', '-', '/', '9999999999', '\\\n', ' '));
    fc.assert(
      fc.property(taggedCages, fc.noBias(fc.nat(100_000)), fc.nat(20), piece, (cage, at, removed, added) => {
        const text = cageToObj(cage);
        try {
          const { positions } = parseObj(
            text.slice(0, at % text.length) + added + text.slice((at % text.length) + removed),
          );
          return positions.every(Number.isFinite);
        } catch (error) {
          return error instanceof InputError;
        }
      }),
      { numRuns: Number(process.env.FUZZ_RUNS ?? 500) },
    );
  });
});

describe('writing', () => {
  it('then reading gives the same cage, bit for bit', () => {
    fc.assert(
      fc.property(taggedCages, (cage) => void expect(parseObj(cageToObj(cage))).toEqual(cage)),
      { numRuns: 300 },
    );
  });

  it('always states the boundary mode, and gives each edge its own tag', () => {
    const tags = cageToObj(parseObj(`${QUAD}t crease 4/1/0 0 1 1 2 99`)).match(/^t .*/gm);
    expect(tags).toEqual(['t interpolateboundary 1/0/0 2', 't crease 2/1/0 0 1 10', 't crease 2/1/0 1 2 10']);
  });
});
