import { IntList } from '../numerics/grow';
import type { Task } from '../numerics/task';
import type { TessellationLayout } from '../surface/tessellation';

/** Pairs of vertices of a tessellation, each segment once. */
export interface Wires {
  /** The sides of its polygons, without the diagonals that make triangles of them. */
  readonly wireEdges: Uint32Array;
  /** Those of them that lie on the border of a patch. */
  readonly borderEdges: Uint32Array;
}

/** In the place of a side's patch, once a second polygon of that patch has met it. */
const INSIDE = -1;

export function wiresOf(layout: TessellationLayout, task: Task): Wires {
  const { indices, faceTriangles, weldedCount, splitSources } = layout;
  const { patches, corners } = layout.locateCorners();
  const weld = (vertex: number): number => (vertex < weldedCount ? vertex : splitSources[vertex - weldedCount]);
  const [ends, owners] = [new IntList(), new IntList()];
  // The sides at each vertex that lead to a higher one, as a list from the latest back.
  const latest = new Int32Array(weldedCount).fill(-1);
  const earlier = new IntList();
  const addSide = (from: number, to: number, patch: number): void => {
    const [low, high] = [Math.min(weld(from), weld(to)), Math.max(weld(from), weld(to))];
    let side = latest[low];
    while (side >= 0 && ends.values[2 * side + 1] !== high) side = earlier.values[side];
    if (side >= 0) {
      if (owners.values[side] === patch) owners.values[side] = INSIDE;
      return;
    }
    earlier.push(latest[low]);
    latest[low] = owners.length;
    owners.push(patch);
    ends.push(low);
    ends.push(high);
  };

  const faceCount = faceTriangles.length - 1;
  for (let face = 0; face < faceCount; face++) {
    task.step('Tracing edges', face / faceCount);
    const fan = 3 * (layout.polygonSides(face) - 2);
    for (let first = 3 * faceTriangles[face]; first < 3 * faceTriangles[face + 1]; first += fan) {
      const patch = patches[corners[first]];
      addSide(indices[first], indices[first + 1], patch);
      for (let at = first; at < first + fan; at += 3) addSide(indices[at + 1], indices[at + 2], patch);
      addSide(indices[first + fan - 1], indices[first], patch);
    }
  }
  const wireEdges = new Uint32Array(ends.view());
  return { wireEdges, borderEdges: wireEdges.filter((_, end) => owners.values[end >> 1] !== INSIDE) };
}
