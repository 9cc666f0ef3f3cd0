import { counted } from '../../formats/notice';
import { type Cage, faceCountOf, vertexCountOf, verticesOfFace } from '../../mesh/cage';
import { resolveTags } from '../../mesh/tags';
import { BOUNDARY_EDGE, fanOf, findEdge, INTERIOR_EDGE, previousCorner, topologyOf } from '../../mesh/topology';
import { borderOf } from '../../modeling/regions';
import { InputError } from '../../numerics/input-error';
import type { EditedFile } from './edited-file';
import {
  distinct,
  type ElementKind,
  type Item,
  keyOf,
  MAX_SELECTED,
  type Reselection,
  type Selection,
} from './selection';

/** The selection after a click or a key. A change that would leave nothing of a kind to select is not made. */
export function reselect(file: EditedFile, before: Selection | undefined, change: Reselection): Selection | undefined {
  const current = before && file.holds(before) ? before : undefined;
  if (change.how === 'clear') return undefined;
  if ('selection' in change) {
    const { selection } = change;
    const joins = change.how === 'toggle' && current?.shape === selection.shape && current.kind === selection.kind;
    const next = joins ? { ...current, items: toggled(current.items, selection.items) } : selection;
    return file.holds(next) ? next : undefined;
  }
  if (!current) {
    const first = change.how === 'step' && file.model.shown.find(({ name }) => file.isWhole(name));
    return first ? { shape: first.name, kind: 'vertices', items: [[0]] } : undefined;
  }
  const cage = file.cageOf(current.shape);
  if (change.how === 'step') {
    const next = neighbourInOrder(cage, current, change.by);
    return { ...current, items: change.keep ? [...toggled(current.items, [next], false), next] : [next] };
  }
  const kind = change.how === 'convert' ? change.kind : 'edges';
  let items = converted(cage, current, kind);
  if (items.length === 0) items = touching(cage, current, kind);
  if (change.how === 'loop' && current.kind !== 'faces') items = loopsThrough(cage, items);
  if (items.length > MAX_SELECTED) {
    throw new InputError('too-large', `A selection holds ${counted(MAX_SELECTED, 'element')} at most.`);
  }
  return items.length > 0 ? { ...current, kind, items } : current;
}

export function verticesOf(cage: Cage, { kind, items }: Selection): number[] {
  return [...new Set(kind === 'faces' ? items.flatMap(([face]) => [...verticesOfFace(cage, face)]) : items.flat())];
}

export function sidesOfFace(cage: Cage, face: number): Item[] {
  const vertices = verticesOfFace(cage, face);
  return Array.from(vertices, (vertex, corner) => [vertex, vertices[(corner + 1) % vertices.length]]);
}

/** The same part of the cage as elements of another kind: the outline of faces, or all that vertices span. */
export function converted(cage: Cage, selection: Selection, kind: ElementKind): readonly Item[] {
  if (kind === selection.kind) return selection.items;
  const vertices = new Set(verticesOf(cage, selection));
  if (kind === 'vertices') return Array.from(vertices, (vertex) => [vertex]);
  if (selection.kind === 'faces') {
    const topology = topologyOf(cage);
    return borderOf(topology, selection.items.flat()).map((corner) => edgeItem(cage, topology.cornerEdge[corner]));
  }
  return touching(cage, selection, kind).filter((item) =>
    verticesOf(cage, { ...selection, kind, items: [item] }).every((vertex) => vertices.has(vertex)),
  );
}

/** The faces on some edges, or the edges or faces at some vertices. */
export function touching(cage: Cage, selection: Selection, kind: ElementKind): Item[] {
  const { around, cornerFace } = topologyOf(cage);
  const vertices = verticesOf(cage, selection);
  if (kind === 'edges') return distinct(vertices.flatMap((v) => edgesAt(cage, v).map((edge) => edgeItem(cage, edge))));
  const corners = vertices.flatMap((v) => [...around.corners.subarray(around.offsets[v], around.offsets[v + 1])]);
  const faces = distinct(corners.map((corner) => [cornerFace[corner]]));
  if (selection.kind !== 'edges') return faces;
  const edges = new Set(selection.items.map(keyOf));
  return faces.filter(([face]) => sidesOfFace(cage, face).some((side) => edges.has(keyOf(side))));
}

export function toggled(items: readonly Item[], others: readonly Item[], add = true): Item[] {
  const [had, named] = [new Set(items.map(keyOf)), new Set(others.map(keyOf))];
  return [...items.filter((item) => !named.has(keyOf(item))), ...others.filter((item) => add && !had.has(keyOf(item)))];
}

function neighbourInOrder(cage: Cage, { kind, items }: Selection, by: number): Item {
  const topology = topologyOf(cage);
  const [a, b] = items[items.length - 1];
  const count = { vertices: vertexCountOf(cage), edges: topology.edgeCount, faces: faceCountOf(cage) }[kind];
  const next = ((kind === 'edges' ? findEdge(topology, a, b) : a) + by + count) % count;
  return kind === 'edges' ? edgeItem(cage, next) : [next];
}

function loopsThrough(cage: Cage, edges: readonly Item[]): Item[] {
  const topology = topologyOf(cage);
  const { edgeSharpness } = resolveTags(cage);
  const found = new Set<number>();
  for (const [a, b] of edges) {
    const first = findEdge(topology, a, b);
    found.add(first);
    for (let vertex of [b, a]) {
      for (let edge = first; (edge = continuation(cage, edgeSharpness, edge, vertex)) >= 0 && !found.has(edge);) {
        found.add(edge);
        vertex = topology.edgeVertices[2 * edge] + topology.edgeVertices[2 * edge + 1] - vertex;
      }
    }
  }
  return Array.from(found, (edge) => edgeItem(cage, edge));
}

/** Where a loop goes on from an edge: along its crease or the boundary, or else straight across. -1 at its end. */
function continuation(cage: Cage, edgeSharpness: Float64Array, edge: number, vertex: number): number {
  const topology = topologyOf(cage);
  const { edgeKind, around, cornerEdge } = topology;
  const others = edgesAt(cage, vertex).filter((other) => other !== edge);
  const alike = others.filter((other) =>
    edgeKind[edge] === BOUNDARY_EDGE
      ? edgeKind[other] === BOUNDARY_EDGE
      : edgeSharpness[edge] > 0 && edgeSharpness[other] === edgeSharpness[edge],
  );
  if (alike.length === 1) return alike[0];
  const spokes = fanOf(topology, around.corners[around.offsets[vertex]]).map((corner) => cornerEdge[corner]);
  const isClosed = spokes.length === others.length + 1 && spokes.every((spoke) => edgeKind[spoke] === INTERIOR_EDGE);
  if (!isClosed || spokes.length % 2 === 1) return -1;
  return spokes[(spokes.indexOf(edge) + spokes.length / 2) % spokes.length];
}

function edgesAt(cage: Cage, vertex: number): number[] {
  const topology = topologyOf(cage);
  const { around, cornerEdge } = topology;
  const corners = [...around.corners.subarray(around.offsets[vertex], around.offsets[vertex + 1])];
  return [...new Set(corners.flatMap((corner) => [cornerEdge[corner], cornerEdge[previousCorner(topology, corner)]]))];
}

function edgeItem(cage: Cage, edge: number): Item {
  return [...topologyOf(cage).edgeVertices.subarray(2 * edge, 2 * edge + 2)];
}
