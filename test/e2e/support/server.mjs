import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createVSIX } from '@vscode/vsce';
import { ensureBrowser } from '../../../scripts/browser.mjs';
import { installExtension, installServer, startServer } from '../../../scripts/vscode-server.mjs';
import { writeVsix } from '../../../scripts/vsix.mjs';

async function packDriver(folder) {
  const packagePath = join(folder, 'driver.vsix');
  const cwd = join(import.meta.dirname, 'driver');
  await createVSIX({ cwd, packagePath, dependencies: false, allowMissingRepository: true, skipLicense: true });
  return packagePath;
}

/** Packs what is in dist/, installs it, and starts the one server that all tests of a run share. */
export default async function setUp({ provide }) {
  const browser = await ensureBrowser();
  installServer();
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'cage-e2e-')));
  const profile = join(scratch, 'profile');
  const vsix = await writeVsix(scratch);
  installExtension(profile, vsix, await packDriver(scratch));
  const { authority, token, stop } = await startServer(profile);
  provide('run', { browser, scratch, vsix, server: { authority, token } });
  return async () => {
    await stop();
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  };
}
