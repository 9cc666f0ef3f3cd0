import { type Cage, withPositions } from '../../mesh/cage';
import type { CageCurve } from '../../mesh/cage-curves';
import { findEdge, previousCorner, topologyOf } from '../../mesh/topology';
import { assertUsable } from '../../mesh/validate';
import { angleBetween, DEGREE } from '../../numerics/directions';
import { InputError } from '../../numerics/input-error';
import { distance, dot, pointAt, subtract } from '../../numerics/vector';
import { projectOnCurve, withinCurve } from '../../splines/closest';
import { type Curve, evaluateCurve, pointOnCurve } from '../../splines/curve';
import type { Network } from '../../splines/network';
import { placeText } from '../../splines/networks/graph';
import { baseNetOf } from './net';

/** A path ends at a junction where its curve turns by more than this. */
const KINK = 20 * DEGREE;

/** The vertices along an edge of a network, both ends included, and the curve's parameter at each if it is given. */
interface Stretch {
  readonly vertices: readonly number[];
  readonly from: number;
  readonly to: number;
  readonly parameters?: readonly number[];
}

/**
 * Makes a cage `combined`, with a network's curves on paths of its edges. Faults are thrown at the network's curves.
 *
 * @param paths the vertices along each edge of the network, both ends included; none for an edge that has no faces
 * @param parameters the curve's parameter at each of those vertices. Without them, they are spaced smoothly.
 */
export function attachCurves(
  cage: Cage,
  network: Network,
  paths: readonly (readonly number[] | undefined)[],
  parameters?: readonly (readonly number[] | undefined)[],
): Cage {
  const ends = polishedEnds(network);
  const stretches = network.curves.map((): Stretch[] => []);
  network.edges.forEach(({ curve }, edge) => {
    const vertices = paths[edge];
    if (vertices)
      stretches[curve].push({ vertices, from: ends[2 * edge], to: ends[2 * edge + 1], parameters: parameters?.[edge] });
  });
  const perCurve = network.curves.map((curve, index) => pathsOfCurve(cage, curve, stretches[index]));
  const owners = perCurve.flatMap((own, index) => own.map(() => index));
  const attached: Cage = { ...cage, scheme: 'combined', schemeOptions: {}, curves: perCurve.flat() };
  try {
    assertUsable(attached);
    return withPositions(attached, baseNetOf(attached).points);
  } catch (error) {
    throw error instanceof InputError ? atCurve(error, attached, owners, network) : error;
  }
}

function atCurve(error: InputError, cage: Cage, owners: readonly number[], { labels, tolerance }: Network): InputError {
  const { element, code, message } = error;
  if (element?.kind !== 'path' && element?.kind !== 'vertex') return error;
  const isOn = ({ vertices }: CageCurve): boolean => vertices.includes(element.index);
  const endsAt = ({ vertices, closed }: CageCurve): boolean =>
    !closed && [vertices[0], vertices.at(-1)].includes(element.index);
  const paths = cage.curves!;
  const turnsAt = (own: CageCurve): boolean =>
    endsAt(own) &&
    hasKink(own.source!.curve as Curve, own.source!.intervals.at(own.vertices[0] === element.index ? 0 : -1)!);
  const isKinked = code === 'unfit-junction' && paths.some(turnsAt);
  const isAtFault = isKinked ? turnsAt : paths.some(endsAt) ? endsAt : isOn;
  const path = element.kind === 'path' ? element.index : paths.findIndex(isAtFault);
  if (path < 0) return error;
  const near = element.kind === 'vertex' ? ` near ${placeText(pointAt(cage.positions, element.index), tolerance)}` : '';
  const kink = isKinked ? ' It turns a corner there, and so counts as two curves.' : '';
  const index = owners[path];
  return new InputError(code, `The surface cannot hold ${labels[index]}${near}.${kink} ${message}`, {
    kind: 'curve',
    index,
  });
}

function hasKink(curve: Curve, t: number): boolean {
  const [arriving, leaving] = [-1e-7, 1e-7].map((side) => evaluateCurve(curve, withinCurve(curve, t + side)).velocity);
  return angleBetween(arriving, leaving) > KINK;
}

/** The parameters at the start and the end of each edge, moved to where the curves of each junction come nearest. */
function polishedEnds({ curves, edges, tolerance }: Network): number[] {
  const ends = edges.flatMap(({ from, to }) => [from, to]);
  const atJunction = new Map<number, number[]>();
  edges
    .flatMap(({ start, end }) => [start, end])
    .forEach((junction, end) => junction >= 0 && atJunction.set(junction, [...(atJunction.get(junction) ?? []), end]));
  const curveAt = (end: number): Curve => curves[edges[end >> 1].curve];
  for (const members of atJunction.values()) {
    const tip = members.find((end) => !curveAt(end).closed && (ends[end] === 0 || ends[end] === 1));
    const first = tip ?? members[0];
    const other = members.find((end) => curveAt(end) !== curveAt(first));
    const start = pointOnCurve(curveAt(first), ends[first]);
    const crossing =
      tip === undefined && other !== undefined && crossingOf(curveAt(first), ends[first], curveAt(other), ends[other]);
    const found = crossing === false ? start : pointOnCurve(curveAt(first), crossing);
    const meeting = distance(found, start) <= tolerance ? found : start;
    for (const end of members) {
      const curve = curveAt(end);
      if (distance(pointOnCurve(curve, ends[end]), meeting) <= 1e-11 * tolerance) continue;
      const shift = projectOnCurve(curve, meeting, ends[end]).t - ends[end];
      ends[end] += curve.closed ? shift - Math.round(shift) : shift;
    }
  }
  return ends;
}

