import type { Cage } from '../../mesh/cage';
import {
  type EdgeMarks,
  type Fan,
  fanAt,
  markNetwork,
  OFF,
  ON,
  sectorsOf,
  type Spoke,
} from '../../mesh/schemes/lofted-marks';
import { resolveTags } from '../../mesh/tags';
import { cachedByTopology, nextCorner, previousCorner, sidesOf } from '../../mesh/topology';
import { baseLevelOf, type Level } from '../level';
import { jointRuleOf } from './joint-rule';
import { type Row, rowOfPoint, type Station } from './network-step';

/** The traits of a vertex on the network. One with none is plain. */
export const JOINT = 1;
/** Catmull and Clark's rules never keep the curves here. */
export const SINGULAR = 2;
/** They do not yet, because of a neighbour, a face that is no quad or a sharpness that has still to fade. */
export const UNSETTLED = 4;

/** A level with a network on its edges. In a part of a mesh, every vertex that lacks some of its faces counts as plain. */
export class LoftedLevel {
  /** For each vertex on the network, one of its corners. */
  readonly cornerAt = new Map<number, number>();
  private readonly fans = new Map<number, Fan>();

  constructor(
    readonly level: Level,
    readonly marks: EdgeMarks,
    readonly traits: Uint8Array,
  ) {
    const { cornerVertex } = level.topology;
    for (let corner = cornerVertex.length - 1; corner >= 0; corner--) {
      if (marks.leaving[corner] !== OFF || marks.arriving[corner] !== OFF)
        this.cornerAt.set(cornerVertex[corner], corner);
    }
  }

  fan(vertex: number): Fan {
    let fan = this.fans.get(vertex);
    if (!fan) this.fans.set(vertex, (fan = this.fanFrom(this.cornerAt.get(vertex) as number)));
    return fan;
  }

  fanFrom(corner: number): Fan {
    return fanAt(this.level.topology, this.marks, this.level.edgeSharpness, corner);
  }

  /** The edges of the network at any vertex. */
  spokes(vertex: number): Spoke[] {
    return this.cornerAt.has(vertex) ? this.fan(vertex).spokes.filter(({ mark }) => mark !== OFF) : [];
  }

  isJoint(vertex: number): boolean {
    return (this.traits[vertex] & JOINT) > 0;
  }

  /** True when the step of the vertex, and of the network next to it, is not Catmull and Clark's. */
  isSpecial(vertex: number): boolean {
    return this.traits[vertex] > JOINT;
  }

  /** True at a special vertex and at its neighbours along the network. */
  isAffected(vertex: number): boolean {
    return this.isSpecial(vertex) || this.spokes(vertex).some(({ far }) => this.isSpecial(far));
  }

  /** False when the surface over the face is that of Catmull and Clark. */
  affectsFace(face: number): boolean {
    const { faceOffsets, cornerVertex } = this.level.topology;
    return cornerVertex.subarray(faceOffsets[face], faceOffsets[face + 1]).some((vertex) => this.isAffected(vertex));
  }

  station(vertex: number): Station {
    const neighbours = this.spokes(vertex).map(({ far }) => far);
    if (!this.isJoint(vertex)) return { neighbours };
    return { neighbours, rule: jointRuleOf(this.fan(vertex), this.level.isPinned(vertex)) };
  }

  /** Sets the traits of a vertex on the network from its own faces, and from whether other traits lie too near. */
  classify(vertex: number, isJoint: boolean, isCrowded: boolean): void {
    const isSingular = !isRegular(this.fan(vertex), isJoint, this.level.isPinned(vertex));
    const isUnsettled = isCrowded || !this.level.isSettled(vertex);
    this.traits[vertex] = (isJoint ? JOINT : 0) | (isSingular ? SINGULAR : 0) | (isUnsettled ? UNSETTLED : 0);
  }

