import {
  type Cage,
  faceCountOf,
  type SharpnessTags,
  vertexCountOf,
  vertexLabel,
  verticesOfFace,
  withPositions,
} from '../../mesh/cage';
import { topologyOf } from '../../mesh/topology';
import { InputError } from '../../numerics/input-error';
import { fromRows, type SparseRow } from '../../numerics/sparse';
import type { Task } from '../../numerics/task';
import { across, areaVectorOf, centerOf } from '../../numerics/directions';
import {
  add,
  diagonalOf,
  dot,
  length,
  pointAt,
  type Points,
  scale,
  subtract,
  unit,
  type Vector,
  weightedSum,
} from '../../numerics/vector';
import { cutCorners } from '../../subdivision/dual/cut';
import { firstStep } from '../../subdivision/dual/step';
import { baseLevelOf } from '../../subdivision/level';
import type { CutRule } from '../../subdivision/schemes/scheme';
import { hasTurnedOver, limitAtVertex, type MeasuredFit, measureFit, type Warning } from '../fit';
import { directionOf, type NormalCondition } from './conditions';
import { assertFaceCount, faceCountAfter, MOST_FACES } from './limits';

export interface VertexTarget {
  readonly vertex: number;
  readonly vector: Vector;
}

export interface DooSabinOptions {
  readonly normals?: readonly NormalCondition[];
  /** Below 1 the surface is slimmer at a vertex, and above 1 flatter. One number for all, or numbers at vertices. */
  readonly fullness?: number | readonly { readonly vertex: number; readonly value: number }[];
  readonly iterations?: number;
}

/** Each corner goes halfway to its face's centroid, which makes the system diagonally dominant. */
export const HALFWAY: CutRule = { own: 1 / 2, harmonic: 0 };

/** The largest update at which the sweeps stop, as a fraction of the diagonal. */
const CONVERGED = 1e-12;
const SWEEPS = 200;

/** Sharpness up to this is gone after two steps. */
const SOFT = 2;

/** A face that keeps less of its area under a normal has all but collapsed. */
const LEAST_AREA = 0.1;

/** The points of the cut cage whose mean is the limit point that stands for a vertex. */
interface Support {
  readonly kind: 'face' | 'edge' | 'point';
  readonly points: readonly number[];
}

/**
 * A Doo-Sabin cage, refined once, through `targets` (Zheng and Cai 2005). The last step makes it exact, however few
 * sweeps came before.
 *
 * @param named the vertices that were asked for by name, which may not be left out
 */
