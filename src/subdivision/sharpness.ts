/** How a vertex moves. A dart, which has a single sharp edge, moves like a smooth vertex. */
export const SMOOTH = 0;
export const CREASE = 1;
export const CORNER = 2;
export type VertexRule = typeof SMOOTH | typeof CREASE | typeof CORNER;

export function vertexRule(vertexSharpness: number, sharpEdges: number): VertexRule {
  if (vertexSharpness > 0 || sharpEdges > 2) return CORNER;
  return sharpEdges === 2 ? CREASE : SMOOTH;
}

export function isSemiSharp(sharpness: number): boolean {
  return sharpness > 0 && sharpness < Infinity;
}

/** Sharpness after one step. Rounded, since the rules jump at 0 and 1e-16 must not count as sharp. */
export function decay(sharpness: number): number {
  return sharpness > 1 ? Math.round((sharpness - 1) * 1e9) / 1e9 : 0;
}

/**
 * The sharpness of both halves of each edge under Chaikin's rule (DeRose, Kass and Truong 1998): each half is drawn a
 * quarter of the way to the mean of the other semi-sharp edges at its vertex.
 */
export function chaikinHalves(
  edgeVertices: Int32Array,
  edgeSharpness: Float64Array,
  vertexCount: number,
): Float64Array {
  const sums = new Float64Array(vertexCount);
  const counts = new Int32Array(vertexCount);
  edgeVertices.forEach((vertex, end) => {
    if (!isSemiSharp(edgeSharpness[end >> 1])) return;
    sums[vertex] += edgeSharpness[end >> 1];
    counts[vertex]++;
  });
  return Float64Array.from(edgeVertices, (vertex, end) => {
    const own = edgeSharpness[end >> 1];
    if (!isSemiSharp(own) || counts[vertex] < 2) return decay(own);
    return chaikinHalf(own, (sums[vertex] - own) / (counts[vertex] - 1));
  });
}

export function chaikinHalf(own: number, others: number): number {
  return decay(isSemiSharp(own) && isSemiSharp(others) ? 0.75 * own + 0.25 * others : own);
}
