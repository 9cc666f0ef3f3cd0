import { axesAcross } from '../numerics/directions';
import { add, scale, type Vector } from '../numerics/vector';
import { createCurve, type Curve } from './curve';

/** An exact circle, counter-clockwise about the unit vector `normal`. */
export function createCircle(center: Vector, radius: number, normal: Vector, sharp = false): Curve {
  const [x, y] = axesAcross(normal);
  const points = [radius, -radius].flatMap((reach) => [
    ...add(center, scale(x, reach)),
    ...add(center, scale(y, reach)),
  ]);
  return createCurve(Float64Array.from(points), { scheme: 'arcs', closed: true, sharp });
}
