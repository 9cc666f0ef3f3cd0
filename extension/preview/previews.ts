import * as vscode from 'vscode';
import { InputError } from '../../src/numerics/input-error';
import type { DeviationWish } from '../../src/scene/messages';
import { registerCommand } from '../commands/register';
import { setSharpness } from '../commands/selection';
import { LANGUAGE, onConfinementChange } from '../documents';
import type { Engine } from '../engine';
import type { Editing } from './editing';
import { Preview, titleFor } from './preview';

const VIEW_TYPE = 'cage.preview';

/** The open previews, at most one for each document. */
export class Previews implements vscode.Disposable {
  private readonly previews = new Set<Preview>();
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly engine: Engine,
    private readonly dist: vscode.Uri,
  ) {
    const { workspace } = vscode;
    const redrawAll = (): void => this.previews.forEach((preview) => preview.request('quick'));
    const register = <Argument>(command: string, run: (argument?: Argument) => unknown): vscode.Disposable =>
      registerCommand(engine, command, run);
    this.subscriptions = vscode.Disposable.from(
      register<object>('cage.setSharpness', (given) => setSharpness({ engine, previews: this }, given)),
      register('cage.savePng', () => this.savePng()),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: async (panel, state?: { uri?: string }) => {
          const uri = state?.uri === undefined ? undefined : vscode.Uri.parse(state.uri);
          if (uri && !this.find(uri)) this.adopt(panel, uri);
          else panel.dispose();
        },
      }),
      workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) this.find(document.uri)?.documentEdited();
      }),
      workspace.onDidSaveTextDocument((document) => this.documentSaved(document)),
      workspace.onDidCloseTextDocument((document) => this.documentClosed(document)),
      workspace.onDidRenameFiles(({ files }) => files.forEach(({ oldUri, newUri }) => this.renamed(oldUri, newUri))),
      workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('cage.preview') && redrawAll()),
      onConfinementChange(redrawAll),
    );
  }

  /** The document of the preview that has the focus. */
  get activeUri(): vscode.Uri | undefined {
    return [...this.previews].find(({ panel }) => panel.active)?.uri;
  }

  open(uri: vscode.Uri): void {
    const existing = this.find(uri);
    if (existing) return existing.panel.reveal(undefined, true);
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    // Kept while hidden, since sending a large scene again takes seconds on a remote workspace.
    this.adopt(
      vscode.window.createWebviewPanel(VIEW_TYPE, titleFor(uri), place, { retainContextWhenHidden: true }),
      uri,
    );
  }

  showDeviation(uri: vscode.Uri, wish: DeviationWish = {}): void {
    this.open(uri);
    this.find(uri)?.showDeviation(wish);
  }

  editingOf(uri: vscode.Uri): Editing | undefined {
    return this.find(uri)?.editing;
  }

  /** Saves the picture of the preview that has the focus, or of the active editor's. */
  private savePng(): void {
    const uri = this.activeUri ?? vscode.window.activeTextEditor?.document.uri;
    const preview = uri && this.find(uri);
    if (!preview) throw new InputError('no-preview', 'Open the preview first.');
    preview.savePng();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private find(uri: vscode.Uri): Preview | undefined {
    return [...this.previews].find((preview) => preview.uri.toString() === uri.toString());
  }

  private adopt(panel: vscode.WebviewPanel, uri: vscode.Uri): void {
    const preview = new Preview(panel, uri, this.engine, this.dist);
    preview.editing.panel = panel;
    this.previews.add(preview);
    panel.onDidDispose(() => {
      this.previews.delete(preview);
      const isOpen = vscode.workspace.textDocuments.some((document) => `${document.uri}` === `${preview.uri}`);
      this.engine.forget(preview.uri, isOpen);
    });
  }

  /** VS Code saves an untitled document as another one, and only their text connects the two. */
  private documentSaved(document: vscode.TextDocument): void {
    const preview = this.find(document.uri);
    if (preview || document.languageId !== LANGUAGE) return preview?.documentSaved();
    const untitled = vscode.workspace.textDocuments.find(
      (other) => other.isUntitled && this.find(other.uri) && other.getText().trim() === document.getText().trim(),
    );
    if (untitled) this.find(untitled.uri)!.moveTo(document.uri);
  }

  private documentClosed({ uri, languageId, isUntitled, isClosed }: vscode.TextDocument): void {
    const preview = this.find(uri);
    if (!preview && languageId === LANGUAGE) this.engine.forget(uri, false);
    // A change of language is reported as a close too.
    if (isUntitled && isClosed) preview?.panel.dispose();
  }

  /** `from` may be a folder. */
  private renamed(from: vscode.Uri, to: vscode.Uri): void {
    for (const preview of this.previews) {
      const { uri } = preview;
      if (!`${uri}/`.startsWith(`${from}/`)) continue;
      preview.moveTo(to.with({ path: to.path + uri.path.slice(from.path.length) }));
      this.engine.forget(uri, false);
    }
  }
}
