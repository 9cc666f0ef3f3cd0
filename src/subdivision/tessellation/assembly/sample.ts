// Samples the polynomial in the scratch space, row by row and two columns at a time.
import { COEFFICIENT_ROW, COEFFICIENTS, ENTRY, ROW, ROW_DV, word } from './memory';
import {
  PATCH_CELLS,
  PATCH_COLUMN_STEP,
  PATCH_FIRST,
  PATCH_LAST_COLUMN,
  PATCH_LAST_ROW,
  PATCH_ROW_STEP,
  PATCH_SLOT,
} from './records';

/** Horner's rule in v, with the derivative, for the half entry at `offset` in each row of coefficients. */
function collapse(offset: usize, degree: i32, v: v128): void {
  const column = COEFFICIENTS + offset;
  let value = v128.load(column + <usize>degree * COEFFICIENT_ROW);
  let slope = value;
  if (degree >= 4) value = f64x2.add(f64x2.mul(value, v), v128.load(column + 3 * COEFFICIENT_ROW));
  if (degree >= 4) slope = f64x2.add(f64x2.mul(slope, v), value);
  if (degree >= 3) value = f64x2.add(f64x2.mul(value, v), v128.load(column + 2 * COEFFICIENT_ROW));
  if (degree >= 3) slope = f64x2.add(f64x2.mul(slope, v), value);
  if (degree >= 2) value = f64x2.add(f64x2.mul(value, v), v128.load(column + COEFFICIENT_ROW));
  if (degree >= 2) slope = f64x2.add(f64x2.mul(slope, v), value);
  if (degree >= 1) value = f64x2.add(f64x2.mul(value, v), v128.load(column));
  v128.store(ROW + offset, value);
  v128.store(ROW_DV + offset, slope);
}

function collapseEntry(power: usize, degree: i32, v: v128): void {
  collapse(power * ENTRY, degree, v);
  collapse(power * ENTRY + 16, degree, v);
}

function step(sum: v128, u: v128, address: usize): v128 {
  return f64x2.add(f64x2.mul(sum, u), v128.load_splat<f64>(address));
}

function cubicAt(address: usize, u: v128): v128 {
  return step(
    step(step(v128.load_splat<f64>(address + 3 * ENTRY), u, address + 2 * ENTRY), u, address + ENTRY),
    u,
    address,
  );
}

/** Stores lane 1 first: at the end of an odd row both lanes go to one vertex, and lane 0 is the right one. */
function storePair<T>(first: usize, second: usize, x: v128, y: v128, z: v128): void {
  if (sizeof<T>() === 4) {
    const xy = f32x4.shuffle(f32x4.demote_f64x2_zero(x), f32x4.demote_f64x2_zero(y), 0, 4, 1, 5);
    const zz = f32x4.demote_f64x2_zero(z);
    v128.store_lane<f64>(second, xy, 1);
    v128.store_lane<f32>(second, zz, 1, 8);
    v128.store_lane<f64>(first, xy, 0);
    v128.store_lane<f32>(first, zz, 0, 8);
  } else {
    v128.store(second, f64x2.shuffle(x, y, 1, 3));
    v128.store_lane<f64>(second, z, 1, 16);
    v128.store(first, f64x2.shuffle(x, y, 0, 2));
    v128.store_lane<f64>(first, z, 0, 16);
  }
}

