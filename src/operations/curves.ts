import { deviationAtSites } from '../analysis/deviation';
import { judgeCurveScheme } from '../analysis/smoothness/curves';
import { counted } from '../formats/notice';
import { usedPoints, vertexCountOf } from '../mesh/cage';
import { MOST_BORDER_POINTS } from '../modeling/reconstruction/borders';
import { DEFAULT_WEIGHT, reconstruct, type Reconstruction } from '../modeling/reconstruction/reconstruct';
import { DEGREE } from '../numerics/directions';
import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { diagonalOf, type Points } from '../numerics/vector';
import { createCircle } from '../splines/circle';
import {
  createCurve,
  CURVE_SCHEMES,
  type CurveOptions,
  type CurveSchemeChoice,
  type CurveSchemeName,
} from '../splines/curve';
import { type CurveFit, FEWEST_CONTROL_POINTS, fitCurve, MOST_CONTROL_POINTS } from '../splines/curve-fit';
import { traceFunction } from '../splines/from-function';
import { createNetwork } from '../splines/networks/build';
import type { Caution } from '../splines/networks/faults';
import { numberText } from '../splines/networks/graph';
import { stallOf } from '../splines/schemes/corner-cutting';
import { curveSchemeChoices, smoothnessRemarks } from './curve-steps';
import { type Operation, type Outcome, type Remark, type Report, choicesOf, defineOperation } from './operation';

const SHARP = {
  name: 'sharp',
  type: 'boolean',
  default: false,
  doc: 'Whether a surface through the curve has a crease along it.',
} as const;
const CLOSED = {
  name: 'closed',
  type: 'boolean',
  optional: true,
  doc: 'Whether it is a ring. Without it, it is one if it ends where it starts.',
} as const;

const STOPS: Record<CurveFit['stop'], string> = {
  tolerance: 'the tolerance is met',
  count: 'no more control points are allowed',
  order: 'the points do not follow the curve in order',
  stalled: 'more control points did not help',
};

