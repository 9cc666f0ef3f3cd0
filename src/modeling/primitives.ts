import { type Cage, vertexCountOf, withPositions } from '../mesh/cage';
import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { length, pointAt, scale, unit, type Vector } from '../numerics/vector';
import { limitSurfaceOf } from '../subdivision/limit-surface';
import { assertDraftSize, Draft, type Uv } from './draft';
import { addRings, ringWidening, revolve } from './revolve';
import { rotationOf } from './rotation';
import { scaleCage } from './transform';

/** The axes that run to the right and up on each side, seen from outside, with 1 for x and -3 for -z. */
const BOX_SIDES = {
  bottom: { right: 1, up: -2, out: -3 },
  top: { right: 1, up: 2, out: 3 },
  front: { right: 1, up: 3, out: -2 },
  right: { right: 2, up: 3, out: 1 },
  back: { right: -1, up: 3, out: 2 },
  left: { right: -2, up: 3, out: -1 },
};

interface Sheet {
  readonly columns: number;
  readonly rows: number;
  vertexAt(column: number, row: number): number;
  /** Places the unit square in the texture. */
  uvAt(u: number, v: number): Uv;
  readonly groups: readonly string[];
  readonly outlineSharpness: number;
}

/** Adds quads row by row. */
function addSheet(draft: Draft, { columns, rows, vertexAt, uvAt, groups, outlineSharpness }: Sheet): void {
  const firstUv = draft.uvs.length;
  for (let j = 0; j <= rows; j++) for (let i = 0; i <= columns; i++) draft.addUv(uvAt(i / columns, j / rows));
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      const uv = firstUv + j * (columns + 1) + i;
      draft.addFace({
        vertices: [vertexAt(i, j), vertexAt(i + 1, j), vertexAt(i + 1, j + 1), vertexAt(i, j + 1)],
        uvs: [uv, uv + 1, uv + columns + 2, uv + columns + 1],
        sharpness: [j === 0, i === columns - 1, j === rows - 1, i === 0].map((isOn) => (isOn ? outlineSharpness : 0)),
        groups,
      });
    }
  }
}

/** Centred on the origin. Each side is a group, and a sixth of the texture. */
export function box(size: Vector, segments: Vector, sharpness: number, task: Task): Cage {
  assertPositive('size', ...size);
  if (!segments.every(Number.isInteger)) throw new InputError('wrong-type', "'segments' takes whole numbers.");
  const [nx, ny, nz] = segments;
  assertDraftSize(2 * (nx * ny + ny * nz + nz * nx));
  const draft = new Draft(task);
  const vertices = new Map<number, number>();
  Object.entries(BOX_SIDES).forEach(([name, { right, up, out }], side) => {
    const count = (axis: number): number => segments[Math.abs(axis) - 1];
    const vertexAt = (column: number, row: number): number => {
      const at = [0, 0, 0];
      const place = (axis: number, step: number): number =>
        (at[Math.abs(axis) - 1] = axis > 0 ? step : count(axis) - step);
      place(right, column);
      place(up, row);
      place(out, count(out));
      const key = (at[0] * (ny + 1) + at[1]) * (nz + 1) + at[2];
      const [x, y, z] = at.map((step, axis) => (size[axis] * (2 * step - segments[axis])) / (2 * segments[axis]));
      if (!vertices.has(key)) vertices.set(key, draft.addVertex([x, y, z]));
      return vertices.get(key) as number;
    };
    const uvAt = (u: number, v: number): Uv => [((side % 3) + u) / 3, (Math.floor(side / 3) + v) / 2];
    addSheet(draft, {
      columns: count(right),
      rows: count(up),
      vertexAt,
      uvAt,
      groups: [name],
      outlineSharpness: sharpness,
    });
  });
  return draft.finish();
}

