import { describe, expect, it } from 'vitest';
import { applyOperation, blockText } from '../../src/language/actions';
import { faceCountOf, verticesOfFace } from '../../src/mesh/cage';
import { topologyOf } from '../../src/mesh/topology';
import { cross, distance, pointAt, subtract } from '../../src/numerics/vector';
import { pointOnCurve } from '../../src/splines/curve';
import { boxSplineMask } from '../../src/splines/mask';
import { at } from '../language/services/support';
import { applyEdits, evaluate, faults, shown } from '../language/support';
import { bernstein, choose, combine, deBoor, pointsOf, times } from '../splines/schemes/support';
import { expectNear } from '../support/geometry';

const POINTS = 'let p = [(i, sin(i), cos(2 * i)) for i in range(7)]\n';
const textOf = (rows) =>
  `[${rows.map((row) => `[${row.map((point) => `(${point.join(', ')})`).join(', ')}]`).join(', ')}]`;
const rowsOf = (columns, rows, at) => times(rows, (j) => times(columns, (i) => at(i, j)));
const bumpy = (i, j) => [i + 0.2 * Math.sin(j), j + 0.1 * Math.cos(3 * i), Math.sin(i * j)];
const refined = (rows, rest) => shown(`show subdivide_grid(${textOf(rows)}, ${rest})`);
const isClosed = (cage) => !topologyOf(cage).twin.includes(-1);

/** The same points, in any order. */
function expectSamePoints(actual, expected, tolerance) {
  const others = pointsOf(expected);
  expect(actual.positions.length).toBe(expected.positions.length);
  for (const point of pointsOf(actual)) {
    expect(Math.min(...others.map((other) => distance(point, other)))).toBeLessThan(tolerance);
  }
}

describe('a scheme of a curve', () => {
  it.each([
    'curve(p, scheme: corner_cutting([[0.1, 0.2], 1 / 9], end_depth: 0.2, random: 0.1, seed: 5))',
    'subdivide_curve(curve(p, scheme: corner_cutting(random: 0.05)), 2)',
    'subdivide_curve(curve(p, scheme: bspline(2), closed: true), split: [0.3, 0.6])',
    'subdivide_curve(curve(p, scheme: bezier), at: 0.3)',
    'rotate(curve(p, scheme: mask([-1, 0, 9, 16, 9, 0, -1], ends: free), sharp: true), 30)',
    'curve(p, scheme: four_point(tension: 0.1))',
    'curve(p, scheme: carpenter(3))',
  ])('bakes exactly: %s', (expression) => {
    const curve = shown(`${POINTS}show ${expression}`);
    expect(curve.schemeOptions).toBeDefined();
    expect(shown(blockText(curve, 'baked'))).toEqual(curve);
  });

  it('takes its options from expressions, and its words before definitions', () => {
    const text = `${POINTS}param d = 2 in 1..5\nlet even = 4\nlet k = [i * i for i in range(10)]\n`;
    expect(shown(`${text}show curve(p, scheme: bspline(d, k))`).schemeOptions).toEqual({
      degree: 2,
      knots: times(10, (i) => i * i),
    });
    expect(shown(`${text}show curve(p, scheme: bspline(3, even))`)).toEqual(
      shown(`${text}show curve(p, scheme: bspline)`),
    );
  });

  it('reports its verdict', () => {
    const reportOf = (scheme) => evaluate(`${POINTS}let c = curve(p, scheme: ${scheme})`).definitions[1].report.summary;
    expect(reportOf('corner_cutting')).toContain('C1 is proved');
    expect(reportOf('mask(quartic)')).toContain('C3 is proved');
  });

  it.each([
    ['curve(p, scheme: corner_cutting(5 / 12))', 'not-smooth', 'C0 only'],
    ['curve(p, scheme: four_point(0.25))', 'not-smooth', 'C0 is proved. C1 is not'],
    ['curve(p, scheme: four_point(-0.01))', 'not-smooth', 'C0 is proved. C1 is not'],
    ['curve([p[0], p[1], p[1], p[2]], scheme: corner_cutting)', 'no-tangent', 'Points 1 and 2 are the same'],
    ['curve([p[0], p[1], p[2], p[1]], scheme: corner_cutting)', 'no-tangent', 'doubles back at point 2'],
    ['subdivide_grid(grid(), 1, bspline, four_point(0.3))', 'not-smooth', 'C1 is not'],
    ['subdivide_grid(grid(), 1, box_spline(1, 1, 1))', 'not-smooth', 'C1 is not'],
    ['subdivide_grid(crease(grid(), [[0, 1]]), 1)', 'dropped', 'have no effect'],
  ])('warns of %s', (expression, code, message) => {
    expect(evaluate(`${POINTS}show ${expression}`).diagnostics).toMatchObject([
      { severity: 'warning', code, message: expect.stringContaining(message) },
    ]);
  });

  it.each([
    ['corner_cutting(depth: [0.1, 2])', 'out-of-range', '[0.1, 2]'],
    ['corner_cutting(depth: [[]])', 'empty-list', '[[]]'],
    ['corner_cutting(dept: 0.1)', 'unknown-argument', 'dept'],
    ['bspline(knots: [[1]])', 'wrong-type', '[[1]]'],
    ['bspline(knots: 3)', 'wrong-type', '3'],
    ['bspline(degree: 2.5)', 'out-of-range', '2.5'],
    ['bspline(ends: clampd)', 'unknown-option', 'clampd'],
    ['through(1)', 'too-many-arguments', '1'],
    ['box_spline', 'unknown-option', 'box_spline'],
    ['box_spline(2, 2)', 'unknown-option', 'box_spline'],
  ])('points at the fault in %s', (scheme, code, text) => {
    expect(faults(`${POINTS}show curve(p, scheme: ${scheme})`)).toEqual([[code, text]]);
  });

  it('is completed and explained in the editor', () => {
    const ask = (marked, question) => {
      const { service, offset } = at(`${POINTS}let c = curve(p, scheme: ${marked})`);
      return service[question](offset);
    };
    const labels = (marked) => ask(marked, 'complete').suggestions.map(({ label }) => label);
    expect(labels('bspline(|)').slice(0, 3)).toEqual(['degree:', 'knots:', 'ends:']);
    expect(labels('bspline(ends: |)')).toEqual(['mirrored', 'clamped', 'free']);
    expect(labels('bspline(knots: |)')).toEqual(expect.arrayContaining(['even', 'p']));
    expect(JSON.stringify(ask('corner_cutting(se|ed: 2)', 'hover'))).toContain('random shares');
  });

  it('can bound a surface', () => {
    const ring = 'curve([(1, 0, 0), (0, 1, 0.2), (-1, 0, 0), (0, -1, 0.2)], closed: true, scheme: four_point)';
    expect(shown(`show network(${ring})`).loops).toHaveLength(1);
  });
});

