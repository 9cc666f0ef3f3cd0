import { Box3, LinearSRGBColorSpace, Scene, Vector3, WebGLRenderer } from 'three';
import type { Box } from '../../src/scene/declutter';
import type { ShapeUpdate } from '../../src/scene/messages';
import type { ShapeBuffers } from '../../src/scene/scene';
import { changeSettings, settings } from '../host';
import { onThemeChange } from '../styles';
import { Axes } from './axes';
import { CameraRig } from './camera';
import { Grid } from './grid';
import { Labels } from './labels';
import { MarkProbe } from './mark-probe';
import { Materials } from './materials';
import { ShapeView } from './shape-view';

/** While the picture keeps changing, labels are chosen anew this often. In between they only follow their marks. */
const RELABEL_MS = 150;

/** Draws the shapes into `stage`, and only when something has changed. The constructor throws without WebGL. */
export class Viewer {
  private readonly renderer = new WebGLRenderer({ antialias: true, alpha: true });
  private readonly scene = new Scene();
  private readonly materials = new Materials();
  private readonly grid = new Grid();
  private readonly axes = new Axes();
  private readonly labels = new Labels();
  private readonly probe = new MarkProbe(this.renderer);
  private readonly rig: CameraRig;
  private readonly bounds = new Box3();
  private shapes = new Map<string, ShapeView>();
  private frameWanted = false;
  private labelling = false;
  private labelsOutdated = false;
  /** Counts the times that marks were renumbered, which makes a probe's answer useless. */
  private markEdition = 0;

  /** @param onFault hears why nothing can be drawn, and undefined when that is over */
  constructor(
    private readonly stage: HTMLElement,
    onFault: (message: string | undefined) => void,
  ) {
    const canvas = this.renderer.domElement;
    canvas.tabIndex = 0;
    canvas.setAttribute(
      'aria-label',
      'Model. Arrow keys turn it, with Shift they move it, plus and minus zoom, F frames it.',
    );
    stage.prepend(canvas, this.labels.root, this.axes.root);
    this.renderer.outputColorSpace = LinearSRGBColorSpace;
    this.scene.add(this.grid);

    const { pose } = settings();
    this.rig = new CameraRig(canvas, () => this.redraw());
    if (pose) this.rig.pose = pose;
    canvas.addEventListener(
      'keydown',
      (event) => event.key === 'f' && !event.ctrlKey && !event.metaKey && this.frame(),
    );
    canvas.addEventListener('webglcontextlost', () =>
      onFault('The graphics context was lost. Waiting for it to return.'),
    );
    canvas.addEventListener('webglcontextrestored', () => {
      onFault(undefined);
      this.redraw();
    });
    new ResizeObserver(() => this.redraw()).observe(stage);
    onThemeChange(() => this.followTheme());
    this.followTheme();
  }

  get buffers(): ShapeBuffers[] {
    return [...this.shapes.values()].map(({ buffers }) => buffers);
  }

  show(updates: readonly ShapeUpdate[]): void {
    const earlier = this.shapes;
    this.shapes = new Map();
    this.bounds.makeEmpty();
    let renumbered = false;
    updates.forEach((update, index) => {
      const shape = earlier.get(update.name) ?? new ShapeView(this.materials);
      earlier.delete(update.name);
      const markCount = shape.buffers?.markKinds.length;
      shape.update(update);
      renumbered ||= markCount !== shape.buffers.markKinds.length;
      shape.surface.material = this.materials.surfaces[index % this.materials.surfaces.length];
      this.shapes.set(update.name, shape);
      this.scene.add(shape.root);
      this.bounds.expandByPoint(new Vector3(...update.bounds.min)).expandByPoint(new Vector3(...update.bounds.max));
    });
    for (const gone of earlier.values()) gone.dispose();
    if (renumbered || earlier.size > 0) {
      this.markEdition++;
      this.labels.clear();
    }
    this.redraw();
  }

  frame(): void {
    if (!this.bounds.isEmpty()) this.rig.frame(this.cagePoints(), this.bounds);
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

  private *cagePoints(): Generator<Vector3> {
    for (const { buffers, root } of this.shapes.values()) {
      for (let i = 0; i < buffers.cagePoints.length; i += 3)
        yield new Vector3().fromArray(buffers.cagePoints, i).add(root.position);
    }
  }

  private followTheme(): void {
    this.materials.followTheme();
    this.grid.followTheme();
    this.redraw();
  }

  private draw(): void {
    const { clientWidth: width, clientHeight: height } = this.stage;
    if (width * height === 0) return;
    const { camera } = this.rig;
    const canvas = this.renderer.domElement;
    if (
      canvas.width !== Math.floor(width * devicePixelRatio) ||
      canvas.height !== Math.floor(height * devicePixelRatio)
    ) {
      this.renderer.setDrawingBufferSize(width, height, devicePixelRatio);
    }
    camera.aspect = width / height;
    this.grid.visible = settings().layers.grid && !this.bounds.isEmpty();
    if (!this.bounds.isEmpty()) this.arrange();
    this.renderer.render(this.scene, camera);
    this.labels.follow(camera);
    this.axes.update(camera);
  }

  private arrange(): void {
    const { layers, pose } = settings();
    if (!pose) this.frame();
    if (JSON.stringify(pose) !== JSON.stringify(this.rig.pose)) changeSettings({ pose: this.rig.pose });
    this.rig.fitDepthTo(this.bounds);
    this.grid.placeUnder(this.bounds);
    const { camera, focalLength, distance } = this.rig;
    const shapes = [...this.shapes.values()];
    for (const shape of shapes) {
      shape.followLayers(layers);
      shape.liftTowards(camera.position, focalLength);
    }
    const edgeLength = Math.min(...shapes.map(({ facts }) => facts.meanEdgeLength));
    this.materials.followLayers(layers);
    this.materials.followZoom(focalLength, focalLength / distance, edgeLength);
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
    if (!this.frameWanted) this.stage.setAttribute('aria-busy', 'false');
  }

  private async chooseLabels(): Promise<void> {
    if (!settings().layers.labels) return this.labels.clear();
    const edition = this.markEdition;
    // The read fails when the context is lost, and its return draws anew.
    const seen = await this.probe.find(this.scene, this.rig.camera, [...this.shapes.values()]).catch(() => []);
    if (edition !== this.markEdition) return;
    this.labels.choose(seen, this.rig.camera, this.rig.focalLength, settings().layers, this.obstacles());
  }

  /** What lies over the canvas. */
  private obstacles(): Box[] {
    const origin = this.stage.getBoundingClientRect();
    return [...this.stage.querySelectorAll('.legend, .axes')].map((overlay) => {
      const { left, top, width, height } = overlay.getBoundingClientRect();
      return { left: left - origin.left, top: top - origin.top, width, height };
    });
  }
}
