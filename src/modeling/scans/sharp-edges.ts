import { nextCorner, previousCorner } from '../../mesh/topology';
import { dot, pointAt, subtract, unit, ZERO } from '../../numerics/vector';
import { distanceAt, dotAt, facetsOf } from '../../surface/triangles';
import type { CleanMesh } from './cleanup';

export interface SharpFeatures {
  /** 1 for each sharp edge of the mesh's topology. Open edges are not among them. */
  readonly edges: Uint8Array;
  /** 1 for each vertex at which a crease or a boundary turns a corner. */
  readonly corners: Uint8Array;
}

/** A crease is followed for as long as it keeps this share of the angle that starts one. */
const FADING = 0.4;
/** A crease bends this many times as much as the surface beside it, which noise and coarse facets do not. */
const [CONTRAST, FADING_CONTRAST] = [5, 3];
/** A crease of this many of the cage's edges is long. */
const LONG = 4;
/** The cosine of the greatest turn that a fading crease may take. */
const STRAIGHT = Math.cos(Math.PI / 6);
/** The cosine of the least turn that makes a corner. */
const CORNER = Math.cos((40 * Math.PI) / 180);

/**
 * Finds creases by the angles between faces, with two thresholds as in edge detection (Canny 1986).
 *
 * @param degrees by which the faces at an edge must turn to start a crease
 * @param spacing the length of the cage's edges. Shorter creases and jags are noise to it.
 */
export function findSharpFeatures(mesh: CleanMesh, degrees: number, spacing: number): SharpFeatures {
  const { positions, topology } = mesh;
  const { edgeVertices, edgeCount, vertexCount } = topology;
  const threshold = (degrees * Math.PI) / 180 - 1e-9;
  const angles = anglesOf(mesh);
  const edgesAt = Array.from({ length: vertexCount }, (): number[] | undefined => undefined);
  const isOpen = (edge: number): boolean => topology.edgeFaceCounts[edge] === 1;
  const endsOf = (edge: number): number[] => [edgeVertices[2 * edge], edgeVertices[2 * edge + 1]];
  const beyond = (edge: number, vertex: number): number => edgeVertices[2 * edge] + edgeVertices[2 * edge + 1] - vertex;
  const straightness = (from: number, at: number, to: number): number => {
    const [a, b, c] = [from, at, to].map((vertex) => pointAt(positions, vertex));
    return dot(unit(subtract(b, a)) ?? ZERO, unit(subtract(c, b)) ?? ZERO);
  };
  for (let edge = 0; edge < edgeCount; edge++) {
    if (isOpen(edge) || angles[edge] >= FADING * threshold)
      for (const end of endsOf(edge)) (edgesAt[end] ??= []).push(edge);
  }

  const edges = new Uint8Array(edgeCount);
  const isSeen = new Uint8Array(edgeCount);
  for (let seed = 0; seed < edgeCount; seed++) {
    if (isSeen[seed] || angles[seed] < threshold) continue;
    isSeen[seed] = 1;
    const crease = [seed];
    let length = 0;
    let bend = 0;
    let bendBeside = 0;
    for (const edge of crease) {
      const size = distanceAt(positions, edgeVertices[2 * edge], edgeVertices[2 * edge + 1]);
      length += size;
      bend += size * angles[edge];
      bendBeside += size * angleBeside(mesh, angles, edge, threshold);
      for (const end of endsOf(edge)) {
        for (const next of edgesAt[end]!) {
          if (isSeen[next] || isOpen(next)) continue;
          const goesOn =
            angles[next] >= threshold ||
            (straightness(beyond(edge, end), end, beyond(next, end)) > STRAIGHT &&
              angles[next] > FADING_CONTRAST * angleBeside(mesh, angles, next, angles[next]));
          if (!goesOn) continue;
          isSeen[next] = 1;
          crease.push(next);
        }
      }
    }
    // The shorter a crease is, the more it must stand out.
    const contrast = CONTRAST * Math.max(1, (LONG * spacing) / length);
    if (length > spacing / 4 && bend > contrast * bendBeside) for (const edge of crease) edges[edge] = 1;
  }

  const linesAt = (vertex: number): number[] => edgesAt[vertex]?.filter((edge) => edges[edge] || isOpen(edge)) ?? [];
  /** The vertices along a line, up to some way from its start. */
  const follow = (start: number, first: number): number[] => {
    const path = [beyond(first, start)];
    for (let edge = first, end = path[0]; path.length < 50 && distanceAt(positions, start, end) < spacing / 2;) {
      const lines = linesAt(end);
      if (lines.length !== 2) break;
      edge = lines[0] + lines[1] - edge;
      path.push((end = beyond(edge, end)));
    }
    return path;
  };
  // A corner turns both at once and seen from afar, and runs straight in between, unlike the jags of a scan's rim.
  const corners = new Uint8Array(vertexCount).map((_, vertex) => {
    const lines = linesAt(vertex);
    if (lines.length !== 2) return 0;
    const [back, ahead] = lines.map((edge) => follow(vertex, edge));
    const isDirect = (path: number[]): boolean => straightness(path[0], vertex, path[path.length >> 1]) < -STRAIGHT;
    return Number(
      straightness(back[0], vertex, ahead[0]) < CORNER &&
        straightness(back.at(-1)!, vertex, ahead.at(-1)!) < CORNER &&
        isDirect(back) &&
        isDirect(ahead),
    );
  });
  return { edges, corners };
}

/** The mean angle at the edges near an edge, leaving out those at or above `threshold`, which may be other creases. */
function angleBeside({ topology }: CleanMesh, angles: Float64Array, edge: number, threshold: number): number {
  const { twin, edgeCorner, cornerEdge } = topology;
  const isSmooth = (corner: number): boolean => twin[corner] >= 0 && angles[cornerEdge[corner]] < threshold;
  const others = (corner: number): number[] =>
    [nextCorner(topology, corner), previousCorner(topology, corner)].filter(isSmooth);
  const near = [edgeCorner[edge], twin[edgeCorner[edge]]].flatMap(others);
  const all = [...near, ...near.flatMap((corner) => others(twin[corner]))];
  return all.reduce((sum, corner) => sum + angles[cornerEdge[corner]], 0) / (all.length || 1);
}

/** By how much the faces turn at each edge. It is 0 at open edges and beside triangles without area. */
function anglesOf(mesh: CleanMesh): Float64Array {
  const { edgeCorner, twin, cornerFace } = mesh.topology;
  const { areas, normals } = facetsOf(mesh);
  return Float64Array.from(edgeCorner, (corner) => {
    if (twin[corner] < 0) return 0;
    const [left, right] = [cornerFace[corner], cornerFace[twin[corner]]];
    if (Math.min(areas[left], areas[right]) < 1e-16) return 0;
    return Math.acos(Math.max(-1, Math.min(1, dotAt(normals, left, normals, right))));
  });
}
