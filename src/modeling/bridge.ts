import type { Cage } from '../mesh/cage';
import { formatCount } from '../mesh/limits';
import { type CageTopology, nextCorner, topologyOf } from '../mesh/topology';
import { angleBetween, areaVectorOf, centerOf } from '../numerics/directions';
import { InputError } from '../numerics/input-error';
import type { Task } from '../numerics/task';
import { add, distance, dot, pointAt, scale, subtract, unit, type Vector } from '../numerics/vector';
import { Draft, groupsOfOffshoot } from './draft';
import { borderOf, regionsOf } from './regions';
import { rotationBetween } from './rotation';
import { tangentsOf } from './tube';

export interface BridgeOptions {
  /** The centres of the rings between the ends. Without it, they lie on an arch. */
  readonly through?: readonly Vector[];
  /** The number of bands of the arch. Without it, one and one more for each 45 degrees that it turns. */
  readonly segments?: number;
  /** Of the edges round both ends. */
  readonly sharpness: number;
  readonly name: string;
}

/** The outline of a region. */
interface Mouth {
  readonly face: number;
  readonly corners: readonly number[];
  readonly points: readonly Vector[];
  readonly center: Vector;
  readonly normal: Vector;
}

/** Finding the least twist compares every vertex of one end with every one of the other. */
const MOST_SIDES = 2000;

/**
 * Replaces pairs of regions with tubes of quads. A tube arches out between faces that look at each other or the same
 * way, and tunnels through between faces that stand back to back.
 */
export function bridge(cage: Cage, faces: readonly number[], options: BridgeOptions, task: Task): Cage {
  const topology = topologyOf(cage);
  const mouths = regionsOf(topology, faces).map((region) => mouthOf(cage, topology, region));
  if (mouths.length % 2 === 1 || mouths.length === 0) {
    const patches = mouths.length === 1 ? 'only one' : mouths.length;
    throw new InputError(
      'bad-selection',
      `A bridge joins two patches of faces that share no edge, but these form ${patches}.`,
    );
  }
  if (options.through && (mouths.length > 2 || options.segments !== undefined)) {
    throw new InputError('bad-selection', "'through' lays out one bridge: it takes two patches, and no 'segments'.");
  }
  const spans = Array.from({ length: mouths.length / 2 }, (_, pair) => {
    const [from, to] = mouths.slice(2 * pair, 2 * pair + 2);
    assertMatching(topology, from, to);
    return { from, to, ...courseOf(from, to, options) };
  });
  const quads = spans.reduce((sum, { from, segments }) => sum + from.corners.length * segments, 0);
  const draft = Draft.of(cage, quads, task);
  draft.forgetGroups(options.name);
  for (const span of spans) addTube(draft, cage, span, options);
  for (const face of faces) draft.faces[face] = undefined;
  return draft.finish();
}

function mouthOf(cage: Cage, topology: CageTopology, region: readonly number[]): Mouth {
  const { cornerVertex } = topology;
  const border = borderOf(topology, region);
  const leaving = new Map(border.map((corner) => [cornerVertex[corner], corner]));
  const corners: number[] = [];
  for (let corner: number | undefined = border[0]; corner !== undefined && leaving.delete(cornerVertex[corner]);) {
    corners.push(corner);
    corner = leaving.get(cornerVertex[nextCorner(topology, corner)]);
  }
  const points = corners.map((corner) => pointAt(cage.positions, cornerVertex[corner]));
  const normal = unit(areaVectorOf(points));
  const [face] = region;
  if (!normal || corners.length !== border.length) {
    throw new InputError('bad-selection', `The patch with face ${face} needs a single outline round some area.`);
  }
  if (corners.length > MOST_SIDES) {
    throw new InputError('too-large', `The end of a bridge may have ${formatCount(MOST_SIDES)} edges at most.`);
  }
  return { face, corners, points, center: centerOf(points), normal };
}

function assertMatching({ cornerVertex }: CageTopology, from: Mouth, to: Mouth): void {
  const patches = `The patches with faces ${from.face} and ${to.face}`;
  if (from.corners.length !== to.corners.length) {
    const counts = `${from.corners.length} and ${to.corners.length}`;
    throw new InputError('bad-selection', `${patches} have ${counts} edges round them; a bridge needs equal numbers.`);
  }
  const vertices = new Set(from.corners.map((corner) => cornerVertex[corner]));
  if (to.corners.some((corner) => vertices.has(cornerVertex[corner])) || distance(from.center, to.center) === 0) {
    throw new InputError('bad-selection', `${patches} touch, so there is no room for a bridge.`);
  }
}

interface Course {
  readonly segments: number;
  /** The direction of travel at both ends. */
  readonly start: Vector;
  readonly end: Vector;
  /** The centre of each ring between the ends, from 1. */
  centerAt(ring: number): Vector;
}

