import type { Cage } from '../../mesh/cage';
import { grown } from '../../numerics/grow';
import { pointAt, type Points, scale, type Vector, weightedSum, ZERO } from '../../numerics/vector';
import type { GridLayout } from '../../surface/grid-layout';
import type { Sampler } from '../../surface/sampler';
import { normalOf } from '../cage-surface';
import { cornerDirections } from '../corner-directions';
import { descend } from '../descent';
import { balance } from '../ring-masks';
import { type FirstOrderPoint, type FirstOrderWeights, RoughSurface } from '../rough-surface';
import { type Plan, planOf } from './plan';
import { refiningSampler } from './sampler';
import type { CornerTangents } from './tangents';
import type { PlacedWindow, Window } from './windows';

/**
 * A window with its points and those of its step. They are relative to its first vertex, so that derivatives keep
 * their digits however small it is. Each stop keeps the next, since nearby parameters share most of their way down.
 */
class Stop {
  shape!: Window;
  points: Points = new Float64Array(0);
  readonly anchor = [0, 0, 0];
  private next: Stop | undefined;
  private nextQuarter = -1;

  /** @param source relative to `origin` */
  moveTo({ window, points: picks }: PlacedWindow, source: Points, origin: ArrayLike<number>): void {
    const points = (this.points = grown(this.points, 3 * window.rows.pointCount));
    const x = source[3 * picks[0]];
    const y = source[3 * picks[0] + 1];
    const z = source[3 * picks[0] + 2];
    for (let i = 0, at = 0; i < picks.length; i++, at += 3) {
      const from = 3 * picks[i];
      points[at] = source[from] - x;
      points[at + 1] = source[from + 1] - y;
      points[at + 2] = source[from + 2] - z;
    }
    window.rows.complete(points);
    this.anchor[0] = origin[0] + x;
    this.anchor[1] = origin[1] + y;
    this.anchor[2] = origin[2] + z;
    this.shape = window;
    this.nextQuarter = -1;
  }

  enter(quarter: number): Stop {
    const next = (this.next ??= new Stop());
    if (this.nextQuarter !== quarter) next.moveTo(this.shape.quarter(quarter), this.points, this.anchor);
    this.nextQuarter = quarter;
    return next;
  }
}

function enter(stop: Stop, quarter: number): Stop {
  return stop.enter(quarter);
}

const directions = new WeakMap<CornerTangents, Float64Array[]>();

/** Masks for the derivatives along u and v, which are to be scaled by twice the window's rate. */
function directionsAt(tangents: CornerTangents, corner: number): Float64Array[] {
  let masks = directions.get(tangents);
  if (!masks) directions.set(tangents, (masks = cornerDirections(tangents, 'triangle', corner)));
  return masks;
}

/**
 * The limit of the butterfly schemes. It has no polynomial pieces, but every double is a dyadic number, so that each
 * parameter is a vertex after some steps: about 55 at most, unless it is tiny. That vertex is on the surface.
 */
export class ButterflySurface extends RoughSurface {
  private readonly start = new Stop();
  private root: PlacedWindow | undefined;

  constructor(
    cage: Cage,
    private readonly plan: Plan = planOf(cage),
  ) {
    super(cage, plan.patches);
  }

  protected firstOrderPoint(patch: number, u: number, v: number): FirstOrderPoint {
    const root = this.plan.root(patch);
    const { positions } = this.cage;
    if (root !== this.root) this.start.moveTo((this.root = root), positions, ZERO);
    const { node, corner, rate } = descend('triangle', this.start, u, v, enter);
    const { shape, points, anchor } = node;
    const tangents = shape.tangentsAt(corner);
    const combine = (mask: Float64Array): Vector => weightedSum(points, tangents.points, mask);
    const masks = directionsAt(tangents, corner);
    const at = 3 * tangents.points[0];
    // The cage's own vertices are kept to the last bit.
    const position: Vector =
      node === this.start
        ? pointAt(positions, root.points[tangents.points[0]])
        : [anchor[0] + points[at], anchor[1] + points[at + 1], anchor[2] + points[at + 2]];
    let extent = 0;
    for (let i = 0; i < 3 * shape.rows.inputCount; i++) extent = Math.max(extent, Math.abs(points[i]));
    return {
      position,
      du: scale(combine(masks[0]), 2 * rate),
      dv: scale(combine(masks[1]), 2 * rate),
      normal: normalOf(combine(tangents.along), combine(tangents.across), extent),
      singular: tangents.singular,
    };
  }

  protected firstOrderWeights(patch: number, u: number, v: number): FirstOrderWeights {
    const root = this.plan.root(patch);
    const path: PlacedWindow[] = [];
    const { node, corner, rate } = descend('triangle', { shape: root.window }, u, v, ({ shape }, quarter) => {
      const { window, points } = shape.quarter(quarter);
      path.push({ window: shape, points });
      return { shape: window };
    });
    const tangents = node.shape.tangentsAt(corner);
    path.push({ window: node.shape, points: Int32Array.from(tangents.points) });
    const factor = tangents.singular ? Math.sign(rate) : 2 * rate;
    const masks: Float64Array[] = [
      tangents.along.map((_, i) => Number(i === 0)),
      ...directionsAt(tangents, corner).map((mask) => mask.map((weight) => factor * weight)),
    ];
    // Rounding in a derivative's sum would survive every step while the derivative itself shrinks, so it is removed.
    const [position, du, dv] = masks.map((mask, order) =>
      path.reduceRight((weights, { window, points }) => {
        const pulled = window.rows.pullBack(points, weights);
        return order === 0 ? pulled : balance(pulled, 0);
      }, mask),
    );
    return { vertices: root.points, position, du, dv, singular: tangents.singular };
  }

  protected samplerOf(layout: GridLayout): Sampler {
    return butterflySampler(this.cage, layout);
  }
}

export function butterflySampler(cage: Cage, layout: GridLayout): Sampler {
  return refiningSampler(planOf(cage), layout, (positions) => new ButterflySurface({ ...cage, positions }));
}
