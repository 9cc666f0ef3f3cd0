import * as vscode from 'vscode';
import type { Span } from '../../src/language/model';
import { editorOf, rangeOf } from '../documents';

/** More would slow the editor down, and tell nobody anything. */
const MAX_MARKED_LINES = 2000;

/** Shows in the editor the lines of what is selected in the preview. */
export class SelectedLines implements vscode.Disposable {
  /** An editor without the focus shows no cursor. The bar is for those who cannot see the tint. */
  private readonly marks = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('editor.rangeHighlightBackground'),
    borderColor: new vscode.ThemeColor('focusBorder'),
    borderStyle: 'solid',
    borderWidth: '0 0 0 3px',
    overviewRulerColor: new vscode.ThemeColor('focusBorder'),
  });
  private marked?: vscode.TextEditor;
  /** Where the cursor was put, oldest first. Under quick keys, VS Code reports a move after the next has been made. */
  private placed: vscode.Position[] = [];

  mark(document: vscode.TextDocument, spans: readonly Span[]): void {
    const editor = spans.length > 0 ? editorOf(document.uri) : undefined;
    if (this.marked !== editor) this.marked?.setDecorations(this.marks, []);
    this.marked = editor;
    const ranges = spans.slice(-MAX_MARKED_LINES).map((span) => rangeOf(document, span));
    editor?.setDecorations(this.marks, ranges);
  }

  /** Puts the cursor on the last of the spans, and leaves the focus where it is. */
  async reveal(document: vscode.TextDocument, spans: readonly Span[], preview?: vscode.WebviewPanel): Promise<void> {
    const viewColumn = columnOf(document.uri);
    // A click must not cover the preview, nor open an editor that the user has closed.
    const mayRaise = viewColumn !== undefined && viewColumn !== preview?.viewColumn;
    const editor =
      editorOf(document.uri) ??
      (mayRaise ? await vscode.window.showTextDocument(document, { viewColumn, preserveFocus: true }) : undefined);
    if (editor) this.placeCursor(editor, spans);
  }

  /** Gives the focus to an editor of the document. */
  async focus(document: vscode.TextDocument, spans: readonly Span[] = []): Promise<void> {
    const viewColumn = editorOf(document.uri)?.viewColumn ?? columnOf(document.uri) ?? vscode.ViewColumn.Beside;
    this.placeCursor(await vscode.window.showTextDocument(document, { viewColumn }), spans);
  }

  /** False for a move that an edit caused, or that was made here. */
  isUsersMove({ kind, selections }: vscode.TextEditorSelectionChangeEvent): boolean {
    const isCommand = kind === vscode.TextEditorSelectionChangeKind.Command;
    const ours = isCommand ? this.placed.findIndex((place) => place.isEqual(selections[0].active)) : -1;
    if (ours >= 0) this.placed = this.placed.slice(ours);
    return kind !== undefined && ours < 0;
  }

  dispose(): void {
    this.marks.dispose();
  }

  private placeCursor(editor: vscode.TextEditor, spans: readonly Span[]): void {
    if (spans.length === 0) return;
    const { start } = rangeOf(editor.document, spans[spans.length - 1]);
    this.placed.push(start);
    editor.selection = new vscode.Selection(start, start);
    editor.revealRange(editor.selection, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
  }
}

function columnOf(uri: vscode.Uri): vscode.ViewColumn | undefined {
  const showsFile = ({ input }: vscode.Tab): boolean =>
    input instanceof vscode.TabInputText && `${input.uri}` === `${uri}`;
  return vscode.window.tabGroups.all.find(({ tabs }) => tabs.some(showsFile))?.viewColumn;
}
