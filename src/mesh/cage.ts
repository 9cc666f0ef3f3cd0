import { diagonalOf, type Points } from '../numerics/vector';
import { type Handle, sameHandles } from './handles';

export const SCHEME_NAMES = [
  'catmull_clark',
  'loop',
  'bilinear',
  'piecewise_loop',
  'doo_sabin',
  'sabin',
  'blended',
  'biquartic',
  'butterfly',
  'modified_butterfly',
  'ten_point',
  'four_point',
  's_patch',
] as const;
export type SchemeName = (typeof SCHEME_NAMES)[number];

/** The values of a scheme's options, by the names that files use. */
export type SchemeOptions = Readonly<Record<string, number | string>>;

export const BOUNDARY_MODES = ['edge_and_corner', 'edge_only', 'none'] as const;
export type BoundaryMode = (typeof BOUNDARY_MODES)[number];

export const CREASE_METHODS = ['uniform', 'chaikin'] as const;
export type CreaseMethod = (typeof CREASE_METHODS)[number];

export const TRIANGLE_RULES = ['catmull_clark', 'smooth'] as const;
export type TriangleRule = (typeof TRIANGLE_RULES)[number];

/** In the order in which OpenSubdiv numbers them. */
export const UV_INTERPOLATIONS = [
  'none',
  'corners_only',
  'corners_plus1',
  'corners_plus2',
  'boundaries',
  'all',
] as const;
export type UvInterpolation = (typeof UV_INTERPOLATIONS)[number];

/** Sharpness from this value up is infinite, as in USD. Cages store such values as `Infinity`. */
export const INFINITE_SHARPNESS = 10;

export function normalSharpness(sharpness: number): number {
  return sharpness >= INFINITE_SHARPNESS ? Infinity : sharpness;
}

/** Sharp edges, with two vertices for each value, or sharp vertices, with one. A later tag overrides an earlier one. */
export interface SharpnessTags {
  readonly vertices: Int32Array;
  readonly sharpness: Float64Array;
}

/** The tags that make an isolated sharp point, each with the list of a cage that holds its vertices. */
export const TIP_FIELDS = { cone: 'cones', cusp: 'cusps' } as const;
export type TipKind = keyof typeof TIP_FIELDS;
export const TIP_KINDS = Object.keys(TIP_FIELDS) as TipKind[];
export type Tips = Pick<Cage, (typeof TIP_FIELDS)[TipKind]>;

export interface Uvs {
  /** Flat (u, v) pairs. */
  readonly coordinates: Float64Array;
  /** The pair at each face corner, parallel to `faceVertices`. */
  readonly indices: Int32Array;
}

/** Named sets of faces, each in ascending order. */
export type FaceSets = ReadonlyMap<string, Int32Array>;

/**
 * A control cage. It is immutable, arrays included, so cages share arrays freely.
 * Face f is `faceVertices[faceOffsets[f] .. faceOffsets[f + 1])`, counter-clockwise from outside.
 */
export interface Cage {
  readonly kind: 'cage';
  readonly scheme: SchemeName;
  /** Those that are set; see `optionsOf`. An option that the scheme lacks has no effect. */
  readonly schemeOptions: SchemeOptions;
  readonly boundary: BoundaryMode;
  readonly creaseMethod: CreaseMethod;
  readonly triangleRule: TriangleRule;
  readonly positions: Points;
  readonly faceOffsets: Int32Array;
  readonly faceVertices: Int32Array;
  readonly creases: SharpnessTags;
  readonly corners: SharpnessTags;
  /** Vertices where the surface comes to the tip of a cone, or to a needle's point. Only `piecewise_loop` has them. */
  readonly cones: Int32Array;
  readonly cusps: Int32Array;
  /** Only `s_patch` follows them. One that names no corner or vertex of the cage has no effect. */
  readonly handles?: readonly Handle[];
  /** Faces that shape their neighbours but have no surface themselves. */
  readonly holes: Int32Array;
  readonly groups: FaceSets;
  readonly uvs?: Uvs;
  readonly uvInterpolation: UvInterpolation;
  /** Names of the leading vertices. The list may be shorter than the vertices; see `vertexNamesOf`. */
  readonly vertexNames: readonly string[];
}

const NO_TAGS: SharpnessTags = { vertices: new Int32Array(0), sharpness: new Float64Array(0) };

