import { Line3, MathUtils, type Vector2, Vector3 } from 'three';
import type { Item, Selection } from '../../src/language/editing/selection';
import { LINE_KINDS, MARK_KINDS, type ShapeBuffers, type ShapeFacts } from '../../src/scene/scene';
import { settings } from '../host';
import { isShown, MARKER_STYLES, showsCurves } from '../styles';
import type { Viewport } from '../viewport';
import { pointOf, Screen } from './screen';

/** How near a click must come, in pixels. On a dense cage it is less, to leave the faces some room. */
const VERTEX_REACH = 10;
const EDGE_REACH = 6;
/** What lies this many pixels behind a surface still counts as lying on it. */
const DEPTH_SLACK = 12;
/** Each candidate that is tried costs a ray. */
const MAX_TRIES = 12;

interface Shape {
  readonly facts: ShapeFacts;
  readonly buffers: ShapeBuffers;
}

interface Candidate {
  readonly shape: Shape;
  /** Where it is drawn nearest to the click. */
  readonly point: Vector3;
  readonly distance: number;
  item(): Item;
}

/** The point of a curve, or else the vertex, or else the edge, or else the face under the pointer. Only what is drawn can be picked. */
export function pick(viewport: Viewport, event: MouseEvent): Selection | undefined {
  const screen = new Screen(viewport);
  const finder = new Finder(screen, screen.placeOf(event));
  const shapes = [...viewport.shapes.values()];
  for (const kind of ['curvePoints', 'vertices', 'edges'] as const) {
    const found = shapes
      .flatMap((shape) => finder[kind](shape))
      .filter(({ point }) => (viewport.sectionPlane?.distanceToPoint(point) ?? 0) > -screen.pixelAt(point))
      .sort((a, b) => Math.round(a.distance - b.distance) || screen.depthOf(a.point) - screen.depthOf(b.point))
      .slice(0, MAX_TRIES)
      .find((candidate) => isInSight(viewport, screen, candidate, kind !== 'curvePoints'));
    if (!found) continue;
    const chosen = { shape: found.shape.facts.name, items: [found.item()] };
    return kind === 'curvePoints' ? { ...chosen, kind: 'vertices', ofCurves: true } : { ...chosen, kind };
  }
  const hit = viewport.pickSurface(event.clientX, event.clientY);
  return hit && { shape: hit.shape, kind: 'faces', items: [[hit.face]] };
}

/** In a hollow the cage lies under the surface. There it can be picked through the faces that it belongs to. */
function isInSight(viewport: Viewport, screen: Screen, { shape, point, item }: Candidate, isOfCage: boolean): boolean {
  const { x, y } = screen.project(point)!;
  const hit = settings().layers.surface && viewport.pickSurface(screen.bounds.left + x, screen.bounds.top + y);
  if (!hit || screen.depthOf(point) <= screen.depthOf(hit.point) + DEPTH_SLACK * screen.pixelAt(point)) return true;
  if (!isOfCage || hit.shape !== shape.facts.name) return false;
  const { cageFaceOffsets, cageFaceVertices, cagePoints } = shape.buffers;
  const corners = cageFaceVertices.subarray(cageFaceOffsets[hit.face], cageFaceOffsets[hit.face + 1]);
  // The far corner of a face that curves out of sight is not buried but hidden.
  const depths = Array.from(corners, (vertex) => pointOf(cagePoints, vertex, shape.facts.origin).distanceTo(hit.point));
  const isNear = point.distanceTo(hit.point) <= depths.reduce((sum, depth) => sum + depth) / depths.length;
  return isNear && item().every((vertex) => corners.includes(vertex));
}

/** Finds what is drawn near a place: the cage's own points and lines, and those that stand for them on the surface. */
class Finder {
  constructor(
    private readonly screen: Screen,
    private readonly place: Vector2,
  ) {}

  curvePoints(shape: Shape): Candidate[] {
    const { facts, buffers } = shape;
    const count = showsCurves(facts, settings().layers) ? buffers.curvePoints.length / 3 : 0;
    return Array.from({ length: count }, (_, index) => {
      const point = pointOf(buffers.curvePoints, index, facts.origin);
      const distance = this.screen.project(point)?.distanceTo(this.place) ?? Infinity;
      return { shape, point, distance, item: () => [index] };
    }).filter(({ distance }) => distance <= VERTEX_REACH);
  }