/** In the plane z = 0, centred on the origin and facing up. */
export function grid(width: number, depth: number, columns: number, rows: number, task: Task): Cage {
  assertPositive('width', width);
  assertPositive('depth', depth);
  assertDraftSize(columns * rows);
  const draft = new Draft(task);
  for (let j = 0; j <= rows; j++) {
    for (let i = 0; i <= columns; i++) {
      draft.addVertex([(width * (2 * i - columns)) / (2 * columns), (depth * (2 * j - rows)) / (2 * rows), 0]);
    }
  }
  const vertexAt = (i: number, j: number): number => j * (columns + 1) + i;
  addSheet(draft, { columns, rows, vertexAt, uvAt: (u, v) => [u, v], groups: [], outlineSharpness: 0 });
  for (let face = 0; face < columns * rows; face++) {
    const [i, j] = [face % columns, Math.floor(face / columns)];
    const touches = { front: j === 0, right: i === columns - 1, back: j === rows - 1, left: i === 0 };
    const groups = Object.entries(touches).flatMap(([name, isAtEdge]) => (isAtEdge ? [name] : []));
    draft.faces[face] = { ...draft.face(face), groups: groups.length > 0 ? groups : ['middle'] };
  }
  return draft.finish();
}

export interface CylinderOptions {
  readonly radius: number;
  readonly height: number;
  readonly sides: number;
  readonly segments: number;
  readonly sharpness: number;
}

/** Round the z axis and centred on the origin. Each end is one face. */
export function cylinder({ radius, height, sides, segments, sharpness }: CylinderOptions, task: Task): Cage {
  assertPositive('radius', radius);
  assertPositive('height', height);
  assertDraftSize(sides * segments + 2);
  const draft = new Draft(task);
  const rings = Array.from({ length: segments + 1 }, (_, j) => {
    const center: Vector = [0, 0, (height * (2 * j - segments)) / (2 * segments)];
    return { center, sharpness: j % segments === 0 ? sharpness : 0, axis: [0, 0, 1], spoke: [radius, 0, 0] } as const;
  });
  addRings(draft, rings, { sides, closed: false, groupOf: () => 'wall', caps: ['bottom', 'top'] });
  return draft.finish();
}

/** Round the z axis and centred on the origin. */
export function torus(radius: number, tube: number, sides: number, tubeSides: number, task: Task): Cage {
  assertPositive('tube', tube);
  const reach = tube * ringWidening(tubeSides);
  if (reach >= radius) {
    const least = Number(reach.toPrecision(3));
    throw new InputError(
      'out-of-range',
      `'radius' must be more than ${least}, or this tube leaves no hole in the cage.`,
    );
  }
  assertDraftSize(sides * tubeSides);
  const profile = Array.from({ length: tubeSides + 1 }, (_, k): Vector => {
    const [x, z] = rotationOf([0, 0, 1], (360 * ((k % tubeSides) - 0.5)) / tubeSides)([reach, 0, 0]);
    return [radius + x, 0, z];
  });
  const groupOf = (band: number): string =>
    ['outside', 'top', 'inside', 'bottom'][Math.round((4 * band) / tubeSides) % 4];
  return revolve(profile, { axis: [0, 0, 1], sides, sharpness: 0, groupOf }, task);
}

const SPHERE_PASSES = 8;

/** A box blown up to a ball, which has no poles. Its vertices are pushed out until their limits reach the radius. */
export function sphere(radius: number, segments: number, task: Task): Cage {
  assertPositive('radius', radius);
  const cube = box([2, 2, 2], [segments, segments, segments], 0, task);
  // Equal angles, rather than equal steps on the cube, give quads of nearly one size.
  let positions: Float64Array = cube.positions.map((value) => Math.tan((value * Math.PI) / 4));
  const setLengths = (lengthOf: (vertex: number) => number): void => {
    const moved = new Float64Array(positions.length);
    for (let vertex = 0; vertex < vertexCountOf(cube); vertex++) {
      moved.set(scale(unit(pointAt(positions, vertex)) as Vector, lengthOf(vertex)), 3 * vertex);
    }
    positions = moved;
  };
  setLengths(() => 1);
  for (let pass = 0; pass < SPHERE_PASSES; pass++) {
    task.step('Rounding', pass / SPHERE_PASSES);
    const surface = limitSurfaceOf(withPositions(cube, positions));
    setLengths((vertex) => length(pointAt(positions, vertex)) / length(surface.limitOfVertex(vertex)));
  }
  return scaleCage(withPositions(cube, positions), [radius, radius, radius], {}, task);
}

function assertPositive(name: string, ...values: number[]): void {
  if (values.some((value) => value <= 0)) throw new InputError('out-of-range', `'${name}' must be more than 0.`);
}
