import { describe, expect, test } from 'vitest';
import { faceCountOf, vertexCountOf, verticesOfFace, withPositions } from '../../src/mesh/cage';
import { topologyOf } from '../../src/mesh/topology';
import { add, cross, distance, dot, pointAt, scale, subtract, unit, weightedSum } from '../../src/numerics/vector';
import { baseLevelOf } from '../../src/subdivision/level';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { subdivide } from '../../src/subdivision/subdivide';
import { vertexLimit } from '../../src/subdivision/vertex-limit';
import { expectNear } from '../support/geometry';
import { bipyramid, cageOf, grid, jittered, moved, range, tagged } from '../support/shapes';

const scheme = 'piecewise_loop';
const chain = (...vertices) => vertices.slice(1).map((vertex, k) => [vertices[k], vertex, Infinity]);
const at = (i, j) => i + 7 * j;

/** A crease that ends in two darts, one that turns and meets the boundary, a branch, a cone and a cusp. */
const SHEET = grid(6, 6, (i, j) => Math.sin(i) * Math.cos(j), {
  scheme,
  creases: [
    ...chain(at(1, 5), at(2, 5), at(3, 5)),
    ...chain(at(0, 3), at(1, 3), at(2, 3), at(3, 3), at(4, 3), at(4, 2), at(5, 2), at(5, 1), at(5, 0)),
  ],
  corners: [[at(2, 0), Infinity]],
  cones: Int32Array.of(at(1, 1)),
  cusps: Int32Array.of(at(3, 1)),
});

const OCTAHEDRA = [
  { creases: chain(0, 1, 2, 3, 0), cones: Int32Array.of(4), cusps: Int32Array.of(5) },
  { creases: [...chain(0, 1, 4, 0, 3), ...chain(1, 5)] },
  { creases: chain(0, 1, 2, 3, 0), corners: [[0, Infinity]] },
].map((tags) => bipyramid(4, { scheme, ...tags }));

/** The thesis's rules, straight from its text, on lists of faces. */
function reference(cage) {
  const faces = range(faceCountOf(cage)).map((face) => [...verticesOfFace(cage, face)]);
  const point = (vertex) => pointAt(cage.positions, vertex);
  const sum = (...terms) =>
    terms.reduce((total, [vertex, weight]) => add(total, scale(point(vertex), weight)), [0, 0, 0]);
  const thirds = new Map(faces.flatMap((f) => f.map((v, k) => [`${f[(k + 1) % 3]} ${f[(k + 2) % 3]}`, v])));
  const third = (a, b) => thirds.get(`${a} ${b}`);
  const tags = range(cage.creases.sharpness.length).map((k) => [...cage.creases.vertices.subarray(2 * k, 2 * k + 2)]);
  const isSharp = (a, b) =>
    third(a, b) === undefined || third(b, a) === undefined || tags.some((tag) => tag.includes(a) && tag.includes(b));
  const ring = (v) => [...new Set(faces.filter((f) => f.includes(v)).flat())].filter((w) => w !== v);
  const sharp = (v) => ring(v).filter((w) => isSharp(v, w));
  const sector = (v, first) => {
    const members = [first, third(v, first)];
    while (!isSharp(v, members.at(-1))) members.push(third(v, members.at(-1)));
    return members;
  };
  const sectors = (v) => sharp(v).flatMap((w) => (third(v, w) === undefined ? [] : [sector(v, w)]));
  const kind = (v) => {
    if (sharp(v).length === 0) return cage.cones.includes(v) ? 'cone' : cage.cusps.includes(v) ? 'cusp' : 'smooth';
    if (sharp(v).length > 2 || cage.corners.vertices.includes(v) || ring(v).length === 2) return 'corner';
    if (sharp(v).length === 1) return 'dart';
    return sectors(v).every((members) => members.length === 4) ? 'ordinary' : 'extraordinary';
  };
  const b = (v) => {
    const n = ring(v).length;
    const c = Math.cos((2 * Math.PI) / n);
    return { cone: (2 * (1 - c)) / n, cusp: 0, corner: 0 }[kind(v)] ?? (5 - (3 + 2 * c) ** 2 / 8) / n;
  };
  const isCrease = (v) => kind(v).endsWith('ordinary');
  return {
    ...{ ring, sharp, sectors, kind, sum, b, isCrease },
    vertexPoint: (v) =>
      isCrease(v)
        ? sum([v, 6 / 8], ...sharp(v).map((w) => [w, 1 / 8]))
        : sum([v, 1 - (ring(v).length * b(v)) / 8], ...ring(v).map((w) => [w, b(v) / 8])),
    edgePoint(p, q) {
      if (!isSharp(p, q) || kind(p) === 'dart' || kind(q) === 'dart')
        return sum([p, 3 / 8], [q, 3 / 8], [third(p, q), 1 / 8], [third(q, p), 1 / 8]);
      const [isOddP, isOddQ] = [p, q].map((v) => kind(v) !== 'ordinary');
      const weight = isOddP === isOddQ ? 1 / 2 : isOddP ? 3 / 8 : 5 / 8;
      return sum([p, weight], [q, 1 - weight]);
    },
  };
}

