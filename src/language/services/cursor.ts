import { RESERVED_WORDS } from '../../formats/names';
import { ExpressionParser } from '../expression-parser';
import { Lexer, type TokenKind } from '../lexer';
import { endOfLine } from '../lines';
import type { Span } from '../model';
import type { CageBlock, Expression } from '../syntax';
import { type Callable, type CallableParameter, callableNamed, parameterFor } from './callables';
import { type ParsedFile, lastFrom } from './parsed-file';

// The line being typed seldom parses, so what is round the cursor is read from its tokens.

export interface Token extends Span {
  readonly kind: TokenKind;
  readonly text: string;
}

export interface Cursor {
  readonly offset: number;
  readonly within: 'code' | 'string' | 'number' | 'comment';
  /** The word being typed, which may be empty, or the inside of the string. */
  readonly word: Span;
  readonly block?: CageBlock;
  /** The statement's tokens on each side of the word. */
  readonly before: readonly Token[];
  readonly after: readonly Token[];
  /** The calls whose brackets are open. The innermost comes last. */
  readonly calls: readonly OpenCall[];
}

export interface OpenCall {
  readonly callable: Callable;
  /** The tokens of each argument so far. The cursor is in the last. */
  readonly args: readonly (readonly Token[])[];
  /** What the last argument goes to, if that can be told. */
  readonly parameter?: CallableParameter;
  /** False when the cursor is inside further brackets. */
  readonly isInnermost: boolean;
}

const NAME_PART = /\p{ID_Continue}/u;

export function cursorAt(file: ParsedFile, offset: number): Cursor {
  const { text } = file;
  let [start, end] = [offset, offset];
  while (start > 0 && NAME_PART.test(text[start - 1])) start--;
  while (end < text.length && NAME_PART.test(text[end])) end++;

  const statement = lastFrom(file.statements, start);
  const line = (statement?.kind === 'cage' && lastFrom(statement.body, start)) || statement;
  const from = line?.start ?? 0;
  // A stand-in for the word shows how the lexer would take it: as a name, or as part of something else.
  const typed = `${text.slice(from, start)}_`;
  const tokens = tokensIn(typed, { start: 0, end: typed.length }).map((token) => ({
    ...token,
    start: from + token.start,
    end: from + token.end,
  }));
  const last = tokens.findLast(({ kind }) => kind !== 'newline');
  let within: Cursor['within'] = /\d/.test(text[start] ?? '') && start < offset ? 'number' : 'code';
  if (last?.end !== start + 1) within = 'comment';
  else if (last.start < start) within = text[last.start] === '"' ? 'string' : 'number';
  if (last && within === 'string') {
    start = last.start + 1;
    end = offset + /^(?:[^"\\\r\n]*(?="))?/.exec(text.slice(offset))![0].length;
  }

  const ahead = tokens.slice(0, last && within !== 'comment' ? tokens.indexOf(last) : tokens.length - 1);
  const before = ahead.slice(ahead.findLastIndex((token) => token.kind === 'newline' || isSign(token, '{', '}')) + 1);
  const lineEnd = Math.max(line && line.kind !== 'cage' ? line.end : 0, endOfLine(text, end));
  const after = within === 'code' ? tokensIn(text, { start: end, end: lineEnd }) : [];
  const block = statement?.kind === 'cage' && isInside(statement, start, text) ? statement : undefined;
  return { offset, within, word: { start, end }, block, before, after, calls: openCalls(file, before, !!block) };
}

export function tokensIn(text: string, { start, end }: Span): Token[] {
  const tokens: Token[] = [];
  for (const lexer = new Lexer(text.slice(0, end), start); lexer.kind !== 'end'; lexer.advance()) {
    tokens.push({ kind: lexer.kind, text: lexer.text, start: lexer.start, end: lexer.end });
  }
  return tokens;
}

export function isSign(token: Token | undefined, ...signs: string[]): boolean {
  return token?.kind === 'sign' && signs.includes(token.text);
}

