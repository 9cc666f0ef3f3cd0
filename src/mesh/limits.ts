/** Sizes beyond which input is refused. docs/limits.md lists them. */
export const LIMITS = {
  /** Faces of a cage, whether read or computed. */
  faces: 4_000_000,
  vertices: 5_000_000,
  /** The size of a coordinate; its square must fit the 32-bit floats of a GPU. */
  coordinate: 1e18,
  /** Triangles of one tessellation. */
  triangles: 32_000_000,
  /** Triangles of a tessellation to a tolerance, which costs more for each. */
  adaptiveTriangles: 10_000_000,
  /** Uniform subdivision steps. */
  level: 10,
} as const;

export function formatCount(count: number): string {
  return count < 1e15 ? count.toLocaleString('en-US') : 'over 10^15';
}
