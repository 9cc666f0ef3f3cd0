import { nextCorner, previousCorner, sidesOf, turnLeft } from '../mesh/topology';
import type { Memory } from '../numerics/memory';
import { Stencils } from '../numerics/stencils';
import type { Task } from '../numerics/task';
import type { Points } from '../numerics/vector';
import type { Level } from './level';
import type { PiecewiseRules, RingWeights } from './schemes/scheme';
import { CORNER, CREASE, decay, SMOOTH, vertexRule, type VertexRule } from './sharpness';
import { type Split, split } from './split';
import { type TunedRows, tunedRowsOf } from './tuned-rows';
import { CONE, DART, EXTRAORDINARY } from './vertex-kinds';

/** A level together with the place of its points in some stencils: vertex i is point `base + i`. */
export interface PlacedLevel {
  readonly level: Level;
  readonly base: number;
}

export type Refinement = Split & PlacedLevel;

/**
 * One step of subdivision. Appends a row to `stencils` for each new vertex. Sharp and smooth rules are blended as in
 * OpenSubdiv (after DeRose, Kass and Truong 1998).
 *
 * @param selected see `split`
 */
export function refine(parent: PlacedLevel, stencils: Stencils, selected?: Uint8Array): Refinement {
  if (parent.level.rules.scheme.dual) throw new Error('A dual scheme has no points at vertices; see dual/step.ts.');
  const children = split(parent.level, stencils.memory, selected);
  const tuned = tunedRowsOf(parent, children, stencils);
  const base = stencils.pointCount;
  const { vertexCount, cornerVertex } = children.child.topology;
  // Face points take a term per corner, smooth vertices two per child face, and nothing else takes over six.
  stencils.reserve(vertexCount, parent.level.topology.cornerVertex.length + cornerVertex.length + 6 * vertexCount);
  const writer = new RowWriter(parent, children, stencils, tuned);
  writer.writeFacePoints();
  writer.writeEdgePoints();
  writer.writeVertexPoints();
  return { ...children, level: children.child, base };
}

export function refineUniformly(
  base: Level,
  start: Points,
  levels: number,
  task: Task,
): { level: Level; points: Points } {
  let level = base;
  let points = start;
  for (let step = 0; step < levels; step++) {
    task.step('Subdividing', 4 ** (step - levels));
    const stencils = new Stencils(level.topology.vertexCount);
    const child = refine({ level, base: 0 }, stencils);
    level = child.level;
    points = stencils.apply(points).subarray(3 * child.base);
  }
  return { level, points };
}

/** The sharp edges at each vertex, before and after the step. */
interface SharpSpokes {
  /** The far ends of the first two. */
  readonly ends: Int32Array;
  readonly nextEnds: Int32Array;
  readonly nextCounts: Int32Array;
  /** The sum of the sharpness, and the number, of those that turn smooth in this step. */
  readonly fadingSums: Float64Array;
  readonly fadingCounts: Int32Array;
}

function sharpSpokesOf(level: Level, memory: Memory): SharpSpokes {
  const { vertexCount, edgeVertices } = level.topology;
  const ends = memory.ints(2 * vertexCount);
  const nextEnds = memory.ints(2 * vertexCount);
  const nextCounts = memory.ints(vertexCount);
  const fadingSums = memory.floats(vertexCount);
  const fadingCounts = memory.ints(vertexCount);
  for (let end = 0; end < edgeVertices.length; end++) {
    const sharpness = level.edgeSharpness[end >> 1];
    if (sharpness === 0) continue;
    const vertex = edgeVertices[end];
    const far = edgeVertices[end ^ 1];
    ends[2 * vertex + ((nextCounts[vertex] + fadingCounts[vertex]) & 1)] = far;
    if (level.halfSharpness(end) > 0) nextEnds[2 * vertex + (nextCounts[vertex]++ & 1)] = far;
    else {
      fadingSums[vertex] += sharpness;
      fadingCounts[vertex]++;
    }
  }
  return { ends, nextEnds, nextCounts, fadingSums, fadingCounts };
}

class RowWriter {
  private readonly level: Level;
  private readonly parentBase: number;
  private readonly childBase: number;
  private readonly wings: Int32Array;
  private readonly weightsByValence: RingWeights[] = [];

  constructor(
    parent: PlacedLevel,
    private readonly children: Split,
    private readonly rows: Stencils,
    private readonly tuned: TunedRows | undefined,
  ) {
    this.wings = tuned ? tuned.wings : children.facePoint;
    this.level = parent.level;
    this.parentBase = parent.base;
    this.childBase = rows.pointCount;
  }

  writeFacePoints(): void {
    const { rows, parentBase } = this;
    const { faceOffsets, cornerVertex } = this.level.topology;
    const { facePoint } = this.children;
    for (let face = 0; face < facePoint.length; face++) {
      if (facePoint[face] < 0) continue;
      if (this.tuned?.addFace(face)) {
        rows.endRow();
        continue;
      }
      const weight = 1 / (faceOffsets[face + 1] - faceOffsets[face]);
      for (let corner = faceOffsets[face]; corner < faceOffsets[face + 1]; corner++) {
        rows.add(parentBase + cornerVertex[corner], weight);
      }
      rows.endRow();
    }
  }

