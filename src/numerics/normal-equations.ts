import { SparseBuilder, type SparseMatrix, transpose } from './sparse';

/** K + weight A' A: the energy K with the squares of the rows of A added. Without K, those alone. */
export function plusSquares(energy: SparseMatrix | undefined, rows: SparseMatrix, weight: number): SparseMatrix {
  const uses = transpose(rows);
  const sum = new SparseBuilder(rows.columnCount);
  const addRow = ({ offsets, columns, values }: SparseMatrix, row: number, factor: number): void => {
    for (let at = offsets[row]; at < offsets[row + 1]; at++) sum.add(columns[at], factor * values[at]);
  };
  for (let row = 0; row < rows.columnCount; sum.endRow(), row++) {
    if (energy) addRow(energy, row, 1);
    for (let at = uses.offsets[row]; at < uses.offsets[row + 1]; at++) {
      addRow(rows, uses.columns[at], weight * uses.values[at]);
    }
  }
  return sum.build();
}
