import { describe, expect, test } from 'vitest';
import { curvatureAt } from '../../../src/analysis/curvature';
import { Disc } from '../../../src/analysis/smoothness/disc';
import { objectionOfSpectrum } from '../../../src/analysis/smoothness/verdict';
import { CAGE_DEFAULTS, packFaces } from '../../../src/mesh/cage';
import { parseScheme } from '../../../src/mesh/scheme-options';
import { cross, dot, pointAt, subtract, unit } from '../../../src/numerics/vector';
import { limitSurfaceOf } from '../../../src/subdivision/limit-surface';
import { subdivide } from '../../../src/subdivision/subdivide';
import { eigenvalues, expectClose, lab, largestAt, range } from './support';

describe('loop', () => {
  test('gives table 4.1 of the thesis', () => {
    const table = [0, 0.888889, 0.844582, 1, 1.133218, 1.231699, 1.303729, 1.357214, 1.397739, 1.429062];
    const found = range(3, 12).map((valence) => lab('loop', valence).curvature);
    expectClose(
      found.map(({ saddle }) => saddle),
      table,
      1e-6,
    );
    // The 0 of valence 3 is no flat spot: the second ring has 1/8, twice the square of the tangents' 1/4.
    expect(found[0].growth).toBeCloseTo(2, 10);
    expect(found.slice(0, 5).map(({ behaviour }) => behaviour)).toEqual([
      'unbounded',
      'bounded',
      'bounded',
      'bounded',
      'unbounded',
    ]);
  });

  test('has a tangent plane exactly for the weights of equation 4.24', () => {
    for (const valence of [3, 5, 8]) {
      const cosine = Math.cos((2 * Math.PI) / valence);
      const [least, most] = [-cosine / 4, 3 / 4 + cosine / 4];
      const statuses = [least - 0.01, least + 0.01, most - 0.01, most].map(
        (alpha) => lab(`loop(alpha: ${alpha})`, valence).verdict.status,
      );
      expect(statuses).toEqual(['not_smooth', 'smooth', 'smooth', 'not_smooth']);
    }
    expect(lab('loop(alpha: 0.9)', 5).matrix.hasNegativeWeights).toBe(false);
    expect(lab('loop(alpha: 1.1)', 5).matrix.hasNegativeWeights).toBe(true);
  });

  test("agrees with the tetrahedron that Loop's first attempt fails on", () => {
    const tilt = (scheme, level) => {
      const positions = Float64Array.of(1, 1, 1, 1, -1, -1, -1, 1, -1, -1, -1, 1);
      const faces = packFaces([
        [0, 1, 2],
        [0, 2, 3],
        [0, 3, 1],
        [1, 3, 2],
      ]);
      const fine = subdivide({ ...CAGE_DEFAULTS, ...parseScheme(scheme), ...faces, positions }, level);
      const [a, b, c] = [0, 1, 2].map((corner) => pointAt(fine.positions, fine.faceVertices[corner]));
      return (Math.acos(dot(unit(cross(subtract(b, a), subtract(c, a))), unit([1, 1, 1]))) * 180) / Math.PI;
    };
    const levels = [1, 2, 3, 4];
    expectClose(
      levels.map((level) => tilt('loop(alpha: first_attempt)', level)),
      Array(4).fill(70.5288),
      1e-3,
    );
    expect(lab('loop(alpha: first_attempt)', 3).verdict.text).toMatch(/^Not smooth: no tangent plane/);
    expectClose(
      levels.map((level) => tilt('loop', level)),
      [35.2644, 10.025, 2.5305, 0.633],
      1e-3,
    );
    expect(lab('loop', 3).verdict.status).toBe('smooth');
    for (const valence of [4, 5, 7]) expect(lab('loop(alpha: first_attempt)', valence).verdict.status).toBe('smooth');
  });
});

