import { basename, extname } from 'node:path';
import { createFileReader, writeWhole } from '../../src/cli/files';
import { exportControlData, exportSurface, type SurfaceOptions } from '../../src/formats/export';
import { controlPointsOf, extentOf, sizeText } from '../../src/formats/shape';
import {
  type Application,
  applyOperation,
  bakeDefinition,
  importAsText,
  importLine,
  type ScanImport,
} from '../../src/language/actions';
import { argumentFor } from '../../src/language/editing/arguments';
import { EditedFile } from '../../src/language/editing/edited-file';
import { factsOf } from '../../src/language/editing/facts';
import { applyEdits } from '../../src/language/editing/layout';
import { selectionAt, spansOf } from '../../src/language/editing/places';
import { planMove, planSlide, stepOf } from '../../src/language/editing/plans';
import { reselect } from '../../src/language/editing/reselect';
import type { Reselection, Selection, SelectionFacts } from '../../src/language/editing/selection';
import { setSharpness } from '../../src/language/editing/sharpness';
import type { ShiftPlan, SlidePlan } from '../../src/language/editing/shift';
import { fittedScanText } from '../../src/language/fitted-scan';
import type { Definition, Diagnostic, Model, Shape, Span, TextEdit } from '../../src/language/model';
import type { SchemeName } from '../../src/mesh/cage';
import { InputError } from '../../src/numerics/input-error';
import type { Task } from '../../src/numerics/task';
import { diagonalOf, distance, pointAt } from '../../src/numerics/vector';
import { actionNamed } from '../../src/operations/table';
import type { Slider } from '../../src/scene/editing';
import { answerAboutCage, answerQuestion } from '../../src/scene/lab/answers';
import type { LabAnswer, LabQuestion } from '../../src/scene/lab/messages';
import { type Candidate, listEntriesOf, type ShapeEntry, shapeEntriesOf, shapesOf, wholeShape } from './candidates';
import { type DrawRequest, type DrawResult, OpenFile, type Snapshot } from './open-file';

/** VS Code shows no more for one file. */
const MAX_DIAGNOSTICS = 1000;

/** A change of the text that has been evaluated, and what to tell the user about it. */
export interface Proposal {
  readonly edits: readonly TextEdit[];
  readonly summary: string;
  readonly warnings: readonly string[];
}

/** What to select: what stands at the editor's `ranges`, or else `selection` after a `change`. */
export interface Choosing {
  readonly ranges?: readonly Span[];
  readonly selection?: Selection;
  readonly change?: Reselection;
}

export interface Survey {
  readonly shapes: readonly ShapeEntry[];
  readonly lists: readonly Candidate[];
  /** Of all definitions. */
  readonly names: readonly string[];
  readonly selection?: SelectionFacts;
  readonly argument?: ReturnType<typeof argumentFor>;
}

export type ExportContent = Omit<SurfaceOptions, 'task'> & { readonly controlData?: boolean };

/** All that the worker does. Each method is a job, and takes and gives plain data. */
export class Jobs {
  readonly #files = new Map<string, OpenFile>();
  readonly #edited = new WeakMap<Model, EditedFile>();

  check(source: Snapshot, task: Task): { diagnostics: readonly Diagnostic[]; imports: readonly string[] } {
    const { diagnostics, imports } = this.#modelOf(source, task);
    const errorsFirst = diagnostics.toSorted((a, b) => a.severity.localeCompare(b.severity));
    return { diagnostics: errorsFirst.slice(0, MAX_DIAGNOSTICS), imports };
  }

  draw(request: DrawRequest, task: Task): DrawResult {
    return this.#fileOf(request.source).draw(request, task);
  }

  /** Frees what was kept for a document, or only what was kept for its viewer. */
  forget({ id, viewerOnly }: { id: string; viewerOnly: boolean }): void {
    if (viewerOnly) this.#files.get(id)?.dropStream();
    else this.#files.delete(id);
  }

  listShapes({ source, cursor }: { source: Snapshot; cursor?: number }, task: Task): ShapeEntry[] {
    const model = this.#modelOf(source, task);
    const entries = shapeEntriesOf(model, cursor);
    if (entries.length > 0) return entries;
    const error = model.diagnostics.find(({ severity }) => severity === 'error');
    throw new InputError('no-shape', `This file defines no shape. ${error?.message ?? ''}`.trim());
  }

