import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

export type DenseRows = readonly Float64Array[];

export interface Root {
  readonly real: number;
  readonly imaginary: number;
  readonly multiplicity: number;
}

/** Rounding scatters a defective root by up to this much. The mean of the scattered values is accurate again. */
const SCATTER = 3e-5;
const SAME_ROOT = 1e-10;
const NEGLIGIBLE_PIVOT = 1e-8;

/** The distinct eigenvalues of a square matrix with entries of about unit size. */
export function eigenvaluesOf(rows: DenseRows): Root[] {
  // The matrix is block triangular over its components, which keeps their roots from disturbing one another.
  const roots = componentsOf(rows).flatMap((members) => {
    const block = members.map((row) => members.map((column) => rows[row][column]));
    if (members.length === 1) return [{ real: block[0][0], imaginary: 0, multiplicity: 1 }];
    const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(new Matrix(block));
    const found = realEigenvalues.map((real, k) => ({ real, imaginary: imaginaryEigenvalues[k], multiplicity: 1 }));
    return merged(found, SCATTER);
  });
  return merged(roots, SAME_ROOT);
}

function merged(roots: readonly Root[], reach: number): Root[] {
  let clusters: Root[][] = [];
  for (const root of roots) {
    const isNear = (cluster: Root[]): boolean =>
      cluster.some(({ real, imaginary }) => Math.hypot(real - root.real, imaginary - root.imaginary) < reach);
    clusters = [...clusters.filter((cluster) => !isNear(cluster)), [root, ...clusters.filter(isNear).flat()]];
  }
  return clusters.map((cluster) => {
    const multiplicity = cluster.reduce((sum, root) => sum + root.multiplicity, 0);
    const meanOf = (part: 'real' | 'imaginary'): number => {
      const mean = cluster.reduce((sum, root) => sum + root[part] * root.multiplicity, 0) / multiplicity;
      return Math.abs(mean) < SAME_ROOT ? 0 : mean;
    };
    return { real: meanOf('real'), imaginary: meanOf('imaginary'), multiplicity };
  });
}

/** The strongly connected components of the graph of the entries that are not zero (Tarjan 1972). */
function componentsOf(rows: DenseRows): number[][] {
  const components: number[][] = [];
  const lowest = new Float64Array(rows.length).fill(-1);
  const stack: number[] = [];
  const visit = (row: number): void => {
    const depth = (lowest[row] = stack.push(row) - 1);
    for (let column = 0; column < rows.length; column++) {
      if (rows[row][column] === 0) continue;
      if (lowest[column] < 0) visit(column);
      lowest[row] = Math.min(lowest[row], lowest[column]);
    }
    if (lowest[row] < depth) return;
    const members = stack.splice(depth);
    for (const member of members) lowest[member] = Infinity;
    components.push(members);
  };
  for (let row = 0; row < rows.length; row++) if (lowest[row] < 0) visit(row);
  return components;
}

/** A basis of the eigenvectors of a real eigenvalue, by elimination with complete pivoting. */
export function eigenvectorsOf(matrix: DenseRows, eigenvalue: number): Float64Array[] {
  const rows = matrix.map((row, index) => row.map((entry, column) => (column === index ? entry - eigenvalue : entry)));
  const largestIn = (row: Float64Array): number => {
    let best = 0;
    for (let column = 1; column < row.length; column++) if (Math.abs(row[column]) > Math.abs(row[best])) best = column;
    return best;
  };
  const waiting = new Map(rows.map((row) => [row, largestIn(row)]));
  const pivots: [row: Float64Array, column: number][] = [];
  while (waiting.size > 0) {
    const [pivotRow, pivot] = [...waiting].reduce((a, b) => (Math.abs(b[0][b[1]]) > Math.abs(a[0][a[1]]) ? b : a));
    if (Math.abs(pivotRow[pivot]) < NEGLIGIBLE_PIVOT) break;
    waiting.delete(pivotRow);
    pivots.unshift([pivotRow, pivot]);
    for (const row of waiting.keys()) {
      const factor = row[pivot] / pivotRow[pivot];
      if (factor === 0) continue;
      for (let column = 0; column < row.length; column++) row[column] -= factor * pivotRow[column];
      row[pivot] = 0;
      waiting.set(row, largestIn(row));
    }
  }
  const bound = new Set(pivots.map(([, column]) => column));
  return [...rows.keys()]
    .filter((column) => !bound.has(column))
    .map((free) => {
      const vector = new Float64Array(rows.length);
      vector[free] = 1;
      for (const [row, pivot] of pivots)
        vector[pivot] = -row.reduce((sum, entry, column) => sum + entry * vector[column], 0) / row[pivot];
      return vector;
    });
}
