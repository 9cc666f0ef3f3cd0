// From a control net to the coefficients of its polynomial. Both functions return the largest coefficient after the
// constant one, which is the scale of the tangents.
import { COEFFICIENT_ROW, COEFFICIENTS, ENTRY, NET, POINT_BYTES, word } from './memory';

/** Stores the powers 0 to 3 of a cubic B-spline segment, `stride` apart. Returns the largest of the last three. */
function toPowers(a: v128, b: v128, c: v128, d: v128, target: usize, stride: usize): v128 {
  const half = f64x2.splat(0.5);
  const sixth = f64x2.splat(1.0 / 6.0);
  const before = f64x2.sub(b, a);
  const middle = f64x2.sub(c, b);
  const bend = f64x2.sub(middle, before);
  const first = f64x2.mul(f64x2.add(before, middle), half);
  const second = f64x2.mul(bend, half);
  const third = f64x2.mul(f64x2.sub(f64x2.sub(f64x2.sub(d, c), middle), bend), sixth);
  v128.store(target, f64x2.add(b, f64x2.mul(bend, sixth)));
  v128.store(target + stride, first);
  v128.store(target + 2 * stride, second);
  v128.store(target + 3 * stride, third);
  return f64x2.pmax(f64x2.pmax(f64x2.abs(first), f64x2.abs(second)), f64x2.abs(third));
}

function loadRow(points: usize, net: usize, a: i32, b: i32, c: i32, d: i32, target: usize): v128 {
  const pa = points + <usize>word(net, a) * POINT_BYTES;
  const pb = points + <usize>word(net, b) * POINT_BYTES;
  const pc = points + <usize>word(net, c) * POINT_BYTES;
  const pd = points + <usize>word(net, d) * POINT_BYTES;
  return f64x2.pmax(
    toPowers(v128.load(pa), v128.load(pb), v128.load(pc), v128.load(pd), target, ENTRY),
    toPowers(
      v128.load_zero<f64>(pa, 16),
      v128.load_zero<f64>(pb, 16),
      v128.load_zero<f64>(pc, 16),
      v128.load_zero<f64>(pd, 16),
      target + 16,
      ENTRY,
    ),
  );
}

function largerLane(lanes: v128): f64 {
  return max(f64x2.extract_lane(lanes, 0), f64x2.extract_lane(lanes, 1));
}

/** The net is in the order of `writeRegularNet`. */
export function loadBicubic(points: usize, net: usize): f64 {
  let size = loadRow(points, net, 2, 3, 5, 6, COEFFICIENTS);
  size = f64x2.pmax(size, loadRow(points, net, 1, 0, 4, 7, COEFFICIENTS + COEFFICIENT_ROW));
  size = f64x2.pmax(size, loadRow(points, net, 15, 12, 8, 9, COEFFICIENTS + 2 * COEFFICIENT_ROW));
  size = f64x2.pmax(size, loadRow(points, net, 14, 13, 11, 10, COEFFICIENTS + 3 * COEFFICIENT_ROW));
  for (let at = COEFFICIENTS; at < COEFFICIENTS + 4 * ENTRY; at += 16) {
    const a = v128.load(at);
    const b = v128.load(at, COEFFICIENT_ROW);
    const c = v128.load(at, 2 * COEFFICIENT_ROW);
    size = f64x2.pmax(size, toPowers(a, b, c, v128.load(at, 3 * COEFFICIENT_ROW), at, COEFFICIENT_ROW));
  }
  return largerLane(size);
}

/** @param basis the 12 weights on the net for each u^i v^j with i + j <= 4, by j and then i */
export function loadBoxSpline(points: usize, net: usize, basis: usize): f64 {
  for (let k = 0; k < 12; k++) {
    const point = points + <usize>word(net, k) * POINT_BYTES;
    v128.store(NET + <usize>k * ENTRY, v128.load(point));
    v128.store(NET + <usize>k * ENTRY, v128.load_zero<f64>(point, 16), 16);
  }
  let size = f64x2.splat(0);
  for (let j: usize = 0; j <= 4; j++) {
    for (let i: usize = 0; i + j <= 4; i++) {
      let xy = f64x2.splat(0);
      let z = xy;
      for (let point = NET; point < NET + 12 * ENTRY; point += ENTRY, basis += 8) {
        const weight = v128.load_splat<f64>(basis);
        xy = f64x2.add(xy, f64x2.mul(weight, v128.load(point)));
        z = f64x2.add(z, f64x2.mul(weight, v128.load(point, 16)));
      }
      v128.store(COEFFICIENTS + j * COEFFICIENT_ROW + i * ENTRY, xy);
      v128.store(COEFFICIENTS + j * COEFFICIENT_ROW + i * ENTRY, z, 16);
      if (i + j > 0) size = f64x2.pmax(size, f64x2.pmax(f64x2.abs(xy), f64x2.abs(z)));
    }
  }
  return largerLane(size);
}
