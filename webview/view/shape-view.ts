import {
  BufferAttribute,
  BufferGeometry,
  Group,
  LineSegments,
  type Matrix4,
  Mesh,
  type Object3D,
  Points,
  Sphere,
  Vector3,
} from 'three';
import { MeshBVH } from 'three-mesh-bvh';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { applyChanges, type BufferChanges, isPatch } from '../../src/scene/changes';
import type { ShapeUpdate } from '../../src/scene/messages';
import {
  type BufferName,
  type FieldScale,
  LINE_KINDS,
  type ShapeBuffers,
  type ShapeFacts,
} from '../../src/scene/scene';
import type { Layers } from '../host';
import { showsCurves } from '../styles';
import { CurveView } from './curve-view';
import type { Lifts, Materials } from './materials';

/** A geometry's attributes, and under `index` its indices, by the buffers that fill them. */
type Bindings = Readonly<Record<string, readonly [buffer: BufferName, itemSize: number]>>;

const SURFACE: Bindings = {
  position: ['positions', 3],
  normal: ['normals', 3],
  field: ['fieldValues', 1],
  uv: ['uvs', 2],
  index: ['indices', 1],
};
const WIRES: Bindings = { position: ['positions', 3], index: ['wireEdges', 1] };
const BORDERS: Bindings = { position: ['positions', 3], index: ['borderEdges', 1] };
const CAGE_EDGES: Bindings = { position: ['cagePoints', 3], index: ['cageEdges', 1] };
const CAGE_POINTS: Bindings = { position: ['cagePoints', 3] };
const MARKS: Bindings = { kind: ['markKinds', 1], spacing: ['markSpacings', 1] };

/** The three.js objects of one shape. */
export class ShapeView {
  readonly root = new Group();
  readonly surface = new Mesh();
  readonly marks: Points;
  /** They mark the inside of a closed shape for the cap of a cut. */
  readonly winding: Mesh[];
  facts!: ShapeFacts;
  buffers!: ShapeBuffers;
  private readonly wires: LineSegments;
  private readonly borders: LineSegments;
  private readonly cageEdges: LineSegments;
  private readonly buriedEdges: LineSegments;
  private readonly cagePoints: Points;
  private readonly lines: LineSegments2[];
  private readonly curves: CurveView;
  /** Without the surface, lines and marks sit on the cage. */
  private onCage = false;
  private picking?: { readonly tree: MeshBVH; moved: boolean };

  constructor(private readonly materials: Materials) {
    this.winding = materials.winding.map((material) => new Mesh(undefined, material));
    this.wires = new LineSegments(undefined, materials.wires);
    this.borders = new LineSegments(undefined, materials.borders);
    this.cageEdges = new LineSegments(undefined, materials.cageEdges);
    this.buriedEdges = new LineSegments(undefined, materials.buriedEdges);
    this.cagePoints = new Points(new BufferGeometry(), materials.cagePoints);
    this.lines = LINE_KINDS.map((kind) => new LineSegments2(undefined, materials.lines[kind]));
    this.curves = new CurveView(materials);
    this.marks = new Points(new BufferGeometry(), materials.markers);
    this.parts().forEach((part, order) => {
      // The cap, at 1, comes between the winding and the rest.
      part.renderOrder = order < this.winding.length ? 0 : order;
      part.frustumCulled = false;
      this.root.add(part);
    });
  }

  get markPoints(): Float32Array {
    return this.buffers[this.markBuffer];
  }

  /** For casting rays, relative to the root. It is built on first use, since that takes longer than drawing. */
  get tree(): MeshBVH | undefined {
    if (this.buffers.indices.length === 0) return undefined;
    // Indirect, so that it leaves the triangles in the order of their faces.
    this.picking ??= { tree: new MeshBVH(this.surface.geometry, { indirect: true }), moved: false };
    if (this.picking.moved) this.picking.tree.refit();
    this.picking.moved = false;
    return this.picking.tree;
  }

