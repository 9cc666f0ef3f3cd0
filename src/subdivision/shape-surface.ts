import type { Cage } from '../mesh/cage';
import { evaluateJet, TERMS } from '../numerics/polynomial';
import { add, scale, unit, type Vector, weightedSum, ZERO } from '../numerics/vector';
import { centreOf, nestCell, quarterAt, QUARTERS, WHOLE_DOMAIN } from '../surface/cell';
import type { Cell, HullVisitor, Jet, SurfacePoint } from '../surface/surface';
import { type CagePatches, patchesOf } from './cage-patches';
import { CageSurface, normalOf } from './cage-surface';
import { cornerDirections } from './corner-directions';
import { descend } from './descent';
import type { LimitSurface } from './families';
import { encloseNode } from './hull';
import { type LimitWeights, limitWeights } from './limit-weights';
import { PatchNode } from './patch-node';
import { vertexLimit } from './vertex-limit';

export { DEGENERATE_NORMAL, normalOf, NUDGES } from './cage-surface';

/** Nodes take a kilobyte or two. Beyond this many the cache starts afresh. */
const MOST_NODES = 100_000;

type RawPoint = Omit<SurfacePoint, 'normal'> & { readonly normal: Vector | undefined };

const jets = new Float64Array(18);

/** The limit of a scheme whose patches are polynomials, nested round its singular points; see `PatchShape`. */
export class ShapeSurface extends CageSurface implements LimitSurface {
  private readonly roots = new Map<number, PatchNode>();
  private nodeCount = 0;

  constructor(cage: Cage, patches: CagePatches = patchesOf(cage)) {
    super(cage, patches);
  }

  evaluate(patch: number, u: number, v: number): SurfacePoint {
    const point = this.evaluateRaw(patch, u, v);
    if (point.normal) return point as SurfacePoint;
    return { ...point, normal: this.normalNear(u, v, (s, t) => this.evaluateRaw(patch, s, t).normal) };
  }

  weightsAt(patch: number, u: number, v: number): LimitWeights {
    return limitWeights(this.patches, patch, u, v);
  }

  enclose(patch: number, cell: Cell, slack: number, visit: HullVisitor): void {
    const { domain } = this.patches;
    let node = this.root(patch);
    let covered = WHOLE_DOMAIN;
    const [u, v] = [cell.u, cell.v].map((start) => start + cell.size * centreOf(domain));
    while (!node.shape.isRegular && Math.abs(covered.size) > Math.abs(cell.size)) {
      const quarter = quarterAt(domain, (u - covered.u) / covered.size, (v - covered.v) / covered.size);
      node = this.enter(node, quarter);
      covered = nestCell(covered, QUARTERS[domain][quarter]);
    }
    encloseNode({ domain, slack, visit, enter: this.enter }, node, covered, cell);
  }

  protected limitOfCorner(corner: number): Vector {
    const limit = vertexLimit(this.patches.level, corner);
    return weightedSum(this.cage.positions, limit.vertices, limit.position);
  }

  /** The patch with its points, for those who walk its quarters themselves. */
  root(patch: number): PatchNode {
    if (this.nodeCount > MOST_NODES) {
      this.roots.clear();
      this.nodeCount = 0;
    }
    let root = this.roots.get(patch);
    if (!root) {
      this.roots.set(patch, (root = PatchNode.root(this.patches.pathOf(patch), this.cage.positions)));
      this.nodeCount++;
    }
    return root;
  }

  private readonly enter = (parent: PatchNode, quarter: number): PatchNode => {
    if (!parent.quarters[quarter]) this.nodeCount++;
    return parent.quarter(quarter);
  };

  private evaluateRaw(patch: number, patchU: number, patchV: number): RawPoint {
    const { domain } = this.patches;
    const { node, u, v, rate, corner } = descend(domain, this.root(patch), patchU, patchV, this.enter);
    const { shape } = node;
    if (shape.isRegular) {
      const coefficients = node.coefficients(domain, shape);
      for (let axis = 0; axis < 3; axis++) evaluateJet(coefficients, axis * TERMS, u, v, jets, 6 * axis);
      const entry = (k: number, factor: number): Vector => [
        jets[k] * factor,
        jets[k + 6] * factor,
        jets[k + 12] * factor,
      ];
      const jet: Jet<Vector> = {
        position: add(node.anchor, entry(0, 1)),
        du: entry(1, rate),
        dv: entry(2, rate),
        duu: entry(3, rate * rate),
        duv: entry(4, rate * rate),
        dvv: entry(5, rate * rate),
      };
      return withNormal(jet, normalOf(jet.du, jet.dv, node.extent * Math.abs(rate)), false);
    }

    const limit = shape.limitAt(corner);
    const combine = (weights: Float64Array): Vector => weightedSum(node.points, limit.vertices, weights);
    const [du, dv] = cornerDirections(limit, domain, corner).map((row) =>
      scale(unit(combine(row)) ?? ZERO, Math.sign(rate)),
    );
    const jet = { position: add(node.anchor, combine(limit.position)), du, dv, duu: ZERO, duv: ZERO, dvv: ZERO };
    return withNormal(jet, normalOf(combine(limit.along), combine(limit.across), node.extent), true);
  }
}

function withNormal(
  { position, du, dv, duu, duv, dvv }: Jet<Vector>,
  normal: Vector | undefined,
  singular: boolean,
): RawPoint {
  return { position, du, dv, duu, duv, dvv, normal, singular };
}
