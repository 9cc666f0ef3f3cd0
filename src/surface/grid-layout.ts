import type { Memory } from '../numerics/memory';
import { type Joints, jointsOf } from './joints';
import { Splitter } from './splitter';
import type { PatchComplex } from './surface';
import type { Locations, TessellationLayout } from './tessellation';

/**
 * The layout of a uniform tessellation: each patch is a grid of 2^level cells a side, or half as many if it covers
 * only a corner of its face. A triangle uses the lower half of its grid.
 */
export class GridLayout implements TessellationLayout {
  readonly vertexCount: number;
  readonly weldedCount: number;
  readonly splitSources: Int32Array;
  readonly faceTriangles: Int32Array;
  /** The vertex at column i and row j of patch p is `slots[slotOffsets[p] + j * (cellsOf(p) + 1) + i]`. */
  readonly slots: Int32Array;
  readonly slotOffsets: Int32Array;

  private readonly sideCounts: Uint8Array;
  private readonly isPartial: Uint8Array;
  private readonly sourceVertices: Int32Array;
  /** The first of the vertices inside each edge, and the number of cells along it. */
  private readonly edgeStarts: Int32Array;
  private readonly edgeCells: Int32Array;
  private readonly faceSides: Int32Array;
  private knownIndices: Uint32Array | undefined;

  /** @param scratch is not used once the layout is made */
  constructor(
    private readonly complex: PatchComplex,
    readonly level: number,
    scratch: Memory,
  ) {
    const joints = jointsOf(complex, scratch);
    this.sideCounts = joints.sideCounts.slice();
    this.isPartial = joints.isPartial.slice();
    this.sourceVertices = new Int32Array(complex.vertexCount).fill(-1);
    this.edgeStarts = new Int32Array(complex.edgeCount);
    this.edgeCells = new Int32Array(complex.edgeCount);
    this.slotOffsets = new Int32Array(complex.patchCount + 1);
    for (let patch = 0; patch < complex.patchCount; patch++) {
      this.slotOffsets[patch + 1] = this.slotOffsets[patch] + (this.cellsOf(patch) + 1) ** 2;
    }
    this.slots = new Int32Array(this.slotOffsets[complex.patchCount]);

    let count = this.numberSourceVertices(joints);
    for (let patch = 0; patch < complex.patchCount; patch++) count = this.numberInside(joints, patch, count);
    this.weldedCount = count;
    const splitter = new Splitter(count, 4 * complex.patchCount, scratch);
    for (let patch = 0; patch < complex.patchCount; patch++) this.fillRim(joints, patch, splitter);
    this.splitSources = splitter.sources();
    this.vertexCount = count + this.splitSources.length;

    this.faceSides = new Int32Array(complex.faceCount);
    this.faceTriangles = this.countTriangles(joints);
  }

  /** Made on first use: they take as much memory as all the vertices. */
  get indices(): Uint32Array {
    return (this.knownIndices ??= this.trianglesOn(this.slots));
  }

  /** At level 0 a partial patch has no cell, just the vertex at its origin. */
  cellsOf(patch: number): number {
    return (1 << this.level) >> this.isPartial[patch];
  }

  polygonSides(face: number): number {
    return this.faceSides[face];
  }

  vertexAt(vertex: number): number {
    return this.sourceVertices[vertex];
  }

  verticesAlong(edge: number): Int32Array {
    const cells = this.edgeCells[edge];
    if (cells === 0) return new Int32Array(0);
    const vertices = new Int32Array(cells + 1);
    const [start, end] = this.complex.edgeEnds(edge);
    for (let i = 1; i < cells; i++) vertices[i] = this.edgeStarts[edge] + i - 1;
    vertices[0] = this.sourceVertices[start];
    vertices[cells] = this.sourceVertices[end];
    return vertices;
  }

  locate(): Locations {
    return this.locateBy(this.slots, this.vertexCount);
  }

  locateCorners(): Locations & { corners: Uint32Array } {
    const slots = this.slots.map((_, slot) => slot);
    return { ...this.locateBy(slots, slots.length), corners: this.trianglesOn(slots) };
  }

  /** Files the place of each slot under the number that `slots` gives it. */
  private locateBy(slots: Int32Array, count: number): Locations {
    const patches = new Int32Array(count);
    const parameters = new Float64Array(2 * count);
    for (let patch = 0; patch < this.complex.patchCount; patch++) {
      const cells = this.cellsOf(patch);
      for (let j = 0; j <= cells; j++) {
        for (let i = 0; i <= (this.sideCounts[patch] === 3 ? cells - j : cells); i++) {
          const entry = slots[this.slotOffsets[patch] + j * (cells + 1) + i];
          patches[entry] = patch;
          parameters[2 * entry] = i && i / cells;
          parameters[2 * entry + 1] = j && j / cells;
        }
      }
    }
    return { patches, parameters };
  }

  private sidesInUse(patch: number): number {
    return this.cellsOf(patch) > 0 ? this.sideCounts[patch] : 1;
  }

  private numberSourceVertices(joints: Joints): number {
    const { sourceVertices } = this;
    const { points } = joints;
    for (let patch = 0; patch < this.complex.patchCount; patch++) {
      for (let at = 4 * patch, end = at + this.sidesInUse(patch); at < end; at++) {
        if (points[at] >= 0) sourceVertices[points[at]] = 0;
      }
    }
    let count = 0;
    for (let vertex = 0; vertex < sourceVertices.length; vertex++) {
      if (sourceVertices[vertex] === 0) sourceVertices[vertex] = count++;
    }
    return count;
  }

