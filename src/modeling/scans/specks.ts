import { piecesOf } from '../../mesh/incidence';
import { diagonalOf, gatherPoints, weightedSum } from '../../numerics/vector';
import { type CleanMesh, cutApart, meshOf } from './cleanup';
import { next } from './editable-mesh';

/** Leaves out the pieces whose diagonal is below `size`, but never the largest. */
export function withoutCrumbs(mesh: CleanMesh, size: number): { mesh: CleanMesh; count: number } {
  const pieces = piecesOf(mesh.topology);
  const diagonals = pieces.map((piece) => diagonalOf(gatherPoints(mesh.positions, piece)));
  const least = diagonals.reduce((limit, diagonal) => Math.min(size, Math.max(limit, diagonal)), 0);
  const crumbs = pieces.filter((_, piece) => diagonals[piece] < least);
  if (crumbs.length === 0) return { mesh, count: 0 };
  const gone = new Set(crumbs.flat());
  const indices = mesh.indices.filter((vertex) => !gone.has(vertex));
  return { mesh: cutApart(meshOf(mesh.positions, indices)), count: crumbs.length };
}

/** Closes the holes whose diagonal is below `size`, each with a fan. */
export function withoutPinholes(mesh: CleanMesh, size: number): { mesh: CleanMesh; count: number } {
  const { positions, indices, topology } = mesh;
  const following = new Map<number, number>();
  topology.twin.forEach((twin, corner) => twin < 0 && following.set(indices[next(corner)], indices[corner]));
  const centres: number[] = [];
  const fans: number[] = [];
  for (const start of following.keys()) {
    const loop: number[] = [];
    for (let vertex = start; following.has(vertex);) {
      loop.push(vertex);
      vertex = following.get(vertex)!;
      following.delete(loop[loop.length - 1]);
    }
    if (diagonalOf(gatherPoints(positions, loop)) >= size) continue;
    loop.forEach((vertex, k) =>
      fans.push(vertex, loop[(k + 1) % loop.length], topology.vertexCount + centres.length / 3),
    );
    centres.push(
      ...weightedSum(
        positions,
        loop,
        loop.map(() => 1 / loop.length),
      ),
    );
  }
  if (centres.length === 0) return { mesh, count: 0 };
  return {
    mesh: meshOf(Float64Array.from([...positions, ...centres]), Int32Array.from([...indices, ...fans])),
    count: centres.length / 3,
  };
}
