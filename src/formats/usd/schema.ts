import type { BoundaryMode, SchemeName, TriangleRule, UvInterpolation } from '../../mesh/cage';
import { type SchemeChoice, hasOptions } from '../../mesh/scheme-options';
import { needsTriangles } from '../../mesh/scheme-traits';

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

/** For a scheme that USD lacks, or one with options, the nearest that it has. */
export function standInFor(choice: SchemeChoice): SchemeName | undefined {
  if (!Object.values(MESH_SETTINGS.subdivisionScheme.tokens).includes(choice.scheme)) {
    return needsTriangles(choice) ? 'loop' : 'catmull_clark';
  }
  return hasOptions(choice) ? choice.scheme : undefined;
}

// Our own attributes, which other programs pass over.
export const OWN_SCHEME = 'cage:scheme';
export const TIP_INDICES = { cone: 'cage:coneIndices', cusp: 'cage:cuspIndices' } as const;
export const VERTEX_NAMES = 'cage:vertexNames';
