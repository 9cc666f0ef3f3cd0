import { expect, test } from 'vitest';
import { isSurface, Picture, type Pixel, type Preview } from './support/preview';
import { openWorkbench, type Workbench } from './support/workbench';

const MODEL = `param height = 1.2 in 0.5..3  # of the lid
cage box {
  vertex a (-1, -1, 0)
  vertex b (1,  -1, 0)  # the near foot
  vertex c (1, 1, 0)
  vertex d (-1, 1, 0)
  vertex e (-1, -1, height)
  vertex f (1, -1, height)
  vertex g (1, 1, height)
  vertex h (-1, 1, height)
  face a d c b as base
  face e f g h as lid
  face a b f e
  face b c g f
  face c d h g
  face d a e h
  crease a b c d a  # stands flat
  crease e f g h e sharpness 1.5
}
`;

const isTinted = ([r, g, b]: Pixel) => r > 140 && g > 130 && Math.abs(r - g) < 35 && g - b > 25;

interface Place {
  x: number;
  y: number;
}

const between = (a: Place, b: Place, share = 0.5) => ({ x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) });

/** A user with the editor on the left and its preview on the right. */
class User {
  readonly mouse;
  readonly keyboard;

  constructor(
    readonly workbench: Workbench,
    readonly preview: Preview,
  ) {
    ({ mouse: this.mouse, keyboard: this.keyboard } = workbench.page);
  }

  static async open(text = MODEL, settings = {}) {
    const workbench = await openWorkbench({ files: { 'box.cage': text }, settings });
    return new User(workbench, await workbench.openPreview());
  }

  part(selector: string) {
    return this.preview.frame.locator(selector);
  }

  /** Waits until the selection has this title. */
  async selected(title: string) {
    await expect.poll(() => this.part('.selection .title').textContent()).toBe(title);
    await this.preview.settled('');
  }

  async centreOf(selector: string) {
    const { x, y, width, height } = await this.part(selector).boundingBox();
    return { x: x + width / 2, y: y + height / 2 };
  }

  /** Puts the editor's cursor on a vertex, and sees where the preview highlights it. */
  async find(vertex: string) {
    await this.workbench.clickLine(`vertex ${vertex} `);
    await this.selected(`vertex ${vertex} of box`);
    return this.centreOf('.highlight .rings');
  }

  async click({ x, y }: Place, key?: string) {
    if (key) await this.keyboard.down(key);
    await this.mouse.click(x, y);
    if (key) await this.keyboard.up(key);
  }

  /** Leaves the button down. */
  async drag(from: Place, across: number, down: number) {
    await this.mouse.move(from.x, from.y);
    await this.mouse.down();
    await this.mouse.move(from.x + across, from.y + down, { steps: 4 });
  }

  async sees(text: string | RegExp) {
    const seen = expect.poll(() => this.workbench.editorText());
    await (typeof text === 'string' ? seen.toBe(text) : seen.toMatch(text));
    return this.workbench.editorText();
  }

  async undo(to = MODEL) {
    await this.keyboard.press('ControlOrMeta+z');
    await this.sees(to);
    await expect.poll(() => this.part('body:focus-within').count()).toBe(1);
  }

  /** `Preview.picture` would hide the sliders, and so let go of one. */
  async surfaceShare() {
    await this.preview.settled('');
    const clip = await this.preview.canvas.boundingBox();
    return new Picture(await this.workbench.page.screenshot({ clip })).share(isSurface);
  }
}

