import { InputError } from '../../numerics/input-error';
import { type Task, UNWATCHED } from '../../numerics/task';
import type { GridLayout } from '../../surface/grid-layout';
import type { Floats, Vertices } from '../../surface/tessellation';
import type { CagePatches } from '../cage-patches';
import { SCRATCH_BYTES } from './assembly/records';
import { type Plan, withPlan } from './plan';
import { MOST_BYTES, Workspace } from './workspace';

/** Where the parts of a plan lie in the kernel's memory. The points and the results follow from `end` on. */
interface Program {
  readonly at: Record<Part, number>;
  readonly end: number;
  readonly patchesEnd: number;
  readonly masksEnd: number;
  readonly pointCount: number;
  readonly rowCount: number;
}

type Part = 'offsets' | 'sources' | 'weights' | 'patches' | 'masks' | 'doubles' | 'singles' | 'slots' | 'splitSources';

function partsOf(plan: Plan, { slots, splitSources }: GridLayout): Record<Part, ArrayBufferView> {
  const { rowCount, termCount, offsets, sources, weights } = plan.stencils;
  return {
    offsets: offsets.subarray(0, rowCount + 1),
    sources: sources.subarray(0, termCount),
    weights: weights.subarray(0, termCount),
    patches: plan.patchRecords,
    masks: plan.maskRecords,
    doubles: new Float64Array(plan.weights),
    singles: new Float32Array(plan.weights),
    slots,
    splitSources,
  };
}

function bytesOf(array: ArrayBufferView): Uint8Array {
  return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
}

function aligned(bytes: number): number {
  return 64 * Math.ceil(bytes / 64);
}

function assertFits(bytes: number): void {
  if (bytes <= MOST_BYTES) return;
  const needed = `${(bytes / 2 ** 30).toFixed(1)} GiB`;
  throw new InputError('too-large', `This tessellation would take ${needed}; the limit is 4 GiB. Lower the level.`);
}

/**
 * Runs a plan in the WebAssembly kernel. Most plans are done with before the next is made, so the kernel's memory holds
 * the only copy. A machine that finds its plan overwritten makes it once more, and from then on keeps a spare.
 */
export class Machine {
  private workspace!: Workspace;
  private readonly tenant = Symbol();
  private program: Program;
  private spare: Uint8Array | undefined;

  constructor(
    private readonly patches: CagePatches,
    private readonly layout: GridLayout,
    task: Task,
  ) {
    this.program = withPlan(patches, layout, task, (plan) => this.load(plan));
  }

  /** Returns true if it left some normals at zero. `noise` is the size of rounding errors in a point. */
  run(given: ArrayLike<number>, noise: number, into: Vertices<Floats>): boolean {
    if (this.workspace.tenant !== this.tenant) this.reload();
    const { layout, program } = this;
    const { at } = program;
    const floatBytes = into.positions.BYTES_PER_ELEMENT;
    const points = program.end;
    const positions = points + aligned(24 * program.pointCount);
    const normals = positions + aligned(into.positions.byteLength);
    const end = normals + into.normals.byteLength + 9 * floatBytes;
    assertFits(end);
    const { kernel, buffer } = this.workspace.growTo(end);

    new Float64Array(buffer, points, given.length).set(given);
    kernel.applyStencils(points, points + 8 * given.length, at.offsets, at.sources, at.weights, program.rowCount);
    const runPatches = this.patches.domain === 'quad' ? kernel.runQuads : kernel.runTriangles;
    const table = floatBytes === 4 ? at.singles : at.doubles;
    const results = [positions, normals, noise];
    const inPatches = runPatches(floatBytes, points, at.patches, program.patchesEnd, table, at.slots, ...results);
    const inMasks = kernel.runMasks(floatBytes, points, at.masks, program.masksEnd, at.doubles, ...results);
    const atLast = floatBytes === 4 ? kernel.normalizeSingles(normals, layout.vertexCount) : 0;
    kernel.weldSplit(floatBytes, positions, layout.weldedCount, at.splitSources, layout.splitSources.length);
    bytesOf(into.positions).set(new Uint8Array(buffer, positions, into.positions.byteLength));
    bytesOf(into.normals).set(new Uint8Array(buffer, normals, into.normals.byteLength));
    return inPatches + inMasks + atLast > 0;
  }

  private load(plan: Plan): Program {
    const parts = partsOf(plan, this.layout);
    const names = Object.keys(parts) as Part[];
    const at = {} as Record<Part, number>;
    let end = SCRATCH_BYTES;
    for (const name of names) {
      at[name] = end;
      end += aligned(parts[name].byteLength);
    }
    const { pointCount, rowCount } = plan.stencils;
    const needed = end + 24 * (pointCount + this.layout.vertexCount);
    assertFits(needed);
    this.workspace = Workspace.withRoom(needed);
    this.workspace.tenant = this.tenant;
    for (const name of names) new Uint8Array(this.workspace.buffer, at[name]).set(bytesOf(parts[name]));
    const patchesEnd = at.patches + parts.patches.byteLength;
    return { at, end, patchesEnd, masksEnd: at.masks + parts.masks.byteLength, pointCount, rowCount };
  }

  private reload(): void {
    if (this.spare) {
      new Uint8Array(this.workspace.buffer).set(this.spare);
      this.workspace.tenant = this.tenant;
      return;
    }
    this.program = withPlan(this.patches, this.layout, UNWATCHED, (plan) => this.load(plan));
    this.spare = new Uint8Array(this.workspace.buffer, 0, this.program.end).slice();
  }
}
