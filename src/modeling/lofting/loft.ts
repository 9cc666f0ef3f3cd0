import type { Deviation } from '../../analysis/deviation';
import type { Cage } from '../../mesh/cage';
import { assertUsable } from '../../mesh/validate';
import { InputError } from '../../numerics/input-error';
import { type Task, UNWATCHED } from '../../numerics/task';
import { magnitudeOf, type Points } from '../../numerics/vector';
import type { Network } from '../../splines/network';
import { sizeOfCurves } from '../../splines/networks/build';
import type { Caution } from '../../splines/networks/faults';
import { curveError, edgeText, numberText } from '../../splines/networks/graph';
import { deviationFromBorders } from '../reconstruction/borders';
import { foldCautions, tipCautions } from './cautions';
import { combinedCageOf, missesOfVertices, withCurvesOf } from './exact';
import { type LoftMethod, type Plan, planOf, withoutKnots } from './plan';
import { faired, type LoftEnergy } from './rounding';
import { facesFor, MOST_LOFT_FACES, type Skeleton, skeletonOf } from './skeleton';
import { balancedSpans, evenAbove, fewestSpans, firstSpans, MOST_SPANS } from './spans';
import { fitSplines, type Misses, missesOf } from './splines';

const MOST_ATTEMPTS = 10;

export interface LoftOptions {
  readonly method?: LoftMethod;
  /** For `combined`: the cage to attach the curves to. */
  readonly cage?: Cage;
  /** From the curves; by default 1e-3 of their diagonal. */
  readonly tolerance?: number;
  /** For each curve between two junctions. By default as many as its shape and the tolerance need. */
  readonly spans?: number;
  readonly energy?: LoftEnergy;
}

export interface Loft {
  readonly cage: Cage;
  readonly fromCurves: Deviation;
  /** Says which curve misses the tolerance. */
  readonly shortfall?: Caution;
  readonly cautions: readonly Caution[];
}

/** A finished cage, with the misses along each of its chains. */
interface Result extends Skeleton {
  readonly misses: readonly Misses[];
}

/** A fair surface that holds a network of curves (Schaefer, Warren and Zorin 2004; Levin 1999). */
export function loft(network: Network, options: LoftOptions = {}, task: Task = UNWATCHED): Loft {
  const { method = 'lofted', energy = 'geometric', spans } = options;
  if (options.cage && method !== 'combined') {
    throw new InputError('bad-argument', 'Under `lofted` the cage is made from the curves. Add `method: combined`.');
  }
  if (options.cage && spans) {
    throw new InputError('bad-argument', 'The cage decides the spans. Leave out `spans` or `cage`.');
  }
  const tolerance = options.tolerance ?? 1e-3 * sizeOfCurves(network.curves);
  const plan = planOf(network, method, task);
  const cautionsOf = (cage: Cage): Caution[] => [...tipCautions(plan), ...foldCautions(cage, tolerance)];
  if (method === 'combined') {
    const cage = options.cage
      ? withCurvesOf(plan, options.cage, task)
      : combinedCageOf(plan, spans ? givenSpans(plan, spans) : balancedSpans(plan, firstSpans(plan)), energy, task);
    const fromCurves = deviationOfCombined(cage, task);
    const missed = `The surface misses its curves by ${numberText(fromCurves.max)}, over the tolerance ${numberText(tolerance)}.`;
    const shortfall =
      fromCurves.max > tolerance ? { code: 'missed-tolerance', message: `${missed} Raise \`tolerance\`.` } : undefined;
    return { cage, fromCurves, shortfall, cautions: cautionsOf(cage) };
  }
  const result = loftSplines(plan, { tolerance, fixed: spans, energy }, task);
  const isJudged = spans === undefined || options.tolerance !== undefined;
  return {
    cage: result.cage,
    fromCurves: deviationFromBorders(result.misses, result.cage, result.chains),
    shortfall: isJudged ? shortfallOf(plan, result, tolerance, spans) : undefined,
    cautions: cautionsOf(result.cage),
  };
}

