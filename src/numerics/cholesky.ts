import { InputError } from './input-error';
import { nestedDissection } from './ordering';
import type { SparseMatrix } from './sparse';
import type { Task } from './task';

/** Entries of a factor; each takes 8 bytes. */
const MOST_ENTRIES = 500_000_000;

/**
 * A run of columns of the factor with the same rows below the diagonal block. `values` is dense, row by row, with
 * `width` entries for each of `rows`; the first rows are the run's own.
 */
interface Supernode {
  readonly first: number;
  readonly width: number;
  readonly rows: Int32Array;
  values: Float64Array;
}

/** The factor L L' of a sparse symmetric positive definite matrix: supernodal, left-looking (Ng and Peyton 1993). */
export class Cholesky {
  private readonly order: Int32Array;
  private readonly place: Int32Array;
  private readonly supernodes: Supernode[];

  /** @param matrix with both triangles */
  constructor(matrix: SparseMatrix, task: Task) {
    task.step('Ordering the equations', 0);
    this.order = nestedDissection(matrix);
    this.place = new Int32Array(matrix.rowCount);
    this.order.forEach((row, k) => (this.place[row] = k));
    const owner = new Int32Array(matrix.rowCount);
    this.supernodes = this.findSupernodes(matrix, owner, task);
    const entries = this.supernodes.reduce((sum, { width, rows }) => sum + width * rows.length, 0);
    if (entries > MOST_ENTRIES) {
      const needed = `${((8 * entries) / 1e9).toFixed(1)} GB`;
      throw new InputError('too-large', `Solving this would take ${needed}; the limit is 4 GB. Use a smaller cage.`);
    }
    this.factor(matrix, owner, task);
  }

  solve(right: Float64Array): Float64Array {
    const x = permuted(right, this.order);
    for (const { first, width, rows, values } of this.supernodes) {
      for (let i = 0; i < rows.length; i++) {
        let sum = x[rows[i]];
        for (let k = 0, end = Math.min(i, width); k < end; k++) sum -= values[i * width + k] * x[first + k];
        x[rows[i]] = i < width ? sum / values[i * width + i] : sum;
      }
    }
    for (let node = this.supernodes.length - 1; node >= 0; node--) {
      const { first, width, rows, values } = this.supernodes[node];
      for (let i = rows.length - 1; i >= 0; i--) {
        if (i < width) x[rows[i]] /= values[i * width + i];
        const known = x[rows[i]];
        for (let k = 0, end = Math.min(i, width); k < end; k++) x[first + k] -= values[i * width + k] * known;
      }
    }
    return permuted(x, this.place);
  }

  /** A column's rows are its own entries and those of the supernodes whose first row below the diagonal it is. */
  private findSupernodes({ rowCount, offsets, columns }: SparseMatrix, owner: Int32Array, task: Task): Supernode[] {
    const supernodes: Supernode[] = [];
    const children = new Map<number, Int32Array[]>();
    const listedIn = new Int32Array(rowCount).fill(-1);
    const rowsOf = (column: number): ArrayLike<number>[] => [
      columns.slice(offsets[this.order[column]], offsets[this.order[column] + 1]).map((row) => this.place[row]),
      ...(children.get(column) ?? []),
    ];
    for (let first = 0; first < rowCount;) {
      task.step('Ordering the equations', first / rowCount);
      const found = [first];
      listedIn[first] = first;
      let end = first;
      // A further column joins if it adds few rows: some stored zeros cost less than a narrow supernode does.
      for (; end < rowCount && listedIn[end] === first; end++) {
        const before = found.length;
        for (const list of rowsOf(end)) {
          for (let i = 0; i < list.length; i++) {
            if (list[i] <= end || listedIn[list[i]] === first) continue;
            listedIn[list[i]] = first;
            found.push(list[i]);
          }
        }
        if (end > first && (found.length - before) * (end - first) > before) {
          found.length = before;
          break;
        }
        children.delete(end);
      }
      const rows = Int32Array.from(found).sort();
      const width = end - first;
      if (rows.length > width) children.set(rows[width], [...(children.get(rows[width]) ?? []), rows.subarray(width)]);
      owner.fill(supernodes.length, first, end);
      supernodes.push({ first, width, rows, values: new Float64Array(0) });
      first = end;
    }
    return supernodes;
  }

