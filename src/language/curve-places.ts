import { curvesOf } from '../formats/shape';
import type { Element } from '../numerics/input-error';
import type { Vector } from '../numerics/vector';
import type { NamedCurve, Operation } from '../operations/operation';
import { type Curve, CURVE_SCHEMES } from '../splines/curve';
import type { Network } from '../splines/network';
import type { CurvePoint, Shape, Span } from './model';
import { type Call, type Expression, spanOf } from './syntax';

/** More points than this are samples, which would hide their curve. Only its ends can then be dragged. */
const MOST_POINTS = { onCurve: 40, ofPolygon: 1000 };
/** Keeps a loop that makes the same curve again and again from taking quadratic time. */
const MOST_REPEATS = 200;

type Arguments = Readonly<Record<string, unknown>>;

/** Where in the text the curves of one evaluation were made, and the points that they were made from. */
export class CurvePlaces {
  /** A point keeps its vector through names, lists and calls, so the vector leads back to where it was written. */
  private readonly writtenAt = new WeakMap<Vector, Span>();
  private readonly madeAt = new Map<Curve, Span>();
  /** For each shape, the written points of each of its curves. */
  private readonly points = new Map<Shape, readonly (readonly Vector[])[]>();
  private readonly madeInStatement = new Set<Curve>();

  /** @param definedAt the name of the first definition that has the curve as its value */
  constructor(private readonly definedAt: (curve: Curve) => Span | undefined) {}

  startStatement(): void {
    this.madeInStatement.clear();
  }

  notePoint(vector: Vector, expression: Expression): void {
    if (!this.writtenAt.has(vector)) this.writtenAt.set(vector, expression);
  }

  /** The written end of a curve that is at a place. A curve made from `keel.end` shares that point with `keel`. */
  endAt(curve: Curve, [x, y, z]: Vector): Vector | undefined {
    const slack = 1e-14 * Math.hypot(x, y, z);
    const own = this.points.get(curve)?.[0] ?? [];
    return [own[0], own.at(-1)].find((end) => end && Math.hypot(end[0] - x, end[1] - y, end[2] - z) <= slack);
  }

  noteCall(operation: Operation, args: Arguments, call: Call, shape: Shape): void {
    if (shape.kind === 'curve') this.madeAt.set(shape, call);
    const curves = curvesGiven(operation, args);
    if (curves) return this.noteCarrier(shape, curves);
    if (shape.kind !== 'curve' || operation.family !== 'Curves') return;
    const given = operation.parameters.flatMap(({ name, type }) => {
      if (type === 'point') return args[name] ? [args[name] as Vector] : [];
      return type === 'points or function' && Array.isArray(args[name]) ? (args[name] as Vector[]) : [];
    });
    const most = CURVE_SCHEMES[shape.scheme].hasPolygon ? MOST_POINTS.ofPolygon : MOST_POINTS.onCurve;
    const own = given.length > most ? [given[0], given[given.length - 1]] : given;
    // Equal calls give one curve, so a block that writes a curve out for each of its paths has several sets of points.
    const earlier = this.madeInStatement.has(shape) ? this.points.get(shape)! : [];
    this.points.set(shape, earlier.length < MOST_REPEATS ? [...earlier, own] : earlier);
    this.madeInStatement.add(shape);
  }

  /** For a shape that is built on curves, and follows them. */
  noteCarrier(shape: Shape, curves: readonly Curve[]): void {
    this.points.set(
      shape,
      [...new Set(curves)].flatMap((curve) => this.points.get(curve) ?? []),
    );
  }

  /** Points at one place count as one, so that a junction stays closed when it is moved. */
  pointsOf(shape: Shape): CurvePoint[] | undefined {
    const found = new Map<string, { position: Vector; sources: Span[] }>();
    for (const position of (this.points.get(shape) ?? []).flat()) {
      const source = this.writtenAt.get(position);
      if (!source) continue;
      const point = found.get(String(position)) ?? { position, sources: [] };
      found.set(String(position), point);
      const isKnown = point.sources.some(({ start, end }) => start === source.start && end === source.end);
      if (!isKnown) point.sources.push(spanOf(source));
    }
    return found.size > 0 ? [...found.values()] : undefined;
  }

  /** For a complaint about one curve: its item if the call lists them one by one, or else where it was made. */
  placeOf(element: Element | undefined, operation: Operation, args: Arguments, call: Call): Span | undefined {
    const curves = curvesGiven(operation, args);
    if (element?.kind !== 'curve' || !curves?.[element.index]) return undefined;
    const written = call.args[0]?.value;
    if (written?.kind === 'list' && written.items.length === curves.length) return written.items[element.index];
    return this.definedAt(curves[element.index]) ?? this.madeAt.get(curves[element.index]);
  }
}

/** Those of the first argument, if that is a network or the curves for one. */
function curvesGiven({ parameters: [first] }: Operation, args: Arguments): readonly Curve[] | undefined {
  if (first?.type !== 'network' && first?.type !== 'curves') return undefined;
  const given = args[first.name] as Network | NamedCurve[];
  return Array.isArray(given) ? given.map(({ curve }) => curve) : curvesOf(given);
}
