import { type Cage, withPositions } from '../mesh/cage';
import type { Task } from '../numerics/task';
import { magnitudeOf } from '../numerics/vector';
import type { GridLayout } from '../surface/grid-layout';
import type { Sampler } from '../surface/sampler';
import type { Surface } from '../surface/surface';
import type { Floats, Locations } from '../surface/tessellation';
import { patchesOf } from './cage-patches';
import { DEGENERATE_NORMAL, ShapeSurface } from './shape-surface';
import { Machine } from './tessellation/machine';

/** Plans from the topology once, and runs the plan in WebAssembly. For the schemes that `refine` serves. */
export function kernelSampler(cage: Cage, layout: GridLayout, task: Task): Sampler {
  const patches = patchesOf(cage);
  const machine = new Machine(patches, layout, task);
  let locations: Locations | undefined;
  return (points, into) => {
    if (!machine.run(points, DEGENERATE_NORMAL * magnitudeOf(points), into)) return;
    const surface = new ShapeSurface(withPositions(cage, Float64Array.from(points)), patches);
    mendNormals(into.normals, surface, (locations ??= layout.locate()));
  };
}

/** Where the tangents vanish or are parallel, the kernel leaves a zero. Exact evaluation knows what to do there. */
function mendNormals(normals: Floats, surface: Surface, { patches, parameters }: Locations): void {
  for (let vertex = 0, at = 0; at < normals.length; vertex++, at += 3) {
    if (Math.abs(normals[at]) + Math.abs(normals[at + 1]) + Math.abs(normals[at + 2]) > 0) continue;
    normals.set(surface.evaluate(patches[vertex], parameters[2 * vertex], parameters[2 * vertex + 1]).normal, at);
  }
}
