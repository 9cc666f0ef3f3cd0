import { type Cage, faceCountOf, usedPoints } from '../../mesh/cage';
import type { PointCloud } from '../../mesh/point-cloud';
import { resolveTags } from '../../mesh/tags';
import { triangulate } from '../../mesh/triangulate';
import { InputError } from '../../numerics/input-error';
import type { Task } from '../../numerics/task';
import { boundsOf, gatherPoints, type Points, type Vector } from '../../numerics/vector';
import { measuringMeshOf } from '../../subdivision/closest';
import { ClosestPoints } from '../../surface/closest-points';
import { ClosestOnTriangles } from '../../surface/closest-triangles';
import { dotAt, facetsOf, type Triangles } from '../../surface/triangles';
import { type CleanMesh, cleanUp } from './cleanup';

/** Which surface a cage stands for as a target. */
export type TargetSurface = 'polygons' | 'limit';

/** Fitting works round the origin at a diagonal of 1, so that no constant depends on the model's size or place. */
export class Frame {
  readonly size: number;
  private readonly centre: Vector;

  constructor(points: Points) {
    const { min, max } = boundsOf(points);
    this.centre = [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, (min[2] + max[2]) / 2];
    this.size = Math.hypot(max[0] - min[0], max[1] - min[1], max[2] - min[2]) || 1;
  }

  enter(points: Points): Points {
    return points.map((value, i) => (value - this.centre[i % 3]) / this.size);
  }

  leave(points: Points): Points {
    return points.map((value, i) => value * this.size + this.centre[i % 3]);
  }
}

interface Searchable {
  /** Finds the closest point, and returns its distance. */
  find(x: number, y: number, z: number): number;
  /** From that closest point to the point asked for. */
  readonly offset: Float64Array;
  /** Whether the point asked for lies beyond the edge of what was scanned. */
  isPastEdge(): boolean;
}

export class MeshTarget implements Searchable {
  readonly kind = 'mesh';
  readonly offset: Float64Array;
  readonly closest: ClosestOnTriangles;
  /** Finds points on the open edges. */
  readonly rim: ClosestOnTriangles;
  readonly areas: Float64Array;
  readonly normals: Points;
  readonly area: number;
  /** 1 for each vertex on an open edge. */
  private readonly isOnRim: Uint8Array;

  constructor(
    readonly frame: Frame,
    readonly mesh: CleanMesh,
  ) {
    const { edgeVertices, edgeFaceCounts, vertexCount } = mesh.topology;
    const open = edgeVertices.filter((_, end) => edgeFaceCounts[end >> 1] === 1);
    this.closest = new ClosestOnTriangles(mesh);
    this.rim = new ClosestOnTriangles({ positions: mesh.positions, indices: segmentsOf(open) });
    ({ areas: this.areas, normals: this.normals } = facetsOf(mesh));
    this.area = this.areas.reduce((sum, area) => sum + area, 0);
    this.isOnRim = new Uint8Array(vertexCount);
    for (const vertex of open) this.isOnRim[vertex] = 1;
    this.offset = this.closest.offset;
  }

  find(x: number, y: number, z: number): number {
    return this.closest.find(x, y, z);
  }

  isPastEdge(): boolean {
    return isFoundOn(this.closest, this.isOnRim);
  }
}

/** A cloud stands for the surface within twice the distance of this many neighbours. */
const NEIGHBOURS = 8;
/** A point whose neighbours are this many times as far as is usual may be a stray. */
const LONELY = 5;

/** A point is on the cloud's edge if its neighbours lie behind it by this share of their distance. */
const EDGE_LEAN = 0.15;

export class CloudTarget implements Searchable {
  readonly kind = 'cloud';
  readonly offset = new Float64Array(3);
  /** For each point, how far round it the surface counts as scanned. */
  readonly reaches: Float64Array;
  /** 1 for each point that lies far from the others. */
  readonly isLonely: Uint8Array;
  /** Finds several points, to blend values between. */
  readonly neighbours: ClosestPoints;
  /** The point found last. */
  nearest = 0;
  /** From the centre of each point's neighbours to the point, in units of the farthest one's distance. */
  private readonly leans: Points;
  private readonly closest: ClosestPoints;

