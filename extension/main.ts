import * as vscode from 'vscode';
import { registerCommands } from './commands';
import { Diagnostics } from './diagnostics';
import { LANGUAGE } from './documents';
import { Engine } from './engine';
import { Lab } from './lab/lab';
import { registerLanguage } from './language';
import { Previews } from './preview/previews';

export function activate(context: vscode.ExtensionContext): void {
  const dist = vscode.Uri.joinPath(context.extensionUri, 'dist');
  const workerScript = vscode.Uri.joinPath(dist, 'worker.js').fsPath;
  const engine = new Engine(workerScript);
  // Previews hear of an edit before diagnostics do, so that the picture is not kept waiting.
  const previews = new Previews(engine, dist);
  const diagnostics = new Diagnostics(engine);
  context.subscriptions.push(registerLanguage(workerScript, engine, diagnostics));
  context.subscriptions.push(
    previews,
    diagnostics,
    registerCommands({ engine, previews }, context.globalState),
    new Lab({ engine, previews }, dist),
    engine,
  );

  const seen = new WeakSet<vscode.TextDocument>();
  const offerPreview = (editor: vscode.TextEditor | undefined): void => {
    if (editor?.document.languageId !== LANGUAGE || editor.viewColumn === undefined || seen.has(editor.document))
      return;
    const { document } = editor;
    seen.add(document);
    if (vscode.workspace.getConfiguration('cage.preview', document).get('openAutomatically'))
      previews.open(document.uri);
  };
  context.subscriptions.push(vscode.window.onDidChangeActiveTextEditor(offerPreview));
  offerPreview(vscode.window.activeTextEditor);
}
