import { type Analysis, analyseSite } from '../../analysis/smoothness/analyse';
import { type Site, VERTEX_KINDS } from '../../analysis/smoothness/site';
import { irregularSitesOf, sitesOf, type Spot, spotText } from '../../analysis/smoothness/survey';
import { worstOf } from '../../analysis/smoothness/verdict';
import { alternatives } from '../../formats/notice';
import type { Selection } from '../../language/editing/selection';
import { type Cage, verticesOfFace } from '../../mesh/cage';
import { parseScheme, schemeText } from '../../mesh/scheme-options';
import { regularValenceOf, traitsOf } from '../../mesh/scheme-traits';
import { InputError } from '../../numerics/input-error';
import type { Task } from '../../numerics/task';
import { mapPicture } from './map-picture';
import type { LabAnswer, LabQuestion } from './messages';
import { reportOf } from './report';
import { spectrumPlot } from './spectrum-plot';

export function answerQuestion({ scheme, kind, valence }: LabQuestion, task: Task): LabAnswer {
  if (!VERTEX_KINDS.includes(kind))
    throw new InputError('unknown-option', `The kind of vertex must be ${alternatives(VERTEX_KINDS)}.`);
  return answerOf([analyseSite(parseScheme(scheme), { kind, valence }, task)]);
}

/** About the vertex or the irregular face that was selected last, or else the cage's first extraordinary vertex. */
export function answerAboutCage(name: string, cage: Cage, selection: Selection | undefined, task: Task): LabAnswer {
  const spot = spotOf(cage, selection) ?? irregularSitesOf(cage).find(({ site }) => site.kind === 'smooth')?.first;
  if (!spot) return answerQuestion({ scheme: schemeText(cage), kind: 'smooth', valence: regularValenceOf(cage) }, task);
  // A corner may have many sides, most of them alike.
  const sites = new Map(sitesOf(cage, spot).map((site): [number, Site] => [site.valence, site]));
  const sides = [...sites.values()].map((site) => analyseSite(cage, site, task));
  return { ...answerOf(sides), place: `${spotText(cage, spot)} of ${name}` };
}

function spotOf(cage: Cage, selection: Selection | undefined): Spot | undefined {
  const index = selection?.items.at(-1)?.[0];
  if (!selection || index === undefined || selection.kind === 'edges') return undefined;
  if (selection.kind === 'vertices') return { kind: 'vertex', index };
  return verticesOfFace(cage, index).length === traitsOf(cage).sides ? undefined : { kind: 'face', index };
}

function answerOf(sides: readonly Analysis[]): LabAnswer {
  const worst = worstOf(sides);
  const sheets = [worst, ...sides.filter((side) => side !== worst)].map((side) => ({
    ...reportOf(side),
    plot: spectrumPlot(side),
    picture: side.map && mapPicture(side.map),
  }));
  return { question: { scheme: worst.scheme, kind: worst.kind, valence: worst.valence }, sheets };
}
