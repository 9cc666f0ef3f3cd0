import { alternatives, counted, quote } from '../formats/notice';
import { type Task, UNWATCHED } from '../numerics/task';
import { CageParser } from './cage-parser';
import { Diagnostics, SourceError } from './diagnostics';
import { ExpressionParser } from './expression-parser';
import { Lexer } from './lexer';
import { LANGUAGE_LIMITS } from './limits';
import { startOfLine } from './lines';
import { plainLineAfter, plainLineAt } from './plain-lines';
import {
  type Broken,
  CAGE_KEYWORDS,
  type CageStatement,
  FILE_KEYWORDS,
  type Param,
  type Statement,
  type Word,
} from './syntax';

const TOKENS_PER_REPORT = 20_000;

/** Never fails: a line that does not parse gives one diagnostic and a `broken` statement. */
export function parse(text: string, diagnostics = new Diagnostics(), task: Task = UNWATCHED): Statement[] {
  return new Parser(new Lexer(text), diagnostics, task).file();
}

class Parser {
  private readonly expressions: ExpressionParser;
  private readonly cage: CageParser;
  private nextReport = TOKENS_PER_REPORT;
  /** The offset that `blockGoesOn` last found, so that it scans no text twice. */
  private nextBrace = -1;

  constructor(
    private readonly lexer: Lexer,
    private readonly diagnostics: Diagnostics,
    private readonly task: Task,
  ) {
    this.expressions = new ExpressionParser(lexer);
    this.cage = new CageParser(lexer, this.expressions);
  }

  file(): Statement[] {
    const { lexer } = this;
    const statements: Statement[] = [];
    while (this.nextLine()) {
      const isStray = CAGE_KEYWORDS.includes(this.keyword) && lexer.startsStatement(lexer.start);
      if (isStray) this.strayBlock(statements);
      else statements.push(this.statement());
    }
    if (!this.tooLong) return statements;
    const message = `A file may hold ${counted(LANGUAGE_LIMITS.tokens, 'token')} at most. Keep large cages in OBJ files.`;
    this.diagnostics.add('error', 'too-large', message, lexer.span);
    return [];
  }

  private get tooLong(): boolean {
    return this.lexer.count > LANGUAGE_LIMITS.tokens;
  }

  /** Moves to the start of the next statement, if there is one. */
  private nextLine(): boolean {
    const { lexer } = this;
    if (lexer.count >= this.nextReport) {
      this.nextReport += TOKENS_PER_REPORT;
      this.task.step('Parsing', lexer.start / lexer.source.length);
    }
    if (lexer.kind === 'newline') lexer.advance();
    return lexer.kind !== 'end' && !this.tooLong;
  }

  private get keyword(): string {
    return this.lexer.kind === 'name' ? this.lexer.text : '';
  }

  private statement(): Statement {
    const { lexer, keyword } = this;
    const { start } = lexer;
    try {
      this.expectKeyword(FILE_KEYWORDS);
      if (keyword === 'cage') return this.block(start);
      const statement = keyword === 'show' ? this.show(start) : this.definition(keyword, start);
      if (!lexer.atLineEnd) throw lexer.unexpected('the end of the line');
      return statement;
    } catch (error) {
      const broken = this.recover(error, keyword, start);
      // A bad header still opens its block, whose lines must not be taken for strays.
      if (keyword !== 'cage' && lexer.source[broken.end - 1] !== '{') return broken;
      this.body();
      return { ...broken, end: lexer.previousEnd };
    }
  }

  private expectKeyword(keywords: readonly string[]): void {
    const { lexer, keyword } = this;
    if (keywords.includes(keyword)) return lexer.advance();
    if (!keyword) throw lexer.unexpected(alternatives(keywords));
    const message = `A line here starts with ${alternatives(keywords)}, not with ${quote(keyword)}.`;
    throw new SourceError('unknown-statement', message, lexer.span, { word: keyword, candidates: () => keywords });
  }

  private definition(keyword: string, start: number): Statement {
    const { lexer, expressions } = this;
    const name = expressions.name('a name');
    lexer.expect('=');
    const value = expressions.parse();
    if (keyword === 'let') return { kind: 'let', name, value, start, end: value.end };
    let range: Param['range'];
    if (lexer.accept('in')) {
      const min = expressions.parse();
      lexer.expect('..');
      range = [min, expressions.parse()];
    }
    return { kind: 'param', name, value, range, start, end: lexer.previousEnd };
  }

  private show(start: number): Statement {
    const items = [this.expressions.parse()];
    while (this.lexer.accept(',')) items.push(this.expressions.parse());
    return { kind: 'show', items, start, end: this.lexer.previousEnd };
  }