  /** What the preview can edit. `spans` are the lines of a selection that did not come from the editor. */
  select(
    { source, ranges, selection: before, change }: { source: Snapshot } & Choosing,
    task: Task,
  ): { sliders: Slider[]; selection?: SelectionFacts; spans: Span[] } {
    const file = this.#editedFileOf(source, task);
    const sliders = file.model.parameters.map((parameter) => {
      const { name, value, range } = parameter;
      return { name, value, range, step: stepOf(file, parameter).step };
    });
    // A click on a shape with errors deserves a reason.
    if (change && 'selection' in change) file.require(change.selection);
    const selection = ranges ? selectionAt(file, ranges) : change ? reselect(file, before, change) : before;
    if (!selection || !file.holds(selection)) return { sliders, spans: [] };
    return { sliders, selection: factsOf(file, selection), spans: ranges ? [] : spansOf(file, selection) };
  }

  /** About the selection, or else the first cage that is shown. Nothing if the file has neither. */
  analyseVertex(request: { source: Snapshot } & Choosing, task: Task): LabAnswer | undefined {
    const file = this.#editedFileOf(request.source, task);
    const { selection } = this.select(request, task);
    const name = selection?.shape ?? file.model.shown.find((shown) => file.isWhole(shown.name))?.name;
    return name === undefined ? undefined : answerAboutCage(name, file.cageOf(name), selection, task);
  }

  askLab(question: LabQuestion, task: Task): LabAnswer {
    return answerQuestion(question, task);
  }

