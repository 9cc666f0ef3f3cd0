import { describe, expect, it } from 'vitest';
import { exportSurface } from '../../src/formats/export';
import { importShape, importShapes } from '../../src/formats/import';
import { joinChunks } from '../../src/formats/text';
import { importAsText } from '../../src/language/actions';
import { pointAt } from '../../src/numerics/vector';
import { BOX, evaluate, shown } from '../language/support';

const SQUARE = 'v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\n';
const LENS = `${SQUARE}o lens\ng upper\nl 1 2 3\ng lower sharp\nl -2 -1 -4\n`;
const bytesOf = (text) => new TextEncoder().encode(text);
const read = (text) => importShapes(bytesOf(text), 'wire.obj');
const outlines = (text) => read(text).shapes.map(({ name, shape }) => [name, shape.closed, shape.positions.join('')]);

describe('polylines of OBJ', () => {
  it('become curves, open or closed, under the names of their groups', () => {
    expect(outlines(LENS)).toEqual([
      ['upper', false, '000100110'],
      ['lower', false, '110010000'],
    ]);
    expect(read(LENS).shapes.map(({ shape }) => shape.sharp)).toEqual([false, true]);
    expect(outlines(`${SQUARE}l 1/1 2/1 2 3 4 1`)).toEqual([['wire', true, '000100110010']]);
  });

  it('are joined from single edges in any order, up to a branch', () => {
    expect(outlines(`${SQUARE}l 2 3\nl 1 4\nl 2 1\nl 3 4`)).toEqual([['wire', true, '100110010000']]);
    expect(outlines(`${SQUARE}l 2 3\nl 1 2\nl 1 3\nl 3 4\nl 4 1`).map(([, , points]) => points)).toEqual([
      '000100110',
      '000110',
      '110010000',
    ]);
  });

  it('give a list that network takes, whole or by name', () => {
    const files = { 'lens.obj': LENS };
    const network = shown('let lines = network(import("lens.obj", name: "lens", curves: through))', files);
    expect(network.labels).toEqual(["curve 'upper'", "curve 'lower'"]);
    expect([network.loops.length, network.curves[0].scheme]).toEqual([1, 'through']);
    expect(shown('let one = import("lens.obj", name: "lower")', files).sharp).toBe(true);
    const { text } = importAsText(bytesOf(LENS), 'lens.obj');
    expect(shown(`${text}\nlet lines = network([upper, lower])`).loops).toHaveLength(1);
  });

  it('read back from an export, beside a surface too', () => {
    const source = `${BOX}let rim = circle((0, 0, 0), 2, sharp: true)\nlet bow = arc((-2, 0, 0), (0, 0, 2), (2, 0, 0))
let lines = network([rim, bow])\nshow box, lines`;
    const obj = joinChunks(exportSurface(evaluate(source).shown, 'obj', { level: 1 }).chunks);
    const network = shown('let lines = network(import("out.obj", name: "lines"))', { 'out.obj': obj });
    expect(network.curves.map(({ closed, sharp }) => [closed, sharp])).toEqual([
      [true, true],
      [false, false],
    ]);
    // The two halves of the dome, and the lid that a sharp rim gets.
    expect(network.loops).toHaveLength(3);
    for (const { positions } of network.curves) {
      for (let i = 0; 3 * i < positions.length; i++) expect(Math.hypot(...pointAt(positions, i))).toBeCloseTo(2, 12);
    }
    const { shape, warnings } = importShape(bytesOf(obj), 'out.obj');
    expect(shape.positions).toHaveLength(3 * 26);
    expect(warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/2 polylines beside.*'lines'/)]);
  });

  it('report faults at their line, without losing a mesh or the other curves', () => {
    expect(() => read(`${SQUARE}l 1 9`)).toThrow(/5.*vertex 9/);
    expect(() => read(`${SQUARE}l 1 -5`)).toThrow(/out of range/);
    for (const [rest, kind, code] of [
      ['l 1 1\nl 2 3 4', 'curve', 'bad-curve'],
      ['l 1 9\nf 1 2 3 4', 'cage', 'index-out-of-range'],
    ]) {
      expect(read(SQUARE + rest)).toMatchObject({ shapes: [{ shape: { kind } }], warnings: [{ code, line: 5 }] });
    }
  });
});
