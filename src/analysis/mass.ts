import { type Task, UNWATCHED } from '../numerics/task';
import { cross, dot, length, subtract, type Vector } from '../numerics/vector';
import { nestCell, QUARTERS, WHOLE_DOMAIN } from '../surface/cell';
import type { Cell, Domain, Surface } from '../surface/surface';

export interface Measures {
  readonly area: number;
  /** Signed, and meaningful only for a closed surface. */
  readonly volume: number;
}

type Rule = readonly (readonly [u: number, v: number, weight: number])[];

/** Gauss-Legendre nodes from the middle of [-1, 1] outwards, each with its weight. */
const GAUSS = {
  coarse: [
    [0.3399810435848563, 0.6521451548625461],
    [0.8611363115940526, 0.3478548451374538],
  ],
  fine: [
    [0, 0.5688888888888889],
    [0.5384693101056831, 0.4786286704993665],
    [0.906179845938664, 0.2369268850561891],
  ],
};

/** A product rule on the square, collapsed onto the triangle. */
function ruleOf(half: number[][], domain: Domain): Rule {
  const line = half.flatMap(([x, w]) => (x === 0 ? [0] : [-x, x]).map((node) => [(1 + node) / 2, w / 2]));
  return line.flatMap(([v, wv]) => {
    const width = domain === 'quad' ? 1 : 1 - v;
    return line.map(([u, wu]) => [u * width, v, wu * wv * width] as const);
  });
}

const RULES = {
  quad: [ruleOf(GAUSS.coarse, 'quad'), ruleOf(GAUSS.fine, 'quad')],
  triangle: [ruleOf(GAUSS.coarse, 'triangle'), ruleOf(GAUSS.fine, 'triangle')],
};

/** A cell is done when its two rules agree to this fraction of what the patch's area would be if it were square. */
const TOLERANCE = 1e-8;
/** Only cells at a singular point get this small. Where its rings shrink slowly, they still have some area. */
const DEEPEST_CELL = 2 ** -44;

/** Area, and volume by the divergence theorem, with adaptive quadrature on exact derivatives. */
export function measureSurface(surface: Surface, task: Task = UNWATCHED): Measures {
  if (surface.patchCount === 0) return { area: 0, volume: 0 };
  if (surface.measure) return surface.measure(task);
  const origin = surface.evaluate(0, 0, 0).position;
  let area = 0;
  let volume = 0;
  for (let patch = 0; patch < surface.patchCount; patch++) {
    const { domain } = surface.patch(patch);
    const pending = [WHOLE_DOMAIN];
    let allowance: number | undefined;
    for (let cell = pending.pop(); cell; cell = pending.pop()) {
      task.step('Measuring', patch / surface.patchCount);
      const [coarse, fine] = RULES[domain].map((rule) => integrate(surface, patch, cell, rule, origin));
      allowance ??= TOLERANCE * fine.stretch;
      const gap = Math.max(Math.abs(fine.area - coarse.area), Math.abs(fine.volume - coarse.volume) / fine.reach);
      if (gap > allowance && Math.abs(cell.size) > DEEPEST_CELL) {
        pending.push(...QUARTERS[domain].map((quarter) => nestCell(cell, quarter)));
        continue;
      }
      area += fine.area;
      volume += fine.volume;
    }
  }
  return { area, volume };
}

function integrate(
  surface: Surface,
  patch: number,
  cell: Cell,
  rule: Rule,
  origin: Vector,
): Measures & { reach: number; stretch: number } {
  let area = 0;
  let volume = 0;
  // The arms are never better than the rounding of the origin.
  let reach = 1e-6 * length(origin);
  let stretch = 0;
  for (const [u, v, weight] of rule) {
    const { position, du, dv } = surface.evaluate(patch, cell.u + cell.size * u, cell.v + cell.size * v);
    const element = cross(du, dv);
    const arm = subtract(position, origin);
    area += weight * length(element);
    volume += (weight * dot(arm, element)) / 3;
    stretch += (weight * (dot(du, du) + dot(dv, dv))) / 2;
    reach = Math.max(reach, length(arm));
  }
  return { area: area * cell.size ** 2, volume: volume * cell.size ** 2, reach, stretch };
}
