import { formatCount } from '../mesh/limits';
import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { diagonalOf, distance, type Vector } from '../numerics/vector';
import { projectOnCurve } from './closest';
import { createCurve, type Curve, endsWhereItStarts, pathOf } from './curve';

const FIRST_SPANS = 16;
const MOST_SPANS = 10_000;
/** A span this much narrower than the whole range that still strays holds a jump. */
const NARROWEST = 2 ** -36;
/** The second is irrational, so that no period of the function hides between the samples. */
const PROBES = [0.5, (3 - Math.sqrt(5)) / 4, 0.83];

export interface TraceOptions {
  readonly from: number;
  readonly to: number;
  /** By default 1e-5 of the diagonal. */
  readonly tolerance?: number;
  readonly closed?: boolean;
  readonly sharp?: boolean;
}

/** A spline through values of a function, with more of them wherever it strays by over the tolerance. */
export function traceFunction(
  at: (t: number) => Vector,
  options: TraceOptions,
  task: Task,
): { curve: Curve; maxError: number } {
  const { from, to, sharp } = options;
  const known = new Map<number, Vector>();
  const valueAt = (s: number): Vector => known.get(s) ?? known.set(s, at(from + s * (to - from))).get(s)!;
  const probesOf = (start: number, end: number): number[] => PROBES.map((share) => start + share * (end - start));

  let stops = Array.from({ length: FIRST_SPANS + 1 }, (_, index) => index / FIRST_SPANS);
  const first = [...stops.slice(1).flatMap((end, index) => [stops[index], ...probesOf(stops[index], end)]), 1];
  const outline = Float64Array.from(first.flatMap(valueAt));
  const size = diagonalOf(outline);
  if (size === 0) throw new InputError('bad-curve', `The function gives one point for all t from ${from} to ${to}.`);
  const tolerance = options.tolerance ?? 1e-5 * size;
  const closed = options.closed ?? endsWhereItStarts(outline);
  if (stops.every((s) => distance(valueAt(s), valueAt(0)) < 1e-3 * size)) stops = first;

  for (;;) {
    // Where the function rests, one stop stands for all.
    const kept = [0];
    for (const s of stops) if (distance(valueAt(s), valueAt(kept[kept.length - 1])) > 1e-11 * size) kept.push(s);
    const curve = createCurve(Float64Array.from(kept.flatMap(valueAt)), { closed, sharp });
    const { breaks } = pathOf(curve);
    const added: number[] = [];
    let maxError = 0;
    for (let index = 1, span = 0; index < stops.length; index++) {
      task.step('Following the function', index / stops.length);
      const [start, end] = [stops[index - 1], stops[index]];
      while (span + 2 < kept.length && kept[span + 1] <= start) span++;
      const [a, b] = [valueAt(kept[span]), valueAt(kept[span + 1])];
      const probes = probesOf(start, end).map(valueAt);
      const errors = probes.map((point) => {
        const share = distance(a, point) / (distance(a, point) + distance(point, b));
        return projectOnCurve(curve, point, breaks[span] + share * (breaks[span + 1] - breaks[span])).distance;
      });
      // Probes that all lie at the ends of a span say nothing of the way between.
      const chord = distance(valueAt(start), valueAt(end));
      const path = [start, ...probesOf(start, end).sort((p, q) => p - q), end].map(valueAt);
      const leaps = chord > tolerance && path.some((point, k) => k > 0 && distance(point, path[k - 1]) > 0.9 * chord);
      maxError = Math.max(maxError, ...errors);
      if (!leaps && Math.max(...errors) <= tolerance) continue;
      if (end - start < NARROWEST) {
        const place = Number((from + start * (to - from)).toFixed(6));
        throw new InputError('bad-curve', `The function jumps near t = ${place}. Make a curve of each part.`);
      }
      added.push((start + end) / 2);
    }
    if (added.length === 0) return { curve, maxError };
    stops = [...stops, ...added].sort((a, b) => a - b);
    if (stops.length > MOST_SPANS) {
      const needs = `The function needs over ${formatCount(MOST_SPANS)} points`;
      throw new InputError('too-large', `${needs}. Raise \`tolerance\`, or take a shorter range of t.`);
    }
  }
}
