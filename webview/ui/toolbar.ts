import { LIMITS } from '../../src/mesh/limits';
import type { Detail } from '../../src/scene/scene';
import { element } from '../dom';
import { LAYER_NAMES, type Layers, type Settings } from '../host';
import { button, checkbox, dropdown, textField } from './controls';

const LAYER_TEXTS: Record<keyof Layers, readonly [text: string, hint: string]> = {
  surface: ['Surface', 'Show the limit surface'],
  cage: ['Cage', 'Show the control cage'],
  valences: ['Valences', 'Mark extraordinary vertices'],
  creases: ['Creases', 'Mark creases, corners and boundaries'],
  labels: ['Labels', 'Write valence and sharpness beside the marks'],
  grid: ['Grid', 'Show a grid under the model'],
};

export interface ToolbarActions {
  setLayer(name: keyof Layers, visible: boolean): void;
  setDetail(detail: Detail): void;
  /** The tolerance field holds something that is no tolerance. */
  complain(message: string): void;
  frame(): void;
}

export function createToolbar({ layers, detail }: Settings, actions: ToolbarActions): HTMLElement {
  const toggles = LAYER_NAMES.map((name) =>
    checkbox(...LAYER_TEXTS[name], layers[name], (visible) => actions.setLayer(name, visible)),
  );
  const frame = button('Frame', 'Fit the model in the view (F)', actions.frame);
  const toolbar = element(
    'header',
    'toolbar',
    element('div', 'toggles', ...toggles),
    element('div', 'tools', ...detailControls(detail, actions), frame),
  );
  toolbar.setAttribute('aria-label', 'Preview controls');
  return toolbar;
}

function detailControls(initial: Detail, actions: ToolbarActions): HTMLElement[] {
  let tolerance = initial.mode === 'tolerance' ? initial.tolerance : undefined;
  const field = textField('Tolerance in model units', 'automatic', String(tolerance ?? ''), (text) => {
    const value = text.trim() === '' ? undefined : Number(text);
    if (value !== undefined && !(value > 0 && Number.isFinite(value))) {
      actions.complain(`The tolerance must be a number above 0, such as 0.001, and not "${text}".`);
      return false;
    }
    tolerance = value;
    actions.setDetail({ mode: 'tolerance', tolerance });
    return true;
  });
  field.hidden = initial.mode !== 'tolerance';

  const levels = Array.from({ length: LIMITS.level + 1 }, (_, level) => [String(level), `Level ${level}`] as const);
  const choices = [['auto', 'Auto level'] as const, ['tolerance', 'Tolerance'] as const, ...levels];
  const list = dropdown('Detail', choices, initial.mode === 'level' ? String(initial.level) : initial.mode, (value) => {
    field.hidden = value !== 'tolerance';
    if (value === 'auto') actions.setDetail({ mode: 'auto' });
    else if (value === 'tolerance') actions.setDetail({ mode: 'tolerance', tolerance });
    else actions.setDetail({ mode: 'level', level: Number(value) });
  });
  return [list, field];
}
