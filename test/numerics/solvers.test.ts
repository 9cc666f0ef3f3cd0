import fc from 'fast-check';
import { Matrix, pseudoInverse, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Cholesky } from '../../src/numerics/cholesky';
import { shortestLeastSquares } from '../../src/numerics/least-squares';
import { Minimizer } from '../../src/numerics/minimizer';
import { nestedDissection } from '../../src/numerics/ordering';
import { projectedGradients } from '../../src/numerics/projected-gradients';
import { fromRows, sumOfBlocks, times } from '../../src/numerics/sparse';
import { UNWATCHED } from '../../src/numerics/task';
import { expectNear } from '../support/geometry';
import { randomNumbers, range } from '../support/shapes';

const sparse = (rows) =>
  fromRows(
    rows.map((values) => ({ columns: range(values.length), values })),
    rows[0].length,
  );
const spring = (a, b, stiffness = 1) => ({
  indices: [a, b],
  values: Float64Array.of(1, -1, -1, 1).map((value) => value * stiffness),
});
const anchor = (a) => ({ indices: [a], values: Float64Array.of(1) });

describe('Cholesky', () => {
  it('solves systems on random graphs, connected or not', () => {
    fc.assert(
      fc.property(fc.integer({ min: 1, max: 400 }), fc.nat(), (size, seed) => {
        const random = randomNumbers(seed);
        const near = (a) => (a + 1 + Math.floor(random() ** 3 * 40)) % size;
        const springs = range(Math.floor(3 * random() * size)).map((k) => spring(k % size, near(k % size), random()));
        const matrix = sumOfBlocks([...springs, ...range(size).map(anchor)], size);
        const x = Float64Array.from(range(size), random);
        expectNear(new Cholesky(matrix, UNWATCHED).solve(times(matrix, x)), x, 1e-12);
      }),
    );
  });

  it('eliminates a cut through a grid last', () => {
    const springs = range(900).flatMap((k) => [
      ...(k % 30 < 29 ? [spring(k, k + 1)] : []),
      ...(k < 870 ? [spring(k, k + 30)] : []),
    ]);
    const order = nestedDissection(sumOfBlocks(springs, 900));
    expect([...order].sort((a, b) => a - b)).toEqual(range(900));
    const cut = new Set(order.slice(-30));
    const reached = new Set([order[0]]);
    for (const k of reached) {
      for (const { indices } of springs)
        if (indices.includes(k)) indices.forEach((other) => cut.has(other) || reached.add(other));
    }
    expect(reached.size).toBeLessThan(700);
  });

  it('says what to do about a singular system', () => {
    expect(() => new Cholesky(sumOfBlocks([spring(0, 1)], 2), UNWATCHED)).toThrow(/undetermined/);
  });
});

it('finds the shortest least-squares solution of a rank-deficient system', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const random = randomNumbers(seed);
      const matrix = Matrix.rand(9, 4, { random })
        .sub(0.5)
        .mmul(Matrix.rand(4, 7, { random }).sub(0.5));
      const b = Matrix.rand(9, 1, { random });
      const x = shortestLeastSquares(sparse(matrix.to2DArray()), Float64Array.from(b.to1DArray()), UNWATCHED);
      expectNear(x, pseudoInverse(matrix, 1e-10).mmul(b).to1DArray(), 1e-8);
    }),
  );
});

describe('Minimizer', () => {
  const chain = sumOfBlocks(
    range(4).map((k) => spring(k, k + 1, k + 1)),
    5,
  );

  it('agrees with the saddle-point system, even with a repeated constraint', () => {
    const rows = [
      [1, 1, 0, 0, 0],
      [0, 0, 1, 0, 2],
    ];
    const dense = range(5).map((k) => [
      ...times(
        chain,
        Float64Array.from(range(5), (i) => Number(i === k)),
      ),
      rows[0][k],
      rows[1][k],
    ]);
    const expected = solve(
      new Matrix([...dense, ...rows.map((row) => [...row, 0, 0])]),
      Matrix.columnVector([0, 0, 0, 0, 0, 1, 7]),
    );
    const minimizer = new Minimizer(chain, sparse([...rows, rows[0]]), new Uint8Array(5).fill(1), UNWATCHED);
    expectNear(minimizer.solve(new Float64Array(5), Float64Array.of(1, 7, 1)), expected.to1DArray().slice(0, 5), 1e-12);
  });

  it('meets nearly dependent constraints, and splits the difference between contradictory ones', () => {
    const solved = (tilt, gap) => {
      const rows = sparse([
        [1, 0, 0, 0, 0],
        [1 - tilt, 0, 0, 0, tilt],
      ]);
      return new Minimizer(chain, rows, new Uint8Array(5).fill(1), UNWATCHED).solve(
        new Float64Array(5),
        Float64Array.of(0, gap),
      );
    };
    expectNear(solved(1e-3, 25e-3), [0, 12, 18, 22, 25], 1e-7);
    expectNear(solved(0, 2), [1, 1, 1, 1, 1], 1e-9);
  });

  it('is matched by projected gradients, which meet the constraints at every step', () => {
    const rows = sparse([
      [1, 1, 0, 0, 0],
      [0, 0, 1, 0, 2],
      [2, 2, 0, 0, 0],
    ]);
    const targets = Float64Array.of(1, 7, 2);
    const form = { diagonal: Float64Array.of(1, 3, 5, 7, 4), multiply: (x) => times(chain, x) };
    const after = (mostSteps) =>
      projectedGradients(form, [rows, targets], new Float64Array(5), { accuracy: 1e-12, mostSteps }, UNWATCHED);
    for (const steps of range(3)) expectNear(times(rows, after(steps)), targets, 1e-13);
    const direct = new Minimizer(chain, rows, new Uint8Array(5).fill(1), UNWATCHED).solve(new Float64Array(5), targets);
    expectNear(after(10), direct, 1e-10);
  });

  it('gives way to a load', () => {
    const minimizer = new Minimizer(chain, sparse([[1, 0, 0, 0, 0]]), new Uint8Array(5).fill(1), UNWATCHED);
    const x = minimizer.solve(new Float64Array(5), Float64Array.of(0), Float64Array.of(0, 0, 0, 0, 12));
    expectNear(x, [0, 12, 18, 22, 25], 1e-11);
  });

  it('holds fixed unknowns', () => {
    const minimizer = new Minimizer(chain, fromRows([], 5), Uint8Array.of(0, 1, 1, 1, 0), UNWATCHED);
    // Springs in series stretch as 1 : 1/2 : 1/3 : 1/4.
    expectNear(minimizer.solve(Float64Array.of(0, 0, 0, 0, 25), new Float64Array(0)), [0, 12, 18, 22, 25], 1e-11);
  });
});
