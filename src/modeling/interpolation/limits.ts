import { type Cage, faceCountOf } from '../../mesh/cage';
import { formatCount } from '../../mesh/limits';
import { InputError } from '../../numerics/input-error';
import { descendantOffsets } from '../../subdivision/subdivide';

/** The most faces that each method solves for, after its steps of subdivision. docs/fitting.md lists them. */
export const MOST_FACES = {
  fair: 250_000,
  /** Normals and tangents triple the size of the one system. */
  fairWithDirections: 60_000,
  similar: 100_000,
  exact: 500_000,
  dooSabin: 500_000,
  stretched: 1_000_000,
} as const;

export function faceCountAfter(cage: Cage, steps: number): number {
  return steps === 0 ? faceCountOf(cage) : descendantOffsets(cage, 1)[faceCountOf(cage)] * 4 ** (steps - 1);
}

/** @param work begins the message, as in "The method fair" */
export function assertFaceCount(work: string, count: number, most: number, advice: string): void {
  if (count <= most) return;
  const size = `would work on ${formatCount(count)} faces; the limit is ${formatCount(most)}`;
  throw new InputError('too-large', `${work} ${size}. ${advice}`);
}
