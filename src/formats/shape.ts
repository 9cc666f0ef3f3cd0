import { type Cage, faceCountOf } from '../mesh/cage';
import { joinClouds, type PointCloud } from '../mesh/point-cloud';
import { InputError } from '../numerics/input-error';
import type { Points } from '../numerics/vector';
import type { Curve } from '../splines/curve';
import type { Network } from '../splines/network';
import { sampleCurve } from '../splines/sampling';
import { counted, quote } from './notice';

/** What can be shown, baked and exported. Shapes are told apart by `kind`. */
export type Shape = Cage | PointCloud | Curve | Network;

export const SHAPE_KINDS: readonly Shape['kind'][] = ['cage', 'points', 'curve', 'network'];

export interface NamedShape<S extends Shape = Shape> {
  readonly name: string;
  readonly shape: S;
}

/** The count of faces, or for any other shape of the points that define it. */
export function sizeOf(shape: Shape): number {
  if (shape.kind === 'network') return shape.curves.reduce((sum, curve) => sum + sizeOf(curve), 0);
  return shape.kind === 'cage' ? faceCountOf(shape) : shape.positions.length / 3;
}

export function sizeText(shape: Shape): string {
  if (shape.kind === 'cage') return counted(sizeOf(shape), 'face');
  if (shape.kind !== 'network') return counted(sizeOf(shape), 'point');
  const { curves, junctions, loops } = shape;
  return `${counted(curves.length, 'curve')}, ${counted(junctions.length / 3, 'junction')}, ${counted(loops.length, 'loop')}`;
}

/** The points that a file gives for the shape. */
export function controlPointsOf(shape: Shape): Points {
  return shape.kind === 'network' ? joinClouds(shape.curves).positions : shape.positions;
}

/** Points whose box holds the shape. A curve may swing beyond its own. */
export function extentOf(shape: Shape): Points {
  if (!isWire(shape)) return shape.positions;
  const curves = curvesOf(shape);
  return joinClouds([...curves, ...curves.map((curve) => ({ positions: sampleCurve(curve).points }))]).positions;
}

export function isWire(shape: Shape): shape is Curve | Network {
  return shape.kind === 'curve' || shape.kind === 'network';
}

export function curvesOf(shape: Curve | Network): readonly Curve[] {
  return shape.kind === 'network' ? shape.curves : [shape];
}

export function isNamedCage(named: NamedShape): named is NamedShape<Cage> {
  return named.shape.kind === 'cage';
}

const RECONSTRUCT_ADVICE = "'reconstruct' makes a surface through curves, and OBJ holds the curves themselves.";

/** @param consequence ends the sentence of the `InputError` for a shape that is no cage */
export function requireCage(named: NamedShape, consequence?: string): NamedShape<Cage> {
  if (isNamedCage(named)) return named;
  const { name, shape } = named;
  const nature = isWire(shape) ? `is a ${shape.kind}` : `has ${sizeText(shape)} and no faces`;
  const advice = isWire(shape) && !consequence ? ` ${RECONSTRUCT_ADVICE}` : '';
  throw new InputError('no-faces', `${quote(name)} ${nature}, so ${consequence ?? 'it has no surface'}.${advice}`);
}
