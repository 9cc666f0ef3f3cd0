const CHUNK_BYTES = 1 << 16;

/** Collects little-endian numbers for a binary file. */
export class ByteWriter {
  private view = new DataView(new ArrayBuffer(CHUNK_BYTES));
  private size = 0;
  private full: Uint8Array[] = [];

  byte(value: number): void {
    const at = this.take(1);
    this.view.setUint8(at, value);
  }

  integer(value: number): void {
    const at = this.take(4);
    this.view.setUint32(at, value, true);
  }

  float(value: number): void {
    const at = this.take(4);
    this.view.setFloat32(at, value, true);
  }

  /** Item `index` of a flat list of items with `size` values each. */
  floats(values: ArrayLike<number>, index: number, size: number): void {
    for (let i = size * index; i < size * (index + 1); i++) this.float(values[i]);
  }

  /** What has been written since the last call. */
  drain(): Uint8Array[] {
    return [...this.full.splice(0), this.close()];
  }

  private take(bytes: number): number {
    if (this.size + bytes > CHUNK_BYTES) this.full.push(this.close());
    return (this.size += bytes) - bytes;
  }

  private close(): Uint8Array {
    const chunk = new Uint8Array(this.view.buffer.slice(0, this.size));
    this.size = 0;
    return chunk;
  }
}

/** Writes `count` records in batches, so that a file of any size takes little memory and can be cancelled. */
export function* recordChunks(
  count: number,
  onProgress: (fraction: number) => void,
  write: (out: ByteWriter, record: number) => void,
): Iterable<Uint8Array> {
  const out = new ByteWriter();
  for (let first = 0; first < count; first += 4096) {
    onProgress(first / count);
    for (let record = first; record < Math.min(count, first + 4096); record++) write(out, record);
    yield* out.drain();
  }
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** One character for each byte, for looking at headers. */
export function latin1(bytes: Uint8Array, start: number, end: number): string {
  return new TextDecoder('latin1').decode(bytes.subarray(start, end));
}
