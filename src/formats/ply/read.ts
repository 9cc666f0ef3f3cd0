import { IntList } from '../../numerics/grow';
import { latin1, viewOf } from '../bytes';
import { MeshBuilder } from '../mesh-builder';
import { counted, quote } from '../notice';
import {
  assertCoordinate,
  assertCount,
  type Place,
  type ReadContext,
  type ReadShape,
  refuse,
  textOf,
  warnDropped,
} from '../reader';
import { Welder } from '../welder';
import { Words } from '../words';
import { type NumberType, type PlyElement, readHeader } from './header';

/** The numbers after the header. */
interface Body {
  readonly unit: keyof Place;
  read(type: NumberType, isUnused?: boolean): number;
  /** The line or the offset of the last number. */
  position(): number;
  /** Whether the rest of the file could hold this many entries with these types. */
  holds(count: number, types: readonly NumberType[]): boolean;
  endEntry(): void;
  isAtEnd(): boolean;
}

const UV_NAMES = [
  ['s', 't'],
  ['u', 'v'],
  ['texture_u', 'texture_v'],
  ['texture_s', 'texture_t'],
];
const NORMAL_NAMES = ['nx', 'ny', 'nz'];
const INDEX_NAMES = ['vertex_indices', 'vertex_index'];
const LONGEST_HEADER = 1 << 20;

export function readPly(bytes: Uint8Array, context: ReadContext): ReadShape[] {
  const start = latin1(bytes, 0, LONGEST_HEADER);
  const end = /end_header[ \t]*(\r\n|\r|\n|$)/i.exec(start);
  const head = start.slice(0, end ? end.index + end[0].length : undefined);
  const isBinary = /^\s*format\s+binary/im.test(head);
  const words = new Words(isBinary ? head.replace(/\r\n?/g, '\n') : textOf(bytes, context));
  const { encoding, elements } = readHeader(words);
  const body =
    encoding === 'ascii' ? textBody(words) : binaryBody(bytes, head.length, encoding === 'binary_little_endian');

  const reader = new PlyReader(body, context);
  for (const element of elements) reader.read(element);
  if (!body.isAtEnd()) refuse('bad-count', 'The file goes on after all that its header announces.', reader.place());
  return [{ shape: reader.finish() }];
}

function textBody(words: Words): Body {
  return {
    unit: 'line',
    read: (_, isUnused) => words.number('a number', isUnused),
    position: () => words.line,
    holds: (count, types) => 2 * count * types.length <= words.charactersLeft,
    endEntry() {
      if (words.atEndOfLine()) return;
      refuse('bad-count', 'The line has other numbers than the header announces. Is a count there wrong?', words.place);
    },
    isAtEnd: () => words.next() === '',
  };
}

function binaryBody(bytes: Uint8Array, start: number, isLittleEndian: boolean): Body {
  const view = viewOf(bytes);
  let next = start;
  let last = start;
  return {
    unit: 'offset',
    read(type) {
      last = next;
      next += type.bytes;
      if (next > bytes.length)
        refuse('truncated', 'The file ends before all that its header announces.', { offset: last });
      return view[type.getter](last, isLittleEndian);
    },
    position: () => last,
    holds: (count, types) => count * types.reduce((sum, type) => sum + type.bytes, 0) <= bytes.length - next,
    endEntry() {},
    // Some programs end even a binary file with a line break.
    isAtEnd: () => bytes.subarray((last = next)).every((byte) => byte <= 32) && bytes.length - next < 4,
  };
}

class PlyReader {
  private positions: Float64Array = new Float64Array(0);
  private uvs: Float64Array | undefined;
  private isSplit = false;
  private hasCornerUvs = false;
  /** Faces may come before their vertices, so they wait here: each as its place, its size and its vertices. */
  private readonly faces = new IntList();
  private readonly cornerUvs: number[] = [];

  constructor(
    private readonly body: Body,
    private readonly context: ReadContext,
  ) {}

  readonly place = (): Place => ({ [this.body.unit]: this.body.position() });

  read(element: PlyElement): void {
    const { name, count, properties, line } = element;
    if (count === 0 || properties.length === 0) return;
    if (
      !this.body.holds(
        count,
        properties.map(({ type, countType }) => countType ?? type),
      )
    ) {
      refuse('truncated', `The file is too short for the ${counted(count, 'entry', 'entries')} of ${quote(name)}.`, {
        line,
      });
    }
    if (name === 'vertex') return this.readVertices(element);
    if (name === 'face' || name === 'tristrips') return this.readFaces(element);
    warnDropped(this.context, `The ${quote(name)} entries`, { line });
    this.readEntries(element, [], () => {});
  }

