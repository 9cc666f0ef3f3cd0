import { nextCorner, sidesOf, turnLeft, turnRight } from '../mesh/topology';
import type { Stencils } from '../numerics/stencils';
import type { Level } from './level';
import type { PlacedLevel } from './refine';
import type { Blending, Weighting } from './schemes/scheme';
import type { Split } from './split';

/**
 * The rows of a step that a scheme's `tuning` changes. Each method adds the terms of one row, or adds nothing and says
 * so, where the ordinary rule holds.
 */
export interface TunedRows {
  /** For each face, the point that the ordinary rules take as its new one, counted from the child's first. */
  readonly wings: Int32Array;
  addFace(face: number): boolean;
  /** @param share the part of the point that follows the smooth rule; the rest is the midpoint */
  addEdge(corner: number, share: number): boolean;
  /** Adds `share` of the smooth rule's terms for everything but the vertex itself, and returns their total weight. */
  addNeighbours(corner: number, share: number): number | undefined;
}

/** May append rows that the step needs before the child's own. */
export function tunedRowsOf(parent: PlacedLevel, children: Split, rows: Stencils): TunedRows | undefined {
  const { tuned, rules } = parent.level;
  const { tuning } = rules.scheme;
  if (!tuned || !tuning) return undefined;
  if (tuning.kind === 'weighting') return new WeightedRows(parent, children, rows, tuning);
  return rules.delay === 0 ? new BlendedRows(parent, children, rows, tuning) : undefined;
}

/** Face points and edge points are means in which each vertex counts by its valence. */
class WeightedRows implements TunedRows {
  readonly wings: Int32Array;
  private readonly level: Level;
  private readonly parentBase: number;
  private readonly childBase: number;

  constructor(
    parent: PlacedLevel,
    children: Split,
    private readonly rows: Stencils,
    private readonly weighting: Weighting,
  ) {
    this.wings = children.facePoint;
    this.level = parent.level;
    this.parentBase = parent.base;
    this.childBase = rows.pointCount;
  }

  addFace(face: number): boolean {
    const { faceOffsets, cornerVertex } = this.level.topology;
    let total = 0;
    for (let at = faceOffsets[face]; at < faceOffsets[face + 1]; at++) total += this.vertexWeight(at);
    for (let at = faceOffsets[face]; at < faceOffsets[face + 1]; at++) {
      this.rows.add(this.parentBase + cornerVertex[at], this.vertexWeight(at) / total);
    }
    return true;
  }

  addEdge(corner: number, share: number): boolean {
    const { twin, cornerVertex } = this.level.topology;
    const unit = share / this.edgeTotal(corner);
    for (let side = 0, at = corner; side < 2; side++, at = twin[corner]) {
      this.rows.add(this.facePoint(at), unit * this.faceWeight(at));
      this.rows.add(this.parentBase + cornerVertex[at], unit * this.vertexWeight(at) + (1 - share) / 2);
    }
    return true;
  }

  /** The mean of the new edge points, as the smooth rule has them, plus `lift` of the offset from the face points. */
  addNeighbours(corner: number, share: number): number | undefined {
    const { level, rows } = this;
    const { topology } = level;
    const vertex = topology.cornerVertex[corner];
    const valence = level.faceCounts[vertex];
    if (valence !== 4 && level.tunedValence(vertex) === 0) return undefined;
    const { lift } = this.weighting.weights(valence);
    let spent = 0;
    let total = this.edgeTotal(corner);
    for (let k = 0, spoke = corner; k < valence; k++) {
      const [next, far] = [turnLeft(topology, spoke), nextCorner(topology, spoke)];
      const nextTotal = this.edgeTotal(next);
      const edge = (share * this.vertexWeight(far)) / total / valence;
      const face = (share * (this.faceWeight(spoke) * (1 / total + 1 / nextTotal) - lift)) / valence;
      rows.add(this.parentBase + topology.cornerVertex[far], edge);
      rows.add(this.facePoint(spoke), face);
      spent += edge + face;
      spoke = next;
      total = nextTotal;
    }
    return spent;
  }

