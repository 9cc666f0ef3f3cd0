import { QUARTIC_MASK } from '../../mesh/schemes/biquartic-spectrum';
import { nextCorner, previousCorner } from '../../mesh/topology';
import { appendMirror, appendSum } from '../../numerics/stencil-sums';
import { type Ring, Sites } from '../dual/sites';
import { cutPoint, type DualStep, frameRing, StepWriter } from '../dual/step';
import type { Level } from '../level';
import type { CutRule } from '../schemes/scheme';
import type { QuarticRule } from './rule';
import { isMirrored, surround } from './surround';

/** The 3 by 3 stencil, row by row, from the side of the new point. */
const BIQUARTIC_MASK = QUARTIC_MASK.flatMap((row) => QUARTIC_MASK.map((column) => row * column));

/**
 * The same stencil in a form that any valence can follow. In 256ths: 100 for the vertex; 40 for each of the corner's own
 * neighbours, and for the mean of all; and 36 for a cut of the ring of diagonals, which at valence 4 is (25, 5, 1, 5).
 */
const VERTEX_MASK = [100, 40, 40, 40, 36].map((weight) => weight / 256);
const DIAGONAL_CUT: CutRule = { own: 16 / 36, harmonic: 8 / 36 };

/** Two rows of the stencil, the first on a sharp edge. The third is the second's mirror image. */
const CREASE_MASK = [3 / 4, 1 / 4].flatMap((row) => QUARTIC_MASK.map((column) => row * column));

/**
 * On the two neighbours and the vertex: how much further inside a bend than Chaikin's curve the quartic one lies, as the
 * tangent across it sees it. Irregular faces beside the curve move as far, or they would fold over it.
 */
const CURVE_SHIFT = [7 / 64, 7 / 64, -14 / 64];

/** The corner so many places on in the same quad. */
export function turn(corner: number, places: number): number {
  return (corner & ~3) | ((corner + places) & 3);
}

/** As `firstStep`. */
export function firstQuarticStep(level: Level, rule: QuarticRule, selected?: Uint8Array): DualStep {
  const { topology } = level;
  const { faceOffsets, cornerVertex } = topology;
  const writer = new StepWriter(level, topology.vertexCount, rule, selected);
  const { children, stencils, points } = writer;
  const { cornerChild } = children;
  const ahead = (corner: number): number => cornerVertex[nextCorner(topology, corner)];
  const behind = (corner: number): number => cornerVertex[previousCorner(topology, corner)];
  const diagonals = new Int32Array(cornerVertex.length);
  const shifts = new Map<number, number>();
  const write = (corner: number, sources: number[], mask: number[]): void => {
    if (points[cornerChild[corner]] < 0) points[cornerChild[corner]] = appendSum(stencils, sources, mask);
  };

  const writeSmooth = (ring: Ring): void => {
    const { corners, faces } = ring;
    const mean = appendSum(stencils, corners.map(ahead), new Float64Array(faces).fill(1 / faces));
    const across = corners.map((corner) => diagonals[corner]);
    const limit = frameRing(stencils, ring, across);
    corners.forEach((corner, j) => {
      const diagonal = cutPoint(stencils, DIAGONAL_CUT, ring, limit, across[j], j);
      write(corner, [cornerVertex[corner], ahead(corner), behind(corner), mean, diagonal], VERTEX_MASK);
    });
  };

  const writeSharp = (ring: Ring): void => {
    const [first, last] = [ring.corners[0], ring.corners[ring.faces - 1]];
    const vertex = cornerVertex[first];
    const ends = [ahead(first), behind(last)];
    const edges = [4 * cornerChild[first], 4 * cornerChild[last] + 3].map((child) => writer.sites.alongside(child));
    const isOnCurve = !ring.round && !ring.pinned;
    if (ring.pinned) points[writer.sites.pinAt(4 * cornerChild[first])] = vertex;
    if (isOnCurve && !isMirrored(ring)) {
      const shift = appendSum(stencils, [...ends, vertex], CURVE_SHIFT);
      for (const corner of ring.corners) shifts.set(corner, shift);
    }
    edges.forEach((site, end) => {
      const row = [ends[end], vertex, ends[1 - end]];
      if (!isOnCurve) return writer.blend(site, vertex, ends[end], 1 / 4);
      if (points[site] < 0) points[site] = appendSum(stencils, row, QUARTIC_MASK);
      if (!isMirrored(ring)) return;
      const [own, other] = [ring.corners[end], ring.corners[1 - end]];
      write(own, [...row, diagonals[own], behind(first), diagonals[other]], CREASE_MASK);
    });
  };

  const forFaces = (visit: (corners: number[], kind: Pick<Ring, 'faces' | 'round' | 'pinned'>) => void): void => {
    for (let face = 0; face < topology.faceCount; face++) {
      if (children.facePoint[face] < 0) continue;
      const corners: number[] = [];
      for (let corner = faceOffsets[face]; corner < faceOffsets[face + 1]; corner++) corners.push(corner);
      visit(corners, { faces: corners.length, round: true, pinned: false });
    }
  };
  const verticesAt = (corners: number[]): number[] => corners.map((corner) => cornerVertex[corner]);

  forFaces((corners, kind) => {
    const around = surround(stencils, rule, kind, verticesAt(corners));
    corners.forEach((corner, j) => {
      diagonals[corner] = around.diagonals[j];
      if (around.cuts && cornerChild[corner] >= 0) points[cornerChild[corner]] = around.cuts[j];
    });
  });
  new Sites(level).forEachRing(
    (corner) => cornerChild[corner] >= 0,
    (ring) => (ring.closed && !ring.pinned ? writeSmooth(ring) : writeSharp(ring)),
  );
  // What is left is at irregular sharp features.
  forFaces((corners, kind) => {
    const left = corners.map((corner) => cornerChild[corner] >= 0 && points[cornerChild[corner]] < 0);
    if (!left.includes(true)) return;
    const vertices = verticesAt(corners);
    const limit = frameRing(stencils, kind, vertices);
    corners.forEach((corner, j) => {
      if (!left[j]) return;
      const cut = cutPoint(stencils, rule, kind, limit, vertices[j], j);
      const shift = shifts.get(corner);
      points[cornerChild[corner]] = shift === undefined ? cut : appendSum(stencils, [cut, shift], [1, 1]);
    });
  });
  return writer;
}

