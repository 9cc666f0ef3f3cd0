import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { describe, expect, it, vi } from 'vitest';
import { run } from '../../src/cli/program';
import { Terminal } from '../../src/cli/terminal';
import { parseObj } from '../../src/formats/obj/read';
import { featuresOf } from '../../src/mesh/features';
import { dot, pointAt } from '../../src/numerics/vector';
import { limitSurfaceOf } from '../../src/subdivision/limit-surface';
import { BOX, boxWith, shown } from '../language/support';
import { scratch } from './support';

const FILES = {
  'box.cage': `param z = 1\n${BOX.replaceAll(', 1)', ', z)')}`,
  'two.cage': `${BOX}let fit = interpolate(box)\nshow box, fit`,
  'bad.cage': boxWith('crease a g').replaceAll('\n', '\r\n'),
  'triangle.OBJ': 'v 0 0 0\nv 2 0 0\nv 0 2 0\nf 1 2 3\nl 1 2\nt interpolateboundary 1/0/0 1',
  'bad.obj': 'v 0 0 0\nf 1 2 3',
};

/** Runs command lines, in which `@name` is a file of a scratch folder. */
function shell(files = FILES) {
  const path = scratch(files);
  const cage = async (line) => {
    const result = { out: '', err: '' };
    const stream = (key) => ({ write: (text) => (result[key] += text.replaceAll(path('x').slice(0, -1), '')) });
    const args = line
      .split(' ')
      .filter(Boolean)
      .map((word) => (word.startsWith('@') ? path(word.slice(1)) : word));
    const status = await run(args, stream('out'), stream('err'));
    return { status, ...result };
  };
  const json = async (line) => JSON.parse((await cage(`${line} --json`)).out);
  return { cage, json, path, read: (name) => readFileSync(path(name), 'utf8') };
}

const near = (values) => values.map((value) => expect.closeTo(value, 9));

describe('fit', () => {
  it('turns a scan into a small file that stands alone, as near to it as it says', async () => {
    const { cage, json, read, path } = shell({ 'ball.cage': 'let ball = sphere(2)' });
    await cage('build @ball.cage -o @scan.obj --level 1');
    const { status, err } = await cage('fit @scan.obj -o @small.cage --vertices 30');
    expect(status).toBe(0);
    expect(read('small.cage')).toContain(err.trim());
    expect(read('small.cage')).not.toMatch(/import|\.\d{9}/);
    expect(shown(read('small.cage')).positions.length).toBeLessThanOrEqual(90);

    const comparison = 'let c = compare(import("small.cage"), import("scan.obj", scheme: bilinear))';
    writeFileSync(path('check.cage'), comparison);
    const { max, rms } = (await json('info @check.cage')).shapes[0].report.deviation;
    const said = /distance (\S+), RMS (\S+)\./.exec(err);
    expect([max / said[1], rms / said[2]]).toEqual([expect.closeTo(1, 1), expect.closeTo(1, 1)]);
    expect(max).toBeLessThan(0.06);
  });

  it('writes nothing for a cloud, a missed tolerance or a bad number', async () => {
    const { cage, path } = shell({ 'ball.cage': 'let ball = sphere(2)', 'cloud.xyz': '0 0 0\n1 0 0\n0 1 0' });
    const fit = (line) => cage(`fit ${line} -o @out.cage`);
    expect(await fit('@cloud.xyz')).toMatchObject({ status: 1, err: expect.stringContaining('needs a mesh') });
    const missed = await fit('@ball.cage --vertices 8 --tolerance 1e-5');
    expect(missed).toMatchObject({ status: 1, err: expect.stringContaining('[missed-tolerance]') });
    expect(await fit('@ball.cage --vertices 7.5')).toMatchObject({ status: 2 });
    expect(readdirSync(path())).not.toContain('out.cage');
  });
});

it('describes curves and fits', async () => {
  const { cage, json } = shell({
    'a.cage': `${BOX}let rim = circle((0, 0, 0), 2)\nlet fit = interpolate(box, exact)\nshow rim, fit`,
  });
  const [rim] = (await json('info @a.cage --name rim')).shapes;
  expect(rim).toMatchObject({ kind: 'curve', closed: true, length: expect.closeTo(4 * Math.PI, 5) });
  expect((await cage('info @a.cage --name fit')).out).toMatch(
    /^deviation +maximum \S+, RMS \S+, from the 8 vertices$/m,
  );
});

describe('check', () => {
  it('prints place, severity, message and code for every file', async () => {
    const { status, out } = await shell().cage('check @bad.cage @box.cage @bad.obj @triangle.OBJ @none.cage');
    expect(out.trim().split('\n')).toEqual([
      expect.stringMatching(/^bad\.cage:16:10: error: .*a and g.* \[missing-edge\]$/),
      expect.stringMatching(/^bad\.obj:2:1: error: The face .* \[index-out-of-range\]$/),
      expect.stringMatching(/^triangle\.OBJ:5:1: warning: .* \[dropped\]$/),
      expect.stringMatching(/^none\.cage:1:1: error: .* \[missing-file\]$/),
    ]);
    expect(status).toBe(1);
  });

  it('passes with warnings', async () => expect((await shell().cage('check @box.cage @triangle.OBJ')).status).toBe(0));
});

