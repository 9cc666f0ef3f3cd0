import { type Cage, faceCountOf, vertexCountOf } from '../../mesh/cage';
import { addScaled, type Block, type SparseMatrix, sumOfBlocks } from '../../numerics/sparse';
import type { Task } from '../../numerics/task';
import { cross, dot, length, scale, unit, type Vector, weightedSum, ZERO } from '../../numerics/vector';
import { patchesOf } from '../../subdivision/cage-patches';
import { type LimitWeights, limitWeights } from '../../subdivision/limit-weights';
import type { PatchShape } from '../../subdivision/patch-shape';

/** A rule of degree 2 on a triangle, with equal weights. */
const PLACES = [
  [1 / 6, 1 / 6],
  [2 / 3, 1 / 6],
  [1 / 6, 2 / 3],
];
/** A place that is squeezed beyond this ratio lies on a fold, and says nothing of the shape. */
const SLIMMEST = 1e-3;

/**
 * The thin-plate energy of a triangle cage in the metric of a reference surface (Greiner, Loos and Wesselink 1996): second derivatives are
 * taken along that surface, not in the parameters, so uneven triangles leave no dents.
 */
export class GeometricEnergy {
  private readonly patches: { vertices: Int32Array; jets: LimitWeights[] }[];

  constructor(cage: Cage, task: Task) {
    const patches = patchesOf(cage);
    const known = new Map<PatchShape, LimitWeights[]>();
    this.patches = Array.from({ length: faceCountOf(cage) }, (_, patch) => {
      task.step('Integrating the energy', patch / faceCountOf(cage));
      const { shape, vertices } = patches.pathOf(patch);
      if (!known.has(shape))
        known.set(
          shape,
          PLACES.map(([u, v]) => limitWeights(patches, patch, u, v)),
        );
      return { vertices, jets: known.get(shape)! };
    });
  }

  /**
   * Scaled so that it equals the parametric energy where all triangles are equal and equilateral.
   * @param roundness from 0 to 1: the share of the cost that is waived for bending alike in all directions. At 1 a
   * sphere costs nothing.
   */
  about(reference: Cage, roundness: number, task: Task): SparseMatrix {
    let total = 0;
    const blocks = this.patches.map(({ vertices, jets }, patch): Block => {
      task.step('Integrating the energy', patch / this.patches.length);
      const size = vertices.length;
      const values = new Float64Array(size * size);
      for (const jet of jets) {
        const at = (row: Float64Array): Vector => weightedSum(reference.positions, vertices, row);
        const [du, dv] = [at(jet.du), at(jet.dv)];
        const area = length(cross(du, dv));
        if (!(area > SLIMMEST * (dot(du, du) + dot(dv, dv)))) continue;
        total += area / 6;
        // The gradients of u and v. What a second derivative has along them comes from the parameters alone.
        const normal = unit(cross(du, dv)) ?? ZERO;
        const [byU, byV] = [scale(cross(dv, normal), 1 / area), scale(cross(normal, du), 1 / area)];
        const [uu, uv, vv] = [jet.duu, jet.duv, jet.dvv].map((row) => {
          const covariant = row.slice();
          addScaled(covariant, jet.du, -dot(at(row), byU));
          addScaled(covariant, jet.dv, -dot(at(row), byV));
          return covariant;
        });
        // Unit steps along the surface at right angles: x is (a, 0) in the parameters, and y is (b, c).
        const a = 1 / length(du);
        const [b, c] = [(-dot(du, dv) * a) / area, 1 / (a * area)];
        const xx = uu.map((w) => a * a * w);
        const xy = uu.map((w, k) => a * (b * w + c * uv[k]));
        const yy = uu.map((w, k) => b * b * w + 2 * b * c * uv[k] + c * c * vv[k]);
        for (let i = 0; i < size; i++) {
          const trace = (roundness / 2) * (xx[i] + yy[i]);
          const [p, q, r] = [xx[i] - trace, 2 * xy[i], yy[i] - trace];
          for (let j = 0; j < size; j++) values[i * size + j] += (area / 6) * (p * xx[j] + q * xy[j] + r * yy[j]);
        }
      }
      return { indices: vertices, values };
    });
    const matrix = sumOfBlocks(blocks, vertexCountOf(reference));
    const squaredEdge = total / this.patches.length / (Math.sqrt(3) / 4);
    return { ...matrix, values: matrix.values.map((value) => value * squaredEdge) };
  }
}
