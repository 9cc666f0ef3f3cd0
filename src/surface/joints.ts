import { HEAP, type Memory } from '../numerics/memory';
import { DOMAIN_CORNERS, type PatchComplex } from './surface';

/**
 * How the patches of a surface meet, in flat arrays. Side k of patch p, and the corner at its start, are at 4 p + k.
 * Every tessellation welds and splits its vertices by this, never by their positions.
 */
export interface Joints {
  readonly sideCounts: Uint8Array;
  readonly faces: Int32Array;
  /** 1 for a patch that covers only one corner of its face. */
  readonly isPartial: Uint8Array;
  readonly edges: Int32Array;
  readonly from: Float64Array;
  readonly to: Float64Array;
  readonly isSharp: Uint8Array;
  /** The vertex at a corner or, if it lies inside an edge, minus 1 minus its place in `innerPoints`. */
  readonly points: Int32Array;
  readonly innerPoints: readonly { readonly edge: number; readonly at: number }[];
  /** The same for all the corners that share a point and a normal. */
  readonly sectors: Int32Array;
}

export function jointsOf(complex: PatchComplex, memory: Memory = HEAP): Joints {
  const { patchCount } = complex;
  const sideCounts = memory.bytes(patchCount);
  const faces = memory.ints(patchCount);
  const isPartial = memory.bytes(patchCount);
  const edges = memory.ints(4 * patchCount);
  const from = memory.floats(4 * patchCount);
  const to = memory.floats(4 * patchCount);
  const isSharp = memory.bytes(4 * patchCount);
  for (let patch = 0; patch < patchCount; patch++) {
    const { domain, face, corner } = complex.patch(patch);
    sideCounts[patch] = DOMAIN_CORNERS[domain].length;
    faces[patch] = face;
    isPartial[patch] = corner === undefined ? 0 : 1;
    for (let k = 0, at = 4 * patch; k < sideCounts[patch]; k++, at++) {
      const side = complex.side(patch, k);
      edges[at] = side.edge;
      from[at] = side.from;
      to[at] = side.to;
      isSharp[at] = side.sharp ? 1 : 0;
    }
  }

  const points = memory.ints(4 * patchCount);
  const innerPoints: { edge: number; at: number }[] = [];
  const sectors = new SectorFinder(complex.edgeCount, 4 * patchCount, memory);
  for (let patch = 0; patch < patchCount; patch++) {
    for (let k = 0, at = 4 * patch; k < sideCounts[patch]; k++, at++) {
      const before = k > 0 ? at - 1 : at + sideCounts[patch] - 1;
      if (!Number.isInteger(from[at])) points[at] = -innerPoints.push({ edge: edges[at], at: from[at] });
      else if (!Number.isInteger(to[before])) points[at] = -innerPoints.push({ edge: edges[before], at: to[before] });
      else points[at] = complex.edgeEnds(edges[at])[from[at] | 0];
      if (!isSharp[at]) sectors.touch(at, edges[at], from[at]);
      if (!isSharp[before]) sectors.touch(at, edges[before], to[before]);
    }
  }
  return { sideCounts, faces, isPartial, edges, from, to, isSharp, points, innerPoints, sectors: sectors.finish() };
}

/** Unites the corners that touch a smooth edge at the same place. */
class SectorFinder {
  private readonly parents: Int32Array;
  private readonly atEnds: Int32Array;
  private readonly inside = new Map<number, number>();

  constructor(edgeCount: number, cornerCount: number, memory: Memory) {
    this.parents = memory.ints(cornerCount);
    for (let corner = 0; corner < cornerCount; corner++) this.parents[corner] = corner;
    this.atEnds = memory.ints(2 * edgeCount).fill(-1);
  }

  touch(corner: number, edge: number, at: number): void {
    const isEnd = at === 0 || at === 1;
    const other = isEnd ? this.atEnds[2 * edge + (at | 0)] : (this.inside.get(edge + at) ?? -1);
    if (other >= 0) this.parents[this.find(corner)] = this.find(other);
    else if (isEnd) this.atEnds[2 * edge + (at | 0)] = corner;
    else this.inside.set(edge + at, corner);
  }

  finish(): Int32Array {
    for (let corner = 0; corner < this.parents.length; corner++) this.parents[corner] = this.find(corner);
    return this.parents;
  }

  private find(start: number): number {
    const { parents } = this;
    let corner = start;
    for (; parents[corner] !== corner; corner = parents[corner]) parents[corner] = parents[parents[corner]];
    return corner;
  }
}