function deviationOfCombined(cage: Cage, task: Task): Deviation {
  const chains = cage.curves!.map(({ vertices }) => vertices);
  return deviationFromBorders(missesOfVertices(cage, task), cage, chains);
}

function givenSpans(plan: Plan, spans: number): number[] {
  return fewestSpans(plan).map((fewest) => Math.max(fewest, spans));
}

/** Fits the splines, with more spans where they miss, and fairs the cage that does best. */
function loftSplines(
  given: Plan,
  { tolerance, fixed, energy }: { tolerance: number; fixed?: number; energy: LoftEnergy },
  task: Task,
): Result {
  let plan = given;
  let wanted = firstSpans(plan);
  let best: (Result & { points: Points; error: number }) | undefined;
  let before: number[] = [];
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const spans = fixed ? givenSpans(plan, fixed) : balancedSpans(plan, wanted);
    if (best && facesFor(plan, spans) > MOST_LOFT_FACES) break;
    const skeleton = skeletonOf(plan, spans, task);
    assertTakesCurves(plan, skeleton.cage);
    const { points, splines } = fitSplines(plan, skeleton, task);
    const misses = splines.map((spline, strand) => {
      task.step('Measuring', strand / splines.length);
      return missesOf(plan, strand, spline, tolerance);
    });
    const errors = misses.map(({ distances }) => magnitudeOf(distances));
    const error = magnitudeOf(errors);
    if (!best || error < best.error) best = { ...skeleton, misses, points, error };

    // No number of spans closes a gap between the curves.
    const missed = errors.flatMap((own, strand) =>
      own > Math.max(tolerance, 1.2 * plan.tracks[strand].gap) ? [strand] : [],
    );
    const open = missed.filter((strand) => spans[strand] < MOST_SPANS || plan.tracks[strand].knotSpans);
    if (fixed || open.length === 0) break;
    wanted = spans.slice();
    for (const strand of open) {
      // Errors fall with the square of the span or faster, but only linearly where a junction bends the curves.
      const order = errors[strand] > 0.4 * before[strand] ? 1 : 2;
      const growth = Math.min(1.25 * (errors[strand] / tolerance) ** (1 / order), 3);
      wanted[strand] = Math.min(evenAbove(growth * spans[strand]), MOST_SPANS);
    }
    plan = withoutKnots(plan, open);
    before = errors;
  }
  return { ...best!, cage: faired(best!.cage, best!.points, energy, task) };
}

/** The scheme's own objections, moved from the paths of a cage that the user has not seen to the user's curves. */
function assertTakesCurves({ network, routes, tracks }: Plan, cage: Cage): void {
  try {
    assertUsable(cage);
  } catch (error) {
    if (!(error instanceof InputError) || error.element?.kind !== 'path') throw error;
    const { curve } = tracks[routes[error.element.index].courses[0] >> 1];
    throw curveError(
      'bad-junction',
      curve,
      `\`${cage.scheme}\` cannot take ${network.labels[curve]}. ${error.message}`,
    );
  }
}

function shortfallOf(plan: Plan, result: Result, tolerance: number, fixed: number | undefined): Caution | undefined {
  const errors = result.misses.map(({ distances }) => magnitudeOf(distances));
  const error = magnitudeOf(errors);
  if (error <= tolerance) return undefined;
  const strand = errors.indexOf(error);
  const { gap, curve } = plan.tracks[strand];
  const spans = result.chains[strand].length - 1;
  const advice =
    gap > tolerance / 1.2
      ? `It stays ${numberText(gap)} from its junction, which lies midway between the curves. Make them meet.`
      : fixed
        ? 'Raise `spans`, or leave it out.'
        : `It has ${spans} spans, and the limits allow no better fit. Raise \`tolerance\`, or use \`method: combined\`.`;
  const missed = `${edgeText(plan.network, plan.strands[strand].darts[0] >> 1)} by ${numberText(error)}`;
  return {
    code: 'missed-tolerance',
    message: `The surface misses ${missed}, over the tolerance ${numberText(tolerance)}. ${advice}`,
    element: { kind: 'curve', index: curve },
  };
}
