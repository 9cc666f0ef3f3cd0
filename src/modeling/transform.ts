import { type Cage, withPositions } from '../mesh/cage';
import { assertPositions } from '../mesh/validate';
import { centerOf } from '../numerics/directions';
import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { add, pointAt, subtract, type Vector, ZERO } from '../numerics/vector';
import { movedCurves } from './carried-curves';
import { Draft, reversed } from './draft';
import { type Motion, rotationOf } from './rotation';

export interface Scope {
  /** Without it, all. */
  readonly vertices?: readonly number[];
  /** The point that stays put. Without it, the mean of `vertices` if they are given, or else the origin. */
  readonly about?: Vector;
}

export function translate(cage: Cage, by: Vector, vertices?: readonly number[]): Cage {
  return move(cage, (point) => add(point, by), { vertices, about: ZERO });
}

export function rotate(cage: Cage, axis: Vector, degrees: number, scope: Scope = {}): Cage {
  return move(cage, rotationOf(axis, degrees), scope);
}

/** A whole cage that the factors turn inside out is wound again. */
export function scaleCage(cage: Cage, factors: Vector, scope: Scope, task: Task): Cage {
  if (!scope.vertices && factors.includes(0)) {
    throw new InputError('out-of-range', 'A factor of 0 would flatten the whole cage.');
  }
  const scaled = move(cage, ([x, y, z]) => [x * factors[0], y * factors[1], z * factors[2]], scope, factors);
  const isReflection = factors.filter((factor) => factor < 0).length % 2 === 1;
  return isReflection && !scope.vertices ? flip(scaled, task) : scaled;
}

/** Reverses every face. */
export function flip(cage: Cage, task: Task): Cage {
  const draft = Draft.of(cage, 0, task);
  draft.faces.forEach((face, index) => (draft.faces[index] = face && reversed(face)));
  return draft.finish();
}

function move(cage: Cage, motion: Motion, { vertices, about }: Scope, factors?: Vector): Cage {
  const pivot = about ?? (vertices?.length ? centerOf(vertices.map((v) => pointAt(cage.positions, v))) : ZERO);
  const positions = cage.positions.slice();
  for (let i = 0; i < (vertices?.length ?? positions.length / 3); i++) {
    const vertex = vertices ? vertices[i] : i;
    positions.set(add(pivot, motion(subtract(pointAt(cage.positions, vertex), pivot))), 3 * vertex);
  }
  assertPositions(cage, positions);
  const curves = movedCurves(cage, { motion, about: pivot, factors }, vertices);
  return curves ? { ...cage, positions, curves } : withPositions(cage, positions);
}
