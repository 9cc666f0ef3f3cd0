import { describe, expect, it } from 'vitest';
import { objLosses, usdLosses } from '../../src/formats/losses';
import { blockText } from '../../src/language/actions';
import { applyEdits } from '../../src/language/editing/layout';
import { formatText } from '../../src/language/formatter';
import { sameTopology } from '../../src/mesh/cage';
import { edgesOfPath } from '../../src/mesh/cage-curves';
import { atLevel, connect, pointsOf } from '../scene/support';
import { at } from './services/support';
import { boxWith, evaluate, faults, shown } from './support';

const RING = 'let ring = circle((0, 0, 1), 1)\n';
const curvesOf = (...lines) => shown(RING + boxWith(...lines)).curves;

describe('a path', () => {
  it('is closed if it comes back to its first vertex, unless it is open', () => {
    expect(curvesOf('path a b c d a sharp', 'path e f g h e open', 'path a e')).toEqual([
      { vertices: [0, 1, 2, 3], closed: true, sharp: true },
      { vertices: [4, 5, 6, 7, 4], closed: false, sharp: false },
      { vertices: [0, 4], closed: false, sharp: false },
    ]);
  });

  it.each([
    ['', [0, 0.5, 0.5, 1]],
    ['at [1, 0.5]', [1, 0.75, 0.75, 0.5]],
    ['at [0, 0.1, 0.5]', [0, 0.1, 0.1, 0.5]],
    ['at [[0.75, 1], [0, 0.25]]', [0.75, 1, 0, 0.25]],
  ])('takes its parameters from "%s"', (clause, intervals) => {
    expect([...curvesOf(`path e f g along ring ${clause}`)[0].source.intervals]).toEqual(intervals);
  });

  it.each([
    'path a b c d a sharp',
    'path e f g h e open',
    'path e f g h e along ring',
    'path e f g along ring at [1 / 3, 0.9]',
    'path e f g along ring at [0, 0.1, 0.5] across [false, (0, 0.1, 1 / 3), false]',
    'path e f g along ring at [[0.75, 1], [0, 0.25]]',
    'path e f along curve([(0, 0, 0), (1, 1, 0), (2, 0, 0.1)], scheme: bspline(degree: 2), sharp: true)',
    'path e f along curve(t => (cos(t), sin(t), 0))',
  ])('bakes exactly, and formatted: %s', (line) => {
    const cage = shown(RING + boxWith(line));
    const baked = blockText(cage, 'box');
    expect(shown(baked)).toEqual(cage);
    expect(formatText(baked)).toEqual({ text: baked, errors: [] });
  });

  it('quotes a vertex that has the name of one of its words', () => {
    const cage = shown(boxWith('path "sharp" b sharp').replace(/\ba\b/g, 'sharp'));
    expect(cage.curves).toEqual([{ vertices: [0, 1], closed: false, sharp: true }]);
    expect(shown(blockText(cage, 'box'))).toEqual(cage);
  });

  it.each([
    ['path a g along ring', 'missing-edge', 'path a g'],
    ['path a z', 'unknown-name', 'z'],
    ['path a b along 3', 'wrong-type', '3'],
    ['path a b c d along ring at [0, 0.5, 1]', 'wrong-length', '[0, 0.5, 1]'],
    ['path a b along ring across [false]', 'wrong-length', '[false]'],
    ['path a sharp', 'syntax', 'sharp'],
  ])('reports %s at its place', (line, code, place) => {
    expect(faults(RING + boxWith('scheme lofted', line))).toEqual([[code, place]]);
  });

  it('is completed and renamed', () => {
    const { service, offset } = at(boxWith('path a b |'));
    const labels = service.complete(offset).suggestions.map(({ label }) => label);
    expect(labels.toSorted()).toEqual(['along', 'c', 'f', 'open', 'sharp']);
    for (const [marked, expected] of [
      ['path |e f along ring', 'path top f along ring'],
      ['path e f along |ring', 'path e f along top'],
    ]) {
      const cursor = at(RING + boxWith(marked));
      const renamed = applyEdits(cursor.text, cursor.service.rename(cursor.offset, 'top'));
      expect(renamed).toContain(expected);
      expect(shown(renamed).curves).toEqual(shown(cursor.text).curves);
    }
  });

  it('is said to be lost in OBJ and USD', () => {
    const cage = shown(boxWith('scheme lofted', 'path a b c d a sharp'));
    expect(objLosses(cage).join()).toMatch(/OBJ cannot hold the curves/);
    expect(usdLosses(cage, 'box').join()).toMatch(/USD cannot hold the curves that 'box'/);
  });
});

