import './viewer.css';
import type { SceneUpdate } from '../src/scene/messages';
import { element } from './dom';
import { changeSettings, listenToHost, settings, tellHost } from './host';
import { Legend } from './ui/legend';
import { Notices } from './ui/notices';
import { statusOf, warningOf } from './ui/status';
import { createToolbar } from './ui/toolbar';
import { Viewer } from './view/viewer';

const notices = new Notices();
const legend = new Legend();
const hint = element('p', 'hint');
const stage = element('main', 'stage', hint, notices.root, legend.root);
const status = element('footer', 'status');
const toolbar = createToolbar(settings(), {
  setLayer(name, visible): void {
    changeSettings({ layers: { ...settings().layers, [name]: visible } });
    legend.update(viewer?.buffers ?? [], settings().layers);
    viewer?.redraw();
  },
  setDetail(detail): void {
    changeSettings({ detail });
    tellHost({ type: 'detail', detail });
  },
  complain: (message) => notices.showWarning(message),
  frame: () => viewer?.frame(),
});
document.body.append(toolbar, stage, status);
const viewer = createViewer();
legend.root.addEventListener('toggle', () => viewer?.redraw());

function createViewer(): Viewer | undefined {
  try {
    return new Viewer(stage, (message) => notices.showGraphicsFault(message));
  } catch {
    notices.showGraphicsFault(
      'The preview needs WebGL 2, which this window does not offer. Is hardware acceleration off?',
    );
    return undefined;
  }
}

function show(update: SceneUpdate): void {
  const { shapes, summary, problem } = update;
  viewer?.show(shapes);
  legend.update(viewer?.buffers ?? [], settings().layers);
  notices.showProblem(problem);
  notices.showWarning(warningOf(summary));
  status.replaceChildren(...statusOf(update).map((part) => element('span', '', part)));
  hint.textContent =
    shapes.length > 0 || problem ? '' : 'Nothing to show yet. Type "cage" and accept the snippet to start.';
}

listenToHost((message) => {
  switch (message.type) {
    case 'source':
      return changeSettings({ uri: message.uri });
    case 'scene':
      tellHost({ type: 'received' });
      return show(message.update);
    case 'problem':
      return notices.showProblem(message.problem);
    case 'progress':
      return notices.showProgress(message.progress);
  }
});
tellHost({ type: 'ready', detail: settings().detail });
