import { unwatchFile, watchFile } from 'node:fs';

const POLL_MS = 300;

/**
 * Watches a changing set of files. It polls, because imports are few and may lie outside the workspace, in an
 * excluded folder, on a network drive, or not exist yet.
 */
export class FileWatcher {
  private readonly listeners = new Map<string, () => void>();

  constructor(private readonly onChange: (path: string) => void) {}

  watchOnly(paths: readonly string[]): void {
    for (const [path, listener] of this.listeners) {
      if (paths.includes(path)) continue;
      unwatchFile(path, listener);
      this.listeners.delete(path);
    }
    for (const path of paths) {
      if (this.listeners.has(path) || path.includes('\0')) continue;
      const listener = (): void => this.onChange(path);
      watchFile(path, { interval: POLL_MS }, listener);
      this.listeners.set(path, listener);
    }
  }

  dispose(): void {
    this.watchOnly([]);
  }
}
