import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { EditorJobs } from '../../extension/language/editor-jobs';
import { ResultSender } from '../../extension/language/results-channel';
import { BOX, workspace } from '../language/support';

function asking(source) {
  const jobs = new EditorJobs();
  onTestFinished(() => jobs.close(source));
  return (question, marked) =>
    jobs.ask({ source: { ...source, text: marked.replace('|', '') }, question, args: [marked.indexOf('|')] });
}

test('results reach a service that starts after them, and follow the edits', async () => {
  const [sender, files] = [new ResultSender(), workspace()];
  const evaluate = (marked) =>
    files.evaluate(marked.replace('|', ''), { task: { step() {}, onResult: sender.add.bind(sender) } });
  const text = `param n = 1\n${BOX}let dense = subdivide(box, n)\nshow |dense`;
  evaluate(text);
  sender.flush();

  const ask = asking({ id: 'file:///main.cage', path: '/main.cage' });
  const expectHover = (marked, pattern) =>
    expect.poll(() => ask('hover', marked).markdown, { timeout: 60_000 }).toMatch(pattern);
  await expectHover(text, /24 faces, scheme `catmull_clark`$/);
  // The first edit leaves the shape as it is, so only its key is sent.
  for (const [edited, faces] of [
    [`${text} # note`, 24],
    [text.replace('n = 1', 'n = 2'), 96],
  ]) {
    await expectHover(edited, /before the last edit/);
    evaluate(edited);
    await expectHover(edited, new RegExp(`${faces} faces, scheme \`catmull_clark\`$`));
  }
});

test('an untrusted workspace lists no folder outside itself', () => {
  const root = mkdtempSync(join(tmpdir(), 'cage-paths-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const folder of ['models', 'private']) mkdirSync(join(root, folder));
  for (const file of ['models/main.cage', 'models/a.obj', 'private/b.obj']) writeFileSync(join(root, file), '');
  symlinkSync(join(root, 'private'), join(root, 'models/link'), 'junction');
  const listed = (confinedTo, folder) =>
    asking({ id: 'file:///paths', path: join(root, 'models/main.cage'), confinedTo })(
      'complete',
      `show import("${folder}|")`,
    ).suggestions.map(({ label }) => label);

  expect(listed([join(root, 'models')], '')).toEqual(['a.obj', 'link/']);
  for (const outside of ['../private/', 'link/']) {
    expect(listed(undefined, outside)).toEqual(['b.obj']);
    expect(listed([join(root, 'models')], outside)).toEqual([]);
  }
  expect(listed(undefined, 'missing/')).toEqual([]);
});
