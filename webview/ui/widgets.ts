// Controls that the toolkit lacks, made of the browser's own.
import { element } from '../dom';
import { onSettingsChange, type Settings } from '../host';

/** A button without a face of its own. With `isOn`, it stays pressed while that holds. */
export function flatButton(
  text: string,
  hint: string,
  onClick: () => void,
  isOn?: (settings: Settings) => boolean,
): HTMLButtonElement {
  const created = element('button', 'flat', text);
  created.title = hint;
  created.addEventListener('click', onClick);
  if (isOn) onSettingsChange((settings) => created.setAttribute('aria-pressed', String(isOn(settings))));
  return created;
}

/** Shows the key that does what the control does. */
export function withKey<Control extends HTMLElement>(control: Control, key: string | undefined): Control {
  if (key === undefined) return control;
  const cap = element('kbd', '', key);
  cap.setAttribute('aria-hidden', 'true');
  control.setAttribute('aria-keyshortcuts', key);
  control.append(cap);
  return control;
}

/** A button and the sheet of controls that it opens. Escape or a click elsewhere closes that. */
export function menu(text: string, hint: string, ...content: HTMLElement[]): HTMLElement {
  const sheet = element('div', 'sheet', ...content);
  sheet.popover = 'auto';
  sheet.setAttribute('role', 'group');
  sheet.setAttribute('aria-label', text);
  const opener = element('button', 'flat opener', text);
  opener.title = hint;
  opener.popoverTargetElement = sheet;
  sheet.addEventListener('beforetoggle', () => {
    const { left, bottom } = opener.getBoundingClientRect();
    sheet.style.setProperty('--left', `${left}px`);
    sheet.style.setProperty('--top', `${bottom + 3}px`);
  });
  const root = element('div', 'menu', opener, sheet);
  root.addEventListener('keydown', (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    sheet.togglePopover(true);
    const stops = [...sheet.querySelectorAll<HTMLElement>('button, [role=checkbox]')];
    const current = stops.indexOf(document.activeElement as HTMLElement);
    stops.at((current < 0 && step < 0 ? -1 : current + step) % stops.length)?.focus();
  });
  root.addEventListener('focusout', ({ relatedTarget }) => {
    if (relatedTarget && !root.contains(relatedTarget as Node)) sheet.togglePopover(false);
  });
  return root;
}

export function slider(name: string, min: number, max: number, onInput: (value: number) => void): HTMLInputElement {
  const created = Object.assign(element('input', ''), { type: 'range', min, max, title: name });
  created.setAttribute('aria-label', name);
  created.addEventListener('input', () => onInput(created.valueAsNumber));
  return created;
}

/**
 * A field for a number, which may be left empty for the automatic one. What it cannot use, it explains and keeps.
 * @param above the number must be greater than this
 */
export function numberField(
  name: string,
  above: number,
  onCommit: (value: number | undefined) => void,
): HTMLInputElement {
  const created = Object.assign(element('input', 'number'), { inputMode: 'decimal', title: name, spellcheck: false });
  created.setAttribute('aria-label', name);
  created.addEventListener('input', () => created.setCustomValidity(''));
  created.addEventListener('change', () => {
    const value = created.value.trim() === '' ? undefined : Number(created.value.replace('−', '-'));
    if (value === undefined || (value > above && Number.isFinite(value))) return onCommit(value);
    created.setCustomValidity(`Enter a number${above > -Infinity ? ` above ${above}` : ''}, or nothing.`);
    created.reportValidity();
  });
  return created;
}

/** Leaves alone what the user is typing. */
export function showNumber(field: HTMLInputElement, chosen: number | undefined, automatic: number): void {
  field.placeholder = automatic !== 0 && Math.abs(automatic) < 1e-4 ? automatic.toExponential() : String(automatic);
  if (document.activeElement === field && document.hasFocus()) return;
  field.value = String(chosen ?? '');
  field.setCustomValidity('');
}

/** A row of a tool's controls under the view. */
export function strip(name: string, ...content: (Node | string)[]): HTMLElement {
  const created = element('section', 'strip', ...content);
  created.setAttribute('aria-label', name);
  created.hidden = true;
  return created;
}
