import type { Cage } from '../cage';
import { straightOn } from '../grid-lines';
import { incidenceOf } from '../incidence';
import { nextCorner, sidesOf, topologyOf } from '../topology';
import type { Finding } from '../validate';
import { type CheckContext, type SchemeTraits, USUAL_TRAITS } from './traits';

const INTERPOLATING = { ...USUAL_TRAITS, sides: 3, interpolating: true, semiSharp: false, rough: true } as const;

export const BUTTERFLY_TRAITS: SchemeTraits = {
  ...INTERPOLATING,
  description: 'Surfaces through the vertices of triangles. They have no tangent plane at valence 3 or from 8 up.',
  options: [
    {
      name: 'tension',
      doc: 'The weight of the four wings of an edge. At 0 the faces stay flat, and -1/16 reproduces cubics.',
      default: -1 / 16,
      range: [-0.1215, 0.074],
    },
  ],
};

export const MODIFIED_BUTTERFLY_TRAITS: SchemeTraits = {
  ...INTERPOLATING,
  description: 'Like `butterfly`, with a tangent plane at every valence.',
};

export const TEN_POINT_TRAITS: SchemeTraits = {
  ...INTERPOLATING,
  description: 'Like `butterfly`, with a tension that keeps cubic precision, and a rule of its own for valence 3.',
  options: [
    {
      name: 'tension',
      doc: 'Picks one of the stencils that reproduce cubics, by the weight of the ends of an edge. 0.5 is the butterfly.',
      default: 0.52,
      range: [0.45, 0.6],
    },
    {
      name: 'wings',
      doc: 'The weight of the four wings of an edge.',
      default: 'cubic',
      range: [-0.125, 0.075],
      words: { cubic: 'The tension less 9/16' },
    },
    {
      name: 'apexes',
      doc: 'The weight of the third vertex of each triangle on an edge.',
      default: 'balanced',
      range: [-0.15, 0.25],
      words: { balanced: '-2 times the wings, which a tangent plane needs' },
    },
    {
      name: 'extensions',
      doc: 'The weight of the two vertices that continue an edge.',
      default: 'cubic',
      range: [-0.1, 0.1],
      words: { cubic: '1/2 less the tension' },
    },
    {
      name: 'valence_3',
      doc: 'The tension round a vertex with three edges.',
      default: 0.535,
      range: [0.3125, 0.6],
    },
  ],
};

const TENSION_RANGE = [-0.45, 0.45] as const;

export const FOUR_POINT_TRAITS: SchemeTraits = {
  ...INTERPOLATING,
  sides: 4,
  description: 'Surfaces through the vertices of a rectangular grid of quads: a sheet, a tube or a torus.',
  options: [
    {
      name: 'tension',
      doc: 'How far new points bulge. At 0 the faces stay bilinear, and 1/16 reproduces cubics.',
      default: 1 / 16,
      range: TENSION_RANGE,
    },
    {
      name: 'cross_tension',
      doc: "The tension across the first face's first edge. `tension` then holds only along that edge's direction.",
      default: 'same',
      range: TENSION_RANGE,
      words: { same: 'Equal to the tension' },
    },
  ],
  errors: gridErrors,
  warnings: (cage, context) => [...shortCreases(cage, context), ...idleCorners(cage, context)],
};

/** The first face or vertex that keeps the cage from being a grid. One is enough, since the `scheme` line is the cause. */
function gridErrors(cage: Cage): Finding[] {
  const topology = topologyOf(cage);
  const refusal = (kind: 'face' | 'vertex', index: number, fault: Finding['describe']): Finding[] => [
    {
      code: 'not-a-grid',
      element: { kind, index },
      describe: (name) =>
        `The scheme four_point needs a rectangular grid of quads, but ${fault(name)}. ` +
        'Triangles under modified_butterfly may meet in any way.',
    },
  ];
  for (let face = 0; face < topology.faceCount; face++) {
    const sides = sidesOf(topology, face);
    if (sides !== 4) return refusal('face', face, () => `face ${face} has ${sides} sides`);
  }
  const { faces, openEdges, nonManifold } = incidenceOf(topology);
  const vertex = faces.findIndex(
    (count, v) => nonManifold[v] > 0 || (openEdges[v] > 0 ? count > 2 : count !== 4 && count > 0),
  );
  if (vertex < 0) return [];
  return refusal('vertex', vertex, (name) => {
    if (nonManifold[vertex]) return `the faces at vertex ${name(vertex)} do not form one sheet`;
    return openEdges[vertex] > 0
      ? `vertex ${name(vertex)} on the boundary has ${faces[vertex]} faces, not 1 or 2`
      : `vertex ${name(vertex)} has ${faces[vertex]} faces, not 4`;
  });
}

function shortCreases(cage: Cage, { tags: { edgeSharpness } }: CheckContext): Finding[] {
  const topology = topologyOf(cage);
  const { cornerEdge, cornerVertex, twin } = topology;
  const last = twin.findIndex((other, corner) => {
    const next = other >= 0 && edgeSharpness[cornerEdge[corner]] > 0 ? straightOn(topology, corner) : -1;
    return next >= 0 && edgeSharpness[cornerEdge[next]] === 0;
  });
  if (last < 0) return [];
  const index = cornerVertex[nextCorner(topology, last)];
  return [
    {
      code: 'extended-crease',
      element: { kind: 'vertex', index },
      describe: (name) =>
        `Under four_point a crease runs along a whole line of the grid, so it goes straight on past ${name(index)}.`,
    },
  ];
}

function idleCorners({ corners }: Cage, { tags }: CheckContext): Finding[] {
  const index = corners.vertices.findIndex((vertex) => tags.vertexSharpness[vertex] > 0);
  if (index < 0) return [];
  return [
    {
      code: 'idle-sharpness',
      element: { kind: 'corner', index },
      describe: (name) =>
        `Under four_point only creases make corners, so the corner ${name(corners.vertices[index])} and any others have no effect.`,
    },
  ];
}
