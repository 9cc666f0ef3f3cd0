import { dot, subtract, type Vector } from '../numerics/vector';
import { type Curve, evaluateCurve, pathOf } from './curve';

export interface Foot {
  /** On a closed curve it may have passed 0 or 1, so that it stays near where the search began. */
  readonly t: number;
  readonly distance: number;
}

/** The parameter nearest to `t` that the curve has. */
export function withinCurve(curve: Curve, t: number): number {
  return curve.closed ? t : Math.min(Math.max(t, 0), 1);
}

/** Slides from `start` to the nearest point of the curve, by Newton steps that are halved until they help. */
export function projectOnCurve(curve: Curve, point: Vector, start: number): Foot {
  const longest = 1 / Math.min(pathOf(curve).breaks.length + 2, 16);
  let t = withinCurve(curve, start);
  let here = evaluateCurve(curve, t);
  let offset = subtract(point, here.position);
  for (let round = 0; round < 40; round++) {
    const speed = dot(here.velocity, here.velocity);
    const pull = dot(offset, here.velocity);
    const square = dot(offset, offset);
    if (pull * pull <= 1e-10 * speed * square) break;
    let step = pull / Math.max(speed - dot(offset, here.acceleration), speed / 4);
    step = withinCurve(curve, t + Math.min(Math.max(step, -longest), longest)) - t;
    const before = t;
    for (let halving = 0; halving < 12 && t === before && Math.abs(step) > 1e-15; halving++, step /= 2) {
      const there = evaluateCurve(curve, t + step);
      const next = subtract(point, there.position);
      if (dot(next, next) < square) [t, here, offset] = [t + step, there, next];
    }
    if (t === before) break;
  }
  return { t, distance: Math.sqrt(dot(offset, offset)) };
}
