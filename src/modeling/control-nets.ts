import { type Cage, CAGE_DEFAULTS, packFaces } from '../mesh/cage';
import { topologyOf } from '../mesh/topology';
import { assertUsable } from '../mesh/validate';
import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { diagonalOf, distance, gatherPoints, type Points, type Vector, weightedSum } from '../numerics/vector';
import { subNet, type TriangleNet } from '../splines/bezier-triangle';
import { tabulate } from '../splines/line';
import type { PointGrid } from '../splines/point-grid';
import { assertDraftSize } from './draft';

// Control nets of splines on regular grids, to and from cages.

export const HIGHEST_TRIANGLE_DEGREE = 10;

/** The rows are rings if each ends where it starts, and the columns are if the last row repeats the first. */
export function gridOfRows(rows: readonly (readonly Vector[])[]): PointGrid {
  const width = rows[0]?.length ?? 0;
  const uneven = rows.findIndex((row) => row.length !== width);
  if (uneven >= 0) {
    throw new InputError('bad-grid', `Row ${uneven} is ${rows[uneven].length} long, but row 0 is ${width} long.`);
  }
  if (Math.min(width, rows.length) < 2) throw new InputError('bad-grid', 'A grid needs two rows of two points.');
  const near = 1e-9 * diagonalOf(rows.flat(2));
  const closedRows = width > 3 && rows.every((row) => distance(row[0], row[width - 1]) <= near);
  const closedColumns = rows.length > 3 && rows[0].every((point, i) => distance(point, rows.at(-1)![i]) <= near);
  const kept = (closedColumns ? rows.slice(0, -1) : rows).map((row) => (closedRows ? row.slice(0, -1) : row));
  return {
    sides: [
      { count: kept[0].length, closed: closedRows },
      { count: kept.length, closed: closedColumns },
    ],
    positions: Float64Array.from(kept.flat(2)),
  };
}

/** The rows run along the first edge of the first face. */
export function gridOfCage(cage: Cage): PointGrid {
  const { faceSize, faceCount, twin, cornerVertex } = topologyOf(cage);
  const refusal = (fault: string): InputError =>
    new InputError('not-a-grid', `The cage must be one sheet, tube or torus of quads in rows, but ${fault}.`);
  if (faceSize !== 4) throw refusal('it has other faces');
  const turned = (corner: number, steps: number): number => (corner & ~3) | ((corner + steps) & 3);
  /** The corners that match this one in the faces beyond a side, up to a boundary or once round. */
  const walk = (start: number, side: number): { corners: number[]; closed: boolean } => {
    const corners = [start];
    for (;;) {
      const other = twin[turned(corners[corners.length - 1], side)];
      if (other < 0 || turned(other, 2 - side) === start) return { corners, closed: other >= 0 };
      corners.push(turned(other, 2 - side));
    }
  };
  const origin = [0, 3].reduce((start, side) => {
    const { corners, closed } = walk(start, side);
    return closed ? start : corners[corners.length - 1];
  }, 0);
  const [row, column] = [walk(origin, 1), walk(origin, 2)];
  const [across, down] = [row, column].map(({ corners, closed }) => ({
    count: corners.length + Number(!closed),
    closed,
  }));
  const irregular = refusal('its faces do not line up so');
  if (row.corners.length * column.corners.length !== faceCount) throw irregular;

  const vertices = new Int32Array(across.count * down.count).fill(-1);
  column.corners.forEach((first, j) => {
    const { corners } = walk(first, 1);
    if (corners.length !== row.corners.length) throw irregular;
    corners.forEach((corner, i) =>
      quadAt([across, down], i, j).forEach((at, k) => {
        const vertex = cornerVertex[turned(corner, k)];
        if (vertices[at] >= 0 && vertices[at] !== vertex) throw irregular;
        vertices[at] = vertex;
      }),
    );
  });
  if (new Set(vertices).size < vertices.length) throw irregular;
  return { sides: [across, down], positions: gatherPoints(cage.positions, vertices) };
}

function quadAt([across, down]: PointGrid['sides'], i: number, j: number): number[] {
  const [right, below, above] = [(i + 1) % across.count, j * across.count, ((j + 1) % down.count) * across.count];
  return [below + i, below + right, above + right, above + i];
}

