import { expect, test } from 'vitest';
import { openWorkbench } from './support/workbench';

const SIDES = [0, 1, 2, 3, 4, 5, 6, 7];
const GEM = `cage gem {
  scheme butterfly
  vertex top (0, 0, 1)
  vertex bottom (0, 0, -1)
${SIDES.map((k) => `  vertex e${k} (cos(${k} * pi / 4), sin(${k} * pi / 4), 0)`).join('\n')}
${SIDES.map((k) => `  face top e${k} e${(k + 1) % 8}\n  face bottom e${(k + 1) % 8} e${k}`).join('\n')}
}
`;

test('the lab explains the vertex at the cursor, and then follows its own controls', async () => {
  const workbench = await openWorkbench({ files: { 'gem.cage': GEM } });
  const { page } = workbench;
  await page.locator('.squiggly-warning').waitFor();
  await workbench.clickLine('vertex bottom');
  await workbench.run('Cage: Analyse Vertex');

  const lab = page.frameLocator('iframe.webview').frameLocator('#active-frame');
  const verdict = (text) => lab.locator('.verdict', { hasText: text }).waitFor();
  await verdict(/^Not smooth: .*frequency 2 \(0\.469\)/);
  expect(await lab.locator('h1').innerText()).toBe('vertex bottom of gem\nbutterfly at an inner vertex of valence 8');
  expect(await lab.locator('.mode.rival').first().textContent()).toBe('0.469042 ×2');

  await lab.getByLabel('Valence').press('ArrowDown');
  await verdict('Smooth: a tangent plane (sampled)');
  expect(await lab.locator('.figure g').first().locator('.piece').count()).toBe(3 * 7);

  await lab.getByLabel('Options').fill('<b>x</b>');
  await page.keyboard.press('Enter');
  await lab.getByRole('alert').getByText("not '<b>x</b>'").waitFor();
  expect(workbench.faults).toEqual([]);
});
