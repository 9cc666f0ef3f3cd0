import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as vscode from 'vscode';
import { splitFileName } from '../../src/formats/names';
import { actionNamed } from '../../src/operations/table';
import { InputError } from '../../src/numerics/input-error';
import { snapshotOf } from '../documents';
import { report, type Services } from './context';
import { type Arguments, optionsIn } from './operate';
import { askForValue, chooseParameter, isOpen } from './questions';
import { askForScanFile } from './shape-questions';

const TITLE = 'Fit: Scan to .cage File';

/** Makes a new file beside a scan, with a small cage that is fitted to it. The Explorer passes the scan's URI. */
export async function fitScanToFile(
  { engine, previews }: Services,
  given: vscode.Uri | (Pick<Arguments, 'options'> & { readonly path?: string }) = {},
): Promise<void> {
  const { operation, action } = actionNamed('cage.fit.newCage');
  const isUri = given instanceof vscode.Uri;
  const path = (isUri ? given.fsPath : given.path) ?? (await askForScanFile(operation.parameters[0], TITLE));
  const options = isUri ? {} : optionsIn(given);
  const { base, stem } = splitFileName(path);
  const uri = vscode.Uri.file(freePath(dirname(path), stem));
  const request = { source: snapshotOf(uri, ''), scan: { name: 'scan', path: base } };
  try {
    const title = `${TITLE} (${base})`;
    const diagonal = async (): Promise<number> => (await engine.withProgress('Reading', 'readScan', request)).diagonal;
    for (const question of action.ask.filter((each) => isOpen(each, options))) {
      const parameter = await chooseParameter(operation, question, title);
      options[parameter.name] = await askForValue(parameter, action, title, diagonal);
    }
    const { text, ...outcome } = await engine.withProgress(TITLE, 'fitScan', { ...request, options });
    const edit = new vscode.WorkspaceEdit();
    edit.createFile(uri, { contents: new TextEncoder().encode(text) });
    if (!(await vscode.workspace.applyEdit(edit)))
      throw new InputError('cannot-write', `Cannot write '${uri.fsPath}'.`);
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.One, preview: false });
    previews.showDeviation(uri, { hideValences: true });
    report(outcome);
  } catch (error) {
    engine.forget(uri, false);
    throw error;
  }
}

function freePath(folder: string, stem: string): string {
  let path = join(folder, `${stem}.cage`);
  for (let count = 2; existsSync(path); count++) path = join(folder, `${stem}-${count}.cage`);
  return path;
}
