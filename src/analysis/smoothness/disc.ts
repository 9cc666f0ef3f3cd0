import { type Cage, CAGE_DEFAULTS, packFaces, packTags } from '../../mesh/cage';
import type { SchemeChoice } from '../../mesh/scheme-options';
import { regularValenceOf, traitsOf } from '../../mesh/scheme-traits';
import { nextCorner, sidesOf, topologyOf } from '../../mesh/topology';
import { UNWATCHED } from '../../numerics/task';
import { gatherPoints, type Points } from '../../numerics/vector';
import { assertUsable } from '../../mesh/validate';
import { familyOf } from '../../subdivision/families';
import type { Domain } from '../../surface/surface';
import { isOpen, type Site } from './site';

/** Where a vertex lies: i steps along the first edge of its sector, and j along the second. */
export interface Place {
  readonly sector: number;
  readonly i: number;
  readonly j: number;
  /** 0 for the centre. */
  readonly ring: number;
}

/** Enough to keep the rules at the rim away from all that the lab looks at. */
const RINGS = { primal: 6, dual: 8 } as const;

/**
 * A site in the middle of regular faces. Each sector is a wedge of the regular grid. Under a dual scheme the middle is a
 * face, and the vertex (i, j) stands at (i + 1/2, j + 1/2) in its wedge.
 *
 *        primal                 dual
 *          |  1,1             |  0,1  1,1
 *          |                  |
 *        centre -- 1,0        |  0,0  1,0
 *                          centre -------
 */
export class Disc {
  readonly cage: Cage;
  readonly domain: Domain;
  readonly isDual: boolean;
  /** Those that are analysed. The other side of a crease has more. */
  readonly sectors: number;
  /** The centre if it is a vertex, and then sector after sector, each from the inside out. */
  readonly places: Place[] = [];
  private readonly allSectors: number;
  private readonly isClosed: boolean;
  private readonly rings: number;
  private readonly vertexAt = new Map<number, number>();
  private readonly faceAt = new Map<number, number>();
  private heirs?: Int32Array;

  constructor(
    choice: SchemeChoice,
    readonly site: Site,
  ) {
    const { kind, valence } = site;
    const { dual, sides } = traitsOf(choice);
    this.domain = sides === 4 ? 'quad' : 'triangle';
    this.isDual = dual;
    this.rings = dual ? RINGS.dual : RINGS.primal;
    this.sectors = isOpen(site) ? valence - 1 : valence;
    const beyond = regularValenceOf(choice) / 2 + (site.regularBeyond ? 0 : 1);
    this.allSectors = this.sectors + (kind === 'crease' ? beyond : 0);
    this.isClosed = kind !== 'boundary' && kind !== 'corner';
    this.placeVertices();

    const sharpSpokes = kind === 'crease' ? [0, this.sectors] : kind === 'dart' ? [0] : [];
    const ends = sharpSpokes.flatMap((sector) =>
      Array.from({ length: 2 * this.rings }, (_, end) => this.vertex(sector, (end + 1) >> 1, 0)),
    );
    const pins = kind === 'corner' || kind === 'cusp' ? [0] : [];
    this.cage = {
      ...CAGE_DEFAULTS,
      scheme: choice.scheme,
      schemeOptions: choice.schemeOptions,
      boundary: kind === 'corner' ? 'edge_and_corner' : 'edge_only',
      positions: new Float64Array(3 * this.places.length),
      ...packFaces(this.connect()),
      creases: packTags(ends, Array(ends.length / 2).fill(Infinity)),
      corners: packTags(pins, Array(pins.length).fill(Infinity)),
      cones: Int32Array.from(kind === 'cone' ? [0] : []),
    };
    assertUsable(this.cage);
  }

  vertex(sector: number, i: number, j: number): number {
    if (this.isDual && j < 0) return this.vertex(sector + this.allSectors - 1, 0, i);
    if (!this.isDual && i === 0) return j === 0 ? 0 : this.vertex(sector + 1, j, 0);
    return this.vertexAt.get(this.keyOf(sector, i, j))!;
  }

  /** False on the other side of a crease. */
  isAnalysed({ sector, j }: Place): boolean {
    return sector < this.sectors || (sector === this.sectors && j === 0);
  }

