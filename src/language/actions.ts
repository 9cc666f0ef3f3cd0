import { blockLines } from '../formats/cage-text';
import { type ImportOptions, importShapes, scanSchemeOf } from '../formats/import';
import { freshName, splitFileName, stringText } from '../formats/names';
import { describeNotice, quote } from '../formats/notice';
import { chunksOf, joinChunks, newlineOf } from '../formats/text';
import { InputError } from '../numerics/input-error';
import { actionsOf } from '../operations/operation';
import { OPERATIONS } from '../operations/table';
import { Diagnostics } from './diagnostics';
import { shownName } from './file-evaluation';
import { endOfLine } from './lines';
import type { Definition, Model, Shape, Source, TextEdit } from './model';
import { parse } from './parser';
import { spanOf } from './syntax';

// The edits of one action never overlap, and their offsets all refer to the text before it.

/** The definition of a shape that holds the cursor. */
export function shapeAt(model: Model, offset: number): Definition | undefined {
  return model.definitions.find(({ shape, span }) => shape && span.start <= offset && offset <= span.end);
}

/** A scan or a list of points to define by `import`. */
export interface ScanImport {
  readonly name: string;
  /** As it is written. */
  readonly path: string;
}

/** A scan is its polygons, even in a format that usually holds a cage. */
export function importLine({ name, path }: ScanImport): string {
  const scheme = scanSchemeOf(path);
  return `let ${name} = import(${stringText(path)}${scheme ? `, scheme: ${scheme}` : ''})`;
}

export interface Application {
  /** The name of a definition or of something shown, or else a list or a call. */
  readonly target: string;
  readonly operation: string;
  /** Picks one of the operation's actions. Without it, the first. */
  readonly command?: string;
  /** Source text by argument name. */
  readonly options: Readonly<Record<string, string>>;
  /** They are defined first. */
  readonly imports?: readonly ScanImport[];
}

/** Adds `let NAME = operation(target, ...)` after the last definition, and shows it in place of the target. */
export function applyOperation(
  { text }: Pick<Source, 'text'>,
  model: Model,
  { target, operation, command, options, imports = [] }: Application,
): { edits: TextEdit[]; name: string } {
  const entry = OPERATIONS.find(({ name }) => name === operation);
  if (!entry) throw new InputError('unknown-name', `There is no operation ${quote(operation)}.`);
  const isKnown = [...model.shown, ...imports, ...model.definitions.filter(({ list }) => list)].some(
    ({ name }) => name === target,
  );
  const isWrittenOut = !isKnown && /[\])]$/.test(target);
  if (!isKnown && !isWrittenOut) shapeNamed(model, target);

  const action = actionsOf(entry).find((each) => each.command === (command ?? each.command));
  const statements = parse(text);
  const defined = statements.flatMap((statement) => (statement.kind !== 'show' && statement.name?.text) || []);
  const suffix = action?.suffix ?? operation;
  const name = freshName(isWrittenOut ? suffix : `${target}_${suffix}`, [
    ...defined,
    ...imports.map((scan) => scan.name),
  ]);
  const first = entry.parameters[0].name;
  const { [first]: leading, ...others } = { [action?.on ?? first]: target, ...options };
  const args = [leading ?? [], ...Object.entries(others).map(([label, value]) => `${label}: ${value}`)].flat();
  const lines = [...imports.map(importLine), `let ${name} = ${operation}(${args.join(', ')})`];

  // Without any `show`, the new definition is shown for being the last.
  const items = statements.flatMap((statement) => (statement.kind === 'show' ? statement.items : []));
  const replaced = items.filter((item) => shownName(item, text) === target);
  if (items.length > 0 && replaced.length === 0) lines.push(`show ${name}`);

  const last = statements.findLast(({ kind }) => kind !== 'show') ?? statements.at(-1);
  if (last?.kind === 'cage') lines.unshift('');
  const at = last ? endOfLine(text, last.end) : text.length;
  const newline = newlineOf(text);
  const insertion = { start: at, end: at, text: (text === '' ? '' : newline) + lines.join(newline) };
  const edits = [insertion, ...replaced.map((item) => ({ ...spanOf(item), text: name }))];
  return { edits: edits.sort((a, b) => a.start - b.start), name };
}

/** Why the text is not one expression, if it is not. */
export function faultIn(expression: string): string | undefined {
  const diagnostics = new Diagnostics();
  const statements = parse(`let answer = ${expression}`, diagnostics);
  const isCut = statements[0]?.end < `let answer = ${expression}`.trimEnd().length;
  return diagnostics.list()[0]?.message ?? (isCut ? 'Enter one expression, without a comment.' : undefined);
}

/** Replaces a definition with a block that rebuilds its value exactly. Throws `InputError` if it has no whole one. */
export function bakeDefinition({ text }: Source, model: Model, name: string): TextEdit[] {
  const { shape, span, incomplete } = shapeNamed(model, name);
  if (incomplete) {
    throw new InputError('incomplete', `Mend the errors first: baking ${quote(name)} now would lose the faulty lines.`);
  }
  return [{ ...span, text: blockText(shape, name).trimEnd().replaceAll('\n', newlineOf(text)) }];
}

/** A file of another program as a definition for each of its shapes. Throws `InputError`. */
export function importAsText(
  bytes: Uint8Array,
  fileName: string,
  { takenNames = [], ...options }: ImportOptions & { takenNames?: Iterable<string> } = {},
): { text: string; names: string[]; warnings: string[] } {
  const { base } = splitFileName(fileName);
  const { shapes, warnings } = importShapes(bytes, fileName, options);
  const taken = [...takenNames];
  const names: string[] = [];
  for (const { name } of shapes) names.push(freshName(name, taken.concat(names)));
  const text = shapes.map(({ shape }, i) => blockText(shape, names[i])).join('\n');
  return { text, names, warnings: warnings.map((warning) => describeNotice(warning, base)) };
}

function shapeNamed(model: Model, name: string): Definition & { shape: Shape } {
  const definition = model.definitions.find((candidate) => candidate.name === name);
  if (!definition?.shape) throw new InputError('no-shape', `${quote(name)} is not the name of a shape.`);
  return { ...definition, shape: definition.shape };
}

export function blockText(shape: Shape, name: string): string {
  return joinChunks(chunksOf(blockLines(shape, name)));
}
