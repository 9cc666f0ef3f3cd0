import type { Cage } from '../../mesh/cage';
import { edgesOfPath } from '../../mesh/cage-curves';
import { findEdge, nextCorner, previousCorner, type Topology, topologyOf, turnLeft } from '../../mesh/topology';
import { Stencils } from '../../numerics/stencils';
import { add, pointAt, type Points, scale, subtract, type Vector, weightedSum } from '../../numerics/vector';
import { baseLevelOf, type Level } from '../level';
import { refine } from '../refine';
import { type DirectedSpan, Span, type Station } from './spans';
import { stationsOf } from './stations';

/** A level, or a part of one, with its points and the curves on its edges. */
export interface Net {
  readonly level: Level;
  readonly points: Points;
  /** By the corner whose edge is on a curve. */
  readonly spans: ReadonlyMap<number, DirectedSpan>;
  /** 1 at the vertices on curves. */
  readonly onCurve: Uint8Array;
}

export interface ChildNet extends Net {
  /** The face at each corner of the parent, or -1. It has that corner's vertex first. */
  readonly cornerChild: Int32Array;
}

/** Level 0. The vertices on curves are placed by the curves, wherever the cage has them. */
export function baseNetOf(cage: Cage): Net {
  const topology = topologyOf(cage);
  const stations = stationsOf(cage);
  const spans = new Map<number, DirectedSpan>();
  cage.curves!.forEach((path, index) =>
    edgesOfPath(path).forEach(([start, end], at) => {
      const span = new Span(stations[index][at], at, 1);
      const first = topology.edgeCorner[findEdge(topology, start, end)];
      for (const corner of [first, topology.twin[first]]) {
        if (corner >= 0) spans.set(corner, { span, from: topology.cornerVertex[corner] === start ? 0 : 1 });
      }
    }),
  );
  return placedNet(baseLevelOf(cage), cage.positions.slice(), spans);
}

function placedNet(level: Level, points: Points, spans: Net['spans']): Net {
  const { topology } = level;
  const onCurve = new Uint8Array(topology.vertexCount);
  const place = (corner: number, { control }: Station): void => {
    const vertex = topology.cornerVertex[corner];
    onCurve[vertex] = 1;
    for (let axis = 0; axis < 3; axis++) points[3 * vertex + axis] = control[axis];
  };
  spans.forEach(({ span, from }, corner) => {
    place(corner, span.ends[from]);
    place(nextCorner(topology, corner), span.ends[1 - from]);
  });
  return { level, points, spans, onCurve };
}

/**
 * One step of Levin 1999, section 4: Sabin's rules, then the vertices on curves, then the corrections beside them.
 *
 * @param selected see `split`. Points are right up to the selected vertices; those beyond may lack a correction.
 */
export function stepNet({ level, points, spans }: Net, selected?: Uint8Array): ChildNet {
  const stencils = new Stencils(level.topology.vertexCount);
  const { child, base, cornerChild } = refine({ level, base: 0 }, stencils, selected);
  const halves = new Map<number, DirectedSpan>();
  spans.forEach(({ span, from }, corner) => {
    const [first, second] = [cornerChild[corner], cornerChild[nextCorner(level.topology, corner)]];
    if (first >= 0) halves.set(4 * first, { span: span.halves[from], from });
    if (second >= 0) halves.set(4 * second + 3, { span: span.halves[1 - from], from });
  });
  const net = placedNet(child, stencils.apply(points).subarray(3 * base), halves);
  correct(net);
  return { ...net, cornerChild };
}

type Propose = (vertex: number, point: Vector) => void;

