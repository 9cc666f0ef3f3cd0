import type { Cage } from '../../mesh/cage';
import { descendantOffsets } from '../../subdivision/subdivide';
import type { Warning } from '../fit';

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
