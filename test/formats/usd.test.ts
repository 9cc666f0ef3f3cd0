import { describe, expect, it } from 'vitest';
import { exportControlData } from '../../src/formats/export';
import { importShape } from '../../src/formats/import';
import { boundsOf, pointAt } from '../../src/numerics/vector';
import { expectNear } from '../support/geometry';
import { forRandomCages, withRandomUvs } from '../support/random-cages';
import { cube } from '../support/shapes';
import { bytesOf, cageFile, read, solidOf, usd, usdMesh } from './support';

const mesh = (more) => read('a.usda', usd(usdMesh(more)));
const ops = (...entries) => `uniform token[] xformOpOrder = [${entries.map((entry) => `"${entry}"`).join(', ')}]`;

it('brings back every cage that it wrote, bit for bit', () => {
  forRandomCages(
    100,
    (random, seed) => {
      const groups = new Map([
        ['a b', Int32Array.of(0)],
        ['a_b', Int32Array.of(0)],
        ['material:"x"\n', Int32Array.of(0)],
      ]);
      const cage = { ...withRandomUvs(random, seed), creaseMethod: 'uniform', groups, vertexNames: ['süd', 'b'] };
      expect(read('a.usda', cageFile(cage, 'usda')).shape).toEqual(cage);
    },
    { fins: true },
  );
});

it('warns that it cannot hold Chaikin creasing', () => {
  const warnings = (creaseMethod) => exportControlData(cube({ creaseMethod, creases: [[0, 1, 2]] }), 'usda').warnings;
  expect([warnings('chaikin'), warnings('uniform')]).toEqual([[expect.stringContaining('Chaikin')], []]);
});

describe('tags', () => {
  it("has USD's defaults, and shows an unsubdivided mesh as it is", () => {
    expect(mesh().shape).toMatchObject({
      scheme: 'catmull_clark',
      boundary: 'edge_and_corner',
      uvInterpolation: 'corners_plus1',
    });
    expect(mesh('uniform token subdivisionScheme = "none"').shape.scheme).toBe('bilinear');
  });

  it.each([
    ['[2, 30]', [2, 2, Infinity]],
    ['[1, 2, 3]', [1, 2, 3]],
  ])('takes the sharpness %s by chain or by edge', (values, expected) => {
    const { creases } = mesh(
      `int[] creaseIndices = [0, 1, 2, 3, 4]\nint[] creaseLengths = [3, 2]\nfloat[] creaseSharpnesses = ${values}`,
    ).shape;
    expect([[...creases.vertices], [...creases.sharpness]]).toEqual([[0, 1, 1, 2, 3, 4], expected]);
  });

  it('skips a crease that is no edge, with a warning', () => {
    const { shape, warnings } = mesh(
      'int[] creaseIndices = [0, 2]\nint[] creaseLengths = [2]\nfloat[] creaseSharpnesses = [1]',
    );
    expect([shape.creases.sharpness.length, warnings]).toEqual([0, [expect.stringContaining('0-2 is not an edge')]]);
  });

  it('gives the faces outside a subset the material of the mesh', () => {
    const subset = 'def GeomSubset "s" {\nint[] indices = [0]\nrel material:binding = </Looks/felt>\n}';
    const { groups } = mesh(`rel material:binding = </Looks/gold>\n${subset}`).shape;
    expect([...groups].map(([name, faces]) => [name, [...faces]])).toEqual([
      ['material:felt', [0]],
      ['material:gold', [1, 2, 3, 4]],
    ]);
  });
});

describe('transforms', () => {
  const apex = (body) => pointAt(read('a.usda', usd(body)).shape.positions, 4);

  it.each([
    [
      `double3 xformOp:translate = (10, 0, 0)\nfloat3 xformOp:scale = (2, 3, 1)\n${ops('xformOp:translate', 'xformOp:scale')}`,
      [12, 3, 3],
    ],
    [`float3 xformOp:rotateXYZ = (90, 0, 90)\n${ops('xformOp:rotateXYZ')}`, [3, 1, 1]],
    [`float3 xformOp:rotateZYX = (90, 0, 90)\n${ops('xformOp:rotateZYX')}`, [-1, -3, 1]],
    [`quatf xformOp:orient = (0.7071068, 0, 0, 0.7071068)\n${ops('xformOp:orient')}`, [-1, 1, 3]],
    [
      `matrix4d xformOp:transform = ((0, 1, 0, 0), (-1, 0, 0, 0), (0, 0, 1, 0), (5, 6, 7, 1))\n${ops('xformOp:transform')}`,
      [4, 7, 10],
    ],
    [
      `float3 xformOp:translate:pivot = (1, 1, 0)\nfloat xformOp:rotateZ = 37\n${ops('xformOp:translate:pivot', 'xformOp:rotateZ', '!invert!xformOp:translate:pivot')}`,
      [1, 1, 3],
    ],
    [
      `double3 xformOp:translate.timeSamples = {\n9: (9, 9, 9),\n1: (1, 0, 0),\n}\n${ops('xformOp:translate')}`,
      [2, 1, 3],
    ],
  ])('applies case %#', (more, expected) => {
    expectNear(apex(usdMesh(more)), expected, 1e-12);
  });

  it('inherits those of its parents, unless it resets them', () => {
    const inside = (more) =>
      `def Xform "x" {\nfloat3 xformOp:scale = (2, 2, 2)\n${ops('xformOp:scale')}\n${usdMesh(`double3 xformOp:translate = (1, 0, 0)\n${more}`)}}`;
    expect([
      apex(inside(ops('xformOp:translate'))),
      apex(inside(ops('!resetXformStack!', 'xformOp:translate'))),
    ]).toEqual([
      [4, 2, 6],
      [2, 1, 3],
    ]);
  });

  it('keeps the outside out under a mirror, and turns a left-handed mesh', () => {
    const mirror = `float3 xformOp:scale = (-1, 1, 1)\n${ops('xformOp:scale')}\n`;
    const left = 'uniform token orientation = "leftHanded"';
    expect([mirror, left, mirror + left].map((more) => solidOf(mesh(more).shape).volume)).toEqual([4, -4, -4]);
  });
});

