// AssemblyScript. Runs a tessellation plan. Arguments that name data are
// addresses; a point is three doubles. The build inlines every call, which folds the flags that specialise the loops.
import { MASK_COUNT, MASK_POINTS, MASK_VERTEX, MASK_WEIGHTS, PATCH_NET } from './records';
import { sampleDoubles } from './doubles';
import { POINT_BYTES, word } from './memory';
import { sampleSingles } from './singles';

export { normalizeSingles } from './singles';

/** Computes the point of each row, from `target` on. */
export function applyStencils(
  points: usize,
  target: usize,
  offsets: usize,
  sources: usize,
  weights: usize,
  rows: i32,
): void {
  let term = 0;
  for (let row = 1; row <= rows; row++, target += POINT_BYTES) {
    let xy = f64x2.splat(0);
    let z: f64 = 0;
    for (const end = word(offsets, row); term < end; term++) {
      const point = points + <usize>word(sources, term) * POINT_BYTES;
      const weight = v128.load_splat<f64>(weights + ((<usize>term) << 3));
      xy = f64x2.add(xy, f64x2.mul(weight, v128.load(point)));
      z += f64x2.extract_lane(weight, 0) * load<f64>(point, 16);
    }
    v128.store(target, xy);
    store<f64>(target, z, 16);
  }
}

/**
 * Samples the patches. Returns whether a normal was left at zero for want of a direction.
 *
 * @param table the weights, in the precision of the results
 * @param noise the size of rounding errors in a point
 */
function samplePatches<T>(
  isTriangle: bool,
  points: usize,
  record: usize,
  end: usize,
  table: usize,
  slots: usize,
  positions: usize,
  normals: usize,
  noise: f64,
): bool {
  let isDegenerate = false;
  for (; record < end; record += 4 * (PATCH_NET + (isTriangle ? 12 : 16))) {
    if (sizeof<T>() === 4) sampleSingles(isTriangle, points, record, table, slots, positions, normals, noise);
    else if (sampleDoubles(isTriangle, points, record, table, slots, positions, normals, noise)) isDegenerate = true;
  }
  return isDegenerate;
}

/** Evaluates the limit masks. Returns whether a normal was left at zero. */
function applyMasks<T>(
  points: usize,
  record: usize,
  end: usize,
  table: usize,
  positions: usize,
  normals: usize,
  noise: f64,
): bool {
  let isDegenerate = false;
  while (record < end) {
    const target = <usize>word(record, MASK_VERTEX) * 3 * sizeof<T>();
    let weights = table + <usize>word(record, MASK_WEIGHTS) * 8;
    const last = record + 4 * (MASK_POINTS + word(record, MASK_COUNT));
    let xy = f64x2.splat(0);
    let z: f64 = 0;
    // Lane 0 is the first tangent and lane 1 the second.
    let tangentsX = xy;
    let tangentsY = xy;
    let tangentsZ = xy;
    for (record += 4 * MASK_POINTS; record < last; record += 4, weights += 24) {
      const point = points + <usize>word(record, 0) * POINT_BYTES;
      const tangents = v128.load(weights, 8);
      xy = f64x2.add(xy, f64x2.mul(v128.load_splat<f64>(weights), v128.load(point)));
      z += load<f64>(weights) * load<f64>(point, 16);
      tangentsX = f64x2.add(tangentsX, f64x2.mul(tangents, v128.load_splat<f64>(point)));
      tangentsY = f64x2.add(tangentsY, f64x2.mul(tangents, v128.load_splat<f64>(point, 8)));
      tangentsZ = f64x2.add(tangentsZ, f64x2.mul(tangents, v128.load_splat<f64>(point, 16)));
    }
    const nx = determinant(tangentsY, tangentsZ);
    const ny = determinant(tangentsZ, tangentsX);
    const nz = determinant(tangentsX, tangentsY);
    const square = nx * nx + ny * ny + nz * nz;
    const squares = f64x2.add(
      f64x2.add(f64x2.mul(tangentsX, tangentsX), f64x2.mul(tangentsY, tangentsY)),
      f64x2.mul(tangentsZ, tangentsZ),
    );
    let scale: f64 = 0;
    if (square > noise * noise * (f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1)))
      scale = 1 / sqrt(square);
    else isDegenerate = true;
    storeVector<T>(positions + target, f64x2.extract_lane(xy, 0), f64x2.extract_lane(xy, 1), z);
    storeVector<T>(normals + target, nx * scale, ny * scale, nz * scale);
  }
  return isDegenerate;
}

function determinant(a: v128, b: v128): f64 {
  return f64x2.extract_lane(a, 0) * f64x2.extract_lane(b, 1) - f64x2.extract_lane(a, 1) * f64x2.extract_lane(b, 0);
}

function storeVector<T>(target: usize, x: f64, y: f64, z: f64): void {
  store<T>(target, <T>x);
  store<T>(target, <T>y, sizeof<T>());
  store<T>(target, <T>z, 2 * sizeof<T>());
}

function copySplit<T>(positions: usize, first: i32, sources: usize, count: i32): void {
  const stride = 3 * sizeof<T>();
  for (let i = 0, target = positions + <usize>first * stride; i < count; i++, target += stride) {
    const source = positions + <usize>word(sources, i) * stride;
    store<T>(target, load<T>(source));
    store<T>(target, load<T>(source, sizeof<T>()), sizeof<T>());
    store<T>(target, load<T>(source, 2 * sizeof<T>()), 2 * sizeof<T>());
  }
}

// The entry points write singles or doubles, by `floatBytes`.

export function runQuads(
  floatBytes: i32,
  points: usize,
  record: usize,
  end: usize,
  table: usize,
  slots: usize,
  positions: usize,
  normals: usize,
  noise: f64,
): bool {
  return floatBytes === 4
    ? samplePatches<f32>(false, points, record, end, table, slots, positions, normals, noise)
    : samplePatches<f64>(false, points, record, end, table, slots, positions, normals, noise);
}

export function runTriangles(
  floatBytes: i32,
  points: usize,
  record: usize,
  end: usize,
  table: usize,
  slots: usize,
  positions: usize,
  normals: usize,
  noise: f64,
): bool {
  return floatBytes === 4
    ? samplePatches<f32>(true, points, record, end, table, slots, positions, normals, noise)
    : samplePatches<f64>(true, points, record, end, table, slots, positions, normals, noise);
}

export function runMasks(
  floatBytes: i32,
  points: usize,
  record: usize,
  end: usize,
  table: usize,
  positions: usize,
  normals: usize,
  noise: f64,
): bool {
  return floatBytes === 4
    ? applyMasks<f32>(points, record, end, table, positions, normals, noise)
    : applyMasks<f64>(points, record, end, table, positions, normals, noise);
}

/** Gives the vertices from `first` on the very positions of their sources, so that sharp edges cannot crack. */
export function weldSplit(floatBytes: i32, positions: usize, first: i32, sources: usize, count: i32): void {
  if (floatBytes === 4) copySplit<f32>(positions, first, sources, count);
  else copySplit<f64>(positions, first, sources, count);
}
