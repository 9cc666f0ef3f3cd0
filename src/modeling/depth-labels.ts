import type { Topology } from '../mesh/topology';
import type { Task } from '../numerics/task';

/** Each vertex takes the greatest depth of its faces. */
export function vertexLabels({ vertexCount, cornerVertex }: Topology, faceDepths: Int32Array): Int32Array {
  const labels = new Int32Array(vertexCount);
  cornerVertex.forEach((vertex, corner) => (labels[vertex] = Math.max(labels[vertex], faceDepths[corner >> 2])));
  return labels;
}

/** The two vertices with the label 0, if the quad has exactly two and they are neighbours. No split fits such a face. */
export function illegalEdge(quad: ArrayLike<number>, labels: Int32Array): [number, number] | undefined {
  const isZero = (k: number): boolean => labels[quad[k % 4]] === 0;
  const k = [0, 1, 2, 3].find((k) => isZero(k) && isZero(k + 1) && !isZero(k + 2) && !isZero(k + 3));
  return k === undefined ? undefined : [quad[k], quad[(k + 1) % 4]];
}

/**
 * Raises few labels from 0 to 1 so that no face is illegal: a greedy cover of the illegal edges (Cheng 2007, US 7,200,532).
 * Returns how many it raised.
 */
export function makeLegal(
  topology: Topology,
  facesAt: (vertex: number) => number[],
  labels: Int32Array,
  task: Task,
): number {
  const edgeOf = (face: number): [number, number] | undefined =>
    illegalEdge(topology.cornerVertex.subarray(4 * face, 4 * face + 4), labels);
  const graph = new Map<number, Set<number>>();
  const refresh = (vertex: number): void => {
    const edges = facesAt(vertex)
      .map(edgeOf)
      .filter((edge) => edge?.includes(vertex));
    if (edges.length === 0) graph.delete(vertex);
    else graph.set(vertex, new Set(edges.map((edge) => edge![edge![0] === vertex ? 1 : 0])));
  };
  const near = (vertex: number): Set<number> =>
    new Set(facesAt(vertex).flatMap((face) => [...topology.cornerVertex.subarray(4 * face, 4 * face + 4)]));
  const newcomers = (vertex: number): number => {
    labels[vertex] = 1;
    const drawn = new Set(facesAt(vertex).flatMap((face) => edgeOf(face) ?? []));
    labels[vertex] = 0;
    return [...drawn].filter((other) => !graph.has(other)).length;
  };
  for (let face = 0; face < topology.faceCount; face++) edgeOf(face)?.forEach(refresh);

  let raised = 0;
  for (const start of graph.keys()) {
    // Separate parts of the graph are covered one at a time, which keeps each choice local.
    const part = new Set([start]);
    for (const vertex of part) for (const other of graph.get(vertex) ?? []) part.add(other);
    while (part.size > 0) {
      task.step('Labelling', raised / (raised + graph.size));
      const degree = (vertex: number): number => graph.get(vertex)?.size ?? 0;
      const besideLeaves = [...part].flatMap((vertex) => (degree(vertex) === 1 ? [...graph.get(vertex)!] : []));
      const candidates = besideLeaves.length > 0 ? besideLeaves : [...part];
      const highest = candidates.reduce((most, vertex) => Math.max(most, degree(vertex)), 0);
      const [chosen] = candidates
        .filter((vertex) => degree(vertex) === highest)
        .map((vertex) => [vertex, newcomers(vertex)])
        .reduce((best, other) => ((other[1] - best[1] || other[0] - best[0]) < 0 ? other : best));
      labels[chosen] = 1;
      raised++;
      for (const vertex of near(chosen)) {
        refresh(vertex);
        if (graph.has(vertex)) part.add(vertex);
        else part.delete(vertex);
      }
    }
  }
  return raised;
}
