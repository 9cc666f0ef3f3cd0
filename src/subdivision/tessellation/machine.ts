import { InputError } from '../../numerics/input-error';
import type { GridLayout } from '../../surface/grid-layout';
import type { Floats } from '../../surface/tessellation';
import { SCRATCH_BYTES } from './assembly/records';
import type { Plan } from './plan';
import { MOST_BYTES, Workspace } from './workspace';

function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

/** Runs a plan in the WebAssembly kernel, with results of one precision. */
export class Machine<F extends Floats> {
  readonly positions: F;
  readonly normals: F;
  /** Returns true if it left some normals at zero. `noise` is the size of rounding errors in a point. */
  readonly run: (points: ArrayLike<number>, noise: number) => boolean;

  constructor(plan: Plan, layout: GridLayout, allocate: (length: number) => F) {
    const { stencils } = plan;
    const floatBytes = allocate(0).BYTES_PER_ELEMENT;
    const contents: [address: number, data: ArrayBufferView][] = [];
    let size = SCRATCH_BYTES;
    const reserve = (bytes: number): number => {
      const address = size;
      size += 64 * Math.ceil(bytes / 64);
      return address;
    };
    const place = (data: ArrayBufferView): number => {
      contents.push([size, data]);
      return reserve(data.byteLength);
    };
    const points = reserve(24 * stencils.pointCount);
    const offsets = place(stencils.offsets);
    const sources = place(stencils.sources);
    const weights = place(stencils.weights);
    const patches = place(plan.patchRecords);
    const masks = place(plan.maskRecords);
    const table = place(plan.weights);
    const patchTable = floatBytes === 4 ? place(new Float32Array(plan.weights)) : table;
    const slots = place(layout.slots);
    const splitSources = place(layout.splitSources);
    const positions = reserve(3 * floatBytes * layout.vertexCount);
    const normals = reserve(3 * floatBytes * (layout.vertexCount + 3));
    if (size > MOST_BYTES) {
      const needed = `${(size / 2 ** 30).toFixed(1)} GiB`;
      throw new InputError('too-large', `This tessellation would take ${needed}; the limit is 4 GiB. Lower the level.`);
    }

    const workspace = Workspace.withRoom(size);
    const tenant = Symbol();
    this.positions = allocate(3 * layout.vertexCount);
    this.normals = allocate(3 * layout.vertexCount);
    this.run = (given, noise) => {
      const { kernel, buffer } = workspace;
      if (workspace.tenant !== tenant) {
        for (const [address, data] of contents) new Uint8Array(buffer, address).set(bytesOf(data));
        workspace.tenant = tenant;
      }
      new Float64Array(buffer, points, given.length).set(given);
      kernel.applyStencils(points, points + 8 * given.length, offsets, sources, weights, stencils.offsets.length - 1);
      const runPatches = plan.sides === 4 ? kernel.runQuads : kernel.runTriangles;
      const patchesEnd = patches + plan.patchRecords.byteLength;
      const masksEnd = masks + plan.maskRecords.byteLength;
      const inPatches = runPatches(
        floatBytes,
        points,
        patches,
        patchesEnd,
        patchTable,
        slots,
        positions,
        normals,
        noise,
      );
      const inMasks = kernel.runMasks(floatBytes, points, masks, masksEnd, table, positions, normals, noise);
      const atLast = floatBytes === 4 ? kernel.normalizeSingles(normals, layout.vertexCount) : 0;
      kernel.weldSplit(floatBytes, positions, layout.weldedCount, splitSources, layout.splitSources.length);
      bytesOf(this.positions).set(new Uint8Array(buffer, positions, this.positions.byteLength));
      bytesOf(this.normals).set(new Uint8Array(buffer, normals, this.normals.byteLength));
      return inPatches + inMasks + atLast > 0;
    };
  }
}
