import { describe, expect, test } from 'vitest';
import { faceCountOf, packFaces, vertexCountOf, verticesOfFace } from '../../src/mesh/cage';
import { joinFactors, leastAcross, sideShapeAt } from '../../src/mesh/schemes/s-patch-fans';
import { nextCorner, previousCorner, topologyOf } from '../../src/mesh/topology';
import { checkCage } from '../../src/mesh/validate';
import { UNWATCHED } from '../../src/numerics/task';
import { add, cross, distance, pointAt, scale, subtract, unit, weightedSum } from '../../src/numerics/vector';
import { binomial } from '../../src/splines/bernstein';
import { evaluateSPatch } from '../../src/splines/s-patch';
import { coordinatesOfMean, domainCorner, indexOfCorners, rankOf } from '../../src/splines/s-patch-basis';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { foldedFaces } from '../../src/modeling/scans/folds';
import { CORNER, CORNER_POINTS } from '../../src/subdivision/s-patch/corner-points';
import { cellOfDomain, formOf } from '../../src/subdivision/s-patch/form';
import { overturnedEdges } from '../../src/subdivision/s-patch/overturned-edges';
import { planOf } from '../../src/subdivision/s-patch/plan';
import { vanishingNormals } from '../../src/subdivision/s-patch/vanishing-normals';
import { changeBySubdividing, subdivide } from '../../src/subdivision/subdivide';
import { createTessellator } from '../../src/subdivision/tessellator';
import { sampleGrid } from '../../src/surface/cell';
import { expectNear, gap } from '../support/geometry';
import {
  bipyramid,
  cageOf,
  cube,
  grid,
  jittered,
  prism,
  randomNumbers,
  range,
  tagged,
  tetrahedron,
  torus,
} from '../support/shapes';

const scheme = 's_patch';
const facesOf = (cage) => range(faceCountOf(cage)).map((face) => [...verticesOfFace(cage, face)]);
const withOptions = (cage, schemeOptions) => ({ ...cage, schemeOptions });
const between = (a, b, t) => a.map((value, axis) => (1 - t) * value + t * b[axis]);

/** Face 0 is the floor, 1 to 5 are the walls, and 6 to 10 the roof. Vertex 10 is the apex. */
const HOUSE = cageOf(
  [...[0, 1].flatMap((z) => range(5).map((j) => [...domainCorner(5, j), z])), [0, 0, 2]],
  [
    [4, 3, 2, 1, 0],
    ...range(5).map((j) => [j, (j + 1) % 5, 5 + ((j + 1) % 5), 5 + j]),
    ...range(5).map((j) => [5 + j, 5 + ((j + 1) % 5), 10]),
  ],
  { scheme },
);

function centreOf(cage, face) {
  const surface = limitSurfaceOf(cage);
  const t = verticesOfFace(cage, face).length === 4 ? 0.5 : 1;
  return surface.evaluate(surface.patchOf(face), t, t).position;
}

/** One of the points at a corner, by its place in `CORNER`. */
function cornerPoint(cage, corner, place) {
  const { stencils, faces } = planOf(cage).allCorners(UNWATCHED);
  const face = topologyOf(cage).cornerFace[corner];
  return pointAt(
    stencils.apply(cage.positions),
    faces[face][CORNER_POINTS * (corner - cage.faceOffsets[face]) + place],
  );
}

/** The cage with a key point of its own at every corner. */
function withKeys(cage, keyAt) {
  const topology = topologyOf(cage);
  const corners = range(cage.faceVertices.length);
  const angleAt = (c) =>
    [previousCorner(topology, c), c, nextCorner(topology, c)].map((each) => cage.faceVertices[each]);
  return {
    ...cage,
    positions: Float64Array.of(...cage.positions, ...corners.flatMap(keyAt)),
    handles: corners.map((corner) => ({ kind: 'key', vertices: [vertexCountOf(cage) + corner, ...angleAt(corner)] })),
  };
}

