import { type Cage, vertexCountOf, withPositions } from '../../mesh/cage';
import { Minimizer } from '../../numerics/minimizer';
import { plusSquares } from '../../numerics/normal-equations';
import { dotProduct, SparseBuilder, type SparseMatrix, times, transpose } from '../../numerics/sparse';
import type { Task } from '../../numerics/task';
import {
  add,
  diagonalOf,
  distance,
  dot,
  pointAt,
  type Points,
  scale,
  unit,
  type Vector,
  ZERO,
} from '../../numerics/vector';
import { type Bend, bendAt, limitFinder, type Surroundings, surroundingsOf } from './curvatures';
import { expectedLengthsOf } from './edge-lengths';
import { creaseVerticesOf, fairPoints, networkOperatorOf, restoreCurves } from './fairing';

export type LoftEnergy = 'geometric' | 'parametric';

const MOST_ROUNDS = 8;
const MOST_FACTORINGS = 4;
const EVENING_PASSES = 6;
/** A round that leaves more than this share of the energy is the last. */
const SETTLED = 0.97;
/** What curvature itself costs, by the diagonal. It decides where the curves do not: a lone circle gets a flat disc. */
const FLATNESS = 1;

/** A weighted difference between the curvatures at two places. The second is -1 for the curvature itself. */
type Term = readonly [first: number, second: number, weight: number];

/**
 * Moves the points of a faired `lofted` cage along their normals until its mean curvature varies least, and keeps its
 * curves. Least bending sags between the curves; this makes circles into spheres and cylinders. The steps are those of
 * Gauss and Newton. They keep the first derivatives, and take a limit point to move with its vertex, so that one sparse
 * factoring serves them all. The result is stale if those derivatives stopped serving.
 *
 * @param networkPoints as for `fairPoints`
 */
function roundedPoints(cage: Cage, networkPoints: Points, task: Task): { positions: Points; isStale: boolean } {
  const count = vertexCountOf(cage);
  const isFree = creaseVerticesOf(cage).map((isOnCrease) => 1 - isOnCrease);
  const inner = [...isFree.keys()].filter((vertex) => isFree[vertex]).map((vertex) => surroundingsOf(cage, vertex));
  const limitsOf = limitFinder(cage, inner, networkPoints);
  const limits = limitsOf(cage.positions);
  const places: Surroundings[] = [];
  let bends: Bend[] = [];
  for (const place of inner) {
    task.step('Rounding', 0);
    const bend = bendAt(limits, place);
    if (bend) bends[places.push(place) - 1] = bend;
    else isFree[place.vertex] = 0;
  }
  if (places.length === 0) return { positions: cage.positions, isStale: false };
  const terms = termsOf(cage, places, bends);
  const residualsOf = (own: readonly Bend[]): Float64Array =>
    Float64Array.from(terms, ([a, b, weight]) => weight * (own[a].curvature - (b < 0 ? 0 : own[b].curvature)));
  const slopes = slopesOf(terms, places, bends, count);
  const operator = networkOperatorOf(cage);
  const minimizer = new Minimizer(plusSquares(undefined, slopes, 1), operator, isFree, task);
  const transposed = transpose(slopes);

  let { positions } = cage;
  let residuals = residualsOf(bends);
  let isStale = false;
  for (let round = 0; round < MOST_ROUNDS && !isStale; round++) {
    const energy = dotProduct(residuals, residuals);
    const drops = minimizer.solve(
      new Float64Array(count),
      new Float64Array(operator.rowCount),
      times(transposed, residuals),
    );
    const directions = directionsOf(places, bends, count);
    for (let share = 1; share > 0.2; share /= 2) {
      task.step('Rounding', round / MOST_ROUNDS);
      const moved = positions.slice();
      places.forEach(({ vertex }, k) =>
        moved.set(add(pointAt(moved, vertex), scale(directions[k], -share * drops[vertex])), 3 * vertex),
      );
      restoreCurves(cage, moved, networkPoints);
      const reached = limitsOf(moved);
      const next = places.map((place) => bendAt(reached, place));
      if (!next.every((bend) => bend !== undefined)) continue;
      const left = residualsOf(next);
      if (!(dotProduct(left, left) < energy)) continue;
      [positions, bends, residuals, isStale] = [moved, next, left, share < 1];
      break;
    }
    if (dotProduct(residuals, residuals) < SETTLED * energy) continue;
    // An early halt is no minimum: the surface has moved too far from where the derivatives were taken.
    return { positions, isStale: round === 1 };
  }
  return { positions, isStale };
}

/** The normals, evened out. Those of a groove cross each other, so following them out of it would fold the surface. */
function directionsOf(places: readonly Surroundings[], bends: readonly Bend[], count: number): Vector[] {
  let facings = new Float64Array(3 * count);
  places.forEach(({ vertex }, k) => facings.set(scale(bends[k].normal, bends[k].area), 3 * vertex));
  for (let pass = 0; pass < EVENING_PASSES; pass++) {
    const before = facings;
    facings = before.slice();
    for (const { vertex, all } of places) {
      for (const other of all)
        for (let axis = 0; axis < 3; axis++) facings[3 * vertex + axis] += before[3 * other + axis];
    }
  }
  // On a thin body the far side can outweigh the near one.
  return places.map(({ vertex }, k) => {
    const direction = unit(pointAt(facings, vertex)) ?? ZERO;
    return dot(direction, bends[k].normal) > 0.5 ? direction : bends[k].normal;
  });
}

/** Their squares sum to the integral of the squared gradient of the curvature, and a little of its square. */
function termsOf({ positions }: Cage, places: readonly Surroundings[], bends: readonly Bend[]): Term[] {
  const placeOf = new Map(places.map(({ vertex }, k) => [vertex, k]));
  const size = diagonalOf(positions);
  return places.flatMap(({ vertex, ring }, own) => {
    const terms: Term[] = [[own, -1, (FLATNESS * Math.sqrt(bends[own].area)) / size]];
    for (const neighbour of ring) {
      const other = placeOf.get(neighbour) ?? -1;
      if (other < own) continue;
      const span = distance(pointAt(positions, vertex), pointAt(positions, neighbour));
      terms.push([own, other, Math.sqrt((bends[own].area + bends[other].area) / 2) / span]);
    }
    return terms;
  });
}

/** How each term changes as the vertices rise along their normals. */
function slopesOf(
  terms: readonly Term[],
  places: readonly Surroundings[],
  bends: readonly Bend[],
  count: number,
): SparseMatrix {
  const rows = new SparseBuilder(count);
  const addCurvature = (place: number, factor: number): void =>
    bends[place].weights.forEach((weight, k) => {
      rows.add(places[place].all[k], factor * weight);
      rows.add(places[place].vertex, -factor * weight);
    });
  for (const [first, second, weight] of terms) {
    addCurvature(first, weight);
    if (second >= 0) addCurvature(second, -weight);
    rows.endRow();
  }
  return rows.build();
}

/** The cage with its points faired by the chosen energy; see `fairPoints`. */
export function faired(cage: Cage, networkPoints: Points, energy: LoftEnergy, task: Task): Cage {
  if (energy === 'parametric') return withPositions(cage, fairPoints(cage, networkPoints, task));
  // With all edges equal, a narrow loop would sink into a groove that is too deep to round.
  let fair = withPositions(cage, fairPoints(cage, networkPoints, task, expectedLengthsOf(cage)));
  for (let factoring = 0; factoring < MOST_FACTORINGS; factoring++) {
    const { positions, isStale } = roundedPoints(fair, networkPoints, task);
    fair = withPositions(cage, positions);
    if (!isStale) break;
  }
  return fair;
}