  vertices(shape: Shape): Candidate[] {
    const { layers } = settings();
    const { cagePoints, markPoints, markCagePoints, markKinds } = shape.buffers;
    const found: Candidate[] = [];
    const consider = (points: Float32Array, index: number, item: () => Item): void => {
      const point = pointOf(points, index, shape.facts.origin);
      const distance = this.screen.project(point)?.distanceTo(this.place) ?? Infinity;
      if (distance <= this.reach(VERTEX_REACH, shape, point)) found.push({ shape, point, distance, item });
    };
    for (let vertex = 0; layers.cage && 3 * vertex < cagePoints.length; vertex++) {
      consider(cagePoints, vertex, () => [vertex]);
    }
    markKinds.forEach((kind, mark) => {
      if (!MARKER_STYLES[MARK_KINDS[kind]] || !isShown(MARK_KINDS[kind], layers)) return;
      consider(layers.surface ? markPoints : markCagePoints, mark, () => [vertexAt(shape, markCagePoints, mark)]);
    });
    return found;
  }

  edges(shape: Shape): Candidate[] {
    const { layers } = settings();
    const { buffers, facts } = shape;
    const found: Candidate[] = [];
    const consider = (points: Float32Array, a: number, b: number, item: (point: Vector3) => Item): void => {
      const [from, to] = [pointOf(points, a, facts.origin), pointOf(points, b, facts.origin)];
      const [start, end] = [this.screen.project(from), this.screen.project(to)];
      if (!start || !end) return;
      const [along, toPlace] = [end.sub(start), this.place.clone().sub(start)];
      const share = MathUtils.clamp(toPlace.dot(along) / (along.lengthSq() || 1), 0, 1);
      const distance = toPlace.addScaledVector(along, -share).length();
      if (distance > this.reach(EDGE_REACH, shape, from)) return;
      const point = new Vector3();
      this.screen.rayThrough(this.place).distanceSqToSegment(from, to, undefined, point);
      found.push({ shape, point, distance, item: () => item(point) });
    };
    const { cageEdges, cagePoints } = buffers;
    for (let i = 0; layers.cage && facts.faceCount > 0 && i < cageEdges.length; i += 2) {
      consider(cagePoints, cageEdges[i], cageEdges[i + 1], () => [cageEdges[i], cageEdges[i + 1]]);
    }
    for (const kind of layers.creases ? LINE_KINDS : []) {
      const edges = buffers[`${kind}Edges`];
      const drawn = layers.surface ? buffers[`${kind}Curves`] : edges;
      for (let i = 0; 3 * i < drawn.length; i += 2) consider(drawn, i, i + 1, (at) => edgeNear(shape, edges, at));
    }
    return found;
  }

  private reach(most: number, { facts }: Shape, point: Vector3): number {
    const edgePixels = facts.meanEdgeLength / this.screen.pixelAt(point);
    return most * MathUtils.clamp(edgePixels / 60, 0.25, 1);
  }
}

/** Marks and lines hold copies of the cage's points. */
function vertexAt({ buffers: { cagePoints } }: Shape, copies: Float32Array, index: number): number {
  const [x, y, z] = copies.subarray(3 * index, 3 * index + 3);
  let at = 0;
  while (at < cagePoints.length && (cagePoints[at] !== x || cagePoints[at + 1] !== y || cagePoints[at + 2] !== z)) {
    at += 3;
  }
  return at / 3;
}

function edgeNear(shape: Shape, edges: Float32Array, point: Vector3): Item {
  let [nearest, least] = [0, Infinity];
  for (let i = 0; 3 * i < edges.length; i += 2) {
    const edge = new Line3(pointOf(edges, i, shape.facts.origin), pointOf(edges, i + 1, shape.facts.origin));
    const distance = edge.closestPointToPoint(point, true, new Vector3()).distanceTo(point);
    if (distance < least) [nearest, least] = [i, distance];
  }
  return [vertexAt(shape, edges, nearest), vertexAt(shape, edges, nearest + 1)];
}
