import { type CageTopology, nextCorner, NON_MANIFOLD_EDGE, turnLeft, turnRight } from './topology';

/** What meets at each vertex of a cage. */
export interface Incidence {
  readonly faces: Int32Array;
  readonly edges: Int32Array;
  /** Edges with a single face. */
  readonly openEdges: Int32Array;
  readonly nonManifoldEdges: Int32Array;
  /** 1 where the faces do not form a single fan. */
  readonly nonManifold: Uint8Array;
}

const cache = new WeakMap<CageTopology, Incidence>();

export function incidenceOf(topology: CageTopology): Incidence {
  let incidence = cache.get(topology);
  if (!incidence) cache.set(topology, (incidence = countIncidence(topology)));
  return incidence;
}

function countIncidence(topology: CageTopology): Incidence {
  const { vertexCount, edgeVertices, around } = topology;
  const [faces, edges, openEdges, nonManifoldEdges] = Array.from({ length: 4 }, () => new Int32Array(vertexCount));
  for (let end = 0; end < edgeVertices.length; end++) {
    const vertex = edgeVertices[end];
    edges[vertex]++;
    if (topology.edgeFaceCounts[end >> 1] === 1) openEdges[vertex]++;
    if (topology.edgeKind[end >> 1] === NON_MANIFOLD_EDGE) nonManifoldEdges[vertex]++;
  }
  const nonManifold = new Uint8Array(vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    faces[vertex] = around.offsets[vertex + 1] - around.offsets[vertex];
    if (faces[vertex] === 0) continue;
    const reached = fanSize(topology, around.corners[around.offsets[vertex]]);
    if (nonManifoldEdges[vertex] > 0 || reached < faces[vertex]) nonManifold[vertex] = 1;
  }
  return { faces, edges, openEdges, nonManifoldEdges, nonManifold };
}

function fanSize(topology: CageTopology, corner: number): number {
  let size = 1;
  for (let left = turnLeft(topology, corner); left >= 0; left = turnLeft(topology, left)) {
    if (left === corner) return size;
    size++;
  }
  for (let right = turnRight(topology, corner); right >= 0; right = turnRight(topology, right)) size++;
  return size;
}

/** The vertices of each connected piece, each list starting with its lowest. Unused vertices are in none. */
export function piecesOf(topology: CageTopology): number[][] {
  const { offsets, corners } = topology.around;
  const isReached = new Uint8Array(topology.vertexCount);
  const pieces: number[][] = [];
  for (let seed = 0; seed < topology.vertexCount; seed++) {
    if (isReached[seed] || offsets[seed] === offsets[seed + 1]) continue;
    isReached[seed] = 1;
    const piece = [seed];
    for (const vertex of piece) {
      for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++) {
        const next = topology.cornerVertex[nextCorner(topology, corners[at])];
        if (!isReached[next]) piece.push(next);
        isReached[next] = 1;
      }
    }
    pieces.push(piece);
  }
  return pieces;
}
