import { Group, Vector3 } from 'three';
import { LineMaterial } from 'three/addons/lines/LineMaterial.js';
import { LineSegments2 } from 'three/addons/lines/LineSegments2.js';
import { LineSegmentsGeometry } from 'three/addons/lines/LineSegmentsGeometry.js';
import { element, figure } from '../dom';
import { onSettingsChange, settings } from '../host';
import { themeColour } from '../styles';
import type { Viewer } from './viewer';

/** A press that moves further than this many pixels turns the camera instead. */
const CLICK_SLOP = 4;
/** In pixels. A shorter line has its label above it. */
const SHORT_LINE = 90;

/** Measures between two points, which are placed with the mouse or, at the middle of the view, with the space bar. */
export class Ruler {
  private points: Vector3[] = [];
  /** Where a click would put the next point. */
  private aim?: Vector3;
  private readonly marks = element('div', 'ruler');
  private readonly line = new Group();
  private readonly strokes = [4.5, 2].map(
    (linewidth) => new LineMaterial({ linewidth, depthTest: false, depthWrite: false, transparent: true }),
  );

  constructor(
    private readonly viewer: Viewer,
    private readonly onChange: (points: readonly Vector3[]) => void,
  ) {
    const { canvas, stage, overlay } = viewer;
    // A unit segment, which is turned and stretched into place.
    const segment = new LineSegmentsGeometry().setPositions([0, 0, 0, 1, 0, 0]);
    this.strokes.forEach((stroke, order) => {
      this.line.add(Object.assign(new LineSegments2(segment, stroke), { renderOrder: 100 + order }));
    });
    overlay.add(this.line);
    canvas.after(this.marks, element('div', 'crosshair'));
    viewer.beforeDraw(() => this.draw());

    let pressed: PointerEvent | undefined;
    canvas.addEventListener('pointerdown', (event) => (pressed = event));
    canvas.addEventListener('pointerup', ({ button, offsetX: x, offsetY: y }) => {
      const moved = pressed ? Math.hypot(x - pressed.offsetX, y - pressed.offsetY) : Infinity;
      pressed = undefined;
      if (button === 0 && moved <= CLICK_SLOP) this.place(x, y);
    });
    viewer.onHover((at) => {
      stage.classList.add('pointing');
      const aim = at && settings().measuring ? viewer.picker.pointAt(at.x, at.y) : undefined;
      if (aim || this.aim) viewer.redraw();
      this.aim = aim;
    });
    canvas.addEventListener('keydown', ({ key }) => {
      stage.classList.remove('pointing');
      if (key === ' ') this.place(canvas.clientWidth / 2, canvas.clientHeight / 2);
      else if (key === 'Delete' || key === 'Backspace' || key === 'Escape') this.clear();
    });
    onSettingsChange(({ measuring }) => {
      stage.classList.toggle('measuring', measuring);
      if (!measuring) this.clear();
    });
  }

  clear(): void {
    if (this.points.length > 0 || this.aim) this.show([]);
  }

  private place(x: number, y: number): void {
    const point = settings().measuring && this.viewer.picker.pointAt(x, y);
    if (point) this.show(this.points.length === 1 ? [...this.points, point] : [point]);
  }

  private show(points: Vector3[]): void {
    this.points = points;
    this.aim = undefined;
    this.onChange(points);
    this.viewer.redraw();
  }

  private draw(): void {
    const { points, aim } = this;
    const pin = (className: string, point: Vector3, text = ''): HTMLElement => {
      const { x, y, inView } = this.viewer.rig.onScreen(point);
      const pinned = element('span', className, text);
      Object.assign(pinned.style, { left: `${x}px`, top: `${y}px` });
      pinned.hidden = !inView;
      return pinned;
    };
    this.marks.replaceChildren(...points.map((point) => pin('end', point)), ...(aim ? [pin('end aim', aim)] : []));
    const [from, to = aim] = points;
    const length = from && to ? from.distanceTo(to) : 0;
    this.line.visible = length > 0;
    if (!to || length === 0) return;
    const [a, b] = [from, to].map((point) => this.viewer.rig.onScreen(point));
    const isShort = Math.hypot(a.x - b.x, a.y - b.y) < SHORT_LINE;
    const place = isShort ? (a.y < b.y ? from : to) : from.clone().lerp(to, 0.5);
    this.marks.append(pin(isShort ? 'length aside' : 'length', place, figure(length)));
    this.line.position.copy(from);
    this.line.quaternion.setFromUnitVectors(new Vector3(1, 0, 0), to.clone().sub(from).normalize());
    this.line.scale.setScalar(length);
    this.strokes[0].color = themeColour('outline');
    this.strokes[1].color = themeColour('ruler');
  }
}
