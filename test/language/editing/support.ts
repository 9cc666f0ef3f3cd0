import { EditedFile } from '../../../src/language/editing/edited-file';
import type { ElementKind, Selection } from '../../../src/language/editing/selection';
import { evaluate } from '../support';

export const fileOf = (text: string) => new EditedFile(text, evaluate(text));

/** Elements of the box by their names or numbers, as in `of('edges', 'ab bc')` and `of('faces', '0 3')`. */
export function of(kind: ElementKind, names: string, shape = 'box'): Selection {
  const itemOf = (word) => (kind === 'faces' ? [Number(word)] : [...word].map((name) => 'abcdefgh'.indexOf(name)));
  return { shape, kind, items: names.split(' ').map(itemOf) };
}

export const commentsOf = (text: string) => text.match(/#[^\r\n]*/g) ?? [];

/** The lines of `after` that `before` does not have, trimmed. */
export const newLines = (before: string, after: string) =>
  after
    .split('\n')
    .filter((line) => !before.split('\n').includes(line))
    .map((line) => line.trim());