/** The worst gap and kink over nine samples of each smooth edge, with each patch evaluated from its own net. */
function joinsOf(cage) {
  const { twin, cornerFace } = topologyOf(cage);
  const nets = range(faceCountOf(cage)).map((face) => limitSurfaceOf(cage).netOf(face));
  const on = (corner, t) => {
    const net = nets[cornerFace[corner]];
    const side = corner - cage.faceOffsets[cornerFace[corner]];
    const { position, du, dv } = evaluateSPatch(
      net,
      between(...[0, 1].map((k) => domainCorner(net.sides, side + k)), t),
    );
    return { position, normal: unit(cross(du, dv)) };
  };
  const worst = { gap: 0, kink: 0 };
  twin.forEach((other, corner) => {
    for (const t of other > corner ? range(9).map((k) => k / 8) : []) {
      const [left, right] = [on(corner, t), on(other, 1 - t)];
      worst.gap = Math.max(worst.gap, distance(left.position, right.position));
      const isAtTip = t % 1 === 0 && planOf(cage).fans[t ? other : corner].kind === 'tip';
      if (!planOf(cage).isCut(corner) && !isAtTip)
        worst.kink = Math.max(worst.kink, distance(left.normal, right.normal));
    }
  });
  return worst;
}

function expectSmooth(cage) {
  const worst = joinsOf(cage);
  expect(worst.gap).toBeLessThan(1e-12);
  expect(worst.kink).toBeLessThan(1e-9);
}

describe('a house', () => {
  const random = randomNumbers(5);
  const bent = jittered(HOUSE, 0.1);
  const keyed = withKeys(bent, (c) => cornerPoint(bent, c, CORNER.key).map((x) => x + 0.02 * (2 * random() - 1)));

  test('has 11 patches with 1110 points', () => {
    const nets = range(faceCountOf(HOUSE)).map((face) => limitSurfaceOf(HOUSE).netOf(face));
    expect([nets.length, nets.reduce((sum, { points }) => sum + points.length / 3, 0)]).toEqual([11, 1110]);
  });

  test.each([
    ['as it is', HOUSE],
    ['with moved vertices and key points, and beta 0.8', withOptions(keyed, { beta: 0.8 })],
    [
      'with alpha',
      { ...withOptions(bent, { alpha: 0.4 }), handles: [{ kind: 'handle', vertices: [10], alpha: 1, beta: 0.3 }] },
    ],
  ])('has smooth joins %s', (_, cage) => expectSmooth(cage));

  test('passes through the known points', () => {
    expectNear(limitSurfaceOf(HOUSE).limitOfVertex(10), [0, 0, 1.4363389981], 1e-9);
    expectNear(limitSurfaceOf(HOUSE).limitOfVertex(0), [0.6161205524, 0, 0.2777777778], 1e-9);
    expectNear(centreOf(HOUSE, 0), [0, 0, 0.013926386], 1e-9);
    expectNear(centreOf(HOUSE, 1), [0.6073506393, 0.4412660689, 0.5604383681], 1e-9);
    expectNear(centreOf(HOUSE, 6), [0.3892628526, 0.282816017, 1.2542869554], 1e-9);
  });

  test('has boundary panels that are affine images of the domain, so two sides agree on the points that they share', () => {
    for (const face of [0, 1]) {
      const { sides, points } = limitSurfaceOf(keyed).netOf(face);
      for (const [side, k, j] of range(7 * sides * sides).map((i) => [
        i % sides,
        Math.floor(i / sides) % 7,
        Math.floor(i / sides / 7),
      ])) {
        const base = range(6).map((i) => (i < k ? side + 1 : side));
        const [a, b, c, d] = range(4).map((i) => pointAt(points, rankOf(indexOfCorners(sides, [...base, j + i]))));
        expectNear(subtract(d, a), scale(subtract(c, b), 1 + 2 * Math.cos((2 * Math.PI) / sides)), 1e-13);
      }
    }
  });

  test('is evaluated as its nets are, and weighted and sampled as it is evaluated', () => {
    const surface = limitSurfaceOf(keyed);
    for (const face of [0, 6]) {
      const net = surface.netOf(face);
      const [a, b, c, d] = cellOfDomain(net.sides, 2);
      const { position } = evaluateSPatch(net, between(between(a, b, 0.3), between(d, c, 0.3), 0.6));
      expectNear(surface.evaluate(surface.patchOf(face, 2), 0.3, 0.6).position, position, 1e-13);
    }
    const tessellator = createTessellator(keyed, { level: 2 });
    const { positions, normals } = tessellator.tessellateExactly(keyed.positions);
    const { patches, parameters } = tessellator.layout.locate();
    patches.forEach((patch, vertex) => {
      const place = [patch, parameters[2 * vertex], parameters[2 * vertex + 1]];
      const [point, rows] = [surface.evaluate(...place), surface.weightsAt(...place)];
      expectNear(
        [...pointAt(positions, vertex), ...pointAt(normals, vertex)],
        [...point.position, ...point.normal],
        1e-12,
      );
      for (const key of ['position', 'du', 'dvv'])
        expectNear(weightedSum(keyed.positions, rows.vertices, rows[key]), point[key], 1e-12);
    });
  });

  test('keeps its shape when faces start elsewhere or run backwards, and follows an affine map', () => {
    const map = ([x, y, z]) => [2 * y + z + 1, x - z, 0.5 * z + x];
    const positions = Float64Array.from(range(vertexCountOf(keyed)).flatMap((v) => map(pointAt(keyed.positions, v))));
    for (const reorder of [(face) => [...face.slice(1), face[0]], (face) => face.toReversed()]) {
      const other = { ...keyed, positions, ...packFaces(facesOf(keyed).map(reorder)) };
      for (const face of range(11)) expectNear(centreOf(other, face), map(centreOf(keyed, face)), 1e-12);
    }
  });

  test('passes through a vertex whose alpha is 1, and has tangents in proportion to beta', () => {
    const handled = { ...bent, handles: [{ kind: 'handle', vertices: [10], alpha: 1, beta: 0.5 }] };
    const [plain, pulled] = [bent, handled]
      .map(limitSurfaceOf)
      .map((surface) => surface.evaluate(surface.patchOf(6, 2), 0, 0));
    expectNear(pulled.position, pointAt(bent.positions, 10), 1e-14);
    expectNear(pulled.du, scale(plain.du, 0.5), 1e-13);
  });
});

