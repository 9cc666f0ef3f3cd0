import { InputError } from '../numerics/input-error';
import type { Vector } from '../numerics/vector';
import type { PointFunction } from '../operations/operation';
import { type ValueCache, callKey } from './cache';
import { SourceError } from './diagnostics';

/** A call's result, with all that it learnt from the functions among its arguments. */
interface Traced<T> {
  readonly samples: readonly (readonly [argument: string, t: number, point: Vector])[];
  readonly result: T | InputError;
}

/**
 * Computes a call once. A function has no content to make a key of, so a result is kept with the samples that were
 * taken, and serves again for any function that gives the same ones.
 */
export function memoizeCall<T>(
  cache: ValueCache,
  name: string,
  args: Readonly<Record<string, unknown>>,
  compute: (args: Readonly<Record<string, unknown>>) => T,
): T {
  const key = callKey(name, args);
  const functions = Object.keys(args).filter((argument) => typeof args[argument] === 'function');
  if (functions.length === 0) return cache.memoize(key, () => compute(args));

  const traced =
    cache
      .recall<Set<Traced<T>>>(key)
      .flatMap((kept) => [...kept])
      .find(({ samples }) => givesAgain(args, samples)) ?? trace(args, functions, compute);
  cache.keepAmong(key, traced);
  if (traced.result instanceof InputError) throw traced.result;
  return traced.result;
}

function trace<T>(
  args: Readonly<Record<string, unknown>>,
  functions: readonly string[],
  compute: (args: Readonly<Record<string, unknown>>) => T,
): Traced<T> {
  const samples: Traced<T>['samples'][number][] = [];
  const watched = { ...args };
  for (const argument of functions) {
    watched[argument] = (t: number): Vector => {
      const point = (args[argument] as PointFunction)(t);
      samples.push([argument, t, point]);
      return point;
    };
  }
  try {
    return { samples, result: compute(watched) };
  } catch (error) {
    // A fault inside the function has a place in the text, which the next edit may move.
    if (!(error instanceof InputError) || error instanceof SourceError) throw error;
    return { samples, result: error };
  }
}

/** Up to the first difference, these are the very samples that the operation would take, so a fault is a real one. */
function givesAgain(args: Readonly<Record<string, unknown>>, samples: Traced<unknown>['samples']): boolean {
  return samples.every(([argument, t, point]) =>
    (args[argument] as PointFunction)(t).every((coordinate, axis) => coordinate === point[axis]),
  );
}
