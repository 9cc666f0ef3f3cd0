import { LIMITS } from '../../mesh/limits';
import { latin1, viewOf } from '../bytes';
import { quote } from '../notice';
import { type ReadContext, refuse, textOf } from '../reader';

export const GLB_MAGIC = 'glTF';
export const JSON_CHUNK = 0x4e4f534a;
export const BINARY_CHUNK = 0x004e4942;
export const FLOAT = 5126;
export const UNSIGNED_INT = 5125;

const COMPONENTS = new Map<
  unknown,
  readonly [bytes: number, getter: `get${'Int8' | 'Uint8' | 'Int16' | 'Uint16' | 'Uint32' | 'Float32'}`, one: number]
>([
  [5120, [1, 'getInt8', 127]],
  [5121, [1, 'getUint8', 255]],
  [5122, [2, 'getInt16', 32767]],
  [5123, [2, 'getUint16', 65535]],
  [UNSIGNED_INT, [4, 'getUint32', 1]],
  [FLOAT, [4, 'getFloat32', 1]],
]);

const TYPES = ['', 'SCALAR', 'VEC2', 'VEC3'];

/** A value of the JSON, which knows its path and checks its type as it is read. */
export class Entry {
  constructor(
    readonly value: unknown,
    readonly path: string,
  ) {}

  get exists(): boolean {
    return this.value !== undefined;
  }

  get(key: string): Entry {
    const { value } = this;
    if (this.exists && (typeof value !== 'object' || value === null)) this.fail('must be an object');
    return new Entry((value as Record<string, unknown> | undefined)?.[key], this.path ? `${this.path}.${key}` : key);
  }

  items(): Entry[] {
    const { value = [] } = this;
    if (!Array.isArray(value)) this.fail('must be a list');
    return value.map((item, index) => new Entry(item, `${this.path}[${index}]`));
  }

  count(fallback?: number): number {
    const { value = fallback } = this;
    return Number.isSafeInteger(value) && (value as number) >= 0
      ? (value as number)
      : this.fail('must be a whole number from 0 up');
  }

  numbers(fallback: readonly number[]): number[] {
    const { value = fallback } = this;
    const fits = Array.isArray(value) && value.length === fallback.length && value.every(Number.isFinite);
    return fits ? value : this.fail(`must be ${fallback.length} numbers`);
  }

  text(): string | undefined {
    return typeof this.value === 'string' && this.value !== '' ? this.value : undefined;
  }

  fail(problem: string, code = 'bad-structure'): never {
    return refuse(code, `${this.path || 'The JSON'} ${problem}.`);
  }
}

/** The JSON of a `.gltf` or `.glb` file, and the numbers that it points to. */
export class GltfDocument {
  readonly root: Entry;
  private binary: Uint8Array | undefined;
  private readonly buffers = new Map<string, Uint8Array>();

  constructor(
    bytes: Uint8Array,
    private readonly context: ReadContext,
  ) {
    const text = textOf(latin1(bytes, 0, 4) === GLB_MAGIC ? this.unpack(bytes) : bytes, context);
    try {
      this.root = new Entry(JSON.parse(text), '');
    } catch (error) {
      const at = Number(/position (\d+)/.exec((error as Error).message)?.[1] ?? text.length);
      refuse('syntax', 'The JSON is damaged or cut short here.', { line: text.slice(0, at).split('\n').length });
    }
  }

  /** The entry of a top-level list that `index` names. */
  follow(list: string, index: Entry): Entry {
    const { value } = this.root.get(list);
    const at = index.count();
    if (!Array.isArray(value) || value[at] === undefined)
      index.fail(`is ${at}, but there is no ${list}[${at}]`, 'index-out-of-range');
    return new Entry(value[at], `${list}[${at}]`);
  }

