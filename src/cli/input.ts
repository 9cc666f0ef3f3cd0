import { resolve } from 'node:path';
import { newSmoothnessWarnings, smoothnessWarnings } from '../analysis/smoothness/warnings';
import { importShape, importShapes } from '../formats/import';
import { freshName, splitFileName } from '../formats/names';
import { FileError, type Notice, alternatives, describeNotice, quote } from '../formats/notice';
import { decodeText } from '../formats/text';
import { createEvaluator } from '../language/evaluator';
import { type ChosenShape, chooseShapes } from '../language/choice';
import { placesIn } from '../language/lines';
import type { Diagnostic, Model } from '../language/model';
import type { SchemeText } from '../mesh/scheme-options';
import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { tagRemarks, withScheme } from '../operations/cages';
import type { Remark } from '../operations/operation';
import { createFileReader } from './files';
import { type Terminal, UsageError } from './terminal';

export interface InputOptions {
  readonly name?: string;
  readonly scheme?: SchemeText;
  readonly set?: ReadonlyMap<string, number>;
  /** Takes all the meshes of a file of another program as one, as `import` does. */
  readonly joined?: boolean;
}

/** A diagnostic of any kind of file. */
export interface Finding extends Notice {
  readonly severity: Diagnostic['severity'];
  readonly column?: number;
}

export function findingLine(file: string, { line = 1, column = 1, offset, severity, message, code }: Finding): string {
  return `${file}:${line}:${column}: ${severity}: ${describeNotice({ code, message, offset })} [${code}]`;
}

export function findingsOf(diagnostics: readonly Diagnostic[], text: string): Finding[] {
  if (diagnostics.length === 0) return [];
  const placeOf = placesIn(text);
  return diagnostics.map((diagnostic) => ({ ...diagnostic, ...placeOf(diagnostic.start) }));
}

/** Rethrows anything but an `InputError`. */
export function findingOfError(error: unknown): Finding {
  if (error instanceof FileError) return { ...error.notice, severity: 'error' };
  if (error instanceof InputError) return { severity: 'error', code: error.code, message: error.message };
  throw error;
}

export function hasError(findings: readonly Finding[]): boolean {
  return findings.some(({ severity }) => severity === 'error');
}

/** Reads FILE, whatever its format. There is a model unless the file could not be read at all. */
export function readInput(file: string, options: InputOptions, task: Task): { model?: Model; findings: Finding[] } {
  const reader = createFileReader();
  const path = resolve(file);
  const asWarning = (notice: Notice): Finding => ({ ...notice, severity: 'warning' });
  try {
    const bytes = reader.read(file);
    if (splitFileName(file).extension === 'cage') {
      const { text, warnings } = decodeText(bytes);
      const model = createEvaluator(reader).evaluate({ path, text }, { overrides: options.set, task });
      return { model, findings: [...warnings.map(asWarning), ...findingsOf(model.diagnostics, text)] };
    }
    const readSibling = (sibling: string): Uint8Array => reader.read(reader.resolve(sibling, path));
    const how = { scheme: options.scheme, task, readSibling };
    const whole = options.joined && options.name === undefined ? importShape(bytes, path, how) : undefined;
    const { shapes, warnings } = whole
      ? { ...whole, shapes: [{ name: freshName(splitFileName(path).stem), shape: whole.shape }] }
      : importShapes(bytes, path, how);
    const span = { start: 0, end: 0 };
    const definitions = shapes.map((shape) => ({ ...shape, kind: 'cage' as const, span, nameSpan: span }));
    const model = { diagnostics: [], definitions, parameters: [], shown: shapes, imports: [] };
    const rough = shapes.flatMap(({ shape }) => (shape.kind === 'cage' ? smoothnessWarnings(shape, task) : []));
    return { model, findings: [...warnings, ...rough].map(asWarning) };
  } catch (error) {
    return { findings: [findingOfError(error)] };
  }
}

/** The shapes that the options pick from FILE, or undefined when it has errors. Tells of all findings. */
export function readShapes(file: string, options: InputOptions, terminal: Terminal): ChosenShape[] | undefined {
  const { model, findings } = readInput(file, options, terminal);
  for (const finding of findings) terminal.tell(findingLine(file, finding));
  if (!model || hasError(findings)) return undefined;
  assertParameters(file, model, options);
  const tell = ({ severity, message, code }: Remark): void =>
    terminal.tell(`${file}: ${severity}: ${message} [${code}]`);
  return shapesOf(model, options, tell);
}

/** @param warn hears of tags that another scheme does not follow, and of vertices at which it fails */
export function shapesOf(model: Model, { name, scheme }: InputOptions, warn?: (remark: Remark) => void): ChosenShape[] {
  return chooseShapes(model, name).map((chosen) => {
    if (!scheme || chosen.shape.kind !== 'cage') return chosen;
    const shape = withScheme(chosen.shape, scheme);
    if (shape === chosen.shape) return chosen;
    for (const remark of [...tagRemarks(chosen.shape, shape), ...newSmoothnessWarnings(shape, [chosen.shape])])
      warn?.(remark);
    // What was measured under another scheme no longer holds.
    return { name: chosen.name, shape };
  });
}

export function assertParameters(file: string, model: Model, { set }: InputOptions): void {
  const names = model.parameters.map(({ name }) => name);
  const unknown = [...(set?.keys() ?? [])].find((name) => !names.includes(name));
  if (unknown === undefined) return;
  const known = names.length > 0 ? `Set ${alternatives(names.map(quote))}.` : 'It has none.';
  throw new UsageError(`${file} has no param ${quote(unknown)}. ${known}`);
}
