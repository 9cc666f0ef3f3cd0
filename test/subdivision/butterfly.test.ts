import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { topologyOf } from '../../src/mesh/topology';
import { add, length, pointAt, scale } from '../../src/numerics/vector';
import { subdivide } from '../../src/subdivision/subdivide';
import { createTessellator } from '../../src/subdivision/tessellator';
import { expectNear } from '../support/geometry';
import { pointsOf, under } from '../support/interpolating';
import { bipyramid, cageOf, grid, jittered, range, tagged, tetrahedron, torus } from '../support/shapes';

const TRIANGLES = { scheme: 'loop' };
const sheet = (scheme, size, height) => under(scheme, grid(size, size, height, TRIANGLES));
const sum = (terms) => terms.reduce((total, [weight, point]) => add(total, scale(point, weight)), [0, 0, 0]);

/** The point that a step puts on the edge between two vertices. */
function edgePoint(cage, a, b) {
  const fine = subdivide(cage, 1);
  const ends = topologyOf(fine).edgeVertices;
  const neighbours = (vertex) => ends.filter((_, end) => ends[end ^ 1] === vertex);
  const middle = neighbours(a).find((vertex) => neighbours(b).includes(vertex));
  return pointAt(fine.positions, middle);
}

describe('on the regular lattice', () => {
  test.each([
    ['butterfly(tension: -0.05)', [-0.05, 0.1, 0]],
    ['modified_butterfly', [-1 / 16, 1 / 8, 0]],
    ['ten_point(tension: 0.54)', [0.54 - 9 / 16, 9 / 8 - 1.08, -0.04]],
    ['ten_point(wings: -0.06, extensions: -0.02)', [-0.06, 0.12, -0.02]],
    ['ten_point(wings: 0.01, apexes: 0.03, extensions: -0.05)', [0.01, 0.03, -0.05]],
  ])('%s has its stencil, and keeps linear data', (scheme, [wing, apex, extension]) => {
    const cage = jittered(sheet(scheme, 6), 0.3);
    const at = (i, j) => pointAt(cage.positions, 3 + i + 7 * (3 + j));
    const end = 1 / 2 - 2 * wing - apex - extension;
    const expected = sum([
      ...[at(0, 0), at(1, 0)].map((point) => [end, point]),
      ...[at(0, -1), at(1, 1)].map((point) => [apex, point]),
      ...[at(-1, -1), at(1, -1), at(0, 1), at(2, 1)].map((point) => [wing, point]),
      ...[at(-1, 0), at(2, 0)].map((point) => [extension, point]),
    ]);
    expectNear(edgePoint(cage, 24, 25), expected, 1e-14);

    // Up to the boundary, the parameters too.
    const plane = tagged(
      sheet(scheme, 3, (x, y) => 1 + 2 * x - y),
      { corners: [0, 15].map((vertex) => [vertex, Infinity]) },
    );
    for (const [x, y, z] of pointsOf(subdivide(plane, 2))) {
      expectNear([4 * x, 4 * y, z], [Math.round(4 * x), Math.round(4 * y), 1 + 2 * x - y], 1e-13);
    }
  });

  test.each([0.49, 0.5, 0.52, 0.57])('the tension %d reproduces cubics', (t) => {
    const cubic = (x, y) => (x ** 3 - 2 * x * x * y + 3 * x * y * y - y ** 3 + x * y) / 50;
    const inner = pointsOf(subdivide(sheet(`ten_point(tension: ${t})`, 8, cubic), 2)).filter(
      ([x, y]) => Math.max(Math.abs(x - 4), Math.abs(y - 4)) < 1.01,
    );
    expect(inner).toHaveLength(81);
    for (const [x, y, z] of inner) expectNear(z, cubic(x, y), 1e-12);
  });

  test('the basis function of the butterfly reaches three edges and no farther', () => {
    const spike = sheet('butterfly', 10, (x, y) => Number(x === 5 && y === 5));
    const raised = pointsOf(subdivide(spike, 3)).filter(([, , z]) => z !== 0);
    expectNear(Math.max(...raised.map(([x, y]) => Math.max(Math.abs(x - 5), Math.abs(y - 5)))), 3 - 3 / 8, 1e-12);
  });

  test.each([
    ['ten_point(tension: 0.5)', [2.935e-2, 2.067e-3, 1.331e-4]],
    ['ten_point(tension: 0.52)', [3.316e-2, 2.34e-3, 1.508e-4]],
    ['butterfly(tension: -1/32)', [8.422e-2, 1.975e-2, 4.85e-3]],
  ])('%s approximates sin u cos v to its order', (scheme, expected) => {
    [8, 16, 32].forEach((n, k) => {
      const wave = (i, j) => Math.sin((2 * Math.PI * i) / n) * Math.cos((2 * Math.PI * j) / n);
      const cage = under(scheme, torus(n, n, TRIANGLES));
      const values = cage.positions.map((x, i) => (i % 3 < 2 ? x : wave(((i / 3) | 0) % n, (i / 3 / n) | 0)));
      const tessellator = createTessellator(cage, { level: 3 });
      const { positions } = tessellator.tessellateExactly(values);
      const { patches, parameters } = tessellator.layout.locate();
      const error = patches.reduce((most, patch, vertex) => {
        const [u, v] = [parameters[2 * vertex], parameters[2 * vertex + 1]];
        const [i, j] = [(patch >> 1) % n, ((patch >> 1) / n) | 0];
        const exact = patch % 2 === 0 ? wave(i + u + v, j + v) : wave(i + u, j + u + v);
        return Math.max(most, Math.abs(positions[3 * vertex + 2] - exact));
      }, 0);
      expectNear(error / expected[k], 1, 1e-3);
    });
  });
});

