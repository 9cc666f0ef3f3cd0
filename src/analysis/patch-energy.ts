import { inverse, Matrix } from 'ml-matrix';
import { differentiate, type Polynomial, termsOf } from '../numerics/polynomial';
import { addScaled } from '../numerics/sparse';
import type { Task } from '../numerics/task';
import type { IrregularShape, PatchShape, Step } from '../subdivision/patch-shape';
import { REGULAR_BASIS } from '../subdivision/regular-basis';
import type { Domain } from '../surface/surface';

/**
 * `membrane` is the integral of the squared first derivatives, and `bending` that of the squared second ones.
 * `deformation` adds the two and the squared values, and weighs each quarter by its area alone, which softens the
 * patches at extraordinary vertices and always converges (Lai and Cheng, constrained scaling).
 */
export type EnergyKind = 'membrane' | 'bending' | 'deformation';

/** What a quarter's own energy is worth in its parent's parameters. */
const GROWTH: Record<EnergyKind, number> = { membrane: 1, bending: 4, deformation: 1 / 4 };

/**
 * The exact energy of patches as matrices on their points (Halstead, Kass and DeRose 1993, appendix B). Each patch
 * counts as a unit square or as an equilateral triangle with unit sides.
 */
export class PatchEnergies {
  private readonly known = new Map<PatchShape, Matrix>();
  private readonly regular: Matrix;
  private readonly growth: number;

  constructor(
    domain: Domain,
    private readonly kind: EnergyKind,
    private readonly task: Task,
  ) {
    this.regular = regularEnergy(domain, kind);
    this.growth = GROWTH[kind];
  }

  /** The patch may have no semi-sharp feature. */
  of(shape: PatchShape): Matrix {
    let energy = this.known.get(shape);
    if (energy) return energy;
    energy = shape.isRegular
      ? congruent(this.regular, matrixOf({ stencils: shape.stencils, points: shape.net }))
      : this.ofQuarters(shape);
    this.known.set(shape, energy);
    return energy;
  }

  /** The part of an odd-sized face at its first corner, which counts as a quarter. */
  ofCorner(shape: IrregularShape): Matrix {
    const { shape: part, points } = shape.quarter(0);
    return congruent(this.of(part), matrixOf({ stencils: shape.stencils, points })).mul(this.growth);
  }

  private ofQuarters(shape: IrregularShape): Matrix {
    const sum = Matrix.zeros(shape.stencils.inputCount, shape.stencils.inputCount);
    let step: Matrix | undefined;
    for (let index = 0; index < 4; index++) {
      const quarter = shape.quarter(index);
      const map = matrixOf({ stencils: shape.stencils, points: quarter.points });
      if (quarter.shape === shape) step = map;
      else sum.add(congruent(this.of(quarter.shape), map).mul(this.growth));
    }
    if (!step) return sum;
    if (this.kind !== 'bending') return this.geometricSeries(sum, step.mul(Math.sqrt(this.growth)));
    // The bending of every mode with an eigenvalue from 1/2 up is infinite, so those modes are taken out altogether.
    // The paper zeroes single entries instead, which leaves an indefinite matrix from valence 5 on.
    const kept = this.projectorBelow(step, 0.5 - 0.1 / step.rows);
    return this.geometricSeries(congruent(sum, kept), step.mmul(kept).mul(2));
  }

  /** The sum over k of (step^k)' first step^k, by doubling. Unlike an eigenbasis, this copes with Jordan blocks. */
  private geometricSeries(first: Matrix, step: Matrix): Matrix {
    const sum = first.clone();
    for (let doubling = 0, power = step; doubling < 40; doubling++, power = power.mmul(power)) {
      this.task.step('Integrating near an extraordinary vertex', 0.5 + doubling / 80);
      const rest = congruent(sum, power);
      sum.add(rest);
      if (rest.norm('frobenius') <= 1e-13 * sum.norm('frobenius')) break;
    }
    return sum.add(sum.transpose()).div(2);
  }

  /** Projects onto the modes with eigenvalues below `threshold`, along the others: Newton's matrix sign iteration. */
  private projectorBelow(matrix: Matrix, threshold: number): Matrix {
    const identity = Matrix.eye(matrix.rows);
    let sign = Matrix.sub(matrix, Matrix.mul(identity, threshold));
    for (let step = 0, change = Infinity; step < 100 && change > 1e-9; step++) {
      this.task.step('Integrating near an extraordinary vertex', step / 200);
      const inverted = inverse(sign);
      const factor = change > 1e-2 ? Math.sqrt(inverted.norm('frobenius') / sign.norm('frobenius')) : 1;
      const next = Matrix.mul(sign, factor / 2).add(inverted.div(2 * factor));
      change = Matrix.sub(next, sign).norm('frobenius') / next.norm('frobenius');
      sign = next;
    }
    return identity.sub(sign).div(2);
  }
}

/** A step as a matrix: a row for each point that it picks. */
export function matrixOf({ stencils, points }: Step): Matrix {
  return new Matrix(Array.from(points, (point) => Array.from(stencils.pullBack([point], [1]))));
}

function congruent(form: Matrix, map: Matrix): Matrix {
  return map.transpose().mmul(form.mmul(map));
}

function regularEnergy(domain: Domain, kind: EnergyKind): Matrix {
  const byX = (p: Polynomial): Polynomial => differentiate(p, 'u');
  const byY = (p: Polynomial): Polynomial => {
    const byV = differentiate(p, 'v');
    if (domain === 'quad') return byV;
    // An equilateral triangle has x = u + v / 2 and y = v sqrt(3) / 2.
    addScaled(byV, byX(p), -1 / 2);
    return byV.map((c) => (2 * c) / Math.sqrt(3));
  };
  const derivatives = REGULAR_BASIS[domain].map((p) => {
    const membrane = [byX(p), byY(p)];
    const bending = membrane.flatMap((slope) => [byX(slope), byY(slope)]);
    return { membrane, bending, deformation: [p, ...membrane, ...bending] }[kind];
  });
  const product = (a: Polynomial[], b: Polynomial[]): number =>
    a.reduce((sum, p, k) => sum + integrate(domain, p, b[k]), 0);
  return new Matrix(derivatives.map((a) => derivatives.map((b) => product(a, b))));
}

function integrate(domain: Domain, a: Polynomial, b: Polynomial): number {
  const factorial = (n: number): number => (n > 1 ? n * factorial(n - 1) : 1);
  const ofMonomial = (i: number, j: number): number =>
    domain === 'quad'
      ? 1 / ((i + 1) * (j + 1))
      : ((Math.sqrt(3) / 2) * factorial(i) * factorial(j)) / factorial(i + j + 2);
  const others = termsOf(b);
  let sum = 0;
  for (const [c, i, j] of termsOf(a)) for (const [d, k, l] of others) sum += c * d * ofMonomial(i + k, j + l);
  return sum;
}
