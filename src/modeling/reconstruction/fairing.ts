import { energyMatrix } from '../../analysis/energy';
import { type Cage, vertexCountOf, withPositions } from '../../mesh/cage';
import { findEdge, topologyOf } from '../../mesh/topology';
import { angleBetween } from '../../numerics/directions';
import { Minimizer } from '../../numerics/minimizer';
import { alongDirection, combination, plusSquares } from '../../numerics/normal-equations';
import {
  fromRows,
  onEachAxis,
  rowsOf,
  type SparseMatrix,
  type SparseRow,
  times,
  transpose,
} from '../../numerics/sparse';
import type { Task } from '../../numerics/task';
import {
  add,
  axisOf,
  length,
  subtract,
  unit,
  ZERO,
  diagonalOf,
  fromAxes,
  gatherPoints,
  magnitudeOf,
  pointAt,
  type Points,
  scale,
  translatePoints,
} from '../../numerics/vector';
import { measuringMeshOf } from '../../subdivision/closest';
import { limitSurfaceOf } from '../../subdivision/limit-surface';
import { ClosestOnSurface } from '../../surface/closest-surface';
import { type ControlMesh, neighboursOf, WIDE } from './control-mesh';
import { GeometricEnergy } from './geometric-energy';
import { isTip, type Layout } from './layout';
import { jumpRows, parallelogramRow, type SeamEdge, seamsOf } from './seams';

/** Against the energy: the parallelograms beside a junction, which cannot all hold, and the jump of the normal there. */
const PARALLELOGRAM_WEIGHT = 0.1;
const JUMP_WEIGHT = 300;
/** Holds what the geometric energy leaves loose, as on a fold. */
const PARAMETRIC_SHARE = 1e-3;
/** At 0 a surface sags between its curves. At 1 all caps on a circle would cost the same. */
const ROUNDNESS = 0.85;
const ROUNDS = { fair: 2, fitted: 4, most: 20 };
/** Past the usual rounds, a fit goes on while each leaves at most this share of the RMS error. */
const PROGRESS = 0.9;
/** An RMS error below this share of the diagonal is not worth another round. */
const SETTLED = 3e-4;
/** The first pull of far points is a few times the stiffness of the whole surface, and it grows by `RAMP` a round. */
const GENTLENESS = 100;
const RAMP = 3;
/** More points for each vertex than this add nothing to a fit but time. */
const POINTS_PER_VERTEX = 8;

export interface FairingOptions {
  readonly points: Points;
  /** Of the squared distance from each point, against the energy. */
  readonly weight: number;
  /** Whether bending is measured along the surface, or in its parameters as in the thesis. */
  readonly energy: 'geometric' | 'parametric';
}

export interface Fairing {
  readonly cage: Cage;
  readonly seams: readonly SeamEdge[];
  /** The largest miss of a condition for smoothness, as a length. */
  readonly residual: number;
}

/**
 * Places the inner vertices for the least bending plus `weight` times the squared distances from the points, with the
 * borders fixed and the regions joined smoothly (Schweitzer 1996, sections 4.5, 4.6 and 4.9).
 */
export function fairAndFit(
  mesh: ControlMesh,
  layout: Layout,
  { points, weight, energy: kind }: FairingOptions,
  task: Task,
): Fairing {
  const size = vertexCountOf(mesh.cage);
  // Far from the origin, the solver would lose digits.
  const origin = pointAt(mesh.cage.positions, 0);
  let cage = withPositions(mesh.cage, translatePoints(mesh.cage.positions, scale(origin, -1)));
  const targets = translatePoints(thinnedOut(points, Math.max(POINTS_PER_VERTEX * size, 5000)), scale(origin, -1));
  const fullPull = (weight * points.length) / (targets.length || 1);

  const isFree = new Uint8Array(3 * size).fill(1);
  for (const vertex of mesh.chains.flat()) isFree.fill(0, 3 * vertex, 3 * vertex + 3);
  const seams = seamsOf(mesh, layout);
  const parallelograms = (isTaken: (depth: number) => boolean): SparseMatrix =>
    fromRows(
      seams.filter(({ isOnCurve, depth }) => isOnCurve && isTaken(depth)).map((seam) => parallelogramRow(cage, seam)),
      size,
    );
  const constraints = fromRows(
    [...rowsOf(onEachAxis(parallelograms((depth) => depth > 0))), ...planeRows(mesh, layout), ...halvingRows(mesh)],
    3 * size,
  );
  const bending = energyMatrix(cage, { bending: 1 }, task);
  const loose = parallelograms((depth) => depth === 0);
  const parametric = plusSquares(bending, loose, PARALLELOGRAM_WEIGHT);
  const geometric = kind === 'geometric' ? new GeometricEnergy(cage, task) : undefined;
  const solve = (energy: SparseMatrix, load?: Points, rows = constraints): Cage => {
    const minimizer = new Minimizer(energy, rows, isFree, task);
    return withPositions(cage, minimizer.solve(cage.positions, new Float64Array(rows.rowCount), load));
  };
  const currentFairness = (): SparseMatrix =>
    geometric ? combination([1, geometric.about(cage, ROUNDNESS, task)], [PARAMETRIC_SHARE, parametric]) : parametric;

  // The geometric energy keeps the spacing that it starts from. Joined regions would crowd together at their borders.
  if (geometric) cage = solve(onEachAxis(bending), undefined, fromRows(halvingRows(mesh), 3 * size));
  if (!geometric || seams.length > 0) cage = solve(onEachAxis(currentFairness()));
  let fairness = parametric;
  const diagonal = diagonalOf(cage.positions);
  const tips = new Set(layout.fans.filter(isTip).map(({ spokes }) => nodeOf(mesh, spokes[0])));
  const pulled = seams.filter(({ depth, node }) => depth < 2 && !tips.has(node));
  const rounds = targets.length > 0 ? ROUNDS.fitted : pulled.length > 0 || geometric ? ROUNDS.fair : 0;
  for (let round = 0, previous = Infinity, pull = 0; round < (targets.length > 0 ? ROUNDS.most : rounds); round++) {
    const { feet, error } = feetOf(cage, targets, task);
    const gains = error < PROGRESS * previous && error > SETTLED * diagonal;
    if (round >= rounds && pull === fullPull && !gains) break;
    previous = error;
    // Far points have poor nearest places, and at full weight they would tear the surface.
    const gentle = (GENTLENESS * (diagonal / error) ** 2) / size / (feet.rowCount || 1);
    pull = round + 1 < ROUNDS.most ? Math.min(fullPull, Math.max(RAMP * pull, gentle)) : fullPull;
    const surface = limitSurfaceOf(cage);
    const jumps = pulled.flatMap((seam, index) => {
      task.step('Smoothing the junctions', index / pulled.length);
      return jumpRows(surface, seam);
    });
    // A metric that followed the pull of a lone point would draw the surface into a spike.
    if (round === 0 || targets.length === 0) fairness = currentFairness();
    const energy = onEachAxis(plusSquares(fairness, feet, pull));
    const pulls = transpose(feet);
    const load = fromAxes((axis) => times(pulls, axisOf(targets, axis))).map((value) => value * pull);
    // Points must not outweigh smoothness, however many they are.
    const stiffness = JUMP_WEIGHT * (1 + (0.01 * pull * feet.rowCount) / size);
    cage = solve(plusSquares(energy, fromRows(jumps, 3 * size), stiffness), load);
  }

  const positions = translatePoints(cage.positions, origin).map((value, i) =>
    isFree[i] ? value : mesh.cage.positions[i],
  );
  return {
    cage: withPositions(cage, positions),
    seams,
    residual: magnitudeOf(times(constraints, cage.positions)),
  };
}

