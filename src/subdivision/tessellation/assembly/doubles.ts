// Samples patches in double precision, for files. Each coordinate has a polynomial of its own, and the two lanes hold
// two samples.
import { BASIS_TERMS, netPoint, SCRATCH, word } from './memory';
import {
  PATCH_CELLS,
  PATCH_COLUMN_STEP,
  PATCH_FIRST_COLUMN,
  PATCH_FIRST_ROW,
  PATCH_LAST_COLUMN,
  PATCH_LAST_ROW,
  PATCH_NET,
  PATCH_PROFILE,
  PATCH_ROW_STEP,
  PATCH_SLOT,
} from './records';

/** A curve is five coefficients for each of x, y and z, and one double of padding. */
const AXIS: usize = 5 * 8;
const ROW: usize = 16 * 8;
/** After the five rows of the patch: along the row of samples at hand, the position and its derivative by v. */
const CURVE: usize = SCRATCH + 5 * ROW;
const CURVE_DV: usize = CURVE + ROW;
const LEAST_SQUARE: usize = CURVE_DV + ROW;

function loadRow(points: usize, net: usize, row: usize, a: i32, b: i32, c: i32, d: i32): void {
  for (let axis: usize = 0; axis < 3; axis++) {
    const start = load<f64>(netPoint(points, net, b) + 8 * axis);
    const end = load<f64>(netPoint(points, net, c) + 8 * axis);
    const before = start - load<f64>(netPoint(points, net, a) + 8 * axis);
    const after = load<f64>(netPoint(points, net, d) + 8 * axis) - end;
    const bend = end - start - before;
    const target = SCRATCH + row * ROW + axis * AXIS;
    store<f64>(target, start + bend / 6);
    store<f64>(target, before + bend / 2, 8);
    store<f64>(target, bend / 2, 16);
    store<f64>(target, (after - (end - start) - bend) / 6, 24);
  }
}

/** Rows 1 to 4 are what the profile weighs, and row 0 is added as it is. */
function loadPatch(isTriangle: bool, points: usize, net: usize, basis: usize): void {
  for (let at = SCRATCH; at < CURVE; at += 16) v128.store(at, f64x2.splat(0));
  if (!isTriangle) {
    loadRow(points, net, 1, 2, 3, 5, 6);
    loadRow(points, net, 2, 1, 0, 4, 7);
    loadRow(points, net, 3, 15, 12, 8, 9);
    loadRow(points, net, 4, 14, 13, 11, 10);
    return;
  }
  for (let row: usize = 0; row <= 4; row++) {
    for (let power: usize = 0; power + row <= 4; power++) {
      for (let axis: usize = 0; axis < 3; axis++) {
        let sum: f64 = 0;
        for (let k = 0, weight = basis + 8 * (5 * row + power); k < 12; k++, weight += 8 * BASIS_TERMS) {
          sum += load<f64>(weight) * load<f64>(netPoint(points, net, k) + 8 * axis);
        }
        store<f64>(SCRATCH + row * ROW + axis * AXIS + 8 * power, sum);
      }
    }
  }
}

function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(f64x2.mul(a, b), c);
}

function blend(weights: usize, at: usize, start: v128): v128 {
  let sum = multiplyAdd(v128.load_splat<f64>(weights), v128.load(at + ROW), start);
  sum = multiplyAdd(v128.load_splat<f64>(weights, 8), v128.load(at + 2 * ROW), sum);
  sum = multiplyAdd(v128.load_splat<f64>(weights, 16), v128.load(at + 3 * ROW), sum);
  return multiplyAdd(v128.load_splat<f64>(weights, 24), v128.load(at + 4 * ROW), sum);
}

function valueAt(curve: usize, u: v128): v128 {
  let sum = multiplyAdd(v128.load_splat<f64>(curve, 32), u, v128.load_splat<f64>(curve, 24));
  sum = multiplyAdd(sum, u, v128.load_splat<f64>(curve, 16));
  return multiplyAdd(multiplyAdd(sum, u, v128.load_splat<f64>(curve, 8)), u, v128.load_splat<f64>(curve));
}

function slopeAt(curve: usize, u: v128): v128 {
  let sum = multiplyAdd(f64x2.splat(4 * load<f64>(curve, 32)), u, f64x2.splat(3 * load<f64>(curve, 24)));
  sum = multiplyAdd(sum, u, f64x2.splat(2 * load<f64>(curve, 16)));
  return multiplyAdd(sum, u, v128.load_splat<f64>(curve, 8));
}

