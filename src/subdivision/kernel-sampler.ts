import { type Cage, withPositions } from '../mesh/cage';
import type { Task } from '../numerics/task';
import { magnitudeOf } from '../numerics/vector';
import type { GridLayout } from '../surface/grid-layout';
import { mendNormals, type Sampler } from '../surface/sampler';
import type { Locations } from '../surface/tessellation';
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
