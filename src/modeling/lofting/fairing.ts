import { type Cage, vertexCountOf } from '../../mesh/cage';
import { edgesOfPath } from '../../mesh/cage-curves';
import { fanOf, INTERIOR_EDGE, nextCorner, topologyOf } from '../../mesh/topology';
import { InputError } from '../../numerics/input-error';
import { Minimizer } from '../../numerics/minimizer';
import { plusSquares } from '../../numerics/normal-equations';
import { fromRows, SparseBuilder, type SparseMatrix } from '../../numerics/sparse';
import type { Task } from '../../numerics/task';
import {
  add,
  axisOf,
  fromAxes,
  gatherPoints,
  pointAt,
  type Points,
  scale,
  subtract,
  weightedSum,
} from '../../numerics/vector';
import { loftedNetworkOf } from '../../subdivision/lofted/network';

/** 1 for the vertices on a boundary or a sharp curve. */
export function creaseVerticesOf(cage: Cage): Uint8Array {
  const { edgeKind, edgeVertices } = topologyOf(cage);
  const isOnCrease = new Uint8Array(vertexCountOf(cage));
  edgeVertices.forEach((vertex, end) => edgeKind[end >> 1] !== INTERIOR_EDGE && (isOnCrease[vertex] = 1));
  for (const vertex of (cage.curves ?? []).flatMap((path) => (path.sharp ? edgesOfPath(path).flat() : []))) {
    isOnCrease[vertex] = 1;
  }
  return isOnCrease;
}

/**
 * Second differences round each smooth vertex, whose squares sum to a thin-plate energy of the cage (Schaefer, Warren
 * and Zorin 2004, section 6.2). At valence 3 the paper's two saddle terms measure slope, so they are left out.
 *
 * @param lengths of the edges, to take the differences by length. Without them all edges count as equal, as in the paper.
 */
export function bendingRows(cage: Cage, lengths?: Float64Array): SparseMatrix {
  const topology = topologyOf(cage);
  const { offsets, corners } = topology.around;
  const rows = new SparseBuilder(topology.vertexCount);
  creaseVerticesOf(cage).forEach((isOnCrease, vertex) => {
    if (isOnCrease || offsets[vertex] === offsets[vertex + 1]) return;
    const fan = fanOf(topology, corners[offsets[vertex]]);
    const valence = fan.length;
    const reaches = fan.map((corner) => lengths?.[topology.cornerEdge[corner]] ?? 1);
    // The width of the vertex's cell along each edge. Its area weighs the terms.
    const mean = reaches.reduce((sum, reach) => sum + reach) / valence;
    const widths = reaches.map((reach, j) => (valence === 4 ? (reach + reaches[j ^ 2]) / 2 : mean));
    const size = Math.sqrt(widths[0] * widths[1]);
    const addRow = (waveOf: (angle: number) => number): void => {
      fan.forEach((corner, j) => {
        const scaling = size / (widths[j] * (valence === 4 ? reaches[j] : mean));
        const weight = (scaling * waveOf((2 * Math.PI * j) / valence)) / valence;
        rows.add(topology.cornerVertex[nextCorner(topology, corner)], weight);
        rows.add(vertex, -weight);
      });
      rows.endRow();
    };
    addRow(() => 1);
    if (valence === 4) addRow((angle) => Math.cos(2 * angle));
    if (valence > 4) for (const wave of [Math.cos, Math.sin]) addRow((angle) => 2 * wave(2 * angle));
  });
  return rows.build();
}

/** The operator M, which gives the control points of a `lofted` cage's curves. */
export function networkOperatorOf(cage: Cage): SparseMatrix {
  const rows = loftedNetworkOf(cage).rows.map(({ indices, weights }) => ({ columns: indices, values: weights }));
  return fromRows(rows, vertexCountOf(cage));
}

/** Moves the points on the curves so that the curves have `networkPoints` again. */
export function restoreCurves(cage: Cage, positions: Points, networkPoints: Points): void {
  const { vertices, rows } = loftedNetworkOf(cage);
  // A corner depends on its curves' vertices, and they on none of the network, so two sweeps settle all.
  for (let sweep = 0; sweep < 2; sweep++) {
    rows.forEach(({ indices, weights }, k) => {
      const miss = subtract(pointAt(networkPoints, vertices[k]), weightedSum(positions, indices, weights));
      positions.set(add(pointAt(positions, vertices[k]), scale(miss, 1 / weights[0])), 3 * vertices[k]);
    });
  }
}

/**
 * The points of least bending among those that give a `lofted` cage the wanted curves.
 * @param networkPoints the control points of the curves, by the numbers of the cage's vertices
 */
export function fairPoints(cage: Cage, networkPoints: Points, task: Task, lengths?: Float64Array): Points {
  const { vertices } = loftedNetworkOf(cage);
  const constraints = networkOperatorOf(cage);
  const isFree = creaseVerticesOf(cage).map((isOnCrease) => 1 - isOnCrease);
  const minimizer = new Minimizer(plusSquares(undefined, bendingRows(cage, lengths), 1), constraints, isFree, task);
  const targets = gatherPoints(networkPoints, vertices);
  const start = networkPoints.slice();
  restoreCurves(cage, start, networkPoints);
  const positions = fromAxes((axis) => minimizer.solve(axisOf(start, axis), axisOf(targets, axis)));
  if (!positions.every(Number.isFinite)) {
    throw new InputError('singular-system', 'The curves do not decide a surface. Add a curve across the largest loop.');
  }
  return positions;
}