describe.each(['lofted', 'combined'])('a loft by %s', (method) => {
  const text = `let top = (0, 0, 0.6)
let bows = [arc(-p, top, p) for p in [(1, 0, 0), (0, 1, 0)]]
let dome = loft(network([circle((0, 0, 0), 1), bows]), method: ${method})`;

  it('bakes into a block that is the same cage', () => {
    const cage = shown(text);
    const baked = shown(blockText(cage, 'dome'));
    expect(sameTopology(baked, cage)).toBe(true);
    expect(baked.positions).toEqual(cage.positions);
    expect(baked.curves).toEqual(cage.curves);
  });

  it.each([0, 1000])('is drawn anew when a point moves, at x = %d', (x) => {
    const draw = connect();
    for (const height of ['0.6', '0.62']) {
      const moved = `${text.replace('0.6', height)}\nlet far = translate(dome, (${x}, 0, 0))`;
      const { buffers, shapes } = draw(moved, atLevel(1));
      const heights = pointsOf(buffers.positions).map(([, , z]) => z + shapes[0].origin[2]);
      expect(Math.max(...heights)).toBeCloseTo(Number(height), 3);
      expect(Math.max(...buffers.positions.map(Math.abs))).toBeLessThan(4);
    }
  });

  it('is drawn with its curves, junctions and points, and without creases', () => {
    const { buffers } = connect()(text, atLevel(1));
    // The bows lie on the sphere through the rim and the top.
    const radius = (1 + 0.6 ** 2) / 1.2;
    for (const [x, y, z] of pointsOf(buffers.curveSegments)) {
      expect(Math.min(...[x, y, z].map(Math.abs))).toBeLessThan(3e-3);
      expect(Math.abs(Math.hypot(x, y, z + radius - 0.6) - radius)).toBeLessThan(3e-3);
    }
    expect(buffers.curveSegments).toHaveLength(12 * shown(text).curves.flatMap(edgesOfPath).length);
    const places = (points) => pointsOf(points).map((point) => point.map((x) => Math.round(10 * x)).join());
    const junctions = ['-10,0,0', '0,-10,0', '0,0,6', '0,10,0', '10,0,0'];
    expect(places(buffers.junctionPoints).sort()).toEqual(junctions);
    expect(places(buffers.curvePoints).sort()).toEqual([...junctions, '0,0,0'].sort());
    expect([buffers.sharpCurves.length, buffers.boundaryCurves.length]).toEqual([0, 0]);
  });
});

it('reports curves of a combined cage that miss each other at their path', () => {
  const globe = 'loft([circle((0, 0, 0), 1, normal: n) for n in [(1, 0, 0), (0, 1, 0), (0, 0, 1)]], method: combined)';
  const baked = blockText(shown(`let globe = ${globe}`), 'globe');
  const moved = baked.replace(/along (curve\([^]*?closed: true\))/, 'along translate($1, (0.2, 0.2, 0.2))');
  expect(faults(moved)).toEqual([[expect.any(String), expect.stringMatching(/^path v/)]]);
});

describe('a complaint about one curve of a network', () => {
  const STRAY = 'curve([(-1, 0, 0), (0, 0, 1), (0.9, 0, 0)])';

  it.each([
    [`let bow = ${STRAY}\nlet all = [ring, bow]\nlet lines = network(all)`, 'bow', 'let '],
    [`let bow = ${STRAY}\nlet lines = network([ring, bow])`, 'bow', 'ring, '],
    [`let all = [ring, ${STRAY}]\nlet lines = network(all)`, STRAY, 'ring, '],
  ])('stands at that curve: %s', (lines, place, before) => {
    const text = `let ring = circle((0, 0, 0), 1)\n${lines}`;
    const [{ code, start, end }] = evaluate(text).diagnostics;
    expect([code, text.slice(start - before.length, end)]).toEqual(['dangling-curve', before + place]);
  });
});