  finish(): ReadShape['shape'] {
    const { uvs, faces, cornerUvs, body } = this;
    let { positions } = this;
    const vertexCount = positions.length / 3;
    let numbers: Int32Array | undefined;
    // A vertex has one normal and one UV here, so programs repeat it wherever it has more.
    if (this.isSplit && faces.length > 0) {
      const welder = new Welder();
      numbers = new Int32Array(vertexCount).map((_, v) =>
        welder.add(positions[3 * v], positions[3 * v + 1], positions[3 * v + 2]),
      );
      positions = welder.positions();
    }
    const mesh = new MeshBuilder(this.context, body.unit);
    for (let at = 0, corner = 0; at < faces.length;) {
      const place = faces.values[at++];
      for (let left = faces.values[at++]; left > 0; left--, corner++) {
        const vertex = faces.values[at++];
        if (vertex >= vertexCount) {
          refuse('index-out-of-range', `A face uses vertex ${vertex}, but there are ${vertexCount}.`, {
            [body.unit]: place,
          });
        }
        const [source, index] = cornerUvs.length > 0 ? [cornerUvs, corner] : [uvs, vertex];
        mesh.addCorner(numbers?.[vertex] ?? vertex, source?.[2 * index], source?.[2 * index + 1]);
      }
      mesh.endFace(place);
    }
    return mesh.finish(positions);
  }

  private readVertices(element: PlyElement): void {
    const names = element.properties.filter(({ countType }) => !countType).map(({ name }) => name);
    const place = { line: element.line };
    if (!['x', 'y', 'z'].every((axis) => names.includes(axis)))
      refuse('bad-header', 'A vertex needs x, y and z.', place);
    assertCount(element.count, 'vertices', place);
    const uvNames = UV_NAMES.find((pair) => pair.every((name) => names.includes(name))) ?? [];
    const wanted = ['x', 'y', 'z', ...uvNames];
    this.warnOfOthers(element, [...wanted, ...NORMAL_NAMES]);
    this.isSplit = uvNames.length > 0 || names.includes('nx');
    const positions = (this.positions = new Float64Array(3 * element.count));
    const uvs = (this.uvs = uvNames.length > 0 ? new Float64Array(2 * element.count) : undefined);
    this.readEntries(element, wanted, (vertex, values) => {
      for (let axis = 0; axis < 3; axis++) positions[3 * vertex + axis] = assertCoordinate(values[axis][0], this.place);
      for (let axis = 0; uvs && axis < 2; axis++)
        uvs[2 * vertex + axis] = assertCoordinate(values[3 + axis][0], this.place);
    });
  }

  private readFaces(element: PlyElement): void {
    const list = element.properties.find(({ name, countType }) => countType && INDEX_NAMES.includes(name));
    if (!list) refuse('bad-header', "A face needs a list 'vertex_indices'.", { line: element.line });
    assertCount(element.count, 'faces', { line: element.line });
    const wanted = [list.name, 'texcoord'];
    this.hasCornerUvs ||= element.properties.some(({ name }) => name === 'texcoord');
    this.warnOfOthers(element, [...wanted, ...NORMAL_NAMES]);
    this.readEntries(element, wanted, (_, [vertices, uvs]) => {
      if (element.name === 'face') return this.addFace(vertices, uvs);
      for (let k = 0, start = 0; k < vertices.length; k++) {
        if (vertices[k] === -1) start = k + 1;
        const odd = (k - start) % 2;
        if (k >= start + 2) this.addFace([vertices[k - 2 + odd], vertices[k - 1 - odd], vertices[k]], []);
      }
    });
  }

  private addFace(vertices: readonly number[], uvs: readonly number[]): void {
    const { faces, cornerUvs } = this;
    faces.push(this.body.position());
    faces.push(vertices.length);
    for (const vertex of vertices) {
      if (vertex !== (vertex & 0x7fffffff))
        refuse('index-out-of-range', `${vertex} is not the number of a vertex.`, this.place());
      faces.push(vertex);
    }
    for (let i = 0; this.hasCornerUvs && i < 2 * vertices.length; i++)
      cornerUvs.push(assertCoordinate(uvs[i] ?? 0, this.place));
  }

  private warnOfOthers({ name, properties, line }: PlyElement, known: readonly string[]): void {
    const others = properties.map((property) => property.name).filter((other) => !known.includes(other));
    if (others.length > 0) warnDropped(this.context, `The ${name} properties ${quote(others.join(', '))}`, { line });
  }

  /** Hands `visit` the values of the `wanted` properties of each entry, in arrays that are used again. */
  private readEntries(
    element: PlyElement,
    wanted: readonly string[],
    visit: (entry: number, values: number[][]) => void,
  ): void {
    const { body } = this;
    const values = wanted.map((): number[] => []);
    const unused: number[] = [];
    const targets = element.properties.map(({ name }) => values[wanted.indexOf(name)] ?? unused);
    for (let entry = 0; entry < element.count; entry++) {
      if (entry % 4096 === 0) this.context.task.step('Reading', entry / element.count);
      element.properties.forEach(({ type, countType }, k) => {
        const count = countType ? body.read(countType) : 1;
        if (!Number.isInteger(count) || count < 0)
          refuse('bad-count', `A list cannot have ${count} items.`, this.place());
        for (let i = 0; i < count; i++) targets[k][i] = body.read(type, targets[k] === unused);
        if (targets[k].length !== count) targets[k].length = count;
      });
      body.endEntry();
      visit(entry, values);
    }
  }
}
