/**
 * A shape handle of `s_patch`.
 *
 * A `key` has four vertices: the one that is the key point, then the face corner that it belongs to, as its vertex between
 * its two neighbours. So a key point is dragged, transformed and weighted like any other vertex. A `handle` has one vertex.
 */
export interface Handle {
  readonly kind: 'key' | 'handle';
  readonly vertices: readonly number[];
  readonly alpha?: number;
  readonly beta?: number;
}

export const HANDLE_OPTIONS = {
  alpha: {
    name: 'alpha',
    doc: 'Pulls the surface towards each vertex: at 1 it passes through it. No effect at valence 4.',
    default: 'auto',
    range: [-2, 2],
    words: { auto: 'Half the cosine of 2π / valence, which gives the regular Loop surface at valence 6.' },
  },
  beta: {
    name: 'beta',
    doc: 'Scales the tangents at each vertex: less is tighter, more is flatter. No effect at valence 4.',
    default: 1,
    range: [0, 4],
  },
} as const;

export function sameHandles(a: readonly Handle[] = [], b: readonly Handle[] = []): boolean {
  const same = (own: Handle, k: number): boolean =>
    own.alpha === b[k].alpha && own.beta === b[k].beta && String(own.vertices) === String(b[k].vertices);
  return a === b || (a.length === b.length && a.every(same));
}

/** The handles with other numbers for their vertices. One that loses a vertex, to -1, is dropped. */
export function renumberHandles(handles: readonly Handle[] = [], renumber: (vertex: number) => number): Handle[] {
  return handles
    .map((handle) => ({ ...handle, vertices: handle.vertices.map(renumber) }))
    .filter(({ vertices }) => vertices.every((vertex) => vertex >= 0));
}

/** The vertices that serve as key points. */
export function keyPointsOf(handles: readonly Handle[] = []): number[] {
  return handles.flatMap(({ kind, vertices }) => (kind === 'key' ? [vertices[0]] : []));
}
