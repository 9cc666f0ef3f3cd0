import { addOuter } from '../../numerics/symmetric';
import { pointAt, type Points } from '../../numerics/vector';
import type { ClosestOnSurface } from '../../surface/closest-surface';
import type { ClosestOnTriangles } from '../../surface/closest-triangles';
import { distanceAt, dotAt } from '../../surface/triangles';
import type { Coverage } from './coverage';
import type { SampledSurface } from './sampled-surface';
import type { Samples } from './samples';
import { type CloudTarget, isFoundOn, type MeshTarget } from './target';

/** A boundary weighs as much as a strip of this many edge lengths. */
export const RIM_WIDTH = 0.15;
/** A lonely point of a cloud is a stray if it is this many times the RMS away. */
export const STRAY = 8;
/** The most that a distance beyond the tolerance adds to its weight. */
const MOST_EMPHASIS = 10;

export interface PullOptions {
  /** The mean length of the cage's edges. */
  readonly spacing: number;
  /** The stiffness of sliding along the target, against 1 for leaving it. */
  readonly damping: number;
  /** Distances near this and above count for more than their squares. */
  readonly tolerance: number;
  readonly coverage: Coverage;
  /** Lonely points that are farther than this are strays. */
  readonly strayDistance: number;
  /** 1 for each vertex of the tessellation on a boundary that is pinned. */
  readonly isHeld: Uint8Array;
  readonly tick: () => void;
}

/**
 * The squared distances between a surface and its target, as a quadratic in the moves of a tessellation's vertices.
 * A distance is taken to the tangent plane at the closest point (Marinov and Kobbelt 2005).
 */
export class Pulls {
  /** Half the downhill gradient at each vertex. */
  readonly forces: Points;
  /** A symmetric matrix for each vertex. Lumping a triangle's at its corners can only shorten a step. */
  readonly stiffness: Float64Array;
  /** The weighted sum of squares, in all and for each face of the cage. */
  energy = 0;
  /** How many vertices were clear of a cloud. */
  cloudPulls = 0;
  readonly faceEnergies: Float64Array;
  /** The greatest distance on each face of the cage. */
  readonly faceErrors: Float64Array;
  private readonly normal = new Float64Array(3);
  private readonly offset = new Float64Array(3);

  constructor(
    private readonly surface: SampledSurface,
    private readonly options: PullOptions,
  ) {
    this.forces = new Float64Array(surface.positions.length);
    this.stiffness = new Float64Array(2 * surface.positions.length);
    this.faceEnergies = new Float64Array(surface.layout.faceTriangles.length - 1);
    this.faceErrors = new Float64Array(this.faceEnergies.length);
  }

  /**
   * Each sample pulls at its closest point on the surface.
   *
   * @param hints the triangle of each sample last time, which this updates
   * @param exact puts the closest points on the limit surface itself
   */
  fromSamples({ points, normals, weights, isLonely }: Samples, hints: Int32Array, exact?: ClosestOnSurface): void {
    const { surface, normal, offset, options } = this;
    const { closest, indices } = surface;
    for (let i = 0; i < weights.length; i++) {
      if (i % 1024 === 0) options.tick();
      if (hints[i] >= 0) closest.triangle = hints[i];
      const flat = this.findAlike(closest, surface.facets.normals, points, normals, i);
      const triangle = (hints[i] = closest.triangle);
      if ((isLonely?.[i] && flat > options.strayDistance) || isFoundOn(closest, options.isHeld)) continue;
      if (exact) {
        const point = pointAt(points, i);
        const foot = exact.findFrom(point, exact.placeIn(triangle, closest.weights)).point;
        normal.set(foot.normal);
        for (let axis = 0; axis < 3; axis++) offset[axis] = point[axis] - foot.position[axis];
      } else {
        closest.bend(surface.normals);
        for (let axis = 0; axis < 3; axis++) {
          offset[axis] = closest.offset[axis];
          normal[axis] = 0;
          for (let k = 0; k < 3; k++)
            normal[axis] += closest.weights[k] * surface.normals[3 * indices[3 * triangle + k] + axis];
        }
      }
      const distance = this.aim(closest, surface.triangleFaces[triangle], weights[i]);
      for (let k = 0; k < 3; k++) this.pull(indices[3 * triangle + k], weights[i] * closest.weights[k], distance);
    }
  }

  /** Each vertex is pulled to its closest point on the target, unless it lies beyond the target's edge. */
  towardsMesh(target: MeshTarget, hints: Int32Array): void {
    const { surface, normal, offset } = this;
    const { closest } = target;
    for (let vertex = 0; vertex < hints.length; vertex++) {
      if (vertex % 1024 === 0) this.options.tick();
      if (hints[vertex] >= 0) closest.triangle = hints[vertex];
      this.findAlike(closest, target.normals, surface.positions, surface.normals, vertex);
      hints[vertex] = closest.triangle;
      if (this.options.coverage.lacks(vertex)) continue;
      for (let axis = 0; axis < 3; axis++) {
        offset[axis] = -closest.offset[axis];
        normal[axis] = target.normals[3 * closest.triangle + axis];
      }
      const weight = surface.areas[vertex] / Math.max(surface.area, target.area);
      this.pull(vertex, weight, this.aim(closest, surface.vertexFaces[vertex], weight));
    }
  }

