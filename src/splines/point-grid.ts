import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import type { Points } from '../numerics/vector';
import type { CurveSchemeChoice } from './curve';
import { continued, type Cuts, type Line, type Mix, tabulate } from './line';
import { axisOfMask, childrenOf, type MaskAxis, type MaskRows, parentsOf, type Range } from './mask';
import { type SchemedLine, stepLine } from './subdivide-curve';

type Side = Pick<Line, 'count' | 'closed'>;

/** A sheet, a tube or a torus of points, row by row. */
export interface PointGrid {
  /** The points of a row, and those of a column. */
  readonly sides: readonly [Side, Side];
  readonly positions: Points;
}

/** Is told the number of quads that are to come, and throws if they are too many. */
type SizeCheck = (quads: number) => void;

export function quadCountOf(sides: readonly Side[]): number {
  return sides.reduce((product, { count, closed }) => product * (closed ? count : count - 1), 1);
}

/** The tensor product: each step refines the rows by one curve scheme, and then the columns by the other. */
export function refineRowsAndColumns(
  grid: PointGrid,
  schemes: readonly [CurveSchemeChoice, CurveSchemeChoice],
  { levels, cuts }: { levels: number; cuts: Cuts },
  assertSize: SizeCheck,
  task: Task,
): PointGrid {
  let lines = grid.sides.map((side, axis): SchemedLine => ({ ...schemes[axis], ...side }));
  const plan = tabulate(1, levels, () => {
    const steps = lines.map((line, axis) => stepAlong(axis, line, cuts));
    lines = steps.map(({ line }) => line);
    assertSize(quadCountOf(lines));
    return steps;
  });
  return plan.reduce((coarse, [rows, columns], level) => {
    task.step('Subdividing the grid', 4 ** (level - levels));
    return mixAlong(1, mixAlong(0, coarse, rows.mixes), columns.mixes);
  }, grid);
}

function stepAlong(axis: number, line: SchemedLine, cuts: Cuts): ReturnType<typeof stepLine> {
  try {
    return stepLine(line, cuts);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.code, `Along the ${axis === 0 ? 'rows' : 'columns'}: ${error.message}`);
  }
}

function mixAlong(axis: number, { sides, positions }: PointGrid, mixes: readonly Mix[]): PointGrid {
  const side = { count: mixes.length, closed: sides[axis].closed };
  const mixed: PointGrid['sides'] = axis === 0 ? [side, sides[1]] : [sides[0], side];
  const [[oldStep, oldLine], [newStep, newLine]] = [sides, mixed].map(([{ count }]) =>
    axis === 0 ? [3, 3 * count] : [3 * count, 3],
  );
  const result = new Float64Array(3 * mixed[0].count * mixed[1].count);
  mixes.forEach(({ indices, weights }, point) => {
    for (let line = 0; line < sides[1 - axis].count; line++) {
      const to = line * newLine + point * newStep;
      for (let k = 0; k < indices.length; k++) {
        const from = line * oldLine + indices[k] * oldStep;
        for (let c = 0; c < 3; c++) result[to + c] += weights[k] * positions[from + c];
      }
    }
  });
  return { sides: mixed, positions: result };
}

/**
 * Steps of a mask on the lattice (Qu 1990, section 4.3.2). The grid is first continued as far as the result needs.
 * @param mirrored whether an open side goes on as its reflection, or else the result stops short of it
 */
export function refineLattice(
  grid: PointGrid,
  mask: MaskRows,
  { levels, mirrored }: { levels: number; mirrored: boolean },
  assertSize: SizeCheck,
  task: Task,
): PointGrid {
  const columnSums = mask[0].map((_, column) => mask.reduce((sum, row) => sum + row[column], 0));
  const axes = [columnSums, mask.map((row) => row.reduce((sum, weight) => sum + weight))].map(axisOfMask);
  const ranges = [axes.map((axis, k) => finestRange(grid.sides[k], axis, levels, mirrored))];
  const [across, down] = ranges[0].map((range, k) => ({ count: sizeOf(range), closed: grid.sides[k].closed }));
  if (Math.min(across.count, down.count) < 2) {
    throw new InputError('bad-grid', 'The grid is too small for this mask: with free ends, nothing is left of it.');
  }
  assertSize(quadCountOf([across, down]));
  while (ranges.length <= levels) ranges.unshift(ranges[0].map((range, k) => parentsOf(range, axes[k])));

  const [inRow, inColumn] = ranges[0].map((range, k) => tabulate(...range, (i) => continued(i, grid.sides[k])));
  let { positions } = mixAlong(1, mixAlong(0, grid, inRow), inColumn);
  for (let level = 0; level < levels; level++) {
    positions = stepLattice(positions, ranges[level], ranges[level + 1], mask, axes, task);
  }
  return { sides: [across, down], positions };
}

function sizeOf([first, last]: Range): number {
  return last - first + 1;
}

function finestRange({ count, closed }: Side, axis: MaskAxis, levels: number, mirrored: boolean): Range {
  const growth = 2 ** levels;
  if (closed) return [0, count * growth - 1];
  if (Math.abs(axis.shift) > axis.width) throw new InputError('bad-mask', 'The mask is centred outside itself.');
  const start = (growth - 1) * axis.shift;
  if (mirrored) return [Math.floor(start + 1e-9), Math.ceil(start + (count - 1) * growth - 1e-9)];
  let range: Range = [0, count - 1];
  for (let level = 0; level < levels; level++) range = childrenOf(range, axis);
  return range;
}

function stepLattice(
  old: Points,
  [oldColumns, oldRows]: readonly Range[],
  [columns, rows]: readonly Range[],
  mask: MaskRows,
  [across, down]: readonly MaskAxis[],
  task: Task,
): Points {
  const result = new Float64Array(3 * sizeOf(columns) * sizeOf(rows));
  const parents = tabulate(...columns, (column) => parentsOf([column, column], across));
  for (let row = rows[0]; row <= rows[1]; row++) {
    task.step('Subdividing the grid', (row - rows[0]) / sizeOf(rows));
    const [top, bottom] = parentsOf([row, row], down);
    for (let j = top; j <= bottom; j++) {
      const weights = mask[row + down.middle - 2 * j];
      parents.forEach(([left, right], k) => {
        const to = 3 * ((row - rows[0]) * parents.length + k);
        for (let i = left; i <= right; i++) {
          const weight = weights[columns[0] + k + across.middle - 2 * i];
          const from = 3 * ((j - oldRows[0]) * sizeOf(oldColumns) + i - oldColumns[0]);
          for (let c = 0; c < 3; c++) result[to + c] += weight * old[from + c];
        }
      });
    }
  }
  return result;
}
