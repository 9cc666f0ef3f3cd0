import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sheet } from '../scene/support';
import { BOX } from './support/models';
import { isSurface, Picture, type Preview } from './support/preview';
import { openWorkbench } from './support/workbench';

/** A box of 4 by 3 by 1.5 with flat sides, whose top has the unit square for its UVs. */
const BLOCK = `cage block {
  scheme bilinear
  ${[...'abcdefgh'].map((name, i) => `vertex ${name} (${i & 1 ? 2 : -2}, ${i & 2 ? 1.5 : -1.5}, ${i & 4 ? 1.5 : 0})`).join('\n  ')}
  ${[...'pqrs'].map((name, i) => `uv ${name} (${i & 1}, ${i >> 1})`).join('\n  ')}
  ${['acdb', 'efhg', 'abfe', 'bdhf', 'dcgh', 'caeg'].map(([i, j, k, l]) => `face ${i}/p ${j}/q ${k}/s ${l}/r`).join('\n  ')}
}
`;

/** Inside, z = x²/8 + y²/4 about its middle, where the mean curvature is -3/8 and the Gaussian 1/8. */
const BOWL = sheet(8, (i, j) => ((i - 4) ** 2 + 2 * (j - 4) ** 2) / 8);
const BALL = BOX.replace('box', 'ball')
  .replace(/^ {2}(crease|corner).*\n/gm, '')
  .replaceAll('1.2', '2');
const SHAPES = `${BLOCK}${BALL}${BOWL}show block\n`;

const isCap = ([r, g, b]) => r > 150 && r - b > 60 && g - b > 35;
const isWhite = (pixel) => Math.min(...pixel) > 170;
const isDark = (pixel) => Math.max(...pixel) < 128;
const isRed = ([r, , b]) => r - b > 70;
const isBlue = ([r, , b]) => b - r > 60;

async function open(settings = {}) {
  const workbench = await openWorkbench({
    files: { 'shapes.cage': SHAPES },
    settings: { 'cage.preview.triangleBudget': 20_000, ...settings },
  });
  await workbench.page.setViewportSize({ width: 1200, height: 560 });
  const preview = await workbench.openPreview();
  await preview.toggle('Cage', 'Valences', 'Creases', 'Grid');
  return { workbench, preview };
}

const outlineOf = async (preview: Preview) => (await preview.picture()).extentOf(isSurface);
const stripOf = (preview: Preview, name: string) => preview.frame.getByRole('region', { name });
const textOf = async (locator) => (await locator.innerText()).replace(/\s+/g, ' ');

async function aspectOf(preview: Preview) {
  const { width, height } = await outlineOf(preview);
  return width / height;
}

async function showOnly(preview: Preview, name: string) {
  await preview.inMenu('Shapes', async (menu) => {
    for (const other of ['block', 'ball', 'sheet']) {
      const box = menu.getByRole('checkbox', { name: other });
      if ((await box.isChecked()) !== (other === name)) await box.click();
    }
  });
  await preview.settled(new RegExp(`^${name}[a-z]`));
}

async function enter(preview: Preview, field: string, text: string) {
  const input = preview.frame.getByRole('textbox', { name: field });
  await input.fill(text);
  await input.press('Enter');
}

