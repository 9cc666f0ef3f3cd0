import type { Cage, SchemeName } from '../../mesh/cage';
import { formatCount } from '../../mesh/limits';
import { hasOptions, schemeText } from '../../mesh/scheme-options';
import { regularValenceOf } from '../../mesh/scheme-traits';
import type { Fault } from '../../mesh/validate';
import { type Task, UNWATCHED } from '../../numerics/task';
import { overturnedEdges } from '../../subdivision/s-patch/overturned-edges';
import { vanishingNormals } from '../../subdivision/s-patch/vanishing-normals';
import { analyseSite, objectionAt } from './analyse';
import type { Site } from './site';
import { ifCovered, irregularSitesOf, spotText } from './survey';
import type { Verdict } from './verdict';

/** Without options they are what other programs show too, whatever the lab thinks of them. */
const OPEN_SUBDIV: readonly SchemeName[] = ['catmull_clark', 'loop', 'bilinear'];

/** These keep their inner stencil beside a sharp edge. The others have rules for it, their own or OpenSubdiv's. */
const WITHOUT_SIDE_RULES: readonly SchemeName[] = ['butterfly', 'ten_point'];

const known = new WeakMap<Cage, Fault[]>();

/**
 * At most one warning: that the scheme's options lose smoothness everywhere, or that the cage has vertices or faces at
 * which the scheme fails. Corners and tips are meant to be sharp, so they play no part.
 */
export function smoothnessWarnings(cage: Cage, task: Task = UNWATCHED): Fault[] {
  if (OPEN_SUBDIV.includes(cage.scheme) && !hasOptions(cage)) return [];
  if (!known.has(cage)) known.set(cage, (cage.scheme === 's_patch' ? judgePatches : judge)(cage, task));
  return known.get(cage)!;
}

/** S-patches are smooth by construction, unless the positions make them degenerate. */
function judgePatches(cage: Cage, task: Task): Fault[] {
  const vanishing = vanishingNormals(cage, task);
  return vanishing.length > 0 ? vanishing : overturnedEdges(cage, task);
}

function judge(cage: Cage, task: Task): Fault[] {
  const isTuned = hasOptions(cage);
  // As they come, schemes fail by their eigenvalues or not at all, and the preview need not wait for the maps.
  const verdictAt = (site: Site): Verdict | undefined =>
    ifCovered(() => objectionAt(cage, site, task) ?? (isTuned ? analyseSite(cage, site, task).verdict : undefined));
  const warning = (message: string): Fault[] => [
    { severity: 'warning', code: 'not-smooth', message, element: { kind: 'cage' } },
  ];

  const everywhere = isTuned ? verdictAt({ kind: 'smooth', valence: regularValenceOf(cage) }) : undefined;
  if (everywhere && everywhere.status !== 'smooth') {
    const claim = everywhere.status === 'inconclusive' ? 'may not be' : 'is not';
    return warning(`Under ${schemeText(cage)} even a regular grid ${claim} smooth: ${reasonOf(everywhere)}`);
  }
  const failures = irregularSitesOf(cage).flatMap((occurrence) => {
    const verdict = occurrence.site.kind === 'smooth' ? verdictAt(occurrence.site) : undefined;
    return isFailure(verdict) ? { ...occurrence, verdict } : [];
  });
  if (failures.length === 0) {
    const sentence = WITHOUT_SIDE_RULES.includes(cage.scheme) && failureBesideSharpEdges(cage, task);
    return sentence ? warning(sentence) : [];
  }
  const [{ site, first, verdict }] = failures;
  const place = `${spotText(cage, first)}, ${first.kind === 'face' ? `with ${site.valence} sides` : `of valence ${site.valence}`}`;
  const others = failures.reduce((sum, { count }) => sum + count, -1);
  const valences = failures
    .map((failure) => failure.site.valence)
    .join(', ')
    .replace(/, (\d+)$/, ' or $1');
  const more = `It fails at ${formatCount(others + 1)} places in all, of valence ${valences}.`;
  const sentence = `Under ${schemeText(cage)} the surface is not smooth at ${place}: ${reasonOf(verdict)}`;
  return warning(others > 0 ? `${sentence} ${more}` : sentence);
}

/** Only the characteristic map shows these failures, and it is slow, so the first is enough. */
function failureBesideSharpEdges(cage: Cage, task: Task): string | undefined {
  for (const { site, first } of irregularSitesOf(cage)) {
    if (site.kind !== 'boundary' && site.kind !== 'crease') continue;
    const verdict = ifCovered(() => analyseSite(cage, site, task).verdict);
    if (!isFailure(verdict)) continue;
    const place = `${spotText(cage, first)}, with ${site.valence - 1} triangles beside a ${site.kind}`;
    return `Under ${schemeText(cage)} the surface is not smooth at ${place}: ${reasonOf(verdict)} The scheme modified_butterfly has a rule for it.`;
  }
  return undefined;
}

function isFailure(verdict: Verdict | undefined): verdict is Verdict {
  return verdict?.status === 'not_smooth' || verdict?.status === 'divergent';
}

/** The same, unless a cage that this one was made from has a warning under the same scheme. */
export function newSmoothnessWarnings(cage: Cage, sources: readonly Cage[], task: Task = UNWATCHED): Fault[] {
  const warnings = smoothnessWarnings(cage, task);
  const isWarned = (source: Cage): boolean =>
    schemeText(source) === schemeText(cage) && smoothnessWarnings(source, task).length > 0;
  return warnings.length > 0 && sources.some(isWarned) ? [] : warnings;
}

function reasonOf({ text }: Verdict): string {
  return text.slice(text.indexOf(': ') + 2);
}
