import { InputError } from '../../numerics/input-error';
import type { Task } from '../../numerics/task';
import { add, cross, distance, dot, length, pointAt, scale, subtract, type Vector } from '../../numerics/vector';
import { projectOnCurve, withinCurve } from '../closest';
import { type Curve, evaluateCurve, pointOnCurve } from '../curve';
import { fractionOnSegment, sampleSparsely } from '../sampling';

export interface CurvePlace {
  readonly curve: number;
  readonly t: number;
}

/** Places of two curves, or of one, that come near each other. */
export interface Contact {
  readonly a: CurvePlace;
  readonly b: CurvePlace;
  readonly gap: number;
  /** Whether one of the places is an end of its curve. */
  readonly isEnd: boolean;
}

/** A chord of a curve, or an end of one, which has `from` equal to `to`. */
interface Segment {
  readonly curve: number;
  readonly from: number;
  readonly to: number;
  readonly start: Vector;
  readonly end: Vector;
}

/** As shares of the network's size: how far chords stray from their curves, and the widest gap that is still reported. */
const SLACK = 5e-4;
const NEAR = 0.02;
/** Chords with a smaller sine between them run side by side, and a gap between them is no miss. */
const CROSSING_SINE = 0.25;
/** Far more pairs of chords than meet in a network of the largest size. */
const MOST_CONTACTS = 300_000;
/** Oblique, so that few chords of a drawing along the axes lie across it. */
const SWEEP: Vector = [0.48, 0.6, 0.64];

/**
 * Where curves come within `tolerance` of each other, once for each stretch that they stay so, and where they cross
 * with a small gap beyond that.
 */
export function findContacts(curves: readonly Curve[], tolerance: number, size: number, task: Task): Contact[] {
  const close = tolerance + 3 * SLACK * size;
  const reach = Math.max(close, NEAR * size);
  const segments = curves
    .flatMap((curve, index) => {
      task.step('Sampling the curves', index / curves.length);
      return segmentsOf(curve, index, SLACK * size);
    })
    .map((segment) => ({ segment, span: [dot(segment.start, SWEEP), dot(segment.end, SWEEP)].sort((p, q) => p - q) }))
    .sort((p, q) => p.span[0] - q.span[0]);

  const byPair = new Map<number, Contact[]>();
  let count = 0;
  segments.forEach(({ segment, span }, index) => {
    task.step('Finding junctions', index / segments.length);
    for (let next = index + 1; next < segments.length && segments[next].span[0] <= span[1] + reach; next++) {
      const other = segments[next].segment;
      if (areApart(segment, other, reach)) continue;
      const [p, q] =
        (segment.curve - other.curve || segment.from - other.from) < 0 ? [segment, other] : [other, segment];
      const contact = contactOf(curves, p, q, close, reach);
      if (!contact || (contact.gap > tolerance && (contact.isEnd || contact.gap > reach))) continue;
      if (++count > MOST_CONTACTS) {
        throw new InputError('too-large', 'The curves meet in too many places. Use fewer, and draw none twice.');
      }
      const key = p.curve * curves.length + q.curve;
      if (!byPair.get(key)?.push(contact)) byPair.set(key, [contact]);
    }
  });
  return [...byPair.values()].flatMap((contacts) => distinct(curves, contacts, tolerance, task));
}

function segmentsOf(curve: Curve, index: number, slack: number): Segment[] {
  const { parameters, points } = sampleSparsely(curve, slack);
  const chord = (i: number, j: number): Segment => ({
    curve: index,
    from: parameters[i],
    to: parameters[j],
    start: pointAt(points, i),
    end: pointAt(points, j),
  });
  const last = parameters.length - 1;
  const segments = curve.closed ? [] : [chord(0, 0), chord(last, last)];
  for (let i = 0; i < last; i++) segments.push(chord(i, i + 1));
  return segments;
}

function areApart(p: Segment, q: Segment, reach: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (Math.min(p.start[axis], p.end[axis]) > Math.max(q.start[axis], q.end[axis]) + reach) return true;
    if (Math.min(q.start[axis], q.end[axis]) > Math.max(p.start[axis], p.end[axis]) + reach) return true;
  }
  return false;
}