/** Every correction reads uncorrected points, and a vertex with several takes their mean. */
function correct({ level: { topology }, points, spans }: Net): void {
  const { cornerVertex, twin } = topology;
  const sums = new Map<number, { sum: Vector; count: number }>();
  const propose: Propose = (vertex, point) => {
    const known = sums.get(vertex);
    sums.set(vertex, known ? { sum: add(known.sum, point), count: known.count + 1 } : { sum: point, count: 1 });
  };
  const done = new Set<number>();
  spans.forEach(({ span, from }, corner) => {
    const station = span.ends[from];
    if (station.outwardTo) correctOutwardCorner(topology, points, corner, station, propose);
    if (station.isJunction || station.track.sharp || twin[corner] < 0 || done.has(cornerVertex[corner])) return;
    done.add(cornerVertex[corner]);
    const left = cornerVertex[previousCorner(topology, corner)];
    const right = cornerVertex[twin[corner] ^ 2];
    const middle = add(station.control, scale(station.across, 1 / 2));
    const reach = scale(subtract(pointAt(points, left), pointAt(points, right)), 1 / 2);
    propose(left, add(middle, reach));
    propose(right, subtract(middle, reach));
  });
  sums.forEach(({ sum, count }, vertex) => {
    for (let axis = 0; axis < 3; axis++) points[3 * vertex + axis] = sum[axis] / count;
  });
}

const TWIST_MASK = [0, 1, -1, -1, 2, -1, -1, 1].map((weight) => weight / 4);

/**
 * Equation 7. The station's curve leaves through v1, and the other through v7.
 *
 *     v4 -- v3 -- v2
 *     |     |     |
 *     v5 -- v === v1
 *     |     ||
 *     v6 -- v7
 */
function correctOutwardCorner(
  topology: Topology,
  points: Points,
  first: number,
  station: Station,
  propose: Propose,
): void {
  const second = turnLeft(topology, first);
  const third = turnLeft(topology, second);
  const ring = [
    first,
    ...[first, second, third].flatMap((corner) => [nextCorner(topology, corner), corner ^ 2]),
    previousCorner(topology, third),
  ].map((corner) => topology.cornerVertex[corner]);
  const [v, v1, , , , , , v7] = ring.map((vertex) => pointAt(points, vertex));
  const twist = weightedSum(points, ring, TWIST_MASK);
  const move = (k: number, goal: Vector): Vector => {
    const point = add(scale(pointAt(points, ring[k]), 1 / 3), scale(goal, 2 / 3));
    propose(ring[k], point);
    return point;
  };
  const v3 = move(3, add(subtract(scale(v, 2), v7), station.outwardTo!.along));
  const v5 = move(5, add(subtract(scale(v, 2), v1), station.along));
  move(2, subtract(add(v3, v1), add(v, twist)));
  move(6, subtract(add(v5, v7), add(v, twist)));
  move(4, add(add(v3, v5), subtract(twist, v)));
}

/** 1 at the vertices of the given faces and of those that touch them: all that the faces' children depend on. */
export function supportOf(
  { faceOffsets, cornerVertex, faceCount, vertexCount }: Topology,
  faces: Iterable<number>,
): Uint8Array {
  const own = new Uint8Array(vertexCount);
  for (const face of faces) {
    for (let corner = faceOffsets[face]; corner < faceOffsets[face + 1]; corner++) own[cornerVertex[corner]] = 1;
  }
  const support = new Uint8Array(vertexCount);
  for (let face = 0; face < faceCount; face++) {
    let touches = 0;
    for (let corner = faceOffsets[face]; corner < faceOffsets[face + 1]; corner++) touches |= own[cornerVertex[corner]];
    for (let corner = faceOffsets[face]; touches && corner < faceOffsets[face + 1]; corner++)
      support[cornerVertex[corner]] = 1;
  }
  return support;
}

/** 1 at each face whose support has a vertex on a curve. Sabin's rules alone shape any other. */
export function facesNearCurves({ level: { topology }, onCurve }: Net): Uint8Array {
  const { cornerVertex, cornerFace } = topology;
  const faces = new Uint8Array(topology.faceCount);
  const beside = new Uint8Array(topology.vertexCount);
  for (let at = 0; at < cornerVertex.length; at++) faces[cornerFace[at]] |= onCurve[cornerVertex[at]];
  for (let at = 0; at < cornerVertex.length; at++) beside[cornerVertex[at]] |= faces[cornerFace[at]];
  for (let at = 0; at < cornerVertex.length; at++) faces[cornerFace[at]] |= beside[cornerVertex[at]];
  return faces;
}
