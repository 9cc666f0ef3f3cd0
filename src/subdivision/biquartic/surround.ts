import { appendMirror, appendSum } from '../../numerics/stencil-sums';
import type { Stencils } from '../../numerics/stencils';
import type { RingKind } from '../dual/modes';
import { cutPoint, frameRing } from '../dual/step';
import type { CutRule } from '../schemes/scheme';
import type { FaceRule, QuarticRule } from './rule';

/** What a ring adds to the stencils of its faces and of its sharp edges, as points of some `Stencils`. */
export interface Surroundings {
  /** For each face, what stands diagonally across the ring from it. */
  readonly diagonals: readonly number[];
  /** Where the biquartic stencil does not serve: the new point of each face at this ring. */
  readonly cuts?: readonly number[];
  /** For the first and the last sharp edge, what continues it beyond the vertex. */
  readonly continuations?: readonly number[];
  /** At a dart: the new point of the sharp edge, which falls in with its faces. */
  readonly dart?: number;
}

/** With the regular number of faces this is the face opposite, or beyond a sharp edge its mirror image. */
const OPPOSITE: CutRule = { own: 1, harmonic: -2 };

export function faceRuleOf(
  rule: QuarticRule,
  { faces, round, pinned }: RingKind,
  isSlit = false,
): FaceRule | undefined {
  return round && !pinned && !isSlit ? rule.faceRule(faces) : undefined;
}

/** True when mirror images in its sharp edges complete the ring to four faces. */
export function isMirrored({ faces, round, pinned }: RingKind): boolean {
  return !round && faces === (pinned ? 1 : 2);
}

/**
 * @param sites the points of the ring, in the order that `RingKind` gives
 * @param ends those of its first and its last edge, if they are sharp
 */
export function surround(
  stencils: Stencils,
  rule: QuarticRule,
  kind: RingKind,
  sites: readonly number[],
  ends?: readonly number[],
): Surroundings {
  const weights = faceRuleOf(rule, kind, ends !== undefined)?.weights;
  if (weights) {
    const pseudoPoint = (_: number, j: number): number =>
      sites.length === 4 ? sites[j ^ 2] : appendSum(stencils, [...sites.slice(j), ...sites.slice(0, j)], weights);
    return { diagonals: sites.map(pseudoPoint) };
  }

  const limit = frameRing(stencils, kind, sites);
  const pointsBy = (cut: CutRule): number[] =>
    sites.slice(0, kind.faces).map((site, j) => cutPoint(stencils, cut, kind, limit, site, j));
  const diagonals = pointsBy(OPPOSITE);
  const cuts = isMirrored(kind) ? undefined : pointsBy(rule);
  if (!ends) return { diagonals, cuts };
  if (!kind.round && !kind.pinned) return { diagonals, cuts, continuations: ends.toReversed() };
  const continuations = ends.map((end) => appendMirror(stencils, end, limit));
  if (kind.pinned || !cuts) return { diagonals, cuts, continuations };
  return { diagonals, cuts, continuations, dart: appendSum(stencils, [cuts[0], cuts[kind.faces - 1]], [1 / 2, 1 / 2]) };
}