function sample<T>(isTriangle: bool, record: usize, slots: usize, positions: usize, normals: usize, least: f64): bool {
  const spacing = 1.0 / <f64>word(record, PATCH_CELLS);
  const first = word(record, PATCH_FIRST);
  const columnStep = word(record, PATCH_COLUMN_STEP);
  const lastRow = word(record, PATCH_LAST_ROW);
  const firstU = f64x2(<f64>first * spacing, <f64>(first + 1) * spacing);
  let isSound = i64x2.splat(-1);
  for (let j = first; j <= lastRow; j++) {
    const v = f64x2.splat(<f64>j * spacing);
    collapseEntry(0, isTriangle ? 4 : 3, v);
    collapseEntry(1, 3, v);
    collapseEntry(2, isTriangle ? 2 : 3, v);
    collapseEntry(3, isTriangle ? 1 : 3, v);
    if (isTriangle) collapseEntry(4, 0, v);

    let slot = word(record, PATCH_SLOT) + j * word(record, PATCH_ROW_STEP) + first * columnStep;
    let u = firstU;
    for (let left = word(record, PATCH_LAST_COLUMN) - (isTriangle ? j : 0) - first; left >= 0; left -= 2) {
      const at = <usize>word(slots, slot) * 3 * sizeof<T>();
      const next = <usize>word(slots, left > 0 ? slot + columnStep : slot) * 3 * sizeof<T>();

      // Horner's rule in u, with the derivative.
      let x = v128.load_splat<f64>(ROW + (isTriangle ? 4 : 3) * ENTRY);
      let y = v128.load_splat<f64>(ROW + (isTriangle ? 4 : 3) * ENTRY + 8);
      let z = v128.load_splat<f64>(ROW + (isTriangle ? 4 : 3) * ENTRY + 16);
      let ux = x;
      let uy = y;
      let uz = z;
      if (isTriangle) {
        ux = f64x2.add(f64x2.mul(ux, u), (x = step(x, u, ROW + 3 * ENTRY)));
        uy = f64x2.add(f64x2.mul(uy, u), (y = step(y, u, ROW + 3 * ENTRY + 8)));
        uz = f64x2.add(f64x2.mul(uz, u), (z = step(z, u, ROW + 3 * ENTRY + 16)));
      }
      ux = f64x2.add(f64x2.mul(ux, u), (x = step(x, u, ROW + 2 * ENTRY)));
      uy = f64x2.add(f64x2.mul(uy, u), (y = step(y, u, ROW + 2 * ENTRY + 8)));
      uz = f64x2.add(f64x2.mul(uz, u), (z = step(z, u, ROW + 2 * ENTRY + 16)));
      ux = f64x2.add(f64x2.mul(ux, u), (x = step(x, u, ROW + ENTRY)));
      uy = f64x2.add(f64x2.mul(uy, u), (y = step(y, u, ROW + ENTRY + 8)));
      uz = f64x2.add(f64x2.mul(uz, u), (z = step(z, u, ROW + ENTRY + 16)));
      storePair<T>(positions + at, positions + next, step(x, u, ROW), step(y, u, ROW + 8), step(z, u, ROW + 16));

      const vx = cubicAt(ROW_DV, u);
      const vy = cubicAt(ROW_DV + 8, u);
      const vz = cubicAt(ROW_DV + 16, u);
      const nx = f64x2.sub(f64x2.mul(uy, vz), f64x2.mul(uz, vy));
      const ny = f64x2.sub(f64x2.mul(uz, vx), f64x2.mul(ux, vz));
      const nz = f64x2.sub(f64x2.mul(ux, vy), f64x2.mul(uy, vx));
      const square = f64x2.add(f64x2.add(f64x2.mul(nx, nx), f64x2.mul(ny, ny)), f64x2.mul(nz, nz));
      const hasDirection = f64x2.gt(square, f64x2.splat(least));
      const scale = v128.and(hasDirection, f64x2.div(f64x2.splat(1), f64x2.sqrt(square)));
      isSound = v128.and(isSound, hasDirection);
      storePair<T>(normals + at, normals + next, f64x2.mul(nx, scale), f64x2.mul(ny, scale), f64x2.mul(nz, scale));

      u = f64x2.add(u, f64x2.splat(2 * spacing));
      slot += 2 * columnStep;
    }
  }
  return !i64x2.all_true(isSound);
}

// Both return whether a normal was left at zero, its square being at most `least`.

export function sampleBicubic<T>(record: usize, slots: usize, positions: usize, normals: usize, least: f64): bool {
  return sample<T>(false, record, slots, positions, normals, least);
}

export function sampleQuartic<T>(record: usize, slots: usize, positions: usize, normals: usize, least: f64): bool {
  return sample<T>(true, record, slots, positions, normals, least);
}
