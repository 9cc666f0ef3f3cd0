import { RESERVED_WORDS } from '../formats/names';
import { quote } from '../formats/notice';
import { SourceError } from './diagnostics';
import type { Lexer } from './lexer';
import { LANGUAGE_LIMITS } from './limits';
import type { Argument, Call, Clause, Expression, NumberLiteral, Word } from './syntax';

const NOT = 3;
const COMPARISON = 4;
const SIGN = 7;
const PRECEDENCE = new Map<string, number>([
  ['or', 1],
  ['and', 2],
  ...['==', '!=', '<', '<=', '>', '>='].map((operator) => [operator, COMPARISON] as const),
  ['+', 5],
  ['-', 5],
  ['*', 6],
  ['/', 6],
  ['%', 6],
  ['^', 8],
]);

/** Precedence climbing. Each method throws `SourceError` at the first token that does not fit. */
export class ExpressionParser {
  /** A bound on the height of the tree so far, which keeps every later walk within the stack. */
  private depth = 0;

  constructor(private readonly lexer: Lexer) {}

  /** An expression that is not part of another. */
  parse(): Expression {
    this.depth = 0;
    return this.expression();
  }

  /** The call of a name that has been read, if a bracket follows. */
  callOf(callee: Word): Call | undefined {
    if (!this.lexer.accept('(')) return undefined;
    this.depth = 0;
    const args = this.separated(')', () => this.argument());
    return { kind: 'call', callee, args, start: callee.start, end: this.lexer.previousEnd };
  }

  /** A name that is not reserved. */
  name(wanted: string): Word {
    const { kind, text } = this.lexer;
    if (kind === 'name' && RESERVED_WORDS.has(text)) {
      throw new SourceError('syntax', `Expected ${wanted}, but ${quote(text)} is a reserved word.`, this.lexer.span);
    }
    if (kind !== 'name') throw this.lexer.unexpected(wanted);
    return this.word();
  }

  /** The current token, whatever it is, as a word. */
  word(): Word {
    const { text, start, end } = this.lexer;
    this.lexer.advance();
    return { kind: 'name', text, start, end };
  }

  number(): NumberLiteral {
    const { text, start, end } = this.lexer;
    const value = Number(text);
    if (value === Infinity) throw new SourceError('bad-number', `${quote(text)} is too large.`, { start, end });
    this.lexer.advance();
    return { kind: 'number', value, start, end };
  }

  private deepen(): void {
    if (++this.depth > LANGUAGE_LIMITS.nesting) {
      const message = `An expression may be ${LANGUAGE_LIMITS.nesting} brackets and operators deep at most.`;
      throw new SourceError('too-deep', message, this.lexer.span);
    }
    if (this.lexer.count > LANGUAGE_LIMITS.tokens) throw this.lexer.unexpected('a shorter file');
  }

  private expression(): Expression {
    const { lexer, depth } = this;
    let result = this.binary(1);
    const { start } = result;
    if (lexer.at('=>')) {
      this.deepen();
      const parameters = parametersOf(result);
      lexer.advance();
      const body = this.expression();
      result = { kind: 'lambda', parameters, body, start, end: body.end };
    } else if (lexer.accept('if')) {
      this.deepen();
      const condition = this.binary(1);
      lexer.expect('else');
      const otherwise = this.expression();
      result = { kind: 'conditional', condition, then: result, otherwise, start, end: otherwise.end };
    }
    this.depth = depth;
    return result;
  }

