import { CAGE_SETTINGS } from '../formats/cage-text';
import { alternatives, quote } from '../formats/notice';
import { SourceError } from './diagnostics';
import type { ExpressionParser } from './expression-parser';
import type { Lexer } from './lexer';
import type {
  CageStatement,
  Expression,
  Face,
  HandleLine,
  Hole,
  NumberLiteral,
  SettingKeyword,
  Sharpness,
  Word,
} from './syntax';

const NONE: readonly Word[] = [];

/** The statements of a `cage` block. Each method starts after the keyword, which began at `start`. */
export class CageParser {
  constructor(
    private readonly lexer: Lexer,
    private readonly expressions: ExpressionParser,
  ) {}

  statement(keyword: string, start: number): CageStatement {
    const { lexer, expressions } = this;
    if (keyword === 'vertex' || keyword === 'uv') {
      const name = expressions.name(keyword === 'uv' ? 'a name for the UV' : 'a name for the vertex');
      return { kind: keyword, name, value: expressions.parse(), start, end: lexer.previousEnd };
    }
    if (keyword === 'face') return this.face(start);
    if (keyword === 'crease' || keyword === 'corner') return this.sharpness(keyword, start);
    if (keyword === 'cone' || keyword === 'cusp') {
      const vertices = this.oneOrMore(() => expressions.name('the name of a vertex'));
      return { kind: keyword, vertices, start, end: lexer.previousEnd };
    }
    if (keyword === 'key') return this.key(start);
    if (keyword === 'handle') return this.handle(start);
    if (keyword === 'hole') return this.hole(start);
    const setting = keyword as SettingKeyword;
    const choice = expressions.name(alternatives(CAGE_SETTINGS[setting].choices));
    const call = setting === 'scheme' ? expressions.callOf(choice) : undefined;
    return { kind: 'setting', keyword: setting, choice, ...(call && { call }), start, end: lexer.previousEnd };
  }

  private get more(): boolean {
    return !this.lexer.atLineEnd && !this.lexer.at('}');
  }

  private face(start: number): Face {
    const { lexer, expressions } = this;
    const vertices: Word[] = [];
    const uvs: Word[] = [];
    while (this.more && !lexer.at('as')) {
      vertices.push(expressions.name('the name of a vertex'));
      if (lexer.accept('/')) uvs.push(expressions.name('the name of a UV'));
    }
    const corners = { start, end: lexer.previousEnd };
    if (vertices.length < 3) throw new SourceError('face-too-small', 'A face needs at least three vertices.', corners);
    if (uvs.length > 0 && uvs.length < vertices.length) {
      throw new SourceError('missing-uv', 'Give a UV to every corner of the face, or to none.', corners);
    }
    let groups = NONE;
    if (lexer.accept('as')) groups = this.oneOrMore(() => this.group());
    const end = lexer.previousEnd;
    return { kind: 'face', vertices, uvs: uvs.length > 0 ? uvs : NONE, groups, start, end };
  }

  private sharpness(kind: 'crease' | 'corner', start: number): Sharpness {
    const { lexer, expressions } = this;
    const vertices = [expressions.name('the name of a vertex')];
    while (this.more && !lexer.at('sharpness')) vertices.push(expressions.name("the name of a vertex or 'sharpness'"));
    if (kind === 'crease' && vertices.length < 2) throw lexer.unexpected(`a vertex after ${quote(vertices[0].text)}`);
    const sharpness = lexer.accept('sharpness') ? expressions.parse() : undefined;
    return { kind, vertices, sharpness, start, end: lexer.previousEnd };
  }

  private key(start: number): HandleLine {
    const { lexer, expressions } = this;
    const vertices = [expressions.name('the name of the vertex that is the key point')];
    if (!lexer.accept('at')) throw lexer.unexpected("'at' and the three vertices of a face's corner");
    while (vertices.length < 4) vertices.push(expressions.name("three vertices, with the corner's own in the middle"));
    return { kind: 'key', vertices, start, end: lexer.previousEnd };
  }

  private handle(start: number): HandleLine {
    const { lexer, expressions } = this;
    const vertices = [expressions.name('the name of a vertex')];
    const values: { alpha?: Expression; beta?: Expression } = {};
    do {
      const open = (['alpha', 'beta'] as const).filter((name) => !values[name]);
      const name = open.find((each) => lexer.accept(each));
      if (!name) throw lexer.unexpected(open.map((each) => `'${each}'`).join(' or '));
      values[name] = expressions.parse();
    } while (this.more && !(values.alpha && values.beta));
    return { kind: 'handle', vertices, ...values, start, end: lexer.previousEnd };
  }

  private hole(start: number): Hole {
    const face = (): Word | NumberLiteral => (this.lexer.kind === 'number' ? this.expressions.number() : this.group());
    return { kind: 'hole', faces: this.oneOrMore(face), start, end: this.lexer.previousEnd };
  }

  private group(): Word {
    const { lexer, expressions } = this;
    return lexer.kind === 'string' && lexer.text ? expressions.word() : expressions.name('the name of a face or group');
  }

  private oneOrMore<T>(item: () => T): T[] {
    const items = [item()];
    while (this.more) items.push(item());
    return items;
  }
}
