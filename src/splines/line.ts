import type { SchemeOption } from '../mesh/schemes/traits';
import { InputError } from '../numerics/input-error';
import { type Points, weightedSum } from '../numerics/vector';

export type NumberList = readonly (number | readonly number[])[];

/** The values of a curve scheme's options, by the names that files use. */
export type CurveSchemeOptions = Readonly<Record<string, number | string | NumberList>>;

export interface CurveOption extends SchemeOption {
  /** Set when it takes a list of numbers too: 1 for a flat one, 2 if its items may be lists. `range` bounds each. */
  readonly lists?: 1 | 2;
}

/** A curve without its positions, so that one step serves all rows of a grid. */
export interface Line {
  readonly count: number;
  readonly closed: boolean;
  /** With the defaults filled in. */
  readonly options: CurveSchemeOptions;
}

/** A new point, as weights on old ones. An index may repeat. */
export interface Mix {
  readonly indices: readonly number[];
  readonly weights: readonly number[];
}

/** More points, and the options with which they make the same curve. */
export interface Step {
  readonly mixes: readonly Mix[];
  readonly options: CurveSchemeOptions;
}

/** Where new knots go: one in every span, at `ratios` in turn, or one at each parameter of `at`. */
export type Cuts = { readonly ratios: readonly number[] } | { readonly at: readonly number[] };

export const HALVES: Cuts = { ratios: [0.5] };

export function areHalves(cuts: Cuts): boolean {
  return 'ratios' in cuts && cuts.ratios.every((ratio) => ratio === 0.5);
}

export function wrap(index: number, count: number): number {
  return ((index % count) + count) % count;
}

/** The point at any index: a ring goes round again, and an open line goes on as its reflection in its end points. */
export function continued(index: number, { count, closed }: Pick<Line, 'count' | 'closed'>): Mix {
  if (closed || (index >= 0 && index < count)) return { indices: [wrap(index, count)], weights: [1] };
  const end = index < 0 ? 0 : count - 1;
  const { indices, weights } = continued(2 * end - index, { count, closed });
  return { indices: [end, ...indices], weights: [2, ...weights.map((weight) => -weight)] };
}

/** Weights on the points from `first` on, each of which is itself a mix. */
export function mixOf(first: number, weights: readonly number[], pointOf: (index: number) => Mix): Mix {
  const mix = { indices: [] as number[], weights: [] as number[] };
  weights.forEach((weight, k) => {
    if (weight === 0) return;
    const point = pointOf(first + k);
    mix.indices.push(...point.indices);
    for (const share of point.weights) mix.weights.push(weight * share);
  });
  return mix;
}

export function mixPoints(points: Points, mixes: readonly Mix[]): Points {
  const mixed = new Float64Array(3 * mixes.length);
  mixes.forEach(({ indices, weights }, k) => mixed.set(weightedSum(points, indices, weights), 3 * k));
  return mixed;
}

/** The values of `at` from `first` to `last`, both included. */
export function tabulate<T>(first: number, last: number, at: (index: number) => T): T[] {
  return Array.from({ length: last - first + 1 }, (_, k) => at(first + k));
}

export function assertEnoughPoints(count: number, fewest: number, what: string): void {
  if (count < fewest) throw new InputError('bad-curve', `${what} needs at least ${fewest} points, but has ${count}.`);
}