/** The step's matrix on the two rings of vertex 0, which is alone in `cage`, read off `subdivide`. */
function ringMatrix(cage) {
  const ringsOf = ({ faceVertices }) => {
    const third = new Map();
    faceVertices.forEach((vertex, i) => {
      const at = (k) => faceVertices[i - (i % 3) + ((i + k) % 3)];
      third.set(`${vertex} ${at(1)}`, at(2));
    });
    const rings = [];
    for (let p = faceVertices[1]; !rings.includes(p);) {
      const next = third.get(`0 ${p}`);
      if (next === undefined) return [...rings, p, third.get(`${p} ${rings.at(-1)}`)];
      const r = third.get(`${next} ${p}`);
      rings.push(p, third.get(`${r} ${p}`), r);
      p = next;
    }
    return rings;
  };
  const [before, after] = [cage, subdivide(cage, 1)].map(ringsOf);
  const columns = before.map((vertex) => {
    const { positions } = subdivide({ ...cage, positions: cage.positions.map((_, i) => Number(i === 3 * vertex)) }, 1);
    return after.map((point) => positions[3 * point]);
  });
  return new Matrix(columns).transpose();
}

function fan(scheme, faces, closed) {
  const spokes = closed ? faces : faces + 1;
  const points = range(spokes + 1).map((i) => [i, i * i, 0]);
  const triangles = range(faces).map((j) => [0, 1 + j, 1 + ((j + 1) % spokes)]);
  return subdivide(under(scheme, cageOf(points, triangles)), 1);
}

function moduli(matrix) {
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(matrix);
  return realEigenvalues.map((x, i) => Math.hypot(x, imaginaryEigenvalues[i])).sort((a, b) => b - a);
}

/** The largest modulus at each frequency up to 2. Points R lie half a turn on, which makes the blocks real. */
function byFrequency(scheme, valence) {
  const matrix = ringMatrix(fan(scheme, valence, true));
  const turn = (i) => ((2 * Math.PI) / valence) * (Math.floor(i / 3) + (i % 3 === 2 ? 0.5 : 0));
  return range(3).map((frequency) => {
    const block = Matrix.zeros(3, 3);
    for (const row of range(3)) {
      matrix.getRow(row).forEach((weight, i) => {
        block.set(row, i % 3, block.get(row, i % 3) + weight * Math.cos(frequency * (turn(i) - turn(row))));
      });
    }
    return moduli(block)[0];
  });
}

