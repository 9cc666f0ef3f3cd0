import { gatherPoints, type Points, type Vector, weightedSum } from '../numerics/vector';
import type { Jet } from '../surface/surface';
import { binomial } from './bernstein';
import {
  BernsteinTerms,
  coordinateJets,
  coordinatesAt,
  cornersOfIndex,
  domainCorner,
  JET,
  type MultiIndex,
  multiIndices,
  multinomial,
  type PlanePoint,
  rankOf,
} from './s-patch-basis';

/**
 * A Bézier patch with any number of sides (Loop 1992, chapter 4), over a regular polygon. With three sides it is a Bézier
 * triangle, and with four a tensor product. The depth, which is its degree along the sides, is at least 1.
 */
export interface SPatch {
  readonly sides: number;
  readonly depth: number;
  /** In the order of `multiIndices`. */
  readonly points: Points;
}

const netTerms = new Map<string, BernsteinTerms>();

/** The point at (x, y) of the domain, with the derivatives by x as u and by y as v. */
export function evaluateSPatch({ sides, depth, points }: SPatch, [x, y]: PlanePoint): Jet<Vector> {
  const key = `${sides} ${depth}`;
  let terms = netTerms.get(key);
  if (!terms) netTerms.set(key, (terms = new BernsteinTerms(sides, multiIndices(sides, depth))));
  return sumOfJets(terms.at(coordinateJets(sides, [x, 1, 0, 0, 0, 0], [y, 0, 1, 0, 0, 0])), points);
}

/** The sum of some points, each weighted by a flat jet. */
export function sumOfJets(jets: Float64Array, points: Points): Jet<Vector> {
  const entry = (k: number): Vector => {
    let x = 0;
    let y = 0;
    let z = 0;
    for (let at = k, point = 0; point < points.length; at += JET, point += 3) {
      x += jets[at] * points[point];
      y += jets[at] * points[point + 1];
      z += jets[at] * points[point + 2];
    }
    return [x, y, z];
  };
  return { position: entry(0), du: entry(1), dv: entry(2), duu: entry(3), duv: entry(4), dvv: entry(5) };
}

/**
 * De Casteljau's algorithm with a point of the domain for each round: a round replaces every panel by its weighted sum.
 * With the same point throughout, this is the patch there.
 */
export function blossomOf({ sides, depth, points }: SPatch, at: readonly PlanePoint[]): Vector {
  let net = points;
  at.forEach((point, round) => {
    const weights = coordinatesAt(sides, point);
    const panelOf = (index: MultiIndex): number[] => index.map((count, j) => rankOf(index.with(j, count + 1)));
    net = netOf(sides, depth - round - 1, (index) => weightedSum(net, panelOf(index), weights)).points;
  });
  return [net[0], net[1], net[2]];
}

function netOf(sides: number, depth: number, pointAt: (index: MultiIndex) => Vector): SPatch {
  return { sides, depth, points: Float64Array.from(multiIndices(sides, depth).flatMap(pointAt)) };
}

/** A polynomial of the given degree, from its blossom. */
export function sPatchOfBlossom(sides: number, depth: number, blossom: (at: PlanePoint[]) => Vector): SPatch {
  return netOf(sides, depth, (index) => blossom(cornersOfIndex(index).map((corner) => domainCorner(sides, corner))));
}

/** A point of an elevated net, as weights on the points of the net of a lower depth. */
export function elevationOf(index: MultiIndex, lower: number): { ranks: number[]; weights: number[] } {
  const used = index.flatMap((count, corner) => (count > 0 ? [corner] : []));
  const depth = used.reduce((sum, corner) => sum + index[corner], 0);
  const ranks: number[] = [];
  const weights: number[] = [];
  const part = new Array<number>(index.length).fill(0);
  const choose = (k: number, left: number, ways: number): void => {
    if (k === used.length) return void (left === 0 && ranks.push(rankOf(part)) && weights.push(ways));
    for (let count = 0; count <= Math.min(left, index[used[k]]); count++) {
      part[used[k]] = count;
      choose(k + 1, left - count, ways * binomial(index[used[k]], count));
    }
  };
  choose(0, lower, 1 / binomial(depth, lower));
  return { ranks, weights };
}

/** The same surface at a greater depth. */
export function elevate(patch: SPatch, depth: number): SPatch {
  return netOf(patch.sides, depth, (index) => {
    const { ranks, weights } = elevationOf(index, patch.depth);
    return weightedSum(patch.points, ranks, weights);
  });
}

/** The place in a tensor product's grid, row by row, that a point of a four-sided net belongs to. */
export function tensorPlace([first, second, third, fourth]: MultiIndex): number {
  return (third + fourth) * (first + second + third + fourth + 1) + second + third;
}

/** The Bézier points of a four-sided patch, row by row. A row runs along side 0, and the last one along side 2. */
export function toTensorProduct({ depth, points }: SPatch): Points {
  const grid = new Float64Array(3 * (depth + 1) ** 2);
  multiIndices(4, depth).forEach((index, rank) => {
    const weight = multinomial(index) / (binomial(depth, index[1] + index[2]) * binomial(depth, index[2] + index[3]));
    for (let axis = 0; axis < 3; axis++) grid[3 * tensorPlace(index) + axis] += weight * points[3 * rank + axis];
  });
  return grid;
}

export function fromTensorProduct(grid: Points, depth: number): SPatch {
  return { sides: 4, depth, points: gatherPoints(grid, multiIndices(4, depth).map(tensorPlace)) };
}
