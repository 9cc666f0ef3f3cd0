import { expect, it } from 'vitest';
import { pointOnCurve } from '../../src/splines/curve';
import { evaluate } from '../language/support';
import { expectNear } from '../support/geometry';

const last = (text) => evaluate(text).definitions.at(-1);
const ARC = '[(cos(i / 30), sin(i / 30), 0) for i in range(90)]';

it('takes the range of a function', () => {
  const { shape } = last('let c = curve(t => (t, t * t, 0), from: 2, to: -1, sharp: true)');
  expectNear([...pointOnCurve(shape, 0), ...pointOnCurve(shape, 1)], [2, 4, 0, -1, 1, 0], 1e-14);
  expect(shape.sharp).toBe(true);
});

it('fits a curve with a given count, or to a tolerance, and says why it stopped', () => {
  const counted = evaluate(`let c = fit_curve(${ARC}, control_points: 5)`);
  expect([counted.diagnostics, counted.definitions[0].shape.positions.length]).toEqual([[], 15]);
  expect(counted.definitions[0].report.summary).toMatch(
    /^Fitted 5 control points to 90 points.*no more control points are allowed\.$/,
  );
  const { report } = last(`let c = fit_curve(${ARC}, tolerance: 0.01)`);
  expect(report.summary).toContain('the tolerance is met');
  expect(report.deviation.max).toBeLessThan(0.01);
});

it('reports the deviation of a surface from its curves, and colours only beside them', () => {
  const { report } = last(
    'let s = reconstruct([circle((0, 0, 0), 1), arc((-1, 0, 0), (0, 0, 0.3), (1, 0, 0))], control_points: 6)',
  );
  expect(report.summary).toMatch(
    /^Filled 2 loops: .* from the curves .* beside junctions and 0° elsewhere; constraint residual /,
  );
  expect(report.deviation.max).toBeGreaterThan(1e-4);
  expect([...report.deviation.at(Float64Array.of(0, 0.5, 0.2))]).toEqual([0]);
});

it.each([
  [`fit_curve(${ARC}, tolerance: 1e-6, control_points: 5)`, 'missed-tolerance'],
  ['reconstruct(circle((0, 0, 0), 1), control_points: 8, tolerance: 1e-6)', 'missed-tolerance'],
  ['reconstruct(arc((1, 0, 0), (0, 1, 0), (-1, 0, 0)))', 'dangling-curve'],
  ['curve([(0, 0, 0), (1, 0, 0)], to: 2)', 'bad-argument'],
  ['curve(t => (t, 0, 0), scheme: bspline)', 'bad-argument'],
  ['circle((0, 0, 0), 0)', 'bad-argument'],
  ['fit_curve([(1, 1, 1)])', 'bad-curve'],
])('%s is an error', (call, code) => {
  expect(evaluate(`let x = ${call}`).diagnostics).toMatchObject([{ severity: 'error', code }]);
});
