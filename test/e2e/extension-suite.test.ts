import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { ROOT } from '../../scripts/tools.mjs';
import { bundleSuite } from '../extension/bundle.mjs';
import { openWorkbench } from './support/workbench';

test('the extension suite passes in the server', async () => {
  const extensionTestsPath = await bundleSuite(inject('run').scratch);
  const workbench = await openWorkbench({ alone: { payload: { extensionDevelopmentPath: ROOT, extensionTestsPath } } });
  await expect.poll(() => existsSync(join(workbench.folder, 'results.json')), { timeout: 200_000 }).toBe(true);
  const { passed, failed } = JSON.parse(workbench.read('results.json'));
  console.log(passed.map((name) => `  ✓ ${name}`).join('\n'));
  expect(failed).toEqual([]);
  expect(passed).not.toEqual([]);
});
