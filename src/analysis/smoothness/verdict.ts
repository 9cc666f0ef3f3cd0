import type { Certificate } from './certificate';
import type { MaskCheck } from './masks';
import { type CurvatureBehaviour, isPositive, leadingModes, type Mode, TIE } from './spectrum';

/** From the best to the worst. */
const STATUSES = ['smooth', 'inconclusive', 'not_smooth', 'divergent'] as const;
export type Status = (typeof STATUSES)[number];

export interface Verdict {
  readonly status: Status;
  /** One plain line: a headline, a colon and the reason. */
  readonly text: string;
}

const HEADLINES: Record<Status, string> = {
  smooth: 'Smooth',
  inconclusive: 'Inconclusive',
  not_smooth: 'Not smooth',
  divergent: 'No limit',
};

const CURVATURE_PHRASES: Record<CurvatureBehaviour['behaviour'], string> = {
  zero: 'and a flat spot',
  bounded: 'and bounded curvature',
  unbounded: 'but unbounded curvature',
  undefined: 'but no proved curvature',
};

function verdict(status: Status, reason: string): Verdict {
  return { status, text: `${HEADLINES[status]}: ${reason}.` };
}

function shown({ modulus }: Mode): number {
  return Number(modulus.toPrecision(4));
}

/** What the eigenvalues alone decide. Nothing if they allow a tangent plane: 1 > first >= second > the rest. */
export function objectionOfSpectrum(spectrum: readonly Mode[]): Verdict | undefined {
  const [first, second, third] = leadingModes(spectrum, 3);
  if (first.modulus > 1 - TIE)
    return verdict('divergent', `an eigenvalue of size ${shown(first)} keeps the points from closing in`);

  const tangent = spectrum.find(({ frequency }) => frequency === 1);
  const rival = tangent && spectrum.slice(1).find(({ frequency }) => frequency !== 1);
  if (tangent && rival && rival.modulus > tangent.modulus - TIE) {
    const contest =
      rival.modulus < tangent.modulus + TIE
        ? `shrinks no faster than the tangents (${shown(tangent)})`
        : `(${shown(rival)}) shrinks more slowly than the tangents (${shown(tangent)})`;
    return verdict('not_smooth', `no tangent plane, since frequency ${rival.frequency} ${contest}`);
  }
  const defective = [first, second].find((mode) => mode.defective);
  if (defective) return verdict('inconclusive', `the matrix is defective at the eigenvalue ${shown(defective)}`);
  if (first.modulus - third.modulus < TIE)
    return verdict('not_smooth', `no tangent plane, since three or more modes shrink equally slowly (${shown(first)})`);
  if (second.modulus - third.modulus < TIE)
    return verdict('inconclusive', `the second tangent ties with another mode at ${shown(second)}`);
  const odd = [first, second].find((mode) => !isPositive(mode));
  return odd && verdict('inconclusive', `a leading eigenvalue, of size ${shown(odd)}, is not real and positive`);
}

/**
 * For a spectrum without objection. A regular and injective characteristic map gives a C1 surface (Reif's theorem, as
 * Schweitzer 1996 uses it), if the rings round the vertex are C1 themselves.
 */
export function verdictOfMap(
  certificate: Certificate | undefined,
  mask: MaskCheck,
  curvature: CurvatureBehaviour,
  isRegularGrid: boolean,
): Verdict {
  if (isRegularGrid && mask.order >= 1) return verdict('smooth', `the regular grid is proved C${mask.order}`);
  if (!certificate) return verdict('inconclusive', 'the leading eigenvectors give no characteristic map');
  const { method, regular, injective, ratio } = certificate;
  const how = method === 'sampled' ? ' (sampled)' : '';
  if (regular === 'no')
    return verdict('not_smooth', `the characteristic map ${ratio < 0 ? 'folds over' : 'is not regular'}${how}`);
  if (injective === 'no') return verdict('not_smooth', `the characteristic map overlaps itself${how}`);
  if (mask.order < 1)
    return verdict(
      'inconclusive',
      `the scheme is not proved ${mask.order < 0 ? 'to converge' : 'C1'} on a regular grid`,
    );
  if (regular !== 'yes' || injective !== 'yes')
    return verdict(
      'inconclusive',
      `the characteristic map is not certified ${regular === 'yes' ? 'injective' : 'regular'}`,
    );
  return verdict('smooth', `a tangent plane${how || ' (certified)'}, ${CURVATURE_PHRASES[curvature.behaviour]}`);
}

/** Of the sides of a vertex, the one that speaks for it. */
export function worstOf<Side extends { readonly verdict: Verdict }>(sides: readonly Side[]): Side {
  const rankOf = (side: Side): number => STATUSES.indexOf(side.verdict.status);
  return sides.reduce((worst, side) => (rankOf(side) > rankOf(worst) ? side : worst));
}
