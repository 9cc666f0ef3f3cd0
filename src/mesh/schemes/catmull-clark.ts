import type { Cage, SchemeOptions } from '../cage';
import { incidenceOf } from '../incidence';
import { topologyOf } from '../topology';
import type { Finding } from '../validate';
import { type CheckContext, numberIn, type SchemeOption, type SchemeTraits, USUAL_TRAITS } from './traits';

/** V' = (1 - beta - gamma) V + beta mean(E) + gamma mean(F), on the edge neighbours and the opposite corners. */
export interface VertexRule {
  readonly beta: number;
  readonly gamma: number;
}

/**
 * The options give the rule on the old ring (Cheng 2007, chapter 2) or on the new face points (Qu 1990). Valence 4
 * always keeps the standard one, or the surface would have no B-spline patches.
 */
export function vertexRuleAt(n: number, given: SchemeOptions): VertexRule {
  const options = n === 4 ? {} : given;
  const [face, edge] = [numberIn(options.face_weight), numberIn(options.edge_weight)];
  if (face === undefined && edge === undefined) {
    return { beta: numberIn(options.beta) ?? 3 / (2 * n), gamma: numberIn(options.gamma) ?? 1 / (4 * n) };
  }
  return { beta: (edge ?? 1 / n) + (face ?? 1 / n) / 2, gamma: (face ?? 1 / n) / 4 };
}

function vertexRuleErrors(cage: Cage, { options }: CheckContext): Finding[] {
  const isSet = (...names: string[]): boolean => names.some((name) => numberIn(options[name]) !== undefined);
  const error = (describe: Finding['describe']): Finding[] => [
    { code: 'bad-option', element: { kind: 'cage' }, describe },
  ];
  const [onRing, onFaces] = [isSet('beta', 'gamma'), isSet('face_weight', 'edge_weight')];
  if (!onRing && !onFaces) return [];
  if (onRing && onFaces)
    return error(() => "Give 'beta' and 'gamma', or 'face_weight' and 'edge_weight', not some of each.");
  const { edges, openEdges } = incidenceOf(topologyOf(cage));
  const kept = (n: number): number => 1 - vertexRuleAt(n, options).beta - vertexRuleAt(n, options).gamma;
  const vertex = edges.findIndex((n, at) => n > 0 && openEdges[at] === 0 && kept(n) < -1e-15);
  if (vertex < 0) return [];
  const weight = Number(kept(edges[vertex]).toPrecision(3));
  return error(
    (name) =>
      `These weights leave vertex ${name(vertex)}, of valence ${edges[vertex]}, the weight ${weight} in its own step. Lower them until that is at least 0.`,
  );
}

/** The valence of each inner vertex that is on no infinitely sharp feature, and 0 for any other. */
function innerValences(cage: Cage, { tags }: CheckContext): Int32Array {
  const topology = topologyOf(cage);
  const { edges, openEdges, nonManifold } = incidenceOf(topology);
  const valences = edges.map((n, at) =>
    openEdges[at] || nonManifold[at] || tags.vertexSharpness[at] === Infinity ? 0 : n,
  );
  topology.edgeVertices.forEach((vertex, end) => tags.edgeSharpness[end >> 1] === Infinity && (valences[vertex] = 0));
  return valences;
}

/** Such a vertex would have the weight 0, and with it no part in the surface. */
function valenceTwoErrors(cage: Cage, context: CheckContext): Finding[] {
  const index = innerValences(cage, context).indexOf(2);
  if (index < 0) return [];
  const describe: Finding['describe'] = (name) =>
    `The scheme sabin has no rule for an inner vertex with two edges, such as ${name(index)}. Remove it, or make it a corner.`;
  return [{ code: 'low-valence', element: { kind: 'vertex', index }, describe }];
}

/** Above it, Sabin's rings keep more than 9/10 of their size in a step. */
const HIGHEST_BRISK_VALENCE = 12;

function slowRingWarnings(cage: Cage, context: CheckContext): Finding[] {
  const valences = innerValences(cage, context);
  const vertex = valences.findIndex((n) => n > HIGHEST_BRISK_VALENCE);
  const sides = cage.faceOffsets.subarray(1).map((end, face) => end - cage.faceOffsets[face]);
  const face = sides.findIndex((n, at) => n > HIGHEST_BRISK_VALENCE && !context.tags.hidden[at]);
  if (vertex < 0 && face < 0) return [];
  const place: Finding['describe'] = (name) =>
    vertex >= 0
      ? `vertex ${name(vertex)}, which has ${valences[vertex]} edges`
      : `the centre of face ${face}, which has ${sides[face]} sides`;
  return [
    {
      code: 'high-valence',
      element: vertex >= 0 ? { kind: 'vertex', index: vertex } : { kind: 'face', index: face },
      describe: (name) =>
        `Under sabin, faces hardly shrink round ${place(name)}. Tessellations stay coarse there and may miss their ` +
        `tolerance, and area and volume are less exact. Keep to ${HIGHEST_BRISK_VALENCE}, or use catmull_clark.`,
    },
  ];
}

function weight(name: string, doc: string, standard: string): SchemeOption {
  return { name, doc, default: 'standard', range: [0, 1], words: { standard: `${standard} at valence n.` } };
}

export const CATMULL_CLARK_TRAITS: SchemeTraits = {
  ...USUAL_TRAITS,
  description: 'Smooth surfaces from any polygons, at their best on quads.',
  options: [
    weight('beta', 'In the step of an extraordinary vertex, the weight of its neighbours along edges.', '3/(2n)'),
    weight('gamma', 'With `beta`: the weight of the opposite corners of its quads.', '1/(4n)'),
    weight('face_weight', 'In place of `beta` and `gamma`: the weight of the new face points.', '1/n'),
    weight('edge_weight', 'With `face_weight`: the weight of the neighbours along edges.', '1/n'),
  ],
  errors: vertexRuleErrors,
};

export const BLENDED_TRAITS: SchemeTraits = {
  ...USUAL_TRAITS,
  description: 'Like `catmull_clark`, with a control that evens out the faces round extraordinary vertices.',
  options: [
    {
      name: 'delta',
      doc: 'The share that a new face point keeps of itself: 1 is `catmull_clark`, and 0 the strongest blend.',
      default: 'auto',
      range: [0, 1],
      words: { auto: 'For each valence, the value at which curvature grows the most slowly.' },
    },
    {
      name: 'delay',
      doc: 'How many ordinary steps come first. There are always enough to part the extraordinary vertices.',
      default: 'auto',
      range: [0, 10],
      integer: true,
      words: { auto: 'One more than it takes to part them.' },
    },
  ],
};

export const SABIN_TRAITS: SchemeTraits = {
  ...USUAL_TRAITS,
  description: 'Like `catmull_clark`, with bounded curvature at extraordinary vertices.',
  errors: valenceTwoErrors,
  warnings: slowRingWarnings,
};
