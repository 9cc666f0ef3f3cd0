import { across, angleBetween, DEGREE, normalAcross } from '../../numerics/directions';
import { DisjointSets } from '../../numerics/disjoint-sets';
import { cross, dot, length, subtract, unit, type Vector, ZERO } from '../../numerics/vector';
import { type Curve, pointOnCurve } from '../../splines/curve';
import type { Network } from '../../splines/network';
import { dartOf, reversedLoop, tailOf } from '../../splines/networks/graph';

/** Curves that meet end to end with less of a turn carry on as one. */
export const STRAIGHT = 5 * DEGREE;
/** Curves are bent by at most this to share a tangent plane. */
const MOST_TILT = 15 * DEGREE;
/** Tangents this near to one line fix no plane. */
const LEAST_SPREAD = Math.sin(20 * DEGREE);

/** Edges of the network that become one crease of the cage, from corner to corner. */
export interface Strand {
  readonly darts: readonly number[];
  /** Junctions; both are -1 for a closed strand without a corner. */
  readonly start: number;
  readonly end: number;
  /** Whether it lies between two regions that must join smoothly. */
  readonly isSmooth: boolean;
}

/** The regions round a junction that smooth curves connect. */
export interface Fan {
  readonly junction: number;
  /** The courses that leave the junction in the fan or along its sides. */
  readonly spokes: readonly number[];
  /** The largest angle between one of their curves and the plane nearest to all. */
  readonly tilt: number;
  /** Of the tangent plane, if the curves fix one and lie near enough to it. */
  readonly normal?: Vector;
}

/** The network as the cage will follow it. A course is twice a strand's number, plus 1 if it runs backwards. */
export interface Layout {
  readonly strands: readonly Strand[];
  /** The courses round each loop. */
  readonly regions: readonly (readonly number[])[];
  readonly fans: readonly Fan[];
  /** The unit direction in which each course leaves its junction. */
  readonly tangents: readonly Vector[];
}

function endsInCorner(...curves: Curve[]): boolean {
  return curves.some(({ scheme, closed }) => scheme === 'piecewise_loop' && !closed);
}

/** @param staysApart whether two curves that meet end to end keep a corner there, even if they do not turn */
export function layoutOf(
  network: Network,
  staysApart: (first: Curve, second: Curve) => boolean = endsInCorner,
): Layout {
  const loops = network.loops.map((sides) => sides.map(dartOf));
  const used = new Set(loops.flat());
  const spokes = Array.from({ length: network.junctions.length / 3 }, (): number[] => []);
  for (let dart = 0; dart < 2 * network.edges.length; dart++) {
    if (used.has(dart) || used.has(dart ^ 1)) spokes[tailOf(network, dart)]?.push(dart);
  }
  const curveOf = (dart: number): Curve => network.curves[network.edges[dart >> 1].curve];
  const isSmooth = (dart: number): boolean => used.has(dart) && used.has(dart ^ 1) && !curveOf(dart).sharp;
  const isCorner = spokes.map((darts) => {
    if (darts.length !== 2 || isSmooth(darts[0]) !== isSmooth(darts[1])) return true;
    if (staysApart(curveOf(darts[0]), curveOf(darts[1]))) return true;
    return angleBetween(tangentOf(network, darts[0]), tangentOf(network, darts[1])) < Math.PI - STRAIGHT;
  });

  const strands: Strand[] = [];
  const courses = new Map<number, number>();
  const courseOf = (darts: number[]): number => {
    if (!courses.has(darts[0])) {
      const [start, end] = [darts[0], darts[darts.length - 1] ^ 1].map((dart) => tailOf(network, dart));
      for (const dart of darts) courses.set(dart, 2 * strands.length).set(dart ^ 1, 2 * strands.length + 1);
      strands.push({
        darts,
        start: isCorner[start] ? start : -1,
        end: isCorner[end] ? end : -1,
        isSmooth: isSmooth(darts[0]),
      });
    }
    return courses.get(darts[0])!;
  };
  const regions = loops.map((darts) => {
    const first = Math.max(
      darts.findIndex((dart) => isCorner[tailOf(network, dart)]),
      0,
    );
    const runs: number[][] = [];
    for (const dart of [...darts.slice(first), ...darts.slice(0, first)]) {
      if (runs.length === 0 || isCorner[tailOf(network, dart)]) runs.push([]);
      runs[runs.length - 1].push(dart);
    }
    // A strand runs the way of its curve, whichever way the loop goes.
    return runs.map((run) => (run[0] % 2 ? courseOf(reversedLoop(run)) ^ 1 : courseOf(run)));
  });

  const tangents = strands.flatMap(({ darts }) =>
    [darts[0], darts[darts.length - 1] ^ 1].map((dart) => tangentOf(network, dart)),
  );
  return { strands, regions, ...withPlanes(fansOf(strands, regions), tangents) };
}