  private binary(least: number): Expression {
    const { lexer, depth } = this;
    this.deepen();
    let left = this.unary();
    for (let compared = false; ;) {
      const operator = lexer.text;
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence < least || lexer.kind === 'string') break;
      if (compared && precedence === COMPARISON) {
        throw new SourceError('syntax', "Comparisons do not chain. Join them with 'and'.", lexer.span);
      }
      compared = precedence === COMPARISON;
      this.deepen();
      lexer.advance();
      const right = this.binary(operator === '^' ? precedence : precedence + 1);
      left = { kind: 'binary', operator, left, right, start: left.start, end: right.end };
    }
    this.depth = depth;
    return left;
  }

  private unary(): Expression {
    const { lexer } = this;
    const { text: operator, start } = lexer;
    if (!(lexer.accept('-') || lexer.accept('+') || lexer.accept('not'))) return this.postfix();
    const operand = this.binary(operator === 'not' ? NOT : SIGN);
    const { end } = operand;
    if (operator === '-' && operand.kind === 'number') return { kind: 'number', value: -operand.value, start, end };
    return { kind: 'unary', operator, operand, start, end };
  }

  private postfix(): Expression {
    const { lexer } = this;
    let object = this.primary();
    for (const { start } = object; lexer.kind === 'sign'; this.deepen()) {
      if (lexer.accept('(')) {
        const args = this.separated(')', () => this.argument());
        object = { kind: 'call', callee: object, args, start, end: lexer.previousEnd };
      } else if (lexer.accept('[')) {
        const index = this.expression();
        lexer.expect(']');
        object = { kind: 'index', object, index, start, end: lexer.previousEnd };
      } else if (lexer.accept('.')) {
        object = { kind: 'member', object, member: this.name('the name of a member'), start, end: lexer.previousEnd };
      } else break;
    }
    return object;
  }

  private argument(): Argument {
    // Reserved for the lines of a block, but also the natural name of an argument.
    if (this.lexer.at('sharpness')) {
      const label = this.word();
      this.lexer.expect(':');
      return { label, value: this.expression() };
    }
    const value = this.expression();
    return value.kind === 'name' && this.lexer.accept(':') ? { label: value, value: this.expression() } : { value };
  }

  private primary(): Expression {
    const { lexer } = this;
    const { kind, text, start, end } = lexer;
    if (kind === 'number') return this.number();
    if (kind === 'string' || lexer.at('true') || lexer.at('false')) {
      lexer.advance();
      return { kind: 'literal', value: kind === 'string' ? text : text === 'true', start, end };
    }
    if (lexer.accept('(')) {
      const items = this.separated(')', () => this.expression());
      if (items.length === 1) return { kind: 'parentheses', inner: items[0], start, end: lexer.previousEnd };
      return { kind: 'tuple', items, start, end: lexer.previousEnd };
    }
    return lexer.accept('[') ? this.list(start) : this.name('a value');
  }

  private list(start: number): Expression {
    const { lexer } = this;
    if (lexer.accept(']')) return { kind: 'list', items: [], start, end: lexer.previousEnd };
    const first = this.expression();
    if (!lexer.at('for')) {
      if (!lexer.at(']')) lexer.expect(',', "',' or ']'");
      const items = [first, ...this.separated(']', () => this.expression())];
      return { kind: 'list', items, start, end: lexer.previousEnd };
    }
    const clauses: Clause[] = [];
    while (!lexer.accept(']')) {
      this.deepen();
      if (lexer.accept('if')) {
        clauses.push({ expression: this.binary(1) });
      } else {
        lexer.expect('for', "'for', 'if' or ']'");
        const variable = this.name('the name of a variable');
        lexer.expect('in');
        clauses.push({ variable, expression: this.binary(1) });
      }
    }
    return { kind: 'comprehension', body: first, clauses, start, end: lexer.previousEnd };
  }

  /** Items with commas between them, and perhaps after the last, up to and including `close`. */
  private separated<T>(close: string, item: () => T): T[] {
    const { lexer } = this;
    const items: T[] = [];
    while (!lexer.accept(close)) {
      if (lexer.atLineEnd) throw lexer.unexpected(`'${close}'`);
      items.push(item());
      if (!lexer.accept(',') && !lexer.at(close)) throw lexer.unexpected(`',' or '${close}'`);
    }
    return items;
  }
}

function parametersOf(head: Expression): Word[] {
  const items = head.kind === 'tuple' ? head.items : [head.kind === 'parentheses' ? head.inner : head];
  const seen = new Set<string>();
  return items.map((item) => {
    if (item.kind !== 'name') throw new SourceError('syntax', "Only names may stand before '=>'.", item);
    if (seen.has(item.text)) throw new SourceError('duplicate-name', `${quote(item.text)} is listed twice.`, item);
    seen.add(item.text);
    return item;
  });
}
