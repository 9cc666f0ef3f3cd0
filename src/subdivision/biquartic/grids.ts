import { endOfEdge } from '../../mesh/topology';
import { Stencils } from '../../numerics/stencils';
import type { Task } from '../../numerics/task';
import { gatherPoints, type Points } from '../../numerics/vector';
import type { Ring, Sites } from '../dual/sites';
import type { FineSites } from './limit';
import type { QuarticRule } from './rule';
import { turn } from './step';
import { surround } from './surround';

/** The rows of neighbours round a cell in `Grids.load`. */
export const BORDER = 2;

/** Where a place that is given from corner k lies in a grid of this size, whose rows are `stride` apart. */
function offsetFrom(k: number, along: number, inwards: number, size: number, stride: number): number {
  const last = size - 1;
  if (k === 0) return inwards * stride + along;
  if (k === 1) return along * stride + last - inwards;
  return k === 2 ? (last - inwards) * stride + last - along : (last - along) * stride + inwards;
}

/**
 * The numbering of a level's sites after further steps, without the topology of those steps: each face is a plain grid,
 * and each sharp edge a row. At size 1 it is that of `Sites`.
 */
export class Grids implements FineSites {
  readonly edgeCount: number;
  readonly pinCount: number;
  readonly firstEdge: number;
  readonly firstPin: number;

  constructor(
    readonly sites: Sites,
    readonly size: number,
  ) {
    const { faceCount } = sites.level.topology;
    this.edgeCount = sites.ofEdge.reduce((count, site) => count + Number(site >= 0), 0);
    this.pinCount = sites.count - faceCount - this.edgeCount;
    this.firstEdge = faceCount * size * size;
    this.firstPin = this.firstEdge + this.edgeCount * size;
  }

  face(corner: number, along: number, inwards: number): number {
    const { size } = this;
    return (corner >> 2) * size * size + offsetFrom(corner & 3, along, inwards, size, size);
  }

  edge(corner: number, along: number): number {
    const { topology } = this.sites.level;
    const start = this.firstEdge + (this.sites.alongside(corner) - topology.faceCount) * this.size;
    return start + (endOfEdge(topology, corner) === 0 ? along : this.size - 1 - along);
  }

  pin(corner: number): number {
    return this.firstPin + this.sites.pinAt(corner) - this.sites.level.topology.faceCount - this.edgeCount;
  }

  /** The point at one end of the sharp edge `end >> 1`. */
  edgeEnd(end: number): number {
    return this.firstEdge + (end >> 1) * this.size + (end & 1) * (this.size - 1);
  }

  /** Copies a cell to `block`, with so many rows of its neighbours. The corners of that border are left as they are. */
  load(points: Points, cell: number, rows: number, block: Points): void {
    const { size, sites } = this;
    const stride = size + 2 * BORDER;
    const origin = BORDER * stride + BORDER;
    for (let j = 0, from = 3 * cell * size * size; j < size; j++) {
      for (let at = 3 * (origin + j * stride), end = at + 3 * size; at < end; at++) block[at] = points[from++];
    }
    for (let corner = 4 * cell; corner < 4 * cell + 4; corner++) {
      const twin = sites.alongside(corner) < 0 ? sites.level.topology.twin[corner] : -1;
      for (let row = 0; row < rows; row++) {
        for (let along = 0; along < size; along++) {
          const at = 3 * (origin + offsetFrom(corner & 3, along, -1 - row, size, stride));
          const from = 3 * (twin < 0 ? this.face(corner, along, row) : this.face(twin, size - 1 - along, row));
          const about = twin < 0 ? 3 * this.edge(corner, along) : from;
          for (let axis = 0; axis < 3; axis++) block[at + axis] = 2 * points[about + axis] - points[from + axis];
        }
      }
    }
  }
}

/**
 * One step of `Grids` of any size. All that is irregular happens at the level's rings, and one set of stencils does it
 * at every size. Their inputs are the point at each corner, then those at the ends of the sharp edges, then the pins.
 */
export class GridStep {
  private readonly stencils: Stencils;
  /** By corner: see `Surroundings`. -1 where there is none. */
  private readonly diagonals: Int32Array;
  private readonly cuts: Int32Array;
  /** The same by the ends of the sharp edges. */
  private readonly continuations: Int32Array;
  private readonly darts: Int32Array;
  private readonly halves: Grids;

  /** Every ring must be added before the first step. */
  constructor(
    sites: Sites,
    private readonly rule: QuarticRule,
  ) {
    const { edgeCount, pinCount } = (this.halves = new Grids(sites, 2));
    const cornerCount = 4 * sites.level.topology.faceCount;
    this.stencils = new Stencils(cornerCount + 2 * edgeCount + pinCount);
    this.diagonals = new Int32Array(cornerCount);
    this.cuts = new Int32Array(cornerCount).fill(-1);
    this.continuations = new Int32Array(2 * edgeCount);
    this.darts = new Int32Array(2 * edgeCount).fill(-1);
  }

