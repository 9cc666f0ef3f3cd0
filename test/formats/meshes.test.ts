import { describe, expect, it } from 'vitest';
import { exportSurface } from '../../src/formats/export';
import { faceCountOf } from '../../src/mesh/cage';
import { translate } from '../../src/modeling/transform';
import { unwrap } from '../../src/modeling/unwrap';
import { createTessellator } from '../../src/subdivision/tessellator';
import { expectNear, volumeOf } from '../support/geometry';
import { cageOf, cube, jittered, prism, range } from '../support/shapes';
import { OFF, PLY, read, savedForms, solidOf, STL, surfaceFile, usd, usdMesh } from './support';

describe.each([
  ['a.off', OFF],
  ['a.PLY', PLY],
  ['a.stl', STL],
  ['a.usda', usd(usdMesh())],
])('%s', (name, text) => {
  it('is a closed solid of the right volume', () => {
    const { shape, warnings } = read(name, text);
    expect([solidOf(shape), warnings]).toEqual([{ closed: true, volume: 4 }, []]);
  });

  it('reads the same however it was saved', () => {
    const spaced = name.endsWith('stl')
      ? []
      : [text.replace(/(\d) (\d)/g, '$1\t$2'), text.replace(/(2,? 2,?) (0)/, '$1 \\\n$2')];
    for (const form of [...savedForms(text), ...spaced]) expect(read(name, form)).toEqual(read(name, text));
  });

  it('is refused wherever it is cut short', () => {
    for (const length of range(text.trimEnd().length - (name.endsWith('stl') ? 8 : 0))) {
      expect(() => read(name, text.slice(0, length)), `${length}`).toThrow(name);
    }
  });
});

describe.each(['obj', 'stl', 'ply', 'glb', 'usda'])('a surface written as %s', (extension) => {
  const cage = unwrap(
    jittered(
      prism(5, {
        creases: [
          [0, 1, Infinity],
          [1, 2, Infinity],
          [5, 6, 1.5],
        ],
      }),
      0.1,
    ),
  ).cage;

  it.each([{ level: 3 }, { tolerance: 0.003 }])('is watertight and keeps its volume, with %j', (options) => {
    const { positions, indices } = createTessellator(cage, { level: 5 }).tessellateExactly(cage.positions);
    const { shape } = read(`a.${extension}`, surfaceFile(cage, extension, options));
    expect(solidOf(shape).closed).toBe(true);
    expectNear(solidOf(shape).volume, volumeOf(positions, indices), 0.02);
    expect(shape.uvs === undefined).toBe(extension === 'stl');
  });

  it('keeps each UV at its point', () => {
    if (extension === 'stl')
      return expect(exportSurface(cage, 'stl', { level: 1 }).warnings).toEqual([expect.stringContaining('UVs')]);
    const flat = cageOf(
      [
        [0, 0, 0],
        [4, 0, 0],
        [4, 2, 0],
        [0, 2, 0],
      ],
      [[0, 1, 2, 3]],
      { uvs: { coordinates: Float64Array.of(0, 0, 1, 0, 1, 0.5, 0, 0.5), indices: Int32Array.of(0, 1, 2, 3) } },
    );
    const { positions, faceVertices, uvs } = read(`a.${extension}`, surfaceFile(flat, extension, { level: 2 })).shape;
    faceVertices.forEach((vertex, corner) => {
      expectNear(
        uvs.coordinates.subarray(2 * uvs.indices[corner], 2 * uvs.indices[corner] + 2),
        [positions[3 * vertex] / 4, positions[3 * vertex + 1] / 4],
        1e-7,
      );
    });
  });

  it('keeps groups and materials, or says that it cannot', () => {
    const groups = new Map([
      ['top "lid"', Int32Array.of(1)],
      ['material:rød/1', Int32Array.of(1, 2)],
    ]);
    const grouped = cube({ groups, scheme: 'bilinear' });
    if (extension === 'stl' || extension === 'ply')
      return expect(exportSurface(grouped, extension).warnings).toEqual([expect.stringContaining('groups')]);
    const { shape } = read(`a.${extension}`, surfaceFile(grouped, extension, { level: 1 }));
    const share = (name) => shape.groups.get(name).length / faceCountOf(shape);
    expect([...groups.keys()].map(share)).toEqual([1 / 6, 2 / 6]);
    for (const face of shape.groups.get('top "lid"'))
      expect(shape.positions[3 * shape.faceVertices[shape.faceOffsets[face]] + 2]).toBeCloseTo(1, 14);
  });
});

