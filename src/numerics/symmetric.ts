// Symmetric 3 by 3 matrices, stored flat as xx, xy, xz, yy, yz, zz from some index on.

/** Adds `outer` times n n', and `identity` times the identity. */
export function addOuter(matrices: Float64Array, at: number, n: ArrayLike<number>, outer: number, identity = 0): void {
  matrices[at] += outer * n[0] * n[0] + identity;
  matrices[at + 1] += outer * n[0] * n[1];
  matrices[at + 2] += outer * n[0] * n[2];
  matrices[at + 3] += outer * n[1] * n[1] + identity;
  matrices[at + 4] += outer * n[1] * n[2];
  matrices[at + 5] += outer * n[2] * n[2] + identity;
}

/** Inverts in place. A matrix that is not positive definite becomes zero. */
export function invert(matrices: Float64Array, at: number): void {
  const xx = matrices[at];
  const xy = matrices[at + 1];
  const xz = matrices[at + 2];
  const yy = matrices[at + 3];
  const yz = matrices[at + 4];
  const zz = matrices[at + 5];
  const determinant = xx * (yy * zz - yz * yz) + xy * (xz * yz - xy * zz) + xz * (xy * yz - xz * yy);
  const factor = determinant > 1e-300 ? 1 / determinant : 0;
  matrices[at] = factor * (yy * zz - yz * yz);
  matrices[at + 1] = factor * (xz * yz - xy * zz);
  matrices[at + 2] = factor * (xy * yz - xz * yy);
  matrices[at + 3] = factor * (xx * zz - xz * xz);
  matrices[at + 4] = factor * (xy * xz - xx * yz);
  matrices[at + 5] = factor * (xx * yy - xy * xy);
}

/** Multiplies each vector of a flat list by its own matrix. `result` may be `vectors`. */
export function multiplyEach(matrices: Float64Array, vectors: Float64Array, result: Float64Array): void {
  for (let i = 0, at = 0; i < result.length; i += 3, at += 6) {
    const x = vectors[i];
    const y = vectors[i + 1];
    const z = vectors[i + 2];
    result[i] = matrices[at] * x + matrices[at + 1] * y + matrices[at + 2] * z;
    result[i + 1] = matrices[at + 1] * x + matrices[at + 3] * y + matrices[at + 4] * z;
    result[i + 2] = matrices[at + 2] * x + matrices[at + 4] * y + matrices[at + 5] * z;
  }
}
