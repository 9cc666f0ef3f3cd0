import { type Cage, withPositions } from '../../mesh/cage';
import { nextCorner } from '../../mesh/topology';
import { InputError } from '../../numerics/input-error';
import { magnitudeOf, scale, type Vector, weightedSum } from '../../numerics/vector';
import { quarterAt } from '../../surface/cell';
import type { Jet, SurfacePoint } from '../../surface/surface';
import { CagePatches, patchesOf } from '../cage-patches';
import { CageSurface, normalOf } from '../cage-surface';
import { assertInside } from '../descent';
import type { LimitSurface } from '../families';
import type { Level } from '../level';
import { type PatchPath, ShapeTable } from '../patch-shape';
import { ShapeSurface } from '../shape-surface';
import { vertexLimit } from '../vertex-limit';
import { baseNetOf, type ChildNet, facesNearCurves, type Net, stepNet, supportOf } from './net';
import { junctionJet } from './junction-patch';
import { pointAlong, type Station } from './spans';
import { Strip } from './strip';

/** After this many steps a B-spline patch stands for the sliver that is still beside a curve. */
const DEEPEST_LEVEL = 12;

/** The cache starts afresh when it may have grown to this many kilobytes. A strip takes about one. */
const MOST_KILOBYTES = 100_000;
const KILOBYTES_A_FACE = 0.25;

/** The faces of a window as patches. Windows repeat each other's shapes, so they share one table. */
class WindowPatches extends CagePatches {
  constructor(
    level: Level,
    private readonly table: ShapeTable,
  ) {
    super(level, new Uint8Array(level.topology.faceCount));
  }

  override pathOf(patch: number): PatchPath {
    return this.table.patchAt(this.level, this.origins[patch]);
  }
}

/** A face as the row 0 or 1 of a strip, whose edge runs the way of the face's side `turns`. */
interface FaceInStrip {
  readonly strip: Strip;
  readonly row: number;
  readonly turns: number;
}

/** A part of a level, with what is known so far of its faces. */
class Window<N extends Net = ChildNet> {
  readonly isNearCurve: Uint8Array;
  /** The step round each block of faces. */
  readonly steps = new Map<number, Window>();
  plain: ShapeSurface | undefined;
  private readonly strips = new Map<number, FaceInStrip | undefined>();

  constructor(readonly net: N) {
    this.isNearCurve = facesNearCurves(net);
  }

  stripOf(face: number): FaceInStrip | undefined {
    if (!this.strips.has(face)) this.strips.set(face, this.findStrip(face));
    return this.strips.get(face);
  }

  private findStrip(face: number): FaceInStrip | undefined {
    for (let turns = 0; turns < 4; turns++) {
      const corner = 4 * face + turns;
      const row = Number(!this.net.spans.has(corner));
      const strip = Strip.along(this.net, row === 0 ? corner : this.net.level.topology.twin[corner] ^ 2);
      if (strip) return { strip, row, turns };
    }
    return undefined;
  }
}

type RawPoint = Omit<SurfacePoint, 'normal'> & { readonly normal: Vector | undefined };

/**
 * The limit of combined subdivision. It has no polynomial pieces beside its curves, so evaluation refines round the
 * parameter until the curves are out of reach, and hands over to the exact surface of Sabin's rules.
 * There is no `enclose`: between its samples, a curve may do anything.
 */
export class CombinedSurface extends CageSurface implements LimitSurface {
  private readonly table = new ShapeTable();
  private root: Window<Net>;
  private kilobytes = 0;
  private readonly extent: number;
  private stations: Map<number, Station> | undefined;

  constructor(cage: Cage) {
    super(cage, patchesOf(cage));
    this.root = new Window(baseNetOf(cage));
    this.extent = magnitudeOf(this.root.net.points);
  }

  evaluate(patch: number, u: number, v: number): SurfacePoint {
    this.patches.assertPatch(patch);
    assertInside('quad', u, v);
    const point = this.evaluateRaw(patch, Math.min(1, Math.max(0, u)), Math.min(1, Math.max(0, v)));
    if (point.normal) return point as SurfacePoint;
    return { ...point, normal: this.normalNear(u, v, (s, t) => this.evaluateRaw(patch, s, t).normal) };
  }

  weightsAt(): never {
    throw new InputError(
      'not-linear',
      "Under combined, a point of the surface depends on the curves too, so it is no weighted sum of the cage's vertices.",
    );
  }

  protected limitOfCorner(corner: number): Vector {
    const { topology } = this.root.net.level;
    const station = (this.stations ??= stationsByVertex(this.root.net)).get(topology.cornerVertex[corner]);
    if (station) return station.point;
    // After two steps the corrections no longer reach the ring of a vertex that is on no curve.
    const first = this.stepRound(this.root, topology.cornerFace[corner]);
    const face = first.net.cornerChild[corner];
    const { level, points, cornerChild } = this.stepRound(first, face).net;
    const limit = vertexLimit(level, 4 * cornerChild[4 * face]);
    return weightedSum(points, limit.vertices, limit.position);
  }

