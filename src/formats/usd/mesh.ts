import {
  type Cage,
  CAGE_DEFAULTS,
  type FaceSets,
  mapTips,
  packTags,
  type SchemeName,
  type SharpnessTags,
} from '../../mesh/cage';
import { type SchemeChoice, chooseScheme, overrideScheme, parseScheme } from '../../mesh/scheme-options';
import { connect, findEdge } from '../../mesh/topology';
import { InputError } from '../../numerics/input-error';
import type { Points } from '../../numerics/vector';
import { MATERIAL_PREFIX } from '../groups';
import { isName } from '../names';
import { quote } from '../notice';
import { assertCount, type ReadContext, warnDropped } from '../reader';
import type { Reference } from './layer';
import type { Prim } from './prim';
import { MESH_SETTINGS, OWN_SCHEME, TIP_INDICES, VERTEX_NAMES, standInFor } from './schema';

const UV_NAMES = ['st', 'st0', 'st_0', 'uv', 'UVMap', 'map1'].map((name) => `primvars:${name}`);

export function pointsOf(prim: Prim): Points {
  const points = Float64Array.from(prim.numbers('points'));
  if (points.length % 3 !== 0) prim.fail('points', 'needs three numbers for each point', 'bad-count');
  assertCount(points.length / 3, 'vertices', prim.place);
  return points;
}

/** The cage of a Mesh prim, in its own coordinates and winding; undefined if it has no faces. */
export function cageOf(prim: Prim, materialName: (path: string) => string, context: ReadContext): Cage | undefined {
  const sizes = indicesOf(prim, 'faceVertexCounts', 2 ** 31);
  if (sizes.length === 0) return undefined;
  assertCount(sizes.length, 'faces', prim.place);
  const positions = pointsOf(prim);
  const vertexCount = positions.length / 3;
  const faceVertices = indicesOf(prim, 'faceVertexIndices', vertexCount);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  if (total !== faceVertices.length)
    prim.fail('faceVertexIndices', `has ${faceVertices.length} entries, but the faces need ${total}`, 'bad-count');
  const faceOffsets = new Int32Array(sizes.length + 1);
  sizes.forEach((size, face) => (faceOffsets[face + 1] = faceOffsets[face] + size));

  const settings = Object.entries(MESH_SETTINGS).map(([name, { field, tokens, fallback }]) => [
    field,
    prim.choice<string>(name, tokens, fallback),
  ]);
  const written = Object.fromEntries(settings) as Pick<Cage, 'scheme'>;
  const names = prim.strings(VERTEX_NAMES);
  const mesh: Cage = {
    ...CAGE_DEFAULTS,
    ...written,
    ...overrideScheme(schemeOf(prim, written.scheme, context), context.scheme),
    positions,
    faceOffsets,
    faceVertices,
    holes: Int32Array.from(new Set(indicesOf(prim, 'holeIndices', sizes.length))),
    groups: groupsOf(prim, sizes.length, materialName, context),
    vertexNames:
      names.length <= vertexCount && names.every(isName) && new Set(names).size === names.length ? names : [],
  };
  return {
    ...mesh,
    creases: creasesOf(prim, mesh, context),
    corners: cornersOf(prim, vertexCount),
    ...mapTips(mesh, (_, kind) => [...new Set(indicesOf(prim, TIP_INDICES[kind], vertexCount))]),
    ...uvsOf(prim, mesh, context),
  };
}

function schemeOf(prim: Prim, written: SchemeName, context: ReadContext): SchemeChoice {
  const [text] = prim.strings(OWN_SCHEME);
  try {
    const own = text === undefined ? undefined : parseScheme(text);
    // If another program has changed the scheme since we wrote the file, its choice holds.
    if (own && standInFor(own) === written) return own;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    context.warn({ code: error.code, message: `${OWN_SCHEME} was skipped. ${error.message}`, ...prim.place });
  }
  return chooseScheme(written);
}

function indicesOf(prim: Prim, name: string, limit: number): Int32Array {
  const values = prim.numbers(name);
  const stray = values.find((value) => !(Number.isInteger(value) && value >= 0 && value < limit));
  if (stray !== undefined)
    prim.fail(name, `holds ${stray}, but only whole numbers from 0 to ${limit - 1} can be there`, 'index-out-of-range');
  return Int32Array.from(values);
}

function cornersOf(prim: Prim, vertexCount: number): SharpnessTags {
  const vertices = indicesOf(prim, 'cornerIndices', vertexCount);
  const sharpness = prim.numbers('cornerSharpnesses').map((value) => Math.max(0, value));
  if (sharpness.length !== vertices.length)
    prim.fail('cornerSharpnesses', `needs ${vertices.length} values`, 'bad-count');
  return packTags(vertices, sharpness);
}