  private vertexWeight(corner: number): number {
    const valence = this.level.tunedValence(this.level.topology.cornerVertex[corner]);
    return valence === 0 ? 1 : this.weighting.weights(valence).weight;
  }

  /** A new face point counts as the vertex that it becomes. */
  private faceWeight(corner: number): number {
    const { topology } = this.level;
    return this.weighting.weights(sidesOf(topology, topology.cornerFace[corner])).weight;
  }

  private edgeTotal(corner: number): number {
    const twin = this.level.topology.twin[corner];
    return this.vertexWeight(corner) + this.vertexWeight(twin) + this.faceWeight(corner) + this.faceWeight(twin);
  }

  private facePoint(corner: number): number {
    return this.childBase + this.wings[this.level.topology.cornerFace[corner]];
  }
}

/**
 * The face points round a vertex are mixed with their neighbours, and its own edges take their points from those. All
 * else uses the plain face points, which are written ahead of the child's. Each face has one tuned vertex at most.
 */
class BlendedRows implements TunedRows {
  readonly wings: Int32Array;
  private readonly level: Level;
  private readonly parentBase: number;
  private readonly childBase: number;
  /** For each face with a blended point, its corner at the vertex. */
  private readonly centres = new Map<number, number>();
  private readonly plainPoints = new Map<number, number>();

  constructor(
    parent: PlacedLevel,
    private readonly children: Split,
    private readonly rows: Stencils,
    private readonly blending: Blending,
  ) {
    const { topology } = (this.level = parent.level);
    const { cornerVertex, cornerFace } = topology;
    this.parentBase = parent.base;
    for (let corner = 0; corner < cornerVertex.length; corner++) {
      if (!this.blends(cornerVertex[corner]) || children.facePoint[cornerFace[corner]] < 0) continue;
      this.centres.set(cornerFace[corner], corner);
      for (const at of [turnRight(topology, corner), corner, turnLeft(topology, corner)]) this.plainPoint(at);
    }
    this.childBase = rows.pointCount;
    this.wings = rows.memory.ints(topology.faceCount);
    this.wings.set(children.facePoint);
    for (const [face, point] of this.plainPoints) this.wings[face] = point - this.childBase;
  }

  addFace(face: number): boolean {
    const corner = this.centres.get(face);
    if (corner === undefined) return false;
    const { topology, faceCounts } = this.level;
    const share = this.blending.share(faceCounts[topology.cornerVertex[corner]]);
    this.rows.add(this.plainPoint(corner), share);
    this.rows.add(this.plainPoint(turnRight(topology, corner)), (1 - share) / 2);
    this.rows.add(this.plainPoint(turnLeft(topology, corner)), (1 - share) / 2);
    return true;
  }

  /** An edge at a vertex that blends is smooth. */
  addEdge(corner: number): boolean {
    const { twin, cornerVertex, cornerFace } = this.level.topology;
    if (!this.blends(cornerVertex[corner]) && !this.blends(cornerVertex[twin[corner]])) return false;
    for (const at of [corner, twin[corner]]) {
      this.rows.add(this.childBase + this.children.facePoint[cornerFace[at]], 1 / 4);
      this.rows.add(this.parentBase + cornerVertex[at], 1 / 4);
    }
    return true;
  }

  addNeighbours(): undefined {
    return undefined;
  }

  /** Finite sharpness holds the blend off until it has decayed. */
  private blends(vertex: number): boolean {
    const { level } = this;
    return level.tunedValence(vertex) > 0 && level.sharpEdges[vertex] === 0 && level.vertexSharpness[vertex] === 0;
  }

  /** The centroid of the corner's quad. */
  private plainPoint(corner: number): number {
    const { rows } = this;
    const { cornerFace, faceOffsets, cornerVertex } = this.level.topology;
    const face = cornerFace[corner];
    let point = this.plainPoints.get(face);
    if (point === undefined) {
      rows.reserve(1, 4);
      for (let k = 0; k < 4; k++) rows.add(this.parentBase + cornerVertex[faceOffsets[face] + k], 1 / 4);
      this.plainPoints.set(face, (point = rows.endRow()));
    }
    return point;
  }
}