export const CURVE_OPERATIONS: readonly Operation[] = [
  defineOperation({
    name: 'curve',
    family: 'Curves',
    summary: 'Makes a curve through points, from control points, or from a function of t.',
    details:
      'A function becomes a spline through as many of its values as the tolerance needs. See [Curves](curves.md) and ' +
      '[Curve schemes](schemes/curves.md).',
    parameters: [
      {
        name: 'points',
        type: 'points or function',
        doc: 'The points in order, or a function such as `t => (t, t * t, 0)`.',
      },
      CLOSED,
      {
        name: 'scheme',
        type: 'option',
        withOptions: true,
        default: 'through',
        choices: curveSchemeChoices(Object.keys(CURVE_SCHEMES) as CurveSchemeName[]),
        doc: 'How points make a curve. It may have options, as in `bspline(degree: 2)`.',
      },
      SHARP,
      { name: 'from', type: 'number', optional: true, doc: 'The first t of a function. Without it, 0.' },
      { name: 'to', type: 'number', optional: true, doc: 'The last t of a function. Without it, 1.' },
      {
        name: 'tolerance',
        type: 'number',
        optional: true,
        min: 0,
        doc: 'How far the curve may stray from a function. Without it, 1e-5 of the diagonal.',
      },
    ],
    example: 'let wave = curve(t => (cos(t), sin(t), 0.2 * sin(3 * t)), to: 2 * pi)',
    action: { command: 'cage.curve', title: 'Curve from Points', ask: ['scheme'], suffix: 'curve' },
    call({ points, closed, scheme, sharp, from, to, tolerance }, { task }): Outcome {
      if (Array.isArray(points)) {
        if ((from ?? to ?? tolerance) !== undefined) {
          throw new InputError(
            'bad-argument',
            '`from`, `to` and `tolerance` are for a function. To come near points with fewer, use `fit_curve`.',
          );
        }
        const options = { scheme: scheme.name, schemeOptions: scheme.options, closed, sharp };
        return judgedCurve(Float64Array.from(points.flat()), options, task);
      }
      if (scheme.name !== 'through')
        throw new InputError('bad-argument', 'A function has no control points, so it takes no `scheme`.');
      assertPositive('tolerance', tolerance);
      const { curve, maxError } = traceFunction(
        points,
        { from: from ?? 0, to: to ?? 1, tolerance, closed, sharp },
        task,
      );
      const summary = `Follows the function with ${counted(vertexCountOf(curve), 'point')}: largest error ${numberText(maxError)}.`;
      return { shape: curve, report: { summary, maxError } };
    },
  }),
  defineOperation({
    name: 'circle',
    family: 'Curves',
    summary: 'Makes an exact circle.',
    parameters: [
      { name: 'center', type: 'point', doc: 'Its middle.' },
      { name: 'radius', type: 'number', min: 0, doc: 'Its radius.' },
      { name: 'normal', type: 'axis', default: 'z', doc: 'It runs counter-clockwise about this direction.' },
      SHARP,
    ],
    example: 'let rim = circle((0, 0, 1), 0.5)',
    call({ center, radius, normal, sharp }) {
      assertPositive('radius', radius);
      return { shape: createCircle(center, radius, normal, sharp) };
    },
  }),
  defineOperation({
    name: 'arc',
    family: 'Curves',
    summary: 'Makes the exact circular arc through three points.',
    parameters: [
      { name: 'start', type: 'point', doc: 'Where it starts.' },
      { name: 'through', type: 'point', doc: 'Any point on the way.' },
      { name: 'end', type: 'point', doc: 'Where it ends.' },
      SHARP,
    ],
    example: 'let bow = arc((-1, 0, 0), (0, 0, 0.5), (1, 0, 0))',
    call: ({ start, through, end, sharp }) => ({
      shape: createCurve(Float64Array.from([...start, ...through, ...end]), { scheme: 'arcs', closed: false, sharp }),
    }),
  }),
  defineOperation({
    name: 'network',
    family: 'Curves',
    summary: 'Finds where curves meet, and the loops between them that a surface should fill.',
    details:
      'Curves meet end to end, where one ends on another, and where they cross. An end that meets nothing is an ' +
      'error that gives the gap. [Curves](curves.md#networks) says which loops are filled.',
    parameters: [
      { name: 'curves', type: 'curves', doc: 'One curve, or lists of them.' },
      {
        name: 'tolerance',
        type: 'number',
        optional: true,
        min: 0,
        doc: 'Curves this near meet. Without it, 1e-3 of the diagonal.',
      },
      {
        name: 'loops',
        type: 'loops',
        optional: true,
        doc: 'All loops to fill, each as its curves in order. Without it, they are found.',
      },
      { name: 'holes', type: 'loops', optional: true, doc: 'Loops to leave open, each as its curves.' },
    ],
    example: 'let globe = network([circle((0, 0, 0), 1, normal: n) for n in [(1, 0, 0), (0, 1, 0), (0, 0, 1)]])',
    call({ curves, ...given }, { task }): Outcome {
      assertPositive('tolerance', given.tolerance);
      const options = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
      const { network, cautions } = createNetwork(curves, options, task);
      return { shape: network, remarks: warningsOf(cautions) };
    },
  }),
  defineOperation({
    name: 'fit_curve',
    family: 'Fitting',
    summary: 'Finds a curve with few control points that comes near points in order.',
    details:
      'The result is a `piecewise_loop` curve from the first point to the last (Schweitzer 1996). It reports its ' +
      'error and why it stopped. If it misses the tolerance, that is an error, and the nearest fit is still shown.',
    parameters: [
      { name: 'points', type: 'points', doc: 'A list or a cloud, in order along the curve.' },
      {
        name: 'tolerance',
        type: 'number',
        optional: true,
        min: 0,
        doc: 'The largest error. Without it or `control_points`, 1e-3 of the diagonal.',
      },
      {
        name: 'control_points',
        type: 'integer',
        optional: true,
        min: FEWEST_CONTROL_POINTS,
        max: MOST_CONTROL_POINTS,
        doc: 'How many to use; with a `tolerance`, at most.',
      },
      CLOSED,
      SHARP,
    ],
    example: 'let bend = fit_curve([(cos(i / 30), sin(i / 30), 0) for i in range(90)], tolerance: 0.003)',
    action: { command: 'cage.fit.curve', title: 'Fit: Curve to Points', ask: ['tolerance'], suffix: 'curve' },
    call({ points, tolerance: given, control_points: most, sharp, ...options }, { task }): Outcome {
      assertPositive('tolerance', given);
      const { positions, closed } = createCurve(Float64Array.from(points.flat()), {
        scheme: 'polyline',
        closed: options.closed,
      });
      const isCounted = given === undefined && most !== undefined;
      const tolerance = isCounted ? 0 : (given ?? 1e-3 * diagonalOf(positions));
      const { curve, distances, maxError, rms, stop } = fitCurve(
        positions,
        { tolerance, closed, most, fewest: isCounted ? most : undefined },
        task,
      );
      const samples = counted(distances.length, 'point');
      const summary =
        `Fitted ${counted(vertexCountOf(curve), 'control point')} to ${samples}: largest error ${numberText(maxError)}, ` +
        `RMS ${numberText(rms)}. Stopped because ${STOPS[stop]}.`;
      const misses = `The curve misses point ${distances.indexOf(maxError)} by ${numberText(maxError)}, over the tolerance ${numberText(tolerance)}: ${STOPS[stop]}.`;
      return {
        shape: { ...curve, sharp },
        report: { summary, maxError, deviation: deviationAtSites(`the ${samples}`, positions, distances) },
        remarks: missesOf(stop === 'tolerance' || isCounted ? undefined : misses),
      };
    },
  }),
  defineOperation({
    name: 'reconstruct',
    family: 'Fitting',
    summary: 'Finds a fair surface through a network of curves, drawn towards scattered points.',
    details:
      'The result is a `piecewise_loop` cage (Schweitzer 1996). It is smooth across smooth curves, except for a ' +
      'small jump of the normal beside junctions, which is measured and reported. See [Curves](curves.md#surfaces).',
    parameters: [
      { name: 'network', type: 'network', doc: 'A network, or the curves to make one of.' },
      {
        name: 'points',
        type: 'cage or points',
        optional: true,
        doc: 'A list, a cloud, or a mesh whose vertices count. Without it, the surface is only fair.',
      },
      {
        name: 'tolerance',
        type: 'number',
        optional: true,
        min: 0,
        doc: 'The largest distance from the curves and the points. Without it, 1e-3 of the diagonal, from the curves alone.',
      },
      {
        name: 'weight',
        type: 'number',
        default: DEFAULT_WEIGHT,
        min: 0,
        max: 1e8,
        doc: 'How hard each point pulls against fairness.',
      },
      {
        name: 'control_points',
        type: 'integer',
        optional: true,
        min: FEWEST_CONTROL_POINTS,
        max: MOST_BORDER_POINTS,
        doc: 'How many to fit to each curve from junction to junction. Without it, as many as it needs.',
      },
      {
        name: 'energy',
        type: 'option',
        default: 'geometric',
        choices: choicesOf({
          geometric: 'Bending along the surface itself. Circles give a sphere.',
          parametric: 'Bending in the parameters of the triangles, as in the thesis. It sags between the curves.',
        }),
        doc: 'What fairness means.',
      },
    ],
    example: 'let dome = reconstruct(circle((0, 0, 0), 1), [(0, 0, 0.5)])',
    action: {
      command: 'cage.fit.reconstruct',
      title: 'Fit: Surface through Curves',
      ask: ['points'],
      suffix: 'surface',
    },
    call({ network: given, points, tolerance, weight, control_points: controlPoints, energy }, { task }): Outcome {
      assertPositive('tolerance', tolerance);
      const { network, cautions } = Array.isArray(given)
        ? createNetwork(given, {}, task)
        : { network: given, cautions: [] };
      const positions = points?.kind === 'cage' ? usedPoints(points) : points?.positions;
      const result = reconstruct(network, { points: positions, tolerance, weight, controlPoints, energy }, task);
      return {
        shape: result.cage,
        report: reportOf(result, network.loops.length),
        remarks: [...missesOf(result.shortfall), ...warningsOf([...cautions, ...result.cautions])],
      };
    },
  }),
];

