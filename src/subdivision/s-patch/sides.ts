import { joinFactors, type SideShape } from '../../mesh/schemes/s-patch-fans';
import type { Points } from '../../numerics/vector';
import { derivativeOf, mixRows, productOf, type Row, unitRows, withDegree } from '../../splines/bernstein';
import { CORNER, CORNER_POINTS } from './corner-points';

/**
 * All that a patch depends on is its rim. For each side that is the cage's vertex at its start, the Bézier points of its
 * quintic curve but the last, and the seven of the derivative across it.
 */
export const SIDE = { vertex: 0, curve: 1, cross: 6 } as const;
export const SIDE_POINTS = 13;

/** The points of a side as weights on those of its first corner and then of its second. */
export type SideRows = readonly Row[];

/** Loop 1992, sections 5.4 and 5.5.1. */
export function sideRows(shape: SideShape): SideRows {
  const inputs = unitRows(2 * CORNER_POINTS);
  const halfOf = (at: number, angle: number, own: 'ahead' | 'behind'): { curve: Row[]; field: Row[] } => {
    const places =
      own === 'ahead'
        ? [CORNER.surface, CORNER.ahead, CORNER.secondAhead, CORNER.behind, CORNER.key]
        : [CORNER.surface, CORNER.behind, CORNER.secondBehind, CORNER.ahead, CORNER.key];
    const mix = (...weights: number[]): Row =>
      mixRows(
        places.map((place) => inputs[at + place]),
        weights,
      );
    // The field is the direction at right angles to the edge, where the fan is a regular polygon.
    const [y, z] = [-1 / Math.tan(angle), 1 / Math.sin(angle)];
    const x = -y - z;
    return {
      curve: [mix(1), mix(0.4, 0.6), mix(0.1, 0.6, 0.3)],
      field: [mix(3 * x, 3 * y, 0, 3 * z), mix(x, 2 * x + y, 2 * y, z, 2 * z)],
    };
  };
  const [start, end] = [halfOf(0, shape.angles[1], 'ahead'), halfOf(CORNER_POINTS, shape.angles[2], 'behind')];
  const curve = [...start.curve, ...end.curve.reverse()];
  const { along, across } = joinFactors(shape);
  const sideways = withDegree(productOf(along, derivativeOf(curve)), 6);
  const inwards = productOf(across, [...start.field, ...end.field.reverse()]);
  return [inputs[CORNER.vertex], ...curve.slice(0, 5), ...inwards.map((row, k) => mixRows([row, sideways[k]], [1, 1]))];
}

/**
 * Writes the rim of a face to `rim`, relative to the point of its first vertex, so that derivatives keep their digits far
 * from the origin.
 *
 * @param corners which of `points` stand at the face's corners; see `CornerPoints.ofFace`
 */
export function writeRim(sides: readonly SideRows[], points: Points, corners: Int32Array, rim: Points): Points {
  const anchor = 3 * corners[CORNER.vertex];
  for (let side = 0, out = 0; side < sides.length; side++) {
    for (const row of sides[side]) {
      let x = 0;
      let y = 0;
      let z = 0;
      for (let k = 0; k < row.length; k++) {
        if (row[k] === 0) continue;
        const at = 3 * corners[(CORNER_POINTS * side + k) % corners.length];
        x += row[k] * (points[at] - points[anchor]);
        y += row[k] * (points[at + 1] - points[anchor + 1]);
        z += row[k] * (points[at + 2] - points[anchor + 2]);
      }
      rim[out++] = x;
      rim[out++] = y;
      rim[out++] = z;
    }
  }
  return rim;
}

/** Turns weights on a face's rim into weights on the points of its corners. */
export function pullBackRim(sides: readonly SideRows[], weights: Float64Array): Float64Array {
  const pulled = new Float64Array(CORNER_POINTS * sides.length);
  sides.forEach((rows, side) =>
    rows.forEach((row, point) => {
      const weight = weights[SIDE_POINTS * side + point];
      for (let k = 0; k < row.length; k++) pulled[(CORNER_POINTS * side + k) % pulled.length] += weight * row[k];
    }),
  );
  return pulled;
}
