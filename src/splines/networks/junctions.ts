import { angleBetween, DEGREE, centerOf } from '../../numerics/directions';
import { DisjointSets } from '../../numerics/disjoint-sets';
import { distance, length, subtract } from '../../numerics/vector';
import { type Curve, evaluateCurve, pathOf, pointOnCurve } from '../curve';
import type { NetworkEdge } from '../network';
import type { Contact, CurvePlace } from './contacts';
import { curveError, type CurveGraph } from './graph';

/** A curve that turns by more than this within the tolerance has a corner. */
const KINK = 25 * DEGREE;

/** A place where a curve may be cut. Of several close together, the one of the highest rank is taken. */
interface Cut extends CurvePlace {
  readonly rank: number;
}

/** Cuts the curves into edges at their ends, their kinks and their contacts. */
export function cutCurves(
  { curves, labels, tolerance }: Omit<CurveGraph, 'junctions' | 'edges'>,
  contacts: readonly Contact[],
): CurveGraph {
  const cuts: Cut[] = contacts.flatMap(({ a, b }) => [a, b].map((place) => ({ ...place, rank: 0 })));
  curves.forEach((curve, index) => ownCuts(curve, tolerance).forEach((cut) => cuts.push({ curve: index, ...cut })));
  const sets = new DisjointSets(cuts.length);
  contacts.forEach((_, index) => sets.join(2 * index, 2 * index + 1));

  const onCurve = curves.map((): number[] => []);
  cuts.forEach(({ curve }, cut) => onCurve[curve].push(cut));
  const chosen = onCurve.map((along, index) => {
    const runs = runsOf(
      curves[index],
      along.sort((p, q) => cuts[p].t - cuts[q].t),
      cuts,
      tolerance,
    );
    if (runs.length === 1 && !curves[index].closed) {
      throw curveError(
        'short-curve',
        index,
        `${labels[index]} is too short for the network's tolerance. Lower \`tolerance\`.`,
      );
    }
    for (const run of runs) for (const cut of run) sets.join(run[0], cut);
    const best = runs.map((run) => run.reduce((p, q) => (cuts[q].rank > cuts[p].rank ? q : p)));
    return best.sort((p, q) => cuts[p].t - cuts[q].t);
  });

  const members = new Map<number, Cut[]>();
  for (const cut of chosen.flat()) members.set(sets.find(cut), [...(members.get(sets.find(cut)) ?? []), cuts[cut]]);
  const numbers = new Map([...members.keys()].map((root, junction) => [root, junction]));
  const junctionAt = (cut: number): number => numbers.get(sets.find(cut))!;
  const junctions = [...members.values()].flatMap((places) =>
    centerOf(places.map(({ curve, t }) => pointOnCurve(curves[curve], t))),
  );

  const edges = chosen.flatMap((along, curve): NetworkEdge[] => {
    if (along.length === 0) return [{ curve, from: 0, to: 1, start: -1, end: -1 }];
    return along.slice(0, curves[curve].closed ? undefined : -1).map((cut, k) => {
      const next = along[(k + 1) % along.length];
      const to = cuts[next].t + Number(k + 1 === along.length);
      return { curve, from: cuts[cut].t, to, start: junctionAt(cut), end: junctionAt(next) };
    });
  });
  return { kind: 'network', curves, labels, tolerance, junctions: Float64Array.from(junctions), edges };
}

function ownCuts(curve: Curve, tolerance: number): Omit<Cut, 'curve'>[] {
  const { breaks } = pathOf(curve);
  const cuts = curve.closed ? [] : [0, 1].map((t) => ({ t, rank: Infinity }));
  for (const t of breaks.subarray(curve.closed ? 0 : 1, -1)) {
    const { position, velocity } = evaluateCurve(curve, t);
    const step = Math.min(tolerance / length(velocity), 0.5 / breaks.length);
    const rank = angleBetween(
      subtract(position, pointOnCurve(curve, t - step)),
      subtract(pointOnCurve(curve, t + step), position),
    );
    if (rank > KINK) cuts.push({ t, rank });
  }
  return cuts;
}

/** Groups the cuts of one curve, given in order, that are too close together to have an edge between them. */
function runsOf(curve: Curve, along: readonly number[], cuts: readonly Cut[], tolerance: number): number[][] {
  const areClose = (from: number, to: number): boolean =>
    [1, 0.5, 0.19].every(
      (share) => distance(pointOnCurve(curve, from), pointOnCurve(curve, from + share * (to - from))) <= 2 * tolerance,
    );
  const runs: number[][] = [];
  along.forEach((cut, k) => {
    if (k > 0 && areClose(cuts[along[k - 1]].t, cuts[cut].t)) runs[runs.length - 1].push(cut);
    else runs.push([cut]);
  });
  if (curve.closed && runs.length > 1 && areClose(cuts[along[along.length - 1]].t, cuts[along[0]].t + 1)) {
    runs[0].push(...runs.pop()!);
  }
  return runs;
}
