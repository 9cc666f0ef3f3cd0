import { IntList } from '../numerics/grow';
import { type Task, UNWATCHED } from '../numerics/task';
import { distance, type Vector } from '../numerics/vector';
import { assertTolerance, FlatCells, type Flatness, type OutlinePoint } from './flat-cells';
import { FINEST_STEP, parameterKey } from './marks';
import { Splitter } from './splitter';
import type { Surface } from './surface';
import type { SurfaceMesh, TessellationLayout } from './tessellation';

export interface AdaptiveMesh extends SurfaceMesh<Float64Array> {
  /**
   * No point of the surface is farther than this from the triangles; the tolerance was missed if it is larger.
   * It is certain unless it is `estimated`.
   */
  readonly maxError: number;
  /** True when the error comes from samples, as on a surface without `enclose`. */
  readonly estimated: boolean;
}

/** A crack-free mesh with its vertices on the surface, fine only where the tolerance demands it. */
export function tessellateToTolerance(surface: Surface, options: Flatness & { readonly task?: Task }): AdaptiveMesh {
  const { tolerance, task = UNWATCHED } = options;
  assertTolerance(tolerance);
  const flat = new FlatCells(surface, options, task);
  const vertices = new VertexTable(surface, flat);
  const indices = new IntList();
  const faceTriangles = new Int32Array(surface.faceCount + 1);
  // For each index: its patch, and its parameters in the finest steps.
  const places = new IntList();
  flat.cells.forEach((cells, patch) => {
    const vertexOf = vertices.within(patch);
    for (const cell of cells) {
      task.step('Triangulating', patch / surface.patchCount);
      for (const point of triangulateOutline(flat.outlineOf(patch, cell))) {
        indices.push(vertexOf(point));
        places.push(patch);
        places.push(point.u / FINEST_STEP);
        places.push(point.v / FINEST_STEP);
      }
    }
    faceTriangles[surface.patch(patch).face + 1] = indices.length / 3;
  });
  for (let face = 0; face < surface.faceCount; face++) faceTriangles[face + 1] ||= faceTriangles[face];

  const { positions, normals, patches, parameters, splitSources } = vertices.finish();
  const atVertices = flat.marks.vertexIndices();
  const insideEdges = flat.marks.edgeIndices();
  const layout: TessellationLayout = {
    indices: new Uint32Array(indices.view()),
    vertexCount: patches.length,
    weldedCount: patches.length - splitSources.length,
    splitSources,
    faceTriangles,
    polygonSides: () => 3,
    vertexAt: (vertex) => atVertices[vertex],
    verticesAlong(edge) {
      const inside = insideEdges.get(edge);
      const [start, end] = surface.edgeEnds(edge);
      return Int32Array.from(inside ? [atVertices[start], ...inside, atVertices[end]] : []);
    },
    locate: () => ({ patches, parameters }),
    locateCorners: () => ({
      patches: places.view().filter((_, i) => i % 3 === 0),
      parameters: Float64Array.from(
        places.view().filter((_, i) => i % 3 > 0),
        (steps) => steps * FINEST_STEP,
      ),
      corners: layout.indices.map((_, corner) => corner),
    }),
  };
  return { positions, normals, indices: layout.indices, layout, maxError: flat.maxError, estimated: !surface.enclose };
}

interface Vertex {
  readonly position: Vector;
  readonly normal: Vector;
  readonly patch: number;
  readonly u: number;
  readonly v: number;
}

/** Turns marks into vertices, with a copy for each further side of a sharp edge. */
class VertexTable {
  private readonly vertices: Vertex[];
  private readonly splitter: Splitter;

  constructor(
    private readonly surface: Surface,
    private readonly flat: FlatCells,
  ) {
    this.vertices = new Array<Vertex>(flat.marks.count);
    this.splitter = new Splitter(flat.marks.count, 4 * surface.patchCount);
  }

  within(patch: number): (point: OutlinePoint) => number {
    const { marks } = this.flat;
    const onSharpSides = new Map<number, number>();
    return ({ u, v, mark }) => {
      const [side, along] = marks.sideAt(patch, u, v) ?? [];
      if (side === undefined || (along !== 0 && !marks.joints.isSharp[4 * patch + side])) {
        this.vertices[mark.index] ??= { position: mark.position, normal: mark.normal, patch, u, v };
        return mark.index;
      }
      const vertex =
        along === 0
          ? this.splitter.takeForSector(mark.index, marks.joints.sectors[4 * patch + side])
          : (onSharpSides.get(parameterKey(u, v)) ?? this.splitter.take(mark.index));
      onSharpSides.set(parameterKey(u, v), vertex);
      this.vertices[vertex] ??= {
        position: mark.position,
        normal: this.surface.evaluate(patch, u, v).normal,
        patch,
        u,
        v,
      };
      return vertex;
    };
  }

  finish(): Record<'positions' | 'normals' | 'parameters', Float64Array> &
    Record<'patches' | 'splitSources', Int32Array> {
    const count = this.vertices.length;
    const positions = new Float64Array(3 * count);
    const normals = new Float64Array(3 * count);
    const parameters = new Float64Array(2 * count);
    const patches = new Int32Array(count);
    this.vertices.forEach(({ position, normal, patch, u, v }, index) => {
      positions.set(position, 3 * index);
      normals.set(normal, 3 * index);
      parameters.set([u, v], 2 * index);
      patches[index] = patch;
    });
    return { positions, normals, parameters, patches, splitSources: this.splitter.sources() };
  }
}

/** Cuts off corners, the shortest cut first. No triangle lies along one side, where it would double a neighbour's edge. */
function triangulateOutline(outline: OutlinePoint[]): OutlinePoint[] {
  const turns = (a: OutlinePoint, b: OutlinePoint, c: OutlinePoint): boolean =>
    (b.u - a.u) * (c.v - a.v) > (b.v - a.v) * (c.u - a.u);
  const triangles: OutlinePoint[] = [];
  while (outline.length > 3) {
    const at = (k: number): OutlinePoint => outline[(k + outline.length) % outline.length];
    let best = 0;
    let shortest = Infinity;
    for (let k = 0; k < outline.length; k++) {
      if (!turns(at(k - 1), at(k), at(k + 1)) || !turns(at(k - 1), at(k + 1), at(k + 2))) continue;
      const cut = distance(at(k - 1).mark.position, at(k + 1).mark.position);
      if (cut < shortest) [best, shortest] = [k, cut];
    }
    triangles.push(at(best - 1), at(best), at(best + 1));
    outline.splice(best, 1);
  }
  return triangles.concat(outline);
}
