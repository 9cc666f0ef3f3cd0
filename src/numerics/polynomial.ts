/** A polynomial in u and v of degree at most 4 in each. The coefficient of u^i v^j is at `POWERS * j + i`. */
export type Polynomial = Float64Array;

export const POWERS = 5;
export const TERMS = POWERS * POWERS;

export function polynomial(...terms: (readonly [coefficient: number, i: number, j: number])[]): Polynomial {
  const result = new Float64Array(TERMS);
  for (const [coefficient, i, j] of terms) result[POWERS * j + i] += coefficient;
  return result;
}

export function termsOf(p: Polynomial): [coefficient: number, i: number, j: number][] {
  return [...p.entries()].filter(([, c]) => c !== 0).map(([at, c]) => [c, at % POWERS, Math.floor(at / POWERS)]);
}

/** The product must stay within degree 4. */
export function multiply(a: Polynomial, b: Polynomial): Polynomial {
  const others = termsOf(b);
  return polynomial(...termsOf(a).flatMap(([c, i, j]) => others.map(([d, k, l]) => [c * d, i + k, j + l] as const)));
}

export function differentiate(p: Polynomial, by: 'u' | 'v'): Polynomial {
  const terms = termsOf(p).filter(([, i, j]) => (by === 'u' ? i : j) > 0);
  return polynomial(
    ...terms.map(([c, i, j]) => (by === 'u' ? ([c * i, i - 1, j] as const) : ([c * j, i, j - 1] as const))),
  );
}

/**
 * Writes the value and the derivatives by u, v, uu, uv and vv to `jet`, from `to` on.
 * The polynomial is read from `coefficients`, from `from` on.
 */
export function evaluateJet(
  coefficients: Float64Array,
  from: number,
  u: number,
  v: number,
  jet: Float64Array,
  to: number,
): void {
  let value = 0;
  let du = 0;
  let dv = 0;
  let duu = 0;
  let duv = 0;
  let dvv = 0;
  for (let at = from + TERMS - POWERS; at >= from; at -= POWERS) {
    const c1 = coefficients[at + 1];
    const c2 = coefficients[at + 2];
    const c3 = coefficients[at + 3];
    const c4 = coefficients[at + 4];
    dvv = dvv * v + 2 * dv;
    dv = dv * v + value;
    duv = duv * v + du;
    value = value * v + coefficients[at] + u * (c1 + u * (c2 + u * (c3 + u * c4)));
    du = du * v + c1 + u * (2 * c2 + u * (3 * c3 + u * 4 * c4));
    duu = duu * v + 2 * c2 + u * (6 * c3 + u * 12 * c4);
  }
  jet[to] = value;
  jet[to + 1] = du;
  jet[to + 2] = dv;
  jet[to + 3] = duu;
  jet[to + 4] = duv;
  jet[to + 5] = dvv;
}
