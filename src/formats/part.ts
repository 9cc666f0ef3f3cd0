import { type Cage, faceCountOf } from '../mesh/cage';
import { triangulatePolygon } from '../mesh/triangulate';
import { IntList } from '../numerics/grow';
import type { Task } from '../numerics/task';
import { pointAt } from '../numerics/vector';
import { textureMesh } from '../subdivision/texture';
import type { Floats, SurfaceMesh } from '../surface/tessellation';

/** A shape as it is to be written: polygons, with each attribute indexed by their corners as in OBJ. */
export interface Part {
  readonly name: string;
  /** The cage whose groups the polygons are in. */
  readonly source: Cage;
  /** The polygons of its face f are `facePolygons[f] .. facePolygons[f + 1]`. */
  readonly facePolygons: Int32Array;
  readonly polygonOffsets: Int32Array;
  readonly positions: Attribute;
  readonly normals?: Attribute;
  readonly uvs?: Attribute;
}

export interface Attribute {
  readonly values: Floats;
  readonly indices: Int32Array;
}

/** The faces of a cage themselves. */
export function partOfFaces(name: string, cage: Cage, omitted: ReadonlySet<number>): Part {
  const { uvs, faceOffsets } = cage;
  const { corners, ...polygons } = collectPolygons(cage, (face, add, end) => {
    if (omitted.has(face)) return;
    for (let corner = faceOffsets[face]; corner < faceOffsets[face + 1]; corner++) add(corner);
    end();
  });
  return {
    name,
    ...polygons,
    positions: { values: cage.positions, indices: corners.map((corner) => cage.faceVertices[corner]) },
    uvs: uvs && { values: uvs.coordinates, indices: corners.map((corner) => uvs.indices[corner]) },
  };
}

/** A tessellation of a cage, with welded positions and a normal for each side of a sharp edge. */
export function partOfMesh(
  name: string,
  cage: Cage,
  { positions, normals, indices, layout }: SurfaceMesh,
  task: Task,
): Part {
  const { weldedCount, splitSources, faceTriangles } = layout;
  const { corners, ...polygons } = collectPolygons(cage, (face, add, end) => {
    const fan = layout.polygonSides(face) - 2;
    for (let first = faceTriangles[face]; first < faceTriangles[face + 1]; first += fan) {
      add(3 * first);
      add(3 * first + 1);
      for (let triangle = first; triangle < first + fan; triangle++) add(3 * triangle + 2);
      end();
    }
  });
  const vertices = corners.map((corner) => indices[corner]);
  const texture = textureMesh(cage, layout, task);
  return {
    name,
    ...polygons,
    positions: {
      values: positions.subarray(0, 3 * weldedCount),
      indices: vertices.map((vertex) => (vertex < weldedCount ? vertex : splitSources[vertex - weldedCount])),
    },
    normals: { values: normals, indices: vertices },
    uvs: texture && { values: texture.uvs, indices: corners.map((corner) => texture.indices[corner]) },
  };
}

function collectPolygons(
  source: Cage,
  visit: (face: number, add: (corner: number) => void, end: () => void) => void,
): Pick<Part, 'source' | 'facePolygons' | 'polygonOffsets'> & { corners: Int32Array } {
  const corners = new IntList();
  const offsets = new IntList();
  const end = (): void => offsets.push(corners.length);
  end();
  const facePolygons = new Int32Array(faceCountOf(source) + 1);
  for (let face = 0; face < faceCountOf(source); face++) {
    visit(face, (corner) => corners.push(corner), end);
    facePolygons[face + 1] = offsets.length - 1;
  }
  return { source, facePolygons, polygonOffsets: offsets.view(), corners: corners.view() };
}

export function polygonCountOf(part: Part): number {
  return part.polygonOffsets.length - 1;
}

/** Calls `visit` with the three corners of each triangle of the polygons `first .. end`. */
export function forEachTriangle(
  part: Part,
  first: number,
  end: number,
  visit: (a: number, b: number, c: number) => void,
): void {
  const { polygonOffsets, positions } = part;
  for (let polygon = first; polygon < end; polygon++) {
    const start = polygonOffsets[polygon];
    const sides = polygonOffsets[polygon + 1] - start;
    if (sides === 3) {
      visit(start, start + 1, start + 2);
      continue;
    }
    const outline = Array.from(positions.indices.subarray(start, start + sides), (vertex) =>
      pointAt(positions.values, vertex),
    );
    const corners = triangulatePolygon(outline);
    for (let i = 0; i < corners.length; i += 3)
      visit(start + corners[i], start + corners[i + 1], start + corners[i + 2]);
  }
}

/** For formats with one index a corner: a corner for each distinct vertex, and the vertex at each corner. */
export function sharedVertices(part: Part): { corners: Int32Array; indices: Int32Array } {
  const { positions, normals = positions, uvs = positions } = part;
  // A normal belongs to one position, so corners with the same normal can differ only in their UVs.
  const latest = new Int32Array(normals.values.length / 3).fill(-1);
  const earlier = new IntList();
  const corners = new IntList();
  const indices = normals.indices.map((normal, corner) => {
    let vertex = latest[normal];
    while (vertex >= 0 && uvs.indices[corners.values[vertex]] !== uvs.indices[corner]) vertex = earlier.values[vertex];
    if (vertex >= 0) return vertex;
    earlier.push(latest[normal]);
    corners.push(corner);
    return (latest[normal] = corners.length - 1);
  });
  return { corners: corners.view(), indices };
}
