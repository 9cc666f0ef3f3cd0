import { determinant, Matrix, SingularValueDecomposition } from 'ml-matrix';
import { energyMatrix } from '../analysis/energy';
import { type Cage, faceCountOf, vertexCountOf, verticesOfFace, withPositions } from '../mesh/cage';
import { childFaces } from '../mesh/face-sets';
import { traitsOf } from '../mesh/scheme-traits';
import { nextCorner, topologyOf } from '../mesh/topology';
import { assertPositions, assertUsable } from '../mesh/validate';
import { centerOf, normalAcross } from '../numerics/directions';
import { InputError } from '../numerics/input-error';
import { Minimizer } from '../numerics/minimizer';
import { fromRows } from '../numerics/sparse';
import type { Task } from '../numerics/task';
import { add, axisOf, dot, fromAxes, pointAt, scale, subtract, type Vector } from '../numerics/vector';
import { assertLevel, descendantOffsets, subdivide } from '../subdivision/subdivide';
import { assertNoCurves } from './carried-curves';
import { hasTurnedOver, type Warning } from './fit';
import { spreadsOf } from './interpolation/least-energy';
import { assertFaceCount, faceCountAfter, MOST_FACES } from './interpolation/limits';
import { borderOf, regionsOf } from './regions';
import { facesShapedBy, widened } from './rings';
import { type Motion, rotationBetween } from './rotation';

export interface StretchOptions {
  /** Faces. Each connected set of them is a feature. */
  readonly keep: readonly number[];
  /** The rings of refined faces round each feature that take up the difference; 3 by default. */
  readonly band?: number;
  /** The steps of subdivision that come first; 3 by default. */
  readonly levels?: number;
}

export interface Stretching {
  readonly cage: Cage;
  readonly warnings: readonly Warning[];
  readonly featureCount: number;
}

const USUAL_BAND = 3;

/** Factors within which the method is known to give good shapes. */
const SAFE = { min: 0.8, max: 1.3 };

/** A rim that is thicker than this share of its width has no plane to speak of. */
const THICKEST_RIM = 0.5;

/**
 * Scales a cage about the origin while features keep their size and shape: they move rigidly, and a band round them
 * takes up the difference with the least energy (Lai, Zou and Cheng's fix-and-stretch).
 */
export function stretch(cage: Cage, factors: Vector, options: StretchOptions, task: Task): Stretching {
  const { keep, band = USUAL_BAND, levels = 3 } = options;
  assertArguments(cage, factors, { keep, band, levels });
  const fine = subdivide(cage, levels, task);
  const offsets = levels > 0 ? descendantOffsets(cage, levels) : undefined;
  const features = regionsOf(topologyOf(cage), keep).map((faces) => ({
    name: faces[0],
    faces: offsets ? [...childFaces(Int32Array.from(faces), offsets)] : faces,
  }));
  const scaled = fine.positions.map((value, i) => value * factors[i % 3]);
  assertPositions(fine, scaled);

  // The unknowns are the displacements from the scaled cage.
  const moves = new Float64Array(scaled.length);
  const owners = new Int32Array(vertexCountOf(fine)).fill(-1);
  features.forEach(({ name, faces }, index) => {
    task.step('Placing the features', index / features.length);
    const motion = rigidMotion(rimOf(fine, faces), factors);
    for (const vertex of netOf(fine, faces)) {
      if (owners[vertex] >= 0) {
        const advice = 'Keep the faces between them too, or raise levels.';
        throw new InputError(
          'bad-argument',
          `The features at faces ${owners[vertex]} and ${name} are too close to move apart. ${advice}`,
        );
      }
      owners[vertex] = name;
      moves.set(subtract(motion(pointAt(fine.positions, vertex)), pointAt(scaled, vertex)), 3 * vertex);
    }
  });

  let reach: Uint8Array = Uint8Array.from(owners, (owner) => Number(owner >= 0));
  for (let ring = 0; ring < band; ring++) {
    task.step('Finding the band', ring / band);
    reach = widened(fine, reach);
  }
  if (fine.faceVertices.every((vertex) => reach[vertex])) {
    const advice = 'Keep fewer faces, narrow the band, or raise levels.';
    throw new InputError('bad-argument', `The features and their bands leave nothing to scale. ${advice}`);
  }
  const isFree = reach.map((isReached, vertex) => Number(isReached && owners[vertex] < 0));
  const faces = facesShapedBy(fine, isFree);
  assertFaceCount('Fitting the bands', faces.length, MOST_FACES.fair, 'Narrow the band, or lower levels.');
  // Under the paper's equal weights a displacement dies away within a few faces, however wide the band. So a wider
  // one is weighed as if its faces were that much smaller.
  const width = Math.max(1, band / USUAL_BAND);
  const energy = energyMatrix(fine, { deformation: 1, membrane: width ** 2 - 1, bending: width ** 4 - 1 }, task, faces);
  const minimizer = new Minimizer(energy, fromRows([], isFree.length), isFree, task);
  const solved = fromAxes((axis) => minimizer.solve(axisOf(moves, axis), new Float64Array(0)));

  const positions = scaled.map((value, i) => value + solved[i]);
  const [result, plain] = [positions, scaled].map((points) => withPositions(fine, points));
  return {
    cage: result,
    featureCount: features.length,
    warnings: warningsFor(
      factors,
      faces.some((face) => hasTurnedOver(plain, result, face)),
    ),
  };
}

