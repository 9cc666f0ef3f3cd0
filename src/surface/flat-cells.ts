import { formatCount, LIMITS } from '../mesh/limits';
import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { centreOf, cornersOfCell, nestCell, QUARTERS, WHOLE_DOMAIN } from './cell';
import { Facet } from './facet';
import { FINEST_STEP, type Mark, Marks } from './marks';
import type { Cell, Surface } from './surface';

export interface Flatness {
  /** The greatest distance from the surface to its triangles, in model units. */
  readonly tolerance: number;
  /** Takes the tolerance as a fraction of each cell's own size, so that small features are as smooth as large ones. */
  readonly relative?: boolean;
}

/**
 * Cells at an extraordinary vertex look alike at every depth, so relative to their size they never get flat. No cell
 * counts as smaller than this fraction of its patch.
 */
const LEAST_SPAN = 2 ** -8;

export function assertTolerance(tolerance: number): void {
  if (tolerance > 0 && Number.isFinite(tolerance)) return;
  throw new InputError('bad-tolerance', `The tolerance must be a number above 0, not ${tolerance}.`);
}

/** A vertex of a cell's outline, with its parameters in the cell's patch. */
export interface OutlinePoint {
  readonly u: number;
  readonly v: number;
  readonly mark: Mark;
}

/**
 * A surface quartered until each cell is flat (Cheng 2007, chapter 7). Neighbours may differ by any number of levels:
 * an outline runs through all the corners that lie on it, so there are no cracks.
 */
export class FlatCells {
  readonly marks: Marks;
  /** The cells of each patch. */
  readonly cells: Cell[][] = [];
  /** In model units, or as a fraction if the tolerance is one. It exceeds the tolerance if cells got too small. */
  maxError = 0;
  private triangles = 0;

  constructor(
    private readonly surface: Surface,
    private readonly flatness: Flatness,
    task: Task,
  ) {
    this.marks = new Marks(surface);
    const estimate = Math.max(estimateTriangles(surface, flatness, task), probeRoughSurface(surface, flatness));
    if (estimate > LIMITS.adaptiveTriangles)
      throw this.tooLarge(`${estimate < 1e15 ? 'about ' : ''}${formatCount(Number(estimate.toPrecision(2)))}`);
    for (let patch = 0; patch < surface.patchCount; patch++) {
      this.cells.push(this.divide(patch, () => task.step('Tessellating', patch / surface.patchCount)));
    }
  }

  /** Counter-clockwise. */
  outlineOf(patch: number, cell: Cell): OutlinePoint[] {
    const outline: OutlinePoint[] = [];
    // Whatever divides a side divides it in the middle first.
    const follow = (u: number, v: number, du: number, dv: number): void => {
      const isDivided = Math.abs(du) + Math.abs(dv) > FINEST_STEP && this.marks.find(patch, u + du / 2, v + dv / 2);
      if (!isDivided) return void outline.push({ u, v, mark: this.marks.mark(patch, u, v) });
      follow(u, v, du / 2, dv / 2);
      follow(u + du / 2, v + dv / 2, du / 2, dv / 2);
    };
    const corners = cornersOfCell(this.surface.patch(patch).domain, cell);
    corners.forEach(([u, v], k) => {
      const [nextU, nextV] = corners[(k + 1) % corners.length];
      follow(u, v, nextU - u, nextV - v);
    });
    return outline;
  }

