import { packFaces } from '../../mesh/cage';
import { connect, nextCorner, previousCorner, type Topology } from '../../mesh/topology';
import { HEAP } from '../../numerics/memory';
import { Stencils } from '../../numerics/stencils';
import { magnitudeOf } from '../../numerics/vector';
import { Level } from '../level';
import { extractNeighbourhood } from '../neighbourhood';
import { balance, type TangentMasks } from '../ring-masks';
import { LOOP } from '../schemes/loop';
import { isSlit, type Sector } from '../sector';
import { EdgePoints, farEnd } from './edge-points';
import { CONE, CORNER, CREASE, kindAfterStep, REGULAR, sectorIn, splitNet } from './net';
import type { ButterflyRule } from './rule';

/**
 * Tangents as weights on the two rings of a vertex that is alone among regular ones: the vertex, its neighbours P, the
 * points Q beyond those, and the points R across the edges between them. A step maps these rings to themselves, and
 * the masks are left eigenvectors of that map.
 */
export interface RingTangents extends TangentMasks {
  /** False where the masks give the derivatives themselves, and not only directions. */
  readonly singular: boolean;
}

/** The tangents at a corner's vertex, as weights on some points of a step. They are for edges of half the length. */
export interface CornerTangents extends RingTangents {
  readonly points: readonly number[];
  /** The number, in the sense of `angle`, of the corner's own edge. */
  readonly edge: number;
}

type Mask = Float64Array;

/** Enough to tell apart eigenvalues that differ by 2%. */
const MOST_STEPS = 2000;
/** Where two eigenvalues are equal, a mask only creeps towards its limit. One that changes faster has no limit. */
const CREEP = 1e-4;

/** The two rings of a sector after a step. */
function nextRings(step: Pick<EdgePoints, 'ofEdge' | 'ofVertex'>, topology: Topology, sector: Sector): number[] {
  const { corners, closed } = sector;
  const spokes = closed ? corners.length : corners.length + 1;
  const rings = new Array<number>(1 + 2 * spokes + corners.length).fill(
    step.ofVertex(topology.cornerVertex[corners[0]]),
  );
  for (let j = 0; j < corners.length; j++) {
    rings[1 + j] = step.ofEdge(corners[j]);
    rings[1 + spokes + j] = step.ofVertex(farEnd(topology, corners[j]));
    rings[1 + 2 * spokes + j] = step.ofEdge(nextCorner(topology, corners[j]));
  }
  if (closed) return rings;
  const last = previousCorner(topology, corners[corners.length - 1]);
  rings[spokes] = step.ofEdge(last);
  rings[2 * spokes] = step.ofVertex(topology.cornerVertex[last]);
  return rings;
}

/** Works out the tangent masks of a rule from its own steps, once for each sort of vertex. */
export class TangentTable {
  private readonly known = new Map<number, RingTangents>();

  constructor(private readonly rule: ButterflyRule) {}

  /** The vertex and its neighbours must have all their faces. After the step it is alone, whatever they are. */
  at(step: EdgePoints, corner: number): CornerTangents {
    const { level, kinds } = step.net;
    const sector = sectorIn(step.net, corner);
    const kind = isSlit(level, sector) ? CONE : kindAfterStep(kinds[level.topology.cornerVertex[corner]]);
    const { along, across, angle, singular } = this.of(kind, sector.corners.length, sector.closed);
    const points = nextRings(step, level.topology, sector);
    return { along, across, angle, singular, points, edge: sector.corners.indexOf(corner) };
  }

  of(kind: number, faces: number, closed: boolean): RingTangents {
    const key = 16 * faces + 2 * kind + Number(closed);
    let tangents = this.known.get(key);
    if (!tangents) this.known.set(key, (tangents = new RingModel(this.rule, kind, faces, closed).tangents()));
    return tangents;
  }
}

function dotOf(a: Mask, b: Mask): number {
  return a.reduce((sum, weight, i) => sum + weight * b[i], 0);
}

function blend(a: Mask, ofA: number, b: Mask, ofB: number): Mask {
  return a.map((weight, i) => ofA * weight + ofB * b[i]);
}

