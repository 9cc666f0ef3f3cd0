import { DisjointSets } from '../../numerics/disjoint-sets';
import type { Element } from '../../numerics/input-error';
import { diagonalOf, distance, pointAt } from '../../numerics/vector';
import { projectOnCurve } from '../closest';
import { pointOnCurve } from '../curve';
import { fractionOnSegment, distanceToSegment, sampleCurve } from '../sampling';
import type { Contact } from './contacts';
import {
  curveError,
  type CurveGraph,
  edgeText,
  junctionText,
  type Measure,
  numberText,
  placeText,
  pointAlong,
  sentence,
  spokesOf,
} from './graph';

/** A warning about a result that is still usable. */
export interface Caution {
  readonly code: string;
  readonly message: string;
  /** The curve that it is about. */
  readonly element?: Element;
}

/** Throws `InputError` if two edges coincide. */
export function assertApart(graph: CurveGraph, measures: readonly Measure[]): void {
  const { curves, edges, labels, tolerance } = graph;
  const between = new Map<string, number[]>();
  edges.forEach(({ start, end, curve }, edge) => {
    const key = `${Math.min(start, end)} ${Math.max(start, end)}`;
    const others = between.get(key) ?? [];
    const liesOn = (dart: number): boolean =>
      [0.25, 0.5, 0.75].every((share) => {
        const near = measures[dart >> 1].parameterAt(dart % 2 ? 1 - share : share);
        const point = measures[edge].pointAt(share);
        if (distance(point, pointAlong(measures, dart, share)) > 0.1 * measures[edge].length) return false;
        return projectOnCurve(curves[edges[dart >> 1].curve], point, near).distance <= tolerance;
      });
    const twin = others.find((other) => liesOn(2 * other) || liesOn(2 * other + 1));
    if (twin !== undefined) {
      const other = edges[twin].curve === curve ? 'itself' : labels[edges[twin].curve];
      throw curveError(
        'overlapping-curves',
        curve,
        `${edgeText(graph, edge)} runs along ${other}. Draw that stretch once.`,
      );
    }
    if (start >= 0) between.set(key, [...others, edge]);
  });
}

/** Throws `InputError` for an end of a curve that meets nothing. Of several, it names the one with the least gap. */
export function assertNoLooseEnd(graph: CurveGraph, measures: readonly Measure[]): void {
  const spokes = spokesOf(graph);
  const loose = spokes.flatMap((darts, junction) => (darts.length === 1 ? [{ junction, dart: darts[0] }] : []));
  if (loose.length === 0) return;
  const ends = loose.slice(0, 20).map((end) => ({ ...end, ...nearestTo(graph, end.junction, end.dart) }));
  const { junction, dart, gap, other } = ends.reduce((p, q) => (q.gap < p.gap ? q : p));
  const { curve, start, end } = graph.edges[dart >> 1];
  const subject = `the ${dart % 2 ? 'end' : 'start'} of ${graph.labels[curve]}, at ${junctionText(graph, junction)},`;
  const more = loose.length > 1 ? ` ${loose.length} ends are loose in all.` : '';
  const overshoot = measures[dart >> 1].length;
  if (spokes[dart % 2 ? start : end].length > 2 && overshoot < 4 * gap) {
    const runs = `${subject} runs on ${numberText(overshoot)} past its last junction and meets nothing.`;
    throw curveError('dangling-curve', curve, `${runs} Shorten it.${more}`);
  }
  const misses = `${subject} misses ${other === curve ? 'its other end' : graph.labels[other]} by ${numberText(gap)}.`;
  throw curveError(
    'dangling-curve',
    curve,
    `${misses} Close the gap, or raise \`tolerance\` from ${numberText(graph.tolerance)}.${more}`,
  );
}

function nearestTo(
  { curves, edges, junctions }: CurveGraph,
  junction: number,
  dart: number,
): { other: number; gap: number } {
  const point = pointAt(junctions, junction);
  const own = edges[dart >> 1].curve;
  const gaps = curves.map((curve, index) => {
    if (index === own) return distance(point, pointOnCurve(curve, 1 - (dart % 2)));
    const { parameters, points } = sampleCurve(curve, 1e-3 * diagonalOf(curve.positions));
    let [least, start] = [Infinity, 0];
    for (let i = 1; i < parameters.length; i++) {
      const [a, b] = [pointAt(points, i - 1), pointAt(points, i)];
      if (distanceToSegment(point, a, b) >= least) continue;
      least = distanceToSegment(point, a, b);
      start = parameters[i - 1] + fractionOnSegment(point, a, b) * (parameters[i] - parameters[i - 1]);
    }
    return projectOnCurve(curve, point, start).distance;
  });
  const gap = Math.min(...gaps);
  return { other: gaps.indexOf(gap), gap };
}

/** About curves that cross with a gap above the tolerance, the narrowest first. */
export function nearMisses({ curves, labels, tolerance }: CurveGraph, contacts: readonly Contact[]): Caution[] {
  const misses = contacts.filter(({ gap }) => gap > tolerance).sort((p, q) => p.gap - q.gap);
  return misses.slice(0, 5).map(({ a, b, gap }) => {
    const place = placeText(pointOnCurve(curves[a.curve], a.t), tolerance);
    const passes = `${labels[a.curve]} passes ${labels[b.curve]} at ${place} with a gap of ${numberText(gap)}`;
    return {
      code: 'near-miss',
      element: { kind: 'curve', index: a.curve },
      message: sentence(
        `${passes}. If they should meet, close it or raise \`tolerance\` from ${numberText(tolerance)}.`,
      ),
    };
  });
}

/** About curves that no way along the network joins to the first. */
export function strayPieces({ edges, labels, curves, junctions }: CurveGraph): Caution[] {
  const sets = new DisjointSets(curves.length + junctions.length / 3);
  for (const { curve, start, end } of edges) {
    if (start >= 0) for (const junction of [start, end]) sets.join(curve, curves.length + junction);
  }
  const stray = curves.findIndex((_, curve) => sets.find(curve) !== 0);
  if (stray < 0) return [];
  const apart = `${labels[stray]} is not joined to ${labels[0]}, so each gets a surface of its own.`;
  return [
    {
      code: 'separate-curves',
      element: { kind: 'curve', index: stray },
      message: sentence(`${apart} Join them with at least two curves, or list the \`loops\` if that is meant.`),
    },
  ];
}
