import { expect, test } from 'vitest';
import { Cancelled } from '../../src/numerics/task';
import { BOX } from '../e2e/support/models';
import { gap } from '../support/geometry';
import { atLevel, connect, pointsOf, sheet } from './support';

const withExtras = (extras, level = 2) => ({ ...atLevel(level), extras });
const bowl = (i: number, j: number) => ((i - 4) ** 2 + 2 * (j - 4) ** 2) / 8;
const CUBE = BOX.replace('cage box {', 'cage box {\n  scheme bilinear').replace(/^ {2}(crease|corner).*\n/gm, '');

test('nothing extra is made unless it is switched on, and it is let go after', () => {
  const send = connect();
  send(BOX, withExtras({ paint: 'mean', wireframe: true, borders: true }));
  const { buffers, summary, shapes } = send(BOX, atLevel(2));
  for (const name of ['fieldValues', 'uvs', 'wireEdges', 'borderEdges']) expect(buffers[name]).toHaveLength(0);
  expect([summary.scale, shapes[0].measures]).toEqual([undefined, undefined]);
});

// Cubic B-splines reproduce a quadratic up to a constant, so inside the sheet z = x²/8 + y²/4 about its middle.
test.each([
  ['mean', (p, q) => -((1 + q * q) / 4 + (1 + p * p) / 2) / (2 * (1 + p * p + q * q) ** 1.5)],
  ['gaussian', (p, q) => 1 / 8 / (1 + p * p + q * q) ** 2],
])('%s curvature is that of the paraboloid, at a level and to a tolerance', (paint, exact) => {
  for (const detail of [atLevel(1).detail, { mode: 'tolerance', tolerance: 0.01 }]) {
    const { buffers } = connect()(sheet(8, bowl), { detail, extras: { paint } });
    const inside = pointsOf(buffers.positions)
      .map(([x, y], vertex) => [x - 4, y - 4, buffers.fieldValues[vertex]])
      .filter(([x, y]) => Math.abs(x) <= 3 && Math.abs(y) <= 3);
    expect(inside.length).toBeGreaterThan(100);
    for (const [x, y, value] of inside) expect(value).toBeCloseTo(exact(x / 4, y / 2), 5);
  }
});

test('after a move, curvature is what a fresh viewer gets, and only the part nearby is sent', () => {
  const send = connect();
  const options = withExtras({ paint: 'mean' });
  const dented = sheet(24, (i, j) => bowl(i, j) + Number(i === 5 && j === 6));
  send(sheet(24, bowl), options);
  const { buffers, shapes } = send(dented, options);
  const fresh = connect()(dented, options).buffers.fieldValues;
  expect(Math.max(...buffers.fieldValues.map((value, i) => Math.abs(value - fresh[i])))).toBeLessThan(1e-9);
  expect(shapes[0].changes.fieldValues.bytes.length).toBeLessThan(fresh.byteLength / 10);
});

test('the scale is not stretched by spikes, does not depend on the detail, and follows the size of the model', () => {
  const draw = (text, level) => connect()(text, withExtras({ paint: 'gaussian' }, level));
  const { buffers, summary } = draw(BOX, 6);
  expect(buffers.fieldValues.every(Number.isFinite)).toBe(true);
  expect(buffers.fieldValues.reduce((a, b) => Math.max(a, b))).toBeGreaterThan(20 * summary.scale.limit);
  expect(Math.abs(Math.log2(draw(BOX, 4).summary.scale.limit / summary.scale.limit))).toBeLessThan(0.6);
  const tiny = BOX.replace(/\((.*), (.*), (.*)\)/g, '($1e-3, $2e-3, $3e-3)');
  expect(draw(tiny, 6).summary.scale.limit / summary.scale.limit).toBeCloseTo(1e6, 3);
});

test('a tilted plane is not painted with its rounding errors', () => {
  const plane = sheet(4, (i, j) => 0.3 * i + 0.7 * j);
  const { buffers, summary } = connect()(plane, withExtras({ paint: 'mean' }));
  expect(Math.max(...buffers.fieldValues.map(Math.abs))).toBeLessThan(1e-6 * summary.scale.limit);
});

function lengthOf(buffers, name) {
  const points = pointsOf(buffers.positions);
  let length = 0;
  for (let i = 0; i < buffers[name].length; i += 2) {
    const [from, to] = [points[buffers[name][i]], points[buffers[name][i + 1]]];
    length += Math.hypot(...from.map((x, axis) => x - to[axis]));
  }
  return length;
}

test('the wireframe has each side once and no diagonal, and borders run round the patches', () => {
  const lines = { wireframe: true, borders: true };
  const flat = connect()(sheet(3), withExtras(lines)).buffers;
  expect(lengthOf(flat, 'wireEdges')).toBeCloseTo(2 * 13 * 3, 4);
  expect(lengthOf(flat, 'borderEdges')).toBeCloseTo(2 * 4 * 3, 4);
  for (const detail of [atLevel(0).detail, atLevel(3).detail, { mode: 'tolerance', tolerance: 0.01 }]) {
    expect(lengthOf(connect()(CUBE, { detail, extras: lines }).buffers, 'borderEdges')).toBeCloseTo(8 * 2 + 4 * 1.2, 4);
  }
});

