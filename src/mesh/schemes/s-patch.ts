import { type Cage, faceCountOf, vertexCountOf } from '../cage';
import { type Handle, HANDLE_OPTIONS } from '../handles';
import { incidenceOf } from '../incidence';
import type { ResolvedTags } from '../tags';
import { type CageTopology, INTERIOR_EDGE, nextCorner, previousCorner, sidesOf, topologyOf } from '../topology';
import type { Finding } from '../validate';
import { type Fan, fansOf, isSquare, leastAcross, sideShapeAt } from './s-patch-fans';
import { type CheckContext, type SchemeTraits, USUAL_TRAITS } from './traits';

/** A sample of a patch takes time in proportion to about the fifth power of its sides. */
export const MOST_PATCH_SIDES = 16;

/** Faces of a cage that fold for one and the same reason are many. */
const MOST_FOLD_WARNINGS = 100;

export const S_PATCH_TRAITS: SchemeTraits = {
  ...USUAL_TRAITS,
  description: 'One many-sided Bézier patch for each face, joined with common tangent planes. Not a subdivision.',
  semiSharp: false,
  options: [
    HANDLE_OPTIONS.alpha,
    HANDLE_OPTIONS.beta,
    {
      name: 'depth',
      doc: 'The degree of the patches along their sides. It changes their insides, and never the joins.',
      default: 'full',
      words: {
        full: '7, unless a lower depth gives the very same patch.',
        lowest: '6 where all corners of a face have one valence, and 5 for hexagons of valence 3.',
      },
    },
    {
      name: 'interior',
      doc: 'What shapes the inside of a patch.',
      default: 'full',
      words: {
        full: 'The whole net, whose inner points follow the face.',
        boundary_panels:
          'Only the points along the sides. Another surface: patches sag, and regular ones are no B-splines.',
      },
    },
  ],
  errors: (cage) => [...oversizeFaces(cage), ...badHandles(cage)],
  warnings(cage: Cage, { tags }: CheckContext): Finding[] {
    const fans = fansOfCage(cage, tags);
    return [...folds(topologyOf(cage), fans, tags), ...thinVertices(cage, fans), ...idleHandles(cage, fans)];
  },
};

/** The corner that a key is for, or -1. A mirror image names the neighbours the other way round. */
export function cornerOfKey(topology: CageTopology, { vertices: [key, before, vertex, after] }: Handle): number {
  const { around, cornerVertex } = topology;
  if (!(key >= 0 && key < topology.vertexCount && vertex >= 0 && vertex < topology.vertexCount)) return -1;
  const between = (from: number, to: number): number | undefined =>
    around.corners
      .subarray(around.offsets[vertex], around.offsets[vertex + 1])
      .find((c) => cornerVertex[previousCorner(topology, c)] === from && cornerVertex[nextCorner(topology, c)] === to);
  return between(before, after) ?? between(after, before) ?? -1;
}

export function fansOfCage(cage: Cage, { edgeSharpness, vertexSharpness }: ResolvedTags): Fan[] {
  const topology = topologyOf(cage);
  const { faces, nonManifold } = incidenceOf(topology);
  const isSharp = (edge: number): boolean => edgeSharpness[edge] > 0 || topology.edgeKind[edge] !== INTERIOR_EDGE;
  const sharpEdges = new Int32Array(topology.vertexCount);
  topology.edgeVertices.forEach((vertex, end) => (sharpEdges[vertex] += Number(isSharp(end >> 1))));
  return fansOf({
    topology,
    isCut: (corner) => isSharp(topology.cornerEdge[corner]),
    isPinned: (vertex) =>
      vertexSharpness[vertex] > 0 ||
      sharpEdges[vertex] > 2 ||
      nonManifold[vertex] > 0 ||
      (faces[vertex] === 1 && cage.boundary === 'edge_and_corner'),
  });
}

function oversizeFaces(cage: Cage): Finding[] {
  const findings: Finding[] = [];
  for (let index = 0; index < faceCountOf(cage); index++) {
    const sides = sidesOf(topologyOf(cage), index);
    if (sides <= MOST_PATCH_SIDES) continue;
    const message = `Face ${index} has ${sides} sides, but the scheme s_patch takes at most ${MOST_PATCH_SIDES}; split it.`;
    findings.push({ code: 'too-many-sides', element: { kind: 'face', index }, describe: () => message });
  }
  return findings;
}