function judgedCurve(points: Points, options: CurveOptions & CurveSchemeChoice, task: Task): Outcome {
  const judgement = judgeCurveScheme(options, task);
  const shape = createCurve(points, options);
  // The points of other schemes stay bounded, whatever is proved of them.
  if (options.scheme === 'mask' && judgement!.order < 0) throw new InputError('bad-mask', judgement!.summary);
  const remarks = smoothnessRemarks(judgement);
  const stall = shape.scheme === 'corner_cutting' && stallOf(shape.positions, shape.closed);
  if (stall) remarks.push({ severity: 'warning', code: 'no-tangent', message: stall });
  return { shape, report: judgement && { summary: judgement.summary }, remarks };
}

function reportOf({ fromCurves, fromPoints, residual, jumps }: Reconstruction, loops: number): Report {
  const deviations = fromPoints ? [fromCurves, fromPoints] : [fromCurves];
  const errors = deviations.map(({ from, max, rms }) => `${numberText(max)} from ${from} (RMS ${numberText(rms)})`);
  const degrees = (angle: number): string => `${numberText(angle < 1e-9 ? 0 : angle / DEGREE)}°`;
  const smoothness = jumps
    ? ` The normal jumps by up to ${degrees(jumps.near)} beside junctions and ${degrees(jumps.far)} elsewhere; ` +
      `constraint residual ${numberText(residual)}.`
    : '';
  return {
    summary: `Filled ${counted(loops, 'loop')}: largest error ${errors.join(' and ')}.${smoothness}`,
    maxError: Math.max(...deviations.map(({ max }) => max)),
    deviation: fromPoints ?? fromCurves,
  };
}

function assertPositive(name: string, value: number | undefined): void {
  if (value === 0) throw new InputError('bad-argument', `The ${name} must be above 0.`);
}

function missesOf(message: string | undefined): Remark[] {
  return message === undefined ? [] : [{ severity: 'error', code: 'missed-tolerance', message }];
}

function warningsOf(cautions: readonly Caution[]): Remark[] {
  return cautions.map((caution) => ({ severity: 'warning', ...caution }));
}
