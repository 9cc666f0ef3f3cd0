import type { Deviation } from '../analysis/deviation';
import type { NamedShape } from '../formats/shape';
import type { Model } from '../language/model';
import type { Cage } from '../mesh/cage';
import { InputError } from '../numerics/input-error';
import { type Task, UNWATCHED } from '../numerics/task';
import { distance, subtract } from '../numerics/vector';
import { changesBetween } from './changes';
import { canReuse, drawShape } from './drawing';
import { drawFaceless, type FacelessDrawing } from './faceless';
import { scaleOf } from './fields';
import { inspect, type Inspection, withMeasures } from './inspection';
import type { SceneUpdate } from './messages';
import {
  isDenseMesh,
  levelWithin,
  QUICK_TRIANGLE_BUDGET,
  refusalOf,
  resolutionFor,
  triangleCountOf,
} from './resolution';
import { type Detail, type Extras, type FieldScale, isField, type Resolution, type SceneSummary } from './scene';

export interface SceneOptions {
  readonly detail: Detail;
  readonly extras?: Extras;
  readonly triangleBudget: number;
  /** Allows a coarse stand-in where the scene that was asked for would take long to make or to send. */
  readonly quick: boolean;
  readonly task?: Task;
}

type Shown = readonly (NamedShape<Cage> & { readonly deviation?: Deviation })[];

/** The scenes of one viewer, each given as its difference from the one before. */
export class SceneStream {
  private sent = new Map<string, Inspection>();
  private sentFaceless = new Map<string, FacelessDrawing>();

  /** If this throws, the stream is as it was. Otherwise the viewer must get the update. */
  next(shown: Model['shown'], options: SceneOptions): Pick<SceneUpdate, 'shapes' | 'summary'> {
    const { extras: { paint } = {}, task = UNWATCHED } = options;
    const items = shown.map(({ name, shape, report }) => ({
      name,
      shape,
      deviation: paint === 'deviation' ? report?.deviation : undefined,
    }));
    const cages = items.flatMap(({ shape, ...item }) => (shape.kind === 'cage' ? { ...item, shape } : []));
    const pointsOf = new Map(shown.map(({ name, curvePoints = [] }) => [name, curvePoints]));
    // Apart from the drawing, since the same shape may come from other text.
    const withPoints = <Drawn extends Inspection | FacelessDrawing>(drawn: Drawn): Drawn => {
      const { name, origin } = drawn.facts;
      const coordinates = pointsOf.get(name)!.flatMap(({ position }) => subtract(position, origin));
      return { ...drawn, buffers: { ...drawn.buffers, curvePoints: Float32Array.from(coordinates) } };
    };
    const { inspections: surfaces, ...summary } = this.drawOrRefuse(cages, options);
    const inspections = surfaces.map(withPoints);
    const faceless = items.flatMap(({ name, shape, deviation }) => {
      if (shape.kind === 'cage') return [];
      const earlier = this.sentFaceless.get(name);
      const isKept = earlier?.shape === shape && earlier.deviation === deviation;
      return withPoints(isKept ? earlier : drawFaceless({ name, shape }, deviation, task));
    });
    const drawn = [...inspections, ...faceless];
    const shapes = drawn.map(({ facts, buffers }) => ({
      ...facts,
      changes: changesBetween((this.sent.get(facts.name) ?? this.sentFaceless.get(facts.name))?.buffers, buffers),
    }));
    this.sentFaceless = new Map(faceless.map((drawing) => [drawing.facts.name, drawing]));
    this.sent = new Map(inspections.map((inspection) => [inspection.facts.name, inspection]));
    return { shapes, summary: { ...summary, scale: scaleFor(paint, drawn) } };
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
    const scans = scansBeside(shown);
    const modelled = shown.filter((item) => !scans.includes(item));
    const shapes = modelled.map(({ shape }) => shape);
    const wanted = resolutionFor(shapes, detail, triangleBudget);
    const ofScans = {
      level: levelWithin(
        scans.map(({ shape }) => shape),
        QUICK_TRIANGLE_BUDGET,
      ),
    };
    if ('level' in wanted) refuseTooMany(wanted, triangleCountOf(shapes, wanted.level));

    const standIn = quick ? this.standInFor(modelled, wanted) : undefined;
    const resolution = standIn ?? wanted;
    const drawings = shown.map((item) =>
      drawShape(item, scans.includes(item) ? ofScans : resolution, this.sent.get(item.name)?.drawing, task),
    );
    const triangleCount = drawings.reduce((sum, { buffers }) => sum + buffers.indices.length / 3, 0);
    refuseTooMany(resolution, triangleCount);
    const maxError = 'level' in resolution ? undefined : Math.max(0, ...drawings.map((item) => item.maxError ?? 0));

    const earlier = shown.map(({ name }) => this.sent.get(name));
    let inspections = drawings.map((drawing, i) => inspect(shown[i], drawing, extras, earlier[i], task));
    // Measuring is slow, so it waits for a scene that has no other news.
    if (extras.measures && !quick && drawings.every((drawing, i) => drawing === earlier[i]?.drawing)) {
      inspections = inspections.map((inspection) => withMeasures(inspection, task));
    }
    const measuring = !!extras.measures && inspections.some(({ facts }) => !facts.measures);
    return { inspections, resolution, triangleCount, maxError, coarse: standIn !== undefined, measuring };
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

/** The dense meshes among other shapes. At one level with them, a fit would be drawn as its bare cage. */
function scansBeside(shown: Shown): Shown {
  const scans = shown.filter(({ shape }) => isDenseMesh(shape));
  return scans.length < shown.length ? scans : [];
}

function scaleFor(paint: Extras['paint'], drawn: readonly (Inspection | FacelessDrawing)[]): FieldScale | undefined {
  const painted = drawn.filter(({ buffers }) => buffers.fieldValues.length > 0);
  if (!isField(paint) || painted.length === 0) return undefined;
  const size = Math.max(...painted.map(({ facts: { bounds } }) => distance(bounds.min, bounds.max)));
  return scaleOf(
    paint,
    painted.map(({ buffers }) => buffers),
    size,
  );
}

function refuseTooMany(resolution: Resolution, triangleCount: number): void {
  const refusal = refusalOf(resolution, triangleCount);
  if (refusal) throw new InputError('too-large', refusal);
}
