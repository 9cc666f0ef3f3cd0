import { Plane, type Vector2, Vector3 } from 'three';
import { decimalSum, roundStep, snapped } from '../../src/language/editing/shift';
import { type Vector, ZERO } from '../../src/numerics/vector';
import { svgElement } from '../dom';
import type { Viewport } from '../viewport';
import type { Gestures } from './gestures';
import { Screen } from './screen';

const AXES = ['x', 'y', 'z'];
/** In pixels. */
const ARM = 68;
const HUB = 11;
/** An arrow that points nearly at the eye would turn a small move of the mouse into a huge one, so it is left out. */
const SHORTEST_ARM = 24;
/** A press that strays less than this is a click. */
export const CLICK_SLOP = 4;
/** A drag goes in the round step that is at most this many pixels, and more than a tenth of them. */
const DRAG_STEP_PIXELS = 4;
const KEY_STEP_PIXELS = 30;

interface Drag {
  /** Undefined for a move in the plane of the screen. */
  readonly axis?: number;
  readonly pressed: Vector2;
  readonly origin: Vector3;
}

/** Arrows that move the selection, and the keys that do the same. */
export class Gizmo {
  readonly root: SVGElement;
  /** How far the present move has gone. */
  by: Vector = ZERO;
  private readonly arms = AXES.map((name) => createArm(name));
  private readonly readout = svgElement('text', { class: 'readout', y: HUB + 22 });
  private centre?: Vector3;
  private drag?: Drag;

  /** @param onEnd hears how far a move went that is to be written */
  constructor(
    private readonly viewport: Viewport,
    private readonly gestures: Gestures,
    private readonly onEnd: (by: Vector) => void,
  ) {
    const hub = svgElement('circle', { class: 'handle hub', r: HUB });
    this.root = svgElement('g', { class: 'gizmo' }, ...this.arms.map(({ root }) => root), hub, this.readout);
    this.arms.forEach(({ root }, axis) => root.addEventListener('pointerdown', (event) => this.press(event, axis)));
    hub.addEventListener('pointerdown', (event) => this.press(event));
    // The keys go on acting on the view.
    this.root.addEventListener('mousedown', (event) => event.preventDefault());
    this.root.addEventListener('pointermove', (event) => this.follow(event));
    this.root.addEventListener('pointercancel', () => this.release(false));
    this.root.addEventListener('lostpointercapture', () => this.release(true));
  }

  /** @param centre of the selection as it was before the present move, or undefined if nothing can be moved */
  draw(screen: Screen, centre: Vector3 | undefined): void {
    this.centre = centre;
    const point = centre?.clone().add(new Vector3(...this.by));
    const place = point && screen.project(point);
    this.root.classList.toggle('absent', !place);
    this.root.classList.toggle('moving', this.gestures.isHeldBy(this));
    if (!place) return;
    this.root.setAttribute('transform', `translate(${place.x} ${place.y})`);
    this.arms.forEach(({ root, shaft, head, label }, axis) => {
      const tip = unitAlong(axis).multiplyScalar(ARM * screen.pixelAt(point));
      const arm = screen.project(tip.add(point))?.sub(place);
      const length = arm?.length() ?? 0;
      const isHeld = this.drag?.axis === axis;
      root.classList.toggle('absent', length < SHORTEST_ARM && !isHeld);
      root.classList.toggle('held', isHeld);
      if (!arm || length === 0) return;
      const along = (distance: number): string => `${(arm.x * distance) / length} ${(arm.y * distance) / length}`;
      for (const path of shaft) path.setAttribute('d', `M${along(HUB + 3)}L${along(length)}`);
      head.setAttribute('transform', `translate(${along(length)}) rotate(${(arm.angle() * 180) / Math.PI})`);
      label.setAttribute('transform', `translate(${along(length + 17)})`);
    });
    const parts = this.by.flatMap((value, axis) => (value ? `${AXES[axis]} ${value > 0 ? '+' : ''}${value}` : []));
    this.readout.textContent = parts.join('  ');
  }

  /** One step of a key. The move is written when the key is let go. */
  nudge(axis: number, steps: number): void {
    if (!this.centre || this.drag) return;
    const step = roundStep(KEY_STEP_PIXELS * new Screen(this.viewport).pixelAt(this.centre));
    if (step > 0) this.move((i) => decimalSum(this.by[i], i === axis ? snapped(steps * step, step) : 0));
  }

  endNudge(): void {
    if (!this.drag) this.release(true);
  }

  ended(kept: boolean): void {
    if (kept) this.onEnd(this.by);
    this.by = ZERO;
    this.drag = undefined;
    this.viewport.holdCamera(false);
    this.viewport.redraw();
  }

  private press(event: PointerEvent, axis?: number): void {
    if (event.button !== 0 || !this.centre) return;
    this.viewport.canvas.focus();
    this.gestures.end(true);
    this.root.setPointerCapture(event.pointerId);
    this.drag = { axis, pressed: new Screen(this.viewport).placeOf(event), origin: this.centre };
  }

  private follow(event: PointerEvent): void {
    if (!this.drag) return;
    const { axis, pressed, origin } = this.drag;
    const screen = new Screen(this.viewport);
    const place = screen.placeOf(event);
    if (!this.gestures.isHeldBy(this) && place.distanceTo(pressed) < CLICK_SLOP) return;
    this.viewport.holdCamera(true);
    // Of the planes through an axis, the one that faces the eye most.
    const normal = screen.forward.clone();
    if (axis !== undefined) normal.copy(screen.rayThrough(screen.project(origin)!).direction).setComponent(axis, 0);
    const plane = new Plane().setFromNormalAndCoplanarPoint(normal.normalize(), origin);
    const [from, to] = [pressed, place].map((at) => screen.rayThrough(at).intersectPlane(plane, new Vector3()));
    if (!from || !to) return;
    const step = roundStep(DRAG_STEP_PIXELS * screen.pixelAt(origin) * (event.shiftKey ? 10 : 1));
    to.sub(from);
    this.move((i) => ((axis ?? i) === i ? snapped(to.getComponent(i), step) : 0));
  }

  private move(along: (axis: number) => number): void {
    const by: Vector = [along(0), along(1), along(2)];
    if (this.gestures.isHeldBy(this) && by.every((value, axis) => value === this.by[axis])) return;
    this.by = by;
    this.gestures.show(this, { kind: 'move', by });
    this.viewport.redraw();
  }

  private release(keep: boolean): void {
    if (this.gestures.isHeldBy(this)) this.gestures.end(keep);
    this.drag = undefined;
  }
}

function createArm(name: string): { root: SVGElement; shaft: SVGElement[]; head: SVGElement; label: SVGElement } {
  const shaft = ['grip', 'casing', 'shaft'].map((part) => svgElement('path', { class: part }));
  const head = svgElement('path', { class: 'head', d: 'M9 0L-5 5.5V-5.5Z' });
  const label = svgElement('text', {}, name.toUpperCase());
  return { root: svgElement('g', { class: `handle ${name}` }, ...shaft, head, label), shaft, head, label };
}

function unitAlong(axis: number): Vector3 {
  return new Vector3().setComponent(axis, 1);
}
