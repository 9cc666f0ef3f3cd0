import type { Vector } from '../../numerics/vector';

/** Named as the parameter types of operations are. */
export const ELEMENT_KINDS = ['vertices', 'edges', 'faces'] as const;
export type ElementKind = (typeof ELEMENT_KINDS)[number];

/** Each selected element travels to the preview after every edit. */
export const MAX_SELECTED = 50_000;

/** A vertex or a face by its number, or an edge by the numbers of its ends. */
export type Item = readonly number[];

/** Elements of one kind in one shape, in the order in which they were chosen. */
export interface Selection {
  /** The name of a definition, or of something shown. */
  readonly shape: string;
  readonly kind: ElementKind;
  readonly items: readonly Item[];
  /** Set when the vertices are not those of a cage, but the shape's `curvePoints`. */
  readonly ofCurves?: boolean;
}

/** A way from one selection to another. */
export type Reselection =
  | { readonly how: 'replace' | 'toggle'; readonly selection: Selection }
  | { readonly how: 'convert'; readonly kind: ElementKind }
  | { readonly how: 'step'; readonly by: 1 | -1; readonly keep: boolean }
  | { readonly how: 'loop' | 'clear' };

/** What the preview shows of a selection. */
export interface SelectionFacts extends Selection {
  /** As in "edge a b". */
  readonly title: string;
  /** Changes when the numbers of the elements may have. */
  readonly census: string;
  /** The vertices of the elements. */
  readonly vertices: readonly number[];
  /** Where each of `vertices` is. The shape need not be drawn. */
  readonly points: readonly Vector[];
  /** The edges, or the sides of the faces, as indices into `vertices`. */
  readonly lines: readonly Item[];
  /** As it is written, or '' where the elements differ. Unset where it cannot be set. */
  readonly sharpness?: string;
  readonly movable: boolean;
  readonly bakeable: boolean;
  /** What an edit will do that the user may not expect, or why there can be none. */
  readonly note?: string;
}

/** The same for both directions of an edge. */
export function keyOf([first, second]: Item): string {
  return second === undefined ? `${first}` : `${Math.min(first, second)} ${Math.max(first, second)}`;
}

export function distinct(items: readonly Item[]): Item[] {
  return [...new Map(items.map((item) => [keyOf(item), item])).values()];
}
