import { SparseBuilder, type SparseMatrix, type SparseRow, transpose } from './sparse';
import type { Vector } from './vector';

/** K + weight A' A: the energy K with the squares of the rows of A added. Without K, those alone. */
export function plusSquares(energy: SparseMatrix | undefined, rows: SparseMatrix, weight: number): SparseMatrix {
  const uses = transpose(rows);
  const sum = new SparseBuilder(rows.columnCount);
  for (let row = 0; row < rows.columnCount; sum.endRow(), row++) {
    if (energy) addRow(sum, energy, row, 1);
    for (let at = uses.offsets[row]; at < uses.offsets[row + 1]; at++) {
      addRow(sum, rows, uses.columns[at], weight * uses.values[at]);
    }
  }
  return sum.build();
}

/** The sum of matrices of one size, each times its factor. */
export function combination(...terms: (readonly [factor: number, matrix: SparseMatrix])[]): SparseMatrix {
  const { rowCount, columnCount } = terms[0][1];
  const sum = new SparseBuilder(columnCount);
  for (let row = 0; row < rowCount; sum.endRow(), row++) {
    for (const [factor, matrix] of terms) addRow(sum, matrix, row, factor);
  }
  return sum.build();
}

/** A row on x, y and z of the vertices that gives the part along `direction` of what `row` gives. */
export function alongDirection({ columns, values }: SparseRow, direction: Vector): SparseRow {
  const row = { columns: [] as number[], values: [] as number[] };
  for (let k = 0; k < columns.length; k++) {
    row.columns.push(3 * columns[k], 3 * columns[k] + 1, 3 * columns[k] + 2);
    row.values.push(values[k] * direction[0], values[k] * direction[1], values[k] * direction[2]);
  }
  return row;
}

function addRow(sum: SparseBuilder, { offsets, columns, values }: SparseMatrix, row: number, factor: number): void {
  for (let at = offsets[row]; at < offsets[row + 1]; at++) sum.add(columns[at], factor * values[at]);
}