/** The rings of one sort of vertex. The vertex is the origin, so a mask's first weight is left at zero until the end. */
class RingModel {
  private readonly spokes: number;
  private readonly angle: number;
  /** Each point's ring (P, Q and R are 0, 1 and 2) and its place in it, counted in edges. */
  private readonly places: { ring: number; turn: number }[];
  private map: { rows: Stencils; before: number[]; after: number[] } | undefined;

  constructor(
    private readonly rule: ButterflyRule,
    private readonly kind: number,
    private readonly faces: number,
    private readonly closed: boolean,
  ) {
    const spokes = (this.spokes = closed ? faces : faces + 1);
    const isRound = closed || kind === CONE;
    this.angle = isRound ? (2 * Math.PI) / faces : Math.PI / (kind === CORNER ? Math.max(3, faces) : faces);
    this.places = Array.from({ length: 2 * spokes + faces }, (_, i) => {
      const ring = Math.floor(i / spokes);
      return { ring, turn: (i % spokes) + (ring === 2 ? 1 / 2 : 0) };
    });
  }

  tangents(): RingTangents {
    const { kind, faces, angle } = this;
    const [along, across] = kind === CONE ? this.coneMasks() : this.closed ? this.closedMasks() : this.openMasks();
    const isLattice =
      kind === REGULAR || (!this.closed && (kind === CREASE ? faces === 3 : kind === CORNER && faces < 3));
    const singular = !isLattice || !this.flattens(along, across);
    return { along: balance(along, 0), across: balance(across, 0), angle, singular };
  }

  private mask(weight: (ring: number, turn: number) => number): Mask {
    return Float64Array.from([0, ...this.places.map(({ ring, turn }) => weight(ring, turn))]);
  }

  /** A coordinate of the points where they lie evenly round the vertex. */
  private coordinate(wave: (angle: number) => number): Mask {
    const radii = [1, 2, 2 * Math.cos(this.angle / 2)];
    return this.mask((ring, turn) => radii[ring] * wave(turn * this.angle));
  }

  /** Scales a mask so that it finds that coordinate to grow at the rate 1. */
  private calibrated(mask: Mask, wave: (angle: number) => number): Mask {
    const rate = Math.abs(dotOf(mask, this.coordinate(wave)));
    return rate > 1e-6 ? mask.map((weight) => weight / rate) : mask;
  }

  /** A cone has no tangent plane. Its normal is that of the plane that fits its edges. */
  private coneMasks(): Mask[] {
    const { faces, angle } = this;
    return [Math.cos, Math.sin].map((wave) =>
      this.mask((ring, turn) => (ring === 0 && turn < faces ? (2 / faces) * wave(turn * angle) : 0)),
    );
  }

  /** The leading mode of frequency 1. Where another frequency outgrows it, this still is the plane of the ring. */
  private closedMasks(): Mask[] {
    const { angle } = this;
    const waves = (wave: (angle: number) => number): Mask[] =>
      [0, 1, 2].map((own) => this.mask((ring, turn) => (ring === own ? wave(turn * angle) : 0)));
    const [cosines, sines] = [waves(Math.cos), waves(Math.sin)];
    const sizesOf = (mask: Mask): number[] => cosines.map((wave) => dotOf(mask, wave) / Math.max(1, dotOf(wave, wave)));
    const sum = ([p, q, r]: Mask[], sizes: number[]): Mask => blend(blend(p, sizes[0], q, sizes[1]), 1, r, sizes[2]);
    const along = this.calibrated(
      this.leading(cosines[0], (mask) => sum(cosines, sizesOf(mask))),
      Math.cos,
    );
    return [along, sum(sines, sizesOf(along))];
  }

