import type { Group, OrthographicCamera, PerspectiveCamera, Plane, Vector3 } from 'three';
import type { ShapeBuffers, ShapeFacts } from '../src/scene/scene';

export interface SurfaceHit {
  readonly shape: string;
  /** The face of the cage. */
  readonly face: number;
  /** In the model's coordinates. */
  readonly point: Vector3;
}

/** What a tool that works in the view, such as selecting or dragging, needs of it. */
export interface Viewport {
  /** Positioned, so that overlays may be added to it. */
  readonly stage: HTMLElement;
  readonly canvas: HTMLCanvasElement;
  /** Drawn with the scene, in the model's coordinates. It is not labelled, clipped or framed. */
  readonly overlay: Group;
  /** May be another one in the next frame. */
  readonly camera: PerspectiveCamera | OrthographicCamera;
  /** Those that are visible. */
  readonly shapes: ReadonlyMap<string, { readonly facts: ShapeFacts; readonly buffers: ShapeBuffers }>;
  /** False while another tool, such as measuring, takes the clicks. */
  readonly selecting: boolean;
  readonly sectionPlane: Plane | undefined;
  /** The nearest point of a surface under the pointer that the section plane leaves. */
  pickSurface(clientX: number, clientY: number): SurfaceHit | undefined;
  /** Keeps the mouse from moving the camera, as while a gizmo is dragged. */
  holdCamera(held: boolean): void;
  /** Keeps the camera from following the model while the user's hands are on it. */
  stopFollowing(): void;
  redraw(): void;
  /** The listener is called after the shapes have changed. */
  onScene(listener: () => void): void;
  beforeDraw(listener: () => void): void;
  /** Sets what "frame selection" frames. Without points, that is everything. */
  setFocus(points: readonly Vector3[]): void;
}