describe('catmull_clark', () => {
  test('has the tangent eigenvalues of Cheng 2007', () => {
    const found = range(3, 8).map((valence) => largestAt(lab('catmull_clark', valence), 1));
    expectClose(found, [0.4100971, 0.5, 0.5499884, 0.5796823, 0.5985103, 0.6111165], 1e-7);
  });

  test('has the closed-form spectrum, also where it is complex', () => {
    for (const scheme of ['catmull_clark', 'catmull_clark(beta: 0.25, gamma: 0.25)']) {
      const { spectrum, closedForm } = lab(scheme, 5);
      const gapTo = (root) =>
        Math.min(
          ...spectrum.map((mode) =>
            Math.hypot(mode.real - root.real, mode.imaginary - root.imaginary, mode.frequency - root.frequency),
          ),
        );
      expectClose(closedForm.map(gapTo), Array(7).fill(0), 1e-12);
    }
    expect(lab('catmull_clark(beta: 0.25, gamma: 0.25)', 5).spectrum).toContainEqual(
      expect.objectContaining({ real: expect.closeTo(0.125, 12), imaginary: expect.closeTo(0.125, 12) }),
    );
  });
});

test.each([
  [3, 1, 0.410097, 0.991, 0],
  [3, 0.5, 0.270324, 2.2808, 0],
  [5, 0.75, 0.48573, 1.3668, 1.1696],
  [8, 0.5, 0.548216, 1.4743, 1.1566],
  [8, 0, 0.486898, 1.869, 1.0545],
  [12, 0.5, 0.6044, 1.4036, 1.3156],
])('blended at valence %i with delta %f trades the saddle for the dome', (valence, delta, tangent, dome, saddle) => {
  const analysis = lab(`blended(delta: ${delta})`, valence);
  expectClose([largestAt(analysis, 1)], [tangent], 1e-6);
  expectClose([analysis.curvature.dome, analysis.curvature.saddle], [dome, saddle], 1e-4);
  expect(analysis.certificate).toMatchObject({ method: 'bernstein', pieces: 12 * valence });
});

test.each([
  [5, 0.608299],
  [7, 0.75707],
])('sabin at valence %i has the square of its tangent eigenvalue three times', (valence, tangent) => {
  const analysis = lab('sabin', valence);
  expectClose(eigenvalues(analysis).slice(1, 6), [tangent, tangent, ...Array(3).fill(tangent ** 2)], 1e-6);
  expect(analysis.verdict.text).toBe('Smooth: a tangent plane (certified), and bounded curvature.');
});

test.each([
  [3, 0.5, 0],
  [5, 0.56396, 0.318051],
  [8, 0.744845, 0.554795],
])('biquartic at a face with %i sides has the tuned spectrum', (sides, tangent, second) => {
  const analysis = lab('biquartic', sides);
  expectClose(
    [largestAt(analysis, 1), second && largestAt(analysis, 2), largestAt(analysis, 0)],
    [tangent, second, 0.25],
    1e-6,
  );
  expect(analysis.certificate).toMatchObject({ method: 'bernstein', regular: 'yes', injective: 'yes' });
  expect(analysis.regularGrid.order).toBe(3);
});

describe('the butterfly', () => {
  test('has a tangent plane at the valences 4 to 7 only', () => {
    const found = [3, 4, 5, 6, 7, 8, 12].map((valence) => lab('butterfly', valence));
    const [first, second] = [1, 2].map((frequency) => found.slice(1).map((each) => largestAt(each, frequency)));
    expectClose(first, [0.469042, 0.506676, 0.5, 0.481911, 0.462418, 0.402998], 1e-6);
    expectClose(second, [0.125, 0.18124, 0.25, 0.406117, 0.469042, 0.5], 1e-6);
    expectClose(
      found.map((each) => largestAt(each, 0)),
      Array(7).fill(0.25),
      1e-4,
    );
    expect(found.map(({ verdict }) => verdict.status === 'smooth')).toEqual([
      false,
      true,
      true,
      true,
      true,
      false,
      false,
    ]);
    expect(found[2].verdict.text).toContain('(sampled)');
    expect(found[5].verdict.text).toMatch(/^Not smooth: .*frequency 2 \(0\.469\)/);
    expect(found[5].certificate).toMatchObject({ method: 'sampled', injective: 'no', turns: 2 });
  });

  test('is cured by the modified rule', () => {
    for (const valence of [5, 8, 12]) {
      const analysis = lab('modified_butterfly', valence);
      expectClose(
        [0, 1, 2].map((frequency) => largestAt(analysis, frequency)),
        [0.25, 0.5, 0.25],
        1e-4,
      );
      expect(analysis.verdict.status).toBe('smooth');
    }
  });

  test("is cured at valence 3 by Qu's rule", () => {
    expectClose(
      lab('ten_point', 3)
        .spectrum.slice(1, 3)
        .map(({ modulus }) => modulus),
      [0.52717, 0.45793],
      1e-5,
    );
    expect(lab('ten_point', 3).spectrum[1]).toMatchObject({ frequency: 1, multiplicity: 2 });
  });
});

