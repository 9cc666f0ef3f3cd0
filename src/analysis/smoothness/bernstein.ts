import { inverse, Matrix } from 'ml-matrix';
import { QUARTERS } from '../../surface/cell';
import type { Cell, Domain } from '../../surface/surface';

/** The degrees in u and v. On a triangle both are the total degree. A curve is a quad of degree 0 in v. */
export interface Degrees {
  readonly domain: Domain;
  readonly inU: number;
  readonly inV: number;
}

/** A polynomial in Bernstein form. The coefficients are in the order of `nodesOf`. */
export interface Bernstein {
  readonly basis: Basis;
  readonly coefficients: readonly number[];
}

interface Basis extends Degrees {
  readonly terms: readonly { readonly i: number; readonly j: number; readonly multinomial: number }[];
  /** Where each row of terms starts. */
  readonly rows: readonly number[];
  fromValues?: number[][];
}

const bases = new Map<string, Basis>();

function choose(n: number, k: number): number {
  return k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k;
}

function basisOf({ domain, inU, inV }: Degrees): Basis {
  const key = `${domain} ${inU} ${inV}`;
  if (bases.has(key)) return bases.get(key)!;
  const terms: Basis['terms'][number][] = [];
  const rows: number[] = [];
  for (let j = 0; j <= inV; j++) {
    const last = domain === 'quad' ? inU : inU - j;
    rows.push(terms.length);
    for (let i = 0; i <= last; i++) terms.push({ i, j, multinomial: choose(inV, j) * choose(last, i) });
  }
  bases.set(key, { domain, inU, inV, terms, rows });
  return bases.get(key)!;
}

function basisValues({ domain, inU, inV, terms }: Basis, u: number, v: number): number[] {
  return terms.map(({ i, j, multinomial }) => {
    const rest = domain === 'quad' ? (1 - u) ** (inU - i) * (1 - v) ** (inV - j) : (1 - u - v) ** (inU - i - j);
    return multinomial * u ** i * v ** j * rest;
  });
}

function dot(a: readonly number[], b: readonly number[]): number {
  return a.reduce((sum, value, k) => sum + value * b[k], 0);
}

/** The even grid whose values fix a polynomial. */
export function nodesOf(degrees: Degrees): [u: number, v: number][] {
  return basisOf(degrees).terms.map(({ i, j }) => [i / degrees.inU, j / (degrees.inV || 1)]);
}

export function interpolate(degrees: Degrees, values: readonly number[]): Bernstein {
  const basis = basisOf(degrees);
  basis.fromValues ??= inverse(new Matrix(nodesOf(basis).map(([u, v]) => basisValues(basis, u, v)))).to2DArray();
  return { basis, coefficients: basis.fromValues.map((row) => dot(row, values)) };
}

export function valueAt({ basis, coefficients }: Bernstein, u: number, v: number): number {
  return dot(basisValues(basis, u, v), coefficients);
}

export function restrict(p: Bernstein, cell: Cell): Bernstein {
  const values = nodesOf(p.basis).map(([u, v]) => valueAt(p, cell.u + cell.size * u, cell.v + cell.size * v));
  return interpolate(p.basis, values);
}

export function derivative({ basis, coefficients }: Bernstein, by: 'u' | 'v'): Bernstein {
  const { domain, inU, inV, rows } = basis;
  const [du, dv] = by === 'u' ? [1, 0] : [0, 1];
  const lower = basisOf(
    domain === 'quad' ? { domain, inU: inU - du, inV: inV - dv } : { domain, inU: inU - 1, inV: inV - 1 },
  );
  const slope = ({ i, j }: Basis['terms'][number]): number =>
    (du * inU + dv * inV) * (coefficients[rows[j + dv] + i + du] - coefficients[rows[j] + i]);
  return { basis: lower, coefficients: lower.terms.map(slope) };
}

/** The sum of some products, each with a factor. They must have the same degrees. */
export function sumOfProducts(...products: (readonly [factor: number, a: Bernstein, b: Bernstein])[]): Bernstein {
  const [first, second] = [products[0][1].basis, products[0][2].basis];
  const basis = basisOf({ domain: first.domain, inU: first.inU + second.inU, inV: first.inV + second.inV });
  const sums = basis.terms.map(() => 0);
  for (const [factor, a, b] of products) {
    a.basis.terms.forEach((left, k) => {
      const weight = factor * left.multinomial * a.coefficients[k];
      b.basis.terms.forEach(({ i, j, multinomial }, l) => {
        sums[basis.rows[left.j + j] + left.i + i] += weight * multinomial * b.coefficients[l];
      });
    });
  }
  return { basis, coefficients: sums.map((sum, k) => sum / basis.terms[k].multinomial) };
}

/** What a test that is only sufficient can find. */
export type Answer = 'yes' | 'no' | 'unproved';

export function allOf(answers: readonly Answer[]): Answer {
  return answers.includes('no') ? 'no' : answers.includes('unproved') ? 'unproved' : 'yes';
}

/** Whether the polynomial stays above `floor`. Its coefficients bound it, and those at the corners are values of it. */
export function staysAbove(p: Bernstein, floor: number, splits = 3): Answer {
  const { coefficients, basis } = p;
  if (coefficients.every((coefficient) => coefficient > floor)) return 'yes';
  const corners = [0, basis.inU, basis.rows[basis.inV], coefficients.length - 1];
  if (corners.some((corner) => !(coefficients[corner] > floor))) return 'no';
  if (splits === 0) return 'unproved';
  return allOf(QUARTERS[basis.domain].map((cell) => staysAbove(restrict(p, cell), floor, splits - 1)));
}
