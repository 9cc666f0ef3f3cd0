import { type Box3, MathUtils, Matrix4, OrthographicCamera, PerspectiveCamera, Sphere, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import type { UpAxis } from '../../src/scene/scene';
import type { Pose } from '../host';

const FIELD_OF_VIEW = 30;
const SLOPE = Math.tan(MathUtils.degToRad(FIELD_OF_VIEW / 2));
/** The share of the view's width or height that a framed model takes. */
const FILL = 0.88;
const KEY_TURN = Math.PI / 24;
const KEY_PAN = 24;
const KEY_ZOOM = 0.85;

/** Where the eye is, with Z up. A slight tilt at the poles keeps X pointing to the right. */
const VIEWS = {
  front: [0, -1, 0],
  back: [0, 1, 0],
  right: [1, 0, 0],
  left: [-1, 0, 0],
  top: [0, -1e-5, 1],
  bottom: [0, -1e-5, -1],
  home: [0.75, -1, 0.66],
} as const;
export type ViewName = keyof typeof VIEWS;

/**
 * The camera, and the mouse and keys that move it. They always move the perspective camera. The orthographic one
 * follows, and shows what lies at the target's depth at the same size.
 */
export class CameraRig {
  orthographic = false;
  /** Set by the user's first turn, pan or zoom. */
  steered = false;
  private readonly perspective = new PerspectiveCamera(FIELD_OF_VIEW);
  private readonly parallel = new OrthographicCamera();
  private controls!: OrbitControls;
  private up!: UpAxis;

  constructor(
    private readonly canvas: HTMLElement,
    upAxis: UpAxis,
    private readonly onMove: () => void,
  ) {
    this.upAxis = upAxis;
    // The controls report no move under a thousandth of a unit, which for a tiny model is every pan.
    canvas.addEventListener('pointermove', (event) => event.buttons !== 0 && onMove());
    canvas.addEventListener('keydown', (event) => this.press(event));
  }

  get camera(): PerspectiveCamera | OrthographicCamera {
    return this.orthographic ? this.parallel : this.perspective;
  }

  get upAxis(): UpAxis {
    return this.up;
  }

  /** Turns to the home view. The controls are made anew, since they read the axis only once. */
  set upAxis(axis: UpAxis) {
    this.up = axis;
    this.perspective.up.set(0, Number(axis === 'y'), Number(axis === 'z'));
    this.controls?.dispose();
    this.controls = new OrbitControls(this.perspective, this.canvas);
    this.controls.zoomToCursor = true;
    this.turnTo('home');
    this.controls.addEventListener('change', this.onMove);
    // A click starts and ends a gesture too, but moves nothing.
    let before = this.pose;
    this.controls.addEventListener('start', () => (before = this.pose));
    this.controls.addEventListener('end', () => (this.steered ||= this.hasLeft(before)));
  }

  get pose(): Pose {
    return { position: this.perspective.position.toArray(), target: this.controls.target.toArray() };
  }

  set pose({ position, target }: Pose) {
    this.perspective.position.fromArray(position);
    this.controls.target.fromArray(target);
    this.controls.update();
  }

  set held(held: boolean) {
    this.controls.enabled = !held;
  }

  /** Pixels that a unit covers at distance 1. */
  get focalLength(): number {
    return this.canvas.clientHeight / 2 / SLOPE;
  }

  get distance(): number {
    return this.controls.getDistance();
  }

  pixelsPerUnitAt(point: Vector3): number {
    return this.focalLength / (this.orthographic ? this.distance : point.distanceTo(this.perspective.position));
  }

  /** In pixels from the canvas's top left. `inView` is false behind the eye. */
  onScreen(point: Vector3): { x: number; y: number; inView: boolean } {
    const { x, y, z } = point.clone().project(this.camera);
    const { clientWidth, clientHeight } = this.canvas;
    return { x: ((1 + x) / 2) * clientWidth, y: ((1 - y) / 2) * clientHeight, inView: Math.abs(z) <= 1 };
  }

  /** True when all the points are on the canvas. The cameras must have been readied by `project`. */
  sees(points: Iterable<Vector3>): boolean {
    for (const point of points) {
      const { x, y, z } = point.project(this.camera);
      if (Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) > 1) return false;
    }
    return true;
  }

  /** Brings things nearer by the depth that matches `pixels`, and leaves their picture alone. */
  liftBy(pixels: number): Matrix4 {
    const share = pixels / this.focalLength;
    const eye = this.perspective.position.clone();
    if (this.orthographic) return new Matrix4().setPosition(eye.sub(this.controls.target).multiplyScalar(share));
    return new Matrix4().makeScale(1 - share, 1 - share, 1 - share).setPosition(eye.multiplyScalar(share));
  }

  turnTo(view: ViewName): void {
    const [x, y, z] = VIEWS[view];
    const direction = this.up === 'z' ? new Vector3(x, y, z) : new Vector3(x, z, -y);
    this.perspective.position.copy(direction.setLength(this.distance || 1).add(this.controls.target));
    this.controls.update();
  }

  /**
   * Comes as near to the points as shows them all, from the present direction.
   * @param nearest the least distance to keep
   */
  frame(points: Iterable<Vector3>, box: Box3, nearest = 0): void {
    const centre = box.getCenter(new Vector3());
    const toView = this.perspective.quaternion.clone().invert();
    const down = FILL * SLOPE;
    const across = down * this.aspect;
    // Each side of the view is a plane, pushed in until it touches a point. The eye goes where opposite sides meet.
    let [left, right, bottom, top] = [-Infinity, -Infinity, -Infinity, -Infinity];
    for (const point of points) {
      const { x, y, z } = point.clone().sub(centre).applyQuaternion(toView);
      const depth = this.orthographic ? 0 : z;
      left = Math.max(left, across * depth - x);
      right = Math.max(right, across * depth + x);
      bottom = Math.max(bottom, down * depth - y);
      top = Math.max(top, down * depth + y);
    }
    const fitting = Math.max((left + right) / (2 * across), (bottom + top) / (2 * down));
    const distance = Math.max(fitting, box.min.distanceTo(box.max), nearest);
    const at = (depth: number): number[] =>
      new Vector3((right - left) / 2, (top - bottom) / 2, depth)
        .applyQuaternion(this.perspective.quaternion)
        .add(centre)
        .toArray();
    this.pose = { position: at(distance || 1), target: at(0) };
    this.onMove();
  }

  /** Readies both cameras for the canvas, and spends their depth buffer on `box` and the grid round it. */
  project(box: Box3): void {
    const { perspective, parallel, distance, aspect } = this;
    const { center, radius } = box.getBoundingSphere(new Sphere());
    const forward = perspective.getWorldDirection(new Vector3());
    const depth = center.sub(perspective.position).dot(forward);
    const reach = 4 * (radius > 0 ? radius : 1);
    perspective.aspect = aspect;
    perspective.far = Math.max(depth, 0) + reach;
    perspective.near = Math.max(0.9 * depth - reach, Math.min(distance / 50, perspective.far / 500));

    // It stands clear of the model however far the user has zoomed in, and of what is lifted.
    const [half, clearance] = [distance * SLOPE, reach + distance / 4];
    Object.assign(parallel, { left: -half * aspect, right: half * aspect, top: half, bottom: -half });
    Object.assign(parallel, { near: 0, far: 2 * clearance });
    parallel.quaternion.copy(perspective.quaternion);
    parallel.position.copy(perspective.position).addScaledVector(forward, depth - clearance);
    for (const camera of [perspective, parallel]) {
      camera.updateProjectionMatrix();
      camera.updateMatrixWorld();
    }
  }

  hasLeft({ position }: Pose): boolean {
    return this.perspective.position.distanceTo(new Vector3().fromArray(position)) > 1e-3 * this.distance;
  }

  private get aspect(): number {
    return this.canvas.clientWidth / this.canvas.clientHeight || 1;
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
    this.steered = true;
    this.onMove();
  }
}