test('select both ways, drag, nudge and slide', async () => {
  const user = await User.open();
  const { workbench, preview, keyboard, mouse } = user;
  const original = await preview.picture();

  // The first view looks down on the corner b, f.
  const [b, e, f, g] = [await user.find('b'), await user.find('e'), await user.find('f'), await user.find('g')];
  expect(e.x < f.x && f.x < g.x && g.y < f.y && e.y < f.y && f.y < b.y).toBe(true);

  await user.click(between(e, g));
  await user.selected('face 1 of box');
  await expect.poll(() => workbench.cursorLine()).toBe('face e f g h as lid');
  const tinted = await preview.picture();
  expect(tinted.share(isTinted) - original.share(isTinted)).toBeGreaterThan(0.01);
  await user.click(between(f, g));
  await user.selected('edge f g of box');
  await expect.poll(() => workbench.cursorLine()).toBe('crease e f g h e sharpness 1.5');
  await user.click(b);
  await user.selected('vertex b of box');
  await expect.poll(() => workbench.cursorLine()).toMatch(/^vertex b/);

  // The surface follows a drag while the text waits, and Escape puts it back.
  const before = await user.surfaceShare();
  await user.drag(await user.centreOf('.gizmo .z .head'), 5, 70);
  await expect.poll(() => user.surfaceShare()).toBeGreaterThan(1.03 * before);
  expect(await workbench.editorText()).toBe(MODEL);
  await keyboard.press('Escape');
  await mouse.up();
  await expect.poll(async () => Math.abs((await user.surfaceShare()) / before - 1)).toBeLessThan(0.01);
  expect(await workbench.editorText()).toBe(MODEL);

  // Release writes rounded numbers, adds to an expression, and is undone in one step.
  await user.click(f, 'Shift');
  await user.selected('2 vertices of box');
  expect(await user.part('.selection .note').innerText()).toMatch(/adds to the expressions/);
  await user.drag(await user.centreOf('.gizmo .z .head'), 0, -40);
  await mouse.up();
  const dragged = await user.sees(/height \+/);
  const [, lift] = /height \+ (0\.\d\d?)\)/.exec(dragged)!;
  expect(dragged).toBe(MODEL.replace('(1,  -1, 0)', `(1,  -1, ${lift})`).replace('f (1, -1, height', `$& + ${lift}`));
  expect(Number(lift) / 1.2).toBeCloseTo(40 / (b.y - f.y), 1);
  await user.undo();

  // The hub moves a vertex to wherever the pointer goes.
  await user.click(e);
  await user.selected('vertex e of box');
  await user.drag(e, 30, -45);
  await mouse.up();
  await user.sees(/vertex e \(-?[\d.]+, -?[\d.]+, height \+ 0\.\d+\)/);
  const moved = await user.find('e');
  expect(Math.hypot(moved.x - e.x - 30, moved.y - e.y + 45)).toBeLessThan(3);
  await keyboard.press('ControlOrMeta+z');
  await user.sees(MODEL);

  await preview.press('Escape');
  await user.selected('');
  await preview.press(']', ']', ']', '}');
  await user.selected('2 vertices of box');
  await preview.press('Alt+ArrowRight', 'Alt+ArrowRight', 'Alt+Shift+PageDown');
  const nudged = MODEL.replace('c (1, 1, 0)', 'c (1.2, 1, -1)').replace('d (-1, 1, 0)', 'd (-0.8, 1, -1)');
  await user.sees(nudged);
  await preview.press('Escape');
  await user.selected('');

  const low = await user.surfaceShare();
  const track = await preview.frame.getByRole('slider', { name: 'height' }).boundingBox();
  const thumb = { x: track.x + 0.3 * track.width, y: track.y + track.height / 2 };
  await user.drag(thumb, track.width, 0);
  await expect.poll(() => user.surfaceShare()).toBeGreaterThan(1.2 * low);
  await keyboard.press('Escape');
  await mouse.up();
  await expect.poll(async () => Math.abs((await user.surfaceShare()) / low - 1)).toBeLessThan(0.01);
  await user.drag(thumb, track.width, 0);
  expect(await workbench.editorText()).toBe(nudged);
  await mouse.up();
  await user.sees(nudged.replace('= 1.2', '= 3'));
  await keyboard.press('ArrowLeft');
  await user.sees(nudged.replace('= 1.2', '= 2.99'));
  await user.undo(nudged.replace('= 1.2', '= 3'));
  await user.undo(nudged);
  await expect.poll(() => preview.frame.getByRole('spinbutton', { name: 'Value of height' }).inputValue()).toBe('1.2');
  expect(workbench.faults).toEqual([]);
});