describe('a cube', () => {
  const cage = cube({ scheme });

  test('passes through the known points', () => {
    expectNear(limitSurfaceOf(cage).limitOfVertex(5), [4 / 9, -4 / 9, 4 / 9], 1e-14);
    expectNear(limitSurfaceOf(cage).evaluate(1, 0.5, 1).position, [0, 11 / 18, 11 / 18], 1e-14);
    expectNear(centreOf(cage, 1), [0, 0, 0.9496527778], 1e-9);
  });

  test('sags when it is made of its boundary panels, and keeps its joins', () => {
    const hollow = withOptions(cage, { interior: 'boundary_panels' });
    expect(formOf(4, 7, true).terms.count).toBe(68);
    expectNear(centreOf(hollow, 1), [0, 0, 0.8076388889], 1e-9);
    for (const patch of [0, 5, 12]) {
      const [full, quick] = [{}, hollow.schemeOptions].map((o) =>
        limitSurfaceOf(withOptions(HOUSE, o)).evaluate(patch, 0.3, 0),
      );
      expectNear([...quick.position, ...quick.dv], [...full.position, ...full.dv], 1e-12);
    }
  });
});

test('triangles and quads lie in their hulls, which close in on them, and other patches offer none', () => {
  const surface = limitSurfaceOf(jittered(prism(3, { scheme }), 0.2));
  const cell = { u: 0.25, v: 0.5, size: 0.125 };
  for (const patch of [1, 7]) {
    const hull = [];
    surface.enclose(patch, cell, 0, (...point) => hull.push(point));
    for (const [u, v, ...point] of hull) expectNear(point, surface.evaluate(patch, u, v).position, 3e-3);
    const weights = range(64).map((k) => (binomial(7, k % 8) * binomial(7, k >> 3)) / 4 ** 7);
    const middle = weightedSum(Float64Array.from(hull.flatMap((point) => point.slice(2))), range(64), weights);
    expectNear(middle, surface.evaluate(patch, 0.3125, 0.5625).position, 1e-14);
  }
  expect(limitSurfaceOf(HOUSE).enclose).toBeUndefined();
});

