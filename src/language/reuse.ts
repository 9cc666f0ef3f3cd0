import type { Cage } from '../mesh/cage';

/**
 * The same cage, made as far as possible of the parts of earlier ones. Caches downstream go by identity: an equal
 * cage reruns no operation, and equal topology arrays rebuild no tables.
 */
export function reuseCage(cage: Cage, earlier: readonly Cage[]): Cage {
  const fields = Object.keys(cage) as (keyof Cage)[];
  let best = cage;
  let mostShared = 0;
  for (const candidate of earlier) {
    const shared = fields.filter((field) => equal(cage[field], candidate[field]));
    if (shared.length === fields.length && fields.length === Object.keys(candidate).length) return candidate;
    if (shared.length <= mostShared) continue;
    mostShared = shared.length;
    best = { ...cage, ...Object.fromEntries(shared.map((field) => [field, candidate[field]])) };
  }
  return best;
}

/** Bit for bit, so 0 and -0 differ. */
function equal(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b || a === b) return Object.is(a, b);
  if (a instanceof Map && b instanceof Map) return equal([...a], [...b]);
  const [left, right] = 'length' in a ? [a as unknown[], b as unknown[]] : [Object.entries(a), Object.entries(b)];
  if (left.length !== right.length) return false;
  for (let i = 0; i < left.length; i++) if (!equal(left[i], right[i])) return false;
  return true;
}
