import type { Analysis } from '../../analysis/smoothness/analyse';
import type { Certificate } from '../../analysis/smoothness/certificate';
import { siteText } from '../../analysis/smoothness/site';
import type { CurvatureBehaviour } from '../../analysis/smoothness/spectrum';
import type { Verdict } from '../../analysis/smoothness/verdict';
import { counted } from '../../formats/notice';
import { eigenvalueText } from './spectrum-plot';

/** An analysis in words, for the command line and the panel alike. */
export interface Report {
  readonly subject: string;
  readonly verdict: Verdict;
  readonly facts: readonly (readonly [label: string, text: string])[];
  /** The largest eigenvalues. The first row is the heading. */
  readonly eigenvalues: readonly (readonly string[])[];
}

const MODES_LISTED = 8;

const CURVATURE: Record<CurvatureBehaviour['behaviour'], string> = {
  zero: 'falls to zero',
  bounded: 'bounded',
  unbounded: 'unbounded',
  undefined: 'not proved to exist, even on a regular grid',
};

export function reportOf(analysis: Analysis): Report {
  const { scheme, verdict, matrix, spectrum, regularGrid, curvature, certificate } = analysis;
  const splits = spectrum[0].frequency !== undefined;
  const hull = matrix.hasNegativeWeights ? 'some weights are negative' : 'no weight is negative';
  const facts: [string, string | undefined][] = [
    ['matrix', `${matrix.size} by ${matrix.size}, on ${matrix.rings} rings; ${hull}`],
    ['closed form', closedFormText(analysis)],
    ...(certificate
      ? certificateFacts(certificate)
      : [['map', 'none: it needs two leading eigenvectors'] as [string, string]]),
    ['curvature', curvature && curvatureText(curvature)],
    ['regular grid', regularGrid.summary],
  ];
  const rows = spectrum
    .slice(0, MODES_LISTED)
    .map((mode) => [
      eigenvalueText(mode),
      `${mode.multiplicity}${mode.defective ? ', defective' : ''}`,
      ...(splits ? [String(mode.frequency)] : []),
    ]);
  return {
    subject: `${scheme} at ${siteText(analysis)}`,
    verdict,
    facts: facts.filter((fact): fact is [string, string] => fact[1] !== undefined),
    eigenvalues: [['eigenvalue', 'multiplicity', ...(splits ? ['frequency'] : [])], ...rows],
  };
}

export function figureText(value: number): string {
  return String(Number(value.toFixed(6)));
}

function closedFormText({ spectrum, closedForm }: Analysis): string | undefined {
  const gaps = closedForm?.map(({ real, imaginary, frequency }) =>
    spectrum.reduce(
      (gap, mode) =>
        mode.frequency === frequency ? Math.min(gap, Math.hypot(mode.real - real, mode.imaginary - imaginary)) : gap,
      Infinity,
    ),
  );
  return gaps && `the ${gaps.length} roots of Cheng 2007 agree to ${Math.max(1e-16, ...gaps).toExponential(0)}`;
}

function certificateFacts({ method, pieces, regular, injective, ratio, turns }: Certificate): [string, string][] {
  const isSampled = method === 'sampled';
  const answers = { yes: isSampled ? 'yes (sampled)' : 'yes (certified)', no: 'no', unproved: 'not certified' };
  const measure = isSampled ? 'sample' : 'Bernstein coefficient';
  const winding = turns !== undefined && turns > 1 ? `; it goes ${figureText(turns)} times round the vertex` : '';
  return [
    [
      'map',
      `a ring of ${counted(pieces, isSampled ? 'piece' : 'polynomial piece')}${isSampled ? ' that are not polynomials' : ''}`,
    ],
    ['regular', `${answers[regular]}; the Jacobian's smallest ${measure} is ${figureText(ratio)} of its largest`],
    ['injective', answers[injective] + winding],
  ];
}

function curvatureText({ behaviour, growth, dome, saddle }: CurvatureBehaviour): string {
  const creeps = behaviour === 'unbounded' && growth < 1 + 1e-6;
  const rate = creeps ? 'it grows by a fixed amount' : `it changes by the factor ${figureText(growth)}`;
  const shapes = Object.entries({ dome, saddle }).flatMap(([name, value]) =>
    value ? `${name} ${figureText(value)}` : [],
  );
  return `${CURVATURE[behaviour]}; from ring to ring ${rate}${shapes.length > 0 ? ` (${shapes.join(', ')})` : ''}`;
}