describe('the weights', () => {
  test('of key points are those of the mean of three corners', () => {
    expectNear(coordinatesOfMean(3, [-1, 0, 1]), [1 / 3, 1 / 3, 1 / 3], 1e-15);
    expectNear(coordinatesOfMean(4, [-1, 0, 1]), [4 / 9, 2 / 9, 1 / 9, 2 / 9], 1e-15);
    expectNear(coordinatesOfMean(5, [-1, 0, 1]), [0.506309, 0.193393, 0.053452, 0.053452, 0.193393], 1e-6);
  });

  test.each([
    [6, [7, 3, -1, -1, 3, 7].map((m) => m / 24)],
    [4, [1 / 2, 0, 0, 1 / 2]],
  ])('of a tangent point at valence %i are the printed ones', (n, expected) => {
    // Corner 6 j + 2 is the upper pole's in the j-th face round it.
    const plain = bipyramid(n, { scheme });
    const weightOf = (j) =>
      cornerPoint(
        withKeys(plain, (c) => [Number(c === 6 * j + 2), 0, 0]),
        2,
        CORNER.ahead,
      )[0];
    expectNear(range(n).map(weightOf), expected, 1e-14);
  });

  test('across a side are quadratic where all valences are equal', () => {
    for (const [sides, k] of [
      [3, 5],
      [4, 3],
      [5, 4],
      [7, 9],
    ]) {
      const angle = (2 * Math.PI) / k;
      const middle = Math.sin(angle) / 3 + (2 / 3) * Math.tan(angle / 2) * (1 - Math.cos((2 * Math.PI) / sides));
      expectNear(
        joinFactors({ sides, angles: [angle, angle, angle, angle] }).across.slice(1, 3),
        [middle, middle],
        1e-14,
      );
    }
  });
});

describe('regular cages', () => {
  const ring = (options) => {
    const cage = torus(6, 6, options);
    const wobble = (vertex) => 0.3 * Math.sin(3 * (vertex % 6) + 5 * Math.floor(vertex / 6) ** 2);
    return { ...cage, positions: cage.positions.map((x, i) => (i % 3 === 2 ? x + wobble((i - 2) / 3) : x)) };
  };

  /** How far the nets are from the surface of another scheme. */
  function distanceFrom(other, cage, depth) {
    let most = 0;
    for (const face of range(faceCountOf(cage))) {
      const net = limitSurfaceOf(cage).netOf(face, depth);
      const [a, b, d] = [0, 1, -1].map((j) => domainCorner(net.sides, j));
      for (const [u, v] of sampleGrid(net.sides === 4 ? 'quad' : 'triangle', 4)) {
        const place = a.map((start, axis) => start + u * (b[axis] - start) + v * (d[axis] - start));
        most = Math.max(
          most,
          distance(evaluateSPatch(net, place).position, limitSurfaceOf(other).evaluate(face, u, v).position),
        );
      }
    }
    return most;
  }

  test.each([
    ['the bicubic B-spline', ring({}), 3],
    ["Loop's surface", ring({ scheme: 'loop' }), 4],
    [
      'the bicubic B-spline with its boundary, corners and creases',
      jittered(
        grid(3, 2, undefined, {
          creases: [
            [1, 5, Infinity],
            [5, 9, Infinity],
          ],
        }),
        0.2,
      ),
      3,
    ],
  ])('give %s, at depth 7 and at its own', (_, other, depth) => {
    const cage = { ...other, scheme };
    expect(range(faceCountOf(cage)).every((face) => planOf(cage).depthOf(face) === depth)).toBe(true);
    for (const each of [7, depth]) expect(distanceFrom(other, cage, each)).toBeLessThan(1e-12);
  });

  test('would miss the B-spline without the adjustment of their key points', () => {
    const cage = ring({ scheme });
    const keyAt = (c) =>
      weightedSum(
        cage.positions,
        range(4).map((k) => cage.faceVertices[(c & ~3) + ((c + k) & 3)]),
        [4 / 9, 2 / 9, 1 / 9, 2 / 9],
      );
    expectNear(distanceFrom(ring({}), withKeys(cage, keyAt), 7), 3.6e-3, 1e-4);
  });

  const octahedron = bipyramid(4, { scheme });
  const honeycomb = cageOf(
    range(18).map((k) => pointAt(torus(6, 3).positions, k)),
    range(9).map((k) => {
      const [i, j] = [2 * (k % 3), Math.floor(k / 3)];
      const at = (di, dj) => ((i + di + 6) % 6) + 6 * ((j + dj) % 3);
      return [at(0, 0), at(1, 0), at(2, 0), at(1, 1), at(0, 1), at(-1, 1)];
    }),
    { scheme },
  );

  test.each([
    ['hexagons of valence 3', honeycomb, 5],
    ['triangles of valence 4', octahedron, 6],
    ['quads of valence 3', cube({ scheme }), 6],
  ])('of %s have the same sides and tangents at a lower depth', (_, plain, depth) => {
    const full = jittered(plain, 0.1);
    const lowest = withOptions(full, { depth: 'lowest' });
    expect([full, lowest].map((cage) => limitSurfaceOf(cage).netOf(0).depth)).toEqual([7, depth]);
    for (const t of range(8).map((k) => k / 7)) {
      const [a, b] = [full, lowest].map((cage) => limitSurfaceOf(cage).evaluate(0, t, 0));
      expectNear([...b.position, ...b.dv], [...a.position, ...a.dv], 1e-12);
    }
    expectSmooth(lowest);
  });
});

