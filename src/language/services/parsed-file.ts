import type { Span } from '../model';
import { parse } from '../parser';
import type { CageBlock, CageStatement, Declaration, Expression, Face, Show, Statement } from '../syntax';

/** A statement that gives a name, even if it does not parse. */
export type Definer = Exclude<Statement, Show>;

/** The three kinds of name that a block gives. */
export type Role = 'vertex' | 'uv' | 'group';

/** A text and its tree. Tables are made when first asked for, since most texts are replaced by the next key. */
export class ParsedFile {
  readonly statements: readonly Statement[];
  readonly definitions = new Map<string, Definer>();
  private readonly indexes = new Map<CageBlock, BlockIndex>();

  constructor(readonly text: string) {
    this.statements = parse(text);
    for (const statement of this.statements) {
      if (statement.kind === 'show' || !statement.name || this.definitions.has(statement.name.text)) continue;
      this.definitions.set(statement.name.text, statement);
    }
  }

  textOf({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  /** The definition of that name, if the statement at `offset` sees it. */
  definitionSeenFrom(offset: number, name: string): Definer | undefined {
    const definition = this.definitions.get(name);
    if (!definition || definition.end < offset) return definition;
    const statement = lastFrom(this.statements, offset);
    const isShow = statement?.kind === 'show' || (statement?.kind === 'broken' && statement.keyword === 'show');
    return isShow && offset <= statement.end + 1 ? definition : undefined;
  }

  /** What an expression stands for once brackets and other names for it are taken away. */
  unaliased(expression: Expression): Expression | CageBlock {
    for (;;) {
      const definition = expression.kind === 'name' && this.definitionSeenFrom(expression.start, expression.text);
      if (expression.kind === 'parentheses') expression = expression.inner;
      else if (definition && definition.kind === 'let') expression = definition.value;
      else return definition && definition.kind === 'cage' ? definition : expression;
    }
  }

  indexOf(block: CageBlock): BlockIndex {
    let index = this.indexes.get(block);
    if (!index) this.indexes.set(block, (index = new BlockIndex(this.text, block)));
    return index;
  }
}

/** Finds things in a block without making the words of all its faces. */
export class BlockIndex {
  private readonly tables: Partial<Record<Declaration['kind'], Map<string, Declaration>>> = {};
  private groupTable?: Map<string, Face[]>;

  constructor(
    private readonly text: string,
    private readonly block: CageBlock,
  ) {}

  lines<Kind extends CageStatement['kind']>(kind: Kind): (CageStatement & { kind: Kind })[] {
    return this.block.body.filter((line): line is CageStatement & { kind: Kind } => line.kind === kind);
  }

  /** The faces of each group. */
  get groups(): ReadonlyMap<string, readonly Face[]> {
    if (this.groupTable) return this.groupTable;
    const table = (this.groupTable = new Map<string, Face[]>());
    for (const line of this.block.body) {
      if (line.kind !== 'face') continue;
      for (const { text } of line.groups) if (!table.get(text)?.push(line)) table.set(text, [line]);
    }
    return table;
  }

  /** The vertices or the UVs by name, in the order of the text. */
  declarations(kind: Declaration['kind']): ReadonlyMap<string, Declaration> {
    let table = this.tables[kind];
    if (table) return table;
    table = this.tables[kind] = new Map();
    for (const line of this.block.body) {
      if (line.kind !== kind) continue;
      const { text } = line.name;
      if (!table.has(text)) table.set(text, line);
    }
    return table;
  }

  /** What `cage.name` would be. */
  roleOf(name: string): Role | undefined {
    if (this.groups.has(name)) return 'group';
    return this.declarations('vertex').has(name) ? 'vertex' : undefined;
  }

  facesAt(vertices: ReadonlySet<string>): Face[] {
    const isAtOne = (line: CageStatement): line is Face =>
      line.kind === 'face' && line.vertices.some(({ text }) => vertices.has(text));
    return this.linesNaming(vertices).filter(isAtOne);
  }

  /** The vertices that share an edge with one. */
  neighboursOf(vertex: string): string[] {
    const ends = this.facesAt(new Set([vertex])).flatMap(({ vertices }) =>
      vertices.flatMap(({ text }, corner) =>
        text === vertex ? [vertices[(corner + 1) % vertices.length], vertices.at(corner - 1)!] : [],
      ),
    );
    return [...new Set(ends.map(({ text }) => text))];
  }

  /** In the order of the text: all lines that hold one of the names, and perhaps some others. */
  linesNaming(names: Iterable<string>): CageStatement[] {
    const { body, start, end } = this.block;
    const lines: CageStatement[] = [];
    const pattern = patternFor([...names]);
    const text = this.text.slice(0, end);
    for (pattern.lastIndex = start; pattern.test(text);) {
      const line = lastFrom(body, pattern.lastIndex - 1);
      if (!line || line.end < pattern.lastIndex) continue;
      lines.push(line);
      pattern.lastIndex = line.end;
    }
    return lines;
  }
}

/** Matches the names as whole words, and whatever may spell one another way: an escape, or a letter beyond ASCII. */
export function patternFor(names: readonly string[]): RegExp {
  const words = names.filter((name) => /^\w+$/.test(name));
  const others = names.length > words.length ? '"|' : '';
  return new RegExp(`${words.length > 0 ? `\\b(?:${words.join('|')})\\b|` : ''}${others}[\\\\\\x80-\\uffff]`, 'g');
}

/** The last of some ordered spans that starts at or before the offset. */
export function lastFrom<T extends Span>(spans: readonly T[], offset: number): T | undefined {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle].start <= offset) low = middle + 1;
    else high = middle;
  }
  return spans[low - 1];
}

/** A cursor just behind a span still counts as being in it. */
export function touches({ start, end }: Span, offset: number): boolean {
  return start <= offset && offset <= end;
}
