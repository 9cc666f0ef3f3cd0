import type { BufferName, ShapeBuffers } from './scene';

type Numbers = ShapeBuffers[BufferName];

/** New bytes for parts of a buffer. `ranges` holds a start and an end for each part, in bytes. */
export interface BufferPatch {
  readonly ranges: Uint32Array;
  readonly bytes: Uint8Array;
}

/** For each buffer that changed, its replacement or a patch. */
export type BufferChanges = { readonly [Name in BufferName]?: ShapeBuffers[Name] | BufferPatch };

/** Changes nearer than this many 32-bit words share a range, which keeps the uploads to the GPU few. */
const MERGED_GAP = 48;

export function isPatch(change: Numbers | BufferPatch): change is BufferPatch {
  return !ArrayBuffer.isView(change);
}

export function changesBetween(before: ShapeBuffers | undefined, after: ShapeBuffers): BufferChanges {
  if (!before) return after;
  const changes: Partial<Record<BufferName, Numbers | BufferPatch>> = {};
  for (const name of Object.keys(after) as BufferName[]) {
    const change = changeBetween(before[name], after[name]);
    if (change) changes[name] = change;
  }
  return changes as BufferChanges;
}

/** Patches go into the arrays of `before`, so that the viewer can keep their copies on the GPU. */
export function applyChanges(before: ShapeBuffers | undefined, changes: BufferChanges): ShapeBuffers {
  const after: Partial<Record<BufferName, Numbers>> = { ...before };
  for (const [name, change] of Object.entries(changes) as [BufferName, Numbers | BufferPatch][]) {
    if (isPatch(change)) applyPatch(bytesOf(after[name]!), change);
    else after[name] = change;
  }
  return after as ShapeBuffers;
}

function applyPatch(target: Uint8Array, { ranges, bytes }: BufferPatch): void {
  for (let i = 0, from = 0; i < ranges.length; i += 2) {
    const size = ranges[i + 1] - ranges[i];
    target.set(bytes.subarray(from, from + size), ranges[i]);
    from += size;
  }
}

function changeBetween(before: Numbers, after: Numbers): Numbers | BufferPatch | undefined {
  if (before === after) return undefined;
  if (before.constructor !== after.constructor || before.length !== after.length) return after;
  const source = bytesOf(after);
  const ranges = differingRanges(bytesOf(before), source);
  if (ranges.length === 0) return undefined;
  let size = 0;
  for (let i = 0; i < ranges.length; i += 2) size += ranges[i + 1] - ranges[i];
  const bytes = new Uint8Array(size);
  for (let i = 0, to = 0; i < ranges.length; i += 2) {
    bytes.set(source.subarray(ranges[i], ranges[i + 1]), to);
    to += ranges[i + 1] - ranges[i];
  }
  return { ranges: Uint32Array.from(ranges), bytes };
}

function differingRanges(before: Uint8Array, after: Uint8Array): number[] {
  const ranges: number[] = [];
  const include = (start: number, end: number): void => {
    if (ranges.length > 0 && start - ranges[ranges.length - 1] <= 4 * MERGED_GAP) ranges[ranges.length - 1] = end;
    else ranges.push(start, end);
  };
  // Comparing words keeps this loop to one array type, and so several times faster.
  const wordCount = after.length >> 2;
  const oldWords = new Int32Array(before.buffer, before.byteOffset, wordCount);
  const newWords = new Int32Array(after.buffer, after.byteOffset, wordCount);
  for (let word = 0; word < wordCount; word++) {
    if (oldWords[word] !== newWords[word]) include(4 * word, 4 * word + 4);
  }
  const tail = 4 * wordCount;
  if (after.subarray(tail).some((byte, i) => byte !== before[tail + i])) include(tail, after.length);
  return ranges;
}

function bytesOf(numbers: Numbers): Uint8Array {
  return new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength);
}
