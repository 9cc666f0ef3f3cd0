import type { PointCloud } from '../mesh/point-cloud';
import { boundsOf, distance } from '../numerics/vector';
import { originFor } from './drawing';
import { LINE_KINDS, type LineBuffers, type ShapeBuffers, type ShapeFacts } from './scene';

/** Of a larger cloud, evenly spaced rows are drawn. */
const MOST_POINTS = 500_000;

export interface CloudDrawing {
  readonly shape: PointCloud;
  readonly facts: ShapeFacts;
  readonly buffers: ShapeBuffers;
}

export function drawCloud(name: string, shape: PointCloud): CloudDrawing {
  const { positions } = shape;
  const bounds = boundsOf(positions);
  const origin = originFor(bounds);
  const pointCount = positions.length / 3;
  const drawn = Math.min(pointCount, MOST_POINTS);
  const cagePoints = new Float32Array(3 * drawn).map(
    (_, i) => positions[3 * Math.floor((Math.floor(i / 3) * pointCount) / drawn) + (i % 3)] - origin[i % 3],
  );
  // About the spacing of points that cover a surface.
  const meanEdgeLength = distance(bounds.min, bounds.max) / Math.sqrt(drawn);
  const facts = { name, scheme: '', faceCount: 0, pointCount, origin, bounds, meanEdgeLength };
  return { shape, facts: { ...facts, closed: false, hasUvs: false }, buffers: { ...emptyBuffers(), cagePoints } };
}

function emptyBuffers(): ShapeBuffers {
  const floats = (): Float32Array => new Float32Array(0);
  const lines = LINE_KINDS.flatMap((kind) => [`${kind}Curves`, `${kind}Edges`]).map((name) => [name, floats()]);
  return {
    ...(Object.fromEntries(lines) as LineBuffers),
    markKinds: new Uint8Array(0),
    markValues: floats(),
    markPoints: floats(),
    markCagePoints: floats(),
    markSpacings: floats(),
    fieldValues: floats(),
    uvs: floats(),
    wireEdges: new Uint32Array(0),
    borderEdges: new Uint32Array(0),
    positions: floats(),
    normals: new Int16Array(0),
    indices: new Uint16Array(0),
    faceTriangles: new Int32Array(1),
    cagePoints: floats(),
    cageEdges: new Uint32Array(0),
    cageFaceOffsets: new Int32Array(1),
    cageFaceVertices: new Int32Array(0),
  };
}
