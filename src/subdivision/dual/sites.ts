import { previousCorner } from '../../mesh/topology';
import type { Level } from '../level';
import { isSlit, type Sector, sectorOf } from '../sector';
import type { RingKind } from './modes';

/** A sector of a vertex, with the sites that its rule reads. */
export interface Ring extends Sector, RingKind {
  readonly sites: number[];
}

/**
 * Where the points of a dual scheme stand from the first step on: one on each face of the level, then one on each sharp
 * edge, then one on each pinned vertex (after Zorin and Schröder 2001). The level's vertices are the faces of their mesh.
 *
 *        +-------+-------+
 *        |   o   |   o   |
 *        +-------+-------+
 *        |   o   |   o   |
 *        o===o===+===o===+
 */
export class Sites {
  readonly count: number;
  /** The site of each edge and of each vertex, or -1. That of a face is its own number. */
  readonly ofEdge: Int32Array;
  readonly ofVertex: Int32Array;

  constructor(readonly level: Level) {
    const { faceCount, edgeCount, vertexCount } = level.topology;
    let count = faceCount;
    this.ofEdge = new Int32Array(edgeCount).map((_, edge) => (level.edgeSharpness[edge] > 0 ? count++ : -1));
    this.ofVertex = new Int32Array(vertexCount).map((_, vertex) =>
      level.isPinned(vertex) && level.faceCounts[vertex] > 0 ? count++ : -1,
    );
    this.count = count;
  }

  /** The site of a corner's edge, or -1. */
  alongside(corner: number): number {
    return this.ofEdge[this.level.topology.cornerEdge[corner]];
  }

  /** The site of a corner's vertex, or -1. */
  pinAt(corner: number): number {
    return this.ofVertex[this.level.topology.cornerVertex[corner]];
  }

  ringAt(corner: number): Ring {
    const { level } = this;
    const sector = sectorOf(level, corner);
    const { corners, closed } = sector;
    const round = closed || isSlit(level, sector);
    const sites = corners.map((member) => level.topology.cornerFace[member]);
    if (!round) sites.push(...this.endsOf(sector));
    const pinned = this.pinAt(corner) >= 0;
    if (pinned) sites.push(this.pinAt(corner));
    return { corners, closed, faces: corners.length, round, pinned, sites };
  }

  /** The sites of the edges that begin and end an open sector. */
  endsOf({ corners }: Sector): [first: number, last: number] {
    const last = previousCorner(this.level.topology, corners[corners.length - 1]);
    return [this.alongside(corners[0]), this.alongside(last)];
  }

  /** Visits each ring once, at the first of its corners that is `wanted`. */
  forEachRing(wanted: (corner: number) => boolean, visit: (ring: Ring, corner: number) => void): void {
    const isDone = new Uint8Array(this.level.topology.cornerVertex.length);
    for (let corner = 0; corner < isDone.length; corner++) {
      if (isDone[corner] || !wanted(corner)) continue;
      const ring = this.ringAt(corner);
      for (const member of ring.corners) isDone[member] = 1;
      visit(ring, corner);
    }
  }
}
