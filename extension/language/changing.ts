import * as vscode from 'vscode';
import type { TextEdit } from '../../src/language/model';
import type { Diagnostics } from '../diagnostics';
import { LANGUAGE, rangeOf } from '../documents';
import type { Services } from './services';

const MESSAGE_MS = 5000;

/** What changes the text: renaming, formatting and quick fixes. */
export function registerChanges(services: Services, diagnostics: Diagnostics): vscode.Disposable[] {
  const { languages, CodeActionKind } = vscode;
  const fixes: vscode.CodeActionProvider = {
    async provideCodeActions(document, range, context, token) {
      const all = diagnostics.of(document);
      if (context.diagnostics.length === 0 || all.length === 0) return undefined;
      const span = { start: document.offsetAt(range.start), end: document.offsetAt(range.end) };
      const found = await services.ask(document, token, 'quickFixes', span, all);
      return found.map(({ title, mends, edits }, index) => {
        const mended = rangeOf(document, all[mends]);
        return Object.assign(new vscode.CodeAction(title, CodeActionKind.QuickFix), {
          edit: workspaceEditOf(document, edits),
          diagnostics: context.diagnostics.filter(
            (each) => each.code === all[mends].code && each.range.isEqual(mended),
          ),
          isPreferred: found[index - 1]?.mends !== mends,
        });
      });
    },
  };
  return [
    languages.registerCodeActionsProvider(LANGUAGE, fixes, { providedCodeActionKinds: [CodeActionKind.QuickFix] }),
    languages.registerRenameProvider(LANGUAGE, {
      async prepareRename(document, position, token) {
        const found = await services.ask(document, token, 'prepareRename', document.offsetAt(position));
        return { range: rangeOf(document, found), placeholder: found.name };
      },
      async provideRenameEdits(document, position, name, token) {
        return workspaceEditOf(
          document,
          await services.ask(document, token, 'rename', document.offsetAt(position), name),
        );
      },
    }),
    languages.registerDocumentFormattingEditProvider(LANGUAGE, {
      async provideDocumentFormattingEdits(document, _options, token) {
        const { edits, obstacle } = await services.ask(document, token, 'format');
        const line = obstacle && document.positionAt(obstacle.start).line + 1;
        if (line) vscode.window.setStatusBarMessage(`Not formatted: line ${line} has a syntax error.`, MESSAGE_MS);
        return textEditsOf(document, edits);
      },
    }),
  ];
}

function textEditsOf(document: vscode.TextDocument, edits: readonly TextEdit[]): vscode.TextEdit[] {
  return edits.map((edit) => vscode.TextEdit.replace(rangeOf(document, edit), edit.text));
}

function workspaceEditOf(document: vscode.TextDocument, edits: readonly TextEdit[]): vscode.WorkspaceEdit {
  const edit = new vscode.WorkspaceEdit();
  edit.set(document.uri, textEditsOf(document, edits));
  return edit;
}
