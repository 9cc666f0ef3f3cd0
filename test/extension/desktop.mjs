// Runs the extension suite in desktop VS Code: the one that CAGE_VSCODE names, or else one that is downloaded.
import { runTests } from '@vscode/test-electron';
import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../../scripts/tools.mjs';
import { bundleSuite } from './bundle.mjs';

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'cage-')));
try {
  mkdirSync(join(scratch, 'models'));
  await runTests({
    vscodeExecutablePath: process.env.CAGE_VSCODE,
    extensionDevelopmentPath: ROOT,
    extensionTestsPath: await bundleSuite(scratch),
    launchArgs: [join(scratch, 'models'), '--disable-extensions', `--user-data-dir=${join(scratch, 'user')}`],
  });
} catch (error) {
  console.error(`The suite did not pass in desktop VS Code: ${error.message ?? error}`);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
