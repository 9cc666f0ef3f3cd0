import { MeshBuilder } from './mesh-builder';
import { quote } from './notice';
import { assertCount, type ReadContext, type ReadShape, refuse, textOf, warnDropped } from './reader';
import { Words } from './words';

/** Geomview's Object File Format, with any of the prefixes ST, C and N. */
export function readOff(bytes: Uint8Array, context: ReadContext): ReadShape[] {
  // Some data sets have no space between the keyword and the first count.
  const words = new Words(textOf(bytes, context).replace(/^(\s*\w*OFF)(?=\d)/, '$1 '), '#');
  const keyword = words.next().toUpperCase();
  const header = /^(ST)?(C)?(N)?OFF$/.exec(keyword);
  if (!header && !/^\d+$/.test(keyword)) {
    refuse('bad-header', `A file of 3D points starts with OFF, not ${quote(keyword)}.`, words.place);
  }
  const vertexCount = header ? words.count('the number of vertices') : Number(keyword);
  const faceCount = words.count('the number of faces');
  words.restOfLine();
  assertCount(vertexCount, 'vertices', words.place);
  assertCount(faceCount, 'faces', words.place);
  if (6 * vertexCount + 2 * faceCount > words.charactersLeft + 1) {
    refuse('truncated', `The file is too short for ${vertexCount} vertices and ${faceCount} faces.`, words.place);
  }

  let extrasAt: number | undefined;
  const positions = new Float64Array(3 * vertexCount);
  const uvs: number[] = [];
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    if (vertex % 4096 === 0) context.task.step('Reading', words.fraction);
    for (let axis = 0; axis < 3; axis++) {
      if (axis > 0 && words.atEndOfLine()) refuse('bad-coordinate', 'A vertex needs three coordinates.', words.place);
      positions[3 * vertex + axis] = words.coordinate();
    }
    const rest = words.restOfLine();
    if (header?.[1]) uvs.push(...[rest.pop(), rest.pop()].reverse().map(Number));
    if (!uvs.slice(-2).every(Number.isFinite))
      refuse('bad-number', 'The line must end with two texture coordinates.', words.place);
    if (rest.length > 0 && !header?.[2] && !header?.[3]) {
      refuse(
        'bad-count',
        `This line has more than three numbers. Are there fewer than ${vertexCount} vertices?`,
        words.place,
      );
    }
    if (header?.[2]) extrasAt ??= words.line;
  }

  const mesh = new MeshBuilder(context, 'line');
  for (let face = 0; face < faceCount; face++) {
    if (face % 4096 === 0) context.task.step('Reading', words.fraction);
    for (let left = words.count("the number of a face's vertices"); left > 0; left--) {
      const vertex = words.count('the number of a vertex');
      if (vertex >= vertexCount) {
        refuse('index-out-of-range', `The face uses vertex ${vertex}, but there are ${vertexCount}.`, words.place);
      }
      mesh.addCorner(vertex, uvs[2 * vertex], uvs[2 * vertex + 1]);
    }
    mesh.endFace(words.line);
    if (words.restOfLine().length > 0) extrasAt ??= words.line;
  }
  if (words.next() !== '') refuse('bad-count', `The file goes on after its ${faceCount} faces.`, words.place);
  if (extrasAt) warnDropped(context, 'Colours', { line: extrasAt });
  return [{ shape: mesh.finish(positions) }];
}
