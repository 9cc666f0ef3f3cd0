import { type Fan, isSquare } from '../../mesh/schemes/s-patch-fans';
import { nextCorner, previousCorner, sidesOf, type Topology } from '../../mesh/topology';
import { appendSum } from '../../numerics/stencil-sums';
import type { Stencils } from '../../numerics/stencils';
import { coordinatesOfMean } from '../../splines/s-patch-basis';

/**
 * The points that a face has at each corner, in this order. With the key point they form a corner of a bicubic net.
 *
 *      second behind
 *            |
 *     tangent behind ---- key
 *            |             |
 *         surface ---- tangent ahead ---- second ahead
 */
export const CORNER = { vertex: 0, surface: 1, key: 2, ahead: 3, behind: 4, secondAhead: 5, secondBehind: 6 } as const;
export const CORNER_POINTS = 7;

/** A mesh with its shape handles. */
export interface Layout {
  readonly topology: Topology;
  readonly fans: readonly Fan[];
  isCut(corner: number): boolean;
  /** The vertex that stands for the key point of a corner, if one does. */
  keyAt(corner: number): number | undefined;
  /** Undefined for the usual value. */
  handleAt(vertex: number): { readonly alpha?: number; readonly beta?: number };
}

/** The points of a fan. Edge j is that of corner j, and the last one lies behind the last corner. */
interface FanPoints {
  readonly surface: number;
  readonly keys: readonly number[];
  readonly tangents: readonly number[];
  /** Undefined where the joins leave the point free. */
  readonly seconds: readonly (number | undefined)[];
}

const keyWeights: number[][] = [];

/** True where the B-spline has its usual stencil, with mirror images beyond sharp edges. */
export function isAmongQuads(topology: Topology, fan: Fan): boolean {
  const wanted = { smooth: 4, crease: 2, corner: 1, tip: 0 }[fan.kind];
  return fan.corners.length === wanted && fan.corners.every((c) => sidesOf(topology, topology.cornerFace[c]) === 4);
}

/** Writes the points at the corners of faces, as they are asked for (Loop 1992, sections 5.3 and 5.4). */
export class CornerPoints {
  private readonly known = new Map<number, [points: FanPoints, place: number]>();

  /** @param inputOf gives the point of `stencils` that is a vertex of the mesh */
  constructor(
    private readonly layout: Layout,
    private readonly stencils: Stencils,
    private readonly inputOf: (vertex: number) => number,
  ) {}

  /** See `CORNER`. */
  ofFace(face: number): Int32Array {
    const { topology } = this.layout;
    const sides = sidesOf(topology, face);
    const points = new Int32Array(CORNER_POINTS * sides);
    for (let k = 0; k < sides; k++) {
      const corner = topology.faceOffsets[face] + k;
      const [start, i] = this.fanAt(corner);
      const [end, j] = this.fanAt(nextCorner(topology, corner));
      const [near, far] = [start.tangents[i], end.tangents[j + 1]];
      const [own, other] = this.layout.isCut(corner) ? [] : [start.seconds[i], end.seconds[j + 1]];
      points.set([this.pointAt(corner), start.surface, start.keys[i], near, start.tangents[i + 1]], CORNER_POINTS * k);
      // A free point takes the place that lowers the curve's degree.
      points[CORNER_POINTS * k + CORNER.secondAhead] =
        own ?? (other === undefined ? far : this.stencils.parallelogram(far, other, near));
      points[CORNER_POINTS * ((k + 1) % sides) + CORNER.secondBehind] =
        other ?? (own === undefined ? near : this.stencils.parallelogram(near, own, far));
    }
    return points;
  }

  private fanAt(corner: number): [points: FanPoints, place: number] {
    if (!this.known.has(corner)) {
      const fan = this.layout.fans[corner];
      const points = this.writeFan(fan);
      fan.corners.forEach((member, place) => this.known.set(member, [points, place]));
    }
    return this.known.get(corner) as [FanPoints, number];
  }

  /** The vertex so many corners on in the face. */
  private pointAt(corner: number, places = 0): number {
    const { topology } = this.layout;
    const first = topology.faceOffsets[topology.cornerFace[corner]];
    const sides = sidesOf(topology, topology.cornerFace[corner]);
    return this.inputOf(topology.cornerVertex[first + ((corner - first + places) % sides)]);
  }

