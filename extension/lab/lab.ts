import * as vscode from 'vscode';
import { Cancelled } from '../../src/numerics/task';
import type { LabAnswer, LabHostMessage, LabQuestion, LabViewMessage } from '../../src/scene/lab/messages';
import { findSubject, type Services } from '../commands/context';
import { registerCommand } from '../commands/register';
import { editorOf } from '../documents';
import { CancelledByUser } from '../engine';
import { selectedSpans } from '../preview/editing-text';
import { pageFor } from '../preview/page';

const VIEW_TYPE = 'cage.lab';
const TITLE = 'Cage Lab';
const FIRST_QUESTION: LabQuestion = { scheme: 'catmull_clark', kind: 'smooth', valence: 5 };

/** The worker files its jobs by document. Under this name, a new question supersedes the last. */
const QUESTIONS = vscode.Uri.parse('cage-lab:questions');

/** "Cage: Analyse Vertex" and its one panel. */
export class Lab implements vscode.Disposable {
  private panel?: vscode.WebviewPanel;
  /** For a page that loads late, or again. */
  private shown?: LabAnswer;
  private readonly subscriptions: vscode.Disposable;

  constructor(
    private readonly services: Services,
    private readonly dist: vscode.Uri,
  ) {
    this.subscriptions = vscode.Disposable.from(
      registerCommand<Partial<LabQuestion>>(services.engine, 'cage.analyseVertex', (given) => this.open(given)),
      vscode.window.registerWebviewPanelSerializer(VIEW_TYPE, {
        deserializeWebviewPanel: async (panel) => (this.panel ? panel.dispose() : this.adopt(panel)),
      }),
    );
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private async open(given: Partial<LabQuestion> = {}): Promise<void> {
    const answer = (this.shown = await this.answer(given));
    if (!this.panel) return this.adopt(vscode.window.createWebviewPanel(VIEW_TYPE, TITLE, vscode.ViewColumn.Beside));
    this.panel.reveal();
    this.post({ type: 'answer', answer, asked: false });
  }

  private async answer({ scheme, kind, valence }: Partial<LabQuestion>): Promise<LabAnswer> {
    const { engine, previews } = this.services;
    const subject = (scheme ?? kind ?? valence) === undefined ? await findSubject(this.services) : undefined;
    if (subject) {
      const { document, source } = subject;
      const selection = previews.editingOf(document.uri)?.picked;
      const editor = editorOf(document.uri);
      const choosing = selection ? { selection } : { ranges: editor && selectedSpans(editor) };
      const answer = await engine.withProgress('Analyse Vertex', 'analyseVertex', { source, ...choosing });
      if (answer) return answer;
    }
    const last = this.shown?.question ?? FIRST_QUESTION;
    const question = { scheme: scheme ?? last.scheme, kind: kind ?? 'smooth', valence: valence ?? last.valence };
    return engine.withProgress('Analyse Vertex', 'askLab', question);
  }

  private adopt(panel: vscode.WebviewPanel): void {
    const { webview } = (this.panel = panel);
    webview.options = { enableScripts: true, localResourceRoots: [this.dist] };
    webview.onDidReceiveMessage(({ type, question }: LabViewMessage) => {
      if (type === 'ready' && this.shown) this.post({ type: 'answer', answer: this.shown, asked: false });
      else void this.ask(question ?? FIRST_QUESTION, type === 'ask');
    });
    panel.onDidDispose(() => {
      this.panel = undefined;
      this.services.engine.cancelBackground(QUESTIONS);
    });
    webview.html = pageFor(webview, this.dist, 'lab', TITLE);
  }

  private async ask(question: LabQuestion, asked: boolean): Promise<void> {
    const { engine } = this.services;
    try {
      this.shown = await engine.inBackground('askLab', QUESTIONS, () => question);
      this.post({ type: 'answer', answer: this.shown, asked });
    } catch (error) {
      if (error instanceof CancelledByUser) this.post({ type: 'problem', message: error.message });
      else if (!(error instanceof Cancelled)) this.post({ type: 'problem', message: engine.explain(error) });
    }
  }

  private post(message: LabHostMessage): void {
    void this.panel?.webview.postMessage(message);
  }
}
