import validator from 'gltf-validator';
import { expect, it } from 'vitest';
import { unwrap } from '../../src/modeling/unwrap';
import { boundsOf } from '../../src/numerics/vector';
import { expectNear } from '../support/geometry';
import { cube, prism, tetrahedron } from '../support/shapes';
import { read, solidOf, surfaceFile } from './support';

it.each([{ level: 0 }, { level: 3 }, { tolerance: 0.01 }, { level: 1, refined: true }])(
  "passes Khronos's validator with %j",
  async (options) => {
    const groups = new Map([
      ['material:ö', Int32Array.of(1)],
      ['lid', Int32Array.of(1, 2)],
    ]);
    const shapes = [
      { name: 'first', shape: unwrap(prism(5, { groups, creases: [[0, 1, Infinity]] })).cage },
      { name: 'second', shape: tetrahedron({ scheme: 'loop' }) },
      { name: 'empty', shape: cube({ holes: [0, 1, 2, 3, 4, 5] }) },
    ];
    const { issues } = await validator.validateBytes(new Uint8Array(surfaceFile(shapes, 'glb', options)));
    expect(issues.messages.filter(({ severity }) => severity < 2)).toEqual([]);
  },
);

/** A tetrahedron of volume 1 as a strip, with quantised and interleaved positions. */
const DATA = Buffer.concat([
  Buffer.from(Int16Array.of(0, 0, 0, 7, 0, 2, 0, 7, 3, 0, 0, 7, 0, 0, 1, 7).buffer),
  Buffer.of(0, 1, 2, 3, 0, 1),
]);
const model = (changes = {}) =>
  JSON.stringify(
    {
      asset: { version: '2.0' },
      scenes: [{ nodes: [0] }],
      nodes: [{ mesh: 0 }],
      meshes: [{ primitives: [{ attributes: { POSITION: 0 }, indices: 1, mode: 5 }] }],
      accessors: [
        { bufferView: 0, componentType: 5122, type: 'VEC3', count: 4 },
        { bufferView: 1, componentType: 5121, type: 'SCALAR', count: 6 },
      ],
      bufferViews: [
        { buffer: 0, byteLength: 32, byteStride: 8 },
        { buffer: 0, byteOffset: 32, byteLength: 6 },
      ],
      buffers: [{ byteLength: 38, uri: `data:application/octet-stream;base64,${DATA.toString('base64')}` }],
      ...changes,
    },
    null,
    1,
  );

it('reads strips and interleaved integers, embedded or from a file beside it', () => {
  expect(solidOf(read('a.gltf', model()).shape)).toEqual({ closed: true, volume: 1 });
  const readSibling = (path) => (path === 'my data.bin' ? DATA : undefined);
  expect(read('a.gltf', model({ buffers: [{ uri: 'my%20data.bin' }] }), { readSibling })).toEqual(
    read('a.gltf', model()),
  );
});

it('places each use of a mesh by its nodes, with the outside out', () => {
  const nodes = [
    { translation: [10, 0, 0], children: [1, 2] },
    { mesh: 0, name: 'turned', rotation: [0, 0, Math.SQRT1_2, Math.SQRT1_2] },
    { mesh: 0, name: 'mirrored', scale: [-2, 1, 1] },
  ];
  const { shapes } = read('a.gltf', model({ nodes }));
  expect(shapes.map(({ name, shape }) => [name, solidOf(shape).volume])).toEqual([
    ['turned', 1],
    ['mirrored', 2],
  ]);
  expectNear(Object.values(boundsOf(shapes[0].shape.positions)).flat(), [8, 0, 0, 10, 3, 1], 1e-14);
});

it.each([
  [model({ nodes: [{ children: [0] }] }), /nodes\[0\] is its own parent/],
  [model({ nodes: [{ mesh: 3 }] }), /nodes\[0\]\.mesh is 3, but there is no meshes\[3\]/],
  [
    model().replace('"count": 4', '"count": 4000000'),
    /accessors\[0\] has 4000000 elements, more than its 32 bytes hold/,
  ],
  [model().replace('"count": 4', '"count": 3'), /uses vertex 3, but has 3/],
  [model({ extensionsRequired: ['KHR_draco_mesh_compression'] }), /Export them without compression/],
  [model({ buffers: [{ uri: 'file:///data.bin' }] }), /not a file beside this one/],
  [model().slice(0, 60), /a\.gltf:\d+: The JSON is damaged/],
  [surfaceFile(cube(), 'glb', { level: 1 }).subarray(0, 900), /Byte 8: The file should have/],
])('refuses bad file %#', (content, message) => {
  expect(() => read('a.gltf', content)).toThrow(message);
});
