import {
  BufferAttribute,
  BufferGeometry,
  Group,
  LineSegments,
  Mesh,
  type Object3D,
  Points,
  Sphere,
  Vector3,
} from 'three';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { applyChanges, type BufferChanges, isPatch } from '../../src/scene/changes';
import type { ShapeUpdate } from '../../src/scene/messages';
import { type BufferName, LINE_KINDS, type ShapeBuffers, type ShapeFacts } from '../../src/scene/scene';
import type { Layers } from '../host';
import type { Materials } from './materials';

/** A geometry's attributes, and under `index` its indices, by the buffers that fill them. */
type Bindings = Readonly<Record<string, readonly [buffer: BufferName, itemSize: number]>>;

const SURFACE: Bindings = { position: ['positions', 3], normal: ['normals', 3], index: ['indices', 1] };
const CAGE_EDGES: Bindings = { position: ['cagePoints', 3], index: ['cageEdges', 1] };
const CAGE_POINTS: Bindings = { position: ['cagePoints', 3] };
const MARKS: Bindings = { kind: ['markKinds', 1], spacing: ['markSpacings', 1] };

/** How far lines and marks are brought towards the eye, in pixels, so that the surface under them does not cut them. */
const LINE_LIFT = 4;
const MARK_LIFT = 18;

/** The three.js objects of one shape. */
export class ShapeView {
  readonly root = new Group();
  readonly surface = new Mesh();
  readonly marks: Points;
  facts!: ShapeFacts;
  buffers!: ShapeBuffers;
  private readonly cageEdges: LineSegments;
  private readonly buriedEdges: LineSegments;
  private readonly cagePoints: Points;
  private readonly lines: LineSegments2[];
  /** Without the surface, lines and marks sit on the cage. */
  private onCage = false;

  constructor(materials: Materials) {
    this.cageEdges = new LineSegments(undefined, materials.cageEdges);
    this.buriedEdges = new LineSegments(undefined, materials.buriedEdges);
    this.cagePoints = new Points(new BufferGeometry(), materials.cagePoints);
    this.lines = LINE_KINDS.map((kind) => new LineSegments2(undefined, materials.lines[kind]));
    this.marks = new Points(new BufferGeometry(), materials.markers);
    this.parts().forEach((part, order) => {
      part.renderOrder = order;
      part.frustumCulled = false;
      this.root.add(part);
    });
  }

  get markPoints(): Float32Array {
    return this.buffers[this.markBuffer];
  }

  private get markBuffer(): 'markPoints' | 'markCagePoints' {
    return this.onCage ? 'markCagePoints' : 'markPoints';
  }

  update({ changes, ...facts }: ShapeUpdate): void {
    this.facts = facts;
    this.buffers = applyChanges(this.buffers, changes);
    this.root.position.set(...facts.origin);
    this.bind(this.surface, SURFACE, changes);
    this.bind(this.cageEdges, CAGE_EDGES, changes);
    this.buriedEdges.geometry = this.cageEdges.geometry;
    this.bind(this.cagePoints, CAGE_POINTS, changes);
    this.bindAnnotations(changes);
  }

  followLayers(layers: Layers): void {
    this.surface.visible = layers.surface;
    this.cageEdges.visible = this.buriedEdges.visible = this.cagePoints.visible = layers.cage;
    if (this.onCage === layers.surface) {
      this.onCage = !layers.surface;
      this.bindAnnotations(this.buffers);
    }
    for (const line of this.lines) line.visible = layers.creases && line.geometry.instanceCount > 0;
  }

  /** Shrinking an object towards the eye changes its depth and leaves its picture alone. */
  liftTowards(eye: Vector3, focalLength: number): void {
    const lift = (part: Object3D, pixels: number): void => {
      part.scale.setScalar(1 - pixels / focalLength);
      part.position.subVectors(eye, this.root.position).multiplyScalar(pixels / focalLength);
    };
    for (const part of [this.buriedEdges, this.cageEdges, this.cagePoints, ...this.lines]) lift(part, LINE_LIFT);
    lift(this.marks, MARK_LIFT);
  }

  /** Until the next lift, marks are lifted no more than lines, and so show through no thin wall. */
  lowerMarks(): void {
    this.marks.position.copy(this.cageEdges.position);
    this.marks.scale.copy(this.cageEdges.scale);
  }

  dispose(): void {
    this.root.removeFromParent();
    for (const part of this.parts()) part.geometry.dispose();
  }

  private parts(): (Mesh | LineSegments | Points)[] {
    return [this.surface, this.buriedEdges, this.cageEdges, this.cagePoints, ...this.lines, this.marks];
  }

  private bindAnnotations(changes: BufferChanges): void {
    this.bind(this.marks, { ...MARKS, position: [this.markBuffer, 3] }, changes);
    LINE_KINDS.forEach((kind, index) => {
      const name = `${kind}${this.onCage ? 'Edges' : 'Curves'}` as const;
      if (!changes[name]) return;
      const line = this.lines[index];
      line.geometry.dispose();
      line.geometry = new LineSegmentsGeometry().setPositions(this.buffers[name]);
      if (line.material.dashed) line.computeLineDistances();
    });
  }

  /** Uploads only the patched ranges. A replaced buffer takes a new geometry, since that is how three.js frees one. */
  private bind(part: Mesh | LineSegments | Points, bindings: Bindings, changes: BufferChanges): void {
    const entries = Object.entries(bindings);
    if (entries.some(([, [name]]) => changes[name] && !isPatch(changes[name]))) {
      part.geometry.dispose();
      part.geometry = new BufferGeometry();
      // Nothing is culled or sorted by it, and three.js would otherwise compute one.
      part.geometry.boundingSphere = new Sphere(new Vector3(), Infinity);
      for (const [slot, [name, itemSize]] of entries) {
        const attribute = new BufferAttribute(this.buffers[name], itemSize, name === 'normals');
        if (slot === 'index') part.geometry.setIndex(attribute);
        else part.geometry.setAttribute(slot, attribute);
      }
      return;
    }
    for (const [slot, [name]] of entries) {
      const patch = changes[name];
      if (!patch || !isPatch(patch)) continue;
      const attribute = slot === 'index' ? part.geometry.index! : (part.geometry.attributes[slot] as BufferAttribute);
      const size = attribute.array.BYTES_PER_ELEMENT;
      // Ranges pile up while an object is hidden; then one that covers everything stands for them.
      if (attribute.updateRanges.length > 0) {
        attribute.clearUpdateRanges();
        attribute.addUpdateRange(0, attribute.array.length);
      } else {
        for (let i = 0; i < patch.ranges.length; i += 2) {
          attribute.addUpdateRange(patch.ranges[i] / size, (patch.ranges[i + 1] - patch.ranges[i]) / size);
        }
      }
      attribute.needsUpdate = true;
    }
  }
}
