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
import { type SPatch, sumOfJets } from '../../splines/s-patch';
import { domainCorner, type PlanePoint } from '../../splines/s-patch-basis';
import { DOMAIN_CORNERS, type SurfacePoint } from '../../surface/surface';
import { type CagePatches, patchesOf } from '../cage-patches';
import { CageSurface, normalOf } from '../cage-surface';
import { assertInside } from '../descent';
import type { LimitSurface } from '../families';
import type { LimitWeights } from '../limit-weights';
import { CORNER, CORNER_POINTS } from './corner-points';
import { formOf, type PatchForm } from './form';
import { type PatchPlan, planOf } from './plan';
import { pullBackRim, SIDE_POINTS, writeRim } from './sides';

/** A face's patch, relative to the face's first vertex. */
interface PlacedPatch {
  readonly form: PatchForm;
  readonly anchor: Vector;
  readonly coefficients: Points;
  /** The scale of rounding errors. */
  readonly extent: number;
}

/** Beyond this many coordinates the cache of patches starts afresh. */
const MOST_COORDINATES = 10_000_000;

const SQUARE = [0, 1, 2, 3].map((corner) => domainCorner(4, corner));

/** The part of a domain at one corner: from there to the middles of its two sides and the centre. */
export function cellOfDomain(sides: number, corner: number): PlanePoint[] {
  const [x, y] = domainCorner(sides, corner);
  const middle = ([otherX, otherY]: PlanePoint): PlanePoint => [(x + otherX) / 2, (y + otherY) / 2];
  return [[x, y], middle(domainCorner(sides, corner + 1)), [0, 0], middle(domainCorner(sides, corner - 1))];
}

/**
 * One S-patch for each face of a cage (Loop 1992). A quad is one patch of the `Surface`. Any other face has one at each
 * corner, a bilinear image of the unit square in its domain, so a side's parameter is the same in both its faces.
 */
export class SPatchSurface extends CageSurface implements LimitSurface {
  private readonly placed = new Map<number, PlacedPatch>();
  private coordinateCount = 0;

  constructor(
    cage: Cage,
    private readonly plan: PatchPlan = planOf(cage),
    patches: CagePatches = patchesOf(cage),
  ) {
    super(cage, patches);
  }

  evaluate(patch: number, u: number, v: number): SurfacePoint {
    const { face, quad } = this.locate(patch, u, v);
    const { form, anchor, coefficients, extent } = this.place(face);
    const { position, du, dv, duu, duv, dvv } = sumOfJets(form.basisAt(quad, u, v), coefficients);
    const normalAt = (s: number, t: number): Vector | undefined => {
      const near = sumOfJets(form.basisAt(quad, s, t), coefficients);
      return normalOf(near.du, near.dv, extent);
    };
    const normal = this.normalOfTip(patch, u, v) ?? normalOf(du, dv, extent) ?? this.normalNear(u, v, normalAt);
    return { position: add(anchor, position), du, dv, duu, duv, dvv, normal, singular: false };
  }

  weightsAt(patch: number, u: number, v: number): LimitWeights {
    const { face, quad } = this.locate(patch, u, v);
    const { vertices, stencils, corners, sides, form } = this.plan.recipeOf(face);
    const jets = form.basisAt(quad, u, v);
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

  private locate(patch: number, u: number, v: number): { face: number; quad: readonly PlanePoint[] } {
    const { face, corner } = this.patches.patch(patch);
    assertInside('quad', u, v);
    return { face, quad: corner === undefined ? SQUARE : cellOfDomain(sidesOf(this.plan.topology, face), corner) };
  }

  private rimOf(face: number): { rim: Points; anchor: Vector } {
    const { vertices, stencils, corners, sides } = this.plan.recipeOf(face);
    const own = gatherPoints(this.cage.positions, vertices);
    const anchor = pointAt(own, corners[CORNER.vertex]);
    const points = stencils.apply(translatePoints(own, subtract(ZERO, anchor)));
    return { rim: writeRim(sides, points, corners, new Float64Array(3 * SIDE_POINTS * sides.length)), anchor };
  }

  private place(face: number): PlacedPatch {
    let placed = this.placed.get(face);
    if (placed) return placed;
    if (this.coordinateCount > MOST_COORDINATES) {
      this.placed.clear();
      this.coordinateCount = 0;
    }
    const { form } = this.plan.recipeOf(face);
    const { rim, anchor } = this.rimOf(face);
    placed = { form, anchor, coefficients: form.coefficientsOf(rim), extent: magnitudeOf(rim) };
    this.coordinateCount += placed.coefficients.length;
    this.placed.set(face, placed);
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