describe('sharp features', () => {
  const loop = (vertices) => vertices.map((vertex, k) => [vertex, vertices[(k + 1) % vertices.length], Infinity]);
  const bent = jittered(HOUSE, 0.1);

  test.each([
    ['a crease with one to four faces on a side', tagged(bent, { creases: loop([5, 6, 10]) })],
    [
      'a dart',
      tagged(bent, {
        creases: [
          [0, 5, Infinity],
          [5, 10, Infinity],
        ],
      }),
    ],
    [
      'corners',
      tagged(bent, {
        creases: loop([0, 1, 6, 5]),
        corners: [
          [10, Infinity],
          [6, Infinity],
        ],
      }),
    ],
    ['an open cage', { ...bent, ...packFaces(facesOf(bent).slice(2)) }],
  ])('leave the other joins smooth: %s', (_, cage) => expectSmooth(cage));

  test('make a crease the cubic B-spline of its own vertices, and keep a corner', () => {
    const surface = limitSurfaceOf(tagged(bent, { creases: loop([5, 6, 7, 8, 9]), corners: [[10, Infinity]] }));
    const expected = weightedSum(bent.positions, [9, 5, 6, 7], [1 / 48, 23 / 48, 23 / 48, 1 / 48]);
    expectNear(surface.evaluate(surface.patchOf(6), 1, 0).position, expected, 1e-14);
    const [tip, beside] = [6, 7].map((face) => surface.evaluate(surface.patchOf(face, 2), 0, 0));
    expectNear(tip.position, pointAt(bent.positions, 10), 1e-14);
    expectNear(tip.normal, beside.normal, 1e-14);
    expect(tip.normal[2]).toBeGreaterThan(0.9);
  });

  test('keep only the faces with all their vertices inside, under boundary none', () => {
    const surface = limitSurfaceOf(grid(4, 3, undefined, { scheme, boundary: 'none' }));
    expect(range(surface.patchCount).map((patch) => surface.patch(patch).face)).toEqual([5, 6]);
  });
});

