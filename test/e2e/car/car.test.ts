import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, test } from 'vitest';
import { isSemiSharpCrease, isSurface } from '../support/preview';
import { openWorkbench } from '../support/workbench';

test("OpenSubdiv's car is legible, and a moved vertex sends a few kilobytes", async () => {
  const obj = process.env.CAGE_CAR;
  if (!obj) throw new Error("Set CAGE_CAR to the path of catmark_car.obj, from OpenSubdiv's regression shapes.");
  const converted = join(inject('run').scratch, 'car.cage');
  execFileSync(process.execPath, ['dist/cli.js', 'convert', obj, '-o', converted]);
  const text = readFileSync(converted, 'utf8');

  const workbench = await openWorkbench({ files: { 'car.cage': text } });
  const preview = await workbench.openPreview();
  expect(await preview.status()).toMatch(/1,575 faces \| level 3 \| 201,600 triangles/);
  expect((await preview.legend()).semiSharp).toBe(readFileSync(obj, 'utf8').match(/^t crease/gm)!.length);
  const picture = await preview.picture();
  expect(picture.share(isSurface)).toBeGreaterThan(0.08);
  expect(picture.share(isSemiSharpCrease)).toBeGreaterThan(0.001);
  await preview.expectLegibleLabels(15);
  expect((await preview.labels()).length).toBeLessThan(70);
  expect(await preview.labelTexts('semiSharp')).toContain('s 6');
  expect(await preview.labelTexts('highValence')).toContain('5');

  await preview.canvas.evaluate(() => {
    const sizeOf = (value) =>
      value?.byteLength ??
      (typeof value === 'object' ? Object.values(value ?? {}).reduce((sum, part) => sum + sizeOf(part), 0) : 0);
    window.sizes = [];
    window.addEventListener('message', ({ data }) => data.type === 'scene' && window.sizes.push(sizeOf(data)));
  });
  const [line] = /vertex \S+ \(.*\)/.exec(text)!;
  await workbench.replace(line, line.replace(/\(.*\)/, '(3, -3, 1)'));
  await expect.poll(async () => (await preview.picture()).differenceFrom(picture)).toBeGreaterThan(0.002);
  const sizes = await preview.canvas.evaluate(() => window.sizes);
  expect(sizes).toHaveLength(1);
  expect(sizes[0]).toBeLessThan(60_000);
  expect(workbench.faults).toEqual([]);
});
