import { describe, expect, test } from 'vitest';
import { skinLoop, skinSides } from '../../../src/modeling/lofting/skin';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const fansOf = (sides) => sides.flatMap((edges) => [1, ...Array(edges - 1).fill(2)]);
const tuples = (count, most) =>
  count === 0
    ? [[]]
    : tuples(count - 1, most).flatMap((rest) => Array.from({ length: most }, (_, k) => [...rest, k + 1]));

/** How many faces each vertex has beyond the regular number. Throws unless the skin is a disc with the given rim. */
function excessesOf({ faces, vertexCount }, fans) {
  const edges = new Set();
  const around = Array.from({ length: vertexCount }, () => new Map());
  for (const face of faces) {
    if (new Set(face).size < face.length) throw new Error(`${fans}: a face repeats a vertex`);
    face.forEach((vertex, k) => {
      edges.add(vertex * vertexCount + face[(k + 1) % face.length]);
      around[vertex].set(face[(k + 1) % face.length], face.at(k - 1));
    });
  }
  if (edges.size !== sum(faces.map((face) => face.length))) throw new Error(`${fans}: an edge comes twice`);
  if (vertexCount - (edges.size + fans.length) / 2 + faces.length !== 1) throw new Error(`${fans}: not a disc`);
  return around.map((turns, vertex) => {
    const isOnRim = vertex < fans.length;
    const first = isOnRim ? (vertex + 1) % fans.length : turns.keys().next().value;
    const last = isOnRim ? (vertex + fans.length - 1) % fans.length : first;
    let [at, steps] = [turns.get(first), 1];
    for (; at !== last && steps <= turns.size; steps++) at = turns.get(at);
    if (steps !== turns.size) throw new Error(`${fans}: the faces at ${vertex} are not one fan`);
    return turns.size - (fans[vertex] ?? 4);
  });
}

describe('skinning', () => {
  const all = [...tuples(3, 6), ...tuples(4, 6), ...tuples(5, 4), ...tuples(6, 4)];

  test('gives a disc whose irregular vertices are as few and as mild as the paper says', () => {
    const faulty = all.filter((sides) => {
      const skin = skinSides(sides, false);
      const excesses = excessesOf(skin, fansOf(sides));
      return (
        sum(excesses) + skin.faces.at(-1)!.length - 4 !== sides.length - 4 ||
        skin.faces.slice(0, -1).some((face) => face.length !== 4) ||
        Math.max(...excesses) > 1 ||
        excesses.filter((excess) => excess > 0).length > sides.length - 2
      );
    });
    expect([all.length, faulty]).toEqual([6632, []]);
  });

  test('keeps the rim regular when every side has three edges', () => {
    const long = all.filter((sides) => Math.min(...sides) >= 3);
    const faulty = long.filter((sides) =>
      excessesOf(skinSides(sides), fansOf(sides)).slice(0, sum(sides)).some(Boolean),
    );
    expect([long.length, faulty]).toEqual([416, []]);
  });

  test.each([
    [[4, 3, 4, 3], 12, [], []],
    [[4, 4, 4], 12, [], [-1]],
    [[3, 3, 3], 6, [3], []],
    [[4, 4, 4, 4, 4], 20, [], [1]],
    [[7, 3, 3, 3], 15, [], [-1, -1, 1, 1]],
  ])('fills %j with %i quads', (sides, quads, others, excesses) => {
    const skin = skinSides(sides);
    const sizes = skin.faces.map((face) => face.length);
    expect(sizes.filter((size) => size === 4)).toHaveLength(quads);
    expect(sizes.filter((size) => size !== 4)).toEqual(others);
    expect(excessesOf(skin, fansOf(sides)).filter(Boolean).sort()).toEqual(excesses);
  });

  test.each([
    ['no corner', Array(12).fill(2)],
    ['one corner', fansOf([10])],
    ['two corners', fansOf([4, 6])],
    ['a corner that points inwards', fansOf([8, 4, 8, 4, 8]).with(16, 3)],
    ['only such a corner', Array(12).fill(2).with(0, 3)],
  ])('fills a loop with %s, and gives the rim the faces that were asked for', (_, fans) => {
    const skin = skinLoop(fans);
    expect(excessesOf(skin, fans).slice(0, fans.length)).toEqual(fans.map(() => 0));
    expect(skin.faces.every((face) => face.length === 4)).toBe(true);
  });
});
