import { basename, join, parse } from 'node:path';
import * as vscode from 'vscode';
import { writeWhole } from '../../src/cli/files';
import { InputError } from '../../src/numerics/input-error';
import { pathOf } from '../documents';
import type { Engine } from '../engine';

/** Asks where to put a picture of the preview of `source`, and writes it there. */
export async function savePicture(png: Uint8Array | undefined, source: vscode.Uri, engine: Engine): Promise<void> {
  try {
    if (!png) throw new InputError('no-picture', 'There is no picture to save, since the preview cannot draw.');
    const { dir, name } = parse(pathOf(source));
    const target = await vscode.window.showSaveDialog({
      title: 'Save as PNG',
      defaultUri: vscode.Uri.file(join(dir, `${name}.png`)),
      filters: { 'PNG image': ['png'] },
    });
    if (!target) return;
    if (target.fsPath === pathOf(source)) {
      throw new InputError('same-file', 'The picture would overwrite the source. Choose another name.');
    }
    if (target.scheme === 'file') writeWhole(target.fsPath, [png]);
    else await vscode.workspace.fs.writeFile(target, png);
    void vscode.window.showInformationMessage(`Saved ${basename(target.path)}.`);
  } catch (error) {
    void vscode.window.showErrorMessage(engine.explain(error));
  }
}
