import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { blockLines } from '../../src/formats/cage-text';
import { featuresOf } from '../../src/mesh/features';
import { boundsOf, distance, pointAt } from '../../src/numerics/vector';
import { BOX, boxWith, shown } from '../language/support';
import { expectNear } from '../support/geometry';
import {
  cageVolume,
  creasesOf,
  eulerOf,
  expectSolid,
  groupPoints,
  made,
  measures,
  pointsOf,
  refusal,
  samplesOf,
  uvAreas,
} from './support';

const boundsOfGroup = (cage, name) => Object.values(boundsOf(groupPoints(cage, name).flat())).flat();

describe('extrude', () => {
  it.each([
    ['extrude(box, lid, 1.5)', 14],
    ['extrude(box, [1], (5, 0, 1))', 12],
    ['extrude(box, lid, 3, scale: 0.5)', 8 + 7],
    ['extrude(box, walls, 1)', 32],
    ['extrude(box, walls, 1, separate: true)', 24],
    ['extrude(box, box.faces, 1)', 64],
    ['extrude(inset(box, lid, 0.5), inset, -1)', 7],
    ['extrude(box(2, 2), [top[0], top[3]], 1)', 10],
  ])('%s is a solid of volume %d', (expression, volume) => {
    const cage = made(expression, BOX);
    expectSolid(cage, 2);
    expectNear(cageVolume(cage), volume, 1e-12);
  });

  it('leaves the outline behind with its names and tags, and takes the groups along', () => {
    const cage = made('extrude(box, lid, 1, name: "cap")', boxWith('crease e f sharpness 2', 'corner g', 'hole lid'));
    expect(pointAt(cage.positions, cage.vertexNames.indexOf('g'))).toEqual([1, 1, 1]);
    expect(creasesOf(cage)).toEqual(['2 at 0,-1,1']);
    expect([...cage.corners.vertices]).toEqual([6]);
    expect([cage.groups.get('cap'), cage.holes]).toEqual([cage.groups.get('lid'), cage.groups.get('lid')]);
    expect(boundsOfGroup(cage, 'cap')).toEqual([-1, -1, 2, 1, 1, 2]);
    expect(boundsOfGroup(cage, 'cap_sides')).toEqual([-1, -1, 1, 1, 1, 2]);
  });

  it('takes along a crease between two of the faces, and sharpens their outline', () => {
    const cage = made('extrude(box, [lid, 2], (0, -1, 1), sharpness: 1)', boxWith('crease e f sharpness 2'));
    expect(creasesOf(cage).filter((crease) => crease.startsWith('2'))).toEqual(['2 at 0,-2,2']);
    expect(creasesOf(cage).filter((crease) => crease.startsWith('1'))).toHaveLength(6);
  });

  it('names only what the last step made, and passes a material on', () => {
    const cage = made('extrude(extrude(group(box, lid, "material:red"), lid), extruded)', BOX);
    expect(boundsOfGroup(cage, 'extruded_sides')).toEqual([-1, -1, 2, 1, 1, 3]);
    expect(boundsOfGroup(cage, 'material:red')).toEqual([-1, -1, 1, 1, 1, 3]);
  });

  it('makes triangles under the scheme loop', () => {
    const cage = made('extrude(with_scheme(triangulate(box), loop), lid)', BOX);
    expectSolid(cage, 2);
    expectNear(cageVolume(cage), 12, 1e-12);
  });
});

