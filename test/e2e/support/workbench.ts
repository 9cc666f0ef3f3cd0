import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import { Preview } from './preview';
import { takeWindow, type WindowOptions, writeFiles } from './windows';

/** VS Code on a new folder, for the running test. */
export async function openWorkbench(options: WindowOptions = {}) {
  const { page, folder, faults, configure } = await takeWindow(options);
  return new Workbench(page, folder, faults, configure);
}

/** Drives VS Code with keys and the mouse, as a user would. */
export class Workbench {
  constructor(
    readonly page: Page,
    readonly folder: string,
    /** What the page, its webviews included, reported about the extension's scripts, shaders and policy. */
    readonly faults: string[],
    readonly configure: (settings: Record<string, unknown>) => Promise<void>,
  ) {}

  write(name: string, text: string) {
    writeFiles(this.folder, { [name]: text });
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

  /** Answers an input box whose text includes `prompt`. */
  async answer(prompt: string, text: string) {
    const widget = this.page.locator('.quick-input-widget', { hasText: prompt });
    await widget.locator('.quick-input-box input').fill(text);
    await this.page.keyboard.press('Enter');
  }

  /** Names a file of the test's folder in a file dialog, which would overwrite the answer while it reads its folder. */
  async answerWithFile(prompt: string, name: string) {
    await this.row('..').waitFor();
    await this.answer(prompt, join(this.folder, name));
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
    // In one step: a line that is redrawn between finding and reading it has no place to be sorted by.
    return this.page.evaluate(() =>
      [...document.querySelectorAll<HTMLElement>('.editor-instance .view-line')]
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

  async openPreview(status?: string) {
    await this.run('Cage: Open Preview to the Side');
    return this.preview(status);
  }

  /** The preview that is open, once it has drawn. */
  async preview(status?: string) {
    const preview = new Preview(this.page);
    await preview.settled(status);
    return preview;
  }

  private row(label: string) {
    const name = this.page.locator('.label-name').getByText(label, { exact: true });
    return this.page.locator('.quick-input-list .monaco-list-row:visible', { has: name }).first();
  }
}
