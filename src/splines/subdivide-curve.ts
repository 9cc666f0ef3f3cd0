import { formatCount } from '../mesh/limits';
import { InputError } from '../numerics/input-error';
import { type Task, UNWATCHED } from '../numerics/task';
import {
  createCurve,
  type Curve,
  CURVE_SCHEMES,
  type CurveSchemeChoice,
  curveOptionsOf,
  MOST_CURVE_POINTS,
} from './curve';
import { areHalves, type Cuts, HALVES, type Line, type Mix, mixPoints } from './line';

/** A line of points under a scheme. */
export type SchemedLine = CurveSchemeChoice & Pick<Line, 'count' | 'closed'>;

/** One step of the line's own scheme, and the line that it gives. Throws `InputError` if the scheme has none. */
export function stepLine(line: SchemedLine, cuts: Cuts): { mixes: readonly Mix[]; line: SchemedLine } {
  const { step, hasKnots } = CURVE_SCHEMES[line.scheme];
  if (!step) {
    const names = Object.entries(CURVE_SCHEMES).flatMap(([name, scheme]) => (scheme.step ? name : []));
    const message = `The scheme ${line.scheme} has no subdivision step. These have one: ${names.join(', ')}.`;
    throw new InputError('wrong-scheme', message);
  }
  if (!hasKnots && !areHalves(cuts)) {
    throw new InputError('wrong-scheme', `Only bspline and bezier can be split where you choose, not ${line.scheme}.`);
  }
  const { mixes, options } = step({ ...line, options: curveOptionsOf(line) }, cuts);
  return { mixes, line: { ...line, count: mixes.length, schemeOptions: options } };
}

/** The same curve with more control points. */
export function subdivideCurve(curve: Curve, levels: number, cuts = HALVES, task: Task = UNWATCHED): Curve {
  const { scheme, schemeOptions, closed, sharp } = curve;
  let { positions } = curve;
  let line: SchemedLine = { scheme, schemeOptions, closed, count: positions.length / 3 };
  for (let level = 0; level < levels; level++) {
    task.step('Subdividing the curve', 2 ** (level - levels));
    const step = stepLine(line, cuts);
    // Once the first step has settled the ends, each adds twice as many points as the last.
    const count = line.count + (step.line.count - line.count) * (level > 0 ? 2 ** (levels - level) - 1 : 1);
    if (count > MOST_CURVE_POINTS) {
      const counts = `at least ${formatCount(count)} points; the limit is ${formatCount(MOST_CURVE_POINTS)}`;
      throw new InputError('too-large', `The curve would have ${counts}.`);
    }
    line = step.line;
    positions = mixPoints(positions, step.mixes);
  }
  return createCurve(positions, { ...line, sharp });
}
