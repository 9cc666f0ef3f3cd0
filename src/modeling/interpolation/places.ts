import { type Cage, vertexLabel, verticesOfFace } from '../../mesh/cage';
import { addScaled } from '../../numerics/sparse';
import { patchesOf } from '../../subdivision/cage-patches';
import { limitSurfaceOf } from '../../subdivision/limit-surface';
import { descendantOffsets } from '../../subdivision/subdivide';
import { quarterAt } from '../../surface/cell';
import { type Domain, DOMAIN_CORNERS } from '../../surface/surface';

/** A parameter on a face. A face with a patch at each corner names the corner too; it is 0 by default. */
export interface FacePlace {
  readonly face: number;
  readonly corner?: number;
  readonly u: number;
  readonly v: number;
}

/** A point of a cage's limit surface. */
export type Place = { readonly vertex: number } | FacePlace;

/** A limit point and its derivatives as weights on `vertices`. */
export interface PlaceWeights {
  readonly vertices: ArrayLike<number>;
  readonly position: Float64Array;
  readonly du: Float64Array;
  readonly dv: Float64Array;
}

type Pair = readonly [number, number];

export function placeLabel(cage: Cage, place: Place): string {
  if ('vertex' in place) return `vertex ${vertexLabel(cage, place.vertex)}`;
  return `(${place.u}, ${place.v}) of face ${place.face}${place.corner ? `:${place.corner}` : ''}`;
}

/** The surface at a parameter of `cage`, as weights on `fine`, which is `cage` after some steps of subdivision. */
export function weightsAfterSteps(cage: Cage, place: FacePlace, fine: Cage, steps: number): PlaceWeights {
  const patches = patchesOf(cage);
  const { corner = 0 } = place;
  // This also refuses a place that the cage does not have.
  const coarse = limitSurfaceOf(cage).weightsAt(patches.patchOf(place.face, corner), place.u, place.v);
  if (steps === 0) return coarse;

  let face = descendantOffsets(cage, 1)[place.face];
  let at: Pair = [place.u, place.v];
  let axes: Pair[] = [
    [1, 0],
    [0, 1],
  ];
  for (let step = 0; step < steps; step++) {
    if (step > 0) face *= 4;
    if (step === 0 && verticesOfFace(cage, place.face).length !== DOMAIN_CORNERS[patches.domain].length) {
      face += corner;
      continue;
    }
    const quarter = quarterAt(patches.domain, ...at);
    const { origin, toChild } = childFrame(patches.domain, quarter);
    face += quarter;
    at = toChild([at[0] - origin[0], at[1] - origin[1]]);
    axes = axes.map(toChild);
  }
  const surface = limitSurfaceOf(fine);
  const [u, v] = at.map((value) => Math.min(1, Math.max(0, value)));
  const weights = surface.weightsAt(surface.patchOf(face), u, patches.domain === 'quad' ? v : Math.min(v, 1 - u));
  const [du, dv] = axes.map(([a, b]) => {
    const row = weights.du.map((weight) => a * weight);
    addScaled(row, weights.dv, b);
    return row;
  });
  return { ...weights, du, dv };
}

/** The corner of `fine` that a place is exactly on, if it is at a vertex of `cage`. */
export function cornerAfterSteps(cage: Cage, place: FacePlace, fine: Cage, steps: number): number | undefined {
  const patches = patchesOf(cage);
  const { domain, corner } = patches.patch(patches.patchOf(place.face, place.corner));
  const at = DOMAIN_CORNERS[domain].findIndex(([u, v]) => u === place.u && v === place.v);
  if (at < 0 || (corner !== undefined && at > 0)) return undefined;
  if (steps === 0) return cage.faceOffsets[place.face] + (corner ?? at);
  return fine.faceOffsets[(descendantOffsets(cage, 1)[place.face] + (corner ?? at)) * 4 ** (steps - 1)];
}

/** A child face starts at its parent's corner, and a middle triangle on its parent's first edge. */
function childFrame(domain: Domain, quarter: number): { origin: Pair; toChild: (offset: Pair) => Pair } {
  const corners = DOMAIN_CORNERS[domain];
  const middle = (a: number, b: number): Pair => {
    const [from, to] = [a, b].map((k) => corners.at(k % corners.length) as Pair);
    return [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
  };
  const [origin, next, previous] =
    quarter < corners.length
      ? [corners[quarter], middle(quarter, quarter + 1), middle(quarter, quarter - 1)]
      : [middle(0, 1), middle(1, 2), middle(2, 0)];
  const [[a, c], [b, d]] = [next, previous].map(([u, v]) => [u - origin[0], v - origin[1]]);
  const area = a * d - b * c;
  return { origin, toChild: ([u, v]) => [(d * u - b * v) / area, (a * v - c * u) / area] };
}
