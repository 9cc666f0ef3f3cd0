import {
  CAGE_DEFAULTS,
  type Cage,
  INFINITE_SHARPNESS,
  TIP_FIELDS,
  TIP_KINDS,
  UV_INTERPOLATIONS,
  faceCountOf,
  mapTips,
  packTags,
  vertexCountOf,
} from '../../mesh/cage';
import {
  type SchemeChoice,
  type SchemeText,
  hasOptions,
  overrideScheme,
  parseScheme,
  schemeText,
} from '../../mesh/scheme-options';
import { findEdge, topologyOf } from '../../mesh/topology';
import { InputError } from '../../numerics/input-error';
import { FileError, type Notice, quote } from '../notice';
import { numberText } from '../text';
import { type ObjLine, readInteger, readNumber } from './fields';

/** OpenSubdiv's `t NAME ints/floats/strings VALUES`. Its indices count from 0. */
export interface Tag {
  readonly line: number;
  readonly name: string;
  readonly ints: readonly number[];
  readonly floats: readonly number[];
  readonly strings: readonly string[];
}

const BOUNDARY_CODES = ['none', 'edge_and_corner', 'edge_only'] as const;

/** The tags that choose an option: the cage's field, and its value for each value of the tag. */
const OPTION_TAGS = new Map<string, [keyof Cage, ReadonlyMap<number | string, string>]>([
  ['interpolateboundary', ['boundary', new Map(BOUNDARY_CODES.entries())]],
  ['facevaryinginterpolateboundary', ['uvInterpolation', new Map(UV_INTERPOLATIONS.entries())]],
  ['creasemethod', ['creaseMethod', new Map(Object.entries({ normal: 'uniform', chaikin: 'chaikin' }))]],
  ['smoothtriangles', ['triangleRule', new Map(Object.entries({ catmark: 'catmull_clark', smooth: 'smooth' }))]],
]);

/** Our own. It holds a scheme with its options, which apply when the file is read under that scheme. */
const SCHEME_OPTIONS = 'schemeoptions';

function badTag(message: string, line: number): FileError {
  return new FileError({ code: 'bad-tag', message, line });
}

export function readTag({ line, fields }: ObjLine): Tag {
  const [name, counts = '', ...values] = fields;
  const match = /^(\d+)(?:\/(\d+))?(?:\/(\d+))?$/.exec(counts);
  if (!match) throw badTag("A tag reads 't NAME ints/floats/strings VALUES', as in 't crease 2/1/0 0 1 2.5'.", line);
  const [ints, floats, strings] = match.slice(1).map((count) => Number(count ?? 0));
  if (values.length < ints + floats + strings) {
    throw badTag(`The tag ${quote(name)} announces ${quote(counts)} values but has ${values.length}.`, line);
  }
  return {
    line,
    name,
    ints: values.slice(0, ints).map((field) => readInteger(field, line)),
    floats: values.slice(ints, ints + floats).map((field) => readNumber(field, line)),
    strings: values.slice(ints + floats),
  };
}

/** Tags that name something the cage lacks are skipped with a warning, since exporters leave such tags behind. */
export function applyTags(untagged: Cage, tags: readonly Tag[], warn: (notice: Notice) => void): Cage {
  const sharp = { crease: newTagList(), corner: newTagList() };
  const holes = new Set<number>();
  const tips = { cone: new Set<number>(), cusp: new Set<number>() };
  // What OpenSubdiv takes a file without these tags to mean.
  const options: Partial<Cage> = { boundary: 'edge_only', ...(untagged.uvs && { uvInterpolation: 'all' }) };
  const topology = tags.some(({ name }) => name === 'crease') ? topologyOf(untagged) : undefined;
  const isVertex = (index: number): boolean => index >= 0 && index < vertexCountOf(untagged);

  for (const tag of tags) {
    const { name, line, ints } = tag;
    const skip = (code: string, reason: string): void => warn({ code, message: `${reason} It was skipped.`, line });
    const option = OPTION_TAGS.get(name);
    if (option) {
      const value = option[1].get(ints[0] ?? tag.strings[0]);
      if (!value) throw badTag(`The tag ${quote(name)} takes one of ${[...option[1].keys()].join(', ')}.`, line);
      Object.assign(options, { [option[0]]: value });
    } else if (name === 'crease' || name === 'corner') {
      for (const [vertices, sharpness] of sharpnessEntries(tag)) {
        if (!vertices.every(isVertex)) {
          skip('index-out-of-range', `The ${name} at ${vertices.join('-')} names a vertex that the file lacks.`);
        } else if (name === 'crease' && topology && findEdge(topology, vertices[0], vertices[1]) < 0) {
          skip('missing-edge', `The crease ${vertices.join('-')} is not an edge of any face.`);
        } else {
          sharp[name].vertices.push(...vertices);
          sharp[name].sharpness.push(sharpness);
        }
      }
    } else if (name === 'cone' || name === 'cusp') {
      for (const vertex of ints) {
        if (isVertex(vertex)) tips[name].add(vertex);
        else skip('index-out-of-range', `The ${name} at ${vertex} names a vertex that the file lacks.`);
      }
    } else if (name === 'hole') {
      for (const face of ints) {
        if (face >= 0 && face < faceCountOf(untagged)) holes.add(face);
        else skip('index-out-of-range', `The hole ${face} names a face that the file lacks.`);
      }
    } else if (name !== SCHEME_OPTIONS) {
      skip('unknown-tag', `The tag ${quote(name)} is not supported.`);
    }
  }
  return {
    ...untagged,
    ...options,
    creases: packTags(sharp.crease.vertices, sharp.crease.sharpness),
    corners: packTags(sharp.corner.vertices, sharp.corner.sharpness),
    ...mapTips(untagged, (_, kind) => [...tips[kind]]),
    holes: Int32Array.from(holes),
  };
}