describe('build', () => {
  it('gives a large and a small box the same triangles under --flatness', async () => {
    const { cage, read } = shell({ 'a.cage': BOX, 'b.cage': BOX.replace(/\b1\b(?=[,)])/g, '64') });
    for (const name of 'ab') expect((await cage(`build @${name}.cage -o @${name}.obj --flatness 0.05`)).status).toBe(0);
    const [small, large] = ['a.obj', 'b.obj'].map((name) => parseObj(read(name)));
    expect(large.faceVertices).toEqual(small.faceVertices);
    expect(large.positions[0]).toBeCloseTo(64 * small.positions[0], 9);
  });

  it.each([
    ['--level 1', [-0.5, -0.5, -0.5]],
    ['--level 1 --refined', [-5 / 9, -5 / 9, -5 / 9]],
    ['--level 1 --scheme bilinear', [-1, -1, -1]],
    ['--level 1 --set z=3', [-0.5, -0.5, 0]],
  ])("puts the cube's corner in its place with %s", async (flags, corner) => {
    const { cage, read } = shell();
    expect(await cage(`build @box.cage -o @out.obj ${flags}`)).toEqual({ status: 0, out: '', err: '' });
    const { positions } = parseObj(read('out.obj'));
    expect(Array.from({ length: 26 }, (_, i) => [...positions.subarray(3 * i, 3 * i + 3)])).toContainEqual(
      near(corner),
    );
  });

  it('meets a tolerance with a closed mesh, and says how closely', async () => {
    const { cage, read } = shell();
    const { status, err } = await cage('build @box.cage -o @out.obj --tolerance 0.01');
    const mesh = parseObj(read('out.obj'));
    expect([status, featuresOf(mesh).closed]).toEqual([0, true]);
    expect(Number(/Largest error: (.+)/.exec(err)[1])).toBeLessThanOrEqual(0.01);
    // The shape is convex, so the mesh is within the tolerance only if it reaches that far in every direction.
    const surface = limitSurfaceOf(shown(BOX));
    for (let i = 1; i < 30; i++) {
      const { position, normal } = surface.evaluate(i % 6, i / 30, (i * 0.618) % 1);
      const reach = Math.max(
        ...Array.from(mesh.faceVertices, (vertex) => dot(normal, pointAt(mesh.positions, vertex))),
      );
      expect(Math.abs(dot(normal, position) - reach)).toBeLessThanOrEqual(0.01);
    }
  });

  it('leaves no file when it is interrupted while writing', async () => {
    const { cage, path } = shell();
    const running = cage('build @box.cage -o @out.obj --level 6');
    await vi.waitUntil(() => readdirSync(path()).some((name) => name.endsWith('.tmp')), {
      interval: 1,
      timeout: 60_000,
    });
    process.listeners('SIGINT').at(-1)('SIGINT');
    expect((await running).status).toBe(130);
    expect(readdirSync(path()).sort()).toEqual(Object.keys(FILES).sort());
  });
});

it.each([
  ['', 2, /Usage/],
  ['biuld', 2, /Did you mean build/],
  ['build @box.cage', 2, /--output/],
  ['build @box.cage -o @out.xyz', 2, /\.obj, .* or \.stl, not as '\.xyz'/],
  ['build @box.cage -o @out.obj --level 1.5', 2, /whole number/],
  ['build @box.cage -o @out.obj --level 1 --tolerance 0.1', 2, /cannot be used with/],
  ['build @box.cage -o @out.obj --tolerance 0', 2, /above 0/],
  ['build @box.cage -o @out.obj --scheme nurbs', 2, /catmull_clark/],
  ['build @box.cage -o @out.obj --set z=', 2, /name and a number/],
  ['build @box.cage -o @out.obj --set y=1', 2, /no param 'y'. Set 'z'/],
  ['convert @box.cage -o @box.cage', 2, /replace the input/],
  ['eval @box.cage --at 0,0.5', 2, /FACE,U,V/],
  ['build @bad.cage -o @out.obj', 1, /missing-edge/],
  ['build @box.cage -o @out.obj --name tub', 1, /Choose 'box'/],
  ['build @box.cage -o @out.obj --scheme loop', 1, /not-a-triangle/],
  ['build @box.cage -o @out.obj --level 30', 1, /too-large/],
  ['build @box.cage -o @no/out.obj', 1, /cannot-write/],
  ['eval @two.cage --at 0,0,0', 1, /--name/],
  ['eval @box.cage --at walls,0,0', 1, /4 faces. Give one of 2, 3, 4, 5/],
  ['eval @box.cage --at 6,0,0', 1, /face 6/],
  ['eval @box.cage --at 0,2,0', 1, /error/],
  ['format @bad.obj', 1, /Only \.cage/],
])('cage %s exits with %i and writes nothing', async (line, status, message) => {
  const { cage, path } = shell();
  expect(await cage(line)).toEqual({ status, out: '', err: expect.stringMatching(message) });
  expect(readdirSync(path()).sort()).toEqual(Object.keys(FILES).sort());
});

