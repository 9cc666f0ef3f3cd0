import { addOuter, invert, multiplyEach } from '../../numerics/symmetric';
import type { Task } from '../../numerics/task';
import { pointAt, subtract, unit, ZERO } from '../../numerics/vector';
import { distanceAt, dotAt, writeNormal } from '../../surface/triangles';
import { type EditableMesh, next, previous } from './editable-mesh';

/** A quadric x'Ax - 2b'x + c is stored as A, b, c and the area that it stands for. */
const QUADRIC = 11;
const [LINEAR, CONSTANT, AREA] = [6, 9, 10];

/** The weight of distances within the surface. It keeps triangles even where the surface is flat. */
const EVENNESS = 1e-3;
/** A crease or an open edge weighs as much as a strip of this many final edge lengths. */
const LINE_WIDTH = 0.5;
/** The share of the vertices that one pass may remove. Less follows the order of costs more closely. */
const [QUICK_PASS, CAREFUL_PASS] = [0.25, 0.06];

/** What a collapse must leave of a triangle: the cosine of its turn, and its roundness. Later ones are for when it is stuck. */
const STANDARDS = [
  { cosine: 0.5, roundness: 0.3 },
  { cosine: 0.2, roundness: 0.1 },
  { cosine: -0.2, roundness: 0.01 },
];

/**
 * Collapses edges in the order of their quadric error (Garland and Heckbert 1997). Unlike meshoptimizer it is
 * synchronous, keeps the mesh a manifold, and carries creases along.
 */
export class Simplifier {
  private readonly quadrics: Float64Array;
  private readonly matrix = new Float64Array(6);
  /** Where the last edge that was costed would collapse to. */
  private readonly place = new Float64Array(3);
  private readonly normals = new Float64Array(6);

  /** @param spacing about the length of the final edges */
  constructor(
    private readonly mesh: EditableMesh,
    spacing: number,
  ) {
    const { vertices, positions, pointed } = mesh;
    this.quadrics = new Float64Array(QUADRIC * pointed.length);
    const normal = new Float64Array(3);
    for (let corner = 0; corner < vertices.length; corner++) {
      const [a, b] = [vertices[corner], vertices[next(corner)]];
      const share = writeNormal(positions, a, b, vertices[previous(corner)], normal, 0) / 3;
      this.add(a, normal, share, EVENNESS * share + 1e-20);
      this.quadrics[QUADRIC * a + AREA] += share;
      if (!mesh.isLine(corner) || !mesh.isEdge(corner)) continue;
      const along = unit(subtract(pointAt(positions, a), pointAt(positions, b))) ?? ZERO;
      const weight = (LINE_WIDTH * spacing * distanceAt(positions, a, b)) / 2;
      for (const end of [a, b]) this.add(end, along, -weight, weight);
    }
    pointed.forEach((isPointed, vertex) => isPointed && this.add(vertex, ZERO, 0, LINE_WIDTH * spacing * spacing));
  }

  /** Stops at a number of vertices, or where the RMS distance round each edge would exceed `error`, or when stuck. */
  reduce(count: number, error: number, task: Task): void {
    const { mesh } = this;
    const start = mesh.vertexCount;
    let edges = [...mesh.vertices.keys()];
    for (let standard = 0; mesh.vertexCount > count && standard < STANDARDS.length;) {
      const before = mesh.vertexCount;
      const tick = (): void => task.step('Simplifying', (start - mesh.vertexCount) / (start - count));
      edges = edges.filter((corner) => mesh.vertices[corner] >= 0);
      const share = before > 8 * count && before > 8000 ? QUICK_PASS : CAREFUL_PASS;
      const quota = Math.min(before - count, Math.ceil(share * before));
      this.pass(edges, quota, error, STANDARDS[standard], tick);
      if (before - mesh.vertexCount >= quota / 8) continue;
      if (error < Infinity) return;
      if (standard < STANDARDS.length - 1 || before === mesh.vertexCount) standard++;
    }
  }

