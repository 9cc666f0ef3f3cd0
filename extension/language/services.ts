import * as vscode from 'vscode';
import type { EditorService } from '../../src/language/services/editor-service';
import { InputError } from '../../src/numerics/input-error';
import { Cancelled } from '../../src/numerics/task';
import { LANGUAGE, pathOf, snapshotOf } from '../documents';
import { WorkerClient } from '../worker/client';
import type { Question } from './editor-jobs';

/** Answers that hold no offsets that typing on could spoil. VS Code goes on using them as the user types. */
const LASTING: readonly Question[] = ['complete', 'signatureHelp'];

/** The editor's services, in a thread of their own: the extension host never parses, and no fit holds them up. */
export class Services implements vscode.Disposable {
  private readonly client: WorkerClient;
  private readonly closing: vscode.Disposable;

  /** @param explain logs a fault, and gives the words for the user */
  constructor(
    workerScript: string,
    private readonly explain: (error: unknown) => string,
  ) {
    this.client = new WorkerClient(workerScript);
    this.closing = vscode.workspace.onDidCloseTextDocument(({ uri, languageId }) => {
      // If this fails the worker is gone, and has forgotten everything.
      if (languageId === LANGUAGE)
        this.client.run('close', () => ({ id: uri.toString(), path: pathOf(uri) })).catch(() => {});
    });
  }

  /** Rejects with a `CancellationError` if the document has changed meanwhile, and VS Code then asks again. */
  async ask<Name extends Question>(
    document: vscode.TextDocument,
    token: vscode.CancellationToken,
    question: Name,
    ...args: Parameters<EditorService[Name]>
  ): Promise<ReturnType<EditorService[Name]>> {
    const { version } = document;
    const source = snapshotOf(document.uri, document.getText());
    const controller = new AbortController();
    const listener = token.onCancellationRequested(() => controller.abort());
    try {
      const answer = await this.client.run('ask', () => ({ source, question, args }), { signal: controller.signal });
      if (document.version !== version && !LASTING.includes(question)) throw new Cancelled();
      return answer as ReturnType<EditorService[Name]>;
    } catch (error) {
      if (error instanceof Cancelled) throw new vscode.CancellationError();
      throw error instanceof InputError ? error : new Error(this.explain(error));
    } finally {
      listener.dispose();
    }
  }

  dispose(): void {
    this.closing.dispose();
    this.client.dispose();
  }
}
