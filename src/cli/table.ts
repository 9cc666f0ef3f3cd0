/** Labels and values in two columns. Rows without a value are left out. */
export function tableLines(rows: readonly (readonly [label: string, value: string | undefined])[]): string[] {
  const width = Math.max(...rows.map(([label]) => label.length)) + 2;
  return rows.flatMap(([label, value]) => (value ? [label.padEnd(width) + value] : []));
}

/** For people. `--json` has all the digits. */
export function rounded(value: number): string {
  return String(Number(value.toPrecision(10)));
}

export function vectorText(vector: readonly number[]): string {
  return `(${vector.map(rounded).join(', ')})`;
}
