import { centerOf } from '../../numerics/directions';
import { add, scale, subtract, type Vector } from '../../numerics/vector';
import type { Track } from './track';

/** A place on a track. */
export interface Place {
  readonly track: Track;
  readonly s: number;
}

/** A vertex of some level as one of its curves sees it. */
export interface Station extends Place {
  /** The curve's own point, and its second difference at this level. */
  readonly point: Vector;
  readonly along: Vector;
  /** The second difference across the curve, d. */
  readonly across: Vector;
  /** The control point of the vertex. */
  readonly control: Vector;
  readonly isJunction: boolean;
  /** The station of the other curve, if an outward corner lies to the left of this one. */
  outwardTo?: Station;
  /** The same vertex one level on. */
  readonly finer: () => Station;
}

/** @param h the length in s of an edge at this level */
export function regularStation({ track, s }: Place, h: number, across: Vector, point = track.pointAt(s)): Station {
  const along = track.secondDifference(s, h, point);
  const control = subtract(point, scale(add(along, across), 1 / 6));
  let next: Station | undefined;
  const finer = (): Station => (next ??= regularStation({ track, s }, h / 2, scale(across, 1 / 4), point));
  return { track, s, point, along, across, control, isJunction: false, finer };
}

export interface JunctionSpoke extends Place {
  /** The spokes whose second differences are this one's d. */
  readonly crossing: readonly number[];
  readonly outwardTo?: number;
}

/** A station for each spoke. Where only two curves meet, the means here are means of equals (equations 1 and 2). */
export function junctionStations(spokes: readonly JunctionSpoke[], h: number): Station[] {
  const points = spokes.map(({ track, s }) => track.pointAt(s));
  const alongs = spokes.map(({ track, s }, k) => track.secondDifference(s, h, points[k]));
  const acrosses = spokes.map(({ crossing }) => centerOf(crossing.map((k) => alongs[k])));
  const control = centerOf(points.map((point, k) => subtract(point, scale(add(alongs[k], acrosses[k]), 1 / 6))));
  let next: Station[] | undefined;
  const stations = spokes.map(({ track, s }, k): Station => {
    const finer = (): Station => (next ??= junctionStations(spokes, h / 2))[k];
    return { track, s, point: points[k], along: alongs[k], across: acrosses[k], control, isJunction: true, finer };
  });
  spokes.forEach(({ outwardTo }, k) => outwardTo !== undefined && (stations[k].outwardTo = stations[outwardTo]));
  return stations;
}

/** An edge on a curve. It keeps its halves, so that all who refine it share the curve's points. */
export class Span {
  private known: readonly [Span, Span] | undefined;

  /** It runs from `start` to `start + length` on the track of its ends. */
  constructor(
    readonly ends: readonly [Station, Station],
    readonly start: number,
    readonly length: number,
  ) {}

  get halves(): readonly [Span, Span] {
    if (this.known) return this.known;
    const [from, to] = this.ends;
    const half = this.length / 2;
    const place = { track: from.track, s: this.start + half };
    const middle = regularStation(place, half, scale(add(from.across, to.across), 1 / 8));
    return (this.known = [
      new Span([from.finer(), middle], this.start, half),
      new Span([middle, to.finer()], place.s, half),
    ]);
  }
}

/** A span as the corner of a face runs along it: from its end 0 or from its end 1. */
export interface DirectedSpan {
  readonly span: Span;
  readonly from: 0 | 1;
}

/** The curve's own point at a share of the way. */
export function pointAlong({ span, from }: DirectedSpan, share: number): Vector {
  return span.ends[0].track.pointAt(span.start + span.length * (from === 0 ? share : 1 - share));
}

/** The direction in which the curve leaves the corner. It is taken just inside the span, since an end may be a kink. */
export function tangentOf({ span, from }: DirectedSpan): Vector {
  const s = span.start + span.length * (from === 0 ? 1e-9 : 1 - 1e-9);
  return scale(span.ends[0].track.tangentAt(s), from === 0 ? 1 : -1);
}
