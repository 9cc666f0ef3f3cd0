import type { Cage } from '../../mesh/cage';
import { formatCount } from '../../mesh/limits';
import type { Task } from '../../numerics/task';
import { gatherPoints, magnitudeOf, type Points } from '../../numerics/vector';
import { Descent, SAMPLES_PER_VERTEX } from './descent';
import type { EditableMesh } from './editable-mesh';
import { measure, type Measurement } from './measure';
import { pairTriangles } from './quads';
import { CornerMender, regularize, splitNeediest } from './remesh';
import { bareSamples, type Samples } from './samples';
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
const MOST_ROUNDS = 50;
/** How often a finished fit is taken up again to mend folds. */
const MOST_MENDINGS = 3;
/** Faces get more vertices from this share of the tolerance on, and points count as peaks from the second. */
const [NEEDY, PEAK] = [0.85, 0.6];
/** Below this, more vertices would only chase rounding. */
const EXACT = 1e-7;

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
  private readonly mender: CornerMender;
  private readonly diagonals = new Set<number>();
  /** Points of the target that are near the tolerance or beyond it. Samples by area would miss them. */
  private peaks: Points = new Float64Array(0);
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
    this.mender = new CornerMender(mesh);
    let [count, stage] = [0, ''];
    this.watcher = {
      step: () => {
        if (count !== mesh.vertexCount) stage = `Fitting ${formatCount((count = mesh.vertexCount))} vertices`;
        task.step(stage, this.progress);
      },
    };
  }

  /** @param scan what the result is measured against */
  run(scan: MeshTarget): { cage: Cage; measurement: Measurement } {
    const { mesh } = this;
    const { mostVertices, tolerance } = this.options;
    const hasTolerance = tolerance < Infinity;
    const goal = hasTolerance ? Math.max(tolerance, EXACT) : EXACT;
    const first = mesh.vertexCount;
    for (let index = 0, mendings = 0; ; index++) {
      const isFull = mesh.vertexCount >= mostVertices || index >= MOST_ROUNDS;
      const round = this.fit(isFull && mendings === 0 ? LAST_STEPS : index === 0 ? FIRST_STEPS : STEPS);
      const { descent } = round;
      const errors = descent.pulls.faceErrors.slice();
      if (hasTolerance) this.findPeaks(descent, errors);
      const isClose = isFull || magnitudeOf(errors) <= goal;
      if (isClose) descent.unfold(true);
      const folded = new Set(descent.foldedFaces);
      const stuck = round.triangles.filter(({ face }) => folded.has(face)).map(({ triangle }) => triangle);
      const { splits, isChanged } = this.mender.mend(stuck, !isFull);
      const isMending = isClose && (isChanged || splits.length > 0) && mendings++ < MOST_MENDINGS;
      if (isClose && !isMending) {
        if (isFull) descent.polish();
        else descent.run(STEPS, 0.01);
        const measurement = measure(descent.cage, scan, { mayBePartial: false }, this.watcher);
        if (isFull || !hasTolerance || measurement.max <= goal) return { cage: descent.cage, measurement };
        this.peaks = measurement.pointsOver(NEEDY * tolerance);
        errors.set(measurement.faceErrors);
      }
      this.grow(round, errors, splits);
      const byCount = (0.8 * (mesh.vertexCount - first)) / (mostVertices - first) || 0;
      this.progress = Math.max(this.progress, byCount, hasTolerance ? (index + 1) / (index + 6) : 0);
    }
  }

  private fit(steps: number): Round {
    const { mesh, target } = this;
    const { scheme, smoothing, tolerance } = this.options;
    regularize(mesh);
    const { cage: loop, vertices, triangles } = mesh.toCage();
    const keyOf = (a: number, b: number): number =>
      Math.min(vertices[a], vertices[b]) * 2 ** 26 + Math.max(vertices[a], vertices[b]);
    const paired = scheme === 'loop' ? undefined : pairTriangles(loop, keyOf, this.diagonals);
    const peakWeight = 1 / Math.max(SAMPLES_PER_VERTEX * mesh.vertexCount, this.peaks.length);
    const landmarks = [this.creases, bareSamples(this.peaks, peakWeight)];
    const descent = new Descent(paired?.cage ?? loop, { target, smoothing, tolerance, landmarks }, this.watcher);
    descent.unfold(false);
    descent.run(steps, 0.003);
    descent.measure();
    return {
      descent,
      vertices,
      triangles: triangles.map((triangle, i) => ({ triangle, face: paired?.faces[i] ?? i })),
    };
  }

  /** Tries the target's vertices, and raises the errors of the faces that they are nearest to. */
  private findPeaks({ surface }: Descent, errors: Float64Array): void {
    const { positions } = this.target.mesh;
    const { closest } = surface;
    const found: number[] = [];
    for (let vertex = 0; vertex < positions.length / 3; vertex++) {
      if (vertex % 1024 === 0) this.watcher.step('', 0);
      closest.find(positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]);
      const distance = closest.bend(surface.normals);
      const face = surface.triangleFaces[closest.triangle];
      errors[face] = Math.max(errors[face], distance);
      if (distance > PEAK * this.options.tolerance) found.push(vertex);
    }
    const stride = Math.ceil(found.length / (SAMPLES_PER_VERTEX * this.mesh.vertexCount));
    this.peaks = gatherPoints(
      positions,
      found.filter((_, i) => i % stride === 0),
    );
  }

  private grow({ descent, vertices, triangles }: Round, errors: Float64Array, urgent: readonly number[]): void {
    const { mesh } = this;
    const { mostVertices, tolerance } = this.options;
    vertices.forEach((vertex, i) => mesh.positions.set(descent.positions.subarray(3 * i, 3 * i + 3), 3 * vertex));
    const needs = new Float64Array(mesh.vertices.length / 3);
    for (const { triangle, face } of triangles) {
      if (tolerance === Infinity) needs[triangle] = descent.pulls.faceEnergies[face] + 1e-100;
      else if (errors[face] > NEEDY * tolerance) needs[triangle] = errors[face] ** 2;
    }
    const isFar = tolerance < Infinity || mesh.vertexCount < SIMPLIFIED_SHARE * mostVertices - 1;
    const growth = Math.ceil((isFar ? FAST_GROWTH : SLOW_GROWTH) * mesh.vertexCount);
    splitNeediest(mesh, needs, Math.min(mostVertices - mesh.vertexCount, growth), urgent);
  }
}
