import { Box3 } from 'three';
import { cutAcross } from '../actions';
import { element } from '../dom';
import { changeSettings, onSettingsChange, type Section, settings } from '../host';
import { offsetOf } from '../view/section';
import { flatButton, numberField, showNumber, slider, strip } from './widgets';

const STEPS = 200;

function change(part: Partial<Section>): void {
  changeSettings({ section: { ...settings().section, ...part } });
}

/** The axis, the place and the side of the section plane. */
export class SectionStrip {
  private readonly slider = slider('Move the plane', 0, STEPS, (step) => {
    const { min, size } = this.extent;
    change({ offset: this.rounded(min + (size * step) / STEPS) });
  });
  private readonly field = numberField('Place of the plane', -Infinity, (offset) => change({ offset }));
  private readonly axes = ['X', 'Y', 'Z'].map((name, axis) =>
    flatButton(
      name,
      `Cut across the ${name} axis`,
      () => cutAcross(axis),
      ({ section }) => section.axis === axis,
    ),
  );
  readonly root = strip(
    'Section',
    element('b', '', 'Section'),
    element('span', 'choices', ...this.axes),
    this.slider,
    this.field,
    flatButton('Flip', 'Keep the other side', () => change({ flipped: !settings().section.flipped })),
  );

  /** @param bounds of the visible shapes; it is read anew on each update */
  constructor(private readonly bounds = new Box3()) {
    onSettingsChange(() => this.update());
  }

  update(): void {
    const { section } = settings();
    this.root.hidden = !section.on;
    if (!section.on || this.bounds.isEmpty()) return;
    const { min, size } = this.extent;
    const offset = offsetOf(section, this.bounds);
    this.slider.valueAsNumber = Math.round((STEPS * (offset - min)) / size);
    this.slider.setAttribute('aria-valuetext', String(this.rounded(offset)));
    showNumber(this.field, section.offset, this.rounded(offsetOf({ ...section, offset: undefined }, this.bounds)));
  }

  private get extent(): { min: number; size: number } {
    const { axis } = settings().section;
    const min = this.bounds.min.getComponent(axis);
    return { min, size: this.bounds.max.getComponent(axis) - min || 1 };
  }

  /** To the decimal place that tells the slider's steps apart. */
  private rounded(offset: number): number {
    const places = Math.ceil(-Math.log10(this.extent.size / STEPS / 2));
    return Number(offset.toFixed(Math.max(0, Math.min(100, places))));
  }
}
