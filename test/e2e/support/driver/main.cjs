/* eslint-disable @typescript-eslint/no-require-imports -- VS Code loads extensions as CommonJS. */
const { existsSync, readFileSync, rmSync } = require('node:fs');
const { join } = require('node:path');
const { commands, ConfigurationTarget, Uri, window, workspace } = require('vscode');

async function closeEverything() {
  await commands.executeCommand('workbench.action.closeQuickOpen');
  for (const document of workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await window.showTextDocument(document);
    await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  await commands.executeCommand('workbench.action.closeAllGroups');
}

/** A setting of `null` goes back to its default. */
async function prepare({ settings, open, stale }) {
  if (open) await closeEverything();
  if (stale) await workspace.fs.delete(Uri.file(stale), { recursive: true });
  for (const [key, value] of Object.entries(settings)) {
    await workspace.getConfiguration().update(key, value ?? undefined, ConfigurationTarget.Workspace);
  }
  if (!open) return;
  await window.showTextDocument(Uri.file(open), { preview: false });
  await commands.executeCommand('notifications.clearAll');
}

/** A test leaves its order in a file, and goes on once the file is gone. */
async function serve() {
  const order = join(workspace.workspaceFolders[0].uri.fsPath, 'order.json');
  for (;;) {
    if (existsSync(order)) {
      await prepare(JSON.parse(readFileSync(order, 'utf8')));
      rmSync(order);
    }
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

exports.activate = () => void serve();
