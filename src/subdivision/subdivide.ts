import { type Cage, faceCountOf } from '../mesh/cage';
import { formatCount, LIMITS } from '../mesh/limits';
import { assertCageSize, assertUsable } from '../mesh/validate';
import { InputError } from '../numerics/input-error';
import { type Task, UNWATCHED } from '../numerics/task';
import { familyOf } from './families';
import { descendantOffsets } from './subdivide-primal';

export { descendantOffsets };

export function assertLevel(level: number, sizeAtLevel: string): void {
  if (!Number.isInteger(level) || level < 0) {
    throw new InputError('bad-level', `The level must be a whole number from 0 up, not ${level}.`);
  }
  if (level > LIMITS.level) {
    throw new InputError(
      'too-large',
      `Level ${level} would have ${sizeAtLevel}; the highest level is ${LIMITS.level}.`,
    );
  }
}

/**
 * The control cage after some uniform steps. It has the same limit surface, unless `changeBySubdividing` says otherwise.
 * Tags, groups and UVs carry over. So do the vertices with their numbers and names, unless the scheme cuts them off.
 */
export function subdivide(cage: Cage, levels: number, task: Task = UNWATCHED): Cage {
  assertUsable(cage);
  // A dual scheme makes about as many.
  const faceCount = descendantOffsets(cage, 1)[faceCountOf(cage)] * 4 ** (levels - 1);
  assertLevel(levels, `${formatCount(faceCount)} faces`);
  if (levels === 0) return cage;
  assertCageSize(`After ${levels} steps the cage would have`, faceCount, 0);
  return familyOf(cage).subdivide(cage, levels, task);
}

/** Why the subdivided cage has another surface, as a sentence, if it has. */
export function changeBySubdividing(cage: Cage): string | undefined {
  return familyOf(cage).changeBySubdividing(cage);
}
