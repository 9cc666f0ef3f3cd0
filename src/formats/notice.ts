import { formatCount } from '../mesh/limits';
import { InputError } from '../numerics/input-error';

/** Something that a reader has to say about a file. */
export interface Notice {
  readonly code: string;
  readonly message: string;
  /** Counted from 1. Absent when the notice is about the whole file. */
  readonly line?: number;
  /** In a binary file, the byte, counted from 0. */
  readonly offset?: number;
}

/** A fault that makes a file unusable. */
export class FileError extends InputError {
  constructor(
    readonly notice: Notice,
    fileName?: string,
  ) {
    super(notice.code, describeNotice(notice, fileName));
  }
}

/** The message behind its place, as in `tub.obj:12: ...`. */
export function describeNotice({ message, line, offset }: Notice, fileName?: string): string {
  if (offset !== undefined) return describeNotice({ code: '', message: `Byte ${offset}: ${message}` }, fileName);
  if (line === undefined) return fileName === undefined ? message : `${fileName}: ${message}`;
  return `${fileName === undefined ? 'Line ' : `${fileName}:`}${line}: ${message}`;
}

/** Text from a file, made short and harmless enough to stand in a one-line message. */
export function quote(text: string): string {
  const short = text.length > 60 ? `${text.slice(0, 57)}...` : text;
  return `'${short.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, escapeCharacter)}'`;
}

export function escapeCharacter(character: string): string {
  return `\\u{${character.codePointAt(0)?.toString(16)}}`;
}

/** As in "a, b or c". */
export function alternatives(words: readonly string[]): string {
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
}

/** As in "1 face" and "1,200 faces". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatCount(count)} ${count === 1 ? singular : plural}`;
}