it('converts to OBJ and back without loss', async () => {
  const text = boxWith('crease a b c sharpness 2', 'corner g', 'hole lid');
  const { cage, read } = shell({ 'a.cage': text });
  await cage('convert @a.cage -o @b.obj');
  await cage('convert @b.obj -o @c.cage');
  expect({ ...shown(read('c.cage')), vertexNames: [] }).toEqual({ ...shown(text), vertexNames: [] });
});

describe('eval', () => {
  it('finds a face by name', async () => {
    const point = await shell().json('eval @box.cage --at lid,0.5,0.5');
    // The limit mask (16, 4, 1) / 36 on the once-refined cube.
    expect(point).toMatchObject({
      face: 1,
      position: near([0, 0, (16 + 4 * 3 + 4 * (5 / 9)) / 36]),
      normal: near([0, 0, 1]),
    });
    expect(point.curvature.gaussian).toBeCloseTo(point.curvature.mean ** 2, 9);
  });

  it('takes a corner of a face that is not a quad', async () => {
    const { json } = shell();
    expect((await json('eval @triangle.OBJ --at 0,0,0')).position).toEqual(near([0, 0, 0]));
    expect((await json('eval @triangle.OBJ --at 0:2,0,0')).position).toEqual(near([0, 2, 0]));
  });

  it('says where there is no curvature', async () => {
    const { out } = await shell().cage('eval @box.cage --at lid,1,1');
    expect(out).toMatch(/position +\(0\.5, 0\.5, 0\.5\)[^]*curvature +not defined here/);
  });
});

describe('info', () => {
  it('measures a box', async () => {
    const { shapes } = await shell().json('info @box.cage --scheme bilinear --set z=2');
    expect(shapes).toMatchObject([
      { edges: 12, valences: { 3: 8 }, closed: true, area: expect.closeTo(32, 9), volume: expect.closeTo(12, 9) },
    ]);
  });

  it('counts key points apart from the valences', async () => {
    const { cage, json } = shell({ 'keyed.cage': boxWith('scheme s_patch', 'vertex k (0, 0, 1)', 'key k at e f g') });
    const [{ valences, keyPoints }] = (await json('info @keyed.cage')).shapes;
    expect([valences, keyPoints]).toEqual([{ 3: 8 }, 1]);
    expect((await cage('info @keyed.cage')).out).toMatch(/^key points +1$/m);
  });

  it('prints only the sure digits of an extrapolated area', async () => {
    // At tension 0 the surface is the cage, whose area is the square root of 2.
    const { cage } = shell({ 'flat.cage': 'let a = with_scheme(grid(sqrt(2), 1, 1, 1), four_point(tension: 0))' });
    expect((await cage('info @flat.cage')).out).toMatch(/^area +1\.414$/m);
  });

  it('sets the measured depth beside the estimates', async () => {
    // The box takes one step to become the once-refined cube, whose depths are published.
    const { cage, json } = shell();
    const { depth } = (await json('info @box.cage --tolerance 0.01')).shapes[0];
    expect(depth).toEqual({ tolerance: 0.01, measured: 4, firstOrder: 22, secondOrder: 12, matrix: 8, uncovered: 0 });
    expect((await cage('info @box.cage --tolerance 0.01')).out).toMatch(/depth +4 \(1,536 faces\), measured/);
  });

  it('gives no volume for an open surface, and the error of a fit', async () => {
    const { cage, json } = shell();
    expect((await json('info @triangle.OBJ')).shapes[0].volume).toBeNull();
    expect((await cage('info @two.cage')).out).toMatch(/name +box[^]*name +fit[^]*measured +Fitted to 8 vertices/);
  });
});

it('formats in place in the same encoding, or only checks', async () => {
  const encoded = (text) => Buffer.from(`\ufeff${text}\r\n`, 'utf16le');
  const { cage, path } = shell({ 'a.cage': encoded('let  ä=1') });
  expect(await cage('format --check @a.cage')).toEqual({ status: 1, out: 'a.cage\n', err: '' });
  expect(await cage('format @a.cage')).toEqual({ status: 0, out: 'a.cage\n', err: '' });
  expect(readFileSync(path('a.cage'))).toEqual(encoded('let ä = 1'));
  expect(await cage('format --check @a.cage')).toEqual({ status: 0, out: '', err: '' });
});

it.each([
  [true, '\r\x1b[KFitting 50%\r\x1b[Kdone\n'],
  [false, 'done\n'],
])('shows the progress of long work only on a terminal (%s)', (isTTY, expected) => {
  let written = '';
  const clock = vi.spyOn(performance, 'now').mockReturnValue(0);
  const terminal = new Terminal(process.stdout, { isTTY, write: (text) => (written += text) });
  terminal.step('Fitting', 0.1);
  clock.mockReturnValue(1000);
  terminal.step('Fitting', 0.5);
  terminal.tell('done');
  clock.mockRestore();
  expect(written).toBe(expected);
});
