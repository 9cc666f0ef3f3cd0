import { FileError, type Notice } from './notice';

/** How a text file was saved. */
export interface TextStyle {
  readonly encoding: 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be' | 'windows-1252';
  readonly byteOrderMark: boolean;
  readonly newline: string;
}

export interface DecodedText {
  /** Without a byte-order mark, and with `\n` for every line break. */
  readonly text: string;
  readonly style: TextStyle;
  readonly warnings: readonly Notice[];
}

/** Just under the longest string that Node can hold. */
export const MAX_TEXT_BYTES = 500_000_000;

function assertTextSize(size: number): void {
  if (size <= MAX_TEXT_BYTES) return;
  throw new FileError({ code: 'too-large', message: `A text may hold ${MAX_TEXT_BYTES / 1e6} MB at most.` });
}

const BYTE_ORDER_MARKS = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
] as const;

/** The one place where the bytes of a text file become a string. */
export function decodeText(bytes: Uint8Array): DecodedText {
  assertTextSize(bytes.length);
  const mark = BYTE_ORDER_MARKS.find(([, prefix]) => prefix.every((byte, i) => bytes[i] === byte));
  let encoding: TextStyle['encoding'] = mark?.[0] ?? guessWideEncoding(bytes) ?? 'utf-8';
  let raw = decode(bytes, encoding);
  if (raw === undefined && !mark && encoding === 'utf-8') raw = decode(bytes, (encoding = 'windows-1252'));
  if (raw === undefined) {
    throw new FileError({ code: 'bad-encoding', message: `The file is not valid ${encoding.toUpperCase()} text.` });
  }
  const text = normalizeText(raw);
  if (text.includes('\0')) {
    const message = 'There is a zero byte here, so the file is binary or damaged.';
    throw new FileError({ code: 'bad-encoding', message, line: lineAt(text, text.indexOf('\0')) });
  }

  const style = { encoding, byteOrderMark: mark !== undefined, newline: newlineOf(raw) };
  return { text, style, warnings: encoding === 'windows-1252' ? codePageWarnings(text) : [] };
}

/** Drops a byte-order mark and the end-of-file marks of old programs, and makes every line break `\n`. */
export function normalizeText(text: string): string {
  let end = text.length;
  while (end > 0 && '\0\x1a'.includes(text[end - 1])) end--;
  return text.slice(text.startsWith('\ufeff') ? 1 : 0, end).replace(/\r\n?/g, '\n');
}

export function newlineOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}

/** Undoes `decodeText`, for text that holds no characters beyond those of the original and ASCII. */
export function encodeText(text: string, { encoding, byteOrderMark, newline }: TextStyle): Uint8Array {
  const full = (byteOrderMark ? '\ufeff' : '') + text.replaceAll('\n', newline);
  if (encoding === 'utf-8') return new TextEncoder().encode(full);
  if (encoding === 'windows-1252') {
    const characters = new TextDecoder(encoding).decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
    return Uint8Array.from(full, (character) => characters.indexOf(character));
  }
  const littleEndian = encoding.endsWith('le');
  const view = new DataView(new ArrayBuffer(4 * full.length));
  let size = 0;
  if (encoding.startsWith('utf-16')) {
    for (; size < 2 * full.length; size += 2) view.setUint16(size, full.charCodeAt(size / 2), littleEndian);
  } else {
    for (const character of full) view.setUint32((size += 4) - 4, character.codePointAt(0) ?? 0, littleEndian);
  }
  return new Uint8Array(view.buffer, 0, size);
}

/** Our formats are mostly ASCII, so UTF-16 without a mark shows as a zero in every other byte. */
function guessWideEncoding(bytes: Uint8Array): TextStyle['encoding'] | undefined {
  const sample = bytes.subarray(0, 1024);
  const zeros = [0, 0];
  sample.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (Math.max(...zeros) <= sample.length / 4 || Math.min(...zeros) > sample.length / 16) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decode(bytes: Uint8Array, encoding: TextStyle['encoding']): string | undefined {
  try {
    if (!encoding.startsWith('utf-32')) return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const characters: string[] = [];
    for (let i = 0; i < bytes.length; i += 4) {
      characters.push(String.fromCodePoint(view.getUint32(i, encoding === 'utf-32le')));
    }
    return characters.join('');
  } catch {
    return undefined;
  }
}

/** A file does not name its code page, so the guess is reported wherever it matters: outside comments. */
function codePageWarnings(text: string): Notice[] {
  const match = /^[^#\n\x80-\uffff]*[\x80-\uffff]/m.exec(text);
  if (!match) return [];
  const message = 'The file is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8.';
  return [{ code: 'legacy-encoding', message, line: lineAt(text, match.index) }];
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split('\n').length;
}

/** Stricter than `Number`, which also takes blanks, hexadecimal and infinity. */
export function parseDecimal(text: string): number | undefined {
  const value = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? value : undefined;
}

/** The shortest text that reads back as the same number, the sign of zero included. */
export function numberText(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value);
}

/** Lines as UTF-8, in pieces small enough that a file of any size can be written. */
export function* chunksOf(lines: Iterable<string>): Iterable<Uint8Array> {
  const encoder = new TextEncoder();
  let pending = '';
  for (const line of lines) {
    pending += `${line}\n`;
    if (pending.length >= 1 << 16) {
      yield encoder.encode(pending);
      pending = '';
    }
  }
  if (pending) yield encoder.encode(pending);
}

/** Undoes `chunksOf`. */
export function joinChunks(chunks: Iterable<Uint8Array>): string {
  const decoder = new TextDecoder();
  let text = '';
  for (const chunk of chunks) {
    assertTextSize(text.length + chunk.length);
    text += decoder.decode(chunk, { stream: true });
  }
  return text;
}

/** True for NaN and infinity as C, Python and MATLAB print them. */
export function isNotFinite(word: string): boolean {
  return /^[-+]?(nan(\(\w*\))?|inf(inity)?|1\.#[a-z]+\d*)$/i.test(word);
}
