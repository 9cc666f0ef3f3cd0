import { dot, pointAt, type Points, subtract, type Vector, weightedSum } from '../../numerics/vector';

/** Where to sample a polyline's spline so that `distancesToCubics` has all of it: at the thirds of each cubic piece. */
export function placesOfCubics(spans: number): number[] {
  // The rules of a corner put a knot in the middle of the span beside it.
  const knots = [0, 0.5, ...Array.from({ length: spans - 1 }, (_, k) => k + 1), spans - 0.5, spans];
  return [0, ...knots.slice(1).flatMap((to, k) => [(2 * knots[k] + to) / 3, (knots[k] + 2 * to) / 3, to])];
}

/**
 * How far each of `probes` is from the cubic pieces through four of `samples` each, which share their ends. The probes
 * run along the curve in order, so each search starts where the last one ended.
 */
export function distancesToCubics(samples: Points, probes: Points): Float64Array {
  const pieces = (samples.length / 3 - 1) / 3;
  const jetAt = (x: number): [Vector, Vector] => {
    const piece = Math.min(Math.floor(x), pieces - 1);
    const indices = [3 * piece, 3 * piece + 1, 3 * piece + 2, 3 * piece + 3];
    const a = 3 * (x - piece);
    const [b, c, d] = [a - 1, a - 2, a - 3];
    const values = [(-b * c * d) / 6, (a * c * d) / 2, (-a * b * d) / 2, (a * b * c) / 6];
    const slopes = [
      -(b * c + b * d + c * d) / 2,
      1.5 * (a * c + a * d + c * d),
      -1.5 * (a * b + a * d + b * d),
      (a * b + a * c + b * c) / 2,
    ];
    return [weightedSum(samples, indices, values), weightedSum(samples, indices, slopes)];
  };
  let x = 0;
  let [position, velocity] = jetAt(x);
  return new Float64Array(probes.length / 3).map((_, probe) => {
    const point = pointAt(probes, probe);
    let least = Infinity;
    for (let round = 0; round < 30; round++) {
      const offset = subtract(point, position);
      const [square, pull, speed] = [dot(offset, offset), dot(offset, velocity), dot(velocity, velocity)];
      least = Math.min(least, square);
      if (pull * pull <= 1e-4 * speed * square) break;
      const next = Math.min(Math.max(x + Math.min(Math.max(pull / speed, -0.5), 0.5), 0), pieces);
      if (Math.abs(next - x) < 1e-14) break;
      [position, velocity] = jetAt((x = next));
    }
    return Math.sqrt(least);
  });
}
