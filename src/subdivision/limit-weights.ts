import { evaluateJet } from '../numerics/polynomial';
import type { Jet } from '../surface/surface';
import type { CagePatches } from './cage-patches';
import { cornerDirections } from './corner-directions';
import { descend } from './descent';
import type { IrregularShape, PatchShape, Step } from './patch-shape';
import { REGULAR_BASIS } from './regular-basis';
import { balance } from './ring-masks';

/** A limit point and its derivatives as weights on the cage's `vertices`, which may repeat. */
export interface LimitWeights extends Jet<Float64Array> {
  readonly vertices: Int32Array;
  /** As in `SurfacePoint`. */
  readonly singular: boolean;
}

/** The order of the derivative that each entry of a jet is. */
export const JET_ORDERS = [0, 1, 1, 2, 2, 2];

export function limitWeights(patches: CagePatches, patch: number, u: number, v: number): LimitWeights {
  const { domain } = patches;
  const path = patches.pathOf(patch);
  const steps: Step[] = [...path.steps];
  const landing = descend<{ shape: PatchShape }>(domain, path, u, v, (parent, index) => {
    const shape = parent.shape as IrregularShape;
    steps.push({ stencils: shape.stencils, points: shape.quarter(index).points });
    return shape.quarter(index);
  });

  const { shape } = landing.node;
  let rows: Float64Array[];
  if (shape.isRegular) {
    const jets = new Float64Array(6 * shape.net.length);
    (shape.basis ?? REGULAR_BASIS[domain]).forEach((basis, k) =>
      evaluateJet(basis, 0, landing.u, landing.v, jets, 6 * k),
    );
    rows = JET_ORDERS.map((order, entry) =>
      shape.stencils.pullBack(
        shape.net,
        Array.from(shape.net, (_, k) => jets[6 * k + entry] * landing.rate ** order),
      ),
    );
  } else {
    const limit = shape.limitAt(landing.corner);
    const directions = cornerDirections(limit, domain, landing.corner).map((row) =>
      row.map((w) => w * Math.sign(landing.rate)),
    );
    const none = new Float64Array(limit.position.length);
    rows = [limit.position, ...directions, none, none, none].map((row) => shape.stencils.pullBack(limit.vertices, row));
  }

  // Rounding in a derivative's sum would survive every step while the derivative itself shrinks, so it is removed.
  const [position, du, dv, duu, duv, dvv] = rows.map((row, entry) =>
    steps.reduceRight((weights, { stencils, points }) => {
      const pulled = stencils.pullBack(points, weights);
      return entry === 0 ? pulled : balance(pulled, 0);
    }, row),
  );
  return { vertices: path.vertices, position, du, dv, duu, duv, dvv, singular: !shape.isRegular };
}
