import type { Task } from '../numerics/task';
import { cross, pointAt, subtract, unit, ZERO } from '../numerics/vector';
import { latin1, recordChunks, viewOf } from './bytes';
import { MeshBuilder } from './mesh-builder';
import { counted, quote } from './notice';
import { forEachTriangle, type Part, polygonCountOf } from './part';
import { assertCoordinate, assertCount, type ReadContext, type ReadShape, refuse, textOf, warnDropped } from './reader';
import { Welder } from './welder';
import { Words } from './words';

const HEADER_BYTES = 84;
const TRIANGLE_BYTES = 50;

/** Text or binary. STL repeats each vertex for every triangle, so equal points are welded. */
export function readStl(bytes: Uint8Array, context: ReadContext): ReadShape[] {
  const count = bytes.length >= HEADER_BYTES ? viewOf(bytes).getUint32(80, true) : -1;
  // Many binary files start with "solid" too, so their size is asked first.
  const isText =
    bytes.length !== HEADER_BYTES + TRIANGLE_BYTES * count &&
    /\b(facet\s+normal|endsolid)\b/i.test(latin1(bytes, 0, 4096).replaceAll('\0', ''));
  return [{ shape: isText ? readText(new Words(textOf(bytes, context)), context) : readBinary(bytes, count, context) }];
}

function readBinary(bytes: Uint8Array, count: number, context: ReadContext): ReadShape['shape'] {
  if (count < 0) refuse('truncated', `The file has only ${counted(bytes.length, 'byte')}, and is no STL text.`);
  const held = Math.floor((bytes.length - HEADER_BYTES) / TRIANGLE_BYTES);
  if (held !== count) {
    const code = held < count ? 'truncated' : 'bad-count';
    refuse(code, `The header announces ${counted(count, 'triangle')}, but the file holds ${held}.`, { offset: 80 });
  }
  assertCount(count, 'faces', { offset: 80 });
  const view = viewOf(bytes);
  const welder = new Welder();
  const mesh = new MeshBuilder(context, 'offset');
  let at = 0;
  const place = (): { offset: number } => ({ offset: at });
  const coordinate = (): number => assertCoordinate(view.getFloat32((at += 4), true), place);
  let hasColours = false;
  for (let start = HEADER_BYTES; start + TRIANGLE_BYTES <= bytes.length; start += TRIANGLE_BYTES) {
    if (start % 4096 === HEADER_BYTES) context.task.step('Reading', start / bytes.length);
    at = start + 8;
    for (let corner = 0; corner < 3; corner++) mesh.addCorner(welder.add(coordinate(), coordinate(), coordinate()));
    mesh.endFace(start);
    hasColours ||= view.getUint16(start + 48, true) !== view.getUint16(HEADER_BYTES + 48, true);
  }
  if (hasColours) warnDropped(context, 'The colours of the triangles');
  return mesh.finish(welder.positions());
}

function readText(words: Words, context: ReadContext): ReadShape['shape'] {
  const welder = new Welder();
  const mesh = new MeshBuilder(context, 'line');
  let corners: number | undefined;
  let isEnded = false;
  for (let word = words.next().toLowerCase(), count = 0; word !== ''; word = words.next().toLowerCase()) {
    if (count++ % 4096 === 0) context.task.step('Reading', words.fraction);
    isEnded = word === 'endsolid';
    if (word === 'vertex' && corners !== undefined) {
      mesh.addCorner(welder.add(words.coordinate(), words.coordinate(), words.coordinate()));
      corners++;
    } else if (word === 'facet' && corners === undefined) {
      corners = 0;
    } else if (word === 'normal') {
      // The winding decides which side is outside. Exporters write anything here, "nan" included.
      for (let axis = 0; axis < 3; axis++) words.next();
    } else if (word === 'endfacet' && corners !== undefined) {
      if (corners < 3) refuse('face-too-small', 'A facet needs three vertices.', words.place);
      mesh.endFace(words.line);
      corners = undefined;
    } else if ((word === 'solid' || isEnded) && corners === undefined) {
      const name = words.restOfLine().join(' ');
      mesh.groups = name && !isEnded ? [name] : [];
    } else if (word === 'color') {
      words.restOfLine();
      warnDropped(context, 'Colours', words.place);
    } else if (word !== 'outer' && word !== 'loop' && word !== 'endloop') {
      refuse('unexpected-word', `${quote(word)} does not belong here.`, words.place);
    }
  }
  if (!isEnded) refuse('truncated', "The file ends before its 'endsolid'.", words.place);
  return mesh.finish(welder.positions());
}

/** Binary. Triangles share the very same numbers at their corners, so a closed surface is watertight. */
export function* stlChunks(parts: readonly Part[], task: Task): Iterable<Uint8Array> {
  const header = new Uint8Array(HEADER_BYTES);
  header.set(new TextEncoder().encode('Cage Studio'));
  const count = parts.reduce((sum, part) => sum + part.positions.indices.length - 2 * polygonCountOf(part), 0);
  viewOf(header).setUint32(80, count, true);
  yield header;
  for (const part of parts) {
    const { values, indices } = part.positions;
    yield* recordChunks(
      polygonCountOf(part),
      (fraction) => task.step('Writing faces', fraction),
      (out, polygon) =>
        forEachTriangle(part, polygon, polygon + 1, (...corners) => {
          const [a, b, c] = corners.map((corner) => pointAt(values, indices[corner]));
          for (const vector of [unit(cross(subtract(b, a), subtract(c, a))) ?? ZERO, a, b, c]) out.floats(vector, 0, 3);
          out.byte(0);
          out.byte(0);
        }),
    );
  }
}
