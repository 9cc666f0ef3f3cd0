import { basename } from 'node:path';
import * as vscode from 'vscode';
import { Cancelled } from '../../src/numerics/task';
import type { DeviationWish, HostMessage, SceneWish, ViewerMessage } from '../../src/scene/messages';
import { packed } from '../../src/scene/packing';
import type { UpAxis } from '../../src/scene/scene';
import { editorOf, pathOf, snapshotOf } from '../documents';
import { CancelledByUser, type Engine } from '../engine';
import { FileWatcher } from '../file-watcher';
import { Editing } from './editing';
import { pageFor } from './page';
import { savePicture } from './picture';

/** How long typing must pause before a coarse surface is refined, or a new one measured. */
const REFINE_DELAY_MS = 150;

let viewerCount = 0;

export function titleFor(uri: vscode.Uri): string {
  return `Preview ${basename(uri.path)}`;
}

/** One panel, kept in step with one document. */
export class Preview {
  readonly editing: Editing;
  /** Names the page that is listening. A page that loads again is empty, and gets a new number. */
  private viewer?: number;
  private wish: SceneWish = { detail: { mode: 'auto' } };
  private document?: vscode.TextDocument;
  /** The text to draw while the document has edits that the user does not want drawn until they are saved. */
  private heldText?: string;
  private due?: 'quick' | 'full';
  private unanswered = 0;
  private refineTimer?: NodeJS.Timeout;
  /** True when the last attempt was cancelled by the user or failed. */
  private halted = false;
  /** True when the viewer has the final scene, or all that it will get. */
  private complete = false;
  private pictureWanted = false;
  private deviationWanted?: DeviationWish;
  private readonly watcher = new FileWatcher((path) => this.fileChanged(path));

  constructor(
    readonly panel: vscode.WebviewPanel,
    public uri: vscode.Uri,
    private readonly engine: Engine,
    private readonly dist: vscode.Uri,
  ) {
    const currentUri = (): vscode.Uri => this.uri;
    this.editing = new Editing({
      get uri(): vscode.Uri {
        return currentUri();
      },
      engine,
      post: (message) => this.post(message),
      redraw: () => this.request('quick'),
    });
    panel.webview.options = { enableScripts: true, localResourceRoots: [dist] };
    panel.webview.onDidReceiveMessage((message: ViewerMessage) => this.receive(message));
    panel.webview.html = pageFor(panel.webview, dist);
    panel.onDidChangeViewState(() => void this.drawIfDue());
    panel.onDidDispose(() => {
      this.viewer = undefined;
      clearTimeout(this.refineTimer);
      this.watcher.dispose();
      this.editing.dispose();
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
    if (this.viewer !== undefined) this.receive({ type: 'ready', wish: this.wish });
  }

  /** Asks the user where to save a picture of the view, once the final surface is drawn. */
  savePng(): void {
    this.pictureWanted = true;
    if (!this.panel.visible) this.panel.reveal(undefined, true);
    this.captureIfWanted();
  }

  /** Turns the deviation shading on, now or when the page has loaded. */
  showDeviation(wish: DeviationWish): void {
    this.deviationWanted = this.viewer === undefined ? wish : undefined;
    this.post({ type: 'showDeviation', ...wish });
  }

  request(kind: 'quick' | 'full'): void {
    clearTimeout(this.refineTimer);
    this.due = kind;
    this.halted = this.complete = false;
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
        this.wish = message.wish;
        this.post({ type: 'source', uri: this.uri.toString() });
        if (this.deviationWanted) this.showDeviation(this.deviationWanted);
        return this.request('quick');
      case 'wish':
        this.wish = message.wish;
        return this.request('full');
      case 'received':
        this.unanswered = Math.max(0, this.unanswered - 1);
        return void this.drawIfDue();
      case 'reveal':
        return void this.reveal(message.line);
      case 'cancel':
        return this.engine.cancelBackground(this.uri);
      case 'picture':
        return void savePicture(message.png, this.uri, this.engine);
      case 'restart':
        this.viewer = undefined;
        this.panel.webview.html = pageFor(this.panel.webview, this.dist);
        return;
      default:
        return void this.editing.receive(message);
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
          source: snapshotOf(uri, this.editing.draft(this.textOf(document))),
          viewer,
          ...this.wish,
          triangleBudget: this.configuration.get<number>('triangleBudget')!,
          quick: due === 'quick',
        }),
        (progress) => this.post({ type: 'progress', progress }),
      );
      if (viewer !== this.viewer) return;
      this.unanswered++;
      this.post({ type: 'scene', update, upAxis: this.configuration.get<UpAxis>('upAxis', 'z') });
      this.editing.drawn();
      // The file itself too: VS Code stops following a document some time after its editor is closed.
      this.watcher.watchOnly([pathOf(uri), ...imports]);
      clearTimeout(this.refineTimer);
      const { coarse, measuring } = update.summary;
      if (coarse || measuring) this.refineTimer = setTimeout(() => this.due ?? this.request('full'), REFINE_DELAY_MS);
      this.complete = !coarse && !this.due;
      this.captureIfWanted();
    } catch (error) {
      if (error instanceof CancelledByUser) this.complain('Cancelled. Edit or save the file to start again.');
      else if (!(error instanceof Cancelled)) this.complain(this.engine.explain(error));
    }
  }

  private captureIfWanted(): void {
    if (!this.pictureWanted || !this.complete) return;
    this.pictureWanted = false;
    this.post({ type: 'capture' });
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
    this.halted = this.complete = true;
    this.post({ type: 'problem', problem: { message, others: 0, stale: false } });
    this.captureIfWanted();
  }

  private post(message: HostMessage): void {
    if (this.viewer !== undefined) void this.panel.webview.postMessage(packed(message));
  }
}
