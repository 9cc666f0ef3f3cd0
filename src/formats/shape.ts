import type { Cage } from '../mesh/cage';

/** What can be shown, baked and exported. Shapes are told apart by `kind`. */
export type Shape = Cage;

export const SHAPE_KINDS: readonly Shape['kind'][] = ['cage'];

export interface NamedShape {
  readonly name: string;
  readonly shape: Shape;
}
