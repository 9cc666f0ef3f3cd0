import { type Cage, faceCountOf, sameNumbers, sameTopology, withPositions } from '../mesh/cage';
import { featuresOf } from '../mesh/features';
import { schemeText } from '../mesh/scheme-options';
import type { Task } from '../numerics/task';
import { add, type Bounds, boundsOf, distance, length, scale, type Vector, ZERO } from '../numerics/vector';
import { limitSurfaceOf } from '../subdivision/limit-surface';
import { createTessellator, type Tessellator } from '../subdivision/tessellator';
import { tessellateToTolerance } from '../surface/adaptive';
import type { Floats, SurfaceMesh, TessellationLayout } from '../surface/tessellation';
import { type AnnotationPlan, placeAnnotations, planAnnotations } from './annotations';
import {
  type CurveBuffers,
  type ExtraBuffers,
  NORMAL_SCALE,
  type Resolution,
  type ShapeBuffers,
  type ShapeFacts,
} from './scene';

/** What moving points leaves as it is. */
interface Structure {
  readonly tessellator?: Tessellator;
  readonly layout: TessellationLayout;
  readonly buffers: Pick<
    ShapeBuffers,
    'indices' | 'faceTriangles' | 'cageEdges' | 'cageFaceOffsets' | 'cageFaceVertices'
  >;
  readonly plan: AnnotationPlan;
}

/** A shape made drawable, with what is worth keeping for its next edit. */
export interface Drawing {
  readonly shape: Cage;
  readonly resolution: Resolution;
  readonly facts: Omit<ShapeFacts, 'hasUvs'>;
  readonly buffers: Omit<ShapeBuffers, keyof ExtraBuffers | keyof CurveBuffers>;
  readonly maxError?: number;
  readonly structure: Structure;
}

/** True when drawing `shape` would cost no more than moving the points of the `earlier` drawing. */
export function canReuse(earlier: Drawing | undefined, shape: Cage, resolution: Resolution): earlier is Drawing {
  if (!earlier || !sameResolution(earlier.resolution, resolution) || !sameTopology(earlier.shape, shape)) return false;
  return 'level' in resolution || sameNumbers(earlier.shape.positions, shape.positions);
}

export function drawShape(
  { name, shape }: { name: string; shape: Cage },
  resolution: Resolution,
  earlier: Drawing | undefined,
  task: Task,
): Drawing {
  const reusable = canReuse(earlier, shape, resolution) ? earlier : undefined;
  if (reusable && sameNumbers(reusable.shape.positions, shape.positions)) return reusable;

  const bounds = boundsOf(shape.positions);
  const origin = originFor(bounds);
  const cage =
    origin === ZERO
      ? shape
      : withPositions(
          shape,
          shape.positions.map((x, i) => x - origin[i % 3]),
        );
  let tessellator: Tessellator | undefined;
  let mesh: SurfaceMesh & { maxError?: number };
  if ('level' in resolution) {
    tessellator = reusable?.structure.tessellator ?? createTessellator(cage, { level: resolution.level, task });
    mesh = { ...tessellator.tessellate(cage.positions, { task }), layout: tessellator.layout };
  } else {
    mesh = tessellateToTolerance(limitSurfaceOf(cage), { tolerance: resolution.tolerance, task });
  }
  // Copies, since the tessellator writes over its arrays.
  const positions = new Float32Array(mesh.positions);
  const normals = packNormals(mesh.normals);
  const structure = reusable?.structure ?? structureOf(cage, mesh.layout, tessellator);
  const { buffers, meanEdgeLength } = placeAnnotations(structure.plan, cage, positions);
  const { closed } = featuresOf(cage);
  return {
    shape,
    resolution,
    structure,
    maxError: mesh.maxError,
    facts: { name, scheme: schemeText(shape), faceCount: faceCountOf(shape), origin, bounds, meanEdgeLength, closed },
    buffers: { ...buffers, ...structure.buffers, positions, normals },
  };
}

function structureOf(cage: Cage, layout: TessellationLayout, tessellator?: Tessellator): Structure {
  // WebGL reserves the index 0xffff.
  const indices = layout.vertexCount < 0xffff ? new Uint16Array(layout.indices) : new Uint32Array(layout.indices);
  const plan = planAnnotations(cage, layout);
  // Copies: shapes share these arrays, and the viewer patches each shape's in place.
  const buffers = {
    indices,
    faceTriangles: layout.faceTriangles.slice(),
    cageEdges: plan.cageEdges,
    cageFaceOffsets: cage.faceOffsets.slice(),
    cageFaceVertices: cage.faceVertices.slice(),
  };
  return { tessellator, layout, buffers, plan };
}

function sameResolution(a: Resolution, b: Resolution): boolean {
  return 'level' in a ? 'level' in b && a.level === b.level : 'tolerance' in b && a.tolerance === b.tolerance;
}

/** A round point near a shape that is far out for its size. Being round, it stays put through most edits. */
export function originFor({ min, max }: Bounds): Vector {
  const size = distance(min, max);
  const centre = scale(add(min, max), 0.5);
  if (size === 0 || length(centre) < 16 * size) return ZERO;
  const step = 2 ** Math.ceil(Math.log2(size));
  const round = (x: number): number => Math.round(x / step) * step;
  return [round(centre[0]), round(centre[1]), round(centre[2])];
}

function packNormals(normals: Floats): Int16Array {
  const packed = new Int16Array(normals.length);
  for (let i = 0; i < normals.length; i++) packed[i] = normals[i] * NORMAL_SCALE;
  return packed;
}
