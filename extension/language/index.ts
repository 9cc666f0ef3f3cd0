import * as vscode from 'vscode';
import type { Diagnostics } from '../diagnostics';
import type { Engine } from '../engine';
import { registerChanges } from './changing';
import { registerReadingAids } from './reading';
import { Services } from './services';
import { registerTypingAids } from './typing';

export function registerLanguage(workerScript: string, engine: Engine, diagnostics: Diagnostics): vscode.Disposable {
  const services = new Services(workerScript, (error) => engine.explain(error));
  return vscode.Disposable.from(
    ...registerTypingAids(services),
    ...registerReadingAids(services),
    ...registerChanges(services, diagnostics),
    services,
  );
}
