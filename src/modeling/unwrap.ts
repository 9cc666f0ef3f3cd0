import { type Cage, faceCountOf } from '../mesh/cage';
import { incidenceOf } from '../mesh/incidence';
import { type CageTopology, nextCorner, previousCorner, topologyOf, turnLeft } from '../mesh/topology';
import { needsTriangles, traitsOf } from '../mesh/scheme-traits';
import { assertUsable } from '../mesh/validate';
import { InputError } from '../numerics/input-error';
import { type Task, UNWATCHED } from '../numerics/task';
import { distance, pointAt } from '../numerics/vector';
import { subdivide } from '../subdivision/subdivide';

/** A rectangle of quads, row by row. Each is given by its lower left corner. */
export type Block = number[][];

/** The space left round each block, as a fraction of the side of an average one. */
const MARGIN = 0.04;

/**
 * Gives a cage UVs by regular division (Cheng 2007, section 2.8): its quads are split into rectangular blocks, and each
 * block is mapped to a rectangle of the unit square through the patches' parameters. Other faces take a step first.
 */
export function unwrap(original: Cage, task: Task = UNWATCHED): { cage: Cage; blocks: Block[] } {
  assertUsable(original);
  if (needsTriangles(original))
    throw new InputError('wrong-scheme', `Unwrapping needs quads, which the scheme ${original.scheme} never makes.`);
  if (traitsOf(original).dual && topologyOf(original).faceSize !== 4) {
    const message = `Unwrapping needs a cage of quads alone, and no step of the scheme ${original.scheme} makes one of this.`;
    throw new InputError('wrong-scheme', message);
  }
  const cage = topologyOf(original).faceSize === 4 ? original : subdivide({ ...original, uvs: undefined }, 1, task);
  const topology = topologyOf(cage);
  const blocks = blocksOf(topology, traceLines(topology), task);
  const grids = blocks.map((block) => gridOf(cage, block));
  const { origins, extent } = pack(
    grids.map(({ columns, rows }) => [columns[columns.length - 1], rows[rows.length - 1]]),
  );

  const coordinates: number[] = [];
  const indices = new Int32Array(4 * faceCountOf(cage));
  blocks.forEach((block, k) => {
    const { columns, rows } = grids[k];
    const first = coordinates.length / 2;
    for (const v of rows)
      for (const u of columns) coordinates.push((origins[k][0] + u) / extent, (origins[k][1] + v) / extent);
    block.forEach((row, j) =>
      row.forEach((origin, i) => {
        const at = first + j * columns.length + i;
        [at, at + 1, at + 1 + columns.length, at + columns.length].forEach(
          (uv, turns) => (indices[turned(origin, turns)] = uv),
        );
      }),
    );
  });
  return {
    cage: { ...cage, uvs: { coordinates: Float64Array.from(coordinates), indices }, uvInterpolation: 'all' },
    blocks,
  };
}

function turned(corner: number, turns: number): number {
  return (corner & ~3) | ((corner + turns) & 3);
}

/** Lines leave every irregular vertex along all its edges at the same pace, and stop where they meet one. */
function traceLines(topology: CageTopology): Uint8Array {
  const { cornerVertex, cornerEdge, twin } = topology;
  const { faces, openEdges, nonManifold } = incidenceOf(topology);
  const isIrregular = (v: number): boolean =>
    nonManifold[v] === 1 || (openEdges[v] > 0 ? faces[v] > 2 : faces[v] !== 4);
  const isReached = Uint8Array.from(faces, (_, v) => Number(isIrregular(v) || openEdges[v] > 0));
  const isTraced = new Uint8Array(topology.edgeCount);
  const heads = [...cornerVertex.keys()].filter((corner) => twin[corner] >= 0 && isIrregular(cornerVertex[corner]));
  for (const corner of heads) {
    isTraced[cornerEdge[corner]] = 1;
    const ahead = nextCorner(topology, corner);
    if (isReached[cornerVertex[ahead]]) continue;
    isReached[cornerVertex[ahead]] = 1;
    heads.push(turnLeft(topology, turnLeft(topology, twin[corner])));
  }
  return isTraced;
}

