import { type Cage, withPositions } from '../../mesh/cage';
import type { Task } from '../../numerics/task';
import { magnitudeOf } from '../../numerics/vector';
import { writeFrame } from '../../surface/frames';
import type { GridLayout } from '../../surface/grid-layout';
import { copySplitPositions, type Sampler } from '../../surface/sampler';
import { DOMAIN_CORNERS } from '../../surface/surface';
import { DEGENERATE_NORMAL } from '../cage-surface';
import { kernelSampler } from '../kernel-sampler';
import type { PatchNode } from '../patch-node';
import { loftedLevelOf } from './lofted-level';
import { loftedPatchesOf } from './shapes';
import { LoftedSurface } from './surface';

/** The places in a regular net, row by row; see `writeRegularNet`. */
const NET_ROWS = [2, 3, 5, 6, 1, 0, 4, 7, 15, 12, 8, 9, 14, 13, 11, 10];

/** The kernel samples the cage as if it had no curves. The patches that the curves change are then sampled again. */
export function loftedSampler(cage: Cage, layout: GridLayout, task: Task): Sampler {
  const lofted = loftedLevelOf(cage);
  const sampleKernel = kernelSampler(cage, layout, task);
  const { cornerFace } = lofted.level.topology;
  const affected = [...loftedPatchesOf(cage).origins].flatMap((at, k) => (lofted.affectsFace(cornerFace[at]) ? k : []));

  return (points, into, running) => {
    sampleKernel(points, into, running);
    const surface = new LoftedSurface(withPositions(cage, Float64Array.from(points)));
    const noise = DEGENERATE_NORMAL * magnitudeOf(points);
    const isWritten = new Uint8Array(into.positions.length / 3);
    affected.forEach((patch, done) => {
      if (done % 64 === 0 || layout.level > 4) running.step('Tessellating', done / affected.length);
      const cells = layout.cellsOf(patch);
      const vertexAt = (i: number, j: number): number => layout.slots[layout.slotOffsets[patch] + i + j * (cells + 1)];
      const evaluate = (i: number, j: number): void => {
        const vertex = vertexAt(i, j);
        // Where the faces of a joint have no plane in common, the last one counts, as in `locate`.
        if (isWritten[vertex] && (i % cells > 0 || j % cells > 0)) return;
        const { position, normal } = surface.evaluate(patch, i / (cells || 1), j / (cells || 1));
        into.positions.set(position, 3 * vertex);
        into.normals.set(normal, 3 * vertex);
        isWritten[vertex] = 1;
      };
      const fill = (node: PatchNode, left: number, bottom: number, size: number): void => {
        if (node.shape.isRegular && size > 0) {
          sampleNet(node, node.shape.net, size, (i, j) => {
            const vertex = vertexAt(left + i, bottom + j);
            if (writeFrame(into, vertex, frame, 0, noise)) isWritten[vertex] = 1;
            else {
              isWritten[vertex] = 0;
              evaluate(left + i, bottom + j);
            }
          });
          return;
        }
        DOMAIN_CORNERS.quad.forEach(([i, j], quarter) => {
          if (size > 1) fill(node.quarter(quarter), left + (i * size) / 2, bottom + (j * size) / 2, size / 2);
          else rest.push(left + i * size, bottom + j * size);
        });
      };
      const rest: number[] = [];
      fill(surface.root(patch), 0, 0, cells);
      for (let k = 0; k < rest.length; k += 2) evaluate(rest[k], rest[k + 1]);
    });
    copySplitPositions(layout, into.positions);
  };
}

const frame = new Float64Array(9);
/** For each column of a net, a point and its derivative along v. */
const columns = new Float64Array(24);
const bases = new Map<number, Float64Array>();

/** At each of `size + 1` parameters, the four cubic B-splines and then their derivatives. */
function basisOf(size: number): Float64Array {
  let basis = bases.get(size);
  if (basis) return basis;
  bases.set(size, (basis = new Float64Array(8 * (size + 1))));
  for (let k = 0; k <= size; k++) {
    const [t, s] = [k / size, 1 - k / size];
    basis.set([s ** 3 / 6, 2 / 3 - t * t * (1 - t / 2), 2 / 3 - s * s * (1 - s / 2), t ** 3 / 6], 8 * k);
    basis.set([(-s * s) / 2, t * (1.5 * t - 2), s * (2 - 1.5 * s), (t * t) / 2], 8 * k + 4);
  }
  return basis;
}

/** Calls `take` for each point of a grid over a bicubic patch, with the point and its tangents in `frame`. */
function sampleNet(node: PatchNode, net: Int32Array, size: number, take: (i: number, j: number) => void): void {
  const { points, anchor } = node;
  const basis = basisOf(size);
  for (let j = 0; j <= size; j++) {
    columns.fill(0);
    for (let place = 0; place < 16; place++) {
      const [weight, slope] = [basis[8 * j + (place >> 2)], basis[8 * j + 4 + (place >> 2)]];
      for (let axis = 0, from = 3 * net[NET_ROWS[place]], to = 6 * (place & 3); axis < 3; axis++) {
        columns[to + axis] += weight * points[from + axis];
        columns[to + 3 + axis] += slope * points[from + axis];
      }
    }
    for (let i = 0; i <= size; i++) {
      for (let axis = 0; axis < 3; axis++) {
        frame[axis] = anchor[axis] + blend(basis, 8 * i, axis);
        frame[3 + axis] = blend(basis, 8 * i + 4, axis);
        frame[6 + axis] = blend(basis, 8 * i, 3 + axis);
      }
      take(i, j);
    }
  }
}

function blend(basis: Float64Array, at: number, entry: number): number {
  return (
    basis[at] * columns[entry] +
    basis[at + 1] * columns[6 + entry] +
    basis[at + 2] * columns[12 + entry] +
    basis[at + 3] * columns[18 + entry]
  );
}
