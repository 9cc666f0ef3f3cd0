import { endOfEdge, fanOf, turnRight } from '../../mesh/topology';
import type { Level } from '../level';
import type { Scheme } from '../schemes/scheme';
import { ringOf } from '../sector';
import { type VertexLimit, vertexLimit } from '../vertex-limit';

/** Limit weights, three for each entry that `picks` takes from a list of vertices. */
export interface Mask {
  readonly weights: readonly number[];
  readonly picks: readonly number[];
}

/** Masks filed under the sharpness round their vertex, one number at each depth. */
class MaskTree {
  mask: Mask | undefined;
  private readonly branches = new Map<number, MaskTree>();

  follow(key: number): MaskTree {
    let branch = this.branches.get(key);
    if (!branch) this.branches.set(key, (branch = new MaskTree()));
    return branch;
  }
}

/** About ten megabytes' worth. Beyond it the cache starts afresh. */
const MOST_ENTRIES = 30_000;

// Following a semi-sharp vertex to its end takes up to ten steps, so the result is kept for all cages.
const trees = new Map<Scheme, MaskTree>();
let entryCount = 0;

export function maskOf({ position, along, across }: VertexLimit, placeOf = (entry: number): number => entry): Mask {
  const entries = [...position.keys()];
  return { weights: entries.flatMap((k) => [position[k], along[k], across[k]]), picks: entries.map(placeOf) };
}

/** True when the limit at the vertex depends on more than its own ring. One more step ends that. */
export function isBesideBlend({ rules, besideTuned }: Level, vertex: number): boolean {
  return rules.delay === 0 && besideTuned?.[vertex] === 1;
}

/** The limit at a corner's vertex. Vertices with like surroundings get the same mask. */
export function ringMask(level: Level, corner: number): { vertices: ArrayLike<number>; mask: Mask } {
  const { topology } = level;
  const vertex = topology.cornerVertex[corner];
  const fan = fanOf(topology, corner);
  if (fan.length < level.faceCounts[vertex] || isBesideBlend(level, vertex)) {
    const limit = vertexLimit(level, corner);
    return { vertices: limit.vertices, mask: maskOf(limit) };
  }

  const isClosed = turnRight(topology, fan[0]) >= 0;
  const ring = ringOf(level, fan, isClosed);
  let tree = treeOf(level, fan, isClosed ? -1 : fan.indexOf(corner));
  if (level.kinds) for (const point of ring) tree = tree.follow(level.kindOf(point));
  if (level.tuned) {
    tree = tree.follow(level.rules.delay ?? 0);
    for (const point of ring) tree = tree.follow(level.tunedValence(point));
  }
  if (tree.mask) return { vertices: ring, mask: tree.mask };
  const limit = vertexLimit(level, corner);
  const places = new Map(ring.map((point, place) => [point, place]));
  const mask = maskOf(limit, (entry) => places.get(limit.vertices[entry]) ?? 0);
  // A ring that repeats a point has merged weights, which would be wrong for any other.
  if (places.size === ring.length) tree.mask = mask;
  entryCount += ring.length;
  return { vertices: ring, mask };
}

function treeOf(level: Level, fan: readonly number[], place: number): MaskTree {
  const { topology, halves, rules } = level;
  if (entryCount > MOST_ENTRIES) {
    trees.clear();
    entryCount = 0;
  }
  let tree = trees.get(rules.scheme);
  if (!tree) trees.set(rules.scheme, (tree = new MaskTree()));
  const vertex = topology.cornerVertex[fan[0]];
  tree = tree
    .follow(halves ? -fan.length : fan.length)
    .follow(place)
    .follow(level.vertexSharpness[vertex]);
  for (const corner of fan) {
    const edge = topology.cornerEdge[corner];
    tree = tree.follow(level.edgeSharpness[edge]);
    if (halves) tree = tree.follow(halves[2 * edge + 1 - endOfEdge(topology, corner)]);
  }
  return tree;
}
