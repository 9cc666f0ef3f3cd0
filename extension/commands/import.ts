import { basename } from 'node:path';
import * as vscode from 'vscode';
import { IMPORT_FORMATS } from '../../src/formats/import';
import type { SchemeName } from '../../src/mesh/cage';
import { SCHEME_CHOICES } from '../../src/operations/cages';
import { LANGUAGE } from '../documents';
import { answered, applyProposal, findSubject, type Services, subjectOf } from './context';
import { askFor } from './operate';

interface Arguments {
  readonly path?: string;
  readonly scheme?: SchemeName;
}

/** Turns another program's file into a block: at the end of the active .cage document, or in a new one. */
export async function importFile(services: Services, given: Arguments = {}): Promise<void> {
  const subject = await findSubject(services);
  const path = given.path ?? (await askPath());
  const scheme = given.scheme ?? (await askScheme(path));
  const proposal = await services.engine.withProgress('Import', 'import', { source: subject?.source, path, scheme });
  if (subject) return applyProposal(subject, proposal);

  const document = await vscode.workspace.openTextDocument({ language: LANGUAGE });
  await vscode.window.showTextDocument(document);
  await applyProposal(subjectOf(document), proposal);
  services.previews.open(document.uri);
}

async function askPath(): Promise<string> {
  const filters = { Meshes: IMPORT_FORMATS.map(({ extension }) => extension) };
  return answered(await vscode.window.showOpenDialog({ title: 'Import', openLabel: 'Import', filters }))[0].fsPath;
}

async function askScheme(path: string): Promise<SchemeName> {
  const doc = 'The file does not say how it is subdivided.';
  const parameter = { name: 'scheme', type: 'option', choices: SCHEME_CHOICES, default: 'catmull_clark', doc } as const;
  return (await askFor(parameter, `Import (${basename(path)})`)) as SchemeName;
}
