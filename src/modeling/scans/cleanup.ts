import { connect, type CageTopology, fanOf } from '../../mesh/topology';
import { flippedFaces } from '../../mesh/winding';
import { DisjointSets } from '../../numerics/disjoint-sets';
import type { Task } from '../../numerics/task';
import { gatherPoints, type Points } from '../../numerics/vector';
import { ClosestPoints } from '../../surface/closest-points';
import { distanceAt, type Triangles } from '../../surface/triangles';

/** An oriented manifold of triangles, possibly open and in several pieces, in which every vertex is used. */
export interface CleanMesh extends Triangles {
  readonly indices: Int32Array;
  readonly topology: CageTopology;
}

/** Vertices on open edges that are closer than this share of the diagonal are one. Text files keep six digits or so. */
const SEAM_WIDTH = 2e-6;

/** Makes a manifold of any triangles whose diagonal is 1, without changing their shape. */
export function cleanUp({ positions, indices }: Triangles, task: Task): CleanMesh {
  const stages = [withoutRepeats, welded, withoutRepeats, oriented, cutApart];
  let mesh = meshOf(positions, Int32Array.from(indices));
  stages.forEach((stage, index) => {
    task.step('Cleaning the mesh', index / stages.length);
    mesh = stage(mesh);
  });
  return mesh;
}

export function meshOf(positions: Points, indices: Int32Array): CleanMesh {
  const offsets = new Int32Array(indices.length / 3 + 1).map((_, face) => 3 * face);
  return { positions, indices, topology: connect(offsets, indices, positions.length / 3) };
}

function welded(mesh: CleanMesh): CleanMesh {
  const { positions, indices, topology } = mesh;
  const open = Int32Array.from(
    new Set(topology.edgeVertices.filter((_, end) => topology.edgeFaceCounts[end >> 1] === 1)),
  );
  if (open.length === 0) return mesh;
  const search = new ClosestPoints(gatherPoints(positions, open), 8);
  const sets = new DisjointSets(topology.vertexCount);
  for (const vertex of open) {
    search.find(positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]);
    for (const other of search.found) {
      if (distanceAt(positions, vertex, open[other]) <= SEAM_WIDTH) sets.join(vertex, open[other]);
    }
  }
  return meshOf(
    positions,
    indices.map((vertex) => sets.find(vertex)),
  );
}

/** Leaves out triangles that name a vertex twice, and all but the first on any three vertices. */
function withoutRepeats(mesh: CleanMesh): CleanMesh {
  const { positions, indices, topology } = mesh;
  const { cornerEdge, edgeFaceCounts } = topology;
  const seen = new Set<number>();
  const isKept = new Uint8Array(topology.faceCount).map((_, face) => {
    const [a, b, c] = [indices[3 * face], indices[3 * face + 1], indices[3 * face + 2]];
    if (a === b || b === c || c === a) return 0;
    // An edge and the vertex opposite it name a triangle.
    const highest = Math.max(a, b, c);
    const corner = 3 * face + (highest === c ? 0 : highest === a ? 1 : 2);
    const key = cornerEdge[corner] * topology.vertexCount + highest;
    if (edgeFaceCounts[cornerEdge[corner]] === 1) return 1;
    if (seen.has(key)) return 0;
    seen.add(key);
    return 1;
  });
  if (!isKept.includes(0)) return mesh;
  return meshOf(
    positions,
    indices.filter((_, corner) => isKept[Math.floor(corner / 3)]),
  );
}

function oriented(mesh: CleanMesh): CleanMesh {
  const flipped = flippedFaces(mesh.topology);
  if (flipped.length === 0) return mesh;
  const indices = mesh.indices.slice();
  for (const face of flipped) indices.subarray(3 * face, 3 * face + 3).reverse();
  return meshOf(mesh.positions, indices);
}

/** Gives each fan of faces a vertex of its own, which cuts along edges that are not manifold. Unused vertices go. */
export function cutApart({ positions, indices, topology }: CleanMesh): CleanMesh {
  const renumbered = new Int32Array(indices.length).fill(-1);
  const sources: number[] = [];
  for (let corner = 0; corner < indices.length; corner++) {
    if (renumbered[corner] >= 0) continue;
    for (const member of fanOf(topology, corner)) renumbered[member] = sources.length;
    sources.push(indices[corner]);
  }
  return meshOf(gatherPoints(positions, sources), renumbered);
}