function limitAt(cage, corner) {
  const { vertices, position, along, across } = vertexLimit(baseLevelOf(cage), corner);
  const [point, t1, t2] = [position, along, across].map((mask) => weightedSum(cage.positions, vertices, mask));
  return { point, along: unit(t1), normal: unit(cross(t1, t2)) };
}

const cornersAt = (cage, vertex) => range(cage.faceVertices.length).filter((c) => cage.faceVertices[c] === vertex);

describe('a step', () => {
  test('follows the rules of the thesis for every kind of vertex, twice over', () => {
    const kinds = new Set();
    for (const cage of [SHEET, ...OCTAHEDRA, ...OCTAHEDRA.map((coarse) => subdivide(coarse, 1))]) {
      const rules = reference(cage);
      const fine = subdivide(cage, 1);
      const { edgeVertices, edgeCount, vertexCount } = topologyOf(cage);
      for (const v of range(vertexCount)) {
        kinds.add(rules.kind(v));
        expectNear(pointAt(fine.positions, v), rules.vertexPoint(v), 1e-14);
      }
      for (const e of range(edgeCount)) {
        const expected = rules.edgePoint(edgeVertices[2 * e], edgeVertices[2 * e + 1]);
        expectNear(pointAt(fine.positions, vertexCount + e), expected, 1e-14);
      }
    }
    expect([...kinds].sort()).toEqual(['cone', 'corner', 'cusp', 'dart', 'extraordinary', 'ordinary', 'smooth']);
  });

  test('is that of Loop on a closed cage without tags', () => {
    const cage = jittered(bipyramid(7, { scheme }), 0.2);
    expect(subdivide(cage, 2).positions).toEqual(subdivide({ ...cage, scheme: 'loop' }, 2).positions);
  });
});

