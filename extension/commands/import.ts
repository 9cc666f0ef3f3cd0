import { basename } from 'node:path';
import * as vscode from 'vscode';
import { IMPORT_FORMATS } from '../../src/formats/import';
import { splitFileName } from '../../src/formats/names';
import { decodeText } from '../../src/formats/text';
import type { SchemeName } from '../../src/mesh/cage';
import { SCHEME_CHOICES } from '../../src/operations/cages';
import { LANGUAGE } from '../documents';
import { applyProposal, findSubject, type Services, type Subject, subjectOf } from './context';
import { askFor } from './questions';
import { browse } from './shape-questions';

const MOST_BYTES_SCANNED = 4e6;

interface Arguments {
  readonly path?: string;
  readonly scheme?: SchemeName;
}

/** Turns another program's file into text: at the end of the active .cage document, or in a new one. */
export async function importFile(services: Services, given: Arguments = {}): Promise<void> {
  const subject = await findSubject(services);
  await importInto(services, subject, given.path ?? (await askPath()), given.scheme);
}

/** For the Explorer, where the active editor has nothing to do with the file that was clicked. */
export async function importResource(services: Services, uri?: vscode.Uri): Promise<void> {
  await importInto(services, undefined, uri?.fsPath ?? (await askPath()));
}

async function importInto(
  services: Services,
  subject: Subject | undefined,
  path: string,
  given?: SchemeName,
): Promise<void> {
  const scheme = given ?? (await askScheme(path));
  const proposal = await services.engine.withProgress('Import', 'import', { source: subject?.source, path, scheme });
  if (subject) return applyProposal(subject, proposal);

  const document = await vscode.workspace.openTextDocument({ language: LANGUAGE });
  await vscode.window.showTextDocument(document);
  await applyProposal(subjectOf(document), proposal);
  services.previews.open(document.uri);
}

function askPath(): Promise<string> {
  return browse('Import', 'Import');
}

/** A file that is too large to look into at once, or cannot be read, is left to the import itself. */
async function holdsOnlyPolylines(path: string): Promise<boolean> {
  const uri = vscode.Uri.file(path);
  try {
    if (splitFileName(path).extension !== 'obj' || (await vscode.workspace.fs.stat(uri)).size > MOST_BYTES_SCANNED)
      return false;
    const { text } = decodeText(await vscode.workspace.fs.readFile(uri));
    return /^[ \t]*l[ \t]/im.test(text) && !/^[ \t]*fo?[ \t]/im.test(text);
  } catch {
    return false;
  }
}

/** Asks only where the file does not say. */
async function askScheme(path: string): Promise<SchemeName | undefined> {
  const usual = IMPORT_FORMATS.find(({ extension }) => extension === splitFileName(path).extension)?.scheme;
  if (!usual || (await holdsOnlyPolylines(path))) return undefined;
  const doc = 'The file does not say how it is subdivided.';
  const parameter = { name: 'scheme', type: 'option', choices: SCHEME_CHOICES, default: usual, doc } as const;
  return (await askFor(parameter, `Import (${basename(path)})`)) as SchemeName;
}
