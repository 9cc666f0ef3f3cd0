import type { Points } from '../numerics/vector';

/** A `Curve` of `src/splines/`, which lies above this layer. */
export interface CurveData {
  readonly kind: 'curve';
  readonly scheme: string;
  readonly schemeOptions?: Readonly<Record<string, number | string | readonly (number | readonly number[])[]>>;
  readonly positions: Points;
  readonly closed: boolean;
  readonly sharp: boolean;
}

/** The exact curve that a path stands for under `combined`. */
export interface CurveSource {
  readonly curve: CurveData;
  /** The curve's parameter at the start and at the end of each edge of the path. */
  readonly intervals: Float64Array;
  /** The second difference across the curve at each vertex of the path, where one is given. */
  readonly across?: readonly (readonly [number, number, number] | undefined)[];
}

/**
 * A path of a cage's edges that carries a curve, under `lofted` and `combined`.
 * The curve continues smoothly through each inner vertex of its path, whatever other paths meet it there. Paths that end
 * at the same vertex do not continue each other.
 */
export interface CageCurve {
  readonly vertices: readonly number[];
  /** A closed path does not repeat its first vertex. An open one may end where it starts, with a kink. */
  readonly closed: boolean;
  /** Whether the surface has a crease along it. */
  readonly sharp: boolean;
  readonly source?: CurveSource;
}

/** The start and the end of each edge of a path. */
export function edgesOfPath({ vertices, closed }: Pick<CageCurve, 'vertices' | 'closed'>): [number, number][] {
  return vertices.slice(0, closed ? undefined : -1).map((from, k) => [from, vertices[(k + 1) % vertices.length]]);
}

/** True when the curves give the same weights: they differ at most in where their sources lie. */
export function samePaths(a: readonly CageCurve[] = [], b: readonly CageCurve[] = []): boolean {
  const givenAcross = ({ source }: CageCurve): string => String(source?.across?.map((given) => given && 1) ?? '');
  const same = (own: CageCurve, other: CageCurve): boolean =>
    own.closed === other.closed &&
    own.sharp === other.sharp &&
    sameItems(own.vertices, other.vertices) &&
    own.source?.curve.closed === other.source?.curve.closed &&
    sameItems(own.source?.intervals ?? [], other.source?.intervals ?? []) &&
    givenAcross(own) === givenAcross(other);
  return a === b || (a.length === b.length && a.every((own, k) => own === b[k] || same(own, b[k])));
}

function sameItems(a: readonly number[] | Float64Array, b: readonly number[] | Float64Array): boolean {
  return a === b || (a.length === b.length && a.every((item, k) => item === b[k]));
}
