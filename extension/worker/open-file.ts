import { createFileReader } from '../../src/cli/files';
import { createEvaluator } from '../../src/language/evaluator';
import type { Evaluator, FileReader, Model, Source } from '../../src/language/model';
import type { Task } from '../../src/numerics/task';
import { LastGood } from '../../src/scene/last-good';
import { SceneStream } from '../../src/scene/stream';

/** A document's text as the worker gets it. */
export interface Snapshot extends Source {
  /** The document's URI. */
  readonly id: string;
  /** Set when the workspace is not trusted: the only folders from which files may be imported. */
  readonly confinedTo?: readonly string[];
}

/** What the worker remembers of a document between jobs. */
export class OpenFile {
  readonly lastGood = new LastGood();
  private readonly reader: FileReader;
  private readonly evaluator: Evaluator;
  private readonly versionsRead = new Map<string, string>();
  private latest?: { readonly text: string; readonly model: Model };
  private viewer?: { readonly id: number; readonly stream: SceneStream };

  constructor(readonly confinedTo: Snapshot['confinedTo']) {
    this.reader = createFileReader({ confinedTo });
    this.evaluator = createEvaluator({
      ...this.reader,
      version: (path) => {
        this.versionsRead.set(path, this.versionOf(path));
        return this.reader.version(path);
      },
    });
  }

  /** Several jobs ask about each text, and only the first parses it. */
  modelOf(source: Source, task: Task): Model {
    const isCurrent = (path: string): boolean => this.versionsRead.get(path) === this.versionOf(path);
    if (this.latest?.text === source.text && this.latest.model.imports.every(isCurrent)) return this.latest.model;
    this.latest = undefined;
    this.versionsRead.clear();
    const model = this.evaluator.evaluate({ path: source.path, text: source.text }, { task });
    this.latest = { text: source.text, model };
    return model;
  }

  /** A viewer with a new id is empty, and gets a new stream. */
  streamFor(id: number): SceneStream {
    if (this.viewer?.id !== id) this.viewer = { id, stream: new SceneStream() };
    return this.viewer.stream;
  }

  dropStream(): void {
    this.viewer = undefined;
  }

  private versionOf(path: string): string {
    try {
      return this.reader.version(path);
    } catch (error) {
      return String(error);
    }
  }
}
