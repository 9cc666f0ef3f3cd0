import { type Cage, withPositions } from '../../mesh/cage';
import { IntList } from '../../numerics/grow';
import type { Task } from '../../numerics/task';
import { gatherPoints, type Points } from '../../numerics/vector';
import type { GridLayout } from '../../surface/grid-layout';
import type { Sampler } from '../../surface/sampler';
import { cellSampler } from '../cell-sampler';
import { combine } from '../dual/rings';
import { baseLevelOf } from '../level';
import { ShapeSurface } from '../shape-surface';
import { BORDER, Grids, GridStep } from './grids';
import { type StarMasks, starMasks, starOf } from './limit';
import type { QuarticRule } from './rule';
import { firstQuarticStep } from './step';

/**
 * Refines all cells in step as plain grids, once more than the layout has them. Every sample is then a corner of its
 * cell, whose ring has masks, or lies among 4 by 4 points of a B-spline.
 */
export function quarticSampler(cage: Cage, layout: GridLayout, task: Task): Sampler {
  const level = baseLevelOf(cage);
  const rule = level.rules.scheme.dual as QuarticRule;
  const first = firstQuarticStep(level, rule);
  const { sites } = first;
  const sizes = Array.from({ length: Math.max(1, layout.level) + 1 }, (_, steps) => new Grids(sites, 1 << steps));
  const finest = sizes[sizes.length - 1];
  const step = new GridStep(sites, rule);
  const ringAt = new Int32Array(sites.level.topology.cornerVertex.length);
  const masks: StarMasks[] = [];
  const stars = new IntList();
  sites.forEachRing(
    () => true,
    (ring, start) => {
      if (masks.length % 1024 === 0) task.step('Tessellating', start / ringAt.length);
      step.add(ring);
      for (const corner of ring.corners) ringAt[corner] = masks.length;
      for (const point of starOf(ring, finest)) stars.push(point);
      masks.push(starMasks(rule, ring));
    },
  );

  const surfaceWith = (points: Points): ShapeSurface => new ShapeSurface(withPositions(cage, points));
  return cellSampler(cage, layout, surfaceWith, (start, cells, watcher) => {
    let points = gatherPoints(first.stencils.apply(start), first.points);
    for (let k = 1; k < sizes.length; k++) points = step.apply(sizes[k - 1], points, sizes[k], watcher);
    const limits = limitsOf(masks, stars.values, points);
    const stride = finest.size + 2 * BORDER;
    const block = new Float64Array(3 * stride * stride);
    const frame = new Float64Array(9);
    const { size } = cells;
    return (cell) => {
      cells.writeCorners(limits, ringAt, cell);
      if (size < 2) return;
      finest.load(points, cell, BORDER, block);
      for (let j = 0; j <= size; j++) {
        const skip = j === 0 || j === size ? 1 : 0;
        for (let i = skip; i <= size - skip; i++) {
          frameAmong(block, 6 * (j * stride + i), 3 * stride, frame);
          cells.write(i, j, frame, 0);
        }
      }
    };
  });
}

/** A point and two tangents for each ring. */
function limitsOf(masks: readonly StarMasks[], stars: Int32Array, points: Points): Float64Array {
  const limits = new Float64Array(9 * masks.length);
  for (let ring = 0, member = 0; ring < masks.length; ring++) {
    const { position, along, across } = masks[ring];
    for (let axis = 0; axis < 3; axis++) {
      limits[9 * ring + axis] = combine(position, points, stars, member, axis);
      limits[9 * ring + 3 + axis] = combine(along, points, stars, member, axis);
      limits[9 * ring + 6 + axis] = combine(across, points, stars, member, axis);
    }
    member += position.length;
  }
  return limits;
}

/** The quartic B-spline at a knot, and its derivative there. */
const VALUE = [1, 11, 11, 1].map((weight) => weight / 24);
const SLOPE = [-1, -3, 3, 1].map((weight) => weight / 6);

/** The point and the tangents in the middle of the 4 by 4 points from `start` on. */
function frameAmong(block: Points, start: number, row: number, frame: Float64Array): void {
  frame.fill(0);
  for (let axis = 0; axis < 3; axis++) {
    for (let j = 0, at = start + axis; j < 4; j++, at += row) {
      const value = VALUE[0] * (block[at] + block[at + 9]) + VALUE[1] * (block[at + 3] + block[at + 6]);
      const slope = SLOPE[3] * (block[at + 9] - block[at]) + SLOPE[2] * (block[at + 6] - block[at + 3]);
      frame[axis] += VALUE[j] * value;
      frame[3 + axis] += VALUE[j] * slope;
      frame[6 + axis] += SLOPE[j] * value;
    }
  }
}
