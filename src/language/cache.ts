import { SHAPE_KINDS, type Shape } from '../formats/shape';
import { InputError } from '../numerics/input-error';

class Generation extends Map<string, unknown> {
  /** Those of its values that were slow to compute. */
  readonly dear = new Set<unknown>();
}

/** How an evaluation ended. */
export type Ending = 'sound' | 'faulty' | 'cancelled';

/**
 * The values of one file, by their inputs. It keeps what three evaluations used: the last sound one, the last faulty
 * one and the last cancelled one. So memory is bounded, and a fit survives the half-typed lines between two edits.
 * A spare holds the last evaluation that would have taken a fit with it, for the sake of undo and redo.
 */
export class ValueCache {
  private kept: Partial<Record<Ending | 'spare', Generation>> = {};
  private current = new Generation();

  /** Every value kept under the key, the newest first. */
  recall<T>(key: string): T[] {
    const { cancelled, faulty, sound, spare } = this.kept;
    return [this.current, cancelled, faulty, sound, spare].flatMap((values) =>
      values?.has(key) ? [values.get(key) as T] : [],
    );
  }

  keep(key: string, value: unknown): void {
    this.current.set(key, value);
  }

  markDear(value: unknown): void {
    this.current.dear.add(value);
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
    const { current, kept: before } = this;
    if (ending === 'cancelled') this.kept = { ...before, cancelled: current };
    else this.kept = ending === 'sound' ? { sound: current } : { sound: before.sound, faulty: current };
    const staying = [this.kept.cancelled, this.kept.faulty, this.kept.sound];
    const isLost = (value: unknown): boolean => !staying.some((values) => values?.dear.has(value));
    const older = [before.cancelled, before.faulty, before.sound, before.spare];
    this.kept.spare = older.find((values) => [...(values?.dear ?? [])].some(isLost));
    this.current = new Generation();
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
