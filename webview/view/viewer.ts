import { Box3, Group, LinearSRGBColorSpace, type Plane, Scene, Vector3, WebGLRenderer } from 'three';
import type { Box } from '../../src/scene/declutter';
import type { SceneUpdate, ShapeUpdate } from '../../src/scene/messages';
import type { FieldScale, ShapeBuffers } from '../../src/scene/scene';
import { keepPose, onSettingsChange, scaleInUse, settings, wishOf } from '../host';
import { onThemeChange, surfaceColourOf } from '../styles';
import type { SurfaceHit, Viewport } from '../viewport';
import { Axes } from './axes';
import { CameraRig, type ViewName } from './camera';
import { Follower } from './follower';
import { Grid } from './grid';
import { Labels } from './labels';
import { MarkProbe } from './mark-probe';
import { Materials } from './materials';
import { Picker } from './picker';
import { Cap, planeOf } from './section';
import { ShapeView } from './shape-view';
import type { Finish } from './surface-material';

/** While the picture keeps changing, labels are chosen anew this often. In between they only follow their marks. */
const RELABEL_MS = 150;
/** In pixels. */
const LIFTS = { wires: 2, lines: 4, marks: 18 };
/** Beyond this many triangles, getting ready to pick takes too long to be done unasked. */
const HOVER_LIMIT = 1_500_000;

export class NoWebGl extends Error {}

function createRenderer(): WebGLRenderer {
  try {
    return new WebGLRenderer({ antialias: true, alpha: true, stencil: true });
  } catch {
    throw new NoWebGl('The preview needs WebGL 2, which this window does not offer. Is hardware acceleration off?');
  }
}

/** Draws the shapes into `stage`, and only when something has changed. The constructor may throw `NoWebGl`. */
export class Viewer implements Viewport {
  private readonly renderer = createRenderer();
  readonly canvas = this.renderer.domElement;
  readonly overlay = new Group();
  readonly rig = new CameraRig(this.canvas, settings().upAxis, () => this.redraw());
  private readonly follower = new Follower(this.rig);
  readonly picker = new Picker(this);
  /** Of the visible cages. */
  readonly bounds = new Box3();
  shapes = new Map<string, ShapeView>();
  private readonly scene = new Scene();
  private readonly materials = new Materials();
  private readonly grid = new Grid();
  private readonly cap = new Cap();
  private readonly axes = new Axes();
  private readonly labels = new Labels(this.rig);
  private readonly probe = new MarkProbe(this.renderer, this.materials, this.cap);
  private readonly sceneListeners: (() => void)[] = [];
  private readonly drawListeners: (() => void)[] = [];
  private readonly settledListeners: (() => void)[] = [];
  private summary?: SceneUpdate['summary'];
  private ranks = new Map<string, number>();
  private focus: readonly Vector3[] = [];
  private framed = false;
  /** The meshes that are drawn only to compare a fit with. Their edges and marks would hide both. */
  private scans = new Set<string>();
  private frameWanted = false;
  private labelling = false;
  private labelsOutdated = false;
  /** Counts the times that marks were renumbered, which makes a probe's answer useless. */
  private markEdition = 0;

  /** @param onFault hears why nothing can be drawn, and undefined when that is over */
  constructor(
    readonly stage: HTMLElement,
    onFault: (message: string | undefined) => void,
  ) {
    const { canvas } = this;
    canvas.tabIndex = 0;
    canvas.setAttribute(
      'aria-label',
      'Model. Arrow keys turn it, with Shift they move it, plus and minus zoom, F frames it.',
    );
    stage.prepend(canvas, this.labels.root, this.axes.root);
    this.renderer.outputColorSpace = LinearSRGBColorSpace;
    this.renderer.localClippingEnabled = true;
    this.scene.add(this.grid, this.cap, this.overlay);

    const { pose, steered = false } = settings();
    if (pose) this.rig.pose = pose;
    this.rig.steered = steered;
    this.framed = pose !== undefined;
    canvas.addEventListener('webglcontextlost', () => {
      this.labels.clear();
      onFault('The graphics context was lost. Waiting for it to return.');
    });
    canvas.addEventListener('webglcontextrestored', () => {
      onFault(undefined);
      this.redraw();
    });
    // A click on the legend changes where labels may go.
    stage.addEventListener('toggle', () => this.redraw(), { capture: true });
    new ResizeObserver(() => this.redraw()).observe(stage);
    onThemeChange(() => this.followTheme());
    this.followTheme();
    onSettingsChange(({ orthographic, upAxis }) => {
      this.rig.orthographic = orthographic;
      if (upAxis !== this.rig.upAxis) {
        this.rig.upAxis = upAxis;
        this.framed = false;
      }
      this.redraw();
    });
  }