test('sharpness and palette actions use the selection, in blocks and in computed shapes', async () => {
  const user = await User.open();
  const { workbench, preview, keyboard, mouse } = user;
  const [b, e, f, g] = [await user.find('b'), await user.find('e'), await user.find('f'), await user.find('g')];

  // A mark on the surface stands for its vertex: here the lowest, of the foot b.
  const { x, y, width } = await preview.canvas.boundingBox();
  const picture = await preview.picture();
  let mark = 0;
  picture.share(([r, g, b], index) => r < 90 && g > 190 && b > 235 && !!(mark = index));
  await user.click({ x: x + (mark % width) - 4, y: y + Math.floor(mark / width) - 3 });
  await user.selected('vertex b of box');

  await user.click(between(e, f));
  await user.selected('edge e f of box');
  await keyboard.press('s');
  await keyboard.type('10\n');
  await user.sees(MODEL.replace('crease e f g h e sharpness 1.5', 'crease f g h e sharpness 1.5\n  crease e f'));
  await expect.poll(() => preview.legend()).toMatchObject({ sharp: 5, semiSharp: 3 });
  await user.undo();

  await mouse.dblclick(between(f, g).x, between(f, g).y);
  await user.selected('4 edges of box');
  await workbench.run('Cage: Set Sharpness');
  await workbench.answer('4 edges of box', 'oops');
  await workbench.notification(/oops/);
  await workbench.run('Cage: Set Sharpness');
  await workbench.answer('4 edges of box', '3');
  let text = await user.sees(MODEL.replace('sharpness 1.5', 'sharpness 3'));

  await workbench.clickLine('vertex g ');
  await workbench.run('Cage: Set Sharpness');
  await workbench.answer('vertex g of box', '2');
  text = await user.sees(text.replace('}', '  corner g sharpness 2\n}'));

  // The question for `by` is left empty, and the one for `faces` is not asked.
  await user.click(between(e, g));
  await user.selected('face 1 of box');
  await workbench.run('Cage: Extrude Faces');
  await workbench.answer('face 1 of box', '');
  await user.sees(`${text}\nlet box_extruded = extrude(box, faces: lid)\n`);
  await preview.settled(/box_extruded.*10 faces/);

  await user.click(between(b, f));
  await expect.poll(() => user.part('.selection .title').textContent()).toMatch(/^edge (b f|f b) of box_extruded/);
  await expect.poll(() => workbench.cursorLine()).toMatch(/^let box_extruded/);
  await keyboard.press('l');
  await user.selected('2 edges of box_extruded');
  await keyboard.press('s');
  await keyboard.type('4\n');
  await user.sees(/let box_extruded_creased = crease\(box_extruded, edges: \[\[\w+, f, \w+\]\], sharpness: 4\)\n$/);
  await user.selected('2 edges of box_extruded_creased');
  expect(await user.part('.gizmo').isVisible()).toBe(false);

  await preview.button('Bake').click();
  await workbench.notification(/Baked "box_extruded_creased"/);
  await user.part('.gizmo').waitFor();
  await preview.press('Alt+PageUp', 'Enter');
  await workbench.page.locator('.editor-instance .monaco-editor.focused').waitFor();
  expect(await workbench.save('box.cage')).toMatch(/cage box \{[^}]*b \(1, {2}-1, 0\)[^]*vertex b \(1, -1, 0\.1\)/);
  expect(workbench.faults).toEqual([]);
});

test('by keyboard, in a narrow panel of high contrast, on a cage that is shown only through another shape', async () => {
  const text = `${MODEL}show subdivide(box)\n`;
  const user = await User.open(text, { 'workbench.colorTheme': 'Default High Contrast' });
  const { workbench, preview, keyboard } = user;
  await workbench.page.setViewportSize({ width: 900, height: 700 });

  await workbench.clickLine('as lid');
  await user.selected('face 1 of box');
  const before = await user.surfaceShare();
  await keyboard.press('ControlOrMeta+2');
  await user.part('canvas:focus').waitFor();
  await keyboard.press('Alt+Shift+PageUp');
  const raised = await user.sees(text.replaceAll(', height)', ', height + 1)'));
  await expect.poll(() => user.surfaceShare()).toBeGreaterThan(1.1 * before);

  const tabTo = async (selector: string) => {
    for (let i = 0; i < 12 && (await user.part(`${selector}:focus`).count()) === 0; i++) await keyboard.press('Tab');
  };
  // Both cards have folded up, to leave the model in sight.
  expect(await user.part('.editing [open]').count()).toBe(0);
  await tabTo('.sliders summary');
  await keyboard.press('Enter');
  await tabTo('.sliders .number');
  await keyboard.type('0.75\n');
  await user.sees(raised.replace('= 1.2', '= 0.75'));
  await tabTo('.selection summary');
  await keyboard.press('Enter');
  await tabTo('.kinds :first-child');
  await keyboard.press('Space');
  await user.selected('4 vertices of box');

  const view = await preview.canvas.boundingBox();
  expect(view.width).toBeLessThan(300);
  for (const control of await user.part('.editing :is(input, button):visible').all()) {
    const { x, width } = await control.boundingBox();
    expect(x >= view.x && x + width <= view.x + view.width).toBe(true);
  }
  expect(workbench.faults).toEqual([]);
});
