import { angleBetween, DEGREE } from '../../numerics/directions';
import { subtract } from '../../numerics/vector';
import type { Plan } from './plan';
import type { Track } from './tracks';

/** A ring of quads needs this many edges on each side of a loop. */
export const FEWEST_SPANS = 3;
/** From one junction to the next. */
export const MOST_SPANS = 256;
/** The most that a strand gets for the sake of its bends or its neighbours. */
const MOST_FOR_SHAPE = 32;
const TURN_PER_SPAN = 25 * DEGREE;
/** How much longer than its neighbours' a strand's spans may be. The energy takes all edges for equal. */
const UNEVENNESS = 1.3;
/** Opposite sides of a four-sided loop get the same number of spans, unless one is this many times as long. */
const LOPSIDED = 2;

/** With even numbers on all sides, a loop is filled with quads alone. */
export function evenAbove(count: number): number {
  return 2 * Math.ceil(count / 2 - 1e-6);
}

/** The fewest spans of each strand with which its loops can be skinned. */
export function fewestSpans({ strands, regions, cornerFaces }: Plan): number[] {
  const fewest = strands.map(({ start, end }): number => (start === end ? 8 : FEWEST_SPANS));
  regions.forEach((courses, region) => {
    if (cornerFaces[region].filter((faces) => faces === 1).length >= 3) return;
    for (const course of courses) fewest[course >> 1] = Math.max(fewest[course >> 1], 4);
  });
  return fewest;
}

/** Enough spans for each strand to go round its bends. */
export function firstSpans(plan: Plan): number[] {
  return fewestSpans(plan).map((fewest, strand) => {
    const forBends = Math.min(turnOf(plan.tracks[strand]) / TURN_PER_SPAN, MOST_FOR_SHAPE);
    return evenAbove(Math.max(fewest, forBends));
  });
}

function turnOf(track: Track): number {
  const points = Array.from({ length: 17 }, (_, k) => track.at(k / 16).position);
  const chords = points.slice(1).map((point, k) => subtract(point, points[k]));
  return chords.slice(1).reduce((sum, chord, k) => sum + angleBetween(chords[k], chord), 0);
}

/**
 * At least the `wanted` spans, and more where that makes the cage even and regular. A spline that keeps its knots gets
 * one multiple of its own spans all along, since that leaves it the same curve.
 */
export function balancedSpans(plan: Plan, wanted: readonly number[]): number[] {
  const free = balanced(plan, wanted, () => false);
  const strandsOf = new Map<number, number[]>();
  plan.tracks.forEach(({ curve, knotSpans }, strand) => {
    if (knotSpans) strandsOf.set(curve, [...(strandsOf.get(curve) ?? []), strand]);
  });
  if (strandsOf.size === 0) return free;
  const pinned = wanted.slice();
  const fewest = fewestSpans(plan);
  for (const strands of strandsOf.values()) {
    const own = strands.map((strand) => plan.tracks[strand].knotSpans!);
    const least = Math.max(...strands.map((strand, k) => Math.ceil(fewest[strand] / own[k])));
    const usual = strands.reduce((sum, strand, k) => sum + free[strand] / own[k], 0) / strands.length;
    let multiple = Math.max(least, Math.round(usual));
    if (own.some((spans) => (spans * multiple) % 2)) multiple++;
    strands.forEach((strand, k) => (pinned[strand] = multiple * own[k]));
  }
  return balanced(plan, pinned, (strand) => plan.tracks[strand].knotSpans !== undefined);
}

function balanced(plan: Plan, wanted: readonly number[], isPinned: (strand: number) => boolean): number[] {
  const { regions, tracks, partners, cornerFaces } = plan;
  const spans = wanted.slice();
  let hasChanged = true;
  const raise = (strand: number, count: number): void => {
    if (count <= spans[strand] || isPinned(strand)) return;
    spans[strand] = count;
    hasChanged = true;
  };
  const shorten = (strand: number, step: number): void =>
    raise(strand, evenAbove(Math.min(tracks[strand].length / (UNEVENNESS * step), MOST_FOR_SHAPE)));
  // Only the wanted numbers set the steps, or one short stretch would make the whole cage fine.
  partners.forEach((partner, course) => {
    if (partner >= 0) shorten(course >> 1, tracks[partner >> 1].length / wanted[partner >> 1]);
  });
  for (const courses of regions) {
    const perimeter = courses.reduce((sum, course) => sum + tracks[course >> 1].length, 0);
    const count = courses.reduce((sum, course) => sum + wanted[course >> 1], 0);
    for (const course of courses) shorten(course >> 1, perimeter / count);
  }
  const fourSided = regions.filter((_, region) => String(cornerFaces[region]) === '1,1,1,1');
  while (hasChanged) {
    hasChanged = false;
    for (const courses of fourSided) {
      courses.forEach((course, k) => {
        const [own, opposite] = [course >> 1, courses[k ^ 2] >> 1];
        if (tracks[opposite].length < LOPSIDED * tracks[own].length) raise(own, spans[opposite]);
      });
    }
  }
  return spans;
}

/**
 * The share of a strand at which each place of its polyline belongs, counted in spans. The steps change gradually, so
 * that they agree where a curve goes on through a junction.
 */
export function spacingOf(
  { tracks, partners, paces }: Plan,
  spans: readonly number[],
  strand: number,
): (x: number) => number {
  const stepOf = (index: number): number => tracks[index].length / spans[index];
  const [first, last] = [2 * strand, 2 * strand + 1].map((course) => {
    if (tracks[strand].knotSpans) return 1;
    const pace = paces[course];
    if (pace) {
      const usual = pace.spokes.length / pace.spokes.reduce((sum, spoke) => sum + 1 / stepOf(spoke >> 1), 0);
      return Math.min((pace.factor * usual) / stepOf(strand), 2);
    }
    if (partners[course] < 0) return 1;
    const other = stepOf(partners[course] >> 1);
    return (2 * other) / (other + stepOf(strand));
  });
  return (x) => {
    const s = x / spans[strand];
    return s + s * (1 - s) * ((first - 1) * (1 - s) - (last - 1) * s);
  };
}
