import { OFF, ON, type Spoke } from '../../mesh/schemes/lofted-marks';
import type { Stencils } from '../../numerics/stencils';
import { refine, type Refinement } from '../refine';
import { LoftedLevel } from './lofted-level';
import { edgeRow, type Row, type Station, type Stations, vertexRow } from './network-step';

export interface LoftedStep {
  readonly refinement: Refinement;
  readonly child: LoftedLevel;
  /** The point of the stencils that each vertex of the child is. */
  readonly points: Int32Array;
}

/**
 * One step of lofted Catmull-Clark (Schaefer, Warren and Zorin 2004, equation 9): the usual step, after which the points
 * on the network are moved so that M gives the network's own step. Only those near special vertices have to move.
 *
 * @param stencils have the parent's vertices as their given points
 * @param selected as for `refine`. The vertices that `reachOf` names for them must have all their faces too.
 */
export function refineLofted(parent: LoftedLevel, stencils: Stencils, selected?: Uint8Array): LoftedStep {
  const refinement = refine({ level: parent.level, base: 0 }, stencils, selected);
  const { base, facePoint, edgePoint, vertexPoint } = refinement;
  const onNetwork = [...parent.cornerAt.keys()].filter((vertex) => vertexPoint[vertex] >= 0);
  const child = inheritNetwork(parent, refinement, onNetwork);
  const points = new Int32Array(child.level.topology.vertexCount).map((_, vertex) => base + vertex);
  const network = new NetworkPoints(parent, stencils);

  /** Places the first vertex of a row of M so that the row gives `target`, which is a row over the parent's network. */
  const solve = ({ indices, weights }: Row, target: Row): void => {
    points[indices[0]] = append(stencils, {
      indices: [...target.indices.map(network.pointOf), ...indices.slice(1).map((vertex) => points[vertex])],
      weights: [...target.weights, ...weights.slice(1).map((weight) => -weight)].map((weight) => weight / weights[0]),
    });
  };
  const { cornerFace, twin } = parent.level.topology;
  const rowOfMiddle = ({ edge, corner, sharp }: Spoke): Row => {
    if (sharp) return { indices: [edgePoint[edge]], weights: [1] };
    const sides = [corner, twin[corner]].map((side) => facePoint[cornerFace[side]]);
    return { indices: [edgePoint[edge], ...sides], weights: [2 / 3, 1 / 6, 1 / 6] };
  };

  const affected = onNetwork.filter((vertex) => parent.isAffected(vertex));
  for (const vertex of affected) {
    network.visit(vertex);
    for (const spoke of parent.spokes(vertex)) {
      const isPlaced = points[edgePoint[spoke.edge]] !== base + edgePoint[spoke.edge];
      if (!isPlaced) solve(rowOfMiddle(spoke), edgeRow(network.stations, vertex, spoke.far));
    }
  }
  for (const vertex of affected) solve(child.networkRow(vertexPoint[vertex]), vertexRow(network.stations, vertex));
  return { refinement, child, points };
}

/** A corner at each further vertex whose faces the step of the vertices at these corners depends on. */
export function reachOf(lofted: LoftedLevel, corners: readonly number[]): number[] {
  const { cornerVertex } = lofted.level.topology;
  const beyond = (corner: number): number[] =>
    lofted.fanFrom(corner).spokes.flatMap(({ mark, far, farCorner }) => (mark && lofted.traits[far] ? farCorner : []));
  const near = corners.filter((corner) => lofted.cornerAt.has(cornerVertex[corner])).flatMap(beyond);
  return [...near, ...near.filter((corner) => lofted.isJoint(cornerVertex[corner])).flatMap(beyond)];
}

function append(stencils: Stencils, { indices, weights }: Row): number {
  stencils.reserve(1, indices.length);
  indices.forEach((index, k) => stencils.add(index, weights[k]));
  return stencils.endRow();
}

/** The points q = M p, each added to the stencils when it is first needed. */
class NetworkPoints {
  private readonly known = new Map<number, Station>();
  private readonly spokeTo = new Map<number, Spoke>();
  private readonly points = new Map<number, number>();

  constructor(
    private readonly lofted: LoftedLevel,
    private readonly stencils: Stencils,
  ) {}

  /** Makes a vertex with all its faces known, and with it its neighbours. */
  visit(vertex: number): Station {
    let station = this.known.get(vertex);
    if (!station) {
      this.known.set(vertex, (station = this.lofted.station(vertex)));
      for (const spoke of this.lofted.spokes(vertex)) this.spokeTo.set(spoke.far, spoke);
    }
    return station;
  }

  readonly stations: Stations = (vertex) => (this.lofted.isJoint(vertex) ? this.visit(vertex) : this.known.get(vertex));

  readonly pointOf = (vertex: number): number => {
    let point = this.points.get(vertex);
    if (point === undefined) {
      const { lofted } = this;
      const spoke = this.spokeTo.get(vertex);
      point = append(this.stencils, spoke ? lofted.networkRowBeyond(spoke) : lofted.networkRow(vertex));
      this.points.set(vertex, point);
    }
    return point;
  };
}

function inheritNetwork(parent: LoftedLevel, refinement: Refinement, onNetwork: readonly number[]): LoftedLevel {
  const { level, cornerChild, vertexPoint } = refinement;
  const leaving = new Int32Array(level.topology.cornerVertex.length);
  const arriving = new Int32Array(leaving.length);
  cornerChild.forEach((face, corner) => {
    if (face < 0) return;
    leaving[4 * face] = parent.marks.leaving[corner];
    arriving[4 * face] = parent.marks.arriving[corner];
    if (leaving[4 * face] !== OFF) arriving[4 * face + 1] = ON;
    if (arriving[4 * face] !== OFF) leaving[4 * face + 3] = ON;
  });
  const child = new LoftedLevel(level, { leaving, arriving }, new Uint8Array(level.topology.vertexCount));
  for (const vertex of onNetwork) {
    if (parent.traits[vertex] === 0) continue;
    const isJoint = parent.isJoint(vertex);
    // Joints that were neighbours now share one, whose step is the mean of their rules.
    const isCrowded = isJoint && parent.spokes(vertex).some(({ far }) => parent.isJoint(far));
    child.classify(vertexPoint[vertex], isJoint, isCrowded);
  }
  return child;
}