  private factor({ rowCount, offsets, columns, values: entries }: SparseMatrix, owner: Int32Array, task: Task): void {
    const { supernodes, order, place } = this;
    const local = new Int32Array(rowCount);
    // For each supernode, the earlier ones that reach it, each with the first of its rows that does.
    const waiting = supernodes.map((): [Supernode, number][] => []);
    const passOn = (node: Supernode, at: number): void => {
      if (at < node.rows.length) waiting[owner[node.rows[at]]].push([node, at]);
    };
    supernodes.forEach((node, index) => {
      const { first, width, rows } = node;
      const tick = (): void => task.step('Solving', first / rowCount);
      const values = (node.values = new Float64Array(rows.length * width));
      rows.forEach((row, i) => (local[row] = i));
      for (let k = 0; k < width; k++) {
        for (let at = offsets[order[first + k]]; at < offsets[order[first + k] + 1]; at++) {
          if (place[columns[at]] >= first + k) values[local[place[columns[at]]] * width + k] = entries[at];
        }
      }
      for (const [source, start] of waiting[index].splice(0)) {
        tick();
        let end = start;
        while (source.rows[end] < first + width) end++;
        subtractProducts(node, local, source, start, end);
        passOn(source, end);
      }
      factorDense(node, tick);
      passOn(node, width);
    });
  }
}

function permuted(values: Float64Array, order: Int32Array): Float64Array {
  const result = new Float64Array(order.length);
  for (let k = 0; k < order.length; k++) result[k] = values[order[k]];
  return result;
}

/** Takes from `target` the products of all of `source`'s rows from `start` on with its rows `start .. end`. */
function subtractProducts(target: Supernode, local: Int32Array, source: Supernode, start: number, end: number): void {
  const { width, rows, values } = source;
  const into = target.values;
  // Two rows by two, which halves the loads. An odd row out is paired with itself and counted once.
  for (let i = start; i < rows.length; i += 2) {
    const hasPair = i + 1 < rows.length;
    const a = i * width;
    const b = hasPair ? a + width : a;
    const rowA = local[rows[i]] * target.width - target.first;
    const rowB = hasPair ? local[rows[i + 1]] * target.width - target.first : 0;
    for (let j = start; j < end && j <= i; j += 2) {
      const c = j * width;
      const d = j + 1 < end ? c + width : c;
      let ac = 0;
      let ad = 0;
      let bc = 0;
      let bd = 0;
      for (let k = 0; k < width; k++) {
        const fromA = values[a + k];
        const fromB = values[b + k];
        const fromC = values[c + k];
        const fromD = values[d + k];
        ac += fromA * fromC;
        ad += fromA * fromD;
        bc += fromB * fromC;
        bd += fromB * fromD;
      }
      into[rowA + rows[j]] -= ac;
      if (d !== c) into[rowA + rows[j + 1]] -= ad;
      if (hasPair) into[rowB + rows[j]] -= bc;
      if (hasPair && d !== c) into[rowB + rows[j + 1]] -= bd;
    }
  }
}

function factorDense({ width, rows, values }: Supernode, tick: () => void): void {
  for (let i = 0; i < rows.length; i++) {
    if (i % 64 === 0) tick();
    for (let j = 0, end = Math.min(i + 1, width); j < end; j++) {
      let sum = values[i * width + j];
      for (let k = 0; k < j; k++) sum -= values[i * width + k] * values[j * width + k];
      if (j === i && !(sum > 0)) {
        throw new InputError(
          'singular',
          'The conditions leave the shape undetermined. Add points or fix more vertices.',
        );
      }
      values[i * width + j] = j === i ? Math.sqrt(sum) : sum / values[j * width + j];
    }
  }
}
