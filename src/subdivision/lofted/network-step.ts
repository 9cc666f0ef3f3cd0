import type { JointRule } from './joint-rule';

/** A weighted sum of points. An index may repeat. */
export interface Row {
  readonly indices: readonly number[];
  readonly weights: readonly number[];
}

/** A point of a network. Only a joint has a rule, whose rows and columns are its neighbours. */
export interface Station {
  readonly neighbours: readonly number[];
  readonly rule?: JointRule;
}

/** The stations by their numbers. It may leave out those that are no joints and whose own step is not asked for. */
export type Stations = (point: number) => Station | undefined;

export function sumOfRows(rows: readonly Row[], factors: readonly number[]): Row {
  const sums = new Map<number, number>();
  rows.forEach(({ indices, weights }, k) => {
    indices.forEach((index, i) => sums.set(index, (sums.get(index) ?? 0) + factors[k] * weights[i]));
  });
  return { indices: [...sums.keys()], weights: [...sums.values()] };
}

export function rowOfPoint(point: number): Row {
  return { indices: [point], weights: [1] };
}

/** The joint, plus so much of the linear and of the quadratic part of its offset to a neighbour. */
export function jointRow(joint: number, station: Station, towards: number, linear: number, quadratic: number): Row {
  const rule = station.rule as JointRule;
  const spoke = station.neighbours.indexOf(towards);
  const weights = rule.linear[spoke].map((weight, k) => linear * weight + quadratic * rule.quadratic[spoke][k]);
  return { indices: [joint, ...station.neighbours], weights: [weights.reduce((rest, w) => rest - w, 1), ...weights] };
}

function meanOf(rows: readonly Row[]): Row {
  return rows.length === 1 ? rows[0] : sumOfRows(rows, [1 / 2, 1 / 2]);
}

/** The new point between two neighbours. Where two joints have a rule for a point, it takes their mean. */
export function edgeRow(stations: Stations, a: number, b: number): Row {
  const rows = [a, b].flatMap((end) => {
    const station = stations(end);
    return station?.rule ? jointRow(end, station, a + b - end, 1 / 2, 1 / 4) : [];
  });
  return rows.length > 0 ? meanOf(rows) : { indices: [a, b], weights: [1 / 2, 1 / 2] };
}

/** Where a point moves to. */
export function vertexRow(stations: Stations, point: number): Row {
  const { neighbours, rule } = stations(point) as Station;
  if (rule) return rowOfPoint(point);
  const rows = neighbours.flatMap((near, k) => {
    const station = stations(near);
    if (!station?.rule) return [];
    // An eigenvector is 2 or 11/2 times as large at the second point, which brings an eighth of that along itself.
    const fromJoint = jointRow(near, station, point, 2 * (1 / 2 - 1 / 8), (11 / 2) * (1 / 4 - 1 / 8));
    return sumOfRows([fromJoint, rowOfPoint(neighbours[1 - k]), rowOfPoint(near)], [1, 1 / 8, -1 / 8]);
  });
  return rows.length > 0 ? meanOf(rows) : { indices: [point, ...neighbours], weights: [3 / 4, 1 / 8, 1 / 8] };
}

export interface NetworkStep {
  readonly stations: ReadonlyMap<number, Station>;
  /** Each new point from the old ones. These keep their numbers. */
  readonly rows: ReadonlyMap<number, Row>;
  /** The number of the new point between two old neighbours. */
  between(a: number, b: number): number;
}

/** One step of a network by itself, with no surface (Schaefer, Warren and Zorin 2004, section 4). */
export function stepNetwork(coarse: ReadonlyMap<number, Station>): NetworkStep {
  const lookUp: Stations = (point) => coarse.get(point);
  const stations = new Map<number, Station>();
  const rows = new Map<number, Row>();
  const between = (a: number, b: number): number =>
    (stations.get(a) as Station).neighbours[(coarse.get(a) as Station).neighbours.indexOf(b)];
  let next = [...coarse.keys()].reduce((most, point) => Math.max(most, point), 0) + 1;
  for (const [point, { neighbours, rule }] of coarse) {
    const middles = neighbours.map((far) => {
      if (stations.has(far)) return between(far, point);
      stations.set(next, { neighbours: [point, far] });
      rows.set(next, edgeRow(lookUp, point, far));
      return next++;
    });
    stations.set(point, { neighbours: middles, rule });
    rows.set(point, vertexRow(lookUp, point));
  }
  return { stations, rows, between };
}
