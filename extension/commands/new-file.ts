import { posix } from 'node:path';
import * as vscode from 'vscode';
import { alternatives, quote } from '../../src/formats/notice';
import { InputError } from '../../src/numerics/input-error';
import { LANGUAGE } from '../documents';
import { answered, type Services } from './context';
import { type Template, TEMPLATES } from './templates';

interface Arguments {
  /** The label of a template. */
  readonly template?: string;
  /** Of the file, in the workspace's folder. */
  readonly name?: string;
}

/** Opens a copy of a template, with its preview and with the cursor at its end. Without a folder it is untitled. */
export async function newFile({ previews }: Services, given: Arguments = {}): Promise<void> {
  const { file } = given.template === undefined ? await askTemplate() : templateCalled(String(given.template));
  const bytes = await vscode.workspace.fs.readFile(installed(`examples/${file}.cage`));
  const folder = writableFolder();
  const document = folder
    ? await create(folder, String(given.name ?? (await askName(folder, file))), bytes)
    : await vscode.workspace.openTextDocument({ language: LANGUAGE, content: new TextDecoder().decode(bytes) });
  const { range: selection } = document.lineAt(document.lineCount - 1);
  // The active group may be that of an earlier preview, which the text would then cover.
  const viewColumn = previews.activeUri ? vscode.ViewColumn.One : vscode.ViewColumn.Active;
  await vscode.window.showTextDocument(document, { selection, viewColumn });
  previews.open(document.uri);
}

export async function openTutorial(): Promise<void> {
  await vscode.commands.executeCommand('markdown.showPreview', installed('docs/tutorial.md'));
}

/** A file of the extension, whose code runs from dist/. */
function installed(path: string): vscode.Uri {
  return vscode.Uri.joinPath(vscode.Uri.file(__dirname), '..', path);
}

/** The workspace folder of the active file, or else the first. */
function writableFolder(): vscode.Uri | undefined {
  const { workspace, window } = vscode;
  const active = window.activeTextEditor?.document.uri;
  const uri = ((active && workspace.getWorkspaceFolder(active)) ?? workspace.workspaceFolders?.[0])?.uri;
  return uri && workspace.fs.isWritableFileSystem(uri.scheme) !== false ? uri : undefined;
}

function fileIn(folder: vscode.Uri, name: string): vscode.Uri {
  return vscode.Uri.joinPath(folder, `${name.trim().replace(/\.cage$/, '')}.cage`);
}

async function objectionTo(folder: vscode.Uri, name: string): Promise<string | undefined> {
  if (/^(\.cage)?$/.test(name.trim())) return 'Enter a name.';
  if (/[\\/:*?"<>|\p{Cc}]/u.test(name)) return 'A name cannot contain any of \\ / : * ? " < > |';
  return vscode.workspace.fs.stat(fileIn(folder, name)).then(
    () => `${quote(name)} exists already.`,
    () => undefined,
  );
}

async function askName(folder: vscode.Uri, template: string): Promise<string> {
  const stem = template.startsWith('templates/') ? 'model' : template;
  let name = stem;
  for (let count = 2; await objectionTo(folder, name); count++) name = `${stem}-${count}`;
  return answered(
    await vscode.window.showInputBox({
      title: 'New File',
      prompt: `The name of the file, in ${quote(posix.basename(folder.path))}.`,
      value: `${name}.cage`,
      valueSelection: [0, name.length],
      validateInput: (text) => objectionTo(folder, text),
    }),
  );
}

async function create(folder: vscode.Uri, name: string, contents: Uint8Array): Promise<vscode.TextDocument> {
  const objection = await objectionTo(folder, name);
  if (objection) throw new InputError('cannot-write', objection);
  const edit = new vscode.WorkspaceEdit();
  edit.createFile(fileIn(folder, name), { contents });
  if (!(await vscode.workspace.applyEdit(edit)))
    throw new InputError('cannot-write', `${quote(name)} could not be created.`);
  return vscode.workspace.openTextDocument(fileIn(folder, name));
}

async function askTemplate(): Promise<Template> {
  const items = Object.entries(TEMPLATES).flatMap(([label, templates]): vscode.QuickPickItem[] => [
    { label, kind: vscode.QuickPickItemKind.Separator },
    ...templates.map((template) => ({ label: template.label, description: template.detail })),
  ]);
  const options = { title: 'New File', placeHolder: 'What would you like to start from?', matchOnDescription: true };
  return templateCalled(answered(await vscode.window.showQuickPick(items, options)).label);
}

function templateCalled(name: string): Template {
  const templates = Object.values(TEMPLATES).flat();
  const template = templates.find(({ label }) => label.toLowerCase() === name.toLowerCase());
  if (template) return template;
  const labels = alternatives(templates.map(({ label }) => label));
  throw new InputError('unknown-option', `The template is ${labels}, not ${quote(name)}.`);
}