describe('several meshes', () => {
  const moved = `double3 xformOp:translate = (5, 0, 0)\n${ops('xformOp:translate')}`;
  const two = (more = '') => bytesOf(usd(usdMesh('', 'a') + usdMesh(`${moved}\n${more}`, 'b')));

  it('are shapes of their own, one shape with a group each, or chosen by name', () => {
    expect(read('s.usda', two()).shapes.map(({ name }) => name)).toEqual(['a', 'b']);
    const { shape } = importShape(two(), 's.usda');
    expect([solidOf(shape).volume, [...shape.groups.get('b')]]).toEqual([8, [5, 6, 7, 8, 9]]);
    expect(boundsOf(importShape(two(), 's.usda', { name: 'b' }).shape.positions).min).toEqual([5, 0, 0]);
  });

  it('cannot be joined if their rules differ', () => {
    expect(() => importShape(two('uniform token subdivisionScheme = "none"'), 's.usda')).toThrow(
      /Choose 'a' or 'b' with 'name:'/,
    );
  });

  it('come from references and variants within the file', () => {
    const library = `class Xform "kit" (\nvariants = {\nstring size = "small"\n}\n) {\n${usdMesh()}variantSet "size" = {\n"small" {}\n"large" {\nover "pyramid" {\nfloat3 xformOp:scale = (1, 1, 2)\n${ops('xformOp:scale')}\n}\n}\n}\n}\n`;
    const uses =
      'def "one" (references = </kit>) {}\ndef "two" (\nprepend references = [</kit>]\nvariants = {string size = "large"}\n) {}\ndef "off" (active = false; inherits = </kit>) {}';
    expect(read('s.usda', usd(library + uses)).shapes.map(({ name, shape }) => [name, solidOf(shape).volume])).toEqual([
      ['pyramid', 4],
      ['pyramid_2', 8],
    ]);
  });
});

describe('refusals', () => {
  it.each([
    ['a.usdc', 'PXR-USDC\0\0', /binary USD.*usdcat/],
    ['a.usdz', 'PK\x03\x04', /binary USD.*usdcat/],
    [
      'a.usda',
      usd('def "a" (references = @other.usd@</a> (offset = 1)) {}'),
      /a\.usda:6: .*'other\.usd'.*usdcat --flatten/,
    ],
    ['a.usda', usd('def "a" (references = </a>) {}'), /refers to itself/],
    ['a.usda', usd('def "a" { def "b" (references = </a>) {} }'), /nested 200 deep/],
    ['a.usda', usd(usdMesh().replace('3, 0, 4]', '3, 0, 5]')), /a\.usda:9: 'faceVertexIndices' of 'pyramid' holds 5/],
    ['a.usda', usd(usdMesh().replace('[4, 3', '[2000000000, 3')), /has 16 entries, but the faces need/],
    ['a.usda', usd(usdMesh().replace('(1, 1, 3)', '(1, nan, 3)')), /a\.usda:10: .*not a number/],
    ['a.usda', usd(`def "a" { int[] x = ${'['.repeat(1e5)}`), /nested 200 deep/],
    ['a.usda', usd('def Sphere "ball" {}'), /no mesh with faces/],
  ])('refuses %s, case %#', (name, text, message) => {
    expect(() => read(name, text)).toThrow(message);
  });

  it('warns of what it leaves out', () => {
    const { warnings } = read('a.usda', usd(`${usdMesh()}def Sphere "ball" {}\ndef "a" (payload = @b.usd@) {}`));
    expect(warnings).toEqual(['Prims of the type Sphere were left out.', expect.stringContaining("'b.usd'")]);
  });
});
