import { type Box3, MathUtils, PerspectiveCamera, Sphere, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { Pose } from '../host';

const FIELD_OF_VIEW = 30;
const FIRST_DIRECTION = new Vector3(0.75, -1, 0.66).normalize();
/** The share of the view's width or height that a framed model takes. */
const FILL = 0.88;
const KEY_TURN = Math.PI / 24;
const KEY_PAN = 24;
const KEY_ZOOM = 0.85;

/** The camera, and the mouse and keys that move it. Nothing else does, but for `frame`. */
export class CameraRig {
  readonly camera = new PerspectiveCamera(FIELD_OF_VIEW);
  private readonly controls: OrbitControls;

  constructor(
    private readonly canvas: HTMLElement,
    private readonly onMove: () => void,
  ) {
    this.camera.up.set(0, 0, 1);
    this.camera.position.copy(FIRST_DIRECTION);
    this.controls = new OrbitControls(this.camera, canvas);
    this.controls.zoomToCursor = true;
    this.controls.addEventListener('change', onMove);
    // The controls report no move under a thousandth of a unit, which for a tiny model is every pan.
    canvas.addEventListener('pointermove', (event) => event.buttons !== 0 && onMove());
    canvas.addEventListener('keydown', (event) => this.press(event));
  }

  get pose(): Pose {
    return { position: this.camera.position.toArray(), target: this.controls.target.toArray() };
  }

  set pose({ position, target }: Pose) {
    this.camera.position.fromArray(position);
    this.controls.target.fromArray(target);
    this.controls.update();
  }

  /** Pixels that a unit covers at distance 1. */
  get focalLength(): number {
    return this.canvas.clientHeight / 2 / Math.tan(MathUtils.degToRad(FIELD_OF_VIEW / 2));
  }

  get distance(): number {
    return this.controls.getDistance();
  }

  /** Comes as near to the points as shows them all, from the present direction. */
  frame(points: Iterable<Vector3>, box: Box3): void {
    const centre = box.getCenter(new Vector3());
    const toView = this.camera.quaternion.clone().invert();
    const down = FILL * Math.tan(MathUtils.degToRad(FIELD_OF_VIEW / 2));
    const across = down * this.camera.aspect;
    // Each side of the view is a plane, pushed in until it touches a point. The eye goes where opposite sides meet.
    let [left, right, bottom, top] = [-Infinity, -Infinity, -Infinity, -Infinity];
    for (const point of points) {
      const { x, y, z } = point.sub(centre).applyQuaternion(toView);
      left = Math.max(left, across * z - x);
      right = Math.max(right, across * z + x);
      bottom = Math.max(bottom, down * z - y);
      top = Math.max(top, down * z + y);
    }
    const distance = Math.max((left + right) / (2 * across), (bottom + top) / (2 * down), box.min.distanceTo(box.max));
    const at = (depth: number): number[] =>
      new Vector3((right - left) / 2, (top - bottom) / 2, depth)
        .applyQuaternion(this.camera.quaternion)
        .add(centre)
        .toArray();
    this.pose = { position: at(distance || 1), target: at(0) };
    this.onMove();
  }

  /** Spends the depth buffer on `box` and the grid round it. */
  fitDepthTo(box: Box3): void {
    const { center, radius } = box.getBoundingSphere(new Sphere());
    const depth = center.sub(this.camera.position).dot(this.camera.getWorldDirection(new Vector3()));
    const reach = 4 * (radius > 0 ? radius : 1);
    this.camera.far = Math.max(depth, 0) + reach;
    this.camera.near = Math.max(0.9 * depth - reach, Math.min(this.distance / 50, this.camera.far / 500));
    this.camera.updateProjectionMatrix();
    this.camera.updateMatrixWorld();
  }

  private press(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const arrow = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    if (arrow && event.shiftKey) {
      this.controls.pan(-KEY_PAN * arrow[0], -KEY_PAN * arrow[1]);
    } else if (arrow) {
      this.controls.rotateLeft(KEY_TURN * arrow[0]);
      this.controls.rotateUp(KEY_TURN * arrow[1]);
    } else if (event.key === '+' || event.key === '=') {
      this.controls.dollyIn(KEY_ZOOM);
    } else if (event.key === '-') {
      this.controls.dollyOut(KEY_ZOOM);
    } else {
      return;
    }
    event.preventDefault();
    this.onMove();
  }
}