describe('inset', () => {
  it('leaves a margin of even width, and the texture in place', () => {
    const cage = made('inset(grid(4, 2, 2, 2), [0, 1, 2], 0.25)');
    expect(eulerOf(cage)).toBe(1);
    expect(boundsOfGroup(cage, 'inset').map((value) => Number(value.toFixed(9)))).toEqual([
      -1.75, -0.75, 0, 1.75, 0.75, 0,
    ]);
    expect(pointsOf(cage).some((point) => distance(point, [-0.25, -0.25, 0]) < 1e-12)).toBe(true);
    cage.faceVertices.forEach((vertex, corner) => {
      const [x, y] = pointAt(cage.positions, vertex);
      const uv = cage.uvs.indices[corner];
      expectNear(cage.uvs.coordinates.subarray(2 * uv, 2 * uv + 2), [x / 4 + 0.5, y / 2 + 0.5], 1e-12);
    });
  });

  it.each(['inset(b, [top, front], 0.3)', 'inset(b, b.faces, 0.3, separate: true)'])(
    '%s keeps the shape',
    (expression) => {
      const cage = made(expression, 'let b = box(2, 2, sharpness: 10)');
      expectSolid(cage, 2);
      expectNear(cageVolume(cage), 8, 1e-12);
      expect(Math.min(...uvAreas(cage))).toBeGreaterThan(0);
      expectNear(
        uvAreas(cage).reduce((a, b) => a + b),
        1,
        1e-12,
      );
    },
  );
});

describe('bridge', () => {
  it('drills a straight hole between faces that stand back to back', () => {
    const cage = made('bridge(inset(box, [lid, base], 0.5, sharpness: 3), inset, sharpness: 2)', BOX);
    expectSolid(cage, 0);
    expectNear(cageVolume(cage), 6, 1e-12);
    expect(
      creasesOf(cage)
        .map((crease) => crease[0])
        .join(''),
    ).toBe('33333333');
  });

  it.each([0, 90, 180, 270])('joins two boxes without twist when one is turned by %i°', (degrees) => {
    const cage = made(`bridge(join(box(), translate(rotate(box(), ${degrees}), (0, 0, 5))), [1, 6], segments: 3)`);
    expectSolid(cage, 2);
    expectNear(cageVolume(cage), 28, 1e-12);
  });

  it('arches in a half circle between faces that look the same way', () => {
    const cage = made('bridge(box((9, 1, 1), (9, 1, 1)), [top[0], top[8]], segments: 12, name: "handle")');
    expectSolid(cage, 0);
    const radii = groupPoints(cage, 'handle').map(([x, , z]) => Math.hypot(x, z - 0.5));
    expect(radii.filter((radius) => Math.abs(Math.abs(radius - 4) - 0.5) > 0.09)).toEqual([]);
  });

  it('arches outside between two faces of a round wall', () => {
    const cage = made('bridge(cylinder(sides: 16), [wall[0], wall[3]])');
    expect(cageVolume(cage)).toBeGreaterThan(cageVolume(made('cylinder(sides: 16)')));
  });

  it('passes through given points, between patches of several faces', () => {
    const cage = made(
      'bridge(box((10, 2, 1), (5, 2, 1)), [top[0], top[5], top[4], top[9]], through: [(-4, 0, 4), (4, 0, 4)])',
    );
    expectSolid(cage, 0);
    const ring = pointsOf(cage).filter(([x, , z]) => x > 0 && z > 1);
    expectNear(
      [0, 1, 2].map((axis) => ring.reduce((sum, point) => sum + point[axis] / 6, 0)),
      [4, 0, 4],
      1e-12,
    );
  });

  it('takes a path from either end', () => {
    const along = (path) => made(`bridge(box((9, 1, 1), (9, 1, 1)), [top[0], top[8]], through: ${path})`).positions;
    expect(along('[(4, 0, 2), (-4, 0, 3)]')).toEqual(along('[(-4, 0, 3), (4, 0, 2)]'));
  });

  it('pairs more patches in their order', () => {
    const plate = 'inset(box((4, 2, 1), (2, 1, 1)), [top, bottom], 0.5, separate: true)';
    const cage = made(`bridge(${plate}, [top[0], bottom[0], top[1], bottom[1]])`);
    expectSolid(cage, -2);
    expectNear(cageVolume(cage), 6, 1e-12);
  });
});

