import { expect, it } from 'vitest';
import { exportSurface } from '../../src/formats/export';
import { importAsText } from '../../src/language/actions';
import { evaluate, faults, shown, workspace } from '../language/support';
import { connect } from '../scene/support';
import { bytesOf, cageFile, read, usd, usdMesh } from './support';

const COORDINATES = [0.1, -2, 3e-7, 4, 5.5, 6];
const FILES = {
  'a.xyz': '0.1 -2 3e-7\n4 5.5 6',
  'a.CSV': 'x;y;z\n0,1;-2;3e-7\n4;5,5;6',
  'a.obj': 'v 0.1 -2 3e-7\nv 4 5.5 6',
};

it.each(Object.keys(FILES))('imports %s as a cloud, which bakes exactly', (name) => {
  const cloud = shown(`let scan = import("${name}")`, FILES);
  expect([cloud.kind, ...cloud.positions]).toEqual(['points', ...COORDINATES]);
  expect(shown(cageFile(cloud, 'cage').toString())).toEqual(cloud);
});

it('refuses a cloud where a surface is needed', () => {
  const { shape } = read('a.xyz', FILES['a.xyz']);
  expect(() => exportSurface(shape, 'stl')).toThrow(/2 points and no faces/);
  expect(() => cageFile(shape, 'usda')).toThrow(/only as .cage/);
  expect(evaluate('show subdivide(points([(0, 0, 0)]))').diagnostics[0].message).toMatch(/this is a cloud/);
  expect(faults('show points([])')[0][0]).toBe('empty-list');
  expect(faults('show points([(1e30, 0, 0)])')[0][0]).toBe('bad-coordinate');
});

it('draws a cloud, also in the place of a cage of the same name', () => {
  const send = connect();
  send('let a = box()');
  const { buffers, shapes } = send('let a = points([(1, 2, 3), (-4, 5, 6)])', { extras: { measures: true } });
  expect([...buffers.cagePoints, ...buffers.indices]).toEqual([1, 2, 3, -4, 5, 6]);
  expect(shapes[0]).toMatchObject({ pointCount: 2, bounds: { min: [-4, 2, 3], max: [1, 5, 6] } });
});

it('takes the meshes of a file by name, or as a block each', () => {
  const shift = 'float3 xformOp:translate = (5, 0, 0)\nuniform token[] xformOpOrder = ["xformOp:translate"]';
  const text = usd(`${usdMesh().replace(/"\w+"/, '"near"')}\n${usdMesh(shift).replace(/"\w+"/, '"far"')}`);
  const [near, far] = ['near', 'far'].map((name) =>
    shown(`show import("a.usda", name: "${name}")`, { 'a.usda': text }),
  );
  expect(far.positions[0] - near.positions[0]).toBe(5);
  const blocks = importAsText(bytesOf(text), 'a.usda', { takenNames: ['far'] });
  expect(blocks.names).toEqual(['near', 'far_2']);
  expect(shown(blocks.text).positions).toEqual(far.positions);
});

it('follows the buffer beside a glTF file', () => {
  const files = {
    'a.gltf': JSON.stringify({
      asset: { version: '2.0' },
      scenes: [{ nodes: [0] }],
      nodes: [{ mesh: 0 }],
      meshes: [{ primitives: [{ mode: 0, attributes: { POSITION: 0 } }] }],
      accessors: [{ bufferView: 0, componentType: 5126, count: 1, type: 'VEC3' }],
      bufferViews: [{ buffer: 0, byteLength: 12 }],
      buffers: [{ uri: 'a.bin', byteLength: 12 }],
    }),
  };
  const { evaluate } = workspace(files);
  const load = () => evaluate('show import("a.gltf")');
  expect(load()).toMatchObject({ shown: [], imports: ['/a.gltf', '/a.bin'] });
  // The floats 2 and 0.5, in bytes that are also ASCII.
  for (const [top, value] of [
    ['@', 2],
    ['?', 0.5],
  ]) {
    files['a.bin'] = `\0\0\0${top}`.repeat(3);
    expect([...load().shown[0].shape.positions]).toEqual([value, value, value]);
  }
});

it.each(['#DIV/0!', '#N/A', '#WERT!', '#####'])('does not take a row that starts with %s for a comment', (cell) => {
  expect(() => read('a.csv', `x,y,z\n${cell},2,3\n4,5,6\n7,8,9`)).toThrow(/a.csv:2.*not a finite number/);
});

it('passes over NaN in a property of a text PLY that is not used', () => {
  const properties = ['x', 'y', 'z', 'nx'].map((name) => `property float ${name}\n`).join('');
  const ply = (row) => `ply\nformat ascii 1.0\nelement vertex 1\n${properties}end_header\n${row}\n`;
  expect([...read('a.ply', ply('1 2 3 nan')).shape.positions]).toEqual([1, 2, 3]);
  expect(() => read('a.ply', ply('1 nan 3 0'))).toThrow(/a.ply:9.*'nan'/);
});

it.each([
  ['a.obj', 'v 1 2 3\ncstype bspline', /left out/],
  [
    'a.usda',
    usd('def Mesh "a" { point3f[] points = [(1, 2, 3)] }\ndef "b" (references = </c>) {}'),
    /No prim .* '\/c'/,
  ],
])('says what it leaves out beside the points of %s', (name, text, warning) => {
  const { shape, warnings } = read(name, text);
  expect([...shape.positions]).toEqual([1, 2, 3]);
  expect(warnings).toEqual([expect.stringMatching(warning)]);
});
