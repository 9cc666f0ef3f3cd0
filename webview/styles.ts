// How each kind of line and mark looks, for the view and the legend alike. Colours are in viewer.css.
import { Color, LinearSRGBColorSpace } from 'three';
import { type LineKind, type MarkKind, type ShapeFacts, VALENCE_MARKS } from '../src/scene/scene';
import type { Layers } from './host';

export type CurveKind = 'curve' | 'sharpCurve';

/** In pixels. */
export const LINE_STYLES: Record<
  LineKind | CurveKind,
  { width: number; dashes?: readonly [dash: number, gap: number] }
> = {
  curve: { width: 3 },
  sharpCurve: { width: 3 },
  sharp: { width: 3 },
  semiSharp: { width: 2.5, dashes: [8, 4] },
  boundary: { width: 1.5 },
  nonManifold: { width: 4.5, dashes: [3, 3] },
};

/** A regular polygon with a corner at the top, turned clockwise by `turn` of a full turn. */
export interface MarkerStyle {
  readonly sides: number;
  readonly turn: number;
  /** From the centre to a corner, in pixels, where marks have room. */
  readonly radius: number;
}

/** Creases have lines instead. A corner is the largest, to show from behind the valence mark of its vertex. */
export const MARKER_STYLES: Partial<Record<MarkKind, MarkerStyle>> = {
  corner: { sides: 4, turn: 1 / 8, radius: 12 },
  tip: { sides: 5, turn: 0, radius: 12 },
  highValence: { sides: 24, turn: 0, radius: 6 },
  lowValence: { sides: 3, turn: 0, radius: 9 },
  boundaryValence: { sides: 4, turn: 0, radius: 7.5 },
};

export function isShown(kind: MarkKind | LineKind | CurveKind | 'junction' | 'curvePoint', layers: Layers): boolean {
  if (kind === 'curve' || kind === 'sharpCurve' || kind === 'junction' || kind === 'curvePoint') return true;
  return VALENCE_MARKS.includes(kind as MarkKind) ? layers.valences : layers.creases;
}

/** The curves on a surface go with its creases, so that they can be taken off to judge it. */
export function showsCurves({ faceCount }: ShapeFacts, layers: Layers): boolean {
  return faceCount === 0 || layers.creases;
}

const SURFACE_COLOURS = 4;

/** The name of the colour of the shape with this rank. */
export function surfaceColourOf(rank: number): string {
  return `surface-${rank % SURFACE_COLOURS}`;
}

/** The value of `--cage-NAME` in the current theme, as it is to reach the screen: the view converts no colours. */
export function themeColour(name: string): Color {
  const style = getComputedStyle(document.body).getPropertyValue(`--cage-${name}`).trim();
  return new Color().setStyle(style, LinearSRGBColorSpace);
}

export function onThemeChange(listener: () => void): void {
  new MutationObserver(listener).observe(document.body, { attributeFilter: ['class'] });
}
