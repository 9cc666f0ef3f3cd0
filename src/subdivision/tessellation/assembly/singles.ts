// Samples patches in single precision, with x, y and z in the lanes of one vector. A net is first taken relative to
// its own first point, in double precision, so the normals keep their digits however far from the origin it lies.
// The inner loops test at their end: with a test at the top, V8 moves the work before them into every round.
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

/** From SCRATCH on: a quad's four rows of control points as cubics, or a triangle's polynomial for each power of v. */
const ROW: usize = 5 * 16;
const ANCHOR: usize = SCRATCH + 5 * ROW;
/** Brings the cross product of the tangents to a size near 1. */
const NORMAL_SCALE: usize = ANCHOR + 16;

/** A scaled cross product with a smaller square is mostly rounding. */
const LEAST_SQUARE: f32 = 1e-11;

function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.add(f32x4.mul(a, b), c);
}

function narrow(xy: v128, z: v128): v128 {
  return f64x2.shuffle(f32x4.demote_f64x2_zero(xy), f32x4.demote_f64x2_zero(z), 0, 2);
}

function relative(points: usize, net: usize, index: i32, xy: v128, z: v128): v128 {
  const point = netPoint(points, net, index);
  return narrow(f64x2.sub(v128.load(point), xy), f64x2.sub(v128.load_zero<f64>(point, 16), z));
}

/** Stores the powers of a cubic B-spline segment, and returns its reach from the anchor. */
function toPowers(a: v128, b: v128, c: v128, d: v128, target: usize): v128 {
  const half = f32x4.splat(0.5);
  const sixth = f32x4.splat(1.0 / 6.0);
  const before = f32x4.sub(b, a);
  const middle = f32x4.sub(c, b);
  const bend = f32x4.sub(middle, before);
  v128.store(target, multiplyAdd(bend, sixth, b));
  v128.store(target, f32x4.mul(f32x4.add(before, middle), half), 16);
  v128.store(target, f32x4.mul(bend, half), 32);
  v128.store(target, f32x4.mul(f32x4.sub(f32x4.sub(f32x4.sub(d, c), middle), bend), sixth), 48);
  return f32x4.pmax(f32x4.abs(a), f32x4.abs(d));
}

function loadRow(points: usize, net: usize, xy: v128, z: v128, row: usize, a: i32, b: i32, c: i32, d: i32): v128 {
  const first = relative(points, net, a, xy, z);
  const last = relative(points, net, d, xy, z);
  return toPowers(first, relative(points, net, b, xy, z), relative(points, net, c, xy, z), last, SCRATCH + row * ROW);
}

function loadBicubic(points: usize, net: usize, xy: v128, z: v128): v128 {
  const lower = f32x4.pmax(loadRow(points, net, xy, z, 0, 2, 3, 5, 6), loadRow(points, net, xy, z, 1, 1, 0, 4, 7));
  const upper = f32x4.pmax(
    loadRow(points, net, xy, z, 2, 15, 12, 8, 9),
    loadRow(points, net, xy, z, 3, 14, 13, 11, 10),
  );
  return f32x4.pmax(lower, upper);
}

function term(weights: usize, index: usize, point: v128): v128 {
  return f32x4.mul(v128.load_splat<f32>(weights + 4 * BASIS_TERMS * index), point);
}

