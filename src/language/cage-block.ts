import { CAGE_SETTINGS } from '../formats/cage-text';
import { GroupCollector } from '../formats/groups';
import { counted, quote } from '../formats/notice';
import {
  CAGE_DEFAULTS,
  type Cage,
  type FaceSets,
  type SchemeName,
  type SchemeOptions,
  TIP_KINDS,
  type TipKind,
  type Uvs,
  mapTips,
  packTags,
} from '../mesh/cage';
import { type Handle, HANDLE_OPTIONS } from '../mesh/handles';
import { type Fault, checkCage } from '../mesh/validate';
import { IntList } from '../numerics/grow';
import type { Element } from '../numerics/input-error';
import { unknownOption } from './arguments';
import { Declared } from './declared';
import { ALREADY_REPORTED, type Diagnostics, SourceError } from './diagnostics';
import type { Interpreter } from './interpreter';
import type { Span } from './model';
import { PlainDeclaration, PlainFace } from './plain-lines';
import { reuseCage } from './reuse';
import { readSchemeCall } from './scheme-call';
import {
  CAGE_KEYWORDS,
  type CageBlock,
  type CageStatement,
  type Declaration,
  type Face,
  type HandleLine,
  type Hole,
  type Setting,
  type Sharpness,
  type Tip,
  type Word,
  isTip,
} from './syntax';
import { type Scope, asVector } from './values';

export interface BlockContext {
  readonly interpreter: Interpreter;
  readonly scope: Scope;
  readonly diagnostics: Diagnostics;
  /** Warnings that are too dear for a mere sketch of the block. */
  readonly judge?: (cage: Cage) => Fault[];
  /** Runs one line, and reports what it throws. False when it threw. */
  attempt<S extends Span>(line: S, run: (line: S) => void): boolean;
  /** What this block gave before. Whatever has not changed is taken from there. */
  readonly earlier: readonly Cage[];
}

/** The cage that the block's sound lines describe, if they describe one. */
export function buildCage(block: CageBlock, context: BlockContext): { cage?: Cage; incomplete: boolean } {
  return new CageBuilder(block, context).build();
}

/** Stands for a face whose line failed. */
const LOST = -1;

/** Creases or corners, in flat lists. */
class Tags {
  readonly vertices = new IntList();
  readonly sharpness: number[] = [];
  /** The line of each. The tags of a line follow one another. */
  readonly statements: Sharpness[] = [];

  /** @param size the number of vertices of each */
  constructor(readonly size: number) {}

  pack(): Cage['creases'] {
    return packTags(this.vertices.view(), this.sharpness);
  }

  locate(index: number): Span {
    const statement = this.statements[index];
    const position = index - this.statements.indexOf(statement, Math.max(0, index - statement.vertices.length));
    return { start: statement.vertices[position].start, end: statement.vertices[position + this.size - 1].end };
  }
}

class CageBuilder {
  private readonly settings: Partial<Record<keyof Cage, string>> = {};
  private schemeOptions: SchemeOptions = CAGE_DEFAULTS.schemeOptions;
  private schemeLine?: Span;
  private readonly declared: Record<Declaration['kind'], Declared>;
  /** Like `faceOffsets` and `faceOfLine`, it has its full size from the start: growing would touch thrice the memory. */
  private readonly faces: Face[];
  private faceCount = 0;
  private readonly faceOffsets: Int32Array;
  private readonly faceVertices = new IntList();
  /** Parallel to `faceVertices`, up to the last face that has UVs. */
  private readonly faceUvs: (number | undefined)[] = [];
  private faceWithoutUvs?: Face;
  /** The face that each `face` line became. */
  private readonly faceOfLine: Int32Array;
  private readonly groups = new GroupCollector();
  private readonly tags = { crease: new Tags(2), corner: new Tags(1) };
  /** Where each tip is named. */
  private readonly tips: Record<TipKind, Map<number, Word>> = { cone: new Map(), cusp: new Map() };
  private readonly handles = new Map<HandleLine, Handle>();
  private readonly holes = new Set<number>();
  private incomplete = false;
  private facesLost = false;

