import { expect, test } from 'vitest';
import { type Pixel, Preview } from './support/preview';
import { openWorkbench } from './support/workbench';

/** The warm half of the deviation scale, under any light. */
const isDeviating = ([r, g, b]: Pixel) => r > 110 && r - b > 45 && g < r;
const isCurve = ([r, g, b]: Pixel) => b > 220 && r > 150 && r < 200 && g < 160;

/** A torus of quads, as a scanner's program might write it. */
function ringObj(around = 24, across = 12) {
  const [vertices, faces] = [[], []];
  const vertex = (i, j) => 1 + (i % around) * across + (j % across);
  for (let i = 0; i < around; i++) {
    for (let j = 0; j < across; j++) {
      const [u, v] = [(2 * Math.PI * i) / around, (2 * Math.PI * j) / across];
      const radius = 2 + 0.7 * Math.cos(v);
      faces.push(`f ${vertex(i, j)} ${vertex(i + 1, j)} ${vertex(i + 1, j + 1)} ${vertex(i, j + 1)}`);
      vertices.push(`v ${radius * Math.cos(u)} ${radius * Math.sin(u)} ${0.7 * Math.sin(v)}`);
    }
  }
  return [...vertices, ...faces].join('\n');
}

const CURVES = `let rim = circle((0, 0, 0), 1)
let peaks = [(0, 0, 0.5), (0.5, 0, 0.3)]
`;

test('fit a surface to curves, a cage to a scan, and a scan into a file of its own', async () => {
  const workbench = await openWorkbench({
    files: { 'model.cage': CURVES, 'scanned ring.obj': ringObj() },
    settings: { 'cage.preview.triangleBudget': 8000 },
  });
  const { page } = workbench;
  const preview = new Preview(page);
  const figures = async () => {
    await preview.frame.locator('.figures b').first().waitFor();
    return (await preview.frame.locator('.figures b').allInnerTexts()).map(Number);
  };

  await workbench.run('Cage: Open Preview to the Side');
  await preview.settled('1 curve');
  await expect.poll(async () => (await preview.picture()).share(isCurve)).toBeGreaterThan(0.001);
  await workbench.run('Cage: Fit: Surface through Curves');
  await workbench.pick('peaks');
  await preview.settled(/^rim_surface.*piecewise_loop/);
  await preview.frame.locator('.figures', { hasText: 'from the 2 points' }).waitFor();
  await workbench.focusEditor();
  await page.keyboard.press('ControlOrMeta+z');
  await expect.poll(() => workbench.editorText()).toBe(CURVES);

  // The file has no cage, so one is offered. The scan's import comes and goes with the fit.
  await workbench.run('Cage: Fit: Cage to a Scan or Points');
  await workbench.pick('torus');
  await workbench.pick('scanned ring.obj');
  await workbench.answer('tolerance:', '-1');
  await workbench.answer('Enter at least 0', '');
  await preview.settled(/^fitted/);
  expect(await workbench.editorText()).toContain('let fitted = fit(scanned_ring, cage: torus())');
  // The scan's flat faces sag by up to 0.7 (1 - cos 15°) + 2.7 (1 - cos 7.5°) = 0.047, and the fit lies in between.
  const [max, rms] = await figures();
  expect(max).toBeGreaterThan(0.01);
  expect(max).toBeLessThan(0.047);
  expect(rms).toBeLessThan(max / 2);
  await expect.poll(async () => (await preview.picture()).share(isDeviating)).toBeGreaterThan(0.02);
  await preview.press('T');
  await preview.settled(/^scanned_ring/);
  expect(await figures()).toEqual([max, rms]);
  await workbench.focusEditor();
  await page.keyboard.press('ControlOrMeta+z');
  await expect.poll(() => workbench.editorText()).toBe(CURVES);

  await workbench.run('View: Close All Editors');
  await workbench.run('Cage: Fit: Scan to .cage File');
  await workbench.pick('scanned ring.obj');
  await workbench.pick('vertices');
  await workbench.answer('vertices:', '60');
  await workbench.pick('loop');
  await preview.settled(/^scanned_ring_compared.*loop/);
  expect((await figures())[0]).toBeLessThan(0.15);
  expect(workbench.read('scanned ring.cage').match(/^ {2}vertex /gm).length).toBeLessThanOrEqual(60);
  expect(workbench.faults).toEqual([]);
});
