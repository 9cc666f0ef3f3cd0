import { partnerOf } from '../../mesh/schemes/lofted-marks';
import { nextCorner } from '../../mesh/topology';
import { dotProduct } from '../../numerics/sparse';
import { Stencils } from '../../numerics/stencils';
import { magnitudeOf } from '../../numerics/vector';
import { balance } from '../ring-masks';
import type { VertexLimit } from '../vertex-limit';
import type { LoftedLevel } from './lofted-level';
import { type Row, rowOfPoint, sumOfRows } from './network-step';
import { refineLofted } from './step';

const MOST_ITERATIONS = 2000;
const SETTLED = 1e-15;

/** The vertex of a corner, then round it the end of each edge and the far corner of each quad. */
function ringOf(lofted: LoftedLevel, start: number): number[] {
  const { topology } = lofted.level;
  const { closed, spokes } = lofted.fanFrom(start);
  const ring = spokes.flatMap(({ far, farCorner }) => [far, topology.cornerVertex[nextCorner(topology, farCorner)]]);
  return [topology.cornerVertex[start], ...(closed ? ring : ring.slice(0, -1))];
}

/** One step of the faces round a vertex. */
interface RingStep {
  readonly stencils: Stencils;
  readonly child: LoftedLevel;
  readonly corner: number;
  /** The new ring, as vertices of the child and as points of the stencils. */
  readonly ring: number[];
  readonly points: number[];
}

function stepRound(lofted: LoftedLevel, corner: number): RingStep {
  const { vertexCount, cornerVertex } = lofted.level.topology;
  const stencils = new Stencils(vertexCount);
  const step = refineLofted(lofted, stencils, new Uint8Array(vertexCount).with(cornerVertex[corner], 1));
  const next = 4 * step.refinement.cornerChild[corner];
  const ring = ringOf(step.child, next);
  return { stencils, child: step.child, corner: next, ring, points: ring.map((own) => step.points[own]) };
}

function normalised(mask: Float64Array): Float64Array {
  const length = Math.sqrt(dotProduct(mask, mask)) || 1;
  return mask.map((weight) => weight / length);
}

/**
 * The limit at a singular vertex among plain neighbours. The point is the network's. The tangents have no closed form
 * for unequal angles, so they come from subspace iteration on the real step, from the offsets within the corner's face.
 */
export function singularLimit(parent: LoftedLevel, parentCorner: number): VertexLimit {
  const { topology } = parent.level;
  const vertex = topology.cornerVertex[parentCorner];
  // The second step is iterated, since a cage may repeat a point within a ring but its children never do.
  const first = stepRound(parent, parentCorner);
  const second = stepRound(first.child, first.corner);
  const advance = (mask: Float64Array): Float64Array => {
    const weights = second.stencils.pullBack(second.points, mask);
    return normalised(balance(Float64Array.from(first.ring.map((own) => weights[own])), 0));
  };
  // The points of the network show the way of the surface's edges, which uneven angles hide in the cage's own.
  const fan = first.child.fanFrom(first.corner);
  const place = fan.spokes.findIndex(({ corner }) => corner === first.corner);
  const next = (place + 1) % fan.spokes.length;
  const offsetMask = (row: Row): Float64Array => {
    const { indices, weights } = sumOfRows([row, first.child.networkRow(first.ring[0])], [1, -1]);
    return Float64Array.from(first.ring.map((own) => weights[indices.indexOf(own)] ?? 0));
  };
  let [along, before] = [place, next].map((k) => offsetMask(first.child.networkRowBeyond(fan.spokes[k])));
  // Two edges that continue each other span no plane, but the diagonal between them does.
  const diagonal = first.child.level.topology.cornerVertex[first.corner + 2];
  let across = partnerOf(fan, place) === next ? offsetMask(rowOfPoint(diagonal)) : before;
  for (let count = 0, change = 1; count < MOST_ITERATIONS && change > SETTLED; count++) {
    const [nextAlong, moved] = [advance(along), advance(across)];
    const shared = dotProduct(nextAlong, moved);
    const nextAcross = normalised(moved.map((weight, k) => weight - shared * nextAlong[k]));
    change = magnitudeOf(along.map((w, k) => Math.abs(w - nextAlong[k]) + Math.abs(across[k] - nextAcross[k])));
    [along, across, before] = [nextAlong, nextAcross, advance(before)];
  }

  const onCurve = parent.isJoint(vertex) ? [] : parent.spokes(vertex).map((spoke) => parent.networkRowBeyond(spoke));
  const limit = sumOfRows([parent.networkRow(vertex), ...onCurve], [1 - onCurve.length / 6, 1 / 6, 1 / 6]);
  // Weights are on all the vertices, with the vertex itself first.
  const vertices = [...new Set([vertex, ...topology.cornerVertex])];
  const gathered = (weights: Float64Array): Float64Array => Float64Array.from(vertices.map((own) => weights[own]));
  const [tangent, crossTangent] = [along, across].map((mask) => gathered(first.stencils.pullBack(first.points, mask)));
  return {
    vertices,
    position: gathered(first.stencils.pullBack(limit.indices, limit.weights)),
    along: balance(tangent, 0),
    across: balance(crossTangent, 0),
    edge: 0,
    angle: Math.atan2(dotProduct(before, across), dotProduct(before, along)),
  };
}