  private divide(patch: number, tick: () => void): Cell[] {
    const { surface, marks } = this;
    const { tolerance, relative } = this.flatness;
    const { domain } = surface.patch(patch);
    // A surface without polynomial pieces reaches a dyadic parameter in a few steps, and 1/3 only in fifty.
    const centre = surface.enclose ? centreOf(domain) : Math.round(8 * centreOf(domain)) / 8;
    const flat: Cell[] = [];
    const pending = [WHOLE_DOMAIN];
    let leastSpan = 0;
    for (let cell = pending.pop(); cell; cell = pending.pop()) {
      tick();
      const facet = new Facet(
        cornersOfCell(domain, cell).map(([u, v]) => marks.mark(patch, u, v).position),
        cell,
      );
      if (cell === WHOLE_DOMAIN) leastSpan = LEAST_SPAN * facet.span;
      const unit = relative ? Math.max(facet.span, leastSpan) : 1;
      const goal = tolerance * unit;
      const isLast = Math.abs(cell.size) <= 4 * FINEST_STEP;
      // One sample settles most of the cells that fail, at a fraction of the cost of a bound.
      const fails = !isLast && facet.gapAt(surface, patch, centre, centre) + facet.warp > goal;
      let error = fails ? Infinity : facet.errorBound(surface, patch, goal);
      if (isLast && error > goal) error = Math.min(error, facet.slidingBound(surface, patch, goal));
      if (error > goal && !isLast) {
        for (let k = 3; k >= 0; k--) pending.push(nestCell(cell, QUARTERS[domain][k]));
        continue;
      }
      flat.push(cell);
      this.maxError = Math.max(this.maxError, unit > 0 ? error / unit : 0);
      this.triangles += domain === 'quad' ? 2 : 1;
      if (this.triangles > LIMITS.adaptiveTriangles) throw this.tooLarge('too many');
    }
    return flat;
  }

  private tooLarge(count: string): InputError {
    const limit = `the limit is ${formatCount(LIMITS.adaptiveTriangles)}`;
    return new InputError(
      'too-large',
      `The tolerance ${this.flatness.tolerance} would take ${count} triangles; ${limit}.`,
    );
  }
}

const PATCHES_TO_SAMPLE = 400;

/** From the error of some patches' quarters, which falls in proportion to the number of triangles. */
function estimateTriangles(surface: Surface, { tolerance, relative }: Flatness, task: Task): number {
  const samples = Math.min(surface.patchCount, PATCHES_TO_SAMPLE);
  let triangles = 0;
  for (let sample = 0; sample < samples; sample++) {
    task.step('Tessellating', 0);
    const patch = Math.floor((sample * surface.patchCount) / samples);
    const { domain } = surface.patch(patch);
    for (const cell of QUARTERS[domain]) {
      const corners = cornersOfCell(domain, cell).map(([u, v]) => surface.evaluate(patch, u, v).position);
      const facet = new Facet(corners, cell);
      const ratio = (facet.sampledGap(surface, patch) + facet.warp) / tolerance;
      // Cells come in powers of four, so on average there are twice as many as the error asks for.
      triangles += 2 * (corners.length - 2) * (relative ? (ratio / facet.span || 0) ** 2 : ratio);
    }
  }
  return samples && (triangles * surface.patchCount) / samples;
}

const PROBES = 31;

/**
 * On a rough surface the error may fall slowly or not at all. This follows some cells down until they are flat, and
 * counts the triangles as if all ended at the median depth. It gives 0 for any other surface.
 */
function probeRoughSurface(surface: Surface, { tolerance, relative }: Flatness): number {
  if (surface.patchCount === 0 || !surface.evaluate(0, 0, 0).rough) return 0;
  const counts = Array.from({ length: PROBES }, (_, probe) => {
    const patch = Math.floor((probe * surface.patchCount) / PROBES);
    const { domain } = surface.patch(patch);
    let cell = WHOLE_DOMAIN;
    let leastSpan = 0;
    // The digits of an irrational number in base 4 pick the quarters.
    for (let path = (probe + 1) * Math.SQRT2; Math.abs(cell.size) > 4 * FINEST_STEP; path *= 4) {
      const corners = cornersOfCell(domain, cell).map(([u, v]) => surface.evaluate(patch, u, v).position);
      const facet = new Facet(corners, cell);
      leastSpan ||= LEAST_SPAN * facet.span;
      const goal = tolerance * (relative ? Math.max(facet.span, leastSpan) : 1);
      if (facet.errorBound(surface, patch, goal) <= goal) break;
      cell = nestCell(cell, QUARTERS[domain][Math.floor(4 * path) % 4]);
    }
    return (domain === 'quad' ? 2 : 1) / cell.size ** 2;
  });
  return surface.patchCount * counts.sort((a, b) => a - b)[PROBES >> 1];
}
