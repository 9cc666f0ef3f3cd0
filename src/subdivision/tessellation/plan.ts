import { nextCorner, previousCorner } from '../../mesh/topology';
import { IntList } from '../../numerics/grow';
import { type Memory, withScratch } from '../../numerics/memory';
import { Stencils } from '../../numerics/stencils';
import type { Task } from '../../numerics/task';
import { QUARTERS } from '../../surface/cell';
import type { GridLayout } from '../../surface/grid-layout';
import type { CagePatches } from '../cage-patches';
import { type PlacedLevel, refine, type Refinement } from '../refine';
import { isRegularCorner } from '../regular-net';
import { quarterOf } from '../split';
import { addCell, CELL_WORDS, FAR, FAR_SIDES, FAR_U, FAR_V, ORIGIN, ROW_STEP, SLOT } from './cells';
import { MaskPlanner } from './mask-planner';
import { PatchPlanner } from './patch-planner';
import { isBesideBlend } from './ring-cache';

/** All the arithmetic from a cage's points to its tessellation, worked out from the topology alone. */
export interface Plan {
  /** From the cage's points to every point that the records name. */
  readonly stencils: Stencils;
  readonly patchRecords: Int32Array;
  readonly maskRecords: Int32Array;
  readonly weights: readonly number[];
}

const FAR_SIDES_OF_QUARTER = { quad: [0, FAR_U, FAR, FAR_V], triangle: [0, FAR, FAR, 0] };

/**
 * Feature-adaptive subdivision (Nießner, Loop, Meyer and DeRose 2012): a regular face is sampled as one polynomial, and
 * only the others are refined. Those still irregular at the last level are single cells, whose corners get limit masks.
 *
 * The plan is in scratch memory, and must not outlive `use`.
 */
export function withPlan<T>(patches: CagePatches, layout: GridLayout, task: Task, use: (plan: Plan) => T): T {
  const { level } = layout;
  return withScratch((memory) => {
    const planner = new Planner(patches, layout, 1 << level, memory);
    for (let depth = 0; depth < level; depth++) {
      task.step('Tessellating', depth / level);
      planner.advance();
    }
    return use(planner.finish(task));
  });
}

class Planner {
  private readonly stencils: Stencils;
  private readonly weights: number[] = [];
  private readonly polynomials: PatchPlanner;
  private readonly masks: MaskPlanner;
  private readonly hasMask: Uint8Array;
  private readonly sides: number;
  private placed: PlacedLevel;
  private cells: IntList;
  /** Patches at the corners of faces of odd sizes. They become cells after the first step. */
  private partial = new IntList();
  /** Pairs of a corner and a vertex of the result, whose masks wait for that step too. */
  private waiting = new IntList();

  constructor(
    private readonly patches: CagePatches,
    private readonly layout: GridLayout,
    /** How many samples a side the cells have. */
    private size: number,
    private readonly memory: Memory,
  ) {
    const { level, origins } = patches;
    this.stencils = new Stencils(level.topology.vertexCount, memory);
    this.masks = new MaskPlanner(this.weights, memory);
    this.cells = new IntList(memory);
    this.sides = level.rules.scheme.sides;
    this.placed = { level, base: 0 };
    this.hasMask = this.memory.bytes(layout.vertexCount);
    this.polynomials = new PatchPlanner(patches.domain, this.stencils, this.weights);
    const isNear = this.memory.bytes(level.topology.cornerVertex.length);
    for (let patch = 0; patch < patches.patchCount && this.sides === 4; patch++) {
      const origin = origins[patch];
      if (patches.isWhole(level.topology.cornerFace[origin])) isNear[origin] = isNear[origin + 3] = 1;
    }
    const isLeftToNeighbour = (corner: number): boolean =>
      !level.isCut(corner) && isNear[level.topology.twin[corner]] === 1;
    for (let patch = 0; patch < patches.patchCount; patch++) {
      const origin = origins[patch];
      const isWhole = patches.isWhole(level.topology.cornerFace[origin]);
      const far = isNear[origin]
        ? (isLeftToNeighbour(origin + 1) ? 0 : FAR_U) | (isLeftToNeighbour(origin + 2) ? 0 : FAR_V)
        : FAR;
      addCell(isWhole ? this.cells : this.partial, origin, layout.slotOffsets[patch], layout.cellsOf(patch) + 1, far);
    }
    this.addCageMasks();
  }

  /**
   * Two kinds of cage vertex get a mask at once: those that every patch round them leaves to a neighbour, and corners
   * with a wide sector. Such a sector has no normal in the limit; taken from the cage, it is the same at every level.
   */
  private addCageMasks(): void {
    const { level } = this.placed;
    const isSampled = this.memory.bytes(this.layout.vertexCount);
    this.forEachCorner(false, (corner, vertex) => {
      isSampled[vertex] = 1;
      if (level.isPinned(level.topology.cornerVertex[corner]) && !isRegularCorner(level, corner))
        this.addMask(corner, vertex);
    });
    this.forEachCorner(true, (corner, vertex) => isSampled[vertex] || this.addMask(corner, vertex));
  }

