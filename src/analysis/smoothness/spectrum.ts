import { eigenvaluesOf, eigenvectorsOf, type Root } from '../../numerics/eigenvalues';
import type { Task } from '../../numerics/task';
import type { LocalMatrix } from './local-matrix';

/** An eigenvalue of the local subdivision matrix: the factor by which a step shrinks a shape. */
export interface Mode extends Root {
  readonly modulus: number;
  /** How many waves go round the vertex. Only where the matrix splits. */
  readonly frequency?: number;
  /** True when it has fewer eigenvectors than its multiplicity. Only tested where it bears on tangents or curvature. */
  readonly defective: boolean;
}

/** Eigenvalues closer than this count as equal. */
export const TIE = 1e-8;

/** From the largest modulus down. The first is the 1 that every affine scheme has. */
export function spectrumOf({ blocks }: LocalMatrix, task: Task): Mode[] {
  const roots = blocks.flatMap(({ rows, frequency }, index) => {
    task.step('Finding eigenvalues', index / blocks.length);
    return eigenvaluesOf(rows).map((root) => ({
      root,
      modulus: Math.hypot(root.real, root.imaginary),
      rows,
      frequency,
    }));
  });
  const rankOf = ({ root, modulus, frequency }: (typeof roots)[number]): number =>
    !frequency && Math.hypot(root.real - 1, root.imaginary) < TIE ? Infinity : modulus;
  // The sort is stable, so equal values stay in the order of their frequencies.
  roots.sort((a, b) => (Math.abs(rankOf(b) - rankOf(a)) > TIE ? rankOf(b) - rankOf(a) : 0));
  const second = roots[roots[1].root.multiplicity > 1 ? 1 : 2].modulus;
  return roots.map(({ root, modulus, rows, frequency }) => {
    const isPaired = blocks[frequency ?? 0].isPaired;
    const matters = root.imaginary === 0 && root.multiplicity > (isPaired ? 2 : 1) && modulus > second ** 2 - TIE;
    const defective = matters && eigenvectorsOf(rows, root.real).length < root.multiplicity;
    return { ...root, modulus, ...(frequency !== undefined && { frequency }), defective };
  });
}

/** The first few after the 1, each as often as its multiplicity. */
export function leadingModes(spectrum: readonly Mode[], count: number): Mode[] {
  return spectrum
    .slice(0, count + 1)
    .flatMap((mode) => Array<Mode>(Math.min(mode.multiplicity, count + 1)).fill(mode))
    .slice(1, count + 1);
}

export function isPositive({ real, imaginary }: Mode): boolean {
  return imaginary === 0 && real > 0;
}

export interface CurvatureBehaviour {
  /** `undefined` is for a scheme whose regular surface is not known to have a curvature either. */
  readonly behaviour: 'zero' | 'bounded' | 'unbounded' | 'undefined';
  /** The factor by which the largest curvature changes from one ring to the next one inwards. */
  readonly growth: number;
  /** The same for frequency 0 alone, and for frequency 2 (Loop 1987, table 4.1). Valence 3 has no saddle, and gives 0. */
  readonly dome?: number;
  readonly saddle?: number;
}

/** Heights shrink by the third eigenvalue and widths by the second, so curvature changes by the one over the other squared. */
export function curvatureOf(spectrum: readonly Mode[], existsNearby: boolean): CurvatureBehaviour {
  const [first, second, third] = leadingModes(spectrum, 3);
  const others = spectrum.slice(1).filter((mode) => mode !== first && mode !== second);
  const growthOf = (mode: Mode | undefined): number => (mode?.modulus ?? 0) / second.modulus ** 2;
  const growth = growthOf(third);
  // A Jordan block adds a factor that grows with the number of steps.
  const creeps = others.some((mode) => mode.defective && growthOf(mode) > 1 - 1e-6);
  const trend = growth > 1 + 1e-6 || creeps ? 'unbounded' : growth < 1 - 1e-6 ? 'zero' : 'bounded';
  const behaviour = existsNearby ? trend : 'undefined';
  if (first.frequency === undefined) return { behaviour, growth };
  const [dome, saddle] = [0, 2].map((wanted) => growthOf(others.find(({ frequency }) => frequency === wanted)));
  return { behaviour, growth, dome, saddle };
}
