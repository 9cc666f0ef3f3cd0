import './viewer.css';
import './controls.css';
import type { SceneUpdate } from '../src/scene/messages';
import type { UpAxis } from '../src/scene/scene';
import { listenToKeys, setLayer, type ViewActions } from './actions';
import { element } from './dom';
import { attachEditing } from './edit';
import { changeSettings, listenToHost, onSettingsChange, settings, tellHost, wishOf } from './host';
import { pictureOf } from './picture';
import { Legend } from './ui/legend';
import { MeasureStrip } from './ui/measure-strip';
import { Notices } from './ui/notices';
import { SectionStrip } from './ui/section-strip';
import { ShadingStrips } from './ui/shading-strips';
import { ShapeList } from './ui/shape-list';
import { hintOf, statusOf, warningOf } from './ui/status';
import { createToolbar } from './ui/toolbar';
import { flatButton } from './ui/widgets';
import { Ruler } from './view/ruler';
import { NoWebGl, Viewer } from './view/viewer';

const notices = new Notices();
const legend = new Legend();
const hint = element('p', 'hint');
const overlays = element('div', 'overlays', notices.root);
const stage = element('main', 'stage', hint, overlays, legend.root);
const status = element('footer', 'status');
const viewer = createViewer();
const actions: ViewActions = {
  turnTo: (view) => viewer?.turnTo(view),
  frameSelection: () => viewer?.frameSelection(),
  frameAll: () => viewer?.frameAll(),
  savePng: () => void sendPicture(),
};
const frame = flatButton('Frame', 'Fit the selection, or else the model, in the view (F)', actions.frameSelection);
frame.classList.add('frame');
stage.append(frame);
const shapeList = new ShapeList();
const shading = new ShadingStrips();
const section = new SectionStrip(viewer?.bounds);
const measurements = new MeasureStrip();
const toolbar = createToolbar(actions, shapeList.root, (message) => notices.showWarning(message));
const strips = element('div', 'strips', ...shading.roots, section.root, measurements.root);
document.body.append(toolbar, stage, strips, status);

const ruler = viewer && new Ruler(viewer, (points) => measurements.showPoints(points));
const editing = viewer && attachEditing(viewer);
if (editing) overlays.append(editing.panel);
if (viewer) listenToKeys(viewer.canvas, actions);
viewer?.onHover((at) => shading.scale.pointAt(at && viewer.scale && viewer.picker.valueAt(at.x, at.y)));

let wished = JSON.stringify(wishOf(settings()));
onSettingsChange((current) => {
  legend.update(viewer?.annotated ?? [], current.layers);
  const wish = wishOf(current);
  if (JSON.stringify(wish) !== wished) tellHost({ type: 'wish', wish });
  wished = JSON.stringify(wish);
});

function createViewer(): Viewer | undefined {
  try {
    return new Viewer(stage, (message) => notices.showGraphicsFault(message));
  } catch (error) {
    if (!(error instanceof NoWebGl)) throw error;
    notices.showGraphicsFault(error.message);
    return undefined;
  }
}

function show(update: SceneUpdate, upAxis: UpAxis): void {
  const { shapes, listed, summary, problem } = update;
  if (upAxis !== settings().configuredUpAxis) changeSettings({ upAxis, configuredUpAxis: upAxis });
  // The ruler's points would hang in the air.
  if (viewer?.isMovedBy(shapes)) ruler?.clear();
  viewer?.show(update);
  legend.update(viewer?.annotated ?? [], settings().layers);
  shapeList.update(listed);
  shading.update(update);
  section.update();
  measurements.showShapes(shapes);
  notices.showProblem(problem);
  notices.showWarning(warningOf(summary));
  status.replaceChildren(...statusOf(update).map((part) => element('span', '', part)));
  hint.textContent = hintOf(update);
}

async function sendPicture(): Promise<void> {
  const drawn = await viewer?.drawSettled();
  tellHost({ type: 'picture', png: drawn ? await pictureOf(stage, shading.scale.root) : undefined });
}

listenToHost((message) => {
  switch (message.type) {
    case 'source':
      return changeSettings({ uri: message.uri });
    case 'scene':
      tellHost({ type: 'received' });
      return show(message.update, message.upAxis);
    case 'problem':
      return notices.showProblem(message.problem);
    case 'progress':
      return notices.showProgress(message.progress);
    case 'showDeviation':
      if (message.hideValences) setLayer('valences', false);
      shading.followsFit = true;
      return changeSettings({
        shading: 'deviation',
        comparison: 'fit',
        limits: { ...settings().limits, deviation: undefined },
      });
    case 'capture':
      return actions.savePng();
    default:
      return editing?.receive(message);
  }
});
tellHost({ type: 'ready', wish: wishOf(settings()) });
