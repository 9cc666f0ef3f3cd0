import type { Points } from '../../numerics/vector';
import { binomial } from '../../splines/bernstein';
import type { BezierGrid } from '../../splines/bezier-grid';
import { coordinatesAt, cornersOfIndex, multinomial } from '../../splines/s-patch-basis';
import { type PatchForm, quadOfPatch } from './form';
import { SIDE_POINTS } from './sides';

const known = new WeakMap<PatchForm, Float64Array[]>();

/**
 * A whole quad, or the part of a triangle at one corner, as a tensor product. That is much quicker to evaluate, and it has
 * a hull over any cell. The form must be polynomial.
 */
export function gridOf(form: PatchForm, rim: Points, corner: number): BezierGrid {
  let rows = known.get(form);
  if (!rows) known.set(form, (rows = gridWeights(form)));
  const points = new Float64Array(3 * rows.length);
  rows.forEach((row, place) => {
    for (let k = 0; k < row.length; k++) {
      const at = 3 * ((k + SIDE_POINTS * corner) % row.length);
      for (let axis = 0; axis < 3; axis++) points[3 * place + axis] += row[k] * rim[at + axis];
    }
  });
  return { degree: form.depth, points };
}

/** Each Bézier point as weights on the rim. With three or four sides the coordinates are bilinear, so terms multiply out. */
function gridWeights({ sides, depth, terms, stencils, points }: PatchForm): Float64Array[] {
  const size = depth + 1;
  const atCorners = quadOfPatch(sides, 0).map((point) => coordinatesAt(sides, point));
  const grids = terms.indices.map((index) => {
    const corners = cornersOfIndex(index);
    let grid = new Float64Array(size * size).fill(multinomial(index), 0, 1);
    for (let k = 0; k < depth; k++) {
      // A term of a lower depth is elevated by factors of 1.
      const [a, b, c, d] = atCorners.map((coordinates) => coordinates[corners[k]] ?? 1);
      const last = grid;
      const entry = (at: number): number => (at < 0 ? 0 : last[at]);
      grid = last.map((own, at) => a * own + b * entry(at - 1) + c * entry(at - size - 1) + d * entry(at - size));
    }
    return grid;
  });
  return Array.from({ length: size * size }, (_, at) => {
    const binomials = binomial(depth, at % size) * binomial(depth, Math.floor(at / size));
    return stencils.pullBack(
      points,
      grids.map((grid) => grid[at] / binomials),
    );
  });
}
