import { determinant, EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { SchemeOptions } from '../../mesh/cage';
import { MOST_TUNED_SIDES, ownWeights } from '../../mesh/schemes/biquartic';
import { factorOf, frequencyBlock, spectralRadius } from '../../mesh/schemes/biquartic-spectrum';
import { DOO_SABIN, DOO_SABIN_RULE } from '../schemes/doo-sabin';
import type { CutRule, Scheme } from '../schemes/scheme';

/** How a face enters the biquartic stencils of its corners (Qu 1990, chapter 5). */
export interface FaceRule {
  /** The pseudo-point that stands for the opposite corner, as weights on the own corner, on the next one, and so on. */
  readonly weights: Float64Array;
  /** The left eigenvector of `frequencyBlock` that gives the tangents at the face's centre. */
  readonly tangent: readonly number[];
}

/** As a `CutRule` it gives the new points at those corners that have no biquartic stencil. */
export interface QuarticRule extends CutRule {
  /** Undefined for the sizes of face that are left to the `CutRule`. */
  faceRule(sides: number): FaceRule | undefined;
}

export function isQuartic(rule: CutRule | undefined): rule is QuarticRule {
  return rule !== undefined && 'faceRule' in rule;
}

const derivedRules: FaceRule[] = [];

export function biquarticWith(options: SchemeOptions): Scheme {
  const known: FaceRule[] = [];
  const choose = (sides: number): FaceRule => {
    const own = ownWeights(options, sides);
    return own ? ruleWith(own) : (derivedRules[sides] ??= ruleWith(derivedWeights(sides)));
  };
  const dual: QuarticRule = {
    ...DOO_SABIN_RULE,
    faceRule: (sides) => (sides < 3 || sides > MOST_TUNED_SIDES ? undefined : (known[sides] ??= choose(sides))),
  };
  return { ...DOO_SABIN, dual };
}

/**
 * The thesis gives no weights. These keep only a face's first harmonic, and so much of it that the square of its
 * eigenvalue is the next largest one, which bounds the curvature.
 */
function derivedWeights(sides: number): Float64Array {
  if (sides === 4) return Float64Array.of(0, 0, 1, 0);
  const angle = (2 * Math.PI) / sides;
  // A triangle has no second harmonic, so there the next eigenvalue is the 1/4 of frequency 0.
  const wanted = sides === 3 ? 1 / 2 : Math.sqrt(spectralRadius(frequencyBlock(2 * angle, 0)));
  // The factor is in one column only, so the determinant is linear in it.
  const [without, withOne] = [0, 1].map((factor) =>
    determinant(frequencyBlock(angle, factor).sub(Matrix.eye(4).mul(wanted))),
  );
  const factor = without / (without - withOne);
  return Float64Array.from({ length: sides }, (_, j) => (1 + 2 * factor * Math.cos(j * angle)) / sides);
}

function ruleWith(weights: Float64Array): FaceRule {
  const angle = (2 * Math.PI) / weights.length;
  const block = frequencyBlock(angle, factorOf(weights, angle));
  const { realEigenvalues, imaginaryEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(block.transpose());
  const real = realEigenvalues.map((value, i) => (imaginaryEigenvalues[i] === 0 ? value : -Infinity));
  const largest = Math.max(...real);
  // A user's weights may leave no tangent plane. The face's own plane then stands in for it.
  if (largest < spectralRadius(block) - 1e-9) return { weights, tangent: [1, 0, 0, 0] };
  const vector = eigenvectorMatrix.getColumn(real.indexOf(largest));
  const size = Math.hypot(...vector) * (vector[0] + vector[1] + vector[3] < 0 ? -1 : 1);
  return { weights, tangent: vector.map((entry) => entry / size) };
}
