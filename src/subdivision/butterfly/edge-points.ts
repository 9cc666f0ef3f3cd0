import { nextCorner, previousCorner, type Topology, turnLeft } from '../../mesh/topology';
import type { Stencils } from '../../numerics/stencils';
import { fourPointWeights } from '../../splines/four-point-rule';
import { ringOf } from '../sector';
import type { Split } from '../split';
import { CONE, CORNER, CREASE, DART, type Net, REGULAR, sectorIn, THREE } from './net';
import { type ButterflyRule, creaseTension, type EdgeWeights } from './rule';
import { closedModes, openModes, type SpokeMode } from './spokes';

/** An edge that leaves an extraordinary vertex: its number there, and the points that hold the sizes of the modes. */
interface Spoke {
  readonly number: number;
  readonly modes: readonly SpokeMode[];
  readonly sizes: readonly number[];
}

/** No edge's row has more terms. */
const MOST_TERMS = 12;

/** The vertex that the edge of `corner` leads to. */
export function farEnd(topology: Topology, corner: number): number {
  return topology.cornerVertex[nextCorner(topology, corner)];
}

/** The third vertex of the triangle on the other side of the corner's edge. */
export function apexAcross(topology: Topology, corner: number): number {
  return topology.cornerVertex[previousCorner(topology, topology.twin[corner])];
}

/** The vertex beyond the far end of the corner's edge, which must be regular. */
export function beyond(topology: Topology, corner: number): number {
  return apexAcross(topology, nextCorner(topology, topology.twin[nextCorner(topology, corner)]));
}

/**
 * One step of subdivision. Old vertices stay, so all there is to it is the new point of each edge, whose row is
 * written when it is first asked for. Both ends of that edge must have all their faces.
 */
export class EdgePoints {
  private readonly topology: Topology;
  private readonly known: Int32Array;
  private readonly spokes = new Map<number, Spoke | undefined>();
  private readonly modes = new Map<string, SpokeMode[]>();
  /** The ends at each vertex of two of its sharp edges. */
  private sharpEnds: Int32Array | undefined;

  /** @param places the point of `rows` that each vertex is; by default the one with its own number */
  constructor(
    readonly net: Net,
    private readonly rule: ButterflyRule,
    readonly rows: Stencils,
    private readonly places?: Int32Array,
  ) {
    this.topology = net.level.topology;
    this.known = rows.memory.ints(this.topology.edgeCount).fill(-1);
  }

  ofVertex(vertex: number): number {
    return this.places ? this.places[vertex] : vertex;
  }

  ofEdge(corner: number): number {
    const edge = this.topology.cornerEdge[corner];
    if (this.known[edge] < 0) {
      this.write(corner);
      this.known[edge] = this.rows.endRow();
    }
    return this.known[edge];
  }

  /** The point of each vertex of the split level. An edge with an end that was not selected gets none, only a 0. */
  ofChildren({ child, edgePoint, vertexPoint }: Split): Int32Array {
    const { cornerEdge, cornerVertex } = this.topology;
    const points = this.rows.memory.ints(child.topology.vertexCount);
    this.rows.reserve(points.length, (this.rule.extension ? 8 : 6) * points.length);
    for (let corner = 0; corner < cornerEdge.length; corner++) {
      if (vertexPoint[cornerVertex[corner]] < 0 || vertexPoint[farEnd(this.topology, corner)] < 0) continue;
      points[edgePoint[cornerEdge[corner]]] = this.ofEdge(corner);
    }
    for (let vertex = 0; vertex < vertexPoint.length; vertex++) {
      if (vertexPoint[vertex] >= 0) points[vertexPoint[vertex]] = this.ofVertex(vertex);
    }
    return points;
  }

  private add(vertex: number, weight: number): void {
    if (weight !== 0) this.rows.add(this.ofVertex(vertex), weight);
  }

  /** True for a sharp edge, unless it ends in a dart. */
  private isWall(corner: number): boolean {
    const { level, kinds } = this.net;
    if (!level.isCut(corner)) return false;
    return kinds[this.topology.cornerVertex[corner]] !== DART && kinds[farEnd(this.topology, corner)] !== DART;
  }

  private write(corner: number): void {
    const { topology, rule, rows } = this;
    const { kinds } = this.net;
    const twin = topology.twin[corner];
    const start = topology.cornerVertex[corner];
    const end = farEnd(topology, corner);
    rows.reserve(1, MOST_TERMS);
    if (this.isWall(corner)) return this.writeCrease(topology.cornerEdge[corner]);
    if (kinds[start] === CONE || kinds[end] === CONE) {
      this.add(start, 1 / 2);
      return this.add(end, 1 / 2);
    }
    const hasRegularEnds = kinds[start] === REGULAR && kinds[end] === REGULAR;
    if (rule.modified && !hasRegularEnds && this.writeSpokes([corner, twin])) return;
    if (!rule.valenceThree) return this.writeStencil(corner, rule, false);

    if (kinds[start] === THREE) return this.writeAtThree(corner, rule.valenceThree);
    if (kinds[end] === THREE) return this.writeAtThree(twin, rule.valenceThree);
    const left = kinds[apexAcross(topology, twin)];
    const right = kinds[apexAcross(topology, corner)];
    if (left === THREE || right === THREE) return this.writeStencil(corner, rule.valenceThree, true);
    // The faces round an extraordinary vertex take the plain butterfly (Qu 1990, equation 6.93).
    this.writeStencil(corner, rule, hasRegularEnds && left < CONE && right < CONE);
  }

