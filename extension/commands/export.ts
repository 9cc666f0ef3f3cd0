import { dirname, join, parse, resolve } from 'node:path';
import * as vscode from 'vscode';
import { EXPORT_FORMATS } from '../../src/formats/export';
import { splitFileName } from '../../src/formats/names';
import { LIMITS } from '../../src/mesh/limits';
import { InputError } from '../../src/numerics/input-error';
import type { ShapeEntry } from '../worker/candidates';
import type { ExportContent } from '../worker/jobs';
import { answered, chooseShape, listShapes, report, requireSubject, type Services } from './context';

/** With a `path`, which may be relative to the document, nothing is asked but which shape, if that is open. */
export interface ExportArguments extends ExportContent {
  readonly target?: string;
  readonly path?: string;
}

const CONTENTS = [
  { id: 'level', label: 'Limit surface', detail: 'The smooth surface with exact normals, at a uniform level.' },
  { id: 'tolerance', label: 'Limit surface to a tolerance', detail: 'Triangles only where the surface needs them.' },
  { id: 'refined', label: 'Refined cage', detail: 'The control points after some steps of subdivision.' },
  { id: 'control', label: 'Control cage', detail: 'The cage itself, with its creases and other tags.' },
] as const;

const CURVE_CONTENTS = [
  { id: 'tolerance', label: 'Polylines', detail: 'An OBJ file with a line for each curve, to a tolerance.' },
  { id: 'control', label: 'Curves', detail: 'The curves themselves, as .cage text.' },
] as const;

/** The answers of the last export. A level, a tolerance and a path suit one shape, which `subject` names. */
interface Choices {
  readonly subject: string;
  readonly content: ExportContent;
  readonly path: string;
}

const LAST_CHOICES = 'export.choices';

export async function exportShape(
  services: Services,
  memory: vscode.Memento,
  { target, path, ...given }: ExportArguments = {},
): Promise<void> {
  const subject = await requireSubject(services);
  const { source } = subject;
  const shapes = await listShapes(services, subject);
  const shape = target === undefined ? await chooseShape(shapes, 'Export') : shapes.find(({ name }) => name === target);
  if (!shape) throw new InputError('no-shape', `This file defines no shape named "${target}".`);
  const { content, path: destination } =
    path === undefined
      ? await askChoices(memory, source.path, shape)
      : { content: given, path: resolve(dirname(source.path), path) };
  if (destination === source.path)
    throw new InputError('same-file', 'Exporting would overwrite the source. Choose another name.');
  report(
    await services.engine.withProgress('Export', 'export', { source, target: shape.name, path: destination, content }),
  );
}

async function askChoices(memory: vscode.Memento, sourcePath: string, shape: ShapeEntry): Promise<Choices> {
  const subject = `${sourcePath}#${shape.name}`;
  const last = memory.get<Choices>(LAST_CHOICES);
  const same = last?.subject === subject ? last : undefined;
  const content = await askContent(shape, last?.content, same?.content);
  const { dir, name } = parse(same?.path ?? sourcePath);
  const stem = join(dir, same || shape.kind === 'show' ? name : shape.name);
  const path = await askPath(stem, last && splitFileName(last.path).extension, content, shape);
  await memory.update(LAST_CHOICES, { subject, content, path });
  return { subject, content, path };
}

function idOf({ controlData, refined, tolerance }: ExportContent): (typeof CONTENTS)[number]['id'] {
  if (controlData) return 'control';
  if (refined) return 'refined';
  return tolerance === undefined ? 'level' : 'tolerance';
}

/** @param same the last content, if it was of this shape */
async function askContent(shape: ShapeEntry, last: ExportContent = {}, same?: ExportContent): Promise<ExportContent> {
  if (shape.sort === 'points') return { controlData: true };
  const contents = [...(shape.sort === 'cage' ? CONTENTS : CURVE_CONTENTS)].sort(
    (a, b) => Number(b.id === idOf(last)) - Number(a.id === idOf(last)),
  );
  const title = `Export (${shape.name})`;
  const { id } = answered(
    await vscode.window.showQuickPick(contents, { title, placeHolder: 'What should the file hold?' }),
  );
  if (id === 'control') return { controlData: true };
  if (id === 'tolerance') {
    const tolerance = await vscode.window.showInputBox({
      title,
      prompt: `The largest distance from the ${shape.sort === 'cage' ? 'limit surface' : 'curves'}, in model units.`,
      value: String(same?.tolerance ?? Number((1e-3 * shape.diagonal).toPrecision(2))),
      validateInput: (text) =>
        Number(text) > 0 && Number.isFinite(Number(text)) ? undefined : 'Enter a number above 0.',
    });
    return { tolerance: Number(answered(tolerance)) };
  }
  const level = await vscode.window.showInputBox({
    title,
    prompt: 'The number of uniform steps. Each makes four times as many faces.',
    value: String(same?.level ?? shape.defaultLevel),
    validateInput: (text) =>
      /^\s*\d+\s*$/.test(text) && Number(text) <= LIMITS.level
        ? undefined
        : `Enter a whole number from 0 to ${LIMITS.level}.`,
  });
  return { level: Number(answered(level)), refined: id === 'refined' };
}

async function askPath(
  stem: string,
  lastExtension: string | undefined,
  { controlData }: ExportContent,
  { sort }: ShapeEntry,
): Promise<string> {
  const only = sort === 'cage' ? undefined : controlData ? 'cage' : 'obj';
  const formats = EXPORT_FORMATS.filter((format) =>
    only ? format.extension === only : controlData ? format.cage : format.surface,
  ).toSorted((a, b) => Number(b.extension === lastExtension) - Number(a.extension === lastExtension));
  const uri = await vscode.window.showSaveDialog({
    title: 'Export',
    saveLabel: 'Export',
    defaultUri: vscode.Uri.file(`${stem}.${formats[0].extension}`),
    filters: Object.fromEntries(formats.map(({ label, extension }) => [label, [extension]])),
  });
  const { scheme, fsPath } = answered(uri);
  if (scheme !== 'file')
    throw new InputError('not-a-file', 'Export to a folder on the machine that holds the workspace.');
  return fsPath;
}
