import type { Cage } from '../../mesh/cage';
import { topologyOf } from '../../mesh/topology';
import { SparseBuilder, type SparseMatrix } from '../../numerics/sparse';
import { baseLevelOf } from '../../subdivision/level';
import { distanceAt } from '../../surface/triangles';

/**
 * A discrete thin-plate energy (Kobbelt et al. 1998): a row for each vertex, which gives its offset from the mean of
 * its neighbours in units of their distance. A vertex on a crease or a boundary sees only its neighbours along that,
 * and a corner none, so sharp features cost nothing.
 */
export function fairingRows(cage: Cage): SparseMatrix {
  const { edgeVertices, vertexCount } = topologyOf(cage);
  const { edgeSharpness, vertexSharpness } = baseLevelOf(cage);
  const [all, sharp] = [0, 1].map(() => Array.from({ length: vertexCount }, (): number[] => []));
  edgeVertices.forEach((vertex, end) => {
    all[vertex].push(edgeVertices[end ^ 1]);
    if (edgeSharpness[end >> 1] >= 1 && cage.scheme !== 'bilinear') sharp[vertex].push(edgeVertices[end ^ 1]);
  });
  // Without a floor, fairing would outweigh the target on small faces.
  const shortest = meanEdgeLength(cage) / 3;
  const rows = new SparseBuilder(vertexCount);
  for (let vertex = 0; vertex < vertexCount; rows.endRow(), vertex++) {
    if (sharp[vertex].length > 2 || (vertexSharpness[vertex] >= 1 && cage.scheme !== 'bilinear')) continue;
    const ring = sharp[vertex].length === 2 ? sharp[vertex] : all[vertex];
    const total = ring.reduce((sum, other) => sum + Math.max(shortest, distanceAt(cage.positions, vertex, other)), 0);
    for (const other of ring) {
      rows.add(vertex, 1 / total);
      rows.add(other, -1 / total);
    }
  }
  return rows.build();
}

export function meanEdgeLength(cage: Cage): number {
  const { edgeVertices, edgeCount } = topologyOf(cage);
  let sum = 0;
  for (let end = 0; end < edgeVertices.length; end += 2)
    sum += distanceAt(cage.positions, edgeVertices[end], edgeVertices[end + 1]);
  return sum / edgeCount;
}

/** True if a vertex is on a crease or a boundary, or is a corner. */
export function isOnLine({ offsets }: SparseMatrix, vertex: number): boolean {
  return offsets[vertex + 1] - offsets[vertex] <= 3;
}

/** A membrane energy: a row for each edge, which gives it as a vector in units of the mean length. */
export function tensionRows(cage: Cage): SparseMatrix {
  const { edgeVertices, edgeCount, vertexCount } = topologyOf(cage);
  const weight = 1 / meanEdgeLength(cage);
  return {
    rowCount: edgeCount,
    columnCount: vertexCount,
    offsets: new Int32Array(edgeCount + 1).map((_, edge) => 2 * edge),
    columns: edgeVertices,
    values: Float64Array.from(edgeVertices, (_, end) => (end % 2 ? -weight : weight)),
  };
}
