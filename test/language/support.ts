import fc from 'fast-check';
import { readFileSync, readdirSync } from 'node:fs';
import { posix } from 'node:path';
import { expect } from 'vitest';
import { createEvaluator } from '../../src/language/evaluator';
import { parse } from '../../src/language/parser';
import { childrenOf } from '../../src/language/syntax';
import {
  BOUNDARY_MODES,
  CAGE_DEFAULTS,
  CREASE_METHODS,
  TRIANGLE_RULES,
  UV_INTERPOLATIONS,
  packFaces,
  packTags,
  vertexNamesOf,
} from '../../src/mesh/cage';
import { InputError } from '../../src/numerics/input-error';

export const BOX = `cage box {
  vertex a (-1, -1, -1)
  vertex b (1, -1, -1)
  vertex c (1, 1, -1)
  vertex d (-1, 1, -1)
  vertex e (-1, -1, 1)
  vertex f (1, -1, 1)
  vertex g (1, 1, 1)
  vertex h (-1, 1, 1)
  face a d c b as base
  face e f g h as lid
  face a b f e as walls
  face b c g f as walls
  face c d h g as walls
  face d a e h as walls
}
`;

/** The box with more lines at the end of its block. */
export const boxWith = (...lines) => BOX.replace(/}\n$/, `${lines.map((line) => `  ${line}\n`).join('')}}\n`);

export const EXAMPLES: Record<string, string> = Object.fromEntries(
  readdirSync('examples')
    .filter((name) => name.endsWith('.cage'))
    .map((name) => [name, readFileSync(`examples/${name}`, 'utf8')]),
);

/** An evaluator of /main.cage over `files`, which may change between calls. `reads` lists each file read. */
export function workspace(files: Record<string, string> = {}) {
  const reads: string[] = [];
  const content = (path) => {
    if (files[path.slice(1)] === undefined) throw new InputError('missing-file', `There is no ${path}.`);
    return files[path.slice(1)];
  };
  const evaluator = createEvaluator({
    resolve: (path, from) => posix.resolve(posix.dirname(from), path),
    version: content,
    read: (path) => (reads.push(path), new TextEncoder().encode(content(path))),
  });
  return { reads, evaluate: (text, options?) => evaluator.evaluate({ path: '/main.cage', text }, options) };
}

export const evaluate = (text, files?) => workspace(files).evaluate(text);

/** Each diagnostic as its code and the text that it underlines. */
export const faults = (text, files?) =>
  evaluate(text, files).diagnostics.map(({ code, start, end }) => [code, text.slice(start, end)]);

export function shown(text, files?) {
  const model = evaluate(text, files);
  expect(model.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return model.shown[0].shape;
}

/** The syntax tree as plain data. */
export function treeOf(text, { spans = true } = {}) {
  const dump = (node) => ({
    ...Object.fromEntries(
      ['kind', 'keyword', 'operator', 'text', ...(spans ? ['start', 'end'] : [])].map((key) => [key, node[key]]),
    ),
    value: typeof node.value === 'object' ? undefined : node.value,
    sizes: [node.vertices?.length, node.uvs?.length],
    children: childrenOf(node).map(dump),
  });
  return parse(text).map(dump);
}

export const applyEdits = (text, edits) =>
  edits.reduceRight((result, edit) => result.slice(0, edit.start) + edit.text + result.slice(edit.end), text);

export const withAllNames = (cage) => ({ ...cage, vertexNames: vertexNamesOf(cage) });

const coordinate = fc.oneof(fc.double({ min: -1e17, max: 1e17, noNaN: true }), fc.constantFrom(0, -0, 1e-7, 0.1));
const sharpness = fc.oneof(fc.double({ min: 0, max: 12, noNaN: true }), fc.constantFrom(1, Infinity));
const groupName = fc.oneof(
  fc.string({ unit: 'binary', minLength: 1 }),
  fc.string({ minLength: 1 }),
  fc.constantFrom('as', 'default', 'top panel', '#25', 'a\\', '%41', 'e\u0301', 'material:a b', 'material:(null)', '7'),
);
const STRIP = [
  [0, 1, 4, 3],
  [1, 2, 5, 4],
  [3, 4, 6],
];
const STRIP_EDGES = STRIP.flatMap((face) => face.map((vertex, i) => [vertex, face[(i + 1) % face.length]]));

/** Small cages with every kind of tag, awkward numbers and awkward group names. */
export const taggedCages = fc
  .record({
    positions: fc.array(coordinate, { minLength: 21, maxLength: 21 }),
    boundary: fc.constantFrom(...BOUNDARY_MODES),
    creaseMethod: fc.constantFrom(...CREASE_METHODS),
    triangleRule: fc.constantFrom(...TRIANGLE_RULES),
    uvInterpolation: fc.constantFrom(...UV_INTERPOLATIONS),
    creases: fc.array(fc.tuple(fc.constantFrom(...STRIP_EDGES), sharpness), { maxLength: 40, size: 'max' }),
    corners: fc.array(fc.tuple(fc.nat(6), sharpness)),
    holes: fc.shuffledSubarray([0, 1, 2]),
    groups: fc.array(fc.tuple(groupName, fc.subarray([0, 1, 2], { minLength: 1 })), { maxLength: 4 }),
    uvs: fc.option(
      fc.tuple(
        fc.array(coordinate, { minLength: 8, maxLength: 8 }),
        fc.array(fc.nat(3), { minLength: 11, maxLength: 11 }),
      ),
    ),
  })
  .map(({ positions, creases, corners, holes, groups, uvs, ...settings }) => {
    const pack = (tags) =>
      packTags(
        tags.flatMap(([vertices]) => vertices),
        tags.map(([, value]) => value),
      );
    return {
      ...CAGE_DEFAULTS,
      ...settings,
      ...packFaces(STRIP),
      positions: Float64Array.from(positions),
      creases: pack(creases),
      corners: pack(corners),
      holes: Int32Array.from(holes),
      groups: new Map(groups.map(([name, faces]) => [name, Int32Array.from(faces)])),
      ...(uvs && { uvs: { coordinates: Float64Array.from(uvs[0]), indices: Int32Array.from(uvs[1]) } }),
    };
  });
