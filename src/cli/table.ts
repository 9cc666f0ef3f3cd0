/** Labels and values in two columns. Rows without a value are left out. */
export function tableLines(rows: readonly (readonly [label: string, value: string | undefined])[]): string[] {
  const width = Math.max(...rows.map(([label]) => label.length)) + 2;
  return rows.flatMap(([label, value]) => (value ? [label.padEnd(width) + value] : []));
}

/** For people; `--json` has all the digits. What is negligible beside the other numbers shows as 0. */
export function rounded(value: number, beside: readonly number[] = []): string {
  const isRoundingNoise = Math.abs(value) < 1e-12 * Math.hypot(...beside);
  return isRoundingNoise ? '0' : String(Number(value.toPrecision(10)));
}

export function vectorText(vector: readonly number[], beside = vector): string {
  return `(${vector.map((value) => rounded(value, beside)).join(', ')})`;
}

/** Rows of cells, in columns as wide as their widest. */
export function columnLines(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)) + 2);
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join('')
      .trimEnd(),
  );
}