/** A group does not say which of its patches comes first, so a path may be given from either end. */
function startingAt(from: Mouth, to: Mouth, path: readonly Vector[]): readonly Vector[] {
  if (path.length < 2) return path;
  const [first, last] = [path[0], path[path.length - 1]];
  const gaps = (a: Vector, b: Vector): number => distance(from.center, a) + distance(to.center, b);
  return gaps(last, first) < gaps(first, last) ? path.toReversed() : path;
}

function courseOf(from: Mouth, to: Mouth, { through: path, segments }: BridgeOptions): Course {
  const through = path && startingAt(from, to, path);
  const leaves = unit(subtract(through?.at(0) ?? to.center, from.center)) ?? from.normal;
  const arrives = unit(subtract(to.center, through?.at(-1) ?? from.center)) ?? to.normal;
  // Two faces of one curved wall also lean apart, but only those of opposite walls have opposed normals.
  const liesBehind = dot(leaves, from.normal) < 0 && dot(arrives, to.normal) > 0;
  const isTunnel = liesBehind && (through !== undefined || dot(from.normal, to.normal) < -1e-9);
  const start = scale(from.normal, isTunnel ? -1 : 1);
  const end = scale(to.normal, isTunnel ? 1 : -1);
  if (through) return { segments: through.length + 1, start, end, centerAt: (ring) => through[ring - 1] };

  const turn = angleBetween(start, leaves) + angleBetween(leaves, end);
  const count = segments ?? 1 + Math.round(turn / (Math.PI / 4));
  // With handles of this length, the cubic Bézier curve of a symmetric arch is nearly a circle's arc.
  const handle = distance(from.center, to.center) / (3 * Math.cos(Math.min(turn, 1.25 * Math.PI) / 4) ** 2);
  const controls = [
    from.center,
    add(from.center, scale(start, handle)),
    subtract(to.center, scale(end, handle)),
    to.center,
  ];
  const centerAt = (ring: number): Vector => {
    const t = ring / count;
    const weights = [(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t ** 2 * (1 - t), t ** 3];
    return controls.map((point, k) => scale(point, weights[k])).reduce(add);
  };
  return { segments: count, start, end, centerAt };
}

function addTube(draft: Draft, cage: Cage, span: Course & { from: Mouth; to: Mouth }, options: BridgeOptions): void {
  const { from, to, segments, start, end, centerAt } = span;
  const { cornerVertex, cornerFace, faceOffsets } = topologyOf(cage);
  const sides = from.corners.length;
  const path = [from.center, ...Array.from({ length: segments - 1 }, (_, j) => centerAt(j + 1)), to.center];
  // A lone band still turns by way of its chord, which says how to turn right round.
  const between = tangentsOf(path, false).slice(1, segments > 1 ? -1 : undefined);
  const directions = [start, ...between, end];

  // Each end's outline is carried along the whole path without twisting, and the rings blend the two.
  const carry = ({ points, center }: Mouth, along: readonly Vector[]): Vector[][] => {
    const outlines = [points.map((point) => subtract(point, center))];
    along.slice(1).forEach((direction, j) => outlines.push(outlines[j].map(rotationBetween(along[j], direction))));
    return outlines;
  };
  const forwards = carry(from, directions);
  const backwards = carry(to, directions.toReversed()).reverse();
  // The far outline runs the other way round.
  const opposite = (side: number, shift: number): number => (shift - side + sides) % sides;
  const agreements = from.corners.map((_, shift) =>
    forwards[0].reduce((sum, spoke, side) => sum + dot(spoke, backwards[0][opposite(side, shift)]), 0),
  );
  const shift = agreements.indexOf(Math.max(...agreements));

  const rings = path.map((center, j) =>
    from.corners.map((corner, side) => {
      if (j % segments === 0) return cornerVertex[j === 0 ? corner : to.corners[opposite(side, shift)]];
      const t = j / segments;
      const spoke = add(scale(forwards[j][side], 1 - t), scale(backwards[j][opposite(side, shift)], t));
      return draft.addVertex(add(center, spoke));
    }),
  );
  const sharpnessOf = (corner: number): number => {
    const face = cornerFace[corner];
    return Math.max(options.sharpness, draft.face(face).sharpness?.[corner - faceOffsets[face]] ?? 0);
  };
  const groups = groupsOfOffshoot(draft.face(from.face), options.name);
  const uvs = cage.uvs && from.corners.map((corner) => cage.uvs?.indices[corner] as number);
  for (let j = 0; j < segments; j++) {
    for (let side = 0; side < sides; side++) {
      const next = (side + 1) % sides;
      const first = j === 0 ? sharpnessOf(from.corners[side]) : 0;
      const last = j === segments - 1 ? sharpnessOf(to.corners[opposite(next, shift)]) : 0;
      draft.addFace({
        vertices: [rings[j][side], rings[j][next], rings[j + 1][next], rings[j + 1][side]],
        uvs: uvs && [uvs[side], uvs[next], uvs[next], uvs[side]],
        sharpness: [first, 0, last, 0],
        groups,
      });
    }
  }
}