  constructor(
    readonly frame: Frame,
    readonly points: Points,
    task: Task,
  ) {
    this.closest = new ClosestPoints(points);
    const neighbours = (this.neighbours = this.closest.withCount(NEIGHBOURS + 1));
    const { found, squares } = neighbours;
    const count = points.length / 3;
    const leans = (this.leans = new Float64Array(points.length));
    const reaches = new Float64Array(count).map((_, i) => {
      if (i % 4096 === 0) task.step('Reading the points', i / count);
      neighbours.find(points[3 * i], points[3 * i + 1], points[3 * i + 2]);
      const radius = Math.sqrt(squares[squares.length - 1]);
      for (let k = 0; k < found.length && radius > 0; k++) {
        for (let axis = 0; axis < 3; axis++) {
          leans[3 * i + axis] += (points[3 * i + axis] - points[3 * found[k] + axis]) / (radius * found.length);
        }
      }
      return 2 * radius;
    });
    const usual = LONELY * reaches.toSorted()[count >> 1] || Infinity;
    this.isLonely = Uint8Array.from(reaches, (reach) => Number(reach > usual));
    this.reaches = reaches.map((reach) => Math.min(reach, usual));
  }

  find(x: number, y: number, z: number): number {
    const { closest, points, offset } = this;
    const distance = closest.find(x, y, z);
    const at = 3 * (this.nearest = closest.found[0]);
    offset[0] = x - points[at];
    offset[1] = y - points[at + 1];
    offset[2] = z - points[at + 2];
    return distance;
  }

  isPastEdge(): boolean {
    const { nearest, offset } = this;
    const distance = Math.sqrt(dotAt(offset, 0, offset, 0));
    if (distance <= this.reaches[nearest]) return false;
    const isAlone = this.isLonely[nearest] === 1 || this.reaches[nearest] === 0;
    return isAlone || dotAt(this.leans, nearest, offset, 0) > EDGE_LEAN * distance;
  }
}

export type Target = MeshTarget | CloudTarget;

/** Pairs of vertices as the flat triangles that `ClosestOnTriangles` takes for segments. */
export function segmentsOf(pairs: ArrayLike<number>): Int32Array {
  return new Int32Array(1.5 * pairs.length).map((_, i) => pairs[2 * Math.floor(i / 3) + Math.min(1, i % 3)]);
}

/** True if the point that was found last lies on a side or a corner whose vertices are all flagged. */
export function isFoundOn({ weights, indices, triangle }: ClosestOnTriangles, flags: Uint8Array): boolean {
  if (weights[0] * weights[1] * weights[2] > 0) return false;
  return weights.every((weight, k) => weight === 0 || flags[indices[3 * triangle + k]]);
}

/**
 * An OBJ file names no scheme and is read as Catmull-Clark. Nobody builds such a cage from untagged triangles alone,
 * so that is taken for a scan.
 */
export function usualSurfaceOf(cage: Cage): TargetSurface {
  const isScanLike = cage.faceVertices.length === 3 * faceCountOf(cage) && cage.creases.sharpness.length === 0;
  return cage.scheme === 'bilinear' || (cage.scheme === 'catmull_clark' && isScanLike) ? 'polygons' : 'limit';
}

const LIMIT_TRIANGLES = 100_000;

const targets = new WeakMap<Cage | PointCloud, Partial<Record<TargetSurface, Target>>>();

/** What is built for a shape is kept while it lives, since a comparison runs again with every edit. */
export function targetOf(shape: Cage | PointCloud, surface: TargetSurface, task: Task): Target {
  const known = targets.get(shape) ?? {};
  targets.set(shape, known);
  if (shape.kind === 'cage') return (known[surface] ??= meshTargetOf(shape, surface, task));
  if (shape.positions.length === 0) throw new InputError('empty-target', 'The target has no points.');
  const frame = new Frame(shape.positions);
  return (known[surface] ??= new CloudTarget(frame, frame.enter(shape.positions), task));
}

function meshTargetOf(cage: Cage, surface: TargetSurface, task: Task): MeshTarget {
  task.step('Cleaning the mesh', 0);
  const { positions, indices } = surface === 'limit' ? limitTriangles(cage) : polygonTriangles(cage);
  const frame = new Frame(surface === 'limit' ? gatherPoints(positions, indices) : usedPoints(cage));
  const target = new MeshTarget(frame, cleanUp({ positions: frame.enter(positions), indices }, task));
  if (target.area > 1e-12) return target;
  throw new InputError('empty-target', 'The target has no area: its faces are all holes, lines or points.');
}

function limitTriangles(cage: Cage): Triangles {
  const { positions, indices, layout } = measuringMeshOf(cage, LIMIT_TRIANGLES);
  return { positions, indices: indices.map((vertex) => layout.splitSources[vertex - layout.weldedCount] ?? vertex) };
}

function polygonTriangles(cage: Cage): Triangles {
  const triangles = cage.faceVertices.length === 3 * faceCountOf(cage) ? cage : triangulate(cage);
  if (triangles.holes.length === 0) return { positions: cage.positions, indices: triangles.faceVertices };
  const { hidden } = resolveTags(triangles);
  const indices = triangles.faceVertices.filter((_, corner) => !hidden[Math.floor(corner / 3)]);
  return { positions: cage.positions, indices };
}
