import type { BoundaryMode, SchemeName, TriangleRule, UvInterpolation } from '../../mesh/cage';

/** The token attributes of UsdGeomMesh: the cage's field, USD's default, and what each token means. */
export const MESH_SETTINGS = {
  subdivisionScheme: {
    field: 'scheme',
    fallback: 'catmullClark',
    tokens: { catmullClark: 'catmull_clark', loop: 'loop', bilinear: 'bilinear', none: 'bilinear' } as Record<
      string,
      SchemeName
    >,
  },
  interpolateBoundary: {
    field: 'boundary',
    fallback: 'edgeAndCorner',
    tokens: { edgeAndCorner: 'edge_and_corner', edgeOnly: 'edge_only', none: 'none' } as Record<string, BoundaryMode>,
  },
  triangleSubdivisionRule: {
    field: 'triangleRule',
    fallback: 'catmullClark',
    tokens: { catmullClark: 'catmull_clark', smooth: 'smooth' } as Record<string, TriangleRule>,
  },
  faceVaryingLinearInterpolation: {
    field: 'uvInterpolation',
    fallback: 'cornersPlus1',
    tokens: {
      none: 'none',
      cornersOnly: 'corners_only',
      cornersPlus1: 'corners_plus1',
      cornersPlus2: 'corners_plus2',
      boundaries: 'boundaries',
      all: 'all',
    } as Record<string, UvInterpolation>,
  },
} as const;

/** Our own attribute, which other programs pass over. */
export const VERTEX_NAMES = 'cage:vertexNames';
