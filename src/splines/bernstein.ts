// Polynomials in Bernstein form whose coefficients are rows of weights on some points.

export type Row = Float64Array;

export function binomial(n: number, k: number): number {
  let value = k < 0 || k > n ? 0 : 1;
  for (let i = 1; i <= k && value > 0; i++) value = (value * (n - k + i)) / i;
  return value;
}

/** The rows that each pick one of so many points. */
export function unitRows(count: number): Row[] {
  return Array.from({ length: count }, (_, k) => new Float64Array(count).fill(1, k, k + 1));
}

export function mixRows(rows: readonly Row[], weights: readonly number[]): Row {
  return rows[0].map((_, i) => weights.reduce((sum, weight, k) => sum + weight * rows[k][i], 0));
}

export function derivativeOf(curve: readonly Row[]): Row[] {
  const degree = curve.length - 1;
  return curve.slice(1).map((row, k) => mixRows([row, curve[k]], [degree, -degree]));
}

/** The product with a polynomial whose coefficients are numbers. */
export function productOf(factor: readonly number[], curve: readonly Row[]): Row[] {
  const [m, n] = [factor.length - 1, curve.length - 1];
  return Array.from({ length: m + n + 1 }, (_, k) =>
    mixRows(
      curve,
      curve.map((_, j) => ((factor[k - j] ?? 0) * binomial(m, k - j) * binomial(n, j)) / binomial(m + n, k)),
    ),
  );
}

/** The same polynomial at another degree. To be lowered, it must really be of that degree. */
export function withDegree(curve: readonly Row[], degree: number): Row[] {
  const own = curve.length - 1;
  if (degree >= own) return productOf(new Array<number>(degree - own + 1).fill(1), curve);
  // Undoes an elevation from both ends, which amplifies rounding least.
  const undo = (rows: readonly Row[], count: number): Row[] => {
    const lower = [rows[0]];
    for (let k = 1; k < count; k++) lower.push(mixRows([rows[k], lower[k - 1]], [own / (own - k), -k / (own - k)]));
    return lower;
  };
  return withDegree([...undo(curve, (own + 1) >> 1), ...undo(curve.toReversed(), own >> 1).reverse()], degree);
}
