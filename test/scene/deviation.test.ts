import { expect, it } from 'vitest';
import { LastGood } from '../../src/scene/last-good';
import { atLevel, connect, modelOf, pointsOf } from './support';

const PAINTED = { ...atLevel(1), extras: { paint: 'deviation' } };
/** A flat sheet far from the origin, and a plane that rises above it by 0.01 for each unit of x. */
const SHEETS = `let far = (5000, 0, 0)
let flat = translate(grid(), far)
let slope = translate(translate(rotate(grid(4, 4), -degrees(atan(0.01)), axis: y), (0, 0, 0.02)), far)
`;

it('colours a surface by its distance from the target, on a scale from 0 that holds it', () => {
  const { buffers, shapes, summary } = connect()(`${SHEETS}show compare(flat, slope), slope`, PAINTED);
  pointsOf(buffers.positions).forEach(([x], vertex) => {
    expect(buffers.fieldValues[vertex]).toBeCloseTo(0.02 + 0.01 * (x + shapes[0].origin[0] - 5000), 5);
  });
  expect(summary.scale).toMatchObject({ name: 'deviation', signed: false, limit: 0.03 });
  expect(shapes[1].changes.fieldValues).toHaveLength(0);
});

it('follows a change of the target alone, and sends nothing for an unrelated edit', () => {
  const draw = connect();
  const text = `${SHEETS}let c = compare(flat, slope)`;
  const before = draw(text, PAINTED).buffers.fieldValues;
  expect(draw(`# note\n${text}`, PAINTED).shapes[0].changes).toEqual({});
  const after = draw(text.replace('0.02', '0.03'), PAINTED).buffers.fieldValues;
  after.forEach((value, vertex) => expect(value - before[vertex]).toBeCloseTo(0.01, 5));
});

it('does not blow the rounding errors of an interpolation up into colours', () => {
  const { buffers, summary } = connect()('let fit = interpolate(box(), exact)', PAINTED);
  expect(Math.max(...buffers.fieldValues) / summary.scale.limit).toBeLessThan(1e-6);
});

it.each([
  ['let c = compare(flat, slope)', 'fit', ['c']],
  ['let c = compare(flat, slope)', 'both', ['c', 'slope']],
  ['let c = compare(flat, slope)\nshow c, flat', 'target', ['flat', 'slope']],
  ['let c = fit_curve([(i, i * i, 0) for i in range(9)], tolerance: 1)', 'both', ['c', 'target of c']],
])('after %j, draws for %s: %j', (text, comparison, names) => {
  const { shown, listed } = new LastGood().choose(modelOf(SHEETS + text), SHEETS + text, [], comparison);
  expect(shown.map(({ name }) => name)).toEqual(names);
  expect(listed.find(({ name }) => name === 'c').fit.max).toBeGreaterThan(0);
});

it('does not let a scan make the shape beside it coarse', () => {
  const options = { triangleBudget: 5000 };
  const alone = connect()('show box()', options);
  const beside = connect()('show box(), with_scheme(grid(columns: 40, rows: 40), bilinear)', options);
  expect(beside.buffers.indices).toEqual(alone.buffers.indices);
});

it('draws a network on its curves, with its junctions and its sharp curves told apart', () => {
  const { buffers } = connect()('show network([circle((0, 0, 0), 2), circle((0, 0, 0), 2, normal: x, sharp: true)])');
  pointsOf(buffers.curveSegments).forEach(([x, y, z], end) => {
    expect(Math.hypot(x, y, z)).toBeCloseTo(2, 5);
    expect(buffers.sharpSegments[end >> 1] ? x : z).toBeCloseTo(0, 5);
  });
  expect(
    pointsOf(buffers.junctionPoints)
      .map(([, y]) => Math.round(y))
      .sort(),
  ).toEqual([-2, 2]);
});