  add(ring: Ring): void {
    // At size 2 the edges and the pins are numbered just as these inputs are.
    const { halves } = this;
    const { corners } = ring;
    const ends = ring.closed
      ? undefined
      : [halves.edge(corners[0], 0), halves.edge(turn(corners[ring.faces - 1], 3), 1)];
    const inputs = [...corners, ...(ring.round ? [] : (ends ?? [])), ...(ring.pinned ? [halves.pin(corners[0])] : [])];
    const { diagonals, cuts, continuations, dart } = surround(this.stencils, this.rule, ring, inputs, ends);
    corners.forEach((corner, j) => {
      this.diagonals[corner] = diagonals[j];
      if (cuts) this.cuts[corner] = cuts[j];
    });
    ends?.forEach((end, k) => {
      this.continuations[end - halves.firstEdge] = (continuations as number[])[k];
      if (dart !== undefined) this.darts[end - halves.firstEdge] = dart;
    });
  }

  /** The points of `fine`, which has twice the size of `coarse`. */
  apply(coarse: Grids, points: Points, fine: Grids, task: Task): Points {
    const { size } = coarse;
    const { diagonals, cuts, continuations, darts } = this;
    const inputs = new Int32Array(this.stencils.inputCount).map((_, input) => {
      const end = input - diagonals.length;
      if (end < 0) return coarse.face(input, 0, 0);
      return end < darts.length ? coarse.edgeEnd(end) : coarse.firstPin + end - darts.length;
    });
    const around = this.stencils.apply(gatherPoints(points, inputs));
    const out = new Float64Array(3 * (fine.firstPin + fine.pinCount));
    const stride = size + 2 * BORDER;
    const block = new Float64Array(3 * stride * stride);
    const cellCount = diagonals.length / 4;
    for (let cell = 0; cell < cellCount; cell++) {
      if (cell % 1024 === 0 || size > 16) task.step('Subdividing', cell / cellCount);
      coarse.load(points, cell, 1, block);
      for (let k = 0; k < 4; k++)
        copy(around, diagonals[4 * cell + k], block, BORDER * stride + BORDER + offsetFrom(k, -1, -1, size, stride));
      halveBlock(block, size, out, 3 * fine.face(4 * cell, 0, 0));
    }
    for (let end = 0; end < darts.length; end += 2) {
      copy(around, continuations[end], block, 0);
      block.set(points.subarray(3 * coarse.edgeEnd(end), 3 * coarse.edgeEnd(end + 1) + 3), 3);
      copy(around, continuations[end + 1], block, size + 1);
      for (let at = 0, to = 3 * fine.edgeEnd(end); at < 3 * size; at++, to += at % 3 === 0 ? 4 : 1) {
        out[to] = (5 * block[at] + 10 * block[at + 3] + block[at + 6]) / 16;
        out[to + 3] = (block[at] + 10 * block[at + 3] + 5 * block[at + 6]) / 16;
      }
    }
    cuts.forEach((cut, corner) => cut >= 0 && copy(around, cut, out, fine.face(corner, 0, 0)));
    darts.forEach((dart, end) => dart >= 0 && copy(around, dart, out, fine.edgeEnd(end)));
    out.set(points.subarray(3 * coarse.firstPin), 3 * fine.firstPin);
    return out;
  }
}

function copy(from: Points, source: number, to: Points, target: number): void {
  for (let axis = 0; axis < 3; axis++) to[3 * target + axis] = from[3 * source + axis];
}

/** One step of the biquartic B-spline, from a loaded cell to `out`. */
function halveBlock(block: Points, size: number, out: Points, start: number): void {
  const row = 3 * (size + 2 * BORDER);
  const nextRow = 6 * size;
  for (let j = 0; j < size; j++) {
    for (let axis = 0; axis < 3; axis++) {
      // The two new rows at the last three columns.
      let [low0, low1, high0, high1] = [0, 0, 0, 0];
      let at = (BORDER + j) * row + 3 * (BORDER - 1) + axis;
      for (let i = -2, to = start + 2 * j * nextRow - 12 + axis; i < size; i++, at += 3, to += 6) {
        const low = 5 * block[at - row] + 10 * block[at] + block[at + row];
        const high = block[at - row] + 10 * block[at] + 5 * block[at + row];
        if (i >= 0) {
          out[to] = (5 * low0 + 10 * low1 + low) / 256;
          out[to + 3] = (low0 + 10 * low1 + 5 * low) / 256;
          out[to + nextRow] = (5 * high0 + 10 * high1 + high) / 256;
          out[to + nextRow + 3] = (high0 + 10 * high1 + 5 * high) / 256;
        }
        low0 = low1;
        low1 = low;
        high0 = high1;
        high1 = high;
      }
    }
  }
}
