import { sidesOf } from '../mesh/topology';
import { Stencils } from '../numerics/stencils';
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
}

/** A shape, and which points of some larger list are its own. */
export interface BoundShape {
  readonly shape: PatchShape;
  readonly points: Int32Array;
}

export class IrregularShape {
  readonly isRegular = false;
  /** One step of the whole neighbourhood. */
  readonly stencils: Stencils;
  private readonly refinement: Refinement;
  private readonly quarters: BoundShape[] = [];
  private readonly limits: VertexLimit[] = [];

  /** @param level a neighbourhood whose face 0 is the patch */
  constructor(
    readonly level: Level,
    private readonly table: ShapeTable,
  ) {
    const { topology } = level;
    const selected = new Uint8Array(topology.vertexCount);
    for (let corner = 0; corner < sidesOf(topology, 0); corner++) selected[topology.cornerVertex[corner]] = 1;
    this.stencils = new Stencils(topology.vertexCount);
    this.refinement = refine({ level, base: 0 }, this.stencils, selected);
  }

  /** Its points are those of `stencils`. A face of an odd size has only quarter 0, the patch at its first corner. */
  quarter(quarter: number): BoundShape {
    if (this.quarters[quarter]) return this.quarters[quarter];
    const { refinement } = this;
    const { shape, points } = this.table.shapeAt(refinement.level, quarterOf(this.level, refinement, 0, quarter));
    return (this.quarters[quarter] = { shape, points: points.map((vertex) => refinement.base + vertex) });
  }

  /** True when no number of steps makes the surface at this corner a polynomial. */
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

  /** The shape of the face that has `origin` at (0, 0). Its points are vertices of `level`. */
  shapeAt(level: Level, origin: number): BoundShape {
    const face = level.topology.cornerFace[origin];
    const isRegular = isRegularFace(level, face);
    if (isRegular) {
      const { stencils, net } = regularShape(level, origin);
      if (stencils.rowCount === 0) {
        this.plain ??= { isRegular, stencils: new Stencils(net.length), net: net.map((_, k) => k) };
        return { shape: this.plain, points: net };
      }
    }
    const neighbourhood = extractNeighbourhood(level, origin, sidesOf(level.topology, face));
    const key = keyOf(neighbourhood.level);
    let shape = this.shapes.get(key);
    if (!shape) {
      if (this.shapes.size >= MOST_SHAPES) this.shapes.clear();
      shape = isRegular ? regularShape(neighbourhood.level, 0) : new IrregularShape(neighbourhood.level, this);
      this.shapes.set(key, shape);
    }
    return { shape, points: neighbourhood.vertices };
  }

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
