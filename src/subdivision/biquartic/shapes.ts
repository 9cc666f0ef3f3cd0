import { sidesOf } from '../../mesh/topology';
import { multiply, type Polynomial, polynomial } from '../../numerics/polynomial';
import { appendMirror } from '../../numerics/stencil-sums';
import { Stencils } from '../../numerics/stencils';
import { PIN_OVERSHOOT, type ShapeStore, sitesOfCopy } from '../dual/shapes';
import type { Sites } from '../dual/sites';
import type { DualStep } from '../dual/step';
import type { Level } from '../level';
import { keyOf } from '../neighbourhood';
import type { BoundShape, IrregularShape, RegularShape } from '../patch-shape';
import { isRegularCorner } from '../regular-net';
import { quarterOf } from '../split';
import type { VertexLimit } from '../vertex-limit';
import { cornersNear, extractTwoRings, limitAfter, quarticVertexLimit, selectNear } from './limit';
import type { QuarticRule } from './rule';
import { firstQuarticStep, nextQuarticStep, turn } from './step';

/** See `ShapeTable.shapeAt`. */
export function quarticShapeAt(cage: Level, origin: number, rule: QuarticRule, store: ShapeStore): BoundShape {
  const { topology } = cage;
  const { level, vertices } = extractTwoRings(cage, origin, sidesOf(topology, topology.cornerFace[origin]));
  return { shape: store(keyOf(level), () => new QuarticShape(level, rule, store)), points: vertices };
}

/** As `DualShape`, with two rings of faces round the patch. */
class QuarticShape implements IrregularShape {
  readonly isRegular = false;
  readonly stencils: Stencils;
  readonly overshoot = PIN_OVERSHOOT;
  private readonly step: DualStep;
  private readonly quarters: BoundShape[] = [];
  private readonly limits: VertexLimit[] = [];

  constructor(
    readonly level: Level,
    private readonly rule: QuarticRule,
    private readonly store: ShapeStore,
    private readonly sites?: Sites,
  ) {
    const selected = selectNear(level, 0, sidesOf(level.topology, 0));
    this.step = sites ? nextQuarticStep(sites, rule, selected) : firstQuarticStep(level, rule, selected);
    this.stencils = this.step.stencils;
  }

  quarter(quarter: number): BoundShape {
    return (this.quarters[quarter] ??= this.cellAt(quarterOf(this.level, this.step.children, 0, quarter)));
  }

  isSingular(corner: number): boolean {
    return this.sites !== undefined && !isRegularCorner(this.level, corner);
  }

  limitAt(corner: number): VertexLimit {
    const { level, rule, sites, step } = this;
    return (this.limits[corner] ??= sites
      ? limitAfter(sites, step, rule, corner)
      : quarticVertexLimit(level, rule, corner));
  }

  private cellAt(origin: number): BoundShape {
    const { rule, store, step } = this;
    const { level } = step.sites;
    if (cornersNear(level, origin, 4).every((corner) => isRegularCorner(level, corner)))
      return regularCell(step, origin, store);
    const copy = extractTwoRings(level, origin, 4);
    const { sites, points } = sitesOfCopy(step, copy);
    const shape = store(`cell ${keyOf(copy.level)}`, () => new QuarticShape(copy.level, rule, store, sites));
    // Faces beyond a sharp edge may have no point, and play no part.
    return { shape, points: points.map((point) => (point < 0 ? points[0] : point)) };
  }
}

/** The five pieces of the uniform quartic B-spline, times 24, by ascending power. */
const QUARTIC_PIECES = [
  [1, -4, 6, -4, 1],
  [11, -12, -6, 12, -4],
  [11, 12, -6, -12, 6],
  [1, 4, 6, 4, -4],
  [0, 0, 0, 0, 1],
];

/** For a 5 by 5 net, row by row. */
const BIQUARTIC_BASIS: readonly Polynomial[] = QUARTIC_PIECES.flatMap((inV) =>
  QUARTIC_PIECES.map((inU) =>
    multiply(
      polynomial(...inU.map((c, i) => [c, i, 0] as const)),
      polynomial(...inV.map((c, j) => [c, 0, j] as const)),
    ).map((c) => c / 576),
  ),
);

/** A site, or the mirror image of one entry in another. */
type Entry = number | readonly [point: Entry, about: Entry];

/** A face with no irregular vertex within two rings, as a polynomial. */
function regularCell({ sites, points }: DualStep, origin: number, store: ShapeStore): BoundShape {
  const { twin } = sites.level.topology;
  // Goes so many faces across one side. Corners keep their bearing, and the way on from a sharp edge is the way back.
  const walk = (
    corner: number,
    side: number,
    steps: number,
    inFace: (corner: number) => Entry,
    onEdge: (corner: number, side: number) => Entry,
  ): Entry => {
    if (steps === 0) return inFace(corner);
    if (steps < 0) return walk(corner, side ^ 2, -steps, inFace, onEdge);
    const crossed = turn(corner, side);
    if (sites.alongside(crossed) < 0) return walk(turn(twin[crossed], 6 - side), side, steps - 1, inFace, onEdge);
    return [walk(corner, side ^ 2, steps - 1, inFace, onEdge), onEdge(corner, side)];
  };
  const numbers = new Map<number, number>();
  const numberOf = (site: number): number => numbers.get(site) ?? numbers.set(site, numbers.size).size - 1;
  const face = (corner: number): Entry => numberOf(corner >> 2);
  const edge = (corner: number, side: number): Entry => numberOf(sites.alongside(turn(corner, side)));
  const pin = (corner: number, side: number, end: number): Entry =>
    numberOf(sites.pinAt(turn(corner, ((side + 1) & 3) === end ? end : side)));
  const entries = BIQUARTIC_BASIS.map((_, at) => {
    const [column, row] = [(at % 5) - 2, Math.floor(at / 5) - 2];
    const alongEdge = (start: number, side: number): Entry =>
      walk(
        start,
        2,
        row,
        (corner) => edge(corner, side),
        (corner, end) => pin(corner, side, end),
      );
    return walk(origin, 1, column, (start) => walk(start, 2, row, face, edge), alongEdge);
  });

  const shape = store(`net ${JSON.stringify(entries)}`, (): RegularShape => {
    const stencils = new Stencils(numbers.size);
    const pointOf = (entry: Entry): number =>
      typeof entry === 'number' ? entry : appendMirror(stencils, pointOf(entry[0]), pointOf(entry[1]));
    return { isRegular: true, stencils, net: Int32Array.from(entries, pointOf), basis: BIQUARTIC_BASIS };
  });
  return { shape, points: Int32Array.from(numbers.keys(), (site) => points[site]) };
}
