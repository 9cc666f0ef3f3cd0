import { type Cage, CAGE_DEFAULTS, packTags } from '../../mesh/cage';
import { grown } from '../../numerics/grow';
import type { Points } from '../../numerics/vector';
import { distanceAt } from '../../surface/triangles';
import type { CleanMesh } from './cleanup';
import type { SharpFeatures } from './sharp-edges';

export function next(corner: number): number {
  return corner % 3 === 2 ? corner - 2 : corner + 1;
}

export function previous(corner: number): number {
  return corner % 3 === 0 ? corner + 2 : corner - 1;
}

/** A manifold of triangles that is changed in place. Corners are half-edges, as in `Topology`. */
export class EditableMesh {
  positions: Points;
  /** The vertex of each corner, or -1 in a triangle that is gone. */
  readonly vertices: number[];
  readonly twins: number[];
  /** 1 at both corners of a crease. */
  readonly creased: number[];
  /** 1 for each vertex that is a corner although only two creases or open edges meet there. */
  readonly pointed: number[];
  /** A corner of each vertex, or -1 if the vertex is gone. */
  readonly starts: number[];
  vertexCount: number;

  constructor({ positions, indices, topology }: CleanMesh, features: SharpFeatures) {
    this.positions = positions.slice();
    this.vertices = Array.from(indices);
    this.twins = Array.from(topology.twin);
    this.creased = Array.from(topology.cornerEdge, (edge) => features.edges[edge]);
    this.pointed = Array.from(features.corners);
    this.starts = this.pointed.map((_, vertex) => topology.around.corners[topology.around.offsets[vertex]]);
    this.vertexCount = topology.vertexCount;
  }

  /** True for one corner of each edge. */
  isEdge(corner: number): boolean {
    return this.vertices[corner] >= 0 && this.twins[corner] < corner;
  }

  /** True for a crease or an open edge. */
  isLine(corner: number): boolean {
    return this.twins[corner] < 0 || this.creased[corner] === 1;
  }

  lengthOf(corner: number): number {
    return distanceAt(this.positions, this.vertices[corner], this.vertices[next(corner)]);
  }

  /** The corners at a vertex, counter-clockwise. On a boundary the first is an open edge. */
  fan(vertex: number): number[] {
    const { twins } = this;
    const start = this.starts[vertex];
    const fan = [start];
    let corner = twins[previous(start)];
    for (; corner >= 0 && corner !== start; corner = twins[previous(corner)]) fan.push(corner);
    if (corner === start) return fan;
    for (corner = start; twins[corner] >= 0;) fan.unshift((corner = next(twins[corner])));
    return fan;
  }

  neighbours(fan: readonly number[]): number[] {
    const ring = fan.map((corner) => this.vertices[next(corner)]);
    if (this.twins[fan[0]] < 0) ring.push(this.vertices[previous(fan[fan.length - 1])]);
    return ring;
  }

  /** True if merging the ends of an edge, whose fans are given, keeps the topology (Hoppe et al. 1993). */
  canCollapse(corner: number, from: readonly number[], to: readonly number[]): boolean {
    const { twins } = this;
    const isOpen = twins[corner] < 0;
    if (!isOpen && twins[from[0]] < 0 && twins[to[0]] < 0) return false;
    const [ring, other] = [this.neighbours(from), this.neighbours(to)];
    let shared = 0;
    for (const vertex of ring) if (other.includes(vertex)) shared++;
    if (isOpen) return shared === 1 && from.length + to.length > 2;
    return shared === 2 && ring.length + other.length > 6;
  }

  /** Merges the start of an edge into its end. */
  collapse(corner: number): void {
    const { vertices, twins, creased, starts } = this;
    const [from, to] = [vertices[corner], vertices[next(corner)]];
    for (const member of this.fan(from)) vertices[member] = to;
    for (const side of twins[corner] < 0 ? [corner] : [corner, twins[corner]]) {
      const [a, b] = [twins[next(side)], twins[previous(side)]];
      const isCreased = a >= 0 && b >= 0 ? creased[a] | creased[b] : 0;
      this.join(a, b, isCreased);
      starts[vertices[previous(side)]] = a >= 0 ? a : next(b);
      starts[to] = b >= 0 ? b : next(a);
      vertices[side] = vertices[next(side)] = vertices[previous(side)] = -1;
    }
    starts[from] = -1;
    this.pointed[to] |= this.pointed[from];
    this.vertexCount--;
  }

