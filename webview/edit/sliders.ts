import { snapped } from '../../src/language/editing/shift';
import type { Slider } from '../../src/scene/editing';
import { element } from '../dom';
import { createCard } from './card';
import type { Gestures } from './gestures';

/** Beyond this, the rest are left to the editor. */
const MAX_SLIDERS = 200;

/** A row for each `param`. Rows are kept while their names stay, so that the one in use keeps the focus. */
export class Sliders {
  private readonly list = element('div', 'rows');
  readonly root = createCard('sliders', 'Parameters', this.list);
  private rows: Row[] = [];

  constructor(private readonly gestures: Gestures) {}

  show(all: readonly Slider[]): void {
    const sliders = all.slice(0, MAX_SLIDERS);
    if (sliders.length !== this.rows.length || sliders.some(({ name }, i) => name !== this.rows[i].name)) {
      this.rows = sliders.map(({ name }) => new Row(name, this.gestures));
      this.list.replaceChildren(...this.rows.map(({ root }) => root));
    }
    sliders.forEach((slider, i) => this.rows[i].show(slider));
    this.root.hidden = sliders.length === 0;
  }
}

class Row {
  private readonly track = element('input', '');
  private readonly field = element('input', 'number');
  readonly root: HTMLElement;
  private slider!: Slider;
  /** The value last sent, or else the file's. */
  private value = 0;
  private isPressed = false;
  /** Set from Escape until the mouse lets the thumb go, since the browser goes on dragging it. */
  private isCancelled = false;

  constructor(
    readonly name: string,
    private readonly gestures: Gestures,
  ) {
    const { track, field } = this;
    const label = element('span', 'name', name);
    label.title = name;
    this.root = element('div', 'row', label, track, field);
    track.type = 'range';
    track.ariaLabel = name;
    field.type = 'number';
    field.ariaLabel = `Value of ${name}`;
    track.addEventListener('pointerdown', () => (this.isPressed = true));
    track.addEventListener('input', () => (this.isCancelled ? this.display() : this.slide(track.valueAsNumber)));
    for (const type of ['pointerup', 'pointercancel', 'blur']) track.addEventListener(type, () => this.release());
    track.addEventListener('keyup', () => this.isPressed || this.release());
    field.addEventListener('change', () => {
      if (Number.isFinite(field.valueAsNumber)) this.slide(field.valueAsNumber);
      this.release();
    });
  }

  show(slider: Slider): void {
    const isSame = JSON.stringify(slider) === JSON.stringify(this.slider) && slider.value === this.value;
    if (isSame || this.gestures.isHeldBy(this)) return;
    const { range, step, value } = (this.slider = slider);
    this.track.hidden = !range;
    if (range) {
      // The track counts its steps from its low end, which is therefore put on a multiple of the step.
      const [low, high] = [snapped(range.min, step), snapped(range.max, step)];
      const min = low > range.min ? snapped(low - step, step) : low;
      const max = high < range.max ? snapped(high + step, step) : high;
      Object.assign(this.track, { min, max, step, title: `${range.min} to ${range.max}` });
    }
    this.field.step = step === 1 ? '1' : 'any';
    this.value = value;
    this.display();
  }

  ended(kept: boolean): void {
    if (kept) this.slider = { ...this.slider, value: this.value };
    this.isCancelled = !kept && this.isPressed;
    this.value = this.slider.value;
    this.display();
  }

  private slide(value: number): void {
    const { min, max } = this.slider.range ?? { min: -Infinity, max: Infinity };
    this.value = Math.min(max, Math.max(min, value));
    this.display();
    this.gestures.show(this, { kind: 'slide', name: this.name, value: this.value });
  }

  private release(): void {
    this.isPressed = this.isCancelled = false;
    if (this.gestures.isHeldBy(this)) this.gestures.end(true);
    this.display();
  }

  private display(): void {
    this.track.valueAsNumber = this.value;
    this.field.value = String(Number(this.value.toPrecision(12)));
  }
}
