import { endOfEdge, fanOf, nextCorner, turnLeft, turnRight } from '../../mesh/topology';
import { IntList } from '../../numerics/grow';
import type { Memory } from '../../numerics/memory';
import type { Level } from '../level';
import type { PlacedLevel } from '../refine';
import { ringOf } from '../sector';
import { type VertexLimit, vertexLimit } from '../vertex-limit';
import { MASK_COUNT, MASK_POINTS, MASK_VERTEX, MASK_WEIGHTS } from './assembly/records';

/** A run of the weight table, and which entries of a list of vertices it applies to. */
interface Mask {
  readonly start: number;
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
  readonly records: IntList;
  private readonly known = new MaskTree();
  /** The masks of vertices without any sharp feature, by valence. */
  private readonly smooth: Mask[] = [];

  /** @param weights the table to add to */
  constructor(private readonly weights: number[], memory: Memory) {
 this.records = new IntList(memory);
}

  add({ level, base }: PlacedLevel, corner: number, output: number): void {
    const { topology, rules } = level;
    const { cornerVertex } = topology;
    const vertex = cornerVertex[corner];
    if (level.sharpEdges[vertex] > 0 || level.vertexSharpness[vertex] > 0 || level.onOddFace?.[vertex]) {
      const { vertices, mask } = this.maskAt(level, corner);
      let at = this.begin(mask, output);
      for (const pick of mask.picks) this.records.values[at++] = base + vertices[pick];
      return;
    }
    // Most vertices are like this, so their ring goes straight into the record.
    const valence = level.faceCounts[vertex];
    let at = this.begin((this.smooth[valence] ??= this.store(vertexLimit(level, corner), (entry) => entry)), output);
    const record = this.records.values;
    record[at++] = base + vertex;
    for (let k = 0, spoke = corner; k < valence; k++, spoke = turnLeft(topology, spoke)) {
      const next = nextCorner(topology, spoke);
      record[at++] = base + cornerVertex[next];
      if (rules.scheme.sides === 4) record[at++] = base + cornerVertex[nextCorner(topology, next)];
    }
  }

  /** Starts a record, and returns where its points go. */
  private begin(mask: Mask, output: number): number {
    const at = this.records.extend(MASK_POINTS + mask.picks.length);
    const record = this.records.values;
    record[at + MASK_VERTEX] = output;
    record[at + MASK_WEIGHTS] = mask.start;
    record[at + MASK_COUNT] = mask.picks.length;
    return at + MASK_POINTS;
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
    for (const corner of fan) {
      const edge = topology.cornerEdge[corner];
      tree = tree.follow(level.edgeSharpness[edge]);
      if (halves) tree = tree.follow(halves[2 * edge + 1 - endOfEdge(topology, corner)]);
    }
    return tree;
  }

  private store({ position, along, across }: VertexLimit, placeOf: (entry: number) => number): Mask {
    const start = this.weights.length;
    const picks: number[] = [];
    for (let entry = 0; entry < position.length; entry++) {
      this.weights.push(position[entry], along[entry], across[entry]);
      picks.push(placeOf(entry));
    }
    return { start, picks };
  }
}
