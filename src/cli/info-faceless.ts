import { curvesOf, extentOf, sizeOf } from '../formats/shape';
import type { PointCloud } from '../mesh/point-cloud';
import { type Bounds, boundsOf, diagonalOf, distance, pointAt } from '../numerics/vector';
import { type Curve, curveSchemeText } from '../splines/curve';
import type { Network } from '../splines/network';
import { sampleCurve } from '../splines/sampling';

/** What `cage info` says of a shape without faces. */
export type FacelessSummary = { bounds: Bounds } & (
  | { kind: 'points'; points: number }
  | (Pick<Curve, 'kind' | 'scheme' | 'schemeOptions' | 'closed' | 'sharp'> & { points: number; length: number })
  | { kind: 'network'; curves: number; sharpCurves: number; junctions: number; loops: number; length: number }
);

export function summarizeFaceless(shape: PointCloud | Curve | Network): FacelessSummary {
  const bounds = boundsOf(extentOf(shape));
  if (shape.kind === 'points') return { kind: shape.kind, points: sizeOf(shape), bounds };
  const length = curvesOf(shape).reduce((sum, curve) => sum + lengthOf(curve), 0);
  if (shape.kind === 'curve') {
    const { kind, scheme, schemeOptions, closed, sharp } = shape;
    return { kind, scheme, schemeOptions, closed, sharp, points: sizeOf(shape), length, bounds };
  }
  const { kind, curves, junctions, loops } = shape;
  const sharpCurves = curves.filter(({ sharp }) => sharp).length;
  return {
    kind,
    curves: curves.length,
    sharpCurves,
    junctions: junctions.length / 3,
    loops: loops.length,
    length,
    bounds,
  };
}

export function facelessRows(summary: FacelessSummary): [string, string][] {
  if (summary.kind === 'points') return [['points', String(summary.points)]];
  const length: [string, string] = ['length', String(Number(summary.length.toPrecision(6)))];
  if (summary.kind === 'curve') {
    const { closed, sharp, points } = summary;
    return [
      ['curve', `${curveSchemeText(summary, 8)}, ${closed ? 'closed' : 'open'}${sharp ? ', sharp' : ''}`],
      ['points', String(points)],
      length,
    ];
  }
  return [
    ['curves', `${summary.curves} (${summary.sharpCurves} sharp)`],
    ['junctions', String(summary.junctions)],
    ['loops', String(summary.loops)],
    length,
  ];
}

/** Of a polyline fine enough for six digits. */
function lengthOf(curve: Curve): number {
  const { points } = sampleCurve(curve, 1e-7 * diagonalOf(curve.positions));
  let length = 0;
  for (let i = 1; 3 * i < points.length; i++) length += distance(pointAt(points, i - 1), pointAt(points, i));
  return length;
}