it.each([
  ['curve(p, scheme: mask([1, 2, 2]))', 'must have one sum other than 0, but have 3, 2'],
  ['curve(p, scheme: mask([0]))', 'must have one sum other than 0'],
  ['curve(p, scheme: mask([-1, 2, 2, -1]))', 'Not proved to converge'],
  ['curve(p, scheme: mask([[1, 1], [1, 1]]))', 'Several rows are for'],
  ['curve(p, scheme: mask([1, [1, 1]]))', 'mixes them'],
  ['curve(p, scheme: mask([1 for i in range(100)]))', 'the limit is 64'],
  ['curve(t => (t, 0, 0), scheme: bezier)', 'takes no `scheme`'],
  ['subdivide_curve(curve(p))', 'through has no subdivision step'],
  ['subdivide_curve(curve(p, scheme: four_point), split: 0.3)', 'Only bspline and bezier'],
  ['subdivide_curve(curve(p, scheme: polyline), 16)', 'the limit is 100,000'],
  ['subdivide_curve(curve(p, scheme: bezier), 2, at: 0.5)', 'goes without'],
  ['subdivide_curve(curve(p, scheme: bezier), at: 1)', 'its ends'],
  ['subdivide_curve(box())', 'Expected a curve'],
  ['subdivide_grid(box())', 'one sheet, tube or torus'],
  ['subdivide_grid(remove(grid(), [5]))', 'one sheet, tube or torus'],
  ['subdivide_grid(triangulate(grid()))', 'it has other faces'],
  ['subdivide_grid([p, [p[0]]])', 'Row 1 is 1 long, but row 0 is 7'],
  ['subdivide_grid(p)', 'each row to be a list'],
  ['subdivide_grid([p, p], 1, bspline(ends: clamped))', 'Along the columns: An open B-spline'],
  ['subdivide_grid([p, p], 3, box_spline(ends: free))', 'nothing is left'],
  ['subdivide_grid(grid(), 10)', 'the limit for modelling'],
  ['subdivide_grid(grid(), 10, box_spline)', 'the limit for modelling'],
  ['subdivide_grid(grid(), 1, box_spline, bezier)', 'goes without'],
  ['subdivide_grid(grid(), 1, mask([[1, 2], [1]]))', 'Row 2 of the mask'],
  ['bezier_triangle([p, p])', 'must have 2, 1 points'],
  ['bezier_triangle([[p[0], p[1]], [p[2]]], at: (1, 1, 0))', 'inside the triangle'],
])('refuses %s', (expression, message) => {
  expect(evaluate(`${POINTS}show ${expression}`).diagnostics).toMatchObject([
    { severity: 'error', message: expect.stringContaining(message) },
  ]);
});

