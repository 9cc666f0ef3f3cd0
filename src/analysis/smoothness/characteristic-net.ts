import { eigenvectorsOf } from '../../numerics/eigenvalues';
import { magnitudeOf } from '../../numerics/vector';
import type { Disc } from './disc';
import { type LocalMatrix, stepEach } from './local-matrix';
import { isOpen } from './site';
import { isPositive, leadingModes, type Mode, TIE } from './spectrum';

/** The two leading eigenvectors as the coordinates of the disc's vertices. A step only scales this net. */
export interface CharacteristicNet {
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Those of x and of y. */
  readonly eigenvalues: readonly [number, number];
  /** Where each sector is the one before, turned: the angle. */
  readonly turn?: number;
}

/** Each step about doubles the number of rings on which the vectors are right. */
const STEPS_TO_THE_RIM = 4;

/** None unless two real, positive eigenvalues with an eigenvector each stand clear of the rest. */
export function characteristicNetOf(
  disc: Disc,
  { blocks }: LocalMatrix,
  spectrum: readonly Mode[],
): CharacteristicNet | undefined {
  const [first, second, third] = leadingModes(spectrum, 3);
  const block = blocks[first.frequency ?? 0];
  if ([first, second].some((mode) => !isPositive(mode) || mode.defective || mode.real > 1 - TIE)) return undefined;
  if (second.modulus - third.modulus < TIE || (first.frequency !== undefined && !block.isPaired)) return undefined;

  const vectors = [...new Set([first, second])].flatMap(({ real }) => eigenvectorsOf(block.rows, real));
  if (vectors.length !== 2) return undefined;
  if (block.isPaired) {
    // The same wave, a quarter of a period on.
    const [wave, half] = [vectors[0], block.rows.length / 2];
    vectors[1] = wave.map((_, k) => (k < half ? wave[k + half] : -wave[k - half]));
  }
  const eigenvalues = [first.real, second.real];
  let axes = vectors.map(block.spread);
  for (let step = 0; step < STEPS_TO_THE_RIM; step++)
    axes = stepEach(disc, axes).map((axis, k) => axis.map((value) => value / eigenvalues[k]));

  const spokes = Array.from({ length: disc.sectors + Number(isOpen(disc.site)) }, (_, sector) =>
    disc.vertex(sector, Number(!disc.isDual), 0),
  );
  if (block.isPaired) {
    const [a, b] = axes.map((axis) => axis[spokes[0]]);
    const size = a * a + b * b || 1;
    const [x, y] = [mix(axes, a / size, b / size), mix(axes, -b / size, a / size)];
    return { x, y, eigenvalues: [first.real, first.real], turn: (2 * Math.PI * first.frequency!) / disc.sectors };
  }
  if (first === second) axes = aligned(axes, spokes, disc.site.kind === 'corner');
  const shareOfFirst = (axis: Float64Array): number => Math.abs(axis[spokes[0]]) / reachOf(axis, spokes);
  const [along, across] = shareOfFirst(axes[0]) >= shareOfFirst(axes[1]) ? [0, 1] : [1, 0];
  const x = scaled(axes[along], (axes[along][spokes[0]] < 0 ? -1 : 1) / reachOf(axes[along], spokes));
  const area = spokes
    .slice(1)
    .reduce((sum, vertex, k) => sum + x[spokes[k]] * axes[across][vertex] - axes[across][spokes[k]] * x[vertex], 0);
  const y = scaled(axes[across], (area < 0 ? -1 : 1) / reachOf(axes[across], spokes));
  return { x, y, eigenvalues: [eigenvalues[along], eigenvalues[across]] };
}

function mix([first, second]: readonly Float64Array[], a: number, b: number): Float64Array {
  return first.map((value, vertex) => a * value + b * second[vertex]);
}

function scaled(axis: Float64Array, factor: number): Float64Array {
  return axis.map((value) => value * factor);
}

function reachOf(axis: Float64Array, spokes: readonly number[]): number {
  const reach = magnitudeOf(spokes.map((vertex) => axis[vertex]));
  return reach > TIE * magnitudeOf(axis) ? reach : magnitudeOf(axis);
}

/** The basis of a double eigenvalue that lays the first edge along x, and a corner's last edge along y. */
function aligned(axes: readonly Float64Array[], spokes: readonly number[], isCorner: boolean): Float64Array[] {
  const vanishingAt = (vertex: number): Float64Array => mix(axes, -axes[1][vertex], axes[0][vertex]);
  const [a, b] = axes.map((axis) => axis[spokes[0]]);
  if (Math.hypot(a, b) < TIE) return [...axes];
  const [x, y] = [mix(axes, a, b), vanishingAt(spokes[0])];
  const last = spokes[spokes.length - 1];
  if (isCorner && Math.abs(y[last]) > TIE * magnitudeOf(y)) return [vanishingAt(last), y];
  const overlapWithY = (axis: Float64Array): number =>
    spokes.reduce((sum, vertex) => sum + axis[vertex] * y[vertex], 0);
  return [mix([x, y], 1, -overlapWithY(x) / (overlapWithY(y) || 1)), y];
}
