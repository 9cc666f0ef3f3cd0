import { type Item, keyOf } from './selection';

/** Strings edges together into lists of vertices, each edge once. A closed chain ends with its first vertex. */
export function chainsOf(edges: readonly Item[]): number[][] {
  const neighbours = new Map<number, number[]>();
  for (const [a, b] of edges.flatMap(([a, b]) => [[a, b] as const, [b, a] as const])) {
    if (!neighbours.get(a)?.push(b)) neighbours.set(a, [b]);
  }
  const used = new Set<string>();
  const walk = (from: number): number[] => {
    const path: number[] = [];
    for (let at = from; ;) {
      const next = neighbours.get(at)!.find((other) => !used.has(keyOf([at, other])));
      if (next === undefined) return path;
      used.add(keyOf([at, next]));
      path.push((at = next));
    }
  };
  return edges.flatMap(([a, b]) => {
    if (used.has(keyOf([a, b]))) return [];
    used.add(keyOf([a, b]));
    const ahead = walk(b);
    return [[...walk(a).reverse(), a, b, ...ahead]];
  });
}