export function junctionOf(strands: readonly Strand[], course: number): number {
  return course % 2 ? strands[course >> 1].end : strands[course >> 1].start;
}

/** A short chord, which unlike the derivative exists at a kink and where a curve comes to rest. */
function tangentOf({ curves, edges, tolerance }: Network, dart: number): Vector {
  const { curve, from, to } = edges[dart >> 1];
  const [here, there] = dart % 2 ? [to, from] : [from, to];
  const origin = pointOnCurve(curves[curve], here);
  // The ends of a `piecewise_loop` curve are corners already, and the first leg is the tangent.
  const { scheme, closed, positions } = curves[curve];
  if (scheme === 'piecewise_loop' && !closed && here % 1 === 0) {
    const [x, y, z] = positions.subarray(here ? -6 : 3);
    const leg = unit(subtract([x, y, z], origin));
    if (leg) return leg;
  }
  let chord = ZERO;
  for (let share = 1e-6; share < 1 && length(chord) < tolerance / 4; share *= 2) {
    chord = subtract(pointOnCurve(curves[curve], here + share * (there - here)), origin);
  }
  return unit(chord) ?? [1, 0, 0];
}

function fansOf(strands: readonly Strand[], regions: Layout['regions']): Pick<Fan, 'junction' | 'spokes'>[] {
  // A sector is known by the course that leaves along its right side.
  const leftSpokes = new Map<number, number>();
  for (const courses of regions) {
    courses.forEach((course, k) => junctionOf(strands, course) >= 0 && leftSpokes.set(course, courses.at(k - 1)! ^ 1));
  }
  const sets = new DisjointSets(2 * strands.length);
  for (const [sector, left] of leftSpokes) if (strands[left >> 1].isSmooth) sets.join(sector, left);
  const fans = new Map<number, number[]>();
  for (const [sector, left] of leftSpokes)
    fans.set(sets.find(sector), [...(fans.get(sets.find(sector)) ?? []), sector, left]);
  return [...fans.values()]
    .filter((spokes) => spokes.length > 2)
    .map((spokes) => ({ junction: junctionOf(strands, spokes[0]), spokes: [...new Set(spokes)] }));
}

/** Turns the tangents of each fan into one plane. A sharp curve is in two fans, so that takes some rounds. */
function withPlanes(
  bare: readonly Pick<Fan, 'junction' | 'spokes'>[],
  given: readonly Vector[],
): Pick<Layout, 'fans' | 'tangents'> {
  const tangents = given.slice();
  const tiltOf = (spokes: readonly number[], normal: Vector): number =>
    Math.asin(Math.min(1, Math.max(...spokes.map((spoke) => Math.abs(dot(tangents[spoke], normal))))));
  const fans = bare.map((fan): Fan => {
    const own = fan.spokes.map((spoke) => given[spoke]);
    const normal = normalAcross(own);
    const tilt = tiltOf(fan.spokes, normal);
    const spreads = own.some((a) => own.some((b) => length(cross(a, b)) > LEAST_SPREAD));
    return { ...fan, tilt, normal: spreads && tilt <= MOST_TILT ? normal : undefined };
  });
  for (let round = 0, moved = true; round < 200 && moved; round++) {
    moved = false;
    fans.forEach((fan, index) => {
      if (!fan.normal || tiltOf(fan.spokes, fan.normal) < 1e-12) return;
      const normal = normalAcross(fan.spokes.map((spoke) => tangents[spoke]));
      for (const spoke of fan.spokes) tangents[spoke] = unit(across(tangents[spoke], normal))!;
      fans[index] = { ...fan, normal };
      moved = true;
    });
  }
  return { fans, tangents };
}

/** Whether the curves of a fan have no plane in common, so that the surface comes to a point. */
export function isTip({ tilt }: Fan): boolean {
  return tilt > MOST_TILT;
}
