import { type Cage, faceCountOf, vertexCountOf } from '../../mesh/cage';
import type { Task } from '../../numerics/task';
import type { Floats, SurfaceMesh } from '../../surface/tessellation';
import { groupsByFace } from '../groups';
import { numberText } from '../text';
import { groupLines, objectLine } from './groups';
import { tagLines } from './tags';

/** A shape as it is to be written: a tessellation of `cage`, or without one the cage's faces that are not holes. */
export interface Part {
  readonly name: string;
  readonly cage: Cage;
  readonly mesh?: SurfaceMesh;
}

/** The cage with all its tags. It reads back exactly, given the scheme, which OBJ cannot hold. */
export function* cageLines(cage: Cage, task: Task): Iterable<string> {
  yield `# A control cage for the ${cage.scheme} scheme`;
  yield* new ObjWriter(task).polygons(cage, new Set());
  yield* tagLines(cage);
}

/** Plain OBJ. Several parts become objects. */
export function* surfaceLines(parts: readonly Part[], task: Task): Iterable<string> {
  const writer = new ObjWriter(task);
  for (const { name, cage, mesh } of parts) {
    if (parts.length > 1) yield objectLine(name);
    yield* mesh ? writer.tessellation(mesh, cage) : writer.polygons(cage, new Set(cage.holes));
  }
}

const VECTORS = {
  v: { size: 3, stage: 'Writing vertices' },
  vn: { size: 3, stage: 'Writing normals' },
  vt: { size: 2, stage: 'Writing UVs' },
};

class ObjWriter {
  /** The index that the next line of each kind gets. */
  private readonly next = { v: 1, vn: 1, vt: 1 };
  private groupNames?: readonly string[];
  private groupLines = groupLines([]);

  constructor(private readonly task: Task) {}

  *polygons(cage: Cage, omitted: ReadonlySet<number>): Iterable<string> {
    const { uvs, faceOffsets, faceVertices } = cage;
    const { v, vt } = this.next;
    yield* this.vectors('v', cage.positions, vertexCountOf(cage));
    if (uvs) yield* this.vectors('vt', uvs.coordinates, uvs.coordinates.length / 2);
    for (const [face, groups] of groupsByFace(cage).entries()) {
      if (face % 4096 === 0) this.task.step('Writing faces', face / faceCountOf(cage));
      if (omitted.has(face)) continue;
      yield* this.enter(groups);
      let line = 'f';
      for (let corner = faceOffsets[face]; corner < faceOffsets[face + 1]; corner++) {
        line += ` ${v + faceVertices[corner]}${uvs ? `/${vt + uvs.indices[corner]}` : ''}`;
      }
      yield line;
    }
  }

  /** Welded positions, and a normal for each side of a sharp edge. */
  *tessellation({ positions, normals, indices, layout }: SurfaceMesh, source: Cage): Iterable<string> {
    const { weldedCount, splitSources, faceTriangles } = layout;
    const { v, vn } = this.next;
    yield* this.vectors('v', positions, weldedCount);
    yield* this.vectors('vn', normals, layout.vertexCount);

    const corner = (slot: number): string => {
      const vertex = indices[slot];
      return ` ${v + (vertex < weldedCount ? vertex : splitSources[vertex - weldedCount])}//${vn + vertex}`;
    };
    let written = 0;
    for (const [face, groups] of groupsByFace(source).entries()) {
      if (faceTriangles[face] === faceTriangles[face + 1]) continue;
      yield* this.enter(groups);
      const fan = layout.polygonSides(face) - 2;
      for (let first = faceTriangles[face]; first < faceTriangles[face + 1]; first += fan) {
        if (written++ % 4096 === 0) this.task.step('Writing faces', (3 * first) / indices.length);
        let line = `f${corner(3 * first)}${corner(3 * first + 1)}`;
        for (let triangle = first; triangle < first + fan; triangle++) line += corner(3 * triangle + 2);
        yield line;
      }
    }
  }

  private *vectors(keyword: keyof typeof VECTORS, values: Floats, count: number): Iterable<string> {
    const { size, stage } = VECTORS[keyword];
    this.next[keyword] += count;
    for (let i = 0; i < count; i++) {
      if (i % 4096 === 0) this.task.step(stage, i / count);
      let line: string = keyword;
      for (let axis = 0; axis < size; axis++) line += ` ${numberText(values[size * i + axis])}`;
      yield line;
    }
  }

  /** The lines, if any, that put the next face into these groups. */
  private enter(names: readonly string[]): string[] {
    if (names === this.groupNames) return [];
    const before = this.groupLines;
    this.groupNames = names;
    this.groupLines = groupLines(names);
    return this.groupLines.filter((line, i) => line !== before[i]);
  }
}
