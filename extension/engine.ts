import * as vscode from 'vscode';
import { InputError } from '../src/numerics/input-error';
import { Cancelled } from '../src/numerics/task';
import type { Progress } from '../src/scene/messages';
import { WorkerClient } from './worker/client';
import type { Snapshot } from './worker/open-file';
import type { InputOf, JobName, OutputOf } from './worker/protocol';

/** Unlike a job that a newer edit has superseded, one that the user cancelled has no successor. */
export class CancelledByUser extends Cancelled {}

/** The worker as the user meets it: with progress, a way to cancel, and a log of faults. */
export class Engine implements vscode.Disposable {
  private readonly client: WorkerClient;
  private readonly log = vscode.window.createOutputChannel('Cage Studio', { log: true });
  private readonly status = vscode.window.createStatusBarItem('cage.progress', vscode.StatusBarAlignment.Left);
  private readonly background = new Map<AbortController, string>();

  constructor(workerScript: string) {
    this.client = new WorkerClient(workerScript);
    this.status.name = 'Cage Studio Progress';
    this.status.tooltip = 'Cancel evaluation';
    this.status.command = 'cage.cancel';
  }

  /** Runs work that typing has caused. It supersedes the job of the same name for the same document. */
  async inBackground<Name extends JobName>(
    name: Name,
    uri: vscode.Uri,
    makeInput: () => InputOf<Name>,
    onProgress?: (progress: Progress | undefined) => void,
  ): Promise<OutputOf<Name>> {
    const controller = new AbortController();
    let reported = false;
    this.background.set(controller, uri.toString());
    try {
      return await this.client.run(name, makeInput, {
        document: uri.toString(),
        background: true,
        signal: controller.signal,
        onProgress: (progress) => {
          reported = true;
          this.status.text = `$(sync~spin) ${textOf(progress)}`;
          this.status.show();
          onProgress?.(progress);
        },
      });
    } catch (error) {
      throw error instanceof Cancelled && controller.signal.aborted ? new CancelledByUser() : error;
    } finally {
      this.background.delete(controller);
      if (reported) {
        this.status.hide();
        onProgress?.(undefined);
      }
    }
  }

  /** Without a `uri`, for all documents. */
  cancelBackground(uri?: vscode.Uri): void {
    for (const [controller, document] of this.background) if (!uri || document === uri.toString()) controller.abort();
  }

  /** Runs work that the user asked for, under a notification with a Cancel button. */
  async withProgress<Name extends JobName>(
    title: string,
    name: Name,
    input: InputOf<Name> & { source?: Snapshot },
  ): Promise<OutputOf<Name>> {
    const options = { title, location: vscode.ProgressLocation.Notification, cancellable: true };
    return vscode.window.withProgress(options, (notification, token) => {
      const controller = new AbortController();
      token.onCancellationRequested(() => controller.abort());
      return this.client.run(name, () => input, {
        document: input.source?.id ?? '',
        signal: controller.signal,
        onProgress: (progress) => notification.report({ message: textOf(progress) }),
      });
    });
  }

  forget(uri: vscode.Uri, viewerOnly: boolean): void {
    if (!viewerOnly) this.cancelBackground(uri);
    // If this fails the worker is gone, and has forgotten everything.
    this.client.run('forget', () => ({ id: uri.toString(), viewerOnly })).catch(() => {});
  }

  /** What to tell the user about a failure. The trace of a fault goes to the log. */
  explain(error: unknown): string {
    if (error instanceof InputError) return error.message;
    this.log.error(error instanceof Error ? error : String(error));
    const reason = error instanceof Error ? error.message : String(error);
    return `Cage Studio failed (${reason}). The "Cage Studio" output has the details.`;
  }

  dispose(): void {
    this.client.dispose();
    this.status.dispose();
    this.log.dispose();
  }
}

function textOf({ stage, fraction }: Progress): string {
  return `${stage} (${Math.round(100 * fraction)}%)`;
}