  /** A wing beyond a sharp edge is replaced by the fourth point of the parallelogram on the near triangle. */
  private writeStencil(corner: number, { wing, apex, extension }: EdgeWeights, isExtended: boolean): void {
    const { topology } = this;
    const twin = topology.twin[corner];
    const share = 1 / 2 - 2 * wing - apex - (isExtended ? extension : 0);
    let lean = 0;
    for (let side = 0; side < 2; side++) {
      const own = side === 0 ? corner : twin;
      const after = nextCorner(topology, own);
      const before = previousCorner(topology, own);
      const lacksAfter = Number(this.isWall(after));
      const lacksBefore = Number(this.isWall(before));
      if (!lacksAfter) this.add(apexAcross(topology, after), wing);
      if (!lacksBefore) this.add(apexAcross(topology, before), wing);
      this.add(topology.cornerVertex[before], apex + (lacksAfter + lacksBefore) * wing);
      if (isExtended) this.add(beyond(topology, own), extension);
      lean += (side === 0 ? wing : -wing) * (lacksBefore - lacksAfter);
    }
    this.add(topology.cornerVertex[corner], share + lean);
    this.add(topology.cornerVertex[twin], share - lean);
  }

  /** The first line of Qu's equation 6.92, for an edge that leaves the vertex. */
  private writeAtThree(corner: number, { wing, apex, extension }: EdgeWeights): void {
    const { topology } = this;
    const share = 1 / 2 - 2 * wing - apex - extension;
    this.add(topology.cornerVertex[corner], share);
    this.add(beyond(topology, corner), wing + extension);
    for (let k = 0, spoke = corner; k < 3; k++, spoke = turnLeft(topology, spoke)) {
      this.add(farEnd(topology, spoke), k === 0 ? wing + share : wing);
      this.add(apexAcross(topology, nextCorner(topology, spoke)), k === 1 ? extension : apex);
    }
  }

  private writeCrease(edge: number): void {
    const { edgeVertices } = this.topology;
    const before = this.alongCrease(2 * edge);
    const after = this.alongCrease(2 * edge + 1);
    const weights = fourPointWeights(creaseTension(this.rule), Number(before >= 0), Number(after >= 0));
    [before, edgeVertices[2 * edge], edgeVertices[2 * edge + 1], after].forEach((vertex, k) => {
      this.add(vertex, weights[k + 1]);
    });
  }

  /** The vertex that the crease goes on to from an end of one of its edges, or -1. */
  private alongCrease(end: number): number {
    const { edgeVertices, vertexCount } = this.topology;
    const vertex = edgeVertices[end];
    if (this.net.kinds[vertex] !== CREASE) return -1;
    if (!this.sharpEnds) {
      const sharpEnds = (this.sharpEnds = this.rows.memory.ints(2 * vertexCount));
      edgeVertices.forEach((at, each) => {
        if (this.net.level.edgeSharpness[each >> 1] === 0) return;
        sharpEnds[2 * at + 1] = sharpEnds[2 * at];
        sharpEnds[2 * at] = each;
      });
    }
    return edgeVertices[this.sharpEnds[2 * vertex + Number(this.sharpEnds[2 * vertex] === end)] ^ 1];
  }

  /** The mean of the points that the edge's extraordinary ends ask for. False if it has none. */
  private writeSpokes(corners: readonly number[]): boolean {
    const deciding = corners.filter((corner) => this.spokeAt(corner));
    this.rows.reserve(1, MOST_TERMS);
    for (const corner of deciding) {
      const { number, modes, sizes } = this.spokeAt(corner) as Spoke;
      this.add(this.topology.cornerVertex[corner], 1 / deciding.length);
      modes.forEach(({ spread }, k) => this.rows.add(sizes[k], spread[number] / deciding.length));
    }
    return deciding.length > 0;
  }

  private spokeAt(corner: number): Spoke | undefined {
    const { net, rows, spokes } = this;
    const vertex = this.topology.cornerVertex[corner];
    const kind = net.kinds[vertex];
    // The sharp edge of a dart is the dart's alone.
    if (kind === REGULAR || (kind !== DART && net.level.isCut(corner))) return undefined;
    if (spokes.has(corner)) return spokes.get(corner);
    const { corners, closed } = sectorIn(net, corner);
    const faces = corners.length;
    if (closed ? faces === 6 : faces === 3 || (faces < 3 && kind === CORNER)) return void spokes.set(corner, undefined);

    const key = `${faces} ${closed} ${kind}`;
    const modes = this.modes.get(key) ?? (closed ? closedModes(faces) : openModes(faces, kind === CORNER));
    this.modes.set(key, modes);
    const ring = ringOf(net.level, corners, closed);
    const sizes = modes.map(({ measure }) => {
      rows.reserve(1, ring.length);
      measure.forEach((weight, j) => this.add(ring[j + 1], weight));
      const total = measure.reduce((sum, weight) => sum + weight);
      this.add(vertex, -total);
      return rows.endRow();
    });
    corners.forEach((each, number) => spokes.set(each, { number, modes, sizes }));
    return spokes.get(corner);
  }
}
