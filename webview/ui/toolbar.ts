import { LIMITS } from '../../src/mesh/limits';
import { type Detail, UP_AXES } from '../../src/scene/scene';
import { LAYER_KEYS, setLayer, toggleMeasuring, toggleSection, VIEW_KEYS, type ViewActions } from '../actions';
import { element } from '../dom';
import {
  changeSettings,
  LAYER_NAMES,
  type Layers,
  onSettingsChange,
  type Settings,
  settings,
  type Shading,
} from '../host';
import type { ViewName } from '../view/camera';
import { checkbox, dropdown, textField } from './controls';
import { flatButton, menu, withKey } from './widgets';

const LAYER_TEXTS: Record<keyof Layers, readonly [text: string, hint: string]> = {
  surface: ['Surface', 'Show the limit surface'],
  cage: ['Cage', 'Show the control cage'],
  wireframe: ['Wireframe', 'Show the polygons that are drawn'],
  borders: ['Patch borders', 'Show where the patches of the surface meet'],
  valences: ['Valences', 'Mark extraordinary vertices'],
  creases: ['Creases', 'Mark creases, corners, boundaries and the curves on a surface'],
  labels: ['Labels', 'Write valence and sharpness beside the marks'],
  grid: ['Grid', 'Show a grid under the model'],
};

const SHADING_TEXTS: Record<Shading, string> = {
  clay: 'Clay',
  zebra: 'Zebra',
  mean: 'Mean curvature',
  gaussian: 'Gaussian curvature',
  deviation: 'Deviation',
  checker: 'UV checker',
};

/** @param complain hears when the tolerance field holds something that is no tolerance */
export function createToolbar(
  actions: ViewActions,
  shapeList: HTMLElement,
  complain: (message: string) => void,
): HTMLElement {
  const { shading, detail } = settings();
  const shadings = dropdown('Shading', Object.entries(SHADING_TEXTS), shading, (value) =>
    changeSettings({ shading: value as Shading }),
  );
  // A fit changes the shading too. The list has no value until it is on the page.
  onSettingsChange((current) => shadings.isConnected && (shadings.value = current.shading));
  const lists = [shadings, ...detailControls(detail, complain)];
  const menus = [
    menu('Show', 'Choose what is drawn', ...LAYER_NAMES.map(layerToggle)),
    menu('Shapes', "Show or hide the file's shapes", shapeList),
    menu('View', 'Standard views, projection and pictures', ...viewControls(actions)),
  ];
  const tools = [
    flatButton('Section', 'Cut the model with a plane (X)', toggleSection, ({ section }) => section.on),
    flatButton('Measure', 'Distance, area and volume (M)', toggleMeasuring, ({ measuring }) => measuring),
  ];
  const toolbar = element(
    'header',
    'toolbar',
    ...[lists, menus, tools].map((group) => element('div', 'tools', ...group)),
  );
  toolbar.setAttribute('aria-label', 'Preview controls');
  return toolbar;
}

/** A check box that follows a setting, which a key may change too. */
function toggle(
  [text, hint]: readonly [string, string],
  isOn: (settings: Settings) => boolean,
  set: (on: boolean) => void,
): HTMLElement {
  const box = checkbox(text, hint, isOn(settings()), (on) => on !== isOn(settings()) && set(on));
  onSettingsChange((current) => (box.checked = isOn(current)));
  return box;
}

function layerToggle(name: keyof Layers): HTMLElement {
  const box = toggle(
    LAYER_TEXTS[name],
    ({ layers }) => layers[name],
    (on) => setLayer(name, on),
  );
  return withKey(box, LAYER_KEYS[name]);
}

function viewControls(actions: ViewActions): HTMLElement[] {
  const command = (text: string, key: string | undefined, run: () => void): HTMLElement => {
    const created = flatButton(text, '', () => {
      created.closest<HTMLElement>('[popover]')!.hidePopover();
      run();
    });
    return withKey(created, key);
  };
  const views = Object.entries(VIEW_KEYS).map(([view, key]) =>
    command(view[0].toUpperCase() + view.slice(1), key, () => actions.turnTo(view as ViewName)),
  );
  const projection = toggle(
    ['Orthographic', 'Draw without perspective'],
    ({ orthographic }) => orthographic,
    (orthographic) => changeSettings({ orthographic }),
  );
  const axes = UP_AXES.map((upAxis) =>
    flatButton(
      upAxis.toUpperCase(),
      `Make ${upAxis.toUpperCase()} point up`,
      () => changeSettings({ upAxis }),
      (current) => current.upAxis === upAxis,
    ),
  );
  return [
    element('div', 'views', ...views),
    element('hr', ''),
    command('Frame selection', 'F', actions.frameSelection),
    command('Frame all', 'A', actions.frameAll),
    element('hr', ''),
    withKey(projection, 'O'),
    element('div', 'row', element('span', '', 'Up axis'), ...axes),
    element('hr', ''),
    command('Save as PNG…', undefined, actions.savePng),
  ];
}

function detailControls(initial: Detail, complain: (message: string) => void): HTMLElement[] {
  const setDetail = (detail: Detail): void => changeSettings({ detail });
  let tolerance = initial.mode === 'tolerance' ? initial.tolerance : undefined;
  const field = textField('Tolerance in model units', 'automatic', String(tolerance ?? ''), (text) => {
    const value = text.trim() === '' ? undefined : Number(text);
    if (value !== undefined && !(value > 0 && Number.isFinite(value))) {
      complain(`The tolerance must be a number above 0, such as 0.001, and not "${text}".`);
      return false;
    }
    tolerance = value;
    setDetail({ mode: 'tolerance', tolerance });
    return true;
  });
  field.hidden = initial.mode !== 'tolerance';

  const levels = Array.from({ length: LIMITS.level + 1 }, (_, level) => [String(level), `Level ${level}`] as const);
  const choices = [['auto', 'Auto level'] as const, ['tolerance', 'Tolerance'] as const, ...levels];
  const list = dropdown('Detail', choices, initial.mode === 'level' ? String(initial.level) : initial.mode, (value) => {
    field.hidden = value !== 'tolerance';
    if (value === 'auto') setDetail({ mode: 'auto' });
    else if (value === 'tolerance') setDetail({ mode: 'tolerance', tolerance });
    else setDetail({ mode: 'level', level: Number(value) });
  });
  return [list, field];
}