export function interpolateByCutting(
  original: Cage,
  targets: readonly VertexTarget[],
  named: ReadonlySet<number>,
  options: DooSabinOptions,
  task: Task,
): MeasuredFit {
  const cage = asDooSabin(original);
  assertFaceCount('The method doo_sabin', faceCountAfter(cage, 1), MOST_FACES.dooSabin, 'Use a smaller cage.');
  const supportOf = supportsOf(cage);
  const lacking = targets.map(({ vertex }) => vertex).filter((vertex) => !supportOf(vertex));
  const refused = lacking.find((vertex) => named.has(vertex));
  const problem = (vertex: number): string =>
    `Vertex ${vertexLabel(cage, vertex)} has only two faces, so the method doo_sabin cannot pass through it`;
  if (refused !== undefined) throw new InputError('bad-argument', `${problem(refused)}. Leave it out.`);
  const warnings: Warning[] = [];
  if (lacking.length > 0) {
    const others = lacking.length > 1 ? `, nor through ${lacking.length - 1} more of its kind` : '';
    warnings.push({ code: 'vertex-left-out', message: `${problem(lacking[0])}${others}. The method fair can.` });
  }

  const reachable = targets.filter(({ vertex }) => supportOf(vertex));
  const normals = normalsOf(cage, options, supportOf);
  const fullnessAt = fullnessOf(cage, options);
  const { positions: auxiliary } = auxiliaryMesh(cage, reachable, options.iterations ?? SWEEPS, task);
  const { cage: cut } = cutCorners(withPositions(cage, auxiliary), HALFWAY, task);

  // No two supports share a point, so the order is free.
  const positions = cut.positions.slice();
  const squashed: number[] = [];
  const rows = reachable.map(({ vertex, vector }, index): SparseRow => {
    task.step('Placing the vertices', index / reachable.length);
    const { kind, points } = supportOf(vertex) as Support;
    const before = points.map((point) => pointAt(cut.positions, point));
    const centre = centerOf(before);
    const area = areaVectorOf(before);
    const spokes = before.map((point) => subtract(point, centre));
    const hasPlane =
      kind === 'face' && length(area) > 1e-12 * spokes.reduce((sum, spoke) => sum + dot(spoke, spoke), 0);
    const normal = normals.get(vertex) ?? (hasPlane ? unit(area) : undefined);
    if (normal && Math.abs(dot(area, normal)) < LEAST_AREA * length(area)) squashed.push(vertex);
    spokes.forEach((spoke, k) => {
      positions.set(add(vector, scale(normal ? across(spoke, normal) : spoke, fullnessAt(vertex))), 3 * points[k]);
    });
    return { columns: points, values: points.map(() => 1 / points.length) };
  });

  const result = withPositions(cut, positions);
  if (squashed.length > 0) {
    const message = `The normal at vertex ${vertexLabel(cage, squashed[0])} lies almost in the surface, which pinches it there. Choose one nearer to where the cage faces.`;
    warnings.push({ code: 'pinched-surface', message });
  } else if (options.fullness !== undefined || normals.size > 0) {
    const faces = Array.from({ length: faceCountOf(cut) }, (_, face) => face);
    if (faces.some((face) => hasTurnedOver(cut, result, face) || hasCrossed(cut, result, face))) {
      const message =
        'The faces round neighbouring vertices overlap, so the surface may fold. Lower the fullness, or tilt the normals less.';
      warnings.push({ code: 'folded-surface', message });
    }
  }
  const goals = Float64Array.from(reachable.flatMap(({ vector }) => vector));
  return {
    ...measureFit(result, { rows: fromRows(rows, vertexCountOf(cut)), places: reachable, targets: goals }),
    warnings,
  };
}

/**
 * The points that `HALFWAY` cuts into faces centred on the targets, by Gauss-Seidel sweeps. They are not a cage of the
 * result.
 */
export function auxiliaryMesh(
  cage: Cage,
  targets: readonly VertexTarget[],
  mostSweeps: number,
  task: Task,
): { positions: Points; sweeps: number } {
  const rows = targets.map(({ vertex }, index) => {
    task.step('Setting up the conditions', index / targets.length);
    const { columns, values } = centreRow(cage, vertex);
    return { columns, values, own: values.reduce((sum, value, k) => sum + (columns[k] === vertex ? value : 0), 0) };
  });
  const positions = cage.positions.slice();
  const converged = CONVERGED * diagonalOf(targets.flatMap(({ vector }) => vector));
  let sweeps = 0;
  for (let largest = Infinity; sweeps < mostSweeps && largest > converged; sweeps++) {
    task.step('Solving', sweeps / mostSweeps);
    largest = 0;
    for (let row = 0; row < rows.length; row++) {
      const { columns, values, own } = rows[row];
      const { vertex, vector } = targets[row];
      const update = scale(subtract(vector, weightedSum(positions, columns, values)), 1 / own);
      for (let axis = 0; axis < 3; axis++) positions[3 * vertex + axis] += update[axis];
      largest = Math.max(largest, length(update));
    }
  }
  return { positions, sweeps };
}

/** The scheme knows only smooth and sharp, so each semi-sharp tag becomes the one that it looks more like. */
function asDooSabin(cage: Cage): Cage {
  if (cage.scheme === 'doo_sabin') return cage;
  const decided = ({ vertices, sharpness }: SharpnessTags): SharpnessTags => ({
    vertices,
    sharpness: sharpness.map((value) => (value > SOFT ? Infinity : 0)),
  });
  return { ...cage, scheme: 'doo_sabin', creases: decided(cage.creases), corners: decided(cage.corners) };
}

