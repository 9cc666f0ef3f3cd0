import { InputError } from '../../numerics/input-error';
import {
  add,
  cross,
  dot,
  length,
  pointAt,
  type Points,
  scale,
  subtract,
  unit,
  type Vector,
  ZERO,
} from '../../numerics/vector';
import { breaksOf, type CurvePoint, type CurveScheme, type Path, spanAt } from '../path';

/** An arc that leaves `start` along `tangent` and bends towards `inward`. A line has the curvature 0. */
interface Arc {
  readonly start: Vector;
  readonly tangent: Vector;
  readonly inward: Vector;
  readonly curvature: number;
  readonly length: number;
}

/** Exact circular arcs, at constant speed. */
export const ARCS: CurveScheme = {
  description: 'Circular arcs: one through points 0, 1 and 2, the next through 2, 3 and 4, and so on.',
  pathOf(points: Points, closed: boolean): Path {
    const count = points.length / 3;
    if (count % 2 === (closed ? 1 : 0)) {
      const needed = closed ? 'A closed curve of arcs needs an even' : 'An open curve of arcs needs an odd';
      throw new InputError('bad-curve', `${needed} number of points, but this one has ${count}.`);
    }
    const arcs = Array.from({ length: count >> 1 }, (_, arc) => arcFrom(points, 2 * arc));
    const total = arcs.reduce((sum, arc) => sum + arc.length, 0);
    const breaks = breaksOf(arcs.map((arc) => arc.length));
    return {
      breaks,
      at(t): CurvePoint {
        const span = spanAt(breaks, t);
        const { start, tangent, inward, curvature } = arcs[span];
        const along = (t - breaks[span]) * total;
        const angle = along * curvature;
        const inPlane = (x: number, y: number): Vector => add(scale(tangent, x), scale(inward, y));
        const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
        const offset = curvature
          ? inPlane(sin / curvature, (2 * Math.sin(angle / 2) ** 2) / curvature)
          : inPlane(along, 0);
        return {
          position: add(start, offset),
          velocity: inPlane(total * cos, total * sin),
          acceleration: scale(inPlane(-sin, cos), total * total * curvature),
        };
      },
    };
  },
};

function arcFrom(points: Points, first: number): Arc {
  const indices = [first, first + 1, (first + 2) % (points.length / 3)];
  const [start, middle, end] = indices.map((index) => pointAt(points, index));
  const chord = subtract(end, start);
  const before = unit(subtract(middle, start)) ?? ZERO;
  const after = unit(subtract(end, middle)) ?? ZERO;
  const axis = cross(before, after);
  const along = unit(chord);
  if (!along || (length(axis) < 1e-12 && dot(before, after) <= 0)) {
    throw new InputError('bad-curve', `No arc runs through the points ${indices.join(', ')} in that order.`);
  }
  if (length(axis) < 1e-12) return { start, tangent: along, inward: ZERO, curvature: 0, length: length(chord) };
  // The path through the middle point turns by half the arc's angle, as does the tangent from the chord.
  const half = Math.atan2(length(axis), dot(before, after));
  const across = cross(unit(axis)!, along);
  const curvature = (2 * Math.sin(half)) / length(chord);
  return {
    start,
    tangent: subtract(scale(along, Math.cos(half)), scale(across, Math.sin(half))),
    inward: add(scale(along, Math.sin(half)), scale(across, Math.cos(half))),
    curvature,
    length: (2 * half) / curvature,
  };
}
