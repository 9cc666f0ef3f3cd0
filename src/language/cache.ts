import { SHAPE_KINDS, type Shape } from '../formats/shape';
import { InputError } from '../numerics/input-error';

type Generation = Map<string, unknown>;

/** How an evaluation ended. */
export type Ending = 'sound' | 'faulty' | 'cancelled';

/**
 * The values of one file, by their inputs. It keeps what three evaluations used: the last sound one, the last faulty
 * one and the last cancelled one. So memory is bounded, and a fit survives the half-typed lines between two edits.
 */
export class ValueCache {
  private kept: Partial<Record<Ending, Generation>> = {};
  private current: Generation = new Map();

  /** Every value kept under the key, the newest first. */
  recall<T>(key: string): T[] {
    const { cancelled, faulty, sound } = this.kept;
    return [this.current, cancelled, faulty, sound].flatMap((values) =>
      values?.has(key) ? [values.get(key) as T] : [],
    );
  }

  keep(key: string, value: unknown): void {
    this.current.set(key, value);
  }

  /** Keeps one of several values that share the key. `recall` gives them as sets. */
  keepAmong(key: string, value: unknown): void {
    const values = (this.current.get(key) as Set<unknown> | undefined) ?? new Set();
    this.current.set(key, values.add(value));
  }

  /** Computes a value once. An `InputError` is remembered too, since failing can take as long as succeeding. */
  memoize<T>(key: string, compute: () => T): T {
    let [result] = this.recall<T | InputError>(key);
    try {
      result ??= compute();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      result = error;
    }
    this.keep(key, result);
    if (result instanceof InputError) throw result;
    return result;
  }

  endEvaluation(ending: Ending): void {
    if (ending === 'sound') this.kept = { sound: this.current };
    else if (ending === 'faulty') this.kept = { sound: this.kept.sound, faulty: this.current };
    else this.kept.cancelled = this.current;
    this.current = new Map();
  }
}

const shapeIds = new WeakMap<Shape, number>();
let lastShapeId = 0;
const converted = new WeakMap<Shape, unknown>();

/** Marks a shape that is made anew from `source` in each evaluation, so that keys go by the source. */
export function keyedBy<S extends Shape>(shape: S, source: unknown): S {
  converted.set(shape, source);
  return shape;
}

/** A key for a call. Shapes are immutable, so their identity stands for their content. */
export function callKey(name: string, args: unknown): string {
  return JSON.stringify([name, args], (_, value) => {
    if (typeof value === 'function') return 'function';
    if (!SHAPE_KINDS.includes(value?.kind)) return value;
    if (converted.has(value)) return { [value.kind]: converted.get(value) };
    if (!shapeIds.has(value)) shapeIds.set(value, ++lastShapeId);
    return { shape: shapeIds.get(value) };
  });
}
