import type { SparseMatrix } from './sparse';

/** Smaller parts gain nothing from being cut. */
const SMALLEST_PART = 48;

/**
 * An elimination order that keeps a Cholesky factor sparse: nested dissection with separators from breadth-first
 * levels (George and Liu 1978). The pattern must be symmetric. Entry k is the row to eliminate k-th.
 */
export function nestedDissection({ rowCount, offsets, columns }: SparseMatrix): Int32Array {
  const order = new Int32Array(rowCount).map((_, row) => row);
  // A part is a range of `order`; its rows are labelled with the range's start. Placed rows are labelled -1.
  const part = new Int32Array(rowCount);
  const depth = new Int32Array(rowCount);
  const seenIn = new Int32Array(rowCount);
  const queue = new Int32Array(rowCount);
  let search = 0;

  /** Fills `queue` from `at` on with what can be reached in the seed's part, and returns where it ends. */
  function spread(seed: number, at: number): number {
    let end = at;
    queue[end++] = seed;
    seenIn[seed] = search;
    depth[seed] = 0;
    for (let head = at; head < end; head++) {
      const row = queue[head];
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
        const other = columns[entry];
        if (seenIn[other] === search || part[other] !== part[seed]) continue;
        seenIn[other] = search;
        depth[other] = depth[row] + 1;
        queue[end++] = other;
      }
    }
    return end;
  }

  /** The level of the search in `queue` that is thinnest for the balance it gives, or -1. */
  function bestLevel(start: number, end: number): number {
    const counts = new Int32Array(depth[queue[end - 1]] + 1);
    for (let at = start; at < end; at++) counts[depth[queue[at]]]++;
    let best = -1;
    for (let level = 1, before = counts[0], least = Infinity; level < counts.length - 1; before += counts[level++]) {
      const cost = counts[level] / (before * (end - start - before - counts[level]));
      if (cost < least) [best, least] = [level, cost];
    }
    return best;
  }

  function touchesDeeper(row: number): boolean {
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
      if (seenIn[columns[entry]] === search && depth[columns[entry]] > depth[row]) return true;
    }
    return false;
  }

  const pending: [start: number, end: number][] = [[0, rowCount]];
  const addPart = (start: number, rows: ArrayLike<number>): void => {
    order.set(rows, start);
    for (let i = 0; i < rows.length; i++) part[rows[i]] = start;
    pending.push([start, start + rows.length]);
  };
  for (let range = pending.pop(); range; range = pending.pop()) {
    const [start, end] = range;
    if (end - start <= SMALLEST_PART) continue;
    search++;
    const pieces = [start];
    for (let at = start; at < end; at++) {
      if (seenIn[order[at]] !== search) pieces.push(spread(order[at], pieces[pieces.length - 1]));
    }
    if (pieces.length > 2) {
      for (let k = 1; k < pieces.length; k++) addPart(pieces[k - 1], queue.subarray(pieces[k - 1], pieces[k]));
      continue;
    }
    // The last row that a search reaches is far from the middle, so levels from there are many and thin.
    search++;
    spread(queue[end - 1], start);
    const level = bestLevel(start, end);
    if (level < 0) continue;
    const rows = queue.subarray(start, end);
    const separator = rows.filter((row) => depth[row] === level && touchesDeeper(row));
    for (const row of separator) part[row] = -1;
    order.set(separator, end - separator.length);
    addPart(
      start,
      rows.filter((row) => part[row] >= 0),
    );
  }
  return order;
}
