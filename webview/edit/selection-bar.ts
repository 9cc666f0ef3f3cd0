import { ELEMENT_KINDS, type ElementKind, type SelectionFacts } from '../../src/language/editing/selection';
import { element } from '../dom';
import { tellHost } from '../host';
import { createCard } from './card';

const CONVERSIONS: Record<ElementKind, { text: string; hint: string }> = {
  vertices: { text: 'Vertices', hint: 'Select its vertices instead' },
  edges: { text: 'Edges', hint: 'Select its edges instead; of faces, their outline' },
  faces: { text: 'Faces', hint: 'Select its faces instead' },
};

/** Names the selection, and offers what can be done with it. */
export class SelectionBar {
  private readonly title = element('span', 'title');
  private readonly note = element('span', 'note');
  private readonly field = element('input', 'number');
  private readonly sharpness = element('label', 'sharpness', 'Sharpness', this.field);
  private readonly kinds = ELEMENT_KINDS.map((kind) =>
    chip(CONVERSIONS[kind].text, CONVERSIONS[kind].hint, () =>
      tellHost({ type: 'select', change: { how: 'convert', kind } }),
    ),
  );
  private readonly loop = chip('Loop', 'Select the whole loop (L)', () =>
    tellHost({ type: 'select', change: { how: 'loop' } }),
  );
  private readonly bake = chip('Bake', 'Replace its definition with a cage block', () =>
    tellHost({ type: 'bakeSelected' }),
  );
  readonly root = createCard(
    'selection',
    this.title,
    element('div', 'actions', this.note, element('span', 'kinds', ...this.kinds), this.sharpness, this.loop, this.bake),
  );
  private written = '';

  /** @param view gets the focus back from the field */
  constructor(view: HTMLElement) {
    this.root.ariaLabel = 'Selection';
    this.title.ariaLive = 'polite';
    this.field.placeholder = 'mixed';
    this.field.spellcheck = false;
    this.field.addEventListener('blur', () => this.commit());
    this.field.addEventListener('keydown', (event) => {
      if (event.key === 'Escape') this.field.value = this.written;
      if (event.key === 'Escape' || event.key === 'Enter') view.focus();
    });
  }

  show(selection: SelectionFacts | undefined): void {
    this.root.hidden = !selection;
    const text = selection ? `${selection.title} of ${selection.shape}` : '';
    if (this.title.textContent !== text) this.title.textContent = text;
    if (!selection) return;
    const { kind, note = '', sharpness, bakeable, movable, ofCurves = false } = selection;
    this.note.textContent = note;
    this.note.hidden = note === '';
    this.kinds.forEach((button, i) => (button.ariaPressed = String(ELEMENT_KINDS[i] === kind)));
    for (const button of [...this.kinds, this.loop]) button.hidden = ofCurves;
    this.bake.hidden = !bakeable || movable;
    this.sharpness.hidden = sharpness === undefined;
    this.sharpness.title = `Of the ${kind === 'faces' ? 'outline' : kind}: 0 is smooth, and 10 is infinite (S)`;
    const isBeingEdited = document.activeElement === this.field && this.field.value !== this.written;
    if (!isBeingEdited && this.field.value !== sharpness) this.field.value = sharpness ?? '';
    this.written = sharpness ?? '';
  }

  editSharpness(): void {
    this.root.open = true;
    this.field.focus();
    this.field.select();
  }

  private commit(): void {
    const sharpness = this.field.value.trim();
    // It shows the file's value until the new one is written, since that may be refused.
    this.field.value = this.written;
    if (sharpness !== '' && sharpness !== this.written) tellHost({ type: 'sharpen', sharpness });
  }
}

function chip(text: string, hint: string, onClick: () => void): HTMLElement {
  const created = element('button', 'chip', text);
  created.title = hint;
  created.addEventListener('click', onClick);
  return created;
}
