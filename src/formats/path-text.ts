import { sameNumbers } from '../mesh/cage';
import type { CageCurve, CurveSource } from '../mesh/cage-curves';
import type { Curve } from '../splines/curve';
import { curveLines } from './curve-text';
import { stringText } from './names';
import { numberText } from './text';

/** The words that end the vertices of a `path`. A vertex with such a name stands in quotes there. */
export const PATH_WORDS: readonly string[] = ['sharp', 'open', 'along'];

/** The parameters at the start and the end of each of some edges that share a stretch of a curve evenly. */
export function evenIntervals(from: number, to: number, edgeCount: number): Float64Array {
  const at = (vertex: number): number => (vertex === edgeCount ? to : from + ((to - from) * vertex) / edgeCount);
  return new Float64Array(2 * edgeCount).map((_, end) => at((end + 1) >> 1));
}

/** The lines of the `path` statement that rebuilds a cage's curve exactly. */
export function* pathLines({ vertices, closed, sharp, source }: CageCurve, names: readonly string[]): Iterable<string> {
  const chain = (closed ? [...vertices, vertices[0]] : vertices).map((vertex) =>
    PATH_WORDS.includes(names[vertex]) ? stringText(names[vertex]) : names[vertex],
  );
  const isKinked = !closed && vertices[0] === vertices.at(-1);
  const head = ['path', ...chain, ...(isKinked ? ['open'] : []), ...(sharp ? ['sharp'] : [])].join(' ');
  if (!source) return yield head;
  // A sharp curve would make its path sharp.
  const curve = { ...(source.curve as Curve), sharp: sharp && source.curve.sharp };
  yield* curveLines(curve, `${head} along `, parametersText(source) + acrossText(source), '');
}

function parametersText({ intervals }: CurveSource): string {
  const [from, to, edgeCount] = [intervals[0], intervals[intervals.length - 1], intervals.length / 2];
  if (sameNumbers(intervals, evenIntervals(from, to, edgeCount))) {
    return from === 0 && to === 1 ? '' : ` at ${listText([from, to])}`;
  }
  const pairs = Array.from({ length: edgeCount }, (_, edge) => [intervals[2 * edge], intervals[2 * edge + 1]]);
  const isUnbroken = pairs.every(([start], edge) => edge === 0 || start === pairs[edge - 1][1]);
  return ` at ${isUnbroken ? listText([from, ...pairs.map(([, end]) => end)]) : `[${pairs.map(listText).join(', ')}]`}`;
}

function acrossText({ across }: CurveSource): string {
  if (!across) return '';
  return ` across [${Array.from(across, (given) => (given ? `(${given.map(numberText).join(', ')})` : 'false')).join(', ')}]`;
}

function listText(numbers: readonly number[]): string {
  return `[${numbers.map(numberText).join(', ')}]`;
}
