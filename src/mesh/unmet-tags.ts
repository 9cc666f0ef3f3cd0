import { type Cage, TIP_FIELDS, TIP_KINDS, type TipKind } from './cage';
import { incidenceOf } from './incidence';
import { traitsOf } from './scheme-traits';
import { resolveTags } from './tags';
import { cachedByTopology, findEdge, INTERIOR_EDGE, topologyOf } from './topology';
import type { Finding } from './validate';

/** The tags of a usable cage that its scheme does not follow as they are written. */
export const unmetTags: (cage: Cage) => Finding[] = cachedByTopology((cage) => [
  ...semiSharpTags(cage),
  ...TIP_KINDS.flatMap((kind) => idleTips(cage, kind)),
  ...idleHandles(cage),
]);

function idleHandles({ handles = [], scheme }: Cage): Finding[] {
  if (handles.length === 0 || scheme === 's_patch') return [];
  const describe = (): string =>
    `Key points and handles have no effect, since they need the scheme s_patch, not ${scheme}.`;
  return [{ code: 'idle-handle', element: { kind: 'handle', index: 0 }, describe }];
}

/** One finding for them all, since one `scheme` line is the cause. */
function semiSharpTags(cage: Cage): Finding[] {
  const { sharp, semiSharp } = traitsOf(cage);
  if (sharp && semiSharp) return [];
  const { creases, corners } = cage;
  const { edgeSharpness, vertexSharpness } = resolveTags(cage);
  // A later tag may have overridden a semi-sharp one.
  const stands = (sharpness: number, last: number): boolean =>
    sharpness === last && last > 0 && (last < Infinity || !sharp);
  const edgeOf = (tag: number): number =>
    findEdge(topologyOf(cage), creases.vertices[2 * tag], creases.vertices[2 * tag + 1]);
  const crease = creases.sharpness.findIndex((sharpness, tag) => stands(sharpness, edgeSharpness[edgeOf(tag)]));
  const corner = corners.sharpness.findIndex((sharpness, tag) =>
    stands(sharpness, vertexSharpness[corners.vertices[tag]]),
  );
  if (crease < 0 && corner < 0) return [];
  const place: Finding['describe'] = (name) =>
    crease >= 0
      ? `crease from ${name(creases.vertices[2 * crease])} to ${name(creases.vertices[2 * crease + 1])}`
      : `corner ${name(corners.vertices[corner])}`;
  return [
    {
      code: sharp ? 'infinitely-sharp' : 'idle-sharpness',
      element: crease >= 0 ? { kind: 'crease', index: crease } : { kind: 'corner', index: corner },
      describe: (name) =>
        sharp
          ? `The scheme ${cage.scheme} has no finite sharpness, so the ${place(name)} and any others are infinitely sharp.`
          : `The scheme ${cage.scheme} has no sharp features, so the ${place(name)} and any others have no effect.`,
    },
  ];
}

function idleTips(cage: Cage, kind: TipKind): Finding[] {
  const vertices = cage[TIP_FIELDS[kind]];
  if (vertices.length === 0) return [];
  const finding = (index: number, reason: string): Finding => ({
    code: `idle-${kind}`,
    element: { kind: 'vertex', index },
    describe: (name) => `The ${kind} at ${name(index)} has no effect, since ${reason}.`,
  });
  if (!traitsOf(cage).tips)
    return [finding(vertices[0], `${kind}s need the scheme piecewise_loop, not ${cage.scheme}`)];

  const topology = topologyOf(cage);
  const { edgeSharpness, vertexSharpness } = resolveTags(cage);
  const isOnSharpEdge = new Uint8Array(topology.vertexCount);
  topology.edgeVertices.forEach((vertex, end) => {
    if (topology.edgeKind[end >> 1] !== INTERIOR_EDGE || edgeSharpness[end >> 1] === Infinity)
      isOnSharpEdge[vertex] = 1;
  });
  const cusps = new Set(cage.cusps);
  const { nonManifold } = incidenceOf(topology);
  return [...new Set(vertices)].flatMap((vertex) => {
    if (isOnSharpEdge[vertex]) return finding(vertex, 'the vertex lies on a crease or a boundary');
    if (kind === 'cusp') return [];
    if (cusps.has(vertex)) return finding(vertex, 'the vertex is also a cusp');
    return vertexSharpness[vertex] === Infinity || nonManifold[vertex] ? finding(vertex, 'the vertex is a corner') : [];
  });
}
