// Runs inside the extension host, of the server and of desktop VS Code alike.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import * as vscode from 'vscode';
import manifest from '../../package.json';
import { BOX, cubeObj, SLOW } from '../e2e/support/models';
import { open, pathTo, test, until } from './harness';

export { run } from './harness';

const { executeCommand } = vscode.commands;
const problemsOf = (document) => vscode.languages.getDiagnostics(document.uri);
const previewTabs = () =>
  vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs).filter(({ label }) => label.startsWith('Preview'));

test('a fault is a coded diagnostic at its line, with no preview open, until it is mended', async () => {
  const editor = await open('fault.cage', BOX.replace('crease a b c d a', 'crease a c'));
  const problem = await until(() => problemsOf(editor.document)[0]);
  assert.deepEqual([problem.code, problem.range.start.line], ['missing-edge', 15]);
  assert.equal(problem.severity, vscode.DiagnosticSeverity.Error);
  await editor.edit((edit) => edit.replace(editor.document.lineAt(15).range, '  crease a b'));
  await until(() => problemsOf(editor.document).length === 0);
});

test('every command of the manifest is registered', async () => {
  const registered = await vscode.commands.getCommands();
  assert.deepEqual(
    manifest.contributes.commands.filter(({ command }) => !registered.includes(command)),
    [],
  );
});

test('a missing import is found once the file is there', async () => {
  const { document } = await open('scan.cage', 'let scan = import("late.obj")\n');
  await until(() => problemsOf(document)[0]?.code === 'missing-file');
  writeFileSync(pathTo('late.obj'), cubeObj());
  await until(() => problemsOf(document).length === 0);
});

test('a document has one preview, which leaves the focus in the editor and follows a rename', async () => {
  const { document } = await open('first.cage', BOX);
  await executeCommand('cage.openPreviewToSide');
  await executeCommand('cage.openPreviewToSide');
  await until(() => previewTabs().length > 0);
  assert.deepEqual(
    previewTabs().map(({ label, group }) => [label, group.viewColumn]),
    [['Preview first.cage', 2]],
  );
  assert.equal(vscode.window.activeTextEditor?.document, document);
  const rename = new vscode.WorkspaceEdit();
  rename.renameFile(document.uri, vscode.Uri.file(pathTo('second.cage')));
  await vscode.workspace.applyEdit(rename);
  await until(() => previewTabs()[0].label === 'Preview second.cage');
});

test('a fit and a bake are each one step of undo, and the baked surface meets the vertices', async () => {
  const { document } = await open('fit.cage', BOX.replaceAll('\n', '\r\n'));
  const original = document.getText();
  await executeCommand('cage.fit.interpolate', { options: { method: 'fair' } });
  const fitted = document.getText();
  assert.match(fitted, /let box_fitted = interpolate\(box/);
  await executeCommand('cage.bake');
  assert.doesNotMatch(document.getText(), /^let box_fitted/m);
  assert.match(document.getText(), /^cage box_fitted \{/m);

  await executeCommand('cage.export', { target: 'box_fitted', path: 'fit.obj', level: 0 });
  const points = [...readFileSync(pathTo('fit.obj'), 'utf8').matchAll(/^v (.*)/gm)].map(([, line]) =>
    line.split(' ').map(Number),
  );
  for (const [, written] of BOX.matchAll(/\((.*)\)/g)) {
    const [x, y, z] = written.split(',').map(Number);
    assert.ok(
      points.some((point) => Math.hypot(point[0] - x, point[1] - y, point[2] - z) < 1e-7),
      written,
    );
  }

  await executeCommand('undo');
  await until(() => document.getText() === fitted);
  await executeCommand('undo');
  await until(() => document.getText() === original);
});

test('an operation that fails, or whose shape has errors, changes nothing', async () => {
  const { document } = await open('quads.cage', BOX);
  await executeCommand('cage.withScheme', { options: { scheme: 'loop' } });
  assert.equal(document.getText(), BOX);
  const broken = await open('broken.cage', BOX.replace('face e f g h', 'face e f g nowhere'));
  await executeCommand('cage.subdivide', { options: { levels: 1 } });
  await executeCommand('cage.export', { path: 'broken.obj' });
  assert.equal(broken.document.isDirty, false);
  assert.equal(existsSync(pathTo('broken.obj')), false);
});

test('text typed while a command runs is kept, and the command gives way', async () => {
  const editor = await open('race.cage', BOX);
  const command = executeCommand('cage.fit.interpolate', { target: 'box', options: { method: 'fair' } });
  await editor.edit((edit) => edit.insert(new vscode.Position(0, 0), '# typed\n'));
  await command;
  assert.equal(editor.document.getText(), `# typed\n${BOX}`);
});

test('a slow file holds up no other, and a newer edit supersedes its work', async () => {
  const editor = await open('slow.cage', BOX + SLOW);
  writeFileSync(pathTo('other.cage'), 'show missing\n');
  const other = await vscode.workspace.openTextDocument(pathTo('other.cage'));
  await until(() => problemsOf(other).length > 0);
  await editor.edit((edit) => edit.replace(new vscode.Range(0, 0, editor.document.lineCount, 0), 'show nothing\n'));
  await until(() => problemsOf(editor.document)[0]?.message.includes('nothing'));
  await editor.document.save();
});

test('tags survive export and import, into a new document', async () => {
  await open('tags.cage', BOX);
  await executeCommand('cage.export', { path: 'tags.obj', controlData: true });
  await executeCommand('workbench.action.closeAllEditors');
  await until(() => !vscode.window.activeTextEditor);
  await executeCommand('cage.import', { path: pathTo('tags.obj'), scheme: 'catmull_clark' });
  const { document } = await until(() => vscode.window.activeTextEditor);
  assert.deepEqual([document.isUntitled, document.languageId], [true, 'cage']);
  assert.match(document.getText(), /crease( \w+){5} sharpness 1\.5/);
  assert.match(document.getText(), /corner \w+ sharpness 4/);
  await until(() => previewTabs().length === 1);
});