  /** Collapses up to `quota` of the cheapest edges, no two of which share a vertex. */
  private pass(corners: number[], quota: number, error: number, standard: Standard, tick: () => void): void {
    const { mesh, quadrics, place } = this;
    const { vertices, positions } = mesh;
    // A cost in the upper half of a 64-bit key and a corner in the lower sort as numbers, without a comparator.
    const keys = new BigUint64Array(corners.length);
    const [costs, numbers] = [new Float32Array(keys.buffer), new Uint32Array(keys.buffer)];
    let count = 0;
    for (const corner of corners) {
      if (!mesh.isEdge(corner)) continue;
      if (count % 4096 === 0) tick();
      const [a, b] = [vertices[corner], vertices[next(corner)]];
      const cost = this.cost(a, b);
      if (cost > error * error * (quadrics[QUADRIC * a + AREA] + quadrics[QUADRIC * b + AREA])) continue;
      numbers[2 * count] = corner;
      costs[2 * count++ + 1] = cost;
    }
    keys.subarray(0, count).sort();

    const isTouched = new Uint8Array(mesh.starts.length);
    // An edge that must wait for the next pass uses up some of the quota, or dear edges would go in its place.
    for (let rank = 0, done = 0, waiting = 0; rank < count && done < quota && waiting < 3 * quota; rank++) {
      if (rank % 1024 === 0) tick();
      const corner = numbers[2 * rank];
      const [a, b] = [vertices[corner], vertices[next(corner)]];
      if (a < 0 || isTouched[a] || isTouched[b]) {
        waiting++;
        continue;
      }
      const [from, to] = [mesh.fan(a), mesh.fan(b)];
      this.cost(a, b);
      if (!mesh.canCollapse(corner, from, to)) continue;
      if (!this.keepsShape(from, b, standard) || !this.keepsShape(to, a, standard)) continue;
      mesh.collapse(corner);
      positions.set(place, 3 * b);
      for (let k = 0; k < QUADRIC; k++) quadrics[QUADRIC * b + k] += quadrics[QUADRIC * a + k];
      isTouched[b] = 1;
      done++;
    }
  }

  /** Whether the triangles of a fan, but for those at `other`, stay good enough when its vertex moves to `place`. */
  private keepsShape(fan: readonly number[], other: number, standard: Standard): boolean {
    const { normals, place } = this;
    const { vertices, positions } = this.mesh;
    const vertex = vertices[fan[0]];
    const origin = pointAt(positions, vertex);
    return fan.every((corner) => {
      const [b, c] = [vertices[next(corner)], vertices[previous(corner)]];
      if (b === other || c === other) return true;
      const before = roundnessOf(positions, vertex, b, c, normals, 0);
      for (let axis = 0; axis < 3; axis++) positions[3 * vertex + axis] = place[axis];
      const after = roundnessOf(positions, vertex, b, c, normals, 3);
      for (let axis = 0; axis < 3; axis++) positions[3 * vertex + axis] = origin[axis];
      // The normal of a sliver means nothing.
      const keepsFacing = before < 1e-4 || dotAt(normals, 0, normals, 1) > standard.cosine;
      return keepsFacing && after >= Math.min(standard.roundness, 0.9 * before);
    });
  }

  private cost(a: number, b: number): number {
    const { quadrics, matrix, place } = this;
    const [i, j] = [QUADRIC * a, QUADRIC * b];
    for (let k = 0; k < 6; k++) matrix[k] = quadrics[i + k] + quadrics[j + k];
    for (let k = 0; k < 3; k++) place[k] = quadrics[i + LINEAR + k] + quadrics[j + LINEAR + k];
    invert(matrix, 0);
    multiplyEach(matrix, place, place);
    let cost = quadrics[i + CONSTANT] + quadrics[j + CONSTANT];
    for (let k = 0; k < 3; k++) cost -= place[k] * (quadrics[i + LINEAR + k] + quadrics[j + LINEAR + k]);
    return Math.max(0, cost);
  }

  /** Adds the form with the matrix `outer` n n' + `identity`, centred on the vertex. */
  private add(vertex: number, n: ArrayLike<number>, outer: number, identity: number): void {
    const { quadrics } = this;
    const { positions } = this.mesh;
    const at = QUADRIC * vertex;
    const height = dotAt(n, 0, positions, vertex);
    addOuter(quadrics, at, n, outer, identity);
    for (let k = 0; k < 3; k++)
      quadrics[at + LINEAR + k] += outer * height * n[k] + identity * positions[3 * vertex + k];
    quadrics[at + CONSTANT] += outer * height * height + identity * dotAt(positions, vertex, positions, vertex);
  }
}

type Standard = (typeof STANDARDS)[number];

/** 1 for an equilateral triangle and 0 for a flat one. Writes the normal as `writeNormal` does. */
export function roundnessOf(
  points: Float64Array,
  a: number,
  b: number,
  c: number,
  normals: Float64Array,
  at: number,
): number {
  const squares = distanceAt(points, a, b) ** 2 + distanceAt(points, b, c) ** 2 + distanceAt(points, c, a) ** 2;
  return (4 * Math.sqrt(3) * writeNormal(points, a, b, c, normals, at)) / squares || 0;
}
