import { nextCorner } from '../../mesh/topology';
import { modesOf } from '../dual/modes';
import type { Ring, Sites } from '../dual/sites';
import type { DualStep } from '../dual/step';
import type { Level } from '../level';
import { extractAround, type Neighbourhood } from '../neighbourhood';
import type { TangentMasks } from '../ring-masks';
import { sectorOf } from '../sector';
import type { VertexLimit } from '../vertex-limit';
import type { FaceRule, QuarticRule } from './rule';
import { firstQuarticStep, nextQuarticStep, turn } from './step';
import { faceRuleOf, isMirrored } from './surround';

/** The points of a level of quads after at least one more step, when each face is a grid of `size` by `size`. */
export interface FineSites {
  readonly size: number;
  /** So many places along the corner's edge, and so many rows in from it. */
  face(corner: number, along: number, inwards: number): number;
  edge(corner: number, along: number): number;
  pin(corner: number): number;
}

/** Weights on a star; see `starOf`. */
export interface StarMasks extends TangentMasks {
  readonly position: Float64Array;
}

/**
 * All that the limit at a ring depends on. For each face its 2 by 2 points there, row by row; then two points of each
 * sharp edge, from the vertex outwards, unless the ring is round; then the pin.
 */
export function starOf({ corners, round, pinned }: Ring, fine: FineSites): number[] {
  const star: number[] = [];
  for (const corner of corners) for (let at = 0; at < 4; at++) star.push(fine.face(corner, at & 1, at >> 1));
  const [first, last] = [corners[0], turn(corners[corners.length - 1], 3)];
  if (!round)
    star.push(fine.edge(first, 0), fine.edge(first, 1), fine.edge(last, fine.size - 1), fine.edge(last, fine.size - 2));
  if (pinned) star.push(fine.pin(first));
  return star;
}

const known = new WeakMap<object, StarMasks>();

export function starMasks(rule: QuarticRule, ring: Ring): StarMasks {
  const faceRule = faceRuleOf(rule, ring, !ring.closed);
  const key = faceRule ?? modesOf(ring);
  let masks = known.get(key);
  if (!masks) known.set(key, (masks = faceRule ? smoothMasks(faceRule) : cutMasks(ring)));
  return masks;
}

function smoothMasks({ weights, tangent: [corner, real, imaginary, behind] }: FaceRule): StarMasks {
  const faces = weights.length;
  const angle = (2 * Math.PI) / faces;
  const maskOf = (block: (phase: number) => number[]): Float64Array =>
    Float64Array.from(Array.from(weights, (_, j) => block((j + 1 / 2) * angle)).flat());
  const wave = (phase: number): number[] => {
    const [even, odd] = [Math.cos(phase), Math.sin(phase)];
    return [corner * even, (real * even - imaginary * odd) / 2, (real * even + imaginary * odd) / 2, behind * even];
  };
  return {
    position: maskOf(() => [121, 11, 11, 1].map((weight) => weight / (144 * faces))),
    along: maskOf(wave),
    across: maskOf((phase) => wave(phase - Math.PI / 2)),
    angle,
  };
}

/**
 * The masks of Doo and Sabin's ring, with the weight of each sharp edge spread over its two points, so that they are left
 * eigenvectors again when that edge is a quartic B-spline.
 */
function cutMasks(ring: Ring): StarMasks {
  const { faces, round, pinned } = ring;
  const modes = modesOf(ring);
  const spread = (mask: Float64Array, near: number, far: number): Float64Array => {
    const star = new Float64Array(4 * faces + (round ? 0 : 4) + Number(pinned));
    for (let j = 0; j < faces; j++) star[4 * j] = mask[j];
    if (pinned) star[star.length - 1] = mask[mask.length - 1];
    for (let end = 0; end < 2 && !round; end++) {
      star.set([near * mask[faces + end], far * mask[faces + end]], 4 * faces + 2 * end);
      if (pinned) star[star.length - 1] += (1 - near - far) * mask[faces + end];
    }
    return star;
  };
  const position = spread(modes.position, 11 / 12, 1 / 12);
  const along = spread(modes.along, 1 / 2, 1 / 6);
  const across = pinned ? spread(modes.across, 1 / 2, 1 / 6) : spread(modes.across, 3 / 4, 1 / 4);
  if (isMirrored(ring) && !pinned) across.set([33, 3, 11, 1, 33, 11, 3, 1, -44, -4, -44, -4].map((w) => w / 96));
  return { position, along, across, angle: modes.angle };
}

/** The limit at a corner's vertex, as weights on the points of a step in which all the faces there are whole. */
export function limitAfter(parent: Sites, step: DualStep, rule: QuarticRule, corner: number): VertexLimit {
  const { points, sites } = step;
  const childAt = (own: number, places: number): number => step.children.cornerChild[turn(own, places)];
  const ring = parent.ringAt(corner);
  const vertices = starOf(ring, {
    size: 2,
    face: (own, along, inwards) => points[childAt(own, inwards ? 3 - along : along)],
    edge: (own, along) => points[sites.alongside(4 * childAt(own, along) + 3 * along)],
    pin: (own) => points[sites.pinAt(4 * childAt(own, 0))],
  });
  return { ...starMasks(rule, ring), vertices, edge: ring.corners.indexOf(corner) };
}

/** The corners of the faces that meet `count` consecutive corners with no sharp edge between, from `first` on. */
export function cornersNear(level: Level, first: number, count: number): number[] {
  const { topology } = level;
  const near = new Set<number>();
  const addFace = (start: number): void => {
    for (let corner = start; !near.has(corner); corner = nextCorner(topology, corner)) near.add(corner);
  };
  addFace(first);
  for (const corner of [...near].slice(0, count)) sectorOf(level, corner).corners.forEach(addFace);
  return [...near];
}

/** As `extractNeighbourhood`, with the second ring of faces that the wider stencils reach. */
export function extractTwoRings(level: Level, first: number, count: number): Neighbourhood {
  const seeds = new Map<number, number>();
  for (const corner of cornersNear(level, first, count)) {
    const vertex = level.topology.cornerVertex[corner];
    if (!seeds.has(vertex)) seeds.set(vertex, corner);
  }
  return extractAround(level, [...seeds.values()]);
}

/** The vertices to refine, so that the faces near those corners are whole. */
export function selectNear(level: Level, first: number, count: number): Uint8Array {
  const selected = new Uint8Array(level.topology.vertexCount);
  for (const corner of cornersNear(level, first, count)) selected[level.topology.cornerVertex[corner]] = 1;
  return selected;
}

/** As `dualVertexLimit`. */
export function quarticVertexLimit(cage: Level, rule: QuarticRule, corner: number): VertexLimit {
  const { level, vertices } = extractTwoRings(cage, corner, 1);
  const first = firstQuarticStep(level, rule, selectNear(level, 0, 1));
  const origin = 4 * first.children.cornerChild[0];
  const second = nextQuarticStep(first.sites, rule, selectNear(first.sites.level, origin, 1));
  const limit = limitAfter(first.sites, second, rule, origin);
  const [position, along, across] = [limit.position, limit.along, limit.across].map((mask) =>
    first.stencils.pullBack(first.points, second.stencils.pullBack(limit.vertices, mask)),
  );
  return { ...limit, vertices, position, along, across };
}