  get camera(): Viewport['camera'] {
    return this.rig.camera;
  }

  get selecting(): boolean {
    return !settings().measuring;
  }

  get sectionPlane(): Plane | undefined {
    return planeOf(settings().section, this.bounds);
  }

  /** Of the field that is drawn, if one is. */
  get scale(): FieldScale | undefined {
    return scaleInUse(this.summary?.scale);
  }

  /** The shapes whose cages and marks may be drawn. */
  get annotated(): ShapeView[] {
    return [...this.shapes.values()].filter(({ facts }) => !this.scans.has(facts.name));
  }

  /** True when the update would change or remove a shape that is there. */
  isMovedBy(updates: readonly ShapeUpdate[]): boolean {
    const still = updates.filter(
      ({ name, scheme, changes }) =>
        this.shapes.get(name)?.facts.scheme === scheme &&
        !changes.cagePoints &&
        !changes.cageEdges &&
        !changes.markValues,
    );
    return still.length < this.shapes.size;
  }

  show({ shapes: updates, listed, summary }: SceneUpdate): void {
    const earlier = this.shapes;
    this.shapes = new Map();
    this.summary = summary;
    this.ranks = new Map(listed.map(({ name, rank }) => [name, rank]));
    const isScan = ({ name, isMesh = false }: ShapeUpdate): boolean =>
      isMesh && wishOf(settings()).comparison !== 'fit' && listed.some(({ fit }) => fit?.target === name);
    this.scans = new Set(updates.filter(isScan).map(({ name }) => name));
    this.bounds.makeEmpty();
    let renumbered = false;
    for (const update of updates) {
      const shape = earlier.get(update.name) ?? new ShapeView(this.materials);
      earlier.delete(update.name);
      const markCount = shape.buffers?.markKinds.length;
      shape.update(update);
      renumbered ||= markCount !== shape.buffers.markKinds.length;
      this.shapes.set(update.name, shape);
      this.scene.add(shape.root);
      this.bounds.expandByPoint(new Vector3(...update.bounds.min)).expandByPoint(new Vector3(...update.bounds.max));
    }
    for (const gone of earlier.values()) gone.dispose();
    if (renumbered || earlier.size > 0) {
      this.markEdition++;
      this.labels.clear();
    }
    for (const listener of this.sceneListeners) listener();
    this.redraw();
  }

  pickSurface(clientX: number, clientY: number): SurfaceHit | undefined {
    const { left, top } = this.canvas.getBoundingClientRect();
    return this.picker.surfaceAt(clientX - left, clientY - top);
  }

  holdCamera(held: boolean): void {
    this.rig.held = held;
  }

  stopFollowing(): void {
    this.follower.paused = true;
  }

  onScene(listener: () => void): void {
    this.sceneListeners.push(listener);
  }

  beforeDraw(listener: () => void): void {
    this.drawListeners.push(listener);
  }

  /** The listener gets the pointer's place on the canvas, or nothing when it leaves or drags. */
  onHover(listener: (at?: { x: number; y: number }) => void): void {
    this.canvas.addEventListener('pointermove', ({ buttons, offsetX: x, offsetY: y }) =>
      listener(buttons === 0 && (this.summary?.triangleCount ?? 0) <= HOVER_LIMIT ? { x, y } : undefined),
    );
    this.canvas.addEventListener('pointerleave', () => listener());
  }

  setFocus(points: readonly Vector3[]): void {
    this.focus = points;
  }

  frameAll(): void {
    if (!this.bounds.isEmpty()) this.rig.frame(this.hull(), this.bounds);
  }

  /** A lone vertex is shown with the edges round it. */
  frameSelection(): void {
    if (this.focus.length === 0 || this.shapes.size === 0) return this.frameAll();
    this.rig.steered = true;
    this.rig.frame(this.focus, new Box3().setFromPoints([...this.focus]), 2.5 * this.edgeLength);
  }

  turnTo(view: ViewName): void {
    this.rig.turnTo(view);
    this.frameAll();
    this.redraw();
  }

  redraw(): void {
    this.stage.setAttribute('aria-busy', 'true');
    if (this.frameWanted) return;
    this.frameWanted = true;
    requestAnimationFrame(() => {
      this.draw();
      this.frameWanted = false;
      void this.relabel();
    });
  }

  /** Waits for the labels, and draws so that the caller can read the canvas. False when there is no picture. */
  async drawSettled(): Promise<boolean> {
    this.redraw();
    await new Promise<void>((resolve) => this.settledListeners.push(resolve));
    this.draw();
    return !this.renderer.getContext().isContextLost() && this.stage.clientWidth * this.stage.clientHeight > 0;
  }

