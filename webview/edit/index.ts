import './edit.css';
import { Vector3 } from 'three';
import type { SelectionFacts } from '../../src/language/editing/selection';
import type { HostEditing } from '../../src/scene/editing';
import { element, svgElement } from '../dom';
import type { Viewport } from '../viewport';
import { Gestures } from './gestures';
import { Gizmo } from './gizmo';
import { Highlight } from './highlight';
import { keepFocus, listenToClicks, listenToKeys } from './input';
import { pointOf, Screen } from './screen';
import { SelectionBar } from './selection-bar';
import { Sliders } from './sliders';

/** Adds selecting, dragging and sliders to the view. The host keeps the selection and makes all edits. */
export function attachEditing(viewport: Viewport): {
  receive(message: HostEditing): void;
  readonly panel: HTMLElement;
} {
  let selection: SelectionFacts | undefined;
  /** Where its vertices are, but for the move that is being made. */
  let points: Vector3[] = [];

  const gestures = new Gestures(() => viewport.stopFollowing());
  const highlight = new Highlight(viewport);
  const gizmo = new Gizmo(viewport, gestures, (by) => points.forEach((point) => point.add(new Vector3(...by))));
  const bar = new SelectionBar(viewport.canvas);
  const sliders = new Sliders(gestures);
  const handles = svgElement('svg', { class: 'handles', 'aria-hidden': 'true' }, highlight.root, gizmo.root);
  (viewport.stage.querySelector(':scope > .labels') ?? viewport.canvas).after(handles);
  keepFocus(viewport.canvas);
  listenToClicks(viewport, gizmo);
  listenToKeys(viewport, gizmo, bar);

  viewport.onScene(() => {
    highlight.cover(selection);
    // The host tells where the selection is only once a slider is let go.
    const shape = selection && gestures.isActive && !gestures.isHeldBy(gizmo) && viewport.shapes.get(selection.shape);
    if (!shape) return;
    const drawn = shape.buffers[selection!.ofCurves ? 'curvePoints' : 'cagePoints'];
    if (selection!.vertices.some((vertex) => 3 * vertex >= drawn.length)) return;
    points = selection!.vertices.map((vertex) => pointOf(drawn, vertex, shape.facts.origin));
  });

  viewport.beforeDraw(() => {
    const screen = new Screen(viewport);
    const by = new Vector3(...gizmo.by);
    const places = points.map((point) => screen.project(point.clone().add(by)));
    highlight.draw(selection, places);
    const sum = points.reduce((total, point) => total.add(point), new Vector3());
    gizmo.draw(screen, selection?.movable && viewport.selecting ? sum.divideScalar(points.length) : undefined);
  });

  function receive(message: HostEditing): void {
    if (message.type === 'gestureDropped') return gestures.end(false);
    sliders.show(message.sliders);
    if (!selection && !message.selection) return;
    selection = message.selection;
    points = selection?.points.map((point) => new Vector3(...point)) ?? [];
    bar.show(selection);
    viewport.stage.classList.toggle('follows-cursor', message.followsCursor);
    highlight.cover(selection);
    viewport.setFocus(points.map((point) => point.clone()));
    viewport.redraw();
  }

  return { receive, panel: element('section', 'editing', sliders.root, bar.root) };
}
