import { angleBetween, areaVectorOf, DEGREE } from '../../numerics/directions';
import { DisjointSets } from '../../numerics/disjoint-sets';
import type { Task } from '../../numerics/task';
import { cross, dot, length, unit, type Vector, ZERO } from '../../numerics/vector';
import type { Curve } from '../../splines/curve';
import type { Network } from '../../splines/network';
import { curveError, junctionText } from '../../splines/networks/graph';
import { junctionOf, type Layout, layoutOf, STRAIGHT } from '../reconstruction/layout';
import { isUniformCubic, type Track, trackOf } from './tracks';

export type LoftMethod = 'lofted' | 'combined';

/** One quad cannot span a corner of a loop that is wider than this. */
const WIDEST_CORNER = 150 * DEGREE;
/** Two cannot span one that is wider than this. */
const WIDEST_SIDE = 225 * DEGREE;

/** The shortest first step of a curve, against its usual one. */
const SLOWEST = 0.35;

/** Courses that continue each other through junctions. They become one curve of the cage. */
export interface Route {
  readonly courses: readonly number[];
  readonly closed: boolean;
}

/** The first step of a course, as a multiple of the mean step of `spokes`. */
export interface Pace {
  readonly factor: number;
  readonly spokes: readonly number[];
}

/** All that is decided about a loft before the number of its spans. */
export interface Plan extends Layout {
  readonly network: Network;
  readonly tracks: readonly Track[];
  /** For each course, the one that leaves its junction the opposite way as the same curve, or -1. */
  readonly partners: Int32Array;
  /** For each course at a smooth junction that bends its curves, how fast it should leave; otherwise undefined. */
  readonly paces: readonly (Pace | undefined)[];
  readonly routes: readonly Route[];
  /** For each course of each region, how many of the region's faces meet at its start. */
  readonly cornerFaces: readonly (readonly number[])[];
}

export function planOf(network: Network, method: LoftMethod, task: Task): Plan {
  // Under `combined` a path has one curve. Under `lofted`, a spline that is joined to another is no longer itself.
  const staysApart = (a: Curve, b: Curve): boolean =>
    a !== b && (method === 'combined' || [a, b].every((curve) => isUniformCubic(curve) && curve.sharp));
  const layout = layoutOf(network, staysApart);
  const { strands, regions } = layout;
  const tracks = strands.map((strand, index) => {
    task.step('Measuring the curves', index / strands.length);
    return trackOf(network, strand, method === 'lofted');
  });
  assertOneSheet(network, layout, tracks);
  const curveAt = (course: number): Curve => tracks[course >> 1].placeAt(course % 2).curve;
  const partners = new Int32Array(2 * strands.length).fill(-1);
  const paces: (Pace | undefined)[] = [];
  for (const spokes of spokesByJunction(layout)) {
    if (spokes.length === 2 && spokes.every((spoke) => strands[spoke >> 1].isSmooth)) {
      throw loneBendError(network, layout, tracks, spokes);
    }
    const mayJoin = (a: number, b: number): boolean => !staysApart(curveAt(a), curveAt(b));
    for (const [a, b] of crossPairs(layout, spokes, method, mayJoin)) [partners[a], partners[b]] = [b, a];
    pacesOf(layout, spokes, partners)?.forEach((factor, k) => (paces[spokes[k]] = { factor, spokes }));
  }
  const cornerFaces = regions.map((courses) => cornerFacesOf(layout, tracks, courses));
  return { ...layout, network, tracks, partners, paces, routes: routesOf(layout, partners), cornerFaces };
}

/** The plan in which the curves of these strands are followed by length, like any that are not splines. */
export function withoutKnots(plan: Plan, strands: readonly number[]): Plan {
  const curves = new Set(strands.map((strand) => plan.tracks[strand].curve));
  const tracks = plan.tracks.map((track, strand) =>
    track.knotSpans && curves.has(track.curve) ? trackOf(plan.network, plan.strands[strand], false) : track,
  );
  return { ...plan, tracks };
}

/** The courses that leave each junction; in order round it if they are all smooth. */
function spokesByJunction({ strands, regions }: Layout): number[][] {
  const leftOf = new Map(regions.flatMap((courses) => courses.map((course, k) => [course, courses.at(k - 1)! ^ 1])));
  const spokes = new Map<number, number[]>();
  const listed = new Set<number>();
  for (let first = 0; first < 2 * strands.length; first++) {
    const junction = junctionOf(strands, first);
    if (junction < 0) continue;
    if (!spokes.has(junction)) spokes.set(junction, []);
    for (let spoke = first; !listed.has(spoke); spoke = leftOf.get(spoke) ?? spoke) {
      listed.add(spoke);
      spokes.get(junction)!.push(spoke);
    }
  }
  return [...spokes.values()];
}

/**
 * The spokes that run straight on, the straightest first. Under `lofted`, smooth curves do so only where there is no
 * crease, and only if they cross: a quad between the two halves of one curve would have no tangent plane.
 */