  private get edgeLength(): number {
    const all = [...this.shapes.values()];
    const cages = this.annotated.filter(({ facts }) => facts.faceCount > 0);
    return Math.min(...(cages.length > 0 ? cages : all).map(({ facts }) => facts.meanEdgeLength));
  }

  private *hull(): Generator<Vector3> {
    for (const shape of this.shapes.values()) yield* shape.hull();
  }

  private followTheme(): void {
    for (const part of [this.materials, this.grid, this.cap]) part.followTheme();
    this.redraw();
  }

  private draw(): void {
    const { clientWidth: width, clientHeight: height } = this.stage;
    if (width * height === 0) return;
    if (
      this.canvas.width !== Math.floor(width * devicePixelRatio) ||
      this.canvas.height !== Math.floor(height * devicePixelRatio)
    ) {
      this.renderer.setDrawingBufferSize(width, height, devicePixelRatio);
    }
    this.grid.visible = settings().layers.grid && !this.bounds.isEmpty();
    this.cap.place(this.sectionPlane, this.bounds);
    if (!this.bounds.isEmpty()) this.arrange();
    for (const listener of this.drawListeners) listener();
    this.renderer.render(this.scene, this.camera);
    this.labels.follow();
    this.axes.update(this.camera);
  }

  private arrange(): void {
    const { rig, materials, sectionPlane } = this;
    const { layers, pose, steered } = settings();
    if (!this.framed) this.frameAll();
    this.framed = true;
    this.follower.follow(this.bounds, () => this.hull());
    if (JSON.stringify([pose, steered]) !== JSON.stringify([rig.pose, rig.steered])) keepPose(rig.pose, rig.steered);
    rig.project(this.bounds);
    this.grid.placeUnder(this.bounds, rig.upAxis);
    const lifts = { wires: rig.liftBy(LIFTS.wires), lines: rig.liftBy(LIFTS.lines), marks: rig.liftBy(LIFTS.marks) };
    let faceCount = 0;
    for (const [name, shape] of this.shapes) {
      shape.surface.material = materials.surface(this.finishOf(shape.buffers), surfaceColourOf(this.ranks.get(name)!));
      const bare = this.scans.has(name) && { cage: false, valences: false, creases: false };
      shape.followLayers({ ...layers, ...bare }, sectionPlane !== undefined);
      shape.paintCurves(this.scale);
      shape.lift(lifts);
      faceCount += shape.facts.faceCount;
    }
    materials.cutWith(sectionPlane, lifts);
    materials.followSettings(settings(), this.scale);
    const wiresPerEdge = Math.sqrt(this.summary!.triangleCount / (2 * faceCount)) || 1;
    const clouds = [...this.shapes.values()].flatMap(({ facts }) => (facts.pointCount ? facts.meanEdgeLength : []));
    materials.followCloudSpacing((Math.min(...clouds) * rig.focalLength) / rig.distance);
    materials.followZoom(rig.focalLength, rig.focalLength / rig.distance, this.edgeLength, wiresPerEdge);
  }

  /** Clay stands in until the worker has sent what a shading needs. */
  private finishOf({ uvs, fieldValues }: ShapeBuffers): Finish {
    const { shading } = settings();
    if (shading === 'zebra' || (shading === 'checker' && uvs.length > 0)) return shading;
    return this.scale && fieldValues.length > 0 ? 'field' : 'clay';
  }

  private async relabel(): Promise<void> {
    this.labelsOutdated = true;
    if (this.labelling) return;
    this.labelling = true;
    while (this.labelsOutdated && !this.frameWanted) {
      this.labelsOutdated = false;
      await this.chooseLabels();
      if (this.labelsOutdated) await new Promise((resolve) => setTimeout(resolve, RELABEL_MS));
    }
    this.labelling = false;
    if (this.frameWanted) return;
    this.stage.setAttribute('aria-busy', 'false');
    for (const listener of this.settledListeners.splice(0)) listener();
  }

  private async chooseLabels(): Promise<void> {
    if (!settings().layers.labels) return this.labels.clear();
    const edition = this.markEdition;
    // The read fails when the context is lost, and its return draws anew.
    const seen = await this.probe.find(this.scene, this.camera, this.annotated).catch(() => []);
    if (edition !== this.markEdition) return;
    this.labels.choose(seen, settings().layers, this.obstacles());
  }

  /** What lies over the canvas. */
  private obstacles(): Box[] {
    const origin = this.stage.getBoundingClientRect();
    return [
      ...this.stage.querySelectorAll('.legend, .axes, .frame, .overlays > :not(.notices), .ruler > :not(.aim)'),
    ].map((overlay) => {
      const { left, top, width, height } = overlay.getBoundingClientRect();
      return { left: left - origin.left, top: top - origin.top, width, height };
    });
  }
}
