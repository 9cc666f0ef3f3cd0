import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { run } from '../../src/cli/program';
import { scratch } from './support';

async function cage(...args: string[]) {
  const [stdout, stderr] = [[], []] as string[][];
  const status = await run(args, { write: (text) => stdout.push(text) }, { write: (text) => stderr.push(text) });
  return { status, stdout: stdout.join(''), stderr: stderr.join('') };
}

/** The poles have the valence `sides`, and the equator has 4. */
function bipyramid(sides: number, scheme: string, tags = '') {
  const lines = Array.from({ length: sides }, (_, k) => {
    const next = `e${(k + 1) % sides}`;
    return `vertex e${k} (cos(${k} * 2 * pi / ${sides}), sin(${k} * 2 * pi / ${sides}), 0)\nface top e${k} ${next}\nface bottom ${next} e${k}`;
  });
  return `cage gem {\nscheme ${scheme}\nvertex top (0, 0, 1)\nvertex bottom (0, 0, -1)\n${lines.join('\n')}\n${tags}\n}\n`;
}

describe('cage analyze', () => {
  test('reports on a scheme and a valence, and draws what it found', async () => {
    const path = scratch();
    const figures = ['--plot', path('plot.svg'), '--map', path('map.svg')];
    const { status, stdout } = await cage('analyze', '--scheme', 'loop', '--valence', '5', ...figures);
    expect(status).toBe(0);
    expect(stdout).toMatch(/^loop at an inner vertex of valence 5\nSmooth: a tangent plane \(certified\), and bounded/);
    expect(stdout).toMatch(/regular +yes \(certified\).* 0\.7801\d* of its largest/);
    expect(stdout).toMatch(/\n0\.452254 +2 +1\n/);

    const heights = [...readFileSync(path('plot.svg'), 'utf8').matchAll(/cy="([\d.]+)"[^>]*><title>([\d.]+)/g)];
    const heightOf = (value) => Number(heights.find((match) => match[2] === value)[1]);
    expect((heightOf('0.125') - heightOf('0.452254')) / (heightOf('0.125') - heightOf('1'))).toBeCloseTo(0.374, 3);

    // Each ring is the last one, shrunk by the eigenvalue.
    const radii = readFileSync(path('map.svg'), 'utf8')
      .split('<g ')
      .slice(1)
      .map((ring) => Math.max(...[...ring.matchAll(/[ML]([\d.]+) ([\d.]+)/g)].map(([, , y]) => Math.abs(y - 150))));
    expect(radii[1] / radii[0]).toBeCloseTo(0.452254, 3);
  });

  test('lists a range of valences, also as JSON', async () => {
    const args = ['analyze', '--scheme', 'loop(alpha: 5/8)', '--valence', '3..4'];
    const { analyses } = JSON.parse((await cage(...args, '--json')).stdout);
    expect(analyses.map(({ scheme, valence, verdict }) => [scheme, valence, verdict.status])).toEqual([
      ['loop(alpha: 0.625)', 3, 'not_smooth'],
      ['loop(alpha: 0.625)', 4, 'smooth'],
    ]);
    expect((await cage(...args)).stdout).toMatch(/\nsmooth +4 +0\.375 +1\.777778 +0\.888889 /);
  });

  test("finds the sides of a file's vertex, and all the kinds of vertex that it has", async () => {
    const path = scratch({ 'gem.cage': bipyramid(7, 'piecewise_loop', 'crease e0 top e3') });
    const kinds = async (...args) =>
      JSON.parse((await cage('analyze', path('gem.cage'), '--json', ...args)).stdout).analyses.map(
        ({ kind, valence, at, count }) => [kind, valence, at, count].filter(Boolean).join(', '),
      );
    expect((await kinds('--vertex', 'top')).sort()).toEqual(['crease, 4, vertex top', 'crease, 5, vertex top']);
    expect(await kinds('--vertex', '1')).toEqual(['smooth, 7, vertex bottom']);
    expect(await kinds()).toEqual([
      'smooth, 6',
      'smooth, 4, vertex e1, 5',
      'smooth, 7, vertex bottom, 1',
      'dart, 4, vertex e0, 2',
      'crease, 4, vertex top, 1',
      'crease, 5, vertex top, 1',
    ]);
    expect(await kinds('--face', '0', '--scheme', 'doo_sabin')).toEqual(['smooth, 3, face 0']);
  });

  test('tests a mask, with or without its divisor', async () => {
    expect((await cage('analyze', '--mask', '1 4 6 4 1')).stdout).toMatch(/divided by 8\nC2 is proved\. C3 is not/);
    const { order, tests } = JSON.parse(
      (await cage('analyze', '--json', '--mask', '-1/16,0,9/16,1,9/16,0,-1/16')).stdout,
    );
    expect([order, tests[1]]).toEqual([1, { order: 1, proved: true, norm: 0.75, levels: 2 }]);
    expect((await cage('analyze', '--mask', '1 1 0; 1 2 1; 0 1 1')).stdout).toMatch(/lattice mask.*\nC0 is proved/);
    expect((await cage('analyze', '--mask', '1 3 1')).stdout).toMatch(/No limit.*\n\nThe sums are 2, 3\./);
  });

  test.each([
    [[], 2, /Give a file, or --valence/],
    [['--valence', '9..3'], 2, /range such as/],
    [['--valence', '3..5', '--plot', 'a.svg'], 2, /need one valence/],
    [['--valence', '5', '--map', 'a.png'], 2, /must end in \.svg/],
    [['--valence', '5', '--scheme', 'loop(beta: 1)'], 2, /takes 'alpha: VALUE'/],
    [['--mask', '1 x'], 2, /'x' is not a number/],
    [['--mask', '1 1; 1'], 1, /^cage: error: Row 2.*\[bad-mask\]/],
    [['--valence', '5', '--kind', 'cone'], 1, /has no cones/],
  ])('refuses %j', async (args, status, message) => {
    expect(await cage('analyze', ...args)).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) });
  });

  test('names a vertex that the file lacks, and writes no map where there is none', async () => {
    const path = scratch({ 'gem.cage': bipyramid(5, 'piecewise_loop', 'cusp top') });
    const analyze = (...args) => cage('analyze', path('gem.cage'), '--vertex', ...args);
    expect((await analyze('tip')).stderr).toMatch(/no vertex named 'tip'/);
    expect((await analyze('7')).stderr).toMatch(/no vertex 7; they are 0 to 6/);
    expect(await analyze('top', '--map', path('map.svg'))).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('a cusp'),
    });
    expect(existsSync(path('map.svg'))).toBe(false);
  });
});

