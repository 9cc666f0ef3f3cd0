import { Matrix } from 'ml-matrix';
import {
  type Cage,
  type SchemeName,
  type SharpnessTags,
  vertexCountOf,
  vertexLabel,
  verticesOfFace,
} from '../mesh/cage';
import { incidenceOf } from '../mesh/incidence';
import { sidesOf, topologyOf } from '../mesh/topology';
import { InputError } from '../numerics/input-error';
import { type Block, dotProduct, type SparseMatrix, sumOfBlocks, times } from '../numerics/sparse';
import type { Task } from '../numerics/task';
import { axisOf, type Points } from '../numerics/vector';
import { createBaseLevel, type Level } from '../subdivision/level';
import { type PatchShape, ShapeTable } from '../subdivision/patch-shape';
import { domainOf } from '../subdivision/regular-basis';
import { type EnergyKind, PatchEnergies } from './patch-energy';

export type EnergyWeights = Readonly<Partial<Record<EnergyKind, number>>>;

/** The work at a vertex grows with the cube of its valence. */
const MOST_VALENCE = 400;

const KINDS: readonly EnergyKind[] = ['membrane', 'bending', 'deformation'];

/** The schemes whose patches are the polynomials that the energies are worked out for. */
const WITH_ENERGY: readonly SchemeName[] = ['catmull_clark', 'loop', 'bilinear', 'piecewise_loop', 'sabin', 'blended'];

/**
 * The matrix K of a surface's energy, which is the sum of P' K P over x, y and z.
 *
 * @param faces those to integrate over; all by default
 */
export function energyMatrix(
  cage: Cage,
  weights: EnergyWeights,
  task: Task,
  faces: ArrayLike<number> = allFaces(cage),
): SparseMatrix {
  const level = hardenedLevelOf(cage);
  const { scheme } = level.rules;
  assertValences(cage, faces);
  const parts = KINDS.filter((kind) => weights[kind]).map((kind) => ({
    weight: weights[kind] ?? 0,
    energies: new PatchEnergies(domainOf(scheme), kind, task),
  }));
  const shapes = new ShapeTable();
  const known = new Map<PatchShape, Float64Array>();
  const blocks: Block[] = [];
  for (let i = 0; i < faces.length; i++) {
    task.step('Integrating the energy', i / faces.length);
    const sides = sidesOf(level.topology, faces[i]);
    const isWhole = sides === scheme.sides;
    for (let corner = 0; corner < (isWhole ? 1 : sides); corner++) {
      const { shape, points } = shapes.shapeAt(level, cage.faceOffsets[faces[i]] + corner);
      let values = known.get(shape);
      if (!values) {
        const sum = Matrix.zeros(points.length, points.length);
        for (const { weight, energies } of parts) {
          sum.add(Matrix.mul(isWhole || shape.isRegular ? energies.of(shape) : energies.ofCorner(shape), weight));
        }
        known.set(shape, (values = Float64Array.from(sum.add(sum.transpose()).div(2).to1DArray())));
      }
      blocks.push({ indices: points, values });
    }
  }
  return sumOfBlocks(blocks, vertexCountOf(cage), task);
}

/** Refuses a vertex with too many faces, and a face with too many sides, among `faces`. */
export function assertValences(cage: Cage, faces: ArrayLike<number> = allFaces(cage), most = MOST_VALENCE): void {
  const { faces: faceCounts } = incidenceOf(topologyOf(cage));
  for (let i = 0; i < faces.length; i++) {
    const vertices = verticesOfFace(cage, faces[i]);
    const vertex = vertices.find((candidate) => faceCounts[candidate] > most);
    if (vertex === undefined && vertices.length <= most) continue;
    const problem =
      vertex === undefined
        ? `Face ${faces[i]} has ${vertices.length} sides`
        : `Vertex ${vertexLabel(cage, vertex)} has ${faceCounts[vertex]} faces`;
    throw new InputError('too-large', `${problem}; this method takes up to ${most}. Give it fewer.`);
  }
}

function allFaces(cage: Cage): Int32Array {
  return cage.faceOffsets.subarray(1).map((_, face) => face);
}

/** In an energy a semi-sharp feature counts as sharp: it is meant to bend, and its true energy would iron it flat. */
export function hardenedLevelOf(cage: Cage): Level {
  if (!WITH_ENERGY.includes(cage.scheme)) {
    const message = `This needs the energy of the surface, which is not known under the scheme ${cage.scheme}.`;
    throw new InputError('wrong-scheme', `${message} Choose catmull_clark or loop with with_scheme.`);
  }
  return createBaseLevel({ ...cage, creases: hardened(cage.creases), corners: hardened(cage.corners) });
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