/** As `nextStep`, but a face's children get their points only if all of its vertices are selected. */
export function nextQuarticStep(parent: Sites, rule: QuarticRule, selected?: Uint8Array): DualStep {
  const { faceCount, twin } = parent.level.topology;
  const writer = new StepWriter(parent.level, parent.count, rule, selected);
  const { children, sites, stencils, points } = writer;
  const { cornerChild } = children;
  const diagonals = new Int32Array(twin.length);
  // What continues the sharp edge of each corner, before its start and after its end.
  const [before, after] = [new Int32Array(twin.length), new Int32Array(twin.length)];

  parent.forEachRing(
    (corner) => cornerChild[corner] >= 0,
    (ring) => {
      const around = surround(stencils, rule, ring, ring.sites, ring.closed ? undefined : parent.endsOf(ring));
      const [first, last] = [ring.corners[0], ring.corners[ring.faces - 1]];
      ring.corners.forEach((corner, j) => {
        diagonals[corner] = around.diagonals[j];
        if (around.cuts) points[cornerChild[corner]] = around.cuts[j];
      });
      if (ring.pinned) points[sites.pinAt(4 * cornerChild[first])] = parent.pinAt(first);
      if (around.continuations) [before[first], after[turn(last, 3)]] = around.continuations;
      if (around.dart !== undefined) points[sites.alongside(4 * cornerChild[first])] = around.dart;
    },
  );

  const write = (site: number, sources: number[], mask: number[]): void => {
    if (points[site] < 0) points[site] = appendSum(stencils, sources, mask);
  };
  for (let face = 0; face < faceCount; face++) {
    const corners = [4 * face, 4 * face + 1, 4 * face + 2, 4 * face + 3];
    if (corners.some((corner) => cornerChild[corner] < 0)) continue;
    const beside = corners.map((corner) =>
      parent.alongside(corner) < 0 ? twin[corner] >> 2 : appendMirror(stencils, face, parent.alongside(corner)),
    );
    corners.forEach((corner, k) => {
      // prettier-ignore
      write(cornerChild[corner], [
        diagonals[corner],          beside[k],           diagonals[turn(corner, 1)],
        beside[(k + 3) & 3],        face,                beside[(k + 1) & 3],
        diagonals[turn(corner, 3)], beside[(k + 2) & 3], diagonals[turn(corner, 2)],
      ], BIQUARTIC_MASK);
      const edge = parent.alongside(corner);
      if (edge < 0) return;
      write(sites.alongside(4 * cornerChild[corner]), [before[corner], edge, after[corner]], QUARTIC_MASK);
      write(sites.alongside(4 * cornerChild[turn(corner, 1)] + 3), [after[corner], edge, before[corner]], QUARTIC_MASK);
    });
  }
  return writer;
}
