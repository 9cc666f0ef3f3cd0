import * as vscode from 'vscode';
import { applyEdits } from '../../src/language/editing/layout';
import type { Reselection, SelectionFacts } from '../../src/language/editing/selection';
import { moveEdits, slideEdits } from '../../src/language/editing/shift';
import type { Span, TextEdit } from '../../src/language/model';
import { InputError } from '../../src/numerics/input-error';
import { Cancelled } from '../../src/numerics/task';
import type { Gesture, HostEditing, ViewerEditing } from '../../src/scene/editing';
import { showFailure } from '../commands/register';
import { editorOf } from '../documents';
import type { Engine } from '../engine';
import type { Choosing } from '../worker/jobs';
import { SelectedLines } from './editing-lines';
import { selectedSpans, type Subject, subjectOf, writeEdits } from './editing-text';

/** The selection follows the text once typing or the cursor has paused this long, so that it never delays a scene. */
const FOLLOW_DELAY_MS = 60;

interface Host {
  readonly uri: vscode.Uri;
  readonly engine: Engine;
  post(message: HostEditing): void;
  redraw(): void;
}

/** A gesture. It gets its plan a moment after it starts, and loses it if the text changes. */
interface Stroke {
  latest: Gesture;
  plan?: { readonly subject: Subject; edits(): TextEdit[] };
}

/** Carries the selection between a preview and its editor, and the preview's edits into the text. */
export class Editing implements vscode.Disposable {
  panel?: vscode.WebviewPanel;
  private selection?: SelectionFacts;
  private spans: readonly Span[] = [];
  private followsCursor = true;
  /** The gesture that the user is making. */
  private held?: Stroke;
  /** The gesture that is drawn. It outlasts the other until it is written. */
  private drafted?: Stroke;
  /** The document as the preview's last edit left it. */
  private written?: Subject;
  private textDrawing?: string;
  private textDrawn?: string;
  private queue = Promise.resolve();
  private followTimer?: NodeJS.Timeout;
  private disposed = false;
  private readonly lines = new SelectedLines();
  private readonly subscriptions = vscode.Disposable.from(
    this.lines,
    vscode.window.onDidChangeTextEditorSelection((event) => this.cursorMoved(event)),
    vscode.workspace.onDidChangeTextDocument(({ document }) => this.documentEdited(document)),
  );

  constructor(private readonly host: Host) {}

  /** The selection, if it was made or used in the preview and does not merely follow the cursor. */
  get picked(): SelectionFacts | undefined {
    return this.followsCursor ? undefined : this.selection;
  }

  receive(message: ViewerEditing): void {
    switch (message.type) {
      case 'select':
        return this.enqueue((subject) => this.select(subject, message.change));
      case 'gesture':
        return this.continueGesture(message.gesture);
      case 'gestureEnd':
        return this.endGesture(message.keep);
      case 'sharpen':
        return this.enqueue((subject) => this.sharpen(subject, this.selection, message.sharpness));
      case 'bakeSelected':
        return void vscode.commands.executeCommand('cage.bake', { target: this.selection?.shape });
      case 'goToSelected':
        return this.enqueue(({ document }) => this.lines.focus(document, this.spans));
      case 'history':
        return this.enqueue(({ document }) => this.travel(document, message.command));
    }
  }

  /** The text to draw. What is done in the preview shows at once, even where typing does not. */
  draft(text: string): string {
    const { plan } = this.drafted ?? {};
    if (plan) text = applyEdits(plan.subject.source.text, plan.edits());
    else if (this.written && isCurrent(this.written)) text = this.written.source.text;
    return (this.textDrawing = text);
  }

  drawn(): void {
    this.textDrawn = this.textDrawing;
    this.followSoon();
  }

  /** For when a command has used the selection up. */
  deselect(): void {
    if (this.followsCursor) return;
    this.selection = undefined;
    this.followSoon();
  }

  /** Selects the elements in the shape that has their sharpness afterwards, which may be a new one. */
  sharpened(selection: SelectionFacts, shape: string): void {
    this.followsCursor = false;
    this.selection = { ...selection, shape };
  }

  dispose(): void {
    this.disposed = true;
    clearTimeout(this.followTimer);
    this.subscriptions.dispose();
  }

  /** Each step sees the text and the selection that the one before has left. */
  private enqueue(step: (subject: Subject) => Promise<void>): void {
    this.queue = this.queue
      .then(async () => {
        if (!this.disposed) await step(subjectOf(await vscode.workspace.openTextDocument(this.host.uri)));
      })
      .catch((error) => showFailure(this.host.engine, error));
  }

  private cursorMoved(event: vscode.TextEditorSelectionChangeEvent): void {
    if (`${event.textEditor.document.uri}` !== `${this.host.uri}` || !this.lines.isUsersMove(event)) return;
    this.followsCursor = true;
    this.followSoon();
  }

