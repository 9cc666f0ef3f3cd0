import { homedir } from 'node:os';
import { join } from 'node:path';
import * as vscode from 'vscode';
import type { Span } from '../src/language/model';
import type { Snapshot } from './worker/open-file';

export const LANGUAGE = 'cage';

/** Where the document's imports start from. An untitled one counts as lying in the first workspace folder. */
export function pathOf(uri: vscode.Uri): string {
  if (uri.scheme !== 'untitled' || uri.path.startsWith('/')) return uri.fsPath;
  return join(vscode.workspace.workspaceFolders?.[0]?.uri.fsPath ?? homedir(), uri.path);
}

export function snapshotOf(uri: vscode.Uri, text: string): Snapshot {
  const folders = (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
  return { id: uri.toString(), path: pathOf(uri), text, confinedTo: vscode.workspace.isTrusted ? undefined : folders };
}

export function rangeOf(document: vscode.TextDocument, { start, end }: Span): vscode.Range {
  return new vscode.Range(document.positionAt(start), document.positionAt(end));
}

export function editorOf(uri: vscode.Uri): vscode.TextEditor | undefined {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  return editors.find((editor) => editor?.document.uri.toString() === uri.toString());
}

/** Calls `listener` when what documents may import has changed. */
export function onConfinementChange(listener: () => void): vscode.Disposable {
  const { onDidGrantWorkspaceTrust, onDidChangeWorkspaceFolders } = vscode.workspace;
  return vscode.Disposable.from(onDidGrantWorkspaceTrust(listener), onDidChangeWorkspaceFolders(listener));
}
