export const POINT_BYTES: usize = 24;

/** Where the coefficients of the patch at hand are kept. */
export const SCRATCH: usize = 128;

/** The weight table of a triangle scheme starts with a polynomial of this many terms for each point of the net. */
export const BASIS_TERMS: usize = 25;

export function word(address: usize, index: i32): i32 {
  return load<i32>(address + ((<usize>index) << 2));
}

export function netPoint(points: usize, net: usize, index: i32): usize {
  return points + <usize>word(net, index) * POINT_BYTES;
}