// The editor's warning relies on this: without options it does not wait for the characteristic map.
test.each(['sabin', 'blended', 'doo_sabin', 'biquartic', 'butterfly', 'modified_butterfly', 'ten_point'])(
  '%s as it comes fails by its eigenvalues or not at all',
  { timeout: 120_000 },
  (scheme) => {
    for (const valence of process.env.THOROUGH ? [...range(3, 16), 24, 32, 64] : [5]) {
      const { verdict, spectrum } = lab(scheme, valence);
      expect([valence, verdict.status]).toEqual([valence, objectionOfSpectrum(spectrum)?.status ?? 'smooth']);
    }
  },
);

describe('the predicted curvature', () => {
  /** Of the real surface over an uneven disc, at the same place in some rings. */
  function measured(scheme, valence, depths) {
    const disc = new Disc(parseScheme(scheme), { kind: 'smooth', valence });
    const positions = Float64Array.from(
      disc.places.flatMap(({ sector, i, j }) => {
        const [a, b] = [sector, sector + 1].map((spoke) => (2 * Math.PI * spoke) / valence);
        const shift = disc.isDual ? 0.5 : 0;
        const [x, y] = [Math.cos, Math.sin].map((wave) => (i + shift) * wave(a) + (j + shift) * wave(b));
        return [x, y, 0.01 * (x * x - y * y)];
      }),
    );
    const surface = limitSurfaceOf({ ...disc.cage, positions });
    return depths.map((depth) => {
      const [u, v] = [0.7, 0.2].map((part) => (disc.isDual ? 1 - part / 2 ** depth : part / 2 ** depth));
      const { max, min } = curvatureAt(surface.evaluate(surface.patchOf(0), u, v));
      return Math.max(Math.abs(max), Math.abs(min));
    });
  }

  test.each([
    ['loop', 8],
    ['catmull_clark', 6],
  ])('of %s at valence %i grows as on the surface itself', (scheme, valence) => {
    const [outer, inner] = measured(scheme, valence, [18, 19]);
    expect(inner / outer).toBeCloseTo(lab(scheme, valence).curvature.saddle, 2);
  });

  test('of doo_sabin creeps up without bound at a pentagon, where 1/4 is defective', () => {
    expect(lab('doo_sabin', 5).curvature).toMatchObject({ behaviour: 'unbounded', growth: expect.closeTo(1, 9) });
    const [a, b, c] = measured('doo_sabin', 5, [12, 16, 20]);
    expect(b / a).toBeGreaterThan(1.1);
    expect((c - b) / (b - a)).toBeCloseTo(1, 1);
  });
});

test.each([
  ['s_patch', 5, 'smooth', /no subdivision matrix/],
  ['doo_sabin', 4, 'boundary', /only smooth vertices and faces/],
  ['loop', 5, 'cone', /has no cones/],
  ['loop', 2, 'smooth', /from 3 to 1000/],
  ['loop', 129, 'crease', /from 2 to 128/],
  ['four_point', 5, 'smooth', /no rule for an inner vertex of valence 5/],
])('%s is refused at valence %i of the kind %s', (scheme, valence, kind, message) => {
  expect(() => lab(scheme, valence, kind)).toThrow(message);
});
