// The only module that knows the toolkit, which is archived upstream and may have to be replaced.
import {
  type Checkbox,
  type Dropdown,
  provideVSCodeDesignSystem,
  type TextField,
  vsCodeButton,
  vsCodeCheckbox,
  vsCodeDropdown,
  vsCodeOption,
  vsCodeTextField,
} from '@vscode/webview-ui-toolkit';

provideVSCodeDesignSystem().register(
  vsCodeButton(),
  vsCodeCheckbox(),
  vsCodeDropdown(),
  vsCodeOption(),
  vsCodeTextField(),
);

function control<Type extends HTMLElement>(kind: string, attributes: Record<string, string>, text = ''): Type {
  const created = document.createElement(`vscode-${kind}`) as Type;
  for (const [name, value] of Object.entries(attributes)) created.setAttribute(name, value);
  created.textContent = text;
  return created;
}

export function button(text: string, hint: string, onClick: () => void): HTMLElement {
  const created = control('button', { appearance: 'secondary', title: hint }, text);
  created.addEventListener('click', onClick);
  return created;
}

export function checkbox(
  text: string,
  hint: string,
  checked: boolean,
  onChange: (checked: boolean) => void,
): HTMLElement & { checked: boolean } {
  const created = control<Checkbox>(
    'checkbox',
    { title: hint, 'aria-label': text, ...(checked && { checked: '' }) },
    text,
  );
  created.addEventListener('change', () => onChange(created.checked));
  return created;
}

/** @param choices values and their texts */
export function dropdown(
  name: string,
  choices: readonly (readonly [string, string])[],
  chosen: string,
  onChange: (value: string) => void,
): HTMLElement & { value: string } {
  const created = control<Dropdown>('dropdown', { 'aria-label': name, title: name, position: 'below' });
  for (const [value, text] of choices) {
    created.append(control('option', { value, ...(value === chosen && { selected: '' }) }, text));
  }
  created.addEventListener('change', () => onChange(created.value));
  return created;
}

/** @param onCommit returns whether it could use the text */
export function textField(
  name: string,
  placeholder: string,
  text: string,
  onCommit: (text: string) => boolean,
): HTMLElement {
  const created = control<TextField>('text-field', {
    'aria-label': name,
    title: name,
    placeholder,
    value: text,
    size: '9',
  });
  created.addEventListener('change', () => created.setAttribute('aria-invalid', String(!onCommit(created.value))));
  return created;
}