  constructor(
    private readonly block: CageBlock,
    private readonly context: BlockContext,
  ) {
    const counts = { vertex: 0, uv: 0, face: 0 };
    block.body.forEach((line) => {
      if (line.kind === 'vertex' || line.kind === 'uv') counts[line.kind]++;
      else if (isFaceLine(line)) counts.face++;
    });
    this.declared = { vertex: new Declared('vertex', 3, counts.vertex), uv: new Declared('UV', 2, counts.uv) };
    this.faces = new Array(counts.face);
    this.faceOffsets = new Int32Array(counts.face + 1);
    this.faceOfLine = new Int32Array(counts.face);
    this.faceVertices.extend(4 * counts.face);
    this.faceVertices.length = 0;
  }

  build(): { cage?: Cage; incomplete: boolean } {
    // Three passes, so that the lines of a block may come in any order.
    const { body } = this.block;
    body.forEach((statement) => {
      if (statement.kind === 'vertex' || statement.kind === 'uv') {
        if (!this.run(statement, this.declare)) this.allowFor(statement.kind, statement.name);
      } else if (statement.kind === 'setting') this.run(statement, this.choose);
      else if (statement.kind === 'broken') this.allowFor(statement.keyword, statement.name);
    });
    let line = 0;
    body.forEach((statement) => {
      if (!isFaceLine(statement)) return;
      const added = statement.kind === 'face' && this.run(statement, this.addFace);
      this.faceOfLine[line++] = added ? this.faceCount - 1 : LOST;
      this.facesLost ||= !added;
    });
    const groups = this.groups.finish();
    const addHoles = (hole: Hole): void => this.addHoles(hole, groups);
    body.forEach((statement) => {
      if (statement.kind === 'crease' || statement.kind === 'corner') this.run(statement, this.sharpen);
      else if (isTip(statement)) this.run(statement, this.addTips);
      else if (statement.kind === 'key' || statement.kind === 'handle') this.run(statement, this.addHandle);
      else if (statement.kind === 'hole') this.run(statement, addHoles);
    });
    const cage = this.check(this.assemble(groups));
    return { cage, incomplete: this.incomplete };
  }

  private run<S extends CageStatement>(statement: S, handle: (statement: S) => void): boolean {
    const sound = this.context.attempt(statement, handle);
    this.incomplete ||= !sound;
    return sound;
  }

  /** Keeps the lines that depend on a broken one from reporting it again. */
  private allowFor(keyword: string, name: Word | undefined): void {
    this.incomplete = true;
    if (keyword === 'vertex' || keyword === 'uv') this.declared[keyword].lose(name);
    else if (!CAGE_KEYWORDS.includes(keyword))
      this.facesLost = this.declared.vertex.unsure = this.declared.uv.unsure = true;
  }

  private readonly choose = ({ keyword, choice, call, start, end }: Setting): void => {
    const { field, choices } = CAGE_SETTINGS[keyword];
    if (!choices.some((name) => name === choice.text)) throw unknownOption(keyword, choice.text, choices, choice);
    if (this.settings[field])
      throw new SourceError('duplicate-setting', `The ${keyword} is set twice.`, { start, end });
    this.settings[field] = choice.text;
    if (keyword === 'scheme') this.schemeLine = call ?? choice;
    const { interpreter, scope } = this.context;
    if (call) this.schemeOptions = readSchemeCall(choice.text as SchemeName, call, scope, interpreter).schemeOptions;
  };

  private readonly declare = (statement: Declaration): void => {
    const { interpreter, scope } = this.context;
    const declared = this.declared[statement.kind];
    const { draft } = declared;
    if (statement instanceof PlainDeclaration && statement.readInto(draft)) return declared.add(statement, draft);
    const { kind, value } = statement;
    if (value.kind === 'tuple' && value.items.length === declared.size) {
      for (let axis = 0; axis < declared.size; axis++) draft[axis] = interpreter.number(value.items[axis], scope);
      declared.add(statement, draft);
    } else if (kind === 'vertex') declared.add(statement, asVector(interpreter.operand(value, scope)));
    else throw new SourceError('wrong-type', 'Expected two numbers such as (0.5, 1).', value);
  };

