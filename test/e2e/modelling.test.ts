import { expect, test } from 'vitest';
import { isSurface } from './support/preview';
import { openWorkbench } from './support/workbench';

test('from the walkthrough to a new model, and on to the tutorial', async () => {
  const workbench = await openWorkbench({ alone: {} });
  workbench.write('model.cage', '# Mine\n');
  const { page } = workbench;
  const step = (title) => page.locator('.getting-started-step', { hasText: title });
  const backToWalkthrough = () => page.getByRole('tab', { name: /Walkthrough|Welcome/ }).click();

  const openWalkthrough = async () => {
    await workbench.run('Welcome: Open Walkthrough...');
    await workbench.pick('Getting Started with Cage Studio');
  };
  const gallery = page.getByAltText(/A mug, chess pieces/);
  await openWalkthrough();
  // While it starts, VS Code may show its own walkthrough in place of the one that was picked.
  await gallery.waitFor({ timeout: 8000 }).catch(openWalkthrough);
  await expect.poll(() => gallery.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  await step('Start a model').getByText('New File').click();
  await workbench.pick('Box');
  const name = page.locator('.quick-input-box input');
  await expect.poll(() => name.inputValue()).toBe('model-2.cage');
  await page.keyboard.type('model');
  await page.locator('.quick-input-message', { hasText: "'model.cage' exists already." }).waitFor();
  await name.fill('tray');
  await page.locator('.quick-input-message', { hasText: 'The name of the file' }).waitFor();
  await page.keyboard.press('Enter');

  const preview = await workbench.preview();
  await preview.settled(/^tray.*14 faces/);
  const tray = await preview.picture();
  expect(tray.share(isSurface)).toBeGreaterThan(0.08);

  // The cursor waits at the end of the text.
  await page.keyboard.type('let footed = extrude(tray, bottom, 0.5, scale: 0.5)');
  await preview.settled(/^footed.*18 faces/);
  expect((await preview.picture()).differenceFrom(tray)).toBeGreaterThan(0.005);
  expect(await workbench.save('tray.cage')).toMatch(/^# A tray\..*\nlet footed = .*0\.5\)$/s);
  expect(workbench.read('model.cage')).toBe('# Mine\n');

  await backToWalkthrough();
  await step('Start a model').locator('.codicon.complete').waitFor();
  await step('Model a mug').click();
  await step('Model a mug').getByText('Open Tutorial').click();
  const tutorial = page.frameLocator('iframe.webview[src*=markdown]').frameLocator('#active-frame');
  const picture = tutorial.getByAltText('The finished mug');
  await expect.poll(() => picture.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  expect(workbench.faults).toEqual([]);
});
