/** `array` itself when it holds `size` values, otherwise a copy with room to spare. */
export function grown<T extends Int32Array | Float64Array>(array: T, size: number): T {
  if (size <= array.length) return array;
  const larger = new (array.constructor as new (length: number) => T)(Math.max(size, 2 * array.length));
  larger.set(array);
  return larger;
}

/** A list of 32-bit integers that grows at its end. */
export class IntList {
  values = new Int32Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.values.length) this.values = grown(this.values, this.length + 1);
    this.values[this.length++] = value;
  }

  /** Adds `count` entries for the caller to fill, and returns the index of the first. */
  extend(count: number): number {
    this.values = grown(this.values, this.length + count);
    return (this.length += count) - count;
  }

  view(): Int32Array {
    return this.values.subarray(0, this.length);
  }
}