  private readonly addFace = (face: Face): void => {
    const { faceVertices, faceUvs, declared } = this;
    const { uvs: uvNames, groups } = face;
    const uvs = uvNames.length > 0 ? uvNames.map(declared.uv.resolve) : undefined;
    const first = faceVertices.length;
    if (!(face instanceof PlainFace && face.appendVertices(declared.vertex.table, faceVertices))) {
      for (const vertex of face.vertices.map(declared.vertex.resolve)) faceVertices.push(vertex);
    }
    if (!uvs) this.faceWithoutUvs ??= face;
    else while (faceUvs.length < faceVertices.length) faceUvs.push(uvs[faceUvs.length - first]);
    for (let i = 0; i < groups.length; i++) this.groups.add(groups[i].text, this.faceCount);
    this.faces[this.faceCount++] = face;
    this.faceOffsets[this.faceCount] = faceVertices.length;
  };

  private readonly sharpen = (statement: Sharpness): void => {
    const { interpreter, scope } = this.context;
    const vertices = statement.vertices.map(this.declared.vertex.resolve);
    const written = statement.sharpness;
    const sharpness = written ? interpreter.number(written, scope) : Infinity;
    if (written && sharpness < 0) {
      throw new SourceError('bad-sharpness', `Sharpness must be 0 or more, but is ${sharpness}.`, written);
    }
    const tags = this.tags[statement.kind];
    for (let position = 0; position + tags.size <= vertices.length; position++) {
      for (let end = 0; end < tags.size; end++) tags.vertices.push(vertices[position + end]);
      tags.sharpness.push(sharpness);
      tags.statements.push(statement);
    }
  };

  private readonly addTips = ({ kind, vertices }: Tip): void => {
    vertices.map(this.declared.vertex.resolve).forEach((vertex, k) => this.tips[kind].set(vertex, vertices[k]));
  };

  private readonly addHandle = (line: HandleLine): void => {
    const values = Object.values(HANDLE_OPTIONS).flatMap(({ name, range: [least, most] }) => {
      const written = line[name];
      if (!written) return [];
      const value = this.context.interpreter.number(written, this.context.scope);
      if (value >= least && value <= most) return [[name, value] as const];
      throw new SourceError('out-of-range', `'${name}' is a number from ${least} to ${most}, not ${value}.`, written);
    });
    const vertices = line.vertices.map(this.declared.vertex.resolve);
    this.handles.set(line, { kind: line.kind, vertices, ...Object.fromEntries(values) });
  };

  private addHoles({ faces }: Hole, groups: FaceSets): void {
    for (const face of faces) {
      const found = face.kind === 'name' ? groups.get(face.text) : this.faceOfLine[face.value];
      if (found === LOST || (found === undefined && this.facesLost)) throw ALREADY_REPORTED;
      if (found !== undefined) for (const index of typeof found === 'number' ? [found] : found) this.holes.add(index);
      else if (face.kind === 'name') {
        const misspelt = { word: face.text, candidates: () => groups.keys() };
        throw new SourceError('unknown-name', `The cage has no face or group ${quote(face.text)}.`, face, misspelt);
      } else {
        const message = `There is no face ${face.value}: the cage has ${counted(this.faceCount, 'face')}, counted from 0.`;
        throw new SourceError('index-out-of-range', message, face);
      }
    }
  }

  private assemble(groups: FaceSets): Cage {
    const { vertex } = this.declared;
    const uvs = this.assembleUvs();
    return {
      ...CAGE_DEFAULTS,
      ...(this.settings as Partial<Cage>),
      schemeOptions: this.schemeOptions,
      positions: vertex.coordinates,
      faceOffsets: trimmed(this.faceOffsets, this.faceCount + 1),
      faceVertices: trimmed(this.faceVertices.values, this.faceVertices.length),
      creases: this.tags.crease.pack(),
      corners: this.tags.corner.pack(),
      ...mapTips(CAGE_DEFAULTS, (_, kind) => [...this.tips[kind].keys()]),
      ...(this.handles.size > 0 && { handles: [...this.handles.values()] }),
      holes: Int32Array.from(this.holes),
      groups,
      ...(uvs && { uvs }),
      vertexNames: vertex.table.names,
    };
  }

