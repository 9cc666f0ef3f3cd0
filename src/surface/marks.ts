import type { Vector } from '../numerics/vector';
import { type Joints, jointsOf } from './joints';
import type { Surface } from './surface';

/** A point of the surface, as the first patch to ask for it evaluated it. */
export interface Mark {
  readonly index: number;
  readonly position: Vector;
  readonly normal: Vector;
}

/** Parameters are multiples of this. */
export const FINEST_STEP = 2 ** -24;

/** One number for a pair of parameters. */
export function parameterKey(u: number, v: number): number {
  return u + (2 * v) / FINEST_STEP;
}

/** The points chosen on a surface. They are told apart by topology, so sheets that touch are never welded. */
export class Marks {
  readonly joints: Joints;
  count = 0;
  private readonly atVertices = new Map<number, Mark>();
  private readonly onEdges = new Map<number, Map<number, Mark>>();
  private readonly inPatches = new Map<number, Map<number, Mark>>();

  constructor(private readonly surface: Surface) {
    this.joints = jointsOf(surface);
  }

  /** The side of the patch that a point lies on and how far along, or undefined inside. A corner starts its side. */
  sideAt(patch: number, u: number, v: number): [side: number, along: number] | undefined {
    const sides = this.joints.sideCounts[patch];
    if (v === 0 && u < 1) return [0, u];
    if (u === 0) return [sides - 1, 1 - v];
    if (sides === 3) return u + v === 1 ? [1, v] : undefined;
    if (v === 1) return [2, 1 - u];
    return u === 1 ? [1, v] : undefined;
  }

  find(patch: number, u: number, v: number): Mark | undefined {
    const [map, key] = this.placeOf(patch, u, v);
    return map.get(key);
  }

  mark(patch: number, u: number, v: number): Mark {
    const [map, key] = this.placeOf(patch, u, v);
    let mark = map.get(key);
    if (!mark) {
      const { position, normal } = this.surface.evaluate(patch, u, v);
      map.set(key, (mark = { index: this.count++, position, normal }));
    }
    return mark;
  }

  /** The index of the mark at each vertex of the surface, or -1. */
  vertexIndices(): Int32Array {
    return new Int32Array(this.surface.vertexCount).map((_, vertex) => this.atVertices.get(vertex)?.index ?? -1);
  }

  /** The indices of the marks inside each edge that borders a patch, in order. */
  edgeIndices(): Map<number, number[]> {
    const { edges, sideCounts } = this.joints;
    const inOrder = (edge: number): number[] =>
      [...(this.onEdges.get(edge) ?? [])].sort(([a], [b]) => a - b).map(([, mark]) => mark.index);
    const used = new Set(edges.filter((_, at) => at % 4 < sideCounts[at >> 2]));
    return new Map([...used].map((edge) => [edge, inOrder(edge)]));
  }

  private placeOf(patch: number, u: number, v: number): [Map<number, Mark>, number] {
    const onSide = this.sideAt(patch, u, v);
    if (!onSide) return [mapOf(this.inPatches, patch), parameterKey(u, v)];
    const { edges, from, to, points, innerPoints } = this.joints;
    const at = 4 * patch + onSide[0];
    if (onSide[1] > 0) return [mapOf(this.onEdges, edges[at]), from[at] + onSide[1] * (to[at] - from[at])];
    if (points[at] >= 0) return [this.atVertices, points[at]];
    const inner = innerPoints[-1 - points[at]];
    return [mapOf(this.onEdges, inner.edge), inner.at];
  }
}

function mapOf(maps: Map<number, Map<number, Mark>>, key: number): Map<number, Mark> {
  let map = maps.get(key);
  if (!map) maps.set(key, (map = new Map()));
  return map;
}