  /** Replaces an inner edge by the other diagonal of its two triangles. */
  flip(corner: number): void {
    const { vertices, twins, creased } = this;
    const twin = twins[corner];
    const [a, b, c, d] = [corner, twin, previous(corner), previous(twin)].map((at) => vertices[at]);
    const [bc, ca, ad, db] = [next(corner), previous(corner), next(twin), previous(twin)].map((at) => [
      twins[at],
      creased[at],
    ]);
    this.setTriangle(corner, d, c, a);
    this.setTriangle(twin, c, d, b);
    this.join(next(corner), ca[0], ca[1]);
    this.join(previous(corner), ad[0], ad[1]);
    this.join(next(twin), db[0], db[1]);
    this.join(previous(twin), bc[0], bc[1]);
  }

  /** Puts a vertex in the middle of an edge, and returns it. */
  split(corner: number): number {
    const { vertices, twins, creased } = this;
    const middle = this.starts.push(-1) - 1;
    const positions = (this.positions = grown(this.positions, 3 * middle + 3));
    for (let axis = 0; axis < 3; axis++) {
      positions[3 * middle + axis] =
        (positions[3 * vertices[corner] + axis] + positions[3 * vertices[next(corner)] + axis]) / 2;
    }
    this.pointed.push(0);
    this.vertexCount++;
    const twin = twins[corner];
    const isCreased = creased[corner];
    const [second, twinSecond] = [corner, twin].map((side) => {
      if (side < 0) return -1;
      const added = vertices.length;
      const [a, b, c] = [vertices[side], vertices[next(side)], vertices[previous(side)]];
      twins.push(-1, -1, -1);
      creased.push(0, 0, 0);
      vertices.push(-1, -1, -1);
      this.join(added + 1, twins[next(side)], creased[next(side)]);
      this.join(added + 2, next(side), 0);
      this.setTriangle(side, a, middle, c);
      this.setTriangle(added, middle, b, c);
      return added;
    });
    this.join(corner, twinSecond, isCreased);
    this.join(twin, second, isCreased);
    return middle;
  }

  /** The mesh as a Loop cage, and which of its own vertices and triangles those of the cage are. */
  toCage(): { cage: Cage; vertices: number[]; triangles: number[] } {
    const vertices = [...this.starts.keys()].filter((vertex) => this.starts[vertex] >= 0);
    const numbers = new Map(vertices.map((vertex, index) => [vertex, index]));
    const corners = [...this.vertices.keys()].filter((corner) => this.vertices[corner] >= 0);
    const numberAt = (corner: number): number => numbers.get(this.vertices[corner])!;
    const creases = corners.filter((corner) => this.creased[corner] && this.isEdge(corner));
    const tips = vertices.filter((vertex) => this.pointed[vertex] && this.lineCount(this.fan(vertex)) === 2);
    const cage: Cage = {
      ...CAGE_DEFAULTS,
      scheme: 'loop',
      positions: Float64Array.from(
        vertices.flatMap((vertex) => [...this.positions.subarray(3 * vertex, 3 * vertex + 3)]),
      ),
      faceOffsets: new Int32Array(corners.length / 3 + 1).map((_, face) => 3 * face),
      faceVertices: Int32Array.from(corners, numberAt),
      creases: packTags(
        creases.flatMap((corner) => [numberAt(corner), numberAt(next(corner))]),
        creases.map(() => Infinity),
      ),
      corners: packTags(
        tips.map((vertex) => numbers.get(vertex)!),
        tips.map(() => Infinity),
      ),
    };
    return { cage, vertices, triangles: corners.filter((corner) => corner % 3 === 0).map((corner) => corner / 3) };
  }

  /** How many creases and open edges meet at a vertex. */
  lineCount(fan: readonly number[]): number {
    return fan.reduce((count, corner) => count + Number(this.isLine(corner)), Number(this.twins[fan[0]] < 0));
  }

  private setTriangle(corner: number, a: number, b: number, c: number): void {
    this.vertices[(this.starts[a] = corner)] = a;
    this.vertices[(this.starts[b] = next(corner))] = b;
    this.vertices[(this.starts[c] = previous(corner))] = c;
  }

  private join(a: number, b: number, isCreased: number): void {
    if (a >= 0) [this.twins[a], this.creased[a]] = [b, isCreased];
    if (b >= 0) [this.twins[b], this.creased[b]] = [a, isCreased];
  }
}
