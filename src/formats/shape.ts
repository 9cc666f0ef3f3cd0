import { type Cage, faceCountOf } from '../mesh/cage';
import type { PointCloud } from '../mesh/point-cloud';
import { InputError } from '../numerics/input-error';
import { counted, quote } from './notice';

/** What can be shown, baked and exported. Shapes are told apart by `kind`. */
export type Shape = Cage | PointCloud;

export const SHAPE_KINDS: readonly Shape['kind'][] = ['cage', 'points'];

export interface NamedShape<S extends Shape = Shape> {
  readonly name: string;
  readonly shape: S;
}

/** The count of faces, or for a cloud of points. */
export function sizeOf(shape: Shape): number {
  return shape.kind === 'cage' ? faceCountOf(shape) : shape.positions.length / 3;
}

export function sizeText(shape: Shape): string {
  return counted(sizeOf(shape), shape.kind === 'cage' ? 'face' : 'point');
}

export function isNamedCage(named: NamedShape): named is NamedShape<Cage> {
  return named.shape.kind === 'cage';
}

/** @param consequence ends the sentence of the `InputError` for a shape that is no cage */
export function requireCage(named: NamedShape, consequence = 'it has no surface'): NamedShape<Cage> {
  if (isNamedCage(named)) return named;
  throw new InputError(
    'no-faces',
    `${quote(named.name)} has ${sizeText(named.shape)} and no faces, so ${consequence}.`,
  );
}