/** The scheme that was asked for, with the options that the file has for it. */
export function taggedScheme(tags: readonly Tag[], asked: SchemeText): SchemeChoice {
  const choice = parseScheme(asked);
  const tag = tags.findLast(({ name }) => name === SCHEME_OPTIONS);
  try {
    return tag ? overrideScheme(parseScheme(tag.strings.join(' ')), asked) : choice;
  } catch (error) {
    throw tag && error instanceof InputError ? badTag(error.message, tag.line) : error;
  }
}

function newTagList(): { vertices: number[]; sharpness: number[] } {
  return { vertices: [], sharpness: [] };
}

function sharpnessEntries({ name, ints, floats, line }: Tag): [vertices: number[], sharpness: number][] {
  const stride = name === 'crease' ? 2 : 1;
  const count = ints.length / stride;
  if (!Number.isInteger(count)) throw badTag('A crease tag lists pairs of vertices, one pair for each edge.', line);
  if (floats.length !== 1 && floats.length !== count) {
    throw badTag(`This ${name} tag needs one sharpness for all, or one for each of its ${count}.`, line);
  }
  // OpenSubdiv treats a negative sharpness as smooth.
  const sharpnessAt = (i: number): number => Math.max(0, floats[floats.length > 1 ? i : 0]);
  return Array.from({ length: count }, (_, i) => [ints.slice(stride * i, stride * (i + 1)), sharpnessAt(i)]);
}

export function* tagLines(cage: Cage): Iterable<string> {
  // Readers disagree on the defaults of these two, so they are written whenever they matter.
  yield `t interpolateboundary 1/0/0 ${BOUNDARY_CODES.indexOf(cage.boundary)}`;
  if (cage.uvs || cage.uvInterpolation !== CAGE_DEFAULTS.uvInterpolation) {
    yield `t facevaryinginterpolateboundary 1/0/0 ${UV_INTERPOLATIONS.indexOf(cage.uvInterpolation)}`;
  }
  if (cage.creaseMethod === 'chaikin') yield 't creasemethod 0/0/1 chaikin';
  if (cage.triangleRule === 'smooth') yield 't smoothtriangles 0/0/1 smooth';
  if (hasOptions(cage)) yield `t ${SCHEME_OPTIONS} 0/0/1 ${schemeText(cage).replaceAll(' ', '')}`;

  const { creases, corners } = cage;
  const text = (sharpness: number): string => numberText(Math.min(sharpness, INFINITE_SHARPNESS));
  for (const [i, sharpness] of creases.sharpness.entries()) {
    yield `t crease 2/1/0 ${creases.vertices[2 * i]} ${creases.vertices[2 * i + 1]} ${text(sharpness)}`;
  }
  for (const [i, sharpness] of corners.sharpness.entries()) {
    yield `t corner 1/1/0 ${corners.vertices[i]} ${text(sharpness)}`;
  }
  // These two are our own.
  for (const kind of TIP_KINDS) for (const vertex of cage[TIP_FIELDS[kind]]) yield `t ${kind} 1/0/0 ${vertex}`;
  for (const face of cage.holes) yield `t hole 1/0/0 ${face}`;
}
