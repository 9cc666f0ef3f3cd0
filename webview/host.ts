import type { HostMessage, ViewerMessage } from '../src/scene/messages';
import type { Detail } from '../src/scene/scene';

export const LAYER_NAMES = ['surface', 'cage', 'valences', 'creases', 'labels', 'grid'] as const;
export type Layers = Readonly<Record<(typeof LAYER_NAMES)[number], boolean>>;

export interface Pose {
  readonly position: readonly number[];
  readonly target: readonly number[];
}

/** What VS Code keeps for the panel across a reload. */
export interface Settings {
  /** By which the extension finds the file again. */
  readonly uri?: string;
  /** Unset until the first shape has been framed. */
  readonly pose?: Pose;
  readonly layers: Layers;
  readonly detail: Detail;
  readonly legendOpen: boolean;
}

declare function acquireVsCodeApi(): {
  postMessage(message: ViewerMessage): void;
  getState(): Partial<Settings> | undefined;
  setState(state: Settings): void;
};

const api = acquireVsCodeApi();
const saved = api.getState();
let current: Settings = {
  detail: { mode: 'auto' },
  // In a small panel it would cover the model.
  legendOpen: innerWidth >= 400 && innerHeight >= 480,
  ...saved,
  layers: { surface: true, cage: true, valences: true, creases: true, labels: true, grid: true, ...saved?.layers },
};

export function settings(): Settings {
  return current;
}

export function changeSettings(change: Partial<Settings>): void {
  current = { ...current, ...change };
  api.setState(current);
}

export function tellHost(message: ViewerMessage): void {
  api.postMessage(message);
}

export function listenToHost(listener: (message: HostMessage) => void): void {
  window.addEventListener('message', (event: MessageEvent<HostMessage>) => listener(event.data));
}
