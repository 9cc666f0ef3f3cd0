import { sidesOf } from '../mesh/topology';
import type { Polynomial } from '../numerics/polynomial';
import { Stencils } from '../numerics/stencils';
import { isQuartic } from './biquartic/rule';
import { quarticShapeAt } from './biquartic/shapes';
import { DualShape, type ShapeStore } from './dual/shapes';
import type { Level } from './level';
import { extractNeighbourhood, keyOf } from './neighbourhood';
import { refine, type Refinement } from './refine';
import { isRegularCorner, isRegularFace, writeRegularNet } from './regular-net';
import { quarterOf } from './split';
import { type VertexLimit, vertexLimit } from './vertex-limit';

/**
 * The surface over one face as a function of the points round it, shared by all faces with the same surroundings.
 * It is either a polynomial or made of four quarters. Next to an extraordinary vertex a shape is its own quarter.
 */
export type PatchShape = RegularShape | IrregularShape;

export interface RegularShape {
  readonly isRegular: true;
  /** Adds the mirror images that the net needs beyond sharp edges. */
  readonly stencils: Stencils;
  readonly net: Int32Array;
  /** Set for a biquartic quad: the polynomial of each point of its net. Other shapes have `REGULAR_BASIS`. */
  readonly basis?: readonly Polynomial[];
}

/** A shape, and which points of some larger list are its own. */
export interface BoundShape {
  readonly shape: PatchShape;
  readonly points: Int32Array;
}

export interface IrregularShape {
  readonly isRegular: false;
  /** A neighbourhood whose face 0 is the patch. */
  readonly level: Level;
  /** One step of the whole neighbourhood. */
  readonly stencils: Stencils;
  /** How far the surface may leave the bounding box of the points, as a fraction of the box's size. */
  readonly overshoot: number;
  /** Its points are those of `stencils`. A face of an odd size has only quarter 0, the patch at its first corner. */
  quarter(quarter: number): BoundShape;
  /** True when no number of steps makes the surface at this corner a polynomial, and `limitAt` serves instead. */
  isSingular(corner: number): boolean;
  limitAt(corner: number): VertexLimit;
}

/** Under a scheme whose points are the vertices of its levels. */
export class PrimalShape implements IrregularShape {
  readonly isRegular = false;
  readonly overshoot: number;
  readonly stencils: Stencils;
  private readonly refinement: Refinement;
  private readonly quarters: BoundShape[] = [];
  private readonly limits: VertexLimit[] = [];

  constructor(
    readonly level: Level,
    private readonly table: ShapeTable,
  ) {
    const { topology } = level;
    this.overshoot = level.rules.scheme.overshoot ?? 0;
    const selected = new Uint8Array(topology.vertexCount);
    for (let corner = 0; corner < sidesOf(topology, 0); corner++) selected[topology.cornerVertex[corner]] = 1;
    this.stencils = new Stencils(topology.vertexCount);
    this.refinement = refine({ level, base: 0 }, this.stencils, selected);
  }

  quarter(quarter: number): BoundShape {
    if (this.quarters[quarter]) return this.quarters[quarter];
    const { refinement } = this;
    const { shape, points } = this.table.shapeAt(refinement.level, quarterOf(this.level, refinement, 0, quarter));
    return (this.quarters[quarter] = { shape, points: points.map((vertex) => refinement.base + vertex) });
  }

  isSingular(corner: number): boolean {
    return this.level.isSettled(this.level.topology.cornerVertex[corner]) && !isRegularCorner(this.level, corner);
  }

  limitAt(corner: number): VertexLimit {
    return (this.limits[corner] ??= vertexLimit(this.level, corner));
  }
}

/** Shapes take some ten kilobytes each. A cage with more kinds than this recomputes them now and then. */
const MOST_SHAPES = 20_000;

/** The shapes met so far under one set of rules. */
export class ShapeTable {
  private readonly shapes = new Map<string, PatchShape>();
  private plain: RegularShape | undefined;
  /** The same under a dual scheme, with the place in the net of each of its points. */
  private plainDual: BoundShape | undefined;

  /** The shape of the face that has `origin` at (0, 0). Its points are vertices of `level`. */
  shapeAt(level: Level, origin: number): BoundShape {
    const face = level.topology.cornerFace[origin];
    const { dual } = level.rules.scheme;
    if (isQuartic(dual)) return quarticShapeAt(level, origin, dual, this.store);
    const regular = isRegularFace(level, face) ? regularShape(level, origin) : undefined;
    const net = regular?.stencils.rowCount === 0 ? regular.net : undefined;
    if (net && !dual) {
      this.plain ??= { isRegular: true, stencils: new Stencils(net.length), net: net.map((_, k) => k) };
      return { shape: this.plain, points: net };
    }
    if (net && this.plainDual) return { shape: this.plainDual.shape, points: this.plainDual.points.map((k) => net[k]) };

    const neighbourhood = extractNeighbourhood(level, origin, sidesOf(level.topology, face));
    const shape = this.store(keyOf(neighbourhood.level), () => {
      if (dual) return new DualShape(neighbourhood.level, dual, this.store);
      return regular ? regularShape(neighbourhood.level, 0) : new PrimalShape(neighbourhood.level, this);
    });
    const points = neighbourhood.vertices;
    if (net && points.length === net.length) this.plainDual = { shape, points: points.map((v) => net.indexOf(v)) };
    return { shape, points };
  }

  private readonly store: ShapeStore = (key, make) => {
    let shape = this.shapes.get(key);
    if (!shape) {
      if (this.shapes.size >= MOST_SHAPES) this.shapes.clear();
      this.shapes.set(key, (shape = make()));
    }
    return shape;
  };

  /** The shape of a patch: a whole face or, if the face has an odd size, its part at the corner `origin`. */
  patchAt(level: Level, origin: number): PatchPath {
    const { shape, points } = this.shapeAt(level, origin);
    const isWhole = sidesOf(level.topology, level.topology.cornerFace[origin]) === level.rules.scheme.sides;
    if (isWhole || shape.isRegular) return { vertices: points, shape, steps: [] };
    const quarter = shape.quarter(0);
    return { vertices: points, shape: quarter.shape, steps: [{ stencils: shape.stencils, points: quarter.points }] };
  }
}

/** Turns one list of points into the next: extend it by `stencils`, then pick `points`. */
export interface Step {
  readonly stencils: Stencils;
  readonly points: Int32Array;
}

/** The way from some vertices of a level to the points of a shape. */
export interface PatchPath {
  readonly vertices: Int32Array;
  readonly steps: readonly Step[];
  readonly shape: PatchShape;
}

function regularShape(level: Level, origin: number): RegularShape {
  const stencils = new Stencils(level.topology.vertexCount);
  const net = new Int32Array(4 * level.rules.scheme.sides);
  writeRegularNet({ level, base: 0 }, origin, stencils, net, 0);
  return { isRegular: true, stencils, net };
}
