import type { SchemeChoice } from '../../mesh/scheme-options';
import { regularValenceOf } from '../../mesh/scheme-traits';
import { Disc } from './disc';
import { stepEach } from './local-matrix';
import type { Direction, MaskRows } from './masks';

/** The first edges of the sectors in one half of the regular grid. The other half is opposite. */
const SPOKES: Record<Disc['domain'], readonly Direction[]> = {
  quad: [
    [1, 0],
    [0, 1],
  ],
  triangle: [
    [1, 0],
    [1, 1],
    [0, 1],
  ],
};

/** The scheme's mask on a regular grid: what one step of the real refinement makes of a single 1. */
export function regularMaskOf(choice: SchemeChoice): MaskRows {
  const disc = new Disc(choice, { kind: 'smooth', valence: regularValenceOf(choice) });
  const spokes = [...SPOKES[disc.domain], ...SPOKES[disc.domain].map(([x, y]) => [-x, -y])];
  const [weights] = stepEach(disc, [Float64Array.from(disc.places, (_, vertex) => Number(vertex === 0))]);
  const shift = disc.isDual ? 1 / 2 : 0;
  const taps = disc.places.flatMap(({ sector, i, j }, vertex) => {
    const [first, second] = [spokes[sector], spokes[(sector + 1) % spokes.length]];
    const [x, y] = [0, 1].map((axis) => (i + shift) * first[axis] + (j + shift) * second[axis]);
    return Math.abs(weights[vertex]) < 1e-13 ? [] : { x, y, weight: weights[vertex] };
  });
  const [xs, ys] = [taps.map(({ x }) => x), taps.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs), Math.min(...ys)];
  const rows = Array.from({ length: Math.max(...ys) - top + 1 }, () => Array(Math.max(...xs) - left + 1).fill(0));
  for (const { x, y, weight } of taps) rows[y - top][x - left] = weight;
  return rows;
}
