import type { Deviation } from '../analysis/deviation';
import type { Measures } from '../analysis/mass';
import { TIP_KINDS } from '../mesh/cage';
import type { Bounds, Vector } from '../numerics/vector';

export const LINE_KINDS = ['sharp', 'semiSharp', 'boundary', 'nonManifold'] as const;
export type LineKind = (typeof LINE_KINDS)[number];

/** What a mark stands for, from the most to the least deserving of a label. `markKinds` holds indices into this. */
export const MARK_KINDS = [
  'corner',
  'tip',
  'highValence',
  'lowValence',
  'boundaryValence',
  'semiSharp',
  'sharp',
] as const;
export type MarkKind = (typeof MARK_KINDS)[number];

export const VALENCE_MARKS: readonly MarkKind[] = ['highValence', 'lowValence', 'boundaryValence'];

/** Normals travel as 16-bit integers, with this standing for 1. */
export const NORMAL_SCALE = 32767;

/** Two points for each segment: on the limit surface (`Curves`) and on the cage (`Edges`). */
export type LineBuffers = Readonly<Record<`${LineKind}Curves` | `${LineKind}Edges`, Float32Array>>;

export interface MarkBuffers {
  readonly markKinds: Uint8Array;
  /** A valence, a sharpness, or an index into `TIP_KINDS`. */
  readonly markValues: Float32Array;
  readonly markPoints: Float32Array;
  readonly markCagePoints: Float32Array;
  /** The length of the cage's edges near each mark, by which the viewer shrinks marks where they crowd. */
  readonly markSpacings: Float32Array;
}

/** Each is empty unless it was asked for. */
export interface ExtraBuffers {
  /** One for each vertex, or for each end of a curve's segment. */
  readonly fieldValues: Float32Array;
  /** A pair for each vertex. Empty too for a shape without UVs. */
  readonly uvs: Float32Array;
  /** Pairs of indices into `positions`. */
  readonly wireEdges: Uint32Array;
  readonly borderEdges: Uint32Array;
}

/** Empty but for a curve or a network. */
export interface CurveBuffers {
  /** Two points for each segment. */
  readonly curveSegments: Float32Array;
  /** 1 for each segment of a sharp curve. */
  readonly sharpSegments: Uint8Array;
  readonly junctionPoints: Float32Array;
}

export function noCurves(): CurveBuffers {
  return { curveSegments: new Float32Array(0), sharpSegments: new Uint8Array(0), junctionPoints: new Float32Array(0) };
}

/** All that is drawn of one shape, ready for the GPU. Points are relative to the shape's origin. */
export interface ShapeBuffers extends LineBuffers, MarkBuffers, ExtraBuffers, CurveBuffers {
  readonly positions: Float32Array;
  readonly normals: Int16Array;
  readonly indices: Uint16Array | Uint32Array;
  /** The triangles of face f of the cage are `faceTriangles[f] .. faceTriangles[f + 1]`, the last excluded. */
  readonly faceTriangles: Int32Array;
  readonly cagePoints: Float32Array;
  /** Pairs of indices into `cagePoints`. */
  readonly cageEdges: Uint32Array;
  /** As in `Cage`. */
  readonly cageFaceOffsets: Int32Array;
  readonly cageFaceVertices: Int32Array;
}

export type BufferName = keyof ShapeBuffers;

export interface ShapeFacts {
  readonly name: string;
  readonly scheme: string;
  readonly faceCount: number;
  /** Only for a cloud, whose points are `cagePoints`. */
  readonly pointCount?: number;
  /** Only for a curve or a network. */
  readonly curveCounts?: { readonly smooth: number; readonly sharp: number };
  /** Not zero for a shape so far out that 32-bit floats would blur it. */
  readonly origin: Vector;
  /** Of the cage, in the model's coordinates. It holds the surface. */
  readonly bounds: Bounds;
  readonly meanEdgeLength: number;
  /** True when the surface encloses a volume. */
  readonly closed: boolean;
  readonly hasUvs: boolean;
  /** Set for a polygon mesh, which unlike a modelled cage says nothing by its edges and valences. */
  readonly isMesh?: boolean;
  /** Set for a surface without second derivatives. It has no curvature, and its error and measures are estimates. */
  readonly isRough?: boolean;
  /** Of the exact surface. They come only when asked for, and after the surface itself. */
  readonly measures?: Measures;
}

export const FIELD_NAMES = ['mean', 'gaussian', 'deviation'] as const;
export type FieldName = (typeof FIELD_NAMES)[number];

export function isField(name: string | undefined): name is FieldName {
  return FIELD_NAMES.includes(name as FieldName);
}

/** What `fieldValues` hold, and the range up to `limit` that shows them well. */
export interface FieldScale {
  readonly name: FieldName;
  readonly title: string;
  readonly unit: string;
  readonly limit: number;
  /** True when the range starts at `-limit`, and not at 0. */
  readonly signed: boolean;
}

/** What is computed only while it is switched on. */
export interface Extras {
  readonly paint?: FieldName | 'checker';
  readonly wireframe?: boolean;
  readonly borders?: boolean;
  readonly measures?: boolean;
}

/** The shapes that the user has shown or hidden, against what the file says. */
export type Visibility = readonly (readonly [name: string, visible: boolean])[];

/** A shape that the file defines or shows. */
export interface ListedShape {
  readonly name: string;
  readonly shownByFile: boolean;
  /** Those that the file shows come first. It does not depend on what is visible, and picks the shape's colour. */
  readonly rank: number;
  /** What a fit measured. `target` names the listed shape that it was fitted to. */
  readonly fit?: Pick<Deviation, 'from' | 'max' | 'rms'> & { readonly target?: string };
}

/** What is drawn for a visible fit: itself, its target, or both. */
export const COMPARISONS = ['fit', 'both', 'target'] as const;
export type Comparison = (typeof COMPARISONS)[number];

export function isVisible({ name, shownByFile }: ListedShape, visibility: Visibility): boolean {
  return visibility.find(([other]) => other === name)?.[1] ?? shownByFile;
}

export const UP_AXES = ['z', 'y'] as const;
export type UpAxis = (typeof UP_AXES)[number];

/** How finely the user wants surfaces drawn. */
export type Detail =
  | { readonly mode: 'auto' }
  | { readonly mode: 'level'; readonly level: number }
  /** Without a tolerance, a thousandth of the bounding box's diagonal. */
  | { readonly mode: 'tolerance'; readonly tolerance?: number };

/** How finely surfaces are drawn. */
export type Resolution = { readonly level: number } | { readonly tolerance: number };

export interface SceneSummary {
  readonly resolution: Resolution;
  readonly triangleCount: number;
  /** A bound on the distance from the surface, when drawn to a tolerance. */
  readonly maxError?: number;
  /** True for the quick stand-in that a finer scene will follow. */
  readonly coarse: boolean;
  /** True when a scene with the measures will follow. */
  readonly measuring: boolean;
  readonly scale?: FieldScale;
  /** Why the scene is not as fine as was asked. */
  readonly refusal?: string;
}

export function labelOf(kind: MarkKind, value: number): string {
  if (kind === 'tip') return TIP_KINDS[value];
  if (VALENCE_MARKS.includes(kind)) return String(value);
  return `s ${value === Infinity ? '∞' : Number(value.toPrecision(3))}`;
}
