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
import { planTessellation } from './tessellation/plan';

/** Plans from the topology once, and runs the plan in WebAssembly. For the schemes that `refine` serves. */
export function kernelSampler(cage: Cage, layout: GridLayout, level: number, task: Task): Sampler {
  const patches = patchesOf(cage);
  const plan = planTessellation(patches, layout, level, task);
  let single: Machine<Float32Array> | undefined;
  let double: Machine<Float64Array> | undefined;
  let locations: Locations | undefined;

  function run<F extends Floats>(machine: Machine<F>, points: ArrayLike<number>): Machine<F> {
    if (machine.run(points, DEGENERATE_NORMAL * magnitudeOf(points))) {
      const surface = new ShapeSurface(withPositions(cage, Float64Array.from(points)), patches);
      mendNormals(machine.normals, surface, (locations ??= layout.locate()));
    }
    return machine;
  }

  return {
    singles: (points) => run((single ??= new Machine(plan, layout, (size) => new Float32Array(size))), points),
    doubles: (points) => run((double ??= new Machine(plan, layout, (size) => new Float64Array(size))), points),
  };
}

/** Where the tangents vanish or are parallel, the kernel leaves a zero. Exact evaluation knows what to do there. */
function mendNormals(normals: Floats, surface: Surface, { patches, parameters }: Locations): void {
  for (let vertex = 0, at = 0; at < normals.length; vertex++, at += 3) {
    if (Math.abs(normals[at]) + Math.abs(normals[at + 1]) + Math.abs(normals[at + 2]) > 0) continue;
    normals.set(surface.evaluate(patches[vertex], parameters[2 * vertex], parameters[2 * vertex + 1]).normal, at);
  }
}
