import { type Cage, faceCountOf } from '../../mesh/cage';
import { resolveTags } from '../../mesh/tags';
import { dot } from '../../numerics/vector';
import { limitSurfaceOf } from '../../subdivision/limit-surface';
import { descendantOffsets } from '../../subdivision/subdivide';
import { sampleGrid } from '../../surface/cell';
import type { SurfacePoint } from '../../surface/surface';
import type { Warning } from '../fit';

/** The cosine of 120°. A surface that only bulges turns by less. */
const OPPOSED = -0.5;

/** True if a derivative on a face has turned round, between two cages with the same faces. */
export function runsBackwards(reference: Cage, fitted: Cage, face: number): boolean {
  return holdsSomewhere(reference, fitted, face, (a, b) => dot(a.du, b.du) < 0 || dot(a.dv, b.dv) < 0);
}

/** The faces on which the normal has turned round. Only those with a reversed edge are evaluated, which is far quicker. */
export function overturnedFaces(reference: Cage, fitted: Cage): number[] {
  const { faceOffsets, faceVertices, positions: before } = reference;
  const after = fitted.positions;
  const hasReversedEdge = (face: number): boolean =>
    faceVertices.subarray(faceOffsets[face], faceOffsets[face + 1]).some((from, corner, all) => {
      const [a, b] = [3 * from, 3 * all[(corner + 1) % all.length]];
      let product = 0;
      for (let k = 0; k < 3; k++) product += (before[b + k] - before[a + k]) * (after[b + k] - after[a + k]);
      return product < 0;
    });
  return Array.from({ length: faceCountOf(reference) }, (_, face) => face).filter(
    (face) =>
      hasReversedEdge(face) && holdsSomewhere(reference, fitted, face, (a, b) => dot(a.normal, b.normal) < OPPOSED),
  );
}

function holdsSomewhere(
  reference: Cage,
  fitted: Cage,
  face: number,
  test: (before: SurfacePoint, after: SurfacePoint) => boolean,
): boolean {
  if (resolveTags(reference).hidden[face]) return false;
  const [before, after] = [reference, fitted].map(limitSurfaceOf);
  const patch = before.patchOf(face);
  return sampleGrid(before.patch(patch).domain, 2).some(([u, v]) =>
    test(before.evaluate(patch, u, v), after.evaluate(patch, u, v)),
  );
}

/**
 * Names the faces of `cage` on which a result doubles back.
 * @param fineFaces faces of the cage after `steps` of subdivision, in ascending order
 */
export function foldWarnings(cage: Cage, steps: number, fineFaces: readonly number[], advice: string): Warning[] {
  const offsets = descendantOffsets(cage, steps);
  const faces = new Set<number>();
  let face = 0;
  for (const fineFace of fineFaces) {
    while (offsets[face + 1] <= fineFace) face++;
    faces.add(face);
  }
  if (faces.size === 0) return [];
  const [first] = faces;
  const where = `face ${first}${faces.size > 1 ? ` and ${faces.size - 1} more` : ''}`;
  return [{ code: 'folded-surface', message: `The surface runs backwards on ${where}, and may fold there. ${advice}` }];
}
