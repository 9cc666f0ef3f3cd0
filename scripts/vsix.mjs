import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './tools.mjs';

export const EXTENSION_TARGETS = ['extension', 'worker', 'webview'];

const CONTENT = ['dist/extension.js', 'dist/worker.js', 'dist/webview.js', 'dist/webview.css', 'dist/licenses'];
CONTENT.push('dist/lab.js', 'dist/lab.css', 'syntaxes', 'walkthrough', 'examples', 'docs', 'README.md', 'LICENSE');
const FOR_NPM_ONLY = ['bin', 'exports', 'types', 'files', 'scripts', 'devDependencies'];

/**
 * Packs what has been built into a .vsix in `folder`, and returns its path. It packs a copy, because package.json
 * also describes the npm package, whose files differ.
 */
export async function writeVsix(folder) {
  const { createVSIX } = await import('@vscode/vsce');
  const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  for (const key of FOR_NPM_ONLY) delete manifest[key];
  const packagePath = join(folder, `${manifest.name}-${manifest.version}.vsix`);
  const cwd = mkdtempSync(join(tmpdir(), 'cage-vsix-'));
  try {
    for (const path of CONTENT) cpSync(join(ROOT, path), join(cwd, path), { recursive: true });
    writeFileSync(join(cwd, 'package.json'), JSON.stringify(manifest, null, 2));
    writeFileSync(join(cwd, '.vscodeignore'), '');
    await createVSIX({
      cwd,
      packagePath,
      dependencies: false,
      allowMissingRepository: true,
      rewriteRelativeLinks: false,
    });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
  return packagePath;
}