function crossPairs(
  { strands, tangents }: Layout,
  spokes: readonly number[],
  method: LoftMethod,
  mayJoin: (a: number, b: number) => boolean,
): [number, number][] {
  const isSmooth = spokes.map((spoke) => strands[spoke >> 1].isSmooth);
  const allSmooth = isSmooth.every(Boolean);
  const candidates = spokes
    .flatMap((a, i) =>
      spokes.slice(0, i).map((b, j) => ({ i, j, turn: Math.PI - angleBetween(tangents[a], tangents[b]) })),
    )
    .filter(({ i, j, turn }) => turn < STRAIGHT && isSmooth[i] === isSmooth[j] && mayJoin(spokes[i], spokes[j]))
    .sort((p, q) => p.turn - q.turn);
  const pairs: { i: number; j: number }[] = [];
  for (const { i, j } of candidates) {
    if (pairs.some((pair) => [i, j].includes(pair.i) || [i, j].includes(pair.j))) continue;
    if (method === 'lofted' && isSmooth[i]) {
      const isBetween = (k: number): boolean => k > j && k < i;
      const crosses = pairs.every((pair) => isBetween(pair.i) !== isBetween(pair.j));
      if (!allSmooth || !crosses || i - j === 1 || i - j === spokes.length - 1) continue;
    }
    pairs.push({ i, j });
  }
  return pairs.map(({ i, j }) => [spokes[i], spokes[j]]);
}

/**
 * Under `lofted` the velocities at a smooth junction are an affine image of a regular star. Three sum to zero, so each
 * is as the sine of the angle opposite. More may have to be bent to fit, and short steps keep that bend small.
 */
function pacesOf({ strands, tangents }: Layout, spokes: readonly number[], partners: Int32Array): number[] | undefined {
  if (!spokes.every((spoke) => strands[spoke >> 1].isSmooth) || spokes.every((spoke) => partners[spoke] >= 0)) {
    return undefined;
  }
  const gaps = spokes.map((_, k) => angleBetween(tangents[spokes.at(k - 2)!], tangents[spokes.at(k - 1)!]));
  if (spokes.length === 3) {
    const sines = gaps.map(Math.sin);
    return sines.map((sine) => Math.max(sine / Math.max(...sines), SLOWEST));
  }
  const isRegular = gaps.every((gap) => Math.abs(gap - (2 * Math.PI) / spokes.length) < STRAIGHT);
  return spokes.map(() => (isRegular ? 1 : SLOWEST));
}

function routesOf({ strands }: Layout, partners: Int32Array): Route[] {
  const isTaken = new Uint8Array(strands.length);
  return strands.flatMap(({ start }, strand) => {
    if (isTaken[strand]) return [];
    const courses = [2 * strand];
    let next = partners[2 * strand + 1];
    for (; next >= 0 && next !== courses[0]; next = partners[next ^ 1]) courses.push(next);
    while (next < 0 && partners[courses[0]] >= 0) courses.unshift(partners[courses[0]] ^ 1);
    for (const course of courses) isTaken[course >> 1] = 1;
    return [{ courses, closed: start < 0 || next >= 0 }];
  });
}

/** Between two creases a corner may have any angle, so it gets a face for about every 90 degrees. */
function cornerFacesOf({ strands, tangents }: Layout, tracks: readonly Track[], courses: readonly number[]): number[] {
  const outline = (): Vector[] =>
    courses.flatMap((course) =>
      [0, 0.25, 0.5, 0.75].map((share) => tracks[course >> 1].at(course % 2 ? 1 - share : share).position),
    );
  let facing: Vector | undefined;
  return courses.map((course, k) => {
    const back = courses.at(k - 1)! ^ 1;
    if (junctionOf(strands, course) < 0) return 2;
    if (strands[course >> 1].isSmooth || strands[back >> 1].isSmooth) return 1;
    facing ??= unit(areaVectorOf(outline())) ?? ZERO;
    const turn = cross(tangents[course], tangents[back]);
    const narrow = angleBetween(tangents[course], tangents[back]);
    const pointsInwards = narrow > 5 * DEGREE && dot(turn, facing) < -0.5 * length(turn);
    const angle = pointsInwards ? 2 * Math.PI - narrow : narrow;
    return angle > WIDEST_SIDE ? 3 : angle > WIDEST_CORNER ? 2 : 1;
  });
}

/** Loops that touch at a junction alone would need two surfaces there. */
function assertOneSheet(network: Network, { strands, regions }: Layout, tracks: readonly Track[]): void {
  const sheets = new DisjointSets(2 * strands.length);
  for (const courses of regions) courses.forEach((course, k) => sheets.join(course, courses.at(k - 1)! ^ 1));
  const sheetAt = new Map<number, number>();
  for (let course = 0; course < 2 * strands.length; course++) {
    const junction = junctionOf(strands, course);
    if (!sheetAt.has(junction)) sheetAt.set(junction, sheets.find(course));
    if (junction < 0 || sheetAt.get(junction) === sheets.find(course)) continue;
    const { curve } = tracks[course >> 1];
    const place = `${junctionText(network, junction)} on ${network.labels[curve]}`;
    throw curveError(
      'bad-junction',
      curve,
      `Two loops touch only at ${place}. Fill a loop between them, or loft them apart.`,
    );
  }
}

function loneBendError(network: Network, layout: Layout, tracks: readonly Track[], [a, b]: readonly number[]): Error {
  const [own, other] = [a, b].map((spoke) => network.curves.indexOf(tracks[spoke >> 1].placeAt(spoke % 2).curve));
  const place = junctionText(network, junctionOf(layout.strands, a));
  const turn = Math.PI - angleBetween(layout.tangents[a], layout.tangents[b]);
  const fault =
    turn < STRAIGHT
      ? `carries on as ${network.labels[other]} at ${place}, which \`combined\` cannot follow. Draw the two as one curve, or use \`method: lofted\`.`
      : `turns by ${Math.round(turn / DEGREE)}° at ${place}${own === other ? '' : `, into ${network.labels[other]}`}, where ` +
        'no third curve meets it. Round the bend, add a curve there, or use `sharp: true`.';
  return curveError('bad-junction', own, `${network.labels[own]} ${fault}`);
}
