import * as vscode from 'vscode';
import type { Diagnostic } from '../src/language/model';
import { Cancelled } from '../src/numerics/task';
import { LANGUAGE, onConfinementChange, rangeOf, snapshotOf } from './documents';
import { CancelledByUser, type Engine } from './engine';
import { FileWatcher } from './file-watcher';

/** The old side of a diff is a document too, but not one whose problems the user can mend. */
const CHECKED_SCHEMES = ['file', 'untitled'];

/** Keeps the problems of every open .cage document up to date. */
export class Diagnostics implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection(LANGUAGE);
  private readonly imports = new Map<vscode.TextDocument, FileWatcher>();
  /** Documents whose check the user cancelled. Saving one starts it again. */
  private readonly halted = new WeakSet<vscode.TextDocument>();
  private readonly latest = new WeakMap<vscode.TextDocument, { version: number; found: readonly Diagnostic[] }>();
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly engine: Engine) {
    const checkAll = (): void => vscode.workspace.textDocuments.forEach((document) => void this.check(document));
    this.subscriptions = vscode.Disposable.from(
      vscode.workspace.onDidOpenTextDocument((document) => this.check(document)),
      vscode.workspace.onDidChangeTextDocument(
        (event) => event.contentChanges.length > 0 && this.check(event.document),
      ),
      vscode.workspace.onDidSaveTextDocument((document) => this.halted.has(document) && this.check(document)),
      vscode.workspace.onDidCloseTextDocument((document) => this.drop(document)),
      onConfinementChange(checkAll),
    );
    checkAll();
  }

  /** Those of the document's present text, or none while that is being checked. */
  of(document: vscode.TextDocument): readonly Diagnostic[] {
    const latest = this.latest.get(document);
    return latest?.version === document.version ? latest.found : [];
  }

  dispose(): void {
    this.subscriptions.dispose();
    this.collection.dispose();
    for (const watcher of this.imports.values()) watcher.dispose();
  }

  private async check(document: vscode.TextDocument): Promise<void> {
    const { uri, version } = document;
    if (document.languageId !== LANGUAGE || !CHECKED_SCHEMES.includes(uri.scheme)) return;
    if (!this.imports.has(document)) this.imports.set(document, new FileWatcher(() => void this.check(document)));
    this.halted.delete(document);
    let found: readonly Diagnostic[];
    try {
      const { diagnostics, imports } = await this.engine.inBackground('check', uri, () =>
        snapshotOf(uri, document.getText()),
      );
      this.imports.get(document)?.watchOnly(imports);
      found = diagnostics;
    } catch (error) {
      if (error instanceof CancelledByUser) this.halted.add(document);
      if (error instanceof Cancelled) return;
      found = [{ start: 0, end: 0, severity: 'error', code: 'internal', message: this.engine.explain(error) }];
    }
    // The offsets of an older text would point at the wrong places, and a newer check is on its way.
    if (document.version !== version || !this.imports.has(document)) return;
    this.latest.set(document, { version, found });
    this.collection.set(
      uri,
      found.map((diagnostic) => converted(diagnostic, document)),
    );
  }

  private drop(document: vscode.TextDocument): void {
    this.imports.get(document)?.dispose();
    if (this.imports.delete(document)) this.collection.delete(document.uri);
  }
}

function converted(diagnostic: Diagnostic, document: vscode.TextDocument): vscode.Diagnostic {
  const severity = vscode.DiagnosticSeverity[diagnostic.severity === 'error' ? 'Error' : 'Warning'];
  const result = new vscode.Diagnostic(rangeOf(document, diagnostic), diagnostic.message, severity);
  return Object.assign(result, { code: diagnostic.code, source: LANGUAGE });
}