it.each([
  ['curve', 'p', { scheme: 'corner_cutting' }, 'let p_curve = curve(p, scheme: corner_cutting)'],
  ['subdivide_curve', 'c', { levels: '2' }, 'let c_refined = subdivide_curve(c, levels: 2)'],
  ['subdivide_grid', 'g', { scheme: 'box_spline' }, 'let g_refined = subdivide_grid(g, scheme: box_spline)'],
])('has a palette action for %s', (operation, target, options, line) => {
  const text = `${POINTS}let c = curve(p, scheme: bspline)\nlet g = grid()`;
  const edited = applyEdits(text, applyOperation({ text }, evaluate(text), { target, operation, options }).edits);
  expect(edited.split('\n').at(-1)).toBe(line);
  expect(evaluate(edited).diagnostics).toEqual([]);
});

describe('subdivide_grid', () => {
  const RING = 'let ring = rotate(scale(torus(sides: 5, tube_sides: 4), (1, 0.7, 1.3)), 20)\n';
  const onRing = (expression) => shown(`${RING}show ${expression}`);
  const spike = (size) => rowsOf(size, size, (i, j) => [i, j, Number(2 * i + 1 === size && 2 * j + 1 === size)]);
  const heightsOf = (cage) => pointsOf(cage).map(([, , z]) => z);

  it.each([
    ['bspline', 'ring'],
    ['box_spline(4, 4, 0)', 'ring'],
    ['bspline(2)', 'with_scheme(ring, doo_sabin)'],
    ['corner_cutting', 'with_scheme(ring, doo_sabin)'],
    ['bspline(4)', 'with_scheme(ring, biquartic)'],
    ['four_point(0.1), four_point(0.03)', 'with_scheme(ring, four_point(0.1, 0.03))'],
  ])('with %s refines a torus like %s', (scheme, cage) => {
    const fine = onRing(`subdivide_grid(ring, 2, ${scheme})`);
    expectSamePoints(fine, onRing(`subdivide(${cage}, 2)`), 1e-14);
    expect(isClosed(fine)).toBe(true);
  });

  it.each([
    ['box_spline', 'loop'],
    [
      `mask([
        [0, -1, -1, 0, 0, 0, 0],
        [-1, 0, 2, 0, -1, 0, 0],
        [-1, 2, 8, 8, 2, -1, 0],
        [0, 0, 8, 16, 8, 0, 0],
        [0, -1, 2, 8, 8, 2, -1],
        [0, 0, -1, 0, 2, 0, -1],
        [0, 0, 0, 0, -1, -1, 0],
      ])`,
      'butterfly',
    ],
  ])('on triangles has a mask that is the regular case of a scheme (%#)', (mask, scheme) => {
    const coarse = 'let coarse = subdivide_grid(ring, 1, polyline)\n';
    const quads = shown(`${RING}${coarse}`);
    const triangles = times(faceCountOf(quads), (face) => [...verticesOfFace(quads, face)]).flatMap(([a, b, c, d]) => [
      `face v${a} v${b} v${c}`,
      `face v${a} v${c} v${d}`,
    ]);
    const vertices = pointsOf(quads).map((point, i) => `vertex v${i} (${point.join(', ')})`);
    const block = `cage t {\nscheme ${scheme}\n${[...vertices, ...triangles].join('\n')}\n}\n`;
    const [fine, expected] = [
      shown(`${RING}${coarse}show subdivide_grid(coarse, 1, ${mask})`),
      shown(`${block}show subdivide(t)`),
    ];
    expectSamePoints(fine, expected, 1e-14);
    const middlesOf = (cage) => ({
      positions: times(faceCountOf(cage), (face) =>
        combine(
          [...verticesOfFace(cage, face)].map((v) => pointAt(cage.positions, v)),
          [1 / 3, 1 / 3, 1 / 3],
        ),
      ).flat(),
    });
    expectSamePoints(middlesOf(fine), middlesOf(expected), 1e-14);
  });

  it("has the masks of Loop's triangular splines, with the factor corrected", () => {
    const rows = boxSplineMask(2, 2, 2).map((row) => row.map((weight) => 16 * weight).join(' '));
    expect(rows.join(' / ')).toBe('1 2 1 0 0 / 2 6 6 2 0 / 1 6 10 6 1 / 0 2 6 6 2 / 0 0 1 2 1');
    for (const [r, s, t] of [
      [1, 1, 1],
      [3, 2, 1],
      [2, 4, 3],
    ]) {
      const weightAt = (a, b) =>
        times(t + 1, (k) => choose(r, a - k) * choose(s, b - k) * choose(t, k)).reduce((x, y) => x + y);
      expect(boxSplineMask(r, s, t)).toEqual(
        rowsOf(r + t + 1, s + t + 1, (a, b) => weightAt(a, b) / 2 ** (r + s + t - 2)),
      );
    }
    expect(boxSplineMask(3, 3)[1].slice(0, 2).concat(boxSplineMask(3, 3)[0].slice(0, 2))).toEqual(
      [3, 9, 1, 3].map((w) => w / 16),
    );
  });

  it('makes a box spline by copying points and averaging along each further direction', () => {
    let rows = rowsOf(5, 4, bumpy);
    const fine = refined(rows, '2, box_spline(1, 1, 1, 1, ends: free)');
    const mean = (a, b) => combine([a, b], [0.5, 0.5]);
    for (let level = 0; level < 2; level++) {
      const copied = rowsOf(2 * rows[0].length, 2 * rows.length, (i, j) => rows[j >> 1][i >> 1]);
      const once = rowsOf(copied[0].length - 1, copied.length - 1, (i, j) => mean(copied[j][i], copied[j + 1][i + 1]));
      rows = rowsOf(once[0].length - 1, once.length - 1, (i, j) => mean(once[j][i + 1], once[j + 1][i]));
    }
    expectNear(fine.positions, rows.flat(2), 1e-14);
  });

  it('keeps the extent of a sheet with mirrored ends, and the way that it faces', () => {
    for (const scheme of ['box_spline', 'box_spline(2, 2, 0, 2)', 'bspline(4)', 'bezier']) {
      const sheet = shown(`show subdivide_grid(grid(), 2, ${scheme})`);
      expectNear([...pointsOf(sheet)[0], ...pointsOf(sheet).at(-1)], [-1, -1, 0, 1, 1, 0], 1e-14);
      for (let face = 0; face < faceCountOf(sheet); face++) {
        const [a, b, c] = [...verticesOfFace(sheet, face)].map((vertex) => pointAt(sheet.positions, vertex));
        expect(cross(subtract(b, a), subtract(c, a))[2]).toBeGreaterThan(0);
      }
    }
  });

  it('has the product of two 4-point basis functions as its own', () => {
    const basis = (tension) =>
      heightsOf(shown(`show subdivide_curve(curve(${textOf([spike(9)[4]])}, scheme: four_point(${tension})), 3)`));
    const [across, down] = [basis(1 / 16), basis(0.1)];
    const products = down.flatMap((v) => across.map((u) => u * v));
    expectNear(heightsOf(refined(spike(9), '3, four_point, four_point(0.1)')), products, 1e-14);
  });

  it('keeps a non-uniform tensor-product B-spline where it is', () => {
    const rows = rowsOf(6, 5, bumpy);
    const knots = [10, 8].map((count) => times(count, (i) => i + 0.4 * Math.sin(1.7 * i)));
    const schemes = knots.map((list, axis) => `bspline(${3 - axis}, [${list.join(', ')}])`);
    const points = pointsOf(refined(rows, `1, ${schemes.join(', ')}, split: 0.3`));
    const finer = knots.map((list, axis) =>
      list.flatMap((knot, i) => (i > 0 ? [0.7 * list[i - 1] + 0.3 * knot, knot] : [knot])).slice(3 - axis, axis - 3),
    );
    const at = (net, [across, down], u, v) =>
      deBoor(
        net.map((row) => deBoor(row, across, 3, u)),
        down,
        2,
        v,
      );
    const net = rowsOf(9, 8, (i, j) => points[9 * j + i]);
    for (const [u, v] of [
      [2.7, 2],
      [4.1, 3.3],
      [5.5, 5.2],
    ])
      expectNear(at(net, finer, u, v), at(rows, knots, u, v), 1e-12);
  });

  it('closes rows that end where they start, and finds the rows of a tube from any face', () => {
    const rows = rowsOf(6, 3, (i, j) => [Math.cos(0.4 * Math.PI * i), Math.sin(0.4 * Math.PI * i), j]);
    const tube = refined(rows, '1, polyline');
    expect(faceCountOf(tube)).toBe(10 * 4);
    const [again, twice] = [
      `subdivide_grid(flip(subdivide_grid(${textOf(rows)}, 1)), 1)`,
      `subdivide_grid(${textOf(rows)}, 2)`,
    ];
    expectSamePoints(shown(`show ${again}`), shown(`show ${twice}`), 1e-14);
  });

  it('gives a Bézier patch the boundary of its first row', () => {
    const rows = rowsOf(4, 3, bumpy);
    const edge = shown(`show curve(${textOf([rows[0]])}, scheme: bezier)`);
    expectNear(pointsOf(refined(rows, '2, bezier'))[3], pointOnCurve(edge, 1 / 4), 1e-14);
    expectNear(
      pointsOf(refined(rows, '1, bezier'))[2 * 7 + 3],
      bernstein(
        rows.map((row) => bernstein(row, 0.5)),
        0.5,
      ),
      1e-14,
    );
  });
});

