import { Matrix } from 'ml-matrix';
import { type Cage, faceCountOf, type SharpnessTags, vertexCountOf } from '../mesh/cage';
import { type Block, dotProduct, type SparseMatrix, sumOfBlocks, times } from '../numerics/sparse';
import type { Task } from '../numerics/task';
import { axisOf, type Points } from '../numerics/vector';
import { createBaseLevel } from '../subdivision/level';
import { type PatchShape, ShapeTable } from '../subdivision/patch-shape';
import { domainOf } from '../subdivision/regular-basis';
import { type EnergyKind, PatchEnergies } from './patch-energy';

export type EnergyWeights = Readonly<Record<EnergyKind, number>>;

/**
 * The matrix K of a surface's energy, which is the sum of P' K P over x, y and z. The cage must have been refined
 * twice, so that no face has two extraordinary vertices.
 *
 * A semi-sharp feature counts as sharp: it is meant to bend, and its true energy would iron it flat.
 */
export function energyMatrix(cage: Cage, weights: EnergyWeights, task: Task): SparseMatrix {
  const level = createBaseLevel({ ...cage, creases: hardened(cage.creases), corners: hardened(cage.corners) });
  const parts = (['membrane', 'bending'] as const)
    .filter((kind) => weights[kind] > 0)
    .map((kind) => ({ weight: weights[kind], energies: new PatchEnergies(domainOf(level.rules.scheme), kind, task) }));
  const shapes = new ShapeTable();
  const known = new Map<PatchShape, Float64Array>();
  const blocks: Block[] = [];
  for (let face = 0; face < faceCountOf(cage); face++) {
    task.step('Integrating the energy', face / faceCountOf(cage));
    const { shape, points } = shapes.shapeAt(level, cage.faceOffsets[face]);
    let values = known.get(shape);
    if (!values) {
      const sum = Matrix.zeros(points.length, points.length);
      for (const { weight, energies } of parts) sum.add(Matrix.mul(energies.of(shape), weight));
      known.set(shape, (values = Float64Array.from(sum.add(sum.transpose()).div(2).to1DArray())));
    }
    blocks.push({ indices: points, values });
  }
  return sumOfBlocks(blocks, vertexCountOf(cage));
}

export function energyOf(matrix: SparseMatrix, points: Points): number {
  return [0, 1, 2].reduce((sum, axis) => {
    // Constants cost nothing, but large ones would cost digits.
    const values = axisOf(points, axis).map((value) => value - points[axis]);
    return sum + dotProduct(values, times(matrix, values));
  }, 0);
}

function hardened({ vertices, sharpness }: SharpnessTags): SharpnessTags {
  return { vertices, sharpness: sharpness.map((value) => (value > 0 ? Infinity : 0)) };
}
