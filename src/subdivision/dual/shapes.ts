import { sidesOf } from '../../mesh/topology';
import { Stencils } from '../../numerics/stencils';
import type { Level } from '../level';
import { extractNeighbourhood, keyOf, type Neighbourhood } from '../neighbourhood';
import type { BoundShape, IrregularShape, PatchShape, RegularShape } from '../patch-shape';
import { NET_COLUMNS, NET_ROWS } from '../regular-basis';
import { isRegularCorner, isRegularFace } from '../regular-net';
import type { CutRule } from '../schemes/scheme';
import { quarterOf } from '../split';
import type { VertexLimit } from '../vertex-limit';
import { dualVertexLimit, limitOnSites } from './limit';
import { modesOf } from './modes';
import { Sites } from './sites';
import { type DualStep, firstStep, nextStep } from './step';

/** Gives the shape that is filed under a key, and makes it if there is none. */
export type ShapeStore = (key: string, make: () => PatchShape) => PatchShape;

/** The rules round a pinned vertex have some negative weights. All their powers stay within this; see `overshoot`. */
export const PIN_OVERSHOOT = 1.25;

/** A face of a cage, whose points are vertices, or a face of a later level, whose points are sites. */
export class DualShape implements IrregularShape {
  readonly isRegular = false;
  readonly stencils: Stencils;
  readonly overshoot: number;
  private readonly step: DualStep;
  private readonly quarters: BoundShape[] = [];
  private readonly limits: VertexLimit[] = [];

  /**
   * @param level a neighbourhood whose face 0 is the patch
   * @param sites absent for a face of the cage
   */
  constructor(
    readonly level: Level,
    private readonly rule: CutRule,
    private readonly store: ShapeStore,
    private readonly sites?: Sites,
  ) {
    const { topology } = level;
    const corners = topology.cornerVertex.subarray(0, sidesOf(topology, 0));
    const selected = new Uint8Array(topology.vertexCount);
    for (const vertex of corners) selected[vertex] = 1;
    this.step = sites ? nextStep(sites, rule, selected) : firstStep(level, rule, selected);
    this.stencils = this.step.stencils;
    this.overshoot = corners.some((vertex) => level.isPinned(vertex)) ? PIN_OVERSHOOT : 0;
  }

  quarter(quarter: number): BoundShape {
    return (this.quarters[quarter] ??= this.cellAt(quarterOf(this.level, this.step.children, 0, quarter)));
  }

  isSingular(corner: number): boolean {
    return this.sites !== undefined && !isRegularCorner(this.level, corner);
  }

  limitAt(corner: number): VertexLimit {
    const { level, rule, sites } = this;
    return (this.limits[corner] ??= sites ? limitOnSites(sites, corner) : dualVertexLimit(level, rule, corner));
  }

  private cellAt(origin: number): BoundShape {
    const { rule, store, step } = this;
    const copy = extractNeighbourhood(step.sites.level, origin, 4);
    const { level } = copy;
    const { sites, points } = sitesOfCopy(step, copy);
    const shape = store(`cell ${keyOf(level)}`, () =>
      isRegularFace(level, 0) ? biquadratic(sites) : new DualShape(level, rule, store, sites),
    );
    return { shape, points };
  }
}

/** The sites of a neighbourhood in a step's child level, and the step's point for each. */
export function sitesOfCopy(step: DualStep, { level, corners }: Neighbourhood): { sites: Sites; points: Int32Array } {
  const source = step.sites;
  const sites = new Sites(level);
  const points = new Int32Array(sites.count);
  corners.forEach((corner, copy) => {
    points[level.topology.cornerFace[copy]] = step.points[source.level.topology.cornerFace[corner]];
    if (sites.alongside(copy) >= 0) points[sites.alongside(copy)] = step.points[source.alongside(corner)];
    if (sites.pinAt(copy) >= 0) points[sites.pinAt(copy)] = step.points[source.pinAt(corner)];
  });
  return { sites, points };
}

/** The four points of a uniform cubic B-spline that traces a quadratic, as weights on its Bézier points. */
const CUBIC_NET_OF_QUADRATIC = [
  [11, -10, 2],
  [2, 2, -1],
  [-1, 2, 2],
  [2, -10, 11],
].map((row) => row.map((weight) => weight / 3));

/** In a 3 by 3 grid of Bézier points: the place of each corner, and of the middle of the side that starts there. */
const CORNER_PLACES = [0, 2, 8, 6];
const SIDE_PLACES = [1, 5, 7, 3];

/** Face 0 as a polynomial. It is given as a bicubic, so that whatever reads a regular shape need know no other kind. */
function biquadratic(sites: Sites): RegularShape {
  const { cornerFace, twin } = sites.level.topology;
  const bezier = Array.from({ length: 9 }, () => new Float64Array(sites.count));
  bezier[4][0] = 1;
  for (let corner = 0; corner < 4; corner++) {
    const ring = sites.ringAt(corner);
    modesOf(ring).position.forEach((weight, i) => (bezier[CORNER_PLACES[corner]][ring.sites[i]] += weight));
    const edge = sites.alongside(corner);
    for (const site of edge >= 0 ? [edge, edge] : [0, cornerFace[twin[corner]]])
      bezier[SIDE_PLACES[corner]][site] += 1 / 2;
  }

  const stencils = new Stencils(sites.count);
  stencils.reserve(NET_COLUMNS.length, NET_COLUMNS.length * sites.count);
  const net = Int32Array.from(NET_COLUMNS, (column, k) => {
    const [inRow, inColumn] = [CUBIC_NET_OF_QUADRATIC[column], CUBIC_NET_OF_QUADRATIC[NET_ROWS[k]]];
    for (let site = 0; site < sites.count; site++) {
      const weight = bezier.reduce((sum, row, at) => sum + row[site] * inRow[at % 3] * inColumn[Math.floor(at / 3)], 0);
      if (weight !== 0) stencils.add(site, weight);
    }
    return stencils.endRow();
  });
  return { isRegular: true, stencils, net };
}
