import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';

const PATIENCE_MS = 60_000;
const tests: { name: string; body: () => Promise<void> }[] = [];

export function test(name: string, body: () => Promise<void>) {
  tests.push({ name, body });
}

export function pathTo(name: string) {
  return join(vscode.workspace.workspaceFolders![0].uri.fsPath, name);
}

/** Writes a file into the workspace and shows it. */
export async function open(name: string, text: string) {
  writeFileSync(pathTo(name), text);
  return vscode.window.showTextDocument(vscode.Uri.file(pathTo(name)));
}

/** Waits for `condition` to give something true, and gives that. */
export async function until<T>(condition: () => T) {
  for (
    const end = Date.now() + PATIENCE_MS;
    Date.now() < end;
    await new Promise((resolve) => setTimeout(resolve, 25))
  ) {
    const value = condition();
    if (value) return value;
  }
  throw new Error(`Never true: ${condition}`);
}

/** The entry point that VS Code calls. The server has no exit status, so the results also go into a file. */
export async function run() {
  const passed: string[] = [];
  const failed: string[] = [];
  for (const { name, body } of tests) {
    try {
      await body();
      passed.push(name);
    } catch (error) {
      failed.push(`${name}: ${error.stack}`);
    }
    while (vscode.window.tabGroups.all.some(({ tabs }) => tabs.length > 0)) {
      await vscode.commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
    }
  }
  writeFileSync(pathTo('results.tmp'), JSON.stringify({ passed, failed }));
  renameSync(pathTo('results.tmp'), pathTo('results.json'));
  console.log(`${passed.length} passed, ${failed.length} failed`);
  if (failed.length > 0) throw new Error(failed.join('\n'));
}
