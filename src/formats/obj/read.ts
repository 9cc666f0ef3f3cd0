import { CAGE_DEFAULTS, type Cage, type Uvs } from '../../mesh/cage';
import { type SchemeText, parseScheme } from '../../mesh/scheme-options';
import { checkCage } from '../../mesh/validate';
import type { PointCloud } from '../../mesh/point-cloud';
import { type Task, UNWATCHED } from '../../numerics/task';
import { GroupCollector } from '../groups';
import { FileError, type Notice, counted, quote } from '../notice';
import { assertCount, reportFaults, type ReadContext, type ReadShape, textOf } from '../reader';
import { normalizeText } from '../text';
import { type ObjLine, objLines, readInteger, readNumber } from './fields';
import { readGroups, readMaterial, readObject } from './groups';
import { type Tag, applyTags, readTag, taggedScheme } from './tags';

export interface ObjOptions {
  /** An OBJ file does not name its scheme. The default is `catmull_clark`. Options go as in `loop(alpha: 0.5)`. */
  readonly scheme?: SchemeText;
  /** Hears of what was skipped, and of faults that still leave a surface. */
  readonly onWarning?: (warning: Notice) => void;
  readonly task?: Task;
}

/** Statements about shading and display, which say nothing about a cage. */
const IGNORED = new Set(
  'vn s mtllib mg usemap maplib bevel c_interp d_interp lod shadow_obj trace_obj ctech stech'.split(' '),
);
const FREE_FORM = new Set('vp cstype deg bmat step curv curv2 surf parm trim hole scrv sp end con'.split(' '));
const NO_UV = -1;

/** Reads the text of a plain or tagged OBJ file. Throws `InputError`, with the line, when it holds no usable cage. */
export function parseObj(text: string, options: ObjOptions = {}): Cage {
  const { scheme = CAGE_DEFAULTS.scheme, onWarning = (): void => {}, task = UNWATCHED } = options;
  return readLines(text, onWarning, task).finish(scheme);
}

/** As `parseObj`, but vertices without any face are a cloud. */
export function readObj(bytes: Uint8Array, context: ReadContext): ReadShape[] {
  const reader = readLines(textOf(bytes, context), context.warn, context.task);
  return [{ shape: reader.cloud() ?? reader.finish(context.scheme ?? CAGE_DEFAULTS.scheme) }];
}

function readLines(text: string, onWarning: (warning: Notice) => void, task: Task): ObjReader {
  const reader = new ObjReader(onWarning);
  let count = 0;
  for (const line of objLines(normalizeText(text))) {
    if (++count % 4096 === 0) task.step('Reading', Math.min(1, line.offset / text.length));
    reader.read(line);
  }
  return reader;
}

class ObjReader {
  private readonly positions: number[] = [];
  private readonly uvs: number[] = [];
  private readonly faceOffsets = [0];
  private readonly faceVertices: number[] = [];
  private readonly faceUvs: number[] = [];
  private readonly lines = { vertex: [] as number[], face: [] as number[] };
  private readonly tags: Tag[] = [];
  private readonly groups = new GroupCollector();
  private readonly current = { o: [] as string[], g: [] as string[], usemtl: [] as string[] };
  private readonly dropped = new Map<string, number>();

  constructor(private readonly warn: (notice: Notice) => void) {}

  read(statement: ObjLine): void {
    const { line, fields } = statement;
    const keyword = statement.keyword.toLowerCase();
    if (keyword === 'v') this.readVertex(statement);
    else if (keyword === 'f' || keyword === 'fo') this.readFace(statement);
    else if (keyword === 'vt') this.uvs.push(readNumber(fields[0] ?? '', line), readNumber(fields[1] ?? '0', line));
    else if (keyword === 't') this.tags.push(readTag(statement));
    else if (keyword === 'g') this.current.g = readGroups(fields, line);
    else if (keyword === 'o') this.current.o = readObject(fields);
    else if (keyword === 'usemtl') this.current.usemtl = readMaterial(fields);
    else if (keyword === 'l' || keyword === 'p') this.drop('Points and lines', line);
    else if (FREE_FORM.has(keyword)) this.drop('Free-form curves and surfaces', line);
    else if (!IGNORED.has(keyword) && this.dropped.size < 10)
      this.drop(`Lines that start with ${quote(keyword)}`, line);
  }

  private drop(what: string, line: number): void {
    if (!this.dropped.has(what)) this.dropped.set(what, line);
  }