  /** A step takes time for each face of its window, so in a large one it serves a whole block of them. */
  private stepRound(window: Window<Net>, face: number): Window {
    const { topology } = window.net.level;
    const size = topology.faceCount < 256 ? 1 : 4 ** Math.floor(Math.log2(topology.faceCount) / 4);
    const start = face - (face % size);
    let step = window.steps.get(start);
    if (!step) {
      const block = Array.from({ length: Math.min(size, topology.faceCount - start) }, (_, k) => start + k);
      window.steps.set(start, (step = new Window(stepNet(window.net, supportOf(topology, block)))));
      this.kilobytes += KILOBYTES_A_FACE * step.net.level.topology.faceCount + topology.faceCount / 64;
    }
    return step;
  }

  private evaluateRaw(patch: number, patchU: number, patchV: number): RawPoint {
    if (this.kilobytes > MOST_KILOBYTES) {
      this.root = new Window(baseNetOf(this.cage));
      this.kilobytes = 0;
    }
    const origin = this.patches.origins[patch];
    let face = this.patches.level.topology.cornerFace[origin];
    if (!this.root.isNearCurve[face]) {
      return (this.root.plain ??= new ShapeSurface(this.cage, this.patches)).evaluate(patch, patchU, patchV);
    }

    let [u, v, turns, depth] = [patchU, patchV, 0, 0];
    const turn = (times: number): void => {
      for (let k = 0; k < times; k++) [u, v] = [v, 1 - u];
      turns += times;
    };
    /** A child has its parent's corner first, so quarter k is turned k times. */
    const enterQuarter = (): number => {
      const quarter = quarterAt('quad', u, v);
      turn(quarter);
      [u, v, depth] = [2 * u, 2 * v, depth + 1];
      return quarter;
    };
    let window = this.stepRound(this.root, face);
    face = window.net.cornerChild[origin + (this.patches.isWhole(face) ? enterQuarter() : 0)];
    while (window.isNearCurve[face]) {
      const inStrip = window.stripOf(face);
      if (inStrip) {
        turn(inStrip.turns);
        const { jet, steps } = inStrip.strip.evaluate(u, v + inStrip.row, DEEPEST_LEVEL - depth);
        this.kilobytes += steps / 2;
        return inPatchFrame(this.withNormal(jet), turns, 2 ** (depth + steps));
      }
      if (depth === DEEPEST_LEVEL)
        return inPatchFrame(this.withNormal(atJunction(window.net, face, u, v)), turns, 2 ** depth);
      window = this.stepRound(window, face);
      face = window.net.cornerChild[4 * face + enterQuarter()];
    }
    const { level, points } = window.net;
    window.plain ??= new ShapeSurface(withPositions(this.cage, points), new WindowPatches(level, this.table));
    return inPatchFrame(window.plain.evaluate(face, u, v), turns, 2 ** depth);
  }

  private withNormal({ position, du, dv, duu, duv, dvv }: Jet<Vector>): RawPoint {
    return { position, du, dv, duu, duv, dvv, normal: normalOf(du, dv, this.extent), singular: false };
  }
}

function stationsByVertex({ level: { topology }, spans }: Net): Map<number, Station> {
  const stations = new Map<number, Station>();
  spans.forEach(({ span, from }, corner) => {
    stations.set(topology.cornerVertex[corner], span.ends[from]);
    stations.set(topology.cornerVertex[nextCorner(topology, corner)], span.ends[1 - from]);
  });
  return stations;
}

function atJunction(net: Net, face: number, u: number, v: number): Jet<Vector> {
  const jet = junctionJet(net, 4 * face, u, v);
  const shares = [u, v, 1 - u, 1 - v];
  for (let side = 0; side < 4; side++) {
    const span = net.spans.get(4 * face + side);
    if (span && shares[(side + 1) & 3] === 0) return { ...jet, position: pointAlong(span, shares[side]) };
  }
  return jet;
}

/** @param rate of the small face's parameters against the patch's */
function inPatchFrame(point: RawPoint, turns: number, rate: number): RawPoint {
  const first = point.singular ? 1 : rate;
  let [du, dv] = [scale(point.du, first), scale(point.dv, first)];
  for (let k = 0; k < (turns & 3); k++) [du, dv] = [scale(dv, -1), du];
  const isAskew = (turns & 1) === 1;
  const second = rate * rate;
  return {
    position: point.position,
    du,
    dv,
    duu: scale(isAskew ? point.dvv : point.duu, second),
    duv: scale(point.duv, isAskew ? -second : second),
    dvv: scale(isAskew ? point.duu : point.dvv, second),
    normal: point.normal,
    singular: point.singular,
  };
}
