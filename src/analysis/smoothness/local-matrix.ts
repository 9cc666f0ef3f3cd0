import type { DenseRows } from '../../numerics/eigenvalues';
import { InputError } from '../../numerics/input-error';
import type { Task } from '../../numerics/task';
import { axisOf, fromAxes } from '../../numerics/vector';
import type { Disc } from './disc';
import { isRound, siteText } from './site';

/** The subdivision matrix on a subspace that it keeps: the whole neighbourhood, or the waves of one frequency. */
export interface Block {
  readonly rows: DenseRows;
  readonly frequency?: number;
  /** True when the block has a half for the cosines and then one for the sines, so that each eigenvalue comes twice. */
  readonly isPaired: boolean;
  /** A vector of the block as a value for each vertex of the disc, 0 outside the neighbourhood. */
  spread(vector: Float64Array): Float64Array;
}

export interface LocalMatrix {
  /** The rings that decide the surface round the centre. What lies further out is forgotten after a few steps. */
  readonly rings: number;
  readonly size: number;
  readonly hasNegativeWeights: boolean;
  readonly blocks: readonly Block[];
}

/** A weight below this is what rounding left of a 0. */
const NOISE = 1e-13;

/** Reads the matrix off the refinement, by subdividing unit vectors. */
export function localMatrixOf(disc: Disc, task: Task): LocalMatrix {
  const { places } = disc;
  const rings = ringsOf(disc);
  const members = [...places.keys()].filter(
    (vertex) => places[vertex].ring <= rings && disc.isAnalysed(places[vertex]),
  );
  const splits = isRound(disc.site) && turnsWithDisc(disc, members);
  const probed = splits ? members.filter((vertex) => places[vertex].sector === 0) : members;
  const columns: Float64Array[] = [];
  for (let first = 0; first < probed.length; first += 3) {
    task.step('Reading the matrix', first / probed.length);
    const vertices = probed.slice(first, first + 3);
    const units = vertices.map((vertex) => Float64Array.from(places, (_, other) => Number(other === vertex)));
    columns.push(...stepEach(disc, units).map((column) => column.map(withoutNoise)));
  }
  return {
    rings,
    size: members.length,
    hasNegativeWeights: columns.some((column) => members.some((vertex) => column[vertex] < 0)),
    blocks: splits ? frequencyBlocks(disc, probed, columns, task) : [wholeBlock(disc, members, columns)],
  };
}

/** One step of up to three functions on the disc's vertices. */
export function stepEach(disc: Disc, functions: readonly Float64Array[]): Float64Array[] {
  const stepped = disc.step(fromAxes((axis) => functions[axis] ?? functions[0]));
  return functions.map((_, axis) => axisOf(stepped, axis));
}

function withoutNoise(weight: number): number {
  return Math.abs(weight) < NOISE ? 0 : weight;
}

/** Values without any pattern that a rule could cancel. */
function scramble(vertex: number): number {
  return 2 + Math.sin(vertex * vertex);
}

/** The outermost ring that a step does not make from the rings inside it alone. */
function ringsOf(disc: Disc): number {
  const { places } = disc;
  const candidates = [5, 4, 3];
  const outside = candidates.map((ring) =>
    Float64Array.from(places, (place, vertex) =>
      place.ring >= ring || !disc.isAnalysed(place) ? scramble(vertex) : 0,
    ),
  );
  const stepped = stepEach(disc, outside);
  const rings = candidates.find((ring, k) =>
    places.some(
      (place, vertex) => place.ring <= ring && disc.isAnalysed(place) && Math.abs(stepped[k][vertex]) > NOISE,
    ),
  );
  if (rings !== candidates[0]) return rings ?? 2;
  const cause = 'its rules reach too far, or across the crease';
  throw new InputError('cannot-analyse', `Cannot analyse ${siteText(disc.site)} under ${disc.cage.scheme}: ${cause}.`);
}

/** True when turning the points by one sector turns the result likewise. */
function turnsWithDisc(disc: Disc, members: readonly number[]): boolean {
  const next = disc.places.map(({ sector, i, j }) => disc.vertex(sector + 1, i, j));
  const [plain, turned] = stepEach(disc, [Float64Array.from(next.keys(), scramble), Float64Array.from(next, scramble)]);
  return members.every((vertex) => Math.abs(turned[vertex] - plain[next[vertex]]) < 1e-10);
}

function wholeBlock({ places }: Disc, members: readonly number[], columns: readonly Float64Array[]): Block {
  return {
    rows: members.map((vertex) => Float64Array.from(columns, (column) => column[vertex])),
    isPaired: false,
    spread(vector) {
      const values = new Float64Array(places.length);
      members.forEach((vertex, k) => (values[vertex] = vector[k]));
      return values;
    },
  };
}

/**
 * The discrete Fourier transform round the centre. The vector (p, q) of a paired block is the wave p cos(a) - q sin(a),
 * where the angle a grows by the same amount from each sector to the next.
 *
 * @param probed the vertices of sector 0, which `columns` belong to
 */
function frequencyBlocks(disc: Disc, probed: readonly number[], columns: readonly Float64Array[], task: Task): Block[] {
  const { places, sectors } = disc;
  // Only frequency 0 moves the centre.
  const hasCentre = !disc.isDual;
  const copiesOf = probed.map((vertex) => {
    const { i, j } = places[vertex];
    return Array.from({ length: sectors }, (_, sector) => disc.vertex(sector, i, j));
  });
  const entries = columns.flatMap((values, column) =>
    copiesOf.flatMap((copies, row) =>
      copies.flatMap((vertex, sector) => (values[vertex] === 0 ? [] : { row, column, sector, weight: values[vertex] })),
    ),
  );
  return Array.from({ length: Math.floor(sectors / 2) + 1 }, (_, frequency): Block => {
    task.step('Splitting by frequency', (2 * frequency) / sectors);
    const skipped = Number(hasCentre && frequency > 0);
    const size = probed.length - skipped;
    const isPaired = frequency > 0 && 2 * frequency < sectors;
    const angleAt = (sector: number): number => (2 * Math.PI * ((frequency * sector) % sectors)) / sectors;
    const rows = Array.from({ length: isPaired ? 2 * size : size }, () => new Float64Array(isPaired ? 2 * size : size));
    for (const entry of entries) {
      const [row, column] = [entry.row - skipped, entry.column - skipped];
      // The centre is the same vertex in every sector, and must count once.
      if (row < 0 || column < 0 || (hasCentre && entry.column === 0 && entry.sector > 0)) continue;
      const [cosine, sine] = [Math.cos(angleAt(entry.sector)), Math.sin(angleAt(entry.sector))];
      rows[row][column] += entry.weight * cosine;
      if (!isPaired) continue;
      rows[row + size][column + size] += entry.weight * cosine;
      rows[row][column + size] += entry.weight * sine;
      rows[row + size][column] -= entry.weight * sine;
    }
    const spread = (vector: Float64Array): Float64Array => {
      const values = new Float64Array(places.length);
      copiesOf.slice(skipped).forEach((copies, k) => {
        const [p, q] = [vector[k], isPaired ? vector[k + size] : 0];
        copies.forEach((vertex, at) => (values[vertex] = p * Math.cos(angleAt(at)) - q * Math.sin(angleAt(at))));
      });
      return values;
    };
    return { rows: rows.map((row) => row.map(withoutNoise)), frequency, isPaired, spread };
  });
}
