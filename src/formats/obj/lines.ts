import { formatCount } from '../../mesh/limits';
import { InputError } from '../../numerics/input-error';
import { pointAt } from '../../numerics/vector';
import { createCurve } from '../../splines/curve';
import { MOST_CURVES } from '../../splines/networks/build';
import { counted } from '../notice';
import { type ReadContext, type ReadShape, refuse } from '../reader';

/** The curves in a group of this name are sharp. */
export const SHARP_GROUP = 'sharp';

/** An `l` statement. */
export interface Polyline {
  readonly line: number;
  readonly vertices: readonly number[];
  /** Its object, and then its groups. */
  readonly groups: readonly string[];
}

/** A curve for each polyline, named for its last group or else its object. Throws `FileError`. */
export function curvesOfLines(
  statements: readonly Polyline[],
  positions: readonly number[],
  { curves: scheme = 'polyline', warn, task }: ReadContext,
): ReadShape[] {
  const vertexCount = positions.length / 3;
  for (const { line, vertices } of statements) {
    const stray = vertices.find((vertex) => vertex >= vertexCount);
    if (stray === undefined) continue;
    const message = `The line uses vertex ${stray + 1}, but the file has ${counted(vertexCount, 'vertex', 'vertices')}.`;
    refuse('index-out-of-range', message, { line });
  }
  const polylines = chained(statements);
  if (polylines.length > MOST_CURVES) {
    const message = `The file has ${formatCount(polylines.length)} polylines; the limit is ${formatCount(MOST_CURVES)}.`;
    refuse('too-large', message, { line: polylines[MOST_CURVES].line });
  }
  return polylines.flatMap(({ line, vertices, groups }, index) => {
    task.step('Reading curves', index / polylines.length);
    const points = vertices
      .map((vertex) => pointAt(positions, vertex))
      .filter((point, k, all) => k === 0 || point.some((x, axis) => x !== all[k - 1][axis]));
    try {
      const shape = createCurve(Float64Array.from(points.flat()), { scheme, sharp: groups.includes(SHARP_GROUP) });
      return [{ name: groups.findLast((name) => name !== SHARP_GROUP), groups, line, shape }];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (error.code !== 'bad-curve') refuse(error.code, error.message, { line });
      warn({ code: error.code, message: `A polyline was left out. ${error.message}`, line });
      return [];
    }
  });
}

/** Blender writes a curve as single edges in any order. They are joined wherever just two of the same groups meet. */
function chained(statements: readonly Polyline[]): Polyline[] {
  const meeting = new Map<number, Polyline[]>();
  for (const statement of statements) {
    for (const vertex of statement.vertices)
      if (!meeting.get(vertex)?.push(statement)) meeting.set(vertex, [statement]);
  }
  const taken = new Set<Polyline>();
  const beyond = (first: Polyline, vertex: number): number[] => {
    const found: number[] = [];
    for (;;) {
      const here = meeting.get(vertex)!;
      // Curves of other groups may cross here. The bound keeps a hub of many edges from taking quadratic time.
      const alike = here.length > 64 ? [] : here.filter(({ groups }) => String(groups) === String(first.groups));
      const next = alike.length === 2 && alike.find((other) => other.vertices.length === 2 && !taken.has(other));
      if (!next) return found;
      taken.add(next);
      found.push((vertex = next.vertices[0] + next.vertices[1] - vertex));
    }
  };
  return statements.flatMap((statement) => {
    if (statement.vertices.length !== 2) return [statement];
    if (taken.has(statement)) return [];
    taken.add(statement);
    const [start, end] = statement.vertices;
    const after = beyond(statement, end);
    return [{ ...statement, vertices: [...beyond(statement, start).reverse(), start, end, ...after] }];
  });
}
