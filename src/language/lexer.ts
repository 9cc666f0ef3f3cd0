import { NAME_PATTERN } from '../formats/names';
import { quote } from '../formats/notice';
import { SourceError } from './diagnostics';
import { endOfLine, isLineBreak } from './lines';
import type { Span } from './model';
import { CAGE_KEYWORDS, FILE_KEYWORDS } from './syntax';

/** An `invalid` token's text is the message that explains it. */
export type TokenKind = 'name' | 'number' | 'string' | 'sign' | 'newline' | 'end' | 'invalid';

const NAME = new RegExp(NAME_PATTERN, 'uy');
const NUMBER = /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y;
const SPACE = /\s/;
const LONG_SIGNS = new Set(['=>', '==', '!=', '<=', '>=', '..']);
const SHORT_SIGNS = '()[]{},:.=+-*/%^<>';

/** A keyword and then a value: no expression goes on like that, so the line before lacks a closing bracket. */
const STATEMENT_START = new RegExp(
  `\\}|(?:${[...FILE_KEYWORDS, ...CAGE_KEYWORDS].join('|')})[^\\S\\r\\n]+` +
    `(?!(?:for|in|if|else|and|or)(?!\\p{ID_Continue}))[\\p{ID_Continue}"]`,
  'uy',
);

/**
 * A cursor over the tokens of a text. It makes no object for a token, since a large cage has millions.
 * Comments and blank lines are skipped, and so are line breaks inside brackets.
 */
export class Lexer {
  kind: TokenKind = 'newline';
  /** A string's value, a name in composed form, or else the token as written. */
  text = '';
  start = 0;
  end = 0;
  previousStart = 0;
  previousEnd = 0;
  count = 0;
  private depth = 0;

  constructor(
    readonly source: string,
    from = 0,
  ) {
    this.end = from;
    this.advance();
  }

  advance(): void {
    const { source } = this;
    const atLineStart = this.kind === 'newline';
    if (!atLineStart) {
      this.previousStart = this.start;
      this.previousEnd = this.end;
    }
    let offset = this.end;
    let brokeLine = false;
    for (; offset < source.length; offset++) {
      const code = source.charCodeAt(offset);
      if (code === 32) continue;
      if (isLineBreak(code)) brokeLine = true;
      else if (code === 35) offset = endOfLine(source, offset) - 1;
      else if ((code > 32 && code < 127) || !SPACE.test(source[offset])) break;
    }
    const atEnd = offset >= source.length;
    if (
      !atLineStart &&
      this.kind !== 'end' &&
      (atEnd || (brokeLine && (this.depth === 0 || this.startsStatement(offset))))
    ) {
      this.depth = 0;
      this.set('newline', '', offset, offset);
    } else if (atEnd) {
      this.set('end', '', offset, offset);
    } else {
      this.count++;
      this.scan(offset);
    }
  }

  /** Moves past statements that were recognised without the lexer. */
  skipTo(end: number, tokens: number): void {
    this.count += tokens;
    this.end = end;
    this.advance();
  }

  startsStatement(offset: number): boolean {
    STATEMENT_START.lastIndex = offset;
    return STATEMENT_START.test(this.source);
  }

  /** True at the given sign or bare word. */
  at(text: string): boolean {
    return this.text === text && this.kind !== 'string';
  }

  accept(text: string): boolean {
    if (!this.at(text)) return false;
    this.advance();
    return true;
  }

  expect(text: string, wanted?: string): void {
    if (!this.accept(text)) throw this.unexpected(wanted ?? `'${text}'`);
  }

  get atLineEnd(): boolean {
    return this.kind === 'newline' || this.kind === 'end';
  }

  /** The current token, or at the end of a line the last one, so that there is something to underline. */
  get span(): Span {
    return this.atLineEnd ? { start: this.previousStart, end: this.previousEnd } : { start: this.start, end: this.end };
  }

  unexpected(wanted: string): SourceError {
    if (this.kind === 'invalid') return new SourceError('bad-token', this.text, this.span);
    const found = this.atLineEnd ? 'the line ends' : `found ${quote(this.source.slice(this.start, this.end))}`;
    return new SourceError('syntax', `Expected ${wanted}, but ${found}.`, this.span);
  }

  private set(kind: TokenKind, text: string, start: number, end: number): void {
    this.kind = kind;
    this.text = text;
    this.start = start;
    this.end = end;
  }

  private scan(start: number): void {
    const { source } = this;
    const code = source.charCodeAt(start);
    if (isDigit(code) || (code === 46 && isDigit(source.charCodeAt(start + 1)))) return this.scanNumber(start);
    if (code === 34) return this.scanString(start);

    let end = start;
    while (isAsciiNamePart(source.charCodeAt(end))) end++;
    if (source.charCodeAt(end) > 127) {
      NAME.lastIndex = start;
      const name = NAME.exec(source)?.[0];
      if (name) return this.set('name', name.normalize(), start, start + name.length);
    }
    if (end > start) return this.set('name', source.slice(start, end), start, end);

    const sign = source[start];
    if (sign === '(' || sign === '[') this.depth++;
    else if (sign === ')' || sign === ']') this.depth = Math.max(0, this.depth - 1);
    else if (sign !== ',' && LONG_SIGNS.has(source.slice(start, start + 2))) {
      return this.set('sign', source.slice(start, start + 2), start, start + 2);
    }
    if (SHORT_SIGNS.includes(sign)) return this.set('sign', sign, start, start + 1);
    const character = String.fromCodePoint(source.codePointAt(start) ?? 0);
    this.set(
      'invalid',
      `${quote(character)} has no meaning here.${hintFor(character)}`,
      start,
      start + character.length,
    );
  }

  private scanNumber(start: number): void {
    const { source } = this;
    NUMBER.lastIndex = start;
    NUMBER.test(source);
    let end = NUMBER.lastIndex;
    const runsOn = (): boolean =>
      isAsciiNamePart(source.charCodeAt(end)) || (source[end] === '.' && isDigit(source.charCodeAt(end + 1)));
    if (!runsOn()) return this.set('number', source.slice(start, end), start, end);
    while (runsOn()) end++;
    this.set('invalid', `${quote(source.slice(start, end))} is neither a number nor a name.`, start, end);
  }

  private scanString(start: number): void {
    const { source } = this;
    let end = start + 1;
    for (let escaped = false; escaped || source[end] !== '"'; end++) {
      if (end >= source.length || isLineBreak(source.charCodeAt(end))) {
        return this.set('invalid', "The string has no closing '\"' on its line.", start, end);
      }
      escaped = !escaped && source[end] === '\\';
    }
    let valid = true;
    const value = source.slice(start + 1, end++).replace(/\\(?:(["\\])|u\{([\da-f]{1,6})\})?/gi, (_, sign, hex) => {
      const code = parseInt(hex, 16);
      valid &&= sign !== undefined || code <= 0x10ffff;
      return sign ?? (valid ? String.fromCodePoint(code) : '');
    });
    if (valid) this.set('string', value, start, end);
    else
      this.set('invalid', 'A backslash starts \\", \\\\ or \\u{HEX}. In a path, write / between folders.', start, end);
  }
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

function isAsciiNamePart(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || isDigit(code);
}

function hintFor(character: string): string {
  if ("'‘’“”„".includes(character)) return ' Strings stand between straight double quotes.';
  if ('−–—'.includes(character)) return " The minus sign is '-'.";
  return character === ';' ? ' A statement ends with its line.' : '';
}
