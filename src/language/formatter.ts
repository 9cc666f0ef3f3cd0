import { newlineOf } from '../formats/text';
import { Diagnostics } from './diagnostics';
import { Lexer } from './lexer';
import { startOfLine } from './lines';
import type { Diagnostic } from './model';
import { parse } from './parser';
import { type SyntaxNode, childrenOf } from './syntax';

const INDENT = '  ';
const NO_SPACE_AFTER = new Set(['(', '[', '.', '..']);
const NO_SPACE_BEFORE = new Set([')', ']', ',', ':', '.', '..']);

/**
 * Evens out indentation, spaces and blank lines. Tokens, line breaks and comments stay as they are, so the meaning
 * does too. Text with syntax errors comes back unchanged, with those errors.
 */
export function formatText(text: string): { text: string; errors: Diagnostic[] } {
  const diagnostics = new Diagnostics();
  const statements = parse(text, diagnostics);
  if (diagnostics.errorCount > 0) return { text, errors: diagnostics.list() };

  const joints = new Joints();
  for (const statement of statements) joints.collect(statement, text);
  const layout = new Layout(text);
  let previous = { text: '', end: 0, isNumber: false };
  for (const lexer = new Lexer(text); lexer.kind !== 'end'; lexer.advance()) {
    if (lexer.kind === 'newline') continue;
    const { start, end } = lexer;
    const token = text.slice(start, end);
    const tight =
      NO_SPACE_AFTER.has(previous.text) ||
      NO_SPACE_BEFORE.has(token) ||
      joints.after.has(previous.end) ||
      joints.before.has(start);
    // Closing up `1 .x` or `1. ..2` would move a dot into or out of the number.
    const wouldMerge = previous.isNumber && (token === '.' || (token === '..' && previous.text.endsWith('.')));
    layout.gap(previous.end, start, token);
    layout.token(token, tight && !wouldMerge);
    previous = { text: token, end, isNumber: lexer.kind === 'number' };
  }
  layout.gap(previous.end, text.length, '');
  return { text: layout.finish(), errors: [] };
}

/** The offsets at which only the tree can tell that no space belongs: `f(`, `-x` and `a/t0`. */
class Joints {
  readonly after = new Set<number>();
  readonly before = new Set<number>();

  collect(node: SyntaxNode, text: string): void {
    if (node.kind === 'call') this.after.add(node.callee.end);
    else if (node.kind === 'index') this.after.add(node.object.end);
    else if ((node.kind === 'unary' || node.kind === 'number') && '+-'.includes(text[node.start])) {
      this.after.add(node.start + 1);
    } else if (node.kind === 'face') {
      const { vertices, uvs } = node;
      uvs.forEach((uv, corner) => {
        this.after.add(vertices[corner].end);
        this.before.add(uv.start);
      });
    }
    for (const child of childrenOf(node)) this.collect(child, text);
  }
}

class Layout {
  private readonly lines: string[] = [];
  private line = '';
  /** For each open bracket or brace, the indentation of the line that opened it. */
  private readonly open: number[] = [];
  private level = 0;
  private lastToken = '';

  constructor(private readonly source: string) {}

  token(token: string, tight: boolean): void {
    const closed = ')]}'.includes(token) ? this.open.pop() : undefined;
    if (this.line) this.line += tight ? token : ` ${token}`;
    else this.line = INDENT.repeat((this.level = closed ?? this.innerLevel)) + token;
    if ('([{'.includes(token)) this.open.push(this.level);
    this.lastToken = token;
  }

  /** Carries over the comments and line breaks between two tokens. */
  gap(start: number, end: number, nextToken: string): void {
    const gap = this.source.slice(start, end);
    if (!/[#\r\n]/.test(gap)) return;
    let blank = false;
    let atTop = this.lastToken === '' || '([{'.includes(this.lastToken);
    const parts = gap.split(/\r\n?|\n/);
    for (const [index, part] of parts.entries()) {
      const comment = part.trim();
      if (index === 0 && this.line) {
        // A comment after code keeps its column where it can, since people line such comments up.
        const column = start + part.indexOf('#') - startOfLine(this.source, start);
        this.lines.push(comment ? `${this.line} `.padEnd(column) + comment : this.line);
        this.line = '';
      } else if (comment) {
        if (blank && !atTop) this.lines.push('');
        this.lines.push(INDENT.repeat(this.innerLevel) + comment);
        blank = atTop = false;
      } else if (index < parts.length - 1) blank = true;
    }
    if (blank && !atTop && !')]}'.includes(nextToken)) this.lines.push('');
  }

  finish(): string {
    const newline = newlineOf(this.source);
    return [...this.lines, ...(this.line ? [this.line] : [])].map((line) => line + newline).join('');
  }

  private get innerLevel(): number {
    return (this.open.at(-1) ?? -1) + 1;
  }
}