function badHandles({ handles = [] }: Cage): Finding[] {
  return handles.flatMap((handle, index) =>
    Object.values(HANDLE_OPTIONS).flatMap(({ name, range: [least, most] }): Finding[] => {
      const value = handle[name];
      if (value === undefined || (value >= least && value <= most)) return [];
      const message = `The ${name} of a handle is a number from ${least} to ${most}, not ${value}.`;
      return [{ code: 'bad-handle', element: { kind: 'handle', index }, describe: () => message }];
    }),
  );
}

/** The thesis takes the factor across a side to be positive. Beside very unequal valences it is not. */
function folds(topology: CageTopology, fans: readonly Fan[], { hidden }: ResolvedTags): Finding[] {
  const worst: { index: number; corner: number; least: number }[] = [];
  topology.cornerFace.forEach((index, corner) => {
    const least = hidden[index] ? 1 : leastAcross(sideShapeAt(topology, fans, corner));
    if (least > 0) return;
    if (worst.at(-1)?.index !== index) worst.push({ index, corner, least });
    else if (least < worst[worst.length - 1].least) worst[worst.length - 1] = { index, corner, least };
  });
  const unlisted = worst.length - MOST_FOLD_WARNINGS;
  return worst.slice(0, MOST_FOLD_WARNINGS).map(({ index, corner, least }, k) => ({
    code: 'folded-patch',
    element: { kind: 'face', index },
    describe: (name) => {
      const [from, to] = [corner, nextCorner(topology, corner)].map(
        (end) => `${name(topology.cornerVertex[end])} (${fans[end].corners.length} faces)`,
      );
      return (
        `The patch of face ${index} folds over along the edge from ${from} to ${to}: the factor of its cross derivative ` +
        `falls to ${least.toFixed(3)}. Even out the valences round the face, or subdivide the cage once.` +
        (k === MOST_FOLD_WARNINGS - 1 && unlisted > 0 ? ` The same goes for ${unlisted} more.` : '')
      );
    },
  }));
}

function thinVertices(cage: Cage, fans: readonly Fan[]): Finding[] {
  return fans.flatMap(({ closed, corners }, corner): Finding[] => {
    if (!closed || corners.length !== 2 || corners[0] !== corner) return [];
    const index = cage.faceVertices[corner];
    const describe: Finding['describe'] = (name) =>
      `Vertex ${name(index)} has only two faces, so under s_patch the surface has a sharp point there.`;
    return [{ code: 'low-valence', element: { kind: 'vertex', index }, describe }];
  });
}

function idleHandles(cage: Cage, fans: readonly Fan[]): Finding[] {
  const topology = topologyOf(cage);
  const { offsets, corners } = topology.around;
  const reasonFor = (handle: Handle): Finding['describe'] | undefined => {
    const [vertex, ...corner] = handle.vertices;
    if (handle.kind === 'key') {
      if (cornerOfKey(topology, handle) >= 0) return undefined;
      return (name) =>
        `The key point ${name(vertex)} has no effect, since no face has the corner ${corner.map(name).join(' ')}.`;
    }
    const hasFaces = vertex >= 0 && vertex < vertexCountOf(cage) && offsets[vertex] < offsets[vertex + 1];
    const fan = hasFaces ? fans[corners[offsets[vertex]]] : undefined;
    if (fan?.kind === 'smooth' && !isSquare(fan)) return undefined;
    const cause = fan?.kind === 'smooth' ? 'at valence 4 it would open a crease' : 'that is no smooth inner vertex';
    return (name) => `The handle at ${name(vertex)} has no effect, since ${cause}. Use key points there.`;
  };
  return (cage.handles ?? []).flatMap((handle, index): Finding[] => {
    const describe = reasonFor(handle);
    return describe ? [{ code: 'idle-handle', element: { kind: 'handle', index }, describe }] : [];
  });
}
