import { diagonalOf, pointAt, type Points } from '../../numerics/vector';
import { pointOnCurve } from '../../splines/curve';
import { distanceToSegment, sampleCurve } from '../../splines/sampling';
import { curvesOf, extentOf, isWire, type NamedShape } from '../shape';
import { numberText } from '../text';
import { groupLines, objectLine } from './groups';
import { SHARP_GROUP } from './lines';

/** As a fraction of a shape's diagonal. */
const USUAL_TOLERANCE = 1e-4;

/** The curves of one shape. A closed one repeats its first point. */
export interface Polylines {
  readonly name: string;
  readonly lines: readonly { readonly points: Points; readonly closed: boolean; readonly sharp: boolean }[];
  /** Twice the largest distance at the middle of a segment, in the tolerance's unit. */
  readonly maxError: number;
}

/** None for a shape without curves. A `relative` tolerance is a fraction of the diagonal. */
export function polylinesOf(
  { name, shape }: NamedShape,
  { tolerance, relative }: { tolerance?: number; relative?: boolean },
): Polylines[] {
  if (!isWire(shape)) return [];
  const unit = relative || tolerance === undefined ? diagonalOf(extentOf(shape)) : 1;
  let gap = 0;
  const lines = curvesOf(shape).map((curve) => {
    // The sampler judges a segment by a few of its points, so it is given room.
    const { points, parameters } = sampleCurve(curve, ((tolerance ?? USUAL_TOLERANCE) * unit) / 2);
    for (let i = 1; i < parameters.length; i++) {
      const middle = pointOnCurve(curve, (parameters[i - 1] + parameters[i]) / 2);
      gap = Math.max(gap, distanceToSegment(middle, pointAt(points, i - 1), pointAt(points, i)));
    }
    return { points, closed: curve.closed, sharp: curve.sharp };
  });
  return [{ name, lines, maxError: (2 * gap) / unit }];
}

/** @param written how many vertices the file has already */
export function* polylineLines(shapes: readonly Polylines[], written: number): Iterable<string> {
  // The faces before may have left any groups open.
  let inSharpGroup = written > 0 ? undefined : false;
  for (const { name, lines } of shapes) {
    yield objectLine(name);
    for (const { points, closed, sharp } of lines) {
      if (sharp !== inSharpGroup) yield groupLines(sharp ? [SHARP_GROUP] : [])[0];
      inSharpGroup = sharp;
      const indices = Array.from({ length: points.length / 3 - Number(closed) }, (_, point) => written + point + 1);
      for (const point of indices.keys()) yield `v ${pointAt(points, point).map(numberText).join(' ')}`;
      yield `l ${indices.join(' ')}${closed ? ` ${indices[0]}` : ''}`;
      written += indices.length;
    }
  }
}
