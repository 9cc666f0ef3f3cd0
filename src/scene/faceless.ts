import type { Deviation } from '../analysis/deviation';
import { curvesOf, extentOf, type NamedShape } from '../formats/shape';
import type { PointCloud } from '../mesh/point-cloud';
import type { Task } from '../numerics/task';
import { boundsOf, distance, type Vector } from '../numerics/vector';
import { type Curve, CURVE_SCHEMES } from '../splines/curve';
import type { Network } from '../splines/network';
import { sampleCurve } from '../splines/sampling';
import { originFor } from './drawing';
import { sampleDeviation } from './fields';
import { LINE_KINDS, type LineBuffers, noCurves, type ShapeBuffers, type ShapeFacts } from './scene';

/** Of a larger cloud, evenly spaced rows are drawn. */
const MOST_POINTS = 500_000;
/** More points than this on a curve are samples, and their dots would hide it. */
const MOST_DOTS = 40;
/** As a fraction of the diagonal. */
const CURVE_TOLERANCE = 2e-5;

export type Faceless = PointCloud | Curve | Network;

export interface FacelessDrawing {
  readonly shape: Faceless;
  /** What its curves are coloured by. */
  readonly deviation?: Deviation;
  readonly facts: ShapeFacts;
  readonly buffers: ShapeBuffers;
}

export function drawFaceless(
  { name, shape }: NamedShape<Faceless>,
  deviation: Deviation | undefined,
  task: Task,
): FacelessDrawing {
  const bounds = boundsOf(extentOf(shape));
  const origin = originFor(bounds);
  const size = distance(bounds.min, bounds.max);
  const { facts, buffers } =
    shape.kind === 'points' ? cloudParts(shape, origin, size) : curveParts(shape, origin, size, task);
  const all = { ...emptyBuffers(), ...buffers };
  return {
    shape,
    deviation,
    facts: { name, scheme: '', faceCount: 0, origin, bounds, closed: false, hasUvs: false, ...facts },
    buffers: deviation ? { ...all, fieldValues: sampleDeviation(deviation, all.curveSegments, origin, task) } : all,
  };
}

interface Parts {
  readonly facts: Pick<ShapeFacts, 'pointCount' | 'curveCounts' | 'meanEdgeLength'>;
  readonly buffers: Partial<ShapeBuffers>;
}

function cloudParts({ positions }: PointCloud, origin: Vector, size: number): Parts {
  const pointCount = positions.length / 3;
  const drawn = Math.min(pointCount, MOST_POINTS);
  const cagePoints = new Float32Array(3 * drawn).map(
    (_, i) => positions[3 * Math.floor((Math.floor(i / 3) * pointCount) / drawn) + (i % 3)] - origin[i % 3],
  );
  // About the spacing of points that cover a surface.
  return { facts: { pointCount, meanEdgeLength: size / Math.sqrt(drawn) }, buffers: { cagePoints } };
}

function curveParts(shape: Curve | Network, origin: Vector, size: number, task: Task): Parts {
  const curves = curvesOf(shape);
  const [segments, sharpness, dots, legs]: number[][] = [[], [], [], []];
  curves.forEach((curve, index) => {
    task.step('Drawing curves', index / curves.length);
    const { points } = sampleCurve(curve, CURVE_TOLERANCE * size);
    for (let end = 6; end <= points.length; end += 3) {
      segments.push(...points.subarray(end - 6, end));
      sharpness.push(Number(curve.sharp));
    }
    const [first, count] = [dots.length / 3, curve.positions.length / 3];
    const { hasPolygon } = CURVE_SCHEMES[curve.scheme];
    if (hasPolygon || count <= MOST_DOTS) for (const coordinate of curve.positions) dots.push(coordinate);
    for (let leg = 0; hasPolygon && leg < count - Number(!curve.closed); leg++) {
      legs.push(first + leg, first + ((leg + 1) % count));
    }
  });
  const placed = (points: ArrayLike<number>): Float32Array => Float32Array.from(points, (x, i) => x - origin[i % 3]);
  const sharp = curves.filter((curve) => curve.sharp).length;
  return {
    facts: { curveCounts: { smooth: curves.length - sharp, sharp }, meanEdgeLength: size / Math.sqrt(curves.length) },
    buffers: {
      curveSegments: placed(segments),
      sharpSegments: Uint8Array.from(sharpness),
      junctionPoints: placed(shape.kind === 'network' ? shape.junctions : []),
      cagePoints: placed(dots),
      cageEdges: Uint32Array.from(legs),
    },
  };
}

function emptyBuffers(): ShapeBuffers {
  const floats = (): Float32Array => new Float32Array(0);
  const lines = LINE_KINDS.flatMap((kind) => [`${kind}Curves`, `${kind}Edges`]).map((name) => [name, floats()]);
  return {
    ...(Object.fromEntries(lines) as LineBuffers),
    ...noCurves(),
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