describe('bezier_triangle', () => {
  // With x and y linear, each control point tells which place of the domain it belongs to.
  const net = times(4, (k) => times(4 - k, (j) => [j / 3, k / 3, Math.sin(3 * j + 7 * k)]));
  const heightOf = (heightAt, v, w) =>
    net
      .flatMap((row, k) =>
        row.map(
          (_, j) => choose(3, k) * choose(3 - k, j) * (1 - v - w) ** (3 - j - k) * v ** j * w ** k * heightAt(j, k),
        ),
      )
      .reduce((sum, term) => sum + term);

  it.each([
    [
      '0, at: (2, 3, 5)',
      [
        [0, 0],
        [1, 0],
        [0.3, 0.5],
      ],
      27,
    ],
    [
      '0, at: (2, 3, 5)',
      [
        [1, 0],
        [0, 1],
        [0.3, 0.5],
      ],
      27,
    ],
    [
      '0, at: (2, 3, 5)',
      [
        [0, 1],
        [0, 0],
        [0.3, 0.5],
      ],
      27,
    ],
    [
      '1',
      [
        [0.5, 0.5],
        [0, 0.5],
        [0.5, 0],
      ],
      36,
    ],
    [
      '2',
      [
        [0.25, 0.5],
        [0.5, 0.5],
        [0.25, 0.75],
      ],
      144,
    ],
  ])('with %s has a piece over %j that matches the whole', (rest, corners, faces) => {
    const cage = shown(`show bezier_triangle(${textOf(net)}, ${rest})`);
    const placeOf = (v, w) =>
      combine(
        corners.map((corner) => [...corner, 0]),
        [1 - v - w, v, w],
      );
    const pieceAt = (j, k) => pointsOf(cage).find(([x, y]) => distance([x, y, 0], placeOf(j / 3, k / 3)) < 1e-12)[2];
    for (const [v, w] of [
      [0, 0],
      [0.2, 0.3],
      [0.7, 0.1],
      [0.5, 0.5],
    ]) {
      expectNear(
        heightOf(pieceAt, v, w),
        heightOf((j, k) => net[k][j][2], ...placeOf(v, w)),
        1e-13,
      );
    }
    expect(faceCountOf(cage)).toBe(faces);
    const { vertexCount, edgeCount, twin } = topologyOf(cage);
    expect(vertexCount - edgeCount + faces).toBe(1);
    expect(twin.filter((other) => other < 0)).toHaveLength(9 * 2 ** parseInt(rest));
  });
});
