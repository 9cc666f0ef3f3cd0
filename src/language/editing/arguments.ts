import { nameText } from '../../formats/names';
import type { Cage } from '../../mesh/cage';
import { isRequired, type Operation, subjectOf } from '../../operations/operation';
import { chainsOf } from './chains';
import { converted } from './reselect';
import { ELEMENT_KINDS, type ElementKind, type Item, type Selection } from './selection';

/**
 * The argument through which an operation takes a selection, as text. A parameter of the selection's own kind comes
 * first, then one of a lesser kind. A greater kind, such as the faces between vertices, fills only a required one.
 * @param on the parameter that gets the cage
 */
export function argumentFor(
  operation: Operation,
  cage: Cage,
  selection: Selection,
  on = operation.parameters[0].name,
): { name: string; text: string } | undefined {
  const parameters = operation.parameters.filter((parameter) => subjectOf(operation, parameter) === on);
  const rank = ELEMENT_KINDS.indexOf(selection.kind);
  const lesser = ELEMENT_KINDS.slice(0, rank + 1).reverse();
  for (const kind of [...lesser, ...ELEMENT_KINDS.slice(rank + 1)]) {
    const parameter = parameters.find((other) => other.type === kind && (lesser.includes(kind) || isRequired(other)));
    const items = parameter ? converted(cage, selection, kind) : [];
    if (!parameter || items.length === 0) continue;
    return { name: parameter.name, text: selectionText(cage, kind, items) };
  }
  return undefined;
}

/** Names outlast edits that change numbers, so they are used wherever the cage has them. */
export function selectionText(cage: Cage, kind: ElementKind, items: readonly Item[]): string {
  const vertexText = (vertex: number): string => {
    const name = cage.vertexNames[vertex];
    return name === undefined || cage.groups.has(name) ? String(vertex) : nameText(name);
  };
  if (kind === 'vertices') return listOf(items.flat().map(vertexText));
  if (kind === 'edges') return listOf(chainsOf(items).map((chain) => listOf(chain.map(vertexText))));
  const parts = faceTexts(cage, items.flat());
  return parts.length === 1 && !/^\d/.test(parts[0]) ? parts[0] : listOf(parts);
}

/** Each face by the largest group that holds it and is selected as a whole, or else by its number. */
function faceTexts({ groups, vertexNames }: Cage, faces: readonly number[]): string[] {
  const selected = new Set(faces);
  const whole = [...groups]
    .filter(([name, members]) => members.every((face) => selected.has(face)) && !vertexNames.includes(name))
    .sort(([, a], [, b]) => b.length - a.length);
  const texts = new Map<number, string>();
  for (const [name, members] of whole)
    for (const face of members) if (!texts.has(face)) texts.set(face, nameText(name));
  return [...new Set(faces.map((face) => texts.get(face) ?? String(face)))];
}

function listOf(parts: readonly string[]): string {
  return `[${parts.join(', ')}]`;
}