  private sum(points: readonly number[], weights: readonly number[]): number {
    return appendSum(this.stencils, points, weights);
  }

  private writeFan(fan: Fan): FanPoints {
    const { corners, closed, angle } = fan;
    const keys = this.writeKeys(fan);
    const [surface, tangents] = this.writeTangents(fan, keys);
    // Two faces share a tangent plane along an edge only if the mean of their key points lies on its control polygon.
    const share = 1 / (2 * Math.cos(angle));
    const seconds = corners.map((_, j) =>
      isSquare(fan) || (j === 0 && !closed)
        ? undefined
        : this.sum([tangents[j], keys[j], keys[(j || keys.length) - 1]], [1 - 2 * share, share, share]),
    );
    return { surface, keys, tangents, seconds: [...seconds, seconds[0]] };
  }

  private writeKeys(fan: Fan): number[] {
    const { topology } = this.layout;
    const twist = isAmongQuads(topology, fan) ? this.writeTwist(fan) : undefined;
    return fan.corners.map((corner, j) => {
      const chosen = this.layout.keyAt(corner);
      if (chosen !== undefined) return this.inputOf(chosen);
      const sides = sidesOf(topology, topology.cornerFace[corner]);
      const weights = (keyWeights[sides] ??= coordinatesOfMean(sides, [-1, 0, 1]));
      const points = weights.map((_, places) => this.pointAt(corner, places));
      return twist === undefined
        ? this.sum(points, weights)
        : this.sum([...points, twist], [...weights, (-1) ** j / 72]);
    });
  }

  /** The diagonal neighbours with alternating signs. Without it quads would not give the B-spline (equation 6.10). */
  private writeTwist({ corners }: Fan): number {
    const diagonals = corners.map((corner) => this.pointAt(corner, 2));
    if (corners.length === 4) return this.sum(diagonals, [1, -1, 1, -1]);
    const ends = [this.pointAt(corners[0], 1), this.pointAt(corners[corners.length - 1], 3)];
    if (corners.length === 2) return this.sum([...diagonals, ...ends], [2, -2, -2, 2]);
    return this.sum([...diagonals, ...ends, this.pointAt(corners[0])], [4, -4, -4, 4]);
  }

  private writeTangents(fan: Fan, keys: readonly number[]): [surface: number, tangents: number[]] {
    const { topology } = this.layout;
    const { kind, corners, angle } = fan;
    const count = corners.length;
    const vertex = this.pointAt(corners[0]);
    if (kind === 'tip') return [vertex, new Array<number>(count + 1).fill(vertex)];

    const waveOver = (surface: number, wave: (x: number) => number, factor: number): number => {
      const weights = keys.map((_, j) => (factor * wave((j + 1 / 2) * angle)) / (count * Math.cos(angle / 2)));
      return this.sum([...keys, surface], [...weights, -weights.reduce((sum, weight) => sum + weight, 0)]);
    };
    const tangentsOf = (surface: number, along: number, across: number): number[] =>
      corners.map((_, j) => this.sum([surface, along, across], [1, Math.cos(j * angle), Math.sin(j * angle)]));

    if (kind === 'smooth') {
      const chosen = isSquare(fan) ? { alpha: 0 } : this.layout.handleAt(topology.cornerVertex[corners[0]]);
      const { alpha = Math.cos(angle) / 2, beta = 1 } = chosen;
      const surface = this.sum([vertex, ...keys], [alpha, ...keys.map(() => (1 - alpha) / count)]);
      const tangents = tangentsOf(surface, waveOver(surface, Math.cos, beta), waveOver(surface, Math.sin, beta));
      return [surface, [...tangents, tangents[0]]];
    }

    // A sharp curve is the cubic B-spline of its own vertices.
    const ends = [this.pointAt(corners[0], 1), this.pointAt(previousCorner(topology, corners[count - 1]))];
    const [first, last] = ends.map((end) => this.sum([vertex, end], [2 / 3, 1 / 3]));
    if (kind === 'corner') return [vertex, [first, last]];
    const surface = this.sum([first, last], [1 / 2, 1 / 2]);
    const along = this.sum([first, last], [1 / 2, -1 / 2]);
    return [surface, [...tangentsOf(surface, along, waveOver(surface, Math.sin, 1)), last]];
  }
}
