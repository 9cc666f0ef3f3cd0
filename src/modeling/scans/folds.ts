import { type Cage, vertexCountOf, verticesOfFace } from '../../mesh/cage';
import type { SparseMatrix } from '../../numerics/sparse';
import type { Task } from '../../numerics/task';
import type { Points } from '../../numerics/vector';
import { baseLevelOf } from '../../subdivision/level';
import { createTessellator, type Tessellator } from '../../subdivision/tessellator';
import type { SurfaceMesh, TessellationLayout } from '../../surface/tessellation';
import { dotAt, writeNormal } from '../../surface/triangles';
import { isOnLine } from './fairing';
import { samplingLevelOf, supportsOf } from './sampled-surface';

/** Below these cosines a face is about to fold. On the fine tessellation, no two triangles then turn by a right angle. */
const [NEAR_FOLD, FINE_NEAR_FOLD] = [0.4, Math.SQRT1_2];
/** Smoothing shrinks thin parts, so only the first few rounds are spent on faces that are not quite folded. */
const [GENTLE_ROUNDS, SMOOTHING_ROUNDS] = [3, 16];
const MOST_ATTEMPTS = 10;

/**
 * The faces of a cage on which its surface doubles back: where a triangle faces away from the normal at one of its own
 * corners, as one does wherever a fold runs through it.
 */
export function foldedFaces(mesh: SurfaceMesh<Float64Array>): number[] {
  return below(leastCosines(mesh, new Uint8Array(mesh.layout.vertexCount)), 0);
}

/**
 * For each face, the least cosine between a triangle's normal and those at its corners.
 * @param isTip 1 for each vertex that has no tangent plane, where only a negative cosine means anything
 */
function leastCosines(
  { positions, normals, indices, layout }: SurfaceMesh<Float64Array>,
  isTip: Uint8Array,
): Float64Array {
  const { faceTriangles } = layout;
  const normal = new Float64Array(3);
  const cosines = new Float64Array(faceTriangles.length - 1).fill(1);
  for (let face = 0; face < cosines.length; face++) {
    for (let at = 3 * faceTriangles[face]; at < 3 * faceTriangles[face + 1]; at += 3) {
      if (writeNormal(positions, indices[at], indices[at + 1], indices[at + 2], normal, 0) < 1e-18) continue;
      for (let corner = at; corner < at + 3; corner++) {
        const cosine = dotAt(normal, 0, normals, indices[corner]);
        if (cosine < cosines[face] && (cosine < 0 || !isTip[indices[corner]])) cosines[face] = cosine;
      }
    }
  }
  return cosines;
}

function below(cosines: Float64Array, limit: number): number[] {
  return [...cosines.keys()].filter((face) => cosines[face] < limit);
}

function tipsOf(cage: Cage, layout: TessellationLayout): Uint8Array {
  const level = baseLevelOf(cage);
  const isTip = new Uint8Array(layout.vertexCount);
  for (let vertex = 0; vertex < vertexCountOf(cage); vertex++) {
    if (level.isPinned(vertex) && layout.vertexAt(vertex) >= 0) isTip[layout.vertexAt(vertex)] = 1;
  }
  layout.splitSources.forEach((source, i) => (isTip[layout.weldedCount + i] = isTip[source]));
  return isTip;
}

/** Keeps the surface of a cage from folding while its points move. */
export class Folds {
  private readonly tessellator: Tessellator;
  private readonly supports: Int32Array[];
  private readonly isTip: Uint8Array;
  private readonly near: number;
  private last: { positions: Points; cosines: Float64Array } | undefined;

  constructor(
    private readonly cage: Cage,
    isFine: boolean,
    private readonly task: Task,
  ) {
    this.tessellator = createTessellator(cage, { level: samplingLevelOf(cage, isFine), task });
    this.supports = supportsOf(cage);
    this.isTip = tipsOf(cage, this.tessellator.layout);
    this.near = isFine ? FINE_NEAR_FOLD : NEAR_FOLD;
  }

  /** The faces that are folded or, with `orNearly`, about to be. */
  facesAt(positions: Points, orNearly: boolean): number[] {
    return below(this.cosinesAt(positions), orNearly ? this.near : 0);
  }

  /** Shortens a move round each face that it would fold. `troubled` are the vertices of faces that are close to that. */
  restrain(from: Points, move: Points): { positions: Points; troubled: Set<number> } {
    const limits = this.cosinesAt(from).map((cosine) =>
      cosine >= this.near ? this.near : cosine >= 0 ? 0 : -Infinity,
    );
    const troubled = new Set<number>();
    for (let attempt = 0; ; attempt++) {
      const positions = from.map((value, i) => value + move[i]);
      const cosines = this.cosinesAt(positions);
      const close = below(cosines, this.near);
      for (const vertex of this.verticesOf(close, false)) troubled.add(vertex);
      const worse = close.filter((face) => cosines[face] < limits[face]);
      if (worse.length === 0) return { positions, troubled };
      if (attempt === MOST_ATTEMPTS) return { positions: from, troubled };
      for (const vertex of this.verticesOf(worse, attempt > 1)) {
        for (let axis = 0; axis < 3; axis++) move[3 * vertex + axis] *= attempt < 2 ? 0.3 : 0;
      }
    }
  }

  /**
   * Moves the vertices round folds towards their neighbours. Where that does not help, they stay as they were.
   * @param fairing rows that start with the vertex's own weight
   */
  smoothAway(start: Points, orNearly: boolean, fairing: SparseMatrix, isPinned: Uint8Array): Points {
    const { offsets, columns, values } = fairing;
    let positions = start;
    for (let round = 0; round < SMOOTHING_ROUNDS; round++) {
      const folded = this.facesAt(positions, orNearly && round < GENTLE_ROUNDS);
      if (folded.length === 0) return positions;
      const from = positions;
      positions = from.slice();
      for (const vertex of this.verticesOf(folded, round % 8 === 7)) {
        // Moving a crease costs the most, so that comes last.
        if (isPinned[vertex] || (isOnLine(fairing, vertex) && round < SMOOTHING_ROUNDS - 6)) continue;
        for (let at = offsets[vertex]; at < offsets[vertex + 1]; at++) {
          const weight = (0.3 * values[at]) / values[offsets[vertex]];
          for (let axis = 0; axis < 3; axis++) positions[3 * vertex + axis] -= weight * from[3 * columns[at] + axis];
        }
      }
    }
    const stuck = this.verticesOf(this.facesAt(positions, false), true);
    return positions.map((value, i) => (stuck.has(Math.floor(i / 3)) ? start[i] : value));
  }

  private verticesOf(faces: readonly number[], withSupport: boolean): Set<number> {
    return new Set(faces.flatMap((face) => [...(withSupport ? this.supports[face] : verticesOfFace(this.cage, face))]));
  }

  private cosinesAt(positions: Points): Float64Array {
    if (this.last?.positions === positions) return this.last.cosines;
    this.task.step('Looking for folds', 0);
    const { tessellator } = this;
    const cosines = leastCosines(
      { ...tessellator.tessellateExactly(positions), layout: tessellator.layout },
      this.isTip,
    );
    this.last = { positions, cosines };
    return cosines;
  }
}
