import { nextCorner, previousCorner } from '../../mesh/topology';
import { HEAP } from '../../numerics/memory';
import { Stencils } from '../../numerics/stencils';
import type { Level } from '../level';
import type { CutRule } from '../schemes/scheme';
import { type Split, split } from '../split';
import { modesOf, type RingKind } from './modes';
import { Sites } from './sites';

/** One step of a dual scheme. */
export interface DualStep {
  readonly children: Split;
  /** Those of the child level. */
  readonly sites: Sites;
  readonly stencils: Stencils;
  /** The point of `stencils` at each site. */
  readonly points: Int32Array;
}

/**
 * From the vertices of a cage's level to the sites of the next.
 *
 * @param selected see `split`
 */
export function firstStep(level: Level, rule: CutRule, selected?: Uint8Array): DualStep {
  const { topology } = level;
  const { faceOffsets, cornerVertex } = topology;
  const writer = new StepWriter(level, topology.vertexCount, rule, selected);
  const { children, sites } = writer;
  for (let face = 0; face < topology.faceCount; face++) {
    if (children.facePoint[face] < 0) continue;
    const corners: number[] = [];
    for (let corner = faceOffsets[face]; corner < faceOffsets[face + 1]; corner++) corners.push(corner);
    const vertices = corners.map((corner) => cornerVertex[corner]);
    writer.cutRing({ faces: corners.length, round: true, pinned: false }, vertices, corners);
    for (const corner of corners) {
      const child = 4 * children.cornerChild[corner];
      if (child < 0) continue;
      const vertex = cornerVertex[corner];
      writer.blend(sites.alongside(child), vertex, cornerVertex[nextCorner(topology, corner)], 1 / 4);
      writer.blend(sites.alongside(child + 3), vertex, cornerVertex[previousCorner(topology, corner)], 1 / 4);
      if (sites.pinAt(child) >= 0) writer.points[sites.pinAt(child)] = vertex;
    }
  }
  return writer;
}

/** From the sites of one level to those of the next. */
export function nextStep(parent: Sites, rule: CutRule, selected?: Uint8Array): DualStep {
  const writer = new StepWriter(parent.level, parent.count, rule, selected);
  const { children, sites, points } = writer;
  parent.forEachRing(
    (corner) => children.cornerChild[corner] >= 0,
    (ring) => {
      const limit = writer.cutRing(ring, ring.sites, ring.corners);
      const first = children.cornerChild[ring.corners[0]];
      const last = children.cornerChild[ring.corners[ring.faces - 1]];
      if (ring.pinned) points[sites.pinAt(4 * first)] = parent.pinAt(ring.corners[0]);
      if (ring.closed) return;
      // At a dart the sharp edge falls in with its faces, which leaves a tangent plane.
      if (ring.round && !ring.pinned)
        return writer.blend(sites.alongside(4 * first), points[first], points[last], 1 / 2);
      const ends = parent.endsOf(ring);
      writer.blend(sites.alongside(4 * first), limit, ends[0], 1 / 2);
      writer.blend(sites.alongside(4 * last + 3), limit, ends[1], 1 / 2);
    },
  );
  return writer;
}

export class StepWriter implements DualStep {
  readonly children: Split;
  readonly sites: Sites;
  readonly stencils: Stencils;
  readonly points: Int32Array;

  constructor(
    level: Level,
    inputCount: number,
    private readonly rule: CutRule,
    selected: Uint8Array | undefined,
  ) {
    this.children = split(level, HEAP, selected);
    this.sites = new Sites(this.children.child);
    this.stencils = new Stencils(inputCount);
    this.points = new Int32Array(this.sites.count).fill(-1);
  }

  /** Writes the new points at some corners, and returns the point of their ring's limit. */
  cutRing(kind: RingKind, ring: readonly number[], corners: readonly number[]): number {
    const { stencils, rule } = this;
    const limit = frameRing(stencils, kind, ring);
    for (let j = 0; j < kind.faces; j++) {
      const child = this.children.cornerChild[corners[j]];
      if (child >= 0) this.points[child] = cutPoint(stencils, rule, kind, limit, ring[j], j);
    }
    return limit;
  }

  /** Puts a site a fraction of the way from one point to another, unless it is -1 or has its point. */
  blend(site: number, from: number, to: number, fraction: number): void {
    if (site < 0 || this.points[site] >= 0) return;
    this.stencils.reserve(1, 2);
    this.stencils.add(from, 1 - fraction);
    this.stencils.add(to, fraction);
    this.points[site] = this.stencils.endRow();
  }
}

/**
 * Appends a ring's limit, and returns that point. Each mode follows as the limit plus its vector, so that a ring takes
 * terms in proportion to its size and not to the square.
 */
export function frameRing(stencils: Stencils, kind: RingKind, ring: readonly number[]): number {
  const { position, modes } = modesOf(kind);
  stencils.reserve(4, 4 * ring.length);
  const limit = stencils.pointCount;
  for (let m = -1; m < modes.length; m++) {
    for (let i = 0; i < ring.length; i++) stencils.add(ring[i], position[i] + (m < 0 ? 0 : modes[m].mask[i]));
    stencils.endRow();
  }
  return limit;
}

/** Appends what a rule makes of `point`, which is face j of the ring that `frameRing` gave `limit` for. */
export function cutPoint(
  stencils: Stencils,
  { own, harmonic }: CutRule,
  kind: RingKind,
  limit: number,
  point: number,
  j: number,
): number {
  const { modes } = modesOf(kind);
  let rest = 1 - own;
  stencils.reserve(1, 5);
  stencils.add(point, own);
  for (let m = 0; m < modes.length; m++) {
    stencils.add(limit + 1 + m, harmonic * modes[m].shares[j]);
    rest -= harmonic * modes[m].shares[j];
  }
  stencils.add(limit, rest);
  return stencils.endRow();
}
