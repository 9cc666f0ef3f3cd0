import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/tools.mjs';
import { BOX, cubeObj, SLOW } from './support/models';
import { openWorkbench, type Workbench } from './support/workbench';

const FILE = 'box.cage';
const LIDDED = BOX.replace('face e f g h', '$& as lid');
const withLines = (lines: string) => LIDDED.replace('}', `${lines}\n}`);

/** The editor of one window. Starting a window takes longer than all the steps, so they share it. */
class Editor {
  readonly page;
  readonly keyboard;

  constructor(readonly workbench: Workbench) {
    this.page = workbench.page;
    this.keyboard = workbench.page.keyboard;
  }

  /** Replaces the text, and leaves the cursor at its end. */
  async start(text: string) {
    await this.workbench.focusEditor();
    await this.press('Escape', 'ControlOrMeta+a');
    await this.workbench.paste(text);
    await this.expectText(text);
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.keyboard.press(key);
  }

  async expectText(text: string) {
    await expect.poll(async () => (await this.press('ControlOrMeta+s'), this.workbench.read(FILE))).toBe(text);
  }

  /** The place on the screen of the character after `|`, and its colour. */
  async find(marked: string) {
    const line = this.page.locator('.editor-instance .view-line', { hasText: marked.replace('|', '') }).first();
    return line.evaluate((element, marked) => {
      let offset = element.textContent.replaceAll('\u00a0', ' ').indexOf(marked.replace('|', '')) + marked.indexOf('|');
      const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
      while (offset >= walker.nextNode().textContent.length) offset -= walker.currentNode.textContent.length;
      const range = new Range();
      range.setStart(walker.currentNode, offset);
      range.setEnd(walker.currentNode, offset + 1);
      const { x, y, height } = range.getBoundingClientRect();
      return { x: x + 2, y: y + height / 2, colour: getComputedStyle(walker.currentNode.parentElement).color };
    }, marked);
  }

  async click(marked: string) {
    const { x, y } = await this.find(marked);
    await this.page.mouse.click(x, y);
  }

  /** Points at the place again and again until its hover matches. */
  async hover(marked: string, pattern: RegExp) {
    const widget = this.page.locator('.monaco-hover:visible');
    await expect
      .poll(async () => {
        const { x, y } = await this.find(marked);
        await this.page.mouse.move(1300, 700);
        await widget.waitFor({ state: 'hidden' });
        await this.page.mouse.move(x, y, { steps: 2 });
        return widget.innerText({ timeout: 2000 }).catch(() => '');
      })
      .toMatch(pattern);
    return widget;
  }

  suggestions() {
    return this.page.locator('.suggest-widget.visible .monaco-list-row .label-name').allInnerTexts();
  }

  /** Types, and accepts what is then suggested first. */
  async complete(typed: string, first: string) {
    await this.keyboard.type(typed);
    const label = this.page.locator('.suggest-widget.visible .focused .label-name').getByText(first, { exact: true });
    // When keys outrun an answer by whole words, VS Code may drop the list and not ask again. A user would then ask.
    if (/\w$/.test(typed)) await label.waitFor({ timeout: 3000 }).catch(() => this.press('Escape', 'Control+Space'));
    await label.waitFor();
    await this.press('Tab');
  }

  async fix(marked: string, title: string) {
    const action = this.page.locator('.action-widget .monaco-list-row.focused', { hasText: title });
    await expect
      .poll(async () => {
        await this.press('Escape');
        await this.click(marked);
        await this.press('ControlOrMeta+.');
        return action.innerText({ timeout: 1000 }).catch(() => '');
      })
      .toContain(title);
    await this.press('Enter');
  }

  /** For a look at what the assertions cannot judge. */
  async shoot(name: string) {
    const path = join(ROOT, `.cache/screens/${name}.png`);
    if (process.env.CAGE_SCREENSHOTS) await this.page.screenshot({ path, animations: 'disabled' });
  }
}

