import { formatCount, LIMITS } from '../mesh/limits';
import { InputError } from '../numerics/input-error';
import { diagonalOf, magnitudeOf, type Points, type Vector } from '../numerics/vector';
import type { CurveSchemeOptions } from './line';
import type { CurvePoint, CurveScheme, Path } from './path';
import { ARCS } from './schemes/arcs';
import { BEZIER, BSPLINE } from './schemes/bspline';
import { CARPENTER } from './schemes/carpenter';
import { CORNER_CUTTING } from './schemes/corner-cutting';
import { FOUR_POINT, MASK } from './schemes/masks';
import { PIECEWISE_LOOP, POLYLINE } from './schemes/uniform';
import { THROUGH } from './schemes/through';

export const CURVE_SCHEMES = {
  through: THROUGH,
  bspline: BSPLINE,
  bezier: BEZIER,
  piecewise_loop: PIECEWISE_LOOP,
  polyline: POLYLINE,
  arcs: ARCS,
  four_point: FOUR_POINT,
  corner_cutting: CORNER_CUTTING,
  carpenter: CARPENTER,
  mask: MASK,
} as const satisfies Record<string, CurveScheme>;

export type CurveSchemeName = keyof typeof CURVE_SCHEMES;

export const MOST_CURVE_POINTS = 100_000;

/** Points, and a scheme that makes a curve of them. It is immutable, plain data. */
export interface Curve {
  readonly kind: 'curve';
  readonly scheme: CurveSchemeName;
  /** Those that differ from their defaults, if any do; see `curveOptionsOf`. */
  readonly schemeOptions?: CurveSchemeOptions;
  /** A closed curve does not repeat its first point. */
  readonly positions: Points;
  readonly closed: boolean;
  /** Whether a surface through the curve has a crease along it. */
  readonly sharp: boolean;
}

export type CurveSchemeChoice = Pick<Curve, 'scheme' | 'schemeOptions'>;

export type CurveOptions = Partial<CurveSchemeChoice & Pick<Curve, 'closed' | 'sharp'>>;

/** Every option of the scheme, with the defaults filled in. */
export function curveOptionsOf({ scheme, schemeOptions = {} }: CurveSchemeChoice): CurveSchemeOptions {
  const { options = [] } = CURVE_SCHEMES[scheme];
  return Object.fromEntries(options.map(({ name, default: usual }) => [name, schemeOptions[name] ?? usual]));
}

function chooseCurveScheme(scheme: CurveSchemeName, given: CurveSchemeOptions = {}): CurveSchemeChoice {
  const { options = [] } = CURVE_SCHEMES[scheme];
  const set = options.filter(({ name, default: usual }) => (given[name] ?? usual) !== usual);
  if (set.length === 0) return { scheme };
  return { scheme, schemeOptions: Object.fromEntries(set.map(({ name }) => [name, given[name]])) };
}

/**
 * As a file has it, such as `bspline(degree: 2)`.
 * @param mostItems a longer list is cut short, for people to read
 */
export function curveSchemeText({ scheme, schemeOptions = {} }: CurveSchemeChoice, mostItems = Infinity): string {
  const textOf = (value: CurveSchemeOptions[string]): string => {
    if (typeof value !== 'object') return String(value);
    return `[${[...value.slice(0, mostItems).map(textOf), ...(value.length > mostItems ? ['...'] : [])].join(', ')}]`;
  };
  const set = Object.entries(schemeOptions).map(([name, value]) => `${name}: ${textOf(value)}`);
  return set.length > 0 ? `${scheme}(${set.join(', ')})` : scheme;
}

/** Throws `InputError` unless the points make a curve. Unless told otherwise, it is closed if it ends where it starts. */
export function createCurve(points: Points, options: CurveOptions = {}): Curve {
  const { scheme = 'through', schemeOptions, closed, sharp = false } = options;
  if (points.length > 3 * MOST_CURVE_POINTS) {
    const counts = `${formatCount(points.length / 3)} points; the limit is ${formatCount(MOST_CURVE_POINTS)}`;
    throw new InputError('too-large', `The curve has ${counts}.`);
  }
  if (!(magnitudeOf(points) <= LIMITS.coordinate)) {
    throw new InputError('bad-coordinate', `A coordinate must be a number of size ${LIMITS.coordinate} at most.`);
  }
  if (diagonalOf(points) === 0) throw new InputError('bad-curve', 'A curve needs at least two different points.');
  const repeats = closed !== false && endsWhereItStarts(points);
  const positions = repeats ? points.slice(0, -3) : points;
  const curve: Curve = {
    kind: 'curve',
    ...chooseCurveScheme(scheme, schemeOptions),
    positions,
    closed: closed ?? repeats,
    sharp,
  };
  if (curve.closed && positions.length < 9) {
    throw new InputError('bad-curve', 'A closed curve needs at least three points.');
  }
  pathOf(curve);
  return curve;
}

export function endsWhereItStarts(points: Points): boolean {
  const gap = Math.hypot(...[0, 1, 2].map((axis) => points[axis] - points[points.length - 3 + axis]));
  return gap <= 1e-9 * diagonalOf(points);
}

const paths = new WeakMap<Curve, Path>();

export function pathOf(curve: Curve): Path {
  let path = paths.get(curve);
  if (!path) {
    path = CURVE_SCHEMES[curve.scheme].pathOf(curve.positions, curve.closed, curveOptionsOf(curve));
    paths.set(curve, path);
  }
  return path;
}

/** The parameter runs from 0 to 1. Beyond that a closed curve goes round again, and an open one stays at its end. */
export function evaluateCurve(curve: Curve, t: number): CurvePoint {
  return pathOf(curve).at(curve.closed ? t - Math.floor(t) : Math.min(Math.max(t, 0), 1));
}

export function pointOnCurve(curve: Curve, t: number): Vector {
  return evaluateCurve(curve, t).position;
}
