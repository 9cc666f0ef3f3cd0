import { describe, expect, it } from 'vitest';
import { exportSurface } from '../../src/formats/export';
import { joinChunks } from '../../src/formats/text';
import { bakeDefinition } from '../../src/language/actions';
import { pointOnCurve } from '../../src/splines/curve';
import { at } from './services/support';
import { BOX, applyEdits, evaluate, faults, shown } from './support';

const RINGS = `let a = circle((0, 0, 0), 1)
let b = circle((0, 0, 0), 1, normal: x, sharp: true)
let c = circle((0, 0, 0), 1, normal: y)
let net = network([a, b, c])
`;
const valueOf = (expression) => evaluate(`${RINGS}param value = ${expression}`).parameters[0].value;

it.each([
  ['length(a.at(0.3))', 1],
  ['distance(a.start, a.at(0.5)) + distance(a.start, a.end)', 2],
  ['curve([(0, 0, 0), (1, 2, 0), (3, 0, 5)]).end.z', 5],
  ['len(net.junctions) + length(sum(net.junctions))', 6],
  ['abs(net.curves[1].at(0.1).x)', 0],
  ['curve(points([(0, 0, 0), (1, 2, 0)])).points[1].y', 2],
  ['translate(points([(1, 2, 3)]), (0, 0, 1)).points[0].z', 4],
  ['rotate(curve([(1, 0, 0), (2, 0, 0)]), 90, about: (1, 0, 0)).end.y', 1],
  ['max([p.z for p in scale(net, (1, 1, 3)).junctions])', 3],
])('%s is %d', (expression, expected) => expect(valueOf(expression)).toBeCloseTo(expected, 6));

it('scales a circle into an ellipse', () => {
  const ellipse = shown(`${RINGS}show scale(a, (3, 1, 1))`);
  for (let t = 0; t < 1; t += 0.013) {
    const [x, y] = pointOnCurve(ellipse, t);
    expect(Math.hypot(x / 3, y)).toBeCloseTo(1, 5);
  }
});

it.each([
  ['curve(t => t)', 'wrong-type', 't'],
  ['curve((u, v) => (u, v, 0))', 'wrong-type', '(u, v) => (u, v, 0)'],
  ['curve(t => (t, 1 / t, 0))', 'not-finite', '1 / t'],
  ['arc((0, 0, 0), (1, 1, 0), (2, 0, 0)).at(2)', 'out-of-range', '2'],
  ['a.strat', 'unknown-member', 'strat'],
  ['network([a, box])', 'wrong-type', '[a, box]'],
  ['network([a, b], holes: [[c]])', 'index-out-of-range', '[[c]]'],
  ['subdivide(a)', 'wrong-type', 'a'],
  ['translate(a, (0, 0, 1), vertices: [0])', 'wrong-type', '[0]'],
  ['fit(box, pinned: lid)', 'missing-argument', 'lid'],
  ['interpolate(box, doo_sabin, fullness: [[a, -1]])', 'out-of-range', '[[a, -1]]'],
  ['interpolate(box, points: [[lid, 0.5, (0, 0, 1)]])', 'wrong-type', '[[lid, 0.5, (0, 0, 1)]]'],
])('%s is refused as %s', (expression, code, place) => {
  expect(faults(`${BOX}${RINGS}let bad = ${expression}`)).toEqual([[code, place]]);
});

it('names and underlines the curve that a network cannot use', () => {
  const text = `${RINGS}let stub = curve([(1, 0, 0), (3, 0, 0)])\nlet bad = network([a, b, stub])`;
  const [{ message, start, end }] = evaluate(text).diagnostics;
  expect(text.slice(start, end)).toBe('stub');
  expect(message).toContain("'stub'");
});

it.each([
  'curve(t => (cos(t), sin(t), t / 7), to: 5, sharp: true)',
  'curve([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 0, 0)], closed: false, scheme: bspline)',
  'network([a, b, c], tolerance: 0.01)',
  'network([a], loops: [[a]])',
])('bakes %s bit for bit', (expression) => {
  const text = `${RINGS}let it = ${expression}`;
  const baked = applyEdits(text, bakeDefinition({ path: '/main.cage', text }, evaluate(text), 'it'));
  const alone = baked.slice(RINGS.length);
  expect({ ...shown(alone), labels: [] }).toEqual({ ...shown(text), labels: [] });
});

it('describes a network on hover', () => {
  const { service, offset } = at(`${RINGS}show n|et`);
  expect(service.hover(offset).markdown).toContain('3 curves, 6 junctions, 8 loops');
});

describe('export', () => {
  const scene = () => evaluate(`${BOX}${RINGS}show box, net`).shown;

  it('writes closed polylines within the tolerance, after the surface', () => {
    const lines = joinChunks(exportSurface(scene(), 'obj', { tolerance: 0.01 }).chunks).split('\n');
    const rows = (keyword) => lines.filter((line) => line.startsWith(keyword)).map((line) => line.split(' ').slice(1));
    const vertices = rows('v ').map((row) => row.map(Number));
    expect(rows('l ')).toHaveLength(3);
    for (const row of rows('l ')) {
      expect(row.at(-1)).toBe(row[0]);
      const points = row.map((index) => vertices[index - 1]);
      for (const [i, point] of points.slice(1).entries()) {
        expect(Math.hypot(...point)).toBeCloseTo(1, 12);
        expect(Math.hypot(...point.map((x, axis) => (x + points[i][axis]) / 2))).toBeGreaterThan(0.99);
      }
    }
  });

  it('owns up to a tolerance that it cannot meet', () => {
    expect(exportSurface(scene().slice(1), 'obj', { tolerance: 1e-12 }).maxError).toBeGreaterThan(1e-12);
  });

  it('says so where a format has no curves', () => {
    expect(exportSurface(scene(), 'glb', { level: 0 }).warnings).toEqual([expect.stringContaining("'net'")]);
    expect(() => exportSurface(scene().slice(1), 'stl')).toThrow(/reconstruct/);
  });
});
