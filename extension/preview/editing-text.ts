import * as vscode from 'vscode';
import type { Span, TextEdit } from '../../src/language/model';
import { InputError } from '../../src/numerics/input-error';
import { rangeOf, snapshotOf } from '../documents';
import type { Snapshot } from '../worker/open-file';

/** A document as it was when a command or a gesture began. */
export interface Subject {
  readonly document: vscode.TextDocument;
  readonly version: number;
  readonly source: Snapshot;
}

export function subjectOf(document: vscode.TextDocument): Subject {
  return { document, version: document.version, source: snapshotOf(document.uri, document.getText()) };
}

/** Makes the edits as one step of the undo history. */
export async function writeEdits({ document, version }: Subject, edits: readonly TextEdit[]): Promise<void> {
  if (document.version !== version || document.isClosed) {
    throw new InputError(
      'changed',
      'The file changed while the command ran, so it was left alone. Run the command again.',
    );
  }
  if (edits.length === 0) return;
  const edit = new vscode.WorkspaceEdit();
  for (const change of edits) edit.replace(document.uri, rangeOf(document, change), change.text);
  if (!(await vscode.workspace.applyEdit(edit))) throw new InputError('read-only', 'The file could not be edited.');
}

export function selectedSpans({ document, selections }: vscode.TextEditor): Span[] {
  return selections.map(({ start, end }) => ({ start: document.offsetAt(start), end: document.offsetAt(end) }));
}
