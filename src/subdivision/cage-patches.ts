import type { Cage } from '../mesh/cage';
import { resolveTags } from '../mesh/tags';
import { cachedByTopology, endOfEdge, previousCorner, sidesOf } from '../mesh/topology';
import { InputError } from '../numerics/input-error';
import type { Domain, Patch, PatchComplex, Side } from '../surface/surface';
import { baseLevelOf, type Level } from './level';
import { type PatchPath, ShapeTable } from './patch-shape';
import { domainOf } from './regular-basis';

/**
 * The patches of a cage's limit surface, apart from any positions. A face with the scheme's number of sides is one
 * patch; any other has a patch at each corner, as in Ptex.
 *
 * The cage's edges and vertices keep their numbers. After them come an edge for each corner, from the middle of its
 * edge to the centre of its face, and a vertex for each centre.
 */
export class CagePatches implements PatchComplex {
  readonly domain: Domain;
  readonly patchCount: number;
  readonly faceCount: number;
  readonly edgeCount: number;
  readonly vertexCount: number;
  /** The cage corner at (0, 0) of each patch. */
  readonly origins: Int32Array;
  private readonly firstPatch: Int32Array;

  constructor(
    readonly level: Level,
    hidden: Uint8Array,
    private readonly shapes = new ShapeTable(),
  ) {
    const { topology, rules } = level;
    const origins = new Int32Array(topology.cornerVertex.length);
    this.firstPatch = new Int32Array(topology.faceCount + 1);
    let count = 0;
    for (let face = 0; face < topology.faceCount; face++) {
      const patches = this.isWhole(face) ? 1 : sidesOf(topology, face);
      for (let k = 0; k < patches && !hidden[face]; k++) origins[count++] = topology.faceOffsets[face] + k;
      this.firstPatch[face + 1] = count;
    }
    this.domain = domainOf(rules.scheme);
    this.origins = origins.slice(0, count);
    this.patchCount = count;
    this.faceCount = topology.faceCount;
    this.edgeCount = topology.edgeCount + (level.onOddFace ? topology.cornerVertex.length : 0);
    this.vertexCount = topology.vertexCount + (level.onOddFace ? topology.faceCount : 0);
  }

  isWhole(face: number): boolean {
    return sidesOf(this.level.topology, face) === this.level.rules.scheme.sides;
  }

  assertPatch(patch: number): void {
    if (this.origins[patch] !== undefined) return;
    throw new InputError('no-such-patch', `There is no patch ${patch}; the surface has ${this.patchCount}.`);
  }

  patch(patch: number): Patch {
    this.assertPatch(patch);
    const { cornerFace, faceOffsets } = this.level.topology;
    const face = cornerFace[this.origins[patch]];
    const { domain } = this;
    return this.isWhole(face) ? { domain, face } : { domain, face, corner: this.origins[patch] - faceOffsets[face] };
  }

  side(patch: number, side: number): Side {
    const { topology, rules } = this.level;
    const origin = this.origins[patch];
    if (this.isWhole(topology.cornerFace[origin])) return this.sideAlong(origin + side, 0, 1);
    const previous = previousCorner(topology, origin);
    if (side === 0) return this.sideAlong(origin, 0, 0.5);
    if (side === 3) return this.sideAlong(previous, 0.5, 1);
    const edge = topology.edgeCount + (side === 1 ? origin : previous);
    return { edge, from: side - 1, to: 2 - side, sharp: rules.scheme.linear };
  }

  edgeEnds(edge: number): readonly [number, number] {
    const { edgeCount, edgeVertices, vertexCount, cornerFace } = this.level.topology;
    if (edge < edgeCount) return [edgeVertices[2 * edge], edgeVertices[2 * edge + 1]];
    return [-1, vertexCount + cornerFace[edge - edgeCount]];
  }

  patchOf(face: number, corner = 0): number {
    if (!Number.isInteger(face) || face < 0 || face >= this.faceCount) {
      throw new InputError('no-such-face', `There is no face ${face}; the faces are 0 to ${this.faceCount - 1}.`);
    }
    const count = this.firstPatch[face + 1] - this.firstPatch[face];
    const element = { kind: 'face', index: face } as const;
    if (count === 0) throw new InputError('no-surface', `Face ${face} is a hole, so it has no surface.`, element);
    if (!Number.isInteger(corner) || corner < 0 || corner >= count) {
      const parts = count === 1 ? 'is a single patch' : `has patches at the corners 0 to ${count - 1}`;
      throw new InputError('no-such-patch', `Face ${face} ${parts}, so it has none at corner ${corner}.`, element);
    }
    return this.firstPatch[face] + corner;
  }

  pathOf(patch: number): PatchPath {
    this.assertPatch(patch);
    return this.pathFrom(this.origins[patch]);
  }

  /** For a patch with any corner of the cage at (0, 0), also in a hole. */
  pathFrom(corner: number): PatchPath {
    return this.shapes.patchAt(this.level, corner);
  }

  private sideAlong(corner: number, from: number, to: number): Side {
    const edge = this.level.topology.cornerEdge[corner];
    const sharp = this.level.isCut(corner);
    return endOfEdge(this.level.topology, corner) === 0
      ? { edge, from, to, sharp }
      : { edge, from: 1 - from, to: 1 - to, sharp };
  }
}

export const patchesOf: (cage: Cage) => CagePatches = cachedByTopology(
  (cage) => new CagePatches(baseLevelOf(cage), resolveTags(cage).hidden),
);
