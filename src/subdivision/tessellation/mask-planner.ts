import { nextCorner, previousCorner, turnLeft } from '../../mesh/topology';
import { IntList } from '../../numerics/grow';
import type { Memory } from '../../numerics/memory';
import type { PlacedLevel } from '../refine';
import { PLAIN } from '../vertex-kinds';
import { vertexLimit } from '../vertex-limit';
import { MASK_COUNT, MASK_POINTS, MASK_VERTEX, MASK_WEIGHTS } from './assembly/records';
import { type Mask, maskOf, ringMask } from './ring-cache';

/** The vertex itself, and its two edges as the tangents. */
const FLAT_CORNER: Mask = { weights: [1, -1, -1, 0, 1, 0, 0, 0, 1], picks: [0, 1, 2] };

/** Plans the vertices that lie on no patch. Unless the scheme is linear, their faces must be of the regular size. */
export class MaskPlanner {
  readonly records: IntList;
  /** Where each mask starts in the weight table. */
  private readonly starts = new Map<Mask, number>();
  /** The masks of vertices without any sharp feature, by valence. */
  private readonly smooth: Mask[] = [];

  /** @param weights the table to add to */
  constructor(
    private readonly weights: number[],
    memory: Memory,
  ) {
    this.records = new IntList(memory);
  }

  add({ level, base }: PlacedLevel, corner: number, output: number): void {
    const { topology, rules } = level;
    const { cornerVertex } = topology;
    const vertex = cornerVertex[corner];
    if (rules.scheme.linear) {
      const at = this.begin(FLAT_CORNER, output);
      this.records.values[at] = base + vertex;
      this.records.values[at + 1] = base + cornerVertex[nextCorner(topology, corner)];
      this.records.values[at + 2] = base + cornerVertex[previousCorner(topology, corner)];
      return;
    }
    const isSpecial = level.kindOf(vertex) !== PLAIN || level.tunedValence(vertex) > 0 || level.besideTuned?.[vertex];
    if (level.sharpEdges[vertex] > 0 || level.vertexSharpness[vertex] > 0 || isSpecial) {
      const { vertices, mask } = ringMask(level, corner);
      let at = this.begin(mask, output);
      for (const pick of mask.picks) this.records.values[at++] = base + vertices[pick];
      return;
    }
    // Most vertices are like this, so their ring goes straight into the record.
    const valence = level.faceCounts[vertex];
    let at = this.begin((this.smooth[valence] ??= maskOf(vertexLimit(level, corner))), output);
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
    let start = this.starts.get(mask);
    if (start === undefined) {
      this.starts.set(mask, (start = this.weights.length));
      for (const weight of mask.weights) this.weights.push(weight);
    }
    const at = this.records.extend(MASK_POINTS + mask.picks.length);
    const record = this.records.values;
    record[at + MASK_VERTEX] = output;
    record[at + MASK_WEIGHTS] = start;
    record[at + MASK_COUNT] = mask.picks.length;
    return at + MASK_POINTS;
  }
}
