import { fanOf, nextCorner, previousCorner, type Topology } from '../../mesh/topology';
import { HEAP } from '../../numerics/memory';
import { Stencils } from '../../numerics/stencils';
import { extractAround, keyOf } from '../neighbourhood';
import { quarterOf } from '../split';
import { EdgePoints, farEnd } from './edge-points';
import { type Net, splitNet } from './net';
import type { ButterflyRule } from './rule';
import { type CornerTangents, TangentTable } from './tangents';

/** A window, and which of some outer points each of its vertices is. */
export interface PlacedWindow {
  readonly window: Window;
  readonly points: Int32Array;
}

/** A corner at each vertex of a face and at each of their neighbours, by vertex. Sheets that only touch are left out. */
function cornersNear(topology: Topology, origin: number): Map<number, number> {
  const near = new Map<number, number>();
  const note = (corner: number): void => {
    if (!near.has(topology.cornerVertex[corner])) near.set(topology.cornerVertex[corner], corner);
  };
  const own = [origin, nextCorner(topology, origin), previousCorner(topology, origin)];
  own.forEach(note);
  for (const spoke of own.flatMap((corner) => fanOf(topology, corner))) {
    note(nextCorner(topology, spoke));
    note(previousCorner(topology, spoke));
  }
  return near;
}

/**
 * The surface over a triangle as a function of the two rings of points round it. One step gives the two rings of each
 * quarter, so windows nest without end, and a few quarters down they repeat.
 */
export class Window {
  /** For `descend`: no window is a polynomial, and each knows the limit at all its corners. */
  readonly isRegular = false;
  /** The rows of the step, on the window's vertices. */
  readonly rows: Stencils;
  private readonly step: EdgePoints;
  private readonly quarters: PlacedWindow[] = [];
  private readonly tangents: CornerTangents[] = [];

  /**
   * @param net its first face is the triangle
   * @param inner 1 for the vertices that have all their faces
   */
  constructor(
    private readonly table: WindowTable,
    private readonly net: Net,
    private readonly inner: Uint8Array,
  ) {
    const { topology } = net.level;
    this.rows = new Stencils(topology.vertexCount);
    this.rows.reserve(topology.vertexCount, 10 * topology.vertexCount);
    this.step = new EdgePoints(net, table.rule, this.rows);
    topology.cornerVertex.forEach((vertex, corner) => {
      if (inner[vertex] && inner[farEnd(topology, corner)]) this.step.ofEdge(corner);
    });
  }

  isSingular(): boolean {
    return true;
  }

  tangentsAt(corner: number): CornerTangents {
    return (this.tangents[corner] ??= this.table.tangents.at(this.step, corner));
  }

  quarter(index: number): PlacedWindow {
    if (this.quarters[index]) return this.quarters[index];
    const children = splitNet(this.net, HEAP, this.inner);
    const places = this.step.ofChildren(children);
    const { window, points } = this.table.windowAt(children, quarterOf(this.net.level, children, 0, index));
    return (this.quarters[index] = { window, points: points.map((vertex) => places[vertex]) });
  }
}

/** The windows of one rule. Triangles with the same surroundings share one. */
export class WindowTable {
  /** The corners of all the windows, as a measure of their memory. */
  size = 0;
  private readonly windows = new Map<string, Window>();

  constructor(
    readonly rule: ButterflyRule,
    readonly tangents = new TangentTable(rule),
  ) {}

  /** @param origin the corner at (0, 0) of the triangle */
  windowAt(source: Net, origin: number): PlacedWindow {
    const near = cornersNear(source.level.topology, origin);
    const { level, vertices } = extractAround(source.level, [...near.values()]);
    const { topology } = level;
    const { cornerVertex } = topology;
    const inner = Uint8Array.from(vertices, (vertex) => Number(near.has(vertex)));
    // Rules ask only for the kinds of an edge's ends and apexes. Other kinds would make alike windows differ.
    const kinds = new Uint8Array(vertices.length);
    cornerVertex.forEach((vertex, corner) => {
      const isApex = inner[farEnd(topology, corner)] && inner[cornerVertex[previousCorner(topology, corner)]];
      if (isApex || inner[vertex]) kinds[vertex] = source.kinds[vertices[vertex]];
    });
    const key = `${keyOf(level)}|${kinds.join('')}`;
    let window = this.windows.get(key);
    if (!window) {
      this.windows.set(key, (window = new Window(this, { level, kinds }, inner)));
      this.size += cornerVertex.length;
    }
    return { window, points: vertices };
  }
}