describe('diagnostics', () => {
  /** A bipyramid with each triangle split in three. */
  function spiky(n) {
    const base = bipyramid(n);
    const tips = facesOf(base).map((face) => weightedSum(base.positions, face, [0.4, 0.4, 0.4]));
    const faces = facesOf(base).flatMap((face, f) => range(3).map((k) => [face[k], face[(k + 1) % 3], n + 2 + f]));
    return cageOf([...base.positions, ...tips], faces, { scheme });
  }
  const leastOf = (cage) =>
    Math.min(
      ...range(cage.faceVertices.length).map((c) => leastAcross(sideShapeAt(topologyOf(cage), planOf(cage).fans, c))),
    );

  test('name each face that folds', () => {
    expectNear([leastOf(spiky(12)), leastOf(spiky(6))], [-0.236, 0.29], 5e-3);
    expect(checkCage(spiky(6))).toEqual([]);
    const cage = spiky(12);
    const faults = checkCage(cage);
    const atPoles = range(72).filter((face) => facesOf(cage)[face].some((vertex) => vertex === 12 || vertex === 13));
    expect(faults.map(({ code, element }) => [code, element.index])).toEqual(
      atPoles.map((face) => ['folded-patch', face]),
    );
    expect(faults[0].message).toContain('-0.236');
    expect(checkCage(subdivide(cage, 1))).toEqual([]);
  });

  test('allow a pole among vertices of valence 4', () => expect(checkCage(bipyramid(32, { scheme }))).toEqual([]));

  test('refuse a face of over 16 sides', () => {
    expectNear(centreOf(prism(16, { scheme }), 1).slice(0, 2), [0, 0], 1e-12);
    expect(() => limitSurfaceOf(prism(17, { scheme }))).toThrow(/Face 0 has 17 sides.*at most 16/);
  });

  test('point out handles that have no effect, and have none', () => {
    const handles = [
      { kind: 'handle', vertices: [5], beta: 0.8 },
      { kind: 'key', vertices: [10, 0, 1, 7] },
      { kind: 'key', vertices: [99, 0, 1, 6] },
    ];
    const cage = { ...HOUSE, handles };
    expect(checkCage(cage).map(({ code, element }) => `${code} ${element.index}`)).toEqual(
      range(3).map((k) => `idle-handle ${k}`),
    );
    expect(centreOf(cage, 1)).toEqual(centreOf(HOUSE, 1));
    expect(checkCage({ ...HOUSE, handles: [{ kind: 'handle', vertices: [0], beta: NaN }] })).toMatchObject([
      { code: 'bad-handle' },
    ]);
  });

  test('find edges along which the tessellation doubles back, but not the tight rim of a thin plate', () => {
    const cages = [prism(3, { scheme }), prism(4, { scheme }), prism(7, { scheme }), HOUSE, tetrahedron({ scheme })];
    const plate = { ...HOUSE, positions: HOUSE.positions.map((x, i) => (i % 3 === 2 ? x / 100 : x)) };
    expect(overturnedEdges(plate, UNWATCHED)).toEqual([]);
    const folds = cages.map((cage) => {
      const tessellator = createTessellator(cage, { level: 4 });
      return foldedFaces({ ...tessellator.tessellateExactly(cage.positions), layout: tessellator.layout }).length > 0;
    });
    expect(folds.slice(0, 2)).toEqual([true, false]);
    expect(cages.map((cage) => overturnedEdges(cage, UNWATCHED).length > 0)).toEqual(folds);
  });

  test('find a vanishing normal, which still gets a direction', () => {
    const cage = { ...HOUSE, handles: [{ kind: 'handle', vertices: [10], beta: 0 }] };
    expect(vanishingNormals(HOUSE, UNWATCHED)).toEqual([]);
    expect(vanishingNormals(cage, UNWATCHED)).toMatchObject([{ code: 'vanishing-normal', element: { index: 10 } }]);
    const surface = limitSurfaceOf(cage);
    expectNear(Math.hypot(...surface.evaluate(surface.patchOf(6, 2), 0, 0).normal), 1, 1e-14);
  });
});

test('subdividing takes the steps of Catmull and Clark, and says that the surface changes', () => {
  const cage = withKeys(HOUSE, (corner) => add(cornerPoint(HOUSE, corner, CORNER.key), [0, 0, 0.1]));
  const fine = subdivide(cage, 1);
  expect(gap(fine.positions, subdivide({ ...cage, scheme: 'catmull_clark' }, 1).positions)).toBe(0);
  expect([fine.scheme, fine.handles]).toEqual([scheme, []]);
  expect(changeBySubdividing(cage)).toMatch(/surface changes.*key points/);
});
