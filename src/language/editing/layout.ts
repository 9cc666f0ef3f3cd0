// Edits that leave the text round them as its author laid it out. Nothing here parses.
import { newlineOf } from '../../formats/text';
import { endOfLine, startOfLine } from '../lines';
import type { Span, TextEdit } from '../model';

const INDENT = '  ';
const COMMENT_GAP = 2;

/** The edits do not overlap. Those that insert at one place do so in the order given. */
export function applyEdits(text: string, edits: readonly TextEdit[]): string {
  let result = '';
  let done = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(done, edit.start) + edit.text;
    done = edit.end;
  }
  return result + text.slice(done);
}

/** Adds to the edits of a statement one that keeps its comment in place, if that lines up with a neighbour's. */
export function keepingComment(text: string, statement: Span, edits: readonly TextEdit[]): TextEdit[] {
  const [lineStart, lineEnd] = [startOfLine(text, statement.end), endOfLine(text, statement.end)];
  const gap = /^ +(?=#)/.exec(text.slice(statement.end, lineEnd))?.[0].length;
  const growth = edits.reduce((sum, edit) => sum + edit.text.length - (edit.end - edit.start), 0);
  if (!gap || growth === 0 || statement.start < lineStart) return [...edits];
  const column = statement.end + gap - lineStart;
  const newline = newlineOf(text).length;
  const neighbours = [startOfLine(text, Math.max(0, lineStart - newline)), lineEnd + newline];
  const linesUp = (start: number): boolean =>
    start !== lineStart && text.slice(start, endOfLine(text, start)).indexOf('#') === column;
  if (!neighbours.some(linesUp)) return [...edits];
  const spaces = ' '.repeat(Math.max(Math.min(gap, COMMENT_GAP), gap - growth));
  return [...edits, { start: statement.end, end: statement.end + gap, text: spaces }];
}

/** Takes a statement away with its line. A comment or a brace on that line stays. */
export function removal(text: string, statement: Span): TextEdit {
  const [lineStart, lineEnd] = [startOfLine(text, statement.start), endOfLine(text, statement.end)];
  const after = text.slice(statement.end, lineEnd);
  if (`${text.slice(lineStart, statement.start)}${after}`.trim() !== '') {
    return { start: statement.start, end: lineEnd - after.trimStart().length, text: '' };
  }
  return { start: lineStart - (text.startsWith('\r\n', lineStart - 2) ? 2 : 1), end: lineEnd, text: '' };
}

/** Puts lines below a statement of a block, indented as it is. */
export function linesAfter(text: string, statement: Span, lines: readonly string[]): TextEdit[] {
  const lineEnd = endOfLine(text, statement.end);
  const after = text.slice(statement.end, lineEnd).trimStart();
  const at = after.startsWith('}') ? lineEnd - after.length : lineEnd;
  const before = text.slice(startOfLine(text, statement.start), statement.start);
  const opening = newlineOf(text) + (before.trim() === '' ? before : INDENT);
  return lines.length > 0 ? [{ start: at, end: at, text: lines.map((line) => opening + line).join('') }] : [];
}
