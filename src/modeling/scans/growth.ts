import type { Cage } from '../../mesh/cage';
import { formatCount } from '../../mesh/limits';
import type { Task } from '../../numerics/task';
import { gatherPoints, magnitudeOf, type Points } from '../../numerics/vector';
import { Descent, SAMPLES_PER_VERTEX } from './descent';
import type { EditableMesh } from './editable-mesh';
import { measure, type Measurement } from './measure';
import { pairTriangles } from './quads';
import { Mender } from './mending';
import { regularize, splitNeediest } from './remesh';
import { bareSamples, ridgePoints, type Samples } from './samples';
import type { MeshTarget } from './target';

export interface GrowthOptions {
  readonly mostVertices: number;
  /** In the target's frame. Infinity if all the vertices are to be used. */
  readonly tolerance: number;
  readonly scheme: 'loop' | 'catmull_clark';
  readonly smoothing: number;
}

/** The share of the vertices that simplification leaves. The rest go where the fitted surface needs them. */
export const SIMPLIFIED_SHARE = 0.6;
/** The share of new vertices in a round, near the goal and far from it. */
const [SLOW_GROWTH, FAST_GROWTH] = [0.1, 0.25];
/** The steps of the first round, of a usual one and of the last. */
const [FIRST_STEPS, STEPS, LAST_STEPS] = [8, 3, 10];
/** A step that gains this share of the energy is followed by more. */
const UNSETTLED = 0.2;
const MOST_ROUNDS = 80;
/** The search for a tolerance ends when so many rounds do not bring the excess down to this share. */
const [PATIENCE, PROGRESS] = [10, 0.9];
/** A peak weighs as much as this many samples. */
const PEAK_WEIGHT = 5;
/** How often a finished fit is taken up again to mend folds. */
const MOST_MENDINGS = 4;
/** Faces get more vertices from this share of the tolerance on, and points count as peaks from the second. */
const [NEEDY, PEAK] = [0.85, 0.6];
const RIDGE_POINTS = 6000;
/** Below this, more vertices would only chase rounding. */
const EXACT = 1e-7;

export interface Grown {
  readonly cage: Cage;
  readonly measurement: Measurement;
  /** True if the search ended because more vertices no longer helped. */
  readonly isStalled: boolean;
}

/** A fit of the mesh as it is in one round. */
interface Round {
  readonly descent: Descent;
  /** The mesh's vertex for each of the cage's. */
  readonly vertices: readonly number[];
  /** Each triangle of the mesh, with the face of the cage that it is in. */
  readonly triangles: readonly { readonly triangle: number; readonly face: number }[];
}

/** Fits a simplified mesh and adds vertices where it misses most, in turn (Marinov and Kobbelt 2005). */
export class Growth {
  private readonly mender: Mender;
  private readonly diagonals = new Set<number>();
  /** Points of the target that are near the tolerance or beyond it. Samples by area would miss them. */
  private peaks: Points = new Float64Array(0);
  private ridges: Points | undefined;
  private needy = NEEDY;
  private progress = 0;
  private readonly watcher: Task;

  /**
   * @param target what is fitted to
   * @param creases points on its sharp edges
   */
  constructor(
    private readonly mesh: EditableMesh,
    private readonly target: MeshTarget,
    private readonly creases: Samples,
    private readonly options: GrowthOptions,
    task: Task,
  ) {
    this.mender = new Mender(mesh);
    let [count, stage] = [0, ''];
    this.watcher = {
      step: () => {
        if (count !== mesh.vertexCount) stage = `Fitting ${formatCount((count = mesh.vertexCount))} vertices`;
        task.step(stage, this.progress);
      },
    };
  }

