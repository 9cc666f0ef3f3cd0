import { CAGE_SETTINGS } from '../../formats/cage-text';
import { IMPORT_FORMATS } from '../../formats/import';
import { nameText, splitFileName } from '../../formats/names';
import { counted } from '../../formats/notice';
import { CAGE_KEYWORDS, type CageBlock, FILE_KEYWORDS, type SettingKeyword } from '../syntax';
import { takesPath } from './callables';
import { type Cursor, cursorAt, isSign, isWord, valueTokens } from './cursor';
import { suggestInExpression, suggestInString, suggestionOfOption } from './expression-completion';
import { codeBlock, paragraphs } from './markdown';
import { type Completion, type Suggestion, Suggestions, verbatim } from './suggestions';
import type { Context } from './uses';
import { KEYWORDS, choicesFor } from './vocabulary';

/** The entries of a folder, given as the file's text would name it. */
export type FolderLister = (folder: string) => readonly { readonly name: string; readonly isFolder: boolean }[];

/** @param trigger the sign whose typing asks, if the user did not; it gets only what that sign calls for */
export function complete(context: Context, offset: number, listFolder: FolderLister, trigger?: string): Completion {
  const cursor = cursorAt(context.file, offset);
  const { within, word, block, before } = cursor;
  const typed = context.file.text.slice(word.start, offset);
  const list = new Suggestions(typed);
  const call = cursor.calls.at(-1);
  if (within === 'string' && call?.isInnermost && takesPath(call.callable, call.parameter)) {
    const folder = typed.slice(0, typed.lastIndexOf('/') + 1);
    return suggestFiles(listFolder(folder), typed.slice(folder.length)).finish({
      ...word,
      start: word.start + folder.length,
    });
  }
  const value = valueTokens(before, !!block);
  const isCalledFor = trigger === undefined || (isSign(before.at(-1), trigger) && (trigger === '.' || !value));
  if (within === 'string' && value) suggestInString(context, cursor, list);
  else if (within !== 'code' || !isCalledFor) return list.finish(word);
  else if (value) suggestInExpression(context, cursor, value, list);
  else if (before.length === 0) for (const each of block ? CAGE_KEYWORDS : FILE_KEYWORDS) list.add(keyword(each));
  else if (block) suggestInLine(context, block, cursor, list);
  return list.finish(word);
}

function keyword(label: string): Suggestion {
  const { form = label, doc, snippet } = KEYWORDS[label] ?? {};
  return {
    label,
    kind: 'keyword',
    detail: form.slice(label.length).trim(),
    doc: paragraphs(codeBlock(form), doc),
    snippet: `${label} ${snippet ?? ''}`,
    leadsOn: !snippet && label !== 'sharpness',
  };
}

/** After the keyword of a line in a block. */
function suggestInLine({ file }: Context, block: CageBlock, { before, after }: Cursor, list: Suggestions): void {
  const index = file.indexOf(block);
  const [{ text: kind }, ...words] = before;
  const declared = (role: 'vertex' | 'uv', names = [...index.declarations(role).keys()]): void =>
    list.addNames(names, (label) => {
      const declaration = index.declarations(role).get(label);
      return { label, kind: role, detail: declaration && file.textOf(declaration.value).slice(0, 60) };
    });
  const unused = (names: Iterable<string>, from = 0): string[] => {
    const used = new Set(words.slice(from).map(({ text }) => text));
    return [...names].filter((name) => !used.has(name));
  };

  const groupsFrom = kind === 'hole' ? 0 : kind === 'face' ? words.findIndex((word) => isWord(word, 'as')) : -1;
  if (groupsFrom >= 0) {
    // A group that only this line names is the very word being typed.
    const others = [...index.groups].filter(([, faces]) => faces.some(({ start }) => start !== before[0].start));
    list.addNames(
      unused(
        others.map(([name]) => name),
        groupsFrom,
      ),
      (label) => ({
        label,
        kind: 'group',
        detail: counted(index.groups.get(label)!.length, 'face'),
        snippet: verbatim(nameText(label)),
      }),
    );
  } else if (Object.hasOwn(CAGE_SETTINGS, kind)) {
    if (words.length === 0)
      for (const choice of choicesFor(kind as SettingKeyword)) list.add(suggestionOfOption(choice));
  } else if (kind === 'face' && isSign(words.at(-1), '/')) declared('uv');
  else if (kind === 'key' && words.length === 1) list.add({ label: 'at', kind: 'keyword' });
  else if (kind === 'handle' && words.length === 1)
    for (const label of ['alpha', 'beta']) list.add({ label, kind: 'keyword' });
  else if (kind === 'key' || kind === 'handle') declared('vertex');
  else if (kind === 'cone' || kind === 'cusp') declared('vertex', unused(index.declarations('vertex').keys()));
  else if (kind === 'face' || kind === 'corner' || kind === 'crease') {
    if (kind !== 'crease') declared('vertex', unused(index.declarations('vertex').keys()));
    else if (words.length === 0) declared('vertex');
    else {
      const joined = index.neighboursOf(words[words.length - 1].text).filter((name) => name !== words.at(-2)?.text);
      declared('vertex', joined.length > 0 ? joined : undefined);
    }
    const [closing, least] = kind === 'face' ? ['as', 3] : ['sharpness', kind === 'crease' ? 2 : 1];
    if (words.length >= least && !after.some((token) => isWord(token, closing))) list.add(keyword(closing));
  }
}

function suggestFiles(entries: ReturnType<FolderLister>, typed: string): Suggestions {
  const list = new Suggestions(typed);
  const readable = ['cage', ...IMPORT_FORMATS.map(({ extension }) => extension)];
  const visible = entries.filter(({ name }) => !name.startsWith('.')).sort((a, b) => a.name.localeCompare(b.name));
  const inQuotes = (name: string): string => verbatim(name.replace(/["\\]/g, '\\$&'));
  const files = visible.filter(({ name, isFolder }) => !isFolder && readable.includes(splitFileName(name).extension));
  list.addNames(
    files.map(({ name }) => name),
    (label) => ({ label, kind: 'file', snippet: inQuotes(label) }),
  );
  const folders = visible.filter(({ isFolder }) => isFolder).map(({ name }) => `${name}/`);
  list.addNames(folders, (label) => ({ label, kind: 'folder', snippet: inQuotes(label), leadsOn: true }));
  return list;
}
