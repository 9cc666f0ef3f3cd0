import { InputError } from '../../numerics/input-error';
import { POWERS } from '../../numerics/polynomial';
import type { GridLayout } from '../../surface/grid-layout';
import type { Floats } from '../../surface/tessellation';
import { REGULAR_BASIS } from '../regular-basis';
import { SCRATCH_BYTES } from './assembly/records';
import { KERNEL_BASE64 } from './kernel.generated';
import type { Plan } from './plan';

/** The exports of assembly/kernel.ts, which names their arguments. */
type Kernel = Record<'applyStencils' | 'runPatches' | 'runMasks' | 'weldSplit', (...values: number[]) => number>;

/** Node's types leave WebAssembly to the browser's, which the library does without. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Memory: new (size: { initial: number; maximum: number }) => { buffer: ArrayBuffer };
  Instance: new (module: object, imports: object) => { exports: Kernel };
};

export interface FloatsType<F extends Floats> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBuffer, offset: number, length: number): F;
}

const PAGE_BYTES = 2 ** 16;
const MOST_BYTES = 2 ** 32 - PAGE_BYTES;

let compiled: object | undefined;

const BOX_SPLINE_TABLE = Float64Array.from(
  Array.from({ length: POWERS * POWERS }, (_, term) => term)
    .filter((term) => (term % POWERS) + Math.floor(term / POWERS) < POWERS)
    .flatMap((term) => REGULAR_BASIS.triangle.map((basis) => basis[term])),
);

/** A plan loaded into a WebAssembly memory of its own, next to the arrays that it fills. */
export class Machine<F extends Floats> {
  readonly positions: F;
  readonly normals: F;
  /** Returns true if it left some normals at zero. `noise` is the size of rounding errors in a point. */
  readonly run: (points: ArrayLike<number>, noise: number) => boolean;

  constructor(plan: Plan, layout: GridLayout, type: FloatsType<F>) {
    const { stencils } = plan;
    const floatBytes = type.BYTES_PER_ELEMENT;
    const contents: [address: number, data: Int32Array | Float64Array][] = [];
    let size = SCRATCH_BYTES;
    const reserve = (bytes: number): number => {
      const address = size;
      size += 64 * Math.ceil(bytes / 64);
      return address;
    };
    const place = (data: Int32Array | Float64Array): number => {
      contents.push([size, data]);
      return reserve(data.byteLength);
    };
    const points = reserve(24 * stencils.pointCount);
    const offsets = place(stencils.offsets.subarray(0, stencils.rowCount + 1));
    const sources = place(stencils.sources.subarray(0, stencils.termCount));
    const weights = place(stencils.weights.subarray(0, stencils.termCount));
    const patches = place(plan.patchRecords);
    const basis = plan.sides === 3 ? place(BOX_SPLINE_TABLE) : 0;
    const masks = place(plan.maskRecords);
    const maskWeights = place(plan.maskWeights);
    const slots = place(layout.slots);
    const splitSources = place(layout.splitSources);
    const positions = reserve(3 * floatBytes * layout.vertexCount);
    const normals = reserve(3 * floatBytes * layout.vertexCount);
    if (size > MOST_BYTES) {
      const needed = `${(size / 2 ** 30).toFixed(1)} GiB`;
      throw new InputError('too-large', `This tessellation would take ${needed}; the limit is 4 GiB. Lower the level.`);
    }

    const pages = Math.ceil(size / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    compiled ??= new WebAssembly.Module(Uint8Array.from(atob(KERNEL_BASE64), (byte) => byte.charCodeAt(0)));
    const kernel = new WebAssembly.Instance(compiled, { env: { memory } }).exports;
    const { buffer } = memory;
    for (const [address, data] of contents) {
      new Uint8Array(buffer, address).set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
    }
    contents.length = 0;

    const input = new Float64Array(buffer, points, 3 * stencils.inputCount);
    const { rowCount } = stencils;
    const patchesEnd = patches + plan.patchRecords.byteLength;
    const masksEnd = masks + plan.maskRecords.byteLength;
    this.positions = new type(buffer, positions, 3 * layout.vertexCount);
    this.normals = new type(buffer, normals, 3 * layout.vertexCount);
    this.run = (given, noise) => {
      input.set(given);
      kernel.applyStencils(points, points + input.byteLength, offsets, sources, weights, rowCount);
      const inPatches = kernel.runPatches(
        floatBytes,
        points,
        patches,
        patchesEnd,
        basis,
        slots,
        positions,
        normals,
        noise,
      );
      const inMasks = kernel.runMasks(floatBytes, points, masks, masksEnd, maskWeights, positions, normals, noise);
      kernel.weldSplit(floatBytes, positions, layout.weldedCount, splitSources, layout.splitSources.length);
      return inPatches + inMasks > 0;
    };
  }
}
