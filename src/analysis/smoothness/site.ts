import { type Cage, vertexLabel } from '../../mesh/cage';
import { incidenceOf } from '../../mesh/incidence';
import { regularValenceOf, traitsOf } from '../../mesh/scheme-traits';
import { effectiveTags } from '../../mesh/tags';
import { fanOf, topologyOf } from '../../mesh/topology';
import { InputError } from '../../numerics/input-error';

export const VERTEX_KINDS = ['smooth', 'boundary', 'crease', 'corner', 'dart', 'cone', 'cusp'] as const;
export type VertexKind = (typeof VERTEX_KINDS)[number];

/**
 * All that decides how smooth a surface is at a vertex, on one side of its sharp edges. A face with n sides is a smooth
 * site of valence n: a step turns the one into the other.
 */
export interface Site {
  readonly kind: VertexKind;
  /** The number of edges. At a boundary, a crease or a corner: those of one side, with both sharp ones. */
  readonly valence: number;
  /** At a crease: true when the other side has the regular number of faces, which some schemes' rules go by. */
  readonly regularBeyond?: boolean;
}

/** Where the matrix splits by frequency, the work grows far more slowly. */
export const MOST_VALENCE = { round: 1000, other: 128 } as const;

export function isOpen({ kind }: Site): boolean {
  return kind === 'boundary' || kind === 'crease' || kind === 'corner';
}

/** True when all the edges are alike. */
export function isRound(site: Site): boolean {
  return !isOpen(site) && site.kind !== 'dart';
}

/** True for a site of the scheme's regular grid, or of a straight edge or a square corner of it. */
export function isRegular(scheme: Pick<Cage, 'scheme'>, { kind, valence, regularBeyond }: Site): boolean {
  const regular = regularValenceOf(scheme);
  if (kind === 'boundary' || (kind === 'crease' && regularBeyond)) return valence === regular / 2 + 1;
  return (kind === 'smooth' && valence === regular) || (kind === 'corner' && valence === 2);
}

/** As in "an inner vertex of valence 5". */
export function siteText({ kind, valence }: Site): string {
  if (kind === 'smooth') return `an inner vertex of valence ${valence}`;
  return `a ${kind}${kind === 'boundary' || kind === 'crease' ? ' vertex' : ''} of valence ${valence}`;
}

/** Throws `InputError` unless the lab can build the site under the scheme. */
export function assertSite({ scheme }: Pick<Cage, 'scheme'>, site: Site): void {
  const { kind, valence } = site;
  const { dual, sharp, tips, sides } = traitsOf({ scheme });
  const refuse = (message: string): never => {
    throw new InputError('cannot-analyse', message);
  };
  if (scheme === 's_patch')
    refuse('The scheme s_patch has no subdivision matrix: its patches are made to meet with a common tangent plane.');
  if (dual && kind !== 'smooth') refuse(`Under ${scheme} only smooth vertices and faces can be analysed.`);
  const needsTags = kind !== 'smooth' && kind !== 'boundary' && !(kind === 'corner' && valence === 2);
  if ((needsTags && !sharp) || (kind === 'cone' && !tips)) refuse(`The scheme ${scheme} has no ${kind}s.`);
  const least = isOpen(site) || (sides === 4 && !dual) ? 2 : 3;
  const most = isRound(site) ? MOST_VALENCE.round : MOST_VALENCE.other;
  if (!Number.isInteger(valence) || valence < least || valence > most)
    refuse(`Cannot analyse ${siteText(site)} under ${scheme}: the valence must be from ${least} to ${most}.`);
}

/**
 * One site for each side of the vertex's sharp edges, counter-clockwise. Finite sharpness runs out after some steps, so
 * it plays no part. Throws `InputError` where no site fits.
 */
export function sitesAt(cage: Cage, vertex: number): Site[] {
  const topology = topologyOf(cage);
  const { faces, openEdges, nonManifold } = incidenceOf(topology);
  const refuse = (problem: string): never => {
    const message = `Vertex ${vertexLabel(cage, vertex)} ${problem}.`;
    throw new InputError('cannot-analyse', message, { kind: 'vertex', index: vertex });
  };
  if (faces[vertex] === 0) refuse('belongs to no face');
  if (nonManifold[vertex]) refuse('is not manifold, so it has no single tangent plane');

  const { edgeSharpness, vertexSharpness } = effectiveTags(cage);
  const fan = fanOf(topology, topology.around.corners[topology.around.offsets[vertex]]);
  const isOnBoundary = openEdges[vertex] > 0;
  const cuts = [...fan.keys()].filter(
    (k) => topology.twin[fan[k]] < 0 || edgeSharpness[topology.cornerEdge[fan[k]]] === Infinity,
  );
  const isPinned =
    vertexSharpness[vertex] === Infinity ||
    cuts.length + Number(isOnBoundary) > 2 ||
    (fan.length === 1 && cage.boundary === 'edge_and_corner');

  if (cuts.length === 0) {
    const isTip = (tips: Int32Array): boolean => traitsOf(cage).tips && tips.includes(vertex);
    return [
      { kind: isPinned || isTip(cage.cusps) ? 'cusp' : isTip(cage.cones) ? 'cone' : 'smooth', valence: fan.length },
    ];
  }
  if (cuts.length === 1 && !isOnBoundary) {
    if (isPinned) refuse('is a corner at the end of a crease, which the lab does not cover');
    return [{ kind: 'dart', valence: fan.length }];
  }
  const valences = cuts.map((cut, k) => (cuts[k + 1] ?? cuts[0] + fan.length) - cut + 1);
  return valences.map((valence, k): Site => {
    if (isPinned || isOnBoundary) return { kind: isPinned ? 'corner' : 'boundary', valence };
    return { kind: 'crease', valence, regularBeyond: valences[1 - k] === regularValenceOf(cage) / 2 + 1 };
  });
}