/** Grows each block as far as the lines allow. A closed band ends where it meets itself. */
function blocksOf(topology: CageTopology, isTraced: Uint8Array, task: Task): Block[] {
  const isTaken = new Uint8Array(topology.faceCount);
  /** The lower left corner of the next quad beyond a side, if that is still free. */
  const beyond = (origin: number, side: number): number => {
    const other = topology.twin[turned(origin, side)];
    return other < 0 || isTraced[topology.cornerEdge[other]] || isTaken[other >> 2] ? -1 : turned(other, 2 - side);
  };
  const take = (origin: number): number => {
    isTaken[origin >> 2] = 1;
    return origin;
  };
  const run = (from: number, side: number): number[] => {
    const found: number[] = [];
    for (let next = beyond(from, side); next >= 0; next = beyond(next, side)) found.push(take(next));
    return found;
  };
  const stack = (from: number[], side: number): number[][] => {
    const rows: number[][] = [];
    for (let row = from; ; rows.push(row)) {
      row = row.map((origin) => beyond(origin, side));
      const isWhole = row.every((origin, i, all) => origin >= 0 && (i === 0 || beyond(all[i - 1], 1) === origin));
      if (!isWhole || new Set(row.map((origin) => origin >> 2)).size < row.length) return rows;
      row.forEach(take);
    }
  };

  const blocks: Block[] = [];
  for (let face = 0; face < topology.faceCount; face++) {
    if (isTaken[face]) continue;
    task.step('Unwrapping', face / topology.faceCount);
    const seed = take(4 * face);
    const row = [...run(seed, 3).reverse(), seed, ...run(seed, 1)];
    blocks.push([...stack(row, 0).reverse(), row, ...stack(row, 2)]);
  }
  return blocks;
}

/** Where a block's grid lines lie, so that each column and row is as wide as its edges are long on average. */
function gridOf(cage: Cage, block: Block): { columns: number[]; rows: number[] } {
  const topology = topologyOf(cage);
  const lengthOf = (corner: number): number =>
    distance(
      pointAt(cage.positions, cage.faceVertices[corner]),
      pointAt(cage.positions, cage.faceVertices[nextCorner(topology, corner)]),
    );
  const mean = (origins: number[]): number =>
    origins.reduce((sum, origin) => sum + lengthOf(origin) + lengthOf(turned(origin, 2)), 0) / (2 * origins.length);
  const summed = (widths: number[]): number[] => {
    let sum = 0;
    return [0, ...widths.map((width) => (sum += width))];
  };
  return {
    columns: summed(block[0].map((_, i) => mean(block.map((row) => row[i])))),
    rows: summed(block.map((row) => mean(row.map((origin) => previousCorner(topology, origin))))),
  };
}

/** Lays rectangles on shelves, the tallest first. They fit in a square whose side is `extent`. */
function pack(sizes: readonly (readonly number[])[]): { origins: number[][]; extent: number } {
  const area = sizes.reduce((sum, [width, height]) => sum + width * height, 0);
  const margin = MARGIN * Math.sqrt(area / sizes.length) || 1;
  const side = Math.sqrt(sizes.reduce((sum, [width, height]) => sum + (width + margin) * (height + margin), 0));
  const order = [...sizes.keys()].sort((a, b) => sizes[b][1] - sizes[a][1]);
  const layouts = [1, 1.1, 1.25, 1.5].map((stretch) => {
    const origins: number[][] = [];
    let [x, y, top, extent] = [margin, margin, margin, 0];
    for (const k of order) {
      const [width, height] = sizes[k];
      if (x > margin && x + width > stretch * side) [x, y] = [margin, top];
      origins[k] = [x, y];
      x += width + margin;
      top = Math.max(top, y + height + margin);
      extent = Math.max(extent, x, top);
    }
    return { origins, extent };
  });
  return layouts.reduce((best, layout) => (layout.extent < best.extent ? layout : best));
}
