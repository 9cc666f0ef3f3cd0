import type { Cage } from '../../mesh/cage';
import { resolveTags } from '../../mesh/tags';
import { magnitudeOf, pointAt, type Points, type Vector } from '../../numerics/vector';
import { writeFrame } from '../../surface/frames';
import type { GridLayout } from '../../surface/grid-layout';
import { copySplitPositions, mendNormals, type Sampler } from '../../surface/sampler';
import type { Locations } from '../../surface/tessellation';
import { CagePatches } from '../cage-patches';
import { DEGENERATE_NORMAL, normalOf } from '../cage-surface';
import { assertInside } from '../descent';
import { type FirstOrderPoint, type FirstOrderWeights, RoughSurface } from '../rough-surface';
import { type Basis, FourPointBasis, hasDerivatives, type Span, START, WIDTH } from './basis';
import { type Block, blockOf, type Grid, gridOf } from './grid';

/** Bases are kept for parameters that are asked for again, as on a lattice. Beyond this many the store starts afresh. */
const MOST_BASES = 2 ** 12;

/** The tensor product of 4-point curves (Qu 1990, section 6.2.5). */
export class FourPointSurface extends RoughSurface {
  private readonly curves: FourPointBasis[];
  /** By parameter, for each tension and each sort of span. */
  private readonly bases: Map<number, Basis>[] = [];
  private last: { patch: number; block: Block } | undefined;
  private readonly line = new Float64Array(6 * WIDTH);
  private readonly frame = new Float64Array(9);

  constructor(
    cage: Cage,
    private readonly grid: Grid = gridOf(cage),
  ) {
    super(cage, new CagePatches(grid.level, resolveTags(cage).hidden));
    this.curves = grid.tensions.map((tension) => new FourPointBasis(tension));
  }

  samplerOf(layout: GridLayout): Sampler {
    const cells = 1 << layout.level;
    const { line, frame } = this;
    const tables: Basis[][] = [];
    const tableOf = (span: Span): Basis[] =>
      (tables[this.sortOf(span)] ??= Array.from({ length: cells + 1 }, (_, i) => this.basisAt(span, i / cells)));
    let locations: Locations | undefined;

    return (given, into, task) => {
      const points = Float64Array.from(given);
      const noise = DEGENERATE_NORMAL * magnitudeOf(points);
      let isSound = true;
      for (let patch = 0, slot = 0; patch < this.patchCount; patch++) {
        if (patch % 64 === 0 || layout.level > 4) task.step('Tessellating', patch / this.patchCount);
        const { alongU, alongV, vertices } = this.blockAt(patch);
        const columns = tableOf(alongU);
        for (const row of tableOf(alongV)) {
          reduceRows(points, vertices, row, line);
          for (let i = 0; i <= cells; i++) {
            reduceLine(line, columns[i], frame);
            if (!writeFrame(into, layout.slots[slot++], frame, 0, noise)) isSound = false;
          }
        }
      }
      copySplitPositions(layout, into.positions);
      if (isSound) return;
      const surface = new FourPointSurface({ ...this.cage, positions: points }, this.grid);
      mendNormals(into.normals, surface, (locations ??= layout.locate()));
    };
  }

  protected firstOrderPoint(patch: number, u: number, v: number): FirstOrderPoint {
    const { line, frame } = this;
    const { vertices, across, along, singular } = this.factorsAt(patch, u, v);
    reduceRows(this.cage.positions, vertices, across, line);
    reduceLine(line, along, frame);
    const [position, du, dv]: Vector[] = [0, 1, 2].map((k) => pointAt(frame, k));
    return { position, du, dv, normal: normalOf(du, dv, magnitudeOf(line)), singular };
  }

  protected firstOrderWeights(patch: number, u: number, v: number): FirstOrderWeights {
    const { vertices, across, along, singular } = this.factorsAt(patch, u, v);
    const product = (inU: Float64Array, inV: Float64Array): Float64Array =>
      Float64Array.from(vertices, (_, at) => inU[at % WIDTH] * inV[Math.floor(at / WIDTH)]);
    return {
      vertices,
      position: product(along.value, across.value),
      du: product(along.slope, across.value),
      dv: product(along.value, across.slope),
      singular,
    };
  }

  private factorsAt(
    patch: number,
    u: number,
    v: number,
  ): { vertices: Int32Array; along: Basis; across: Basis; singular: boolean } {
    assertInside('quad', u, v);
    const { alongU, alongV, vertices } = this.blockAt(patch);
    const singular = !hasDerivatives(alongU) || !hasDerivatives(alongV);
    return { vertices, along: this.basisAt(alongU, u), across: this.basisAt(alongV, v), singular };
  }

  private blockAt(patch: number): Block {
    if (this.last?.patch !== patch) this.last = { patch, block: blockOf(this.grid, this.patches.origins[patch] >> 2) };
    return this.last.block;
  }

  private sortOf({ tension, before, after }: Span): number {
    return 2 * (3 * before + after) + this.grid.tensions.indexOf(tension);
  }

  private basisAt(span: Span, parameter: number): Basis {
    const sort = this.sortOf(span);
    const known = (this.bases[sort] ??= new Map());
    let basis = known.get(parameter);
    if (!basis) {
      if (known.size > MOST_BASES) known.clear();
      basis = this.curves[sort & 1].at(span.before, span.after, Math.min(1, Math.max(0, parameter)));
      known.set(parameter, basis);
    }
    return basis;
  }
}

/** The control points of the curve at one v, each followed by its derivative along v. */
function reduceRows(points: Points, vertices: Int32Array, { value, slope }: Basis, line: Float64Array): void {
  for (let i = 0; i < WIDTH; i++) {
    for (let axis = 0; axis < 3; axis++) {
      const start = points[3 * vertices[START * WIDTH + i] + axis];
      let position = 0;
      let derivative = 0;
      for (let j = 0; j < WIDTH; j++) {
        const coordinate = points[3 * vertices[j * WIDTH + i] + axis];
        position += value[j] * coordinate;
        derivative += slope[j] * (coordinate - start);
      }
      line[6 * i + axis] = position;
      line[6 * i + 3 + axis] = derivative;
    }
  }
}

/** The point of that curve at one u, and the derivatives along u and v. */
function reduceLine(line: Float64Array, { value, slope }: Basis, frame: Float64Array): void {
  for (let axis = 0; axis < 3; axis++) {
    let position = 0;
    let du = 0;
    let dv = 0;
    for (let i = 0; i < WIDTH; i++) {
      position += value[i] * line[6 * i + axis];
      du += slope[i] * (line[6 * i + axis] - line[6 * START + axis]);
      dv += value[i] * line[6 * i + 3 + axis];
    }
    frame[axis] = position;
    frame[3 + axis] = du;
    frame[6 + axis] = dv;
  }
}
