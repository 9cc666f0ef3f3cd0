import { dirname, relative, sep } from 'node:path';
import * as vscode from 'vscode';
import { IMPORT_FORMATS } from '../../src/formats/import';
import { freshName, splitFileName } from '../../src/formats/names';
import type { ScanImport } from '../../src/language/actions';
import { InputError } from '../../src/numerics/input-error';
import { isRequired } from '../../src/operations/operation';
import type { OperationParameter } from '../../src/operations/table';
import type { Candidate } from '../worker/candidates';
import { answered } from './context';
import { promptFor } from './questions';

/** The search for scans stops at either. "Browse" reaches the rest. */
const MOST_FILES = 200;
const MOST_FOLDERS = 200;

/** What each type of parameter can be given from the file. */
const ACCEPTED: Partial<Record<OperationParameter['type'], readonly Candidate['sort'][]>> = {
  shape: ['cage', 'points', 'curve', 'network'],
  cage: ['cage'],
  cages: ['cage'],
  'cage or points': ['cage', 'points', 'list of points'],
  points: ['points', 'list of points'],
  'points or function': ['points', 'list of points'],
  grid: ['cage'],
  curve: ['curve'],
  curves: ['curve', 'network', 'list of curves'],
  network: ['curve', 'network', 'list of curves'],
};

export function accepts({ type }: OperationParameter, { sort }: Candidate): boolean {
  return !!ACCEPTED[type]?.includes(sort);
}

/** True for a parameter that a scan or a list of points in a file can fill. */
export function takesScan({ type }: OperationParameter): boolean {
  return type === 'cage or points' || type === 'points';
}

/** The files that one command has chosen, which its edit will import. */
export class ScanImports {
  readonly list: ScanImport[] = [];

  /** @param from the path of the document */
  constructor(
    private readonly from: string,
    private readonly takenNames: readonly string[],
  ) {}

  /** Gives the name that the file's shape will have. */
  add(path: string): string {
    const name = freshName(splitFileName(path).stem, [...this.takenNames, ...this.list.map((other) => other.name)]);
    this.list.push({ name, path: relative(dirname(this.from), path).replaceAll(sep, '/') });
    return name;
  }
}

/** Offers the file's shapes and the workspace's scans. The answer is a name, or empty for none. */
export async function askForScan(
  parameter: OperationParameter,
  title: string,
  candidates: readonly Candidate[],
  imports: ScanImports,
): Promise<string> {
  const own = candidates.filter((candidate) => accepts(parameter, candidate));
  const items = [
    ...(isRequired(parameter) ? [] : [{ label: 'None', description: 'default', name: '' }]),
    ...headed('in this file', own.toSorted(likeliestFirst).map(itemOf)),
    ...(await fileItems(parameter)),
  ];
  const options = { title, placeHolder: promptFor(parameter), ignoreFocusOut: true };
  const item: { name?: string; path?: string } = answered(await vscode.window.showQuickPick<Item>(items, options));
  return item.name ?? imports.add(item.path ?? (await browse(title)));
}

/** The same without a document. The answer is a path. */
export async function askForScanFile(parameter: OperationParameter, title: string): Promise<string> {
  const options = { title, placeHolder: 'Which scan?', ignoreFocusOut: true };
  return answered(await vscode.window.showQuickPick(fileItems(parameter), options)).path ?? browse(title);
}

const STARTERS: readonly Item[] = [
  { label: 'sphere', description: 'for a closed shape', name: 'sphere()' },
  { label: 'torus', description: 'for a ring round the Z axis', name: 'torus()' },
  { label: 'grid', description: 'for a sheet that faces along Z', name: 'grid()' },
];

/** For a file without a modelled cage. `fit` moves and scales the answer onto its target. */
export async function askForStarter(title: string, meshes: readonly Candidate[]): Promise<string> {
  const items = [...STARTERS, ...headed('in this file', meshes.map(itemOf))];
  const options = { title, placeHolder: 'Which cage should the fit start from?', ignoreFocusOut: true };
  return answered(await vscode.window.showQuickPick(items, options)).name!;
}