describe('the limit', () => {
  test('has the same points and normals from level 0 and from level 3', () => {
    for (const cage of [SHEET, ...OCTAHEDRA]) {
      const fine = subdivide(cage, 3);
      cage.faceVertices.forEach((vertex, corner) => {
        // The corner's child comes first in the face that it makes, and first among the children of that.
        const child = 3 * 16 * (4 * Math.floor(corner / 3) + (corner % 3));
        expect(fine.faceVertices[child]).toBe(vertex);
        const [coarse, refined] = [limitAt(cage, corner), limitAt(fine, child)];
        expectNear(coarse.point, refined.point, 1e-12);
        if (coarse.normal) expectNear(coarse.normal, refined.normal, 1e-9);
      });
    }
  });

  test('is what the points and normals of the surface tend to', () => {
    const rules = reference(SHEET);
    const surface = limitSurfaceOf(SHEET);
    for (const vertex of range(vertexCountOf(SHEET))) {
      for (const corner of cornersAt(SHEET, vertex)) {
        const near = (gap) => {
          const [u, v] = [
            [gap, gap],
            [1 - 2 * gap, gap],
            [gap, 1 - 2 * gap],
          ][corner % 3];
          return surface.evaluate(Math.floor(corner / 3), u, v);
        };
        const { point, normal } = limitAt(SHEET, corner);
        expectNear(near(2 ** -50).position, point, 1e-9);
        const isUncertain = rules.kind(vertex) === 'extraordinary' && rules.sectors(vertex).some((s) => s.length === 3);
        if (isUncertain || ['cone', 'cusp'].includes(rules.kind(vertex))) continue;
        // A corner on a straight crease has nearly parallel tangents, and takes long to settle.
        expectNear(near(2 ** -50).normal, normal, rules.kind(vertex) === 'corner' ? 0.05 : 1e-3);
      }
    }
  });

  test('agrees with all six rows of the table for creases', () => {
    const TABLE = {
      ooo: [
        [1, 4, 1],
        [1, 0, -1],
      ],
      xoo: [
        [7, 33, 8],
        [3, 1, -4],
      ],
      xox: [
        [7, 34, 7],
        [1, 0, -1],
      ],
      oxo: [
        [1, 3, 1],
        [1, 0, -1],
      ],
      xxo: [
        [7, 25, 8],
        [4, 1, -5],
      ],
      xxx: [
        [7, 26, 7],
        [1, 0, -1],
      ],
    };
    const met = new Set();
    for (const cage of [SHEET, subdivide(OCTAHEDRA[0], 2), ...OCTAHEDRA]) {
      const rules = reference(cage);
      for (const vertex of range(Math.min(49, vertexCountOf(cage))).filter(rules.isCrease)) {
        const [a, b] = rules.sharp(vertex);
        if ([a, b].some((end) => rules.kind(end) === 'dart')) continue;
        const letters = (row) => row.map((v) => (rules.kind(v) === 'ordinary' ? 'o' : 'x')).join('');
        const row = TABLE[letters([a, vertex, b])] ? [a, vertex, b] : [b, vertex, a];
        const [position, tangent] = TABLE[letters(row)];
        const total = position[0] + position[1] + position[2];
        const { point, along } = limitAt(cage, cornersAt(cage, vertex)[0]);
        expectNear(point, rules.sum(...row.map((v, k) => [v, position[k] / total])), 1e-14);
        expectNear(cross(along, rules.sum(...row.map((v, k) => [v, tangent[k]]))), [0, 0, 0], 1e-13);
        met.add(letters(row));
      }
    }
    expect([...met].sort()).toEqual(Object.keys(TABLE).sort());
  });

  test('has the closed forms at smooth vertices, darts, cones, cusps and corners', () => {
    const rules = reference(SHEET);
    for (const vertex of range(49).filter((v) => !rules.isCrease(v))) {
      const ring = rules.ring(vertex);
      const weight = rules.b(vertex) / (3 + ring.length * rules.b(vertex));
      const expected = rules.sum([vertex, 1 - ring.length * weight], ...ring.map((w) => [w, weight]));
      expectNear(limitSurfaceOf(SHEET).limitOfVertex(vertex), expected, 1e-14);
    }
  });

  test.each([2, 3, 4, 5, 8, 13])('has the tangent across of a crease vertex with %i neighbours', (n) => {
    const h = Math.PI / (n - 1);
    const points = [[0, 0, 0], ...range(n).map((i) => [Math.cos(0.9 * i * h), Math.sin(0.9 * i * h), 0])];
    const fan = cageOf(
      points,
      range(n - 1).map((i) => [0, i + 1, i + 2]),
      { scheme, boundary: 'edge_only' },
    );
    const cage = subdivide(jittered(fan, 0.05, n), 1);
    const { sectors, sum } = reference(cage);
    const [ring] = sectors(0);
    const y = Math.sin(h) / (2 * Math.cos(h) - 2);
    const masks = {
      2: [
        [0, -2],
        [ring[0], 1],
        [ring[1], 1],
      ],
      4: [[0, -2], ...ring.map((v, i) => [v, i % 3 ? 2 : -1])],
    };
    const across = sum(...(masks[n] ?? ring.map((v, i) => [v, i % (n - 1) ? Math.sin(i * h) : y])));
    expectNear(limitAt(cage, 0).normal, unit(cross(sum([ring[0], 1], [ring.at(-1), -1]), across)), 1e-12);
  });

  test('of a crease without darts depends on its own vertices alone', () => {
    const row = [0, 1, 2, 3, 4].map((i) => at(i, 3));
    const own = new Set([...row, at(4, 2), at(5, 2), at(5, 1), at(5, 0)]);
    const shaken = jittered(SHEET, 0.4).positions.map((x, i) => (own.has(Math.floor(i / 3)) ? SHEET.positions[i] : x));
    const [before, after] = [SHEET, withPositions(SHEET, shaken)].map((cage) => subdivide(cage, 3));
    const onCrease = [...new Set(before.creases.vertices)].filter((v) => pointAt(before.positions, v)[1] < 4);
    expect(onCrease).toHaveLength(65);
    for (const vertex of onCrease) {
      expect(pointAt(after.positions, vertex)).toEqual(pointAt(before.positions, vertex));
      expect(limitSurfaceOf(after).limitOfVertex(vertex)).toEqual(limitSurfaceOf(before).limitOfVertex(vertex));
    }
    expectNear(pointAt(after.positions, row[0]), pointAt(SHEET.positions, row[0]), 0);
  });

  test('leaves a cusp in one direction, and a cone as the edges of the refined cage do', () => {
    const cage = jittered(bipyramid(5, { scheme, cusps: Int32Array.of(5), cones: Int32Array.of(6) }), 0.2);
    const { sum } = reference(cage);
    expectNear(limitSurfaceOf(cage).evaluate(0, 0, 1).dv, unit(sum([5, 5], ...range(5).map((v) => [v, -1]))), 1e-14);

    // Face 1 runs from vertex 1 over 0 to the cone.
    const tip = limitSurfaceOf(cage).evaluate(1, 0, 1);
    const fine = subdivide(cage, 5);
    const ways = cornersAt(fine, 6).map((c) =>
      unit(subtract(tip.position, pointAt(fine.positions, fine.faceVertices[c + 1]))),
    );
    expect(Math.min(...ways.map((way) => distance(way, tip.dv)))).toBeLessThan(0.005);
  });

  test('keeps an angle at a cone, and closes to a needle at a cusp', () => {
    const angleAt = (tags, gap) => {
      const surface = limitSurfaceOf(tagged(moved(bipyramid(5, { scheme }), 5, [0, 0, 2]), tags));
      const way = unit(subtract(surface.evaluate(0, 0, 1 - gap).position, surface.limitOfVertex(5)));
      return Math.acos(dot(way, [0, 0, -1]));
    };
    const [cone, cusp] = [{ cones: Int32Array.of(5) }, { cusps: Int32Array.of(5) }];
    expectNear(angleAt({}, 2 ** -16), Math.PI / 2, 1e-4);
    expectNear(angleAt(cone, 2 ** -16), angleAt(cone, 2 ** -20), 1e-6);
    expect(angleAt(cone, 2 ** -16)).toBeLessThan(1);
    expect(angleAt(cusp, 2 ** -30)).toBeLessThan(1e-3);
    expect(distance(limitSurfaceOf(tagged(bipyramid(5, { scheme }), cusp)).limitOfVertex(5), [0, 0, 1])).toBe(0);
  });
});
