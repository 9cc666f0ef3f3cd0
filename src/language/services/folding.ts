import { endOfLine, startOfLine } from '../lines';
import type { Span } from '../model';
import type { CageBlock } from '../syntax';
import type { Context } from './uses';

/** Shorter runs of vertices, faces or tags are not worth a fold. */
const SHORTEST_RUN = 3;

/** The line of `start` stays in view, and those up to that of `end` are hidden. */
export interface Fold extends Span {
  readonly isComment?: boolean;
}

/** Blocks, statements of several lines, paragraphs of like lines in a block, and comments of several lines. */
export function folds({ file: { text, statements } }: Context): Fold[] {
  const found: Fold[] = [];
  const fold = ({ start, end }: Span): void => {
    const lastLine = startOfLine(text, end);
    // A closing bracket on a line of its own stays in view.
    if (/^\s*[)\]}]+$/.test(text.slice(lastLine, end)))
      end = lastLine - (text.startsWith('\r\n', lastLine - 2) ? 2 : 1);
    if (endOfLine(text, start) < end) found.push({ start, end });
  };
  for (const statement of statements) {
    fold(statement);
    if (statement.kind === 'cage') for (const run of runsIn(statement, text)) fold(run);
  }
  for (const { index, 0: lines } of text.matchAll(/^[ \t]*#.*(?:\r?\n[ \t]*#.*){1,1000}/gm)) {
    found.push({ start: index, end: index + lines.length, isComment: true });
  }
  return found.sort((a, b) => a.start - b.start);
}

function runsIn({ body }: CageBlock, text: string): Span[] {
  const runs: Span[] = [];
  let first = 0;
  for (let next = 1; next <= body.length; next++) {
    const last = body[next - 1];
    const isNextLine = next < body.length && text.indexOf('\n', last.end) === startOfLine(text, body[next].start) - 1;
    if (isNextLine && body[next].kind === last.kind) continue;
    if (next - first >= SHORTEST_RUN) runs.push({ start: body[first].start, end: last.end });
    first = next;
  }
  return runs;
}