  planMove({ source, selection }: { source: Snapshot; selection: Selection }, task: Task): ShiftPlan[] {
    return planMove(this.#editedFileOf(source, task), selection);
  }

  planSlide({ source, name }: { source: Snapshot; name: string }, task: Task): SlidePlan {
    return planSlide(this.#editedFileOf(source, task), name);
  }

  /** `name` is the shape that has the sharpness afterwards. */
  sharpen(
    { source, selection, sharpness }: { source: Snapshot; selection: Selection; sharpness: string },
    task: Task,
  ): { edits: readonly TextEdit[]; name: string } {
    const result = setSharpness(this.#editedFileOf(source, task), selection, sharpness);
    // A shown item of a list has no definition of its own to try.
    const name = this.#editedFileOf(source, task).blockOf(selection.shape)?.syntax.name.text ?? result.name;
    const [fault] = this.#tryOut(source, result.edits, name, task).warnings;
    if (fault) throw new InputError('bad-sharpness', fault);
    return result;
  }

  /** All that a command needs before it asks its questions. `argument` is the selection as its operation takes it. */
  survey(
    { command, ...request }: { source: Snapshot; cursor?: number; command?: string } & Choosing,
    task: Task,
  ): Survey {
    const model = this.#modelOf(request.source, task);
    const entry = command === undefined ? undefined : actionNamed(command);
    const lists = listEntriesOf(model, request.cursor);
    // A command may find all that it needs in lists, and a fit in other files.
    const shapes =
      (lists.length > 0 || entry?.operation.family === 'Fitting') && model.diagnostics.length === 0
        ? shapeEntriesOf(model, request.cursor)
        : this.listShapes(request, task);
    const { selection } = this.select(request, task);
    const cage = selection && this.#editedFileOf(request.source, task).cageOf(selection.shape);
    return {
      shapes,
      lists,
      names: model.definitions.map(({ name }) => name),
      selection,
      argument: entry && cage && argumentFor(entry.operation, cage, selection, entry.action.on),
    };
  }

  /** Reads a file as the document would, which also readies the cache for when it does. */
  readScan({ source, scan }: { source: Snapshot; scan: ScanImport }, task: Task): { diagonal: number } {
    const { shape } = this.#tryOut(source, [appended(source, importLine(scan))], scan.name, task);
    return { diagonal: diagonalOf(extentOf(shape)) };
  }

  operate(
    { source, ...request }: { source: Snapshot } & Application,
    task: Task,
  ): Proposal & { hasDeviation: boolean } {
    const model = this.#modelOf(source, task);
    const { edits, name } = applyOperation(source, model, request);
    const used = [request.target, ...Object.values(request.options)];
    for (const shape of shapesOf(model)) if (used.includes(shape.name)) wholeShape(model, shape.name);
    const { shape, report, warnings } = this.#tryOut(source, edits, name, task, request.imports);
    const summary = `Added "${name}". ${report?.summary ?? `It has ${sizeText(shape)}.`}`;
    return { edits, summary, warnings, hasDeviation: !!report?.deviation };
  }

  /** The text for the empty file `source`: a new cage for the scan, and the comparison of the two. */
  fitScan(
    { source, scan, options }: { source: Snapshot; scan: ScanImport; options: Record<string, string> },
    task: Task,
  ): Omit<Proposal, 'edits'> & { text: string } {
    const request = { target: scan.name, operation: 'fit', command: 'cage.fit.newCage', options, imports: [scan] };
    const { edits, name } = applyOperation(source, this.#modelOf(source, task), request);
    const { shape, report, warnings } = this.#tryOut(source, edits, name, task, [scan]);
    const text = fittedScanText(shape, report!, scan.path, scan.name);
    return { text, summary: `Wrote ${basename(source.path)}. ${report!.summary}`, warnings };
  }

  bake({ source, target }: { source: Snapshot; target: string }, task: Task): Proposal {
    const model = this.#modelOf(source, task);
    const original = wholeShape(model, target);
    const edits = bakeDefinition(source, model, target);
    const { shape, warnings } = this.#tryOut(source, edits, target, task);
    const [before, after] = [original, shape].map(controlPointsOf);
    let error = 0;
    for (let i = 0; 3 * i < after.length; i++) error = Math.max(error, distance(pointAt(after, i), pointAt(before, i)));
    const count = `${(after.length / 3).toLocaleString('en-US')} ${shape.kind === 'cage' ? 'vertices' : 'points'}`;
    return { edits, summary: `Baked "${target}" into ${count}: largest error ${rounded(error)}.`, warnings };
  }

  export(
    { source, target, path, content }: { source: Snapshot; target: string; path: string; content: ExportContent },
    task: Task,
  ): Omit<Proposal, 'edits'> {
    const shape = wholeShape(this.#modelOf(source, task), target);
    const { controlData, ...options } = content;
    const { chunks, warnings, maxError, estimated } = controlData
      ? exportControlData(shape, extname(path), { name: target, task })
      : exportSurface(shape, extname(path), { ...options, task });
    writeWhole(path, chunks);
    const measured =
      maxError === undefined ? '' : ` The error is ${estimated ? 'about' : 'at most'} ${rounded(maxError)}.`;
    const missed =
      (maxError ?? 0) > (options.tolerance ?? Infinity) ? [`That misses the tolerance of ${options.tolerance}.`] : [];
    return { summary: `Exported "${target}" to ${basename(path)}.${measured}`, warnings: [...missed, ...warnings] };
  }

  /** The user chose the file, so it may lie anywhere. The edits are for `source`, or without one for an empty file. */
  import({ source, path, scheme }: { source?: Snapshot; path: string; scheme?: SchemeName }, task: Task): Proposal {
    const before = source?.text ?? '';
    const takenNames = source ? this.#modelOf(source, task).definitions.map(({ name }) => name) : [];
    const reader = createFileReader();
    const readSibling = (sibling: string): Uint8Array => reader.read(reader.resolve(sibling, path));
    const options = { scheme, takenNames, task, readSibling };
    const { text, names, warnings } = importAsText(reader.read(path), basename(path), options);
    const gap = before.trim() === '' ? '' : before.endsWith('\n') ? '\n' : '\n\n';
    // Without any `show`, the last shape is shown anyway.
    const show = names.length > 1 || /^\s*show\s/m.test(before) ? `\nshow ${names.join(', ')}\n` : '';
    const edits = [{ start: before.length, end: before.length, text: gap + text + show }];
    const made = names.length > 1 ? `${names.length} shapes` : `"${names[0]}"`;
    return { edits, summary: `Imported ${basename(path)} as ${made}.`, warnings };
  }

  /** Evaluates the edited text, which also readies the caches for when the edit is made. */
  #tryOut(
    source: Snapshot,
    edits: readonly TextEdit[],
    name: string,
    task: Task,
    imports: readonly ScanImport[] = [],
  ): Definition & { shape: Shape; warnings: string[] } {
    const model = this.#modelOf({ ...source, text: applyEdits(source.text, edits) }, task);
    const definition = model.definitions.find((candidate) => candidate.name === name);
    const added = model.definitions.filter(
      (other) => other === definition || imports.some((scan) => scan.name === other.name),
    );
    const errors = model.diagnostics
      .filter(
        ({ severity, start }) =>
          severity === 'error' && added.some(({ span }) => span.start <= start && start < span.end),
      )
      .map(({ message }) => message);
    if (!definition?.shape) throw new InputError('no-result', errors[0] ?? `"${name}" could not be evaluated.`);
    return { ...definition, shape: definition.shape, warnings: errors };
  }

  #editedFileOf(source: Snapshot, task: Task): EditedFile {
    const model = this.#modelOf(source, task);
    if (!this.#edited.has(model)) this.#edited.set(model, new EditedFile(source.text, model));
    return this.#edited.get(model)!;
  }

  #modelOf(source: Snapshot, task: Task): Model {
    return this.#fileOf(source).modelOf(source, task);
  }

  #fileOf({ id, confinedTo }: Snapshot): OpenFile {
    let file = this.#files.get(id);
    if (!file || JSON.stringify(file.confinedTo) !== JSON.stringify(confinedTo)) file = new OpenFile(confinedTo);
    this.#files.set(id, file);
    return file;
  }
}

function appended({ text }: Snapshot, line: string): TextEdit {
  return { start: text.length, end: text.length, text: `\n${line}` };
}

function rounded(value: number): number {
  return Number(value.toPrecision(2));
}