test('views, the section plane and measuring give the sizes of a block', async () => {
  const { workbench, preview } = await open();
  const { keyboard } = workbench.page;

  await preview.inMenu('View', async (menu) => {
    await menu.getByRole('checkbox', { name: 'Orthographic' }).click();
    await menu.getByRole('button', { name: 'Top' }).click();
  });
  expect(await aspectOf(preview)).toBeCloseTo(4 / 3, 1);
  await preview.press('3');
  expect(await aspectOf(preview)).toBeCloseTo(3 / 1.5, 1);
  await workbench.configure({ 'cage.preview.upAxis': 'y' });
  await expect.poll(() => preview.frame.locator('.axes text').count()).toBe(3);
  await preview.press('1');
  expect(await aspectOf(preview)).toBeCloseTo(4 / 3, 1);
  await preview.inMenu('View', (menu) => menu.getByRole('button', { name: 'Z', exact: true }).click());
  await preview.press('1');
  expect(await aspectOf(preview)).toBeCloseTo(4 / 1.5, 1);

  // The plane first faces the eye, so all that is seen is its cap.
  await preview.button('Section').click();
  const cut = await preview.picture();
  expect(cut.share(isSurface)).toBeLessThan(0.005);
  const whole = cut.extentOf(isCap);
  expect(whole.width / whole.height).toBeCloseTo(4 / 1.5, 1);
  const keptShare = async () => (await outlineOf(preview)).width / whole.width;
  await stripOf(preview, 'Section').getByRole('button', { name: 'X' }).click();
  expect(await keptShare()).toBeCloseTo(0.5, 1);
  await enter(preview, 'Place of the plane', '1');
  const oneSide = await keptShare();
  await preview.button('Flip').click();
  expect([oneSide, await keptShare()].sort()).toEqual([expect.closeTo(0.25, 1), expect.closeTo(0.75, 1)]);
  await preview.frame.getByRole('slider', { name: 'Move the plane' }).press('PageDown');
  expect(await preview.frame.getByRole('textbox', { name: 'Place of the plane' }).inputValue()).toBe('0.6');

  await preview.button('Measure').click();
  const reading = () => textOf(stripOf(preview, 'Measurements'));
  await expect.poll(reading).toContain('block Area 45 Volume 18');
  // Clicks near the outline of the cut land on it.
  await stripOf(preview, 'Section').getByRole('button', { name: 'Y' }).click();
  const face = (await preview.picture()).extentOf(isCap);
  const click = (x: number, y: number) => preview.canvas.click({ position: { x, y } });
  await click(face.left + 60, face.top + 4);
  await click(face.left + 60, face.bottom - 4);
  expect(await reading()).toContain('Distance 1.5 Δx 0 Δy 0 Δz −1.5');

  // And those near a vertex of the cage on that.
  await preview.press('x', 'c');
  const front = await outlineOf(preview);
  await click(front.left + 4, front.bottom - 3);
  await click(front.right - 3, front.top + 4);
  expect(await reading()).toContain('Distance 4.272 Δx 4 Δy 0 Δz 1.5');
  expect(await preview.frame.locator('.ruler .length').innerText()).toBe('4.272');

  // A step of the view to the side is 24 pixels.
  await preview.press('c', 'Space', ...Array(4).fill('Shift+ArrowLeft'), 'Space');
  expect(Number(/Distance (\S+)/.exec(await reading())![1])).toBeCloseTo((96 * 4) / front.width, 1);
  await workbench.replace('vertex h (2, 1.5, 1.5)', 'vertex h (2, 1.5, 2.5)');
  await expect.poll(reading).toMatch(/Click two points.*Volume 21$/);

  // F frames the selected vertex, which the block then lies to one side of; A frames everything again.
  await preview.press('m', 'c', 'Escape', 'a');
  await preview.frame.locator('.selection').waitFor({ state: 'hidden' });
  const all = await outlineOf(preview);
  await click(all.left + 2, all.bottom - 2);
  await preview.frame.locator('.selection:visible').waitFor();
  await keyboard.press('f');
  const { width, height } = await preview.canvas.boundingBox();
  const { left, bottom } = await outlineOf(preview);
  expect(Math.hypot(left - width / 2, bottom - height / 2)).toBeLessThan(25);
  await preview.press('Escape', 'a');
  await expect.poll(() => outlineOf(preview)).toEqual(all);
  expect(workbench.faults).toEqual([]);
});

test('each shading and kind of line shows what the surface has, also in a saved picture', async () => {
  const { workbench, preview } = await open();
  await preview.chooseDetail('Level 3');
  await preview.settled('level 3');
  await preview.press('o', '5');
  const runsAcross = async (test) => {
    const picture = await preview.picture();
    const { left, right, top } = picture.extentOf(isSurface);
    return picture.runsAlong([left + 4, top + 9], [right - 4, top + 9], test);
  };
  const plain = (await preview.picture()).at(0.51, 0.51);
  const isDarker = ([r]) => r < plain[0] - 20;
  await preview.press('w');
  await expect.poll(() => runsAcross(isDarker)).toBe(7);
  await preview.press('w');

  await preview.choose('Shading', 'UV checker');
  await expect.poll(() => runsAcross(([r, , b]) => b < 150 || r < 120)).toBe(8);
  await preview.frame.getByRole('slider', { name: /Squares/ }).press('Home');
  expect(await runsAcross(([r, , b]) => b < 150 || r < 120)).toBe(1);
  expect(await textOf(stripOf(preview, 'UV checker'))).not.toContain('no UVs');
  await showOnly(preview, 'ball');
  expect(await textOf(stripOf(preview, 'UV checker'))).toContain('"ball" has no UVs');

  // From its top to its bottom, a ball mirrors the whole sky twice.
  await preview.press('1');
  await preview.choose('Shading', 'Zebra');
  await preview.frame.getByRole('slider', { name: 'Number of stripes' }).press('Home');
  const stripes = async () => {
    const picture = await preview.picture();
    const { left, right, top, bottom } = picture.extentOf(isWhite);
    const [x, y] = [(left + right) / 2, (top + bottom) / 2];
    return [picture.runsAlong([x, top], [x, bottom], isDark), picture.runsAlong([left, y], [right, y], isDark)];
  };
  const [down, across] = await stripes();
  expect(down + across).toBeGreaterThanOrEqual(3);
  expect(Math.min(down, across)).toBe(0);
  await preview.button('Turn 90°').click();
  expect(await stripes()).toEqual([across, down]);

  await preview.choose('Shading', 'Clay');
  await showOnly(preview, 'sheet');
  await preview.press('5');
  const bare = await preview.picture();
  const { left, right, top, height } = bare.extentOf(isSurface);
  const isLine = ([r], index) => r < 0.8 * bare.pixel(index)[0];
  await preview.toggle('Patch borders');
  const row = top + (height * 7) / 16;
  await expect.poll(async () => (await preview.picture()).runsAlong([left + 4, row], [right - 4, row], isLine)).toBe(7);
  await preview.press('b');

  const scale = stripOf(preview, 'Colour scale');
  const valueInMiddle = async (title: string) => {
    await preview.choose('Shading', title);
    await scale.getByText(title).waitFor();
    await preview.settled();
    await preview.canvas.hover();
    return Number((await scale.locator('output').innerText()).replace('−', '-'));
  };
  expect(await valueInMiddle('Mean curvature')).toBeCloseTo(-3 / 8, 2);
  expect(isBlue((await preview.picture()).at(0.5, 0.5))).toBe(true);
  expect(await valueInMiddle('Gaussian curvature')).toBeCloseTo(1 / 8, 2);
  const red = (await preview.picture()).share(isRed);
  expect(red).toBeGreaterThan(0.02);

  await workbench.run('Cage: Save Preview as PNG');
  await workbench.answerWithFile('Save as PNG', 'bowl.png');
  await workbench.notification(/Saved bowl.png/);
  const saved = new Picture(readFileSync(join(workbench.folder, 'bowl.png')));
  expect(saved.at(0.5, 0.43).map((value) => value > 140)).toEqual([true, false, false]);
  // Only the scale under the model has any blue.
  expect(saved.extentOf(isBlue).top).toBeGreaterThan((await preview.canvas.boundingBox()).height);
  await workbench.run('Notifications: Clear All Notifications');
  await preview.inMenu('View', (menu) => menu.getByRole('button', { name: 'Save as PNG' }).click());
  await workbench.answerWithFile('Save as PNG', 'again.png');
  await expect.poll(() => existsSync(join(workbench.folder, 'again.png'))).toBe(true);

  await enter(preview, 'Limit of the scale', '-1');
  expect(await scale.locator('input:invalid').count()).toBe(1);
  await enter(preview, 'Limit of the scale', '20');
  expect(await scale.locator('.ticks span').allTextContents()).toEqual(['≤ −20', '−10', '0', '10', '≥ 20']);
  expect((await preview.picture()).share(isRed)).toBeLessThan(red / 100);
  expect(workbench.faults).toEqual([]);
});

