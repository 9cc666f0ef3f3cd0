import { InputError } from '../numerics/input-error';
import { quarterAt, QUARTERS } from '../surface/cell';
import type { Domain } from '../surface/surface';

/** Closer to an extraordinary vertex than 2 to the minus this, a parameter is taken to be on it. */
const DEEPEST_LEVEL = 100;

/** How far outside its domain rounding may have put a parameter. */
const ROUNDING = 1e-12;

/** What a descent asks of a node's shape: whether it ends there anywhere, or else at which corners. */
type Branching = { readonly isRegular: true } | { readonly isRegular: false; isSingular(corner: number): boolean };

/** Where a parameter ends up after following quarters: on a polynomial, or on an extraordinary vertex. */
export interface Landing<Node> {
  readonly node: Node;
  readonly u: number;
  readonly v: number;
  /** The rate of the local parameters against the patch's. */
  readonly rate: number;
  /** The corner that the parameter is on. Only set when the node's shape is irregular. */
  readonly corner: number;
}

/** Follows the quarters that hold (u, v) (Cheng 2007, chapter 2; Loop 1987, chapter 5). Doubling loses no digits. */
export function descend<Node extends { readonly shape: Branching }>(
  domain: Domain,
  root: Node,
  startU: number,
  startV: number,
  enter: (parent: Node, quarter: number) => Node,
): Landing<Node> {
  assertInside(domain, startU, startV);
  let u = Math.min(1, Math.max(0, startU));
  let v = Math.min(1, Math.max(0, startV));
  let node = root;
  for (let depth = 0, rate = 1; ; depth++) {
    if (domain === 'triangle' && u + v > 1) v = 1 - u;
    const { shape } = node;
    if (shape.isRegular) return { node, u, v, rate, corner: -1 };
    if (depth === DEEPEST_LEVEL) [u, v] = [Math.round(u), Math.round(v)];
    const quarter = quarterAt(domain, u, v);
    const isCorner = Number.isInteger(u) && Number.isInteger(v);
    if (isCorner && shape.isSingular(quarter)) return { node, u, v, rate, corner: quarter };
    const cell = QUARTERS[domain][quarter];
    u = (u - cell.u) / cell.size;
    v = (v - cell.v) / cell.size;
    rate /= cell.size;
    node = enter(node, quarter);
  }
}

export function assertInside(domain: Domain, u: number, v: number): void {
  const reach = domain === 'quad' ? Math.max(u, v) : u + v;
  if (u >= -ROUNDING && v >= -ROUNDING && reach <= 1 + ROUNDING) return;
  const range = domain === 'quad' ? 'u and v run from 0 to 1' : 'u and v are at least 0, and u + v is at most 1';
  throw new InputError('outside-domain', `(${u}, ${v}) lies outside the patch, where ${range}.`);
}
