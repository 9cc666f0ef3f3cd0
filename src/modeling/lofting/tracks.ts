import { add, length, pointAt, scale, subtract, unit, type Vector, ZERO } from '../../numerics/vector';
import { type Curve, evaluateCurve, pointOnCurve } from '../../splines/curve';
import type { Network } from '../../splines/network';
import { measureEdge } from '../../splines/networks/graph';
import { breaksOf, spanAt } from '../../splines/path';
import type { Strand } from '../reconstruction/layout';

/** How far from a knot a junction may be and still count as on it, in spans. */
const ON_KNOT = 1e-6;

/** The user's curves along a strand, by shares of it from 0 to 1. */
export interface Track {
  /** The network's number of its first curve. */
  readonly curve: number;
  readonly length: number;
  /** How far its curves stay from its junctions. */
  readonly gap: number;
  /** Set where it is whole spans of a uniform cubic spline. Shares then count spans, and otherwise length. */
  readonly knotSpans?: number;
  placeAt(share: number): { curve: Curve; t: number };
  /** The point is sheared so that the track reaches its junctions. The velocity is by the share. */
  at(share: number): { position: Vector; velocity: Vector };
}

/** Whether the curve is of the kind that `lofted` holds exactly. */
export function isUniformCubic({ scheme, schemeOptions, closed }: Curve): boolean {
  return (scheme === 'bspline' && !schemeOptions) || (scheme === 'piecewise_loop' && closed);
}

/** @param keepsKnots whether to follow a uniform cubic spline by its own parameter, if its junctions are on knots */
export function trackOf(network: Network, { darts, start, end }: Strand, keepsKnots: boolean): Track {
  const edges = darts.map((dart) => network.edges[dart >> 1]);
  const measures = darts.map((dart) => measureEdge(network, dart >> 1));
  const total = measures.reduce((sum, measure) => sum + measure.length, 0);
  const breaks = breaksOf(measures.map((measure) => measure.length));
  const knots = keepsKnots && darts.length === 1 ? knotsOf(network, darts[0] >> 1) : undefined;
  const placeAt = (given: number): { curve: Curve; t: number; rate: number } => {
    const share = start < 0 && (given < 0 || given > 1) ? given - Math.floor(given) : Math.min(Math.max(given, 0), 1);
    const part = spanAt(breaks, share);
    const within = (share - breaks[part]) / (breaks[part + 1] - breaks[part]);
    const [along, rate] = darts[part] % 2 ? [1 - within, -1] : [within, 1];
    const curve = network.curves[edges[part].curve];
    if (!knots) return { curve, t: measures[part].parameterAt(along), rate };
    return { curve, t: knots.from + along * (knots.to - knots.from), rate: rate * (knots.to - knots.from) };
  };
  const [before, after] = [start, end].map((junction, share) => {
    const { curve, t } = placeAt(share);
    return junction < 0 ? ZERO : subtract(pointAt(network.junctions, junction), pointOnCurve(curve, t));
  });
  return {
    curve: edges[0].curve,
    length: total,
    gap: Math.max(length(before), length(after)),
    knotSpans: knots?.spans,
    placeAt,
    at(share) {
      const { curve, t, rate } = placeAt(share);
      const { position, velocity } = evaluateCurve(curve, t);
      return {
        position: add(position, add(scale(before, 1 - share), scale(after, share))),
        velocity: knots ? scale(velocity, rate) : scale(unit(velocity) ?? ZERO, rate * total),
      };
    },
  };
}

function knotsOf({ curves, edges }: Network, edge: number): { from: number; to: number; spans: number } | undefined {
  const { curve: index, from, to } = edges[edge];
  const curve = curves[index];
  const all = curve.positions.length / 3 - Number(!curve.closed);
  const [first, last] = [from, to].map((t) => Math.round(t * all));
  const isOnKnots = Math.abs(from * all - first) < ON_KNOT && Math.abs(to * all - last) < ON_KNOT;
  return isUniformCubic(curve) && isOnKnots ? { from: first / all, to: last / all, spans: last - first } : undefined;
}
