import { join } from 'node:path';
import { expect, inject, onTestFinished, test } from 'vitest';
import { installExtension, startServer } from '../../scripts/vscode-server.mjs';
import { BOX, cubeObj, SLOW } from './support/models';
import { isSharpCrease, isSurface } from './support/preview';
import { openWorkbench } from './support/workbench';

test('the camera and the last good surface stay through edits and errors', async () => {
  const workbench = await openWorkbench({ files: { 'box.cage': BOX } });
  const preview = await workbench.openPreview();
  const framed = await preview.picture();
  await preview.orbit(70, 25);
  const turned = await preview.picture();
  expect(turned.differenceFrom(framed)).toBeGreaterThan(0.03);

  await workbench.replace('(1, 1, 1.2)', '(1, 1, 3)');
  await expect.poll(async () => (await preview.picture()).differenceFrom(turned)).toBeGreaterThan(0.02);
  await workbench.replace('(1, 1, 3)', '(1, 1, 1.2)');
  await expect.poll(async () => (await preview.picture()).differenceFrom(turned)).toBeLessThan(0.001);

  await workbench.replace('face e f g h', 'face e f g <b>h');
  await expect.poll(() => preview.notice()).toMatch(/^Line 11: .*Showing the last good surface/);
  expect((await preview.picture()).differenceFrom(turned)).toBeLessThan(0.001);
  await workbench.page.keyboard.press('ControlOrMeta+Home');
  await preview.frame.getByRole('button', { name: 'Line 11' }).click();
  await workbench.page.locator('.statusbar', { hasText: 'Ln 11, Col 1' }).waitFor();

  await workbench.replace('<b>h', 'h');
  await workbench.page.keyboard.press('ControlOrMeta+End');
  await workbench.paste('let lost = import("<img src=x>.obj")\nshow box\n');
  await expect.poll(() => preview.notice()).toContain('<img src=x>.obj');
  expect(await preview.frame.locator('img').count()).toBe(0);
  expect(workbench.faults).toEqual([]);
});

test('every one of many shapes is drawn', async () => {
  const text = 'show [translate(box(), (0, 0, 2 * k)) for k in range(12)]\n';
  const workbench = await openWorkbench({ files: { 'tower.cage': text } });
  const preview = await workbench.openPreview();
  await preview.toggle('Cage', 'Valences', 'Grid');
  await preview.press('1');
  const picture = await preview.picture();
  const { left, right, top, bottom } = picture.extentOf(isSurface);
  const middle = (left + right) / 2;
  expect(picture.runsAlong([middle, top], [middle, bottom], ([r]) => r > 50)).toBe(12);
});

test('toggles, the level control and themes', async () => {
  const workbench = await openWorkbench({ files: { 'box.cage': BOX } });
  await workbench.page.getByRole('button', { name: /Open Preview to the Side/ }).waitFor();
  await workbench.focusEditor();
  await workbench.page.keyboard.press('ControlOrMeta+k');
  await workbench.page.keyboard.press('v');
  const preview = await workbench.preview();

  await preview.chooseDetail('Level 2');
  await preview.settled('level 2');
  expect(await preview.status()).toBe('box | catmull_clark | 6 faces | level 2 | 192 triangles');
  await preview.chooseDetail('Level 10');
  await expect.poll(() => preview.notice()).toMatch(/Level 10 would make 12,582,912 triangles.*at most 8,000,000/);

  await preview.chooseDetail('Tolerance');
  await preview.frame.locator('vscode-text-field input').fill('0.004');
  await workbench.page.keyboard.press('Enter');
  await preview.settled('tolerance 0.004');
  expect(Number(/error at most (\S+)/.exec(await preview.status())![1])).toBeLessThanOrEqual(0.004);
  expect(await preview.notice()).toBe('');

  await preview.toggle('Creases');
  expect((await preview.picture()).share(isSharpCrease)).toBeLessThan(0.0001);
  expect(new Set((await preview.labels()).map(({ kind }) => kind))).toEqual(new Set(['lowValence']));
  await preview.toggle('Surface');
  expect((await preview.picture()).share(isSurface)).toBeLessThan(0.02);
  expect(await preview.labelTexts('lowValence')).toHaveLength(8);
  await preview.toggle('Labels');
  expect(await preview.labels()).toEqual([]);

  const dark = await preview.picture();
  await workbench.chooseTheme('Light Modern');
  await expect.poll(async () => (await preview.picture()).at(0.03, 0.03)).toEqual([255, 255, 255]);
  const isDarkBlue = ([r, g, b]) => b - r > 70 && g < 170 && b > 170 && r < 120;
  expect((await preview.picture()).share(isDarkBlue)).toBeGreaterThan(0.0005);
  expect(Math.max(...dark.at(0.03, 0.03))).toBeLessThan(50);
  expect(workbench.faults).toEqual([]);
});

