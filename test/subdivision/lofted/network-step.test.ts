import { Matrix } from 'ml-matrix';
import { describe, expect, test } from 'vitest';
import { anglesOf } from '../../../src/mesh/schemes/lofted-marks';
import { cross, dot, subtract, unit, weightedSum } from '../../../src/numerics/vector';
import { smoothRule } from '../../../src/subdivision/lofted/joint-rule';
import { loftedNetworkOf } from '../../../src/subdivision/lofted/network';
import { stepNetwork } from '../../../src/subdivision/lofted/network-step';
import { expectNear } from '../../support/geometry';
import { star } from '../../support/lofted';
import { eigenvaluesOf } from '../../support/sectors';
import { randomNumbers, range } from '../../support/shapes';

/** The matrix C at the centre of a star, over the centre, ring 1 and ring 2 of the chosen spokes. */
function matrixOf(n, options = {}, chosen = range(n)) {
  const { cage, spoke } = star(n, options);
  const { rows, between } = stepNetwork(loftedNetworkOf(cage).stations);
  const [near, far] = [1, 2].map((ring) => chosen.map((s) => spoke(s)[ring]));
  return [0, ...near.map((point) => between(0, point)), ...near].map((point) => {
    const { indices, weights } = rows.get(point);
    return [0, ...near, ...far].map((column) => weights[indices.indexOf(column)] ?? 0);
  });
}

const EQUATION_3 = [
  [1, 0, 0, 0, 0],
  [3 / 4, 3 / 8, -1 / 8, 0, 0],
  [3 / 4, -1 / 8, 3 / 8, 0, 0],
  [3 / 16, 23 / 32, -1 / 32, 1 / 8, 0],
  [3 / 16, -1 / 32, 23 / 32, 0, 1 / 8],
].flat();
const PLAIN_MASKS = [1, 0, 0, 1 / 2, 1 / 2, 0, 1 / 8, 3 / 4, 1 / 8];

describe('the step of a network (Schaefer, Warren and Zorin 2004)', () => {
  test('two curves that cross follow equation 3', () => {
    expectNear(matrixOf(4, {}, [0, 2]).flat(), EQUATION_3, 1e-12);
  });

  test.each([3, 4, 5, 6, 7, 8])('%i curves at equal angles follow equation 11', (n) => {
    const a = Math.min((n - 3) / 2, 1);
    const waves = (i, ...factors) =>
      range(n).map((k) => factors.reduce((sum, f, m) => sum + (f * Math.cos((2 * Math.PI * m * (i - k)) / n)) / n, 0));
    const expected = [
      [1, ...range(2 * n).fill(0)],
      ...range(n).map((i) => [3 / 4, ...waves(i, 1 / 4, 1, a / 2), ...range(n).fill(0)]),
      ...range(n).map((i) => [
        3 / 16,
        ...waves(i, 11 / 16, 3 / 2, (11 * a) / 8),
        ...range(n)
          .fill(0)
          .with(i, 1 / 8),
      ]),
    ];
    expectNear(matrixOf(n).flat(), expected.flat(), 1e-12);
  });

  test('a pair among five curves keeps the spectrum and follows equation 3', () => {
    const angles = anglesOf({ spokes: [4, 1, 1, 3, 1].map((mark) => ({ mark })) });
    expectNear(
      angles,
      [0, 60, 120, 180, 270].map((degrees) => (degrees * Math.PI) / 180),
      1e-14,
    );
    const spectrum = eigenvaluesOf(new Matrix(matrixOf(5, { pairs: [[0, 3]] }))).map(([real]) => real);
    expectNear(spectrum.slice(0, 7), [1, 1 / 2, 1 / 2, 1 / 4, 1 / 4, 1 / 4, 1 / 8], 1e-12);
    expectNear(matrixOf(5, { pairs: [[0, 3]] }, [0, 3]).flat(), EQUATION_3, 1e-12);
  });

  test('two pairs among five curves have the least sum of squared gaps', () => {
    // The gaps are x, x, π - 2x, 2x, π - 2x, and 6x² + 2(π - 2x)² is least at x = 2π/7.
    const angles = anglesOf({ spokes: [4, 1, 3, 3, 4].map((mark) => ({ mark })) });
    expectNear(
      angles,
      [0, 2, 4, 7, 11].map((sevenths) => (sevenths * Math.PI) / 7),
      1e-14,
    );
  });

  test('a crease that passes through has the sectors of section 4.3', () => {
    const options = { pairs: [[0, 3]], sharp: [0] };
    const rows = matrixOf(5, options, [0, 1, 2, 3]);
    expectNear(rows[2], [9 / 16, 1 / 32, 3 / 8, 1 / 8, -3 / 32, 0, 0, 0, 0], 1e-12);
    expectNear(rows[3], [9 / 16, -3 / 32, 1 / 8, 3 / 8, 1 / 32, 0, 0, 0, 0], 1e-12);
    expectNear(rows[6], [9 / 64, 1 / 128, 23 / 32, 1 / 32, -3 / 128, 0, 1 / 8, 0, 0], 1e-12);
    expectNear(rows[7], [9 / 64, -3 / 128, 1 / 32, 23 / 32, 1 / 128, 0, 0, 1 / 8, 0], 1e-12);
    expectNear(matrixOf(5, options, [4]).flat(), PLAIN_MASKS, 1e-12);
    expectNear(matrixOf(5, options, [0, 3]).flat(), EQUATION_3, 1e-12);
  });

  test('creases that end have the plain masks, and one that passes them keeps equation 3', () => {
    const options = { pairs: [[0, 3]], sharp: [0, 1] };
    expectNear(matrixOf(5, options, [1]).flat(), PLAIN_MASKS, 1e-12);
    expectNear(matrixOf(5, options, [0, 3]).flat(), EQUATION_3, 1e-12);
  });

  test.each([3, 5, 8])('%i random curves come to share a plane, which they do not on their own', (n) => {
    const random = randomNumbers(n);
    const start = Float64Array.from(range(3 * (n + 1)), () => random());
    const twistAfterSteps = ({ linear, quadratic }) => {
      let offsets = range(n).map((k) => subtract(start.subarray(3 * k + 3), start));
      for (let step = 0; step < 20; step++) {
        const flat = Float64Array.from(offsets.flat());
        offsets = range(n).map((k) =>
          weightedSum(
            flat,
            range(n),
            range(n).map((i) => linear[k][i] / 2 + quadratic[k][i] / 4),
          ),
        );
      }
      const normal = unit(cross(offsets[0], offsets[1]));
      return Math.max(...offsets.map((offset) => Math.abs(dot(unit(offset), normal))));
    };
    expect(twistAfterSteps(smoothRule(range(n).map((k) => (2 * Math.PI * k) / n)))).toBeLessThan(1e-4);
    const apart = { linear: Matrix.eye(n).to2DArray(), quadratic: Matrix.zeros(n, n).to2DArray() };
    expect(twistAfterSteps(apart)).toBeGreaterThan(0.01);
  });
});
