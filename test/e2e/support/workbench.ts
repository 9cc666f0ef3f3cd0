import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { expect, inject, onTestFinished } from 'vitest';
import { ROOT } from '../../../scripts/tools.mjs';
import { windowUrl } from '../../../scripts/vscode-server.mjs';
import { Preview } from './preview';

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

interface Options {
  /** The workspace's files by name. The first is opened. */
  files?: Record<string, string>;
  settings?: Record<string, unknown>;
  /** Another server than the run's own. */
  server?: { authority: string; token: string };
  payload?: Record<string, string>;
  scale?: number;
}

/** A VS Code window on a new folder, for the running test. A test that fails leaves a screenshot in .cache/. */
export async function openWorkbench({ files = {}, settings, server, payload, scale }: Options = {}) {
  const run = inject('run');
  const browser = await chromium.launch({ executablePath: run.browser, args: BROWSER_FLAGS });
  const page = await browser.newPage({
    viewport: { width: 1400, height: 860 },
    deviceScaleFactor: scale,
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  page.setDefaultTimeout(60_000);
  onTestFinished(async ({ task }) => {
    const path = join(ROOT, '.cache/failures', `${task.name.replace(/\W+/g, '-')}.png`);
    if (task.result?.state === 'fail') await page.screenshot({ path }).catch(() => {});
    await browser.close();
  });

  const workbench = new Workbench(page, join(mkdtempSync(join(run.scratch, 'test-')), 'models'));
  workbench.write('.vscode/settings.json', JSON.stringify({ ...SETTINGS, ...settings }));
  for (const [name, text] of Object.entries(files)) workbench.write(name, text);
  const [first] = Object.keys(files);
  const opening = first && { openFile: join(workbench.folder, first) };
  await page.goto(windowUrl(server ?? run.server, workbench.folder, { ...opening, ...payload }));
  await page
    .locator(first ? '[data-mode-id=cage]' : '.monaco-workbench')
    .first()
    .waitFor();
  return workbench;
}

/** Drives VS Code with keys and the mouse, as a user would. */
export class Workbench {
  /** What the page, its webviews included, reported about the extension's scripts, shaders and policy. */
  readonly faults: string[] = [];

  constructor(
    readonly page: Page,
    readonly folder: string,
  ) {
    page.on('console', (message) => {
      const text = message.text();
      // Playwright's own styles for screenshots, in frames of VS Code's that allow none.
      if (/inline style/.test(text)) return;
      if (/THREE\.|GL_INVALID|WebGL: INVALID|Content Security Policy/.test(text)) this.faults.push(text);
    });
    page.on('pageerror', (error) => error.stack?.includes('webview.js') && this.faults.push(error.stack));
  }

  write(name: string, text: string) {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), text);
  }

  read(name: string) {
    return readFileSync(join(this.folder, name), 'utf8');
  }

  /** Runs a command from the palette, by its exact title. */
  async run(title: string) {
    await this.page.keyboard.press('F1');
    const input = this.page.locator('.quick-input-box input');
    // The palette lists the commands that there were when it opened, and extensions may still be loading.
    await expect
      .poll(async () => {
        await input.fill('');
        await input.fill(`>${title}`);
        return this.row(title)
          .waitFor({ timeout: 3000 })
          .then(
            () => true,
            () => false,
          );
      })
      .toBe(true);
    await this.pick(title);
  }

  async pick(label: string) {
    await this.row(label).click();
  }

  /** Answers an input box or a file dialog whose text includes `prompt`. */
  async answer(prompt: string, text: string) {
    const widget = this.page.locator('.quick-input-widget', { hasText: prompt });
    await widget.locator('.quick-input-box input').fill(text);
    await this.page.keyboard.press('Enter');
  }

  /** The text of the first notification that matches. */
  notification(pattern: RegExp) {
    return this.page.locator('.notification-list-item-message', { hasText: pattern }).first().innerText();
  }

  async focusEditor() {
    await this.page.locator('.editor-group-container:has([data-mode-id=cage]) .tab.active .label-name').click();
    await this.page.locator('.editor-instance .monaco-editor.focused').waitFor();
  }

  /** Finds `old` in the editor and pastes `text` over it. */
  async replace(old: string, text: string) {
    const { keyboard } = this.page;
    await this.focusEditor();
    await keyboard.press('ControlOrMeta+f');
    await this.page.locator('.find-widget.visible .find-part textarea').fill(old);
    await this.page.locator('.find-widget .matchesCount', { hasText: '1 of 1' }).waitFor({ state: 'attached' });
    await keyboard.press('Escape');
    await this.paste(text);
  }

  /** One edit, where typing would make one for each character. */
  async paste(text: string) {
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.page.keyboard.press('ControlOrMeta+v');
  }

  /** Saves the file in the editor, and gives its text. */
  async save(name: string) {
    await this.focusEditor();
    await this.page.keyboard.press('ControlOrMeta+s');
    await this.page.locator('.tab.dirty').waitFor({ state: 'detached' });
    return this.read(name);
  }

  /** The lines that the editor has in view, which for a short file is its text. */
  editorText() {
    return this.page.locator('.editor-instance .view-line').evaluateAll((lines) =>
      lines
        .sort((a, b) => a.offsetTop - b.offsetTop)
        .map((line) => line.textContent.replaceAll('\u00a0', ' '))
        .join('\n'),
    );
  }

  /** The line that has the cursor, trimmed. */
  cursorLine() {
    return this.page
      .locator('.editor-instance')
      .first()
      .evaluate((editor) => {
        const { top, bottom } = editor.querySelector('.active-line-number')?.getBoundingClientRect() ?? {};
        const isLevel = (line) =>
          line.getBoundingClientRect().top + 5 > top && line.getBoundingClientRect().top + 5 < bottom;
        return [...editor.querySelectorAll('.view-line')].find(isLevel)?.textContent.replaceAll('\u00a0', ' ').trim();
      });
  }

  /** Puts the cursor near the start of the first line in view that holds `text`. */
  async clickLine(text: string) {
    const line = this.page.locator('.editor-instance .view-line', { hasText: text }).first();
    await line.click({ position: { x: 30, y: 8 } });
  }

  async chooseTheme(name: string) {
    await this.run('Preferences: Color Theme');
    await this.page.getByPlaceholder(/Select Color Theme/).fill(name);
    await this.pick(name);
  }

  /** Reloads the window as a new visit would find it, without the file that the address asks to open. */
  async reload() {
    await this.page.evaluate(() => history.replaceState(null, '', location.href.replace(/&payload=[^&]*/, '')));
    await Promise.all([this.page.waitForEvent('load'), this.run('Developer: Reload Window')]);
  }

  async openPreview() {
    await this.run('Cage: Open Preview to the Side');
    return this.preview();
  }

  /** The preview that is open, once it has drawn. */
  async preview() {
    const preview = new Preview(this.page);
    await preview.settled();
    return preview;
  }

  private row(label: string) {
    const name = this.page.locator('.label-name').getByText(label, { exact: true });
    return this.page.locator('.quick-input-list .monaco-list-row:visible', { has: name }).first();
  }
}