test('a reload with no text editor brings back the preview, its camera and its settings', async () => {
  const workbench = await openWorkbench({ files: { 'box.cage': BOX } });
  const preview = await workbench.openPreview();
  await workbench.focusEditor();
  await workbench.run('View: Close Editor');
  await workbench.page.locator('.editor-instance .monaco-editor').waitFor({ state: 'hidden' });
  await preview.orbit(-90, 30);
  await preview.toggle('Cage');
  await preview.chooseDetail('Level 3');
  await preview.settled('level 3');
  const before = await preview.picture();

  await workbench.reload();
  await preview.settled('level 3');
  expect(await workbench.page.locator('.editor-instance .monaco-editor').count()).toBe(0);
  expect(await preview.inMenu('Show', (menu) => menu.getByRole('checkbox', { name: 'Cage' }).isChecked())).toBe(false);
  expect((await preview.picture()).differenceFrom(before)).toBeLessThan(0.001);
});

test('without updates while typing, the preview follows saves and imported files', async () => {
  const workbench = await openWorkbench({
    files: { 'scan.cage': 'let scan = import("cube.obj")\n', 'cube.obj': cubeObj() },
    settings: { 'cage.preview.updateWhileTyping': false },
  });
  const preview = await workbench.openPreview();
  const large = (await preview.picture()).share(isSurface);

  await workbench.replace('let scan', 'let renamed');
  workbench.write('cube.obj', cubeObj(0.5));
  await expect.poll(async () => (await preview.picture()).share(isSurface)).toBeLessThan(0.5 * large);
  expect(await preview.status()).toMatch(/^scan /);
  await workbench.save('scan.cage');
  await preview.settled(/^renamed/);
});

/** EDITS=500 makes it a long run. */
const EDITS = Number(process.env.EDITS ?? 200);

