import { type Cage, CAGE_DEFAULTS, faceCountOf, packFaces, packTags } from '../../mesh/cage';
import { flagged, resolveTags } from '../../mesh/tags';
import { assertCageSize, assertUsable } from '../../mesh/validate';
import { type Task, UNWATCHED } from '../../numerics/task';
import { baseLevelOf } from '../level';
import { DOO_SABIN_RULE } from '../schemes/doo-sabin';
import type { CutRule } from '../schemes/scheme';
import { cutUvs } from './cut-uvs';
import { type Polygon, polygonsOf, refineSites } from './mesh';
import type { Sites } from './sites';

/**
 * A cage with its corners cut off. Its vertex c is the new point at the old corner c; after those come the points on
 * sharp edges and the pinned vertices. Its face f is the old face f shrunk, with the corners in their order.
 */
export interface CornerCut {
  readonly cage: Cage;
  /** The face that each old edge turns into, or -1 if the edge is open or sharp. */
  readonly faceOfEdge: Int32Array;
  /**
   * The face that each old vertex turns into. It is -1 if the vertex is pinned, lies on an open or sharp edge, or has
   * fewer than three faces.
   */
  readonly faceOfVertex: Int32Array;
}

/** One step of Doo and Sabin, or the same faces with the points of another rule. The result is a `doo_sabin` cage. */
export function cutCorners(original: Cage, rule: CutRule = DOO_SABIN_RULE, task: Task = UNWATCHED): CornerCut {
  const cage = { ...original, scheme: 'doo_sabin' } as const;
  assertUsable(cage);
  const { faceCount, edgeCount, vertexCount } = baseLevelOf(cage).topology;
  assertCageSize('The refined cage would have', 0, cage.faceVertices.length);
  const { cut, sites, polygons } = cutRepeatedly(cage, rule, 1, task);
  // The vertices of the first level are the old faces, edges and vertices, in that order.
  const faceAt = new Int32Array(faceCount + edgeCount + vertexCount).fill(-1);
  polygons.forEach(({ ring }, face) => {
    if (ring.closed && !ring.pinned) faceAt[sites.level.topology.cornerVertex[ring.corners[0]]] = face;
  });
  return {
    cage: cut,
    faceOfEdge: faceAt.subarray(faceCount, faceCount + edgeCount),
    faceOfVertex: faceAt.subarray(faceCount + edgeCount),
  };
}

/** See `subdivide`. */
export function subdivideDual(cage: Cage, levels: number, task: Task): Cage {
  return cutRepeatedly(cage, baseLevelOf(cage).rules.scheme.dual as CutRule, levels, task).cut;
}

/** Why the cage that `subdivideDual` gives has another surface, if it has. */
export function changeByCutting(cage: Cage): string | undefined {
  const level = baseLevelOf(cage);
  const pins = level.vertexSharpness.some((sharpness, vertex) => sharpness > 0 && level.faceCounts[vertex] > 0);
  const places = [
    (pins || level.sharpEdges.some((count) => count > 0)) && 'beside open edges, creases and corners',
    cage.holes.length > 0 && 'round holes',
    level.faceCounts.some((count, vertex) => count === 2 && level.sharpEdges[vertex] === 0) &&
      'at an inner vertex with only two faces',
  ].filter(Boolean);
  if (places.length === 0) return undefined;
  return `Under ${cage.scheme} the surface of the refined cage differs slightly ${places.join(', and ')}.`;
}

function cutRepeatedly(
  cage: Cage,
  rule: CutRule,
  levels: number,
  task: Task,
): { cut: Cage; sites: Sites; polygons: Polygon[] } {
  const cellsPerCorner = 4 ** (levels - 1);
  const base = baseLevelOf(cage);
  const { sites, points } = refineSites(base, cage.positions, rule, levels, task);
  const polygons = polygonsOf(sites, task);
  assertCageSize('The refined cage would have', polygons.length, sites.count);

  const { cornerFace } = sites.level.topology;
  const sourceOf = (corner: number): number =>
    base.topology.cornerFace[Math.floor(cornerFace[corner] / cellsPerCorner)];
  const { hidden } = resolveTags(cage);
  const isHole = ({ ring }: Polygon): number => Number(ring.corners.every((corner) => hidden[sourceOf(corner)]));
  const cut: Cage = {
    ...cage,
    boundary: cage.boundary === 'none' ? 'edge_only' : cage.boundary,
    positions: points,
    ...packFaces(polygons.map((polygon) => polygon.sites)),
    ...sharpTagsOf(cage, sites, polygons),
    cones: CAGE_DEFAULTS.cones,
    cusps: CAGE_DEFAULTS.cusps,
    holes: flagged(Uint8Array.from(polygons, isHole)),
    groups: inheritedGroups(
      cage,
      polygons.map(({ owner }) => sourceOf(owner)),
    ),
    uvs: cage.uvs && cutUvs(cage, cage.uvs, { sites, polygons, rule, levels }, task),
    vertexNames: [],
    ...(cage.handles && { handles: undefined }),
  };
  return { cut, sites, polygons };
}

/** A face between several old ones joins the groups of one of them, so that materials stay a partition. */
function inheritedGroups(cage: Cage, sources: readonly number[]): Cage['groups'] {
  if (cage.groups.size === 0) return cage.groups;
  const heirs = Array.from({ length: faceCountOf(cage) }, (): number[] => []);
  sources.forEach((source, face) => heirs[source].push(face));
  const heirsOf = (faces: Int32Array): Int32Array => Int32Array.from([...faces].flatMap((face) => heirs[face])).sort();
  return new Map([...cage.groups].map(([name, faces]) => [name, heirsOf(faces)]));
}

function sharpTagsOf(cage: Cage, sites: Sites, polygons: readonly Polygon[]): Pick<Cage, 'creases' | 'corners'> {
  const { topology, faceCounts, vertexSharpness } = sites.level;
  // An edge between two sites that are not faces is sharp. Only one with a face on each side needs a tag to say so.
  const seen = new Set<number>();
  const ends: number[] = [];
  for (const { sites: polygon } of polygons) {
    polygon.forEach((from, k) => {
      const to = polygon[(k + 1) % polygon.length];
      if (Math.min(from, to) < topology.faceCount) return;
      if (seen.has(to * sites.count + from)) ends.push(from, to);
      else seen.add(from * sites.count + to);
    });
  }
  const isImplied = (vertex: number): boolean => faceCounts[vertex] === 1 && cage.boundary === 'edge_and_corner';
  const pins = sites.ofVertex.filter((site, vertex) => site >= 0 && vertexSharpness[vertex] > 0 && !isImplied(vertex));
  const infinite = (count: number): Float64Array => new Float64Array(count).fill(Infinity);
  return { creases: packTags(ends, infinite(ends.length / 2)), corners: packTags(pins, infinite(pins.length)) };
}
