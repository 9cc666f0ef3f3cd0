import { type Cage, vertexLabel } from '../../mesh/cage';
import type { Fault } from '../../mesh/validate';
import type { Task } from '../../numerics/task';
import { cross, length, pointAt, subtract } from '../../numerics/vector';
import { CORNER, CORNER_POINTS } from './corner-points';
import { planOf } from './plan';

/** Tangents that span less than this share of the square of their face's size have no plane. */
const LEAST_AREA = 1e-9;

/** A warning for the first vertex at which the normal vanishes, though the joins there rely on it. */
export function vanishingNormals(cage: Cage, task: Task): Fault[] {
  const plan = planOf(cage);
  const { fans, topology } = plan;
  const { stencils, faces } = plan.allCorners(task);
  const points = stencils.apply(cage.positions);
  const vertices = new Set<number>();
  fans.forEach((fan, corner) => {
    const face = topology.cornerFace[corner];
    const corners = faces[face];
    if (fan.kind === 'tip' || fan.corners.length === 1) return;
    const at = CORNER_POINTS * (corner - topology.faceOffsets[face]);
    const [surface, ahead, behind, vertex, next] = [CORNER.surface, CORNER.ahead, CORNER.behind, 0, CORNER_POINTS].map(
      (place) => pointAt(points, corners[(at + place) % corners.length]),
    );
    const area = length(cross(subtract(ahead, surface), subtract(behind, surface)));
    if (area <= LEAST_AREA * length(subtract(next, vertex)) ** 2) vertices.add(topology.cornerVertex[corner]);
  });
  const others = vertices.size > 1 ? ` The same goes for ${vertices.size - 1} more.` : '';
  return [...vertices].slice(0, 1).map((index) => ({
    severity: 'warning',
    code: 'vanishing-normal',
    element: { kind: 'vertex', index },
    message:
      `The surface has no tangent plane at vertex ${vertexLabel(cage, index)}, since its key points lie on one line ` +
      `or its beta is 0.${others}`,
  }));
}
