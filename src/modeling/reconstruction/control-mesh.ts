import { type Cage, CAGE_DEFAULTS, packFaces, packTags, vertexCountOf } from '../../mesh/cage';
import { formatCount } from '../../mesh/limits';
import { findEdge, nextCorner, previousCorner, topologyOf } from '../../mesh/topology';
import { angleBetween, centerOf, DEGREE } from '../../numerics/directions';
import { InputError } from '../../numerics/input-error';
import type { Task } from '../../numerics/task';
import { distance, pointAt, type Vector } from '../../numerics/vector';
import type { Network } from '../../splines/network';
import { subdivide } from '../../subdivision/subdivide';
import { type Border, outlineOf } from './borders';
import { type DiscMesh, fillAsHexagon, stripAlong } from './disc-mesh';
import { flatten, type FlatOutline } from './flatten';
import { fillAsLattice } from './lattice-fill';
import type { Layout } from './layout';

export const MOST_OUTLINE_POINTS = 600;
export const MOST_CAGE_VERTICES = 200_000;

/** The surface at a corner spans less than half a turn, so a corner beyond this is made of two. */
export const WIDE = 150 * DEGREE;
/** A hexagon suits an outline with at least this area, against its diameter squared. A triangle has 0.43. */
const PLUMPNESS = 0.36;
/** An outline that turns outwards by more than this in all is concave. */
const MOST_CONCAVITY = 60 * DEGREE;

/** A crease of one edge that halves a wide corner, and ends in a dart. */
export interface Halving {
  readonly node: number;
  readonly dart: number;
  /** The next vertices along the borders on either side. */
  readonly legs: readonly number[];
}

/** A cage whose curves are in place, and whose other vertices are yet to be placed. */
export interface ControlMesh {
  readonly cage: Cage;
  /** The vertices along each strand. That of a closed one repeats its first. */
  readonly chains: readonly (readonly number[])[];
  readonly halvings: readonly Halving[];
  /** Edges of a chain for each span of its border. */
  readonly split: number;
}

/** Fills every region with triangles, and refines them so that irregular vertices lie apart and off the borders. */
export function buildControlMesh(
  network: Network,
  layout: Layout,
  borders: readonly Border[],
  levels: number,
  task: Task,
): ControlMesh {
  const points: Vector[] = [];
  const nodes = new Map<number, number>();
  const nodeAt = (junction: number): number =>
    nodes.get(junction) ?? nodes.set(junction, points.push(pointAt(network.junctions, junction)) - 1).get(junction)!;
  const along = layout.strands.map(({ start, end }, strand) =>
    borders[strand].points.map((point, k, all) =>
      start >= 0 && k % (all.length - 1) === 0 ? nodeAt(k ? end : start) : points.push(point) - 1,
    ),
  );
  const faces: number[][] = [];
  let halvings: Halving[] = [];
  layout.regions.forEach((courses, region) => {
    task.step('Meshing the loops', region / layout.regions.length);
    const { items: vertices, corners } = outlineOf(layout, region, (strand) => along[strand]);
    assertAtMost(vertices.length, MOST_OUTLINE_POINTS, `control points round loop ${region}`);
    const outline = vertices.map((vertex) => points[vertex]);
    const angles = corners.map((_, k) =>
      angleBetween(layout.tangents[courses[k]], layout.tangents[courses.at(k - 1)! ^ 1]),
    );
    const disc = fillOutline(outline, corners, angles);
    for (const middle = centerOf(outline); vertices.length < disc.vertexCount;) vertices.push(points.push(middle) - 1);
    for (const triangle of disc.triangles) faces.push(triangle.map((vertex) => vertices[vertex]));
    for (const [corner, inner] of disc.halvings) {
      const legs = [1, outline.length - 1].map((step) => vertices[(corner + step) % outline.length]);
      halvings.push({ node: vertices[corner], dart: vertices[inner], legs });
    }
    assertAtMost(points.length * 4 ** levels, MOST_CAGE_VERTICES, 'vertices');
  });

  let chains = along.map((vertices, strand) =>
    layout.strands[strand].start < 0 ? [...vertices, vertices[0]] : vertices,
  );
  const creases = chains.flatMap((chain) => chain.slice(1).flatMap((vertex, k) => [chain[k], vertex]));
  let cage: Cage = {
    ...CAGE_DEFAULTS,
    scheme: 'piecewise_loop',
    positions: Float64Array.from(points.flat()),
    ...packFaces(faces),
    creases: sharp(creases, 2),
    corners: sharp([...nodes.values()], 1),
  };
  for (let level = 0; level < levels; level++) {
    const fine = (cage = subdivide(cage, 1, task));
    chains = chains.map((chain) =>
      chain.flatMap((vertex, k) => (k ? [vertexBetween(fine, chain[k - 1], vertex), vertex] : [vertex])),
    );
    halvings = halvings.map(({ node, dart, legs }) => ({
      node,
      dart: vertexBetween(fine, node, dart),
      legs: legs.map((leg) => vertexBetween(fine, node, leg)),
    }));
  }
  return {
    cage: {
      ...cage,
      creases: sharp([...cage.creases.vertices, ...halvings.flatMap(({ node, dart }) => [node, dart])], 2),
    },
    chains,
    halvings,
    split: 2 ** levels,
  };
}

export function canRefine({ cage }: ControlMesh): boolean {
  return 4.5 * vertexCountOf(cage) <= MOST_CAGE_VERTICES;
}

/** @param angles between the tangents at each corner, which do not say whether it is concave */
function fillOutline(outline: readonly Vector[], corners: readonly number[], angles: readonly number[]): DiscMesh {
  const flat = flatten(outline);
  const wide = corners.filter((corner, k) => angles[k] > WIDE || flat.angles[corner] > Math.PI);
  const strip = stripAlong(outline.length, corners, wide);
  return strip.anchors.length <= 8 || isRoundish(flat) ? fillAsHexagon(strip) : fillAsLattice(strip, flat);
}

function isRoundish({ points, angles, area }: FlatOutline): boolean {
  const concavity = angles.reduce((sum, angle) => sum + Math.max(angle - Math.PI, 0), 0);
  const diameter = Math.max(...points.map((a) => Math.max(...points.map((b) => distance(a, b)))));
  return area >= PLUMPNESS * diameter ** 2 && concavity <= MOST_CONCAVITY;
}

function sharp(vertices: readonly number[], each: number): Cage['creases'] {
  return packTags(vertices, new Float64Array(vertices.length / each).fill(Infinity));
}

export function neighboursOf(cage: Cage, vertex: number): number[] {
  const topology = topologyOf(cage);
  const { offsets, corners } = topology.around;
  const around = [...corners.subarray(offsets[vertex], offsets[vertex + 1])];
  return [
    ...new Set(
      around
        .flatMap((corner) => [nextCorner(topology, corner), previousCorner(topology, corner)])
        .map((corner) => topology.cornerVertex[corner]),
    ),
  ];
}

/** The vertex that a step has put on the edge from `a` to `b`. */
function vertexBetween(fine: Cage, a: number, b: number): number {
  return neighboursOf(fine, a).find((vertex) => findEdge(topologyOf(fine), vertex, b) >= 0)!;
}

function assertAtMost(count: number, most: number, what: string): void {
  if (count <= most) return;
  throw new InputError(
    'too-large',
    `The cage would have over ${formatCount(most)} ${what}. Raise \`tolerance\`, or lower \`control_points\`.`,
  );
}