describe('cage check', () => {
  const warnings = async (text, ...args) => {
    const path = scratch({ 'gem.cage': text });
    const { status, stdout } = await cage('check', path('gem.cage'), ...args);
    expect(status).toBe(0);
    return stdout.replaceAll(path('gem.cage'), '').split('\n').filter(Boolean);
  };

  test('warns once of the vertices at which a scheme fails', async () => {
    expect(await warnings(`${bipyramid(8, 'butterfly')}let dense = subdivide(gem)`)).toEqual([
      expect.stringMatching(
        /^:2:8: warning: Under butterfly .* at vertex top, of valence 8: .* 2 places .*\[not-smooth\]$/,
      ),
    ]);
    expect(await warnings(bipyramid(7, 'butterfly'))).toEqual([]);
    expect(await warnings(bipyramid(8, 'modified_butterfly'))).toEqual([]);
  });

  test.each(['butterfly', 'ten_point'])('warns where %s folds beside a boundary or a crease', async (scheme) => {
    const fan = (triangles, name) => {
      const rim = Array.from({ length: triangles + 1 }, (_, k) => `vertex e${k} (cos(${k} / 2), sin(${k} / 2), 0)`);
      const faces = Array.from({ length: triangles }, (_, k) => `face hub e${k} e${k + 1}`);
      return ['cage gem {', `scheme ${name}`, 'vertex hub (0, 0, 0)', ...rim, ...faces, '}'].join('\n');
    };
    expect(await warnings(fan(4, scheme))).toEqual([
      expect.stringMatching(/^:2:8: .* vertex hub, with 4 triangles beside a boundary: .*folds over.*\[not-smooth\]$/),
    ]);
    expect(await warnings(fan(3, scheme))).toEqual([]);
    expect(await warnings(fan(4, 'modified_butterfly'))).toEqual([]);
    expect(await warnings(bipyramid(6, scheme, 'crease e0 top e2'))).toEqual([
      expect.stringContaining('vertex top, with 4 triangles beside a crease'),
    ]);
  });

  test('warns of an S-patch that turns over along an edge, until its advice is taken', async () => {
    const prism = 'cylinder(sides: 3, sharpness: 0)';
    expect(await warnings(`let a = with_scheme(${prism}, s_patch)`)).toEqual([
      expect.stringMatching(/^:1:9: .* turns over along the edge from \d to \d and 5 more.*\[folded-patch\]$/),
    ]);
    expect(await warnings(`let a = with_scheme(subdivide(${prism}), s_patch)`)).toEqual([]);
    expect(await warnings(`let a = with_scheme(${prism}, s_patch(alpha: 0))`)).toEqual([]);
  });

  test('warns when unwrapping takes a step that changes the surface', async () => {
    const unwrapped = (shape, scheme) => warnings(`let a = unwrap(with_scheme(${shape}, ${scheme}))`);
    expect(await unwrapped('cylinder(sides: 5)', 's_patch')).toEqual([expect.stringContaining('[surface-changed]')]);
    expect(await unwrapped('box()', 's_patch')).toEqual([]);
    expect(await unwrapped('cylinder(sides: 5)', 'sabin')).toEqual([]);
  });

  test('blames the operation or the flag that loses the smoothness', async () => {
    expect(await warnings(`${bipyramid(8, 'loop')}let a = with_scheme(gem, butterfly)\nlet b = scale(a, 2)`)).toEqual([
      expect.stringMatching(/^:31:9: .*valence 8/),
    ]);
    expect(await warnings(bipyramid(8, 'loop'), '--scheme', 'butterfly')).toEqual([
      expect.stringContaining('valence 8'),
    ]);
  });

  test.each([
    ['loop(alpha: first_attempt)', 3, /vertex top, of valence 3/],
    ['blended(delta: 0.02)', 5, /12 places in all, of valence 3 or 5/],
    ['catmull_clark(beta: 0.05, gamma: 0.01)', 4, /face 0, with 3 sides/],
    ['butterfly(tension: 0)', 4, /even a regular grid is not smooth/],
  ])('warns of %s', async (scheme, sides, message) => {
    expect(await warnings(bipyramid(sides, scheme))).toEqual([expect.stringMatching(message)]);
  });

  test("says nothing of sound options, or of OpenSubdiv's schemes as they come", async () => {
    expect(await warnings(bipyramid(5, 'loop(alpha: first_attempt)'))).toEqual([]);
    // The crease has seven triangles on one side, where the lab finds `loop` not smooth.
    for (const scheme of ['loop', 'catmull_clark', 'bilinear'])
      expect(await warnings(bipyramid(9, scheme, 'crease e0 top e2'))).toEqual([]);
  });
});