test('a triangle has three patches, which meet at its centroid', () => {
  const text = 'cage t {\nscheme bilinear\nvertex a (0, 0, 0)\nvertex b (6, 0, 0)\nvertex c (0, 6, 0)\nface a b c\n}';
  const { buffers } = connect()(text, withExtras({ borders: true }));
  expect(lengthOf(buffers, 'borderEdges')).toBeCloseTo(12 + 6 * Math.SQRT2 + 2 * Math.sqrt(5) + Math.SQRT2, 4);
});

/** Two unit squares side by side, whose UVs are x and y, plus `jump` in u on the second. */
const strip = (jump: number) => `cage strip {
  ${[0, 1, 2].map((x) => `vertex a${x} (${x}, 0, 0)\nvertex b${x} (${x}, 1, 0)`).join('\n')}
  ${[0, 1, 1 + jump, 2 + jump].map((u, i) => `uv p${i} (${u}, 0)\nuv q${i} (${u}, 1)`).join('\n')}
  face a0/p0 a1/p1 b1/q1 b0/q0
  face a1/p2 a2/p3 b2/q3 b1/q2
}`;

test('each side of a seam has its own UVs, which follow an edit that moves no vertex', () => {
  const send = connect();
  for (const jump of [3, 5]) {
    const { buffers } = send(strip(jump), withExtras({ paint: 'checker', wireframe: true }));
    const { indices, uvs, faceTriangles, normals } = buffers;
    const points = pointsOf(buffers.positions);
    indices.forEach((vertex, corner) => {
      expect(uvs[2 * vertex]).toBeCloseTo(points[vertex][0] + (corner / 3 < faceTriangles[1] ? 0 : jump), 5);
      expect(uvs[2 * vertex + 1]).toBeCloseTo(points[vertex][1], 5);
      expect(normals[3 * vertex + 2]).toBeGreaterThan(32000);
    });
    expect(lengthOf(buffers, 'wireEdges')).toBeCloseTo(5 * 2 + 9, 4);
  }
  expect(send(BOX, withExtras({ paint: 'checker' })).shapes[0].hasUvs).toBe(false);
});

test('area and volume follow the surface in a scene of their own, and never outlive it', () => {
  const send = connect();
  const options = withExtras({ measures: true });
  expect(send(CUBE, options).summary.measuring).toBe(true);
  const { shapes, summary } = send(CUBE, options);
  expect(summary.measuring).toBe(false);
  expect(shapes[0]).toMatchObject({
    closed: true,
    measures: { area: expect.closeTo(17.6), volume: expect.closeTo(4.8) },
  });
  expect(send(CUBE, withExtras({ measures: true }, 3)).summary.measuring).toBe(false);

  const taller = CUBE.replaceAll('1.2', '2');
  expect(send(taller, { ...options, quick: true }).shapes[0].measures).toBeUndefined();
  expect(send(taller, options).shapes[0].measures.volume).toBeCloseTo(8, 9);
  expect(send(sheet(2), options).shapes[0].closed).toBe(false);
});

test('cancelled curvature leaves the stream in step with the viewer', () => {
  const send = connect();
  const options = withExtras({ paint: 'mean' });
  const moved = BOX.replace('(1, 1, 1.2)', '(1, 1, 2)');
  const step = (stage) => {
    if (stage === 'Mean curvature') throw new Cancelled();
  };
  send(BOX, options);
  expect(() => send(moved, { ...options, task: { step } })).toThrow(Cancelled);
  expect(send(moved, options).buffers).toEqual(connect()(moved, options).buffers);
});

test.each([
  ['biquartic', 'p3_3'],
  ['s_patch', 'p3_3'],
  ['s_patch', 'k'],
])('under %s, curvature follows a move of %s as far as it reaches', (scheme, moved) => {
  const lift = (name) => Number(name === moved);
  // The key point also gives the patches round it their full depth.
  const tags = (z) =>
    `scheme ${scheme}\n${scheme === 's_patch' ? `vertex k (3.3, 3.3, ${z})\nkey k at p3_4 p3_3 p4_3` : ''}`;
  const dented = sheet(8, (i, j) => bowl(i, j) + lift(`p${i}_${j}`), tags(lift('k')));
  const [send, options] = [connect(), withExtras({ paint: 'mean' }, 1)];
  const before = send(sheet(8, bowl, tags(0)), options).buffers.fieldValues.slice();
  const fresh = connect()(dented, options).buffers.fieldValues;
  expect(gap(before, fresh)).toBeGreaterThan(0.1);
  expect(gap(send(dented, options).buffers.fieldValues, fresh)).toBeLessThan(1e-6);
});
