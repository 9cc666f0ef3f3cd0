import { BufferAttribute, BufferGeometry, Color, LinearSRGBColorSpace, Points } from 'three';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import type { BufferChanges } from '../../src/scene/changes';
import type { FieldScale, ShapeBuffers } from '../../src/scene/scene';
import { RAMP } from '../ramp';
import type { Materials } from './materials';

const STOPS = RAMP.map((colour) => new Color().setStyle(colour, LinearSRGBColorSpace));

/** The three.js objects of a shape's curves and junctions. */
export class CurveView {
  /** A dark edge keeps the palest colour of the scale visible. */
  private readonly edging: LineSegments2;
  private readonly lines: LineSegments2;
  private readonly junctions: Points;
  /** The points that can be dragged, on a dark ground. */
  private readonly handles: Points[];
  readonly strokes: readonly LineSegments2[];
  readonly dots: readonly Points[];
  /** What the colours were last made for. */
  private painted?: string;

  constructor(private readonly materials: Materials) {
    this.edging = new LineSegments2(undefined, materials.curveEdging);
    this.lines = new LineSegments2(undefined, materials.curves);
    this.junctions = new Points(new BufferGeometry(), materials.junctions);
    this.handles = materials.curvePoints.map((material) => new Points(new BufferGeometry(), material));
    this.strokes = [this.edging, this.lines];
    this.dots = [this.junctions, ...this.handles];
  }

  update({ junctionPoints, curvePoints }: ShapeBuffers, changes: BufferChanges): void {
    if (changes.curveSegments || changes.sharpSegments || changes.fieldValues) this.painted = undefined;
    if (changes.junctionPoints) place([this.junctions], junctionPoints);
    if (changes.curvePoints) place(this.handles, curvePoints);
  }

  show({ curveSegments, junctionPoints, curvePoints }: ShapeBuffers, isShown: boolean): void {
    this.lines.visible = isShown && curveSegments.length > 0;
    this.junctions.visible = isShown && junctionPoints.length > 0;
    for (const part of this.handles) part.visible = isShown && curvePoints.length > 0;
  }

  paint({ curveSegments, sharpSegments, fieldValues, indices }: ShapeBuffers, scale: FieldScale | undefined): void {
    // The values of a shape with a surface belong to that.
    const limit = fieldValues.length > 0 && indices.length === 0 ? scale?.limit : undefined;
    this.edging.visible = this.lines.visible && limit !== undefined;
    const { curveColours } = this.materials;
    const wanted = JSON.stringify([limit, curveColours]);
    if (!this.lines.visible || wanted === this.painted) return;
    this.painted = wanted;
    const colours = new Float32Array(curveSegments.length);
    for (let end = 0; 3 * end < colours.length; end++) {
      const colour = limit === undefined ? curveColours[sharpSegments[end >> 1]] : colourOf(fieldValues[end] / limit);
      colour.toArray(colours, 3 * end);
    }
    this.lines.geometry.dispose();
    this.lines.geometry = this.edging.geometry = new LineSegmentsGeometry().setPositions(curveSegments);
    this.lines.geometry.setColors(colours);
  }
}

function place(parts: readonly Points[], points: Float32Array): void {
  parts[0].geometry.dispose();
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(points, 3));
  for (const part of parts) part.geometry = geometry;
}

/** @param value from 0, in units of the scale's limit */
function colourOf(value: number): Color {
  const along = (0.5 + 0.5 * Math.min(1, value)) * (STOPS.length - 1);
  const stop = Math.min(Math.floor(along), STOPS.length - 2);
  return STOPS[stop].clone().lerp(STOPS[stop + 1], along - stop);
}
