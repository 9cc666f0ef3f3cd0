import * as vscode from 'vscode';
import { ACTIONS } from '../../src/operations/table';
import { bake } from './bake';
import { requireSubject, type Services } from './context';
import { type ExportArguments, exportShape } from './export';
import { fitScanToFile } from './fit-scan';
import { importFile, importResource } from './import';
import { newFile, openTutorial } from './new-file';
import { operate } from './operate';
import { registerCommand } from './register';

export function registerCommands(services: Services, memory: vscode.Memento): vscode.Disposable {
  const { engine, previews } = services;
  const register = <Argument>(command: string, run: (argument?: Argument) => unknown): vscode.Disposable =>
    registerCommand(engine, command, run);
  const withServices = <Argument>(
    command: string,
    run: (services: Services, argument?: Argument) => unknown,
  ): vscode.Disposable => register<Argument>(command, (argument) => run(services, argument));

  return vscode.Disposable.from(
    register('cage.openPreviewToSide', async (uri) =>
      previews.open(uri instanceof vscode.Uri ? uri : (await requireSubject(services)).document.uri),
    ),
    register('cage.cancel', () => engine.cancelBackground()),
    register('cage.openTutorial', openTutorial),
    withServices('cage.newFile', newFile),
    withServices('cage.bake', bake),
    register('cage.export', (given?: ExportArguments) => exportShape(services, memory, given)),
    withServices('cage.import', importFile),
    withServices('cage.importResource', importResource),
    withServices('cage.fit.scanToFile', fitScanToFile),
    ...ACTIONS.map(({ operation, action }) =>
      register<object>(action.command, (given) => operate(services, operation, action, given)),
    ),
  );
}