function assertArguments(cage: Cage, factors: Vector, { keep, band, levels }: Required<StretchOptions>): void {
  assertUsable(cage);
  assertNoCurves(cage, 'Stretching');
  if (traitsOf(cage).dual) {
    const advice = 'Choose catmull_clark or loop with with_scheme.';
    throw new InputError('wrong-scheme', `A ${cage.scheme} cage cannot be stretched. ${advice}`);
  }
  if (!factors.every((factor) => factor > 0 && factor < Infinity)) {
    throw new InputError('out-of-range', 'The factors must be above 0. To reflect a cage, use scale or mirror.');
  }
  if (keep.length === 0) throw new InputError('bad-argument', 'Choose at least one face to keep, or use scale.');
  const missing = keep.find((face) => !(Number.isInteger(face) && face >= 0 && face < faceCountOf(cage)));
  if (missing !== undefined) throw new InputError('no-such-face', `The cage has no face ${missing}.`);
  if (!(Number.isInteger(band) && band >= 1)) throw new InputError('out-of-range', 'The band must be 1 ring or more.');
  assertLevel(levels, 'too many faces');
  assertFaceCount('Stretching', faceCountAfter(cage, levels), MOST_FACES.stretched, 'Lower levels.');
}

/** The vertices that the surface over some faces depends on. */
function netOf(cage: Cage, faces: readonly number[]): Set<number> {
  const { around, cornerFace } = topologyOf(cage);
  const net = new Set<number>();
  for (const vertex of verticesOf(cage, faces)) {
    for (const corner of around.corners.subarray(around.offsets[vertex], around.offsets[vertex + 1])) {
      for (const other of verticesOfFace(cage, cornerFace[corner])) net.add(other);
    }
  }
  return net;
}

function verticesOf(cage: Cage, faces: readonly number[]): Set<number> {
  return new Set(faces.flatMap((face) => [...verticesOfFace(cage, face)]));
}

/** The points where a feature joins the rest of the cage. For one that is a piece of its own, all its points. */
function rimOf(cage: Cage, faces: readonly number[]): Vector[] {
  const topology = topologyOf(cage);
  const joins = borderOf(topology, faces).filter((corner) => topology.twin[corner] >= 0);
  const ends = joins.flatMap((corner) => [corner, nextCorner(topology, corner)]);
  const rim = joins.length > 0 ? new Set(ends.map((end) => topology.cornerVertex[end])) : verticesOf(cage, faces);
  return Array.from(rim, (vertex) => pointAt(cage.positions, vertex));
}

/** Takes the plane of the rim to that of its scaled copy by the least rotation, and its centre to the copy's. */
function rigidMotion(rim: readonly Vector[], factors: Vector): Motion {
  const scaled = (point: Vector): Vector => [point[0] * factors[0], point[1] * factors[1], point[2] * factors[2]];
  const centre = centerOf(rim);
  const before = rim.map((point) => subtract(point, centre));
  const after = before.map(scaled);
  const hasPlane = [before, after].every((points) => {
    const [span, width, thickness] = spreadsOf(Float64Array.from(points.flat()));
    return width > 1e-6 * span && thickness < THICKEST_RIM * width;
  });
  let turn: Motion;
  if (hasPlane) {
    const [from, to] = [before, after].map(normalAcross);
    turn = rotationBetween(from, scale(to, dot(from, scaled(to)) < 0 ? -1 : 1));
  } else turn = nearestRotation(before, after);
  return (point) => add(scaled(centre), turn(subtract(point, centre)));
}

/** The rotation that brings vectors closest to others (Kabsch 1976), and the least one where that leaves a choice. */
function nearestRotation(from: readonly Vector[], to: readonly Vector[]): Motion {
  const [a, b] = [from, to].map((vectors) => new Matrix(vectors.map((vector) => [...vector])));
  const products = b.transpose().mmul(a);
  const svd = new SingularValueDecomposition(products.add(Matrix.eye(3, 3, 1e-9 * products.trace() || 1)));
  const [left, right] = [svd.leftSingularVectors, svd.rightSingularVectors.transpose()];
  const rotation = left.mulColumn(2, Math.sign(determinant(left.mmul(right)))).mmul(right);
  const [x, y, z] = rotation.to2DArray().map(([i, j, k]): Vector => [i, j, k]);
  return (vector) => [dot(x, vector), dot(y, vector), dot(z, vector)];
}

function warningsFor(factors: Vector, isFolded: boolean): Warning[] {
  if (isFolded) {
    return [
      { code: 'folded-surface', message: 'The band round a feature has folded over. Widen it, or scale by less.' },
    ];
  }
  if (factors.every((factor) => factor >= SAFE.min && factor <= SAFE.max)) return [];
  const message = `Factors outside ${SAFE.min} to ${SAFE.max} can distort the surface round the features. Look at it, and widen the band if so.`;
  return [{ code: 'strong-stretch', message }];
}
