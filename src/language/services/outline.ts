import { counted } from '../../formats/notice';
import type { Span } from '../model';
import { type CageBlock, spanOf } from '../syntax';
import { type Sort, sortOf } from './colours';
import type { ParsedFile } from './parsed-file';
import type { Context } from './uses';

/** A cage with more vertices or groups lists none of them; nobody finds one by scrolling through so many. */
const MOST_LISTED = 500;

export interface OutlineEntry {
  readonly name: string;
  readonly kind: Sort | 'vertex' | 'group';
  readonly detail: string;
  readonly span: Span;
  readonly nameSpan: Span;
  readonly children: readonly OutlineEntry[];
}

export function outline({ file }: Context): OutlineEntry[] {
  return file.statements.flatMap((statement) => {
    if (statement.kind === 'show' || !statement.name || (statement.kind === 'broken' && statement.keyword === 'show'))
      return [];
    const { name } = statement;
    const isBlock = statement.kind === 'cage';
    return {
      name: name.text,
      kind: sortOf(file, statement),
      detail: isBlock ? sizeOf(file, statement) : statement.kind === 'broken' ? '' : brief(file, statement.value),
      span: spanOf(statement),
      nameSpan: spanOf(name),
      children: isBlock ? partsOf(file, statement) : [],
    };
  });
}

export function sizeOf(file: ParsedFile, block: CageBlock): string {
  const index = file.indexOf(block);
  return `${counted(index.lines('vertex').length, 'vertex', 'vertices')}, ${counted(index.lines('face').length, 'face')}`;
}

function partsOf(file: ParsedFile, block: CageBlock): OutlineEntry[] {
  const index = file.indexOf(block);
  const few = <T>(items: T[]): T[] => (items.length > MOST_LISTED ? [] : items);
  const vertices = few(index.lines('vertex')).map((line): OutlineEntry => {
    const { name, value } = line;
    return {
      name: name.text,
      kind: 'vertex',
      detail: brief(file, value),
      span: spanOf(line),
      nameSpan: spanOf(name),
      children: [],
    };
  });
  const groups = few([...index.groups]).map(([name, faces]): OutlineEntry => {
    const word = spanOf(faces[0].groups.find(({ text }) => text === name)!);
    // An editor refuses a name of nothing but spaces.
    const shown = name.trim() === '' ? file.textOf(word) : name;
    return {
      name: shown,
      kind: 'group',
      detail: counted(faces.length, 'face'),
      span: word,
      nameSpan: word,
      children: [],
    };
  });
  return [...vertices, ...groups];
}

function brief(file: ParsedFile, span: Span): string {
  return file.textOf(span).slice(0, 80).replace(/\s+/g, ' ');
}
