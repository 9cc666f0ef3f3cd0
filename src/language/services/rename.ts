import { nameText } from '../../formats/names';
import { quote } from '../../formats/notice';
import { InputError } from '../../numerics/input-error';
import { applyEdits } from '../editing/layout';
import { placesIn } from '../lines';
import type { Span, TextEdit } from '../model';
import { type Broken, spanOf } from '../syntax';
import { tokensIn } from './cursor';
import { SIDES } from './origins';
import { lastFrom } from './parsed-file';
import { definingWord, usesLike } from './references';
import { type Context, type Use, useAt, usesInStatement } from './uses';

/** The name at the offset. Throws `InputError` with the reason if it cannot be renamed. */
export function prepareRename(context: Context, offset: number): Span & { name: string } {
  const use = renamable(context, offset);
  return { ...spanOf(use), name: use.text };
}

/**
 * Throws `InputError` if the new name would change what the file means.
 * @param contextFor reads the text as it would be afterwards
 */
export function rename(
  context: Context,
  offset: number,
  wanted: string,
  contextFor: (text: string) => Context,
): TextEdit[] {
  const use = renamable(context, offset);
  const { file } = context;
  const { meaning } = use;
  const name = wanted.trim().normalize();
  if (name === use.text) return [];
  if (name === '' || (nameText(name) !== name && !(meaning.kind === 'part' && meaning.role === 'group'))) {
    const rule =
      "A name starts with a letter or '_', goes on with letters, digits and '_', and is not a reserved word.";
    throw new InputError('syntax', `${quote(name)} cannot be a name. ${rule}`);
  }
  const clash = new InputError('duplicate-name', `${quote(name)} already means something else here.`);
  const part = meaning.kind === 'part' && meaning.role !== 'uv' ? meaning : undefined;
  if (part?.block ? file.indexOf(part.block).roleOf(name) : part?.computed?.()?.groups.has(name)) throw clash;

  const own = usesLike(context, use).map((each) => respelt(file.text, each, name));
  const sides = part?.naming ? usesLike(context, { ...use, text: use.text + SIDES }) : [];
  const edits = [...own, ...sides.map((each) => respelt(file.text, each, name + SIDES))].sort(
    (a, b) => a.start - b.start,
  );
  // The names mean what they did if and only if the new one is used exactly where the old one was.
  const after = contextFor(applyEdits(file.text, edits));
  const spans = spansAfter(edits);
  const renamed = useAt(after, spans[edits.indexOf(own[0])].end - 1);
  const uses = renamed?.text === name ? usesLike(after, renamed) : [];
  const isEdited = ({ start, end }: Span): boolean => end <= (lastFrom(spans, start)?.end ?? -1);
  if (uses.length !== own.length || !uses.every(isEdited) || !definingWord(after, uses[0])) throw clash;
  return edits;
}

/** Writes another name in place of one, in the form that its place allows. */
export function respelt(
  source: string,
  place: Pick<Use, 'start' | 'end' | 'objectEnd' | 'isString'>,
  name: string,
): TextEdit {
  const { start, end, objectEnd, isString } = place;
  const text = nameText(name);
  if (text === name) return { start, end, text: isString ? `"${name}"` : name };
  if (objectEnd === undefined) return { start, end, text };
  return { start: source.indexOf('.', objectEnd), end, text: `[${text}]` };
}

function renamable(context: Context, offset: number): Use {
  const { file } = context;
  const use = useAt(context, offset);
  if (!use) throw new InputError('no-name', 'There is no name here that the file defines.');
  if (!definingWord(context, use)) {
    throw new InputError('no-name', `${quote(use.text)} is not defined in this file, so it cannot be renamed.`);
  }
  const naming = use.meaning.kind === 'part' ? use.meaning.naming : undefined;
  if (naming && (!naming.isWritten || naming.name !== use.text)) {
    const advice = naming.isWritten ? `Rename ${quote(naming.name)}.` : "Give its call a 'name:'.";
    throw new InputError('no-name', `${quote(use.text)} is named by the operation that makes it. ${advice}`);
  }
  const derived = use.meaning.kind === 'part' && namedAfter(context, use.text);
  if (derived) {
    const message = `An operation makes the name ${quote(derived.text)} from ${quote(use.text)}, so renaming would lose it.`;
    throw new InputError('no-name', message);
  }
  const broken = file.statements
    .flatMap((statement) => (statement.kind === 'cage' ? file.indexOf(statement).lines('broken') : [statement]))
    .filter((statement): statement is Broken => statement.kind === 'broken')
    .find((statement) => tokensIn(file.text, statement).some(({ text }) => text === use.text));
  if (!broken) return use;
  const { line } = placesIn(file.text)(broken.start);
  throw new InputError('syntax', `Mend line ${line} first: it has an error, and may use ${quote(use.text)}.`);
}

/** A use of a name such as `a_mirrored` or `a_2`, which operations give to the copies of a part. */
function namedAfter(context: Context, name: string): Use | undefined {
  return context.file.statements
    .flatMap((statement) => usesInStatement(context, statement))
    .find(
      ({ text, meaning }) =>
        text.startsWith(`${name}_`) && meaning.kind === 'part' && !meaning.block && !meaning.naming,
    );
}

/** Where the edits lie in the edited text. */
function spansAfter(edits: readonly TextEdit[]): Span[] {
  let growth = 0;
  return edits.map(({ start, end, text }) => {
    const moved = start + growth;
    growth += text.length - (end - start);
    return { start: moved, end: moved + text.length };
  });
}
