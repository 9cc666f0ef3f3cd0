import { type Cage, vertexCountOf, withPositions } from '../../mesh/cage';
import { addScaled, type SparseMatrix, times } from '../../numerics/sparse';
import { addOuter } from '../../numerics/symmetric';
import type { Task } from '../../numerics/task';
import { axisOf, fromAxes, type Points, ZERO } from '../../numerics/vector';
import { limitSurfaceOf } from '../../subdivision/limit-surface';
import { ClosestOnSurface } from '../../surface/closest-surface';
import { pointsBy } from '../fit';
import { Coverage } from './coverage';
import { fairingRows, isOnLine, meanEdgeLength, tensionRows } from './fairing';
import { Folds } from './folds';
import { Pulls, RIM_WIDTH, STRAY } from './pulls';
import { SampledSurface, samplingLevelOf } from './sampled-surface';
import { bareSamples, pointsAlong, type Samples, samplesOf } from './samples';
import { leastEnergyMove, type Term } from './step';
import type { Target } from './target';

export interface DescentOptions {
  readonly target: Target;
  /** The weight of fairing, 1 being usual. */
  readonly smoothing: number;
  /** Infinity if only the RMS matters. */
  readonly tolerance: number;
  /** Points whose shape fairing tries to keep. Without them it tries to make the cage smooth and even. */
  readonly rest?: Points;
  readonly isPinned?: Uint8Array;
  /** Points of the target that matter more than their area says. */
  readonly landmarks?: readonly Samples[];
  readonly onStep?: () => void;
}

export const SAMPLES_PER_VERTEX = 12;
/** The share of a move that is made again in the next. Sliding along the target is slow without it. */
const MOMENTUM = 0.5;
const LEAST_DAMPING = 0.003;
/** A step that changes the RMS by less than this gains nothing that anyone could measure. */
const NEGLIGIBLE = 1e-6;
const WRAPPING = { steps: 24, tension: 3, fading: 0.85, overshoot: 1.5 };
const MOST_STIFFENING = 300;
/** The share of the error that fairing may cost. Any more, and shrinking the cage to a speck would pay. */
const MOST_FAIRING = 0.25;

/** Moves the points of one cage towards a target by damped Gauss-Newton steps. All is in the target's frame. */
export class Descent {
  readonly surface: SampledSurface;
  positions: Points;
  /** As they were before the last step. */
  pulls!: Pulls;
  /** The share by which the energy changed between the last two steps. */
  lastGain = 0;
  private folds: Folds;
  private readonly weights: SparseMatrix;
  private readonly fairing: SparseMatrix;
  private readonly spacing: number;
  private readonly isPinned: Uint8Array;
  private readonly isHeld: Uint8Array;
  /** A factor on the fairing at each vertex, raised round folds. */
  private readonly stiffening: Float64Array;
  private readonly coverage: Coverage;
  private readonly rimSamples: Samples | undefined;
  private readonly hints: Int32Array;
  private sets: HintedSamples[] = [];
  private damping = LEAST_DAMPING;
  private energy = Infinity;
  private lastMove: Points | undefined;

  constructor(
    private readonly start: Cage,
    private readonly options: DescentOptions,
    private readonly task: Task,
  ) {
    const { target } = options;
    const count = vertexCountOf(start);
    const surface = (this.surface = new SampledSurface(start, samplingLevelOf(start), task));
    this.positions = start.positions;
    this.folds = new Folds(start, false, task);
    this.weights = surface.weights(task);
    this.fairing = fairingRows(start);
    const spacing = (this.spacing = meanEdgeLength(start));
    const isPinned = (this.isPinned = options.isPinned ?? new Uint8Array(count));
    this.isHeld = surface.pinnedRim(isPinned);
    this.stiffening = new Float64Array(count).fill(1);
    this.hints = new Int32Array(surface.layout.vertexCount).fill(-1);
    this.coverage = new Coverage(surface, target, !options.rest);
    if (target.kind === 'mesh' && surface.rim.indices.length > 0) {
      const step = spacing / 8;
      const points = pointsAlong(target, (edge) => target.mesh.topology.edgeFaceCounts[edge] === 1, step);
      this.rimSamples = bareSamples(points, (RIM_WIDTH * spacing * step) / target.area);
    }
    this.resample(Math.max(1500, SAMPLES_PER_VERTEX * count));
    this.setLandmarks(options.landmarks ?? []);
  }

  get cage(): Cage {
    return withPositions(this.start, this.positions);
  }

  get foldedFaces(): number[] {
    return this.folds.facesAt(this.positions, false);
  }

  /** Smooths folds away. With `isFine`, smaller ones are looked for from now on. */
  unfold(isFine: boolean): void {
    const { rest, tolerance } = this.options;
    if (isFine) this.folds = new Folds(this.start, true, this.task);
    // A tight bend in the user's cage may be meant, and one in a fit that has just met its tolerance is needed.
    const orNearly = !rest && !(isFine && tolerance < Infinity);
    this.surface.moveTo(
      (this.positions = this.folds.smoothAway(this.positions, orNearly, this.fairing, this.isPinned)),
    );
    this.energy = Infinity;
  }

  /** Ends a fit with more samples, and with closest points on the limit surface itself. */
  polish(): void {
    this.resample(Math.max(this.options.target.kind === 'cloud' ? 100_000 : 4000, 30 * vertexCountOf(this.start)));
    this.run(4, 0.003);
    this.run(1, 0, true);
  }

