import { expect, test } from 'vitest';
import { Cancelled } from '../../src/numerics/task';
import { NORMAL_SCALE } from '../../src/scene/scene';
import { BOX } from '../e2e/support/models';
import { atLevel, connect, pointsOf, sheet } from './support';

const bump = (i: number, j: number) => Number(i === 9 && j === 9);

test('a moved vertex sends a small patch and no indices, and the viewer ends up with the whole scene', () => {
  const send = connect();
  send(sheet(30));
  const { shapes, buffers } = send(sheet(30, bump), { quick: true });
  const { changes } = shapes[0];
  expect(Object.keys(changes).sort()).toEqual(['cagePoints', 'normals', 'positions']);
  expect(changes.positions.bytes.length).toBeLessThan(buffers.positions.byteLength / 15);
  expect(
    Buffer.from(buffers.positions.buffer).equals(Buffer.from(connect()(sheet(30, bump)).buffers.positions.buffer)),
  ).toBe(true);
  // The peak of the bicubic B-spline basis function.
  expect(Math.max(...pointsOf(buffers.positions).map(([, , z]) => z))).toBeCloseTo(4 / 9, 5);
  expect(send(`# a remark\n${sheet(30, bump)}`).shapes[0].changes).toEqual({});
});

test('the same points and faces with other creases give another surface', () => {
  const send = connect();
  const topOf = (text) => Math.max(...pointsOf(send(text, atLevel(2)).buffers.positions).map(([, , z]) => z));
  expect(topOf(BOX.replace('sharpness 1.5', 'sharpness 0').replace('sharpness 4', 'sharpness 0'))).toBeLessThan(1.15);
  expect(topOf(BOX.replace('sharpness 1.5', 'sharpness 10'))).toBeCloseTo(1.2, 5);
});

test('normals keep their unit length', () => {
  for (const normal of pointsOf(connect()(BOX, atLevel(2)).buffers.normals)) {
    expect(Math.hypot(...normal) / NORMAL_SCALE).toBeCloseTo(1, 3);
  }
});

test('the automatic level is the finest within the budget, for all shapes together', () => {
  const summaryOf = (text, triangleBudget) => connect()(text, { triangleBudget }).summary;
  expect(summaryOf(BOX, 12 * 64)).toMatchObject({ resolution: { level: 3 }, triangleCount: 12 * 64 });
  expect(summaryOf(BOX, 12 * 64 - 1).resolution).toEqual({ level: 2 });
  expect(summaryOf(`${BOX}let twin = box\nshow box\nshow twin\n`, 12 * 64).resolution).toEqual({ level: 2 });
  expect(summaryOf(BOX, 1).resolution).toEqual({ level: 0 });
});

test('new topology comes coarse first, and a move after that does not', () => {
  const send = connect();
  expect(send(sheet(30), { quick: true }).summary).toMatchObject({ coarse: true, resolution: { level: 2 } });
  expect(send(sheet(30)).summary).toMatchObject({ coarse: false, resolution: { level: 3 } });
  expect(send(sheet(30, bump), { quick: true }).summary).toMatchObject({ coarse: false, resolution: { level: 3 } });
  expect(connect()(BOX, { quick: true }).summary.coarse).toBe(false);
});

test('a level past the limit is refused with its size, and the automatic one is shown', () => {
  const { summary } = connect()(sheet(30), atLevel(9));
  expect(summary.refusal).toBe('Level 9 would make 471,859,200 triangles, and the preview draws at most 8,000,000.');
  expect(summary.resolution).toEqual({ level: 3 });
});

test('a cancelled scene leaves the stream in step with the viewer', () => {
  const send = connect();
  const task = {
    step() {
      throw new Cancelled();
    },
  };
  const two = (text, other) => `${text}${other}show box\nshow sheet\n`;
  const moved = BOX.replace('(1, 1, 1.2)', '(1, 1, 2)');
  send(two(BOX, sheet(3)), atLevel(2));
  expect(() => send(two(moved, sheet(4)), { ...atLevel(2), task })).toThrow(Cancelled);
  expect(send(two(moved, sheet(4)), atLevel(2)).buffers).toEqual(connect()(moved, atLevel(2)).buffers);
});

test('a shape far from the origin keeps its detail', () => {
  const { shapes, buffers } = connect()(BOX.replace(/\((-?1),/g, '(1e8 + $1,'), atLevel(0));
  const offsets = pointsOf(buffers.positions).map(([x, , z]) => [
    x + shapes[0].origin[0] - 1e8,
    z + shapes[0].origin[2],
  ]);
  const base = offsets.filter(([, z]) => Math.abs(z) < 1e-5);
  expect(base.length).toBeGreaterThanOrEqual(4);
  for (const [x] of base) expect(Math.abs(x)).toBeCloseTo(2 / 3, 5);
});

test('a tolerance is met, with crease lines that close', () => {
  const { summary, buffers } = connect()(BOX, { detail: { mode: 'tolerance', tolerance: 0.002 } });
  expect(summary.refusal).toBeUndefined();
  expect(summary.maxError).toBeGreaterThan(0);
  expect(summary.maxError).toBeLessThanOrEqual(0.002);
  const ends = pointsOf(buffers.sharpCurves).map(String);
  expect(new Set(ends).size).toBe(ends.length / 2);
});
