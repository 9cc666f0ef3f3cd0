import { angleBetween, centerOf } from '../../numerics/directions';
import { add, boundsOf, cross, distance, dot, scale, subtract, unit, type Vector, ZERO } from '../../numerics/vector';
import { distanceToSegment } from '../../splines/sampling';
import type { DiscMesh, Strip } from './disc-mesh';
import { type FlatOutline, spanningTriangles, type Triangle } from './flatten';

const ROW_HEIGHT = Math.sqrt(3) / 2;
/** How near to the outline a point of the lattice may be, in edges of the lattice. */
const MARGIN = 1.35;

/**
 * Fills a strip with the part of a regular lattice that lies within its outline. Unlike a hexagon, that follows a long
 * or concave shape; the price is irregular vertices where lattice and strip meet.
 */
export function fillAsLattice(strip: Strip, outline: FlatOutline): DiscMesh {
  const size = outline.points.length;
  const ring = strip.anchors.map((anchors) => insetAt(outline, anchors));
  const points = [...outline.points, ...ring];
  const mesh = new FlippableMesh(strip.triangles);
  const pending = spanningTriangles(ring).map(([a, b, c]) => ({
    triangle: [size + a, size + b, size + c] as Triangle,
    within: [] as Vector[],
  }));
  const holds = ([a, b, c]: Triangle, point: Vector): boolean =>
    [
      [a, b],
      [b, c],
      [c, a],
    ].every(([from, to]) => cross(subtract(points[to], points[from]), subtract(point, points[from]))[2] > 0);
  for (const point of latticeOver(outline)) pending.find(({ triangle }) => holds(triangle, point))?.within.push(point);
  for (const { triangle, within } of pending) {
    if (within.length === 0) {
      mesh.add(triangle);
      continue;
    }
    const middle = centerOf(within);
    const point = within.reduce((p, q) => (distance(q, middle) < distance(p, middle) ? q : p));
    const vertex = points.push(point) - 1;
    triangle.forEach((from, k) => {
      const part: Triangle = [from, triangle[(k + 1) % 3], vertex];
      pending.push({ triangle: part, within: within.filter((other) => other !== point && holds(part, other)) });
    });
  }

  const angle = (at: number, a: number, b: number): number =>
    angleBetween(subtract(points[a], points[at]), subtract(points[b], points[at]));
  mesh.flipWhile(size, (a, b, c, d) => angle(c, a, b) + angle(d, a, b) > Math.PI + 1e-6);
  // Then towards valence 6, as far as the triangles keep their shape.
  mesh.flipWhile(size, (a, b, c, d) => {
    const keepsShape = [
      [a, c, d],
      [b, c, d],
    ].every(([at, p, q]) => angle(at, p, b + a - at) + angle(at, b + a - at, q) < 2.5);
    return keepsShape && mesh.valences[a] + mesh.valences[b] - mesh.valences[c] - mesh.valences[d] > 2;
  });
  return { vertexCount: points.length, triangles: mesh.triangles(), halvings: strip.halvings };
}

/** A place for a vertex of the strip: inwards from its anchors, but well short of the far side. */
function insetAt({ points, angles }: FlatOutline, anchors: readonly number[]): Vector {
  const size = points.length;
  const first = points[anchors[0]];
  const base = centerOf([first, points[anchors[anchors.length - 1]]]);
  if (anchors.length === 3) return base;
  const [x, y] = unit(subtract(points[(anchors[0] + 1) % size], first)) ?? ZERO;
  const turn = anchors.length === 1 ? angles[anchors[0]] / 2 : Math.PI / 2;
  const inward: Vector = [x * Math.cos(turn) - y * Math.sin(turn), x * Math.sin(turn) + y * Math.cos(turn), 0];
  const room = points.reduce((least, point, i) => {
    const isNeighbour = anchors.includes(i) || anchors.includes((i + 1) % size);
    return isNeighbour ? least : Math.min(least, distanceToSegment(base, point, points[(i + 1) % size]));
  }, Infinity);
  return add(base, scale(inward, 0.4 * room));
}

