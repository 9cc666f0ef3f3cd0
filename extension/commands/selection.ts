import * as vscode from 'vscode';
import type { SelectionFacts } from '../../src/language/editing/selection';
import { InputError } from '../../src/numerics/input-error';
import { editorOf } from '../documents';
import { selectedSpans, writeEdits } from '../preview/editing-text';
import type { Survey } from '../worker/jobs';
import { answered, cursorIn, requireSubject, type Services, type Subject } from './context';

/**
 * The shapes, and what is selected in the preview or else in the editor. A cursor is always on some line, so the
 * element under it is not a `deliberate` choice; several cursors or lines are.
 *
 * This is one job because each has a notification, and VS Code drops the fourth in a row, which would be the result.
 */
export async function survey(
  services: Services,
  { document, source }: Subject,
  command?: string,
): Promise<Survey & { deliberate: boolean }> {
  const picked = services.previews.editingOf(document.uri)?.picked;
  const editor = editorOf(document.uri);
  const choosing = picked ? { selection: picked } : { ranges: editor && selectedSpans(editor) };
  const deliberate = !!picked || (!!editor && (editor.selections.length > 1 || !editor.selection.isSingleLine));
  const request = { source, cursor: cursorIn(services, document), command, ...choosing };
  return { ...(await services.engine.withProgress('Evaluating', 'survey', request)), deliberate };
}

/** Sets the sharpness of the selected edges or vertices, or of the outline of the selected faces. */
export async function setSharpness(
  services: Services,
  given: { readonly sharpness?: number | string } = {},
): Promise<void> {
  const subject = await requireSubject(services);
  const { selection } = await survey(services, subject);
  if (!selection) {
    throw new InputError(
      'empty-list',
      'Select edges or vertices in the preview, or put the cursor on their line in a cage without errors.',
    );
  }
  const sharpness = String(given.sharpness ?? (await askForSharpness(selection)));
  const request = { source: subject.source, selection, sharpness };
  const { edits, name } = await services.engine.withProgress('Set Sharpness', 'sharpen', request);
  await writeEdits(subject, edits);
  services.previews.editingOf(subject.document.uri)?.sharpened(selection, name);
}

async function askForSharpness({ kind, title, shape, sharpness }: SelectionFacts): Promise<string> {
  return answered(
    await vscode.window.showInputBox({
      // The preview may take the focus back as the palette closes.
      ignoreFocusOut: true,
      title: `Set Sharpness (${kind === 'faces' ? 'the outline of ' : ''}${title} of ${shape})`,
      prompt: 'A number or an expression: 0 is smooth, and 10 and above is infinite.',
      value: sharpness,
      validateInput: (text) =>
        text.trim() === '' ? 'Enter a value.' : Number(text) < 0 ? 'Enter at least 0.' : undefined,
    }),
  );
}
