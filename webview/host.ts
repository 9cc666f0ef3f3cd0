import type { HostMessage, SceneWish, ViewerMessage } from '../src/scene/messages';
import {
  type Comparison,
  type Detail,
  type FieldName,
  type FieldScale,
  isField,
  type UpAxis,
  type Visibility,
} from '../src/scene/scene';

export const LAYER_NAMES = [
  'surface',
  'cage',
  'wireframe',
  'borders',
  'valences',
  'creases',
  'labels',
  'grid',
] as const;
export type Layers = Readonly<Record<(typeof LAYER_NAMES)[number], boolean>>;

export type Shading = 'clay' | 'zebra' | FieldName | 'checker';

export interface Section {
  readonly on: boolean;
  /** 0 for X. */
  readonly axis: number;
  /** In model units; unset for the middle of the model. */
  readonly offset?: number;
  /** True when the side above the offset is the one that is kept. */
  readonly flipped: boolean;
}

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
  /** True once the user has moved the camera. Until then it follows shapes that leave the view. */
  readonly steered?: boolean;
  readonly layers: Layers;
  readonly detail: Detail;
  readonly legendOpen: boolean;
  readonly shading: Shading;
  readonly stripes: number;
  readonly uprightStripes: boolean;
  readonly checks: number;
  /** Of the colour scales. One that is unset is automatic. */
  readonly limits: Partial<Record<FieldName, number>>;
  /** Counts only under the deviation shading. */
  readonly comparison: Comparison;
  readonly section: Section;
  readonly measuring: boolean;
  readonly visibility: Visibility;
  readonly orthographic: boolean;
  readonly upAxis: UpAxis;
  /** What the configuration last said. A choice made in the panel holds until that changes. */
  readonly configuredUpAxis: UpAxis;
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
  shading: 'clay',
  stripes: 12,
  uprightStripes: false,
  checks: 16,
  limits: {},
  comparison: 'fit',
  section: { on: false, axis: 1, flipped: false },
  measuring: false,
  visibility: [],
  orthographic: false,
  upAxis: 'z',
  configuredUpAxis: 'z',
  ...saved,
  layers: {
    surface: true,
    cage: true,
    wireframe: false,
    borders: false,
    valences: true,
    creases: true,
    labels: true,
    grid: true,
    ...saved?.layers,
  },
};

const listeners: ((settings: Settings) => void)[] = [];

export function settings(): Settings {
  return current;
}

export function changeSettings(change: Partial<Settings>): void {
  current = { ...current, ...change };
  api.setState(current);
  for (const listener of listeners) listener(current);
}

/** The pose changes with every frame of a turn, so no listener hears of it. */
export function keepPose(pose: Pose, steered: boolean): void {
  current = { ...current, pose, steered };
  api.setState(current);
}

/** Calls the listener at once too. */
export function onSettingsChange(listener: (settings: Settings) => void): void {
  listeners.push(listener);
  listener(current);
}

/** The scale of the field that is drawn, if one is, with the user's limit in place of the automatic one. */
export function scaleInUse(automatic: FieldScale | undefined): FieldScale | undefined {
  const { shading, limits } = settings();
  return automatic?.name === shading ? { ...automatic, limit: limits[automatic.name] ?? automatic.limit } : undefined;
}

export function wishOf({ detail, shading, layers, measuring, visibility, comparison }: Settings): SceneWish {
  const paint = isField(shading) || shading === 'checker' ? shading : undefined;
  const { wireframe, borders } = layers;
  return {
    detail,
    extras: { paint, wireframe, borders, measures: measuring },
    visibility,
    comparison: shading === 'deviation' ? comparison : 'fit',
  };
}

export function tellHost(message: ViewerMessage): void {
  api.postMessage(message);
}

export function listenToHost(listener: (message: HostMessage) => void): void {
  window.addEventListener('message', (event: MessageEvent<HostMessage>) => listener(event.data));
}
