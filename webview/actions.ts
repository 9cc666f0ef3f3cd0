import { changeSettings, type Layers, settings } from './host';
import type { ViewName } from './view/camera';

/** What the controls and the keys ask of the view, beyond changing a setting. */
export interface ViewActions {
  turnTo(view: ViewName): void;
  frameSelection(): void;
  frameAll(): void;
  savePng(): void;
}

export const VIEW_KEYS: Record<ViewName, string> = {
  front: '1',
  back: '2',
  right: '3',
  left: '4',
  top: '5',
  bottom: '6',
  home: '0',
};

export const LAYER_KEYS: Partial<Record<keyof Layers, string>> = { cage: 'C', wireframe: 'W', borders: 'B', grid: 'G' };

export function setLayer(name: keyof Layers, visible: boolean): void {
  changeSettings({ layers: { ...settings().layers, [name]: visible } });
}

/** Cuts across an axis, and takes away the side that the eye is on. */
export function cutAcross(axis: number): void {
  const { section, pose } = settings();
  const flipped = pose !== undefined && pose.position[axis] < pose.target[axis];
  changeSettings({ section: { on: true, axis, flipped, offset: axis === section.axis ? section.offset : undefined } });
}

export function toggleSection(): void {
  const { section } = settings();
  if (section.on) changeSettings({ section: { ...section, on: false } });
  else cutAcross(section.axis);
}

export function toggleMeasuring(): void {
  changeSettings({ measuring: !settings().measuring });
}

function swapWithTarget(): void {
  const { shading, comparison } = settings();
  if (shading === 'deviation') changeSettings({ comparison: comparison === 'target' ? 'fit' : 'target' });
}

/** The keys that work while the canvas has the focus, apart from those that move the camera. */
export function listenToKeys(canvas: HTMLElement, actions: ViewActions): void {
  const keys = new Map<string, () => void>([
    ['F', actions.frameSelection],
    ['A', actions.frameAll],
    ['O', () => changeSettings({ orthographic: !settings().orthographic })],
    ['X', toggleSection],
    ['M', toggleMeasuring],
    ['T', swapWithTarget],
  ]);
  for (const [view, key] of Object.entries(VIEW_KEYS)) keys.set(key, () => actions.turnTo(view as ViewName));
  for (const [name, key] of Object.entries(LAYER_KEYS) as [keyof Layers, string][]) {
    keys.set(key, () => setLayer(name, !settings().layers[name]));
  }
  canvas.addEventListener('keydown', ({ key, ctrlKey, metaKey, altKey, repeat }) => {
    if (!ctrlKey && !metaKey && !altKey && !repeat) keys.get(key.toUpperCase())?.();
  });
}