test('the controls work by keyboard in a narrow panel, and outlive a reload and the loss of WebGL', async () => {
  const { workbench, preview } = await open({ 'workbench.colorTheme': 'Default High Contrast' });
  const { page } = workbench;
  await page.setViewportSize({ width: 850, height: 640 });
  const type = async (keys: string) => {
    for (const key of keys.split(' ')) await page.keyboard.press(key);
  };
  await preview.frame.getByRole('combobox', { name: 'Shading' }).focus();
  await type('Enter ArrowDown ArrowDown Enter');
  // Under Shapes, hide the block and show the ball.
  await type('Tab Tab Tab ArrowDown Space ArrowDown Space Escape');
  await type('Tab Tab Enter Tab Enter Tab Tab o b 3');
  await preview.settled(/^ballcatmull/);
  await expect.poll(() => textOf(stripOf(preview, 'Measurements'))).toMatch(/ball Area \d/);
  await stripOf(preview, 'Colour scale').getByText('Mean curvature').waitFor();
  const before = await preview.picture();
  expect(before.share(isCap)).toBeGreaterThan(0.01);

  const panel = await page.locator('iframe.webview').boundingBox();
  expect(panel.width).toBeLessThan(320);
  await preview.inMenu('View', async () => {
    for (const control of await preview.frame.locator(':is(button, input, [role=combobox], .sheet):visible').all()) {
      const { x, width } = await control.boundingBox();
      expect(Math.min(x - panel.x, panel.x + panel.width - x - width)).toBeGreaterThanOrEqual(0);
    }
  });
  const expectAsBefore = async () => {
    await preview.settled(/^ballcatmull/);
    await expect.poll(async () => (await preview.picture()).differenceFrom(before)).toBeLessThan(0.001);
    expect(await preview.notice()).toBe('');
  };

  // A driver's reset and a browser without WebGL are played by the page.
  await page.addInitScript(() => {
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      return kind.startsWith('webgl') && localStorage.noWebGl ? null : getContext.call(this, kind, ...rest);
    };
  });
  await workbench.reload();
  await expectAsBefore();

  const loseContext = async () => {
    await preview.canvas.evaluate((canvas) => {
      canvas.loser = canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
      canvas.loser.loseContext();
    });
    await expect.poll(() => preview.notice()).toMatch(/context was lost/);
  };
  await loseContext();
  await preview.canvas.evaluate((canvas) => canvas.loser.restoreContext());
  await expect.poll(() => preview.notice()).toBe('');
  await expectAsBefore();
  expect(workbench.faults.filter((fault) => !/Context (Lost|Restored)/.test(fault))).toEqual([]);

  await loseContext();
  await preview.canvas.evaluate(() => (localStorage.noWebGl = 'yes'));
  await preview.button('Try again').click();
  await preview.frame.getByText('needs WebGL 2').waitFor();
  await preview.frame.locator('.status', { hasText: 'ball' }).evaluate(() => delete localStorage.noWebGl);
  await preview.button('Try again').click();
  await expectAsBefore();
});
