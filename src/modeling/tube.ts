import type { Cage } from '../mesh/cage';
import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { add, cross, dot, scale, subtract, unit, type Vector } from '../numerics/vector';
import { assertDraftSize, Draft } from './draft';
import { addRings, type Ring, stopsOf } from './revolve';
import { perpendicularTo, rotationBetween, rotationOf } from './rotation';

export interface TubeShape {
  readonly radius: number;
  /** The radius at the last point of an open path. */
  readonly endRadius?: number;
  readonly sides: number;
  /** Of the rims of its ends. */
  readonly sharpness: number;
}

/** The direction of a path at each point: halfway between those of the segments that meet there. */
export function tangentsOf(path: readonly Vector[], closed: boolean): Vector[] {
  const directionFrom = (j: number): Vector | undefined => {
    if (!closed && (j < 0 || j === path.length - 1)) return undefined;
    return unit(subtract(path[(j + 1) % path.length], path.at(j) as Vector));
  };
  return path.map((point, j) => {
    const directions = [directionFrom(j - 1), directionFrom(j)].filter((direction) => direction !== undefined);
    const tangent = directions.length > 0 ? unit(directions.reduce(add)) : undefined;
    if (tangent) return tangent;
    throw new InputError('out-of-range', `The path has no direction at (${point.join(', ')}).`);
  });
}

/** A round tube along a path. Each ring is the one before it, turned as little as the path allows. */
export function tube(points: readonly Vector[], shape: TubeShape, task: Task): Cage {
  const { radius, endRadius = radius, sides, sharpness } = shape;
  if (radius <= 0 || endRadius <= 0) throw new InputError('out-of-range', 'A radius must be more than 0.');
  const { stops, closed } = stopsOf(points);
  if (closed && endRadius !== radius)
    throw new InputError('out-of-range', "A closed path has no end for 'end_radius'.");
  const last = stops.length - 1;
  assertDraftSize(closed ? sides * stops.length : sides * last + 2);
  const tangents = tangentsOf(
    stops.map(({ point }) => point),
    closed,
  );
  const spokes = [perpendicularTo(tangents[0])];
  tangents.forEach((tangent, j) => spokes.push(rotationBetween(tangent, tangents[(j + 1) % stops.length])(spokes[j])));
  // Round a closed path the spoke comes back twisted. All rings share in undoing that.
  const [first, back] = [spokes[0], spokes[stops.length]];
  const twist = closed ? (Math.atan2(dot(cross(back, first), tangents[0]), dot(back, first)) * 180) / Math.PI : 0;
  const rings = stops.map(({ point }, j): Ring => {
    const spoke = rotationOf(tangents[j], (twist * j) / stops.length)(spokes[j]);
    return {
      center: point,
      axis: tangents[j],
      spoke: scale(spoke, radius + ((endRadius - radius) * j) / last),
      sharpness: !closed && j % last === 0 ? sharpness : 0,
    };
  });
  const draft = new Draft(task);
  addRings(draft, rings, { sides, closed, groupOf: () => 'wall', caps: closed ? undefined : ['start', 'end'] });
  return draft.finish();
}