/** Stores lane 1 first: at the end of an odd row both lanes go to one vertex, and lane 0 is the right one. */
function storePair(first: usize, second: usize, x: v128, y: v128, z: v128): void {
  v128.store(second, f64x2.shuffle(x, y, 1, 3));
  v128.store_lane<f64>(second, z, 1, 16);
  v128.store(first, f64x2.shuffle(x, y, 0, 2));
  v128.store_lane<f64>(first, z, 0, 16);
}

function spanOf(points: usize, net: usize, a: i32, b: i32): f64 {
  const from = netPoint(points, net, a);
  const to = netPoint(points, net, b);
  const xy = f64x2.abs(f64x2.sub(v128.load(from), v128.load(to)));
  return f64x2.extract_lane(xy, 0) + f64x2.extract_lane(xy, 1) + abs(load<f64>(from, 16) - load<f64>(to, 16));
}

/** Returns whether a normal was left at zero for want of a direction. */
export function sampleDoubles(
  isTriangle: bool,
  points: usize,
  record: usize,
  table: usize,
  slots: usize,
  positions: usize,
  normals: usize,
  noise: f64,
): bool {
  const net = record + 4 * PATCH_NET;
  loadPatch(isTriangle, points, net, table);
  const least = noise * max(noise, spanOf(points, net, 2, 10) + spanOf(points, net, 6, isTriangle ? 10 : 14));
  store<f64>(LEAST_SQUARE, least * least);

  const spacing = 1.0 / <f64>word(record, PATCH_CELLS);
  const first = word(record, PATCH_FIRST_COLUMN);
  const step = word(record, PATCH_COLUMN_STEP);
  let isSound = i64x2.splat(-1);
  for (let j = word(record, PATCH_FIRST_ROW); j <= word(record, PATCH_LAST_ROW); j++) {
    const profile = table + 8 * <usize>(word(record, PATCH_PROFILE) + 8 * j);
    for (let offset: usize = 0; offset < ROW; offset += 16) {
      v128.store(CURVE + offset, blend(profile, SCRATCH + offset, v128.load(SCRATCH + offset)));
      v128.store(CURVE_DV + offset, blend(profile + 32, SCRATCH + offset, f64x2.splat(0)));
    }

    let slot = word(record, PATCH_SLOT) + j * word(record, PATCH_ROW_STEP) + first * step;
    let u = f64x2(<f64>first * spacing, <f64>(first + 1) * spacing);
    for (let left = word(record, PATCH_LAST_COLUMN) - (isTriangle ? j : 0) - first; left >= 0; left -= 2) {
      const at = 24 * <usize>word(slots, slot);
      const next = 24 * <usize>word(slots, left > 0 ? slot + step : slot);
      storePair(
        positions + at,
        positions + next,
        valueAt(CURVE, u),
        valueAt(CURVE + AXIS, u),
        valueAt(CURVE + 2 * AXIS, u),
      );

      const ux = slopeAt(CURVE, u);
      const uy = slopeAt(CURVE + AXIS, u);
      const uz = slopeAt(CURVE + 2 * AXIS, u);
      const vx = valueAt(CURVE_DV, u);
      const vy = valueAt(CURVE_DV + AXIS, u);
      const vz = valueAt(CURVE_DV + 2 * AXIS, u);
      const nx = f64x2.sub(f64x2.mul(uy, vz), f64x2.mul(uz, vy));
      const ny = f64x2.sub(f64x2.mul(uz, vx), f64x2.mul(ux, vz));
      const nz = f64x2.sub(f64x2.mul(ux, vy), f64x2.mul(uy, vx));
      const square = multiplyAdd(nx, nx, multiplyAdd(ny, ny, f64x2.mul(nz, nz)));
      const hasDirection = f64x2.gt(square, v128.load_splat<f64>(LEAST_SQUARE));
      const scale = v128.and(hasDirection, f64x2.div(f64x2.splat(1), f64x2.sqrt(square)));
      isSound = v128.and(isSound, hasDirection);
      storePair(normals + at, normals + next, f64x2.mul(nx, scale), f64x2.mul(ny, scale), f64x2.mul(nz, scale));

      u = f64x2.add(u, f64x2.splat(2 * spacing));
      slot += 2 * step;
    }
  }
  return !i64x2.all_true(isSound);
}
