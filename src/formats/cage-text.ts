import {
  BOUNDARY_MODES,
  CAGE_DEFAULTS,
  CREASE_METHODS,
  type Cage,
  SCHEME_NAMES,
  type SharpnessTags,
  TIP_FIELDS,
  TIP_KINDS,
  TRIANGLE_RULES,
  UV_INTERPOLATIONS,
  faceCountOf,
  sameNumbers,
  vertexNamesOf,
} from '../mesh/cage';
import type { PointCloud } from '../mesh/point-cloud';
import { schemeText } from '../mesh/scheme-options';
import { wireLines } from './curve-text';
import { groupsByFace } from './groups';
import { freshName, nameText } from './names';
import type { NamedShape, Shape } from './shape';
import { numberText } from './text';

/** The statements of a `cage` block that choose an option, by keyword. */
export const CAGE_SETTINGS = {
  scheme: { field: 'scheme', choices: SCHEME_NAMES },
  boundary: { field: 'boundary', choices: BOUNDARY_MODES },
  crease_method: { field: 'creaseMethod', choices: CREASE_METHODS },
  triangle_rule: { field: 'triangleRule', choices: TRIANGLE_RULES },
  uv_interpolation: { field: 'uvInterpolation', choices: UV_INTERPOLATIONS },
} as const;

const ITEMS_PER_LINE = 16;

/** The lines of a file that shows these shapes. */
export function* fileLines(shapes: readonly NamedShape[]): Iterable<string> {
  const names: string[] = [];
  for (const { name, shape } of shapes) {
    if (names.length > 0) yield '';
    names.push(freshName(name, names));
    yield* blockLines(shape, names[names.length - 1]);
  }
  if (names.length > 1) yield* ['', `show ${names.join(', ')}`];
}

/** The lines of a definition that rebuilds the shape exactly. */
export function* blockLines(shape: Shape, name: string): Iterable<string> {
  if (shape.kind === 'points') return yield* cloudLines(shape, name);
  if (shape.kind !== 'cage') return yield* wireLines(shape, name);
  yield `cage ${name} {`;
  for (const line of cageStatements(shape)) yield `  ${line}`;
  yield '}';
}

function* cloudLines({ positions }: PointCloud, name: string): Iterable<string> {
  yield `let ${name} = points([`;
  for (let point = 0; 3 * point < positions.length; point++) yield `  ${tuple(positions, point, 3)},`;
  yield '])';
}

function* cageStatements(cage: Cage): Iterable<string> {
  for (const [keyword, { field }] of Object.entries(CAGE_SETTINGS)) {
    const value = field === 'scheme' ? schemeText(cage) : cage[field];
    if (value !== CAGE_DEFAULTS[field]) yield `${keyword} ${value}`;
  }
  const names = vertexNamesOf(cage);
  for (const [vertex, name] of names.entries()) yield `vertex ${name} ${tuple(cage.positions, vertex, 3)}`;
  const uvs = cage.uvs;
  for (let uv = 0; uvs && 2 * uv < uvs.coordinates.length; uv++) yield `uv t${uv} ${tuple(uvs.coordinates, uv, 2)}`;

  const groups = groupsByFace(cage);
  for (let face = 0; face < faceCountOf(cage); face++) {
    let line = 'face';
    for (let corner = cage.faceOffsets[face]; corner < cage.faceOffsets[face + 1]; corner++) {
      line += ` ${names[cage.faceVertices[corner]]}${uvs ? `/t${uvs.indices[corner]}` : ''}`;
    }
    yield groups[face].length > 0 ? `${line} as ${groups[face].map(nameText).join(' ')}` : line;
  }

  yield* sharpnessStatements('crease', cage.creases, names);
  yield* sharpnessStatements('corner', cage.corners, names);
  for (const kind of TIP_KINDS)
    yield* listStatements(
      kind,
      Array.from(cage[TIP_FIELDS[kind]], (vertex) => names[vertex]),
    );
  yield* handleStatements(cage, names);
  yield* holeStatements(cage);
}

function* handleStatements({ handles = [] }: Cage, names: string[]): Iterable<string> {
  for (const { kind, vertices, alpha, beta } of handles) {
    if (vertices.some((vertex) => names[vertex] === undefined)) continue;
    const [first, ...corner] = vertices.map((vertex) => names[vertex]);
    const values = Object.entries({ alpha, beta }).flatMap(([name, x]) =>
      x === undefined ? [] : [name, numberText(x)],
    );
    if (kind === 'key') yield `key ${first} at ${corner.join(' ')}`;
    else if (values.length > 0) yield `handle ${first} ${values.join(' ')}`;
  }
}

function tuple(values: Float64Array, index: number, size: number): string {
  return `(${Array.from(values.subarray(size * index, size * (index + 1)), numberText).join(', ')})`;
}

/** Joins neighbouring tags on one line only where that keeps their order and direction. */
function* sharpnessStatements(keyword: 'crease' | 'corner', tags: SharpnessTags, names: string[]): Iterable<string> {
  const { vertices, sharpness } = tags;
  const stride = keyword === 'crease' ? 2 : 1;
  for (let tag = 0; tag < sharpness.length;) {
    const value = sharpness[tag];
    const run = stride === 2 ? [vertices[2 * tag]] : [];
    do run.push(vertices[stride * ++tag - 1]);
    while (
      run.length < ITEMS_PER_LINE &&
      Object.is(sharpness[tag], value) &&
      (stride === 1 || vertices[2 * tag] === run.at(-1))
    );
    const line = `${keyword} ${run.map((vertex) => names[vertex]).join(' ')}`;
    yield value === Infinity ? line : `${line} sharpness ${numberText(value)}`;
  }
}

function* holeStatements({ holes, groups }: Cage): Iterable<string> {
  if (holes.length === 0) return;
  // A name still means the same faces after lines are added, which a number does not.
  for (const [name, faces] of groups) if (sameNumbers(faces, holes)) return yield `hole ${nameText(name)}`;
  yield* listStatements('hole', [...holes]);
}

function* listStatements(keyword: string, items: readonly (string | number)[]): Iterable<string> {
  for (let i = 0; i < items.length; i += ITEMS_PER_LINE)
    yield `${keyword} ${items.slice(i, i + ITEMS_PER_LINE).join(' ')}`;
}
