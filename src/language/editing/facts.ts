import { counted, quote } from '../../formats/notice';
import { type Cage, faceCountOf, vertexCountOf, vertexLabel } from '../../mesh/cage';
import { pointAt } from '../../numerics/vector';
import type { EditedFile } from './edited-file';
import { isLiteralPoint } from './plans';
import { sidesOfFace, verticesOf } from './reselect';
import { distinct, type Selection, type SelectionFacts } from './selection';
import { sharpnessOf } from './sharpness';

const SINGULAR = { vertices: 'vertex', edges: 'edge', faces: 'face' };

export function factsOf(file: EditedFile, selection: Selection): SelectionFacts {
  const { shape, kind, items } = selection;
  const cage = file.require(selection);
  const vertices = verticesOf(cage, selection);
  const places = new Map(vertices.map((vertex, place) => [vertex, place]));
  const edges = { vertices: [], edges: items, faces: undefined }[kind] ?? items.flatMap(([f]) => sidesOfFace(cage, f));
  const source = file.sourceOf(shape, vertices);
  const isComputed = !file.blockOf(shape);
  const bakeable = isComputed && file.definitionOf(shape)?.kind === 'let';

  const notes: string[] = [];
  const groups = kind === 'faces' && items.length === 1 ? groupsOf(cage, items[0][0]) : [];
  if (isComputed && groups.length > 0) notes.push(`In ${groups.map(quote).join(', ')}.`);
  if (source) {
    const lines = file.parsed.indexOf(source.syntax).lines('vertex');
    if (isComputed) notes.push(`A move edits ${quote(source.syntax.name.text)}.`);
    const isOnCurve = (vertex: number): boolean => !!cage.curves?.some((path) => path.vertices.includes(vertex));
    if (cage.scheme === 'combined' && isOnCurve(vertices[0]))
      notes.push('Its curve places it: move the points of the curve.');
    if (!source.vertices.every((vertex) => isLiteralPoint(lines[vertex].value))) {
      notes.push('A move adds to the expressions.');
    }
  } else
    notes.push(bakeable ? 'Computed: bake it to move this.' : 'Computed: name it with "let" and bake it to move this.');
  return {
    shape,
    kind,
    items,
    title: titleOf(cage, selection),
    census: `${vertexCountOf(cage)} ${faceCountOf(cage)}`,
    vertices,
    points: vertices.map((vertex) => pointAt(cage.positions, vertex)),
    lines: distinct(edges).map((edge) => edge.map((vertex) => places.get(vertex)!)),
    sharpness: sharpnessOf(file, selection),
    movable: !!source,
    bakeable,
    note: notes.join(' ') || undefined,
  };
}

/** As in "edge a b" and "4 faces". */
export function titleOf(cage: Cage, { kind, items }: Selection): string {
  if (items.length > 1) return counted(items.length, SINGULAR[kind], kind);
  const labels = kind === 'faces' ? items[0] : items[0].map((vertex) => vertexLabel(cage, vertex));
  return `${SINGULAR[kind]} ${labels.join(' ')}`;
}

function groupsOf({ groups }: Cage, face: number): string[] {
  return [...groups].filter(([, faces]) => faces.includes(face)).map(([name]) => name);
}
