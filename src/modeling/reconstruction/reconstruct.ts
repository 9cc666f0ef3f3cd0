import { type Deviation, deviationAtSites } from '../../analysis/deviation';
import { type Cage, vertexCountOf } from '../../mesh/cage';
import { formatCount } from '../../mesh/limits';
import { DEGREE } from '../../numerics/directions';
import { type Task, UNWATCHED } from '../../numerics/task';
import { dot, magnitudeOf, pointAt, type Points } from '../../numerics/vector';
import type { Network } from '../../splines/network';
import { sizeOfCurves } from '../../splines/networks/build';
import type { Caution } from '../../splines/networks/faults';
import { edgeText, junctionText, numberText, placeText } from '../../splines/networks/graph';
import { measuringMeshOf } from '../../subdivision/closest';
import { limitSurfaceOf } from '../../subdivision/limit-surface';
import { ClosestOnSurface } from '../../surface/closest-surface';
import { type Border, deviationFromBorders, fitBorders } from './borders';
import { buildControlMesh, canRefine, type ControlMesh } from './control-mesh';
import { fairAndFit, type Fairing, type FairingOptions } from './fairing';
import { isTip, type Layout, layoutOf } from './layout';
import { measureJumps } from './seams';

export const DEFAULT_WEIGHT = 100;
const MOST_LEVELS = 3;
const MEASURED_TRIANGLES = 5000;
/** A finer cage is kept only if it leaves at most this share of the largest error. */
const WORTHWHILE = 0.8;
/** Without a tolerance, only a cage with fewer vertices than this, and than there are points, is refined for them. */
const SMALL_CAGE = 1000;
/** Without a tolerance, a point this many default ones away still gets a warning. */
const FAR = 20;

export interface ReconstructionOptions extends Partial<FairingOptions> {
  /** From the curves; by default 1e-3 of their diagonal. If it is given, it holds for the points too. */
  readonly tolerance?: number;
  /** For each curve between two junctions. By default as many as the tolerance needs. */
  readonly controlPoints?: number;
}

export interface Reconstruction {
  readonly cage: Cage;
  readonly fromCurves: Deviation;
  /** Absent without points. */
  readonly fromPoints?: Deviation;
  /** The largest miss of a condition for smoothness, as a length. */
  readonly residual: number;
  /** The largest jump of the normal in radians, within two spans of a junction and beyond. Absent without seams. */
  readonly jumps?: { readonly near: number; readonly far: number };
  /** Says what misses the tolerance. */
  readonly shortfall?: string;
  readonly cautions: readonly Caution[];
}