  private documentEdited(document: vscode.TextDocument): void {
    const subject = this.drafted?.plan?.subject;
    if (subject?.document !== document || isCurrent(subject)) return;
    if (this.held === this.drafted) this.host.post({ type: 'gestureDropped' });
    this.drafted!.plan = undefined;
  }

  private followSoon(): void {
    clearTimeout(this.followTimer);
    this.followTimer = setTimeout(() => this.enqueue((subject) => this.follow(subject)), FOLLOW_DELAY_MS);
  }

  private async follow(subject: Subject): Promise<void> {
    // Any other text would have to be evaluated first, which may be slow, and no later edit would cancel that.
    if (this.held || subject.source.text !== this.textDrawn || this.panel?.visible === false) return;
    const editor = this.followsCursor ? editorOf(this.host.uri) : undefined;
    await this.choose(subject, editor ? { ranges: selectedSpans(editor) } : { selection: this.selection });
  }

  private async select(subject: Subject, change: Reselection): Promise<void> {
    this.followsCursor = false;
    await this.choose(subject, { selection: this.selection, change });
    if (this.selection && isCurrent(subject)) await this.lines.reveal(subject.document, this.spans, this.panel);
  }

  private async choose(subject: Subject, choosing: Choosing): Promise<void> {
    const { engine, uri } = this.host;
    const before = this.selection;
    const found = await engine.inBackground('select', uri, () => ({ source: subject.source, ...choosing }));
    if (this.disposed || this.selection !== before) return;
    const isRenumbered = !choosing.ranges && !choosing.change && found.selection?.census !== before?.census;
    this.selection = isRenumbered ? undefined : found.selection;
    this.spans = isRenumbered ? [] : found.spans;
    if (isCurrent(subject)) this.lines.mark(subject.document, this.spans);
    const { selection, followsCursor } = this;
    this.host.post({ type: 'editable', sliders: found.sliders, selection, followsCursor });
  }

  private continueGesture(gesture: Gesture): void {
    if (this.held) {
      this.held.latest = gesture;
      if (this.held.plan) this.host.redraw();
      return;
    }
    const stroke: Stroke = (this.held = { latest: gesture });
    this.enqueue(async (subject) => {
      try {
        const edits = await this.plan(subject, stroke);
        if (!isCurrent(subject)) throw new Cancelled();
        stroke.plan = { subject, edits };
      } catch (error) {
        if (this.held === stroke) this.host.post({ type: 'gestureDropped' });
        throw error;
      }
      this.drafted = stroke;
      if (this.held === stroke) this.host.redraw();
    });
  }

  private async plan({ source }: Subject, stroke: Stroke): Promise<() => TextEdit[]> {
    const { engine, uri } = this.host;
    const { latest: first } = stroke;
    if (first.kind === 'slide') {
      const plan = await engine.inBackground('planSlide', uri, () => ({ source, name: first.name }));
      return () => slideEdits(source.text, plan, (stroke.latest as typeof first).value);
    }
    const { selection } = this;
    if (!selection) throw new Cancelled();
    this.followsCursor = false;
    const plans = await engine.inBackground('planMove', uri, () => ({ source, selection }));
    return () => moveEdits(source.text, plans, (stroke.latest as typeof first).by);
  }

  private endGesture(keep: boolean): void {
    const stroke = this.held;
    this.held = undefined;
    if (!stroke) return;
    this.enqueue(async () => {
      try {
        if (keep && stroke.plan) await this.write(stroke.plan.subject, stroke.plan.edits());
      } finally {
        this.drafted = undefined;
        this.host.redraw();
      }
    });
  }

  private async sharpen(subject: Subject, selection: SelectionFacts | undefined, sharpness: string): Promise<void> {
    if (!selection) throw new InputError('empty-list', 'Nothing is selected.');
    const request = { source: subject.source, selection, sharpness };
    const { edits, name } = await this.host.engine.inBackground('sharpen', this.host.uri, () => request);
    await this.write(subject, edits);
    this.sharpened(selection, name);
    this.host.redraw();
  }

  private async write(subject: Subject, edits: readonly TextEdit[]): Promise<void> {
    await writeEdits(subject, edits);
    this.written = subjectOf(subject.document);
  }

  /** Undo acts on the editor that has the focus, so that gets it for a moment. */
  private async travel(document: vscode.TextDocument, command: 'undo' | 'redo'): Promise<void> {
    await this.lines.focus(document);
    await vscode.commands.executeCommand(command);
    this.written = subjectOf(document);
    this.panel?.reveal();
    this.host.redraw();
  }
}

function isCurrent({ document, version }: Subject): boolean {
  return document.version === version && !document.isClosed;
}