  /** Numbers the vertices inside the patch, and inside those of its edges that are new. Returns the next number. */
  private numberInside(joints: Joints, patch: number, first: number): number {
    const { slots, edgeStarts, edgeCells } = this;
    const { edges, from, to, sideCounts } = joints;
    const cells = this.cellsOf(patch);
    let count = first;
    for (let at = 4 * patch, end = at + this.sidesInUse(patch); at < end; at++) {
      if (edgeCells[edges[at]] > 0) continue;
      edgeCells[edges[at]] = cells / Math.abs(to[at] - from[at]) || 1;
      edgeStarts[edges[at]] = count;
      count += edgeCells[edges[at]] - 1;
    }
    const taper = sideCounts[patch] === 3 ? 1 : 0;
    for (let j = 1; j < cells; j++) {
      const row = this.slotOffsets[patch] + j * (cells + 1);
      for (let at = row + 1, end = row + cells - taper * j; at < end; at++) slots[at] = count++;
    }
    return count;
  }

  private fillRim(joints: Joints, patch: number, splitter: Splitter): void {
    const { slots, edgeStarts, edgeCells } = this;
    const { edges, from, to, isSharp, points, innerPoints, sectors, sideCounts } = joints;
    const cells = this.cellsOf(patch);
    const steps = sideCounts[patch] === 3 ? [1, cells, -cells - 1] : [1, cells + 1, -1, -cells - 1];
    let slot = this.slotOffsets[patch];
    for (let k = 0, at = 4 * patch; k < this.sidesInUse(patch); k++, at++) {
      const inner = points[at] < 0 ? innerPoints[-1 - points[at]] : undefined;
      const corner = inner
        ? edgeStarts[inner.edge] + inner.at * edgeCells[inner.edge] - 1
        : this.sourceVertices[points[at]];
      slots[slot] = splitter.takeForSector(corner, sectors[at]);
      const step = steps[k];
      const direction = to[at] > from[at] ? 1 : -1;
      let welded = (edgeStarts[edges[at]] + from[at] * edgeCells[edges[at]] - 1) | 0;
      slot += step;
      for (let i = 1; i < cells; i++, slot += step) {
        welded += direction;
        slots[slot] = isSharp[at] ? splitter.take(welded) : welded;
      }
    }
  }

  private countTriangles(joints: Joints): Int32Array {
    const { faces, sideCounts } = joints;
    const offsets = new Int32Array(this.complex.faceCount + 1);
    for (let patch = 0; patch < faces.length; patch++) {
      const cells = this.cellsOf(patch);
      const face = faces[patch];
      this.faceSides[face] = cells > 0 ? sideCounts[patch] : this.faceSides[face] + 1;
      offsets[face + 1] += cells > 0 ? (sideCounts[patch] - 2) * cells * cells : Number(this.faceSides[face] > 2);
    }
    for (let face = 0; face < this.complex.faceCount; face++) offsets[face + 1] += offsets[face];
    return offsets;
  }

  private trianglesOn(slots: Int32Array): Uint32Array {
    const { slotOffsets, faceTriangles, faceSides } = this;
    const indices = new Uint32Array(3 * faceTriangles[faceSides.length]);
    for (let face = 0, patch = 0, at = 0; face < faceSides.length; face++) {
      if (faceSides[face] > 0 && this.cellsOf(patch) === 0) {
        // Each corner of the face is a patch with a single slot.
        const first = slotOffsets[patch];
        for (let k = 2; k < faceSides[face]; k++, at += 3) {
          indices[at] = slots[first];
          indices[at + 1] = slots[first + k - 1];
          indices[at + 2] = slots[first + k];
        }
        patch += faceSides[face];
      }
      for (; at < 3 * faceTriangles[face + 1]; patch++) {
        const cells = this.cellsOf(patch);
        for (let j = 0, row = slotOffsets[patch]; j < cells; j++, row += cells + 1) {
          if (this.sideCounts[patch] === 4) at = writeQuadRow(slots, row, cells + 1, indices, at);
          else at = writeTriangleRow(slots, row, cells + 1, cells - j, indices, at);
        }
      }
    }
    return indices;
  }
}

function writeQuadRow(slots: Int32Array, row: number, stride: number, indices: Uint32Array, start: number): number {
  let at = start;
  let lower = slots[row];
  let upper = slots[row + stride];
  for (let slot = row + 1; slot < row + stride; slot++, at += 6) {
    indices[at] = indices[at + 3] = lower;
    indices[at + 5] = upper;
    indices[at + 1] = lower = slots[slot];
    indices[at + 2] = indices[at + 4] = upper = slots[slot + stride];
  }
  return at;
}

function writeTriangleRow(
  slots: Int32Array,
  row: number,
  stride: number,
  cells: number,
  indices: Uint32Array,
  start: number,
): number {
  let at = start;
  for (let slot = row; ; slot++, at += 6) {
    indices[at] = slots[slot];
    indices[at + 1] = slots[slot + 1];
    indices[at + 2] = slots[slot + stride];
    if (slot === row + cells - 1) return at + 3;
    indices[at + 3] = slots[slot + 1];
    indices[at + 4] = slots[slot + stride + 1];
    indices[at + 5] = slots[slot + stride];
  }
}
