import { expect, test } from 'vitest';
import { BOX, cubeObj } from './support/models';
import { isSemiSharpCrease, isSharpCrease, isSurface } from './support/preview';
import { openWorkbench } from './support/workbench';

test('open, preview, edit a crease, fit from the palette, undo', async () => {
  const workbench = await openWorkbench({ files: { 'box.cage': BOX } });
  const preview = await workbench.openPreview();
  const original = await preview.picture();
  expect(isSurface(original.at(0.45, 0.42))).toBe(true);
  expect(isSurface(original.at(0.03, 0.03))).toBe(false);
  expect(original.share(isSurface)).toBeGreaterThan(0.08);
  expect(original.share(isSharpCrease)).toBeGreaterThan(0.001);
  expect(original.share(isSemiSharpCrease)).toBeGreaterThan(0.001);
  expect(await preview.legend()).toEqual({ lowValence: 8, corner: 1, sharp: 4, semiSharp: 4 });
  expect(await preview.labelTexts('corner')).toEqual(['s 4']);
  expect(await preview.labelTexts('sharp')).toContain('s ∞');
  expect(await preview.labelTexts('semiSharp')).toContain('s 1.5');
  // The far corner of the base, at least, is behind the surface.
  const valences = await preview.labelTexts('lowValence');
  expect(new Set(valences)).toEqual(new Set(['3']));
  expect(valences.length).toBeLessThan(8);
  await preview.expectLegibleLabels(8);

  await workbench.replace('sharpness 1.5', 'sharpness 10');
  const edited = await workbench.save('box.cage');
  await expect.poll(() => preview.legend()).toEqual({ lowValence: 8, corner: 1, sharp: 8 });
  const sharpened = await preview.picture();
  expect(sharpened.differenceFrom(original)).toBeGreaterThan(0.02);
  expect(sharpened.share(isSharpCrease)).toBeGreaterThan(1.5 * original.share(isSharpCrease));

  await workbench.run('Cage: Fit: Interpolate Vertices');
  await workbench.pick('fair');
  const report = await workbench.notification(/largest error/);
  expect(Number(/largest error ([\d.e+-]*\d)/.exec(report)![1])).toBeLessThan(1e-8);
  await preview.settled(/box_fitted.*96 faces/);
  expect((await preview.picture()).share(isSurface)).toBeGreaterThan(1.2 * sharpened.share(isSurface));
  expect(await workbench.save('box.cage')).toMatch(/let box_fitted = interpolate\(box/);

  await workbench.page.keyboard.press('ControlOrMeta+z');
  await preview.settled(/catmull_clark6 faces/);
  expect(await workbench.save('box.cage')).toBe(edited);
  await expect.poll(async () => (await preview.picture()).differenceFrom(sharpened)).toBeLessThan(0.001);
  expect(workbench.faults).toEqual([]);
});

test('import, bake and export through their dialogs', async () => {
  const workbench = await openWorkbench({
    files: { 'box.cage': `${BOX}let dense = subdivide(box, 1)\n`, 'cube.obj': cubeObj() },
  });
  await workbench.page.getByRole('button', { name: /Open Preview to the Side/ }).click();
  const preview = await workbench.preview();

  await workbench.focusEditor();
  await workbench.run('Cage: Bake');
  await workbench.notification(/Baked "dense" into 26 vertices: largest error 0\./);
  expect(await workbench.save('box.cage')).toMatch(/cage dense \{/);

  await workbench.run('Cage: Import');
  await workbench.pick('cube.obj');
  await workbench.pick('catmull_clark');
  await preview.settled(/^cube/);

  await workbench.run('Cage: Export');
  await workbench.pick('cube');
  await workbench.pick('Limit surface');
  await workbench.answer('uniform steps', '0');
  await workbench.answerWithFile('Export', 'limit.obj');
  await workbench.notification(/Exported "cube" to limit.obj/);
  const coordinates = [...workbench.read('limit.obj').matchAll(/^v (.*)/gm)].flatMap(([, line]) => line.split(' '));
  expect(coordinates).toHaveLength(24);
  for (const coordinate of coordinates) expect(Math.abs(Number(coordinate))).toBeCloseTo(0.5, 9);
});
