import type { FieldScale } from '../../src/scene/scene';
import { element, figure } from '../dom';
import { CONTOURS, DOT_SPACING, DOTTED_BELOW, RAMP } from '../ramp';

const TICKS = [-1, -0.5, 0, 0.5, 1];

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

  constructor() {
    this.bar.setAttribute('role', 'img');
    this.bar.setAttribute('aria-label', 'Blue and dotted below zero, white at zero, red above it');
    new ResizeObserver(() => this.paintBar()).observe(this.bar);
    this.pointAt(undefined);
  }

  show({ title, unit, limit }: FieldScale): void {
    this.limit = limit;
    this.title.replaceChildren(title, element('span', 'remark', ` (${unit})`));
    const prefixOf = (tick: number): string => (tick === -1 ? '≤ ' : tick === 1 ? '≥ ' : '');
    this.ticks.replaceChildren(...TICKS.map((tick) => element('span', '', prefixOf(tick) + figure(tick * limit, 3))));
  }

  pointAt(value: number | undefined): void {
    this.needle.hidden = value === undefined;
    this.reading.textContent = value === undefined ? '' : figure(value, 3, this.limit / 1e6);
    this.needle.style.left = `${50 + 50 * Math.max(-1, Math.min(1, (value ?? 0) / this.limit))}%`;
  }

  private paintBar(): void {
    const { clientWidth: width, clientHeight: height } = this.bar;
    Object.assign(this.bar, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    const painter = this.bar.getContext('2d')!;
    painter.scale(devicePixelRatio, devicePixelRatio);
    const gradient = painter.createLinearGradient(0, 0, width, 0);
    RAMP.forEach((colour, stop) => gradient.addColorStop(stop / (RAMP.length - 1), colour));
    painter.fillStyle = gradient;
    painter.fillRect(0, 0, width, height);
    painter.fillStyle = 'rgb(0 0 0 / 50%)';
    const placeOf = (value: number): number => Math.floor(((1 + value) / 2) * width);
    for (let line = 1 - CONTOURS; line < CONTOURS; line++) {
      if (line !== 0) painter.fillRect(placeOf(line / CONTOURS), 0, 1, height);
    }
    for (let x = 2; x < placeOf(DOTTED_BELOW); x += DOT_SPACING) {
      for (let y = 2; y < height; y += DOT_SPACING) painter.fillRect(x, y, 1.5, 1.5);
    }
  }
}