describe('thicken', () => {
  it.each([
    ['thicken(grid(3, 2), 0.5)', 2, 3],
    ['thicken(box(), 0.5)', 4, 7],
    ['thicken(remove(box(), top), 0.5)', 2, 8 - 1.5],
  ])('%s is a solid', (expression, euler, volume) => {
    const cage = made(expression);
    expectSolid(cage, euler);
    expectNear(cageVolume(cage), volume, 1e-12);
  });

  it('copies tags to the underside', () => {
    expect(creasesOf(made('thicken(crease(grid(2, 2, 2, 1), [1, 4], 2), 0.5)'))).toEqual([
      '2 at 0,0,-0.5',
      '2 at 0,0,0',
    ]);
  });
});

describe('join and weld', () => {
  const tagged = boxWith('crease e f g sharpness 2', 'corner a sharpness 1');

  it('joins without changing a surface, and keeps names apart', () => {
    const cage = made('join(box, [translate(box, (5, 0, 0)), box])', tagged);
    expectNear(samplesOf(cage).slice(-54).flat(), samplesOf(shown(tagged)).flat(), 1e-12);
    expect([8, 16].map((vertex) => cage.vertexNames[vertex])).toEqual(['a_2', 'a_3']);
    expect([...cage.groups.get('lid')]).toEqual([1, 7, 13]);
  });

  it('welds two boxes into the surface of a longer one', () => {
    const cage = made('weld(join(box(), translate(box(), (2.001, 0, 0))))');
    expectSolid(cage, 2);
    expectNear(measures(cage).volume, measures(made('box((4.001, 2, 2), (2, 1, 1))')).volume, 1e-3);
  });

  it('collapses a face, and keeps the first name and the tags that are left', () => {
    const cage = made(
      'weld(scale(box, 0, vertices: lid), 0)',
      boxWith('crease c g sharpness 2', 'crease e f', 'corner h'),
    );
    expectSolid(cage, 2);
    expect(cage.vertexNames.join('')).toBe('abcde');
    expect([creasesOf(cage), [...cage.corners.vertices]]).toEqual([['2 at 0.5,0.5,0'], [4]]);
  });

  it('merges only the vertices given, and nothing beyond the tolerance', () => {
    expect(made('weld(box, 2, [f, e, c])', BOX).vertexNames.join('')).toBe('abcdegh');
    expect(made('weld(box, 1.999)', BOX).vertexNames.join('')).toBe('abcdefgh');
  });
});

describe('crease and selections', () => {
  it.each([
    ['[[0, 1], [1, 2]]', ['0,-1,-1', '1,0,-1']],
    ['[a, b, "c"]', ['0,-1,-1', '1,0,-1']],
    ['lid', ['-1,0,1', '0,-1,1', '0,1,1', '1,0,1']],
    ['[box.faces[1], [a, e]]', ['-1,-1,0', '-1,0,1', '0,-1,1', '0,1,1', '1,0,1']],
  ])('takes %s for edges', (edges, midpoints) => {
    expect(creasesOf(made(`crease(box, ${edges}, 2)`, BOX))).toEqual(midpoints.map((midpoint) => `2 at ${midpoint}`));
  });

  it('takes the outline of a group, not the edges inside it', () => {
    expect(creasesOf(made('crease(box, walls)', BOX))).toEqual(creasesOf(made('crease(box, [lid, base])', BOX)));
  });

  it('finds the edges of a box by their angle', () => {
    expectNear(measures(made('crease(box(2, 3), angle: 90)')).volume, 8, 1e-9);
    expect(creasesOf(made('crease(box(2, 3), angle: 90)'))).toEqual(creasesOf(made('box(2, 3, 10)')));
  });

  it('replaces tags, takes them away at 0, and makes corners', () => {
    const cage = made('crease(crease(crease(box, [f, e], 3), [f, g], 0), vertices: [0, 3])', boxWith('crease e f g'));
    expect([creasesOf(cage), [...cage.corners.vertices]]).toEqual([['3 at 0,-1,1'], [0, 3]]);
  });

  it('filters faces by their centre and normal', () => {
    const cage = made('group(box, [f.index for f in box.faces if f.normal.x > 0.5 or f.center.z < 0], "some")', BOX);
    expect([...cage.groups.get('some')]).toEqual([0, 3]);
  });

  it("finds an earlier cage's vertex after others have been removed", () => {
    const cage = made('translate(remove(g, 0), (0, 0, 1), g.vertices[24])', 'let g = grid()');
    expect(pointsOf(cage).filter(([, , z]) => z > 0)).toEqual([[1, 1, 1]]);
    expect(featuresOf(cage).boundaryEdges).toHaveLength(16);
  });
});

