import { DoubleSide, type Intersection, Line3, type Plane, type Ray, Raycaster, Vector2, Vector3 } from 'three';
import { MARK_KINDS } from '../../src/scene/scene';
import { settings } from '../host';
import { isShown, MARKER_STYLES } from '../styles';
import type { SurfaceHit } from '../viewport';
import type { CameraRig } from './camera';
import type { ShapeView } from './shape-view';

/** In pixels. */
const SNAP_RADIUS = 9;

/** What is seen along a ray: a triangle, or without one the face of a cut. */
interface Sight {
  readonly point: Vector3;
  readonly shape: ShapeView;
  readonly triangle?: Intersection;
}

export interface Pickable {
  readonly rig: CameraRig;
  readonly canvas: HTMLElement;
  readonly shapes: ReadonlyMap<string, ShapeView>;
  readonly sectionPlane: Plane | undefined;
}

/** Finds what is at a place on the canvas, which is given in pixels from its top left. */
export class Picker {
  constructor(private readonly view: Pickable) {}

  surfaceAt(x: number, y: number): SurfaceHit | undefined {
    const sight = this.sightAlong(this.rayAt(x, y));
    if (!sight?.triangle) return undefined;
    const { facts, buffers } = sight.shape;
    const triangle = sight.triangle.faceIndex!;
    return {
      shape: facts.name,
      face: buffers.faceTriangles.findIndex((end) => end > triangle) - 1,
      point: sight.point,
    };
  }

  /** The field's value, interpolated as it is drawn. */
  valueAt(x: number, y: number): number | undefined {
    const sight = this.sightAlong(this.rayAt(x, y));
    const values = sight?.shape.buffers.fieldValues;
    if (!sight?.triangle || !values?.length) return undefined;
    const { a, b, c } = sight.triangle.face!;
    return sight.triangle.barycoord!.dot(new Vector3(values[a], values[b], values[c]));
  }

  /** A point to measure from: a vertex or a mark nearby, else the outline of the cut nearby, else what is there. */
  pointAt(x: number, y: number): Vector3 | undefined {
    const { rig } = this.view;
    const ray = this.rayAt(x, y);
    const nearestOf = (points: Iterable<Vector3>): Vector3 | undefined => {
      const near: { point: Vector3; pixels: number }[] = [];
      for (const point of points) {
        const pixels = ray.distanceToPoint(point) * rig.pixelsPerUnitAt(point);
        if (pixels <= SNAP_RADIUS) near.push({ point, pixels });
      }
      return near.sort((a, b) => a.pixels - b.pixels).find(({ point }) => this.isSeen(point))?.point;
    };
    const snapped = nearestOf(this.landmarks());
    if (snapped || !settings().layers.surface) return snapped;
    return nearestOf(this.outlineNear(ray)) ?? this.sightAlong(ray)?.point;
  }

  private rayAt(x: number, y: number): Ray {
    const { canvas, rig } = this.view;
    const caster = new Raycaster();
    caster.setFromCamera(new Vector2((2 * x) / canvas.clientWidth - 1, 1 - (2 * y) / canvas.clientHeight), rig.camera);
    return caster.ray;
  }

  private sightAlong(ray: Ray): Sight | undefined {
    const plane = this.view.sectionPlane;
    const entry = plane && plane.distanceToPoint(ray.origin) < 0 ? ray.intersectPlane(plane, new Vector3()) : undefined;
    let nearest: Sight | undefined;
    for (const shape of this.view.shapes.values()) {
      const origin = shape.root.position;
      const local = ray.clone();
      local.origin.sub(origin);
      const hits = (shape.tree?.raycast(local, DoubleSide) ?? [])
        .map((triangle) => ({ shape, triangle, point: triangle.point.clone().add(origin) }))
        .filter(({ point }) => !plane || plane.distanceToPoint(point) >= 0)
        .sort((a, b) => a.triangle.distance - b.triangle.distance);
      if (hits.length === 0) continue;
      // A ray that ends outside a solid began inside it if its first and last crossings go the same way.
      const leaves = ({ triangle }: Sight): boolean => triangle!.face!.normal.dot(ray.direction) > 0;
      const isCapped = entry && shape.facts.closed && leaves(hits[0]) === leaves(hits.at(-1)!);
      const sight = isCapped ? { shape, point: entry } : hits[0];
      if (!nearest || sight.point.distanceTo(ray.origin) < nearest.point.distanceTo(ray.origin)) nearest = sight;
    }
    return nearest;
  }

  private isSeen(point: Vector3): boolean {
    const { rig, sectionPlane } = this.view;
    const { x, y, inView } = rig.onScreen(point);
    const slack = SNAP_RADIUS / rig.pixelsPerUnitAt(point);
    if (!inView || (sectionPlane && sectionPlane.distanceToPoint(point) < -slack / 100)) return false;
    const ray = this.rayAt(x, y);
    const sight = settings().layers.surface ? this.sightAlong(ray) : undefined;
    return !sight || sight.point.distanceTo(ray.origin) > point.distanceTo(ray.origin) - slack;
  }

  /** The vertices of the cages and the marks of vertices, where they are drawn. */
  private *landmarks(): Generator<Vector3> {
    const { layers } = settings();
    for (const shape of this.view.shapes.values()) {
      if (layers.cage) yield* shape.cageVertices();
      for (const [mark, index] of shape.buffers.markKinds.entries()) {
        if (MARKER_STYLES[MARK_KINDS[index]] && isShown(MARK_KINDS[index], layers)) yield shape.markAt(mark);
      }
    }
  }

  /** Of each segment in which the section plane cuts a triangle, the point nearest to the ray. */
  private outlineNear(ray: Ray): Vector3[] {
    const { sectionPlane, shapes } = this.view;
    if (!sectionPlane) return [];
    const points: Vector3[] = [];
    for (const { root, tree } of shapes.values()) {
      const plane = sectionPlane.clone().translate(root.position.clone().negate());
      tree?.shapecast({
        intersectsBounds: (box) => plane.intersectsBox(box),
        intersectsTriangle: ({ a, b, c }) => {
          const ends = [new Line3(a, b), new Line3(b, c), new Line3(c, a)].flatMap(
            (side) => plane.intersectLine(side, new Vector3())?.add(root.position) ?? [],
          );
          if (ends.length < 2 || ends[0].equals(ends[1])) return;
          points.push(new Vector3());
          ray.distanceSqToSegment(ends[0], ends[1], undefined, points.at(-1));
        },
      });
    }
    return points;
  }
}
