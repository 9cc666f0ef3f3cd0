import type { Deviation } from '../analysis/deviation';
import { measureSurface } from '../analysis/mass';
import { type Cage, sameNumbers, sameTopology } from '../mesh/cage';
import { traitsOf } from '../mesh/scheme-traits';
import type { Task } from '../numerics/task';
import { limitSurfaceOf } from '../subdivision/limit-surface';
import type { Locations } from '../surface/tessellation';
import { unwrap, type Unwrapping, withCopies } from './checker';
import type { Drawing } from './drawing';
import { type CurvatureName, sampleCurvature, sampleDeviation } from './fields';
import { isMesh } from './resolution';
import { type Extras, isField, noCurves, type ShapeBuffers, type ShapeFacts } from './scene';
import { type Wires, wiresOf } from './wires';

/** A drawing with the extras that are switched on, and with what is worth keeping of them for its next edit. */
export interface Inspection {
  readonly shape: Cage;
  readonly drawing: Drawing;
  readonly facts: ShapeFacts;
  readonly buffers: ShapeBuffers;
  readonly field?: {
    readonly source: CurvatureName | Deviation;
    readonly places?: Locations;
    readonly values: Float32Array;
  };
  readonly wires?: Wires;
  readonly unwrapping?: Unwrapping;
}

/** The shape may have newer UVs than the drawing's own. */
export function inspect(
  { shape, deviation }: { shape: Cage; deviation?: Deviation },
  drawing: Drawing,
  extras: Extras,
  earlier: Inspection | undefined,
  task: Task,
): Inspection {
  const { layout } = drawing.structure;
  const kept = earlier?.drawing.structure === drawing.structure ? earlier : undefined;
  const { rough } = traitsOf(shape);
  const { paint } = extras;
  const source = paint === 'deviation' ? deviation : isField(paint) && !rough ? paint : undefined;
  const field = source && fieldOf(source, drawing, kept, task);
  const wires = extras.wireframe || extras.borders ? (kept?.wires ?? wiresOf(layout, task)) : undefined;
  const keptUnwrapping = kept && sameUvs(kept.shape, shape) ? kept.unwrapping : undefined;
  const unwrapping = extras.paint === 'checker' ? (keptUnwrapping ?? unwrap(shape, layout, task)) : undefined;

  const { positions, normals } = drawing.buffers;
  const buffers: ShapeBuffers = {
    ...drawing.buffers,
    ...noCurves(),
    ...(unwrapping && {
      positions: withCopies(positions, unwrapping.copies),
      normals: withCopies(normals, unwrapping.copies),
      indices: unwrapping.indices,
    }),
    uvs: unwrapping?.uvs ?? new Float32Array(0),
    fieldValues: field?.values ?? new Float32Array(0),
    wireEdges: extras.wireframe ? wires!.wireEdges : new Uint32Array(0),
    borderEdges: extras.borders ? wires!.borderEdges : new Uint32Array(0),
  };
  const measures = earlier?.facts.measures && sameSurface(earlier.shape, shape) ? earlier.facts.measures : undefined;
  const facts = {
    ...drawing.facts,
    hasUvs: shape.uvs !== undefined,
    isMesh: isMesh(shape),
    ...(rough && { isRough: true }),
    measures,
  };
  return { shape, drawing, facts, buffers, field, wires, unwrapping };
}

export function withMeasures(inspection: Inspection, task: Task): Inspection {
  const { facts, shape } = inspection;
  if (facts.measures) return inspection;
  return { ...inspection, facts: { ...facts, measures: measureSurface(limitSurfaceOf(shape), task) } };
}

function fieldOf(
  source: CurvatureName | Deviation,
  drawing: Drawing,
  kept: Inspection | undefined,
  task: Task,
): Inspection['field'] {
  const same = kept?.field?.source === source ? kept.field : undefined;
  if (same && kept!.drawing === drawing) return same;
  if (typeof source !== 'string') {
    return { source, values: sampleDeviation(source, drawing.buffers.positions, drawing.facts.origin, task) };
  }
  const places = kept?.field?.places ?? drawing.structure.layout.locate();
  const earlier = same && { cage: kept!.drawing.shape, values: same.values };
  return { source, places, values: sampleCurvature(source, drawing.shape, places, earlier, task) };
}

function sameSurface(a: Cage, b: Cage): boolean {
  return sameNumbers(a.positions, b.positions) && sameTopology(a, b);
}

function sameUvs({ uvs: a, uvInterpolation }: Cage, other: Cage): boolean {
  const b = other.uvs;
  if (!a || !b || uvInterpolation !== other.uvInterpolation) return false;
  return sameNumbers(a.coordinates, b.coordinates) && sameNumbers(a.indices, b.indices);
}
