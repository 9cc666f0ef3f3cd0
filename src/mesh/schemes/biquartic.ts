import { type Cage, faceCountOf, type SchemeOptions } from '../cage';
import type { Finding } from '../validate';
import { factorOf, frequencyBlock, spectralRadius } from './biquartic-spectrum';
import { type CheckContext, type SchemeOption, type SchemeTraits, USUAL_TRAITS } from './traits';

/** With pseudo-points, a larger face would take hundreds of steps to close. It gets Doo and Sabin's corners instead. */
export const MOST_TUNED_SIDES = 16;

const WEIGHTS: SchemeOption[] = ['next corner', 'second corner', 'third corner', 'fourth corner'].map((corner, j) => ({
  name: `a${j + 1}`,
  doc:
    `In the pseudo-point of a face that is not a quad, the weight of the ${corner} on either side. ` +
    'The own corner takes what is left of 1.',
  default: 'auto',
  range: [-4, 4],
  words: { auto: 'The weights that keep the curvature bounded; 0 if another weight is given.' },
}));

export const BIQUARTIC_TRAITS: SchemeTraits = {
  ...USUAL_TRAITS,
  description: 'Biquartic surfaces from any polygons, C3 away from irregular faces and vertices.',
  dual: true,
  semiSharp: false,
  options: [
    ...WEIGHTS,
    {
      name: 'sides',
      doc: 'The faces that `a1` to `a4` are meant for. Under this scheme a vertex of valence n turns into such a face.',
      default: 'all',
      range: [3, MOST_TUNED_SIDES],
      integer: true,
      words: { all: `Every face of up to ${MOST_TUNED_SIDES} sides but quads.` },
    },
  ],
  errors: weightErrors,
};

/**
 * The user's pseudo-point at a corner, as weights on that corner, on the next one, and so on (Qu 1990, equation 5.9).
 * Undefined where the options leave such faces alone.
 */
export function ownWeights(options: SchemeOptions, sides: number): Float64Array | undefined {
  const given = WEIGHTS.map(({ name }) => options[name]);
  const isMeant = sides !== 4 && (options.sides === 'all' || options.sides === sides);
  if (!isMeant || given.every((weight) => weight === 'auto')) return undefined;
  const weights = new Float64Array(sides).fill(1, 0, 1);
  given.slice(0, sides >> 1).forEach((weight, j) => {
    if (typeof weight !== 'number') return;
    weights[j + 1] += weight;
    weights[sides - j - 1] += weight;
    weights[0] -= 2 * weight;
  });
  return weights;
}

function weightErrors(cage: Cage, { options }: CheckContext): Finding[] {
  const refusal = (message: string): Finding[] => [
    { code: 'bad-option', element: { kind: 'cage' }, describe: () => message },
  ];
  if (options.sides === 4) return refusal("'sides' cannot be 4: quads have no weights to choose.");

  for (const sides of sizesIn(cage)) {
    const weights = sides >= 3 && sides <= MOST_TUNED_SIDES ? ownWeights(options, sides) : undefined;
    for (let frequency = 1; weights && 2 * frequency <= sides; frequency++) {
      const angle = (2 * Math.PI * frequency) / sides;
      const radius = spectralRadius(frequencyBlock(angle, factorOf(weights, angle)));
      if (radius < 1 - 1e-9) continue;
      return refusal(
        `With these weights there is no limit at faces of ${sides} sides or vertices of that valence: ` +
          `each step multiplies their wave of frequency ${frequency} by ${radius.toFixed(3)}. Bring the weights nearer to 0.`,
      );
    }
  }
  return [];
}

/** The sides that faces can have after a step. */
function sizesIn(cage: Cage): Set<number> {
  const valences = new Int32Array(cage.positions.length / 3);
  for (const vertex of cage.faceVertices) valences[vertex]++;
  const sizes = new Set(valences);
  for (let face = 0; face < faceCountOf(cage); face++) sizes.add(cage.faceOffsets[face + 1] - cage.faceOffsets[face]);
  return sizes;
}
