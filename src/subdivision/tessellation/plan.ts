import { nextCorner, previousCorner } from '../../mesh/topology';
import { IntList } from '../../numerics/grow';
import { Stencils } from '../../numerics/stencils';
import type { Task } from '../../numerics/task';
import { QUARTERS } from '../../surface/cell';
import type { GridLayout } from '../../surface/grid-layout';
import type { CagePatches } from '../cage-patches';
import { type PlacedLevel, refine } from '../refine';
import { isRegularFace, writeRegularNet } from '../regular-net';
import { quarterOf } from '../split';
import * as record from './assembly/records';
import { MaskPlanner } from './mask-planner';

/** All the arithmetic from a cage's points to its tessellation, worked out from the topology alone. */
export interface Plan {
  readonly sides: number;
  /** From the cage's points to every point that the records name. */
  readonly stencils: Stencils;
  readonly patchRecords: Int32Array;
  readonly maskRecords: Int32Array;
  readonly maskWeights: Float64Array;
}

// A cell is a face of some level and the block of its patch's grid that it covers, as four numbers.
/** The corner at the block's origin. */
const ORIGIN = 0;
const SLOT = 1;
/** Negative for a triangle that points the other way. */
const ROW_STEP = 2;
const FAR_SIDES = 3;
const CELL_WORDS = 4;

// A cell leaves the samples on its far sides to the next cell, unless the patch ends there.
const FAR_U = 1;
const FAR_V = 2;
const FAR = FAR_U | FAR_V;
const FAR_SIDES_OF_QUARTER = { quad: [0, FAR_U, FAR, FAR_V], triangle: [0, FAR, FAR, 0] };

/**
 * Feature-adaptive subdivision (Nießner, Loop, Meyer and DeRose 2012): a regular face is sampled as one polynomial, and
 * only the others are refined. Those still irregular at the last level are single cells, whose corners get limit masks.
 */
export function planTessellation(patches: CagePatches, layout: GridLayout, level: number, task: Task): Plan {
  const planner = new Planner(patches, layout);
  for (let depth = 0; depth < level; depth++) {
    task.step('Tessellating', depth / level);
    planner.advance(1 << (level - depth));
  }
  return planner.finish(task);
}

class Planner {
  private readonly stencils: Stencils;
  private readonly patchRecords = new IntList();
  private readonly sides: number;
  private placed: PlacedLevel;
  private cells = new IntList();
  /** Patches at the corners of faces of odd sizes. They become cells after the first step. */
  private partial = new IntList();

  constructor(
    private readonly patches: CagePatches,
    private readonly layout: GridLayout,
  ) {
    const { level, origins } = patches;
    this.stencils = new Stencils(level.topology.vertexCount);
    this.sides = level.rules.scheme.sides;
    this.placed = { level, base: 0 };
    for (let patch = 0; patch < patches.patchCount; patch++) {
      const list = patches.isWhole(level.topology.cornerFace[origins[patch]]) ? this.cells : this.partial;
      addCell(list, origins[patch], layout.slotOffsets[patch], layout.cellsOf(patch) + 1, FAR);
    }
  }

