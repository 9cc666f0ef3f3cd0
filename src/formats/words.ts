import { quote } from './notice';
import { assertCoordinate, type Place, refuse } from './reader';
import { isNotFinite, parseDecimal } from './text';

const NEWLINE = 10;
const SPACE = 32;
const BACKSLASH = 92;
const NO_BREAK_SPACE = 0xa0;

/** The words of a text, one at a time. A backslash at the end of a line joins it with the next. */
export class Words {
  /** That of the last word, counted from 1. */
  line = 1;
  private at = 0;
  private lineAhead = 1;

  /** @param comment the character that starts a comment, if the format has them */
  constructor(
    private readonly text: string,
    private readonly comment = '\0',
  ) {}

  get place(): Place {
    return { line: this.line };
  }

  get fraction(): number {
    return this.at / this.text.length;
  }

  get charactersLeft(): number {
    return this.text.length - this.at;
  }

  /** The next word, or an empty string at the end. */
  next(): string {
    const { text } = this;
    while (this.atEndOfLine() && this.at < text.length) {
      this.at++;
      this.lineAhead++;
    }
    const start = this.at;
    while (this.at < text.length && !isBlank(text.charCodeAt(this.at)) && text[this.at] !== this.comment) this.at++;
    if (this.at > start) this.line = this.lineAhead;
    return text.slice(start, this.at);
  }

  /** Skips blanks and any comment. */
  atEndOfLine(): boolean {
    const { text } = this;
    for (; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code === NEWLINE) return true;
      if (code === BACKSLASH && text.charCodeAt(this.at + 1) === NEWLINE) {
        this.at++;
        this.lineAhead++;
      } else if (text[this.at] === this.comment) {
        this.at = (text.indexOf('\n', this.at) + 1 || text.length + 1) - 2;
      } else if (!isBlank(code)) {
        return false;
      }
    }
    return true;
  }

  restOfLine(): string[] {
    const words: string[] = [];
    while (!this.atEndOfLine()) words.push(this.next());
    return words;
  }

  /**
   * @param what as in "a coordinate"
   * @param isUnused lets NaN and infinity pass
   */
  number(what: string, isUnused = false): number {
    const word = this.next();
    const value = parseDecimal(word);
    if (value !== undefined) return value;
    if (isUnused && isNotFinite(word)) return NaN;
    if (word === '') refuse('truncated', `The file ends where ${what} should be.`, this.place);
    const hint = /^[-+]?\d*,\d/.test(word) ? ' This format takes a decimal point, not a comma.' : '';
    return refuse('bad-number', `${quote(word)} stands where ${what} should be.${hint}`, this.place);
  }

  coordinate(): number {
    return assertCoordinate(this.number('a coordinate'), () => this.place);
  }

  count(what: string): number {
    const value = this.number(what);
    if (Number.isInteger(value) && value >= 0) return value;
    return refuse(
      'bad-number',
      `${value} stands where ${what} should be, which is a whole number from 0 up.`,
      this.place,
    );
  }
}

function isBlank(code: number): boolean {
  return code <= SPACE || code === NO_BREAK_SPACE;
}