  private assembleUvs(): Uvs | undefined {
    let { coordinates } = this.declared.uv;
    const extra = coordinates.length / 2;
    if (this.faceUvs.length === 0) return undefined;
    if (this.faceWithoutUvs) {
      const message = 'Other faces have UVs. The corners of those without, such as this one, are given (0, 0).';
      this.context.diagnostics.add('warning', 'missing-uv', message, this.faceWithoutUvs);
      coordinates = Float64Array.from([...coordinates, 0, 0]);
    }
    const indices = new Int32Array(this.faceVertices.length).map((_, corner) => this.faceUvs[corner] ?? extra);
    return { coordinates, indices };
  }

  /** Reports the cage's faults at their lines, and gives the cage if it is usable without its stray creases. */
  private check(assembled: Cage): Cage | undefined {
    const cage = reuseCage(assembled, this.context.earlier);
    const faults = checkCage(cage);
    const errors = faults.filter(({ severity }) => severity === 'error');
    if (errors.length === 0) {
      // With lines missing, a vertex may only seem unused and a fan may only seem broken.
      if (this.incomplete) return cage;
      for (const fault of [...faults, ...(this.context.judge?.(cage) ?? [])]) this.report(fault);
      return cage;
    }
    this.reportErrors(errors);
    this.incomplete = true;
    if (errors.some(({ code }) => code !== 'missing-edge')) return undefined;
    const stray = new Set(errors.map(({ element }) => (element.kind === 'crease' ? element.index : LOST)));
    const creases = {
      vertices: cage.creases.vertices.filter((_, end) => !stray.has(end >> 1)),
      sharpness: cage.creases.sharpness.filter((_, index) => !stray.has(index)),
    };
    return reuseCage({ ...cage, creases }, this.context.earlier);
  }

  private reportErrors(errors: readonly Fault[]): void {
    const reported = new Set<Sharpness>();
    const polygons = errors.filter(({ code }) => code === 'not-a-triangle');
    for (const fault of errors) {
      const { code, element } = fault;
      if (code === 'not-a-triangle' || (this.facesLost && (code === 'missing-edge' || code === 'no-faces'))) continue;
      if (element.kind === 'crease') {
        const statement = this.tags.crease.statements[element.index];
        if (reported.has(statement)) continue;
        reported.add(statement);
      }
      this.report(fault);
    }
    // One `scheme` line is the cause of them all.
    const others = polygons.length > 1 ? ` The same goes for ${counted(polygons.length - 1, 'more face')}.` : '';
    if (polygons.length > 0) this.report({ ...polygons[0], message: polygons[0].message + others });
  }

  private report({ severity, code, message, element }: Fault): void {
    const kind = TIP_KINDS.find((each) => code === `idle-${each}`);
    const tip = kind && element.kind === 'vertex' ? this.tips[kind].get(element.index) : undefined;
    const line = code === 'not-smooth' || code === 'bad-option' ? this.schemeLine : undefined;
    this.context.diagnostics.add(severity, code, message, tip ?? line ?? this.locate(element));
  }

  private locate(element: Element): Span {
    if (element.kind === 'vertex') return this.declared.vertex.statements[element.index].name;
    if (element.kind === 'face') return this.faces[element.index];
    if (element.kind === 'handle') return [...this.handles.keys()][element.index];
    if (element.kind !== 'crease' && element.kind !== 'corner') return this.block.name;
    return this.tags[element.kind].locate(element.index);
  }
}

/** A broken one counts too, so that `hole 7` means the same face while another is being typed. */
function isFaceLine(line: CageStatement): boolean {
  return line.kind === 'face' || (line.kind === 'broken' && line.keyword === 'face');
}

function trimmed(values: Int32Array, length: number): Int32Array {
  return values.length === length ? values : values.slice(0, length);
}