it('keeps a solid sound through any chain of edits, and bakes it', () => {
  const step = fc.tuple(
    fc.constantFrom(
      'extrude(@, #, 0.3)',
      'extrude(@, #, 0.2, separate: true, sharpness: 1)',
      'inset(@, #, 1e-4)',
      'crease(@, [@.faces[k] for k in #], 2)',
    ),
    fc.subarray([...Array(24).keys()], { minLength: 1 }),
  );
  const check = (steps) => {
    const lines = steps.map(
      ([call, faces], i) => `let s${i + 1} = ${call.replaceAll('@', `s${i}`).replace('#', `[${faces}]`)}`,
    );
    const cage = made(`s${steps.length}`, ['let s0 = sphere(1, 2)', ...lines].join('\n'));
    expectSolid(cage, 2);
    const baked = shown([...blockLines(cage, 'baked')].join('\n'));
    expect([baked.positions, baked.groups, baked.uvs, baked.creases]).toEqual([
      cage.positions,
      cage.groups,
      cage.uvs,
      cage.creases,
    ]);
  };
  fc.assert(fc.property(fc.array(step, { minLength: 1, maxLength: 3 }), check), { numRuns: 25 });
});

it.each([
  ['extrude(box, lib)', "unknown-name: 'lib' is not defined"],
  ['extrude(box, [6])', "index-out-of-range: The cage's faces are 0 to 5, not 6."],
  ['extrude(box, a)', 'wrong-type: Expected faces, their numbers or groups, but this is a vertex.'],
  ['extrude(box, [])', 'empty-list'],
  ['extrude(box, lid, name: "")', 'out-of-range'],
  ['extrude(inset(box, lid), box.faces[0])', 'wrong-type: This face belongs to another cage.'],
  ['inset(box, lid, 1)', 'out-of-range: An inset of 1 is too wide for face 1.'],
  ['inset(box, lid, 1.5)', 'out-of-range'],
  ['crease(box, [a, g])', 'missing-edge: No face has an edge between a and g.'],
  ['crease(box, [a])', 'wrong-type: Expected edges'],
  ['crease(box, angle: 100)', 'empty-list: No selected edge bends by 100 degrees.'],
  [
    'bridge(box, [lid, 2])',
    'bad-selection: A bridge joins two patches of faces that share no edge, but these form only one.',
  ],
  ['bridge(box, walls)', 'bad-selection: The patch with face 2 needs a single outline'],
  ['bridge(join(box, translate(cylinder(), (0, 0, 5))), [lid, bottom])', 'have 4 and 8 edges round them'],
  ['bridge(box(2, 2), [top[0], top[3]])', 'touch'],
  ['bridge(box, [lid, base], segments: 1e12)', 'too-large'],
  ['join(box, with_scheme(box, bilinear))', "different-rules: The cages differ in 'scheme'"],
  ['join(box, [box(1, 40) for i in range(105)])', 'too-large'],
  ['weld(join(box, translate(box, (2, 2, 2))))', 'non-manifold-vertex'],
  ['remove(box, box.faces)', 'no-faces'],
  ['box.walls.normal', 'not-finite'],
])('refuses %s', (expression, message) => expect(refusal(expression, BOX)).toContain(message));
