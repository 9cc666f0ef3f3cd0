import type { IntList } from '../../numerics/grow';

// A cell is a face of some level and the block of its patch's grid that it covers, as four numbers.
/** The corner at the block's origin. */
export const ORIGIN = 0;
export const SLOT = 1;
/** Negative for a triangle that points the other way. */
export const ROW_STEP = 2;
export const FAR_SIDES = 3;
export const CELL_WORDS = 4;

// A cell leaves the samples on its far sides to the next cell, unless these flags say otherwise.
export const FAR_U = 1;
export const FAR_V = 2;
export const FAR = FAR_U | FAR_V;

export function addCell(list: IntList, origin: number, slot: number, rowStep: number, farSides: number): void {
  const at = list.extend(CELL_WORDS);
  list.values[at + ORIGIN] = origin;
  list.values[at + SLOT] = slot;
  list.values[at + ROW_STEP] = rowStep;
  list.values[at + FAR_SIDES] = farSides;
}