function nodeOf({ chains }: ControlMesh, course: number): number {
  return chains[course >> 1].at(course % 2 ? -1 : 0)!;
}

/** Rows that hold the inner vertices next to a junction in its tangent plane. */
function planeRows(mesh: ControlMesh, { fans, strands }: Layout): SparseRow[] {
  const { cage, chains } = mesh;
  const topology = topologyOf(cage);
  return fans.flatMap(({ spokes, normal }) => {
    if (!normal) return [];
    const node = nodeOf(mesh, spokes[0]);
    const legs = spokes
      .filter((course) => strands[course >> 1].isSmooth)
      .map((course) => chains[course >> 1].at(course % 2 ? -2 : 1)!);
    const ring = neighboursOf(cage, node);
    const touching = (vertices: readonly number[]): number[] =>
      ring.filter((other) => vertices.some((vertex) => findEdge(topology, vertex, other) >= 0));
    const darts = mesh.halvings.filter((halving) => halving.node === node).map(({ dart }) => dart);
    const inner = touching(legs);
    const held = new Set([...inner, ...touching(inner).filter((vertex) => darts.includes(vertex))]);
    return Array.from(held, (vertex) => alongDirection({ columns: [vertex, node], values: [1, -1] }, normal));
  });
}

/**
 * Rows that make the crease at a wide corner halve it. Left to itself, it would be drawn across the border at a concave
 * corner, where the two legs fix its plane as well.
 */
function halvingRows({ cage, halvings }: ControlMesh): SparseRow[] {
  return halvings.flatMap(({ node, dart, legs }) => {
    const spokes = legs.map((leg) => subtract(pointAt(cage.positions, leg), pointAt(cage.positions, node)));
    const [a, b] = spokes.map((spoke) => unit(spoke) ?? ZERO);
    if (angleBetween(a, b) > WIDE)
      return [alongDirection({ columns: [dart, node], values: [1, -1] }, unit(subtract(a, b))!)];
    const reach = Math.min(...spokes.map(length)) / length(add(a, b));
    const [p, q] = spokes.map((spoke) => reach / (length(spoke) || 1));
    return rowsOf(
      onEachAxis(fromRows([{ columns: [dart, node, ...legs], values: [1, -1 - p - q, p, q] }], vertexCountOf(cage))),
    );
  });
}

/** For each target, the weights of the nearest point of the surface; and the RMS distance. */
function feetOf(cage: Cage, targets: Points, task: Task): { feet: SparseMatrix; error: number } {
  const rows: SparseRow[] = [];
  let squares = 0;
  const count = targets.length / 3;
  const closest = count > 0 ? new ClosestOnSurface(limitSurfaceOf(cage), measuringMeshOf(cage, 0)) : undefined;
  for (let target = 0; closest && target < count; target++) {
    task.step('Fitting to the points', target / count);
    const { patch, u, v, distance } = closest.find(pointAt(targets, target));
    squares += distance ** 2;
    const { vertices, position } = limitSurfaceOf(cage).weightsAt(patch, u, v);
    rows.push({ columns: vertices, values: position });
  }
  return { feet: fromRows(rows, vertexCountOf(cage)), error: Math.sqrt(squares / (count || 1)) };
}

/** Picks by the golden ratio, so that the rows of a scan leave no pattern. */
function thinnedOut(points: Points, most: number): Points {
  const count = points.length / 3;
  if (count <= most) return points;
  return gatherPoints(
    points,
    Array.from({ length: most }, (_, k) => Math.floor(((k + ((k * 0.6180339887) % 1)) * count) / most)),
  );
}
