import { dot, pointAt, subtract, unit, ZERO } from '../../numerics/vector';
import { distanceAt, dotAt } from '../../surface/triangles';
import { type EditableMesh, next, previous } from './editable-mesh';
import { roundnessOf } from './simplify';

/** How often a corner that folds gets another triangle. */
const PATIENCE = 2;

const [ROUNDNESS_WEIGHT, BENDING_WEIGHT] = [4, 2];

const normals = new Float64Array(12);

/** How many more triangles than is regular lie between the creases on either side of a corner. */
function surplusAt(mesh: EditableMesh, corner: number): number {
  const { vertices, positions } = mesh;
  const vertex = vertices[corner];
  const fan = mesh.fan(vertex);
  const lines = mesh.lineCount(fan);
  if (lines < 2) return fan.length - 6;
  let first = fan.indexOf(corner);
  while (!mesh.isLine(fan.at(first)!)) first--;
  let count = 0;
  let angle = 0;
  do {
    const member = fan.at((first + count++) % fan.length)!;
    const [a, b] = [next(member), previous(member)].map(
      (end) => unit(subtract(pointAt(positions, vertices[end]), pointAt(positions, vertex))) ?? ZERO,
    );
    angle += Math.acos(Math.max(-1, Math.min(1, dot(a, b))));
    if (mesh.isLine(previous(member))) break;
  } while (count < fan.length);
  if (lines === 2 && !mesh.pointed[vertex]) return count - 3;
  return count - Math.max(1, angle / (Math.PI / 3));
}

/** What flipping an edge would gain in regular valences and round triangles, less the change of shape. */
function gainOfFlip(mesh: EditableMesh, corner: number): number {
  const { vertices, positions, twins } = mesh;
  if (mesh.isLine(corner)) return 0;
  const twin = twins[corner];
  const [a, b, c, d] = [corner, twin, previous(corner), previous(twin)].map((at) => vertices[at]);
  if (c === d || mesh.neighbours(mesh.fan(c)).includes(d)) return 0;
  const before = Math.min(roundnessOf(positions, a, b, c, normals, 0), roundnessOf(positions, b, a, d, normals, 3));
  const after = Math.min(roundnessOf(positions, d, c, a, normals, 6), roundnessOf(positions, c, d, b, normals, 9));
  const [bendBefore, bendAfter] = [0, 2].map((k) => Math.acos(Math.min(1, dotAt(normals, k, normals, k + 1))));
  if (!(bendAfter < Math.max(bendBefore, 1.2))) return 0;
  const surplus = surplusAt(mesh, corner) + surplusAt(mesh, twin);
  // The fall in the sum of the squared surpluses, when two vertices lose a triangle and two gain one.
  const valences = 2 * (surplus - surplusAt(mesh, previous(corner)) - surplusAt(mesh, previous(twin))) - 4;
  const roundness = Math.log((after + 1e-9) / (before + 1e-9));
  const bending = bendAfter - bendBefore + Math.min(bendBefore, bendAfter);
  return valences + ROUNDNESS_WEIGHT * roundness - BENDING_WEIGHT * bending;
}

/** Flips edges towards regular valences, since Loop surfaces ripple round vertices of other valences. */
export function regularize(mesh: EditableMesh): void {
  let pending = [...mesh.vertices.keys()];
  for (let pass = 0; pass < 6; pass++) {
    const gains = pending
      .filter((corner) => mesh.isEdge(corner))
      .map((corner) => ({ corner, gain: gainOfFlip(mesh, corner) }))
      .filter(({ gain }) => gain > 1e-6)
      .sort((a, b) => b.gain - a.gain);
    const near = new Set<number>();
    for (const { corner } of gains) {
      if (!(gainOfFlip(mesh, corner) > 1e-6)) continue;
      mesh.flip(corner);
      for (const at of [corner, mesh.twins[corner]]) near.add(mesh.vertices[at]).add(mesh.vertices[previous(at)]);
    }
    const corners = [...near].flatMap((vertex) => mesh.fan(vertex)).flatMap((corner) => [corner, next(corner)]);
    pending = [...new Set(corners.map((corner) => Math.max(corner, mesh.twins[corner])))];
  }
}

/**
 * Splits up to `count` edges where the need is greatest, no two of them at one vertex.
 *
 * @param needs for each triangle, 0 if it is good enough
 * @param urgent corners whose edges go first
 */
export function splitNeediest(mesh: EditableMesh, needs: Float64Array, count: number, urgent: readonly number[]): void {
  const { vertices, twins } = mesh;
  const needAt = (corner: number): number => needs[Math.floor(corner / 3)];
  const lengthOf = (corner: number): number => distanceAt(mesh.positions, vertices[corner], vertices[next(corner)]);
  const shareOf = (corner: number): number =>
    needAt(corner) *
    (lengthOf(corner) / Math.max(lengthOf(corner), lengthOf(next(corner)), lengthOf(previous(corner)))) ** 2;
  const edges = [...vertices.keys()]
    .filter((corner) => mesh.isEdge(corner))
    .map((corner) => ({ corner, need: shareOf(corner) + shareOf(twins[corner] < 0 ? corner : twins[corner]) }))
    .filter(({ need }) => need > 0)
    .sort((a, b) => b.need - a.need);
  const touched = new Set<number>();
  const goal = mesh.vertexCount + count;
  for (const corner of [...urgent, ...edges.map((edge) => edge.corner)]) {
    if (mesh.vertexCount === goal) return;
    if (touched.has(vertices[corner]) || touched.has(vertices[next(corner)])) continue;
    const middle = mesh.split(corner);
    for (const vertex of [middle, ...mesh.neighbours(mesh.fan(middle))]) touched.add(vertex);
  }
}

/**
 * Deals with folds that moving the vertices did not undo. They lie at corners, above all at concave ones with few
 * triangles. At first such a corner gets another triangle; if that fails, it is rounded or loses a crease.
 */
export class CornerMender {
  private readonly strikes = new Map<number, number>();

  constructor(private readonly mesh: EditableMesh) {}

  /** Returns the edges to split, and whether tags were changed. */
  mend(folded: readonly number[], canSplit: boolean): { splits: number[]; isChanged: boolean } {
    const { mesh, strikes } = this;
    const splits: number[] = [];
    const seen = new Set<number>();
    let isChanged = false;
    for (const corner of folded.flatMap((triangle) => [3 * triangle, 3 * triangle + 1, 3 * triangle + 2])) {
      const vertex = mesh.vertices[corner];
      const fan = mesh.fan(vertex);
      const lines = mesh.lineCount(fan);
      if (seen.has(vertex) || lines < 2 || (lines === 2 && !mesh.pointed[vertex] && fan.length > 1)) continue;
      seen.add(vertex);
      strikes.set(vertex, (strikes.get(vertex) ?? 0) + 1);
      if (canSplit && (strikes.get(vertex)! <= PATIENCE || fan.length === 1)) {
        splits.push(next(corner));
      } else if (lines === 2) {
        isChanged ||= mesh.pointed[vertex] === 1;
        mesh.pointed[vertex] = 0;
      } else {
        const crease = [corner, previous(corner), ...fan].find((side) => mesh.creased[side])!;
        mesh.creased[crease] = mesh.creased[mesh.twins[crease]] = 0;
        isChanged = true;
      }
    }
    return { splits, isChanged };
  }
}
