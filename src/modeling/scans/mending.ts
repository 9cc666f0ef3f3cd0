import { type EditableMesh, next } from './editable-mesh';

/** How often a corner that folds gets another triangle. */
const PATIENCE = 2;

/**
 * Deals with folds that moving the vertices did not undo. Most lie at concave corners with few triangles. At first such
 * a corner gets another triangle; if that fails, it loses its shortest crease or is rounded. Elsewhere, the folded
 * triangle goes.
 */
export class Mender {
  private readonly strikes = new Map<number, number>();

  constructor(private readonly mesh: EditableMesh) {}

  /** Changes the mesh, and returns the edges that are yet to be split. */
  mend(folded: readonly number[], canSplit: boolean): number[] {
    const { mesh, strikes } = this;
    const splits: number[] = [];
    const seen = new Set<number>();
    for (const triangle of folded) {
      const corners = [3 * triangle, 3 * triangle + 1, 3 * triangle + 2];
      if (corners.some((corner) => mesh.vertices[corner] < 0 || seen.has(mesh.vertices[corner]))) continue;
      for (const corner of corners) seen.add(mesh.vertices[corner]);
      const tip = corners.find((corner) => this.isTip(mesh.vertices[corner]));
      if (tip === undefined) {
        this.remove(corners);
        continue;
      }
      const vertex = mesh.vertices[tip];
      strikes.set(vertex, (strikes.get(vertex) ?? 0) + 1);
      if (canSplit && strikes.get(vertex)! <= PATIENCE) splits.push(next(tip));
      else if (!this.blunt(vertex)) this.remove(corners);
    }
    return splits;
  }

  private isTip(vertex: number): boolean {
    const fan = this.mesh.fan(vertex);
    const lines = this.mesh.lineCount(fan);
    return lines > 2 || (lines === 2 && (this.mesh.pointed[vertex] === 1 || fan.length === 1));
  }

  private blunt(vertex: number): boolean {
    const { mesh } = this;
    const creases = mesh.fan(vertex).filter((side) => mesh.creased[side]);
    if (creases.length > 0) {
      const [shortest] = creases.sort((a, b) => mesh.lengthOf(a) - mesh.lengthOf(b));
      mesh.creased[shortest] = mesh.creased[mesh.twins[shortest]] = 0;
      return true;
    }
    const wasPointed = mesh.pointed[vertex] === 1;
    mesh.pointed[vertex] = 0;
    return wasPointed;
  }

  /** Collapses the shortest edge of a triangle that can be, into the end that more creases meet at. */
  private remove(corners: number[]): void {
    const { mesh } = this;
    for (const corner of corners.sort((a, b) => mesh.lengthOf(a) - mesh.lengthOf(b))) {
      const [from, to] = [mesh.vertices[corner], mesh.vertices[next(corner)]];
      const fans = [mesh.fan(from), mesh.fan(to)] as const;
      const [fromLines, toLines] = fans.map((fan) => mesh.lineCount(fan));
      if ((fromLines > 0 && toLines > 0 && !mesh.isLine(corner)) || !mesh.canCollapse(corner, ...fans)) continue;
      const share = (1 + Math.sign(fromLines - toLines)) / 2;
      for (let axis = 0; axis < 3; axis++) {
        mesh.positions[3 * to + axis] += share * (mesh.positions[3 * from + axis] - mesh.positions[3 * to + axis]);
      }
      mesh.collapse(corner);
      return;
    }
  }
}