/** The mean of the points that `HALFWAY` makes round a vertex. Sharp edges and corners have their own rules. */
function centreRow(cage: Cage, vertex: number): { columns: number[]; values: number[] } {
  const level = baseLevelOf(cage);
  if (level.isPinned(vertex) || level.infiniteEdges[vertex] > 1) {
    const { vertices, position } = limitAtVertex(cage, vertex);
    return { columns: Array.from(vertices), values: Array.from(position) };
  }
  const { around, cornerFace } = topologyOf(cage);
  const corners = around.corners.subarray(around.offsets[vertex], around.offsets[vertex + 1]);
  const row = { columns: [vertex], values: [1 / 2] };
  for (const corner of corners) {
    const face = verticesOfFace(cage, cornerFace[corner]);
    for (const other of face) {
      row.columns.push(other);
      row.values.push(1 / (2 * corners.length * face.length));
    }
  }
  return row;
}

/** An inner vertex with only two faces has no support. */
function supportsOf(cage: Cage): (vertex: number) => Support | undefined {
  const { sites, children } = firstStep(baseLevelOf(cage), HALFWAY);
  const { offsets, corners } = topologyOf(cage).around;
  const known = new Map<number, Support | undefined>();
  const find = (vertex: number): Support | undefined => {
    const corner = 4 * children.cornerChild[corners[offsets[vertex]]];
    const ring = sites.ringAt(corner);
    if (ring.pinned) return { kind: 'point', points: [sites.pinAt(corner)] };
    if (!ring.round) return { kind: 'edge', points: sites.endsOf(ring) };
    const points = ring.closed ? ring.sites : [sites.endsOf(ring)[0], ...ring.sites];
    return points.length > 2 ? { kind: 'face', points } : undefined;
  };
  return (vertex) => (known.has(vertex) ? known : known.set(vertex, find(vertex))).get(vertex);
}

function normalsOf(
  cage: Cage,
  { normals = [] }: DooSabinOptions,
  supportOf: (vertex: number) => Support | undefined,
): Map<number, Vector> {
  const directions = new Map<number, Vector>();
  for (const condition of normals) {
    if (!('vertex' in condition)) continue;
    const { vertex } = condition;
    const name = `normal at vertex ${vertexLabel(cage, vertex)}`;
    if (supportOf(vertex)?.kind !== 'face') {
      const problem =
        'cannot be set by the method doo_sabin, because the vertex is a corner or on a sharp or open edge';
      throw new InputError('bad-argument', `The ${name} ${problem}. Use the method fair or similar.`);
    }
    if (directions.has(vertex)) throw new InputError('bad-argument', `The ${name} is given twice. Remove one.`);
    directions.set(vertex, directionOf(name, condition.normal));
  }
  return directions;
}

function fullnessOf(cage: Cage, { fullness = 1 }: DooSabinOptions): (vertex: number) => number {
  const given = new Map(typeof fullness === 'number' ? [[-1, fullness]] : fullness.map((at) => [at.vertex, at.value]));
  for (const [vertex, value] of given) {
    if (value > 0 && value < Infinity) continue;
    const place = vertex < 0 ? '' : ` at vertex ${vertexLabel(cage, vertex)}`;
    throw new InputError('out-of-range', `The fullness${place} must be above 0, but is ${value}.`);
  }
  return (vertex) => given.get(vertex) ?? given.get(-1) ?? 1;
}

/** True when an edge of a face has come to point the other way. */
function hasCrossed(before: Cage, after: Cage, face: number): boolean {
  return verticesOfFace(before, face).some((vertex, k, all) => {
    const [was, is] = [before, after].map(({ positions }) =>
      subtract(pointAt(positions, all[(k + 1) % all.length]), pointAt(positions, vertex)),
    );
    return dot(was, is) < 0;
  });
}