function loadBoxSpline(points: usize, net: usize, xy: v128, z: v128, basis: usize): v128 {
  const p1 = relative(points, net, 1, xy, z);
  const p2 = relative(points, net, 2, xy, z);
  const p3 = relative(points, net, 3, xy, z);
  const p4 = relative(points, net, 4, xy, z);
  const p5 = relative(points, net, 5, xy, z);
  const p6 = relative(points, net, 6, xy, z);
  const p7 = relative(points, net, 7, xy, z);
  const p8 = relative(points, net, 8, xy, z);
  const p9 = relative(points, net, 9, xy, z);
  const p10 = relative(points, net, 10, xy, z);
  const p11 = relative(points, net, 11, xy, z);
  // Entry 5 j + i holds the coefficient of u^i v^j; those of a degree above 4 are skipped.
  let at: usize = 0;
  let rowEnd: usize = 5;
  do {
    const w = basis + 4 * at;
    const a = f32x4.add(f32x4.add(term(w, 1, p1), term(w, 2, p2)), f32x4.add(term(w, 3, p3), term(w, 4, p4)));
    const b = f32x4.add(f32x4.add(term(w, 5, p5), term(w, 6, p6)), f32x4.add(term(w, 7, p7), term(w, 8, p8)));
    const c = f32x4.add(f32x4.add(term(w, 9, p9), term(w, 10, p10)), term(w, 11, p11));
    v128.store(SCRATCH + 16 * at, f32x4.add(f32x4.add(a, b), c));
    if (++at === rowEnd) {
      at += rowEnd / 4 - 1;
      rowEnd += 4;
    }
  } while (at <= 20);
  return f32x4.pmax(f32x4.pmax(f32x4.abs(p2), f32x4.abs(p6)), f32x4.abs(p10));
}

function entry(row: usize, power: usize): v128 {
  return v128.load(SCRATCH + row * ROW + 16 * power);
}

/** The coefficient of a power of u, as a sum over the first `count` rows with these weights. */
function blend(power: usize, count: i32, a: v128, b: v128, c: v128, d: v128, from: usize): v128 {
  let sum = f32x4.mul(a, entry(from, power));
  if (count > 1) sum = multiplyAdd(b, entry(from + 1, power), sum);
  if (count === 3) sum = multiplyAdd(c, entry(from + 2, power), sum);
  if (count === 4) sum = f32x4.add(sum, multiplyAdd(c, entry(from + 2, power), f32x4.mul(d, entry(from + 3, power))));
  return sum;
}

function rotate(a: v128): v128 {
  return f32x4.shuffle(a, a, 1, 2, 0, 3);
}

function storeVector(target: usize, value: v128): void {
  v128.store_lane<f64>(target, value, 0);
  v128.store_lane<f32>(target, value, 2, 8);
}