describe('PLY', () => {
  function binary(isLittleEndian, newline = '\n') {
    const head = PLY.slice(0, PLY.indexOf('end_header') + 11)
      .replace('ascii', `binary_${isLittleEndian ? 'little' : 'big'}_endian`)
      .replace('float z', 'double z\nproperty uchar red');
    const body = new DataView(new ArrayBuffer(5 * 17 + 5 + 16 * 4));
    const rows = OFF.trim()
      .split('\n')
      .slice(3)
      .map((row) => row.split(' ').map(Number));
    let at = 0;
    const put = (setter, size, value) => body[setter]((at += size) - size, value, isLittleEndian);
    for (const [x, y, z] of rows.slice(0, 5))
      [
        ['setFloat32', 4, x],
        ['setFloat32', 4, y],
        ['setFloat64', 8, z],
        ['setUint8', 1, 9],
      ].forEach((item) => put(...item));
    for (const row of rows.slice(5))
      row.forEach((value, k) => (k === 0 ? put('setUint8', 1, value) : put('setInt32', 4, value)));
    return Buffer.concat([Buffer.from(head.replaceAll('\n', newline)), new Uint8Array(body.buffer)]);
  }

  it.each([
    [true, '\n'],
    [false, '\n'],
    [true, '\r\n'],
  ])('reads binary files, little-endian: %s', (isLittleEndian, newline) => {
    const { shape, warnings } = read('a.ply', binary(isLittleEndian, newline));
    expect([shape, warnings]).toEqual([read('a.ply', PLY).shape, ["The vertex properties 'red' were left out."]]);
  });

  it('reads triangle strips', () => {
    const strips = `${PLY.slice(0, PLY.indexOf('4 0 3 2 1')).replace('face 5', 'tristrips 1')}13 0 3 1 2 4 3 -1 3 0 4 1 -1 2\n`;
    expect(solidOf(read('a.ply', strips).shape)).toEqual({ closed: true, volume: 4 });
  });

  it.each([
    [PLY.replace('vertex 5', 'vertex 4000000000'), /a\.ply:4: The file is too short for the 4,000,000,000 entries/],
    [PLY.replace('vertex 5', 'vertex 6'), /a\.ply:16: The line has other numbers/],
    [PLY.replace('face 5', 'face 4'), /a\.ply:20: The file goes on/],
    [PLY.replace('3 1 2 4', '3 1 2 5'), /a\.ply:18: A face uses vertex 5/],
    [PLY.replace('2 2 0', '2 nan 0'), /a\.ply:13: 'nan'/],
    [PLY.replace('2 2 0', '2,5 2 0'), /a\.ply:13: .*decimal point/],
    [binary(true).subarray(0, -3), /a\.ply: Byte \d+: The file ends/],
  ])('refuses bad file %#', (content, message) => {
    expect(() => read('a.ply', content)).toThrow(message);
  });
});

describe('STL', () => {
  const file = () => surfaceFile(cube({ scheme: 'bilinear' }), 'stl', { level: 0 });

  it('takes a file of the right size as binary even if it starts with "solid"', () => {
    const bytes = file();
    bytes.write('solid facet normal');
    expect(solidOf(read('a.stl', bytes).shape)).toEqual({ closed: true, volume: 8 });
  });

  it('names a solid, and drops a facet without area with a warning', () => {
    const { shape, warnings } = read(
      'a.stl',
      STL.replace(
        'endsolid',
        'facet normal nan nan nan outer loop vertex 0 0 0 vertex 0 0 0 vertex 0 0 2 endloop endfacet\nendsolid',
      ),
    );
    expect([[...shape.groups.get('my part')], warnings]).toEqual([
      [0, 1, 2, 3],
      [expect.stringMatching(/^1 face with fewer/)],
    ]);
  });

  it('refuses a count that lies, and a NaN', () => {
    const [lying, damaged] = [file(), file()];
    lying.writeUInt32LE(4e9, 80);
    damaged.writeFloatLE(NaN, 150);
    expect(() => read('a.stl', lying)).toThrow(
      'a.stl: Byte 80: The header announces 4,000,000,000 triangles, but the file holds 12.',
    );
    expect(() => read('a.stl', damaged)).toThrow('a.stl: Byte 150: A coordinate is not a number.');
  });
});

it('reads OFF with colours, and with the count joined to the keyword', () => {
  const coloured = OFF.replace('OFF', 'COFF').replace(/^(\d \d \d)$/gm, (row) =>
    row === '5 5 8' ? row : `${row} 255 0 0 255`,
  );
  expect(read('a.off', coloured)).toMatchObject({
    shape: read('a.off', OFF).shape,
    warnings: ['Colours were left out.'],
  });
  expect(read('a.off', OFF.replace(/\n#.*\n/, '')).shape).toEqual(read('a.off', OFF).shape);
  expect(() => read('a.off', OFF.replace('5 5 8', '4000000 5 8'))).toThrow(/a\.off:3: The file is too short/);
});

it.each(['stl', 'ply', 'glb'])('counts the rounding of %s against the tolerance', (extension) => {
  const [near, far] = [100, 4e6].map((y) =>
    exportSurface(translate(cube(), [0, y, 0]), extension, { tolerance: 0.01 }),
  );
  expect([near.maxError <= 0.01, near.warnings]).toEqual([true, []]);
  expect([far.maxError > 0.1, far.warnings]).toEqual([true, [expect.stringContaining('32-bit')]]);
});