  /** Vertices that are clear of a cloud are pulled to it, or the surface would keep webs across its hollows. */
  towardsCloud(target: CloudTarget): void {
    const { surface, normal, options } = this;
    const { positions, areas } = surface;
    for (let vertex = 0; vertex < areas.length; vertex++) {
      if (vertex % 1024 === 0) options.tick();
      const distance = target.find(positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]);
      const excess = Math.sqrt(distance ** 2 - target.reaches[target.nearest] ** 2);
      if (!(excess > 0) || options.coverage.lacks(vertex)) continue;
      for (let axis = 0; axis < 3; axis++) normal[axis] = -target.offset[axis] / distance;
      const weight = areas[vertex] / surface.area;
      this.count(surface.vertexFaces[vertex], weight * this.emphasis(excess) * excess * excess, distance);
      this.pull(vertex, weight, excess);
      this.cloudPulls++;
    }
  }

  /** Draws the boundaries of the surface and of the target together, where they are near each other. */
  alongRims(target: MeshTarget, { points, weights }: Samples): void {
    const { surface, options } = this;
    const { positions, rim } = surface;
    const isNear = (own: ClosestOnTriangles, whole: ClosestOnTriangles, from: Points, i: number): boolean => {
      const [x, y, z] = pointAt(from, i);
      return own.find(x, y, z) < whole.find(x, y, z) + options.spacing;
    };
    for (let i = 0; i < weights.length; i++) {
      if (!isNear(rim, surface.closest, points, i) || isFoundOn(rim, options.isHeld)) continue;
      const ends = rim.indices.subarray(3 * rim.triangle, 3 * rim.triangle + 3);
      ends.forEach((vertex, k) => this.pullAcross(vertex, weights[i] * rim.weights[k], rim, positions, 1));
    }
    for (let at = 0; at < rim.indices.length; at += 3) {
      const [a, b] = rim.indices.subarray(at, at + 2);
      const weight = (RIM_WIDTH * options.spacing * distanceAt(positions, a, b)) / 2 / target.area;
      for (const vertex of [a, b]) {
        if (options.isHeld[vertex] || !isNear(target.rim, target.closest, positions, vertex)) continue;
        this.pullAcross(vertex, weight, target.rim, target.mesh.positions, -1);
      }
    }
  }

  /** Finds the closest point that faces the same way, if one is near. That tells the two sides of a thin part apart. */
  private findAlike(closest: ClosestOnTriangles, facets: Points, points: Points, normals: Points, i: number): number {
    const { spacing } = this.options;
    const { facing } = this.options.coverage;
    const [x, y, z] = [points[3 * i], points[3 * i + 1], points[3 * i + 2]];
    const nearest = closest.find(x, y, z);
    if (facing * dotAt(facets, closest.triangle, normals, i) >= 0) return nearest;
    const [nx, ny, nz] = [facing * normals[3 * i], facing * normals[3 * i + 1], facing * normals[3 * i + 2]];
    const alike = closest.findFacing(x, y, z, nx, ny, nz, 2 * nearest + spacing / 4);
    return alike < Infinity ? alike : closest.find(x, y, z);
  }

  /** Makes `normal` the unit direction in which the distance grows, counts the distance, and returns it with its sign. */
  private aim({ weights }: ClosestOnTriangles, face: number, weight: number): number {
    const { normal, offset } = this;
    const square = dotAt(offset, 0, offset, 0);
    // Past a crease or an edge, the way to the closest point is not the normal.
    const isPast = weights[0] * weights[1] * weights[2] === 0 && dotAt(offset, 0, normal, 0) ** 2 < 0.9 * square;
    if (isPast) normal.set(offset);
    const size = Math.sqrt(dotAt(normal, 0, normal, 0)) || 1;
    for (let axis = 0; axis < 3; axis++) normal[axis] /= size;
    const distance = dotAt(offset, 0, normal, 0);
    this.count(face, weight * this.emphasis(distance) * distance * distance, Math.abs(distance));
    return distance;
  }

  private count(face: number, energy: number, error: number): void {
    this.energy += energy;
    this.faceEnergies[face] += energy;
    this.faceErrors[face] = Math.max(this.faceErrors[face], error);
  }

  private emphasis(distance: number): number {
    return 1 + Math.min(MOST_EMPHASIS, ((1.6 * distance) / this.options.tolerance) ** 4);
  }

  private pull(vertex: number, share: number, distance: number): void {
    const { normal, forces, options } = this;
    const weight = share * this.emphasis(distance);
    for (let axis = 0; axis < 3; axis++) forces[3 * vertex + axis] += weight * distance * normal[axis];
    // A tangent plane says little about a point that is far away (Pottmann and Leopoldseder 2003).
    const sliding = options.damping + Math.min(1, Math.abs(distance) / options.spacing);
    addOuter(this.stiffness, 6 * vertex, normal, weight, weight * sliding);
  }

  /** A pull by the offset of the last point found on a polyline, along which it may slide. */
  private pullAcross(vertex: number, share: number, line: ClosestOnTriangles, points: Points, sign: number): void {
    const { normal } = this;
    const [a, b] = line.indices.subarray(3 * line.triangle, 3 * line.triangle + 2);
    const length = distanceAt(points, a, b) || 1;
    const distance = Math.sqrt(line.reach);
    const weight = share * this.emphasis(distance);
    for (let axis = 0; axis < 3; axis++) {
      normal[axis] = (points[3 * b + axis] - points[3 * a + axis]) / length;
      this.forces[3 * vertex + axis] += sign * weight * line.offset[axis];
    }
    addOuter(this.stiffness, 6 * vertex, normal, -0.8 * weight, weight);
    // This is no distance between the surfaces, so it is not among the errors.
    this.count(this.surface.vertexFaces[vertex], weight * distance * distance, 0);
  }
}