/** @param diagonal 1 cuts each quad into triangles from its first corner, -1 from its second, and 0 leaves it whole */
export function cageOfGrid({ sides, positions }: PointGrid, diagonal: number): Cage {
  const [columns, rows] = sides.map(({ count, closed }) => (closed ? count : count - 1));
  const faces: number[][] = [];
  for (let j = 0; j < rows; j++) {
    for (let i = 0; i < columns; i++) {
      const [a, b, c, d] = quadAt(sides, i, j);
      if (diagonal === 0) faces.push([a, b, c, d]);
      else faces.push([a, b, diagonal > 0 ? c : d], [diagonal > 0 ? a : b, c, d]);
    }
  }
  return flatCage(positions, faces);
}

function flatCage(positions: Points, faces: readonly (readonly number[])[]): Cage {
  const cage: Cage = { ...CAGE_DEFAULTS, scheme: 'bilinear', positions, ...packFaces(faces) };
  assertUsable(cage);
  return cage;
}

const CORNERS: readonly Vector[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/**
 * The joined control nets of the pieces of a Bézier triangle, each quartered `levels` times.
 * @param at where it is first split in three (Qu 1990, section 4.4.1), as weights on its corners
 */
export function subdivideTriangle(net: TriangleNet, levels: number, at: Vector | undefined, task: Task): Cage {
  const degree = net.length - 1;
  assertTriangle(net);
  const sectors = at ? CORNERS.map((corner, k) => [corner, CORNERS[(k + 1) % 3], at]) : [CORNERS];
  const pieces = 2 ** levels;
  const size = degree * pieces;
  assertDraftSize(sectors.length * size * size, 3 * sectors.length * size * size);

  const positions: number[] = [];
  const faces: number[][] = [];
  const vertices = new Map<number, number>();
  sectors.forEach((corners, sector) => {
    const vertexAt = (j: number, k: number, point: Vector): number => {
      // A sector shares its last side with the next, and its apex with both.
      const [owner, column] = !at ? [0, j] : k === size ? [0, 0] : j + k === size ? [(sector + 1) % 3, 0] : [sector, j];
      const key = (owner * (size + 1) + k) * (size + 1) + column;
      if (!vertices.has(key)) vertices.set(key, positions.push(...point) / 3 - 1);
      return vertices.get(key)!;
    };
    const flat = Float64Array.from(corners.flat());
    const placeAt = (j: number, k: number): Vector =>
      weightedSum(flat, [0, 1, 2], [1 - (j + k) / pieces, j / pieces, k / pieces]);
    /** From its corner (j, k), a piece points up for the sign 1, and down for -1. */
    const addPiece = (j: number, k: number, sign: number): void => {
      const rows = subNet(net, [placeAt(j, k), placeAt(j + sign, k), placeAt(j, k + sign)]).map((points, row) =>
        points.map((point, column) => vertexAt(degree * j + sign * column, degree * k + sign * row, point)),
      );
      rows.slice(1).forEach((above, row) =>
        above.forEach((vertex, column) => {
          faces.push([rows[row][column], rows[row][column + 1], vertex]);
          if (column > 0) faces.push([rows[row][column], vertex, above[column - 1]]);
        }),
      );
    };
    for (let k = 0; k < pieces; k++) {
      task.step('Splitting the triangle', (sector + k / pieces) / sectors.length);
      for (let j = 0; j + k < pieces; j++) {
        addPiece(j, k, 1);
        if (j > 0) addPiece(j, k + 1, -1);
      }
    }
  });
  return flatCage(Float64Array.from(positions), faces);
}

function assertTriangle(net: TriangleNet): void {
  if (net.length > HIGHEST_TRIANGLE_DEGREE + 1) {
    const message = `The triangle would have the degree ${net.length - 1}; the limit is ${HIGHEST_TRIANGLE_DEGREE}.`;
    throw new InputError('too-large', message);
  }
  if (net.length < 2) throw new InputError('bad-grid', 'A Bézier triangle needs at least two rows.');
  const wrong = net.findIndex((row, k) => row.length !== net.length - k);
  if (wrong < 0) return;
  const lengths = tabulate(0, net.length - 1, (k) => net.length - k).join(', ');
  throw new InputError('bad-grid', `The rows must have ${lengths} points, but row ${wrong} has ${net[wrong].length}.`);
}
