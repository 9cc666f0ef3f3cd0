import { type Cage, withPositions } from '../mesh/cage';
import { resolveTags } from '../mesh/tags';
import { grown, IntList } from '../numerics/grow';
import { type Task, UNWATCHED } from '../numerics/task';
import { magnitudeOf } from '../numerics/vector';
import type { TessellationLayout } from '../surface/tessellation';
import { CagePatches } from './cage-patches';
import { uvMeshOf } from './face-varying';
import { familyOf, type LimitSurface } from './families';
import { baseLevelOf } from './level';
import { ShapeSurface } from './shape-surface';

/** A tessellation's triangles again, on vertices that are also split along the UV seams. */
export interface TextureMesh {
  /** The tessellation's vertex that each vertex repeats. */
  readonly sources: Int32Array;
  /** Flat (u, v) pairs. */
  readonly uvs: Float64Array;
  /** Parallel to the tessellation's indices. */
  readonly indices: Uint32Array;
}

/** The limit of a cage's UVs as a surface of points (u, v, 0), with the patches of the cage's own. */
export function uvSurfaceOf(cage: Cage): LimitSurface | undefined {
  if (!cage.uvs) return undefined;
  const own = familyOf(cage).uvSurface?.(cage, cage.uvs);
  if (own) return own;
  const { level, points } = uvMeshOf(cage, cage.uvs, baseLevelOf(cage));
  return new ShapeSurface(withPositions(cage, points), new CagePatches(level, resolveTags(cage).hidden));
}

/** The exact UVs of a tessellation of the cage, if the cage has any. They do not depend on its positions. */
export function textureMesh(cage: Cage, layout: TessellationLayout, task: Task = UNWATCHED): TextureMesh | undefined {
  const surface = uvSurfaceOf(cage);
  if (!surface) return undefined;
  const { patches, parameters, corners } = layout.locateCorners();
  const rounding = 1e-12 * magnitudeOf(surface.cage.positions);
  const sources = new IntList();
  let uvs: Float64Array = new Float64Array(0);
  // The copies of each vertex, as a list from the latest back.
  const latest = new Int32Array(layout.vertexCount).fill(-1);
  const earlier = new IntList();
  const known = new Int32Array(patches.length).fill(-1);
  const indices = corners.map((place, corner) => {
    if (corner % 4096 === 0) task.step('Mapping UVs', corner / corners.length);
    if (known[place] >= 0) return known[place];
    const [u, v] = surface.evaluate(patches[place], parameters[2 * place], parameters[2 * place + 1]).position;
    const source = layout.indices[corner];
    let vertex = latest[source];
    while (vertex >= 0 && Math.abs(uvs[2 * vertex] - u) + Math.abs(uvs[2 * vertex + 1] - v) > rounding)
      vertex = earlier.values[vertex];
    if (vertex < 0) {
      earlier.push(latest[source]);
      vertex = latest[source] = sources.length;
      sources.push(source);
      uvs = grown(uvs, 2 * sources.length);
      uvs.set([u, v], 2 * vertex);
    }
    return (known[place] = vertex);
  });
  return { sources: sources.view().slice(), uvs: uvs.slice(0, 2 * sources.length), indices };
}
