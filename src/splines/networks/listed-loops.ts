import { InputError } from '../../numerics/input-error';
import type { Task } from '../../numerics/task';
import { type CurveGraph, type Measure, spokesOf, tailOf } from './graph';

const MOST_STEPS = 200_000;

/**
 * The loops that run along the listed curves in turn. Where several do, it is the shortest that no earlier entry has
 * taken.
 */
export function listedLoops(
  graph: CurveGraph,
  measures: readonly Measure[],
  lists: readonly (readonly number[])[],
  task: Task,
): number[][] {
  const spokes = spokesOf(graph);
  const taken = new Set<string>();
  const keyOf = (darts: readonly number[]): string =>
    darts
      .map((dart) => dart >> 1)
      .sort((p, q) => p - q)
      .join();
  const curveOf = (dart: number): number => graph.edges[dart >> 1].curve;

  return lists.map((list, index) => {
    task.step('Finding loops', index / lists.length);
    const name = `Loop ${index} (${list.map((curve) => graph.labels[curve]).join(', ')})`;
    let best: number[] | undefined;
    let [shortest, steps, isRepeat] = [Infinity, 0, false];
    const darts: number[] = [];
    const visited = new Set<number>();
    const extend = (dart: number, place: number, before: number): void => {
      if (++steps > MOST_STEPS)
        throw new InputError('bad-loop', `${name} can be followed in too many ways. Split its curves.`);
      const length = before + measures[dart >> 1].length;
      const head = tailOf(graph, dart ^ 1);
      if (
        length >= shortest * (1 - 1e-9) ||
        visited.has(head) ||
        (dart === (darts[darts.length - 1] ^ 1) && darts.length > 0)
      )
        return;
      darts.push(dart);
      if (head !== tailOf(graph, darts[0])) {
        visited.add(head);
        for (const next of spokes[head]) {
          if (curveOf(next) === list[place]) extend(next, place, length);
          else if (curveOf(next) === list[place + 1]) extend(next, place + 1, length);
        }
        visited.delete(head);
      } else if (place === list.length - 1) {
        if (taken.has(keyOf(darts))) isRepeat = true;
        else [best, shortest] = [darts.slice(), length];
      }
      darts.pop();
    };
    for (let dart = 0; dart < 2 * graph.edges.length; dart++) if (curveOf(dart) === list[0]) extend(dart, 0, 0);
    if (best) {
      taken.add(keyOf(best));
      return best;
    }
    if (list.length === 0) throw new InputError('bad-loop', `Loop ${index} has no curves.`);
    if (isRepeat) throw new InputError('bad-loop', `${name} is listed twice.`);
    const meets = (a: number, b: number): boolean =>
      spokes.some((at) => [a, b].every((curve) => at.some((dart) => curveOf(dart) === curve)));
    const place = list.findIndex((curve, k) => !meets(curve, list[(k + 1) % list.length]));
    const reason =
      place < 0 ? '' : `: ${graph.labels[list[place]]} does not meet ${graph.labels[list[(place + 1) % list.length]]}`;
    throw new InputError('bad-loop', `${name} does not close${reason}. List its curves in order round the loop.`, {
      kind: 'curve',
      index: list[Math.max(place, 0)],
    });
  });
}

/** The loops without those that are made of just the curves of a hole. */
export function withoutHoles(graph: CurveGraph, loops: number[][], holes: readonly (readonly number[])[]): number[][] {
  const keyOf = (curves: readonly number[]): string => [...new Set(curves)].sort((p, q) => p - q).join();
  const keys = loops.map((darts) => keyOf(darts.map((dart) => graph.edges[dart >> 1].curve)));
  const open = holes.map(keyOf);
  const unknown = open.findIndex((key) => !keys.includes(key));
  if (unknown >= 0) {
    const curves = holes[unknown].map((curve) => graph.labels[curve]).join(', ');
    throw new InputError('bad-loop', `Hole ${unknown} (${curves}) is not a loop that would be filled.`);
  }
  return loops.filter((_, loop) => !open.includes(keys[loop]));
}
