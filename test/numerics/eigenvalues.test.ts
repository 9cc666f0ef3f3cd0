import { expect, test } from 'vitest';
import { eigenvaluesOf, eigenvectorsOf } from '../../src/numerics/eigenvalues';

const dense = (rows) => rows.map((row) => Float64Array.from(row));

test('a triple root with one eigenvector is found whole and to full precision', () => {
  // The companion matrix of (x - 1/4)^3.
  const matrix = dense([
    [0, 1, 0],
    [0, 0, 1],
    [1 / 64, -3 / 16, 3 / 4],
  ]);
  expect(eigenvaluesOf(matrix)).toEqual([{ real: expect.closeTo(0.25, 14), imaginary: 0, multiplicity: 3 }]);
  const vectors = eigenvectorsOf(matrix, 0.25).map((vector) => [...vector].map((entry) => entry / vector[0]));
  expect(vectors).toEqual([[1, 0.25, 0.0625].map((entry) => expect.closeTo(entry, 14))]);
});

test('close roots of separate components stay apart, and complex ones come in pairs', () => {
  const roots = eigenvaluesOf(
    dense([
      [0.5, 0, 0, 0],
      [1, 0.500001, 0, 0],
      [1, 0, 0.3, -0.4],
      [0, 1, 0.4, 0.3],
    ]),
  );
  const sorted = roots.map(({ real, imaginary }) => [real, imaginary]).sort((a, b) => a[0] - b[0] || a[1] - b[1]);
  const expected = [
    [0.3, -0.4],
    [0.3, 0.4],
    [0.5, 0],
    [0.500001, 0],
  ];
  expect(sorted).toEqual(expected.map((root) => root.map((part) => expect.closeTo(part, 14))));
});
