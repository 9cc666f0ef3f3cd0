import { expect, test } from 'vitest';
import { Preview } from './support/preview';
import { openWorkbench } from './support/workbench';

test('Export offers its last choices, and the Explorer imports a point list', async () => {
  const rows = Array.from({ length: 900 }, (_, i) => [i % 30, Math.floor(i / 30), 3 * Math.sin(i / 150)].join(';'));
  const files = {
    'ball.cage': 'let ball = sphere(1)\n',
    'Scan é.CSV': `x;y;z\n${rows.join('\n')}`.replaceAll('.', ','),
  };
  const workbench = await openWorkbench({ files });
  const { page } = workbench;
  const answerInBox = () => page.locator('.quick-input-box input').inputValue();

  await workbench.run('Cage: Export');
  await workbench.pick('Limit surface to a tolerance');
  await workbench.answer('largest distance', '0.03');
  await workbench.answerWithFile('Export', 'print.obj');
  await workbench.notification(/Exported "ball" to print.obj/);

  await workbench.run('Cage: Export');
  await page.locator('.quick-input-list .focused', { hasText: 'to a tolerance' }).waitFor();
  await page.keyboard.press('Enter');
  await expect.poll(answerInBox).toBe('0.03');
  await page.keyboard.press('Enter');
  await expect.poll(answerInBox).toMatch(/print\.obj$/);
  await page.keyboard.press('Escape');

  await page.locator('.explorer-item', { hasText: 'Scan é.CSV' }).click({ button: 'right' });
  // A menu takes no click in its first moments.
  await page.getByRole('menuitem', { name: /Import/ }).click({ delay: 300 });
  await new Preview(page).settled(/900 points/);
  expect(await workbench.editorText()).toMatch(/^let Scan_é = points\(\[\n {2}\(0, 0, 0\),\n {2}\(1, 0, 0\.0199/);

  await workbench.focusEditor();
  await page.keyboard.press('ControlOrMeta+s');
  await workbench.answerWithFile('Save As', 'scan.cage');
  await page.getByRole('tab', { name: 'Preview scan.cage' }).waitFor();
  await new Preview(page).settled(/900 points/);
  expect(workbench.faults).toEqual([]);
});
