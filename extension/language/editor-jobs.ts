import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { createFileReader } from '../../src/cli/files';
import type { FolderLister } from '../../src/language/services/completion';
import { EditorService } from '../../src/language/services/editor-service';
import type { InputError } from '../../src/numerics/input-error';
import type { Snapshot } from '../worker/open-file';
import { ResultReceiver } from './results-channel';

export type Question = Exclude<keyof EditorService, 'update' | 'learn'>;

/** The jobs of the thread that answers the editor. It never evaluates an operation, so it is never busy for long. */
export class EditorJobs {
  readonly #documents = new Map<string, { source: Snapshot; service: EditorService }>();
  #results?: ResultReceiver;

  ask({ source, question, args }: { source: Snapshot; question: Question; args: readonly unknown[] }): unknown {
    const service = this.#documents.get(source.id)?.service ?? this.#open(source);
    this.#documents.set(source.id, { source, service });
    return (service.update(source.text)[question] as (...args: unknown[]) => unknown)(...args);
  }

  close({ id, path }: Pick<Snapshot, 'id' | 'path'>): void {
    this.#documents.delete(id);
    this.#results?.forget(resultsPathOf({ id, path }));
  }

  #open({ id, path }: Snapshot): EditorService {
    const service = new EditorService((folder) => entriesOf(folder, this.#documents.get(id)!.source));
    (this.#results ??= new ResultReceiver()).listen(resultsPathOf({ id, path }), (text, results) =>
      service.learn(text, results),
    );
    return service;
  }
}

/** The old side of a diff has its file's path, but is never evaluated, and must not take the file's results away. */
function resultsPathOf({ id, path }: Pick<Snapshot, 'id' | 'path'>): string {
  return /^(file|untitled):/.test(id) ? path : id;
}

function entriesOf(written: string, { path, confinedTo }: Snapshot): ReturnType<FolderLister> {
  const reader = createFileReader({ confinedTo });
  const folder = reader.resolve(written || '.', path);
  try {
    reader.version(folder);
  } catch (error) {
    // The reader says that a folder is no file only once it has found it within bounds.
    if ((error as InputError).code !== 'not-a-file') return [];
  }
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const entryPath = join(folder, entry.name);
      const target = entry.isSymbolicLink() ? statSync(entryPath, { throwIfNoEntry: false }) : entry;
      return target && entryPath !== path ? { name: entry.name, isFolder: target.isDirectory() } : [];
    });
  } catch {
    return [];
  }
}
