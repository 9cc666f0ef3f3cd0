import { quote } from '../notice';
import { refuse } from '../reader';
import type { Words } from '../words';

export interface NumberType {
  readonly bytes: number;
  readonly getter: `get${'Int8' | 'Uint8' | 'Int16' | 'Uint16' | 'Int32' | 'Uint32' | 'Float32' | 'Float64'}`;
}

const TYPES = new Map<string, NumberType>(
  (
    [
      ['char', 'Int8'],
      ['uchar', 'Uint8'],
      ['short', 'Int16'],
      ['ushort', 'Uint16'],
      ['int', 'Int32'],
      ['uint', 'Uint32'],
      ['float', 'Float32'],
      ['double', 'Float64'],
    ] as const
  ).flatMap(([name, sized]) => {
    const type: NumberType = { bytes: Number(sized.replace(/\D+/, '')) / 8, getter: `get${sized}` };
    return [name, sized.toLowerCase()].map((spelling) => [spelling, type] as const);
  }),
);

export interface Property {
  readonly name: string;
  readonly type: NumberType;
  /** Set for a list. */
  readonly countType?: NumberType;
}

export interface PlyElement {
  readonly name: string;
  readonly count: number;
  readonly line: number;
  readonly properties: Property[];
}

const ENCODINGS = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;

export interface Header {
  readonly encoding: (typeof ENCODINGS)[number];
  readonly elements: readonly PlyElement[];
}

/** Reads up to and including `end_header`. */
export function readHeader(words: Words): Header {
  const bad = (message: string): never => refuse('bad-header', message, words.place);
  const typeOf = (word = ''): NumberType => TYPES.get(word) ?? bad(`${quote(word)} is not a type of number in PLY.`);
  if (words.next().toLowerCase() !== 'ply') bad("A PLY file starts with 'ply'.");
  let encoding: Header['encoding'] | undefined;
  const elements: PlyElement[] = [];
  for (let keyword = words.next().toLowerCase(); keyword !== 'end_header'; keyword = words.next().toLowerCase()) {
    if (keyword === '') refuse('truncated', "The file ends before 'end_header'.", words.place);
    if (keyword === 'element') {
      const name = words.next().toLowerCase();
      elements.push({
        name,
        count: words.count(`the number of ${quote(name)} entries`),
        line: words.line,
        properties: [],
      });
    }
    // Any other line is a comment, whether it says so or not.
    const fields = words.restOfLine().map((field) => field.toLowerCase());
    if (keyword === 'format') {
      encoding =
        ENCODINGS.find((known) => known === fields[0]) ?? bad(`The format ${quote(fields[0] ?? '')} is unknown.`);
    } else if (keyword === 'property') {
      const { properties } = elements.at(-1) ?? bad('A property comes before any element.');
      const countType = fields[0] === 'list' ? typeOf(fields.splice(0, 2)[1]) : undefined;
      properties.push({ countType, type: typeOf(fields[0]), name: fields[1] ?? bad('The property has no name.') });
    }
  }
  return { encoding: encoding ?? bad("The header has no 'format' line."), elements };
}
