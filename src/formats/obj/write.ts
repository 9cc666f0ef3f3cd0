import type { Cage } from '../../mesh/cage';
import type { Task } from '../../numerics/task';
import { groupsByFace } from '../groups';
import { type Attribute, type Part, partOfFaces, polygonCountOf } from '../part';
import { numberText } from '../text';
import { groupLines, objectLine } from './groups';
import { tagLines } from './tags';

/** The cage with all its tags. It reads back exactly, given the scheme, which OBJ cannot hold. */
export function* cageLines(cage: Cage, task: Task): Iterable<string> {
  yield `# A control cage for the ${cage.scheme} scheme`;
  yield* new ObjWriter(task).lines(partOfFaces('', cage, new Set()));
  yield* tagLines(cage);
}

/** Plain OBJ. Several parts become objects. */
export function* surfaceLines(parts: readonly Part[], task: Task): Iterable<string> {
  const writer = new ObjWriter(task);
  for (const part of parts) {
    if (parts.length > 1) yield objectLine(part.name);
    yield* writer.lines(part);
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

  *lines(part: Part): Iterable<string> {
    const { positions, normals, uvs, facePolygons, polygonOffsets } = part;
    const { v, vn, vt } = this.next;
    yield* this.vectors('v', positions);
    if (uvs) yield* this.vectors('vt', uvs);
    if (normals) yield* this.vectors('vn', normals);
    for (const [face, groups] of groupsByFace(part.source).entries()) {
      for (let polygon = facePolygons[face]; polygon < facePolygons[face + 1]; polygon++) {
        if (polygon % 4096 === 0) this.task.step('Writing faces', polygon / polygonCountOf(part));
        if (groups !== this.groupNames) yield* this.enter(groups);
        let line = 'f';
        for (let corner = polygonOffsets[polygon]; corner < polygonOffsets[polygon + 1]; corner++) {
          line += ` ${v + positions.indices[corner]}`;
          if (uvs || normals) line += `/${uvs ? vt + uvs.indices[corner] : ''}`;
          if (normals) line += `/${vn + normals.indices[corner]}`;
        }
        yield line;
      }
    }
  }

  private *vectors(keyword: keyof typeof VECTORS, { values }: Attribute): Iterable<string> {
    const { size, stage } = VECTORS[keyword];
    const count = values.length / size;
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
    const before = this.groupLines;
    this.groupNames = names;
    this.groupLines = groupLines(names);
    return this.groupLines.filter((line, i) => line !== before[i]);
  }
}