/** The parameter at which a curve comes nearest to another, by Gauss-Newton steps from s and t. */
function crossingOf(curve: Curve, startS: number, other: Curve, startT: number): number {
  let [s, t] = [startS, startT];
  let best = { s, gap: Infinity };
  for (let step = 0; step < 8; step++) {
    const [a, b] = [evaluateCurve(curve, s), evaluateCurve(other, t)];
    const gap = distance(a.position, b.position);
    if (!(gap < best.gap)) break;
    best = { s, gap };
    const offset = subtract(b.position, a.position);
    const [aa, ab, bb] = [dot(a.velocity, a.velocity), dot(a.velocity, b.velocity), dot(b.velocity, b.velocity)];
    const [onA, onB, determinant] = [dot(offset, a.velocity), dot(offset, b.velocity), aa * bb - ab * ab];
    if (!(determinant > 1e-12 * aa * bb)) break;
    s = withinCurve(curve, s + (onA * bb - onB * ab) / determinant);
    t = withinCurve(other, t + (onA * ab - onB * aa) / determinant);
  }
  return best.s;
}

/** Joins a curve's stretches wherever it goes on smoothly, and cuts it where the cage turns a corner. */
function pathsOfCurve(cage: Cage, curve: Curve, stretches: readonly Stretch[]): CageCurve[] {
  const ordered = [...stretches].sort((a, b) => a.from - b.from);
  const follows = (k: number): boolean => {
    const [before, after] = [ordered.at(k - 1)!, ordered[k % ordered.length]];
    const skip = after.from - before.to + Number(k % ordered.length === 0);
    if (Math.abs(skip) > 1e-7 || (k % ordered.length === 0 && !curve.closed)) return false;
    return before.vertices.at(-1) === after.vertices[0] && !hasKink(curve, after.from);
  };
  const edges = ordered.flatMap((stretch, k) => {
    const before = follows(k) ? ordered.at(k - 1) : undefined;
    const after = follows(k + 1) ? ordered[(k + 1) % ordered.length] : undefined;
    const parameters = parametersOf(stretch, before, after);
    return stretch.vertices.slice(1).map((end, i) => {
      const start = stretch.vertices[i];
      const previous = i > 0 ? stretch.vertices[i - 1] : before?.vertices.at(-2);
      const startsPath = previous === undefined || isCornerOfFace(cage, previous, start, end);
      return { start, end, interval: [parameters[i], parameters[i + 1]], startsPath };
    });
  });
  const first = edges.findIndex(({ startsPath }) => startsPath);
  const runs: (typeof edges)[] = [];
  for (const edge of first < 0 ? edges : [...edges.slice(first), ...edges.slice(0, first)]) {
    if (edge.startsPath || runs.length === 0) runs.push([]);
    runs[runs.length - 1].push(edge);
  }
  return runs.map((run) => {
    const intervals = Float64Array.from(run.flatMap(({ interval }) => interval));
    // Past the seam of a ring the parameters go on rising, and each interval starts exactly where the last one ends.
    for (let at = 2; at < intervals.length; at += 2) {
      intervals[at + 1] += Math.round(intervals[at - 1] - intervals[at]);
      intervals[at] = intervals[at - 1];
    }
    if (first < 0) intervals[intervals.length - 1] = intervals[0] + 1;
    const vertices = [...run.map(({ start }) => start), ...(first < 0 ? [] : [run[run.length - 1].end])];
    return { vertices, closed: first < 0, sharp: curve.sharp, source: { curve, intervals } };
  });
}

function isCornerOfFace(cage: Cage, previous: number, vertex: number, next: number): boolean {
  const topology = topologyOf(cage);
  const { around, cornerEdge } = topology;
  const edges = [previous, next].map((end) => findEdge(topology, vertex, end));
  return around.corners
    .subarray(around.offsets[vertex], around.offsets[vertex + 1])
    .some(
      (corner) => edges.includes(cornerEdge[corner]) && edges.includes(cornerEdge[previousCorner(topology, corner)]),
    );
}

/** A cubic whose step at each end is the harmonic mean with the neighbour's, which keeps it rising (Fritsch and Butland 1984). */
function parametersOf(stretch: Stretch, before?: Stretch, after?: Stretch): number[] {
  const { vertices, from, to, parameters } = stretch;
  if (parameters) return [from, ...parameters.slice(1, -1), to];
  const stepOf = (own: Stretch): number => (own.to - own.from) / (own.vertices.length - 1);
  const [first, last] = [before, after].map((other) => (other ? 2 / (1 + stepOf(stretch) / stepOf(other)) : 1));
  return vertices.map((_, i) => {
    const x = i / (vertices.length - 1);
    return x === 1 ? to : from + (to - from) * (x + x * (1 - x) * ((first - 1) * (1 - x) - (last - 1) * x));
  });
}