  /** Plans the regular cells, which are `size` samples a side, and replaces the others by their quarters. */
  advance(size: number): void {
    const { level } = this.placed;
    const { cornerFace, cornerVertex, faceOffsets, vertexCount } = level.topology;
    const cells = this.cells.view();
    const partial = this.partial.view();
    const selected = new Uint8Array(vertexCount);
    const irregular = new IntList();
    for (let cell = 0; cell < cells.length; cell += CELL_WORDS) {
      const face = cornerFace[cells[cell + ORIGIN]];
      if (isRegularFace(level, face)) {
        this.addPatch(cells, cell, size);
        continue;
      }
      irregular.push(cell);
      for (let corner = faceOffsets[face]; corner < faceOffsets[face + 1]; corner++) selected[cornerVertex[corner]] = 1;
    }
    for (let cell = 0; cell < partial.length; cell += CELL_WORDS) selected[cornerVertex[partial[cell + ORIGIN]]] = 1;

    const refinement = refine(this.placed, this.stencils, selected);
    const next = new IntList();
    const quarters = QUARTERS[this.patches.domain];
    const farSides = FAR_SIDES_OF_QUARTER[this.patches.domain];
    for (const cell of irregular.view()) {
      const rowStep = cells[cell + ROW_STEP];
      for (let k = 0; k < 4; k++) {
        const quarter = quarters[k];
        const slot = cells[cell + SLOT] + size * (quarter.u * Math.sign(rowStep) + quarter.v * rowStep);
        const origin = quarterOf(level, refinement, cells[cell + ORIGIN], k);
        addCell(next, origin, slot, quarter.size > 0 ? rowStep : -rowStep, cells[cell + FAR_SIDES] & farSides[k]);
      }
    }
    for (let cell = 0; cell < partial.length; cell += CELL_WORDS) {
      const origin = quarterOf(level, refinement, partial[cell + ORIGIN], 0);
      addCell(next, origin, partial[cell + SLOT], partial[cell + ROW_STEP], FAR);
    }
    this.placed = { level: refinement.level, base: refinement.base };
    this.cells = next;
    this.partial = new IntList();
  }

  finish(task: Task): Plan {
    const { placed, layout } = this;
    const { topology } = placed.level;
    const masks = new MaskPlanner();
    const isPlanned = new Uint8Array(layout.vertexCount);
    const plan = (corner: number, slot: number): void => {
      const vertex = layout.slots[slot];
      if (!isPlanned[vertex]) masks.add(placed, corner, vertex);
      isPlanned[vertex] = 1;
    };
    const cells = this.cells.view();
    for (let cell = 0; cell < cells.length; cell += CELL_WORDS) {
      if (cell % 4096 === 0) task.step('Tessellating', cell / cells.length);
      const origin = cells[cell + ORIGIN];
      const slot = cells[cell + SLOT];
      const rowStep = cells[cell + ROW_STEP];
      const far = cells[cell + FAR_SIDES];
      if (rowStep < 0) continue;
      plan(origin, slot);
      if (far & FAR_U) plan(nextCorner(topology, origin), slot + 1);
      if (far & FAR_V) plan(previousCorner(topology, origin), slot + rowStep);
      if (far === FAR && this.sides === 4) plan(nextCorner(topology, nextCorner(topology, origin)), slot + rowStep + 1);
    }
    const partial = this.partial.view();
    for (let cell = 0; cell < partial.length; cell += CELL_WORDS) plan(partial[cell + ORIGIN], partial[cell + SLOT]);
    return {
      sides: this.sides,
      stencils: this.stencils,
      patchRecords: this.patchRecords.view(),
      maskRecords: masks.records.view(),
      maskWeights: new Float64Array(masks.weights),
    };
  }

  private addPatch(cells: Int32Array, cell: number, size: number): void {
    const at = this.patchRecords.extend(record.PATCH_NET + 4 * this.sides);
    const words = this.patchRecords.values;
    const isReversed = cells[cell + ROW_STEP] < 0;
    const far = cells[cell + FAR_SIDES];
    words[at + record.PATCH_SLOT] = cells[cell + SLOT];
    words[at + record.PATCH_COLUMN_STEP] = isReversed ? -1 : 1;
    words[at + record.PATCH_ROW_STEP] = cells[cell + ROW_STEP];
    words[at + record.PATCH_CELLS] = size;
    // Reversed, a triangle's far sides are those through its origin.
    words[at + record.PATCH_FIRST] = isReversed ? 1 : 0;
    words[at + record.PATCH_LAST_COLUMN] = isReversed || far & FAR_U ? size : size - 1;
    words[at + record.PATCH_LAST_ROW] = far & FAR_V ? size : size - 1;
    writeRegularNet(this.placed, cells[cell + ORIGIN], this.stencils, words, at + record.PATCH_NET);
  }
}

function addCell(list: IntList, origin: number, slot: number, rowStep: number, farSides: number): void {
  const at = list.extend(CELL_WORDS);
  list.values[at + ORIGIN] = origin;
  list.values[at + SLOT] = slot;
  list.values[at + ROW_STEP] = rowStep;
  list.values[at + FAR_SIDES] = farSides;
}
