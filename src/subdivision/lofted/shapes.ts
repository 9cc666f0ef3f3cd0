import type { Cage } from '../../mesh/cage';
import { resolveTags } from '../../mesh/tags';
import { cachedByTopology, nextCorner, sidesOf } from '../../mesh/topology';
import { Stencils } from '../../numerics/stencils';
import { CagePatches } from '../cage-patches';
import type { Level } from '../level';
import { extractAround, keyOf } from '../neighbourhood';
import { type BoundShape, type IrregularShape, ShapeTable } from '../patch-shape';
import { quarterOf } from '../split';
import type { VertexLimit } from '../vertex-limit';
import { singularLimit } from './limit';
import { LoftedLevel, loftedLevelOf, SINGULAR, UNSETTLED } from './lofted-level';
import { type LoftedStep, reachOf, refineLofted } from './step';

/** Hands the faces that the curves leave alone to the kernel's shapes. */
class LoftedShapeTable extends ShapeTable {
  readonly networks = new WeakMap<Level, LoftedLevel>();

  override shapeAt(level: Level, origin: number): BoundShape {
    const lofted = this.networks.get(level);
    const { topology } = level;
    if (!lofted?.affectsFace(topology.cornerFace[origin])) return super.shapeAt(level, origin);

    const own = [origin];
    for (let at = nextCorner(topology, origin); at !== origin; at = nextCorner(topology, at)) own.push(at);
    const seeds = [...own, ...reachOf(lofted, own)];
    const { level: part, vertices, corners } = extractAround(level, seeds);
    const inner = new Set(seeds.map((corner) => topology.cornerVertex[corner]));
    const [leaving, arriving] = [lofted.marks.leaving, lofted.marks.arriving].map((marks) =>
      Int32Array.from(corners.map((corner) => (inner.has(topology.cornerVertex[corner]) ? marks[corner] : 0))),
    );
    const traits = Uint8Array.from(vertices.map((vertex) => (inner.has(vertex) ? lofted.traits[vertex] : 0)));
    const shape = this.store(
      [keyOf(part), leaving, arriving, traits].join('|'),
      () => new LoftedShape(new LoftedLevel(part, { leaving, arriving }, traits), this),
    );
    return { shape, points: vertices };
  }
}

/** A face near a joint or an irregular vertex of a curve. */
class LoftedShape implements IrregularShape {
  readonly isRegular = false;
  /** The rules have negative weights. In a row of any power of the step, they come to less than this. */
  readonly overshoot = 1;
  readonly level: Level;
  readonly stencils: Stencils;
  private readonly step: LoftedStep;
  private readonly quarters: BoundShape[] = [];
  private readonly limits: VertexLimit[] = [];

  constructor(
    private readonly lofted: LoftedLevel,
    private readonly table: LoftedShapeTable,
  ) {
    const { topology } = (this.level = lofted.level);
    const selected = new Uint8Array(topology.vertexCount);
    for (let corner = 0; corner < sidesOf(topology, 0); corner++) selected[topology.cornerVertex[corner]] = 1;
    this.stencils = new Stencils(topology.vertexCount);
    this.step = refineLofted(lofted, this.stencils, selected);
    table.networks.set(this.step.child.level, this.step.child);
  }

  quarter(quarter: number): BoundShape {
    if (this.quarters[quarter]) return this.quarters[quarter];
    const { refinement, points: places } = this.step;
    const { shape, points } = this.table.shapeAt(refinement.level, quarterOf(this.level, refinement, 0, quarter));
    return (this.quarters[quarter] = { shape, points: points.map((vertex) => places[vertex]) });
  }

  /** Any other corner comes to lie in a shape of the kernel, or in one of these with a ring that repeats. */
  isSingular(corner: number): boolean {
    const { lofted } = this;
    const vertex = this.level.topology.cornerVertex[corner];
    return (
      (lofted.traits[vertex] & (SINGULAR | UNSETTLED)) === SINGULAR &&
      lofted.spokes(vertex).every(({ far }) => lofted.traits[far] === 0)
    );
  }

  limitAt(corner: number): VertexLimit {
    return (this.limits[corner] ??= singularLimit(this.lofted, corner));
  }
}

export const loftedPatchesOf: (cage: Cage) => CagePatches = cachedByTopology((cage) => {
  const lofted = loftedLevelOf(cage);
  const table = new LoftedShapeTable();
  table.networks.set(lofted.level, lofted);
  return new CagePatches(lofted.level, resolveTags(cage).hidden, table);
});
