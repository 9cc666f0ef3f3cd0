export type Floats = Float32Array | Float64Array;

/** A position and a unit normal for each vertex. */
export interface Vertices<F extends Floats = Float32Array> {
  readonly positions: F;
  readonly normals: F;
}

/** Triangles on a surface. */
export interface Tessellation<F extends Floats = Float32Array> extends Vertices<F> {
  readonly indices: Uint32Array;
}

/** Where on its surface each vertex of a tessellation lies. */
export interface Locations {
  readonly patches: Int32Array;
  /** Flat (u, v) pairs. */
  readonly parameters: Float64Array;
}

/**
 * How a tessellation is put together and what its parts came from.
 *
 * The first `weldedCount` vertices are distinct points of the surface. The others repeat one of those with another
 * normal, on the far side of a sharp edge.
 */
export interface TessellationLayout {
  readonly indices: Uint32Array;
  readonly vertexCount: number;
  readonly weldedCount: number;
  /** Vertex `weldedCount + i` has exactly the position of vertex `splitSources[i]`. */
  readonly splitSources: Int32Array;
  /** The triangles of source face f are `faceTriangles[f] .. faceTriangles[f + 1]`, the last excluded. */
  readonly faceTriangles: Int32Array;
  /** A source face's triangles come as fans, each of which makes one polygon of this many sides. */
  polygonSides(face: number): number;
  /** The welded vertex at a vertex of the source, or -1 where that has no surface round it. */
  vertexAt(vertex: number): number;
  /** The welded vertices along an edge of the source, from its start to its end. Empty where it has no surface. */
  verticesAlong(edge: number): Int32Array;
  /** A vertex on a side of its patch is in other patches too; this gives one of them. */
  locate(): Locations;
  /** Where each corner of each triangle lies in the triangle's own patch: at entry `corners[i]` for index i. */
  locateCorners(): Locations & { readonly corners: Uint32Array };
}

export interface SurfaceMesh<F extends Floats = Floats> extends Tessellation<F> {
  readonly layout: TessellationLayout;
}
