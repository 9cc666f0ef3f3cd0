import { type Cage, faceCountOf, vertexCountOf } from '../../mesh/cage';
import type { Task } from '../../numerics/task';
import type { Floats, SurfaceMesh } from '../../surface/tessellation';
import { groupsByFace } from '../groups';
import { numberText } from '../text';
import { groupLines } from './groups';
import { tagLines } from './tags';

/** The cage with all its tags. It reads back exactly, given the scheme, which OBJ cannot hold. */
export function* cageLines(cage: Cage, task: Task): Iterable<string> {
  yield `# A control cage for the ${cage.scheme} scheme`;
  yield* polygonLines(cage, new Set(), task);
  yield* tagLines(cage);
}

/** The cage as plain polygons, without the faces in `omitted`. */
export function* polygonLines(cage: Cage, omitted: ReadonlySet<number>, task: Task): Iterable<string> {
  const { uvs, faceOffsets, faceVertices } = cage;
  yield* vectorLines('v', cage.positions, vertexCountOf(cage), task);
  if (uvs) yield* vectorLines('vt', uvs.coordinates, uvs.coordinates.length / 2, task);
  const enter = groupSwitcher(cage);
  for (let face = 0; face < faceCountOf(cage); face++) {
    if (face % 4096 === 0) task.step('Writing faces', face / faceCountOf(cage));
    if (omitted.has(face)) continue;
    yield* enter(face);
    let line = 'f';
    for (let corner = faceOffsets[face]; corner < faceOffsets[face + 1]; corner++) {
      line += ` ${faceVertices[corner] + 1}${uvs ? `/${uvs.indices[corner] + 1}` : ''}`;
    }
    yield line;
  }
}

/** Welded positions, and a normal for each side of a sharp edge. `cage` gives the groups. */
export function* surfaceLines(mesh: SurfaceMesh, cage: Cage, task: Task): Iterable<string> {
  const { indices, layout } = mesh;
  const { weldedCount, splitSources, faceTriangles } = layout;
  yield* vectorLines('v', mesh.positions, weldedCount, task);
  yield* vectorLines('vn', mesh.normals, layout.vertexCount, task);

  const corner = (slot: number): string => {
    const vertex = indices[slot];
    return ` ${(vertex < weldedCount ? vertex : splitSources[vertex - weldedCount]) + 1}//${vertex + 1}`;
  };
  const enter = groupSwitcher(cage);
  let written = 0;
  for (let face = 0; face + 1 < faceTriangles.length; face++) {
    if (faceTriangles[face] === faceTriangles[face + 1]) continue;
    yield* enter(face);
    const fan = layout.polygonSides(face) - 2;
    for (let first = faceTriangles[face]; first < faceTriangles[face + 1]; first += fan) {
      if (written++ % 4096 === 0) task.step('Writing faces', (3 * first) / indices.length);
      let line = `f${corner(3 * first)}${corner(3 * first + 1)}`;
      for (let triangle = first; triangle < first + fan; triangle++) line += corner(3 * triangle + 2);
      yield line;
    }
  }
}

const VECTORS = {
  v: { size: 3, stage: 'Writing vertices' },
  vn: { size: 3, stage: 'Writing normals' },
  vt: { size: 2, stage: 'Writing UVs' },
};

function* vectorLines(keyword: keyof typeof VECTORS, values: Floats, count: number, task: Task): Iterable<string> {
  const { size, stage } = VECTORS[keyword];
  for (let i = 0; i < count; i++) {
    if (i % 4096 === 0) task.step(stage, i / count);
    let line: string = keyword;
    for (let axis = 0; axis < size; axis++) line += ` ${numberText(values[size * i + axis])}`;
    yield line;
  }
}

/** Gives the lines, if any, that must come before each next face. */
function groupSwitcher(cage: Cage): (face: number) => string[] {
  const groups = groupsByFace(cage);
  let names: readonly string[] | undefined;
  let lines = groupLines([]);
  return (face) => {
    if (groups[face] === names) return [];
    const before = lines;
    names = groups[face];
    lines = groupLines(names);
    return lines.filter((line, i) => line !== before[i]);
  };
}
