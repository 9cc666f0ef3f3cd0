import { createFileReader } from '../../src/cli/files';
import { createEvaluator } from '../../src/language/evaluator';
import type { Evaluator, FileReader, Model, Source } from '../../src/language/model';
import type { Task } from '../../src/numerics/task';
import { LastGood } from '../../src/scene/last-good';
import type { SceneUpdate, SceneWish } from '../../src/scene/messages';
import { type SceneOptions, SceneStream } from '../../src/scene/stream';

/** A document's text as the worker gets it. */
export interface Snapshot extends Source {
  /** The document's URI. */
  readonly id: string;
  /** Set when the workspace is not trusted: the only folders from which files may be imported. */
  readonly confinedTo?: readonly string[];
}

export interface DrawRequest extends SceneWish, Pick<SceneOptions, 'triangleBudget' | 'quick'> {
  readonly source: Snapshot;
  /** A viewer with a new number is empty, and gets a whole scene. */
  readonly viewer: number;
}

export interface DrawResult {
  readonly update: SceneUpdate;
  readonly imports: readonly string[];
}

/** What the worker remembers of a document between jobs. */
export class OpenFile {
  private readonly lastGood = new LastGood();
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

  draw({ source, viewer: id, visibility, comparison, ...options }: DrawRequest, task: Task): DrawResult {
    const model = this.modelOf(source, task);
    const { shown, listed, problem } = this.lastGood.choose(model, source.text, visibility, comparison);
    if (this.viewer?.id !== id) this.viewer = { id, stream: new SceneStream() };
    const scene = this.viewer.stream.next(shown, { ...options, task });
    return { update: { ...scene, listed, problem }, imports: model.imports };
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
