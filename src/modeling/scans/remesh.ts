import { dot, pointAt, subtract, unit, ZERO } from '../../numerics/vector';
import { dotAt } from '../../surface/triangles';
import { type EditableMesh, next, previous } from './editable-mesh';
import { roundnessOf } from './simplify';

const [ROUNDNESS_WEIGHT, BENDING_WEIGHT] = [4, 2];

const LONG_LINE = 1.6;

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

/**
 * Flips edges towards regular valences, since Loop surfaces ripple round vertices of other valences.
 * @param near the vertices to start at. Without them, all.
 */
export function regularize(mesh: EditableMesh, near?: Iterable<number>): void {
  let pending = near ? edgesRound(mesh, near) : [...mesh.vertices.keys()];
  for (let pass = 0; pass < 6; pass++) {
    const gains = pending
      .filter((corner) => mesh.isEdge(corner))
      .map((corner) => ({ corner, gain: gainOfFlip(mesh, corner) }))
      .filter(({ gain }) => gain > 1e-6)
      .sort((a, b) => b.gain - a.gain);
    const changed = new Set<number>();
    for (const { corner } of gains) {
      if (!(gainOfFlip(mesh, corner) > 1e-6)) continue;
      mesh.flip(corner);
      for (const at of [corner, mesh.twins[corner]]) changed.add(mesh.vertices[at]).add(mesh.vertices[previous(at)]);
    }
    pending = edgesRound(mesh, changed);
  }
}

/** The edges of the triangles at some vertices. */
function edgesRound(mesh: EditableMesh, vertices: Iterable<number>): number[] {
  const corners = [...vertices].flatMap((vertex) => mesh.fan(vertex)).flatMap((corner) => [corner, next(corner)]);
  return [...new Set(corners.map((corner) => Math.max(corner, mesh.twins[corner])))];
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
  const lengthOf = (corner: number): number => mesh.lengthOf(corner);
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
  for (const corner of [...urgent, ...edges.map((edge) => longLineBeside(mesh, edge.corner))]) {
    if (mesh.vertexCount === goal) break;
    if (vertices[corner] < 0 || touched.has(vertices[corner]) || touched.has(vertices[next(corner)])) continue;
    const middle = mesh.split(corner);
    for (const vertex of [middle, ...mesh.neighbours(mesh.fan(middle))]) touched.add(vertex);
  }
  regularize(mesh, touched);
}

/**
 * A much longer crease or open edge at the triangles of an edge, or else the edge. A line is shaped by its own vertices
 * alone, so no number of vertices beside it can bend it.
 */
function longLineBeside(mesh: EditableMesh, corner: number): number {
  const twin = mesh.twins[corner];
  const ends = [corner, next(corner), previous(corner), ...(twin < 0 ? [] : [previous(twin)])];
  const lines = ends
    .flatMap((end) => mesh.fan(mesh.vertices[end]))
    .flatMap((side) => [side, previous(side)])
    .filter((side) => mesh.isLine(side) && mesh.lengthOf(side) > LONG_LINE * mesh.lengthOf(corner));
  return lines.sort((a, b) => mesh.lengthOf(b) - mesh.lengthOf(a))[0] ?? corner;
}
