import type { Vector } from '../numerics/vector';

/** The control points of a Bézier triangle A B C. The first row runs from A to B, and the last holds only C. */
export type TriangleNet = readonly (readonly Vector[])[];

/** One round of de Casteljau's algorithm, at a place given by its weights on A, B and C. */
function reduce(net: TriangleNet, [u, v, w]: Vector): TriangleNet {
  return net.slice(1).map((above, k) =>
    above.map((c, j): Vector => {
      const [a, b] = [net[k][j], net[k][j + 1]];
      return [u * a[0] + v * b[0] + w * c[0], u * a[1] + v * b[1] + w * c[1], u * a[2] + v * b[2] + w * c[2]];
    }),
  );
}

/** The net of the same surface over a triangle within. Each of its points takes some rounds at each corner. */
export function subNet(net: TriangleNet, [a, b, c]: readonly Vector[]): TriangleNet {
  const rows: Vector[][] = [];
  for (let towardsC = net; towardsC.length > 0; towardsC = reduce(towardsC, c)) {
    const row: Vector[] = [];
    for (let towardsB = towardsC; towardsB.length > 0; towardsB = reduce(towardsB, b)) {
      let rest = towardsB;
      while (rest.length > 1) rest = reduce(rest, a);
      row.push(rest[0][0]);
    }
    rows.push(row);
  }
  return rows;
}