export const CAGE_DEFAULTS = {
  kind: 'cage',
  scheme: 'catmull_clark',
  schemeOptions: {},
  boundary: 'edge_and_corner',
  creaseMethod: 'uniform',
  triangleRule: 'catmull_clark',
  creases: NO_TAGS,
  corners: NO_TAGS,
  cones: new Int32Array(0),
  cusps: new Int32Array(0),
  holes: new Int32Array(0),
  groups: new Map(),
  uvInterpolation: 'corners_plus1',
  vertexNames: [],
} as const satisfies Partial<Cage>;

export function vertexCountOf(cage: Pick<Cage, 'positions'>): number {
  return cage.positions.length / 3;
}

export function faceCountOf(cage: Pick<Cage, 'faceOffsets'>): number {
  return cage.faceOffsets.length - 1;
}

export function verticesOfFace(cage: Pick<Cage, 'faceOffsets' | 'faceVertices'>, face: number): Int32Array {
  return cage.faceVertices.subarray(cage.faceOffsets[face], cage.faceOffsets[face + 1]);
}

/** A distinct name for every vertex: the cage's own where it has one, otherwise `v` and the index. */
export function vertexNamesOf(cage: Cage): string[] {
  const taken = new Set(cage.vertexNames);
  return Array.from({ length: vertexCountOf(cage) }, (_, vertex) => {
    if (vertex < cage.vertexNames.length) return cage.vertexNames[vertex];
    let name = `v${vertex}`;
    while (taken.has(name)) name += '_';
    return name;
  });
}

/** How a message refers to a vertex. */
export function vertexLabel(cage: Cage, vertex: number): string {
  return cage.vertexNames[vertex] ?? String(vertex);
}

export function packFaces(faces: readonly (readonly number[])[]): Pick<Cage, 'faceOffsets' | 'faceVertices'> {
  const faceOffsets = new Int32Array(faces.length + 1);
  faces.forEach((face, index) => (faceOffsets[index + 1] = faceOffsets[index] + face.length));
  const faceVertices = new Int32Array(faceOffsets[faces.length]);
  faces.forEach((face, index) => faceVertices.set(face, faceOffsets[index]));
  return { faceOffsets, faceVertices };
}

export function packTags(vertices: ArrayLike<number>, sharpness: ArrayLike<number>): SharpnessTags {
  return { vertices: Int32Array.from(vertices), sharpness: Float64Array.from(sharpness).map(normalSharpness) };
}

/** Both lists of tips, each changed by `change`. */
export function mapTips(tips: Tips, change: (vertices: Int32Array, kind: TipKind) => ArrayLike<number>): Tips {
  return { cones: Int32Array.from(change(tips.cones, 'cone')), cusps: Int32Array.from(change(tips.cusps, 'cusp')) };
}

/** The positions without those of vertices that belong to no face. */
export function usedPoints({ positions, faceVertices }: Cage): Points {
  const isUsed = new Uint8Array(positions.length / 3);
  for (const vertex of faceVertices) isUsed[vertex] = 1;
  return isUsed.includes(0) ? positions.filter((_, i) => isUsed[Math.floor(i / 3)]) : positions;
}

/** What applies where no tolerance is given: a thousandth of the diagonal. */
export function defaultTolerance(cage: Cage): number {
  return 1e-3 * (diagonalOf(usedPoints(cage)) || 1);
}

export function withPositions(cage: Cage, positions: Points): Cage {
  return { ...cage, positions };
}

/** True when the cages differ at most in what leaves the surface's weights alone: positions, names, groups and UVs. */
export function sameTopology(a: Cage, b: Cage): boolean {
  return (
    a.scheme === b.scheme &&
    sameOptions(a.schemeOptions, b.schemeOptions) &&
    a.boundary === b.boundary &&
    a.creaseMethod === b.creaseMethod &&
    a.triangleRule === b.triangleRule &&
    a.positions.length === b.positions.length &&
    sameNumbers(a.faceOffsets, b.faceOffsets) &&
    sameNumbers(a.faceVertices, b.faceVertices) &&
    sameNumbers(a.holes, b.holes) &&
    sameNumbers(a.cones, b.cones) &&
    sameNumbers(a.cusps, b.cusps) &&
    sameHandles(a.handles, b.handles) &&
    sameTags(a.creases, b.creases) &&
    sameTags(a.corners, b.corners)
  );
}

function sameOptions(a: SchemeOptions, b: SchemeOptions): boolean {
  return a === b || Object.keys({ ...a, ...b }).every((name) => a[name] === b[name]);
}

function sameTags(a: SharpnessTags, b: SharpnessTags): boolean {
  return sameNumbers(a.vertices, b.vertices) && sameNumbers(a.sharpness, b.sharpness);
}

export function sameNumbers(a: ArrayLike<number>, b: ArrayLike<number>): boolean {
  if (a === b) return true;
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}
