import { expect, it } from 'vitest';
import { assertWithinTolerance, exportControlData, exportSurface } from '../../src/formats/export';
import { parseObj } from '../../src/formats/obj/read';
import { joinChunks } from '../../src/formats/text';
import { verticesOfFace } from '../../src/mesh/cage';
import { featuresOf } from '../../src/mesh/features';
import { cross, dot, pointAt, subtract, unit } from '../../src/numerics/vector';
import { BOX, EXAMPLES, boxWith, evaluate, shown } from '../language/support';

const objOf = (shapes, options) => joinChunks(exportSurface(shapes, '.OBJ', options).chunks);
const rows = (obj, keyword) =>
  obj
    .split('\n')
    .filter((line) => line.startsWith(`${keyword} `))
    .map((line) => line.split(' ').slice(1));
const SHARP_BOX = boxWith('crease a b c d a e f g h e', 'crease b f', 'crease c g', 'crease d h');

it('welds a creased box and gives each side its own normal', () => {
  const obj = objOf(shown(SHARP_BOX), { level: 2 });
  expect(featuresOf(parseObj(obj)).closed).toBe(true);
  const [points, normals] = ['v', 'vn'].map((keyword) => rows(obj, keyword).map((row) => row.map(Number)));
  expect(points).toHaveLength(5 ** 3 - 3 ** 3);
  for (const corners of rows(obj, 'f').map((row) => row.map((corner) => corner.split('//')))) {
    const [a, b, c] = corners.map(([vertex]) => points[vertex - 1]);
    const facing = unit(cross(subtract(b, a), subtract(c, a)));
    expect(dot(facing, a)).toBeCloseTo(1, 12);
    for (const [, normal] of corners) expect(dot(facing, normals[normal - 1])).toBeCloseTo(1, 9);
  }
});

it.each([false, true])('keeps child faces in their groups and leaves holes out (refined: %s)', (refined) => {
  const mesh = parseObj(objOf(shown(SHARP_BOX.replace('}', 'hole base\n}')), { level: 2, refined }));
  expect([...mesh.groups].map(([name, faces]) => [name, faces.length])).toEqual([
    ['lid', 16],
    ['walls', 64],
  ]);
  for (const face of mesh.groups.get('lid')) {
    for (const vertex of verticesOfFace(mesh, face)) expect(pointAt(mesh.positions, vertex)[2]).toBeCloseTo(1, 12);
  }
});

it.each([false, true])('keeps UVs (refined: %s)', (refined) => {
  const { coordinates } = parseObj(objOf(shown(EXAMPLES['sail.cage']), { level: 1, refined })).uvs;
  expect(new Set(Array.from(coordinates, (value) => Math.round(6e9 * value) + 0))).toEqual(
    new Set([0, 1, 2, 3, 4, 5, 6].map((k) => k * 1e9)),
  );
});

it('writes several shapes as objects, or as blocks', () => {
  const { shown: shapes } = evaluate(`${BOX}show box, with_scheme(box, bilinear)`);
  const mesh = parseObj(objOf(shapes, { level: 0 }));
  const reach = (name) => Math.abs(pointAt(mesh.positions, verticesOfFace(mesh, mesh.groups.get(name)[0])[0])[0]);
  expect(shapes.map(({ name }) => reach(name))).toEqual([expect.closeTo(0.5, 12), expect.closeTo(1, 12)]);
  const again = evaluate(joinChunks(exportControlData(shapes, 'cage').chunks)).shown;
  expect(again.map(({ shape }) => shape)).toEqual(shapes.map(({ shape }) => shape));
  expect(() => exportControlData(shapes, 'obj')).toThrow(/one cage/);
});

it('can treat a missed tolerance as a failure', () => {
  const result = exportSurface(shown(BOX), 'obj', { tolerance: 0.1 });
  expect(() => assertWithinTolerance(result, { tolerance: 0.1 })).not.toThrow();
  expect(() => assertWithinTolerance(result, { tolerance: result.maxError / 2 })).toThrow(/but not within/);
});

it('says when OBJ loses the scheme', () => {
  expect(exportControlData(shown(boxWith('scheme bilinear')), 'obj').warnings[0]).toContain('bilinear');
});

it('never succeeds with nothing, or in the wrong format', () => {
  expect(() => objOf(shown(boxWith('hole base lid walls')), { level: 1 })).toThrow(/no surface/);
  expect(() => exportSurface(shown(BOX), 'cage')).toThrow(/A surface can be written as \.obj, .*, not as '\.cage'/);
});

it('says that a refined S-patch cage does not lead to its surface', () => {
  const warningsOf = (scheme, options) => exportSurface(shown(boxWith(`scheme ${scheme}`)), 'obj', options).warnings;
  expect(warningsOf('s_patch', { level: 1, refined: true })).toEqual([expect.stringContaining("Catmull-Clark's")]);
  expect(warningsOf('s_patch', { level: 0, refined: true })).toEqual([]);
  expect(warningsOf('s_patch', { level: 1 })).toEqual([]);
  expect(warningsOf('sabin', { level: 1, refined: true })).toEqual([]);
});
