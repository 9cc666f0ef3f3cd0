import type { Cage } from '../../mesh/cage';
import { sidesOf } from '../../mesh/topology';
import {
  add,
  cross,
  gatherPoints,
  magnitudeOf,
  pointAt,
  type Points,
  subtract,
  translatePoints,
  unit,
  type Vector,
  weightedSum,
  ZERO,
} from '../../numerics/vector';
import { type BezierGrid, encloseGrid, evaluateGrid } from '../../splines/bezier-grid';
import { type SPatch, sumOfJets } from '../../splines/s-patch';
import { DOMAIN_CORNERS, type Jet, type Surface, type SurfacePoint } from '../../surface/surface';
import { type CagePatches, patchesOf } from '../cage-patches';
import { CageSurface, normalOf } from '../cage-surface';
import { assertInside } from '../descent';
import type { LimitSurface } from '../families';
import type { LimitWeights } from '../limit-weights';
import { CORNER, CORNER_POINTS } from './corner-points';
import { formOf, quadOfPatch } from './form';
import { gridOf } from './grid';
import { type PatchPlan, planOf } from './plan';
import { pullBackRim, SIDE_POINTS, writeRim } from './sides';

/** A patch with positions, relative to the first vertex of its face. */
interface PlacedPatch {
  readonly anchor: Vector;
  /** The scale of rounding errors. */
  readonly extent: number;
  /** Where it is a polynomial. */
  readonly grid?: BezierGrid;
  jetAt(u: number, v: number): Jet<Vector>;
}

/** Beyond this many coordinates the cache of patches starts afresh. */
const MOST_COORDINATES = 10_000_000;

/**
 * One S-patch for each face of a cage (Loop 1992). A quad is one patch of the `Surface`. Any other face has one at each
 * corner, a bilinear image of the unit square in its domain, so a side's parameter is the same in both its faces.
 */
export class SPatchSurface extends CageSurface implements LimitSurface {
  /** Only where all patches are polynomials. */
  readonly enclose?: Surface['enclose'];
  private readonly placed = new Map<number, PlacedPatch>();
  private coordinateCount = 0;

  constructor(
    cage: Cage,
    private readonly plan: PatchPlan = planOf(cage),
    patches: CagePatches = patchesOf(cage),
  ) {
    super(cage, patches);
    if (!plan.isPolynomial) return;
    this.enclose = (patch, cell, _, visit): void => {
      const { grid, anchor } = this.place(patch);
      encloseGrid(grid as BezierGrid, anchor, cell, visit);
    };
  }

  evaluate(patch: number, u: number, v: number): SurfacePoint {
    const { anchor, extent, jetAt } = this.place(patch);
    assertInside('quad', u, v);
    const { position, du, dv, duu, duv, dvv } = jetAt(u, v);
    const normal =
      this.normalOfTip(patch, u, v) ??
      normalOf(du, dv, extent) ??
      this.normalNear(u, v, (s, t) => {
        const near = jetAt(s, t);
        return normalOf(near.du, near.dv, extent);
      });
    return { position: add(anchor, position), du, dv, duu, duv, dvv, normal, singular: false };
  }

  weightsAt(patch: number, u: number, v: number): LimitWeights {
    const { face, corner = 0 } = this.patch(patch);
    assertInside('quad', u, v);
    const { vertices, stencils, corners, sides, form } = this.plan.recipeOf(face);
    const jets = form.basisAt(quadOfPatch(form.sides, corner), u, v);
    const [position, du, dv, duu, duv, dvv] = [0, 1, 2, 3, 4, 5].map((entry) =>
      stencils.pullBack(corners, pullBackRim(sides, form.rimWeights(jets, entry))),
    );
    return { vertices, position, du, dv, duu, duv, dvv, singular: false };
  }

  /**
   * The control net of a face, with its inner points even where the surface is made of the boundary panels alone.
   *
   * @param depth by default the one that the surface uses. It must not be lower.
   */
  netOf(face: number, depth = this.plan.depthOf(face)): SPatch {
    const { rim, anchor } = this.rimOf(face);
    const net = formOf(sidesOf(this.plan.topology, face), depth).netOf(rim);
    return { ...net, points: translatePoints(net.points, anchor) };
  }

  protected limitOfCorner(corner: number): Vector {
    const { cornerFace, faceOffsets } = this.plan.topology;
    const face = cornerFace[corner];
    const { vertices, stencils, corners } = this.plan.recipeOf(face);
    const points = stencils.apply(gatherPoints(this.cage.positions, vertices));
    return pointAt(points, corners[CORNER_POINTS * (corner - faceOffsets[face]) + CORNER.surface]);
  }

  private rimOf(face: number): { rim: Points; anchor: Vector } {
    const { vertices, stencils, corners, sides } = this.plan.recipeOf(face);
    const own = gatherPoints(this.cage.positions, vertices);
    const anchor = pointAt(own, corners[CORNER.vertex]);
    const points = stencils.apply(translatePoints(own, subtract(ZERO, anchor)));
    return { rim: writeRim(sides, points, corners, new Float64Array(3 * SIDE_POINTS * sides.length)), anchor };
  }

  private place(patch: number): PlacedPatch {
    let placed = this.placed.get(patch);
    if (placed) return placed;
    if (this.coordinateCount > MOST_COORDINATES) {
      this.placed.clear();
      this.coordinateCount = 0;
    }
    const { face, corner = 0 } = this.patch(patch);
    const { form } = this.plan.recipeOf(face);
    const { rim, anchor } = this.rimOf(face);
    const extent = magnitudeOf(rim);
    if (form.isPolynomial) {
      const grid = gridOf(form, rim, corner);
      placed = { anchor, extent, grid, jetAt: (u, v) => evaluateGrid(grid, u, v) };
    } else {
      const [quad, coefficients] = [quadOfPatch(form.sides, corner), form.coefficientsOf(rim)];
      placed = { anchor, extent, jetAt: (u, v) => sumOfJets(form.basisAt(quad, u, v), coefficients) };
    }
    this.coordinateCount += placed.grid?.points.length ?? 3 * form.terms.count;
    this.placed.set(patch, placed);
    return placed;
  }

  /** A tip has no tangent plane. The faces of its fan share one normal there, which is taken from the cage. */
  private normalOfTip(patch: number, u: number, v: number): Vector | undefined {
    if (!Number.isInteger(u) || !Number.isInteger(v)) return undefined;
    const { plan, cage } = this;
    const place = DOMAIN_CORNERS.quad.findIndex(([s, t]) => s === u && t === v);
    if (place > 0 && this.patch(patch).corner !== undefined) return undefined;
    const fan = plan.fans[this.patches.origins[patch] + place];
    if (fan.kind !== 'tip') return undefined;
    const { cornerFace, cornerVertex } = plan.topology;
    const areas = fan.corners.map((corner) => {
      const corners = plan.cornersOf(cornerFace[corner]);
      const vertices = corners.map((_, k) => cornerVertex[corners[(corner - corners[0] + k) % corners.length]]);
      const [tip, ahead, behind] = [0, 1, vertices.length - 1].map((k) => pointAt(cage.positions, vertices[k]));
      const centre = weightedSum(cage.positions, vertices, new Float64Array(vertices.length).fill(1 / vertices.length));
      return cross(subtract(ahead, behind), subtract(centre, tip));
    });
    return unit(areas.reduce(add));
  }
}
