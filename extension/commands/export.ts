import { dirname, join, parse, resolve } from 'node:path';
import * as vscode from 'vscode';
import { EXPORT_FORMATS } from '../../src/formats/export';
import { LIMITS } from '../../src/mesh/limits';
import { InputError } from '../../src/numerics/input-error';
import type { ExportContent, ShapeEntry } from '../worker/jobs';
import { answered, chooseShape, listShapes, report, requireSubject, type Services } from './context';

/** With a `path`, which may be relative to the document, nothing is asked but which shape, if that is open. */
interface Arguments extends ExportContent {
  readonly target?: string;
  readonly path?: string;
}

const CONTENTS = [
  { id: 'level', label: 'Limit surface', detail: 'The smooth surface with exact normals, at a uniform level.' },
  { id: 'tolerance', label: 'Limit surface to a tolerance', detail: 'Triangles only where the surface needs them.' },
  { id: 'refined', label: 'Refined cage', detail: 'The control points after some steps of subdivision.' },
  { id: 'control', label: 'Control cage', detail: 'The cage itself, with its creases and other tags.' },
] as const;

export async function exportShape(services: Services, { target, path, ...given }: Arguments = {}): Promise<void> {
  const subject = await requireSubject(services);
  const { source } = subject;
  const shapes = await listShapes(services, subject);
  const shape = target === undefined ? await chooseShape(shapes, 'Export') : shapes.find(({ name }) => name === target);
  if (!shape) throw new InputError('no-shape', `This file defines no shape named "${target}".`);
  const content = path === undefined ? await askContent(shape) : given;
  const folder = dirname(source.path);
  const destination =
    path === undefined
      ? await askPath(join(folder, shape.kind === 'show' ? parse(source.path).name : shape.name), content)
      : resolve(folder, path);
  if (destination === source.path)
    throw new InputError('same-file', 'Exporting would overwrite the source. Choose another name.');
  report(
    await services.engine.withProgress('Export', 'export', { source, target: shape.name, path: destination, content }),
  );
}

async function askContent(shape: ShapeEntry): Promise<ExportContent> {
  const title = `Export (${shape.name})`;
  const { id } = answered(
    await vscode.window.showQuickPick(CONTENTS, { title, placeHolder: 'What should the file hold?' }),
  );
  if (id === 'control') return { controlData: true };
  if (id === 'tolerance') {
    const tolerance = await vscode.window.showInputBox({
      title,
      prompt: 'The largest distance from the limit surface, in model units.',
      value: String(Number((1e-3 * shape.diagonal).toPrecision(2))),
      validateInput: (text) =>
        Number(text) > 0 && Number.isFinite(Number(text)) ? undefined : 'Enter a number above 0.',
    });
    return { tolerance: Number(answered(tolerance)) };
  }
  const level = await vscode.window.showInputBox({
    title,
    prompt: 'The number of uniform steps. Each makes four times as many faces.',
    value: String(shape.defaultLevel),
    validateInput: (text) =>
      /^\s*\d+\s*$/.test(text) && Number(text) <= LIMITS.level
        ? undefined
        : `Enter a whole number from 0 to ${LIMITS.level}.`,
  });
  return { level: Number(answered(level)), refined: id === 'refined' };
}

async function askPath(stem: string, { controlData }: ExportContent): Promise<string> {
  const formats = EXPORT_FORMATS.filter((format) => (controlData ? format.cage : format.surface));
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