  /** @param scan what the result is measured against */
  run(scan: MeshTarget): Grown {
    const { mesh, watcher } = this;
    const { mostVertices, tolerance } = this.options;
    const hasTolerance = tolerance < Infinity;
    const goal = hasTolerance ? Math.max(tolerance, EXACT) : EXACT;
    const finish = (descent: Descent, isStalled = false): Grown => {
      const { cage } = descent;
      return { cage, measurement: measure(cage, scan, { mayBePartial: false }, watcher), isStalled };
    };
    const first = mesh.vertexCount;
    regularize(mesh);
    let best: { descent: Descent; error: number; index: number } | undefined;
    let nearest: Grown | undefined;
    const nearer = (result: Grown): Grown =>
      nearest && nearest.measurement.max < result.measurement.max
        ? { ...nearest, isStalled: result.isStalled }
        : result;
    for (let index = 0, mendings = 0; ; index++) {
      const isFull = mesh.vertexCount >= mostVertices;
      const round = this.fit(isFull && mendings === 0 ? LAST_STEPS : index === 0 ? FIRST_STEPS : STEPS);
      const { descent } = round;
      const errors = descent.pulls.faceErrors.slice();
      if (hasTolerance) this.findPeaks(descent, errors);
      const isClose = isFull || magnitudeOf(errors) <= goal;
      if (isClose) descent.unfold(true);
      const folded = new Set(descent.foldedFaces);
      const stuck = round.triangles.filter(({ face }) => folded.has(face)).map(({ triangle }) => triangle);
      const isMending = isClose && stuck.length > 0 && mendings++ < MOST_MENDINGS;
      if (isClose && !isMending) {
        if (isFull) descent.polish();
        else descent.run(STEPS, 0.01);
        const result = finish(descent);
        if (isFull || !hasTolerance || result.measurement.max <= goal) return nearer(result);
        nearest = nearer(result);
        this.peaks = result.measurement.pointsOver(NEEDY * tolerance);
        errors.set(result.measurement.faceErrors);
      }

      // Progress is a fall in how far the faces exceed the tolerance, all told.
      const error =
        errors.reduce((sum, value) => sum + Math.max(0, value - tolerance), folded.size * goal) / errors.length;
      if (!best || !hasTolerance || error < PROGRESS * best.error) best = { descent, error, index };
      if (index - best.index >= PATIENCE || index >= MOST_ROUNDS) {
        best.descent.unfold(true);
        best.descent.polish();
        return nearer(finish(best.descent, true));
      }
      // The last few faces over the tolerance change from round to round, until all have some room below it.
      if (index >= PATIENCE / 2) this.needy = Math.max(PEAK, 0.97 * this.needy);
      this.grow(round, errors, stuck);
      const byCount = (0.8 * (mesh.vertexCount - first)) / (mostVertices - first) || 0;
      this.progress = Math.max(this.progress, byCount, hasTolerance ? (index + 1) / (index + 6) : 0);
    }
  }

  private fit(steps: number): Round {
    const { mesh, target } = this;
    const { scheme, smoothing, tolerance } = this.options;
    const { cage: loop, vertices, triangles } = mesh.toCage();
    const keyOf = (a: number, b: number): number =>
      Math.min(vertices[a], vertices[b]) * 2 ** 26 + Math.max(vertices[a], vertices[b]);
    const paired = scheme === 'loop' ? undefined : pairTriangles(loop, keyOf, this.diagonals);
    const landmarks = this.landmarks();
    const descent = new Descent(paired?.cage ?? loop, { target, smoothing, tolerance, landmarks }, this.watcher);
    descent.unfold(false);
    descent.run(steps, 0.003);
    // A round that began with a mended fold takes longer to settle.
    if (descent.lastGain > UNSETTLED) descent.run(STEPS + 2, UNSETTLED);
    if (tolerance < Infinity) {
      this.findPeaks(descent);
      descent.setLandmarks(this.landmarks());
      descent.run(STEPS, 0.003);
    }
    descent.measure();
    return {
      descent,
      vertices,
      triangles: triangles.map((triangle, i) => ({ triangle, face: paired?.faces[i] ?? i })),
    };
  }

  private landmarks(): Samples[] {
    const { peaks, mesh } = this;
    const weight = PEAK_WEIGHT / Math.max(SAMPLES_PER_VERTEX * mesh.vertexCount, PEAK_WEIGHT * peaks.length);
    return [this.creases, bareSamples(peaks, weight)];
  }

  /** Tries points of the target where its polygons stand out, and raises the errors of the faces nearest to them. */
  private findPeaks({ surface }: Descent, errors?: Float64Array): void {
    const positions = (this.ridges ??= ridgePoints(this.target, RIDGE_POINTS));
    const { closest } = surface;
    const found: number[] = [];
    for (let point = 0; point < positions.length / 3; point++) {
      if (point % 1024 === 0) this.watcher.step('', 0);
      closest.find(positions[3 * point], positions[3 * point + 1], positions[3 * point + 2]);
      const distance = closest.bend(surface.normals);
      const face = surface.triangleFaces[closest.triangle];
      if (errors) errors[face] = Math.max(errors[face], distance);
      if (distance > PEAK * this.options.tolerance) found.push(point);
    }
    const stride = Math.ceil(found.length / (SAMPLES_PER_VERTEX * this.mesh.vertexCount));
    this.peaks = gatherPoints(
      positions,
      found.filter((_, i) => i % stride === 0),
    );
  }

  private grow({ descent, vertices, triangles }: Round, errors: Float64Array, stuck: readonly number[]): void {
    const { mesh } = this;
    const { mostVertices, tolerance } = this.options;
    vertices.forEach((vertex, i) => mesh.positions.set(descent.positions.subarray(3 * i, 3 * i + 3), 3 * vertex));
    const urgent = this.mender.mend(stuck, mesh.vertexCount < mostVertices);
    const needs = new Float64Array(mesh.vertices.length / 3);
    for (const { triangle, face } of triangles) {
      if (tolerance === Infinity) needs[triangle] = descent.pulls.faceEnergies[face] + 1e-100;
      else if (errors[face] > this.needy * tolerance) needs[triangle] = errors[face] ** 2;
    }
    const isFar = tolerance < Infinity || mesh.vertexCount < SIMPLIFIED_SHARE * mostVertices - 1;
    const growth = Math.ceil((isFar ? FAST_GROWTH : SLOW_GROWTH) * mesh.vertexCount);
    splitNeediest(mesh, needs, Math.min(mostVertices - mesh.vertexCount, growth), urgent);
  }
}
