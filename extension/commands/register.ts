import * as vscode from 'vscode';
import { Cancelled } from '../../src/numerics/task';
import type { Engine } from '../engine';

/** A command whose failure is shown to the user. */
export function registerCommand<Argument>(
  engine: Engine,
  command: string,
  run: (argument?: Argument) => unknown,
): vscode.Disposable {
  return vscode.commands.registerCommand(command, async (argument?: Argument) => {
    try {
      await run(argument ?? undefined);
    } catch (error) {
      showFailure(engine, error);
    }
  });
}

export function showFailure(engine: Engine, error: unknown): void {
  if (!(error instanceof Cancelled)) void vscode.window.showErrorMessage(asPlainText(engine.explain(error)));
}

/** A notification turns `[text](command:...)` into a link, and messages quote from the user's files. */
export function asPlainText(message: string): string {
  return message.replaceAll('](', '] (');
}
