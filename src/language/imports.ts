import { importShape, inFile } from '../formats/import';
import { splitFileName } from '../formats/names';
import { describeNotice } from '../formats/notice';
import { decodeText } from '../formats/text';
import type { SchemeText } from '../mesh/scheme-options';
import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { tagRemarks, withScheme } from '../operations/cages';
import type { Outcome, Remark } from '../operations/operation';
import { type ValueCache, callKey } from './cache';
import { chooseShapes, onlyShape } from './choice';
import { LANGUAGE_LIMITS } from './limits';
import { placesIn } from './lines';
import type { FileReader, Model, Source } from './model';

const WARNINGS_PASSED_ON = 5;

/** An evaluated `.cage` file, and the versions of all the files that went into it. */
interface Imported {
  readonly model: Model;
  readonly remarks: readonly Remark[];
  readonly versions: readonly (readonly [path: string, version: string])[];
}

/** The same for a file of another program, which may keep its data in files beside it. */
interface Loaded extends Pick<Imported, 'versions'> {
  /** A failure is kept too, since it can take as long as a success. */
  readonly outcome: Outcome | InputError;
}

/** What the files of one evaluation share. */
export interface ImportSession {
  readonly reader: FileReader;
  readonly task: Task;
  /** So that a file imported along several routes is evaluated once. */
  readonly evaluated: Map<string, Imported>;
  /** The version of each file, as seen before it was read. */
  readonly versions: Map<string, string>;
  evaluate(source: Source, importers: readonly string[]): Model;
}

/** Reads the files that one file imports. */
export class Importer {
  /** Every file read or looked for, directly or not. */
  readonly paths = new Set<string>();

  /** @param chain the files being evaluated, from the outermost to the importing one */
  constructor(
    private readonly session: ImportSession,
    private readonly chain: readonly string[],
    private readonly cache: ValueCache,
  ) {}

  load(written: string, { scheme, name }: { scheme?: SchemeText; name?: string }): Outcome {
    const path = this.session.reader.resolve(written, this.chain[this.chain.length - 1]);
    const { base, extension } = splitFileName(path);
    this.paths.add(path);
    if (extension === 'cage') {
      const outcome = pick(this.evaluate(path), base, name);
      const { shape } = outcome;
      if (!scheme || shape.kind !== 'cage') return outcome;
      const key = callKey('import-scheme', [shape, scheme]);
      const changed = this.cache.memoize(key, () => withScheme(shape, scheme));
      const remarks = [...(outcome.remarks ?? []), ...tagRemarks(shape, changed)];
      // What was measured under another scheme no longer holds.
      return { ...outcome, shape: changed, remarks, report: changed === shape ? outcome.report : undefined };
    }
    const key = callKey('import', [path, scheme, name]);
    const loaded =
      this.cache.recall<Loaded>(key).find((old) => this.isCurrent(old)) ?? this.readForeign(path, { scheme, name });
    this.cache.keep(key, loaded);
    for (const [used] of loaded.versions) this.paths.add(used);
    if (loaded.outcome instanceof InputError) throw loaded.outcome;
    return loaded.outcome;
  }

  private readForeign(path: string, options: { scheme?: SchemeText; name?: string }): Loaded {
    const { reader, task } = this.session;
    const versions = new Map<string, string>();
    const read = (used: string): Uint8Array => {
      // A file that cannot be read keeps the empty version, which is never current.
      versions.set(used, '');
      const version = this.versionOf(used);
      const bytes = reader.read(used);
      versions.set(used, version);
      return bytes;
    };
    const readSibling = (sibling: string): Uint8Array => read(reader.resolve(sibling, path));
    try {
      const { shape, warnings } = importShape(read(path), path, { ...options, task, readSibling });
      const remarks = warnings.map((notice): Remark => ({
        severity: 'warning',
        code: notice.code,
        message: describeNotice(notice, splitFileName(path).base),
      }));
      return { outcome: { shape, remarks }, versions: [...versions] };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { outcome: error, versions: [...versions] };
    }
  }

  private versionOf(path: string): string {
    const { reader, versions } = this.session;
    const version = versions.get(path) ?? reader.version(path);
    versions.set(path, version);
    return version;
  }

  private evaluate(path: string): Imported {
    const { chain, cache, session } = this;
    if (chain.includes(path)) {
      const cycle = [...chain.slice(chain.indexOf(path)), path].map((link) => splitFileName(link).base);
      throw new InputError('import-cycle', `The imports form a cycle: ${cycle.join(' -> ')}.`);
    }
    if (chain.length > LANGUAGE_LIMITS.importDepth) {
      throw new InputError('too-deep', `Imports may be ${LANGUAGE_LIMITS.importDepth} files deep at most.`);
    }
    const key = callKey('import', path);
    const imported =
      session.evaluated.get(path) ?? cache.recall<Imported>(key).find((old) => this.isCurrent(old)) ?? this.read(path);
    session.evaluated.set(path, imported);
    // A fault may be a file that is missing, and so has no version to watch.
    if (imported.remarks.every(({ severity }) => severity !== 'error')) cache.keep(key, imported);
    for (const inner of imported.model.imports) this.paths.add(inner);
    return imported;
  }

  private isCurrent({ versions }: Imported | Loaded): boolean {
    try {
      return versions.every(([path, version]) => !this.chain.includes(path) && this.versionOf(path) === version);
    } catch {
      return false;
    }
  }

  private read(path: string): Imported {
    const { session } = this;
    const { base } = splitFileName(path);
    this.versionOf(path);
    const { text, warnings } = inFile(base, () => decodeText(session.reader.read(path)));
    const model = session.evaluate({ path, text }, this.chain);

    const error = model.diagnostics.find(({ severity }) => severity === 'error');
    const passedOn = error ? [error] : model.diagnostics.slice(0, WARNINGS_PASSED_ON);
    const placeOf = passedOn.length > 0 ? placesIn(text) : undefined;
    const notices = [
      ...warnings.map((notice) => ({ ...notice, severity: 'warning' as const })),
      ...passedOn.map((diagnostic) => ({ ...diagnostic, line: placeOf?.(diagnostic.start).line })),
    ];
    return {
      model,
      remarks: notices.map((notice) => ({ ...notice, message: describeNotice(notice, base) })),
      versions: [path, ...model.imports].map((used) => [used, session.versions.get(used) ?? '']),
    };
  }
}

function pick({ model, remarks }: Imported, fileName: string, name: string | undefined): Outcome {
  const error = remarks.find(({ severity }) => severity === 'error');
  try {
    const { shape, report, incomplete } = onlyShape(chooseShapes(model, name), "Choose one with 'name:'.");
    // Without a name, a fault may have changed which shape is the last.
    return { shape, report, remarks, incomplete: incomplete || (name === undefined && error !== undefined) };
  } catch (cause) {
    const { code, message } = cause as InputError;
    throw error ? new InputError(error.code, error.message) : new InputError(code, `${fileName}: ${message}`);
  }
}
