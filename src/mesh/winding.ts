import { type CageTopology, endOfEdge } from './topology';

/**
 * The faces that are wound against the majority of their connected piece. Flipping them all orients the cage,
 * except on a piece that has no orientation, such as a Möbius strip; none of its faces is listed.
 */
export function flippedFaces(topology: CageTopology): number[] {
  const { faceOffsets, cornerEdge, cornerFace, edgeCorner, edgeFaceCounts } = topology;
  const across = new Int32Array(cornerEdge.length).fill(-1);
  cornerEdge.forEach((edge, corner) => {
    if (edgeFaceCounts[edge] !== 2 || edgeCorner[edge] === corner) return;
    across[corner] = edgeCorner[edge];
    across[edgeCorner[edge]] = corner;
  });

  const sign = new Int8Array(topology.faceCount);
  const flipped: number[] = [];
  for (let seed = 0; seed < topology.faceCount; seed++) {
    if (sign[seed] !== 0) continue;
    sign[seed] = 1;
    const piece = [seed];
    let orientable = true;
    let balance = 0;
    for (const face of piece) {
      balance += sign[face];
      for (let corner = faceOffsets[face]; corner < faceOffsets[face + 1]; corner++) {
        const other = across[corner];
        if (other < 0) continue;
        const wanted = endOfEdge(topology, corner) === endOfEdge(topology, other) ? -sign[face] : sign[face];
        if (sign[cornerFace[other]] === 0) piece.push(cornerFace[other]);
        sign[cornerFace[other]] ||= wanted;
        orientable &&= sign[cornerFace[other]] === wanted;
      }
    }
    const minority = balance >= 0 ? -1 : 1;
    if (orientable) for (const face of piece) if (sign[face] === minority) flipped.push(face);
  }
  return flipped.sort((a, b) => a - b);
}
