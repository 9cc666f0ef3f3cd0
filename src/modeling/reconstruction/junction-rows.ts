import { vertexCountOf } from '../../mesh/cage';
import { findEdge, topologyOf } from '../../mesh/topology';
import { angleBetween } from '../../numerics/directions';
import { alongDirection } from '../../numerics/normal-equations';
import { fromRows, onEachAxis, rowsOf, type SparseRow } from '../../numerics/sparse';
import { add, length, pointAt, subtract, unit, ZERO } from '../../numerics/vector';
import { type ControlMesh, neighboursOf, WIDE } from './control-mesh';
import type { Layout } from './layout';

/** The vertex at which a course starts. */
export function nodeOf({ chains }: ControlMesh, course: number): number {
  return chains[course >> 1].at(course % 2 ? -1 : 0)!;
}

/** Rows that hold the inner vertices next to a junction in its tangent plane. */
export function planeRows(mesh: ControlMesh, { fans, strands }: Layout): SparseRow[] {
  const { cage, chains } = mesh;
  const topology = topologyOf(cage);
  return fans.flatMap(({ spokes, normal }) => {
    if (!normal) return [];
    const node = nodeOf(mesh, spokes[0]);
    const legs = spokes
      .filter((course) => strands[course >> 1].isSmooth)
      .map((course) => chains[course >> 1].at(course % 2 ? -2 : 1)!);
    const ring = neighboursOf(cage, node);
    const touching = (vertices: readonly number[]): number[] =>
      ring.filter((other) => vertices.some((vertex) => findEdge(topology, vertex, other) >= 0));
    const darts = mesh.halvings.filter((halving) => halving.node === node).map(({ dart }) => dart);
    const inner = touching(legs);
    const held = new Set([...inner, ...touching(inner).filter((vertex) => darts.includes(vertex))]);
    return Array.from(held, (vertex) => alongDirection({ columns: [vertex, node], values: [1, -1] }, normal));
  });
}

/**
 * Rows that make the crease at a wide corner halve it. Left to itself, it would be drawn across the border at a concave
 * corner, where the two legs fix its plane as well.
 */
export function halvingRows({ cage, halvings }: ControlMesh): SparseRow[] {
  return halvings.flatMap(({ node, dart, legs }) => {
    const spokes = legs.map((leg) => subtract(pointAt(cage.positions, leg), pointAt(cage.positions, node)));
    const [a, b] = spokes.map((spoke) => unit(spoke) ?? ZERO);
    if (angleBetween(a, b) > WIDE)
      return [alongDirection({ columns: [dart, node], values: [1, -1] }, unit(subtract(a, b))!)];
    const reach = Math.min(...spokes.map(length)) / length(add(a, b));
    const [p, q] = spokes.map((spoke) => reach / (length(spoke) || 1));
    return rowsOf(
      onEachAxis(fromRows([{ columns: [dart, node, ...legs], values: [1, -1 - p - q, p, q] }], vertexCountOf(cage))),
    );
  });
}
