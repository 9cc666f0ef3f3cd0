import { build } from 'esbuild';
import { join } from 'node:path';
import { ROOT } from '../../scripts/tools.mjs';

/** Makes the module that an extension host loads, and returns its path. */
export async function bundleSuite(folder) {
  const outfile = join(folder, 'extension-suite.js');
  const entryPoints = [join(ROOT, 'test/extension/suite.ts')];
  await build({ entryPoints, outfile, bundle: true, platform: 'node', external: ['vscode'] });
  return outfile;
}