  /** Plans the regular cells, and replaces the others by their quarters. */
  advance(): void {
    const { size } = this;
    const { level } = this.placed;
    const { cornerFace, cornerVertex, faceOffsets, vertexCount } = level.topology;
    const cells = this.cells.view();
    const partial = this.partial.view();
    const selected = this.memory.bytes(vertexCount);
    const irregular = new IntList(this.memory);
    for (let cell = 0; cell < cells.length; cell += CELL_WORDS) {
      const face = cornerFace[cells[cell + ORIGIN]];
      if (this.polynomials.add(this.placed, cells, cell, size)) continue;
      irregular.push(cell);
      for (let corner = faceOffsets[face]; corner < faceOffsets[face + 1]; corner++) selected[cornerVertex[corner]] = 1;
    }
    for (let cell = 0; cell < partial.length; cell += CELL_WORDS) selected[cornerVertex[partial[cell + ORIGIN]]] = 1;

    const refinement = this.step(selected);
    const next = new IntList(this.memory);
    const quarters = QUARTERS[this.patches.domain];
    const farSides = FAR_SIDES_OF_QUARTER[this.patches.domain];
    for (let i = 0; i < irregular.length; i++) {
      const cell = irregular.values[i];
      const rowStep = cells[cell + ROW_STEP];
      for (let k = 0; k < 4; k++) {
        const quarter = quarters[k];
        const slot = cells[cell + SLOT] + ((size * (quarter.u * Math.sign(rowStep) + quarter.v * rowStep)) | 0);
        const origin = quarterOf(level, refinement, cells[cell + ORIGIN], k);
        addCell(next, origin, slot, quarter.size > 0 ? rowStep : -rowStep, cells[cell + FAR_SIDES] & farSides[k]);
      }
    }
    for (let cell = 0; cell < partial.length; cell += CELL_WORDS) {
      const origin = quarterOf(level, refinement, partial[cell + ORIGIN], 0);
      addCell(next, origin, partial[cell + SLOT], partial[cell + ROW_STEP], FAR);
    }
    this.size = size >> 1;
    this.cells = next;
    this.partial = new IntList();
  }

  finish(task: Task): Plan {
    let visited = 0;
    this.forEachCorner(false, (corner, vertex) => {
      if (visited++ % 1024 === 0) task.step('Tessellating', 1);
      this.addMask(corner, vertex);
    });
    if (this.waiting.length > 0) this.step(this.memory.bytes(this.placed.level.topology.vertexCount));
    const { stencils, weights, polynomials, masks } = this;
    return { stencils, weights, patchRecords: polynomials.records.view(), maskRecords: masks.records.view() };
  }

  private addMask(corner: number, vertex: number): void {
    if (this.hasMask[vertex]) return;
    this.hasMask[vertex] = 1;
    const { level } = this.placed;
    const centre = level.topology.cornerVertex[corner];
    const mustWait = level.onOddFace?.[centre] || isBesideBlend(level, centre);
    if (level.rules.scheme.linear || !mustWait) return this.masks.add(this.placed, corner, vertex);
    this.waiting.push(corner);
    this.waiting.push(vertex);
  }

  /** Goes on to the next level, and plans the masks that were waiting for it. */
  private step(selected: Uint8Array): Refinement {
    const waiting = this.waiting.view();
    const { cornerVertex } = this.placed.level.topology;
    for (let i = 0; i < waiting.length; i += 2) selected[cornerVertex[waiting[i]]] = 1;
    const refinement = refine(this.placed, this.stencils, selected);
    this.placed = { level: refinement.level, base: refinement.base };
    for (let i = 0; i < waiting.length; i += 2) {
      this.masks.add(this.placed, this.sides * refinement.cornerChild[waiting[i]], waiting[i + 1]);
    }
    this.waiting = new IntList();
    return refinement;
  }

  /** Visits the corners of the cells with their vertices in the result: `all`, or those that are theirs to sample. */
  private forEachCorner(all: boolean, visit: (corner: number, vertex: number) => void): void {
    const { size } = this;
    const { slots } = this.layout;
    const { topology } = this.placed.level;
    const cells = this.cells.view();
    for (let cell = 0; cell < cells.length; cell += CELL_WORDS) {
      const origin = cells[cell + ORIGIN];
      const slot = cells[cell + SLOT];
      const rise = size * cells[cell + ROW_STEP];
      const far = all ? FAR : cells[cell + FAR_SIDES];
      if (rise < 0) continue;
      visit(origin, slots[slot]);
      if (far & FAR_U) visit(nextCorner(topology, origin), slots[slot + size]);
      if (far & FAR_V) visit(previousCorner(topology, origin), slots[slot + rise]);
      if (far === FAR && this.sides === 4)
        visit(nextCorner(topology, nextCorner(topology, origin)), slots[slot + rise + size]);
    }
    const partial = this.partial.view();
    for (let cell = 0; cell < partial.length; cell += CELL_WORDS)
      visit(partial[cell + ORIGIN], slots[partial[cell + SLOT]]);
  }
}