  writeEdgePoints(): void {
    const { level, rows, parentBase } = this;
    const { topology, rules } = level;
    const { edgePoint } = this.children;
    const edgeCorner = lastIndexOfEach(topology.cornerEdge, topology.edgeCount, rows.memory);
    const regularWing = rules.scheme.wingWeight(rules.scheme.sides, rules.scheme.sides, rules.triangleRule);
    for (let edge = 0; edge < edgePoint.length; edge++) {
      if (edgePoint[edge] < 0) continue;
      let sharpness = level.edgeSharpness[edge];
      if (sharpness === Infinity && level.kinds) {
        if (this.writePiecewiseEdgePoint(edge)) continue;
        sharpness = 0;
      }
      const staysSharp = sharpness > 0 && level.halfSharpness(2 * edge) > 0 && level.halfSharpness(2 * edge + 1) > 0;
      if (!staysSharp && this.tuned?.addEdge(edgeCorner[edge], 1 - sharpness)) {
        rows.endRow();
        continue;
      }
      let wing = 0;
      if (!staysSharp) {
        const left = edgeCorner[edge];
        const right = topology.twin[left];
        wing = regularWing;
        if (level.onOddFace) {
          const leftSides = sidesOf(topology, topology.cornerFace[left]);
          wing = rules.scheme.wingWeight(leftSides, sidesOf(topology, topology.cornerFace[right]), rules.triangleRule);
        }
        // Under Chaikin's rule the sharpness may exceed 1 here. OpenSubdiv then extrapolates, and so do we.
        wing *= 1 - sharpness;
        rows.add(this.wingPoint(left), wing);
        rows.add(this.wingPoint(right), wing);
      }
      rows.add(parentBase + topology.edgeVertices[2 * edge], 0.5 - wing);
      rows.add(parentBase + topology.edgeVertices[2 * edge + 1], 0.5 - wing);
      rows.endRow();
    }
  }

  writeVertexPoints(): void {
    const { level, rows } = this;
    const { vertexPoint } = this.children;
    const vertexCorner = lastIndexOfEach(level.topology.cornerVertex, level.topology.vertexCount, rows.memory);
    const { ends, nextEnds, nextCounts, fadingSums, fadingCounts } = sharpSpokesOf(level, rows.memory);
    for (let vertex = 0; vertex < vertexPoint.length; vertex++) {
      if (vertexPoint[vertex] < 0) continue;
      const sharpness = level.vertexSharpness[vertex];
      const rule = vertexRule(sharpness, level.sharpEdges[vertex]);
      const nextRule = rule === SMOOTH ? SMOOTH : vertexRule(decay(sharpness), nextCounts[vertex]);
      let share = 1;
      let spent = 0;
      if (nextRule !== rule) {
        const isFading = sharpness > 0 && decay(sharpness) === 0;
        const sum = fadingSums[vertex] + (isFading ? sharpness : 0);
        share = Math.min(1, sum / (fadingCounts[vertex] + Number(isFading)));
        if (share < 1) spent += this.addNeighbours(nextRule, vertex, vertexCorner[vertex], nextEnds, 1 - share);
      }
      spent += this.addNeighbours(rule, vertex, vertexCorner[vertex], ends, share);
      rows.add(this.parentBase + vertex, 1 - spent);
      rows.endRow();
    }
  }

  /** For an infinitely sharp edge. Writes nothing and returns false if it ends in a dart, where the smooth rule holds. */
  private writePiecewiseEdgePoint(edge: number): boolean {
    const { level, rows, parentBase } = this;
    const start = level.topology.edgeVertices[2 * edge];
    const end = level.topology.edgeVertices[2 * edge + 1];
    if (level.kindOf(start) === DART || level.kindOf(end) === DART) return false;
    const shift = (level.rules.scheme.piecewise as PiecewiseRules).extraordinaryEnd - 0.5;
    const lean = Number(level.kindOf(start) === EXTRAORDINARY) - Number(level.kindOf(end) === EXTRAORDINARY);
    rows.add(parentBase + start, 0.5 + lean * shift);
    rows.add(parentBase + end, 0.5 - lean * shift);
    rows.endRow();
    return true;
  }

  private wingPoint(corner: number): number {
    const { topology, rules } = this.level;
    return rules.scheme.sides === 4
      ? this.childBase + this.wings[topology.cornerFace[corner]]
      : this.parentBase + topology.cornerVertex[previousCorner(topology, corner)];
  }

  /** Adds `share` of a rule's terms for everything but the vertex itself, and returns their total weight. */
  private addNeighbours(rule: VertexRule, vertex: number, corner: number, ends: Int32Array, share: number): number {
    const { level, rows, parentBase } = this;
    if (rule === CORNER) return 0;
    if (rule === CREASE) {
      rows.add(parentBase + ends[2 * vertex], share / 8);
      rows.add(parentBase + ends[2 * vertex + 1], share / 8);
      return share / 4;
    }
    const spent = this.tuned?.addNeighbours(corner, share);
    if (spent !== undefined) return spent;
    const { topology } = level;
    const valence = level.faceCounts[vertex];
    const { scheme } = level.rules;
    const { edge, face } =
      scheme.piecewise && level.kindOf(vertex) === CONE
        ? scheme.piecewise.cone.vertexWeights(valence)
        : (this.weightsByValence[valence] ??= scheme.vertexWeights(valence));
    for (let k = 0, spoke = corner; k < valence; k++, spoke = turnLeft(topology, spoke)) {
      rows.add(parentBase + topology.cornerVertex[nextCorner(topology, spoke)], share * edge);
      if (face !== 0) rows.add(this.wingPoint(spoke), share * face);
    }
    return share * valence * (edge + face);
  }
}

function lastIndexOfEach(values: Int32Array, valueCount: number, memory: Memory): Int32Array {
  const indices = memory.ints(valueCount);
  for (let index = 0; index < values.length; index++) indices[values[index]] = index;
  return indices;
}
