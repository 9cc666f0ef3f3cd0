import { KERNEL_BASE64 } from './kernel.generated';

/** The exports of assembly/kernel.ts, which names their arguments. */
export type Kernel = Record<
  'applyStencils' | 'runQuads' | 'runTriangles' | 'runMasks' | 'normalizeSingles' | 'weldSplit',
  (...values: number[]) => number
>;

/** Node's types leave WebAssembly to the browser's, which the library does without. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (size: { initial: number }) => { readonly buffer: ArrayBuffer; grow(pages: number): void };
  Instance: new (module: object, imports: object) => { exports: Kernel };
};

const PAGE_BYTES = 2 ** 16;
export const MOST_BYTES = 2 ** 32 - PAGE_BYTES;

/** A memory cannot shrink, so one this large is not handed to a much smaller job, which would keep it alive. */
const LARGE_BYTES = 2 ** 28;

let compiled: object | undefined;
let latest: WeakRef<Workspace> | undefined;

/**
 * The kernel and its memory. Tessellators take turns in one, because touching fresh pages can cost more than all the
 * arithmetic. It is freed with the last of them.
 */
export class Workspace {
  readonly kernel: Kernel;
  /** Whose plan the memory holds. */
  tenant: symbol | undefined;
  private readonly memory = new WebAssembly.Memory({ initial: 1 });

  private constructor() {
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (byte) => byte.charCodeAt(0)));
    this.kernel = new WebAssembly.Instance(compiled, { env: { memory: this.memory } }).exports;
  }

  static withRoom(bytes: number): Workspace {
    let workspace = latest?.deref();
    if (!workspace || workspace.buffer.byteLength > Math.max(LARGE_BYTES, 4 * bytes)) {
      latest = new WeakRef((workspace = new Workspace()));
    }
    return workspace.growTo(bytes);
  }

  growTo(bytes: number): this {
    const missing = bytes - this.buffer.byteLength;
    if (missing > 0) this.memory.grow(Math.ceil(missing / PAGE_BYTES));
    return this;
  }

  /** Another one after each growth. */
  get buffer(): ArrayBuffer {
    return this.memory.buffer;
  }
}
