import { RESERVED_WORDS } from '../formats/names';
import type { IntList } from '../numerics/grow';
import { isLineBreak } from './lines';
import type { NameTable } from './name-table';
import type { CageStatement, Declaration, Expression, Face, NumberLiteral, Sharpness, Word } from './syntax';

// A large cage is nearly all `vertex`, `uv`, `face` and `crease` lines as the printer writes them. Such a line is
// recognised by one pattern and keeps only its span; its children are read from the text when asked for, and so die
// young. Keeping them for every line would take most of the time and memory of parsing.

const NAME = `(?!(?:${[...RESERVED_WORDS].join('|')})\\b)[A-Za-z_]\\w*`;
const NUMBER = '-?\\d{1,20}(?:\\.\\d+)?(?:e-\\d+)?';
const DECLARATION = `(?:vertex|uv) ${NAME} \\(${NUMBER}(?:, ${NUMBER}){1,2}\\)`;
const FACE = `face(?:(?: ${NAME}){3,64}|(?: ${NAME}/${NAME}){3,64})(?: as(?: ${NAME}){1,64})?`;
const SHARPNESS = `(?:crease ${NAME}|corner)(?: ${NAME}){1,64}(?: sharpness ${NUMBER})?`;
const PLAIN_LINE = new RegExp(`(?:${DECLARATION}|${FACE}|${SHARPNESS})(?=[\\r\\n])`, 'y');

const TAB = 9;
const SPACE = 32;
const MINUS = 45;
const DOT = 46;
const SLASH = 47;
const NONE: readonly Word[] = [];

/** The statement at `start`, if it is plain. It then equals what the parser would give. */
export function plainLineAt(source: string, start: number): CageStatement | undefined {
  PLAIN_LINE.lastIndex = start;
  if (!PLAIN_LINE.test(source)) return undefined;
  const end = PLAIN_LINE.lastIndex;
  if (source[start] === 'f') return new PlainFace(source, start, end);
  if (source[start] === 'c')
    return new PlainSharpness(source[start + 1] === 'r' ? 'crease' : 'corner', source, start, end);
  return new PlainDeclaration(source[start] === 'v' ? 'vertex' : 'uv', source, start, end);
}

/** The same for the next line that is not blank. */
export function plainLineAfter(source: string, end: number): CageStatement | undefined {
  let code = source.charCodeAt(end);
  while (code === SPACE || code === TAB || isLineBreak(code)) code = source.charCodeAt(++end);
  return plainLineAt(source, end);
}

/** True for a line that holds only numbers and the block's own names. */
export function isPlain(line: CageStatement): boolean {
  return line instanceof PlainDeclaration || line instanceof PlainFace || line instanceof PlainSharpness;
}

export class PlainDeclaration implements Declaration {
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

  /** Writes the coordinates without making their nodes. False if there are not just as many as `into` holds. */
  readInto(into: Float64Array): boolean {
    const { source } = this;
    let end = source.indexOf('(', this.start) - 1;
    for (let axis = 0; axis < into.length; axis++) {
      if (end + 1 === this.end) return false;
      end = readNumber(source, end + 2, into, axis);
    }
    return end + 1 === this.end;
  }
}

export class PlainFace implements Face {
  constructor(
    private readonly source: string,
    readonly start: number,
    readonly end: number,
  ) {}

  get kind(): 'face' {
    return 'face';
  }

  get vertices(): readonly Word[] {
    return wordsAfter(SPACE, this.source, this.start, this.cornersEnd);
  }

  get uvs(): readonly Word[] {
    const hasUvs = this.source.charCodeAt(endOfWord(this.source, this.start + 'face '.length)) === SLASH;
    return hasUvs ? wordsAfter(SLASH, this.source, this.start, this.cornersEnd) : NONE;
  }

  get groups(): readonly Word[] {
    const { cornersEnd, end } = this;
    return cornersEnd < end ? wordsAfter(SPACE, this.source, cornersEnd + ' as'.length, end) : NONE;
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

  private get cornersEnd(): number {
    return offsetOf(' as ', this.source, this.start, this.end);
  }
}

class PlainSharpness implements Sharpness {
  constructor(
    readonly kind: 'crease' | 'corner',
    private readonly source: string,
    readonly start: number,
    readonly end: number,
  ) {}

  get vertices(): readonly Word[] {
    return wordsAfter(SPACE, this.source, this.start, this.verticesEnd);
  }

  get sharpness(): Expression | undefined {
    const { verticesEnd } = this;
    return verticesEnd < this.end ? numberAt(this.source, verticesEnd + ' sharpness '.length) : undefined;
  }

  private get verticesEnd(): number {
    return offsetOf(' sharpness ', this.source, this.start, this.end);
  }
}

/** Of a word with a space on each side, or else `end`. Unlike `indexOf`, it looks no further and copies nothing. */
function offsetOf(word: string, source: string, start: number, end: number): number {
  const initial = word.charCodeAt(1);
  for (let offset = start; offset < end; offset++) {
    if (source.charCodeAt(offset + 1) === initial && source.startsWith(word, offset)) return offset;
  }
  return end;
}

function wordsAfter(separator: number, source: string, start: number, end: number): Word[] {
  const words: Word[] = [];
  for (let offset = start; offset < end; offset = endOfWord(source, offset + 1)) {
    if (source.charCodeAt(offset) === separator) words.push(wordAt(source, offset + 1));
  }
  return words;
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

const NUMBER_READ = new Float64Array(1);

function numberAt(source: string, start: number): NumberLiteral {
  const end = readNumber(source, start, NUMBER_READ, 0);
  return { kind: 'number', value: NUMBER_READ[0], start, end };
}

/** Gives the offset at which the number ends. */
function readNumber(source: string, start: number, into: Float64Array, index: number): number {
  const sign = source.charCodeAt(start) === MINUS ? -1 : 1;
  let end = sign < 0 ? start + 1 : start;
  let digits = 0;
  let divisor = 0;
  // Up to the comma, the bracket or the line break. An exponent spoils `digits`, which is then not used.
  for (let code = source.charCodeAt(end); code >= MINUS; code = source.charCodeAt(++end)) {
    if (code !== DOT) digits = code === MINUS ? NaN : 10 * digits + (code - 48);
    divisor = code === DOT ? 1 : 10 * divisor;
  }
  // With up to 15 digits both numbers are exact, so their quotient is correctly rounded.
  const isExact = end - start <= 15 && !Number.isNaN(digits);
  into[index] = isExact ? (sign * digits) / (divisor || 1) : Number(source.slice(start, end));
  return end;
}
