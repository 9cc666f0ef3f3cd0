import type { Cage } from '../../mesh/cage';
import { DEGREE } from '../../numerics/directions';
import { type Task, UNWATCHED } from '../../numerics/task';
import { dot, magnitudeOf, pointAt, type Points } from '../../numerics/vector';
import type { Network } from '../../splines/network';
import { sizeOfCurves } from '../../splines/networks/build';
import type { Caution } from '../../splines/networks/faults';
import { edgeText, junctionText, numberText, placeText } from '../../splines/networks/graph';
import { closestOnCage, measuringMeshOf } from '../../subdivision/closest';
import { type Border, fitBorders } from './borders';
import { buildControlMesh, canRefine } from './control-mesh';
import { fairAndFit, type FairingOptions } from './fairing';
import { isTip, type Layout, layoutOf } from './layout';
import { measureJumps } from './seams';

export const DEFAULT_WEIGHT = 100;
const MOST_LEVELS = 3;
/** A finer cage is kept only if it leaves at most this share of the largest error. */
const WORTHWHILE = 0.8;

export interface ReconstructionOptions extends Partial<FairingOptions> {
  /** From the curves; by default 1e-3 of their diagonal. If it is given, it holds for the points too. */
  readonly tolerance?: number;
  /** For each curve between two junctions. By default as many as the tolerance needs. */
  readonly controlPoints?: number;
}

export interface Misfit {
  readonly sites: Points;
  readonly distances: Float64Array;
}

export interface Reconstruction {
  readonly cage: Cage;
  readonly curves: Misfit;
  readonly points: Misfit;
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
  const attempt = (levels: number) => {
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
  for (let levels = 2; best.error > allowed && levels <= MOST_LEVELS && canRefine(best.mesh); levels++) {
    const finer = attempt(levels);
    if (finer.error > Math.max(WORTHWHILE * best.error, allowed)) break;
    best = finer;
  }

  const { cage, seams, mesh, distances, error, residual } = best;
  const shortfalls =
    controlPoints && options.tolerance === undefined ? [] : curveShortfalls(network, layout, borders, tolerance);
  if (error > allowed) {
    const place = placeText(pointAt(points, distances.indexOf(error)), tolerance);
    shortfalls.push(
      `The point ${place} is ${numberText(error)} from the surface, over the tolerance ${allowed}. Raise \`weight\` or \`tolerance\`, or add a curve there.`,
    );
  }
  return {
    cage,
    curves: {
      sites: Float64Array.from(borders.flatMap(({ samples }) => [...samples])),
      distances: Float64Array.from(borders.flatMap((border) => [...border.distances])),
    },
    points: { sites: points, distances },
    residual,
    jumps: seams.length > 0 ? measureJumps(cage, seams, mesh.split, task) : undefined,
    shortfall: shortfalls[0],
    cautions: [...tipCautions(network, layout), ...foldCautions(cage, tolerance)],
  };
}

function distancesTo(cage: Cage, points: Points, task: Task): Float64Array {
  const distances = new Float64Array(points.length / 3);
  if (distances.length === 0) return distances;
  const closest = closestOnCage(cage);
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
  const { positions, normals, indices } = measuringMeshOf(cage, 10_000);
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
