import { formatCount, LIMITS } from '../mesh/limits';
import type { Cage } from '../mesh/cage';
import type { PointCloud } from '../mesh/point-cloud';
import type { SchemeText } from '../mesh/scheme-options';
import { checkCage } from '../mesh/validate';
import type { Element } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import type { Curve, CurveSchemeName } from '../splines/curve';
import { FileError, type Notice } from './notice';
import { decodeText } from './text';

/** What the reader of a format is given besides the bytes. */
export interface ReadContext {
  /** Replaces the scheme that the file names or implies. */
  readonly scheme?: SchemeText;
  /** How the points of a polyline make a curve. Without it, by straight lines. */
  readonly curves?: CurveSchemeName;
  readonly task: Task;
  warn(notice: Notice): void;
  /** Reads a file that this one refers to, by its relative path. */
  readSibling?(path: string): Uint8Array;
}

/** A shape of a file. It has a name if the format can hold several. */
export interface ReadShape {
  readonly name?: string;
  /** Further names that choose a curve, which it may share with others. */
  readonly groups?: readonly string[];
  /** Where a curve starts in its file. */
  readonly line?: number;
  readonly shape: Cage | PointCloud | Curve;
}

/** A line of a text file, or a byte of a binary one. */
export type Place = Pick<Notice, 'line' | 'offset'>;

export function refuse(code: string, message: string, place: Place = {}): never {
  throw new FileError({ code, message, ...place });
}

export function textOf(bytes: Uint8Array, context: ReadContext): string {
  const { text, warnings } = decodeText(bytes);
  for (const warning of warnings) context.warn(warning);
  return text;
}

export function warnDropped(context: Pick<ReadContext, 'warn'>, what: string, place: Place = {}): void {
  context.warn({ code: 'dropped', message: `${what} were left out.`, ...place });
}

export function assertCount(count: number, what: 'vertices' | 'faces', place?: Place): void {
  if (count <= LIMITS[what]) return;
  refuse(
    'too-large',
    `The file has at least ${formatCount(count)} ${what}; the limit is ${formatCount(LIMITS[what])}.`,
    place,
  );
}

export function assertCoordinate(value: number, place: () => Place): number {
  if (Math.abs(value) <= LIMITS.coordinate) return value;
  const problem = Number.isNaN(value)
    ? 'is not a number'
    : `of ${value} is beyond ±${LIMITS.coordinate.toExponential()}`;
  return refuse('bad-coordinate', `A coordinate ${problem}.`, place());
}

/** Throws the cage's first error, and passes on its warnings. */
export function reportFaults(cage: Cage, warn: (notice: Notice) => void, placeOf: (element: Element) => Place): void {
  for (const { severity, code, message, element } of checkCage(cage)) {
    if (severity === 'error') refuse(code, message, placeOf(element));
    warn({ code, message, ...placeOf(element) });
  }
}
