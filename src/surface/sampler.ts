import { groupBy } from '../mesh/topology';
import type { Task } from '../numerics/task';
import type { Points } from '../numerics/vector';
import type { Surface } from './surface';
import type { Floats, Locations, TessellationLayout, Vertices } from './tessellation';

/** Gives the vertices of a layout their positions and normals from some control points. */
export type Sampler = (points: ArrayLike<number>, into: Vertices<Floats>, task: Task) => void;

/** Serves any surface, by evaluating it at each vertex. */
export function evaluatingSampler(layout: TessellationLayout, surfaceWith: (points: Points) => Surface): Sampler {
  let locations: Locations | undefined;
  let order: Int32Array | undefined;

  return (points, { positions, normals }, task) => {
    const surface = surfaceWith(Float64Array.from(points));
    const { patches, parameters } = (locations ??= layout.locate());
    // Patch by patch, so that whatever a surface keeps of one is used while it lasts.
    order ??= groupBy(patches, surface.patchCount).corners;
    for (let i = 0; i < order.length; i++) {
      if (i % 1024 === 0) task.step('Tessellating', i / order.length);
      const vertex = order[i];
      const { position, normal } = surface.evaluate(
        patches[vertex],
        parameters[2 * vertex],
        parameters[2 * vertex + 1],
      );
      for (let axis = 0; axis < 3; axis++) {
        positions[3 * vertex + axis] = position[axis];
        normals[3 * vertex + axis] = normal[axis];
      }
    }
    copySplitPositions(layout, positions);
  };
}

/** The two sides of a sharp edge differ by rounding, which would show as a crack. */
export function copySplitPositions({ splitSources, weldedCount }: TessellationLayout, positions: Floats): void {
  splitSources.forEach((source, i) => positions.copyWithin(3 * (weldedCount + i), 3 * source, 3 * source + 3));
}

/** Where the tangents vanish or are parallel, a fast sampler leaves a zero. Exact evaluation knows what to do there. */
export function mendNormals(normals: Floats, surface: Surface, { patches, parameters }: Locations): void {
  for (let vertex = 0, at = 0; at < normals.length; vertex++, at += 3) {
    if (Math.abs(normals[at]) + Math.abs(normals[at + 1]) + Math.abs(normals[at + 2]) > 0) continue;
    normals.set(surface.evaluate(patches[vertex], parameters[2 * vertex], parameters[2 * vertex + 1]).normal, at);
  }
}
