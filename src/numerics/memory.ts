/** A source of zeroed arrays. */
export interface Memory {
  bytes(length: number): Uint8Array;
  ints(length: number): Int32Array;
  floats(length: number): Float64Array;
}

export const HEAP: Memory = {
  bytes: (length) => new Uint8Array(length),
  ints: (length) => new Int32Array(length),
  floats: (length) => new Float64Array(length),
};

const BLOCK_BYTES = 2 ** 22;

/** Hands out parts of a few large blocks, last in, first out. */
class Scratch implements Memory {
  /** The block in use, and how much of it is taken. */
  block = 0;
  used = 0;
  private readonly blocks: Uint8Array[] = [];

  bytes(length: number): Uint8Array {
    const start = this.take(length);
    return new Uint8Array(this.blocks[this.block].buffer, start, length);
  }

  ints(length: number): Int32Array {
    const start = this.take(4 * length);
    return new Int32Array(this.blocks[this.block].buffer, start, length);
  }

  floats(length: number): Float64Array {
    const start = this.take(8 * length);
    return new Float64Array(this.blocks[this.block].buffer, start, length);
  }

  private take(bytes: number): number {
    while (this.block < this.blocks.length && this.used + bytes > this.blocks[this.block].length) {
      this.block++;
      this.used = 0;
    }
    const start = this.used;
    if (this.block < this.blocks.length) this.blocks[this.block].fill(0, start, start + bytes);
    else this.blocks.push(new Uint8Array(Math.max(BLOCK_BYTES, bytes)));
    this.used += 8 * Math.ceil(bytes / 8);
    return start;
  }
}

/** Weak, so that the blocks go with the first full collection after the work has stopped. */
let kept: WeakRef<Scratch> | undefined;

/**
 * Lends `work` memory whose arrays must not outlive the call; nor may an outer call's memory be used during it.
 * Reusing pages saves the operating system's work on fresh ones, which can exceed all the rest.
 */
export function withScratch<T>(work: (memory: Memory) => T): T {
  let scratch = kept?.deref();
  if (!scratch) kept = new WeakRef((scratch = new Scratch()));
  const { block, used } = scratch;
  try {
    return work(scratch);
  } finally {
    scratch.block = block;
    scratch.used = used;
  }
}

const SLAB_FLOATS = 2 ** 13;
let slab = new ArrayBuffer(0);
let slabUsed = SLAB_FLOATS;

/**
 * A zeroed array, for those who make very many small ones that die together. It shares a buffer with others, since
 * making and freeing a buffer costs more than filling it.
 */
export function smallFloats(length: number): Float64Array {
  if (length > SLAB_FLOATS / 8) return new Float64Array(length);
  if (slabUsed + length >= SLAB_FLOATS) [slab, slabUsed] = [new ArrayBuffer(8 * SLAB_FLOATS), 0];
  slabUsed += length;
  return new Float64Array(slab, 8 * (slabUsed - length), length);
}