  /** The face, and the parameters in it, of a point in the wedge of a sector. */
  locate(sector: number, x: number, y: number): [face: number, u: number, v: number] {
    const shift = this.isDual ? 1 / 2 : 0;
    const [i, j] = [Math.floor(x + shift), Math.floor(y + shift)];
    if (this.isDual && i === 0) return this.locate(sector + 1, y, -x);
    const [u, v] = [x + shift - i, y + shift - j];
    const face = this.faceAt.get(this.keyOf(sector, i, j))!;
    return this.domain === 'triangle' && u + v > 1 ? [face + 1, 1 - u, 1 - v] : [face, u, v];
  }

  /** One step of the real refinement. The disc fits into the middle of the result, and those points are given. */
  step(positions: Points): Points {
    const cage = { ...this.cage, positions };
    const family = familyOf(cage);
    const refined = family.steadyStep?.(cage) ?? family.subdivide(cage, 1, UNWATCHED);
    return gatherPoints(refined.positions, (this.heirs ??= heirsIn(this.cage, refined)));
  }

  private keyOf(sector: number, i: number, j: number): number {
    return ((this.isClosed ? sector % this.allSectors : sector) * 16 + i) * 16 + j;
  }

  private ringOf(i: number, j: number): number {
    return this.domain === 'triangle' ? i + j : Math.max(i, j) + Number(this.isDual);
  }

  private placeVertices(): void {
    const wedge: Omit<Place, 'sector'>[] = [];
    for (let j = 0; j <= this.rings; j++)
      for (let i = this.isDual ? 0 : 1; this.ringOf(i, j) <= this.rings; i++)
        wedge.push({ i, j, ring: this.ringOf(i, j) });
    wedge.sort((a, b) => a.ring - b.ring);
    if (!this.isDual) this.places.push({ sector: 0, i: 0, j: 0, ring: 0 });
    for (let sector = 0; sector < this.allSectors + Number(!this.isClosed); sector++) {
      for (const { i, j, ring } of wedge) {
        if (sector < this.allSectors || j === 0)
          this.vertexAt.set(this.keyOf(sector, i, j), this.places.push({ sector, i, j, ring }) - 1);
      }
    }
  }

  /** Face 0 is the dual's middle, or starts at the centre. */
  private connect(): number[][] {
    const faces = this.isDual ? [Array.from({ length: this.sectors }, (_, sector) => this.vertex(sector, 0, 0))] : [];
    const back = Number(this.isDual);
    for (let sector = 0; sector < this.allSectors; sector++) {
      for (let j = 0; j < this.rings; j++) {
        for (let i = back; this.ringOf(i, j) - back < this.rings; i++) {
          const at = (di: number, dj: number): number => this.vertex(sector, i + di - back, j + dj - back);
          this.faceAt.set(this.keyOf(sector, i, j), faces.length);
          if (this.domain === 'quad') faces.push([at(0, 0), at(1, 0), at(1, 1), at(0, 1)]);
          else faces.push([at(0, 0), at(1, 0), at(0, 1)]);
          if (this.domain === 'triangle' && i + j + 1 < this.rings) faces.push([at(1, 1), at(0, 1), at(1, 0)]);
        }
      }
    }
    return faces;
  }
}

/** For each vertex of the disc, the refined vertex in the same place. Both meshes are walked from their first corners. */
function heirsIn(disc: Cage, refined: Cage): Int32Array {
  const [coarse, fine] = [topologyOf(disc), topologyOf(refined)];
  const heirs = new Int32Array(coarse.vertexCount).fill(-1);
  const isSeen = new Uint8Array(coarse.faceCount);
  const pairs = [[0, 0]];
  for (let [corner, heir] of pairs) {
    const face = coarse.cornerFace[corner];
    if (isSeen[face]) continue;
    isSeen[face] = 1;
    for (let side = 0; side < sidesOf(coarse, face); side++) {
      const vertex = coarse.cornerVertex[corner];
      if (heir < 0 || (heirs[vertex] >= 0 && heirs[vertex] !== fine.cornerVertex[heir]))
        throw new Error(`A step of ${disc.scheme} must start its first face at the child of the first corner.`);
      heirs[vertex] = fine.cornerVertex[heir];
      if (coarse.twin[corner] >= 0) pairs.push([coarse.twin[corner], fine.twin[heir]]);
      [corner, heir] = [nextCorner(coarse, corner), nextCorner(fine, heir)];
    }
  }
  return heirs;
}
