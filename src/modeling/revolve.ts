import type { Cage } from '../mesh/cage';
import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { add, distance, dot, length, scale, subtract, type Vector, ZERO } from '../numerics/vector';
import { assertDraftSize, Draft, type DraftFace, reversed, withoutRepeats } from './draft';
import { rotationOf } from './rotation';

/** A circle of the surface. With a spoke of zero it is a pole. */
export interface Ring {
  readonly center: Vector;
  readonly axis: Vector;
  /** From the centre to the middle of the first side. */
  readonly spoke: Vector;
  readonly sharpness: number;
}

export interface TubeOptions {
  readonly sides: number;
  /** Joins the last ring to the first. */
  readonly closed: boolean;
  groupOf(band: number): string;
  /** The groups of two faces that close the ends. */
  readonly caps?: readonly [start: string, end: string];
}

/**
 * How much wider than a circle a regular polygon must be for its cubic B-spline to touch the circle.
 * The limit mask is (1, 4, 1) / 6.
 */
export function ringWidening(sides: number): number {
  return 3 / (2 + Math.cos((2 * Math.PI) / sides));
}

/** Adds bands of faces from ring to ring. They face outward where the rings advance along their axes. */
export function addRings(draft: Draft, rings: readonly Ring[], { sides, closed, groupOf, caps }: TubeOptions): void {
  const degreesOf = (side: number): number => (360 * (side - 0.5)) / sides;
  const around = <T>(make: (side: number) => T): T[] => Array.from({ length: sides }, (_, side) => make(side));
  const loops = rings.map(({ center, axis, spoke, sharpness }) => {
    if (spoke.every((value) => value === 0)) return new Array<number>(sides).fill(draft.addVertex(center, sharpness));
    const wide = scale(spoke, ringWidening(sides));
    return around((side) => draft.addVertex(add(center, rotationOf(axis, degreesOf(side))(wide))));
  });

  // The bands are unrolled over the texture, or over its upper half if the ends need the lower.
  const bands = closed ? rings.length : rings.length - 1;
  const rim = (j: number): Vector => add(rings[j % rings.length].center, rings[j % rings.length].spoke);
  const travelled = [0];
  for (let j = 0; j < bands; j++) travelled.push(travelled[j] + distance(rim(j), rim(j + 1)));
  const firstUv = draft.uvs.length;
  for (const along of travelled) {
    const v = along / (travelled[bands] || 1);
    for (let side = 0; side <= sides; side++) draft.addUv([side / sides, caps ? (1 + v) / 2 : v]);
  }

  for (let j = 0; j < bands; j++) {
    const above = (j + 1) % rings.length;
    const groups = [groupOf(j)];
    for (let side = 0; side < sides; side++) {
      const next = (side + 1) % sides;
      const uv = firstUv + j * (sides + 1) + side;
      draft.addFace(
        withoutRepeats({
          vertices: [loops[j][side], loops[j][next], loops[above][next], loops[above][side]],
          uvs: [uv, uv + 1, uv + sides + 2, uv + sides + 1],
          sharpness: [rings[j].sharpness, 0, rings[above].sharpness, 0],
          groups,
        }),
      );
    }
  }

  caps?.forEach((name, end) => {
    const uvs = around((side) => {
      const [x, y] = rotationOf([0, 0, 1], degreesOf(side))([0.24, 0, 0]);
      return draft.addUv(end === 0 ? [0.25 - x, 0.25 + y] : [0.75 + x, 0.25 + y]);
    });
    const cap: DraftFace = { vertices: loops[end * bands], uvs, groups: [name] };
    draft.addFace(end === 0 ? reversed(cap) : cap);
  });
}

export interface Stop {
  readonly point: Vector;
  /** Its place in the list that was given. */
  readonly index: number;
  readonly repeated: boolean;
}

/** The distinct points of a path. One that ends where it starts is closed. */
export function stopsOf(points: readonly Vector[]): { stops: Stop[]; closed: boolean; size: number } {
  const size = points.reduce((largest, point) => Math.max(largest, distance(point, points[0])), 0);
  if (size === Infinity) throw new InputError('bad-coordinate', 'The points are too far apart.');
  const isSame = (a: Vector, b: Vector): boolean => distance(a, b) <= 1e-9 * size;
  const stops: Stop[] = [];
  points.forEach((point, index) => {
    const last = stops.at(-1);
    if (last && isSame(last.point, point)) stops[stops.length - 1] = { ...last, repeated: true };
    else stops.push({ point, index, repeated: false });
  });
  if (stops.length < 2) throw new InputError('out-of-range', 'At least 2 different points are needed.');
  const closed = isSame(stops[0].point, stops[stops.length - 1].point);
  if (closed && stops.pop()?.repeated) stops[0] = { ...stops[0], repeated: true };
  if (closed && stops.length < 3)
    throw new InputError('out-of-range', 'A closed loop needs at least 3 different points.');
  return { stops, closed, size };
}

export interface RevolveOptions {
  /** A unit vector, through the origin. */
  readonly axis: Vector;
  readonly sides: number;
  /** Of the ring at a point that is given twice in a row. */
  readonly sharpness: number;
  readonly groupOf?: (band: number) => string;
}

/** Turns a profile round an axis. The faces point away from the solid that lies between the two. */
export function revolve(profile: readonly Vector[], options: RevolveOptions, task: Task): Cage {
  const { axis, sides, sharpness, groupOf = (band): string => `band${band}` } = options;
  const { stops, closed, size } = stopsOf(profile);
  assertDraftSize(sides * (closed ? stops.length : stops.length - 1));
  const rings = stops.map(({ point, index, repeated }, j): Ring => {
    const center = scale(axis, dot(point, axis));
    const isPole = distance(point, center) <= 1e-9 * size;
    if (isPole && (closed || (j > 0 && j < stops.length - 1))) {
      const message = `Point ${index} of the profile lies on the axis, where only the ends of an open profile may lie.`;
      throw new InputError('out-of-range', message);
    }
    return { center, axis, spoke: isPole ? ZERO : subtract(point, center), sharpness: repeated ? sharpness : 0 };
  });
  if (rings.every(({ spoke }) => spoke === ZERO)) throw new InputError('out-of-range', 'The profile lies on the axis.');

  // Twice the area between the profile and the axis, positive if the profile climbs on its outer side.
  const area = rings.slice(closed ? 0 : 1).reduce((sum, ring, j) => {
    const before = rings.at(closed ? j - 1 : j) as Ring;
    return sum + (length(before.spoke) + length(ring.spoke)) * dot(subtract(ring.center, before.center), axis);
  }, 0);
  const draft = new Draft(task);
  addRings(draft, rings, { sides, closed, groupOf });
  if (area < 0) draft.faces.forEach((face, index) => (draft.faces[index] = face && reversed(face)));
  return draft.finish();
}
