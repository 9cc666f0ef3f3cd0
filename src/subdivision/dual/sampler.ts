import { type Cage, withPositions } from '../../mesh/cage';
import type { Task } from '../../numerics/task';
import { gatherPoints, magnitudeOf, type Points } from '../../numerics/vector';
import type { GridLayout } from '../../surface/grid-layout';
import { copySplitPositions, mendNormals, type Sampler } from '../../surface/sampler';
import { DOMAIN_CORNERS } from '../../surface/surface';
import type { Floats, Locations, Vertices } from '../../surface/tessellation';
import { patchesOf } from '../cage-patches';
import type { CutRule } from '../schemes/scheme';
import { DEGENERATE_NORMAL, ShapeSurface } from '../shape-surface';
import { Rings } from './rings';
import { firstStep } from './step';

/**
 * After one step, each corner of the cage has a cell. All that is irregular about a cell happens at its four corners,
 * so it is refined as a plain grid, whose corner points come from their rings.
 */
export function dualSampler(cage: Cage, layout: GridLayout, task: Task): Sampler {
  const patches = patchesOf(cage);
  const { level, origins } = patches;
  const rule = level.rules.scheme.dual as CutRule;
  const step = firstStep(level, rule);
  // At level 0 only the cage's vertices are sampled.
  const rings = new Rings(step.sites, rule, (corner) => layout.level > 0 || corner % 4 === 0, task);
  let locations: Locations | undefined;

  return (points, into, watcher) => {
    const start = Float64Array.from(points);
    rings.place(gatherPoints(step.stencils.apply(start), step.points));
    const cells = new CellSampler(rings, layout, into, DEGENERATE_NORMAL * magnitudeOf(points));
    for (let patch = 0; patch < patches.patchCount; patch++) {
      if (patch % 64 === 0 || layout.level > 4) watcher.step('Tessellating', patch / patches.patchCount);
      const size = layout.cellsOf(patch);
      const corners = patches.isWhole(level.topology.cornerFace[origins[patch]]) ? 4 : 1;
      for (let k = 0, slot = layout.slotOffsets[patch], along = 1, across = size + 1; k < corners; k++) {
        cells.sample(origins[patch] + k, slot, along, across);
        slot += size * along;
        [along, across] = [across, -along];
      }
    }
    copySplitPositions(layout, into.positions);
    if (cells.isDegenerate)
      mendNormals(into.normals, new ShapeSurface(withPositions(cage, start)), (locations ??= layout.locate()));
  };
}

class CellSampler {
  isDegenerate = false;
  /** The points of a cell's faces, with a border of their neighbours. The four corners of the border are unused. */
  private grid: Points;
  private spare: Points;
  private readonly frame = new Float64Array(9);

  /** @param noise a normal shorter than this, relative to the tangents, has no direction */
  constructor(
    private readonly rings: Rings,
    private readonly layout: GridLayout,
    private readonly into: Vertices<Floats>,
    private readonly noise: number,
  ) {
    this.grid = new Float64Array(3 * (((1 << layout.level) >> 1) + 2) ** 2);
    this.spare = this.grid.slice();
  }

  /** Fills the block of slots that has the cell's corner 0 at `slot`. */
  sample(cell: number, slot: number, along: number, across: number): void {
    const { rings, frame } = this;
    const { level, slots } = this.layout;
    const size = (1 << level) >> 1;
    for (let k = 0; k < (size > 0 ? 4 : 1); k++) {
      const corner = DOMAIN_CORNERS.quad[k];
      const vertex = slots[slot + size * (corner[0] * along + corner[1] * across)];
      this.write(vertex, rings.limits, 9 * rings.ofCorner[4 * cell + k]);
    }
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
        this.write(slots[slot + i * along + j * across], frame, 0);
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

  /** @param frames holds a point and two tangents from `at` on */
  private write(vertex: number, frames: Float64Array, at: number): void {
    const { positions, normals } = this.into;
    const x = frames[at + 4] * frames[at + 8] - frames[at + 5] * frames[at + 7];
    const y = frames[at + 5] * frames[at + 6] - frames[at + 3] * frames[at + 8];
    const z = frames[at + 3] * frames[at + 7] - frames[at + 4] * frames[at + 6];
    let tangents = 0;
    for (let i = at + 3; i < at + 9; i++) tangents += frames[i] * frames[i];
    const square = x * x + y * y + z * z;
    const factor = square > this.noise * this.noise * tangents ? 1 / Math.sqrt(square) : 0;
    if (factor === 0) this.isDegenerate = true;
    for (let axis = 0; axis < 3; axis++) positions[3 * vertex + axis] = frames[at + axis];
    normals[3 * vertex] = factor * x;
    normals[3 * vertex + 1] = factor * y;
    normals[3 * vertex + 2] = factor * z;
  }
}