  setLandmarks(landmarks: readonly Samples[]): void {
    this.sets = [this.sets[0], ...landmarks.map(withHints)];
    this.energy = Infinity;
  }

  private resample(count: number): void {
    this.sets[0] = withHints(samplesOf(this.options.target, count));
    this.energy = Infinity;
  }

  /** Draws the surface over the target under a tension that fades, which pulls in the webs that closest points leave. */
  wrap(): void {
    const rows = tensionRows(this.start);
    for (let step = 0; step < WRAPPING.steps; step++) {
      this.options.onStep?.();
      this.measure();
      const tension = WRAPPING.tension * WRAPPING.fading ** step;
      const weights = new Float64Array(rows.rowCount).fill((tension * this.pulls.energy) / rows.rowCount);
      const terms = [
        { rows: this.weights, ...this.pulls },
        quadraticTerm(rows, weights, this.positions),
        this.fairingTerm(tension),
      ];
      const move = leastEnergyMove(terms, this.isPinned, this.task);
      this.surface.moveTo((this.positions = this.positions.map((value, i) => value + WRAPPING.overshoot * move[i])));
    }
    this.unfold(false);
  }

  /** Takes steps until they gain less than a share of the energy. `exact` measures on the limit surface itself. */
  run(mostSteps: number, leastGain: number, exact = false): void {
    for (let step = 0, idle = 0; step < mostSteps && idle < 2; step++) {
      const before = this.energy;
      this.options.onStep?.();
      this.measure(exact);
      const { energy } = this.pulls;
      if (energy < 1e-28) return;
      idle = Math.abs(before - energy) < leastGain * energy + NEGLIGIBLE * Math.sqrt(energy) ? idle + 1 : 0;
      this.damping = energy > before ? Math.min(1, 4 * this.damping) : Math.max(LEAST_DAMPING, this.damping / 2);
      if (energy > before) this.lastMove = undefined;
      this.lastGain = Math.abs(1 - energy / before);
      this.energy = energy;
      const terms = [{ rows: this.weights, ...this.pulls }, this.fairingTerm()];
      const move = leastEnergyMove(terms, this.isPinned, this.task);
      if (this.lastMove && step < mostSteps - 1 && step > 1) addScaled(move, this.lastMove, MOMENTUM);
      this.advance((this.lastMove = move));
    }
  }

  measure(exact = false): void {
    const { surface, spacing, damping, coverage, isHeld, task } = this;
    const { target, tolerance } = this.options;
    const tick = (): void => task.step('Finding closest points', 0);
    const strayDistance = this.pulls ? STRAY * Math.sqrt(this.pulls.energy) : 0;
    const pulls = new Pulls(surface, { spacing, damping, tolerance, coverage, strayDistance, isHeld, tick });
    const onLimit = exact ? new ClosestOnSurface(limitSurfaceOf(this.cage), surface) : undefined;
    for (const { samples, hints } of this.sets) pulls.fromSamples(samples, hints, onLimit);
    if (target.kind === 'mesh') {
      pulls.towardsMesh(target, this.hints);
      if (this.rimSamples) pulls.alongRims(target, this.rimSamples);
    } else if (this.pulls?.cloudPulls !== 0) {
      pulls.towardsCloud(target);
    }
    this.pulls = pulls;
  }

  /** Fairing weighs in proportion to the error that is left: firm while the cage is far off, and none on exact data. */
  private fairingTerm(extra = 0): Term {
    const { fairing: rows, stiffening } = this;
    const { rest, smoothing } = this.options;
    const shape = this.positions.slice();
    if (rest) addScaled(shape, rest, -1);
    const squares = pointsBy(rows, shape).reduce((sum, offset) => sum + offset * offset, 0);
    const usual = Math.min(smoothing, (MOST_FAIRING * rows.rowCount) / squares);
    const weight = this.pulls.energy / rows.rowCount;
    const weights = stiffening.map((factor) => weight * (factor - 1 + usual + extra));
    return quadraticTerm(rows, weights, shape);
  }

  /** Makes a move, but holds back and stiffens the vertices round any face that it would fold. */
  private advance(move: Points): void {
    const { positions, troubled } = this.folds.restrain(this.positions, move);
    for (const vertex of troubled) {
      if (!isOnLine(this.fairing, vertex))
        this.stiffening[vertex] = Math.min(MOST_STIFFENING, 2 * this.stiffening[vertex]);
    }
    this.surface.moveTo((this.positions = positions));
  }
}

/** Samples, each with the triangle that it was closest to last. */
interface HintedSamples {
  readonly samples: Samples;
  readonly hints: Int32Array;
}

function withHints(samples: Samples): HintedSamples {
  return { samples, hints: new Int32Array(samples.weights.length).fill(-1) };
}

/** The weighted squares of what some rows make of points. */
function quadraticTerm(rows: SparseMatrix, weights: Float64Array, points: Points): Term {
  const stiffness = new Float64Array(6 * rows.rowCount);
  weights.forEach((weight, row) => addOuter(stiffness, 6 * row, ZERO, 0, weight));
  const forces = fromAxes((axis) => times(rows, axisOf(points, axis)).map((offset, row) => -weights[row] * offset));
  return { rows, stiffness, forces };
}
