import { MATERIAL_PREFIX, splitMaterial } from '../groups';
import { FileError } from '../notice';

/** Blender's spelling of "no material". */
const NO_MATERIAL = '(null)';
const NO_GROUP = 'default';

/** Every later face joins each of them, so without a limit a small file could fill the memory. */
const GROUPS_PER_LINE = 256;

/** The groups that the words of a `g` line stand for. */
export function readGroups(words: readonly string[], line: number): string[] {
  if (words.length > GROUPS_PER_LINE) {
    throw new FileError({ code: 'too-large', message: `A line may name ${GROUPS_PER_LINE} groups at most.`, line });
  }
  return words.filter((word) => word !== NO_GROUP).map(unescapeName);
}

/** The group that the words of an `o` line stand for, if any. */
export function readObject(words: readonly string[]): string[] {
  return words.length > 0 ? [unescapeName(words.join(' '))] : [];
}

/** The group that the words of a `usemtl` line stand for, if any. */
export function readMaterial(words: readonly string[]): string[] {
  return words[0] === NO_MATERIAL ? [] : readObject(words).map((name) => MATERIAL_PREFIX + name);
}

/** The `g` and `usemtl` lines that put the next faces into exactly these groups. */
export function groupLines(names: readonly string[]): [group: string, material: string] {
  const { material, others } = splitMaterial(names);
  return [
    `g ${others.map(escapeName).join(' ') || NO_GROUP}`,
    `usemtl ${material === undefined ? NO_MATERIAL : escapeName(material)}`,
  ];
}

export function objectLine(name: string): string {
  return `o ${escapeName(name)}`;
}

/** OBJ has no quotes, so what would end a name or a line is percent-encoded. */
function escapeName(name: string): string {
  if (name === NO_GROUP || name === NO_MATERIAL) return `%${name.charCodeAt(0).toString(16)}${name.slice(1)}`;
  return name.replace(/[\s\p{Cc}#\\%]/gu, encodeURIComponent);
}

function unescapeName(word: string): string {
  try {
    return decodeURIComponent(word);
  } catch {
    // Another program's name, in which % means itself.
    return word;
  }
}
