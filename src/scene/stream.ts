import { isNamedCage, type NamedShape } from '../formats/shape';
import type { Cage } from '../mesh/cage';
import { InputError } from '../numerics/input-error';
import { type Task, UNWATCHED } from '../numerics/task';
import { distance } from '../numerics/vector';
import { changesBetween } from './changes';
import { type CloudDrawing, drawCloud } from './cloud';
import { canReuse, drawShape } from './drawing';
import { scaleOf } from './fields';
import { inspect, type Inspection, withMeasures } from './inspection';
import type { SceneUpdate } from './messages';
import { levelWithin, QUICK_TRIANGLE_BUDGET, refusalOf, resolutionFor, triangleCountOf } from './resolution';
import { type Detail, type Extras, isField, type Resolution, type SceneSummary } from './scene';

export interface SceneOptions {
  readonly detail: Detail;
  readonly extras?: Extras;
  readonly triangleBudget: number;
  /** Allows a coarse stand-in where the scene that was asked for would take long to make or to send. */
  readonly quick: boolean;
  readonly task?: Task;
}

type Shown = readonly NamedShape<Cage>[];

/** The scenes of one viewer, each given as its difference from the one before. */
export class SceneStream {
  private sent = new Map<string, Inspection>();
  private sentClouds = new Map<string, CloudDrawing>();

  /** If this throws, the stream is as it was. Otherwise the viewer must get the update. */
  next(shown: readonly NamedShape[], options: SceneOptions): Pick<SceneUpdate, 'shapes' | 'summary'> {
    const { inspections, ...summary } = this.drawOrRefuse(shown.filter(isNamedCage), options);
    const clouds = shown.flatMap(({ name, shape }) => {
      if (shape.kind !== 'points') return [];
      const earlier = this.sentClouds.get(name);
      return earlier?.shape === shape ? earlier : drawCloud(name, shape);
    });
    const shapes = [...inspections, ...clouds].map(({ facts, buffers }) => ({
      ...facts,
      changes: changesBetween((this.sent.get(facts.name) ?? this.sentClouds.get(facts.name))?.buffers, buffers),
    }));
    this.sentClouds = new Map(clouds.map((cloud) => [cloud.facts.name, cloud]));
    this.sent = new Map(inspections.map((inspection) => [inspection.facts.name, inspection]));
    return { shapes, summary };
  }

  private drawOrRefuse(shown: Shown, options: SceneOptions): SceneSummary & { inspections: Inspection[] } {
    try {
      return this.draw(shown, options);
    } catch (error) {
      if (!(error instanceof InputError) || options.detail.mode === 'auto') throw error;
      return { ...this.draw(shown, { ...options, detail: { mode: 'auto' } }), refusal: error.message };
    }
  }

  private draw(shown: Shown, options: SceneOptions): SceneSummary & { inspections: Inspection[] } {
    const { detail, extras = {}, triangleBudget, quick, task = UNWATCHED } = options;
    const shapes = shown.map(({ shape }) => shape);
    const wanted = resolutionFor(shapes, detail, triangleBudget);
    if ('level' in wanted) refuseTooMany(wanted, triangleCountOf(shapes, wanted.level));

    const standIn = quick ? this.standInFor(shown, wanted) : undefined;
    const resolution = standIn ?? wanted;
    const drawings = shown.map((item) => drawShape(item, resolution, this.sent.get(item.name)?.drawing, task));
    const triangleCount = drawings.reduce((sum, { buffers }) => sum + buffers.indices.length / 3, 0);
    refuseTooMany(resolution, triangleCount);
    const maxError = 'level' in resolution ? undefined : Math.max(0, ...drawings.map((item) => item.maxError ?? 0));

    const earlier = shown.map(({ name }) => this.sent.get(name));
    let inspections = drawings.map((drawing, i) => inspect(shapes[i], drawing, extras, earlier[i], task));
    // Measuring is slow, so it waits for a scene that has no other news.
    if (extras.measures && !quick && drawings.every((drawing, i) => drawing === earlier[i]?.drawing)) {
      inspections = inspections.map((inspection) => withMeasures(inspection, task));
    }
    const measuring = !!extras.measures && inspections.some(({ facts }) => !facts.measures);
    const size = Math.max(0, ...drawings.map(({ facts: { bounds } }) => distance(bounds.min, bounds.max)));
    const meshes = inspections.map(({ buffers }) => buffers);
    const scale = isField(extras.paint) && shown.length > 0 ? scaleOf(extras.paint, meshes, size) : undefined;
    return { inspections, resolution, triangleCount, maxError, coarse: standIn !== undefined, measuring, scale };
  }

  private standInFor(shown: Shown, wanted: Resolution): Resolution | undefined {
    const anew = shown.filter(({ name, shape }) => !canReuse(this.sent.get(name)?.drawing, shape, wanted));
    if (anew.length === 0) return undefined;
    const shapes = shown.map(({ shape }) => shape);
    const level = levelWithin(shapes, QUICK_TRIANGLE_BUDGET);
    if (!('level' in wanted)) return { level };
    const newShapes = anew.map(({ shape }) => shape);
    const isSlow = triangleCountOf(newShapes, wanted.level) > QUICK_TRIANGLE_BUDGET;
    return isSlow && level < wanted.level ? { level } : undefined;
  }
}

function refuseTooMany(resolution: Resolution, triangleCount: number): void {
  const refusal = refusalOf(resolution, triangleCount);
  if (refusal) throw new InputError('too-large', refusal);
}
