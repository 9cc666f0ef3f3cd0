import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { exportControlData } from '../../src/formats/export';
import { faceCountOf } from '../../src/mesh/cage';
import { createTessellator } from '../../src/subdivision/tessellator';
import { cageFile, read, solidOf } from '../formats/support';
import { shown } from '../language/support';
import { gap } from '../support/geometry';
import { REFERENCE, referenceCages } from './reference';

it('keeps the limit surface of every cage from OBJ through .cage and .usda back to .cage', () => {
  const throughText = (cage) => shown(cageFile(cage, 'cage').toString());
  const limitOf = (cage) => createTessellator(cage, { level: 2 }).tessellateExactly(cage.positions).positions;
  for (const [name, cage] of referenceCages()) {
    const back = throughText(read('a.usda', cageFile(throughText(cage), 'usda')).shape);
    const isChaikin = cage.creaseMethod === 'chaikin';
    expect(exportControlData(cage, 'usda').warnings, name).toHaveLength(Number(isChaikin));
    expect(gap(limitOf(back), limitOf({ ...cage, creaseMethod: 'uniform' })), name).toBe(0);
  }
});

/** Counted from the files themselves: vertices and faces, the volume of a closed mesh, or what the refusal says. */
const EXPECTED = {
  '3DSMaxExport.STL': { faces: 2000 },
  'Cube.off': { vertices: 8, faces: 6, volume: 1 },
  'box_UTF16BE.obj': { vertices: 8, faces: 6, volume: 1 },
  'box_longline.obj': { vertices: 8 },
  'box_without_lineending.obj': { vertices: 8, faces: 6, volume: 1 },
  'concave_polygon.obj': { faces: 1 },
  'cube.ply': { vertices: 8, faces: 6, volume: 1 },
  'cube_binary.ply': { vertices: 8, faces: 12, volume: 1 },
  'cube_binary_header_with_RN_newline.ply': { vertices: 8, faces: 12, volume: 1 },
  'cube_usemtl.obj': { vertices: 8, faces: 12, volume: 1 },
  'cube_uv.ply': { vertices: 8, faces: 6, volume: 8 },
  'cube_with_vertexcolors.obj': { vertices: 8, faces: 12, volume: 1 },
  'empty.usda': /no mesh with faces/,
  'mixed.usda': { vertices: 8, faces: 11, volume: 1 },
  'multiple_spaces.obj': { vertices: 4, faces: 1 },
  'point_cloud.obj': { vertices: 3 },
  'points.ply': { vertices: 4 },
  'pyramid_geo.usda': { faces: 16 },
  'sphereWithHole.stl': { faces: 285 },
  'spider.obj': { vertices: 762, faces: 1368 },
  'subdiv_catmullClark.usda': { vertices: 8, faces: 6, volume: 1 },
  'subdiv_loop_quads.usda': /Face 0 has 4 sides/,
  'subdiv_none.usda': { vertices: 8, faces: 6, volume: 1 },
  'testmixed.obj': { vertices: 8, faces: 6, volume: 1 },
  'triangle_with_two_solids.stl': { vertices: 6, faces: 2 },
  'fandisk.obj': { vertices: 6475, faces: 12946 },
  'spot.obj': { vertices: 2930, faces: 5856 },
  'spot_control_mesh.obj': { vertices: 188, faces: 180 },
  'stanford-bunny.obj': { vertices: 35947, faces: 69451 },
  'suzanne.obj': { vertices: 507, faces: 500 },
  'teapot.obj': { vertices: 3644, faces: 6320 },
};

const FILES = ['files', 'scans'].flatMap((folder) =>
  readdirSync(join(REFERENCE, 'data', folder)).map((name) => [name, join(REFERENCE, 'data', folder, name)]),
);

it.each(FILES.filter(([name]) => name in EXPECTED))('reads %s', (name, path) => {
  const load = () => read(name, readFileSync(path)).shape;
  if (EXPECTED[name] instanceof RegExp) return expect(load).toThrow(EXPECTED[name]);
  const shape = load();
  const solid = shape.kind === 'cage' && { faces: faceCountOf(shape), volume: Math.abs(solidOf(shape).volume) };
  expect({ vertices: shape.positions.length / 3, ...solid }).toMatchObject(EXPECTED[name]);
});