/** The points of a lattice with the outline's mean spacing that keep clear of it. The rows run along the shape. */
function latticeOver({ points, perimeter }: FlatOutline): Vector[] {
  const spacing = perimeter / points.length;
  const edges = points.map((point, i) => subtract(points[(i + 1) % points.length], point));
  // The mean of the edges' directions, where those 60 degrees apart count as one.
  const [cos, sin] = centerOf(
    edges.map(([x, y]) => scale([Math.cos(6 * Math.atan2(y, x)), Math.sin(6 * Math.atan2(y, x)), 0], Math.hypot(x, y))),
  );
  const turn = Math.atan2(sin, cos) / 6;
  const [along, up]: Vector[] = [
    [Math.cos(turn), Math.sin(turn), 0],
    [-Math.sin(turn), Math.cos(turn), 0],
  ];
  const { min, max } = boundsOf(
    points.flatMap((point) => [dot(point, along) / spacing, dot(point, up) / spacing / ROW_HEIGHT, 0]),
  );
  const lattice: Vector[] = [];
  for (let row = 0, y = min[1] + (((max[1] - min[1]) / 2) % 1); y < max[1]; row++, y++) {
    for (let x = min[0] + (row % 2) / 2; x < max[0]; x++) {
      // The wobble keeps a point from lying on the edge between two others.
      const point = add(
        scale(along, spacing * (x + 1e-3 * Math.sin(x * x + 7 * y))),
        scale(up, spacing * ROW_HEIGHT * (y + 1e-3 * Math.sin(y * y + 5 * x * x))),
      );
      if (points.every((start, i) => distanceToSegment(point, start, add(start, edges[i])) > MARGIN * spacing))
        lattice.push(point);
    }
  }
  return lattice;
}

const KEY = 2 ** 24;

/** Triangles by their edges. */
class FlippableMesh {
  /** Of inner vertices. */
  readonly valences: number[] = [];
  /** The third vertex of the triangle to the left of each directed edge. */
  private readonly apexes = new Map<number, number>();

  constructor(triangles: readonly Triangle[]) {
    for (const triangle of triangles) this.add(triangle);
  }

  add(triangle: Triangle): void {
    triangle.forEach((vertex, k) => {
      this.apexes.set(vertex * KEY + triangle[(k + 1) % 3], triangle[(k + 2) % 3]);
      this.valences[vertex] = (this.valences[vertex] ?? 0) + 1;
    });
  }

  triangles(): Triangle[] {
    const all = Array.from(this.apexes, ([key, apex]): Triangle => [Math.floor(key / KEY), key % KEY, apex]);
    return all.filter(([a, b, c]) => a < b && a < c).sort((p, q) => p[0] - q[0] || p[1] - q[1]);
  }

  /** Replaces edges ab by cd, between the triangles abc and bad, but none in a triangle with a vertex below `first`. */
  flipWhile(first: number, helps: (a: number, b: number, c: number, d: number) => boolean): void {
    const pending = [...this.apexes.keys()];
    for (let budget = 200 * pending.length; pending.length > 0 && budget > 0; budget--) {
      const key = pending.pop()!;
      const [a, b] = [Math.floor(key / KEY), key % KEY];
      const [c = -1, d = -1] = [this.apexes.get(key), this.apexes.get(b * KEY + a)];
      if (Math.min(a, b, c, d) < first || c === d || this.apexes.has(c * KEY + d) || !helps(a, b, c, d)) continue;
      this.apexes.delete(key);
      this.apexes.delete(b * KEY + a);
      for (const vertex of [a, b, a, b, c, d]) this.valences[vertex]--;
      this.add([a, d, c]);
      this.add([b, c, d]);
      pending.push(a * KEY + d, d * KEY + b, b * KEY + c, c * KEY + a);
    }
  }
}
