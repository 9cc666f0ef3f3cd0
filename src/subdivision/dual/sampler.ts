import { type Cage, withPositions } from '../../mesh/cage';
import type { Task } from '../../numerics/task';
import { gatherPoints, type Points } from '../../numerics/vector';
import type { GridLayout } from '../../surface/grid-layout';
import type { Sampler } from '../../surface/sampler';
import { cellSampler, type CellWriter } from '../cell-sampler';
import { baseLevelOf } from '../level';
import type { CutRule } from '../schemes/scheme';
import { ShapeSurface } from '../shape-surface';
import { Rings } from './rings';
import { firstStep } from './step';

/**
 * After one step, each corner of the cage has a cell. All that is irregular about a cell happens at its four corners,
 * so it is refined as a plain grid, whose corner points come from their rings.
 */
export function dualSampler(cage: Cage, layout: GridLayout, task: Task): Sampler {
  const level = baseLevelOf(cage);
  const rule = level.rules.scheme.dual as CutRule;
  const step = firstStep(level, rule);
  // At level 0 only the cage's vertices are sampled.
  const rings = new Rings(step.sites, rule, (corner) => layout.level > 0 || corner % 4 === 0, task);
  const surfaceWith = (points: Points): ShapeSurface => new ShapeSurface(withPositions(cage, points));
  return cellSampler(cage, layout, surfaceWith, (points, cells) => {
    rings.place(gatherPoints(step.stencils.apply(points), step.points));
    const sampler = new GridSampler(rings, layout.level, cells);
    return (cell) => sampler.sample(cell);
  });
}

class GridSampler {
  /** The points of a cell's faces, with a border of their neighbours. The four corners of the border are unused. */
  private grid: Points;
  private spare: Points;
  private readonly frame = new Float64Array(9);

  constructor(
    private readonly rings: Rings,
    private readonly level: number,
    private readonly cells: CellWriter,
  ) {
    this.grid = new Float64Array(3 * (cells.size + 2) ** 2);
    this.spare = this.grid.slice();
  }

  sample(cell: number): void {
    const { rings, frame, level, cells } = this;
    const { size } = cells;
    cells.writeCorners(rings.limits, rings.ofCorner, cell);
    if (size < 2) return;

    for (let steps = 0; steps < level; steps++) {
      if (steps > 0) this.halve(1 << (steps - 1));
      this.setCorners(cell, steps);
    }
    const { grid } = this;
    const row = 3 * (size + 2);
    for (let j = 0; j <= size; j++) {
      const skip = j === 0 || j === size ? 1 : 0;
      for (let i = skip; i <= size - skip; i++) {
        for (let axis = 0, at = j * row + 3 * i; axis < 3; axis++, at++) {
          const rising = grid[at + row + 3] - grid[at];
          const falling = grid[at + 3] - grid[at + row];
          frame[axis] = (grid[at] + grid[at + 3] + grid[at + row] + grid[at + row + 3]) / 4;
          frame[3 + axis] = rising + falling;
          frame[6 + axis] = rising - falling;
        }
        cells.write(i, j, frame, 0);
      }
    }
  }

  /** One step of the biquadratic B-spline, everywhere but at the corners. */
  private halve(size: number): void {
    const { grid: from, spare: to } = this;
    const row = 3 * (size + 2);
    const nextRow = 3 * (2 * size + 2);
    for (let j = 0; j <= size; j++) {
      const skip = j === 0 || j === size ? 1 : 0;
      for (let i = skip; i <= size - skip; i++) {
        for (let axis = 0, at = j * row + 3 * i, out = 2 * j * nextRow + 6 * i; axis < 3; axis++, at++, out++) {
          const lowLeft = 3 * from[at] + from[at + 3];
          const lowRight = from[at] + 3 * from[at + 3];
          const highLeft = 3 * from[at + row] + from[at + row + 3];
          const highRight = from[at + row] + 3 * from[at + row + 3];
          to[out] = (3 * lowLeft + highLeft) / 16;
          to[out + 3] = (3 * lowRight + highRight) / 16;
          to[out + nextRow] = (lowLeft + 3 * highLeft) / 16;
          to[out + nextRow + 3] = (lowRight + 3 * highRight) / 16;
        }
      }
    }
    this.grid = to;
    this.spare = from;
  }

  private setCorners(cell: number, steps: number): void {
    const { rings, grid } = this;
    const size = 1 << steps;
    const row = 3 * (size + 2);
    for (let k = 0, at = row + 3, along = 3, across = row; k < 4; k++) {
      const corner = 4 * cell + k;
      rings.writeFace(corner, steps, grid, at);
      rings.writeNeighbour(corner, corner, steps, grid, at - across, at);
      rings.writeNeighbour(corner, 4 * cell + ((k + 3) & 3), steps, grid, at - along, at);
      at += (size - 1) * along;
      const turned = -along;
      along = across;
      across = turned;
    }
  }
}
