import type { FieldScale } from '../../src/scene/scene';
import { element, figure } from '../dom';
import { CONTOURS, DOT_SPACING, DOTTED_BELOW, RAMP } from '../ramp';

const TICKS = [0, 0.25, 0.5, 0.75, 1];

/** The key to any field's colours, contour lines and dots, with a pointer for one value. */
export class ColourScale {
  private readonly title = element('span', 'title');
  private readonly reading = element('output', '');
  private readonly bar = element('canvas', '');
  private readonly needle = element('span', 'needle');
  private readonly ticks = element('div', 'ticks');
  readonly root = element(
    'div',
    'scale',
    element('div', 'heading', this.title, this.reading),
    element('div', 'bar', this.bar, this.needle),
    this.ticks,
  );
  private limit = 1;
  /** Where the bar starts, in units of the limit. */
  private low = -1;

  constructor() {
    this.bar.setAttribute('role', 'img');
    new ResizeObserver(() => this.paintBar()).observe(this.bar);
    this.pointAt(undefined);
  }

  show({ title, unit, limit, signed }: FieldScale): void {
    this.limit = limit;
    if (signed !== this.low < 0) {
      this.low = signed ? -1 : 0;
      this.paintBar();
    }
    this.bar.setAttribute(
      'aria-label',
      `${signed ? 'Blue and dotted below zero, white' : 'White'} at zero, red above it`,
    );
    this.title.replaceChildren(title, element('span', 'remark', ` (${unit})`));
    const prefixOf = (tick: number): string => (tick === -1 ? '≤ ' : tick === 1 ? '≥ ' : '');
    const ticks = TICKS.map((share) => this.low + share * (1 - this.low));
    this.ticks.replaceChildren(...ticks.map((tick) => element('span', '', prefixOf(tick) + figure(tick * limit, 3))));
  }

  pointAt(value: number | undefined): void {
    this.needle.hidden = value === undefined;
    this.reading.textContent = value === undefined ? '' : figure(value, 3, this.limit / 1e6);
    this.needle.style.left = `${100 * Math.max(0, Math.min(1, this.shareOf((value ?? 0) / this.limit)))}%`;
  }

  /** How far along the bar a value lies, which is given in units of the limit. */
  private shareOf(value: number): number {
    return (value - this.low) / (1 - this.low);
  }

  private paintBar(): void {
    const { clientWidth: width, clientHeight: height } = this.bar;
    Object.assign(this.bar, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    const painter = this.bar.getContext('2d')!;
    painter.scale(devicePixelRatio, devicePixelRatio);
    const gradient = painter.createLinearGradient(this.shareOf(-1) * width, 0, width, 0);
    RAMP.forEach((colour, stop) => gradient.addColorStop(stop / (RAMP.length - 1), colour));
    painter.fillStyle = gradient;
    painter.fillRect(0, 0, width, height);
    painter.fillStyle = 'rgb(0 0 0 / 50%)';
    const placeOf = (value: number): number => Math.floor(this.shareOf(value) * width);
    for (let line = 1 - CONTOURS; line < CONTOURS; line++) {
      if (line !== 0) painter.fillRect(placeOf(line / CONTOURS), 0, 1, height);
    }
    for (let x = 2; x < placeOf(DOTTED_BELOW); x += DOT_SPACING) {
      for (let y = 2; y < height; y += DOT_SPACING) painter.fillRect(x, y, 1.5, 1.5);
    }
  }
}
