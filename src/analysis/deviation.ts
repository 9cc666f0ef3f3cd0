import type { Points } from '../numerics/vector';

/** How far a fitted surface is from what it was fitted to. */
export interface Deviation {
  /** Ends "Deviation from", as in "the 8 vertices" or "the scan". */
  readonly from: string;
  readonly max: number;
  readonly rms: number;
  /** The deviation at points of the fitted surface, one value each, to colour it by. */
  at(points: Points): Float64Array;
}
