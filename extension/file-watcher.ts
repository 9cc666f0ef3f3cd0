import { unwatchFile, watchFile } from 'node:fs';

const POLL_MS = 300;

/**
 * Watches a changing set of files. It polls, because imports are few and may lie outside the workspace, in an
 * excluded folder, on a network drive, or not exist yet.
 */
export class FileWatcher {
  private paths = new Set<string>();
  private readonly listener = (): void => this.onChange();

  constructor(private readonly onChange: () => void) {}

  watchOnly(paths: readonly string[]): void {
    const wanted = new Set(paths.filter((path) => !path.includes('\0')));
    for (const path of this.paths) if (!wanted.has(path)) unwatchFile(path, this.listener);
    for (const path of wanted) if (!this.paths.has(path)) watchFile(path, { interval: POLL_MS }, this.listener);
    this.paths = wanted;
  }

  dispose(): void {
    this.watchOnly([]);
  }
}
