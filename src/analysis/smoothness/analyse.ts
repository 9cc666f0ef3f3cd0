import { optionsOf, type SchemeChoice, type SchemeText, schemeText } from '../../mesh/scheme-options';
import { traitsOf } from '../../mesh/scheme-traits';
import { InputError } from '../../numerics/input-error';
import { type Task, UNWATCHED } from '../../numerics/task';
import { catmullClarkSpectrum } from '../../subdivision/schemes/catmull-clark';
import { DOMAIN_CORNERS } from '../../surface/surface';
import { type Certificate, certify } from './certificate';
import { characteristicNetOf } from './characteristic-net';
import { Disc, type Place } from './disc';
import { type LocalMatrix, localMatrixOf } from './local-matrix';
import { checkMask, type MaskCheck } from './masks';
import { regularMaskOf } from './regular-mask';
import { type Piece, type Planar, type Ring, ringOf } from './ring';
import { assertSite, isOpen, isRegular, type Site, siteText } from './site';
import { type CurvatureBehaviour, curvatureOf, type Mode, spectrumOf } from './spectrum';
import { objectionOfSpectrum, type Verdict, verdictOfMap } from './verdict';

/** What the surface looks like from very close, in its own tangent plane. */
export interface CharacteristicMap {
  /** By which a step scales x and y. */
  readonly eigenvalues: readonly [number, number];
  /** The control points: the two leading eigenvectors. */
  readonly net: readonly (Place & { readonly x: number; readonly y: number })[];
  readonly pieces: readonly { readonly outline: readonly Planar[]; readonly regular: boolean }[];
  /** The ring is so many copies of the pieces, each turned by `turn` radians from the last. */
  readonly copies: number;
  readonly turn: number;
}

/** All that the lab finds. It is plain data, and what `cage analyze --json` prints. */
export interface Analysis extends Site {
  readonly scheme: SchemeText;
  readonly verdict: Verdict;
  /** With negative weights the surface may leave the convex hull of the cage. */
  readonly matrix: { readonly size: number; readonly rings: number; readonly hasNegativeWeights: boolean };
  readonly spectrum: readonly Mode[];
  /** For `catmull_clark`: the eigenvalues of the first ring by their formulas, as a check. */
  readonly closedForm?: ReturnType<typeof catmullClarkSpectrum>;
  /** Of the scheme away from all irregular vertices. */
  readonly regularGrid: MaskCheck;
  /** Only where nothing speaks against a tangent plane. */
  readonly curvature?: CurvatureBehaviour;
  /** Only where two eigenvalues lead. */
  readonly certificate?: Certificate;
  readonly map?: CharacteristicMap;
}

/** A slider on an option asks for new ones without end. */
const MOST_REMEMBERED = 256;
const analyses = new Map<string, Analysis>();
const spectra = new Map<string, Mode[]>();
const maskChecks = new Map<string, MaskCheck>();

function remembered<T>(cache: Map<string, T>, key: string, compute: () => T): T {
  const value = cache.get(key) ?? compute();
  cache.delete(key);
  cache.set(key, value);
  if (cache.size > MOST_REMEMBERED) cache.delete(cache.keys().next().value!);
  return value;
}

/** How smooth a scheme is at a site, computed from its refinement. Throws `InputError` for a site that it lacks. */
export function analyseSite(choice: SchemeChoice, site: Site, task: Task = UNWATCHED): Analysis {
  assertSite(choice, site);
  return remembered(analyses, keyOf(choice, site), () => analyse(choice, site, task));
}

/** The verdict if the eigenvalues alone speak against a tangent plane. This is the quick half of `analyseSite`. */
export function objectionAt(choice: SchemeChoice, site: Site, task: Task = UNWATCHED): Verdict | undefined {
  assertSite(choice, site);
  return objectionOfSpectrum(remembered(spectra, keyOf(choice, site), () => study(choice, site, task).spectrum));
}

/** Discs are large, so only the last is kept: the slow half often follows the quick one at once. */
let lastStudy: { key: string; disc: Disc; matrix: LocalMatrix; spectrum: Mode[] } | undefined;

function study(choice: SchemeChoice, site: Site, task: Task): NonNullable<typeof lastStudy> {
  const key = keyOf(choice, site);
  if (lastStudy?.key === key) return lastStudy;
  const disc = discFor(choice, site);
  const matrix = localMatrixOf(disc, task);
  return (lastStudy = { key, disc, matrix, spectrum: spectrumOf(matrix, task) });
}

function keyOf(choice: SchemeChoice, { kind, valence, regularBeyond = false }: Site): string {
  return `${schemeText(choice)} ${kind} ${valence} ${regularBeyond}`;
}

function analyse(choice: SchemeChoice, site: Site, task: Task): Analysis {
  const scheme = schemeText(choice);
  const { disc, matrix, spectrum } = study(choice, site, task);
  const regularGrid = remembered(maskChecks, scheme, () => checkMask(regularMaskOf(choice), task));
  const net = characteristicNetOf(disc, matrix, spectrum);
  const ring = net && ringOf(disc, net, task);
  const { certificate, regularPieces = [] } = net && ring ? certify(ring, net.eigenvalues, isOpen(site)) : {};
  const objection = objectionOfSpectrum(spectrum);
  const curvature = curvatureOf(spectrum, regularGrid.order >= 2 || !traitsOf(choice).rough);
  const isRegularGrid = site.kind === 'smooth' && isRegular(choice, site);
  const verdict = objection ?? verdictOfMap(certificate, regularGrid, curvature, isRegularGrid);
  const hasFormulas = choice.scheme === 'catmull_clark' && site.kind === 'smooth';
  const { size, rings, hasNegativeWeights } = matrix;
  return {
    scheme,
    ...site,
    verdict,
    matrix: { size, rings, hasNegativeWeights },
    spectrum,
    closedForm: hasFormulas ? catmullClarkSpectrum(site.valence, optionsOf(choice)) : undefined,
    regularGrid,
    curvature: objection || verdict.status === 'not_smooth' ? undefined : curvature,
    certificate,
    map: ring && {
      eigenvalues: net.eigenvalues,
      net: disc.places.flatMap((place, vertex) =>
        place.ring <= rings && disc.isAnalysed(place) ? { ...place, x: net.x[vertex], y: net.y[vertex] } : [],
      ),
      pieces: ring.pieces.map((piece, k) => ({ outline: outlineOf(ring, piece), regular: regularPieces[k] === 'yes' })),
      copies: ring.copies,
      turn: net.turn ?? 0,
    },
  };
}

/** A scheme's own complaint would name vertices of the disc, which the user has never seen. */
function discFor(choice: SchemeChoice, site: Site): Disc {
  try {
    return new Disc(choice, site);
  } catch (error) {
    if (!(error instanceof InputError) || error.element?.kind === 'cage') throw error;
    throw new InputError('cannot-analyse', `The scheme ${choice.scheme} has no rule for ${siteText(site)}.`);
  }
}

function outlineOf({ domain }: Ring, piece: Piece): Planar[] {
  const corners = DOMAIN_CORNERS[domain];
  return corners.flatMap(([u, v], k) => {
    const [nextU, nextV] = corners[(k + 1) % corners.length];
    return [0, 1 / 4, 1 / 2, 3 / 4].map((t) => piece.at(u + t * (nextU - u), v + t * (nextV - v)));
  });
}
