import { endOfEdge, fanOf, turnRight } from '../../mesh/topology';
import { IntList } from '../../numerics/grow';
import type { Level } from '../level';
import type { PlacedLevel } from '../refine';
import { ringOf } from '../sector';
import { type VertexLimit, vertexLimit } from '../vertex-limit';
import { MASK_COUNT, MASK_POINTS, MASK_ROW, MASK_VERTEX } from './assembly/records';

/** Rows of the weight table, and which entries of a list of vertices they apply to. */
interface Mask {
  readonly row: number;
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

/** Plans the vertices that lie on no polynomial patch. Vertices with like surroundings share their weights. */
export class MaskPlanner {
  readonly records = new IntList();
  readonly weights: number[] = [];
  private readonly known = new MaskTree();

  add({ level, base }: PlacedLevel, corner: number, output: number): void {
    const { vertices, mask } = this.maskAt(level, corner);
    const at = this.records.extend(MASK_POINTS + mask.picks.length);
    const record = this.records.values;
    record[at + MASK_VERTEX] = output;
    record[at + MASK_ROW] = mask.row;
    record[at + MASK_COUNT] = mask.picks.length;
    for (let i = 0; i < mask.picks.length; i++) record[at + MASK_POINTS + i] = base + vertices[mask.picks[i]];
  }

  private maskAt(level: Level, corner: number): { vertices: readonly number[]; mask: Mask } {
    const { topology } = level;
    const vertex = topology.cornerVertex[corner];
    const fan = fanOf(topology, corner);
    if (fan.length < level.faceCounts[vertex] || level.onOddFace?.[vertex]) {
      const limit = vertexLimit(level, corner);
      return { vertices: Array.from(limit.vertices), mask: this.store(limit, (entry) => entry) };
    }

    const isClosed = turnRight(topology, fan[0]) >= 0;
    const ring = ringOf(level, fan, isClosed);
    const tree = this.treeOf(level, fan, isClosed ? -1 : fan.indexOf(corner));
    if (tree.mask) return { vertices: ring, mask: tree.mask };
    const limit = vertexLimit(level, corner);
    const places = new Map(ring.map((point, place) => [point, place]));
    const mask = this.store(limit, (entry) => places.get(limit.vertices[entry]) ?? 0);
    // A ring that repeats a point has merged weights, which would be wrong for any other.
    if (places.size === ring.length) tree.mask = mask;
    return { vertices: ring, mask };
  }

  private treeOf(level: Level, fan: readonly number[], place: number): MaskTree {
    const { topology, halves } = level;
    const vertex = topology.cornerVertex[fan[0]];
    let tree = this.known.follow(fan.length).follow(place).follow(level.vertexSharpness[vertex]);
    if (level.sharpEdges[vertex] === 0) return tree;
    for (const corner of fan) {
      const edge = topology.cornerEdge[corner];
      tree = tree.follow(level.edgeSharpness[edge]);
      if (halves) tree = tree.follow(halves[2 * edge + 1 - endOfEdge(topology, corner)]);
    }
    return tree;
  }

  private store({ position, along, across }: VertexLimit, placeOf: (entry: number) => number): Mask {
    const row = this.weights.length / 3;
    const picks: number[] = [];
    for (let entry = 0; entry < position.length; entry++) {
      if (position[entry] === 0 && along[entry] === 0 && across[entry] === 0) continue;
      this.weights.push(position[entry], along[entry], across[entry]);
      picks.push(placeOf(entry));
    }
    return { row, picks };
  }
}