function contactOf(
  curves: readonly Curve[],
  p: Segment,
  q: Segment,
  close: number,
  reach: number,
): Contact | undefined {
  if (p.curve === q.curve && p.to === q.from) return undefined;
  const [u, v] = [subtract(p.end, p.start), subtract(q.end, q.start)];
  const normal = cross(u, v);
  const free = dot(cross(subtract(q.start, p.start), v), normal) / dot(normal, normal) || 0;
  const onQ = fractionOnSegment(add(p.start, scale(u, Math.min(Math.max(free, 0), 1))), q.start, q.end);
  const nearQ = add(q.start, scale(v, onQ));
  const onP = fractionOnSegment(nearQ, p.start, p.end);
  const gap = distance(add(p.start, scale(u, onP)), nearQ);
  const crosses = p.curve !== q.curve && length(normal) > CROSSING_SINE * length(u) * length(v);
  if (gap > (crosses ? reach : close)) return undefined;

  const [first, second] = [curves[p.curve], curves[q.curve]];
  let s = parameterOn(first, p, add(p.start, scale(u, onP)), onP);
  let t = parameterOn(second, q, nearQ, onQ);
  if (p.from < p.to && q.from < q.to) [s, t] = approach(first, second, s, t);
  else if (p.from < p.to) s = projectOnCurve(first, q.start, s).t;
  else if (q.from < q.to) t = projectOnCurve(second, p.start, t).t;
  return {
    a: { curve: p.curve, t: first.closed ? s - Math.floor(s) : s },
    b: { curve: q.curve, t: second.closed ? t - Math.floor(t) : t },
    gap: distance(pointOnCurve(first, s), pointOnCurve(second, t)),
    isEnd: (!first.closed && s % 1 === 0) || (!second.closed && t % 1 === 0),
  };
}

/** The parameter of the curve by a point of its chord. The curve's speed along a long chord may be uneven. */
function parameterOn(curve: Curve, { from, to, start, end }: Segment, point: Vector, share: number): number {
  if (share === 0 || share === 1) return share ? to : from;
  let [low, high] = [from, to];
  for (let halving = 0; halving < 14; halving++) {
    const middle = (low + high) / 2;
    if (dot(subtract(pointOnCurve(curve, middle), point), subtract(end, start)) < 0) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** Gauss-Newton steps to where two curves are nearest, halved until they help. */
function approach(first: Curve, second: Curve, s: number, t: number): [number, number] {
  for (let round = 0, helped = true; round < 30 && helped; round++) {
    const [p, q] = [evaluateCurve(first, s), evaluateCurve(second, t)];
    const offset = subtract(q.position, p.position);
    const normal = cross(p.velocity, q.velocity);
    const steps = [q, p].map(({ velocity }) => dot(cross(offset, velocity), normal) / dot(normal, normal));
    const longest = Math.max(...steps.map(Math.abs));
    helped = false;
    for (
      let share = Math.min(1, 0.05 / longest), tries = 0;
      tries < 8 && !helped && longest > 1e-14;
      tries++, share /= 2
    ) {
      const next = [withinCurve(first, s + share * steps[0]), withinCurve(second, t + share * steps[1])];
      helped = distance(pointOnCurve(first, next[0]), pointOnCurve(second, next[1])) < length(offset);
      if (helped) [s, t] = next;
    }
  }
  return [s, t];
}

/** Of the contacts of one pair of curves, drops those from which the curves stay together up to a better one. */
function distinct(curves: readonly Curve[], contacts: Contact[], tolerance: number, task: Task): Contact[] {
  const [first, second] = [curves[contacts[0].a.curve], curves[contacts[0].b.curve]];
  const isOneCurve = contacts[0].a.curve === contacts[0].b.curve;
  const staysUpTo = ({ a, b, gap }: Contact, s: number, t: number): boolean =>
    [0.5, 0.19, 0.77].every((share) => {
      const point = pointOnCurve(first, between(first, a.t, s, share));
      const start = between(second, b.t, t, share);
      const allowed = 1.01 * Math.max(gap, tolerance);
      if (distance(point, pointOnCurve(second, start)) <= allowed) return true;
      // Projected on its own curve, a point may find itself.
      return !isOneCurve && projectOnCurve(second, point, start).distance <= allowed;
    });
  const kept: Contact[] = [];
  contacts.sort((p, q) => Number(q.isEnd) - Number(p.isEnd) || p.gap - q.gap);
  contacts.forEach((contact, index) => {
    task.step('Finding junctions', index / contacts.length);
    const middle = between(first, contact.a.t, contact.b.t, 0.5);
    if (isOneCurve && staysUpTo(contact, middle, middle)) return;
    if (contact.isEnd || !kept.some(({ a, b }) => staysUpTo(contact, a.t, b.t))) kept.push(contact);
  });
  return kept;
}

/** On a closed curve, by the shorter way. */
function between(curve: Curve, from: number, to: number, share: number): number {
  return from + share * (to - from - (curve.closed ? Math.round(to - from) : 0));
}
