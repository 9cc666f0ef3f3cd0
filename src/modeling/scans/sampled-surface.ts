import { type Cage, vertexCountOf, verticesOfFace } from '../../mesh/cage';
import { topologyOf } from '../../mesh/topology';
import { InputError } from '../../numerics/input-error';
import type { SparseMatrix } from '../../numerics/sparse';
import type { Task } from '../../numerics/task';
import { diagonalOf, type Points } from '../../numerics/vector';
import { createTessellator, type Tessellator, triangleCountAt } from '../../subdivision/tessellator';
import { ClosestOnTriangles } from '../../surface/closest-triangles';
import type { SurfaceMesh, TessellationLayout } from '../../surface/tessellation';
import { facetsOf, vertexAreas } from '../../surface/triangles';
import { segmentsOf } from './target';

/** Three steps are used if they stay within the budget, and four if they would give too few triangles. */
const [FEWEST_TRIANGLES, TRIANGLE_BUDGET] = [1500, 25_000];
/** Beyond this many triangles, fewer steps must do. */
const MOST_TRIANGLES = 1_000_000;

/** The level at which a cage is fitted or, if `isFine`, at which the result is judged. */
export function samplingLevelOf(cage: Cage, isFine = false): number {
  const triangles = triangleCountAt(cage, 3);
  let level = (triangles < FEWEST_TRIANGLES ? 4 : triangles <= TRIANGLE_BUDGET ? 3 : 2) + Number(isFine);
  while (level > 1 && triangleCountAt(cage, level) > MOST_TRIANGLES) level--;
  return level;
}

/** A tessellation of a cage's limit surface that follows the cage's points. */
export class SampledSurface implements SurfaceMesh<Float64Array> {
  readonly layout: TessellationLayout;
  readonly indices: Uint32Array;
  readonly positions: Points;
  readonly normals: Points;
  readonly closest: ClosestOnTriangles;
  /** Finds points on the boundary. */
  readonly rim: ClosestOnTriangles;
  /** 1 for each vertex on the boundary. */
  readonly isOnRim: Uint8Array;
  /** The face of the cage that each triangle lies in, and one that each vertex lies in. */
  readonly triangleFaces: Int32Array;
  readonly vertexFaces: Int32Array;
  facets!: ReturnType<typeof facetsOf>;
  areas!: Float64Array;
  area = 0;
  private readonly tessellator: Tessellator;

  constructor(
    readonly cage: Cage,
    level: number,
    task: Task,
  ) {
    this.tessellator = createTessellator(cage, { level, task });
    const layout = (this.layout = this.tessellator.layout);
    const indices = (this.indices = layout.indices);
    if (indices.length === 0) throw new InputError('no-surface', 'The cage has no surface: all its faces are holes.');
    this.positions = new Float64Array(3 * layout.vertexCount);
    this.normals = new Float64Array(3 * layout.vertexCount);
    this.tessellate(cage.positions);

    const { edgeFaceCounts, faceCount } = topologyOf(cage);
    this.triangleFaces = new Int32Array(indices.length / 3);
    this.vertexFaces = new Int32Array(layout.vertexCount);
    for (let face = 0; face < faceCount; face++) {
      const [start, end] = [layout.faceTriangles[face], layout.faceTriangles[face + 1]];
      this.triangleFaces.fill(face, start, end);
      for (let corner = 3 * start; corner < 3 * end; corner++) this.vertexFaces[indices[corner]] = face;
    }
    const open: number[] = [];
    edgeFaceCounts.forEach((count, edge) => {
      if (count === 1) layout.verticesAlong(edge).forEach((vertex, k, all) => k > 0 && open.push(all[k - 1], vertex));
    });
    this.isOnRim = new Uint8Array(layout.vertexCount);
    for (const vertex of open) this.isOnRim[vertex] = 1;
    this.closest = new ClosestOnTriangles(this);
    this.rim = new ClosestOnTriangles({ positions: this.positions, indices: segmentsOf(open) });
  }

  moveTo(points: Points): void {
    this.tessellate(points);
    this.closest.moveTo(this.positions);
    this.rim.moveTo(this.positions);
  }