/** One network, or any number of curves. */
export async function askForCurves(
  parameter: OperationParameter,
  title: string,
  candidates: readonly Candidate[],
): Promise<string> {
  const offered = candidates.filter((candidate) => accepts(parameter, candidate));
  if (offered.length === 0) {
    throw new InputError('no-shape', 'This file has no curve. Make some with "curve", "circle" or "arc" first.');
  }
  const wholes = offered.filter(({ sort }) => sort !== 'curve');
  const meant = offered.length === 1 ? offered[0] : wholes.find(({ atCursor, sort }) => atCursor && sort === 'network');
  if (meant) return meant.name;
  const whole = wholes.findLast(({ sort }) => sort === 'network');
  const items = offered.map((candidate) => ({ ...itemOf(candidate), picked: !whole || candidate === whole }));
  const options = { title, placeHolder: 'Which curves?', canPickMany: true, ignoreFocusOut: true } as const;
  const names = answered(await vscode.window.showQuickPick(items, options)).map(({ name }) => name);
  if (names.length === 0) throw new InputError('empty-list', 'Choose at least one curve.');
  return names.length === 1 ? names[0] : `[${names.join(', ')}]`;
}

interface Item extends vscode.QuickPickItem {
  readonly name?: string;
  readonly path?: string;
}

function itemOf({ name, size, shown }: Candidate): Item & { name: string } {
  return { label: name, description: `${size}${shown ? ', shown' : ''}`, name };
}

function likeliestFirst(a: Candidate, b: Candidate): number {
  return Number(b.isScan) - Number(a.isScan) || Number(b.atCursor) - Number(a.atCursor);
}

function headed(label: string, items: readonly Item[]): Item[] {
  return items.length > 0 ? [{ label, kind: vscode.QuickPickItemKind.Separator }, ...items] : [];
}

async function fileItems({ type }: OperationParameter): Promise<Item[]> {
  const extensions = type === 'points' ? ['csv', 'xyz', 'ply'] : IMPORT_FORMATS.map(({ extension }) => extension);
  const found = await findScans(extensions);
  const items = found
    .map((uri) => ({
      label: splitFileName(uri.path).base,
      folder: dirname(vscode.workspace.asRelativePath(uri)),
      path: uri.fsPath,
    }))
    .map(({ folder, ...item }) => ({ ...item, description: folder === '.' ? undefined : folder }))
    .sort((a, b) => a.path.localeCompare(b.path));
  return [...headed('in the workspace', items), { label: 'Browse…', alwaysShow: true }];
}

/** Walks the folders itself, the nearest first, since scans are often in what the search is told to ignore. */
async function findScans(extensions: readonly string[]): Promise<vscode.Uri[]> {
  const found: vscode.Uri[] = [];
  const folders = (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri);
  for (let i = 0; i < Math.min(folders.length, MOST_FOLDERS) && found.length < MOST_FILES; i++) {
    const entries = await vscode.workspace.fs.readDirectory(folders[i]).then(undefined, () => []);
    for (const [name, type] of entries) {
      if (name.startsWith('.') || name === 'node_modules') continue;
      const uri = vscode.Uri.joinPath(folders[i], name);
      if (type === vscode.FileType.Directory) folders.push(uri);
      else if (extensions.includes(splitFileName(name).extension)) found.push(uri);
    }
  }
  return found.slice(0, MOST_FILES);
}

export async function browse(title: string, openLabel = 'Choose'): Promise<string> {
  // Some dialogs tell upper case from lower.
  const filters = { Models: IMPORT_FORMATS.flatMap(({ extension }) => [extension, extension.toUpperCase()]) };
  return answered(await vscode.window.showOpenDialog({ title, openLabel, filters }))[0].fsPath;
}
