import { type Cage, type FaceSets, faceCountOf } from '../mesh/cage';

/** A material is a group whose name starts with this, so it follows its faces as any group does. */
export const MATERIAL_PREFIX = 'material:';

/** The material among a face's groups, without the prefix, and the groups that are left. */
export function splitMaterial(names: readonly string[]): { material?: string; others: string[] } {
  const group = names.find((name) => name.startsWith(MATERIAL_PREFIX) && name !== MATERIAL_PREFIX);
  return { material: group?.slice(MATERIAL_PREFIX.length), others: names.filter((name) => name !== group) };
}

/** Gathers named sets from faces that arrive in ascending order. */
export class GroupCollector {
  private readonly members = new Map<string, number[]>();

  add(name: string, face: number): void {
    const faces = this.members.get(name);
    if (!faces) this.members.set(name, [face]);
    else if (faces.at(-1) !== face) faces.push(face);
  }

  finish(): FaceSets {
    return new Map(Array.from(this.members, ([name, faces]) => [name, Int32Array.from(faces)]));
  }
}

/** The names of each face's groups. Faces in the same groups share one array, so `===` finds a change. */
export function groupsByFace(cage: Cage): (readonly string[])[] {
  const byFace = new Array<readonly string[]>(faceCountOf(cage)).fill([]);
  for (const [name, faces] of cage.groups) {
    const extended = new Map<readonly string[], readonly string[]>();
    for (const face of faces) {
      const before = byFace[face];
      byFace[face] = extended.get(before) ?? [...before, name];
      extended.set(before, byFace[face]);
    }
  }
  return byFace;
}
