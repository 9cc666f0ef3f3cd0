import { energyMatrix } from '../../analysis/energy';
import { type Cage, vertexCountOf, withPositions } from '../../mesh/cage';
import { Minimizer } from '../../numerics/minimizer';
import { combination, plusSquares } from '../../numerics/normal-equations';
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
  axisOf,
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
import type { ControlMesh } from './control-mesh';
import { GeometricEnergy } from './geometric-energy';
import { halvingRows, nodeOf, planeRows } from './junction-rows';
import { isTip, type Layout } from './layout';
import { jumpRows, parallelogramRow, type SeamEdge, seamsOf } from './seams';

/** Against the energy: the parallelograms at a junction, which cannot all hold, and the jump of the normal there. */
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
/** More points than this, and than this many for each vertex, add nothing to a fit but time. */
const ENOUGH_POINTS = { all: 5000, perVertex: 8 };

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
  { points, weight, energy }: FairingOptions,
  task: Task,
): Fairing {
  // Far from the origin, the solver would lose digits.
  const origin = pointAt(mesh.cage.positions, 0);
  const centred = withPositions(mesh.cage, translatePoints(mesh.cage.positions, scale(origin, -1)));
  const plate = new Plate({ ...mesh, cage: centred }, layout, energy, task);
  if (points.length > 0) {
    const targets = thinnedOut(points, Math.max(ENOUGH_POINTS.all, ENOUGH_POINTS.perVertex * vertexCountOf(centred)));
    drawTo(plate, translatePoints(targets, scale(origin, -1)), (weight * points.length) / targets.length, task);
  } else {
    for (let round = 0; round < ROUNDS.fair; round++) plate.relax(plate.fairness());
  }
  const { cage, isFree, seams, constraints } = plate;
  const positions = translatePoints(cage.positions, origin).map((value, i) =>
    isFree[i] ? value : mesh.cage.positions[i],
  );
  return { cage: withPositions(cage, positions), seams, residual: magnitudeOf(times(constraints, cage.positions)) };
}

/** A surface that is held at its borders and joined along its seams, and its present shape. */
class Plate {
  cage: Cage;
  readonly seams: SeamEdge[];
  /** Like the constraints, for each coordinate of each vertex. */
  readonly isFree: Uint8Array;
  readonly constraints: SparseMatrix;
  private readonly besideJunctions: SeamEdge[];
  private readonly parametric: SparseMatrix;
  private readonly geometric?: GeometricEnergy;

  constructor(
    mesh: ControlMesh,
    layout: Layout,
    energy: FairingOptions['energy'],
    private readonly task: Task,
  ) {
    const cage = (this.cage = mesh.cage);
    const size = vertexCountOf(cage);
    this.isFree = new Uint8Array(3 * size).fill(1);
    for (const vertex of mesh.chains.flat()) this.isFree.fill(0, 3 * vertex, 3 * vertex + 3);
    this.seams = seamsOf(mesh, layout);
    const tips = new Set(layout.fans.filter(isTip).map(({ spokes }) => nodeOf(mesh, spokes[0])));
    this.besideJunctions = this.seams.filter(({ depth, node }) => depth < 2 && !tips.has(node));

    const [loose, firm] = [true, false].map((isFirst) => {
      const edges = this.seams.filter(({ isOnCurve, depth }) => isOnCurve && isFirst === (depth === 0));
      const rows = edges.map((edge) => parallelogramRow(cage, edge));
      return fromRows(rows, size);
    });
    const halvings = halvingRows(mesh);
    this.constraints = fromRows([...rowsOf(onEachAxis(firm)), ...planeRows(mesh, layout), ...halvings], 3 * size);
    const bending = energyMatrix(cage, { bending: 1 }, task);
    this.parametric = plusSquares(bending, loose, PARALLELOGRAM_WEIGHT);

    if (energy === 'geometric') {
      this.geometric = new GeometricEnergy(cage, task);
      // That energy keeps the spacing that it starts from, and joined regions would crowd together at their seams.
      this.solve(onEachAxis(bending), fromRows(halvings, 3 * size));
    }
    if (!this.geometric || this.seams.length > 0) this.solve(onEachAxis(this.fairness()), this.constraints);
  }

  /** The energy, about the present shape. */
  fairness(): SparseMatrix {
    if (!this.geometric) return this.parametric;
    return combination([1, this.geometric.about(this.cage, ROUNDNESS, this.task)], [PARAMETRIC_SHARE, this.parametric]);
  }

  /** Minimises the energy and the jumps of the normal beside junctions, which count `stiffness` times as usual. */
  relax(energy: SparseMatrix, load?: Points, stiffness = 1): void {
    const surface = limitSurfaceOf(this.cage);
    const jumps = this.besideJunctions.flatMap((seam, index, { length }) => {
      this.task.step('Smoothing the junctions', index / length);
      return jumpRows(surface, seam);
    });
    const total = plusSquares(onEachAxis(energy), fromRows(jumps, this.isFree.length), JUMP_WEIGHT * stiffness);
    this.solve(total, this.constraints, load);
  }

  private solve(energy: SparseMatrix, constraints: SparseMatrix, load?: Points): void {
    const minimizer = new Minimizer(energy, constraints, this.isFree, this.task);
    const positions = minimizer.solve(this.cage.positions, new Float64Array(constraints.rowCount), load);
    this.cage = withPositions(this.cage, positions);
  }
}

/** Finds the nearest places of the targets and pulls them there, in turn. */
function drawTo(plate: Plate, targets: Points, weight: number, task: Task): void {
  // Taken once: a metric that followed the pull of a lone point would draw the surface into a spike.
  const fairness = plate.fairness();
  const diagonal = diagonalOf(plate.cage.positions);
  const [size, count] = [vertexCountOf(plate.cage), targets.length / 3];
  for (let round = 1, previous = Infinity, pull = 0; round <= ROUNDS.most; round++) {
    const { feet, error } = feetOf(plate.cage, targets, task);
    const gains = error < PROGRESS * previous && error > SETTLED * diagonal;
    if (round > ROUNDS.fitted && pull === weight && !gains) break;
    previous = error;
    // Far points have poor nearest places, and at full weight they would tear the surface.
    const gentle = (GENTLENESS * (diagonal / error) ** 2) / (size * count);
    pull = round < ROUNDS.most ? Math.min(weight, Math.max(RAMP * pull, gentle)) : weight;
    const pulls = transpose(feet);
    const load = fromAxes((axis) => times(pulls, axisOf(targets, axis))).map((value) => value * pull);
    // Points must not outweigh smoothness, however many they are.
    plate.relax(plusSquares(fairness, feet, pull), load, 1 + (0.01 * pull * count) / size);
  }
}

/** For each target, the weights of the nearest point of the surface; and the RMS distance. */
function feetOf(cage: Cage, targets: Points, task: Task): { feet: SparseMatrix; error: number } {
  const rows: SparseRow[] = [];
  let squares = 0;
  const count = targets.length / 3;
  const closest = new ClosestOnSurface(limitSurfaceOf(cage), measuringMeshOf(cage, 0));
  for (let target = 0; target < count; target++) {
    task.step('Fitting to the points', target / count);
    const { patch, u, v, distance } = closest.find(pointAt(targets, target));
    squares += distance ** 2;
    const { vertices, position } = limitSurfaceOf(cage).weightsAt(patch, u, v);
    rows.push({ columns: vertices, values: position });
  }
  return { feet: fromRows(rows, vertexCountOf(cage)), error: Math.sqrt(squares / count) };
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
