import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { findProgram, ROOT } from './tools.mjs';

// The headless shell starts fastest.
const ON_PATH = [
  'chromium-headless-shell',
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'microsoft-edge',
];
const APPLICATIONS = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge',
];

/** The path of a Chromium for the tests. Installs one if there is none, and throws if that fails. */
export async function ensureBrowser() {
  const chosen = process.env.CAGE_BROWSER;
  if (chosen && !existsSync(chosen)) throw new Error(`CAGE_BROWSER is ${chosen}, which does not exist.`);
  const { chromium } = await import('playwright-core');
  const find = () => chosen || findProgram(...ON_PATH) || [...APPLICATIONS, chromium.executablePath()].find(existsSync);
  const attempt = (program, ...args) => spawnSync(program, args, { cwd: ROOT, stdio: 'inherit' });
  if (!find() && process.getuid?.() === 0 && findProgram('apt-get')) {
    attempt('apt-get', 'update');
    attempt('apt-get', 'install', '-y', 'chromium-headless-shell');
  }
  if (!find()) attempt(process.execPath, 'node_modules/playwright-core/cli.js', 'install', 'chromium');
  if (!find()) throw new Error('No browser was found or could be installed. Install Chromium, or set CAGE_BROWSER.');
  return find();
}
