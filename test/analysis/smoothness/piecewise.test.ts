import { describe, expect, test } from 'vitest';
import { Disc } from '../../../src/analysis/smoothness/disc';
import { localMatrixOf } from '../../../src/analysis/smoothness/local-matrix';
import { spectrumOf } from '../../../src/analysis/smoothness/spectrum';
import { parseScheme } from '../../../src/mesh/scheme-options';
import { UNWATCHED } from '../../../src/numerics/task';
import { eigenvalues, expectClose, lab, range } from './support';

const THOROUGH = !!process.env.THOROUGH;
const SCHEME = 'piecewise_loop';
const g = (angle) => (3 + 2 * Math.cos(angle)) / 8;
const round = (n) => range(1, n - 1).map((j) => g((2 * Math.PI * j) / n));
const inner = (n) => range(1, n - 2).map((j) => g((Math.PI * j) / (n - 1)));
const outer = (eighths, sixteenths) => [...Array(eighths).fill(1 / 8), ...Array(sixteenths).fill(1 / 16)];

describe("Schweitzer's spectra", () => {
  const CLOSED_FORMS = {
    smooth: (n) => [1, ...round(n), g((2 * Math.PI) / n) ** 2, ...outer(n, n)],
    cone: (n) => [1, ...round(n), g((2 * Math.PI) / n), ...outer(n, n)],
    cusp: (n) => [1, 5 / 8, ...round(n), ...outer(n, n)],
    crease: (n) => [1, 5 / 8, 3 / 8, ...inner(n), ...outer(n + 1, n - 2)],
    corner: (n) => [1, 5 / 8, 5 / 8, ...inner(n), ...outer(n + 1, n - 2)],
  };

  test.each(Object.keys(CLOSED_FORMS))('of a %s vertex follow the closed forms', (kind) => {
    for (const valence of THOROUGH ? range(3, 30) : [3, 4, 5, 6, 7, 12]) {
      const matrix = localMatrixOf(new Disc(parseScheme(SCHEME), { kind, valence }), UNWATCHED);
      const expected = CLOSED_FORMS[kind](valence).sort((a, b) => b - a);
      expectClose(eigenvalues({ spectrum: spectrumOf(matrix, UNWATCHED) }), expected, 1e-10);
    }
  });

  test('of an ordinary crease are those of the box spline', () => {
    expectClose(eigenvalues(lab(SCHEME, 4, 'boundary')).slice(0, 6), [1, 1 / 2, 1 / 2, 1 / 4, 1 / 4, 1 / 8], 1e-10);
  });

  test('leave a crease of valence 3 inconclusive, and tips without a tangent plane', () => {
    expect(lab(SCHEME, 3, 'crease').verdict).toEqual({
      status: 'inconclusive',
      text: expect.stringContaining('0.375'),
    });
    expect(lab(SCHEME, 5, 'cone').verdict.status).toBe('not_smooth');
    expect(lab(SCHEME, 5, 'cusp').verdict.status).toBe('not_smooth');
  });
});

describe('the characteristic net', () => {
  const at = (analysis, sector, i, j) =>
    analysis.map.net.find((point) => point.sector === sector && point.i === i && point.j === j);
  const xs = (analysis, places) => places.map((place) => at(analysis, ...place).x);
  const ys = (analysis, places) => places.map((place) => at(analysis, ...place).y);
  const secondRing = [
    [0, 2, 0],
    [1, 2, 0],
    [2, 2, 0],
    [0, 1, 1],
    [1, 1, 1],
    [2, 1, 1],
  ];

  test('has the eigenvectors that the thesis prints', () => {
    expectClose(xs(lab(SCHEME, 5), secondRing), [2.1837, 0.6748, -1.7666, 1.5, -0.5729, -1.8541], 1e-4);
    const crease = lab(SCHEME, 5, 'crease');
    expectClose(xs(crease, secondRing), [1.5, 0.8333, 0, 1.125, 0.375, -0.375], 1e-4);
    expectClose(ys(crease, secondRing.slice(1, 4)), [1.3019, 1.8412, 0.6213], 1e-4);
    const corner = xs(lab(SCHEME, 4, 'corner'), secondRing).map((x) => 3 * x);
    expectClose(corner, [9 / 2, 10 / 3, 5 / 3, 15 / 4, 9 / 4, 3 / 4], 1e-10);
  });
});

describe("Schweitzer's certificates", () => {
  test.each([
    ['smooth', 3, 0.175],
    ['smooth', 5, 0.78014],
    ['smooth', 6, 1],
    ['smooth', 8, 0.78688],
    ['smooth', 13, 0.65465],
    ['crease', 5, 0.5732],
    ['crease', 7, 0.46966],
    ['corner', 4, 0.51341],
  ])('at a %s vertex of valence %i have the reference ratio', (kind, valence, ratio) => {
    const { certificate } = lab(SCHEME, valence, kind);
    expectClose([certificate.ratio], [ratio], 1e-4);
    expect(certificate.pieces).toBe(kind === 'smooth' ? 3 * valence : 12 * (valence - 1));
  });

  test.each([
    ['smooth', [3, 4, 7, 100], 3],
    ['crease', [2, 4, 13], 4],
    ['corner', [2, 3, 9], 2],
  ])('hold at %s vertices', { timeout: THOROUGH ? 600_000 : 20_000 }, (kind, few, least) => {
    for (const valence of THOROUGH ? [...few, ...range(least, 100)] : few) {
      const { certificate, verdict } = lab(SCHEME, valence, kind);
      expect({ valence, ...certificate, ...verdict }).toMatchObject({
        valence,
        method: 'bernstein',
        regular: 'yes',
        injective: 'yes',
        status: 'smooth',
      });
    }
  });

  test("have a saddle whose growth nears 1.6, the last entry of Loop's table 4.1", () => {
    expect(lab(SCHEME, 100).curvature.saddle).toBeCloseTo(1.6, 2);
  });

  // The creases of `loop` are those of `piecewise_loop` with the midpoint in place of the 3-5 rule.
  test('fail for the midpoint rule at valence 8, whose matrix is defective at 7', () => {
    const failing = lab('loop', 8, 'crease');
    expectClose(eigenvalues(failing).slice(1, 3), [0.60024, 0.53087], 1e-5);
    expect(failing.certificate).toMatchObject({ regular: 'no', injective: 'no', ratio: 0, turns: undefined });
    expect(failing.verdict.status).toBe('not_smooth');

    const defective = lab('loop', 7, 'crease');
    expect(defective.spectrum[2]).toMatchObject({ real: expect.closeTo(0.5, 10), multiplicity: 2, defective: true });
    expect(defective.verdict.text).toMatch(/defective at the eigenvalue 0\.5/);

    for (const valence of [5, 6]) expect(lab('loop', valence, 'crease').certificate.regular).toBe('yes');
  });
});
