import { existsSync, mkdirSync, mkdtempSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { chromium } from 'playwright-core';
import { expect, inject, onTestFinished } from 'vitest';
import { ROOT } from '../../../scripts/tools.mjs';
import { windowUrl } from '../../../scripts/vscode-server.mjs';

const BROWSER_FLAGS = [
  '--use-angle=swiftshader',
  '--enable-unsafe-swiftshader',
  // Compositing the whole window through the software GPU would take most of a test's time.
  '--disable-gpu-compositing',
  '--disable-background-networking',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

const SETTINGS = {
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.startupEditor': 'none',
  'editor.minimap.enabled': false,
  'editor.quickSuggestions': { other: 'off' },
  'editor.pasteAs.enabled': false,
  'workbench.reduceMotion': 'on',
  'editor.cursorBlinking': 'solid',
  // A webview that had the focus may take it back just after the palette closes.
  'workbench.quickOpen.closeOnFocusLost': false,
  'files.autoSave': 'off',
};

const VIEWPORT = { width: 1400, height: 860 };

export interface WindowOptions {
  /** The files of the test's folder by name. The first is opened. */
  files?: Record<string, string>;
  settings?: Record<string, unknown>;
  /** For a test that needs a window as it starts, or spoils it for others. The folder is then the workspace. */
  alone?: {
    /** Another server than the run's own. */
    server?: { authority: string; token: string };
    payload?: Record<string, string>;
    scale?: number;
  };
}

export function writeFiles(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** Starting a window takes longer than most tests, so they pass one on. */
let shared;

/** A window for the running test. A test that fails leaves a screenshot in .cache/, and its window is closed. */
export async function takeWindow({ files = {}, settings = {}, alone }: WindowOptions) {
  const window = (!alone && shared) || (await launch(alone?.scale));
  onTestFinished(async ({ task }) => {
    const hasFailed = task.result?.state === 'fail';
    const path = join(ROOT, '.cache/failures', `${task.name.replace(/\W+/g, '-')}.png`);
    if (hasFailed) await window.page.screenshot({ path }).catch(() => {});
    if (alone || hasFailed) await window.browser.close();
    if (!alone) shared = hasFailed ? undefined : window;
  });
  const folder = await (alone ? openAlone(window, files, settings, alone) : takeOver(window, files, settings));
  const isEmpty = Object.keys(files).length === 0;
  await window.page
    .locator(isEmpty ? '.monaco-workbench' : '[data-mode-id=cage]')
    .first()
    .waitFor();
  return { page: window.page, folder, faults: window.faults, configure: (more) => configure(window, more) };
}

async function launch(scale?: number) {
  const run = inject('run');
  const browser = await chromium.launch({ executablePath: run.browser, args: BROWSER_FLAGS });
  const permissions = ['clipboard-read', 'clipboard-write'];
  const page = await browser.newPage({ viewport: VIEWPORT, deviceScaleFactor: scale, permissions });
  page.setDefaultTimeout(45_000);
  const faults: string[] = [];
  page.on('console', (message) => {
    const text = message.text();
    // Playwright's own styles for screenshots, in frames of VS Code's that allow none.
    if (/inline style/.test(text)) return;
    if (/THREE\.|GL_INVALID|WebGL: INVALID|Content Security Policy/.test(text)) faults.push(text);
  });
  page.on('pageerror', (error) => error.stack?.includes('webview.js') && faults.push(error.stack));
  return { browser, page, faults, root: join(mkdtempSync(join(run.scratch, 'window-')), 'models'), turns: 0 };
}

async function openAlone({ page, root }, files, settings, { server, payload }) {
  writeFiles(root, { '.vscode/settings.json': JSON.stringify({ ...SETTINGS, ...settings }), ...files });
  const [first] = Object.keys(files);
  const opening = first && { openFile: join(root, first) };
  await page.goto(windowUrl(server ?? inject('run').server, root, { ...opening, ...payload }));
  return root;
}

/** Has the extension in driver/ clear the window. Each test gets a new folder, since VS Code caches files by path. */
async function takeOver(window, files, settings) {
  const { page, root, last } = window;
  const folder = join(root, `test-${++window.turns}`);
  // A test may have chosen the theme as a user does.
  const changed = ['workbench.colorTheme', ...Object.keys(last?.settings ?? {})];
  const undone = Object.fromEntries(changed.map((key) => [key, SETTINGS[key] ?? null]));
  window.last = { folder, settings };
  window.faults.length = 0;
  await page.setViewportSize(VIEWPORT);
  writeFiles(folder, files);
  if (!last) await openAlone(window, {}, {}, {});
  const open = join(folder, Object.keys(files)[0]);
  await order(window, { settings: { ...undone, ...settings }, open, stale: last?.folder });
  await page.mouse.move(0, 0);
  return folder;
}

function configure(window, settings) {
  window.last.settings = { ...window.last.settings, ...settings };
  return order(window, { settings });
}

async function order({ root }, request) {
  const path = join(root, 'order.json');
  writeFileSync(`${path}.draft`, JSON.stringify(request));
  renameSync(`${path}.draft`, path);
  await expect.poll(() => existsSync(path)).toBe(false);
}