/** Leaves the normals for `normalizeSingles` to finish, which keeps this loop's chain of dependent steps short. */
export function sampleSingles(
  isTriangle: bool,
  points: usize,
  record: usize,
  table: usize,
  slots: usize,
  positions: usize,
  normals: usize,
  noise: f64,
): void {
  const net = record + 4 * PATCH_NET;
  const xy = v128.load(netPoint(points, net, 0));
  const z = v128.load_zero<f64>(netPoint(points, net, 0), 16);
  const reach = isTriangle ? loadBoxSpline(points, net, xy, z, table) : loadBicubic(points, net, xy, z);
  const size = f32x4.extract_lane(reach, 0) + f32x4.extract_lane(reach, 1) + f32x4.extract_lane(reach, 2);
  // Kept in memory, or the compiler would work them out again for every sample.
  v128.store(ANCHOR, narrow(xy, z));
  store<f32>(NORMAL_SCALE, size > <f32>noise ? 1 / (size * size) : 0);
  store<f32>(NORMAL_SCALE, 1 / <f32>word(record, PATCH_CELLS), 4);

  const first = word(record, PATCH_FIRST_COLUMN);
  const step = <usize>(4 * word(record, PATCH_COLUMN_STEP));
  const lastRow = word(record, PATCH_LAST_ROW);
  for (let j = word(record, PATCH_FIRST_ROW); j <= lastRow; j++) {
    const spacing = v128.load_splat<f32>(NORMAL_SCALE, 4);
    const scale = v128.load_splat<f32>(NORMAL_SCALE);
    const profile = table + 4 * <usize>(word(record, PATCH_PROFILE) + 8 * j);

    // The position along this row is the polynomial c in u, and its scaled derivative by v is d.
    let w0 = v128.load_splat<f32>(profile);
    let w1 = v128.load_splat<f32>(profile, 4);
    let w2 = v128.load_splat<f32>(profile, 8);
    let w3 = v128.load_splat<f32>(profile, 12);
    const from: usize = isTriangle ? 1 : 0;
    let c0 = blend(0, 4, w0, w1, w2, w3, from);
    let c1 = blend(1, isTriangle ? 3 : 4, w0, w1, w2, w3, from);
    let c2 = blend(2, isTriangle ? 2 : 4, w0, w1, w2, w3, from);
    let c3 = blend(3, isTriangle ? 1 : 4, w0, w1, w2, w3, from);
    if (isTriangle) {
      c0 = f32x4.add(c0, entry(0, 0));
      c1 = f32x4.add(c1, entry(0, 1));
      c2 = f32x4.add(c2, entry(0, 2));
      c3 = f32x4.add(c3, entry(0, 3));
    }
    c0 = f32x4.add(c0, v128.load(ANCHOR));
    w0 = f32x4.mul(scale, v128.load_splat<f32>(profile, 16));
    w1 = f32x4.mul(scale, v128.load_splat<f32>(profile, 20));
    w2 = f32x4.mul(scale, v128.load_splat<f32>(profile, 24));
    w3 = f32x4.mul(scale, v128.load_splat<f32>(profile, 28));
    const d0 = blend(0, 4, w0, w1, w2, w3, from);
    const d1 = blend(1, isTriangle ? 3 : 4, w0, w1, w2, w3, from);
    const d2 = blend(2, isTriangle ? 2 : 4, w0, w1, w2, w3, from);
    const d3 = blend(3, isTriangle ? 1 : 4, w0, w1, w2, w3, from);

    let slot = slots + 4 * <usize>(word(record, PATCH_SLOT) + j * word(record, PATCH_ROW_STEP)) + <usize>first * step;
    let u = f32x4.mul(f32x4.splat(<f32>first), spacing);
    let left = word(record, PATCH_LAST_COLUMN) - (isTriangle ? j : 0) - first;
    do {
      const at = 12 * <usize>word(slot, 0);
      let position = isTriangle ? entry(0, 4) : c3;
      let du = position;
      if (isTriangle) du = multiplyAdd(du, u, (position = multiplyAdd(position, u, c3)));
      du = multiplyAdd(du, u, (position = multiplyAdd(position, u, c2)));
      du = multiplyAdd(du, u, (position = multiplyAdd(position, u, c1)));
      storeVector(positions + at, multiplyAdd(position, u, c0));
      const dv = multiplyAdd(multiplyAdd(multiplyAdd(d3, u, d2), u, d1), u, d0);
      storeVector(normals + at, rotate(f32x4.sub(f32x4.mul(du, rotate(dv)), f32x4.mul(rotate(du), dv))));
      u = f32x4.add(u, spacing);
      slot += step;
    } while (--left >= 0);
  }
}

/** Four at a time; there must be room for three more. Returns whether one was set to zero for want of a direction. */
export function normalizeSingles(normals: usize, count: i32): bool {
  const end = normals + 12 * <usize>count;
  for (let at = end; at < end + 36; at += 4) store<f32>(at, 1);
  let isSound = i32x4.splat(-1);
  for (let at = normals; at < end; at += 48) {
    const a = v128.load(at);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const x = f32x4.shuffle(a, v128.load(at, 24), 0, 3, 4, 7);
    const y = f32x4.shuffle(v128.load(at, 4), v128.load(at, 28), 0, 3, 4, 7);
    const z = f32x4.shuffle(v128.load(at, 8), c, 0, 3, 4, 7);
    const square = multiplyAdd(x, x, multiplyAdd(y, y, f32x4.mul(z, z)));
    const hasDirection = v128.and(f32x4.gt(square, f32x4.splat(LEAST_SQUARE)), f32x4.lt(square, f32x4.splat(Infinity)));
    const scale = v128.and(hasDirection, f32x4.div(f32x4.splat(1), f32x4.sqrt(square)));
    isSound = v128.and(isSound, hasDirection);
    v128.store(at, f32x4.mul(a, f32x4.shuffle(scale, scale, 0, 0, 0, 1)));
    v128.store(at, f32x4.mul(b, f32x4.shuffle(scale, scale, 1, 1, 2, 2)), 16);
    v128.store(at, f32x4.mul(c, f32x4.shuffle(scale, scale, 2, 3, 3, 3)), 32);
  }
  return !i32x4.all_true(isSound);
}