  /** 1 for each vertex along an open edge of the cage whose ends are both pinned. */
  pinnedRim(isPinned: Uint8Array): Uint8Array {
    const { layout } = this;
    const { edgeFaceCounts, edgeVertices } = topologyOf(this.cage);
    const flags = new Uint8Array(layout.vertexCount);
    edgeFaceCounts.forEach((count, edge) => {
      if (count !== 1 || !isPinned[edgeVertices[2 * edge]] || !isPinned[edgeVertices[2 * edge + 1]]) return;
      for (const vertex of layout.verticesAlong(edge)) flags[vertex] = 1;
    });
    layout.splitSources.forEach((source, i) => (flags[layout.weldedCount + i] = flags[source]));
    return flags;
  }

  /**
   * The weights of the cage's points in each vertex. Points that share no face's support are moved together, so a few
   * tessellations give all the weights (Curtis, Powell and Reid 1974), far sooner than evaluating them one by one.
   */
  weights(task: Task): SparseMatrix {
    const { cage, vertexFaces } = this;
    const supports = supportsOf(cage);
    const colours = coloursOf(supports, vertexCountOf(cage));
    const colourCount = colours.reduce((most, colour) => Math.max(most, colour + 1), 0);
    const size = diagonalOf(cage.positions) || 1;
    const base = this.tessellator.tessellateExactly(cage.positions).positions.slice();
    const offsets = new Int32Array(vertexFaces.length + 1);
    vertexFaces.forEach((face, row) => (offsets[row + 1] = offsets[row] + supports[face].length));
    const columns = new Int32Array(offsets[vertexFaces.length]);
    vertexFaces.forEach((face, row) => columns.set(supports[face], offsets[row]));
    const values = new Float64Array(columns.length);
    for (let first = 0; first < colourCount; first += 3) {
      task.step('Weighing the vertices', first / colourCount);
      const probe = cage.positions.map((value, i) =>
        colours[Math.floor(i / 3)] === first + (i % 3) ? value + size : value,
      );
      const { positions } = this.tessellator.tessellateExactly(probe);
      for (let row = 0; row < vertexFaces.length; row++) {
        for (let at = offsets[row]; at < offsets[row + 1]; at++) {
          const axis = colours[columns[at]] - first;
          if (axis >= 0 && axis < 3) values[at] = (positions[3 * row + axis] - base[3 * row + axis]) / size;
        }
      }
    }
    let end = 0;
    for (let row = 0, at = 0; row < vertexFaces.length; offsets[++row] = end) {
      for (; at < offsets[row + 1]; at++) {
        if (Math.abs(values[at]) < 1e-9) continue;
        columns[end] = columns[at];
        values[end++] = values[at];
      }
    }
    return { rowCount: vertexFaces.length, columnCount: colours.length, offsets, columns, values };
  }

  private tessellate(points: Points): void {
    const { positions, normals } = this.tessellator.tessellateExactly(points);
    this.positions.set(positions);
    this.normals.set(normals);
    this.facets = facetsOf(this);
    this.areas = vertexAreas(this, this.facets.areas);
    this.area = this.areas.reduce((sum, area) => sum + area, 0);
  }
}

/** For each face, the vertices that shape the surface over it: those of the faces that touch it. */
export function supportsOf(cage: Cage): Int32Array[] {
  const { faceCount, around, cornerFace, vertexCount } = topologyOf(cage);
  const listedFor = new Int32Array(vertexCount).fill(-1);
  return Array.from({ length: faceCount }, (_, face) => {
    const support: number[] = [];
    for (const vertex of verticesOfFace(cage, face)) {
      for (let at = around.offsets[vertex]; at < around.offsets[vertex + 1]; at++) {
        const other = cornerFace[around.corners[at]];
        for (let corner = cage.faceOffsets[other]; corner < cage.faceOffsets[other + 1]; corner++) {
          if (listedFor[cage.faceVertices[corner]] !== face) support.push(cage.faceVertices[corner]);
          listedFor[cage.faceVertices[corner]] = face;
        }
      }
    }
    return Int32Array.from(support);
  });
}

/** Numbers the vertices greedily so that those of any one support differ. */
function coloursOf(supports: readonly Int32Array[], vertexCount: number): Int32Array {
  const holders = Array.from({ length: vertexCount }, (): Int32Array[] => []);
  for (const support of supports) for (const vertex of support) holders[vertex].push(support);
  const colours = new Int32Array(vertexCount).fill(-1);
  const takenFor = new Int32Array(vertexCount + 1).fill(-1);
  holders.forEach((held, vertex) => {
    for (const support of held) for (let i = 0; i < support.length; i++) takenFor[colours[support[i]] + 1] = vertex;
    let colour = 0;
    while (takenFor[colour + 1] === vertex) colour++;
    colours[vertex] = colour;
  });
  return colours;
}