  private readVertex({ line, fields }: ObjLine): void {
    for (const field of fields.slice(0, 3)) this.positions.push(readNumber(field, line));
    if (fields.length < 3) {
      throw new FileError({ code: 'bad-coordinate', message: 'A vertex needs three coordinates.', line });
    }
    if (fields.length >= 6) this.drop('Vertex colours', line);
    else if (fields.length > 3 && Number(fields[3]) !== 1) this.drop('Numbers after x, y and z', line);
    assertCount(this.lines.vertex.push(line), 'vertices', { line });
  }

  private readFace({ line, fields }: ObjLine): void {
    for (const field of fields) {
      const [vertex, uv] = field.includes('/') ? field.split('/') : [field];
      this.faceVertices.push(resolveIndex(vertex, this.lines.vertex.length, line));
      // Some exporters write 0 for "none".
      this.faceUvs.push(uv && uv !== '0' ? resolveIndex(uv, this.uvs.length / 2, line) : NO_UV);
    }
    if (fields.length < 3) {
      throw new FileError({ code: 'face-too-small', message: 'A face needs at least three vertices.', line });
    }
    const face = this.lines.face.length;
    for (const names of Object.values(this.current)) for (const name of names) this.groups.add(name, face);
    this.faceOffsets.push(this.faceVertices.length);
    assertCount(this.lines.face.push(line), 'faces', { line });
  }

  cloud(): PointCloud | undefined {
    if (this.lines.face.length > 0 || this.positions.length === 0) return undefined;
    this.warnOfDropped();
    return { kind: 'points', positions: Float64Array.from(this.positions) };
  }

  private warnOfDropped(): void {
    for (const [what, line] of this.dropped) this.warn({ code: 'dropped', message: `${what} were left out.`, line });
  }

  finish(scheme: SchemeText): Cage {
    const vertexCount = this.lines.vertex.length;
    const vertices = counted(vertexCount, 'vertex', 'vertices');
    if (this.lines.face.length === 0) {
      throw new FileError({ code: 'no-faces', message: `The file has ${vertices} and no faces, so it is no cage.` });
    }
    // Checked last, because a face may come before its vertices.
    const stray = this.faceVertices.findIndex((vertex) => vertex >= vertexCount);
    if (stray >= 0) {
      const message = `The face uses vertex ${this.faceVertices[stray] + 1}, but the file has ${vertices}.`;
      throw new FileError({ code: 'index-out-of-range', message, line: this.lineOfCorner(stray) });
    }
    this.warnOfDropped();

    const uvs = this.finishUvs();
    const untagged: Cage = {
      ...CAGE_DEFAULTS,
      ...parseScheme(scheme),
      positions: Float64Array.from(this.positions),
      faceOffsets: Int32Array.from(this.faceOffsets),
      faceVertices: Int32Array.from(this.faceVertices),
      groups: this.groups.finish(),
      ...(uvs && { uvs }),
    };
    const cage = { ...applyTags(untagged, this.tags, this.warn), ...taggedScheme(this.tags, scheme) };
    if (checkCage(cage).length > 0) {
      // Messages number the vertices as the file's faces do.
      const numbered = { ...cage, vertexNames: this.lines.vertex.map((_, vertex) => String(vertex + 1)) };
      reportFaults(numbered, this.warn, (element) =>
        element.kind === 'vertex' || element.kind === 'face' ? { line: this.lines[element.kind][element.index] } : {},
      );
    }
    return cage;
  }

  private finishUvs(): Uvs | undefined {
    const count = this.uvs.length / 2;
    if (this.faceUvs.every((uv) => uv === NO_UV)) return undefined;
    const lacks = (uv: number): boolean => uv === NO_UV || uv >= count;
    const first = this.faceUvs.findIndex(lacks);
    if (first >= 0) {
      const outcome = count > 0 ? 'Such corners were given (0, 0).' : 'The cage has no UVs.';
      const message = `A corner of this face has no texture coordinates in the file. ${outcome}`;
      this.warn({ code: 'missing-uv', message, line: this.lineOfCorner(first) });
      if (count === 0) return undefined;
      this.uvs.push(0, 0);
    }
    return {
      coordinates: Float64Array.from(this.uvs),
      indices: Int32Array.from(this.faceUvs.map((uv) => (lacks(uv) ? count : uv))),
    };
  }

  private lineOfCorner(corner: number): number {
    return this.lines.face[this.faceOffsets.findIndex((offset) => offset > corner) - 1];
  }
}

/** Indices count from 1, or back from the latest entry when negative. */
function resolveIndex(field: string, countSoFar: number, line: number): number {
  const index = readInteger(field, line);
  const resolved = index < 0 ? countSoFar + index : index - 1;
  if (resolved >= 0) return resolved;
  const message = `The index ${quote(field)} is out of range: indices count from 1, or back from -1 to -${countSoFar}.`;
  throw new FileError({ code: 'index-out-of-range', message, line });
}
