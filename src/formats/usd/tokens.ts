import { quote } from '../notice';
import { type Place, refuse } from '../reader';

const SKIPPED = /(?:\s+|\\\n|#[^\n]*|\/\/[^\n]*|\/\*[^]*?\*\/)?/y;
const NUMBER = /[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|-?(?:inf|nan)\b/iy;
const WORD = /[\p{ID_Start}_][\p{ID_Continue}:.]*/uy;
const PATH = /<[^>\n]*>/y;
const ASSET = /@@@[^\n]*?@@@|@[^@\n]*@/y;
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

/** The signs, words, numbers and strings of USD text. Each method takes its token only if that comes next. */
export class Tokens {
  private at = 0;
  private line = 1;
  private countedTo = 0;

  constructor(private readonly text: string) {
    this.skip();
  }

  get place(): Place {
    for (; this.countedTo < this.at; this.countedTo++) if (this.text[this.countedTo] === '\n') this.line++;
    return { line: this.line };
  }

  get fraction(): number {
    return this.at / this.text.length;
  }

  /** The next character, or an empty string at the end. */
  peek(): string {
    return this.text.charAt(this.at);
  }

  accept(sign: string): boolean {
    if (this.text[this.at] !== sign) return false;
    this.at++;
    this.skip();
    return true;
  }

  expect(sign: string): void {
    if (!this.accept(sign)) this.fail(`'${sign}'`);
  }

  word(): string | undefined {
    return this.match(WORD);
  }

  number(): number | undefined {
    const text = this.match(NUMBER);
    return text === undefined ? undefined : Number(text.replace(/inf/i, 'Infinity'));
  }

  path(): string | undefined {
    return this.match(PATH)?.slice(1, -1);
  }

  asset(): string | undefined {
    return this.match(ASSET)?.replace(/^@+|@+$/g, '');
  }

  string(): string | undefined {
    const { text } = this;
    const mark = this.peek();
    if (mark !== '"' && mark !== "'") return undefined;
    const fence = text.startsWith(mark.repeat(3), this.at) ? mark.repeat(3) : mark;
    const start = this.at + fence.length;
    let end = start;
    for (; !text.startsWith(fence, end); end += text[end] === '\\' ? 2 : 1) {
      if (end >= text.length || (fence === mark && text[end] === '\n'))
        refuse('syntax', 'The string never ends.', this.place);
    }
    this.at = end + fence.length;
    this.skip();
    return text
      .slice(start, end)
      .replace(/\\(x[0-9a-f]{2}|[^])/gi, (_, code: string) =>
        code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
      );
  }

  fail(expected: string): never {
    if (this.peek() === '') refuse('truncated', `The file ends where ${expected} should be.`, this.place);
    const found = /^\S*/.exec(this.text.slice(this.at, this.at + 30))?.[0] ?? '';
    return refuse('syntax', `${quote(found)} stands where ${expected} should be.`, this.place);
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const text = pattern.exec(this.text)?.[0];
    if (text === undefined) return undefined;
    this.at += text.length;
    this.skip();
    return text;
  }

  private skip(): void {
    for (let before = -1; this.at > before; this.at = SKIPPED.lastIndex) {
      before = SKIPPED.lastIndex = this.at;
      SKIPPED.test(this.text);
    }
  }
}
