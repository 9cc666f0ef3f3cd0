import { expect, test } from 'vitest';
import { isSurface, Picture } from './support/preview';
import { openWorkbench } from './support/workbench';

const DOME = `let top = (0, 0, 0.6)
let rim = circle((0, 0, 0), 1)
let bows = [arc(-p, top, p) for p in [(1, 0, 0), (0, 1, 0)]]
let lines = network([rim, bows])
`;

test("loft from the palette, drag a curve's point, and undo", async () => {
  const workbench = await openWorkbench({
    files: { 'dome.cage': DOME },
    settings: { 'cage.preview.triangleBudget': 8000 },
  });
  const { page } = workbench;
  const preview = await workbench.openPreview('3 curves');
  const centreOf = async (selector) => {
    const { x, y, width, height } = await preview.frame.locator(selector).boundingBox();
    return [x + width / 2, y + height / 2] as const;
  };
  const title = preview.frame.locator('.selection .title');
  const surfaceShare = async () =>
    new Picture(await page.screenshot({ clip: await preview.canvas.boundingBox() })).share(isSurface);

  await workbench.clickLine('let lines');
  await workbench.run('Cage: Fit: Loft Curves');
  await workbench.pick('lofted');
  await preview.frame.locator('.figures').waitFor();
  await preview.choose('Shading', 'Clay');
  await preview.settled(/^lines_surface.*lofted/);
  await expect.poll(() => workbench.editorText()).toContain('let lines_surface = loft(lines');
  const lofted = await workbench.editorText();
  const legend = await preview.legend();
  expect(legend).toMatchObject({ junction: 5, curvePoint: 6 });
  expect(legend.sharp).toBeUndefined();

  // The keys show where the point is drawn, and then the mouse picks it.
  await preview.press(']', ']', ']');
  await expect.poll(() => title.textContent()).toBe('point top of lines_surface');
  await preview.settled();
  const top = await centreOf('.highlight .rings');
  await preview.press('Escape');
  await title.waitFor({ state: 'hidden' });
  await page.mouse.click(...top);
  await expect.poll(() => title.textContent()).toBe('point top of lines_surface');
  await preview.settled();

  const before = await surfaceShare();
  const [x, y] = await centreOf('.gizmo .z .head');
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x, y - 60, { steps: 2 });
  await expect.poll(surfaceShare).toBeGreaterThan(1.05 * before);
  expect(await workbench.editorText()).toBe(lofted);
  await page.mouse.up();
  await expect.poll(() => workbench.editorText()).not.toBe(lofted);
  const moved = await workbench.editorText();
  const height = /^let top = \(0, 0, ([\d.]+)\)/.exec(moved)[1];
  expect(Number(height)).toBeGreaterThan(0.7);
  expect(moved).toBe(lofted.replace('0.6', height));

  await page.keyboard.press('ControlOrMeta+z');
  await expect.poll(() => workbench.editorText()).toBe(lofted);
  expect(workbench.faults).toEqual([]);
});
