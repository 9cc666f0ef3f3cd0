import type { Span } from '../model';
import { endOfLine, startOfLine } from '../lines';
import { touches } from '../services/parsed-file';
import { type CageStatement, type PathLine, type Sharpness, spanOf } from '../syntax';
import type { Block, EditedFile } from './edited-file';
import { touching, verticesOf } from './reselect';
import { distinct, type ElementKind, type Item, keyOf, MAX_SELECTED, type Selection } from './selection';

const KIND_OF_LINE: Partial<Record<CageStatement['kind'], ElementKind>> = {
  vertex: 'vertices',
  corner: 'vertices',
  cone: 'vertices',
  cusp: 'vertices',
  crease: 'edges',
  path: 'edges',
  face: 'faces',
  hole: 'faces',
};

/**
 * Where a selection is written, the place of its newest element last. An edge stands in its crease, or else in its
 * faces. A computed shape has only its definition.
 */
export function spansOf(file: EditedFile, selection: Selection): Span[] {
  const { shape, kind, items } = selection;
  const cage = file.require(selection);
  const source = kind === 'vertices' && file.sourceOf(shape, verticesOf(cage, selection));
  if (source) {
    const lines = file.parsed.indexOf(source.syntax).lines('vertex');
    return source.vertices.map((vertex) => spanOf(lines[vertex]));
  }
  const block = file.blockOf(shape);
  if (!block) return [spanOf(file.definitionOf(shape)?.span ?? file.expressionOf(shape)!)];
  const faces = file.parsed.indexOf(block.syntax).lines('face');
  if (kind === 'faces') return items.map(([face]) => spanOf(faces[face]));
  const creases = tagLinesOf(block, 'crease');
  return items.flatMap((edge) => {
    const crease = creases.get(keyOf(edge));
    const lines = crease ? [crease] : touching(cage, { shape, kind, items: [edge] }, 'faces').map(([f]) => faces[f]);
    return lines.map(spanOf).reverse();
  });
}

/** The elements on the lines that the editor's cursors and ranges touch: those of the first line's kind and block. */
export function selectionAt(file: EditedFile, ranges: readonly Span[]): Selection | undefined {
  const lineSpans = ranges.map(({ start, end }) => ({
    start: startOfLine(file.text, start),
    // A range of whole lines ends at the start of the next.
    end: end > start && startOfLine(file.text, end) === end ? end - 1 : endOfLine(file.text, end),
  }));
  const isTouched = (span: Span): boolean => lineSpans.some(({ start, end }) => span.start <= end && start < span.end);
  const definition = file.model.definitions.find(({ kind, span }) => kind === 'cage' && isTouched(span));
  // Whoever selects a block with its heading means the cage, and not its vertices.
  const block = definition && !isTouched(definition.nameSpan) ? file.blockNamed(definition.name) : undefined;
  if (!definition || !block) return undefined;

  const numbers = vertexNumbersOf(block);
  const caret = ranges.length === 1 && ranges[0].start === ranges[0].end ? ranges[0].start : -1;
  const groupNamed = (name: string): Item[] => Array.from(block.cage.groups.get(name) ?? [], (face) => [face]);
  const itemsOf = (line: CageStatement, number: number): Item[] => {
    if (line.kind === 'crease' || line.kind === 'corner' || line.kind === 'path') return itemsOfTag(line, numbers);
    if (line.kind === 'cone' || line.kind === 'cusp') return line.vertices.map(({ text }) => [numbers.get(text)!]);
    if (line.kind === 'hole') return line.faces.flatMap((f) => (f.kind === 'name' ? groupNamed(f.text) : [[f.value]]));
    const group = line.kind === 'face' && line.groups.find((word) => touches(word, caret));
    return group ? groupNamed(group.text) : [[number]];
  };

  let kind: ElementKind | undefined;
  const found: Item[][] = [];
  const counts: Partial<Record<CageStatement['kind'], number>> = {};
  for (const line of block.syntax.body) {
    const number = (counts[line.kind] = (counts[line.kind] ?? -1) + 1);
    if (!KIND_OF_LINE[line.kind] || !isTouched(line)) continue;
    kind ??= KIND_OF_LINE[line.kind];
    if (kind === KIND_OF_LINE[line.kind]) found.push(itemsOf(line, number));
  }
  const items = distinct(found.flat());
  return kind && items.length <= MAX_SELECTED ? { shape: definition.name, kind, items } : undefined;
}

export function vertexNumbersOf({ cage }: Block): ReadonlyMap<string, number> {
  return new Map(cage.vertexNames.map((name, vertex) => [name, vertex]));
}

export function itemsOfTag({ kind, vertices }: Sharpness | PathLine, numbers: ReadonlyMap<string, number>): Item[] {
  const chain = vertices.map(({ text }) => numbers.get(text)!);
  return kind === 'corner' ? chain.map((vertex) => [vertex]) : chain.slice(1).map((vertex, i) => [chain[i], vertex]);
}

/** By `keyOf`, the line that has the last word on each tagged edge or vertex. */
export function tagLinesOf(block: Block, keyword: Sharpness['kind']): ReadonlyMap<string, Sharpness> {
  const numbers = vertexNumbersOf(block);
  const lines = new Map<string, Sharpness>();
  for (const line of block.syntax.body) {
    if (line.kind === keyword) for (const item of itemsOfTag(line, numbers)) lines.set(keyOf(item), line);
  }
  return lines;
}
