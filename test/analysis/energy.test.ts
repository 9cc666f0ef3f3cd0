import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { energyMatrix, energyOf } from '../../src/analysis/energy';
import { matrixOf, PatchEnergies } from '../../src/analysis/patch-energy';
import { dotProduct, times } from '../../src/numerics/sparse';
import { UNWATCHED } from '../../src/numerics/task';
import { baseLevelOf } from '../../src/subdivision/level';
import { extractNeighbourhood } from '../../src/subdivision/neighbourhood';
import { PrimalShape, ShapeTable } from '../../src/subdivision/patch-shape';
import { NET_COLUMNS, NET_ROWS } from '../../src/subdivision/regular-basis';
import { subdivide } from '../../src/subdivision/subdivide';
import { expectNear } from '../support/geometry';
import { bipyramid, cube, grid, jittered, prism, range, torus } from '../support/shapes';

const energies = (kind) => new PatchEnergies('quad', kind, UNWATCHED);
const energy = (cage, membrane, bending) =>
  energyOf(energyMatrix(cage, { membrane, bending }, UNWATCHED), cage.positions);

describe('a regular patch', () => {
  const level = baseLevelOf(torus(5, 5));
  const { shape } = new ShapeTable().shapeAt(level, 0);

  it('has the tensor products of the B-spline Gram matrices', () => {
    const gram = (divisor, first, second) =>
      [first, second, second.toReversed(), first.toReversed()].map((row) => row.map((value) => value / divisor));
    const g = [
      gram(5040, [20, 129, 60, 1], [129, 1188, 933, 60]),
      gram(120, [6, 7, -12, -1], [7, 34, -29, -12]),
      gram(6, [2, -3, 0, 1], [-3, 6, -3, 0]),
    ];
    const product = (a, b, i, j) => g[a][NET_COLUMNS[i]][NET_COLUMNS[j]] * g[b][NET_ROWS[i]][NET_ROWS[j]];
    const table = (entry) => range(16).flatMap((i) => range(16).map((j) => entry(i, j)));
    expectNear(
      energies('membrane').of(shape).to1DArray(),
      table((i, j) => product(1, 0, i, j) + product(0, 1, i, j)),
      1e-12,
    );
    expectNear(
      energies('bending').of(shape).to1DArray(),
      table((i, j) => product(2, 0, i, j) + 2 * product(1, 1, i, j) + product(0, 2, i, j)),
      1e-12,
    );
  });

  it.each([
    ['membrane', 1],
    ['bending', 4],
  ])('has the %s energy of its quarters', (kind, growth) => {
    const whole = new PrimalShape(extractNeighbourhood(level, 0, 4).level, new ShapeTable());
    const regular = energies(kind).of(shape);
    const sum = Matrix.zeros(16, 16);
    for (const index of range(4)) {
      const map = matrixOf({ stencils: whole.stencils, points: whole.quarter(index).points });
      sum.add(map.transpose().mmul(regular).mmul(map).mul(growth));
    }
    const net = [...new ShapeTable().shapeAt(whole.level, 0).points];
    expectNear(sum.selection(net, net).to1DArray(), regular.to1DArray(), 1e-12);
  });
});

describe('a patch at an extraordinary vertex', () => {
  const sharp = (n, spokes) => bipyramid(n, { creases: spokes.map((k) => [n, k, Infinity]) });
  it.each([
    ...[3, 5, 6, 7, 8, 9, 12].map((n) => [`of valence ${n}`, bipyramid(n), n]),
    ['on a dart', sharp(5, [0]), 5],
    ['on a crease', sharp(7, [0, 4]), 7],
    ['on a corner', sharp(7, [0, 2, 3]), 7],
  ])('%s is symmetric, semidefinite and blind to translation', (_, shape, pole) => {
    const cage = subdivide(shape, 2);
    const patch = new ShapeTable().shapeAt(baseLevelOf(cage), cage.faceVertices.indexOf(pole)).shape;
    for (const kind of ['membrane', 'bending']) {
      const matrix = energies(kind).of(patch);
      expectNear(matrix.to1DArray(), matrix.transpose().to1DArray(), 1e-12);
      expectNear(matrix.sum('row'), Array(matrix.rows).fill(0), 1e-12);
      const { realEigenvalues } = new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
      expect(Math.min(...realEigenvalues)).toBeGreaterThan(-1e-9);
      expect(Math.max(...realEigenvalues)).toBeGreaterThan(0.1);
    }
  });
});

describe('a whole surface', () => {
  it('has the membrane energy of its area when it is flat and even', () => {
    expectNear(
      energy(
        grid(3, 4, () => 0),
        1,
        0,
      ),
      24,
      1e-12,
    );
    expectNear(
      energy(
        grid(3, 4, (i, j) => i - 2 * j),
        0,
        1,
      ),
      0,
      1e-12,
    );
  });

  it.each([
    ['catmull_clark', bipyramid(7)],
    ['loop', bipyramid(7)],
  ])('keeps its membrane energy under refinement by %s', (scheme, shape) => {
    const cage = jittered(subdivide({ ...shape, scheme }, 2), 0.05);
    expectNear(energy(subdivide(cage, 1), 1, 0) / energy(cage, 1, 0), 1, 1e-11);
  });

  it.each([
    ['triangles', bipyramid(5)],
    ['pentagons and a crease', prism(5, { creases: [[0, 1, Infinity]] })],
    ['the Loop scheme', bipyramid(5, { scheme: 'loop' })],
  ])('needs no refinement with %s', (_, shape) => {
    const cage = jittered(shape, 0.1);
    const fine = subdivide(cage, 2);
    expectNear(energy(cage, 1, 0) / energy(fine, 1, 0), 1, 1e-11);
    expectNear(energy(cage, 0, 1) / energy(fine, 0, 1), 16, 1e-8);
  });

  it('costs a unit of deformation on each face when moved by a unit, at any valence', () => {
    const cage = subdivide(bipyramid(7), 2);
    const ones = new Float64Array(cage.positions.length / 3).fill(1);
    for (const vertex of [0, 7]) {
      const matrix = energyMatrix(cage, { deformation: 1 }, UNWATCHED, [cage.faceVertices.indexOf(vertex) / 4]);
      expectNear(dotProduct(ones, times(matrix, ones)), 1, 1e-12);
    }
  });

  it('scales its bending energy exactly where the series converges', () => {
    const cage = jittered(subdivide(cube(), 2), 0.05);
    expectNear((4 * energy(subdivide(cage, 1), 0, 1)) / energy(cage, 0, 1), 1, 1e-10);
  });
});
