import { InputError } from '../../numerics/input-error';
import { distance, pointAt, type Vector } from '../../numerics/vector';
import { pointOnCurve } from '../curve';
import type { LoopSide, Network } from '../network';
import { breaksOf, spanAt } from '../path';
import { breaksBetween } from '../sampling';

/** A network before its loops are known. */
export type CurveGraph = Omit<Network, 'loops' | 'options'>;

/** A side as one number: twice its edge, plus 1 if it is reversed. `dart ^ 1` runs the other way. */
export function dartOf({ edge, reversed }: LoopSide): number {
  return 2 * edge + Number(reversed);
}

export function sideOf(dart: number): LoopSide {
  return { edge: dart >> 1, reversed: dart % 2 === 1 };
}

export function reversedLoop(darts: readonly number[]): number[] {
  return darts.map((dart) => dart ^ 1).reverse();
}

export function tailOf({ edges }: CurveGraph, dart: number): number {
  return dart % 2 ? edges[dart >> 1].end : edges[dart >> 1].start;
}

/** The darts that leave each junction. */
export function spokesOf(graph: CurveGraph): number[][] {
  const spokes = Array.from({ length: graph.junctions.length / 3 }, (): number[] => []);
  for (let dart = 0; dart < 2 * graph.edges.length; dart++) spokes[tailOf(graph, dart)]?.push(dart);
  return spokes;
}

/** An edge by shares of its length. */
export interface Measure {
  readonly length: number;
  parameterAt(share: number): number;
  pointAt(share: number): Vector;
}

export function measureEdge({ curves, edges }: CurveGraph, edge: number): Measure {
  const { curve: index, from, to } = edges[edge];
  const curve = curves[index];
  const stops = [from, ...breaksBetween(curve, from, to), to];
  const steps = Math.ceil(48 / (stops.length - 1));
  const parameters = [from];
  for (let i = 1; i < stops.length; i++) {
    for (let k = 1; k <= steps; k++) parameters.push(stops[i - 1] + ((stops[i] - stops[i - 1]) * k) / steps);
  }
  const points = parameters.map((t) => pointOnCurve(curve, t));
  const chords = points.slice(1).map((point, i) => distance(point, points[i]));
  const shares = breaksOf(chords);
  const parameterAt = (share: number): number => {
    const i = spanAt(shares, share);
    const within = (share - shares[i]) / (shares[i + 1] - shares[i]) || 0;
    return share >= 1 ? to : parameters[i] + within * (parameters[i + 1] - parameters[i]);
  };
  return {
    length: chords.reduce((sum, chord) => sum + chord, 0),
    parameterAt,
    pointAt: (share) => pointOnCurve(curve, parameterAt(share)),
  };
}

/** The point a share of the way along a dart. */
export function pointAlong(measures: readonly Measure[], dart: number, share: number): Vector {
  return measures[dart >> 1].pointAt(dart % 2 ? 1 - share : share);
}

export function numberText(value: number): string {
  return String(Number(value.toPrecision(2)));
}

/** A point for a message, without the digits that lie below `tolerance`. */
export function placeText(point: Vector, tolerance: number): string {
  const digits = Math.min(Math.max(Math.ceil(-Math.log10(tolerance)), 0), 6);
  return `(${point.map((value) => Number(value.toFixed(digits)) + 0).join(', ')})`;
}

export function junctionText({ junctions, tolerance }: CurveGraph, junction: number): string {
  return placeText(pointAt(junctions, junction), tolerance);
}

/** As in "curve 'keel' between (0, 0, 0) and (1, 0, 0)". */
export function edgeText(graph: CurveGraph, edge: number): string {
  const { curve, from, to, start, end } = graph.edges[edge];
  if (to - from > 1 - 1e-9) return graph.labels[curve];
  return `${graph.labels[curve]} between ${junctionText(graph, start)} and ${junctionText(graph, end)}`;
}

export function sentence(text: string): string {
  return text[0].toUpperCase() + text.slice(1);
}

export function curveError(code: string, curve: number, message: string): InputError {
  return new InputError(code, sentence(message), { kind: 'curve', index: curve });
}
