import type { Cage } from '../../mesh/cage';
import { cachedByTopology } from '../../mesh/topology';
import { loftedNetworkOf } from './network';
import { jointRow, type Row, rowOfPoint, type Station, stepNetwork, sumOfRows } from './network-step';

/** After two steps no joints share a rule and each has a quadric, so that every curve is a uniform spline. */
const SPANS_PER_EDGE = 4;

/** For each curve and each of its spans, the four B-spline points as rows over the network's points. */
const spansOf = cachedByTopology((cage): Row[][][] => {
  const first = stepNetwork(loftedNetworkOf(cage).stations);
  const second = stepNetwork(first.stations);
  const through = ({ indices, weights }: Row, rows: ReadonlyMap<number, Row>): Row =>
    sumOfRows(
      indices.map((point) => rows.get(point) as Row),
      weights,
    );
  const rows = new Map([...second.rows].map(([point, row]) => [point, through(row, first.rows)]));

  /** The B-spline point at one end of a span, or the next beyond it, as the curve towards `other` has them. */
  const controlAt = (end: number, other: number, isBeyond: boolean): Row => {
    const station = second.stations.get(end) as Station;
    if (station.rule) return isBeyond ? jointRow(end, station, other, -1, 1) : jointRow(end, station, other, 0, -1 / 2);
    if (!isBeyond) return rowOfPoint(end);
    const next = station.neighbours[0] + station.neighbours[1] - other;
    return controlAt(next, end, false);
  };
  return (cage.curves ?? []).map(({ vertices, closed }) => {
    const path = [first, second].reduce(
      (points, step) => points.flatMap((point, k) => (k > 0 ? [step.between(points[k - 1], point), point] : point)),
      closed ? [...vertices, vertices[0]] : vertices,
    );
    return path.slice(1).map((to, k) => {
      const from = path[k];
      const controls = [
        controlAt(from, to, true),
        controlAt(from, to, false),
        controlAt(to, from, false),
        controlAt(to, from, true),
      ];
      return controls.map((row) => through(row, rows));
    });
  });
});

/**
 * A point of the limit of one of a usable cage's curves, as weights on the network's points; see `LoftedNetwork`.
 * @param t runs from 0 to the number of edges in the path
 */
export function curveWeightsAt(cage: Cage, curve: number, t: number): Row {
  const spans = spansOf(cage)[curve];
  const span = Math.min(Math.max(Math.floor(SPANS_PER_EDGE * t), 0), spans.length - 1);
  const s = SPANS_PER_EDGE * t - span;
  const inner = (x: number): number => 2 / 3 - x * x * (1 - x / 2);
  return sumOfRows(spans[span], [(1 - s) ** 3 / 6, inner(s), inner(1 - s), s ** 3 / 6]);
}