  private block(start: number): Statement {
    const { lexer } = this;
    const name = this.expressions.name('a name for the cage');
    if (lexer.kind === 'newline' && lexer.source[lexer.end] === '{') lexer.advance();
    lexer.expect('{');
    const { body, closed } = this.body();
    if (!closed && !this.tooLong) {
      const message = `The block of ${quote(name.text)} has no closing '}'.`;
      this.diagnostics.add('error', 'unclosed-block', message, { start, end: name.end });
    }
    return { kind: 'cage', name, body, start, end: lexer.previousEnd };
  }

  /** Lines of a cage outside any block. The header is missing or a brace came early, which is one fault. */
  private strayBlock(statements: Statement[]): void {
    const { text, span } = this.lexer;
    this.diagnostics.add('error', 'outside-block', `${quote(text)} belongs inside 'cage NAME { ... }'.`, span);
    const { body } = this.body();
    const broken: Broken = { kind: 'broken', keyword: '', start: span.start, end: span.start };
    const before = statements.at(-1);
    if (before?.kind !== 'cage') statements.push({ ...broken, end: this.lexer.previousEnd });
    else
      statements[statements.length - 1] = {
        ...before,
        body: before.body.concat(broken, body),
        end: this.lexer.previousEnd,
      };
  }

  /** Reads up to the closing brace, or without one up to the next statement of the file. */
  private body(): { body: CageStatement[]; closed: boolean } {
    const { lexer } = this;
    const body: CageStatement[] = [];
    while (this.nextLine()) {
      if (this.takePlainLines(body)) continue;
      if (lexer.accept('}')) return { body, closed: true };
      const { keyword } = this;
      const { start } = lexer;
      if (FILE_KEYWORDS.includes(keyword) && !this.blockGoesOn()) break;
      try {
        this.expectKeyword(CAGE_KEYWORDS);
        const statement = this.cage.statement(keyword, start);
        if (!lexer.atLineEnd && !lexer.at('}')) throw lexer.unexpected('the end of the line');
        body.push(statement);
      } catch (error) {
        body.push(this.recover(error, keyword, start, '}'));
      }
    }
    return { body, closed: false };
  }

  /** Takes a run of plain lines, short enough that progress is still reported often. */
  private takePlainLines(body: CageStatement[]): boolean {
    const { lexer } = this;
    const { source } = lexer;
    let [taken, end] = [0, 0];
    for (let line = plainLineAt(source, lexer.start); line && taken < 256; line = plainLineAfter(source, end)) {
      body.push(line);
      end = line.end;
      taken++;
    }
    // Nearly every plain line has more tokens, and the limit need not be exact for lines that take so little memory.
    if (taken > 0) lexer.skipTo(end, 4 * taken);
    return taken > 0;
  }

  /** At a `let` or the like inside a block: is it only misplaced, with the block's own brace still to come? */
  private blockGoesOn(): boolean {
    const { source, start } = this.lexer;
    if (this.nextBrace < start) {
      const braceOrBlock = /^[^\S\r\n]*(?:\}|cage\s)/gm;
      braceOrBlock.lastIndex = start;
      this.nextBrace = braceOrBlock.test(source) ? braceOrBlock.lastIndex - 1 : source.length;
    }
    return !this.lexer.at('cage') && source[this.nextBrace] === '}';
  }

  /** Reports the error and skips the rest of its statement, stopping early at the sign `until`. */
  private recover(error: unknown, keyword: string, start: number, until?: string): Broken {
    const { lexer } = this;
    if (!this.tooLong) this.diagnostics.addThrown(error, lexer.span);
    for (;;) {
      while (!lexer.atLineEnd && !(until && lexer.at(until))) lexer.advance();
      if (lexer.kind !== 'newline' || !this.continues(start, lexer.end)) break;
      lexer.advance();
    }
    const end = lexer.previousEnd;
    return { kind: 'broken', keyword, name: this.nameIn(start, end), start, end };
  }

  /** Does the line at `offset` look like more of the statement at `start`, as when an opening bracket is lost? */
  private continues(start: number, offset: number): boolean {
    const { source } = this.lexer;
    if (offset >= source.length || this.lexer.startsStatement(offset)) return false;
    const indent = (at: number): number => at - startOfLine(source, at);
    return ')]'.includes(source[offset]) || indent(offset) > indent(start);
  }

  /** What a broken line most likely defines: its second word, or its first when `=` follows that. */
  private nameIn(start: number, end: number): Word | undefined {
    const lexer = new Lexer(this.lexer.source.slice(start, end));
    const next = (): Word | undefined => {
      const { kind, text } = lexer;
      const span = { start: start + lexer.start, end: start + lexer.end };
      lexer.advance();
      return kind === 'name' ? { kind, text, ...span } : undefined;
    };
    const first = next();
    const keywordless = (lexer.at('=') || lexer.at('{')) && !FILE_KEYWORDS.includes(first?.text ?? '');
    return keywordless ? first : next();
  }
}