test(`GPU buffers stay flat over ${EDITS} edits`, async () => {
  const workbench = await openWorkbench({
    files: { 'box.cage': BOX },
    settings: { 'cage.preview.triangleBudget': 1000 },
  });
  await workbench.page.setViewportSize({ width: 1000, height: 420 });
  const preview = await workbench.openPreview();
  await preview.toggle('Grid', 'Wireframe', 'Patch borders');
  await preview.choose('Shading', 'Mean curvature');
  await preview.frame.locator('.scale').waitFor();
  await preview.press('x');
  await preview.canvas.evaluate((canvas) => {
    const gl = canvas.getContext('webgl2');
    const counts = (window.counts = { created: 0, deleted: 0, scenes: 0 });
    const [create, remove] = [gl.createBuffer.bind(gl), gl.deleteBuffer.bind(gl)];
    gl.createBuffer = () => (counts.created++, create());
    gl.deleteBuffer = (buffer) => (counts.deleted++, remove(buffer));
    window.addEventListener('message', ({ data }) => data.type === 'scene' && (counts.scenes++, window.onScene?.()));
  });
  const { keyboard } = workbench.page;
  const inside = await (await preview.canvas.elementHandle()).ownerFrame();
  const typeAndWait = async (key) => {
    const scenes = await inside.evaluate(() => window.counts.scenes);
    await keyboard.press(key);
    await inside.evaluate(
      (seen) => window.counts.scenes > seen || new Promise((resolve) => (window.onScene = resolve)),
      scenes,
    );
  };
  const editOften = async (times) => {
    for (let i = 0; i < times; i++) await typeAndWait(i % 2 ? 'Backspace' : String(1 + (i % 9)));
  };

  // Moves patch buffers; a crease that comes and goes replaces them.
  await workbench.replace('(1, 1, 1.2', '(1, 1, 1.2');
  await editOften(2 * Math.ceil(0.3 * EDITS));
  await workbench.replace('crease a b c d a', '#crease a b c d a');
  await keyboard.press('Home');
  await expect.poll(() => preview.legend()).not.toHaveProperty('sharp');
  for (let i = 0; i <= 2 * Math.ceil(0.2 * EDITS); i++)
    await typeAndWait(i % 2 ? '#' : i === 0 ? 'Delete' : 'Backspace');
  await expect.poll(() => preview.legend()).toHaveProperty('sharp');
  await preview.settled();

  const { created, deleted, scenes } = await inside.evaluate(() => window.counts);
  expect(scenes).toBeGreaterThanOrEqual(EDITS);
  expect(created).toBeGreaterThan(0);
  expect(created - deleted).toBe(0);
  expect(workbench.faults).toEqual([]);
});

test('slow work shows progress, and ends when cancelled or superseded', async () => {
  const workbench = await openWorkbench({ files: { 'slow.cage': BOX } });
  const preview = await workbench.openPreview();
  const busy = preview.frame.locator('.notice.busy');
  await workbench.focusEditor();
  await workbench.page.keyboard.press('ControlOrMeta+End');
  await workbench.paste(SLOW);
  await busy.getByRole('button', { name: 'Cancel' }).click();
  await expect.poll(() => preview.notice()).toMatch(/^Cancelled/);
  await busy.waitFor({ state: 'hidden' });

  await workbench.replace('show box', 'show  box');
  await busy.waitFor();
  await workbench.page.keyboard.press('ControlOrMeta+a');
  await workbench.paste(BOX.replace('cage box', 'cage quick'));
  await preview.settled(/^quick/);
  expect(await preview.notice()).toBe('');

  await workbench.paste('let dense = subdivide(quick, 5)');
  await preview.settled(/^dense/);
  await workbench.run('Cage: Fit: Interpolate Vertices');
  await workbench.pick('fair');
  const notification = workbench.page.locator('.notification-list-item', { hasText: /Interpolate Vertices.*%/ });
  await notification.getByRole('button', { name: 'Cancel' }).click();
  await workbench.replace('quick, 5', 'quick, 1');
  await preview.settled(/^densecatmull_clark24 faces/);
  expect(await workbench.save('slow.cage')).not.toContain('interpolate');
});

test('an untrusted workspace imports only its own files', async () => {
  const { scratch, vsix } = inject('run');
  const profile = join(scratch, 'wary-profile');
  installExtension(profile, vsix);
  const server = await startServer(profile, { askForTrust: true });
  onTestFinished(server.stop);
  const text = 'let inside = import("cube.obj")\nlet outside = import("../cube.obj")\nshow inside\n';
  const workbench = await openWorkbench({
    alone: { server },
    files: { 'scan.cage': text, 'cube.obj': cubeObj(), '../cube.obj': cubeObj() },
  });
  await workbench.page.getByRole('button', { name: /No, I don't trust/ }).click();
  const preview = await workbench.openPreview();
  expect(await preview.status()).toMatch(/^inside /);
  expect(await preview.notice()).toMatch(/^Line 2: .*outside the workspace/);
});