describe('at extraordinary vertices', () => {
  test('the butterfly rounds an icosahedron', () => {
    const ring = range(10).map((k) => [2 * Math.cos((k * Math.PI) / 5), 2 * Math.sin((k * Math.PI) / 5), (-1) ** k]);
    const points = [...ring.map((point) => scale(point, 1 / Math.sqrt(5))), [0, 0, 1], [0, 0, -1]];
    const faces = range(10).flatMap((k) => {
      const [next, second] = [(k + 1) % 10, (k + 2) % 10];
      return [
        [k, next, second],
        [k, second, 10 + (k % 2)],
      ].map((face) => (k % 2 ? face.reverse() : face));
    });
    [0.982084, 0.975466, 0.97371, 0.973211].forEach((radius, k) => {
      const fine = pointsOf(subdivide(under('butterfly', cageOf(points, faces)), k + 1));
      expect(fine).toHaveLength([42, 162, 642, 2562][k]);
      expect(fine.slice(0, 12)).toEqual(points);
      expectNear(Math.min(...fine.map(length)), radius, 1e-6);
    });
  });

  test.each([
    [3, 0.25, 0.25],
    [4, 0.469042, 0.125],
    [5, 0.506676, 0.18124],
    [6, 0.5, 0.25],
    [7, 0.481911, 0.406117],
    [8, 0.462418, 0.469042],
    [12, 0.402998, 0.5],
  ])("the butterfly's spectrum at valence %d", (valence, first, second) => {
    const [flat, ...waves] = byFrequency('butterfly', valence);
    expectNear(flat, 0.25, 1e-4);
    expectNear(waves, [first, second], 1e-6);
  });

  test.each([4, 5, 7, 8, 12])('the modified butterfly has 1/4, 1/2 and 1/4 at valence %d', (valence) => {
    expectNear(byFrequency('modified_butterfly', valence), [0.25, 0.5, 0.25], 1e-7);
  });

  test.each([
    [3, [5 / 12, -1 / 12, -1 / 12]],
    [4, [3 / 8, 0, -1 / 8, 0]],
    [7, range(7).map((j) => (1 / 4 + Math.cos((2 * Math.PI * j) / 7) + Math.cos((4 * Math.PI * j) / 7) / 2) / 7)],
  ])('the modified butterfly averages the rules of valences %d and 4', (n, weights) => {
    const cage = jittered(under('modified_butterfly', bipyramid(n)), 0.2);
    const rule = (vertex, ring, shares) =>
      sum([[3 / 4, pointAt(cage.positions, vertex)], ...ring.map((p, j) => [shares[j], pointAt(cage.positions, p)])]);
    const both = add(rule(n, range(n), weights), rule(0, [n, 1, n + 1, n - 1], [3 / 8, 0, -1 / 8, 0]));
    expectNear(edgePoint(cage, n, 0), scale(both, 1 / 2), 1e-14);
  });

  test('the 10-point scheme has a tangent plane at valence 3, for a tension of its own', () => {
    expectNear(moduli(ringMatrix(fan('ten_point', 3, true))).slice(0, 3), [0.52717, 0.52717, 0.45793], 1e-5);
    const [flat, first] = byFrequency('ten_point(valence_3: 0.5)', 3);
    expect(flat).toBeGreaterThanOrEqual(first - 1e-4);
  });

  test('the 10-point scheme is the butterfly at other valences, and where extraordinary vertices touch', () => {
    const [ten, plain] = ['ten_point(tension: 0.52)', 'butterfly(tension: -0.0425)'];
    expectNear(...[ten, plain].map((scheme) => ringMatrix(fan(scheme, 5, true)).to1DArray()), 1e-15);
    expectNear(...[ten, plain].map((scheme) => subdivide(under(scheme, tetrahedron()), 1).positions), 1e-15);
  });
});

describe('at sharp features', () => {
  const cage = jittered(sheet('butterfly', 4), 0.2);
  const at = (vertex) => pointAt(cage.positions, vertex);
  const mix = (vertices, weights) => sum(vertices.map((vertex, k) => [weights[k] / 16, at(vertex)]));
  const chain = (...vertices) => vertices.slice(1).map((vertex, k) => [vertices[k], vertex, Infinity]);

  test('a boundary is a 4-point curve, which ends in a parabola at a corner', () => {
    expectNear(edgePoint(cage, 1, 2), mix([0, 1, 2, 3], [-1, 9, 9, -1]), 1e-14);
    expectNear(edgePoint(cage, 3, 4), mix([4, 3, 2], [6, 12, -2]), 1e-14);
    expectNear(edgePoint({ ...cage, boundary: 'edge_only' }, 3, 4), mix([2, 3, 4, 9], [-1, 9, 9, -1]), 1e-14);
  });

  test('a missing wing completes a parallelogram', () => {
    const ghost = mix([2, 1, 7], [16, 16, -16]);
    expectNear(
      edgePoint(cage, 2, 7),
      add(mix([2, 7, 1, 8, 3, 6, 13], [8, 8, 2, 2, -1, -1, -1]), scale(ghost, -1 / 16)),
      1e-14,
    );
  });

  test.each(['butterfly', 'modified_butterfly', 'ten_point'])('under %s a crease parts its sides', (scheme) => {
    const creased = tagged(under(scheme, cage), { creases: chain(10, 11, 12, 13, 14) });
    const lifted = { ...creased, positions: creased.positions.map((x, i) => (i >= 45 && i % 3 === 2 ? x + i : x)) };
    const near = (each) => {
      const { faceVertices, positions } = subdivide(each, 2);
      return Array.from(faceVertices.subarray(0, faceVertices.length / 2), (vertex) => positions[3 * vertex + 2]);
    };
    expect(near(lifted)).toEqual(near(creased));
  });

  test('a crease fades out at a dart, and a corner alone is the tip of a cone', () => {
    expectNear(edgePoint(tagged(cage, { creases: chain(12, 13) }), 12, 13), edgePoint(cage, 12, 13), 0);
    expectNear(edgePoint(tagged(cage, { corners: [[12, Infinity]] }), 12, 13), mix([12, 13], [8, 8]), 1e-15);
  });

  test.each([2, 3, 4, 9])(
    'the modified butterfly has a tangent plane beside a boundary vertex of %d faces',
    (faces) => {
      const spectrum = moduli(ringMatrix(fan('modified_butterfly', faces, false)));
      expectNear(spectrum.slice(0, 3), [0.5, 0.5, 0.25], 1e-4);
    },
  );
});
