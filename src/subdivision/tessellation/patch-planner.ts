import { nextCorner } from '../../mesh/topology';
import { IntList } from '../../numerics/grow';
import type { Stencils } from '../../numerics/stencils';
import type { Domain } from '../../surface/surface';
import type { PlacedLevel } from '../refine';
import { REGULAR_BASIS } from '../regular-basis';
import { isRegularFace, writeRegularNet } from '../regular-net';
import * as record from './assembly/records';
import { FAR_SIDES, FAR_U, FAR_V, ORIGIN, ROW_STEP, SLOT } from './cells';
import { creaseProfile, singleCreaseSide } from './single-crease';

/** Plans the cells that the kernel can sample straight from a control net. */
export class PatchPlanner {
  readonly records: IntList;
  /** Where each profile starts in the weight table, by its cells and then its sharpness. */
  private readonly profiles: Map<number, number>[] = [];

  /** @param weights the table to add to, still empty */
  constructor(
    private readonly domain: Domain,
    private readonly stencils: Stencils,
    private readonly weights: number[],
  ) {
    this.records = new IntList(stencils.memory);
    if (domain === 'triangle') for (const basis of REGULAR_BASIS.triangle) weights.push(...basis);
  }

  /** Returns false if the cell has to be refined instead. */
  add(placed: PlacedLevel, cells: Int32Array, cell: number, size: number): boolean {
    const { level } = placed;
    const { topology } = level;
    let origin = cells[cell + ORIGIN];
    const isRegular = isRegularFace(level, topology.cornerFace[origin]);
    const turns = isRegular ? 0 : singleCreaseSide(level, origin);
    if (turns < 0) return false;

    const rowStep = cells[cell + ROW_STEP];
    const far = cells[cell + FAR_SIDES];
    // A reversed triangle leaves out the two sides through its origin, and keeps the third.
    const isReversed = rowStep < 0;
    let slot = cells[cell + SLOT];
    let along = isReversed ? -1 : 1;
    let across = rowStep;
    let skipBottom = isReversed ? 1 : 0;
    let skipRight = isReversed || far & FAR_U ? 0 : 1;
    let skipTop = far & FAR_V ? 0 : 1;
    let skipLeft = skipBottom;
    // The kernel wants the crease at the bottom.
    for (let turn = 0; turn < turns; turn++) {
      origin = nextCorner(topology, origin);
      slot += size * along;
      [along, across] = [across, -along];
      [skipBottom, skipRight, skipTop, skipLeft] = [skipRight, skipTop, skipLeft, skipBottom];
    }

    const at = this.records.extend(record.PATCH_NET + REGULAR_BASIS[this.domain].length);
    const words = this.records.values;
    words[at + record.PATCH_SLOT] = slot;
    words[at + record.PATCH_COLUMN_STEP] = along;
    words[at + record.PATCH_ROW_STEP] = across;
    words[at + record.PATCH_CELLS] = size;
    words[at + record.PATCH_FIRST_COLUMN] = skipLeft;
    words[at + record.PATCH_LAST_COLUMN] = size - skipRight;
    words[at + record.PATCH_FIRST_ROW] = skipBottom;
    words[at + record.PATCH_LAST_ROW] = size - skipTop;
    words[at + record.PATCH_PROFILE] = this.profileOf(
      size,
      isRegular ? 0 : level.edgeSharpness[topology.cornerEdge[origin]],
    );
    writeRegularNet(placed, origin, this.stencils, words, at + record.PATCH_NET);
    return true;
  }

  private profileOf(size: number, sharpness: number): number {
    const known = (this.profiles[size] ??= new Map());
    let start = known.get(sharpness);
    if (start === undefined) {
      known.set(sharpness, (start = this.weights.length));
      for (let v = 0; v <= 1; v += 1 / size) {
        if (this.domain === 'quad') this.weights.push(...creaseProfile(sharpness, v));
        else this.weights.push(v, v ** 2, v ** 3, v ** 4, 1, 2 * v, 3 * v ** 2, 4 * v ** 3);
      }
    }
    return start;
  }
}
