import * as vscode from 'vscode';
import { InputError } from '../../src/numerics/input-error';
import { Cancelled } from '../../src/numerics/task';
import { editorOf, LANGUAGE } from '../documents';
import type { Engine } from '../engine';
import { type Subject, subjectOf, writeEdits } from '../preview/editing-text';
import type { Previews } from '../preview/previews';
import type { Candidate, ShapeEntry } from '../worker/candidates';
import type { Proposal } from '../worker/jobs';
import { asPlainText } from './register';

export { type Subject, subjectOf };

export interface Services {
  readonly engine: Engine;
  readonly previews: Previews;
}

/** The .cage document in the active editor or behind the active preview. */
export async function findSubject({ previews }: Services): Promise<Subject | undefined> {
  const { activeUri } = previews;
  const document = activeUri
    ? await vscode.workspace.openTextDocument(activeUri)
    : vscode.window.activeTextEditor?.document;
  return document && (activeUri || document.languageId === LANGUAGE) ? subjectOf(document) : undefined;
}

export async function requireSubject(services: Services): Promise<Subject> {
  const subject = await findSubject(services);
  if (!subject) throw new InputError('no-document', 'Open a .cage file first.');
  return subject;
}

export function listShapes(services: Services, { document, source }: Subject): Promise<ShapeEntry[]> {
  return services.engine.withProgress('Evaluating', 'listShapes', { source, cursor: cursorIn(services, document) });
}

/** With the focus in the preview, the cursor says nothing about which shape the user means. */
export function cursorIn({ previews }: Services, document: vscode.TextDocument): number | undefined {
  const editor = previews.activeUri ? undefined : editorOf(document.uri);
  return editor && document.offsetAt(editor.selection.active);
}

/** Asks only if there is a choice. What is shown comes first. */
export async function chooseShape<Entry extends Candidate>(shapes: readonly Entry[], title: string): Promise<Entry> {
  if (shapes.length === 1) return shapes[0];
  const items = shapes
    .toSorted((a, b) => Number(b.shown) - Number(a.shown))
    .map((shape) => {
      const description = `${shape.size}${shape.shown ? ', shown' : ''}`;
      return { label: shape.name, description, shape };
    });
  return answered(await vscode.window.showQuickPick(items, { title, placeHolder: 'Which shape?' })).shape;
}

/** Ends the command, without a message, if the user dismissed a question. */
export function answered<Answer>(answer: Answer | undefined): Answer {
  if (answer === undefined) throw new Cancelled();
  return answer;
}

export async function applyProposal(subject: Subject, proposal: Proposal): Promise<void> {
  const { document } = subject;
  await writeEdits(subject, proposal.edits);
  const start = Math.min(...proposal.edits.map((change) => change.start));
  // From the first column, so that the editor does not scroll sideways.
  const { line } = document.positionAt(start);
  const range = new vscode.Range(line, 0, line, 0);
  editorOf(document.uri)?.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  report(proposal);
}

export function report({ summary, warnings }: Omit<Proposal, 'edits'>): void {
  const message = asPlainText([summary, ...warnings].join(' '));
  void (warnings.length > 0
    ? vscode.window.showWarningMessage(message)
    : vscode.window.showInformationMessage(message));
}
