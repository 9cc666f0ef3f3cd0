import { basename } from 'node:path';
import * as vscode from 'vscode';
import { Cancelled } from '../../src/numerics/task';
import type { HostMessage, ViewerMessage } from '../../src/scene/messages';
import type { Detail } from '../../src/scene/scene';
import { editorOf, pathOf, snapshotOf } from '../documents';
import { CancelledByUser, type Engine } from '../engine';
import { FileWatcher } from '../file-watcher';
import { pageFor } from './page';

/** How long typing must pause before a coarse surface is refined. */
const REFINE_DELAY_MS = 150;

let viewerCount = 0;

export function titleFor(uri: vscode.Uri): string {
  return `Preview ${basename(uri.path)}`;
}

/** One panel, kept in step with one document. */
export class Preview {
  /** Names the page that is listening. A page that loads again is empty, and gets a new number. */
  private viewer?: number;
  private detail: Detail = { mode: 'auto' };
  private document?: vscode.TextDocument;
  /** The text to draw while the document has edits that the user does not want drawn until they are saved. */
  private heldText?: string;
  private due?: 'quick' | 'full';
  private unanswered = 0;
  private refineTimer?: NodeJS.Timeout;
  /** True when the last attempt was cancelled by the user or failed. */
  private halted = false;
  private readonly watcher = new FileWatcher((path) => this.fileChanged(path));

  constructor(
    readonly panel: vscode.WebviewPanel,
    public uri: vscode.Uri,
    private readonly engine: Engine,
    dist: vscode.Uri,
  ) {
    panel.webview.options = { enableScripts: true, localResourceRoots: [dist] };
    panel.webview.onDidReceiveMessage((message: ViewerMessage) => this.receive(message));
    panel.webview.html = pageFor(panel.webview, dist);
    panel.onDidChangeViewState(() => void this.drawIfDue());
    panel.onDidDispose(() => {
      this.viewer = undefined;
      clearTimeout(this.refineTimer);
      this.watcher.dispose();
    });
  }

  documentEdited(): void {
    if (this.followsEdits) this.request('quick');
  }

  /** A save of text that is being drawn already must not start slow work over. */
  documentSaved(): void {
    this.heldText = undefined;
    if (!this.followsEdits || this.halted) this.request('quick');
  }

  moveTo(uri: vscode.Uri): void {
    this.uri = uri;
    this.document = undefined;
    this.panel.title = titleFor(uri);
    if (this.viewer !== undefined) this.receive({ type: 'ready', detail: this.detail });
  }

  request(kind: 'quick' | 'full'): void {
    clearTimeout(this.refineTimer);
    this.due = kind;
    this.halted = false;
    void this.drawIfDue();
  }

  private get configuration(): vscode.WorkspaceConfiguration {
    return vscode.workspace.getConfiguration('cage.preview', this.uri);
  }

  private get followsEdits(): boolean {
    return this.configuration.get<boolean>('updateWhileTyping')!;
  }

  private fileChanged(path: string): void {
    const arrivesAsEdit = path === pathOf(this.uri) && this.document?.isClosed === false && this.followsEdits;
    if (!arrivesAsEdit) this.request('quick');
  }

  private receive(message: ViewerMessage): void {
    switch (message.type) {
      case 'ready':
        this.viewer = ++viewerCount;
        this.unanswered = 0;
        this.detail = message.detail;
        this.post({ type: 'source', uri: this.uri.toString() });
        return this.request('quick');
      case 'detail':
        this.detail = message.detail;
        return this.request('full');
      case 'received':
        this.unanswered = Math.max(0, this.unanswered - 1);
        return void this.drawIfDue();
      case 'reveal':
        return void this.reveal(message.line);
      case 'cancel':
        return this.engine.cancelBackground(this.uri);
    }
  }

  private async drawIfDue(): Promise<void> {
    const { due, viewer, uri } = this;
    if (!due || viewer === undefined || this.unanswered > 0 || !this.panel.visible) return;
    this.due = undefined;
    try {
      const document = this.document && !this.document.isClosed ? this.document : await this.openDocument();
      if (!document) return;
      const { update, imports } = await this.engine.inBackground(
        'draw',
        uri,
        () => ({
          source: snapshotOf(uri, this.textOf(document)),
          viewer,
          detail: this.detail,
          triangleBudget: this.configuration.get<number>('triangleBudget')!,
          quick: due === 'quick',
        }),
        (progress) => this.post({ type: 'progress', progress }),
      );
      if (viewer !== this.viewer) return;
      this.unanswered++;
      this.post({ type: 'scene', update });
      // The file itself too: VS Code stops following a document some time after its editor is closed.
      this.watcher.watchOnly([pathOf(uri), ...imports]);
      clearTimeout(this.refineTimer);
      if (update.summary.coarse) this.refineTimer = setTimeout(() => this.due ?? this.request('full'), REFINE_DELAY_MS);
    } catch (error) {
      if (error instanceof CancelledByUser) this.complain('Cancelled. Edit or save the file to start again.');
      else if (!(error instanceof Cancelled)) this.complain(this.engine.explain(error));
    }
  }

  private async openDocument(): Promise<vscode.TextDocument | undefined> {
    try {
      this.heldText = undefined;
      return (this.document = await vscode.workspace.openTextDocument(this.uri));
    } catch {
      if (this.viewer !== undefined) this.watcher.watchOnly([pathOf(this.uri)]);
      this.complain(`${pathOf(this.uri)} cannot be opened. It may have been moved or deleted, or be too large.`);
      return undefined;
    }
  }

  private textOf(document: vscode.TextDocument): string {
    const held = document.isDirty && !this.followsEdits ? this.heldText : undefined;
    return (this.heldText = held ?? document.getText());
  }

  private async reveal(line: number): Promise<void> {
    const selection = new vscode.Range(line - 1, 0, line - 1, 0);
    const viewColumn = editorOf(this.uri)?.viewColumn ?? vscode.ViewColumn.One;
    await vscode.window.showTextDocument(this.uri, { selection, viewColumn });
  }

  private complain(message: string): void {
    this.halted = true;
    this.post({ type: 'problem', problem: { message, others: 0, stale: false } });
  }

  private post(message: HostMessage): void {
    if (this.viewer !== undefined) void this.panel.webview.postMessage(message);
  }
}