/** A fair `piecewise_loop` surface through a network of curves, drawn towards points (Schweitzer 1996, chapter 4). */
export function reconstruct(
  network: Network,
  options: ReconstructionOptions = {},
  task: Task = UNWATCHED,
): Reconstruction {
  const { points = new Float64Array(0), weight = DEFAULT_WEIGHT, controlPoints } = options;
  const tolerance = options.tolerance ?? 1e-3 * sizeOfCurves(network.curves);
  const layout = layoutOf(network);
  const borders = fitBorders(network, layout, { tolerance, controlPoints }, task);
  const attempt = (levels: number): Fairing & { mesh: ControlMesh; distances: Float64Array; error: number } => {
    const mesh = buildControlMesh(network, layout, borders, levels, task);
    const fairing = fairAndFit(
      mesh,
      layout,
      { points, weight: weight * 4 ** (levels - 1), energy: options.energy ?? 'geometric' },
      task,
    );
    const distances = distancesTo(fairing.cage, points, task);
    return { mesh, ...fairing, distances, error: magnitudeOf(distances) };
  };
  const allowed = options.tolerance ?? Infinity;
  let best = attempt(1);
  const needsMore = (): boolean =>
    best.error > allowed ||
    (best.error > tolerance && vertexCountOf(best.cage) < Math.min(points.length / 3, SMALL_CAGE));
  for (let levels = 2; levels <= MOST_LEVELS && needsMore() && canRefine(best.mesh); levels++) {
    const finer = attempt(levels);
    if (finer.error > Math.max(WORTHWHILE * best.error, tolerance)) break;
    best = finer;
  }

  const { cage, seams, mesh, distances, error, residual } = best;
  const shortfalls =
    controlPoints && options.tolerance === undefined ? [] : curveShortfalls(network, layout, borders, tolerance);
  const cautions = [...tipCautions(network, layout), ...foldCautions(cage, tolerance)];
  if (error > (options.tolerance ?? FAR * tolerance)) {
    const miss = `The point ${placeText(pointAt(points, distances.indexOf(error)), tolerance)} is ${numberText(error)} from the surface`;
    const advice = 'Raise `weight`, or add a curve near it.';
    if (error > allowed) shortfalls.push(`${miss}, over the tolerance ${allowed}. ${advice}`);
    else cautions.push({ code: 'distant-point', message: `${miss}. ${advice}` });
  }
  return {
    cage,
    fromCurves: deviationFromBorders(borders, cage, mesh.chains),
    fromPoints:
      points.length > 0
        ? deviationAtSites(
            distances.length > 1 ? `the ${formatCount(distances.length)} points` : 'the point',
            points,
            distances,
          )
        : undefined,
    residual,
    jumps: seams.length > 0 ? measureJumps(cage, seams, mesh.split, task) : undefined,
    shortfall: shortfalls[0],
    cautions,
  };
}

function distancesTo(cage: Cage, points: Points, task: Task): Float64Array {
  const distances = new Float64Array(points.length / 3);
  if (distances.length === 0) return distances;
  const closest = new ClosestOnSurface(limitSurfaceOf(cage), measuringMeshOf(cage, MEASURED_TRIANGLES));
  return distances.map((_, point) => {
    task.step('Measuring', point / distances.length);
    return closest.find(pointAt(points, point)).distance;
  });
}

function curveShortfalls(
  network: Network,
  { strands }: Layout,
  borders: readonly Border[],
  tolerance: number,
): string[] {
  return borders.flatMap(({ isWithin, distances, points }, strand) => {
    if (isWithin) return [];
    const missed = `${edgeText(network, strands[strand].darts[0] >> 1)} by ${numberText(magnitudeOf(distances))}`;
    return [
      `With ${points.length} control points the surface misses ${missed}, over the tolerance ${numberText(tolerance)}.`,
    ];
  });
}

function tipCautions(network: Network, { fans }: Layout): Caution[] {
  const tips = fans.filter(isTip).sort((p, q) => q.tilt - p.tilt);
  if (tips.length === 0) return [];
  const others = tips.length > 1 ? `, as at ${tips.length - 1} more` : '';
  const message =
    `The smooth curves at the junction ${junctionText(network, tips[0].junction)} are up to ${Math.round(tips[0].tilt / DEGREE)}° off ` +
    `any one plane, so the surface comes to a point there${others}. If that is meant, give them \`sharp: true\`.`;
  return [{ code: 'pointed-junction', message }];
}

/** A fold shows as a small triangle whose corners face opposite ways. */
function foldCautions(cage: Cage, tolerance: number): Caution[] {
  const { positions, normals, indices } = measuringMeshOf(cage, MEASURED_TRIANGLES);
  const isOpposed = (vertex: number, at: number): boolean =>
    dot(pointAt(normals, vertex), pointAt(normals, indices[at % 3 === 2 ? at - 2 : at + 1])) < -0.5;
  const vertex = indices.find(isOpposed);
  if (vertex === undefined) return [];
  const place = placeText(pointAt(positions, vertex), tolerance);
  return [
    {
      code: 'folded-surface',
      message: `The surface folds over near ${place}. Add a curve across that loop, or make a curve there sharp.`,
    },
  ];
}
