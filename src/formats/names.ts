import { escapeCharacter } from './notice';

/** The source of a regular expression, for the `u` flag, that matches a name in `.cage` text. */
export const NAME_PATTERN = '[\\p{ID_Start}_]\\p{ID_Continue}*';

/** Words that cannot name a definition, a vertex or a variable. */
export const RESERVED_WORDS: ReadonlySet<string> = new Set(
  'and as else false for if in let not or param sharpness show true'.split(' '),
);

const WHOLE_NAME = new RegExp(`^${NAME_PATTERN}$`, 'u');

/** True when the text can be written without quotes and reads back the same. */
export function isName(text: string): boolean {
  return WHOLE_NAME.test(text) && !RESERVED_WORDS.has(text) && text === text.normalize();
}

/** A group's name as it is written: bare if it can be, otherwise in quotes. */
export function nameText(text: string): string {
  return isName(text) ? text : stringText(text);
}

/** A string as it is written, in quotes. */
export function stringText(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&').replace(/[\p{C}\p{Zl}\p{Zp}]/gu, escapeCharacter)}"`;
}

/** A name that resembles `hint` and is not taken. */
export function freshName(hint: string, taken: Iterable<string> = []): string {
  const words = hint.normalize().match(/\p{ID_Continue}+/gu) ?? [];
  const joined = words.join('_').normalize();
  const stem = isName(joined) ? joined : ['shape', ...words].join('_').normalize();
  const used = new Set(taken);
  let name = stem;
  for (let count = 2; used.has(name); count++) name = `${stem}_${count}`;
  return name;
}

/** The last part of a path, split before its last dot. The extension is in lower case and has no dot. */
export function splitFileName(path: string): { base: string; stem: string; extension: string } {
  const base = path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
  const dot = base.includes('.') ? base.lastIndexOf('.') : base.length;
  return { base, stem: base.slice(0, dot), extension: base.slice(dot + 1).toLowerCase() };
}
