import { grown } from './grow';
import { type Task, UNWATCHED } from './task';

/** Compressed rows: row r has the entries `offsets[r] .. offsets[r + 1]`, in no particular order. */
export interface SparseMatrix {
  readonly rowCount: number;
  readonly columnCount: number;
  readonly offsets: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

/** Builds a matrix row by row. Entries for the same place are summed. */
export class SparseBuilder {
  private readonly offsets = [0];
  private columns = new Int32Array(64);
  private values = new Float64Array(64);
  private size = 0;
  private readonly placeOf: Int32Array;

  constructor(private readonly columnCount: number) {
    this.placeOf = new Int32Array(columnCount).fill(-1);
  }

  add(column: number, value: number): void {
    if (this.placeOf[column] >= this.offsets[this.offsets.length - 1]) {
      this.values[this.placeOf[column]] += value;
      return;
    }
    if (this.size === this.columns.length) {
      this.columns = grown(this.columns, this.size + 1);
      this.values = grown(this.values, this.size + 1);
    }
    this.columns[this.size] = column;
    this.values[this.size] = value;
    this.placeOf[column] = this.size++;
  }

  endRow(): void {
    this.offsets.push(this.size);
  }

  build(): SparseMatrix {
    return {
      rowCount: this.offsets.length - 1,
      columnCount: this.columnCount,
      offsets: Int32Array.from(this.offsets),
      columns: this.columns.slice(0, this.size),
      values: this.values.slice(0, this.size),
    };
  }
}

export interface SparseRow {
  readonly columns: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

export function fromRows(rows: Iterable<SparseRow>, columnCount: number): SparseMatrix {
  const builder = new SparseBuilder(columnCount);
  for (const { columns, values } of rows) {
    for (let i = 0; i < columns.length; i++) if (values[i] !== 0) builder.add(columns[i], values[i]);
    builder.endRow();
  }
  return builder.build();
}

/** The identity times `factor`. */
export function identityOf(size: number, factor = 1): SparseMatrix {
  const offsets = new Int32Array(size + 1).map((_, row) => row);
  const values = new Float64Array(size).fill(factor);
  return { rowCount: size, columnCount: size, offsets, columns: offsets.subarray(0, size), values };
}

export function rowsOf({ rowCount, offsets, columns, values }: SparseMatrix): SparseRow[] {
  return Array.from({ length: rowCount }, (_, row) => ({
    columns: columns.subarray(offsets[row], offsets[row + 1]),
    values: values.subarray(offsets[row], offsets[row + 1]),
  }));
}

export function transpose(matrix: SparseMatrix): SparseMatrix {
  const offsets = new Int32Array(matrix.columnCount + 2);
  for (const column of matrix.columns) offsets[column + 2]++;
  for (let column = 0; column < matrix.columnCount; column++) offsets[column + 2] += offsets[column + 1];
  const columns = new Int32Array(matrix.columns.length);
  const values = new Float64Array(matrix.columns.length);
  for (let row = 0; row < matrix.rowCount; row++) {
    for (let at = matrix.offsets[row]; at < matrix.offsets[row + 1]; at++) {
      const to = offsets[matrix.columns[at] + 1]++;
      columns[to] = row;
      values[to] = matrix.values[at];
    }
  }
  return {
    rowCount: matrix.columnCount,
    columnCount: matrix.rowCount,
    offsets: offsets.subarray(0, -1),
    columns,
    values,
  };
}

export function times({ rowCount, offsets, columns, values }: SparseMatrix, x: Float64Array): Float64Array {
  const product = new Float64Array(rowCount);
  for (let row = 0; row < rowCount; row++) {
    let sum = 0;
    for (let at = offsets[row]; at < offsets[row + 1]; at++) sum += values[at] * x[columns[at]];
    product[row] = sum;
  }
  return product;
}

/** A dense square matrix, row by row, that belongs at the rows and columns `indices` of a larger one. */
export interface Block {
  readonly indices: ArrayLike<number>;
  readonly values: Float64Array;
}

export function sumOfBlocks(blocks: readonly Block[], size: number, task: Task = UNWATCHED): SparseMatrix {
  // Row i of `uses` lists the blocks that hold index i. Each value is where they hold it.
  const offsets = new Int32Array(blocks.length + 1);
  blocks.forEach(({ indices }, block) => (offsets[block + 1] = offsets[block] + indices.length));
  const columns = new Int32Array(offsets[blocks.length]);
  const places = new Float64Array(columns.length);
  blocks.forEach(({ indices }, block) => {
    columns.set(indices, offsets[block]);
    for (let place = 0; place < indices.length; place++) places[offsets[block] + place] = place;
  });
  const uses = transpose({ rowCount: blocks.length, columnCount: size, offsets, columns, values: places });

  const builder = new SparseBuilder(size);
  for (let row = 0; row < size; row++) {
    if (row % 256 === 0) task.step('Setting up the equations', row / size);
    for (let use = uses.offsets[row]; use < uses.offsets[row + 1]; use++) {
      const { indices, values } = blocks[uses.columns[use]];
      const start = uses.values[use] * indices.length;
      for (let k = 0; k < indices.length; k++) if (values[start + k] !== 0) builder.add(indices[k], values[start + k]);
    }
    builder.endRow();
  }
  return builder.build();
}

/** The matrix that applies `matrix` to each of x, y and z of flat points. */
export function onEachAxis(matrix: SparseMatrix): SparseMatrix {
  const builder = new SparseBuilder(3 * matrix.columnCount);
  for (let row = 0; row < 3 * matrix.rowCount; row++) {
    const source = Math.floor(row / 3);
    for (let at = matrix.offsets[source]; at < matrix.offsets[source + 1]; at++) {
      builder.add(3 * matrix.columns[at] + (row % 3), matrix.values[at]);
    }
    builder.endRow();
  }
  return builder.build();
}

export function dotProduct(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Adds `factor` times `x` to `sum`. */
export function addScaled(sum: Float64Array, x: Float64Array, factor: number): void {
  for (let i = 0; i < sum.length; i++) sum[i] += factor * x[i];
}
