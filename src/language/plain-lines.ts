import { RESERVED_WORDS } from '../formats/names';
import type { IntList } from '../numerics/grow';
import { isLineBreak } from './lines';
import type { NameTable } from './name-table';
import type { CageStatement, Declaration, Expression, Face, NumberLiteral, Word } from './syntax';

// A large cage is nearly all `vertex`, `uv` and `face` lines as the printer writes them. Such a line is recognised by
// one pattern and keeps only its span; its children are read from the text when asked for, and so die young.
// Keeping them for every line would take most of the time and memory of parsing.

const NAME = `(?!(?:${[...RESERVED_WORDS].join('|')})\\b)[A-Za-z_]\\w*`;
const NUMBER = '-?\\d{1,20}(?:\\.\\d+)?(?:e-\\d+)?';
const DECLARATION = `(?:vertex|uv) ${NAME} \\(${NUMBER}(?:, ${NUMBER}){1,2}\\)`;
const FACE = `face(?:(?: ${NAME}){3,64}|(?: ${NAME}/${NAME}){3,64})(?: as(?: ${NAME}){1,64})?`;
const PLAIN_LINE = new RegExp(`(?:${DECLARATION}|${FACE})(?=[\\r\\n])`, 'y');

const TAB = 9;
const SPACE = 32;
const MINUS = 45;
const DOT = 46;
const SLASH = 47;
const NONE: readonly Word[] = [];

/** The statement at `start`, if it is plain. It then equals what the parser would give. */
export function plainLineAt(source: string, start: number): Declaration | Face | undefined {
  PLAIN_LINE.lastIndex = start;
  if (!PLAIN_LINE.test(source)) return undefined;
  const end = PLAIN_LINE.lastIndex;
  if (source[start] === 'f') return new PlainFace(source, start, end);
  return new PlainDeclaration(source[start] === 'v' ? 'vertex' : 'uv', source, start, end);
}

/** The same for the next line that is not blank. */
export function plainLineAfter(source: string, end: number): Declaration | Face | undefined {
  let code = source.charCodeAt(end);
  while (code === SPACE || code === TAB || isLineBreak(code)) code = source.charCodeAt(++end);
  return plainLineAt(source, end);
}

/** True for a line that holds only numbers and the block's own names. */
export function isPlain(line: CageStatement): boolean {
  return line instanceof PlainDeclaration || line instanceof PlainFace;
}

class PlainDeclaration implements Declaration {
  constructor(
    readonly kind: 'vertex' | 'uv',
    private readonly source: string,
    readonly start: number,
    readonly end: number,
  ) {}

  get name(): Word {
    return wordAt(this.source, this.start + this.kind.length + 1);
  }

  get value(): Expression {
    const { source, end } = this;
    const start = source.indexOf('(', this.start);
    const x = numberAt(source, start + '('.length);
    const y = numberAt(source, x.end + ', '.length);
    const items = y.end + 1 === end ? [x, y] : [x, y, numberAt(source, y.end + ', '.length)];
    return { kind: 'tuple', items, start, end };
  }
}

export class PlainFace implements Face {
  readonly kind = 'face';
  private readonly cornersEnd: number;

  constructor(
    private readonly source: string,
    readonly start: number,
    readonly end: number,
  ) {
    const groups = source.slice(start, end).indexOf(' as ');
    this.cornersEnd = groups < 0 ? end : start + groups;
  }

  get vertices(): readonly Word[] {
    return this.wordsAfter(SPACE, this.start, this.cornersEnd);
  }

  get uvs(): readonly Word[] {
    const hasUvs = this.source.charCodeAt(endOfWord(this.source, this.start + 'face '.length)) === SLASH;
    return hasUvs ? this.wordsAfter(SLASH, this.start, this.cornersEnd) : NONE;
  }

  get groups(): readonly Word[] {
    return this.cornersEnd < this.end ? this.wordsAfter(SPACE, this.cornersEnd + ' as'.length, this.end) : NONE;
  }

  /** Appends the numbers of the vertices without making their words. If one is unknown it appends none. */
  appendVertices(table: NameTable, list: IntList): boolean {
    const { source, cornersEnd } = this;
    const before = list.length;
    for (let offset = this.start + 'face'.length, end; offset < cornersEnd; offset = end) {
      end = endOfWord(source, offset + 1);
      if (source.charCodeAt(offset) === SLASH) continue;
      const vertex = table.find(source, offset + 1, end);
      if (vertex < 0) {
        list.length = before;
        return false;
      }
      list.push(vertex);
    }
    return true;
  }

  private wordsAfter(separator: number, start: number, end: number): Word[] {
    const words: Word[] = [];
    for (let offset = start; offset < end; offset = endOfWord(this.source, offset + 1)) {
      if (this.source.charCodeAt(offset) === separator) words.push(wordAt(this.source, offset + 1));
    }
    return words;
  }
}

/** Whatever may follow a word in a plain line comes before the digits in ASCII. */
function endOfWord(source: string, offset: number): number {
  while (source.charCodeAt(offset) > SLASH) offset++;
  return offset;
}

function wordAt(source: string, start: number): Word {
  const end = endOfWord(source, start);
  return { kind: 'name', text: source.slice(start, end), start, end };
}

function numberAt(source: string, start: number): NumberLiteral {
  const sign = source.charCodeAt(start) === MINUS ? -1 : 1;
  let end = sign < 0 ? start + 1 : start;
  let digits = 0;
  let divisor = 0;
  // Up to the comma or the bracket. An exponent spoils `digits`, which is then not used.
  for (let code = source.charCodeAt(end); code >= MINUS; code = source.charCodeAt(++end)) {
    if (code !== DOT) digits = code === MINUS ? NaN : 10 * digits + (code - 48);
    divisor = code === DOT ? 1 : 10 * divisor;
  }
  // With up to 15 digits both numbers are exact, so their quotient is correctly rounded.
  const isExact = end - start <= 15 && !Number.isNaN(digits);
  const value = isExact ? (sign * digits) / (divisor || 1) : Number(source.slice(start, end));
  return { kind: 'number', value, start, end };
}
