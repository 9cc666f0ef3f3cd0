export const POINT_BYTES: usize = 24;

// Scratch space. An entry is two vectors: x and y, then z and a lane that is not used.
export const ENTRY: usize = 32;
/** The coefficient of u^i v^j is entry `5 j + i`. */
export const COEFFICIENTS: usize = 64;
export const COEFFICIENT_ROW: usize = 5 * ENTRY;
/** A triangle's control net. */
export const NET: usize = COEFFICIENTS + 25 * ENTRY;
/** Along one row of samples: the coefficients by powers of u of the position, and of its derivative by v. */
export const ROW: usize = NET + 12 * ENTRY;
export const ROW_DV: usize = ROW + 5 * ENTRY;

export function word(address: usize, index: i32): i32 {
  return load<i32>(address + ((<usize>index) << 2));
}