export function isWord(token: Token | undefined, word: string): boolean {
  return token?.kind === 'name' && token.text === word;
}

/** True for a token that an expression can end with. */
export function endsValue(token: Token | undefined): boolean {
  if (token?.kind !== 'name') return token?.kind === 'number' || token?.kind === 'string' || isSign(token, ')', ']');
  return !RESERVED_WORDS.has(token.text) || token.text === 'true' || token.text === 'false';
}

/** The label of an argument. */
export function labelIn(argument: readonly Token[]): string | undefined {
  return argument[0]?.kind === 'name' && isSign(argument[1], ':') ? argument[0].text : undefined;
}

export function parseTokens({ text }: ParsedFile, tokens: readonly Token[]): Expression | undefined {
  if (tokens.length === 0) return undefined;
  try {
    return new ExpressionParser(new Lexer(text.slice(0, tokens[tokens.length - 1].end), tokens[0].start)).parse();
  } catch {
    return undefined;
  }
}

/** The tokens of the value that ends the list, with its members, indices and calls: `a.b[0]` of `1 + a.b[0]`. */
export function lastValueIn(tokens: readonly Token[]): readonly Token[] {
  let depth = 0;
  for (let first = tokens.length - 1; first >= 0; first--) {
    const [previous, token] = [tokens[first - 1], tokens[first]];
    depth += isSign(token, ')', ']') ? 1 : isSign(token, '(', '[') ? -1 : 0;
    const goesOn = isSign(token, '(', '[') ? endsValue(previous) : isSign(token, '.') || isSign(previous, '.');
    if (depth <= 0 && !goesOn) return tokens.slice(first);
  }
  return tokens;
}

/** The tokens of a statement without its keyword, and without the name and vertices that stand before its value. */
export function valueTokens(tokens: readonly Token[], inBlock: boolean): readonly Token[] | undefined {
  const keyword = tokens[0]?.text;
  if (!inBlock && keyword === 'show') return tokens.slice(1);
  if (inBlock && keyword === 'scheme') return isSign(tokens[2], '(') ? tokens.slice(1) : undefined;
  if (inBlock && (keyword === 'vertex' || keyword === 'uv')) return tokens.length > 1 ? tokens.slice(2) : undefined;
  const last = tokens.findIndex((token) => (inBlock ? isWord(token, 'sharpness') : isSign(token, '=')));
  return last < 0 ? undefined : tokens.slice(last + 1);
}

function isInside(block: CageBlock, offset: number, text: string): boolean {
  const brace = text.indexOf('{', block.name.end);
  return brace < offset && (offset < block.end || text[block.end - 1] !== '}');
}

function openCalls(file: ParsedFile, statement: readonly Token[], inBlock: boolean): OpenCall[] {
  const tokens = valueTokens(statement, inBlock) ?? [];
  /** For each open bracket, its index and those of its commas. */
  const brackets: number[][] = [];
  tokens.forEach((token, index) => {
    if (isSign(token, '(', '[')) brackets.push([index]);
    else if (isSign(token, ')', ']')) brackets.pop();
    else if (isSign(token, ',')) brackets.at(-1)?.push(index);
  });
  return brackets.flatMap((marks, depth) => {
    const [open] = marks;
    const callee = tokens[open - 1];
    const isCall = isSign(tokens[open], '(') && callee?.kind === 'name' && !isSign(tokens[open - 2], '.');
    const callable = isCall && callableNamed(file, callee.text, callee.start);
    if (!callable) return [];
    const args = marks.map((mark, index) => tokens.slice(mark + 1, marks[index + 1]));
    const label = labelIn(args[args.length - 1]);
    const isPlaced = label !== undefined || !args.some(labelIn);
    const parameter = isPlaced ? parameterFor(callable, args.length - 1, label) : undefined;
    return { callable, args, parameter, isInnermost: depth === brackets.length - 1 };
  });
}