  /** The values of an accessor whose elements have `size` components. */
  read(index: Entry, size: number): Float64Array {
    const accessor = this.follow('accessors', index);
    if (accessor.get('type').value !== TYPES[size]) accessor.fail(`must be of the type ${TYPES[size]}`);
    const count = accessor.get('count').count();
    const sparse = accessor.get('sparse');
    if (count > 3 * LIMITS.faces)
      accessor.fail(`has ${count} elements, more than any mesh within the limits`, 'too-large');
    const values = accessor.get('bufferView').exists
      ? this.elements(accessor, accessor, count, size)
      : new Float64Array(count * size);
    if (!sparse.exists) return values;
    const changed = sparse.get('count').count();
    const replacements = this.elements(sparse.get('values'), accessor, changed, size);
    this.elements(sparse.get('indices'), sparse.get('indices'), changed, 1).forEach((element, k) => {
      if (!(Number.isInteger(element) && element >= 0 && element < count))
        sparse.fail(`names the element ${element} of ${count}`, 'index-out-of-range');
      values.set(replacements.subarray(size * k, size * (k + 1)), size * element);
    });
    return values;
  }

  private elements(source: Entry, format: Entry, count: number, size: number): Float64Array {
    const [bytes, getter, one] =
      COMPONENTS.get(format.get('componentType').value) ?? format.fail('has an unknown componentType');
    const view = this.follow('bufferViews', source.get('bufferView'));
    const start = view.get('byteOffset').count(0);
    const data = viewOf(this.buffer(view.get('buffer')).subarray(start, start + view.get('byteLength').count()));
    const stride = view.get('byteStride').count(0) || size * bytes;
    const offset = source.get('byteOffset').count(0);
    if (count > 0 && offset + (count - 1) * stride + size * bytes > data.byteLength) {
      source.fail(`has ${count} elements, more than its ${data.byteLength} bytes hold`, 'truncated');
    }
    const isNormalized = format.get('normalized').value === true;
    return new Float64Array(count * size).map((_, i) => {
      const value = data[getter](offset + Math.floor(i / size) * stride + (i % size) * bytes, true);
      return isNormalized ? Math.max(-1, value / one) : value;
    });
  }

  private buffer(index: Entry): Uint8Array {
    const entry = this.follow('buffers', index);
    const known = this.buffers.get(entry.path) ?? this.load(entry);
    this.buffers.set(entry.path, known);
    return known;
  }

  private load(entry: Entry): Uint8Array {
    const uri = entry.get('uri').text();
    if (uri === undefined) return this.binary ?? entry.fail('has no data');
    const isEmbedded = /^data:[^,]*;base64,/.test(uri);
    const { readSibling } = this.context;
    if (!isEmbedded && (/^([a-z][a-z\d+.-]*:|[/\\])/i.test(uri) || !readSibling)) {
      entry.fail(
        `is in ${quote(uri)}, which is not a file beside this one. Save the model as a single .glb`,
        'unsupported',
      );
    }
    let decoded: string;
    try {
      decoded = isEmbedded ? atob(uri.slice(uri.indexOf(',') + 1)) : decodeURIComponent(uri);
    } catch {
      entry.fail('has a damaged uri');
    }
    return isEmbedded ? new Uint8Array(decoded.length).map((_, i) => decoded.charCodeAt(i)) : readSibling!(decoded);
  }

  /** Returns the JSON chunk, and keeps the binary one. */
  private unpack(bytes: Uint8Array): Uint8Array {
    const view = viewOf(bytes);
    const chunks = new Map<number, Uint8Array>();
    if (bytes.length >= 12 && view.getUint32(4, true) !== 2)
      refuse('unsupported', 'Only glTF 2.0 can be read.', { offset: 4 });
    const length = bytes.length >= 12 ? view.getUint32(8, true) : 12;
    if (length > bytes.length)
      refuse('truncated', `The file should have ${length} bytes, but has ${bytes.length}.`, { offset: 8 });
    for (let offset = 12; offset + 8 <= length;) {
      const end = offset + 8 + view.getUint32(offset, true);
      if (end > length) refuse('truncated', 'This chunk runs past the end of the file.', { offset });
      chunks.set(view.getUint32(offset + 4, true), bytes.subarray(offset + 8, end));
      offset = end;
    }
    this.binary = chunks.get(BINARY_CHUNK);
    return chunks.get(JSON_CHUNK) ?? refuse('bad-structure', 'The file has no JSON chunk.', { offset: 12 });
  }
}
