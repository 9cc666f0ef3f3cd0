import { type Cage, faceCountOf, vertexNamesOf } from '../mesh/cage';
import { renumberHandles } from '../mesh/handles';
import { schemeText } from '../mesh/scheme-options';
import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { boundsOf, distance, type Vector } from '../numerics/vector';
import { assertDraftSize, Draft, type DraftFace, withoutRepeats } from './draft';

/** The settings that shape a surface, and how a message calls them. */
const RULES = { scheme: 'scheme', boundary: 'boundary', creaseMethod: 'crease_method', triangleRule: 'triangle_rule' };

/** One cage of several, whose surfaces stay as they are. Groups of one name merge. */
export function join(cages: readonly Cage[], task: Task): Cage {
  const [first] = cages;
  for (const [field, keyword] of Object.entries(RULES) as [keyof typeof RULES, string][]) {
    const valueOf = (cage: Cage): string => (field === 'scheme' ? schemeText(cage) : cage[field]);
    const other = cages.find((cage) => valueOf(cage) !== valueOf(first));
    if (!other) continue;
    throw new InputError(
      'different-rules',
      `The cages differ in '${keyword}': ${valueOf(first)} and ${valueOf(other)}.`,
    );
  }
  const total = (count: (cage: Cage) => number): number => cages.reduce((sum, cage) => sum + count(cage), 0);
  assertDraftSize(
    total(faceCountOf),
    total((cage) => cage.faceVertices.length),
  );
  const draft = new Draft(task, first);
  for (const cage of cages) draft.append(cage);
  const lastNamed = cages.findLastIndex((cage) => cage.vertexNames.length > 0);
  draft.names = distinctNames(cages.slice(0, lastNamed + 1).flatMap(vertexNamesOf));
  return draft.finish();
}

/** Numbers the repeats of a name: `a`, `a_2`, `a_3`. */
export function distinctNames(names: readonly string[]): string[] {
  const taken = new Set(names);
  const counts = new Map<string, number>();
  return names.map((name) => {
    let count = (counts.get(name) ?? 0) + 1;
    while (count > 1 && taken.has(`${name}_${count}`)) count++;
    counts.set(name, count);
    const distinct = count === 1 ? name : `${name}_${count}`;
    taken.add(distinct);
    return distinct;
  });
}

/**
 * Merges each vertex into an earlier one within the tolerance. Faces that collapse go, and so do pairs that end up
 * back to back, like the touching sides of two boxes.
 */
export function weld(cage: Cage, tolerance: number, vertices: readonly number[] | undefined, task: Task): Cage {
  const draft = Draft.of(cage, 0, task);
  const { points } = draft;
  const { min, max } = boundsOf(cage.positions);
  // With cells twice the tolerance wide, a ball of that radius meets eight at most.
  const cellSize = Math.max(2 * tolerance, 1e-9 * distance(min, max)) || 1;
  const cellOf = (value: number, axis: number): number => Math.floor((value - min[axis]) / cellSize);
  const cellsNear = (point: Vector): string[] => {
    const [xs, ys, zs] = point.map((value, axis) => [
      ...new Set([-1, 0, 1].map((k) => cellOf(value + k * tolerance, axis))),
    ]);
    return xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => `${x},${y},${z}`)));
  };
  const survivors = new Map<string, number[]>();
  const targets = points.map((_, vertex) => vertex);
  for (const vertex of vertices?.toSorted((a, b) => a - b) ?? [...targets]) {
    if (vertex % 1024 === 0) task.step('Welding', vertex / points.length);
    const point = points[vertex];
    const near = cellsNear(point).flatMap((cell) => survivors.get(cell) ?? []);
    const target = Math.min(vertex, ...near.filter((other) => distance(points[other], point) <= tolerance));
    targets[vertex] = target;
    draft.inheritTags(target, vertex);
    const cell = point.map(cellOf).join();
    if (target === vertex) survivors.set(cell, [...(survivors.get(cell) ?? []), vertex]);
  }

  draft.handles = renumberHandles(draft.handles, (vertex) => targets[vertex]);
  const byOutline = new Map<string, number>();
  for (let index = 0; index < draft.faces.length; index++) {
    const before = draft.face(index);
    const face = withoutRepeats({ ...before, vertices: before.vertices.map((vertex) => targets[vertex]) });
    const [outline, opposite] = outlinesOf(face);
    const behind = byOutline.get(opposite);
    const stays = new Set(face.vertices).size >= 3 && behind === undefined && !byOutline.has(outline);
    draft.faces[index] = stays ? face : undefined;
    if (behind !== undefined) draft.faces[behind] = undefined;
    if (stays) byOutline.set(outline, index);
    else byOutline.delete(opposite);
  }
  return draft.finish();
}

/** Keys for a face and for its reverse that do not depend on the corner at which they start. */
function outlinesOf({ vertices }: DraftFace): [string, string] {
  const least = vertices.reduce((best, vertex, k) => (vertex < vertices[best] ? k : best), 0);
  const rest = [...vertices.slice(least + 1), ...vertices.slice(0, least)];
  return [`${vertices[least]},${rest.join()}`, `${vertices[least]},${rest.reverse().join()}`];
}

/** Leaves out faces, and the vertices that only they use. */
export function removeFaces(cage: Cage, faces: readonly number[], task: Task): Cage {
  const draft = Draft.of(cage, 0, task);
  for (const face of faces) draft.faces[face] = undefined;
  return draft.finish();
}
