import type { FrameLocator, Locator, Page } from 'playwright-core';
import { PNG } from 'pngjs';
import { expect } from 'vitest';

export type Pixel = readonly [red: number, green: number, blue: number];

export const isSurface = ([r, g, b]: Pixel) => r > 70 && b >= r - 12 && b - r < 45 && Math.abs(g - r) < 25;
export const isSharpCrease = ([r, g, b]: Pixel) => r > 200 && g < 95 && b < 85;
export const isSemiSharpCrease = ([r, g, b]: Pixel) => r > 200 && g > 100 && g < 170 && b < 50;

export class Picture {
  private readonly image;

  constructor(png: Buffer) {
    this.image = PNG.sync.read(png);
  }

  /** The pixel at fractions of the width and the height. */
  at(across: number, down: number) {
    const { width, height } = this.image;
    return this.pixel(Math.floor(down * height) * width + Math.floor(across * width));
  }

  /** The share of the pixels that pass the test. */
  share(test: (pixel: Pixel, index: number) => boolean) {
    const total = this.image.width * this.image.height;
    let count = 0;
    for (let index = 0; index < total; index++) if (test(this.pixel(index), index)) count++;
    return count / total;
  }

  /** The box round the pixels that pass the test, in pixels. */
  extentOf(test: (pixel: Pixel) => boolean) {
    const { width } = this.image;
    let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
    this.share((pixel, index) => {
      if (!test(pixel)) return false;
      const [x, y] = [index % width, Math.floor(index / width)];
      [left, right, top, bottom] = [
        Math.min(left, x),
        Math.max(right, x + 1),
        Math.min(top, y),
        Math.max(bottom, y + 1),
      ];
      return true;
    });
    return { left, right, top, bottom, width: right - left, height: bottom - top };
  }

  /** How many separate runs of pixels pass the test, on a line from one pixel to another. */
  runsAlong([x, y]: number[], [endX, endY]: number[], test: (pixel: Pixel, index: number) => boolean) {
    const steps = Math.max(Math.abs(endX - x), Math.abs(endY - y));
    const passes = Array.from({ length: steps }, (_, i) => {
      const [column, row] = [x + ((endX - x) * i) / steps, y + ((endY - y) * i) / steps].map(Math.round);
      const index = row * this.image.width + column;
      return test(this.pixel(index), index);
    });
    return passes.filter((passed, i) => passed && !passes[i - 1]).length;
  }

  /** The share of the pixels that visibly differ. */
  differenceFrom(other: Picture) {
    return this.share((pixel, index) => other.pixel(index).some((value, i) => !(Math.abs(value - pixel[i]) <= 10)));
  }

  pixel(index: number): Pixel {
    const { data } = this.image;
    return [data[4 * index], data[4 * index + 1], data[4 * index + 2]];
  }
}

/** The inside of the preview's webview. */
export class Preview {
  readonly frame: FrameLocator;

  constructor(private readonly page: Page) {
    this.frame = page.frameLocator('iframe.webview').frameLocator('#active-frame');
  }

  /** Waits until the status line matches, and the final surface and its labels are drawn. */
  async settled(status: RegExp | string = 'triangles') {
    await this.frame.locator('.status', { hasText: status, hasNotText: 'refining' }).waitFor();
    await this.frame.locator('.stage[aria-busy=false]').waitFor();
  }

  async status() {
    return (await this.frame.locator('.status span').allTextContents()).join(' | ');
  }

  /** The text of the error or warning over the view, or '' if there is none. */
  async notice() {
    return (await this.frame.locator('.notice:not(.busy):visible').allInnerTexts()).join('\n');
  }

  labels() {
    return this.frame.locator('.labels > .label').evaluateAll((labels) =>
      labels.map((label) => {
        const { left, right, top, bottom } = label.getBoundingClientRect();
        return { kind: label.dataset.kind, text: label.textContent, left, right, top, bottom };
      }),
    );
  }

  async labelTexts(kind: string) {
    return (await this.labels()).filter((label) => label.kind === kind).map(({ text }) => text);
  }

  /** The legend's count for each kind of mark. */
  async legend() {
    const rows = this.frame.locator('.legend li[data-kind]');
    return Object.fromEntries(
      await rows.evaluateAll((all) =>
        all.map((row) => [row.dataset.kind, Number(row.lastChild.textContent.replace(',', ''))]),
      ),
    );
  }

  /** What is on the screen where the canvas is, without what lies over the model. */
  async picture() {
    await this.settled('');
    const style =
      '.notifications-toasts, .notices, .legend, .axes, .frame, .editing, .crosshair, .monaco-hover { visibility: hidden } canvas { outline: none !important }';
    return new Picture(await this.page.screenshot({ clip: await this.canvas.boundingBox(), style }));
  }

  async toggle(...layers: string[]) {
    await this.inMenu('Show', async (menu) => {
      for (const name of layers) await menu.getByRole('checkbox', { name }).click();
    });
    await this.settled();
  }

  /** Opens a menu of the toolbar, and closes it after use unless a command has. */
  async inMenu<Result>(name: string, use: (menu: Locator) => Promise<Result>) {
    const menu = this.frame.getByRole('group', { name, exact: true });
    await this.button(name).click();
    const result = await use(menu);
    if (await menu.isVisible()) await this.button(name).click();
    return result;
  }

  button(name: string) {
    return this.frame.getByRole('button', { name, exact: true });
  }

  /** Presses keys with the view focused. */
  async press(...keys: string[]) {
    for (const key of keys) await this.canvas.press(key);
    await this.settled('');
  }

  chooseDetail(name: string) {
    return this.choose('Detail', name);
  }

  async choose(list: string, name: string) {
    await this.frame.getByRole('combobox', { name: list }).click();
    await this.frame.getByRole('option', { name, exact: true }).click();
  }

  async orbit(across: number, down: number) {
    const { x, y, width, height } = await this.canvas.boundingBox();
    await this.page.mouse.move(x + width / 2, y + height / 2);
    await this.page.mouse.down();
    await this.page.mouse.move(x + width / 2 + across, y + height / 2 + down, { steps: 3 });
    await this.page.mouse.up();
    await this.settled();
  }

  get canvas() {
    return this.frame.locator('.stage > canvas');
  }

  /** Asserts that labels are there, and that none covers another. */
  async expectLegibleLabels(atLeast: number) {
    const labels = await this.labels();
    expect(labels.length).toBeGreaterThanOrEqual(atLeast);
    const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    expect(labels.filter((a, i) => labels.slice(0, i).some((b) => overlap(a, b)))).toEqual([]);
  }
}