  private get markBuffer(): 'markPoints' | 'markCagePoints' {
    return this.onCage ? 'markCagePoints' : 'markPoints';
  }

  update({ changes, ...facts }: ShapeUpdate): void {
    this.facts = facts;
    this.buffers = applyChanges(this.buffers, changes);
    this.root.position.set(...facts.origin);
    this.bind(this.surface, SURFACE, changes);
    if (changes.indices || this.picking?.tree.geometry !== this.surface.geometry) this.picking = undefined;
    else if (changes.positions) this.picking.moved = true;
    for (const part of this.winding) part.geometry = this.surface.geometry;
    this.bind(this.wires, WIRES, changes);
    this.bind(this.borders, BORDERS, changes);
    this.bind(this.cageEdges, CAGE_EDGES, changes);
    this.buriedEdges.geometry = this.cageEdges.geometry;
    this.bind(this.cagePoints, CAGE_POINTS, changes);
    this.cagePoints.material = facts.pointCount ? this.materials.cloud : this.materials.cagePoints;
    this.bindAnnotations(changes);
    this.curves.update(this.buffers, changes);
  }

  /** In the model's coordinates. */
  markAt(mark: number): Vector3 {
    return new Vector3().fromArray(this.markPoints, 3 * mark).add(this.root.position);
  }

  cageVertices(): Generator<Vector3> {
    return this.pointsOf(this.buffers.cagePoints);
  }

  /** Points whose hull holds all that is drawn. */
  *hull(): Generator<Vector3> {
    yield* this.cageVertices();
    yield* this.pointsOf(this.buffers.curveSegments);
    yield* this.pointsOf(this.buffers.curvePoints);
  }

  paintCurves(scale: FieldScale | undefined): void {
    this.curves.paint(this.buffers, scale);
  }

  followLayers(layers: Layers, isCut: boolean): void {
    for (const part of this.winding) part.visible = isCut && layers.surface && this.facts.closed;
    this.wires.visible = this.buffers.wireEdges.length > 0;
    this.borders.visible = this.buffers.borderEdges.length > 0;
    this.surface.visible = layers.surface;
    this.curves.show(this.buffers, showsCurves(this.facts, layers));
    this.marks.visible = layers.valences || layers.creases;
    this.cageEdges.visible = this.buriedEdges.visible = layers.cage;
    this.cagePoints.visible = layers.cage || !!this.facts.pointCount;
    if (this.onCage === layers.surface) {
      this.onCage = !layers.surface;
      this.bindAnnotations(this.buffers);
    }
    for (const line of this.lines) line.visible = layers.creases && line.geometry.instanceCount > 0;
  }

  lift({ wires, lines, marks }: Lifts): void {
    const apply = (lift: Matrix4, parts: Object3D[]): void => {
      for (const part of parts) {
        part.scale.setFromMatrixScale(lift);
        part.position.copy(this.root.position).applyMatrix4(lift).sub(this.root.position);
      }
    };
    apply(wires, [this.wires, this.borders]);
    apply(lines, [this.buriedEdges, this.cageEdges, this.cagePoints, ...this.lines, ...this.curves.strokes]);
    apply(marks, [this.marks, ...this.curves.dots]);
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

  private *pointsOf(points: Float32Array): Generator<Vector3> {
    for (let i = 0; i < points.length; i += 3) yield new Vector3().fromArray(points, i).add(this.root.position);
  }

  private parts(): (Mesh | LineSegments | Points)[] {
    return [
      ...this.winding,
      this.surface,
      this.wires,
      this.borders,
      this.buriedEdges,
      this.cageEdges,
      ...this.curves.strokes,
      this.cagePoints,
      ...this.lines,
      this.marks,
      ...this.curves.dots,
    ];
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
        else if (slot === 'position' || attribute.count > 0) part.geometry.setAttribute(slot, attribute);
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
