import { HEAP, type Memory } from './memory';

/** `array` itself when it holds `size` values, otherwise a copy with room to spare. */
export function grown<T extends Int32Array | Float64Array>(array: T, size: number, memory: Memory = HEAP): T {
  if (size <= array.length) return array;
  const length = Math.max(size, 2 * array.length);
  const larger = array instanceof Int32Array ? memory.ints(length) : memory.floats(length);
  larger.set(array);
  return larger as T;
}

/** A list of 32-bit integers that grows at its end. */
export class IntList {
  values: Int32Array = new Int32Array(16);
  length = 0;

  constructor(private readonly memory: Memory = HEAP) {}

  push(value: number): void {
    const at = this.extend(1);
    this.values[at] = value;
  }

  /** Adds `count` entries for the caller to fill, and returns the index of the first. */
  extend(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.values.length) this.values = grown(this.values, this.length, this.memory);
    return at;
  }

  view(): Int32Array {
    return this.values.subarray(0, this.length);
  }
}
