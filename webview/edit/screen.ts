import { Raycaster, type Ray, Vector2, Vector3 } from 'three';
import type { Viewport } from '../viewport';

/** Converts between the model and the canvas, in CSS pixels from its top left, as the camera stands now. */
export class Screen {
  readonly bounds: DOMRect;
  readonly forward: Vector3;
  private readonly camera: Viewport['camera'];
  private readonly scratch = new Vector3();

  constructor({ canvas, camera }: Viewport) {
    this.bounds = canvas.getBoundingClientRect();
    this.camera = camera;
    this.forward = camera.getWorldDirection(new Vector3());
  }

  /** Undefined behind the eye. */
  project(point: Vector3): Vector2 | undefined {
    if ('isPerspectiveCamera' in this.camera && this.depthOf(point) <= 0) return undefined;
    const { x, y } = this.scratch.copy(point).project(this.camera);
    return new Vector2(((1 + x) * this.bounds.width) / 2, ((1 - y) * this.bounds.height) / 2);
  }

  depthOf(point: Vector3): number {
    return this.scratch.subVectors(point, this.camera.position).dot(this.forward);
  }

  /** The length in the model of a pixel at `point`. */
  pixelAt(point: Vector3): number {
    const depth = 'isPerspectiveCamera' in this.camera ? this.depthOf(point) : 1;
    return (2 * depth) / (this.camera.projectionMatrix.elements[5] * this.bounds.height);
  }

  placeOf({ clientX, clientY }: MouseEvent): Vector2 {
    return new Vector2(clientX - this.bounds.left, clientY - this.bounds.top);
  }

  rayThrough({ x, y }: Vector2): Ray {
    const caster = new Raycaster();
    caster.setFromCamera(new Vector2((2 * x) / this.bounds.width - 1, 1 - (2 * y) / this.bounds.height), this.camera);
    return caster.ray;
  }
}

/** Point `index` of one of a shape's buffers, in the model's coordinates. */
export function pointOf(points: Float32Array, index: number, [x, y, z]: readonly number[]): Vector3 {
  return new Vector3(points[3 * index] + x, points[3 * index + 1] + y, points[3 * index + 2] + z);
}