/** The sharpness is given for each chain, or for each of its edges. */
function creasesOf(prim: Prim, { faceOffsets, faceVertices, positions }: Cage, context: ReadContext): SharpnessTags {
  const chains = indicesOf(prim, 'creaseIndices', positions.length / 3);
  const lengths = indicesOf(prim, 'creaseLengths', chains.length + 1);
  const values = prim.numbers('creaseSharpnesses');
  if (lengths.reduce((sum, length) => sum + length, 0) !== chains.length || lengths.some((length) => length < 2)) {
    prim.fail('creaseLengths', `must be 2 or more each, and add up to ${chains.length}`, 'bad-count');
  }
  if (lengths.length === 0) return CAGE_DEFAULTS.creases;
  const isPerChain = values.length === lengths.length;
  if (!isPerChain && values.length !== chains.length - lengths.length) {
    prim.fail('creaseSharpnesses', 'needs one value for each crease, or one for each edge', 'bad-count');
  }
  const topology = connect(faceOffsets, faceVertices, positions.length / 3);
  const vertices: number[] = [];
  const sharpness: number[] = [];
  for (let chain = 0, start = 0; chain < lengths.length; start += lengths[chain++]) {
    for (let at = start; at < start + lengths[chain] - 1; at++) {
      if (findEdge(topology, chains[at], chains[at + 1]) < 0) {
        const message = `The crease ${chains[at]}-${chains[at + 1]} is not an edge of any face. It was skipped.`;
        context.warn({ code: 'missing-edge', message, ...prim.attribute('creaseIndices')?.place });
        continue;
      }
      vertices.push(chains[at], chains[at + 1]);
      sharpness.push(Math.max(0, values[isPerChain ? chain : at - chain]));
    }
  }
  return packTags(vertices, sharpness);
}

function uvsOf(prim: Prim, mesh: Cage, context: ReadContext): Partial<Cage> {
  const primvars = prim
    .attributeNames()
    .filter((name) => name.startsWith('primvars:') && !/:(indices|normals)$/.test(name));
  const interpolationOf = (name: string): unknown => prim.attribute(name)?.metadata.get('interpolation');
  const name = UV_NAMES.find(
    (uv) => primvars.includes(uv) && ['faceVarying', 'vertex', 'varying'].includes(interpolationOf(uv) as string),
  );
  const others = primvars.filter((other) => other !== name).map((other) => other.slice('primvars:'.length));
  if (others.length > 0) warnDropped(context, `The primvars ${quote(others.join(', '))}`, prim.place);
  const coordinates = Float64Array.from(name ? prim.numbers(name) : []);
  if (!name || coordinates.length === 0) return {};
  if (coordinates.length % 2 !== 0 || !coordinates.every(Number.isFinite))
    prim.fail(name, 'needs two finite numbers for each entry', 'bad-number');

  const given = indicesOf(prim, `${name}:indices`, coordinates.length / 2);
  const indices = given.length > 0 ? given : new Int32Array(coordinates.length / 2).map((_, entry) => entry);
  const interpolation = interpolationOf(name);
  const needed = interpolation === 'faceVarying' ? mesh.faceVertices.length : mesh.positions.length / 3;
  if (indices.length !== needed) prim.fail(name, `has ${indices.length} entries, but needs ${needed}`, 'bad-count');
  if (interpolation === 'faceVarying') return { uvs: { coordinates, indices } };
  // Values at vertices are subdivided like the points, and varying ones linearly.
  const uvInterpolation = interpolation === 'vertex' ? 'none' : 'all';
  return { uvs: { coordinates, indices: mesh.faceVertices.map((vertex) => indices[vertex]) }, uvInterpolation };
}

/** A subset is a group, or a material if it has one. The mesh's own material takes the faces that are left. */
function groupsOf(
  prim: Prim,
  faceCount: number,
  materialName: (path: string) => string,
  context: ReadContext,
): FaceSets {
  const materialOf = (owner: Prim): string | undefined => {
    const { path } = ([owner.value('material:binding')].flat()[0] ?? {}) as Reference;
    return path && MATERIAL_PREFIX + materialName(path);
  };
  const groups = new Map<string, Int32Array>();
  const add = (name: string, faces: Iterable<number>): void => {
    const all = Int32Array.from(new Set([...(groups.get(name) ?? []), ...faces])).sort();
    if (all.length > 0) groups.set(name, all);
  };
  const bound = new Set<number>();
  for (const subset of prim.children()) {
    if (subset.type !== 'GeomSubset' || !subset.isPresent) continue;
    if ((subset.strings('elementType')[0] ?? 'face') !== 'face') {
      warnDropped(context, `Subsets of points and edges, such as ${quote(subset.name)},`, subset.place);
      continue;
    }
    const faces = indicesOf(subset, 'indices', faceCount);
    const material = materialOf(subset);
    add(material ?? displayNameOf(subset), faces);
    if (material) for (const face of faces) bound.add(face);
  }
  const own = materialOf(prim);
  if (own)
    add(
      own,
      new Int32Array(faceCount).map((_, face) => face).filter((face) => !bound.has(face)),
    );
  return groups;
}

/** A prim's name must be an identifier, so any other is kept beside it. */
export function displayNameOf(prim: Prim): string {
  const name = prim.metadata('displayName');
  return typeof name === 'string' && name !== '' ? name : prim.name;
}