  private openMasks(): Mask[] {
    const { kind, faces, spokes, angle } = this;
    const mirrored = (mask: Mask): Mask =>
      this.mask((ring, turn) => mask[1 + ring * spokes + Math.floor(faces - turn)]);
    const symmetric = (sign: number) => (mask: Mask) => blend(mask, 1 / 2, mirrored(mask), sign / 2);
    const first = this.mask((ring, turn) => Number(ring === 0 && turn === 0));
    const along = this.calibrated(
      kind === CORNER ? this.leading(first, (mask) => mask) : this.leading(symmetric(-1)(first), symmetric(-1)),
      Math.cos,
    );
    if (kind === CORNER && faces < 3) {
      const opening = faces * angle;
      return [along, blend(mirrored(along), 1 / Math.sin(opening), along, -1 / Math.tan(opening))];
    }
    const inwards = this.mask((ring, turn) => (ring > 0 ? 0 : faces === 1 ? 1 : Math.sin(turn * angle)));
    return [symmetric(-1)(along), this.calibrated(this.leading(inwards, symmetric(1)), Math.sin)];
  }

  /** What a mask turns into when it is taken ever more steps later. If it keeps turning, the mask itself must do. */
  private leading(start: Mask, project: (mask: Mask) => Mask): Mask {
    let mask = start;
    let change = Infinity;
    for (let step = 0; step < MOST_STEPS && change > 4 * Number.EPSILON; step++) {
      const next = project(this.pullBack(mask));
      const size = magnitudeOf(next);
      if (size === 0) return start;
      change = 0;
      for (let i = 0; i < next.length; i++) change = Math.max(change, Math.abs((next[i] /= size) - mask[i]));
      mask = next;
    }
    return change < CREEP ? mask : start;
  }

  /** True when all but the linear part of the rings shrinks faster than the edges do. */
  private flattens(along: Mask, across: Mask): boolean {
    const mixed = this.mask((ring, turn) => Math.sin(1 + 7 * ring + 3 * turn * turn));
    const [x, y] = [this.coordinate(Math.cos), this.coordinate(Math.sin)];
    let rest = blend(mixed, 1, blend(along, dotOf(mixed, x), across, dotOf(mixed, y)), -1);
    for (let step = 0; step < MOST_STEPS; step++) {
      rest = this.pullBack(rest).map((weight) => 2 * weight);
      const size = magnitudeOf(rest);
      if (size < 1e-6 || size > 1e6) return size < 1;
    }
    return false;
  }

  /** The weights on the rings that amount to `mask` on the rings of the next level. */
  private pullBack(mask: Mask): Mask {
    const { rows, before, after } = (this.map ??= this.stepOnFan());
    const weights = rows.pullBack(after, mask);
    return mask.map((_, i) => (i === 0 ? 0 : weights[before[i]]));
  }

  /** Splits a fan of triangles to give its vertex two rings, and writes the rows of the next step. */
  private stepOnFan(): NonNullable<RingModel['map']> {
    const { faces, spokes, closed } = this;
    const fan = packFaces(Array.from({ length: faces }, (_, j) => [0, 1 + j, 1 + ((j + 1) % spokes)]));
    const whole = connect(fan.faceOffsets, fan.faceVertices, spokes + 1);
    const sharpness = Float64Array.from(whole.edgeFaceCounts, (count) => (count === 1 ? Infinity : 0));
    const rules = { scheme: LOOP, triangleRule: 'catmull_clark' } as const;
    // The copy keeps the outer edges apart, which two triangles would share.
    const { level } = extractNeighbourhood(
      new Level(rules, whole, sharpness, new Float64Array(spokes + 1), undefined),
      0,
      1,
    );
    const net = { level, kinds: new Uint8Array(spokes + 1).fill(this.kind, 0, 1) };
    const children = splitNet(net, HEAP);
    const { corners } = sectorIn(net, 0);
    const numbering = {
      ofEdge: (corner: number) => children.edgePoint[level.topology.cornerEdge[corner]],
      ofVertex: (vertex: number) => children.vertexPoint[vertex],
    };
    const { topology } = children.level;
    const step = new EdgePoints(children, this.rule, new Stencils(topology.vertexCount));
    return {
      rows: step.rows,
      before: nextRings(numbering, level.topology, { corners, closed }),
      after: nextRings(step, topology, { corners: corners.map((corner) => 3 * children.cornerChild[corner]), closed }),
    };
  }
}
