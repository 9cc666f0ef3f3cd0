import { type Cage, vertexLabel } from '../../mesh/cage';
import { isSquare } from '../../mesh/schemes/s-patch-fans';
import { resolveTags } from '../../mesh/tags';
import { nextCorner } from '../../mesh/topology';
import type { Fault } from '../../mesh/validate';
import type { Task } from '../../numerics/task';
import { cross, dot, type Points, type Vector, weightedSum } from '../../numerics/vector';
import { binomial } from '../../splines/bernstein';
import { planOf } from './plan';
import { SIDE, SIDE_POINTS, writeRim } from './sides';

const bernstein = (degree: number, k: number, t: number): number =>
  k < 0 || k > degree ? 0 : binomial(degree, k) * t ** k * (1 - t) ** (degree - k);

/** The weights of a side's points in its two derivatives, up to a factor: at its ends, and then at places between. */
const SAMPLES = [0, 1, 1 / 4, 1 / 2, 3 / 4].map((t) => ({
  along: Float64Array.from({ length: 6 }, (_, k) => bernstein(4, k - 1, t) - bernstein(4, k, t)),
  across: Float64Array.from({ length: 7 }, (_, k) => bernstein(6, k, t)),
}));

/**
 * A warning for the first edge along which the normal turns against those at both its ends. The joins dictate the inner
 * points of an edge's curve, and between vertices of valence 3 these may pass each other, so that the curve loops.
 */
export function overturnedEdges(cage: Cage, task: Task): Fault[] {
  const plan = planOf(cage);
  const { fans, topology } = plan;
  const { hidden } = resolveTags(cage);
  const { stencils, faces } = plan.allCorners(task);
  const points = stencils.apply(cage.positions);
  // Any other curve is a cubic B-spline, which turns only as the cage does.
  const isDictated = (corner: number): boolean =>
    !plan.isCut(corner) && !(isSquare(fans[corner]) && isSquare(fans[nextCorner(topology, corner)]));

  const overturned: number[] = [];
  faces.forEach((cornerPoints, face) => {
    if (face % 256 === 0) task.step('Looking for folds', face / faces.length);
    const corners = plan.cornersOf(face);
    if (hidden[face] || !corners.some(isDictated)) return;
    const rim = new Float64Array(3 * SIDE_POINTS * corners.length);
    writeRim(plan.sidesOfFace(face), points, cornerPoints, rim);
    overturned.push(...corners.filter((corner, side) => isDictated(corner) && turnsOver(rim, side, corners.length)));
  });

  const others = new Set(overturned.map((corner) => topology.cornerEdge[corner])).size - 1;
  return overturned.slice(0, 1).map((corner) => {
    const [from, to] = [corner, nextCorner(topology, corner)].map((end) => vertexLabel(cage, cage.faceVertices[end]));
    return {
      severity: 'warning',
      code: 'folded-patch',
      element: { kind: 'face', index: topology.cornerFace[corner] },
      message:
        `Under s_patch the surface turns over along the edge from ${from} to ${to}${others > 0 ? ` and ${others} more` : ''}. ` +
        'Subdivide the cage once, or change the handles there.',
    };
  });
}

function turnsOver(rim: Points, side: number, sides: number): boolean {
  const run = (first: number, count: number): Int32Array =>
    new Int32Array(count).map((_, k) => SIDE_POINTS * side + first + k);
  const curve = run(SIDE.curve, 6).fill(SIDE_POINTS * ((side + 1) % sides) + SIDE.curve, 5);
  const field = run(SIDE.cross, 7);
  const [start, end, ...between] = SAMPLES.map(({ along, across }): Vector =>
    cross(weightedSum(rim, curve, along), weightedSum(rim, field, across)),
  );
  return between.some((normal) => dot(normal, start) < 0 && dot(normal, end) < 0);
}