  /** The row of M: the network's point at a vertex (Schaefer, Warren and Zorin 2004, section 5.1). The vertex is first. */
  networkRow(vertex: number): Row {
    if (this.level.isPinned(vertex)) return rowOfPoint(vertex);
    const { spokes } = this.fan(vertex);
    const ends = (some: readonly Spoke[]): number[] => some.map(({ far }) => far);
    const creases = ends(spokes.filter(({ sharp }) => sharp));
    // Where a crease passes through a joint, the cage keeps its B-spline points, and the network has the limit (section 3).
    if (creases.length > 0) return this.isJoint(vertex) ? rowOfMeans(vertex, [[creases, 1 / 3]]) : rowOfPoint(vertex);
    if (this.isJoint(vertex)) {
      const diagonals = spokes.map(({ corner }): Share => [this.acrossFace(corner), 1 / (9 * spokes.length)]);
      return rowOfMeans(vertex, [[ends(spokes), 4 / 9], ...diagonals]);
    }
    const [first, second] = spokes.flatMap(({ mark }, place) => (mark === OFF ? [] : place));
    return rowOfMeans(vertex, [
      [ends(spokes.slice(first + 1, second)), 1 / 6],
      [ends([...spokes.slice(second + 1), ...spokes.slice(0, first)]), 1 / 6],
    ]);
  }

  /** The same for the far end of a spoke, which needs no other faces than the spoke's if it is plain. */
  networkRowBeyond({ far, sharp, corner, farCorner }: Spoke): Row {
    if (this.traits[far] !== 0) return this.networkRow(far);
    if (sharp) return rowOfPoint(far);
    const { topology } = this.level;
    const sides = [nextCorner(topology, farCorner), previousCorner(topology, topology.twin[corner])];
    return rowOfMeans(far, [[sides.map((side) => topology.cornerVertex[side]), 1 / 3]]);
  }

  /** The vertices of a face that are no neighbours of a corner. In a triangle the neighbours have to do. */
  private acrossFace(corner: number): number[] {
    const { topology } = this.level;
    const sides = sidesOf(topology, topology.cornerFace[corner]);
    const others: number[] = [];
    for (let at = nextCorner(topology, corner); at !== corner; at = nextCorner(topology, at)) {
      others.push(topology.cornerVertex[at]);
    }
    return sides === 3 ? others : others.slice(1, -1);
  }
}

/** Some vertices, and the weight of their mean. */
type Share = readonly [vertices: readonly number[], weight: number];

function rowOfMeans(vertex: number, shares: readonly Share[]): Row {
  return {
    indices: [vertex, ...shares.flatMap(([vertices]) => vertices)],
    weights: [
      shares.reduce((rest, [, weight]) => rest - weight, 1),
      ...shares.flatMap(([vertices, weight]) => vertices.map(() => weight / vertices.length)),
    ],
  };
}

/** True when Catmull and Clark's step among quads is also the network's. */
function isRegular(fan: Fan, isJoint: boolean, isPinned: boolean): boolean {
  const { spokes } = fan;
  if (isPinned) return spokes.every(({ mark, sharp }) => mark === (sharp ? ON : OFF));
  if (spokes.some(({ sharp }) => sharp)) {
    const isBare = (sector: number[]): boolean => sector.slice(1, -1).every((place) => spokes[place].mark === OFF);
    return sectorsOf(fan).every((sector) => sector.length === 3 || isBare(sector));
  }
  return spokes.length === 4 && (!isJoint || spokes.every(({ mark }) => mark === ON || mark === ON + 2));
}

/** Level 0 of a usable cage. */
export const loftedLevelOf: (cage: Cage) => LoftedLevel = cachedByTopology((cage) => {
  const marks = markNetwork(cage, resolveTags(cage));
  const lofted = new LoftedLevel(baseLevelOf(cage), marks, new Uint8Array(marks.joints.length));
  const vertices = [...lofted.cornerAt.keys()];
  for (const vertex of vertices) lofted.classify(vertex, marks.joints[vertex] > 0, false);
  const crowds = (joint: number, near: number): boolean =>
    lofted.traits[near] !== 0 || lofted.spokes(near).some(({ far }) => far !== joint && lofted.isJoint(far));
  for (const vertex of vertices) {
    if (lofted.isJoint(vertex) && lofted.spokes(vertex).some(({ far }) => crowds(vertex, far)))
      lofted.traits[vertex] |= UNSETTLED;
  }
  return lofted;
});