const STEPS: Record<string, (editor: Editor) => Promise<void>> = {
  async 'semantic colours'(editor) {
    await editor.start(
      `param size = 1\n${LIDDED}let n = 2\nlet fit = interpolate(box, method: fair, vertices: [lid, a], bending: size * n)\n`,
    );
    const colourOf = async (marked: string) => (await editor.find(marked)).colour;
    // The grammar alone sees all these uses as plain variables.
    await expect.poll(async () => (await colourOf('(|box')) === (await colourOf('cage |box'))).toBe(true);
    expect(await colourOf('[|lid')).toBe(await colourOf('as |lid'));
    expect(await colourOf('lid, |a')).toBe(await colourOf('vertex |a'));
    const uses = await Promise.all(['(|box', '[|lid', ': |size', '* |n', '|interpolate'].map(colourOf));
    expect(new Set(uses).size).toBe(uses.length);
    await editor.shoot('colours');

    // Only the evaluated shape tells that `top` is a group.
    const group = await colourOf('as |lid');
    await editor.start('let cube = box()\nlet tower = extrude(cube, top)\n');
    await expect.poll(() => colourOf(', |top')).toBe(group);
  },

  async 'completing a statement and its vertices'(editor) {
    await editor.start(LIDDED);
    await editor.click('cor|ner');
    await editor.press('End', 'Enter');
    await editor.complete('crea', 'crease');
    await editor.complete('', 'a');
    await editor.press('Space', 'Control+Space');
    await expect.poll(() => editor.suggestions()).toEqual(['d', 'b', 'e']);
    await editor.shoot('complete-crease');
    await editor.page.locator('.suggest-widget .label-name').getByText('e', { exact: true }).click();
    await editor.expectText(withLines('  crease a e'));
  },

  async 'completing an operation, a parameter, an option and a member, with signature help'(editor) {
    await editor.start(LIDDED);
    await editor.keyboard.type('let fit = ');
    await editor.complete('interp', 'interpolate');
    const parameter = editor.page.locator('.parameter-hints-widget.visible .parameter.active');
    await expect.poll(() => parameter.innerText()).toBe('cage');
    await editor.complete('bo', 'box');
    await editor.complete(', meth', 'method:');
    await expect.poll(() => editor.suggestions()).toEqual(['fair', 'exact', 'similar', 'doo_sabin']);
    await editor.shoot('complete-option');
    await editor.complete('ex', 'exact');
    await editor.complete(', vert', 'vertices:');
    await expect.poll(() => parameter.innerText()).toMatch(/^vertices/);
    await editor.complete('', 'lid');
    await editor.press('End', 'Escape', 'Enter');
    await editor.complete('let top = fit.', 'lid');
    await editor.expectText(`${LIDDED}let fit = interpolate(box, method: exact, vertices: lid)\nlet top = fit.lid`);
  },

  async 'completing the groups that operations make'(editor) {
    const text = 'let tower = extrude(box(), top, name: "roof")\n';
    await editor.start(text);
    await editor.keyboard.type('let crisp = ');
    await editor.press('Control+Space');
    await expect.poll(() => editor.suggestions()).toContain('tower');
    await editor.shoot('complete-operation');
    await editor.complete('crease(tower, roof_', 'roof_sides');
    await editor.expectText(`${text}let crisp = crease(tower, roof_sides)`);
  },

  async 'completing a path'(editor) {
    await editor.start('let part = ');
    await editor.complete('import("', 'parts/');
    await editor.complete('', 'cube.obj');
    await editor.expectText('let part = import("parts/cube.obj")');
  },

  async hovering(editor) {
    const note = '![i](https://example.invalid/i.png) <b>bold</b> [go](command:cage.bake) $(bug)';
    await editor.start(`${LIDDED}let fit = interpolate(box, method: exact) # ${note}\nshow fit\n`);
    await editor.hover(
      'face a d |c',
      /Valence 3[^]*Crease to b, infinitely sharp[^]*Limit point \(0.666667, 0.666667, 0\)/,
    );
    await editor.shoot('hover-vertex');
    await editor.hover('inter|polate', /passes through the vertices[^]*Fitted to 8 vertices: largest error \d/);
    await editor.shoot('hover-operation');
    const widget = await editor.hover('show |fit', /largest error/);
    expect(await widget.innerText()).toContain(note);
    expect(await widget.locator('.hover-contents :is(a, img, b, .codicon)').count()).toBe(0);
  },

  async 'going to a definition and listing references'(editor) {
    await editor.start(`${LIDDED}let p = box.g\n`);
    await editor.keyboard.down('ControlOrMeta');
    await editor.click('box.|g');
    await editor.keyboard.up('ControlOrMeta');
    await editor.page.getByText('Ln 8, Col 10').waitFor();
    await editor.press('Shift+F12');
    const rows = editor.page.locator('.reference-zone-widget .referenceMatch');
    await expect.poll(() => rows.count()).toBe(6);
    expect((await rows.allInnerTexts()).at(-1)).toContain('box.g');
    await editor.press('Escape');
  },

  async renaming(editor) {
    const text = `${LIDDED}let fit = interpolate(box, vertices: [g])\nlet p = fit.g\n`;
    await editor.start(text);
    await editor.click('vertex |g');
    await editor.press('F2');
    await editor.page.locator('.rename-box input:focus').waitFor();
    await editor.keyboard.type('peak\n');
    await editor.expectText(text.replace(/\bg\b/g, 'peak'));
    await editor.press('F2');
    await editor.page.locator('.rename-box input:focus').waitFor();
    await editor.keyboard.type('lid\n');
    await editor.workbench.notification(/'lid' already means something else/);
    await editor.shoot('rename-refused');
    await editor.press('ControlOrMeta+z');
    await editor.expectText(text);
  },

  async 'the outline and folding'(editor) {
    await editor.start(`param size = 1\n${LIDDED}`);
    await editor.press('ControlOrMeta+Shift+o');
    const symbols = editor.page.locator('.quick-input-list .label-name');
    await expect
      .poll(async () => (await symbols.allInnerTexts()).map((name) => name.trim()))
      .toEqual(['size', 'box', ...'abcdefgh', 'lid']);
    await editor.shoot('outline');
    await editor.keyboard.type('c\n');
    await editor.page.getByText('Ln 5, Col 10').waitFor();
    // Folding by indentation would close the whole block.
    await editor.press('ControlOrMeta+Shift+BracketLeft');
    const lines = editor.page.locator('.editor-instance .view-line');
    await expect.poll(() => lines.filter({ hasText: 'vertex' }).count()).toBe(1);
    expect(await lines.filter({ hasText: 'face' }).count()).toBe(6);
    await editor.page.locator('.codicon-folding-collapsed').click();
    await expect.poll(() => lines.filter({ hasText: 'vertex' }).count()).toBe(8);
  },

  async formatting(editor) {
    await editor.start('let  p=( 1,2 ,3 )  # kept\n\n\n\nlet n=p .x');
    await editor.workbench.run('Format Document');
    await editor.expectText('let p = (1, 2, 3)  # kept\n\nlet n = p.x\n');
  },

  async 'the four quick fixes'(editor) {
    await editor.start(`${BOX}show subdivde(box)\n`);
    await editor.fix('subd|ivde', "Change to 'subdivide'");
    await editor.expectText(`${BOX}show subdivide(box)\n`);

    await editor.start(BOX.replace('face a b f e', 'face e f b a'));
    await editor.fix('face e f |b', 'Flip the face');
    await editor.expectText(BOX);

    await editor.start(BOX.replace('}', '  vertex spare (0, 0, 0)\n}'));
    await editor.fix('sp|are', "Remove the vertex 'spare'");
    await editor.expectText(BOX);

    const sheet = `${BOX.split('\n').slice(0, 5).join('\n')}\n  scheme loop\n  face a b c d\n}\n`;
    await editor.start(sheet);
    await editor.fix('face |a', 'Triangulate the face');
    await editor.expectText(sheet.replace('face a b c d', 'face a b c\n  face a c d'));
  },

  async 'answering during a long fit'(editor) {
    const text = `${LIDDED}let dense = subdivide(box)\n${SLOW}`;
    await editor.start(text);
    const progress = editor.page.locator('.statusbar-item', { hasText: /\(\d+%\)/ });
    await progress.waitFor();
    await editor.press('ControlOrMeta+Home');
    await editor.hover('let |dense', /26 vertices, 24 faces/);
    await editor.press('ControlOrMeta+End');
    await editor.complete('let top = dense.', 'lid');
    await editor.expectText(`${text}let top = dense.lid`);
    await progress.waitFor();
    await editor.start(BOX);
  },
};

test('the editor', async () => {
  const workbench = await openWorkbench({
    files: { [FILE]: BOX, 'parts/cube.obj': cubeObj() },
    settings: { 'editor.quickSuggestions': { other: 'on' }, 'editor.hover.delay': 50, 'editor.autoIndent': 'brackets' },
  });
  const editor = new Editor(workbench);
  for (const [name, step] of Object.entries(STEPS)) {
    await step(editor).catch((error) => {
      throw Object.assign(error, { message: `${name}: ${error.message}` });
    });
  }
  expect(workbench.faults).toEqual([]);
});
